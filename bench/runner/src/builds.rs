//! What a parser costs to build, and what it adds to a binary.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::Origin;
use zubr::internals::{automaton, files, pipeline, tables};

use crate::race::spread;
use crate::shell::{Finished, corpus, run, scratch};

const ROUNDS: usize = 3;

pub fn run_all() -> Result<()> {
    json()?;
    postgres()
}

/// A user's crate, in a workspace of its own.
fn user_crate(name: &str, dependencies: &str, sources: &[(&str, &str)]) -> Result<PathBuf> {
    let root = scratch(name)?;
    fs::create_dir_all(root.join("src"))?;
    fs::write(
        root.join("Cargo.toml"),
        format!("[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n{dependencies}"),
    )?;
    fs::copy("Cargo.lock", root.join("Cargo.lock"))?;
    sources.iter().try_for_each(|(path, text)| fs::write(root.join(path), text))?;
    Ok(root)
}

fn zubr_crate(name: &str, grammar: &str, main: &str) -> Result<PathBuf> {
    let [runtime, generator] = [fs::canonicalize("../runtime")?, fs::canonicalize("../generator")?];
    let dependencies = format!(
        "[dependencies]\nzubr-runtime.path = {runtime:?}\n[build-dependencies]\nzubr.path = {generator:?}\n"
    );
    let build = r#"fn main() -> Result<(), zubr::Error> { zubr::generate("src/grammar.y") }"#;
    let main = format!("zubr_runtime::include_parser!(grammar);\n{main}");
    user_crate(
        name,
        &dependencies,
        &[("build.rs", build), ("src/grammar.y", grammar), ("src/main.rs", &main)],
    )
}

/// A program that prints what `work` makes of its standard input.
fn main_with(work: &str) -> String {
    format!(
        "fn main() {{ let input = std::io::read_to_string(std::io::stdin()).unwrap(); println!(\"{{}}\", {work}); }}"
    )
}

fn cargo(root: &Path, profile: &str) -> Result<Finished> {
    run(root, &["cargo", "build", "--offline", "--target-dir", "target", "--profile", profile])
}

