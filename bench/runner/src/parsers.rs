//! The speed of generated parsers.

use anyhow::Result;

use crate::inputs;
use crate::programs::{Lexer, bison, rust, zubr};
use crate::race::{Runner, race, spread};
use crate::shell::corpus;

pub fn json() -> Result<()> {
    let files = [
        ("canada", corpus("json/canada.json")?),
        ("citm_catalog", corpus("json/citm_catalog.json")?),
    ];
    let counting = [
        zubr("json")?,
        rust("serde_json, no actions", "serde", "json")?,
        rust("LALRPOP + logos", "lalrpop", "json-logos")?,
        bison("Bison + re2c", "json", Lexer::Re2c)?,
        bison("Bison + flex", "json", Lexer::Flex)?,
        rust("LALRPOP", "lalrpop", "json")?,
        rust("grmtools", "grmtools", "json")?,
    ];
    let building = [zubr("json-tree")?, rust("LALRPOP + logos", "lalrpop", "json-tree")?];
    for (name, file) in &files {
        race(&format!("{name}, counting"), file, &counting)?;
        race(&format!("{name}, building a tree"), file, &building)?;
    }
    // The last two take many times as long, and would only slow the run.
    race("a million tiny inputs", &inputs::tiny_json()?, &counting[..5]).map(drop)
}

pub fn lua() -> Result<()> {
    let input = inputs::lua()?;
    race("nmap's Lua", &input, &[zubr("lua")?, bison("Bison + flex", "lua", Lexer::Flex)?])?;
    race("its tokens alone", &input, &[zubr("lua-tokens")?, bison("Bison", "lua", Lexer::Tokens)?])
        .map(drop)
}

pub fn sql() -> Result<()> {
    let input = inputs::sql(20_000)?;
    race("generated SQL", &input, &[zubr("sql")?, bison("Bison + flex", "sql", Lexer::Flex)?])?;
    race("its tokens alone", &input, &[zubr("sql-tokens")?, bison("Bison", "sql", Lexer::Tokens)?])
        .map(drop)
}

pub fn glr() -> Result<()> {
    let modes =
        [("yacc mode", "forks-yacc"), ("fallback mode", "forks-fallback"), ("glr mode", "forks")];
    let modes: Vec<Runner> =
        modes.into_iter().map(|(label, work)| rust(label, "zubr", work)).collect::<Result<_>>()?;
    let calm = inputs::statements(
        "calm.c",
        &["x = y + z;", "Int x;", "Float total = a + b + c;", "count = x = y;"],
        200_000,
    )?;
    race("input that meets no conflict", &calm, &modes)?;
    let runners = [zubr("forks")?, bison("Bison's GLR + flex", "forks", Lexer::Flex)?];
    race("a fork in every statement", &inputs::forking(200_000, 4)?, &runners)?;
    race("long forks that seldom come twice", &inputs::forking(20_000, 40)?, &runners)?;

    let (ours, theirs) = (zubr("sums")?, rust("rustemo", "rustemo", "sums")?);
    println!("\nthe forest of `e: e '+' e`; cubic growth is 8 times for each doubling");
    let mut before = None;
    for operands in [50, 100, 200] {
        let input = inputs::save("sum.txt", &vec!["a"; operands].join("+"))?;
        let seconds = ours.best_seconds(&input)?;
        let growth = before
            .replace(seconds)
            .map(|before| format!(", {:.1} times the last", seconds / before))
            .unwrap_or_default();
        let peer = if operands <= 100 {
            format!("; rustemo takes {:.0} times as long", theirs.lap(&input)?.seconds / seconds)
        } else {
            String::new()
        };
        println!("  {operands} operands: {:.2} ms{growth}{peer}", seconds * 1e3);
    }
    Ok(())
}

pub fn repair() -> Result<()> {
    let input = inputs::damaged_json(1000)?;
    let (ours, theirs) = (zubr("json-repair")?, rust("grmtools", "grmtools", "json-repair")?);
    let rounds =
        (0..3).map(|_| Ok([ours.lap(&input)?, theirs.lap(&input)?])).collect::<Result<Vec<_>>>()?;
    for (runner, lap) in [&ours, &theirs].into_iter().zip(&rounds[0]) {
        println!(
            "  {}: exactly one error in {} of 1000 damaged files, in {:.0} ms",
            runner.label,
            lap.answer,
            lap.seconds * 1e3
        );
    }
    println!(
        "  grmtools' time over zubr's: {}",
        spread(rounds.iter().map(|[ours, theirs]| theirs.seconds / ours.seconds).collect())
    );
    Ok(())
}

pub fn growth() -> Result<()> {
    type Make = fn(usize) -> Result<String>;
    let cases: [(&str, &str, Make); 6] = [
        ("SQL", "sql", |scale| inputs::sql(2_000 * scale)),
        ("nested brackets", "json", |scale| {
            inputs::save("nested.json", &("[".repeat(90_000 * scale) + &"]".repeat(90_000 * scale)))
        }),
        ("a fork in every statement", "forks", |scale| inputs::forking(20_000 * scale, 4)),
        ("one long fork", "forks", |scale| {
            inputs::save("long.c", &format!("Int (x) = {}y;", "y + ".repeat(50_000 * scale)))
        }),
        ("garbage, with recovery", "json-repair", |scale| {
            let mut random = fastrand::Rng::with_seed(1);
            inputs::save(
                "garbage.json",
                &(0..100_000 * scale)
                    .filter_map(|_| random.choice(['[', ':', '}', ',', '1', ' ']))
                    .collect::<String>(),
            )
        }),
        ("comments that never close", "lua-lex", |scale| {
            inputs::save("open.lua", &"--[[ ".repeat(20_000 * scale))
        }),
    ];
    println!("  ten times the input takes");
    for (name, work, make) in cases {
        let runner = zubr(work)?;
        let measure = |scale: usize| {
            make(scale).and_then(|input| {
                Ok((runner.best_seconds(&input)?, runner.lap(&input)?.peak_megabytes))
            })
        };
        let ((small, _), (large, megabytes)) = (measure(1)?, measure(10)?);
        println!(
            "  {:5.1} times the time ({:7.1} ms, {megabytes:4.0} MB): {name}",
            large / small,
            large * 1e3
        );
    }
    Ok(())
}
