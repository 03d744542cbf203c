//! Looks a state or a rule up in a lexer's [`Extensions`].

use super::automaton::LexerTables;
use super::characters;
use super::extensions::{Extensions, Listed, LookAhead};
use crate::index::Code;
use crate::span::Span;

impl LexerTables {
    /// The rules that a state has matched, before a character of this class.
    pub(super) fn listed(&self, state: usize, class: usize) -> impl Iterator<Item = Listed> {
        let Extensions { list_starts, lists, .. } = &self.extensions;
        let first = self.with_context(list_starts, state, class);
        (first..).map_while(|index| Listed::decode(lists.get(index)))
    }

    #[inline(always)]
    pub(crate) fn look_ahead(&self, code: Code) -> Option<LookAhead> {
        if self.extensions.look_aheads.is_empty() {
            return None;
        }
        let rule = code.index().checked_sub(self.rules.terminal_count)?;
        LookAhead::decode(self.extensions.look_aheads.get(rule))
    }

    /// Whether a match is a token that `%layout` looks at.
    pub(crate) fn starts_line(&self, code: Code) -> bool {
        self.rules.terminal_of(code).is_some_and(|it| !self.extensions.is_line_end(it))
    }

    pub(super) fn part_start(&self, bytes: &[u8], position: usize, part: usize) -> usize {
        let class = if self.has_assertions { self.class_before(bytes, position) } else { 0 };
        self.with_context(&self.extensions.part_starts, part, class)
    }

    /// Where the token at `span` ends, if its action only does the [`Keep`] that is known of it.
    pub fn kept_end(&self, code: Code, bytes: &[u8], span: Span) -> usize {
        let rule = code.index().checked_sub(self.rules.terminal_count);
        let length = match rule.map_or(0, |rule| self.extensions.keeps.get_or_zero(rule)) {
            0 => return span.end,
            number if number % 2 == 1 => span.len().min(number / 2),
            number => span.len().saturating_sub(number / 2 - 1),
        };
        let is_boundary = |&end: &usize| characters::is_start(bytes[end], self.is_text);
        (span.start + length..span.end).find(is_boundary).unwrap_or(span.end)
    }
}
