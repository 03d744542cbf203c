//! A view of the lexer's DFA.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use zubr::internals::grammar::{Grammar, Outcome};
use zubr::internals::lexer::Lexer;

use super::view::{Node, View};
use crate::workbench::ranges_by_class;

/// An edge shows so many ranges of characters. A Unicode class has hundreds.
const SHOWN_RANGES: usize = 8;

/// The dead state is left out. A keyword that is looked up after a match has no state.
pub fn dfa(grammar: &Grammar, Lexer { dfa, hosts_keywords, .. }: &Lexer) -> View {
    let ranges = ranges_by_class(&dfa.alphabet);
    let nodes = dfa.states.iter().enumerate().skip(1).map(|(index, state)| {
        let modes = dfa.starts.entries().filter(|(_, starts)| starts.contains(&index));
        let starts = modes.map(|(mode, _)| format!("start of {}", grammar.lexicon.modes[mode]));
        let rules: BTreeSet<usize> = state.matches.iter().flatten().copied().collect();
        let matches = rules.iter().map(|&rule| match grammar.lexicon.rules[rule].outcome {
            Outcome::Token(token) if hosts_keywords[rule] => {
                format!("{} or a keyword", grammar.describe(token))
            }
            Outcome::Token(token) => grammar.describe(token).to_owned(),
            Outcome::Skip => "%skip".to_owned(),
            Outcome::More => "%more".to_owned(),
        });
        let mut by_target: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for (&target, ranges) in state.next.iter().zip(&ranges).filter(|&(&it, _)| it != 0) {
            by_target.entry(target - 1).or_default().extend(ranges.iter().cloned());
        }
        Node {
            label: starts.chain(matches).collect::<Vec<_>>().join(", "),
            is_final: !rules.is_empty(),
            edges: by_target.into_iter().map(|(target, it)| (show_set(it), target)).collect(),
        }
    });
    View::Graph(nodes.collect())
}

/// `[0-9a-f]`
fn show_set(mut ranges: Vec<RangeInclusive<u32>>) -> String {
    ranges.sort_unstable_by_key(|range| *range.start());
    let character = |code: u32| match char::from_u32(code) {
        Some(it @ ('-' | '[' | ']' | '\\' | '^')) => format!("\\{it}"),
        Some(it @ ' '..='~') => it.to_string(),
        Some(it @ ('\n' | '\r' | '\t')) => it.escape_default().to_string(),
        _ => format!("\\x{{{code:x}}}"),
    };
    let mut runs = ranges.chunk_by(|one, next| one.end() + 1 == *next.start()).map(|run| {
        match (*run[0].start(), *run[run.len() - 1].end()) {
            (low, high) if low == high => character(low),
            (low, high) => format!("{}-{}", character(low), character(high)),
        }
    });
    let shown: String = runs.by_ref().take(SHOWN_RANGES).collect();
    format!("[{shown}{}]", if runs.next().is_some() { "…" } else { "" })
}
