//! Judges whether the tree of an edited text is what the edit meant.

use alloc::vec::Vec;

use super::edit::TextEdit;
use super::raw::{Kind, RawTree};
use super::rules::{Rules, Shape};
use crate::index::Rule;
use crate::span::Span;
use crate::tables::Tables;

/// One way to write an edit.
pub(super) struct Proposal {
    pub node: usize,
    pub edits: Vec<TextEdit>,
    pub expectation: Expectation,
}

pub(super) enum Expectation {
    Gone,
    /// The new tree has a node of this kind here.
    Added(Kind, Span),
    /// The tree is the same but for the node, in whose place is one of this shape.
    Subtree(Shape),
}

fn shape(
    tree: &RawTree,
    nodes: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (Kind, Option<Rule>)> {
    nodes.map(|node| (tree.kind(node), tree.rule(node))).filter(|&(kind, _)| kind != Kind::Trivia)
}

pub(super) struct Verifier<'a> {
    pub tables: &'a Tables,
    pub rules: &'a Rules,
    pub old: &'a RawTree,
}

impl Verifier<'_> {
    pub fn is_fulfilled(&self, proposal: &Proposal, new: &RawTree) -> bool {
        let (old, nodes) = (self.old, new.descendants(new.root()));
        let replaced =
            proposal.edits.iter().map(|edit| edit.span).reduce(Span::cover).unwrap_or_default();
        let after = old.span(old.root()).end - replaced.end;
        let written = Span::new(replaced.start, new.span(new.root()).end.saturating_sub(after));
        let is_new_error = |node: usize| {
            let span = new.span(node);
            new.is_error(node) && span.start <= written.end && written.start <= span.end
        };
        let is_expected = match &proposal.expectation {
            Expectation::Gone => true,
            &Expectation::Added(kind, span) => {
                nodes.clone().any(|node| new.kind(node) == kind && new.span(node) == span)
            }
            Expectation::Subtree(subtree) => {
                let inside = old.subtree(proposal.node);
                let before = old.descendants(old.root()).take_while(|&it| it != proposal.node);
                let after =
                    old.descendants(old.root()).skip(before.clone().count() + inside.count());
                let expected = shape(old, before).chain(subtree.iter().copied());
                expected.chain(shape(old, after)).eq(shape(new, nodes.clone()))
            }
        };
        is_expected
            && !nodes.clone().any(is_new_error)
            && self.rest_survives(proposal.node, replaced, written, new)
    }

    /// Whether each node outside the replaced text is in the new tree. Those above the edited
    /// node may change, and so may the links of a list, which an element more or less moves.
    fn rest_survives(&self, edited: usize, replaced: Span, written: Span, new: &RawTree) -> bool {
        let old = self.old;
        let is_list: Vec<bool> = (0..self.tables.node_lefts().len())
            .map(|rule| self.rules.list_item(self.tables, Rule::new(rule)).is_some())
            .collect();
        let is_link = |node: usize| {
            old.parent(node).is_some_and(|parent| {
                old.kind(parent) == old.kind(node)
                    && old.rule(parent).is_some_and(|it| is_list[it.index()])
            })
        };
        let mut candidates = new.descendants(new.root());
        old.descendants(old.root()).all(|node| {
            let (kind, span) = (old.kind(node), old.span(node));
            let is_above = node != edited && old.subtree(node).contains(&edited);
            let moved = |offset: usize| offset - replaced.end + written.end;
            let span = match span {
                _ if kind == Kind::Trivia || span.is_empty() || is_above || is_link(node) => {
                    return true;
                }
                _ if span.end <= replaced.start => span,
                _ if span.start >= replaced.end => Span::new(moved(span.start), moved(span.end)),
                _ => return true,
            };
            candidates.any(|other| new.kind(other) == kind && new.span(other) == span)
        })
    }
}
