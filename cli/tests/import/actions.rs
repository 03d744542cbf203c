//! What the C in a flex file is worked out to do, kind by kind.

use zubr_cli::internals::import;

use crate::lexers::{GRAMMAR, assert_lexes, assert_listed};

/// The same as `assert_lexes`, and nothing about the rules is a guess.
#[track_caller]
fn assert_exact(code: &str, rules: &str, input: &str, expected: &str) {
    let lexer = format!("%option nodefault\n%x P Q\n%{{\n{code}\n%}}\n%%\n{rules}\n<*>\" \" ;\n");
    assert_lexes(&lexer, input, expected);
    let text = import(GRAMMAR, Some(&lexer)).unwrap().text;
    assert!(!text.contains("TODO"), "{text}");
}

#[test]
fn macros() {
    let cases = [
        (
            "#define JOIN(a, b) a##b\n#define GIVE(t) return JOIN(t, D)\n#define FIRST I",
            "GIVE(FIRST);",
            "id",
        ),
        (
            "#define FIRST(one, ...) one\n#define GIVE(...) return FIRST(__VA_ARGS__)",
            "GIVE(B, A);",
            "b",
        ),
        ("#define IS(word) !strcmp(yytext, #word)", "return IS(x) ? A : B;", "a"),
        ("#define T A\n#undef T\n#define T B", "return T;", "b"),
        (
            "#define N 2\n#if N > 2\n#define T A\n#elif defined N\n#define T B\n#else\n#define T A\n#endif",
            "return T;",
            "b",
        ),
        ("#if 0\n#if 1\n#define T A\n#endif\n#else\n#define T B\n#endif", "return T;", "b"),
        ("#define count count + 1\n#define A 7", "log(count); return A;", "a"),
        ("#define YY_USER_ACTION if (yyleng == 1) return B;", "return A;", "b"),
    ];
    for (code, action, kind) in cases {
        assert_exact(code, &format!("x {{ {action} }}"), "x", &format!("{kind}:x"));
    }
}

#[test]
fn statements_and_functions() {
    let cases = [
        ("", "int t = B; { int t = A; use(t); } return t;"),
        ("", "switch (2) { case 1: return A; case 2: case 3: log(); default: return B; }"),
        ("", "goto out; return A; out: return B;"),
        ("", "int i = 0; do { if (++i < 3) continue; break; } while (1); return i == 3 ? B : A;"),
        (
            "",
            "try { std::vector<int> v{1}; f([&](int a) { return a; }); } catch (...) {} return B;",
        ),
        ("", "auto t = static_cast<int>(yy::parser::token::B); return symbol_type(t, place);"),
        ("enum { ONE = 1, TWO }; const int also = TWO;", "return also == 2 ? B : A;"),
        ("int old(a, b) int a; int b; { return b; }", "return old(A, B);"),
        ("namespace n { struct S { int give(int t) const { return t; } }; }", "return s.give(B);"),
        ("int make_B() { check(); return parser::make_B(1); }", "return make_B();"),
        ("int f(int n) { return n ? f(n - 1) : B; }", "return f(3);"),
    ];
    for (code, action) in cases {
        assert_exact(code, &format!("x {{ {action} }}"), "x", "b:x");
    }
}

#[test]
fn the_text_chooses_the_token() {
    let tests = [
        ("yytext[0] == 'x'", "a:x a:xy b:yx a:xyz"),
        ("*(yytext + 1) == 'y'", "b:x a:xy b:yx a:xyz"),
        ("yytext[yyleng - 1] == 'x'", "a:x b:xy a:yx b:xyz"),
        ("yytext[strlen(yytext) - 1] > 'x' && !isupper(*yytext)", "b:x a:xy b:yx a:xyz"),
        ("yyleng == 2", "b:x a:xy a:yx b:xyz"),
        ("2 <= yyleng", "b:x a:xy a:yx a:xyz"),
        ("strchr(\"yz\", *yytext)", "b:x b:xy a:yx b:xyz"),
        ("strcmp(yytext, \"xy\")", "a:x b:xy a:yx a:xyz"),
        ("!strncmp(yytext, \"xy\", 2)", "b:x a:xy b:yx a:xyz"),
        ("strcasecmp(\"YX\", yytext) == 0", "b:x b:xy a:yx b:xyz"),
        ("std::string(yytext) == \"x\"", "a:x b:xy b:yx b:xyz"),
    ];
    for (test, expected) in tests {
        assert_exact("", &format!("[a-z]+ return {test} ? A : B;"), "x xy yx xyz", expected);
    }
}

#[test]
fn code_that_only_builds_a_value_is_not_run() {
    let rule =
        "[a-z]+ { int n = 0; for (char *p = yytext; *p; p++) n = n * 31 + *p; keep(n); return A; }";
    assert_exact("", rule, "xyz", "a:xyz");
}

