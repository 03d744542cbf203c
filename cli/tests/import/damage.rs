//! No input makes the importer panic, and what it writes is a grammar.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline;
use zubr::internals::source::Source;
use zubr_cli::internals::import;

use crate::{GRAMMAR, LEXER};

const PIECES: &str = "{ } ( ) [ ] < > \" ' \\ / /* */ // %% %{ %} | ^ $ * ? - , ; # ## \n \t é \0 \
    [: :] [^ {-}[ (?x: (?i: {0} {2,1} {name} \\x \\377 <*> <<EOF>> %x %top return BEGIN if #define";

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
fn damaged_grammars() {
    let is_imported =
        |&seed: &u64| check(&damage(GRAMMAR, &mut fastrand::Rng::with_seed(seed)), LEXER);
    assert!((0..600).filter(is_imported).count() > 30);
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
