//! Lists the trees of a forest.
//!
//! A tree is a choice from each list that has several elements. The choices work like an odometer:
//! the next tree turns the last wheel that can still turn, and starts all after it anew.

use alloc::vec::Vec;

use super::raw::RawForest;
use crate::glr::graph::{DerivationId, EdgeId, Graph, SuffixId};
use crate::index::Rule;
use crate::tables::Tables;
use crate::tree::{RawTree, TreeBuilder};

/// An element that was chosen from a list.
#[derive(Clone, Copy)]
enum Wheel {
    Derivation(DerivationId),
    Suffix(SuffixId),
}

impl Wheel {
    fn turned(self, graph: &Graph) -> Option<Self> {
        match self {
            Self::Derivation(id) => graph.derivations[id].next.map(Self::Derivation),
            Self::Suffix(id) => graph.suffixes[id].next.map(Self::Suffix),
        }
    }
}

enum Task {
    Edge(EdgeId),
    /// Chooses from the list that starts with this.
    Choose(Wheel),
    Reduce(Rule),
}

impl RawForest {
    /// Builds each tree only when it is asked for. `trivia` is a builder that has seen only those.
    pub fn trees<'a>(
        &'a self,
        tables: &'a Tables,
        trivia: &'a TreeBuilder,
    ) -> impl Iterator<Item = RawTree> + 'a {
        let mut odometer: Option<Vec<Wheel>> = Some(Vec::new());
        core::iter::from_fn(move || {
            let mut wheels = odometer.take()?;
            let tree = self.tree(tables, trivia.clone(), &mut wheels);
            while let Some(last) = wheels.pop() {
                if let Some(turned) = last.turned(&self.graph) {
                    wheels.push(turned);
                    odometer = Some(wheels);
                    break;
                }
            }
            Some(tree)
        })
    }

    /// Follows `wheels` as far as they go, and adds one at its first choice for each further list.
    fn tree(&self, tables: &Tables, mut builder: TreeBuilder, wheels: &mut Vec<Wheel>) -> RawTree {
        let graph = &self.graph;
        let (mut tasks, mut wheels_read) = (Vec::from([Task::Edge(self.root)]), 0);
        let choose_suffix = |list: SuffixId| Task::Choose(Wheel::Suffix(list));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Edge(edge) => match graph.edges[edge].derivations {
                    Some(list) => tasks.push(Task::Choose(Wheel::Derivation(list))),
                    None => {
                        let (terminal, span) = self.tokens[graph.extent(edge).start];
                        builder.shift(tables, terminal, span);
                    }
                },
                Task::Choose(mut wheel) => {
                    if wheel.turned(graph).is_some() {
                        if wheels_read == wheels.len() {
                            wheels.push(wheel);
                        }
                        wheel = wheels[wheels_read];
                        wheels_read += 1;
                    }
                    match wheel {
                        Wheel::Derivation(id) => {
                            tasks.push(Task::Reduce(graph.derivations[id].rule));
                            tasks.extend(graph.derivations[id].children.map(choose_suffix));
                        }
                        Wheel::Suffix(id) => {
                            tasks.extend(graph.suffixes[id].rest.map(choose_suffix));
                            tasks.push(Task::Edge(graph.suffixes[id].edge));
                        }
                    }
                }
                Task::Reduce(rule) => builder.reduce(tables, rule),
            }
        }
        builder.finish(tables, graph.symbol(tables, self.root), true)
    }
}
