//! Published crates pass their own tests on the grammars that the importer gives them.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::crates::{self, CEDAR, GLUON, Published, RUSTPYTHON};

/// The names of the tests that pass.
fn passing(root: &Path) -> BTreeSet<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--no-fail-fast", "--lib", "--tests", "--target-dir", "../target"]);
    cargo.envs([
        ("CARGO_PROFILE_DEV_DEBUG", "0"),
        ("CARGO_INCREMENTAL", "0"),
        ("INSTA_UPDATE", "no"),
    ]);
    let output = cargo.current_dir(root).output().unwrap();
    std::fs::write(root.join("output"), [&output.stderr[..], &output.stdout].concat()).unwrap();
    let lines = String::from_utf8_lossy(&output.stdout).into_owned();
    lines
        .lines()
        .filter_map(|it| Some(it.strip_prefix("test ")?.strip_suffix(" ... ok")?.to_owned()))
        .collect()
}

/// `differing` are the tests that pin LALRPOP's list of expected tokens.
fn assert_moves(published: &Published, differing: &[&str]) {
    let space = Path::new(env!("CARGO_TARGET_TMPDIR")).join("published");
    let [old, new] = ["old", "new"].map(|age| space.join(format!("{age}-{}", published.name)));
    for root in [&old, &new] {
        crates::download(published.name, published.version, root).unwrap();
    }
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    published.move_to_zubr(&new, Path::new(env!("CARGO_BIN_EXE_zubr")), repository).unwrap();

    let (before, after) = (passing(&old), passing(&new));
    assert!(before.len() > 100, "see {}", old.join("output").display());
    let lost = Vec::from_iter(before.difference(&after).take(30));
    assert_eq!(lost, differing, "see {}", new.join("output").display());
    println!(
        "{}: {} tests passed before, and {} do now",
        published.name,
        before.len(),
        after.len()
    );
}

/// The larger crates take a quarter of an hour together.
fn wants_all() -> bool {
    let wants_all = std::env::var_os("ZUBR_ALL_CRATES").is_some();
    if !wants_all {
        println!("skipped: ZUBR_ALL_CRATES is not set");
    }
    wants_all
}

#[test]
#[ignore = "needs the package registry, and builds gluon's parser twice"]
fn gluon() {
    assert_moves(&GLUON, &[]);
}

#[test]
#[ignore = "needs the package registry, and ZUBR_ALL_CRATES"]
fn rustpython() {
    if wants_all() {
        assert_moves(&RUSTPYTHON, &[]);
    }
}

#[test]
#[ignore = "needs the package registry, and ZUBR_ALL_CRATES"]
fn cedar() {
    if wants_all() {
        assert_moves(&CEDAR, &[]);
    }
}
