//! How good the message is after one token has been deleted from real text.

use std::fs;

use anyhow::Result;

use crate::inputs;
use crate::programs::rust;
use crate::shell::{require, run};

pub fn run_all() -> Result<()> {
    require("luac5.4")?;
    let program = rust("zubr", "mistakes", "")?.program;
    let sql = fs::read_to_string("grammars/sql.head")? + &fs::read_to_string("grammars/sql.rules")?;
    let statements = fs::read_to_string(inputs::sql(2_000)?)?;
    let lines: Vec<&str> = statements.lines().collect();
    let scripts: Vec<String> = lines.chunks(10).map(|lines| lines.join("\n")).collect();
    let cases = [
        (
            "nmap's Lua",
            "../example-lua/src/lua.y".to_owned(),
            inputs::lua()?,
            "end ) } ] , then do =",
        ),
        (
            "iso-codes' JSON",
            "../example-json/src/json.y".to_owned(),
            inputs::small_json()?,
            "} ] , :",
        ),
        (
            "generated SQL",
            inputs::save("sql.y", &sql)?,
            inputs::save("scripts.sql", &scripts.join("\x0c"))?,
            ") , ; = from end then set",
        ),
    ];
    for (name, grammar, input, tokens) in &cases {
        let mut words = vec![program.as_str(), grammar, input];
        words.extend(tokens.split(' '));
        print!("\n{name}\n{}", run(".", &words)?.stdout);
    }
    Ok(())
}
