//! The entries of a text's outline.

use zubr_runtime::Span;

use super::View;

/// In characters.
const LONGEST_NAME: usize = 60;

#[derive(Clone, Debug)]
pub struct Heading {
    pub name: String,
    pub class: &'static str,
    pub span: Span,
    /// Inside `span`.
    pub name_span: Span,
}

impl View<'_> {
    /// In the order of their starts, outer ones first. With no `%outline` in the grammar, they are
    /// the pairs that take several lines.
    pub fn outline(&self) -> Vec<Heading> {
        let mut headings: Vec<Heading> =
            if self.language.hints.symbols.iter().any(|it| it.outline.is_some()) {
                self.nodes().filter_map(|node| self.heading(node)).collect()
            } else {
                let line = self.line_finder();
                let spans = self.pairs().map(|pair| self.span_of_pair(pair));
                spans
                    .filter(|it| line(it.start) < line(it.end))
                    .map(|it| self.unnamed("namespace", it))
                    .collect()
            };
        headings.sort_by_key(|heading| (heading.span.start, std::cmp::Reverse(heading.span.end)));
        headings
    }

    fn heading(&self, node: usize) -> Option<Heading> {
        let (tree, class) = (self.tree, self.hints_of(node).outline?);
        let span = Some(tree.span(node)).filter(|span| !span.is_empty())?;
        let is_name = |&part: &usize| {
            let hints = self.hints_of(part);
            !tree.span(part).is_empty()
                && (hints.highlight == Some(class)
                    || self.is_token(part) && hints.literal.is_none())
        };
        let before = std::iter::successors(Some(node), |&it| tree.previous_sibling(it));
        Some(match tree.parts(node).chain(before).find(is_name) {
            Some(name) => {
                let name_span = tree.span(name);
                Heading {
                    name: shorten(self.text_of(name)),
                    class,
                    span: span.cover(name_span),
                    name_span,
                }
            }
            None => self.unnamed(class, span),
        })
    }

    /// What has no name goes by the line that it starts on.
    fn unnamed(&self, class: &'static str, span: Span) -> Heading {
        let before =
            self.text[..span.start].chars().rev().take(LONGEST_NAME).take_while(|&it| it != '\n');
        let start = span.start - before.map(char::len_utf8).sum::<usize>();
        Heading {
            name: shorten(&self.text[start..]),
            class,
            span,
            name_span: Span::new(span.start, span.start),
        }
    }
}

/// The start of the first line of `text`. It is never empty.
pub(super) fn shorten(text: &str) -> String {
    let line: String =
        text.trim_start().chars().take(LONGEST_NAME).take_while(|&it| it != '\n').collect();
    if line.is_empty() { "…".to_owned() } else { line.trim_end().to_owned() }
}
