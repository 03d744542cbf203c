//! Finds and reads grammars, and writes modules. Each error is a message that names its path.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::collections::{SortedSet, sort_by};
use crate::limits;
use crate::source::Source;
use crate::values::identifier;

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
    let replace = || -> io::Result<()> {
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
        let (temporary, mut file) = create_temporary(directory)?;
        let written = file.write_all(text.as_bytes()).and_then(|()| {
            existing.into_iter().try_for_each(|old| file.set_permissions(old.permissions()))
        });
        // Windows cannot rename an open file.
        drop(file);
        written
            .and_then(|()| fs::rename(&temporary, path))
            .inspect_err(|_| _ = fs::remove_file(&temporary))
    };
    replace().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// The crate `tempfile` would do this, and add a tenth to every user's first build.
fn create_temporary(directory: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0_u64;
    loop {
        let path = directory.join(format!(".zubr-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((path, created?)),
        }
    }
}

pub fn are_same(first: &Path, second: &Path) -> bool {
    first == second
        || fs::canonicalize(first)
            .is_ok_and(|first| fs::canonicalize(second).is_ok_and(|second| first == second))
}

/// The `.y` files in and below a directory, sorted. Hidden ones, such as editors leave, are not.
pub(super) fn grammars_below(root: &Path) -> Result<Vec<PathBuf>, String> {
    let (mut found, mut visited, mut pending) =
        (Vec::new(), SortedSet::new(), vec![root.to_owned()]);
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
            match entry.path() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                path if path.is_dir() => pending.push(path),
                path => found.extend(
                    path.extension().is_some_and(|extension| extension == "y").then_some(path),
                ),
            }
        }
    }
    sort_by(&mut found, Ord::cmp);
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
    for old in fs::read_to_string(&list)
        .unwrap_or_default()
        .lines()
        .filter(|old| !modules.iter().any(|it| it == old))
    {
        _ = fs::remove_file(out_dir.join(format!("{old}.y.rs")));
    }
    write(&list, &modules.join("\n"))
}
