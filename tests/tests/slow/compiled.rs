//! zubr's recovery and GLR against parsers that Bison has generated and a C compiler has built.

use std::process::Command;

use fastrand::Rng;
use zubr::internals::collections::Id;
use zubr::internals::grammar::{Origin, RuleId};
use zubr_cli::internals::Input;
use zubr_runtime::Trace;
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::scratch::Ran;
use zubr_tests::{Deriver, spell, token_interpreter};

zubr_runtime::include_parser!(c_dprec);
zubr_runtime::include_parser!(c_merge);
zubr_runtime::include_parser!(controls);

/// Each character is a token, which `TOKEN` classifies. It prints a line for each argument.
const DRIVER: &str = r#"
%code top {
    #define _GNU_SOURCE
    #include <stdio.h>
    #include <string.h>
    static const char *input;
    static int position;
    static int yylex(void);
    static void yyerror(const char *message) { printf("!%d ", position); }
    #define FORMAT(...) ({ char *text; asprintf(&text, __VA_ARGS__); text; })
}
%define api.value.type {char *}
%code {
    static int yylex(void) {
        int c = position < strlen(input) ? input[position] : 0;
        position = position + (position <= strlen(input));
        yylval = FORMAT("%c", c);
        return c ? TOKEN : 0;
    }
    int main(int count, char **arguments) {
        for (int index = 1; index < count; index++) {
            input = arguments[index], position = 0;
            int outcome = yyparse();
            printf("=%d%s\n", outcome, position > strlen(input) ? "$" : "");
        }
    }
}
"#;

/// The line for each input, and whether the parser has read its end.
pub fn run_bison(grammar: &str, kind: &str, token: &str, inputs: &[String]) -> Vec<(String, bool)> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path();
    std::fs::write(path.join("g.y"), [DRIVER, grammar].concat()).unwrap();
    crate::bison(path, "g.y".as_ref(), kind);
    Ran::of(
        Command::new("cc")
            .args(["-w", &format!("-DTOKEN=({token})"), "parser.c", "-o", "parser"])
            .current_dir(path),
    )
    .succeeded();
    let lines: Vec<_> = Ran::of(Command::new(path.join("parser")).args(inputs))
        .succeeded()
        .stdout
        .lines()
        .map(|line| (line.trim_end_matches('$').to_owned(), line.ends_with('$')))
        .collect();
    assert_eq!(lines.len(), inputs.len());
    lines
}

fn random_inputs(pieces: &[&str], count: usize, longest: usize) -> Vec<String> {
    let mut random = Rng::with_seed(1);
    (0..count)
        .map(|_| {
            (0..random.usize(0..longest)).map(|_| pieces[random.usize(0..pieces.len())]).collect()
        })
        .collect()
}

