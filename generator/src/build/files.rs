//! Finds and reads grammars, and writes modules. Each error is a message that names its path.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::limits;
use crate::rust::identifier;
use crate::source::Source;

pub fn read_grammar(path: &Path) -> Result<Source, String> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    read_grammar_from(&name, file)
}

pub fn read_grammar_from(name: &str, reader: impl Read) -> Result<Source, String> {
    let mut bytes = Vec::new();
    let failure = |reason: &dyn std::fmt::Display| format!("cannot read {name}: {reason}");
    reader.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes).map_err(|error| failure(&error))?;
    if bytes.len() as u64 > limits::FILE_SIZE {
        return Err(failure(&format!(
            "a grammar may have at most {} MiB",
            limits::FILE_SIZE >> 20
        )));
    }
    Source::decode(name, &bytes).map_err(|reason| failure(&reason))
}

/// Replaces the file in one step, unless it has this text already.
pub fn write(path: &Path, text: &str) -> Result<(), String> {
    replace(path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    // Writing through a link keeps the link, and a device is not to be replaced.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let directory =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(directory)?;
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    let mut temporary =
        tempfile::Builder::new().make_in(directory, |path| File::create_new(path))?;
    temporary.as_file_mut().write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.into_temp_path().persist(path)?;
    Ok(())
}

pub fn are_same(first: &Path, second: &Path) -> bool {
    first == second
        || fs::canonicalize(first)
            .is_ok_and(|first| fs::canonicalize(second).is_ok_and(|second| first == second))
}

/// The `.y` files in and below a directory, sorted. Hidden ones, such as editors leave, are not.
pub(super) fn grammars_below(root: &Path) -> Result<Vec<PathBuf>, String> {
    let (mut found, mut visited, mut pending) =
        (Vec::new(), BTreeSet::new(), vec![root.to_owned()]);
    while let Some(directory) = pending.pop() {
        let failure = |error: io::Error| {
            format!("cannot read the directory {}: {error}", directory.display())
        };
        // Links can lead in a circle.
        if !visited.insert(fs::canonicalize(&directory).map_err(failure)?) {
            continue;
        }
        for entry in fs::read_dir(&directory).map_err(failure)? {
            let entry = entry.map_err(failure)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let path = entry.path();
            if path.is_dir() {
                pending.push(path);
            } else if path.extension().is_some_and(|extension| extension == "y") {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Removes the modules that `directory` had at the last run and has no more, and notes the new list.
pub(super) fn remove_orphans(
    out_dir: &Path,
    directory: &Path,
    modules: &[String],
) -> Result<(), String> {
    let name: String = identifier(&directory.to_string_lossy()).chars().rev().take(50).collect();
    let list = out_dir.join(format!("{}.modules", name.chars().rev().collect::<String>()));
    for old in fs::read_to_string(&list).unwrap_or_default().lines() {
        if !modules.iter().any(|module| module == old) {
            _ = fs::remove_file(out_dir.join(format!("{old}.y.rs")));
        }
    }
    write(&list, &modules.join("\n"))
}
