//! Answers that are known from the theory.

use serde_json::{Value, json};

use crate::{Grammar, strings};

#[test]
fn classes() {
    let keys = ["lr0", "slr1", "lalr1", "lr1", "ll1", "simple_precedence", "ambiguous"];
    for (name, members, lr_k, ll_k) in [
        ("lr0-items", "lr0 slr1 lalr1 lr1", Some(1), None),
        ("lr0-prefix", "lr0 slr1 lalr1 lr1 ll1", Some(1), Some(1)),
        // With `$end` to shift, no state has a choice.
        ("lr1-brackets", "lr0 slr1 lalr1 lr1", Some(1), None),
        ("slr-expression", "slr1 lalr1 lr1", Some(1), None),
        ("lalr-not-slr", "lalr1 lr1", Some(1), None),
        ("lr1-not-lalr", "lr1", Some(1), Some(3)),
        ("ll1-not-lalr", "lr1 ll1", Some(1), Some(1)),
        ("lr2-not-lr1", "", Some(2), Some(3)),
        ("palindromes", "", None, None),
        ("ambiguous-sum", "ambiguous", None, None),
        ("dangling-else", "ambiguous", None, None),
        ("ll1-regex", "slr1 lalr1 lr1 ll1", Some(1), Some(1)),
        ("simple-precedence", "slr1 lalr1 lr1 simple_precedence", Some(1), None),
    ] {
        let classes = Grammar::textbook(name).json("classify --json");
        let found: Vec<&str> = keys.into_iter().filter(|&key| classes[key] == true).collect();
        assert_eq!(found.join(" "), members, "{name}");
        assert_eq!([&classes["lr_k"], &classes["ll_k"]], [&json!(lr_k), &json!(ll_k)], "{name}");
        assert_eq!(classes["unknown"], json!([]), "{name}");
        for key in &keys[..6] {
            assert_eq!(classes["reasons"][key].is_string(), classes[key] == false, "{name} {key}");
        }
    }
}

#[test]
fn ll_k_is_full_and_not_only_strong() {
    let grammar = Grammar::new("%% s: 'a' x 'a' 'a' | 'b' x 'b' 'a'; x: 'b' | %empty;");
    assert_eq!(grammar.json("classify --json")["ll_k"], 2);
}

#[test]
fn conflicts() {
    let stats =
        |name: &str, kind: &str| Grammar::textbook(name).json(&format!("stats -D lr.type={kind}"));
    for (name, kind, expected) in [
        ("lalr-not-slr", "slr", [11, 1, 0]),
        ("lr1-not-lalr", "lalr", [14, 0, 2]),
        ("lr1-not-lalr", "ielr", [15, 0, 0]),
        ("ll1-not-lalr", "lalr", [14, 0, 2]),
        ("ll1-not-lalr", "ielr", [15, 0, 0]),
        ("lr2-not-lr1", "ielr", [10, 0, 1]),
        ("ambiguous-sum", "lalr", [8, 4, 0]),
    ] {
        let stats = stats(name, kind);
        assert_eq!(
            ["states", "shift_reduce", "reduce_reduce"].map(|key| stats[key].clone()),
            expected,
            "{name}"
        );
    }
    let reason = &Grammar::textbook("lalr-not-slr").json("classify --json")["reasons"]["slr1"];
    assert!(reason.as_str().unwrap().contains("on '=': shift [s: l • '=' r] or reduce [r: l •]"));
}

#[test]
fn reductions() {
    for (name, methods, input, rules) in [
        ("lr0-items", &["--method lr", "-k 0"][..], "baabcabccca", "5 5 4 3 3 1"),
        ("lr0-prefix", &["--method lr", "--method ll1"], "aabbb", "2 2 1 2 1"),
        ("slr-expression", &["--method lr", "-k 1", "-k 3"], "n+n*n", "5 4 2 5 4 5 3 1"),
        ("simple-precedence", &["--method lr", "--method precedence"], "babbd", "6 5 5 2"),
    ] {
        for method in methods {
            assert_eq!(
                Grammar::textbook(name).parse(&format!("{method} --format rules"), input),
                rules
            );
        }
    }
}

