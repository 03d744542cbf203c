//! Finds the grammar that includes a file.

use std::fs;
use std::path::Path;

use zubr::internals::collections::Id;
use zubr::internals::files;
use zubr::internals::source::{FileId, Source};

/// The grammar is sought in the part's directory, and in so many above it.
const PARENTS_SEARCHED: usize = 2;

/// The whole grammar and the part's place in it, unless `text` is a grammar by itself.
pub fn find(part: &Path, text: &str) -> Option<(Source, FileId)> {
    if text.lines().any(|line| line.trim_start().starts_with("%%")) {
        return None;
    }
    for directory in part.ancestors().skip(1).take(1 + PARENTS_SEARCHED) {
        let mut paths: Vec<_> =
            fs::read_dir(directory).ok()?.flatten().map(|it| it.path()).collect();
        paths.retain(|path| {
            path.extension().is_some_and(|it| it == "y") && path.is_file() && path != part
        });
        paths.sort();
        for path in paths {
            let name = path.file_name()?.to_string_lossy();
            let Ok(mut source) = files::read_grammar_from(&name, fs::File::open(&path).ok()?)
            else {
                continue;
            };
            files::read_includes(&mut source, &path, Some((part, text)));
            if let Some(index) =
                source.files().iter().position(|it| files::are_same(it.path(), part))
                && source.text().contains("%%")
            {
                return Some((source, FileId::new(index)));
            }
        }
    }
    None
}
