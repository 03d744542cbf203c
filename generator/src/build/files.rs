//! Finds and reads grammars, and writes modules. Each error is a message that names its path.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::collections::{Id, SortedSet, sort_by};
use crate::diagnostic::closest;
use crate::source::{FileId, Source};
use crate::{limits, syntax};

/// Reads a grammar, which messages call `name`, and all that it includes.
pub fn read_grammar(path: &Path, name: &Path) -> Result<Source, String> {
    let name = name.display().to_string();
    let file = File::open(path)
        .map_err(|error| format!("cannot read {name}: {}", explain(&error, path)))?;
    let mut source = read_grammar_from(&name, file)?;
    read_includes(&mut source, path, None);
    Ok(source)
}

/// Why a path cannot be opened. If it is not there, that names what lies nearest to it.
pub fn explain(error: &io::Error, path: &Path) -> String {
    let near = (error.kind() == io::ErrorKind::NotFound).then(|| near_miss(path)).flatten();
    match near {
        Some((wrong, right)) => format!("{error}; did you mean `{right}`, in place of `{wrong}`?"),
        None => error.to_string(),
    }
}

/// The first part of a path that is not there, and what may have been meant by it.
fn near_miss(path: &Path) -> Option<(String, String)> {
    let is_there = |it: &Path| it.as_os_str().is_empty() || it.exists();
    let missing = path.ancestors().take_while(|it| !is_there(it)).last()?;
    let (wrong, directory) =
        (missing.file_name()?.to_str()?, Path::new(".").join(missing.parent()?));
    let entries = fs::read_dir(&directory).ok()?.flatten();
    let mut names: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    sort_by(&mut names, Ord::cmp);
    let right = closest(wrong, names.iter().map(String::as_str))
        .or_else(|| {
            names.iter().map(String::as_str).find(|name| name.strip_suffix(".y") == Some(wrong))
        })
        .map(str::to_owned)
        .or_else(|| {
            names
                .iter()
                .map(|name| format!("{name}/{wrong}"))
                .find(|it| directory.join(it).exists())
        })?;
    Some((wrong.to_owned(), right))
}

pub fn read_grammar_from(name: &str, reader: impl Read) -> Result<Source, String> {
    let failure = |reason: &str| format!("cannot read {name}: {reason}");
    let bytes = read_at_most(reader, limits::FILE_SIZE).map_err(|reason| failure(&reason))?;
    Source::decode(name, &bytes).map_err(failure)
}

fn read_at_most(reader: impl Read, limit: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() as u64 > limit {
        return Err(format!("a grammar may have at most {} MiB", limits::FILE_SIZE >> 20));
    }
    Ok(bytes)
}

/// Adds to a grammar that lies at `path` each file that it includes, once. What cannot be read is
/// only an error where the parser comes to it, since a `#[cfg]` may stand before it.
///
/// `unsaved` is a file whose text an editor has.
pub fn read_includes(source: &mut Source, path: &Path, unsaved: Option<(&Path, &str)>) {
    source.set_path(FileId::GRAMMAR, path.to_owned());
    let mut identities = vec![fs::canonicalize(path).unwrap_or_default()];
    let mut next = 0;
    while let Some(file) = source.files().get(next) {
        let (includer, includer_name) = (file.path().to_owned(), PathBuf::from(file.name()));
        for written in syntax::included_paths(file) {
            let [path, name] = [&includer, &includer_name]
                .map(|it| it.parent().unwrap_or(Path::new("")).join(&written.value));
            let name = name.display().to_string();
            let found = add_file(source, path, &name, unsaved, &mut identities);
            source
                .includes
                .push((written.span, found.map_err(|why| format!("cannot read {name}: {why}"))));
        }
        next += 1;
    }
}

/// `identities` has the canonical path of each file so far.
fn add_file(
    source: &mut Source,
    path: PathBuf,
    name: &str,
    unsaved: Option<(&Path, &str)>,
    identities: &mut Vec<PathBuf>,
) -> Result<FileId, String> {
    let identity = fs::canonicalize(&path).map_err(|error| explain(&error, &path))?;
    if let Some(known) = identities.iter().position(|other| *other == identity) {
        return Ok(FileId::new(known));
    }
    // A pipe or a device might never end.
    if !identity.is_file() {
        return Err("it is not a file".to_owned());
    }
    let size: usize = source.files().iter().map(|file| file.text().len()).sum();
    let id = match unsaved {
        Some((other, text)) if are_same(other, &path) => source.add(name, text.as_bytes())?,
        _ => {
            let file = File::open(&path).map_err(|error| error.to_string())?;
            source.add(name, &read_at_most(file, limits::FILE_SIZE.saturating_sub(size as u64))?)?
        }
    };
    source.set_path(id, path);
    identities.push(identity);
    Ok(id)
}

/// Replaces the file in one step, unless it has this text already.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<(), String> {
    replace(path, text.as_ref())
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    // Writing through a link keeps the link, and a device is not to be replaced.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    let directory =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(directory)?;
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    let mut temporary =
        tempfile::Builder::new().make_in(directory, |path| File::create_new(path))?;
    temporary.as_file_mut().write_all(text)?;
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
        (Vec::new(), SortedSet::new(), vec![root.to_owned()]);
    while let Some(directory) = pending.pop() {
        let failure = |error: io::Error| {
            format!(
                "cannot read the directory {}: {}",
                directory.display(),
                explain(&error, &directory)
            )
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
    sort_by(&mut found, Ord::cmp);
    Ok(found)
}

/// Those of the files that are no part of another. In a circle, each stays to report it.
pub(super) fn without_included(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut parts: Vec<PathBuf> = Vec::new();
    for path in &paths {
        let Ok(source) = read_grammar(path, path) else { continue };
        if !source.includes.iter().any(|(_, found)| *found == Ok(FileId::GRAMMAR)) {
            parts.extend(source.files()[1..].iter().map(|file| file.path().to_owned()));
        }
    }
    paths.retain(|path| !parts.iter().any(|part| are_same(part, path)));
    paths
}
