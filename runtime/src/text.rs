//! The input as text or bytes, and its lines and columns.

use alloc::vec::Vec;
use core::cell::RefCell;

use crate::span::Span;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// `str`, or `[u8]` under `%define lex.input bytes`.
pub trait Input {
    fn bytes(&self) -> &[u8];
    fn slice(&self, span: Span) -> &Self;
    fn is_boundary(&self, offset: usize) -> bool;
}

impl Input for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        &self[span]
    }

    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }
}

impl Input for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        &self[span.range()]
    }

    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }
}

/// Works out lines and columns, which only errors need. It goes on from the last offset that it was
/// asked for, so that many errors take one pass.
#[derive(Clone, Debug)]
pub struct Locator<'a> {
    input: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    #[inline]
    pub fn new(input: &'a [u8]) -> Self {
        let offset = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { input, offset, line: 1, column: 1 }
    }

    /// For a part of an input, which starts at this line and column.
    pub(crate) fn at(input: &'a [u8], line: usize, column: usize) -> Self {
        Self { input, offset: 0, line, column }
    }

    /// The line and column of `offset`, both from 1. LF, CRLF and CR each end a line.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        if offset < self.offset {
            *self = Self::new(self.input);
        }
        self.leap(offset.min(self.input.len()));
        while self.offset < offset.min(self.input.len()) {
            match self.input[self.offset..] {
                [b'\r', b'\n', ..] | [0x80..=0xbf, ..] => {}
                [b'\r' | b'\n', ..] => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += 1,
            }
            self.offset += 1;
        }
        (self.line, self.column)
    }

    /// Goes towards a far offset by counting, which is many times faster than looking at each byte.
    fn leap(&mut self, end: usize) {
        let Some(mut text) = self.input.get(self.offset..end).filter(|it| it.len() > SHORTEST_LEAP)
        else {
            return;
        };
        // Whether it ends a line depends on what follows.
        text = text.strip_suffix(b"\r").unwrap_or(text);
        self.offset += text.len();
        let mut line_ends = count(text, |byte| byte == b'\n');
        if count(text, |byte| byte == b'\r') > 0 {
            let nexts = &self.input[self.offset - text.len() + 1..];
            line_ends +=
                text.iter().zip(nexts).filter(|&(&it, &next)| it == b'\r' && next != b'\n').count();
        }
        if line_ends > 0 {
            (self.line, self.column) = (self.line + line_ends, 1);
            text = text.rsplit(|&byte| is_line_end(byte)).next().unwrap_or(text);
        }
        self.column += count(text, |byte| !matches!(byte, 0x80..=0xbf));
    }
}

const SHORTEST_LEAP: usize = 200;

/// A byte holds the count of each chunk, so that the compiler can take many at once.
#[inline]
fn count(bytes: &[u8], is_wanted: impl Fn(u8) -> bool) -> usize {
    let in_chunk =
        |chunk: &[u8]| usize::from(chunk.iter().map(|&it| u8::from(is_wanted(it))).sum::<u8>());
    let (chunks, rest) = bytes.as_chunks::<128>();
    chunks.iter().map(|chunk| in_chunk(chunk)).sum::<usize>() + in_chunk(rest)
}

/// [`Lines`] remembers its place after every so many bytes.
const MILESTONE_DISTANCE: usize = 128;

/// The lines of the input: `$lines` in an action.
#[derive(Clone, Debug)]
pub struct Lines<'input> {
    input: &'input [u8],
    /// The line and the column of each. They reach as far as has been asked for.
    milestones: RefCell<Vec<(usize, usize)>>,
}

impl<'input> Lines<'input> {
    #[inline]
    pub(crate) fn new(input: &'input [u8]) -> Self {
        Self { input, milestones: RefCell::new(Vec::new()) }
    }

    /// The line and the column of a byte, both from 1, as errors count them.
    ///
    /// All calls together read the input once. Beyond that each takes constant time, whatever
    /// their order.
    pub fn locate(&self, offset: usize) -> (usize, usize) {
        let index = offset.min(self.input.len()) / MILESTONE_DISTANCE;
        let mut milestones = self.milestones.borrow_mut();
        while milestones.len() <= index {
            let before = milestones.len().saturating_sub(1);
            let next =
                self.locator_at(&milestones, before).locate(milestones.len() * MILESTONE_DISTANCE);
            milestones.push(next);
        }
        self.locator_at(&milestones, index).locate(offset)
    }

    fn locator_at(&self, milestones: &[(usize, usize)], index: usize) -> Locator<'input> {
        if index == 0 {
            return Locator::new(self.input);
        }
        let (line, column) = milestones[index];
        Locator { input: self.input, offset: index * MILESTONE_DISTANCE, line, column }
    }
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_agree_with_errors_in_any_order() {
        let text = alloc::string::String::from("\u{feff}")
            + &"é😀a\r\nb\rc\n".repeat(200)
            + &"x".repeat(500);
        let lines = Lines::new(text.as_bytes());
        for offset in (0..text.len() + 9).map(|it| it * 997 % (text.len() + 9)) {
            assert_eq!(lines.locate(offset), Locator::new(text.as_bytes()).locate(offset));
        }
    }

    #[test]
    fn columns_count_characters_and_crlf_is_one_line_end() {
        let text = "\u{feff}é😀a\r\nb\rc\nd";
        let mut locator = Locator::new(text.as_bytes());
        let places = ['d', 'a', 'b', 'c', 'é'].map(|it| locator.locate(text.find(it).unwrap()));
        assert_eq!(places, [(4, 1), (1, 3), (2, 1), (3, 1), (1, 1)]);
    }
}
