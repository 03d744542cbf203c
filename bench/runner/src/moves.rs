//! Three published crates, each with LALRPOP and after `zubr import --lalrpop-api`.

#[path = "../../../cli/tests/import/crates.rs"]
mod crates;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use crates::{CEDAR, GLUON, Published, RUSTPYTHON};
use fastrand::Rng;

use crate::inputs::save;
use crate::race::{Runner, race, spread};
use crate::shell::{Finished, Missing, files_below, run, scratch};

const ROUNDS: usize = 5;
/// What Cargo builds for a race, and what it builds of the crate as it is published.
const PROGRAM: &str = "--release";
const LIBRARY: &str = "--lib";

/// A copy of a crate.
struct Side {
    label: &'static str,
    root: PathBuf,
    grammar: PathBuf,
    /// What Cargo is always told.
    options: &'static [&'static str],
    /// The end of the path of the generated file.
    module: PathBuf,
}

pub fn run_all() -> Result<()> {
    run("..", &["cargo", "build", "--release", "--target-dir", "target", "--package", "zubr-cli"])?;
    compare(&GLUON, "temp_vecs.select().push(last);", &gluon_modules()?)?;
    compare(&RUSTPYTHON, "statements.push(next);", &python_modules()?)?;
    compare(&CEDAR, "es.push(e);", &policies()?)
}

/// `statement` stands in an action of the crate's first grammar.
fn compare(published: &Published, statement: &str, input: &str) -> Result<()> {
    println!("\n## {} {}", published.name, published.version);
    let sides = sides(published)?;
    let mut runners = Vec::new();
    for side in &sides {
        side.build(PROGRAM)?;
        let program = side.root.join("speed");
        fs::copy(scratch("moves/target")?.join("release/speed"), &program)?;
        runners.push(Runner {
            label: side.label,
            program: program.display().to_string(),
            work: "parse",
        });
    }
    race("parsing", input, &runners)?;

    let [ours, theirs] = &sides;
    let sizes = [ours.size()?, theirs.size()?];
    println!(
        "  the generated file has {} kB, which is {:.2} of LALRPOP's",
        sizes[0] / 1000,
        sizes[0] as f64 / sizes[1] as f64
    );
    let rebuild = |side: &Side, round: usize| -> Result<f64> {
        let edited = fs::read_to_string(&side.grammar)?.replacen(
            statement,
            &format!("let _ = {round}; {statement}"),
            1,
        );
        fs::write(&side.grammar, edited)?;
        Ok(side.build(LIBRARY)?.seconds)
    };
    let rounds = (0..ROUNDS)
        .map(|round| Ok((rebuild(ours, round)?, rebuild(theirs, round)?)))
        .collect::<Result<Vec<_>>>()?;
    let ratios = spread(rounds.iter().map(|(ours, theirs)| ours / theirs).collect());
    println!(
        "  a debug rebuild after an edit to an action: {:.1} s, which is {ratios} of LALRPOP's time",
        rounds[ROUNDS - 1].0
    );
    let library = ours.root.join("src/lib.rs");
    fs::write(&library, fs::read(&library)?)?;
    println!("  the same when a file is only touched: {:.1} s", ours.build(LIBRARY)?.seconds);
    Ok(())
}

