//! The two shapes of a report, each as text, as dot and as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};
use zubr_runtime::__private::quote_for_dot;

use crate::table;

pub enum View {
    Graph(Vec<Node>),
    /// The first row is the heading.
    Table(Vec<Vec<String>>),
}

pub struct Node {
    pub label: String,
    /// Whether something is recognised here.
    pub is_final: bool,
    /// The label of each, and the index of its target.
    pub edges: Vec<(String, usize)>,
}

impl View {
    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Table(rows) => table::write(output, 0, rows),
            Self::Graph(nodes) => nodes.iter().enumerate().try_for_each(|(index, node)| {
                writeln!(output, "{}", format!("{index}  {}", node.label).trim_end())?;
                let edges =
                    node.edges.iter().map(|(label, to)| vec![label.clone(), format!("→ {to}")]);
                table::write(output, 4, &edges.collect::<Vec<_>>())
            }),
        }
    }

    pub fn write_dot(&self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, "digraph report {{\n  rankdir=LR;")?;
        writeln!(output, "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];")?;
        if let Self::Graph(nodes) = self {
            for (index, node) in nodes.iter().enumerate() {
                let label = quote_for_dot(format!("{index}  {}", node.label).trim_end());
                let border = if node.is_final { ", peripheries=2" } else { "" };
                writeln!(output, "  {index} [label={label}{border}];")?;
                for (label, target) in &node.edges {
                    writeln!(output, "  {index} -> {target} [label={}];", quote_for_dot(label))?;
                }
            }
        } else {
            let mut text = Vec::new();
            self.write_text(&mut text)?;
            writeln!(
                output,
                "  table [label={}];",
                quote_for_dot(&String::from_utf8_lossy(&text))
            )?;
        }
        writeln!(output, "}}")
    }

    pub fn to_json(&self) -> Value {
        let node = |node: &Node| {
            let edges =
                node.edges.iter().map(|(label, to)| json!({ "label": label, "target": to }));
            json!({ "label": node.label, "final": node.is_final, "edges": edges.collect::<Value>() })
        };
        match self {
            Self::Table(rows) => json!({ "columns": rows[0], "rows": rows[1..] }),
            Self::Graph(nodes) => json!({ "nodes": nodes.iter().map(node).collect::<Value>() }),
        }
    }
}
