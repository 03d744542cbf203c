//! Recovery against Bison's, in random grammars whose actions steer it. Both sides are compiled.
//!
//! `ZUBR_STEERING_SEED` and `ZUBR_STEERING_GRAMMARS` choose other grammars, and more.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use zubr_tests::random::{Options, RandomGrammar, Rule, Symbol};
use zubr_tests::scratch::{Crate, Ran};
use zubr_tests::{Deriver, token_interpreter};

use crate::compiled::{run_bison, split};

const GRAMMARS_PER_CRATE: usize = 100;

/// What an action may do after it has left its number, in C and in Rust.
const STATEMENTS: [[&str; 2]; 12] = [
    ["yyerrok;", "yyerrok!();"],
    ["yyerrok;", "yyerrok!();"],
    ["yyclearin;", "yyclearin!();"],
    ["yyerrok; yyclearin;", "yyerrok!(); yyclearin!();"],
    ["YYERROR;", "if true { YYERROR!(); }"],
    ["yyclearin; YYERROR;", "yyclearin!(); if true { YYERROR!(); }"],
    ["yyerrok; YYERROR;", "yyerrok!(); if true { YYERROR!(); }"],
    ["if (!YYRECOVERING()) YYERROR;", "if !YYRECOVERING!() { YYERROR!(); }"],
    ["if (YYRECOVERING()) YYERROR;", "if YYRECOVERING!() { YYERROR!(); }"],
    ["if (YYRECOVERING()) yyclearin;", "if YYRECOVERING!() { yyclearin!(); }"],
    [
        r#"if (!YYRECOVERING()) { printf("abort "); YYABORT; }"#,
        r#"if !YYRECOVERING!() { log.push_str("abort "); YYABORT!(); }"#,
    ],
    ["YYACCEPT;", "if true { YYACCEPT!(()); }"],
];

/// Bison's parser is stopped where it seems to go on for ever.
const C_HEAD: &str = r#"%code {
    static int steps;
    #define STEP if (++steps > 500) { printf("endless "); YYABORT; }
}
%initial-action { steps = 0; }
"#;

const RUST_HEAD: &str = "%define parse.conflicts yacc\n%define parse.max-errors 1000\n\
    %parse-param {log: &mut String}\n%skip / +/\n";

/// It prints a line as the driver in C does. Each token takes three bytes.
const RUST_DRIVER: &str = r#"
macro_rules! run {
    ($parser:ident, $inputs:expr) => {
        for input in $inputs {
            let mut log = String::new();
            let recovered = $parser::parse_recovering(input, &mut log);
            for error in recovered.errors.iter().filter(|error| error.found().is_some()) {
                log += &format!("!{} ", error.span().start / 3 + 1);
            }
            println!("{log}={}", u8::from(recovered.value.is_none()));
        }
    };
}
"#;

struct Case {
    seed: u64,
    kind: &'static str,
    c: String,
    rust: String,
    /// Each is a list of the numbers of terminals.
    inputs: Vec<Vec<u8>>,
}

impl Case {
    /// `None` if the grammar has no `error` rule, or one stack could go on for ever without an error.
    fn new(seed: u64) -> Option<Self> {
        let random = &mut Rng::with_seed(seed);
        let grammar = grammar(seed, random);
        let kind = ["lalr", "ielr", "lalr", "canonical-lr"][random.usize(0..4)];
        let ours = token_interpreter(&grammar.text(), &[("parse.conflicts", "yacc")]);
        if !ours.grammar.has_error_rules() || ours.tables.features.loops {
            return None;
        }
        let derived = Deriver::new(&ours.grammar).inputs(60, 15, random);
        let mut inputs: Vec<Vec<u8>> =
            derived.iter().map(|it| it.iter().map(|token| token.0 as u8 - 3).collect()).collect();
        let terminals = 0..grammar.terminal_count as u8;
        inputs
            .extend((0..60).map(|it| (0..it / 4).map(|_| random.u8(terminals.clone())).collect()));

        // A `#` stands for an action, and a `!` after it for one that is likely to steer.
        let outline = grammar.render("#", |_, rule| match rule.right[..] {
            _ if rule.right.contains(&Symbol::Error) => "#!".to_owned(),
            // Shortcuts lead past these.
            [Symbol::Nonterminal(_)] if (seed as usize + rule.left).is_multiple_of(2) => {
                String::new()
            }
            _ => "#".to_owned(),
        });
        let (mut c, mut rust) = (C_HEAD.to_owned(), format!("%define lr.type {kind}\n{RUST_HEAD}"));
        if seed.is_multiple_of(3) {
            (c, rust) = (c + "%define parse.lac full\n", rust + "%define parse.lac full\n");
        }
        for (number, piece) in outline.split('#').enumerate() {
            if number > 0 {
                let percent = if piece.starts_with('!') { 70 } else { 20 };
                let [in_c, in_rust] = action(number, random.u8(0..100) < percent, random);
                (c, rust) = (c + &in_c, rust + &in_rust);
            }
            let piece = piece.trim_start_matches('!');
            (c, rust) = (c + piece, rust + piece);
        }
        Some(Self { seed, kind, c, rust, inputs })
    }

    fn spelled(&self, spell: impl Fn(u8) -> String) -> Vec<String> {
        self.inputs.iter().map(|input| input.iter().map(|&it| spell(it)).collect()).collect()
    }

