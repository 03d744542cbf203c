//! Directed graphs, and sets that flow along their edges.

use super::BitMatrix;

/// A binary relation on `0..size`.
#[derive(Clone, Debug)]
pub struct Relation {
    successors: Vec<Vec<u32>>,
}

impl Relation {
    pub fn new(size: usize) -> Self {
        Self { successors: vec![Vec::new(); size] }
    }

    #[inline]
    pub fn add(&mut self, from: usize, to: usize) {
        self.successors[from].push(to as u32);
    }

    pub fn successors(&self, node: usize) -> &[u32] {
        &self.successors[node]
    }

    /// Adds to each row of `sets` the rows of all the nodes that it reaches.
    ///
    /// This is Digraph from DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
    /// Sets" (1982), with the search for components taken out of it.
    pub fn propagate(&self, sets: &mut BitMatrix) {
        self.for_each_component(|members| {
            let root = members[0] as usize;
            for &member in members {
                // In a cycle every member is some member's successor, so none is missed.
                for &successor in &self.successors[member as usize] {
                    sets.union_rows(root, successor as usize);
                }
            }
            for &member in &members[1..] {
                sets.union_rows(member as usize, root);
            }
        });
    }

    /// The nodes that reach themselves.
    pub fn nodes_on_cycles(&self) -> Vec<usize> {
        let mut nodes = Vec::new();
        self.for_each_component(|members| {
            if members.len() > 1 || self.successors[members[0] as usize].contains(&members[0]) {
                nodes.extend(members.iter().map(|&member| member as usize));
            }
        });
        nodes.sort_unstable();
        nodes
    }

    /// Visits each strongly connected component after those that it reaches (Tarjan, 1972).
    pub fn for_each_component(&self, mut visit: impl FnMut(&[u32])) {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        let mut lowest = vec![UNSEEN; self.successors.len()];
        let mut open: Vec<u32> = Vec::new();
        // A node, its height on `open`, and how many of its edges have been followed.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        for root in 0..self.successors.len() {
            if lowest[root] != UNSEEN {
                continue;
            }
            open.push(root as u32);
            lowest[root] = 1;
            path.push((root, 1, 0));
            while let Some((node, height, followed)) = path.last_mut() {
                if let Some(&next) = self.successors[*node].get(*followed) {
                    let next = next as usize;
                    if lowest[next] == UNSEEN {
                        open.push(next as u32);
                        lowest[next] = open.len();
                        path.push((next, open.len(), 0));
                    } else {
                        lowest[*node] = lowest[*node].min(lowest[next]);
                        *followed += 1;
                    }
                    continue;
                }
                if lowest[*node] == *height {
                    visit(&open[*height - 1..]);
                    open.drain(*height - 1..).for_each(|member| lowest[member as usize] = DONE);
                }
                path.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_shares_its_sets() {
        let mut relation = Relation::new(4);
        let mut sets = BitMatrix::new(4, 4);
        for (from, to) in [(0, 1), (1, 2), (2, 1), (2, 3)] {
            relation.add(from, to);
        }
        (0..4).for_each(|node| sets.insert(node, node));
        relation.propagate(&mut sets);
        let rows: Vec<Vec<_>> = (0..4).map(|node| sets.row(node).iter().collect()).collect();
        assert_eq!(rows, [vec![0, 1, 2, 3], vec![1, 2, 3], vec![1, 2, 3], vec![3]]);
        assert_eq!(relation.nodes_on_cycles(), [1, 2]);
    }
}
