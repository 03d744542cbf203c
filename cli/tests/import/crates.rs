//! Three published crates that use LALRPOP, and the few edits that move each to zubr.
//!
//! The benchmarks use this file too.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Published {
    pub name: &'static str,
    pub version: &'static str,
    pub grammars: &'static [Grammar],
    /// The first and the last text of what its build script does with LALRPOP.
    build_step: [&'static str; 2],
}

pub struct Grammar {
    pub old: &'static str,
    pub new: &'static str,
    /// The file that declares the module.
    owner: &'static str,
    /// The first and the last text of that declaration.
    declaration: [&'static str; 2],
    /// What stands before the new one.
    head: &'static str,
}

const MACRO: [&str; 2] = ["lalrpop_mod!(", "\n);"];

pub const GLUON: Published = Published {
    name: "gluon_parser",
    version: "0.18.4",
    grammars: &[Grammar {
        old: "src/grammar.lalrpop",
        new: "src/grammar.y",
        owner: "src/lib.rs",
        declaration: MACRO,
        head: "mod grammar",
    }],
    build_step: ["extern crate lalrpop;", ".unwrap();"],
};

pub const RUSTPYTHON: Published = Published {
    name: "rustpython-parser",
    version: "0.4.0",
    grammars: &[Grammar {
        old: "src/python.lalrpop",
        new: "src/python.y",
        owner: "src/lib.rs",
        declaration: ["mod python {", "\n}"],
        head: "mod python",
    }],
    build_step: ["const SOURCE", "{error:?}\");"],
};

pub const CEDAR: Published = Published {
    name: "cedar-policy-core",
    version: "4.16.0",
    grammars: &[
        Grammar {
            old: "src/parser/grammar.lalrpop",
            new: "src/parser/policy.y",
            owner: "src/parser/text_to_cst.rs",
            declaration: MACRO,
            head: "#[allow(warnings, missing_docs)] pub mod grammar",
        },
        Grammar {
            old: "src/validator/cedar_schema/grammar.lalrpop",
            new: "src/validator/cedar_schema/schema.y",
            owner: "src/validator/cedar_schema/parser.rs",
            declaration: MACRO,
            head: "#[allow(warnings, missing_docs)] pub mod grammar",
        },
    ],
    build_step: ["lalrpop::Configuration", "lalrpop\");"],
};

fn succeed(command: &mut Command) -> io::Result<Vec<u8>> {
    let output = command.output()?;
    match output.status.success() {
        true => Ok(output.stdout),
        false => Err(io::Error::other(String::from_utf8_lossy(&output.stderr).into_owned())),
    }
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_file() {
        return fs::write(to, fs::read(from)?);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?
        .try_for_each(|entry| entry.and_then(|it| copy(&it.path(), &to.join(it.file_name()))))
}

/// Replaces all from the first text up to the end of the last.
fn replace(file: &Path, [first, last]: [&str; 2], new: &str) -> io::Result<()> {
    let mut text = fs::read_to_string(file)?;
    let start = text.find(first);
    let end = start.and_then(|start| Some(start + text[start..].find(last)? + last.len()));
    let (start, end) =
        start.zip(end).ok_or_else(|| io::Error::other(format!("no {first:?} in {file:?}")))?;
    text.replace_range(start..end, new);
    fs::write(file, text)
}

/// Puts a fresh copy of a crate from the registry at `root`, as a workspace of its own.
pub fn download(name: &str, version: &str, root: &Path) -> io::Result<()> {
    _ = fs::remove_dir_all(root);
    fs::create_dir_all(root.join("src"))?;
    fs::write(root.join("src/lib.rs"), "")?;
    let manifest = format!(
        "[package]\nname = \"user\"\n[workspace]\n[dependencies]\n{name} = \"={version}\"\n"
    );
    fs::write(root.join("Cargo.toml"), manifest)?;
    let metadata = succeed(
        Command::new(env!("CARGO")).args(["metadata", "--format-version=1"]).current_dir(root),
    )?;
    let metadata: serde_json::Value = serde_json::from_slice(&metadata)?;
    let package =
        metadata["packages"].as_array().into_iter().flatten().find(|it| it["name"] == name);
    let manifest =
        package.and_then(|it| it["manifest_path"].as_str()).map(PathBuf::from).unwrap_or_default();
    fs::remove_dir_all(root)?;
    copy(manifest.parent().unwrap_or(&manifest), root)?;
    fs::write(root.join("Cargo.toml"), fs::read_to_string(&manifest)? + "\n[workspace]\n")
}

impl Published {
    /// `command` is `zubr`, and `repository` the checkout that it comes from.
    pub fn move_to_zubr(&self, root: &Path, command: &Path, repository: &Path) -> io::Result<()> {
        let mut calls = String::new();
        for Grammar { old, new, owner, declaration, head } in self.grammars {
            succeed(
                Command::new(command)
                    .args(["import", old, "--lalrpop-api", "-o", new])
                    .current_dir(root),
            )?;
            let file = new.rsplit('/').next().unwrap_or(new);
            let module =
                format!("{head} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{file}.rs\")); }}");
            replace(&root.join(owner), *declaration, &module)?;
            calls += &format!("zubr::generate({new:?}).unwrap();");
        }
        self.replace_build_step(root, &calls)?;
        let [runtime, generator] = ["runtime", "generator"].map(|it| repository.join(it));
        let tables = format!(
            "[dependencies.zubr-runtime]\npath = {runtime:?}\n[build-dependencies.zubr]\npath = {generator:?}\n\n"
        );
        replace(&root.join("Cargo.toml"), ["[build-dependencies.lalrpop]", "\n\n"], &tables)
    }

    fn replace_build_step(&self, root: &Path, statements: &str) -> io::Result<()> {
        let new = match self.name {
            "gluon_parser" => format!("fn main() {{ {statements}"),
            "rustpython-parser" => format!("{statements} Ok(())"),
            _ => statements.to_owned(),
        };
        replace(&root.join("build.rs"), self.build_step, &new)
    }
}
