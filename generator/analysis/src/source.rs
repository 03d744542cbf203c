//! The text of a grammar's files, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::collections::{Id, IndexVec, index_type, sort_by_key};

index_type! {
    /// A file of a [`Source`].
    FileId
}

impl FileId {
    /// The file that the user named.
    pub const GRAMMAR: Self = Self(0);
}

/// A range of bytes in one file of a [`Source`].
///
/// The first spans come from [`SourceFile::span`]. All others are derived from those, and so stay
/// in their file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// A part of this span. The range counts from its start.
    pub fn part(self, range: Range<usize>) -> Self {
        debug_assert!(range.start <= range.end && self.start + range.end <= self.end);
        self.with_range(self.start + range.start..self.start + range.end)
    }

    /// Another place in the same file. The range counts from the start of the file.
    pub fn with_range(self, range: Range<usize>) -> Self {
        Self { file: self.file, start: range.start, end: range.end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        debug_assert_eq!(self.file, last.file);
        self.with_range(self.start..last.end)
    }

    /// From the start of this span to the start of `next`.
    pub fn until(self, next: Span) -> Self {
        self.to(next.before())
    }

    /// The empty span at its start.
    pub fn before(self) -> Self {
        self.with_range(self.start..self.start)
    }

    /// The empty span at its end.
    pub fn after(self) -> Self {
        self.with_range(self.end..self.end)
    }

    /// Without a delimiter of so many bytes at each end.
    pub fn inside(self, delimiter: usize) -> Self {
        debug_assert!(self.start + 2 * delimiter <= self.end);
        self.with_range(self.start + delimiter..self.end - delimiter)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The place of what no file holds, such as a predefined symbol: the very start of the grammar.
impl Default for Span {
    fn default() -> Self {
        Self { file: FileId::GRAMMAR, start: 0, end: 0 }
    }
}

/// A value, and where it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// `unix`, or `feature = "x"`: what a `#[cfg(…)]` can ask for.
#[derive(Clone, Debug)]
pub struct CfgOption {
    pub name: String,
    pub value: Option<String>,
}

/// The files that make up a grammar. The first is the one that the user named.
#[derive(Clone, Debug)]
pub struct Source {
    files: IndexVec<FileId, SourceFile>,
    /// For the path in each `%include`, in the order of the spans: its file, or why it has none.
    pub includes: Vec<(Span, Result<FileId, String>)>,
    /// The options that are set.
    pub cfg: Vec<CfgOption>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let mut source = Self::empty();
        source.files.push(SourceFile::new(FileId::GRAMMAR, name.into(), text, &[]));
        source
    }

    /// Reads a grammar's bytes. The error says why they are no text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, &'static str> {
        let mut source = Self::empty();
        source.add(name, bytes)?;
        Ok(source)
    }

    fn empty() -> Self {
        Self { files: IndexVec::default(), includes: Vec::new(), cfg: Vec::new() }
    }

    /// Adds a file. The error says why its bytes are no text.
    pub fn add(&mut self, name: impl Into<String>, bytes: &[u8]) -> Result<FileId, &'static str> {
        let (text, guessed) = decode(bytes)?;
        let id = FileId::new(self.files.len());
        Ok(self.files.push(SourceFile::new(id, name.into(), &text, &guessed)))
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id]
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn has_texts_of(&self, other: &Self) -> bool {
        self.files.iter().map(SourceFile::text).eq(other.files.iter().map(SourceFile::text))
    }

    /// A copy in which each span has been replaced by its text. The spans do not overlap.
    pub fn edited(&self, mut edits: Vec<(Span, String)>) -> Self {
        sort_by_key(&mut edits, |(span, _)| *span);
        let mut source = self.clone();
        for file in
            source.files.iter_mut().filter(|file| edits.iter().any(|it| it.0.file == file.id))
        {
            let own = || edits.iter().filter(|(span, _)| span.file == file.id);
            let moved = |offset: usize| {
                let before = own().filter(|(span, _)| span.end <= offset);
                before.fold(offset, |offset, (span, text)| offset + text.len() - span.range().len())
            };
            for (span, _) in source.includes.iter_mut().filter(|(span, _)| span.file == file.id) {
                *span = span.with_range(moved(span.start)..moved(span.start) + span.range().len());
            }
            let mut text = file.text.clone();
            for (span, replacement) in own().rev() {
                text.replace_range(span.range(), replacement);
            }
            *file = SourceFile {
                path: file.path.clone(),
                ..SourceFile::new(file.id, file.name.clone(), &text, &[])
            };
        }
        source
    }

    pub fn set_path(&mut self, id: FileId, path: PathBuf) {
        self.files[id].path = path;
    }

    /// The file that the user named.
    pub fn grammar(&self) -> &SourceFile {
        self.file(FileId::GRAMMAR)
    }

    /// The name of the grammar's own file.
    pub fn name(&self) -> &str {
        self.grammar().name()
    }

    /// The text of the grammar's own file. For the text at a span, use [`Self::slice`].
    pub fn text(&self) -> &str {
        self.grammar().text()
    }

    pub fn slice(&self, span: Span) -> &str {
        self.file(span.file).slice(span)
    }

    /// The line of its file on which `span` starts, counted from 0.
    pub fn line_of(&self, span: Span) -> usize {
        self.file(span.file).line_of(span.start)
    }
}

