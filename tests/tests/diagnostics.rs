//! Each mistake in a grammar, with its whole message. `cargo insta review` updates the snapshots.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline;
use zubr::internals::source::Source;

fn compile(bytes: &[u8]) -> (Option<String>, String) {
    let (source, mut diagnostics) = (Source::decode("g.y", bytes).unwrap(), Diagnostics::default());
    let module = pipeline::compile(&source, &[], &mut diagnostics).ok().map(|it| it.text);
    (
        module,
        diagnostics.into_sorted().iter().map(|diagnostic| diagnostic.render(&source)).collect(),
    )
}

/// The cases of a file stand under headings `=== name`.
fn snapshot(name: &str, cases: &str) {
    let report = |case: &str| {
        let (heading, grammar) = case.split_once('\n').unwrap();
        let (_, messages) = compile(grammar.as_bytes());
        assert!(!messages.is_empty(), "{heading}");
        format!(
            "=== {heading}\n{}",
            messages.lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>()
        )
    };
    insta::assert_snapshot!(
        name,
        cases.replace("\r\n", "\n").split("=== ").skip(1).map(report).collect::<String>()
    );
}

#[test]
fn syntax() {
    snapshot("syntax", include_str!("../mistakes/syntax.txt"));
}

#[test]
fn symbols() {
    snapshot("symbols", include_str!("../mistakes/symbols.txt"));
}

#[test]
fn values() {
    snapshot("values", include_str!("../mistakes/values.txt"));
}

#[test]
fn lexer() {
    snapshot("lexer", include_str!("../mistakes/lexer.txt"));
}

#[test]
fn conflicts() {
    snapshot("conflicts", include_str!("../mistakes/conflicts.txt"));
}

#[test]
fn runaway_grammars_are_refused() {
    let refusal = |text: String| compile(text.as_bytes()).1;
    assert!(
        refusal(format!("%%\ns: {}'a';", "(".repeat(100_000))).contains("nest more than 64 deep")
    );
    assert!(
        refusal(format!("%%\ns: 'a'{};", "?".repeat(100_000))).contains("nest more than 64 deep")
    );
    assert!(
        refusal(format!("%token A /{}a/\n%%\ns: A;", "(".repeat(50_000)))
            .contains("invalid pattern")
    );
    // Too many instructions, in one step and in two, and too much work for few states.
    for pattern in ["a{4000000000}", "(a{1000}){1000}", "(a?){2400}b"] {
        let grammar = format!("%define lex.max-states 2500\n%token A /{pattern}/\n%%\ns: A;");
        assert!(refusal(grammar).contains("too large"), "{pattern}");
    }
    assert!(
        refusal(format!("%inline x\n%%\ns: {};\nx: 'a' | 'b';", "x ".repeat(40)))
            .contains("more than 100000 rules")
    );
    assert!(
        refusal("%define lr.max-states 3\n%%\ns: 'a' 'b';".to_owned())
            .contains("a limit of 3 states")
    );
    let doubling: String = (0..40)
        .map(|level| format!("%pattern P{} /{{P{level}}}{{P{level}}}/\n", level + 1))
        .collect();
    assert!(
        refusal(format!("%pattern P0 /a/\n{doubling}%token A /{{P40}}/\n%%\ns: A;"))
            .contains("longer than 100000 bytes")
    );
}

#[test]
fn large_but_tame_grammars_are_compiled() {
    let optionals: String = ('a'..='t').map(|letter| format!("'{letter}'? ")).collect();
    assert!(compile(format!("%%\ns: {optionals};").as_bytes()).0.unwrap().len() < 40_000);
    let chain: String = (0..1500).map(|level| format!("n{level}: n{};\n", level + 1)).collect();
    assert!(
        compile(
            format!("%%\n{chain}n1500: 'a' {{ {}{} }};", "{".repeat(100_000), "}".repeat(100_000))
                .as_bytes()
        )
        .0
        .is_some()
    );
}

#[test]
fn a_file_gives_one_parser_however_it_is_saved() {
    let clean = "// café\n%token A /a/\n%%\ns: A {\n    let _ = \"two\nlines\"; // é\n};\n";
    let module = compile(clean.as_bytes()).0;
    assert!(module.is_some());
    let variants: [Vec<u8>; 5] = [
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.trim_end().replace("%%\n", "\t%%\x0c\n").into(),
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.chars().map(|character| character as u8).collect(),
    ];
    variants.iter().for_each(|variant| assert_eq!(compile(variant).0, module));
    assert!(compile(b"%%\ns: \"caf\xe9\";").1.contains("not UTF-8"));
}

#[test]
fn all_of_bisons_syntax_is_read() {
    let parser = zubr_tests::token_interpreter(include_str!("../mistakes/bison_syntax.y"), &[]);
    assert_eq!((parser.grammar.rules.len(), parser.machine.automaton.states.len()), (11, 17));
}
