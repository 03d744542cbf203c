//! Paired tokens in a tree, and what folds.

use zubr_runtime::Span;

use super::View;
use super::hints::SymbolHints;

/// Two leaves. Either may be a token that a repair made up, and so have no text.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub opener: usize,
    pub closer: usize,
}

/// What can be hidden from the end of its first line on.
#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub span: Span,
    /// Whether it ends in a closing token, whose line stays in sight.
    pub is_pair: bool,
    pub is_comment: bool,
}

impl<'a> View<'a> {
    pub(super) fn hints_of(&self, node: usize) -> &'a SymbolHints {
        match self.tree.kind(node).symbol() {
            Some(symbol) => &self.language.hints.symbols[symbol.index()],
            None => const { &SymbolHints::NONE },
        }
    }

    fn pairs_of(&self, node: usize) -> impl Iterator<Item = Pair> {
        let tree = self.tree;
        let places =
            tree.rule(node).map_or(&[][..], |rule| &self.language.hints.pairs[rule.index()]);
        places.iter().filter_map(move |&(opener, closer)| {
            let opener = match opener {
                Some(place) => tree.parts(node).nth(place),
                None => std::iter::successors(Some(node), |&it| tree.previous_sibling(it))
                    .find(|&sibling| self.hints_of(sibling).is_word()),
            };
            Some(Pair { opener: opener?, closer: tree.parts(node).nth(closer)? })
        })
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.nodes().flat_map(|node| self.pairs_of(node))
    }

    pub(super) fn span_of_pair(&self, pair: Pair) -> Span {
        self.tree.span(pair.opener).cover(self.tree.span(pair.closer))
    }

    /// The token that is paired with `token`.
    pub fn partner(&self, token: usize) -> Option<usize> {
        let parent = self.tree.parent(token)?;
        let holders = [parent].into_iter().chain(self.tree.children(parent));
        let pair = holders
            .flat_map(|it| self.pairs_of(it))
            .find(|it| [it.opener, it.closer].contains(&token))?;
        Some(if pair.opener == token { pair.closer } else { pair.opener })
            .filter(|&it| self.is_token(it))
    }

    /// In the order of their starts, outer ones first. Many are on one line.
    pub fn folds(&self) -> Vec<Fold> {
        let pairs = self.pairs().map(|it| Fold {
            span: self.span_of_pair(it),
            is_pair: true,
            is_comment: false,
        });
        let mut folds: Vec<Fold> = pairs.collect();
        for block in self.blocks() {
            let span = Span::new(block.opening.start, block.content_end.max(block.opening.start));
            folds.push(Fold { span, is_pair: false, is_comment: false });
        }
        for node in self.nodes() {
            let is_comment = self.is_comment(node);
            if is_comment || self.hints_of(node).folds {
                let start = self.tree.span(node).start;
                let span = Span::new(start, start + self.text_of(node).trim_end().len());
                folds.push(Fold { span, is_pair: false, is_comment });
            }
        }
        folds.sort_by_key(|fold| (fold.span.start, std::cmp::Reverse(fold.span.end)));
        folds
    }
}