/// The reductions and the places of the errors in a line from the driver.
pub fn split(line: &str) -> (Vec<&str>, Vec<usize>) {
    let (errors, steps): (Vec<&str>, Vec<&str>) =
        line.split(' ').partition(|word| word.starts_with('!'));
    (steps, errors.iter().map(|word| word[1..].parse().unwrap()).collect())
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn recovery_in_random_grammars() {
    let mut recovered = 0;
    for seed in 0..400 {
        let grammar =
            RandomGrammar::new(seed, Options { precedence: true, mid_rules: false, errors: true });
        let ours = token_interpreter(
            &grammar.text(),
            &[("lr.type", "lalr"), ("parse.conflicts", "yacc"), ("parse.max-depth", "10000")],
        );
        // Bison's parser would never get out of a cycle.
        if !ours.grammar.has_error_rules() || ours.tables.features.cycles {
            continue;
        }
        let inputs = Deriver::new(&ours.grammar).inputs(40, 15, &mut Rng::with_seed(seed));
        let letters: Vec<String> = inputs
            .iter()
            .map(|tokens| tokens.iter().map(|token| char::from(b'a' + token.0 as u8 - 3)).collect())
            .collect();
        let theirs = run_bison(
            &grammar.render("", |index, _| format!("{{ printf(\"{index} \"); }}")),
            "lalr",
            "c - 'a' + 300",
            &letters,
        );
        for (tokens, (line, _)) in
            inputs.iter().zip(&theirs).filter(|(_, it)| !it.0.ends_with("=2"))
        {
            let input = Input::from_text(&spell(&ours.grammar, tokens));
            let lexed = ours.lex(&input);
            let mut trace = Trace::new();
            let (_, errors) = ours.parse_recovering(&lexed, Some(&mut trace));
            let table = trace.to_string();
            let rules = table
                .lines()
                .filter_map(|row| row.split_once("  reduce ")?.1.split(' ').next()?.parse().ok());
            let rules = rules
                .map(|rule| &ours.grammar.rules[RuleId::new(rule)])
                .filter(|it| ours.grammar.symbols[it.left].origin == Origin::Named);
            let mut reductions: Vec<String> =
                rules.map(|rule| (rule.production.index() - 1).to_string()).collect();
            let places: Vec<usize> =
                errors.iter().map(|error| lexed.token_number(error.span().start)).collect();
            let (steps, wanted_places) = split(line);
            // Where the input ends during recovery Bison gives up, and an outer rule may take over.
            if line.ends_with("=1") {
                reductions.truncate(steps.len() - 1);
            }
            let context = format!("{} in\n{}", spell(&ours.grammar, tokens), grammar.text());
            assert_eq!(
                (reductions.join(" "), places),
                (steps[..steps.len() - 1].join(" "), wanted_places),
                "{context}"
            );
            recovered += usize::from(!errors.is_empty() && line.ends_with("=0"));
        }
    }
    assert!(recovered > 500, "{recovered}");
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn the_macros_of_yacc() {
    let inputs = random_inputs(
        &["ab;", "ab;", "a", "b", ";", "(", ")", "ee", "c", "c", "qq", "zz"],
        3000,
        9,
    );
    let twin = r#"%%
        program: lines { printf("P "); } ;
        lines: %empty | lines line ;
        line: 'a' 'b' ';' { printf(YYRECOVERING() ? "r " : "L "); } | '(' lines ')' { printf("B "); }
            | '(' error ')' { printf("b "); yyerrok; } | 'e' 'e' { printf("R "); YYERROR; }
            | 'q' 'q' { printf("Q "); YYABORT; } | 'z' 'z' { printf("Z "); YYACCEPT; }
            | 'c' error { printf("C "); yyclearin; } | error ';' { printf("E "); } ;"#;
    for (input, (line, _)) in inputs.iter().zip(run_bison(twin, "lalr", "c", &inputs)) {
        let mut log = String::new();
        let recovered = controls::parse_recovering(input, &mut log);
        let reported = recovered.errors.iter().filter(|error| error.found().is_some());
        let (steps, places) = split(&line);
        let ours = (
            format!("{log}={}", u8::from(recovered.value.is_none())),
            reported.map(|error| error.span().start + 1).collect(),
        );
        assert_eq!(ours, (steps.concat(), places), "{input}");
    }
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn a_declaration_or_an_expression() {
    let inputs = random_inputs(
        &["T(x);", "T(x)=", "T((x));", "T(T(x));", "T(x)+", "y;", "y=", "Tx;", "T(y)=z+T(x);"],
        1500,
        5,
    );
    let twin = |first: &str, second: &str| {
        format!(
            r#"%glr-parser
            %code {{ static char *either(char *first, char *second) {{ return FORMAT("or(%s,%s)", first, second); }} }}
            %token TYPE NAME
            %right '='
            %left '+'
            %%
            top: program {{ printf("%s", $1); }} ;
            program: %empty {{ $$ = ""; }} | program statement {{ $$ = FORMAT("%s%s;", $1, $2); }} ;
            statement: expr ';' {first} | declaration {second} ;
            expr: NAME | TYPE '(' expr ')' {{ $$ = FORMAT("cast(%s,%s)", $1, $3); }}
                | expr '+' expr {{ $$ = FORMAT("add(%s,%s)", $1, $3); }} | expr '=' expr {{ $$ = FORMAT("set(%s,%s)", $1, $3); }} ;
            declaration: TYPE declarator ';' {{ $$ = FORMAT("declare(%s,%s)", $1, $2); }}
                | TYPE declarator '=' expr ';' {{ $$ = FORMAT("define(%s,%s,%s)", $1, $2, $4); }} ;
            declarator: NAME | '(' declarator ')' {{ $$ = $2; }} ;"#
        )
    };
    let token = "c >= 'a' ? NAME : c == 'T' ? TYPE : c";
    let parsers: [(fn(&str) -> _, _); 2] = [
        (|it| c_dprec::parse(it), twin("%dprec 1", "%dprec 2")),
        (|it| c_merge::parse(it), twin("%merge <either>", "%merge <either>")),
    ];
    for (parse, twin) in parsers {
        for (input, (line, _)) in inputs.iter().zip(run_bison(&twin, "lalr", token, &inputs)) {
            let ours = parse(input).map_or_else(
                |error| format!("!{} =1", error.span().start + 1),
                |value| value + "=0",
            );
            assert!(line.ends_with(&ours), "{input}: {ours}, but Bison has {line}");
        }
    }
}