#[test]
fn derivations() {
    let grammar = Grammar::textbook("lr0-prefix");
    assert_eq!(
        grammar.parse("--format leftmost", "abb"),
        "s\n⇒ 'a' s s\n⇒ 'a' 'b' s\n⇒ 'a' 'b' 'b'"
    );
    assert_eq!(
        grammar.parse("--format rightmost --each-line", "abb"),
        "s ⇒ 'a' s s ⇒ 'a' s 'b' ⇒ 'a' 'b' 'b'"
    );
    assert_eq!(grammar.parse("--format leftmost-rules", "aabbb"), "1 1 2 2 2");
}

#[test]
fn traces() {
    let traces = [
        ("lr0-prefix", "--method ll1", "abb"),
        ("simple-precedence", "--method precedence", "babd"),
        ("lr2-not-lr1", "-k 2", "abd"),
    ];
    let traces = traces.map(|(name, method, input)| {
        Grammar::textbook(name).parse(&format!("{method} --trace"), input)
    });
    insta::assert_snapshot!(traces.join("\n\n"));
}

#[test]
fn viable_prefixes() {
    let grammar = Grammar::textbook("lr0-items");
    assert_eq!(
        grammar.json("sets --json --prefix 'b','a','a'")["items"],
        json!(["y: 'a' • 'b' 'c'"])
    );
    assert!(grammar.run("sets --prefix a,b", "").fault().contains("a b is no viable prefix"));
    assert!(grammar.run("sets --prefix z", "").fault().contains("no symbol z"));
}

#[test]
fn first_and_follow() {
    let sets = Grammar::textbook("ll1-regex").json("sets --json");
    assert_eq!(strings(&sets["nullable"]), ["e2", "t2", "f2"]);
    assert_eq!(strings(&sets["first"]["e"]), ["'('", "'i'"]);
    assert_eq!(strings(&sets["follow"]["f"]), ["$end", "'|'", "'.'", "')'"]);
    let grammar = Grammar::textbook("slr-expression");
    assert_eq!(strings(&grammar.json("sets --json")["follow"]["t"]), ["$end", "'+'", "'*'"]);
    let sets = grammar.json("sets --json -k 2");
    assert_eq!(strings(&sets["first"]["t"]), ["'n'", "'n' '*'"]);
    assert_eq!(strings(&sets["follow"]["e"]), ["$end", "'+' 'n'"]);
}

#[test]
fn the_ll1_table_has_its_conflicts() {
    let sets = Grammar::textbook("dangling-else").json("sets --json --ll1");
    assert_eq!(sets["ll1_table"], json!({ "stmt": { "'i'": [1, 2], "'o'": [3] } }));
    assert_eq!(
        sets["ll1_conflicts"],
        json!([{ "nonterminal": "stmt", "token": "'i'", "rules": [1, 2] }])
    );
}

#[test]
fn brackets() {
    for method in ["--method lr", "-k 1", "-k 2"] {
        let results = Grammar::textbook("lr1-brackets")
            .parse_each(&format!("{method} --format count"), &["ababab", "abababb"]);
        assert_eq!(results, ["1", "error at token 7"]);
    }
}

#[test]
fn expressions_are_ll1_without_left_recursion() {
    let grammar = Grammar::textbook("slr-expression").transformed("--remove-left-recursion");
    assert_eq!(grammar.json("classify --json")["ll1"], true);
}

#[test]
fn two_tokens_of_lookahead() {
    let grammar = Grammar::textbook("lr2-not-lr1");
    let results = |options| grammar.parse_each(options, &["abc", "abd"]);
    assert_eq!(results("--format rules"), ["3 1", "4 2"]);
    assert_eq!(results("--format rules -k 2"), ["3 1", "4 2"]);
    assert_eq!(results("--format rules -D parse.conflicts=yacc"), ["3 1", "error at token 3"]);
    assert!(grammar.run("parse - -k 1", "abc").fault().contains("not LR(1)"));
}

