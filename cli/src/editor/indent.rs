//! How deep each line belongs, and the edits of leading white space that put it there.

use std::cmp::Reverse;
use std::ops::Range;

use zubr_runtime::__private::Kind;
use zubr_runtime::{Span, TextEdit};

use super::View;
use super::blocks::Block;

/// Deeper lines stay at this level, so that the output cannot grow as the square of the input.
const DEEPEST: usize = 200;

/// The lines that start in `span` are one level deeper than the text at `anchor`.
struct Region {
    span: Span,
    anchor: usize,
    /// The last token of a pair.
    closer: Option<usize>,
}

/// The level in force from each offset on. It falls back in mid-line where a region ends, so that
/// the block after a condition of several lines is measured from the first of them.
#[derive(Default)]
struct Levels(Vec<(usize, usize)>);

impl Levels {
    fn at(&self, offset: usize) -> usize {
        self.0[..self.0.partition_point(|&(from, _)| from <= offset)].last().map_or(0, |it| it.1)
    }

    fn set(&mut self, offset: usize, level: usize) {
        self.0.push((self.0.last().map_or(offset, |last| last.0.max(offset)), level));
    }
}

impl View<'_> {
    /// Indents the lines that start in `range`, by `unit` for each level. A blank line is left
    /// alone, unless the cursor is in it. `None` if white space matters, so that tokens would change.
    pub fn indent(
        &self,
        unit: &str,
        range: Range<usize>,
        cursor: Option<usize>,
    ) -> Option<Vec<TextEdit>> {
        let lines =
            self.levels(cursor).into_iter().filter(|(margin, _)| range.contains(&margin.start));
        let edits =
            lines.map(|(span, level)| TextEdit { span, text: unit.repeat(level.min(DEEPEST)) });
        let edits: Vec<TextEdit> = edits.filter(|edit| self.text[edit.span] != edit.text).collect();
        if edits.is_empty() {
            return Some(edits);
        }
        let text = TextEdit::apply(&edits, self.text);
        let parsed = self.language.parse(&text);
        self.content().eq(self.language.view(&text, &parsed).content()).then_some(edits)
    }

    fn content(&self) -> impl Iterator<Item = (Kind, &str)> {
        // An indent has no text, and white space decides where it is.
        let is_real =
            |node| matches!(self.tree.kind(node), Kind::Token(_)) && !self.tree.is_error(node);
        let counts =
            move |&node: &usize| self.is_token(node) || is_real(node) || self.is_comment(node);
        self.nodes().filter(counts).map(|node| {
            let (kind, text) = (self.tree.kind(node), self.text_of(node));
            (kind, if kind == Kind::Trivia { text.trim() } else { text })
        })
    }

    /// The leading white space of each line that may change, with the line's level.
    fn levels(&self, cursor: Option<usize>) -> Vec<(Span, usize)> {
        let mut regions = self.regions().into_iter().peekable();
        let (mut open, mut levels, mut lines) =
            (Vec::<(Region, usize)>::new(), Levels::default(), Vec::new());
        for margin in self.margins(cursor) {
            loop {
                let next = regions.next_if(|region| region.span.start <= margin.end);
                let here = next.as_ref().map_or(margin.end, |region| region.span.start);
                while let Some((ended, base)) = open.pop_if(|(region, _)| region.span.end <= here) {
                    levels.set(ended.span.end, base);
                }
                let Some(region) = next else { break };
                let base = levels.at(region.anchor);
                open.push((region, base));
            }
            let level = open.last().map_or(0, |(region, base)| {
                let leaf = self.tree.leaf_at(margin.end);
                base + usize::from(
                    !leaf.zip(region.closer).is_some_and(|(it, closer)| self.lines_up(it, closer)),
                )
            });
            levels.set(margin.end, level);
            lines.push((margin, level));
        }
        lines
    }

    /// Whether a leaf is the closer of a pair, or a word such as `else` that divides the pair.
    fn lines_up(&self, leaf: usize, closer: usize) -> bool {
        let holder = self.tree.parent(closer);
        let mut above = self.tree.ancestors(leaf).skip(1);
        leaf == closer
            || self.hints_of(leaf).is_word()
                && self.hints_of(closer).is_word()
                && above.find(|&it| !self.language.is_shorthand(self.tree.kind(it))) == holder
    }

    fn margins(&self, cursor: Option<usize>) -> impl Iterator<Item = Span> {
        let ends = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
        let first = self.text.len() - self.text.trim_start_matches('\u{feff}').len();
        [first].into_iter().chain(ends).filter_map(move |start| {
            let rest = self.text[start..].trim_start_matches([' ', '\t']);
            let margin = Span::new(start, self.text.len() - rest.len());
            let is_blank = rest.is_empty() || rest.starts_with(['\r', '\n']);
            if is_blank && !cursor.is_some_and(|it| margin.start <= it && it <= margin.end) {
                return None;
            }
            let is_space =
                |leaf: usize| self.tree.kind(leaf) == Kind::Trivia && !self.is_comment(leaf);
            let is_skipped = |offset| {
                self.tree.leaf_at(offset).is_some_and(|it| self.tree.kind(it) == Kind::Trivia)
            };
            let is_inside =
                |leaf: usize| self.tree.span(leaf).start < margin.end && !is_space(leaf);
            let is_free = !self.tree.leaf_at(margin.end).is_some_and(is_inside)
                && margin.range().all(is_skipped);
            is_free.then_some(margin)
        })
    }

    fn regions(&self) -> Vec<Region> {
        let tree = self.tree;
        let mut regions = Vec::new();
        for node in self.nodes().filter(|&node| self.hints_of(node).indents) {
            let span = tree.span(node);
            let anchor = tree.span(tree.parent(node).unwrap_or(tree.root())).start;
            // A node that starts its parent has nothing to be indented from but its first line.
            let start = span.start + usize::from(anchor == span.start);
            if node != tree.root() && start < span.end {
                regions.push(Region { span: Span::new(start, span.end), anchor, closer: None });
            }
        }
        for Block { opening, next, .. } in self.blocks() {
            let span = Span::new(opening.end, next.unwrap_or(usize::MAX));
            regions.push(Region { span, anchor: opening.start, closer: None });
        }
        for pair in self.pairs() {
            let (anchor, closer) = (tree.span(pair.opener).start, tree.span(pair.closer));
            // A pair that is not closed yet takes in the blank lines that are being typed.
            let end = match closer.is_empty() {
                true => (pair.closer..tree.root())
                    .find(|&node| self.is_token(node))
                    .map_or(usize::MAX, |next| tree.span(next).start),
                false => closer.end,
            };
            regions.push(Region {
                span: Span::new(anchor + 1, end),
                anchor,
                closer: Some(pair.closer),
            });
        }
        regions.sort_by_key(|region| {
            (region.span.start, region.closer.is_some(), Reverse(region.span.end))
        });
        regions
    }
}
