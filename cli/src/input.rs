//! Reads a file that is to be parsed.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use zubr::internals::files;
use zubr::internals::source::decode;
use zubr_runtime::Span;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

#[derive(Clone, Debug, Default)]
pub struct Input {
    pub name: String,
    /// UTF-8, unless it was read as bytes.
    pub bytes: Vec<u8>,
    /// The offsets of characters that were not UTF-8, and were read as Latin-1. That does no harm
    /// in skipped text.
    pub guessed: Vec<usize>,
}

impl Input {
    pub fn from_text(text: &str) -> Self {
        Self { bytes: text.into(), ..Self::default() }
    }

    pub fn read_bytes(path: &Path) -> Result<Self> {
        let (mut name, mut bytes) = ("<stdin>".to_owned(), Vec::new());
        if is_standard_stream(path) {
            std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
        } else {
            name = path.display().to_string();
            bytes = std::fs::read(path)
                .map_err(|it| anyhow!("cannot read {name}: {}", files::explain(&it, path)))?;
        }
        Ok(Self { name, bytes, guessed: Vec::new() })
    }

    /// Unlike a grammar, an input keeps its line ends: its language may care.
    pub fn read_text(path: &Path) -> Result<Self> {
        let Self { name, bytes, .. } = Self::read_bytes(path)?;
        let (text, guessed) =
            decode(&bytes).map_err(|reason| anyhow!("cannot read {name}: {reason}"))?;
        Ok(Self { name, bytes: text.into(), guessed })
    }

    /// Each line as an input, without its line end.
    pub fn lines(&self) -> impl Iterator<Item = Self> {
        let mut start = 0;
        self.bytes.split_inclusive(|&byte| byte == b'\n').map(move |line| {
            let within = self.guessed.partition_point(|&it| it < start)
                ..self.guessed.partition_point(|&it| it < start + line.len());
            let guessed = self.guessed[within].iter().map(|offset| offset - start).collect();
            start += line.len();
            let line = line
                .strip_suffix(b"\n")
                .map_or(line, |line| line.strip_suffix(b"\r").unwrap_or(line));
            Self { name: self.name.clone(), bytes: line.into(), guessed }
        })
    }

    /// The text of a span, with `\x` escapes for bytes that are no text.
    pub fn text(&self, span: Span) -> String {
        let chunks = self.bytes[span.range()].utf8_chunks();
        chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
    }
}
