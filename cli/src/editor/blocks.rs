//! The blocks that `%layout` makes of indented lines.

use zubr::internals::tables::Convert;
use zubr_runtime::__private::Kind;
use zubr_runtime::Span;

use super::View;

#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// The line end before it.
    pub opening: Span,
    /// Where its last token or comment ends.
    pub content_end: usize,
    /// Where the first thing starts that is not in it, if there is one.
    pub next: Option<usize>,
}

impl View<'_> {
    /// Inner ones come first. A comment after the last line is in a block if it is as far in.
    pub(super) fn blocks(&self) -> Vec<Block> {
        let Some(layout) = &self.language.interpreter.grammar.made_tokens.layout else {
            return Vec::new();
        };
        let [line, indent, dedent] = layout.own_tokens().map(|it| Kind::Token(it.convert()));
        let (mut blocks, mut open) = (Vec::new(), Vec::new());
        // The last line end, and the comments since then.
        let (mut line_end, mut comments) = (Span::default(), Vec::new());
        for leaf in self.nodes().filter(|&node| self.is_leaf(node)) {
            let (kind, span) = (self.tree.kind(leaf), self.tree.span(leaf));
            if kind == line {
                line_end = span;
                comments.clear();
            } else if self.is_comment(leaf) {
                comments.push((span, self.column(span.start)));
            } else if kind == indent {
                open.push((line_end, self.column(span.start)));
            } else if kind == dedent
                && let Some((opening, column)) = open.pop()
            {
                let count = comments.iter().take_while(|&&(_, own)| own >= column).count();
                let content_end = comments[..count].last().map_or(line_end.start, |it| it.0.end);
                let next = comments.get(count).map_or(span.start, |it| it.0.start);
                blocks.push(Block {
                    opening,
                    content_end,
                    next: (next < self.text.len()).then_some(next),
                });
            }
        }
        blocks
    }

    /// The blanks right before `offset`.
    fn column(&self, offset: usize) -> usize {
        self.text.as_bytes()[..offset]
            .iter()
            .rev()
            .take_while(|it| matches!(it, b' ' | b'\t'))
            .count()
    }
}
