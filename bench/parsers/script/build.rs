//! Variants of one grammar, each with one thing changed.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

const NAME: &str = "/[A-Za-z_][A-Za-z0-9_]*/";
const NUMBER: &str = "/[0-9]+/";
const PRECEDENCE: &str = "%left '+' '-'\n%left '*' '/'\n";

/// The module, its mode for conflicts, what is replaced, and by what.
const VARIANTS: [(&str, &str, &str, &str); 9] = [
    ("plain", "yacc", "", ""),
    ("line_start", "yacc", "/#", "/(?m)^#"),
    ("boundary", "yacc", NUMBER, r"/\b[0-9]+\b/"),
    ("unicode", "yacc", NAME, r"/[\p{XID_Start}_]\p{XID_Continue}*/"),
    ("backing_up", "yacc", NUMBER, r"/[0-9]+(\.[0-9]+)?/"),
    ("bounded", "yacc", NAME, "/[A-Za-z_][A-Za-z0-9_]{0,62}/"),
    ("else_fallback", "fallback", "", ""),
    ("operators_yacc", "yacc", PRECEDENCE, ""),
    ("operators_fallback", "fallback", PRECEDENCE, ""),
];

fn main() -> Result<(), Box<dyn Error>> {
    let grammar = include_str!("src/script.y");
    let out_dir = PathBuf::from(std::env::var("OUT_DIR")?);
    for (module, mode, old, new) in VARIANTS {
        assert!(grammar.contains(old));
        let path = out_dir.join(format!("{module}.y"));
        fs::write(&path, grammar.replace(old, new))?;
        // Or Cargo would take it for changed at every build.
        fs::File::options().write(true).open(&path)?.set_modified(std::time::UNIX_EPOCH)?;
        let builder = zubr::Builder::new().grammar(path).define("parse.conflicts", mode);
        builder.allow("conflicts").generate()?;
    }
    Ok(())
}
