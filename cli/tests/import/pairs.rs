//! Grammars and lexers that only work together.

use crate::{Samples, assert_recognises, directory_with, zubr};

const SPACE: &str = "\n<*>\" \" ;\n";

/// A name, a grammar, and the lexer's declarations, rules and epilogue.
const PAIRS: [(&str, &str, [&str; 3]); 15] = [
    (
        "flag",
        "%token REMARK\n%%\ns: 'a' | REMARK;",
        ["%{\nint remarks = 0;\n%}", "#.* { if (remarks) return REMARK; }\na return 'a';", ""],
    ),
    (
        "end",
        "%token STOP\n%%\ns: 'a' STOP { YYACCEPT; };",
        ["", "a return 'a';\n<<EOF>> return STOP;", ""],
    ),
    (
        "skeleton",
        "%glr-parser\n%skeleton \"lalr1.cc\"\n%expect 1\n%%\ns: 'a' | s s;",
        ["", "a return 'a';", ""],
    ),
    (
        "reads",
        "%token TEXT\n%%\ns: TEXT 'a';",
        [
            "",
            "' { int c; do c = input(); while (c > 0 && c != '\\''); return TEXT; }\na return 'a';",
            "",
        ],
    ),
    (
        "header",
        "%token WORD\n%%\ns: WORD WORD;",
        ["%{\n#include \"one.h\"\n%}", "[a-z]+ { GIVE_WORD; }", ""],
    ),
    (
        "character",
        "%token LABEL\n%%\ns: 'a' '@' LABEL;",
        [
            "%x L",
            "<L>a+ { BEGIN(0); return LABEL; }\n[a@] { if (*yytext == '@') BEGIN(L); return *yytext; }",
            "",
        ],
    ),
    (
        "helper",
        "%token IN\n%%\ns: '[' IN ']' 'a';",
        [
            "%x I",
            "\"[\" { open(I); return '['; }\n<I>a return IN;\n<I>\"]\" { close(); return ']'; }\na return 'a';",
            "void open(int to) { yy_push_state(to); }\nvoid close() { yy_pop_state(); }",
        ],
    ),
    (
        "starts",
        "%token ONE TWO\n%start s\n%%\ns: ONE 'a' { $$ = $2; } | TWO 'b' 'b' | TWO;",
        [
            "%{\nint first = TWO;\n%}",
            "  if (first) { int t = first; first = 0; return t; }\n[ab] return *yytext;",
            "",
        ],
    ),
    (
        "switch",
        "%token UP DOWN\n%%\ns: UP DOWN;",
        [
            "",
            "[^ ] return sign(yytext[0]);",
            "int sign(int c) { switch (c) { case '+': return UP; case '-': return DOWN; } return 1; }",
        ],
    ),
    (
        "context",
        "%token REAL INT RANGE\n%%\ns: INT RANGE INT | REAL;",
        ["", "1\\./[^.] return REAL;\n1 return INT;\n\\.\\. return RANGE;", ""],
    ),
    (
        "alias",
        "%token WORD SPARE \"spare\" NEVER \"never\"\n%%\ns: WORD WORD | NEVER 'a' NEVER;",
        ["", "[a-z]+ return WORD;", ""],
    ),
    (
        "empty",
        "%token DONE\n%%\ns: '$' 'a' DONE 'b';",
        [
            "%x V",
            "\\$ { BEGIN(V); return '$'; }\n<V>a return 'a';\n<V>. { yyless(0); BEGIN(0); return DONE; }\nb return 'b';",
            "",
        ],
    ),
    (
        "keep",
        "%token TWO\n%%\ns: TWO 'a' 'a';",
        ["", "aaaa { yyless(2); return TWO; }\na return 'a';", ""],
    ),
    (
        "told",
        "%token REST\n%%\ns: 'a' { raw(); } REST;",
        ["%x R", "a return 'a';\n<R>.+ return REST;", "void raw() { BEGIN(R); }"],
    ),
    (
        "asked",
        "%token REST\n%%\ns: 'a' { wants_raw = 1; } REST;",
        [
            "%x R",
            "  if (wants_raw) { BEGIN(R); wants_raw = 0; }\na return 'a';\n<R>.+ return REST;",
            "",
        ],
    ),
];

const SAMPLES: [Samples<'_>; 13] = [
    ("flag", &[("a # b", true), ("# b", false)]),
    ("end", &[("a", true), ("aa", false)]),
    ("skeleton", &[("aaa", true), ("", false)]),
    ("reads", &[("'a a' a", true), ("'a a", false)]),
    ("header", &[("a b", true), ("a", false)]),
    ("character", &[("a@aa", true), ("aa@a", false)]),
    ("helper", &[("[a]a", true), ("[aa]", false)]),
    ("starts", &[("bb", true), ("", true), ("a", false)]),
    ("switch", &[("+-", true), ("+*", false)]),
    ("context", &[("1..1", true), ("1. ", true), ("1.", false)]),
    ("alias", &[("spare never", true), ("never a never", false)]),
    ("empty", &[("$ab", true), ("$b", false)]),
    ("keep", &[("aaaa", true), ("aaa", false)]),
];

#[test]
fn each_pair_recognises_its_texts() {
    let headers = [
        ("one.h", "#include \"one.h\"\n#include \"two.h\"\n#define GIVE_WORD return word()"),
        ("two.h", "#include \"one.h\"\nint word(void);"),
        ("two.c", "int word(void) { return WORD; }"),
    ];
    let directory = directory_with(&headers);
    let path = directory.path();
    for (name, grammar, [declarations, rules, epilogue]) in PAIRS {
        let lexer = format!("%option nodefault\n{declarations}\n%%\n{rules}{SPACE}%%\n{epilogue}");
        std::fs::write(path.join("old.y"), grammar).unwrap();
        std::fs::write(path.join("old.l"), lexer).unwrap();
        zubr(path, &["import", "old.y", "old.l", "-o", &format!("{name}.y")]).success();
    }
    // Only a compiled parser runs the actions that change the mode.
    let compiled = r#"
        assert!(told::parse("a a?").is_ok() && asked::parse("a a?").is_ok());
        assert!(starts::parse_s_one("a").is_ok());"#;
    let all = [&SAMPLES[..], &[("told", &[]), ("asked", &[])]].concat();
    assert_recognises(path, "import-pairs", &all, compiled);
}

#[test]
fn a_skeleton_decides_whether_the_parser_forks() {
    let import = |head: &str| {
        zubr_cli::internals::import(&format!("{head}\n%%\ns: 'a';"), None).unwrap().text
    };
    assert!(import("%glr-parser\n%skeleton \"yacc.c\"").contains("// %glr-parser"));
    assert!(import("%skeleton \"glr.c\"\n%nondeterministic-parser").contains("\n%glr-parser"));
}
