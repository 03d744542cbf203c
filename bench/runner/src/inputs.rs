//! Makes the inputs. Several in one file have form feeds between them.

use std::fs;
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use fastrand::Rng;
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::{SymbolId, analysis};
use zubr::internals::pipeline;
use zubr::internals::source::Source;

use crate::shell::{Missing, files_below, scratch};

pub fn save(name: &str, text: &str) -> Result<String> {
    let path = scratch("inputs")?.join(name);
    fs::write(&path, text)?;
    Ok(path.display().to_string())
}

pub fn tiny_json() -> Result<String> {
    let mut random = Rng::with_seed(1);
    let document = |_| match random.u32(0..4000) {
        number @ ..1000 => number.to_string(),
        number @ ..2000 => format!(r#"{{"id":{number}}}"#),
        number @ ..3000 => format!("[{number},true]"),
        _ => r#""ok""#.to_owned(),
    };
    save("tiny.json", &(0..1_000_000).map(document).collect::<Vec<_>>().join("\x0c"))
}

/// A real document that is mostly strings.
pub fn iso_codes(name: &str) -> Result<String> {
    let path = format!("/usr/share/iso-codes/json/{name}.json");
    ensure!(Path::new(&path).is_file(), Missing(format!("{path}, from iso-codes")));
    Ok(path)
}

/// Lists of countries, currencies and scripts, and the schemas of such lists, which nest deeper.
pub fn small_json() -> Result<String> {
    let names = ["3166-1", "3166-3", "4217", "15924", "639-2", "639-5"];
    let mut texts = Vec::new();
    for name in names.iter().flat_map(|name| [format!("iso_{name}"), format!("schema-{name}")]) {
        texts.push(fs::read_to_string(iso_codes(&name)?)?);
    }
    save("small.json", &texts.join("\x0c"))
}

/// Copies of a real document, each made invalid by deleting, inserting or replacing one token.
pub fn damaged_json(count: usize) -> Result<String> {
    let text = fs::read_to_string(iso_codes("iso_639-5")?)?;
    // Its strings have no escaped quotes, and it has no other token of several characters.
    let mut tokens: Vec<String> = Vec::new();
    for (index, part) in text.split('"').enumerate() {
        match index % 2 {
            0 => tokens.extend(part.chars().filter(|it| !it.is_whitespace()).map(String::from)),
            _ => tokens.push(format!("\"{part}\"")),
        }
    }
    let mut random = Rng::with_seed(1);
    let damaged = std::iter::repeat_with(|| {
        let (mut tokens, at, how) =
            (tokens.clone(), random.usize(0..tokens.len()), random.usize(0..3));
        let new =
            random.choice(["{", "}", "[", "]", ",", ":", "\"x\"", "1", "null"]).filter(|_| how > 0);
        tokens.splice(at..at + usize::from(how < 2), new.map(String::from));
        tokens.join(" ")
    });
    let invalid = damaged.filter(|text| serde_json::from_str::<serde_json::Value>(text).is_err());
    save("damaged.json", &invalid.take(count).collect::<Vec<_>>().join("\x0c"))
}

pub fn lua() -> Result<String> {
    let root = Path::new("/usr/share/nmap");
    ensure!(root.is_dir(), Missing("the Lua files of nmap-common".to_owned()));
    let is_lua = |path: &std::path::PathBuf| {
        path.extension().is_some_and(|extension| extension == "lua" || extension == "nse")
    };
    let texts = files_below(root)?
        .into_iter()
        .filter(is_lua)
        .map(fs::read_to_string)
        .collect::<Result<Vec<_>, _>>()?;
    // One file has a long bracket of a level that neither lexer has a pattern for.
    let texts: Vec<String> = texts.into_iter().filter(|text| !text.contains("[====")).collect();
    save("nmap.lua", &texts.join("\x0c"))
}

/// Random statements from the SQL grammar. One name in five is an unreserved keyword.
pub fn sql(statements: usize) -> Result<String> {
    let source = Source::new(
        "sql.y",
        &(fs::read_to_string("grammars/sql.head")? + &fs::read_to_string("grammars/sql.rules")?),
    );
    let (_, grammar) = pipeline::read(&source, &[], &mut Diagnostics::default())
        .map_err(|_| anyhow!("the SQL grammar is faulty"))?;
    let (shortest, mut random, mut text) =
        (analysis::shortest(&grammar, |_| true), Rng::with_seed(1), String::new());
    let statement = grammar.nonterminals().find(|&symbol| grammar.describe(symbol) == "statement");
    for _ in 0..statements {
        let (mut pending, mut freedom): (Vec<SymbolId>, usize) =
            (statement.into_iter().collect(), 150);
        while let Some(symbol) = pending.pop() {
            let (rules, is_free) = (
                &grammar.rules_of[symbol],
                freedom > 0 || grammar.describe(symbol) == "unreserved",
            );
            freedom = freedom.saturating_sub(1);
            // Most operators are absent from most expressions, so the first rule is the likeliest.
            let rule = match rules.len() {
                0 => None,
                _ if !is_free => shortest[symbol].and_then(|shortest| shortest.rule),
                ..5 if random.u8(0..5) < 3 => Some(rules[0]),
                _ => random.choice(rules).copied(),
            };
            match (rule, grammar.describe(symbol)) {
                (Some(rule), _) => pending.extend(grammar.rules[rule].right.iter().rev()),
                (_, "NAME") => {
                    text += &format!(
                        "{}_{} ",
                        ["customer", "id", "order_line", "t"][random.usize(0..4)],
                        random.u8(..)
                    )
                }
                (_, "NUMBER") => text += &format!("{} ", random.u16(..)),
                (_, "STRING") => text += "'some text' ",
                _ => {
                    text += &(grammar.literal_text(symbol).unwrap_or_default().to_uppercase() + " ")
                }
            }
        }
        text += ";\n";
    }
    save(&format!("{statements}.sql"), &text)
}

/// Statements of C, chosen at random from `shapes`.
pub fn statements(name: &str, shapes: &[&str], count: usize) -> Result<String> {
    let mut random = Rng::with_seed(1);
    save(
        name,
        &(0..count).filter_map(|_| random.choice(shapes).copied()).collect::<Vec<_>>().join("\n"),
    )
}

/// Statements of C that each start as a declaration and as an expression, with up to so many operands.
pub fn forking(count: usize, most_operands: usize) -> Result<String> {
    let mut random = Rng::with_seed(1);
    let statement = |_| {
        let mut text = ["Int (x)", "Float (total)"][random.usize(0..2)].to_owned();
        for _ in 1..random.usize(1..=most_operands) {
            text += [" + y", " = count", " = Float (y)", " + Int (a + b)"][random.usize(0..4)];
        }
        text + ";\n"
    };
    save(&format!("forking-{most_operands}.c"), &(0..count).map(statement).collect::<String>())
}
