//! A generated module, and the way from a place in it to one in its grammar.

use std::fs;
use std::ops::Range;
use std::path::Path;

use zubr::internals::collections::Id;
use zubr::internals::emit::Mark;
use zubr::internals::map::Map;
use zubr::internals::rust::{self, Kind};
use zubr::internals::source::{Source, Span};

pub struct Module {
    text: String,
    /// Each comes after those inside it.
    marks: Vec<Mark>,
    pub source: Source,
    /// Each file as it is saved. JSON counts these bytes.
    saved: Vec<Vec<u8>>,
}

/// A place in a grammar.
pub struct Place {
    pub span: Span,
    /// Whether it is the user's code, so that an edit of the module can be made here too.
    pub is_exact: bool,
}

impl Module {
    /// The files get names from `root`. `None` if one is not what it was.
    pub fn load(map: &Map, root: &Path) -> Option<Self> {
        let name = |path: &Path| path.strip_prefix(root).unwrap_or(path).display().to_string();
        let saved: Vec<Vec<u8>> =
            map.files.iter().map(|it| fs::read(it).ok()).collect::<Option<_>>()?;
        let mut source = Source::decode(name(map.files.first()?), &saved[0]).ok()?;
        for (path, bytes) in map.files.iter().zip(&saved).skip(1) {
            source.add(name(path), bytes).ok()?;
        }
        let text = fs::read_to_string(&map.module).ok()?;
        let fits = |Mark { range, span }: &Mark| {
            let file = source.files().get(span.file.index());
            text.get(range.clone()).is_some()
                && file.is_some_and(|it| it.text().get(span.range()).is_some())
        };
        map.marks.iter().all(fits).then(|| Self { marks: map.marks.clone(), text, source, saved })
    }

    fn around(&self, range: &Range<usize>) -> impl DoubleEndedIterator<Item = &Mark> {
        self.marks.iter().filter(|it| it.range.start <= range.start && range.end <= it.range.end)
    }

    fn is_verbatim(&self, mark: &Mark) -> bool {
        self.text[mark.range.clone()] == *self.source.slice(mark.span)
    }

    /// The reference that a mark stands for, such as `$1`.
    fn reference(&self, mark: &Mark) -> Option<&str> {
        let written = self.source.slice(mark.span);
        let written = written.rsplit_once(": ").map_or(written, |(_, value)| value);
        let is_code = self.text[mark.range.clone()].starts_with('{') || self.is_verbatim(mark);
        (written.starts_with(['$', '@']) && !is_code && mark.range.len() < 200).then_some(written)
    }

    /// Where in the grammar an offset in the user's code is. `inside` is a byte beside it.
    fn exact(&self, offset: usize, inside: Range<usize>) -> Option<Span> {
        let mark = self.around(&inside).next()?;
        if self.is_verbatim(mark) {
            let offset = offset - mark.range.start;
            return self
                .text
                .is_char_boundary(mark.range.start + offset)
                .then(|| mark.span.part(offset..offset));
        }
        let is_brace = matches!(&self.text.as_bytes()[inside.clone()], b"{" | b"}")
            && (inside.start == mark.range.start || inside.end == mark.range.end)
            && self.text[mark.range.clone()].starts_with('{');
        let is_known =
            self.reference(mark).is_some() || mark.span.start == mark.span.end || is_brace;
        is_known
            .then(|| if offset == inside.start { mark.span.before() } else { mark.span.after() })
    }

    /// `None` for a place in the parser.
    pub fn place(&self, range: Range<usize>) -> Option<Place> {
        let (Range { start, end }, text) = (range.clone(), self.text.get(range.clone())?);
        let first = self.exact(start, start..start + 1);
        let last = end.checked_sub(1).and_then(|before| self.exact(end, before..end));
        match (first, last) {
            (Some(span), _) | (_, Some(span)) if range.is_empty() => {
                return Some(Place { span, is_exact: true });
            }
            (Some(first), Some(last)) if first.file == last.file && first <= last => {
                return Some(Place { span: first.to(last), is_exact: true });
            }
            _ => {}
        }
        // A type is written anew, but with the same words.
        let span = self.around(&range).next()?.span;
        let written = self.source.slice(span);
        let mut alike = rust::significant_tokens(written).filter(|token| {
            token.kind == Kind::Word
                && written[token.start..].starts_with(text)
                && text.starts_with(token.text)
        });
        let found = alike.next().map(|it| span.part(it.start..it.start + text.len()));
        let is_exact = found.is_some() && alike.next().is_none();
        Some(Place { span: found.unwrap_or(span), is_exact })
    }

    /// The variables of the code around a place, each with the reference that it stands for.
    pub fn variables(&self, range: Range<usize>) -> Vec<(String, String)> {
        let Some(piece) = self.around(&range).next_back() else { return Vec::new() };
        let mut variables = Vec::new();
        for mark in self.marks.iter().filter(|it| piece.range.contains(&it.range.start)) {
            let generated = self.text[mark.range.clone()].rsplit(": ").next().unwrap_or_default();
            if let Some(written) = self.reference(mark)
                && let Some(name) = rust::tokens(generated).find(|it| it.kind == Kind::Word)
            {
                variables.push((name.text.to_owned(), written.to_owned()));
            }
        }
        variables
    }

    /// The offset of a place in its file as that is saved, with a byte-order mark and its line ends.
    pub fn saved_offset(&self, place: Span) -> usize {
        let Ok(saved) = str::from_utf8(&self.saved[place.file.index()]) else { return place.start };
        let mut offset = saved.len() - saved.trim_start_matches('\u{feff}').len();
        for _ in 0..place.start {
            offset += if saved.as_bytes()[offset..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        offset
    }
}