#[test]
fn tables_of_keywords() {
    let table = "typedef struct { const char *word; int token; } Row;\n\
        Row rows[] = { {\"do\", B}, {\"if\", A}, {\"of\", B}, {NULL, 0} };";
    let searches = [
        "for (Row *row = rows; row->word; row++) if (!strcmp(row->word, s)) return row->token;",
        "for (auto &row : rows) if (row.word && s == row.word) return row.token;",
        "int low = 0, high = sizeof(rows) / sizeof(Row) - 2;\n\
         while (low <= high) { int mid = (low + high) / 2, order = strcmp(s, rows[mid].word);\n\
         if (order < 0) high = mid - 1; else if (order > 0) low = mid + 1; else return rows[mid].token; }",
    ];
    for search in searches {
        let code = format!("{table}\nint find(char *s) {{ {search} return ID; }}");
        assert_exact(
            &code,
            "[a-z]+ return find(yytext);",
            "if do of i iff",
            "a:if b:do b:of id:i id:iff",
        );
    }
    let rows: String = (0..400).map(|n| format!("{{\"k{n}\", {}}},", ["A", "B"][n % 2])).collect();
    let code = format!(
        "struct row {{ char *word; int token; }} rows[] = {{ {rows} }};\n\
         int find() {{ for (int i = 0; i < 400; i++) if (!strcmp(rows[i].word, yytext)) return rows[i].token; return ID; }}"
    );
    assert_exact(&code, "[a-z0-9]+ return find();", "k0 k399 k400", "a:k0 b:k399 id:k400");
}

#[test]
fn a_look_up_that_cannot_be_followed_is_presumed() {
    let map = "%{\nstd::map<std::string, int> words = { {\"if\", A}, {\"do\", B} };\n%}\n%%\n\
        [a-z]+ { auto it = words.find(yytext); if (it != words.end()) return it->second; return ID; }";
    assert_lexes(map, "if do iff", "a:if b:do id:iff");
    assert_listed(map, 5, "keywords that the code lists");

    let grammar =
        "%token K_IF K_THEN K_END IDENT TYPE_NAME\n%%\ns: K_IF IDENT K_THEN TYPE_NAME K_END;";
    let lexer =
        "%x P\n%%\n[a-z_]+ { int t = keyword(yytext); if (t == K_THEN) BEGIN(P); return t; }";
    let text = import(grammar, Some(lexer)).unwrap().text;
    for declaration in ["K_IF /if/i\n", "K_THEN /then/i -> begin(P)", "IDENT /[_a-z]+/\n"] {
        assert!(text.contains(declaration), "{text}");
    }
    assert!(!text.contains("/type_name/"), "{text}");
}

#[test]
fn what_is_not_known_has_its_initial_value_unless_that_fails() {
    let cases = [
        ("int on = 1;", "return on ? A : B;", "a:x"),
        ("static bool on;", "if (on) return A;", ""),
        ("", "return options->on ? A : B;", "b:x"),
        ("int on;\n#define YY_USER_INIT on = 1", "return on ? A : B;", "a:x"),
        ("", "if (convert(yytext)) return A; return '?';", "a:x"),
        ("", "if (!allowed) throw Error(); return A;", "a:x"),
        ("", "if (yyleng > LONGEST) return B; return A;", "a:x"),
    ];
    for (code, action, expected) in cases {
        assert_lexes(&format!("%{{\n{code}\n%}}\n%%\nx {{ {action} }}"), "x", expected);
    }
    let kinds = "%%\n[a-z]+ switch (kind(yytext)) { case Type: return A; case Plain: return ID; }";
    assert_lexes(kinds, "x", "id:x");
    let grammar = "%token NUMBER BAD_NUMBER\n%%\ns: NUMBER | BAD_NUMBER;";
    let text = import(grammar, Some("%%\n1+ return fits() ? NUMBER : BAD_NUMBER;")).unwrap().text;
    assert!(text.contains("%token NUMBER /1+/"), "{text}");
}

#[test]
fn variables_that_rules_assign_become_modes() {
    let saved = "p BEGIN(P);\n<INITIAL,P>\"<\" { back = YY_START; BEGIN(Q); }\n<Q>\">\" BEGIN(back);\n\
        x return A;\n<P>x return B;";
    assert_exact("int back;", saved, "<>x p<>x", "a:x b:x");
    let quotes = "['`] { quote = *yytext; BEGIN(P); }\n\
        <P>['`] { if (*yytext != quote) return B; BEGIN(0); return A; }";
    assert_exact("char quote;", quotes, "'`' `'`", "b:` a:' b:' a:`");
    let flag = "x { seen = true; return A; }\n; { if (seen) { seen = false; return B; } }";
    assert_exact("bool seen;", flag, ";x;;", "a:x b:;");
    let brackets =
        "\"(\" depth++;\n\")\" depth -= 1;\n; { if (depth == 0) return A; }\nx return B;";
    assert_exact("int depth;", brackets, ";(;(((;)));x);", "a:; b:x a:;");
    let block = "\"{\" { level = 1; BEGIN(P); }\n<P>\"{\" level++;\n\
        <P>\"}\" { if (--level) return B; BEGIN(0); return A; }";
    assert_exact("int level;", block, "{{{}}}{}", "b:} b:} a:} a:}");
}

