//! `zubr sample` with lexers and precedence declarations.

use serde_json::json;

use crate::{Grammar, strings};

#[test]
fn a_seed_gives_the_same_sentences() {
    let grammar = Grammar::read("example-json/src/json.y");
    assert_eq!(grammar.output("sample --seed 1"), grammar.output("sample --seed 1"));
    assert_ne!(grammar.output("sample --seed 1"), grammar.output("sample --seed 2"));
}

#[test]
fn another_parser_reads_sampled_json() {
    let text = Grammar::read("example-json/src/json.y").output("sample -n 200");
    assert_eq!(text.lines().count(), 200);
    for line in text.lines() {
        // The grammar allows any exponent, and any escape.
        let error = serde_json::from_str::<serde_json::Value>(line).err().map(|it| it.to_string());
        assert!(
            error.is_none_or(|it| it.contains("out of range") || line.contains("\\u")),
            "{line}"
        );
    }
}

#[test]
fn lua_is_covered_as_text_and_as_tokens() {
    let grammar = Grammar::read("example-lua/src/lua.y");
    for options in ["--seed 1", "--tokens"] {
        assert_eq!(
            grammar.json(&format!("sample --cover --json {options}"))["uncovered_rules"],
            json!([])
        );
    }
}

#[test]
fn modes_are_entered_and_left() {
    let grammar = Grammar::new(
        "%skip / +/\n%more /</ -> push(text)\n%mode text {\n%token TEXT /[a-z]+>/ -> pop\n}\n%% s: TEXT '+' TEXT;",
    );
    let sample = grammar.json("sample --json");
    assert!(
        strings(&sample["sentences"]).iter().all(|it| it.starts_with('<') && it.contains("> + <")),
        "{sample}"
    );
}

#[test]
fn what_precedence_forbids_is_not_sampled() {
    let grammar = Grammar::new("%nonassoc '<'\n%% e: e '<' e | 'n';");
    assert!(grammar.output("sample -n 50").lines().all(|it| it == "n" || it == "n<n"));
}

#[test]
fn a_rule_that_the_parser_never_uses_is_named() {
    let outcome = Grammar::new("%% s: x | y; x: 'a'; y: 'a';").run("sample --cover", "");
    assert!(outcome.stderr.contains("4 y: 'a'"), "{}", outcome.stderr);
    assert_eq!(outcome.success(), "a\n");
}

#[test]
fn look_ahead_context_layout_and_the_wildcard_are_covered() {
    for name in ["hard_lexer", "any_token", "adjacent"] {
        let grammar = Grammar::read(&format!("tests/grammars/{name}.y"));
        assert_eq!(
            grammar.json("sample --cover --json --seed 1")["uncovered_rules"],
            json!([]),
            "{name}"
        );
    }
}
