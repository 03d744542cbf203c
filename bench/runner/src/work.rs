//! Real work: building trees, recovering, everyday patterns, and conflicts that were left in.

use anyhow::Result;

use crate::chart::Chart;
use crate::programs::{lua_compiler, rust};
use crate::race::{race, spread};
use crate::shell::corpus;
use crate::{inputs, scripts};

pub fn trees(chart: &mut Chart) -> Result<()> {
    let lua = inputs::lua()?;
    let runners = [
        rust("zubr", "examples", "lua")?,
        rust("recursive descent", "descent", "lua")?,
        rust("zubr, parse_recovering", "examples", "lua-recovering")?,
    ];
    let speeds = race("example-lua on nmap's Lua", &lua, &runners)?;
    chart.add("Lua, into a typed tree".to_owned(), speeds[..2].into());
    let runners = [rust("zubr", "examples", "lua-tree")?, lua_compiler()?];
    chart.add("Lua, into a lossless tree".to_owned(), race("parse_tree on it", &lua, &runners)?);

    let runners = [
        rust("zubr", "examples", "json")?,
        rust("serde_json", "serde-value", "json")?,
        rust("zubr, parse_recovering", "examples", "json-recovering")?,
    ];
    for (name, file) in [
        ("canada", corpus("json/canada.json")?),
        ("citm_catalog", corpus("json/citm_catalog.json")?),
        ("iso_639-3", inputs::iso_codes("iso_639-3")?),
    ] {
        let speeds = race(&format!("example-json on {name}"), &file, &runners)?;
        chart.add(format!("JSON, {name}"), speeds[..2].into());
    }
    Ok(())
}

pub fn patterns() -> Result<()> {
    let lexer = |label, work| rust(label, "script", work);
    let plain = lexer("plain patterns", "plain")?;
    let unicode = lexer("a name in Unicode", "unicode")?;
    let runners = [
        plain,
        lexer("a comment with ^", "line-start")?,
        lexer("a number with \\b", "boundary")?,
        unicode.clone(),
        lexer("a number that backs up", "backing-up")?,
        lexer("a name of bounded length", "bounded")?,
    ];
    let ascii = inputs::save("ascii.script", &scripts::random(&scripts::ASCII_NAMES))?;
    race("lexing, with one pattern changed", &ascii, &runners)?;

    let cyrillic = inputs::save("cyrillic.script", &scripts::random(&scripts::MIXED_NAMES))?;
    let speed = |input: &str| -> Result<f64> {
        Ok(std::fs::metadata(input)?.len() as f64 / unicode.lap(input)?.seconds)
    };
    let ratios = (0..9).map(|_| Ok(speed(&ascii)? / speed(&cyrillic)?)).collect::<Result<_>>()?;
    println!("\nthe time for a byte with names partly Cyrillic, over ASCII: {}", spread(ratios));
    Ok(())
}

pub fn conflicts() -> Result<()> {
    let input = inputs::save("ascii.script", &scripts::random(&scripts::ASCII_NAMES))?;
    for (title, [yacc, fallback]) in [
        ("a dangling else", ["else-yacc", "else-fallback"]),
        ("and four operators without precedence", ["operators-yacc", "operators-fallback"]),
    ] {
        let runners =
            [rust("yacc mode", "script", yacc)?, rust("fallback mode", "script", fallback)?];
        race(title, &input, &runners)?;
    }
    Ok(())
}