fn json() -> Result<()> {
    let report = |parse: &str| {
        main_with(&format!(
            "{{ let mut count = 0; {parse}.map_or_else(|error| error.to_string(), |()| count.to_string()) }}"
        ))
    };
    let grammar = format!(
        "%parse-param {{count: &mut u64}}\n{}{}",
        fs::read_to_string("grammars/json.head")?,
        fs::read_to_string("grammars/json.rules")?
    );
    let ours = zubr_crate("json-zubr", &grammar, &report("grammar::parse(&input, &mut count)"))?;
    let dependencies = "[dependencies]\nlalrpop-util = { version = \"0.22\", features = [\"lexer\", \"unicode\"] }\n[build-dependencies]\nlalrpop = \"0.22\"\n";
    let theirs = user_crate(
        "json-lalrpop",
        dependencies,
        &[
            ("build.rs", &fs::read_to_string("parsers/lalrpop/build.rs")?),
            ("src/json.lalrpop", &fs::read_to_string("parsers/lalrpop/src/json.lalrpop")?),
            (
                "src/main.rs",
                &format!(
                    "lalrpop_util::lalrpop_mod!(json);\n{}",
                    report("json::ValueParser::new().parse(&mut count, &input)")
                ),
            ),
        ],
    )?;
    let empty = user_crate("json-none", "", &[("src/main.rs", &main_with("input.len()"))])?;

    // Cargo builds a path dependency incrementally, which is slower, and no other kind.
    let published = [r#"--config=profile.dev.package."*".incremental=false"#];
    for (kind, settings) in
        [("zubr as a path dependency", &[][..]), ("as if published", &published)]
    {
        let cold = |root: &Path| {
            _ = fs::remove_dir_all(root.join("target/debug"));
            let build = ["cargo", "build", "--offline", "--target-dir", "target"];
            run(root, &[&build, settings].concat()).map(|it| it.seconds)
        };
        let rounds =
            (0..ROUNDS).map(|_| Ok((cold(&ours)?, cold(&theirs)?))).collect::<Result<Vec<_>>>()?;
        let ratios = spread(rounds.iter().map(|(ours, theirs)| ours / theirs).collect());
        println!(
            "  a cold debug build of a JSON crate, {kind}: {:.1} s, which is {ratios} of LALRPOP's time",
            rounds[0].0
        );
    }

    let size = |root: &Path| -> Result<u64> {
        cargo(root, "release")?;
        run(root, &["strip", "-o", "stripped", "target/release/user"])?;
        Ok(fs::metadata(root.join("stripped"))?.len())
    };
    let [ours, theirs] = [size(&ours)? - size(&empty)?, size(&theirs)? - size(&empty)?];
    println!(
        "  it adds {ours} bytes to a stripped release binary, which is {:.3} of LALRPOP's {theirs}",
        ours as f64 / theirs as f64
    );
    Ok(())
}

/// PostgreSQL's rules, with an action in each that reads every nonterminal. It is C and Rust alike.
fn postgres() -> Result<()> {
    let path = corpus("grammars/postgres-gram.y")?;
    let source =
        files::read_grammar(path.as_ref(), path.as_ref()).map_err(|message| anyhow!(message))?;
    let faulty = |_| anyhow!("PostgreSQL's grammar is faulty");
    let (_, grammar) = pipeline::read(&source, &[], &mut Diagnostics::default()).map_err(faulty)?;
    let tokens = || {
        grammar
            .terminals()
            .filter(|token| !token.is_predefined())
            .map(|token| &grammar.symbols[token])
    };
    let mut text: String = tokens()
        .filter(|token| token.origin == Origin::Named)
        .map(|token| format!("%token {}\n", token.name))
        .collect();
    let mut levels: Vec<_> =
        tokens().filter_map(|token| Some((token.precedence?, &token.name))).collect();
    levels.sort_by_key(|(precedence, _)| precedence.level);
    for level in levels.chunk_by(|first, second| first.0.level == second.0.level) {
        let directive =
            ["%left", "%right", "%nonassoc", "%precedence"][level[0].0.associativity as usize];
        text += &format!(
            "{directive} {}\n",
            level.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(" ")
        );
    }
    text += "%%\n";
    for (index, production) in
        grammar.productions.iter().enumerate().skip(1).filter(|(_, it)| it.mid_rule.is_none())
    {
        let right: Vec<_> = production
            .right
            .iter()
            .map(|part| part.symbol)
            .filter(|&it| grammar.symbols[it].origin != Origin::MidRule)
            .collect();
        let names: Vec<&str> = right.iter().map(|&symbol| grammar.describe(symbol)).collect();
        let values = right.iter().zip(1..).filter(|(symbol, _)| !grammar.is_terminal(**symbol));
        let value = values
            .fold(index.to_string(), |value, (_, position)| format!("node({value}, ${position})"));
        let precedence = production
            .precedence
            .map(|token| format!(" %prec {}", grammar.describe(token)))
            .unwrap_or_default();
        text += &format!(
            "{}: {}{precedence} {{ $$ = {value}; }};\n",
            grammar.describe(production.left.symbol),
            names.join(" ")
        );
    }

    let directory = scratch("postgres-bison")?;
    let declarations = "%code { long node(long, long); int yylex(void); void yyerror(const char *); }\n%define api.value.type {long}\n";
    fs::write(directory.join("parser.y"), [declarations, &text].concat())?;
    let theirs = || -> Result<f64> {
        let generating =
            run(&directory, &["bison", "-Wnone", "-o", "parser.c", "parser.y"])?.seconds;
        Ok(generating + run(&directory, &["gcc", "-O2", "-c", "parser.c"])?.seconds)
    };
    let declarations = "%code { #[inline(never)] fn node(a: i64, b: i64) -> i64 { a ^ b.rotate_left(7) } }\n%define api.value.type {i64}\n";
    let work = "grammar::parse_tokens(input.bytes().map(|_| std::hint::black_box(grammar::Token::SELECT))).is_ok()";
    let root = zubr_crate("postgres-zubr", &[declarations, &text].concat(), &main_with(work))?;
    for profile in ["dev", "release"] {
        cargo(&root, profile)?;
        let round = |round: usize| {
            fs::write(
                root.join("src/grammar.y"),
                [declarations, &text.replacen("{ $$ = ", &format!("{{ $$ = {round} + "), 1)]
                    .concat(),
            )?;
            Ok((cargo(&root, profile)?, theirs()?))
        };
        let rounds = (1..=ROUNDS).map(round).collect::<Result<Vec<_>>>()?;
        let (ours, ratios) = (
            &rounds[0].0,
            spread(rounds.iter().map(|(ours, theirs)| ours.seconds / theirs).collect()),
        );
        println!(
            "  a {profile} rebuild of PostgreSQL's grammar: {:.1} s and {:.0} MB, {ratios} times bison and gcc -O2",
            ours.seconds, ours.peak_megabytes
        );
    }

    let symbols = run(&directory, &["size", "-A", "parser.o"])?.stdout;
    let constants = symbols
        .lines()
        .filter(|line| line.starts_with(".rodata"))
        .filter_map(|line| line.split_whitespace().nth(1)?.parse::<usize>().ok());
    let tables::Built { tables, sizes, .. } = tables::build(
        &grammar,
        &automaton::build(&grammar, &mut Diagnostics::default()).map_err(faulty)?,
        tables::Options::TREE,
    );
    let others = [&tables.rule_lengths, &tables.rule_lefts, &tables.accessing_symbols]
        .map(|numbers| numbers.bytes.len());
    let (ours, theirs): (usize, usize) =
        (sizes.iter().map(|size| size.bytes).chain(others).sum(), constants.sum());
    println!(
        "  its tables have {ours} bytes, which is {:.2} of Bison's {theirs}",
        ours as f64 / theirs as f64
    );
    Ok(())
}
