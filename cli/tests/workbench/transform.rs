//! What `zubr transform` does with declarations and code.

use serde_json::json;

use crate::Grammar;

#[test]
fn actions_stay_with_the_rules_that_are_not_rewritten() {
    let grammar = Grammar::new(
        "// Sums.
%token <i32> N /[0-9]+/ { $text.parse()? }
%type <i32> sum term unused
%expect 0
%%
sum: sum '+' term { $1 + $3 } | term;
term[result]: N | '[' <i32>{ 1 }[one] N* ']' { $result = $one + $N.len() as i32; };
unused: N;
%left '+';
%%
fn epilogue() {}
",
    );
    let call = "transform --remove-useless --remove-left-recursion";
    let outcome = grammar.run(call, "");
    assert!(outcome.stderr.contains("1 action could not be kept"), "{}", outcome.stderr);
    let text = outcome.success();
    assert!(Grammar::new(&text).output("generate").contains("fn epilogue() {}"));
    assert_eq!(
        grammar.json(&format!("{call} --json"))["lost_actions"],
        json!([{ "line": 6, "code": "{ $1 + $3 }" }])
    );
    insta::assert_snapshot!(text);
}

#[test]
fn shorthands_get_names_types_and_actions() {
    let grammar = Grammar::new(
        "%token <i32> N /[0-9]/ { $text.parse()? }
%rule <(X, X)> pair(X): X[one] X[other] { ($one, $other) };
%inline sign
%type <usize> s
%%
s: sign pair(N) separated_list(',', (N ':' N)) ';'? { $3.len() };
sign: '+' | '-';
",
    );
    let expanded = grammar.transformed("--expand-shorthands");
    assert_eq!(expanded.json("stats"), grammar.json("stats"));
    assert!(expanded.output("generate").contains(".len()"));
    insta::assert_snapshot!(expanded.text);
}

#[test]
fn the_examples_stay_valid() {
    for name in ["calc", "json", "lua"] {
        let grammar = Grammar::read(&format!("example-{name}/src/{name}.y"));
        let sentences = grammar.output("sample --tokens --size 6");
        for options in
            ["--expand-shorthands", "--remove-unit", "--remove-left-recursion --left-factor"]
        {
            let result = grammar.transformed(&format!("--remove-useless {options}"));
            // LALR is the quickest, and the conflicts are of no interest.
            assert!(
                result.output("generate -D lr.type=lalr --allow warnings").contains("pub fn parse")
            );
            assert_eq!(
                result.parse("--tokens --each-line -D lr.type=lalr", &sentences).lines().count(),
                10
            );
        }
    }
}

#[test]
fn hidden_left_recursion_is_removed() {
    let grammar = Grammar::new("%% s: n s 'a' | 'b'; n: 'c' | %empty;");
    assert!(grammar.output("classify").contains("s is left-recursive"));
    let result = grammar.transformed("--remove-left-recursion");
    assert!(!result.output("classify").contains("left-recursive"));
    assert_eq!(
        result.parse_each("--format count", &["baa", "cba", "cb"]),
        ["1", "1", "error at token 3"]
    );
}
