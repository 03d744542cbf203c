//! What becomes of the Bison file.

use zubr_cli::internals::import;

use crate::{directory_with, import_keeping_automaton};

#[test]
fn trivial_actions_are_translated_and_the_others_listed() {
    let cases = [
        ("{ $$ = $2; }", "{ $2 }", 0),
        ("{ $$ = $1; }", "/* $$ = $1; */", 0),
        ("{ ; }", "{}", 0),
        ("{ yyerrok; yyclearin; }", "{ yyerrok!(); yyclearin!(); }", 0),
        ("{ YYABORT; }", "{ YYABORT!(); }", 0),
        ("{ $$ = f($2); }", "{ /* $$ = f($2); */ }", 1),
        ("{ f(\"*/\"); }", "{\n    // f(\"*/\");\n}", 1),
    ];
    for (action, expected, notes) in cases {
        let imported = import(&format!("%%\ns: 'a' t {action};\nt: 'b';"), None).unwrap();
        assert!(imported.text.contains(&format!("s: 'a' t {expected};")), "{}", imported.text);
        assert_eq!(imported.notes.len(), notes, "{action}");
    }
}

#[test]
fn the_automaton_is_kept() {
    let grammars = [
        // LALR has a conflict here that zubr's default has not.
        "%%\ns: 'a' x 'a' | 'a' y 'b' | 'b' x 'b' | 'b' y 'a'; x: 'c'; y: 'c';",
        "%%\ns: 'a' { f(); } { $$ = $1; } | {} 'b' | 'c' <int>{ $$ = 1; }[n] 'd';",
        "%union { int i; } %token <i> A %code { int f(); } %left <i> '+'\n%%\ns: A | s '+' s; %type <i> s;",
        "%define api.value.type {std::map<int, int>} %define parse.trace %expect 1\n%%\ns: 'a' | s s\n%% }",
    ];
    for grammar in grammars {
        import_keeping_automaton(directory_with(&[("g.y", grammar)]).path(), "new", &["g.y"]);
    }
}

#[test]
fn every_word_of_the_grammar_stays() {
    let imported = import(crate::GRAMMAR, None).unwrap();
    let words = crate::GRAMMAR.split(|character: char| !character.is_alphanumeric());
    let mut kept = imported.text.split(|character: char| !character.is_alphanumeric());
    for word in words.filter(|word| !word.is_empty()) {
        assert!(kept.any(|other| other == word), "{word}");
    }
}
