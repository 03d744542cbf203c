//! Turns an edit of a tree into edits of its text.
//!
//! The rules alone cannot say whether an edit is allowed: precedence can regroup the new text, and
//! two tokens can run together. So this module proposes texts, and `verify` judges their trees.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::edit::{Edit, Edited, Refusal, TextEdit};
use super::raw::{Kind, RawTree};
use super::rules::{Rules, Shape};
use super::verify::{Expectation, Proposal, Verifier};
use crate::index::Symbol;
use crate::span::Span;
use crate::tables::Tables;

#[derive(Clone, Copy, Debug)]
pub struct Editor<'a> {
    pub tables: &'a Tables,
    pub rules: &'a Rules,
    pub tree: &'a RawTree,
    pub text: &'a str,
    /// An edit may leave the errors that the text has, but must not add one.
    pub error_count: usize,
}

impl Editor<'_> {
    /// `parse` gives the tree and the errors of a text.
    pub fn edit<E>(
        &self,
        node: usize,
        edit: Edit<'_>,
        parse: &mut dyn FnMut(&str) -> (RawTree, Vec<E>),
    ) -> Result<Edited<(RawTree, Vec<E>)>, Refusal> {
        if self.tree.kind(node) == Kind::Trivia {
            return Err(Refusal::NotApplicable);
        }
        let mut proposals = match edit {
            Edit::Delete => self.deletions(node)?,
            Edit::InsertBefore(text) => self.insertions(node, text, true)?,
            Edit::InsertAfter(text) => self.insertions(node, text, false)?,
            Edit::Replace(alternative) => self.replacements(node, alternative)?,
            Edit::SetText(text) => self.new_texts(node, text)?,
        };
        proposals.dedup_by(|one, other| one.edits == other.edits);
        let verifier = Verifier { tables: self.tables, rules: self.rules, old: self.tree };
        for proposal in proposals {
            let (tree, errors) = parse(&TextEdit::apply(&proposal.edits, self.text));
            if errors.len() <= self.error_count && verifier.is_fulfilled(&proposal, &tree) {
                return Ok(Edited { tree: (tree, errors), text_edits: proposal.edits });
            }
        }
        Err(Refusal::NotAllowed)
    }

    /// The node, and those above it that have the same text.
    fn wrappers(&self, node: usize) -> impl Iterator<Item = usize> {
        let span = self.tree.span(node);
        self.tree.ancestors(node).take_while(move |&above| self.tree.span(above) == span)
    }

    fn deletions(&self, node: usize) -> Result<Vec<Proposal>, Refusal> {
        let (tree, span) = (self.tree, self.tree.span(node));
        if span.is_empty() {
            return Err(Refusal::NotApplicable);
        }
        let top = self.wrappers(node).last().unwrap_or(node);
        let neighbour = |step: fn(&RawTree, usize) -> Option<usize>| {
            let mut siblings = core::iter::successors(step(tree, top), |&it| step(tree, it));
            let sibling = siblings.find(|&it| tree.kind(it) != Kind::Trivia)?;
            let leaf = tree.leaf_at(tree.span(sibling).start)?;
            let Kind::Token(terminal) = tree.kind(leaf) else { return None };
            // A separator is one token, with or without a nonterminal of its own.
            let is_separator = tree.span(leaf) == tree.span(sibling)
                && self.text[tree.span(leaf)].eq_ignore_ascii_case(self.rules.sample(terminal));
            is_separator.then(|| tree.span(leaf))
        };
        let removal = |span: Span, text: &str| TextEdit { span, text: text.into() };
        let pairs = [
            neighbour(RawTree::previous_sibling).map(|before| (before, span)),
            neighbour(RawTree::next_sibling).map(|after| (span, self.with_space_after(after))),
        ];
        let mut proposals = Vec::new();
        // A space keeps the tokens on the two sides from running together.
        for filler in ["", " "] {
            let with_separator = pairs.iter().flatten().map(|&(first, second)| {
                match self.text[first.end..second.start].trim().is_empty() {
                    true => vec![removal(first.cover(second), filler)],
                    false => vec![removal(first, filler), removal(second, filler)],
                }
            });
            let choices = [vec![removal(span, filler)]].into_iter().chain(with_separator);
            proposals.extend(choices.map(|edits| Proposal {
                node: top,
                edits,
                expectation: Expectation::Gone,
            }));
        }
        Ok(proposals)
    }

    fn with_space_after(&self, token: Span) -> Span {
        let next =
            self.tree.leaf_at(token.end).filter(|&leaf| self.tree.kind(leaf) == Kind::Trivia);
        let space =
            next.map(|leaf| self.tree.span(leaf)).filter(|&it| self.text[it].trim().is_empty());
        space.map_or(token, |space| token.cover(space))
    }

    /// The highest element of a list that `node` is, and the symbols between two elements.
    pub fn list_element(&self, node: usize) -> Option<(usize, Vec<Symbol>)> {
        let elements = self.wrappers(node).filter_map(|element| {
            let list = self.tree.kind(self.tree.parent(element)?);
            let symbol = self.tree.kind(element).symbol()?;
            Rules::of(self.tables, list).find_map(|rule| {
                let item = self.rules.list_item(self.tables, rule)?;
                let place = item.iter().rposition(|&it| it == symbol)?;
                Some((element, [&item[place + 1..], &item[..place]].concat()))
            })
        });
        elements.last()
    }

    fn insertions(
        &self,
        node: usize,
        text: Option<&str>,
        is_before: bool,
    ) -> Result<Vec<Proposal>, Refusal> {
        let (element, separator) = self.list_element(node).ok_or(Refusal::NotApplicable)?;
        let (kind, span) = (self.tree.kind(element), self.tree.span(element));
        let words = |symbols: &[Symbol]| {
            self.rules.sentence(self.tables, symbols).map(|it| it.words).ok_or(Refusal::NoSentence)
        };
        let new = match text {
            Some(text) => vec![text],
            None => words(kind.symbol().as_slice())?,
        };
        let separator = words(&separator)?;
        // An element that starts its line gets a neighbour that does.
        let before = self.text[..span.start].trim_end_matches([' ', '\t']);
        let line_start = before.strip_suffix("\r\n").or(before.strip_suffix('\n'));
        let gap = line_start.map_or(" ", |rest| &self.text[rest.len()..span.start]);

        let propose = |(lead, space, gap): (&str, &str, &str)| {
            let (new, between) = (new.join(space), format!("{lead}{}{gap}", separator.join(space)));
            let (at, start, text) = match is_before {
                true => (span.start, span.start, format!("{new}{between}")),
                false => (span.end, span.end + between.len(), format!("{between}{new}")),
            };
            let edits = vec![TextEdit { span: Span::new(at, at), text }];
            let expectation = Expectation::Added(kind, Span::new(start, start + new.len()));
            Proposal { node: element, edits, expectation }
        };
        Ok([("", " ", gap), (" ", " ", " "), ("", "", "")].map(propose).into())
    }

    fn replacements(&self, node: usize, alternative: usize) -> Result<Vec<Proposal>, Refusal> {
        let kind = self.tree.kind(node);
        let rule = Rules::of(self.tables, kind).nth(alternative).ok_or(Refusal::NotApplicable)?;
        let right = self.rules.right(self.tables, rule);
        let mut sentence = self.rules.sentence(self.tables, &right).ok_or(Refusal::NoSentence)?;
        sentence.shape.insert(0, (kind, Some(rule)));
        let spaced = sentence.words.join(" ");
        let texts = [spaced.clone(), format!(" {spaced} "), sentence.words.concat()];
        Ok(texts.map(|text| self.rewrite(node, text, sentence.shape.clone())).into())
    }

    fn new_texts(&self, node: usize, text: &str) -> Result<Vec<Proposal>, Refusal> {
        let kind = self.tree.kind(node);
        if !matches!(kind, Kind::Token(_)) {
            return Err(Refusal::NotApplicable);
        }
        let start = self.tree.span(node).start;
        let expectation = Expectation::Added(kind, Span::new(start, start + text.len()));
        Ok(vec![Proposal { expectation, ..self.rewrite(node, text.into(), Vec::new()) }])
    }

    fn rewrite(&self, node: usize, text: String, shape: Shape) -> Proposal {
        let edits = vec![TextEdit { span: self.tree.span(node), text }];
        Proposal { node, edits, expectation: Expectation::Subtree(shape) }
    }
}
