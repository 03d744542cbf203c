//! Finds the crate that a grammar is in, and the version of LALRPOP that this uses.

use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::semver::{Op, VersionReq};
use toml::{Table, Value};

/// The path by which the build script of its crate knows a file.
pub fn in_crate(file: &Path) -> PathBuf {
    let whole = std::path::absolute(file).unwrap_or_default();
    let root = whole.ancestors().skip(1).find(|directory| directory.join("Cargo.toml").is_file());
    root.and_then(|root| whole.strip_prefix(root).ok()).unwrap_or(file).to_owned()
}

/// The `x` of the `0.x` that the nearest manifest asks for. A workspace's lies further up.
pub fn lalrpop_version(grammar: &Path) -> Option<u64> {
    let grammar = std::path::absolute(grammar).ok()?;
    grammar.ancestors().skip(1).find_map(|directory| {
        let manifest: Table =
            fs::read_to_string(directory.join("Cargo.toml")).ok()?.parse().ok()?;
        ["lalrpop-util", "lalrpop"].into_iter().find_map(|package| version(&manifest, package))
    })
}

fn version(manifest: &Table, package: &str) -> Option<u64> {
    let targets =
        manifest.get("target").and_then(Value::as_table).into_iter().flat_map(Table::values);
    let others = targets.chain(manifest.get("workspace")).filter_map(Value::as_table);
    for scope in [manifest].into_iter().chain(others) {
        for kind in ["dependencies", "build-dependencies", "dev-dependencies"] {
            for (name, entry) in scope.get(kind).and_then(Value::as_table).into_iter().flatten() {
                let name = entry.get("package").and_then(Value::as_str).unwrap_or(name);
                if name == package
                    && let Some(requirement) = entry.get("version").unwrap_or(entry).as_str()
                {
                    return newest_allowed(&requirement.parse().ok()?);
                }
            }
        }
    }
    None
}

/// `None` if there is no upper bound.
fn newest_allowed(requirement: &VersionReq) -> Option<u64> {
    let bounds =
        requirement.comparators.iter().filter(|it| it.major == 0).filter_map(|it| match it.op {
            Op::Greater | Op::GreaterEq => None,
            Op::Less if it.patch.unwrap_or(0) == 0 => it.minor?.checked_sub(1),
            _ => it.minor,
        });
    bounds.min()
}
