//! Builds random LALRPOP grammars with both generators, and compares all that the parsers give.
//!
//! `ZUBR_LALRPOP_SEED` and `ZUBR_LALRPOP_GRAMMARS` choose others, and `ZUBR_LALRPOP_VERSION` another
//! release of LALRPOP.

mod grammar;

use std::env;
use std::process::Command;

use grammar::Grammar;

use crate::scratch::{Crate, Ran};
use crate::zubr;

#[test]
#[ignore = "needs LALRPOP from the package registry"]
fn imported_grammars_give_the_same_values_and_errors() {
    let number =
        |name: &str, default: u64| env::var(name).map_or(default, |it| it.parse().unwrap());
    let (first, count) = (number("ZUBR_LALRPOP_SEED", 0), number("ZUBR_LALRPOP_GRAMMARS", 80));
    let version = env::var("ZUBR_LALRPOP_VERSION").unwrap_or("0.23".to_owned());
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "differential", "2021");
    user.add_to_manifest(&format!(
        "lalrpop = \"{version}\"\n[dependencies.lalrpop-util]\nversion = \"{version}\"\nfeatures = [\"lexer\"]\n"
    ));
    user.write("build.rs", include_str!("build.rs.in"))
        .write("src/main.rs", include_str!("main.rs.in"));
    let mut list = String::new();
    for seed in first..first + count {
        let (mut grammar, name) = (Grammar::new(seed), format!("g{seed}"));
        let [old, new] = ["lalrpop", "y"].map(|extension| format!("src/{name}.{extension}"));
        user.write(&old, &grammar.text(version.starts_with("0.19")))
            .write(&format!("src/{name}.txt"), &grammar.inputs(200).join("\n"));
        // One with conflicts is written too. The build script fails if LALRPOP has none in it.
        let notes = zubr(&user.root, &["import", &old, "--lalrpop-api", "-o", &new]).stderr;
        if notes.contains("the other end of the white space") {
            continue;
        }
        list += &match grammar.location {
            None => format!("{name} text\n"),
            Some("usize") => format!("{name} tokens(text, |offset| offset)\n"),
            Some(place) => format!("{name} tokens(text, {place})\n"),
        };
    }
    user.write("list", &list);

    let mut cargo = Command::new(env!("CARGO"));
    let output =
        Ran::of(user.prepare(cargo.args(["run", "--quiet"])).env_remove("CARGO_NET_OFFLINE"))
            .succeeded()
            .stdout;
    assert!(output.lines().count() == 1, "in {}:\n{output}", user.root.display());
    let counts: Vec<u64> = output.split_whitespace().map(|it| it.parse().unwrap()).collect();
    println!("grammars, values, errors, and values after recovery: {counts:?}");
    assert!(counts[0] > count / 4 && counts[1..].iter().all(|&it| it > count), "{counts:?}");
}
