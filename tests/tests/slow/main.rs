//! Tests that need more than Rust. `.ci/run` installs that, and runs them.

mod automata;
mod compiled;
mod installing;
mod python;
mod report;
mod steering;

use std::path::{Path, PathBuf};
use std::process::Command;

use zubr_tests::scratch::Ran;

/// Runs Bison in `directory`, and gives its report.
fn bison(directory: &Path, grammar: &Path, kind: &str) -> String {
    let report = directory.join("report");
    _ = std::fs::remove_file(&report);
    // Some skeletons need a header, and some refuse one.
    let attempt = |header: &[&str]| {
        let mut bison = Command::new("bison");
        bison
            .args([
                "-Wnone",
                "-v",
                "--report-file=report",
                &format!("-Flr.type={kind}"),
                "-o",
                "parser.c",
            ])
            .args(header);
        let ran = Ran::of(bison.arg(grammar).current_dir(directory).env("LC_ALL", "C.UTF-8"));
        std::fs::read_to_string(&report).map_err(|_| ran.stderr)
    };
    attempt(&[]).or_else(|_| attempt(&["-d"])).unwrap_or_else(|messages| panic!("{messages}"))
}

fn grammars_below(directory: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(directory)
        .unwrap_or_else(|error| panic!("{}: {error}", directory.display()));
    let found = |path: PathBuf| match path.extension().and_then(|extension| extension.to_str()) {
        _ if path.is_dir() => grammars_below(&path),
        Some("y" | "yy") => vec![path],
        _ => Vec::new(),
    };
    entries.flat_map(|entry| found(entry.unwrap().path())).collect()
}
