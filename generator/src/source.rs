//! The text of a grammar file, and places in it.

use std::ops::Range;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A value, and where it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// A grammar file as UTF-8, with `\n` for every line end.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The offsets of characters that were not UTF-8, and were read as Latin-1.
    guessed: Vec<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self::normalized(name.into(), text, &[])
    }

    /// Reads a file's bytes. The error says why they are no text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, &'static str> {
        decode(bytes).map(|(text, guessed)| Self::normalized(name.into(), &text, &guessed))
    }

    fn normalized(name: String, written: &str, guessed: &[usize]) -> Self {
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
        Self { name, text, line_starts, guessed: guessed.iter().map(moved).collect() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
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
        (offset < span.end).then(|| Span::new(offset, offset + 2))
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
    let text = text.ok().filter(|_| odd_byte.is_empty());
    Some(text.ok_or("it starts as UTF-16, but is cut off or damaged"))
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
        let guess = |start| source.slice(source.first_guess(Span::new(start, 9)).unwrap());
        assert_eq!([guess(0), guess(5)], ["é", "ü"]);
    }
}