#[test]
fn several_changes_of_start_condition() {
    let swap = "p yy_push_state(P);\n<P>q { yy_pop_state(); yy_push_state(Q); }\n<Q>x { yy_pop_state(); return B; }\nx return A;";
    assert_exact("", swap, "pqxx", "b:x a:x");
    let both = "<INITIAL,P>q { BEGIN(P); yy_push_state(Q); return ID; }\n<Q>x yy_pop_state();\n<P>x return B;";
    assert_exact("", both, "qxxqx", "id:q b:x id:q");
    let twice = "p yy_push_state(P);\n<P>q yy_push_state(Q);\n<Q>x { yy_pop_state(); yy_pop_state(); }\nx return A;";
    assert_exact("", twice, "pqxx", "a:x");
    let unless_outermost = "<INITIAL,P>\"{\" yy_push_state(P);\n<INITIAL,P>\"}\" { if (YY_START) yy_pop_state(); return A; }";
    assert_exact("", unless_outermost, "{}}", "a:} a:}");
    assert_exact(
        "#define YY_USER_INIT BEGIN(P)",
        "x return A;\n<P>x { BEGIN(0); return B; }",
        "xx",
        "b:x a:x",
    );
}

#[test]
fn text_is_given_back() {
    let rest = "\n[a-z] return B;";
    for action in ["yyless(2);", "yyless(yyleng - 1);", "unput('z');", "unput(yytext[yyleng - 1]);"]
    {
        assert_exact("", &format!("x+yz {{ {action} return A; }}{rest}"), "xyz", "a:xy b:z");
    }
    assert_exact(
        "",
        &format!("x+yz {{ yyless(yyleng - 2); return A; }}{rest}"),
        "xxyz",
        "a:xx b:y b:z",
    );
    assert_exact(
        "",
        &format!("[a-z]+ {{ if (*yytext != 'x') REJECT; return A; }}{rest}"),
        "yxz",
        "b:y a:xz",
    );
}

#[test]
fn actions_that_read_on() {
    let comment = "\"/*\" { int last = 0, c; while ((c = input()) != '/' || last != '*') { if (c <= 0) exit(1); last = c; } return A; }";
    assert_exact("", comment, "/*/ é**/ /**/", "a:/*/ é**/ a:/**/");
    assert_exact("", comment, "/* x", "error");
    // What is read does not count towards the longest match.
    assert_exact("", &format!("{comment}\n\"/*x\" return B;"), "/*x /*y*/", "b:/*x a:/*y*/");
    let string =
        "['`] { for (int c; (c = yyinput()) != *yytext;) if (c == '\\\\') yyinput(); return A; }";
    assert_exact("", string, r"'`\'' `'`", r"a:'`\\'' a:`'`");
    let again = "\"{\" { for (int c; (c = input());) if (c == '*') { if ((c = input()) == '}') return A; unput(c); } }";
    assert_exact("", again, "{*x**} {*}", "a:{*x**} a:{*}");
    let peek = "x { int c = input(); if (c == '!') return A; unput(c); BEGIN(P); return B; }\n<P>y { BEGIN(0); return ID; }";
    assert_exact("", peek, "x!xyx", "a:x! b:x id:y b:x");

    let nested = "%%\n\"(\" { int depth = 1; while (depth) { int c = input(); if (c == '(') depth++; if (c == ')') depth--; } return A; }";
    assert_lexes(nested, "(()(())) ()", "a:(()(())) a:()");
    assert_listed(nested, 2, "nest at most");
}

#[test]
fn the_end_of_the_input() {
    let rules = "p BEGIN(P);\nq BEGIN(Q);\n<P><<EOF>> { BEGIN(0); return B; }\n<<EOF>> return A;";
    assert_exact("", rules, "p", "b: a:");
    assert_exact("", rules, "q", "a:");
    assert_exact("#define yyterminate() return B", "x return A;", "x", "a:x b:");
    assert_exact("", "x { yy_push_state(P); return A; }", "x", "a:x");
    assert_exact("", "x BEGIN(P);\n<P><<EOF>> { yyerror(\"open\"); return 0; }", "x", "error");
}
