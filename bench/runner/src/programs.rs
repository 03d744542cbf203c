//! Builds the programs that race.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::race::Runner;
use crate::shell::{Missing, run, scratch};

/// The program in `parsers/NAME`, with Cargo's default release profile.
pub fn rust(label: &'static str, name: &str, work: &'static str) -> Result<Runner> {
    let package = format!("with-{name}");
    run(".", &["cargo", "build", "--release", "--target-dir", "target", "--package", &package])?;
    Ok(Runner { label, program: format!("target/release/{package}"), work })
}

pub fn zubr(work: &'static str) -> Result<Runner> {
    rust("zubr", "zubr", work)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lexer {
    Flex,
    Re2c,
    /// flex, before the clock starts.
    Tokens,
}

/// Bison's parser for a grammar in `grammars/`.
pub fn bison(label: &'static str, grammar: &str, lexer: Lexer) -> Result<Runner> {
    let directory = scratch(&format!("{grammar}-{lexer:?}"))?;
    let rules = fs::read_to_string(format!("grammars/{grammar}.rules"))?;
    let glr = if rules.contains("%dprec") { "%glr-parser\n" } else { "" };
    let (head, harness) =
        (fs::read_to_string("c/parser.head")?, fs::read_to_string("c/harness.h")?);
    fs::write(directory.join("parser.y"), format!("{glr}{head}{rules}%%\n{harness}"))?;
    run(&directory, &["bison", "-Wnone", "-d", "-o", "parser.c", "parser.y"])?;

    if lexer == Lexer::Re2c {
        fs::copy(format!("c/{grammar}.re"), directory.join("lexer.re"))?;
        run(&directory, &["re2c", "-b", "-o", "lexer.c", "lexer.re"])?;
    } else {
        let patterns = literal_rules(&rules) + &fs::read_to_string(format!("c/{grammar}.flex"))?;
        fs::write(
            directory.join("lexer.l"),
            fs::read_to_string("c/lexer.l.in")?.replace("RULES\n", &patterns),
        )?;
        let ignores_case = fs::read_to_string(format!("grammars/{grammar}.head"))?
            .contains("lex.case-insensitive");
        run(
            &directory,
            &["flex", if ignores_case { "-i" } else { "-8" }, "-Cf", "-o", "lexer.c", "lexer.l"],
        )?;
    }
    let tokens = if lexer == Lexer::Tokens { "-DTOKENS" } else { "-UTOKENS" };
    fs::copy("c/parts.h", directory.join("parts.h"))?;
    run(&directory, &["gcc", "-O2", "-flto", "-w", tokens, "parser.c", "lexer.c", "-o", "parser"])?;
    Ok(Runner { label, program: directory.join("parser").display().to_string(), work: "" })
}

/// Lua's own compiler. It is linked statically, which is faster.
pub fn lua_compiler() -> Result<Runner> {
    let has_header = Path::new("/usr/include/lua5.4/lauxlib.h").is_file();
    ensure!(has_header, Missing("the library of liblua5.4-dev".to_owned()));
    let program = scratch("load")?.join("load").display().to_string();
    run(".", &["gcc", "-O2", "c/load.c", "-l:liblua5.4.a", "-lm", "-o", &program])?;
    Ok(Runner { label: "luaL_loadbuffer", program, work: "" })
}

/// A rule of flex for each `NAME "text"` that the grammar declares.
fn literal_rules(rules: &str) -> String {
    let words: Vec<&str> = rules
        .lines()
        .filter_map(|line| line.strip_prefix("%token "))
        .flat_map(str::split_whitespace)
        .collect();
    words.chunks(2).map(|pair| format!("{}  return {};\n", pair[1], pair[0])).collect()
}
