//! A document's text, and the protocol's positions in it.

use std::ops::Range;

use lsp_types::{Position, PositionEncodingKind, TextDocumentContentChangeEvent, TextEdit};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the client offers. Every client knows UTF-16.
    pub fn choose(offered: &[PositionEncodingKind]) -> Self {
        let known =
            |kind| [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.kind() == kind);
        offered.iter().cloned().find_map(known).unwrap_or(Self::Utf16)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Text {
    text: String,
    line_starts: Vec<usize>,
    /// After each character that has more bytes than units: the offset, and the excess so far.
    /// With it a column takes no scan of its line, which may be the whole document.
    excesses: Vec<(usize, usize)>,
    pub encoding: Encoding,
}

impl Text {
    pub fn new(text: String, encoding: Encoding) -> Self {
        let (mut line_starts, mut excesses, mut excess) = (vec![0], Vec::new(), 0);
        for (offset, character) in text.char_indices() {
            let end = offset + character.len_utf8();
            if character == '\n' || character == '\r' && !text[end..].starts_with('\n') {
                line_starts.push(end);
            } else if !character.is_ascii() {
                excess += character.len_utf8() - encoding.width(character);
                excesses.push((end, excess));
            }
        }
        Self { text, line_starts, excesses, encoding }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) {
        let replaced = change.range.map_or(0..self.text.len(), |range| self.offsets(range));
        self.text.replace_range(replaced, &change.text);
        *self = Self::new(std::mem::take(&mut self.text), self.encoding);
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start_of = |line: usize| self.line_starts.get(line).copied().unwrap_or(self.text.len());
        let start = start_of(line);
        start..start + self.text[start..start_of(line + 1)].trim_end_matches(['\r', '\n']).len()
    }

    /// How the first line ends.
    pub fn line_end(&self) -> &'static str {
        if self.text[self.line(0).end..].starts_with("\r\n") { "\r\n" } else { "\n" }
    }

    /// The units of the encoding in a range.
    pub fn width(&self, range: Range<usize>) -> u32 {
        let excess = |offset: usize| {
            self.excesses[..self.excesses.partition_point(|it| it.0 <= offset)]
                .last()
                .map_or(0, |it| it.1)
        };
        range.len().saturating_sub(excess(range.end) - excess(range.start)) as u32
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let within = self.line(line);
        Position::new(line as u32, self.width(within.start..offset.min(within.end)))
    }

    /// A position beyond its line is the line's end, and one inside a character is its start.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut column) = (self.line(position.line as usize), 0);
        let is_reached = |character: char| {
            column += self.encoding.width(character);
            column > position.character as usize
        };
        self.text[line.clone()].find(is_reached).map_or(line.end, |length| line.start + length)
    }

    pub fn range(&self, range: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(range.start), self.position(range.end))
    }

    pub fn offsets(&self, range: lsp_types::Range) -> Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }

    pub fn edit(&self, range: Range<usize>, text: impl Into<String>) -> TextEdit {
        TextEdit::new(self.range(range), text.into())
    }
}
