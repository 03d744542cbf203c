//! Views of a parser: its automata, its table, and what packing leaves of that.

use zubr::internals::automaton::{Automaton, Item, State};
use zubr::internals::collections::IndexVec;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};
use zubr::internals::tables::{self, Layout, Sizes};

use super::shown_items;
use super::view::{Node, View};
use crate::notation::show_item;
use crate::workbench::{own_nonterminals, used_terminals};

/// The nondeterministic automaton with a state for each item.
pub fn items(grammar: &Grammar) -> View {
    let mut all = Vec::new();
    let mut firsts: IndexVec<RuleId, usize> = IndexVec::default();
    for (id, rule) in grammar.rules.entries() {
        firsts.push(all.len());
        all.extend((0..=rule.right.len()).map(|dot| Item::new(id, dot)));
    }
    let node = |(index, item): (usize, Item)| {
        let next = item.next_symbol(grammar);
        let edges = next.into_iter().flat_map(|symbol| {
            let guesses = grammar.rules_of[symbol].iter().map(|&it| ("ε".to_owned(), firsts[it]));
            [(grammar.spelling(symbol).to_owned(), index + 1)].into_iter().chain(guesses)
        });
        Node { label: show_item(grammar, item), is_final: next.is_none(), edges: edges.collect() }
    };
    View::Graph(all.into_iter().enumerate().map(node).collect())
}

/// The deterministic automaton, with a line for each item.
pub fn states(grammar: &Grammar, automaton: &Automaton) -> View {
    let node = |state: &State| {
        let items: Vec<String> =
            shown_items(grammar, state).into_iter().map(|it| show_item(grammar, it)).collect();
        let edges = state
            .transitions
            .iter()
            .map(|it| (grammar.spelling(it.symbol).to_owned(), it.target.0 as usize));
        Node { label: items.join("\n"), is_final: state.is_final(grammar), edges: edges.collect() }
    };
    View::Graph(automaton.states.iter().map(node).collect())
}

/// Actions and gotos as a textbook has them, without default reductions.
pub fn table(grammar: &Grammar, automaton: &Automaton) -> View {
    let columns: Vec<SymbolId> =
        used_terminals(grammar).into_iter().chain(own_nonterminals(grammar)).collect();
    let cell = |state: &State, symbol: SymbolId| match state.target(symbol) {
        target if !grammar.is_terminal(symbol) => {
            target.map(|it| it.to_string()).unwrap_or_default()
        }
        _ if state.is_final(grammar) => {
            if symbol == SymbolId::END { "accept" } else { "" }.to_owned()
        }
        _ if state.errors.contains(&symbol) => "error".to_owned(),
        target => {
            let reductions = state.reductions_on(symbol).map(|rule| format!("r{rule}"));
            target
                .map(|it| format!("s{it}"))
                .into_iter()
                .chain(reductions)
                .collect::<Vec<_>>()
                .join("/")
        }
    };
    let heading = ["state"].into_iter().chain(columns.iter().map(|&it| grammar.spelling(it)));
    let rows = automaton.states.entries().map(|(id, state)| {
        [id.to_string()].into_iter().chain(columns.iter().map(|&it| cell(state, it))).collect()
    });
    View::Table([heading.map(str::to_owned).collect()].into_iter().chain(rows).collect())
}

/// The tables are those of a parser that makes every reduction.
pub fn sizes(grammar: &Grammar, automaton: &Automaton) -> View {
    let sizes = tables::build(grammar, automaton, tables::Options::TREE).sizes;
    let row = |step: &str, cells: [String; 2]| [step.to_owned()].into_iter().chain(cells).collect();
    let figures =
        |step: &str, figure: fn(Sizes) -> usize| row(step, sizes.map(|it| figure(it).to_string()));
    let columns = [grammar.terminal_count, grammar.nonterminal_range().count()];
    let layout = |sizes: Sizes| if sizes.layout == Layout::Dense { "dense" } else { "packed" };
    View::Table(vec![
        row("step", ["action", "goto"].map(str::to_owned)),
        row("cells of the full table", columns.map(|it| (it * automaton.states.len()).to_string())),
        figures("without the states that only reduce", |it| it.rows * it.columns),
        figures("without defaults", |it| it.cells_without_defaults),
        figures("without repeated rows", |it| it.cells_in_distinct_rows),
        row("layout", sizes.map(|it| layout(it).to_owned())),
        figures("cells stored", |it| it.cells_stored),
        figures("bytes", |it| it.bytes),
    ])
}
