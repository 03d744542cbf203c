//! What becomes of the flex file, seen by the tokens that come out.

use zubr_cli::internals::import;

use crate::{directory_with, zubr};

pub const GRAMMAR: &str = "%token A B ID\n%%\nall: %empty | all a | all b | all id | all sign;\n\
    a: A; b: B; id: ID; sign: '+' | '-';";

/// `expected` has each token as `kind:text`, or is `error`.
#[track_caller]
pub fn assert_lexes(lexer: &str, input: &str, expected: &str) {
    let imported = import(GRAMMAR, Some(lexer)).unwrap();
    let directory = directory_with(&[("g.y", &imported.text), ("input", input)]);
    let run = zubr(directory.path(), &["parse", "g.y", "input", "--format", "sexp"]);
    let token = |node: &str| match node.rfind("\")") {
        Some(end) => Some(node[..end].replacen(" \"", ":", 1)),
        // A token without text is shown by its name.
        None => node.split_once(' ').map(|(kind, _)| format!("{kind}:")),
    };
    let tokens: Vec<String> = run.stdout.split(" (").filter_map(token).collect();
    let found = if run.stderr.contains("input:") { "error".to_owned() } else { tokens.join(" ") };
    assert_eq!(found, expected, "{}{}", imported.text, run.stderr);
}

#[track_caller]
pub fn assert_listed(lexer: &str, line: usize, message: &str) {
    let notes = import(GRAMMAR, Some(lexer)).unwrap().notes;
    let mut on_line = notes.iter().filter(|note| note.file == "lexer.l" && note.line == line);
    assert!(on_line.any(|note| note.message.contains(message)), "{notes:#?}");
}

#[test]
fn the_earlier_rule_wins_a_tie() {
    assert_lexes(
        "%%\nif return A;\n[a-z]+ return ID;\ndo return B;",
        "if do iff",
        "a:if id:do id:iff",
    );
    assert_lexes("%%\n[+] return A;\n\"+\" return '+';", "+", "a:+");
}

