//! The error for readings that nothing chooses among.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::graph::{Derivation, EdgeId, Graph};
use super::readings::{self, Reading};
use crate::tables::Tables;

/// An error shows so many symbols of each reading.
const SHOWN_SYMBOLS: usize = 40;

#[derive(Clone, Debug)]
pub(crate) struct Ambiguity {
    /// They count the symbols on the real stack, and then the tokens of the fork.
    pub positions: Range<usize>,
    pub message: String,
}

impl Ambiguity {
    /// Shows the first two readings among these derivations of `edge`.
    pub(super) fn new(
        graph: &Graph,
        tables: &Tables,
        edge: EdgeId,
        derivations: impl Iterator<Item = Derivation>,
    ) -> Self {
        let name = tables.name(graph.symbol(tables, edge));
        let mut message = ["ambiguous ", name, ": it reads"].concat();
        for (index, reading) in readings::list(graph, derivations, 2).into_iter().enumerate() {
            message += if index == 0 { " as " } else { " and as " };
            draw(graph, tables, reading, &mut message);
        }
        Self { positions: graph.extent(edge), message }
    }
}

/// Writes a reading as `(left symbol …)`. What was parsed before the fork is only named.
fn draw(graph: &Graph, tables: &Tables, reading: Reading, text: &mut String) {
    text.extend(["(", tables.name(tables.left_symbol(reading.rule))]);
    // For each open bracket, the children that are still to be written.
    let mut open = Vec::from([reading.children.into_iter()]);
    let mut shown = 0;
    while let Some(children) = open.last_mut() {
        let Some(edge) = children.next() else {
            text.push(')');
            open.pop();
            continue;
        };
        let symbol = graph.symbol(tables, edge);
        if tables.is_hidden(symbol) {
            continue;
        }
        shown += 1;
        match readings::list(graph, graph.derivations_of(edge), 1).pop() {
            Some(reading) if shown < SHOWN_SYMBOLS => {
                text.extend([" (", tables.name(symbol)]);
                open.push(reading.children.into_iter());
            }
            _ => text.extend([" ", tables.name(symbol)]),
        }
    }
}
