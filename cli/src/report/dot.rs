//! The automaton for Graphviz.

use std::io::{self, Write};

use zubr::internals::automaton::Automaton;
use zubr::internals::grammar::Grammar;
use zubr_runtime::__private::quote_for_dot;

use super::shown_items;
use crate::notation::show_item;

/// Gotos are dashed, and states with conflicts are red.
pub fn automaton(
    grammar: &Grammar,
    automaton: &Automaton,
    output: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        output,
        "digraph automaton {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];"
    )?;
    for (id, state) in automaton.states.entries() {
        let items: String = shown_items(grammar, state)
            .into_iter()
            .map(|item| show_item(grammar, item) + "\n")
            .collect();
        let has_conflict =
            automaton.conflicts.binary_search_by_key(&id, |conflict| conflict.state).is_ok();
        let color = if has_conflict { ", color=red" } else { "" };
        writeln!(
            output,
            "  {id} [label={}{color}];",
            quote_for_dot(&format!("State {id}\n{items}"))
        )?;
        for transition in &state.transitions {
            let style = if grammar.is_terminal(transition.symbol) { "" } else { ", style=dashed" };
            writeln!(
                output,
                "  {id} -> {} [label={}{style}];",
                transition.target,
                quote_for_dot(grammar.spelling(transition.symbol))
            )?;
        }
    }
    writeln!(output, "}}")
}