/// A file as UTF-8, with `\n` for every line end.
#[derive(Clone, Debug)]
pub struct SourceFile {
    id: FileId,
    /// What messages call it.
    name: String,
    /// Where it lies. It is empty for a text that is in no file.
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
    /// The offsets of characters that were not UTF-8, and were read as Latin-1.
    guessed: Vec<usize>,
}

impl SourceFile {
    fn new(id: FileId, name: String, written: &str, guessed: &[usize]) -> Self {
        let text = written.strip_prefix('\u{feff}').unwrap_or(written);
        let mark_length = written.len() - text.len();
        let (text, returns) = if text.contains('\r') {
            let returns = written.match_indices("\r\n").map(|(offset, _)| offset).collect();
            (text.replace("\r\n", "\n").replace('\r', "\n"), returns)
        } else {
            (text.to_owned(), Vec::new())
        };
        let moved = |&at: &usize| at - mark_length - returns.partition_point(|&it| it < at);
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(line_ends).collect();
        let guessed = guessed.iter().map(moved).collect();
        Self { id, name, path: PathBuf::new(), text, line_starts, guessed }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.id, start: range.start, end: range.end }
    }

    pub fn slice(&self, span: Span) -> &str {
        debug_assert_eq!(span.file, self.id);
        &self.text[span.range()]
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// Where a line starts, or the end of the text if there is no such line.
    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts.get(line).copied().unwrap_or(self.text.len())
    }

    /// The first character in `span` whose encoding was a guess.
    pub fn first_guess(&self, span: Span) -> Option<Span> {
        let offset = *self.guessed.get(self.guessed.partition_point(|&at| at < span.start))?;
        // Every Latin-1 character above ASCII takes two bytes of UTF-8.
        (offset < span.end).then(|| span.with_range(offset..offset + 2))
    }
}

/// The text of a file in UTF-16 or UTF-8, and the offsets in it of characters that were neither and
/// were read as Latin-1. The error says why the bytes are no text.
pub fn decode(bytes: &[u8]) -> Result<(String, Vec<usize>), &'static str> {
    if let Some(text) = decode_utf16(bytes) {
        return Ok((text?, Vec::new()));
    }
    let (mut text, mut guessed) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        for &byte in chunk.invalid() {
            guessed.push(text.len());
            text.push(char::from(byte));
        }
    }
    Ok((text, guessed))
}

/// Decodes UTF-16, known by its byte-order mark or by the zero half of a first ASCII character.
/// Returns `None` for anything else.
fn decode_utf16(bytes: &[u8]) -> Option<Result<String, &'static str>> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Some(Err("it is in UTF-32; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [1..0x80, 0] | [1..0x80, 0, 1..=0xff, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..0x80] | [0, 1..0x80, 0, 1..=0xff, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    Some(match text {
        Ok(text) if odd_byte.is_empty() => Ok(text),
        _ => Err("it starts as UTF-16, but is cut off or damaged"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(unit).collect()
        };
        let files = [
            b"\xef\xbb\xbf// \xc3\xa9\r\n%%".to_vec(),
            b"// \xe9\r%%".to_vec(),
            utf16("\u{feff}// é\r\n%%", u16::to_le_bytes),
            utf16("\u{feff}// é\n%%", u16::to_be_bytes),
            utf16("// é\n%%", u16::to_le_bytes),
        ];
        for file in files {
            assert_eq!(Source::decode("g.y", &file).unwrap().text(), "// é\n%%");
        }
        assert!(Source::decode("g.y", b"\xff\xfe%\0%").is_err());
    }

    #[test]
    fn a_guess_keeps_its_place_when_line_ends_change() {
        let source = Source::decode("g.y", b"\xef\xbb\xbfa\r\n\r\xe9\r\n\xfc").unwrap();
        let file = source.grammar();
        let guess = |start| file.slice(file.first_guess(file.span(start..9)).unwrap());
        assert_eq!([guess(0), guess(5)], ["é", "ü"]);
    }

    #[test]
    fn a_derived_span_stays_in_its_file() {
        let mut source = Source::new("g.y", "0123456789");
        let part = source.add("part.inc", b"\r\n{ab cd}").unwrap();
        let code = source.file(part).span(1..8).inside(1);
        let (first, second) = (code.part(0..2), code.part(3..5));
        let derived = [first, second, first.to(second), first.until(second), first.after()];
        assert_eq!(derived.map(|span| source.slice(span)), ["ab", "cd", "ab cd", "ab ", ""]);
        assert_eq!(source.line_of(second), 1);
    }
}
