//! Budgets, deep grammars and inputs, and wrong calls.

use serde_json::{Value, json};

use crate::Grammar;

#[test]
fn an_exhausted_budget_says_unknown() {
    let grammar = Grammar::textbook("lr2-not-lr1");
    let classes = grammar.json("classify --json --budget 1");
    assert_eq!(classes["unknown"], json!(["lr_k", "ll1", "ll_k"]));
    assert_eq!(classes["ll1"], Value::Null);
    assert!(
        grammar.output("classify -D lr.max-states=2").starts_with("LR(0)              unknown")
    );
}

#[test]
fn an_ambiguity_beyond_the_short_sentences_is_found_from_its_conflict() {
    let grammar = Grammar::new("%% s: 'x' t 'y'; t: 'z' e; e: e '+' e | n; n: 'a';");
    let ambiguity = &grammar.json("classify --json --budget 0")["ambiguity"];
    let sentence = crate::strings(&ambiguity["sentence"]).join(" ");
    assert_eq!(sentence, "'x' 'z' 'a' '+' 'a' '+' 'a' 'y'");
    assert_ne!(ambiguity["trees"][0], ambiguity["trees"][1]);
}

#[test]
fn an_explosion_is_an_error() {
    let optional: String = ('a'..='z').map(|it| format!(" '{it}'?")).collect();
    let grammar = Grammar::new(&format!("%% s:{optional};"));
    for call in ["transform --remove-empty", "sets -k 8", "parse - -k 8"] {
        assert!(grammar.run(&format!("{call} --budget 100000"), "").fault().contains("--budget"));
    }
}

#[test]
fn a_sentence_of_astronomical_length_is_not_built() {
    let doubling: String = (0..80).map(|it| format!("n{it}: n{0} n{0};", it + 1)).collect();
    let grammar = Grammar::new(&format!("%% {doubling} n80: 'a' | 'a';"));
    assert_eq!(grammar.json("classify --json --budget 100000")["ambiguous"], true);
    assert!(grammar.run("sample", "").fault().contains("too long"));
    assert_eq!(grammar.output("sample --cover"), "");
}

#[test]
fn a_deep_grammar_overflows_no_stack() {
    let chain: String = (0..3000).map(|it| format!("n{it}: 'a' n{};", it + 1)).collect();
    let grammar = Grammar::new(&format!("%% {chain} n3000: 'b';"));
    assert_eq!(grammar.json("classify --json")["ll_k"], 1);
    assert_eq!(grammar.output("sample --cover").len(), 3002);
    assert_eq!(
        grammar.transformed("--remove-left-recursion --remove-empty").json("stats")["rules"],
        3002
    );
}

#[test]
fn a_deep_input_overflows_no_stack() {
    let (grammar, input) = (Grammar::new("%% s: 'a' s | 'b';"), "a".repeat(50_000) + "b");
    for method in ["-k 2", "--method ll1", "--method precedence"] {
        assert_eq!(
            grammar.parse(&format!("{method} --format rules"), &input),
            "2".to_owned() + &" 1".repeat(50_000)
        );
    }
}

#[test]
fn a_rule_may_have_the_end_of_the_input() {
    let grammar = Grammar::new("%token END 0\n%% s: 'a' x END; x: 'b';");
    assert_eq!(grammar.output("sample --cover"), "ab\n");
    let endless = Grammar::new("%token END 0\n%% s: END s | 'a';");
    for method in ["-k 1", "-k 3", "--method ll1", "--method precedence"] {
        assert_eq!(grammar.parse(&format!("{method} --format rules"), "ab"), "2 1");
        assert_eq!(endless.parse_each(method, &[""]), ["error at token 1"]);
    }
}

#[test]
fn wrong_calls() {
    let grammar = Grammar::textbook("lr0-prefix");
    for call in [
        "classify --max-k 0",
        "sets -k 9",
        "transform",
        "parse - --method ll1 -k 2",
        "parse - --method ll1 --recover",
        "report --input -",
        "report --format html --show lexer",
    ] {
        assert_eq!(grammar.run(call, "").status, 2, "{call}");
    }
}
