//! A picture of a forest, in the language of Graphviz.

use alloc::format;
use alloc::string::String;
use core::fmt::Write;

use super::raw::RawForest;
use crate::glr::graph::EdgeId;
use crate::glr::readings;
use crate::span::Span;
use crate::tables::Tables;

/// A picture shows so many readings of one symbol.
const DRAWN_READINGS: usize = 64;

impl RawForest {
    /// A symbol with several readings has a point for each.
    pub fn to_dot(&self, tables: &Tables, token_label: impl Fn(Span) -> String) -> String {
        let mut dot = String::from("digraph forest {\n  ordering=out;\n");
        for (index, &(_, span)) in self.tokens.iter().enumerate() {
            let label = quote_for_dot(&token_label(span));
            _ = writeln!(dot, "  t{index} [shape=box, label={label}];");
        }
        for edge in self.live_edges() {
            if self.graph.edges[edge].derivations.is_some() && self.is_shown(tables, edge) {
                self.draw_nonterminal(tables, edge, &mut dot);
            }
        }
        dot + "}\n"
    }

    fn draw_nonterminal(&self, tables: &Tables, edge: EdgeId, dot: &mut String) {
        let (graph, name) = (&self.graph, self.name(edge));
        let readings = readings::list(graph, graph.derivations_of(edge), DRAWN_READINGS);
        let label = format!("{} {}", tables.name(graph.symbol(tables, edge)), self.span(edge));
        let color = if readings.len() > 1 { ", color=red" } else { "" };
        _ = writeln!(dot, "  {name} [label={}{color}];", quote_for_dot(&label));
        for (index, reading) in readings.iter().enumerate() {
            let mut parent = name.clone();
            if readings.len() > 1 {
                parent = format!("{name}_{index}");
                _ = writeln!(
                    dot,
                    "  {parent} [shape=point];\n  {name} -> {parent} [style=dashed];"
                );
            }
            for &child in &reading.children {
                if self.is_shown(tables, child) {
                    _ = writeln!(dot, "  {parent} -> {};", self.name(child));
                }
            }
        }
    }

    fn is_shown(&self, tables: &Tables, edge: EdgeId) -> bool {
        !tables.is_hidden(self.graph.symbol(tables, edge))
    }

    /// Stacks that differ further down have their own edges for one token, which has one name.
    fn name(&self, edge: EdgeId) -> String {
        match self.graph.edges[edge].derivations {
            None => format!("t{}", self.graph.extent(edge).start),
            Some(_) => format!("n{}", edge.index()),
        }
    }
}

/// A Graphviz string that shows `text` as it is. A line end in it ends a line on the left.
pub fn quote_for_dot(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        // Graphviz cannot read a very long string, but joins strings with `+`.
        if index % 1000 == 999 {
            quoted.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted.push_str("&amp;"),
            '\n' => quoted.push_str("\\l"),
            _ if character.is_control() => {
                quoted.push('\\');
                quoted.extend(character.escape_default());
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
