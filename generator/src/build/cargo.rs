//! What Cargo tells a build script, and is told by it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::source::CfgOption;

pub(super) fn out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").map(PathBuf::from)
}

/// Cargo gives `OUT_DIR` to the tests and programs of a package too.
pub(super) fn is_build_script() -> bool {
    out_dir().is_some() && env::var_os("TARGET").is_some()
}

pub(super) fn watch(path: &Path) {
    if out_dir().is_some() {
        cargo_emit::rerun_if_changed!(path.display());
    }
}

pub(super) fn warn(text: &str) {
    for line in text.lines() {
        if out_dir().is_some() { cargo_emit::warning!("{}", line) } else { eprintln!("{line}") }
    }
}

/// The options that are set for the crate that is being built.
pub(super) fn cfg() -> Vec<CfgOption> {
    let mut options = Vec::new();
    for (variable, values) in env::vars_os() {
        let Some(name) = variable.to_str().and_then(|it| it.strip_prefix("CARGO_CFG_")) else {
            continue;
        };
        let mut add = |value| options.push(CfgOption { name: name.to_owned(), value });
        if values.is_empty() {
            add(None);
        }
        for value in values.to_string_lossy().split(',') {
            add(Some(value.to_owned()));
        }
    }
    options
}

/// A path from the package, where a build script runs, as one from the root of its workspace.
/// Cargo and the compiler show theirs so, and editors follow them from there.
pub(super) fn shown_path(path: &Path) -> PathBuf {
    let Some(package) = env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_build_script()) else {
        return path.to_owned();
    };
    let package = Path::new(&package);
    for root in package.ancestors() {
        let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap_or_default();
        let from_root = package.strip_prefix(root).unwrap_or(package);
        let has = |start: &str| manifest.lines().any(|line| line.trim_start().starts_with(start));
        if has("[workspace") {
            // In doubt whether the package belongs to it, the whole path is sure to be right.
            let is_sure = root == package || !has("exclude") || is_member(&manifest, from_root);
            return if is_sure { from_root } else { package }.join(path);
        }
    }
    path.to_owned()
}

fn is_member(manifest: &str, package: &Path) -> bool {
    let list = manifest.split_once("members").and_then(|(_, rest)| rest.split_once(']'));
    list.is_some_and(|(members, _)| members.contains(&format!("{package:?}")))
}
