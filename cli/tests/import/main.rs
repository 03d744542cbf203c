//! The tests of `zubr import`.

mod command;
mod damage;
mod flex;
mod grammars;
mod lexers;
mod real;

use std::path::Path;
use std::process::Command;

const GRAMMAR: &str = include_str!("settings.y");
const LEXER: &str = include_str!("settings.l");

struct Run {
    status: i32,
    output: String,
    errors: String,
}

fn zubr(directory: &Path, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zubr"));
    let output = command.args(arguments).current_dir(directory).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        output: text(output.stdout),
        errors: text(output.stderr),
    }
}

fn directory_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, text)| std::fs::write(directory.path().join(name), text).unwrap());
    directory
}

/// Imports files as `NAME.y`, and asserts that the automaton is still the one that Bison builds.
fn import_keeping_automaton(directory: &Path, name: &str, files: &[&str]) {
    let new = format!("{name}.y");
    let run = zubr(directory, &[&["import", "-o", &new], files].concat());
    assert_eq!(run.status, 0, "{}", run.errors);
    // The import may add a token for text that is an error.
    let counts = |arguments: &[&str]| {
        let output = zubr(directory, arguments).output;
        output[output.find("\"nonterminals\"").unwrap()..].to_owned()
    };
    assert_eq!(counts(&["stats", &new]), counts(&["stats", files[0], "-Dlr.type=lalr"]), "{name}");
}

/// A grammar's name, and texts with whether it accepts each.
type Samples<'a> = (&'a str, &'a [(&'a str, bool)]);

/// Asserts that each `NAME.y` judges its texts rightly, both in `zubr parse` and compiled.
fn assert_recognises(directory: &Path, package: &str, grammars: &[Samples<'_>]) {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(package);
    std::fs::create_dir_all(root.join("src")).unwrap();
    let (mut modules, mut checks) = (String::new(), String::new());
    for &(name, samples) in grammars {
        let (grammar, module) = (format!("{name}.y"), root.join(format!("src/{name}.rs")));
        let run = zubr(directory, &["generate", &grammar, "-o", module.to_str().unwrap()]);
        assert_eq!(run.status, 0, "{}", run.errors);
        modules += &format!("pub mod {name};\n");
        for (text, is_valid) in samples {
            std::fs::write(directory.join("sample"), text).unwrap();
            let run = zubr(directory, &["parse", &grammar, "sample"]);
            assert_eq!(run.status == 0, *is_valid, "{name} on {text}: {}", run.errors);
            checks += &format!("assert_eq!({name}::parse({text:?}).is_ok(), {is_valid});\n");
        }
    }
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime");
    let manifest = format!(
        "[package]\nname = {package:?}\nedition = \"2024\"\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nzubr-runtime = {{ path = {runtime:?} }}\n"
    );
    std::fs::write(root.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(root.join("src/main.rs"), format!("{modules}fn main() {{\n{checks}}}\n"))
        .unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--quiet", "--target-dir", "../import-target"]);
    let output = cargo.current_dir(&root).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
