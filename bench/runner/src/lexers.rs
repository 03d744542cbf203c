//! What a contextual lexer and a stream cost, over the plain `parse` of the same grammar.

use anyhow::Result;

use crate::inputs;
use crate::programs::rust;
use crate::race::race;
use crate::shell::corpus;

pub fn contextual() -> Result<()> {
    let input = inputs::lua()?;
    for (title, program) in [("example-lua", "examples"), ("Lua, counting", "zubr")] {
        race(
            title,
            &input,
            &[rust("plain", program, "lua")?, rust("contextual", program, "lua-contextual")?],
        )?;
    }
    Ok(())
}

pub fn streams() -> Result<()> {
    let runners = |[whole, stream]: [&'static str; 2]| -> Result<_> {
        Ok([rust("stream", "zubr", stream)?, rust("parse", "zubr", whole)?])
    };
    let citm = corpus("json/citm_catalog.json")?;
    race("canada", &corpus("json/canada.json")?, &runners(["json", "json-stream"])?)?;
    race("citm_catalog", &citm, &runners(["json", "json-stream"])?)?;
    race("generated SQL", &inputs::sql(20_000)?, &runners(["sql", "sql-stream"])?)?;
    let title = "copies of citm_catalog up to 1 GB, so only the ratio and the memory count";
    race(title, &citm, &runners(["json-gigabyte", "json-gigabyte-stream"])?).map(drop)
}