    fn texts(&self) -> Vec<String> {
        self.spelled(|terminal| format!("t{terminal} "))
    }
}

/// Half are lists, so that a parse meets many errors.
fn grammar(seed: u64, random: &mut Rng) -> RandomGrammar {
    let options = Options { precedence: true, mid_rules: true, errors: true };
    // With useless rules, Bison's LR(1) tables can refuse valid input.
    let mut grammar = RandomGrammar::new(seed, options).without_useless_rules();
    if random.bool() {
        let list = 1 + grammar.rules.iter().map(|rule| rule.left).max().unwrap_or(0);
        let (this, last) = (Symbol::Nonterminal(list), Symbol::Terminal(0));
        let recovering = [this, Symbol::Error, last][..random.usize(2..4)].to_vec();
        let rights = [Vec::new(), vec![this, Symbol::Nonterminal(0), last], recovering];
        grammar.rules.splice(..0, rights.map(|right| Rule { left: list, right, precedence: None }));
    }
    grammar
}

/// In C and in Rust.
fn action(number: usize, steers: bool, random: &mut Rng) -> [String; 2] {
    let [c, rust] = match steers.then(|| STATEMENTS.get(random.usize(0..=STATEMENTS.len()))) {
        Some(None) => return ["{ STEP YYERROR; }".to_owned(), "%?{ false }".to_owned()],
        Some(Some(&statements)) => statements,
        None => ["", ""],
    };
    // An action that asks nothing of the parser can be chained to the next.
    if !steers && random.bool() {
        let rust = format!(r#"{{ log.push_str("{number} "); }}"#);
        return [format!(r#"{{ STEP printf("{number} "); }}"#), rust];
    }
    let note = format!(r#"YYRECOVERING!() {{ "{number}r " }} else {{ "{number} " }}"#);
    [
        format!(r#"{{ STEP printf(YYRECOVERING() ? "{number}r " : "{number} "); {c} }}"#),
        format!("{{ log.push_str(if {note}); {rust} }}"),
    ]
}

/// A line for each input of each case.
fn run_zubr(cases: &[Case]) -> String {
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "steering", "2024");
    let generate = r#"zubr::Builder::new().directory("src").allow("warnings").generate().unwrap()"#;
    user.write("build.rs", &format!("fn main() {{ {generate}; }}"));
    let (mut items, mut calls) = (RUST_DRIVER.to_owned(), String::new());
    for case in cases {
        let name = format!("seed_{}", case.seed);
        user.write(&format!("src/{name}.y"), &case.rust);
        _ = writeln!(items, "zubr_runtime::include_parser!({name});");
        _ = writeln!(calls, "run!({name}, {:?});", case.texts());
    }
    user.write("src/main.rs", &format!("{items}fn main() {{\n{calls}}}\n"));
    user.cargo(&["build"]).succeeded();
    Ran::of(&mut Command::new(user.built("steering"))).succeeded().stdout
}

/// Whether two lines agree. `has_read_all` says whether Bison has come to the end of the input.
fn agree(ours: &str, theirs: &str, has_read_all: bool) -> bool {
    let ((our_steps, our_errors), (steps, errors)) = (split(ours), split(theirs));
    // Where the input ends during recovery Bison gives up, and an outer rule may take over.
    if has_read_all && theirs.ends_with("=1") && !theirs.contains("abort") {
        return our_steps.starts_with(&steps[..steps.len() - 1]) && our_errors.starts_with(&errors);
    }
    (our_steps, our_errors) == (steps, errors)
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn the_macros_in_random_grammars() {
    let seeds = setting("ZUBR_STEERING_SEED", 0) as u64..;
    let count = setting("ZUBR_STEERING_GRAMMARS", GRAMMARS_PER_CRATE);
    let cases: Vec<Case> = seeds.filter_map(Case::new).take(count).collect();
    let (mut compared, mut recovered, mut endless, mut failures) = (0, 0, 0, Vec::new());
    for batch in cases.chunks(GRAMMARS_PER_CRATE) {
        let output = run_zubr(batch);
        let mut lines = output.lines();
        for case in batch {
            let letters = case.spelled(|terminal| char::from(b'a' + terminal).into());
            let mut differences = Vec::new();
            let ran = run_bison(&case.c, case.kind, "c - 'a' + 300", &letters);
            for ((text, (theirs, has_read_all)), ours) in
                case.texts().iter().zip(ran).zip(&mut lines)
            {
                // Here it is enough that ours has ended.
                if theirs.contains("endless") || theirs.ends_with("=2") {
                    endless += 1;
                    continue;
                }
                compared += 1;
                recovered += usize::from(theirs.contains('!') && theirs.ends_with("=0"));
                if !agree(ours, &theirs, has_read_all) {
                    differences.push(format!("input: {text}\nzubr:  {ours}\nBison: {theirs}"));
                }
            }
            if let Some(shortest) = differences.iter().min_by_key(|it| it.len()) {
                failures.push(format!("seed {}\n{}{shortest}\n", case.seed, case.rust));
            }
        }
    }
    println!("{compared} inputs compared, {recovered} recovered from, {endless} endless in Bison");
    assert!(failures.is_empty(), "{} grammars differ\n{}", failures.len(), failures.join("\n"));
    assert!(recovered > count, "{recovered}");
}
