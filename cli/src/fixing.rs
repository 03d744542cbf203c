//! Applies the sure fixes of a grammar's diagnostics to its files.

use std::collections::BTreeMap;

use anyhow::{Context, Error, Result, anyhow, ensure};
use zubr::internals::diagnostic::{Diagnostic, Fix};
use zubr::internals::files;
use zubr::internals::source::{FileId, Source, decode};

/// One fix can bring the next mistake to light.
const MOST_ROUNDS: usize = 10;

pub struct Checked {
    pub source: Source,
    pub found: Vec<Diagnostic>,
    /// If not, its code has been skipped.
    pub is_rust: bool,
}

/// Returns what is left, and what has been done. Each file is written once, at the end.
pub fn apply_all(
    mut checked: Checked,
    check: impl Fn(Source) -> Checked,
) -> Result<(Checked, Vec<String>)> {
    let (mut drafts, mut done) = (BTreeMap::<FileId, Draft>::new(), Vec::new());
    for _ in 0..MOST_ROUNDS {
        let (source, fixes) = (&checked.source, sure_fixes(&checked.found));
        if fixes.is_empty() {
            break;
        }
        for fix in &fixes {
            done.push(format!(
                "{}:{}: {}",
                source.file(fix.span.file).name(),
                source.line_of(fix.span) + 1,
                fix.title
            ));
        }
        for fix in fixes.iter().rev() {
            let id = fix.span.file;
            let draft = match drafts.remove(&id) {
                Some(draft) => draft,
                None => Draft::read(source, id)?,
            };
            drafts.insert(id, draft.fixed(fix));
        }
        checked = check(
            source.edited(fixes.iter().map(|it| (it.span, it.replacement.clone())).collect()),
        );
    }
    for (id, draft) in drafts {
        files::write(checked.source.file(id).path(), draft.bytes()).map_err(Error::msg)?;
    }
    Ok((checked, done))
}

/// The first fix of each diagnostic if that is sure, in the order of the text. None touches another.
fn sure_fixes(found: &[Diagnostic]) -> Vec<&Fix> {
    let mut fixes: Vec<&Fix> =
        found.iter().filter_map(|it| it.fixes.first()).filter(|it| it.is_sure).collect();
    fixes.sort_by_key(|fix| fix.span);
    fixes.dedup_by(|next, kept| {
        next.span.file == kept.span.file && next.span.start <= kept.span.end
    });
    fixes
}

/// A file as it is saved. A source has lost its byte-order mark, its line ends and its encoding.
struct Draft {
    /// Each with whether it is one byte of Latin-1.
    characters: Vec<(char, bool)>,
    line_end: &'static str,
    utf16: Option<fn(u16) -> [u8; 2]>,
}

impl Draft {
    fn read(source: &Source, id: FileId) -> Result<Self> {
        let (file, name) = (source.file(id), source.file(id).name());
        ensure!(file.path().is_file(), "{name} is not a file that can be fixed");
        let bytes = std::fs::read(file.path()).with_context(|| format!("cannot read {name}"))?;
        let (text, guessed) =
            decode(&bytes).map_err(|reason| anyhow!("cannot read {name}: {reason}"))?;
        ensure!(
            Source::new(name, &text).text() == file.text(),
            "{name} has changed since it was read"
        );
        let line_end = match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let units: [fn(u16) -> [u8; 2]; 2] = [u16::to_le_bytes, u16::to_be_bytes];
        let utf16 = units
            .into_iter()
            .find(|&unit| text.encode_utf16().flat_map(unit).eq(bytes.iter().copied()));
        let characters =
            text.char_indices().map(|(offset, it)| (it, guessed.binary_search(&offset).is_ok()));
        Ok(Self { characters: characters.collect(), line_end, utf16 })
    }

    fn fixed(mut self, fix: &Fix) -> Self {
        let range = self.index_of(fix.span.start)..self.index_of(fix.span.end);
        let old = &self.characters[range.clone()];
        // What the fix only carries over keeps its encoding.
        let character = |it: char| (it, old.contains(&(it, true)));
        let new: Vec<(char, bool)> =
            fix.replacement.replace('\n', self.line_end).chars().map(character).collect();
        self.characters.splice(range, new);
        self
    }

    /// The index of the character at an offset of the source.
    fn index_of(&self, offset: usize) -> usize {
        let at = |index: usize| self.characters.get(index).map(|it| it.0);
        let (mut index, mut passed) = (usize::from(at(0) == Some('\u{feff}')), 0);
        while let Some(character) = at(index).filter(|_| passed < offset) {
            passed += character.len_utf8();
            index += 1 + usize::from(character == '\r' && at(index + 1) == Some('\n'));
        }
        index
    }

    fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &(character, is_latin) in &self.characters {
            match self.utf16 {
                Some(unit) => {
                    bytes.extend(character.encode_utf16(&mut [0; 2]).iter().copied().flat_map(unit))
                }
                None if is_latin => bytes.push(character as u8),
                None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        bytes
    }
}
