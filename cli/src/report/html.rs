//! The report as one page. It holds the grammar as JSON, and its script draws one view at a time,
//! so that a large grammar opens quickly. `templates/report/data.js` describes the fields.

use std::collections::HashMap;

use serde_json::{Value, json};
use zubr::internals::automaton::{Automaton, State, Verdict};
use zubr::internals::conflicts::{self, Cause, Counterexample, Detail, Piece, Searcher, Strength};
use zubr::internals::grammar::Grammar;
use zubr_runtime::Trace;
use zubr_templates::internals::{Fields, report};

use super::shown_items;
use crate::input::Input;
use crate::interpreter::Interpreter;

pub fn page(name: &str, interpreter: &Interpreter, input: Option<&Input>) -> String {
    let (grammar, automaton) = (interpreter.unfolded(), &interpreter.machine.automaton);
    let rules = grammar.rules.iter().map(|rule| {
        json!({ "left": rule.left.0, "right": rule.right.iter().map(|it| it.0).collect::<Value>() })
    });
    let mut sets = HashMap::new();
    let states: Vec<String> =
        automaton.states.iter().map(|it| state(grammar, it, &mut sets).to_string()).collect();
    let mut sets: Vec<(Vec<usize>, usize)> = sets.into_iter().collect();
    sets.sort_unstable_by_key(|&(_, number)| number);
    let data = json!({
        "name": name,
        "kind": grammar.settings.table_kind.name(),
        "symbols": grammar.symbols.ids().map(|it| grammar.spelling(it)).collect::<Value>(),
        "terminalCount": grammar.terminal_count,
        "startCount": grammar.starts.len(),
        "rules": rules.collect::<Value>(),
        "tokenSets": sets.into_iter().map(|(set, _)| set).collect::<Value>(),
        "conflicts": conflicts(grammar, automaton),
        "parse": input.map(|input| parse(interpreter, input)),
    });
    // JSON has `<` only in strings, and without it no text can end the element that holds it.
    Fields::default()
        .text("data", data.to_string().replace('<', "\\u003c"))
        .text("states", format!("[{}]", states.join(",")))
        .text("style", report::STYLE)
        .text("script", report::SCRIPTS.join("\n"))
        .fill(report::PAGE)
}

/// Many reductions have the same lookaheads, so `sets` numbers those.
fn state(grammar: &Grammar, state: &State, sets: &mut HashMap<Vec<usize>, usize>) -> Value {
    let reductions = state.reductions.iter().map(|reduction| {
        let next = sets.len();
        json!([
            reduction.rule.0,
            *sets.entry(reduction.lookaheads.iter().collect()).or_insert(next)
        ])
    });
    let settled = state.settlements.iter().map(|it| {
        let verdict = match it.verdict {
            Verdict::Shift => "shift",
            Verdict::Reduce => "reduce",
            Verdict::Error => "error",
        };
        json!([it.token.0, it.rule.0, verdict])
    });
    json!({
        "items": shown_items(grammar, state).iter().map(|it| json!([it.rule.0, it.dot()])).collect::<Value>(),
        "targets": state.transitions.iter().map(|it| it.target.0).collect::<Value>(),
        "reductions": reductions.collect::<Value>(),
        "settled": settled.collect::<Value>(),
    })
}

fn conflicts(grammar: &Grammar, automaton: &Automaton) -> Value {
    let mut searcher = Searcher::new(grammar, automaton, Detail::All);
    let conflict = |cause: &Cause| {
        json!({
            "rule": cause.rule.0,
            "rival": cause.rival.map(|rule| rule.0),
            "places": cause.places.iter().map(|(state, token)| json!([state.0, token.0])).collect::<Value>(),
            "example": searcher.counterexample(cause).map(example),
        })
    };
    conflicts::causes(automaton).iter().map(conflict).collect()
}

fn example(example: Counterexample) -> Value {
    let piece = |piece: &Piece| match *piece {
        Piece::Open(rule) => json!({ "rule": rule.0 }),
        Piece::Symbol(symbol) => json!({ "symbol": symbol.0 }),
        Piece::Close => json!("close"),
        Piece::Dot => json!("dot"),
    };
    let strength = match example.strength {
        Strength::Unifying => "unifying",
        Strength::CommonPrefix => "prefix",
        Strength::SameState => "state",
    };
    let trees = example.derivations.map(|it| it.pieces.iter().map(piece).collect::<Value>());
    json!({ "strength": strength, "trees": trees })
}

fn parse(interpreter: &Interpreter, input: &Input) -> Value {
    let lexed = interpreter.lex(input);
    let mut trace = Trace::new();
    let error = interpreter.parse(&lexed, Some(&mut trace)).err();
    let tokens = lexed.tokens().map_while(Result::ok);
    json!({
        "tokens": tokens.map(|token| input.text(token.span)).collect::<Value>(),
        "steps": trace.moves().iter().map(|&(rule, state)| json!([rule.map(|it| it.index()), state])).collect::<Value>(),
        "error": error.map(|error| error.to_string()),
    })
}
