//! Generates the parsers that the tests run: from `grammars/`, from the docs, and random ones.

#[allow(dead_code)]
#[path = "src/patterns.rs"]
mod patterns;
#[allow(dead_code)]
#[path = "src/random.rs"]
mod random;
#[allow(dead_code)]
#[path = "src/shorthands.rs"]
mod shorthands;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use patterns::{Pattern, Rule};
use random::{Options, RandomGrammar};
use zubr::Builder;

const RANDOM_GRAMMARS: u64 = 45;
/// The seed of one whose rules are in one `match`, and too many for a goto each.
const MEDIUM: u64 = 40;
const UNFOLDED_GRAMMARS: usize = 12;
const RANDOM_LEXERS: u64 = 16;
const RANDOM_STREAMS: u64 = 8;
/// Each needs more than nested blocks: it is too deep, jumps into a loop, or has too many states.
const HARD_PATTERNS: [&str; 4] =
    [r"\w{1,70}", "(ab|ba(ab)*b)+a?λ|b(ba)+B", "[ab]*a[ab]{9}", r"a(b|\s){30,40}é"];

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("no OUT_DIR")?);
    Builder::new()
        .directory("grammars")
        .deny("warnings")
        .allow("conflicts")
        .allow("cycle")
        .allow("shadowed-token")
        .generate()?;
    let textbook =
        Builder::new().directory("textbook").define("api.tree", "true").allow("conflicts");
    textbook.generate()?;
    documented(&out_dir)?;
    lexers(&out_dir)?;
    streams(&out_dir)?;
    unfolded(&out_dir)?;
    random(&out_dir)
}

/// Writes a file only if it changes, or Cargo would rerun this script for ever.
fn save(path: &Path, text: &str) -> Result<(), Box<dyn Error>> {
    let is_new = !fs::read_to_string(path).is_ok_and(|old| old == text);
    if is_new {
        fs::write(path, text)?;
        fs::File::options().write(true).open(path)?.set_modified(std::time::UNIX_EPOCH)?;
    }
    Ok(())
}

/// Each `yacc` block with a `%%` is a grammar. A first line such as `// name.y` names its module.
fn documented(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../docs\ncargo::rerun-if-changed=../README.md");
    let mut pages: Vec<PathBuf> = fs::read_dir("../docs")?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<_, std::io::Error>>()?;
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    let mut modules = String::new();
    for page in pages.into_iter().chain(["../README.md".into()]) {
        let text = fs::read_to_string(&page)?.replace("\r\n", "\n");
        let blocks =
            text.split("```yacc\n").skip(1).filter_map(|rest| Some(rest.split_once("```")?.0));
        for (index, block) in blocks.filter(|block| block.contains("%%")).enumerate() {
            let named =
                block.lines().next().and_then(|line| line.strip_prefix("// ")?.strip_suffix(".y"));
            let stem = page
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase()
                .replace('-', "_");
            let name = format!(
                "{stem}_{}",
                named.map_or(index.to_string(), |name| name.replace(['/', '-'], "_"))
            );
            let path = out_dir.join(format!("{name}.y"));
            save(&path, block)?;
            Builder::new().grammar(path).deny("warnings").allow("conflicts").generate()?;
            modules += &format!("zubr_runtime::include_parser!(pub {name});\n");
        }
    }
    save(&out_dir.join("documented.rs"), &modules)
}

fn lexers(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in 0..RANDOM_LEXERS {
        let random = &mut fastrand::Rng::with_seed(seed);
        let [mut first, second, skipped] =
            [3, 3, 2].map(|depth| Pattern::random(random, depth, seed % 4 != 0).text());
        if let Some(hard) = HARD_PATTERNS.get(seed as usize) {
            first = (*hard).to_owned();
        }
        let text = format!(
            "%define api.tree\n%token A /{first}/\n%token B /{second}/\n%skip /-+/\n\
             %skip /{skipped}/\n%%\ns: %empty | s A | s B | s \"ab\" | s \"abé\";"
        );
        let path = out_dir.join(format!("lexer_{seed}.y"));
        save(&path, &text)?;
        Builder::new().grammar(path).allow("warnings").generate()?;
        modules += &format!("zubr_runtime::include_parser!(lexer_{seed});\n");
        list += &format!("({text:?}, lexer!(lexer_{seed})),\n");
    }
    let list = format!("const LEXERS: &[(&str, Lexer)] = &[\n{list}];\n");
    save(&out_dir.join("lexers.rs"), &(modules + &list))
}

