//! Fits a flow graph into blocks and loops, since Rust has no `goto`.
//!
//! As in Ramsey, "Beyond Relooper" (2022), a node stands inside the one that dominates it, a jump
//! forward is a `break`, and a jump back is a `continue`. That fails for a jump into the middle of a
//! loop, and rustc cannot nest without end. So some nodes start a *region* of their own, which is
//! entered through a `loop { match … }`. Most lexers have only the region of the start.

use crate::lexer::flow::{Edge, Node};

const DEEPEST_NESTING: usize = 60;

#[derive(Clone, Debug, Default)]
pub(super) struct Position {
    pub starts_region: bool,
    /// Whether several edges jump forward to it.
    pub is_join: bool,
    pub is_loop_head: bool,
    /// The joins whose nearest dominator it is, by rank.
    pub joins: Vec<usize>,
    /// Its place in reverse post-order. A jump to a lower rank goes back.
    rank: usize,
    /// The start of a region has none.
    dominator: Option<usize>,
}

/// The position of each node.
pub(super) fn find(nodes: &[Node]) -> Vec<Position> {
    let mut successors = vec![Vec::new(); nodes.len()];
    for (number, node) in nodes.iter().enumerate() {
        for edge in node.all_edges() {
            // A run is one call, and needs no loop.
            if let Edge::Step { to, .. } = edge
                && edge != Edge::run(number)
            {
                successors[number].push(to);
            }
        }
    }
    let order = reverse_post_order(&successors);
    let mut positions = vec![Position::default(); nodes.len()];
    for (rank, &node) in order.iter().enumerate() {
        positions[node].rank = rank;
    }
    positions[0].starts_region = true;
    let mut layout = Layout { successors, order, positions };
    loop {
        layout.find_dominators();
        if !layout.cut_entered_loops() && !layout.cut_deep_nesting() {
            return layout.positions;
        }
    }
}

fn reverse_post_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; successors.len()]);
    let mut path = vec![(0, successors[0].iter())];
    while let Some((node, rest)) = path.last_mut() {
        match rest.next() {
            Some(&next) if is_seen[next] => {}
            Some(&next) => {
                is_seen[next] = true;
                path.push((next, successors[next].iter()));
            }
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

struct Layout {
    successors: Vec<Vec<usize>>,
    order: Vec<usize>,
    positions: Vec<Position>,
}

impl Layout {
    /// Forward edges are enough, once no jump leads into a loop. A node that two regions lead to
    /// starts one.
    fn find_dominators(&mut self) {
        for position in &mut self.positions {
            let Position { rank, starts_region, .. } = *position;
            *position = Position { rank, starts_region, ..Position::default() };
        }
        for &node in &self.order {
            if let Position { is_join: true, dominator: Some(above), .. } = self.positions[node] {
                self.positions[above].joins.push(node);
            }
            for &next in &self.successors[node] {
                let Position { rank, starts_region, dominator, .. } = self.positions[next];
                if starts_region || rank <= self.positions[node].rank {
                    continue;
                }
                let common = dominator.map_or(Some(node), |it| self.common_dominator(it, node));
                let position = &mut self.positions[next];
                position.is_join = dominator.is_some();
                position.starts_region = common.is_none();
                position.dominator = common;
            }
        }
    }

    fn common_dominator(&self, mut first: usize, mut second: usize) -> Option<usize> {
        while first != second {
            if self.positions[first].rank > self.positions[second].rank {
                first = self.positions[first].dominator?;
            } else {
                second = self.positions[second].dominator?;
            }
        }
        Some(first)
    }

    /// Finds the heads of loops. Returns whether it has started a region.
    fn cut_entered_loops(&mut self) -> bool {
        let mut has_cut = false;
        for &node in &self.order {
            for &next in &self.successors[node] {
                if self.positions[next].rank > self.positions[node].rank {
                    continue;
                }
                if self.common_dominator(node, next) == Some(next) {
                    self.positions[next].is_loop_head = true;
                } else if !self.positions[next].starts_region {
                    self.positions[next].starts_region = true;
                    has_cut = true;
                }
            }
        }
        has_cut
    }

    /// Each join is a block around its dominator's code. Returns whether it has started a region.
    fn cut_deep_nesting(&mut self) -> bool {
        let (mut depths, mut has_cut) = (vec![0; self.order.len()], false);
        for &node in &self.order {
            let position = &mut self.positions[node];
            let mut depth = match position.dominator {
                Some(above) if !position.starts_region => depths[above] + 1,
                _ => 0,
            };
            if depth > DEEPEST_NESTING {
                (position.starts_region, depth, has_cut) = (true, 0, true);
            }
            let fitting = position.joins.len().min(DEEPEST_NESTING - depth);
            for join in position.joins.split_off(fitting) {
                (self.positions[join].starts_region, has_cut) = (true, true);
            }
            depths[node] = depth + fitting;
        }
        has_cut
    }
}
