//! Finds the place that each `@L` and `@R` of a rule stands for.
//!
//! A marker is an inlined symbol that is absent, as an `x?` may be. An absent symbol covers the gap
//! between its neighbours: it starts where the one before it ends, and ends where the next starts.
//! `@R` is the start of its gap, and `@L` the end.
//!
//! ```text
//! rule    "let"  @R  @L  NAME
//! text     let ^         ^ x
//!              @R        @L
//! ```
//!
//! Where several absent symbols meet, LALRPOP's behaviour is kept, so that a port has the same values.
//! There a symbol overlooks those whose spelling does not sort after its own.

use std::ops::Range;

use crate::emit::model::Anchor;
use crate::grammar::{Grammar, Origin, Rule, Step};
use crate::syntax::ast::Marker;

/// A step of the recipe, as a node of its tree.
struct Node<'a> {
    name: &'a str,
    range: Range<usize>,
    parent: Option<usize>,
    children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Start,
    End,
}

/// For each step of the recipe, its place if it is a marker.
pub(super) fn anchors(grammar: &Grammar, rule: &Rule) -> Vec<Option<Anchor>> {
    let edge_of = |step: &Step| match step {
        Step::Apply(id, _) => match grammar.symbols[grammar.productions[*id].left.symbol].origin {
            Origin::Marker(Marker::Left) => Some(Edge::End),
            Origin::Marker(Marker::Right) => Some(Edge::Start),
            _ => None,
        },
        Step::Take(_) => None,
    };
    let (mut nodes, mut anchors) = (None, Vec::new());
    for (index, step) in rule.recipe.iter().enumerate() {
        anchors.push(edge_of(step).map(|edge| {
            anchor(nodes.get_or_insert_with(|| tree(grammar, rule)), index, edge, rule.right.len())
        }));
    }
    anchors
}

fn tree<'a>(grammar: &'a Grammar, rule: &Rule) -> Vec<Node<'a>> {
    let (mut nodes, mut roots) = (Vec::<Node<'a>>::new(), Vec::<usize>::new());
    for (index, step) in rule.recipe.iter().enumerate() {
        let (symbol, range, children) = match step {
            &Step::Take(position) => (rule.right[position], position..position + 1, Vec::new()),
            Step::Apply(id, range) => {
                let production = &grammar.productions[*id];
                let children = roots.split_off(roots.len() - production.right.len());
                (production.left.symbol, range.clone(), children)
            }
        };
        for &child in &children {
            nodes[child].parent = Some(index);
        }
        nodes.push(Node { name: &grammar.symbols[symbol].name, range, parent: None, children });
        roots.push(index);
    }
    nodes
}

/// Each turn goes to a symbol that is present, to one that sorts later, or up. So it ends.
fn anchor(nodes: &[Node<'_>], mut index: usize, mut edge: Edge, length: usize) -> Anchor {
    loop {
        let node = &nodes[index];
        if !node.range.is_empty() {
            return match edge {
                Edge::Start => Anchor::Start { above: length - 1 - node.range.start },
                Edge::End => Anchor::End { above: length - node.range.end },
            };
        }
        let Some(parent) = node.parent else { return Anchor::Ahead };
        let siblings = &nodes[parent].children;
        let (before, after) = siblings.split_at(siblings.partition_point(|&it| it < index));
        let counts = |&&it: &&usize| !nodes[it].range.is_empty() || nodes[it].name > node.name;
        let previous = before.iter().rfind(counts).map(|&it| (it, Edge::End));
        let next = after.iter().find(counts).map(|&it| (it, Edge::Start));
        let neighbour = if edge == Edge::Start { previous.or(next) } else { next.or(previous) };
        (index, edge) = neighbour.unwrap_or((parent, edge));
    }
}