fn sides(published: &Published) -> Result<[Side; 2]> {
    let (name, repository) = (published.name, fs::canonicalize("..")?);
    let [new, old] = ["zubr", "lalrpop"].map(|side| scratch(&format!("moves/{side}-{name}")));
    let (new, old, grammar) = (new?, old?, &published.grammars[0]);
    for root in [&new, &old] {
        crates::download(name, published.version, root)?;
        fs::copy(format!("moves/{name}.rs"), root.join("speed.rs"))?;
        let harness = repository.join("bench/harness");
        let tables = format!(
            "[[bin]]\nname = \"speed\"\npath = \"speed.rs\"\n[dependencies.harness]\npath = {harness:?}\n"
        );
        fs::write(root.join("Cargo.toml"), fs::read_to_string(root.join("Cargo.toml"))? + &tables)?;
    }
    published.move_to_zubr(&new, &repository.join("target/release/zubr"), &repository)?;
    // RustPython ships its parser, and only makes it anew with a feature.
    let options: &[&str] = if name == RUSTPYTHON.name { &["--features", "lalrpop"] } else { &[] };
    Ok([
        Side {
            label: "zubr",
            grammar: new.join(grammar.new),
            root: new,
            options: &[],
            module: Path::new(&format!("{}.rs", grammar.new))
                .iter()
                .next_back()
                .context("no name")?
                .into(),
        },
        Side {
            label: "LALRPOP",
            grammar: old.join(grammar.old),
            root: old,
            options,
            module: Path::new(grammar.old).strip_prefix("src")?.with_extension("rs"),
        },
    ])
}

impl Side {
    fn build(&self, what: &str) -> Result<Finished> {
        let cargo = ["cargo", "build", "--target-dir", "../target", "--message-format=json", what];
        run(&self.root, &[&cargo[..], self.options].concat())
    }

    /// That of the generated file, in bytes.
    fn size(&self) -> Result<u64> {
        let messages = self.build(LIBRARY)?.stdout;
        let messages = messages
            .lines()
            .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
        let out_dir = messages
            .filter_map(|message| message["out_dir"].as_str().map(PathBuf::from))
            .next_back();
        let files = files_below(&out_dir.context("no build script has run")?)?;
        Ok(fs::metadata(
            files.iter().find(|file| file.ends_with(&self.module)).context("no module")?,
        )?
        .len())
    }
}

/// The files of a directory with this extension, as one input.
fn joined(directory: &Path, extension: &str) -> Result<String> {
    let mut files = files_below(directory)?;
    files.retain(|file| {
        file.parent() == Some(directory) && file.extension().is_some_and(|it| it == extension)
    });
    let texts = files.iter().map(fs::read_to_string).collect::<Result<Vec<String>, _>>()?;
    let parts: Vec<String> = texts.into_iter().filter(|text| !text.contains('\x0c')).collect();
    save(&format!("modules.{extension}"), &parts.join("\x0c"))
}

fn gluon_modules() -> Result<String> {
    let root = scratch("moves/gluon")?;
    crates::download("gluon", GLUON.version, &root)?;
    joined(&root.join("std"), "glu")
}

/// RustPython's parser knows the syntax up to 3.11.
fn python_modules() -> Result<String> {
    let mut libraries = (8..=11).map(|minor| PathBuf::from(format!("/usr/lib/python3.{minor}")));
    let library = libraries
        .find(|it| it.is_dir())
        .ok_or(Missing("the standard library of Python 3.8 to 3.11".into()))?;
    joined(&library, "py")
}

/// Sets of five policies each.
fn policies() -> Result<String> {
    let mut random = Rng::with_seed(1);
    let mut policy = |number: usize| {
        let conditions = [
            format!("resource.owner == principal && context.level >= {number}"),
            format!("principal in Group::\"team {number}\" || resource.tags.contains(\"public\")"),
            "principal has manager && principal.manager.name like \"a*\"".to_owned(),
            "if context.ip.isInRange(ip(\"10.0.0.0/8\")) then true else context.risk * 2 < 7"
                .to_owned(),
        ];
        let [when, unless] = [(); 2].map(|()| &conditions[random.usize(..conditions.len())]);
        format!(
            "// Policy {number}\n@id(\"p{number}\")\npermit(principal is User, action in [Action::\"view\", Action::\"edit\"], resource)\n\
             when {{ {when} }}\nunless {{ {unless} }};\n"
        )
    };
    let sets: Vec<String> =
        (0..400).map(|set| (5 * set..5 * set + 5).map(&mut policy).collect()).collect();
    save("policies.cedar", &sets.join("\x0c"))
}
