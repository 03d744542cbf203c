//! No input makes the importer panic, and what it writes is a grammar.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline;
use zubr::internals::source::Source;
use zubr_cli::internals::import;

use crate::grmtools::{SUMS, SUMS_LEXER};
use crate::lalrpop::SHAPES;
use crate::{GRAMMAR, LEXER};

const INTRICATE: &str = include_str!("intricate.l");

const PIECES: &str = "{ } ( ) [ ] < > \" ' \\ / /* */ // %% %{ %} | ^ $ * ? - , ; # ## \n \t é \0 \
    [: :] [^ {-}[ (?x: (?i: {0} {2,1} {name} \\x \\377 <*> <<EOF>> %x %top return BEGIN if #define \
    #if #else input() yyless( yytext[ yyleng ++ -- == && while( switch case goto REJECT :: & ...";

fn damage(text: &str, random: &mut fastrand::Rng) -> String {
    let (mut characters, pieces): (Vec<char>, Vec<&str>) =
        (text.chars().collect(), PIECES.split(' ').collect());
    for _ in 0..random.usize(1..8) {
        let start = random.usize(..=characters.len());
        let end = characters.len().min(start + random.usize(..12));
        match random.u8(..20) {
            0 => characters.truncate(start),
            1..6 => drop(characters.drain(start..end)),
            _ => drop(characters.splice(start..start, random.choice(&pieces).unwrap().chars())),
        }
    }
    characters.into_iter().collect()
}

/// Returns whether the grammar could be imported.
fn check(grammar: &str, lexer: &str) -> bool {
    let Ok(imported) = import(grammar, Some(lexer)) else { return false };
    let mut diagnostics = Diagnostics::default();
    let result = pipeline::compile(&Source::new("new.y", &imported.text), &[], &mut diagnostics);
    let errors = diagnostics.into_sorted().into_iter().filter(|it| it.lint.is_none());
    assert!(
        result.is_ok(),
        "{:?}\n{grammar}\n{lexer}\n{}",
        errors.collect::<Vec<_>>(),
        imported.text
    );
    true
}

#[test]
fn damaged_lexers() {
    for seed in 0..250 {
        assert!(check(GRAMMAR, &damage(LEXER, &mut fastrand::Rng::with_seed(seed))));
    }
}

#[test]
fn damaged_code() {
    for seed in 0..std::env::var("ZUBR_MUTATIONS").map_or(60, |it| it.parse().unwrap()) {
        assert!(check(GRAMMAR, &damage(INTRICATE, &mut fastrand::Rng::with_seed(seed))));
    }
}

#[test]
fn damaged_grammars() {
    let is_imported =
        |&seed: &u64| check(&damage(GRAMMAR, &mut fastrand::Rng::with_seed(seed)), LEXER);
    assert!((0..600).filter(is_imported).count() > 30);
}

/// A damaged grammar may have conflicts, but the new file has none of its own mistakes.
fn is_read_again(grammar: &str, lexer: Option<&str>) -> bool {
    let Ok(imported) = import(grammar, lexer) else { return false };
    let (source, mut diagnostics) = (Source::new("new.y", &imported.text), Diagnostics::default());
    let read = pipeline::read(&source, &[], &mut diagnostics);
    let lexer = read.and_then(|(_, grammar)| {
        zubr::internals::lexer::build(&source, &grammar, &mut diagnostics)
    });
    let shown: String = diagnostics.into_sorted().iter().map(|it| it.render(&source)).collect();
    assert!(lexer.is_ok(), "{shown}\n{grammar}\n{}", imported.text);
    true
}

#[test]
fn damaged_files_of_the_rust_generators() {
    let mut imported = [0; 3];
    for seed in 0..std::env::var("ZUBR_MUTATIONS").map_or(250, |it| it.parse().unwrap()) {
        let random = &mut fastrand::Rng::with_seed(seed);
        imported[0] += usize::from(is_read_again(&damage(SHAPES, random), None));
        imported[1] += usize::from(is_read_again(&damage(SUMS, random), Some(SUMS_LEXER)));
        imported[2] += usize::from(is_read_again(SUMS, Some(&damage(SUMS_LEXER, random))));
    }
    assert!(imported.iter().all(|&count| count > 10), "{imported:?}");
}

#[test]
fn deep_and_explosive_lexers() {
    let chain = |link: &dyn Fn(usize) -> String| (0..2_000).map(link).collect::<String>();
    let lexers = [
        format!("%%\n{}a ;", "(".repeat(50_000)),
        format!("%%\na{} ;", "*".repeat(50_000)),
        format!("%%\na {}", "{(if".repeat(5_000)),
        chain(&|n| format!("d{n} {{d{}}}\n", n + 1)) + "%%\n{d0} ;",
        "d0 a\n".to_owned() + &chain(&|n| format!("d{} {{d{n}}}{{d{n}}}\n", n + 1)) + "%%\n{d99} ;",
        "%{\n#define M(x) M(x x x x x x x x) M(x##x##x##x)\n%}\n%%\na M(M(M(a)))".to_owned(),
    ];
    for lexer in lexers {
        assert!(!import(GRAMMAR, Some(&lexer)).unwrap().notes.is_empty());
    }
}

#[test]
fn deep_and_explosive_code() {
    let chain = |link: &dyn Fn(usize) -> String| (0..3_000).map(link).collect::<String>();
    let many = |text: &str| text.repeat(5_000);
    let cases = [
        (String::new(), format!("return {}1;", many("(-"))),
        (String::new(), format!("return 1{};", many("+1"))),
        (String::new(), format!("return {}1{};", "(".repeat(45), "+1+1+1+1+1+1+1+1)".repeat(45))),
        (String::new(), format!("return a{};", many(".b[0]()"))),
        (String::new(), format!("{} return T_NAME;", many("if (a) while (b) "))),
        (String::new(), format!("{} return T_NAME;", many("if (a) return 1; else "))),
        (String::new(), "while (next()) yy_push_state(0);".to_owned()),
        (String::new(), "int sum = 0; while (sum >= 0) sum = sum * 31 + input();".to_owned()),
        (String::new(), "int n = 0; for (char *p = yytext; *p; p++) n += *p; return n;".to_owned()),
        (format!("int t[] = {}1{};", many("{"), many("}")), "return t[0];".to_owned()),
        (format!("{}{}", many("namespace n {"), many("}")), "return f();".to_owned()),
        ("int f(int n) { return f(n + 1) + f(n + 2); }".to_owned(), "return f(0);".to_owned()),
        (chain(&|n| format!("int f{n}() {{ return f{}(); }}\n", n + 1)), "return f0();".to_owned()),
        (chain(&|n| format!("#define M{n} M{0} M{0}\n", n + 1)), "M0;".to_owned()),
        (chain(&|n| format!("const int c{n} = c{0} + c{0};\n", n + 1)), "return c0;".to_owned()),
        ("#define F(x) x x\n".to_owned(), format!("{}a{};", many("F("), many(")"))),
    ];
    for (code, action) in cases {
        assert!(check(GRAMMAR, &format!("%{{\n{code}\n%}}\n%%\n[a-z]+ {{ {action} }}\n")));
    }
}