#[test]
fn numbers_of_trees() {
    let halves = (0..5).flat_map(|length| crate::random::strings_of_length("ab", length));
    let palindromes: Vec<String> =
        halves.map(|it| it.chars().chain(it.chars().rev()).collect()).collect();
    assert_eq!(
        Grammar::textbook("palindromes").parse_each("--format count", &palindromes),
        ["1"; 31]
    );
    let sums: Vec<String> = (1..=6).map(|operands| vec!["a"; operands].join("+")).collect();
    assert_eq!(
        Grammar::textbook("ambiguous-sum").parse_each("--format count", &sums),
        ["1", "1", "2", "5", "14", "42"]
    );
}

#[test]
fn dangling_else() {
    let grammar = Grammar::textbook("dangling-else");
    assert_eq!(grammar.parse("--format count", "iioeo"), "2");
    assert_eq!(
        grammar.parse("--format sexp", "iioeo"),
        r#"(stmt "i" (stmt "i" (stmt "o") "e" (stmt "o")))"#
    );
    insta::assert_snapshot!(grammar.output("classify"));
}

#[test]
fn simple_precedence() {
    let grammar = Grammar::textbook("simple-precedence");
    let sets = grammar.json("sets --json --precedence");
    let pairs = |relation: &Value| {
        let pairs = relation.as_array().unwrap().iter();
        let mut pairs: Vec<String> =
            pairs.map(|pair| strings(pair).concat().replace('\'', "")).collect();
        pairs.sort();
        pairs.join(" ")
    };
    assert_eq!(
        ["equal", "less", "greater"].map(|key| pairs(&sets[key])),
        ["ax ba ca yb yd", "ac", "ab ad bb bd"]
    );
    for (replacement, reason) in [("y 'b'", "share a right side"), ("%empty", "is empty")] {
        let classes =
            Grammar::new(&grammar.text.replace("y 'd'", replacement)).json("classify --json");
        assert_eq!(classes["simple_precedence"], false);
        assert!(classes["reasons"]["simple_precedence"].as_str().unwrap().ends_with(reason));
    }
}

#[test]
fn precedence_declarations() {
    fn value(node: &Value) -> i64 {
        let Some(children) = node["children"].as_array() else {
            return node["text"].as_str().unwrap().parse().unwrap();
        };
        match &children[..] {
            [number] => value(number),
            [_, operand] => -value(operand),
            [left, operator, right] => match operator["text"].as_str().unwrap() {
                "+" => value(left) + value(right),
                "-" => value(left) - value(right),
                "*" => value(left) * value(right),
                "/" => value(left) / value(right),
                _ => value(left).pow(value(right) as u32),
            },
            _ => panic!("no rule makes {node}"),
        }
    }
    let grammar = Grammar::new(
        "%token N /[0-9]+/\n%left '-' '+'\n%left '*' '/'\n%left NEG\n%right '^'\n%%
        e: N | e '+' e | e '-' e | e '*' e | e '/' e | e '^' e | '-' e %prec NEG;",
    );
    for (input, expected) in [("1+2*3", 7), ("8-3-2", 3), ("2^3^2", 512), ("-2^2", -4)] {
        assert_eq!(
            value(&serde_json::from_str(&grammar.parse("--format json", input)).unwrap()),
            expected
        );
    }
    let classes = grammar.json("classify --json");
    assert_eq!([&classes["lalr1"], &classes["ambiguous"]], [false, true]);
}

#[test]
fn lexing() {
    let grammar = Grammar::new(
        "%token NAME /[a-zA-Z][a-zA-Z0-9]*/\n%token NUMBER /[0-9]+/\n%% s: \"while\" | NAME | NUMBER;",
    );
    assert_eq!(grammar.parse_each("--format rules", &["while", "whale01", "01"]), ["1", "2", "3"]);
}
