//! The file in `OUT_DIR` that says where a module is, and which parts of which files it is made of.
//!
//! `zubr cargo` moves the compiler's messages by it, and the next build finds the last one's modules.
//!
//! ```text
//! zubr map 1
//! module /…/out/calc.y.rs
//! file /…/src/calc.y
//! 120 135 0 88 97               a range of the module, the index of a file, a range of its text
//! ```

use std::fmt::{self, Display};
use std::fs;
use std::path::{self, Path, PathBuf};

use crate::collections::Id;
use crate::emit::Mark;
use crate::source::{FileId, Source, Span};

const HEADER: &str = "zubr map 1";
const ENDING: &str = ".y.map";

#[derive(Clone, Debug, Default)]
pub struct Map {
    pub module: PathBuf,
    /// The grammar, and then what it includes.
    pub files: Vec<PathBuf>,
    pub marks: Vec<Mark>,
}

impl Map {
    pub(super) fn new(module: &Path, source: &Source, marks: Vec<Mark>) -> Self {
        let absolute = |path: &Path| path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let files = source.files().iter().map(|file| absolute(file.path())).collect();
        Self { module: absolute(module), files, marks }
    }

    /// Modules of one name may lie in several directories, so the maps of a run are numbered.
    pub(super) fn path(out_dir: &Path, number: usize) -> PathBuf {
        out_dir.join(format!("{number}{ENDING}"))
    }

    /// The maps in a directory, each with its path. What cannot be read is no map.
    pub fn all_in(out_dir: &Path) -> Vec<(PathBuf, Self)> {
        let mut maps = Vec::new();
        for entry in fs::read_dir(out_dir).into_iter().flatten().flatten() {
            let path = entry.path();
            if path.to_string_lossy().ends_with(ENDING)
                && let Some(map) = fs::read_to_string(&path).ok().and_then(|it| Self::parse(&it))
            {
                maps.push((path, map));
            }
        }
        maps
    }

    fn parse(text: &str) -> Option<Self> {
        let (mut map, mut lines) = (Self::default(), text.lines());
        lines.next().filter(|&line| line == HEADER)?;
        for line in lines {
            match line.split_once(' ')? {
                ("module", path) => map.module = path.into(),
                ("file", path) => map.files.push(path.into()),
                _ => {
                    let mut words = line.split(' ');
                    let mut next = || words.next()?.parse::<u32>().ok().map(|it| it as usize);
                    let (range, file) = (next()?..next()?, FileId::new(next()?));
                    map.marks
                        .push(Mark { range, span: Span { file, start: next()?, end: next()? } });
                }
            }
        }
        Some(map)
    }
}

impl Display for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{HEADER}\nmodule {}", self.module.display())?;
        for file in &self.files {
            writeln!(formatter, "file {}", file.display())?;
        }
        for Mark { range, span } in &self.marks {
            let Span { file, start, end } = span;
            writeln!(formatter, "{} {} {file} {start} {end}", range.start, range.end)?;
        }
        Ok(())
    }
}