#[test]
fn patterns() {
    let cases = [
        (r#""a*\"/ b""#, r#"a*"/ b"#, r#"a*\"/ b"#),
        (r#""ab"+c{2,3}"#, "ababcccc", "ababccc"),
        (r"[]^/&&~-]+", "x]^/&~-", "]^/&~-"),
        (r"[[:upper:][:digit:] ]+", "aB 1c", "B 1"),
        (r"[^[:^alpha:]x]+", "1abx", "ab"),
        (r"[a-z]{-}[b-y]{+}[0]+", "baz0", "az0"),
        (r"\101\x42\d\ \<", "ABd <", "ABd <"),
        (r"(?i:a(?-i:b))", "ABAb", "Ab"),
        ("(?x: a /* first */\n  b )(?# no more )", "ab", "ab"),
        (r"a(?s:.)b", "a\nb", r"a\nb"),
        (r"é+[^a]", "aééñ", "ééñ"),
        (r"[a\200-\377]+", "baé", "aé"),
        (r"[\xc2-\xdf][\x80-\xbf]", "aé", "é"),
        (r"a*b?c*", "xbccx", "bcc"),
        (r"a$b#", "a$b#", "a$b#"),
        (r"^a.", "xa1\na2", "a2"),
        (r"a.$", "a1 a2\n", "a2"),
    ];
    for (pattern, input, text) in cases {
        assert_lexes(&format!("%%\n{pattern} return A;"), input, &format!("a:{text}"));
    }
}

#[test]
fn definitions_options_and_rules_that_do_not_just_match() {
    let cases = [
        // Definitions are groups, and may come in any order.
        ("two {x-or-y}{2}\nx-or-y x|y\n%%\na{two} return A;", "axy y", "a:axy"),
        ("first ^x\n%%\n{first}y return A;", "xy xy", "a:xy"),
        ("first ^x /* a comment */\n%%\n{first}y return A;", "xy xy", "a:xy"),
        ("whole ^{last}\nlast x$\n%%\n{whole} return A;", "xx\nx\n", "a:x"),
        (
            "%option caseless\n%%\nif return A;\n[a-z]+ return ID;\nDO return B;",
            "If Do",
            "a:If id:Do",
        ),
        // A rule can end the input.
        ("%%\nx return A;\n\\n return 0;", "x\nx", "a:x"),
        // Comments that are read by hand.
        (
            "%%\n\"/*\" skip();\nx return A;\n%%\nvoid skip() { while (input() != '/'); }",
            "/* x */ x /* x */",
            "a:x",
        ),
        ("%%\n# { while (input() != '\\n'); }\nx return A;", "x # x\nx", "a:x a:x"),
        // Trailing context takes no text from other rules.
        (
            "%%\n[a-z]+/\"(\" return A;\n[a-z]+ return ID;\n[0-9]/x return B;",
            "f g( 1x 1",
            "id:f a:g b:1 id:x",
        ),
    ];
    cases.into_iter().for_each(|(lexer, input, expected)| assert_lexes(lexer, input, expected));
}

#[test]
fn start_conditions() {
    let lexer = "%s SOME\n%x ONLY UNUSED\n%%\n<SOME,ONLY>x return B;\nx return A;\ny return ID;\n\
        s BEGIN(SOME);\no BEGIN ONLY;\n<*>i BEGIN(INITIAL);";
    assert_lexes(lexer, "x sxy oxy ix", "a:x b:x id:y b:x a:x");
    let scopes = "%x P Q\n%%\n<*>\"{\" yy_push_state(P, scanner);\n<P>{\n  <Q>{\n    x return B;\n  }\n  \
        \"}\" { yy_pop_state(); }\n}\nx return A;";
    assert_lexes(scopes, "{{x}x}x", "b:x b:x a:x");
}

#[test]
fn ways_to_return_a_token() {
    let actions = [
        "return(A);",
        "{\n  log(\"} return B;\"); // return B;\n  return A;\n}",
        "%{ return A; %}",
        "|\ny return A;",
        "return yy::parser::make_A(yytext, location);",
        "return yy::parser::token::A;",
        "GIVE(A)",
        "ALIAS;",
        "FROM_A_HEADER(A);",
        "return classify();",
        "{ if (too_long) return B; return A; }",
        "{ if (too_long) { return YYerror; } else return A; }",
    ];
    for action in actions {
        let lexer = format!(
            "%{{\n#define GIVE(t) do {{ count(); \\\n return t; }} while (0)\n#define ALIAS GIVE(A)\n%}}\n\
             %%\nx {action}\n%%\nint classify(void) {{ return A; }}"
        );
        assert_lexes(&lexer, "x", "a:x");
    }
    assert_lexes("%%\nx return A;\n. return *yytext;", "+x-", "sign:+ a:x sign:-");
    assert_lexes("%%\n\"+\"+|\"-x\" return yytext[0];", "++-x", "sign:++ sign:-x");
    assert_lexes("%%\nx yymore();\ny return A;", "xxy", "a:xxy");
}

#[test]
fn unmatched_text_is_an_error_only_where_flex_makes_it_one() {
    assert_lexes("%%\nx return A;", "?x", "a:x");
    assert_lexes("%%\nx return A;\n. yyerror(\"bad\");", "\nx", "a:x");
    assert_lexes("%%\nx return A;\n. yyerror(\"bad\");", "?x", "error");
    assert_lexes("%%\n[+#] return yytext[0];\n. ;", "+#", "error");
    assert_lexes("%option nodefault\n%%\nx return A;", "?x", "error");
    assert_lexes("%%\nx return A;\n.|\\n yyerror(\"bad\");", "?x", "error");
    assert_lexes("%%\nxx { fprintf(stderr, \"bad\"); return 0; }\nx return A;", "xx", "error");
}

#[test]
fn keywords_that_are_looked_up() {
    let actions = [
        "return find(yytext);\n%%\nstruct entry table[] = { {\"if\", A}, {\"do\", B} };",
        "{ if (!strcmp(yytext, \"if\")) return A; if (is(\"do\") == 1) return B; return ID; }",
    ];
    for action in actions {
        assert_lexes(&format!("%%\n[a-z]+ {action}"), "if do iff", "a:if b:do id:iff");
    }
}

/// To try each way of sharing the word among the repetitions would take years.
#[test]
fn a_long_keyword_is_matched_against_nested_repetitions() {
    let (pattern, word) = ("(".repeat(20) + "[a-z]" + &")+".repeat(20), "k".repeat(40));
    let lexer = format!("%%\n{pattern} return find();\n%%\ntable[] = {{ {{\"{word}\", A}} }};");
    assert_lexes(&lexer, &word, &format!("a:{word}"));
}

#[test]
fn a_function_that_is_called_twice_is_listed_once() {
    let lexer = "%%\nx { back(); back(); return A; }\n%%\nvoid back() { unput('y'); }";
    let imported = import(GRAMMAR, Some(lexer)).unwrap();
    assert_eq!(imported.text.matches("TODO: `unput`").count(), 1);
}

#[test]
fn what_is_not_carried_over_is_listed() {
    let cases = [
        ("a { yyless(0); return A; }", "takes no text and keeps the mode"),
        ("a+ { yyless(count()); return A; }", "`yyless` is not carried over"),
        ("a { BEGIN(0); REJECT; }", "before `REJECT`"),
        ("a { yymore(); return A; }", "`yymore` before a `return`"),
        ("a { if (x) BEGIN(0); }", "depending on `x`, the action may also skip the text and go"),
        ("a { if (!fits(yytext)) exit(1); return A; }", "may also fail"),
        ("a yypush_buffer_state(open(yytext));", "`yypush_buffer_state`"),
        ("a GIVE_IT;", "`GIVE_IT` is not defined"),
        ("a return wrap(A);", "what `wrap` gives"),
        ("a { goto away; }", "`goto away`"),
        ("a { if (x) { BEGIN(0) @ ; } }", "`BEGIN` cannot be read"),
        ("a {\n#ifdef WIDE\nreturn A;\n#endif\n}", "`WIDE` is taken to be undefined"),
        ("a for (;;) BEGIN(0);", "not seen to end"),
        ("a BEGIN(saved);", "`saved`"),
        ("a return x ? A : B;", "may also return `A`"),
        ("[a-z]+ return look_up(yytext);", "taken to return `ID`"),
        ("1 return next;", "`UNKNOWN_TOKEN`"),
        ("<<EOF>> return last();", "end of the input"),
        ("<NONE>a ;", "`NONE` is not declared"),
        ("{none} ;", "`none` is not defined"),
        ("(a ;", "`)` is missing"),
        ("a lines++;", "action is kept"),
    ];
    for (rule, message) in cases {
        assert_listed(&format!("%%\n{rule}\n"), 2, message);
    }
    assert_listed("a {b}\nb {a}\n%%", 1, "in terms of itself");
    assert_listed("", 1, "no `%%`");
}