/// Lexers that look ahead. In every other one, the parser chooses among the tokens.
fn streams(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in 0..RANDOM_STREAMS {
        let random = &mut fastrand::Rng::with_seed(seed);
        let [first, second, third] = [(); 3].map(|()| Rule::random(random, seed % 4 < 2).text());
        let context = if seed % 2 == 0 { "" } else { "%define lex.contextual\n" };
        let text = format!(
            "%define api.stream\n{context}%token A /{first}/\n%token B /{second}/\n\
             %token C /{third}/\n%token REST /[^😀]/\n%skip /-+/\n%type <Vec<zubr_runtime::Span>> s\n%%\n\
             s: %empty {{ Vec::new() }} | s (A | B | REST | \"ab\") {{ $$.push(@2); }}\n\
             | s C (B | REST | \"b\") {{ $$.extend([@2, @3]); }};"
        );
        let path = out_dir.join(format!("stream_{seed}.y"));
        save(&path, &text)?;
        Builder::new().grammar(path).allow("warnings").generate()?;
        modules += &format!("zubr_runtime::include_parser!(stream_{seed});\n");
        list += &format!("({text:?}, ways!(stream_{seed})),\n");
    }
    let list = format!("const STREAMS: &[(&str, Ways)] = &[\n{list}];\n");
    save(&out_dir.join("streams.rs"), &(modules + &list))
}

/// Grammars that have no conflict, but only once some shorthands are written out.
fn unfolded(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let (mut modules, mut list) = (String::new(), String::new());
    let grammars = (0..1000).map(|seed| (seed, shorthands::Grammar::new(seed).text()));
    let chosen = grammars.filter(|(_, text)| {
        let machine = shorthands::machine(text);
        machine.unfolded.is_some() && machine.automaton.conflicts.is_empty()
    });
    for (seed, text) in chosen.take(UNFOLDED_GRAMMARS) {
        let path = out_dir.join(format!("unfolded_{seed}.y"));
        save(&path, &text)?;
        Builder::new().grammar(path).allow("warnings").generate()?;
        modules += &format!("zubr_runtime::include_parser!(unfolded_{seed});\n");
        list += &format!("({seed}, parser!(unfolded_{seed})),\n");
    }
    let list = format!("const PARSERS: [(u64, Parser); {UNFOLDED_GRAMMARS}] = [\n{list}];\n");
    save(&out_dir.join("unfolded.rs"), &(modules + &list))
}

/// The last is large enough for packed tables, and for its rules to be split among functions.
fn random(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in 0..=RANDOM_GRAMMARS {
        let grammar = match seed {
            RANDOM_GRAMMARS => RandomGrammar::large(420),
            MEDIUM => RandomGrammar::large(160),
            _ if seed % 3 == 0 => RandomGrammar::layered(seed),
            _ => RandomGrammar::new(
                seed,
                Options { precedence: seed % 2 == 0, mid_rules: true, errors: seed % 5 == 0 },
            ),
        };
        let mode = if seed % 4 < 2 { "yacc" } else { "fallback" };
        let kind =
            ["ielr", "lalr", "canonical-lr", "slr", "lr0", "ielr", "ielr"][seed as usize % 7];
        let kind = if seed == RANDOM_GRAMMARS { "ielr" } else { kind };
        let text = format!(
            "%define parse.conflicts {mode}\n%define lr.type {kind}\n{}",
            grammar.with_rust_actions()
        );
        let path = out_dir.join(format!("random_{seed}.y"));
        save(&path, &text)?;
        Builder::new().grammar(path).allow("warnings").generate()?;
        modules += &format!("zubr_runtime::include_parser!(random_{seed});\n");
        list +=
            &format!("    ({text:?}, random_{seed}::parse, random_{seed}::parse_recovering),\n");
    }
    save(
        &out_dir.join("random.rs"),
        &format!("{modules}const PARSERS: &[(&str, Parse, ParseRecovering)] = &[\n{list}];\n"),
    )
}
