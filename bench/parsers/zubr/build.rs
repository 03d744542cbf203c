//! Each grammar is its lexer and the rules that it shares with Bison.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../../grammars");
    let out_dir = PathBuf::from(std::env::var("OUT_DIR")?);
    for (module, name, mode, variable) in [
        ("json", "json", "yacc", None),
        ("json_stream", "json", "yacc", Some("api.stream")),
        ("lua", "lua", "yacc", None),
        ("lua_contextual", "lua", "yacc", Some("lex.contextual")),
        ("sql", "sql", "yacc", None),
        ("sql_stream", "sql", "yacc", Some("api.stream")),
        ("forks_glr", "forks", "glr", None),
        ("forks_fallback", "forks", "fallback", None),
        ("forks_yacc", "forks", "yacc", None),
    ] {
        let part =
            |extension: &str| fs::read_to_string(format!("../../grammars/{name}.{extension}"));
        let path = out_dir.join(format!("{module}.y"));
        fs::write(
            &path,
            format!("%parse-param {{count: &mut u64}}\n{}{}", part("head")?, part("rules")?),
        )?;
        // Or Cargo would take it for changed at every build.
        fs::File::options().write(true).open(&path)?.set_modified(std::time::UNIX_EPOCH)?;
        variable
            .into_iter()
            .fold(zubr::Builder::new(), |builder, it| builder.define(it, "true"))
            .grammar(path)
            .define("parse.conflicts", mode)
            .allow(if name == "forks" { "warnings" } else { "cycle" })
            .generate()?;
    }
    Ok(zubr::Builder::new()
        .grammar("src/json_tree.y")
        .grammar("src/sums.y")
        .allow("conflicts")
        .generate()?)
}
