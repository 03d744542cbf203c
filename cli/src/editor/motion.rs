//! What is at a cursor, around it, and could be typed there.

use zubr_runtime::__private::{Kind, PushParser, Token};
use zubr_runtime::Span;

use super::View;
use super::outline::shorten;

/// The view of the tree shows this many of the nodes above the cursor.
const LEVELS_SHOWN: usize = 12;

/// A token that can come next.
pub struct Completion<'a> {
    /// Its text, or the name of a token that has a pattern.
    pub label: &'a str,
    pub text: &'a str,
    pub is_literal: bool,
}

impl<'a> View<'a> {
    /// The token that a cursor is on, or else just after.
    pub fn token_at(&self, offset: usize) -> Option<usize> {
        let leaves = [offset, offset.saturating_sub(1)].map(|offset| self.tree.leaf_at(offset));
        leaves.into_iter().flatten().find(|&leaf| self.is_token(leaf))
    }

    pub fn next_token(&self, offset: usize) -> Option<usize> {
        (self.tree.leaf_at(offset)? + 1..self.tree.root()).find(|&node| self.is_token(node))
    }

    /// The last token that starts before `offset`.
    pub fn previous_token(&self, offset: usize) -> Option<usize> {
        (0..=self.tree.leaf_at(offset.checked_sub(1)?)?).rfind(|&node| self.is_token(node))
    }

    /// The lowest node that covers a selection, or the token at a cursor.
    pub fn node_at(&self, span: Span) -> usize {
        let token = self.token_at(span.start).filter(|_| span.is_empty());
        token.unwrap_or_else(|| self.tree.covering(span))
    }

    /// `node` and those above it, with one node for a whole list.
    pub fn path(&self, node: usize) -> impl Iterator<Item = usize> {
        let (tree, language) = (self.tree, self.language);
        tree.ancestors(node).filter(move |&node| {
            let list = tree.parent(node).filter(|&it| tree.kind(it) == tree.kind(node));
            let rule = list.and_then(|list| tree.rule(list));
            rule.and_then(|rule| language.rules.list_item(language.tables(), rule)).is_none()
        })
    }

    /// The path to the node at `offset`, a line for each node, with the rule that made it.
    pub fn show_tree(&self, offset: usize) -> String {
        let node = self.node_at(Span::new(offset, offset));
        let path: Vec<usize> = self.path(node).take(LEVELS_SHOWN).collect();
        let line = |(depth, &node): (usize, &usize)| {
            let (kind, rule, name) =
                (self.tree.kind(node), self.tree.rule(node), self.name_of(node));
            let detail = match self.language.alternatives(kind).find(|it| Some(it.0) == rule) {
                Some((_, right)) => format!(": {right}"),
                None if self.hints_of(node).literal.is_some() => String::new(),
                None => format!(" {:?}", shorten(self.text_of(node))),
            };
            format!("{}{name}{detail}\n", "  ".repeat(depth))
        };
        path.iter().rev().enumerate().map(line).collect()
    }

    /// The tokens that can come at `offset`, and the start of the word that they would replace.
    pub fn completions(&self, offset: usize) -> (usize, Vec<Completion<'a>>) {
        let (tree, language) = (self.tree, self.language);
        let mut start = offset;
        if let Some(leaf) = offset.checked_sub(1).and_then(|before| tree.leaf_at(before)) {
            let (span, text) = (tree.span(leaf), self.text_of(leaf));
            let is_word = text.chars().all(|it| it == '_' || it.is_alphanumeric());
            if is_word {
                start = span.start;
            } else if self.is_comment(leaf) && !text.ends_with('\n')
                || self.is_token(leaf) && offset < span.end
            {
                return (offset, Vec::new());
            }
        }
        let end = self.previous_token(start).map_or(0, |last| last + 1);
        let leaves = || (0..end).filter(|&it| matches!(tree.kind(it), Kind::Token(_)));
        let parse = |leaves: &mut dyn Iterator<Item = usize>| {
            let mut parser = PushParser::new(language.building(""), 0);
            let mut refused = 0;
            for leaf in leaves {
                if let Kind::Token(terminal) = tree.kind(leaf)
                    && parser.push(Token { terminal, span: tree.span(leaf), value: () }).is_err()
                {
                    refused += 1;
                }
            }
            (refused, parser.expected(language.tables()))
        };
        // A repair is guided by the text after the cursor too, so it only serves for want of better.
        let is_kept =
            |&leaf: &usize| tree.parent(leaf).is_none_or(|it| tree.kind(it) != Kind::Error);
        let names = match parse(&mut leaves().filter(|&leaf| self.is_token(leaf))) {
            (0, names) => names,
            _ => parse(&mut leaves().filter(is_kept)).1,
        };
        let terminals = language.tables().input_terminals();
        let completions =
            terminals.filter(|&it| names.contains(&language.tables().name(it))).map(|terminal| {
                let literal = language.hints.symbols[terminal.index()].literal.as_deref();
                let label = literal.unwrap_or(language.tables().name(terminal));
                Completion {
                    label,
                    text: language.rules.sample(terminal),
                    is_literal: literal.is_some(),
                }
            });
        (start, completions.collect())
    }
}
