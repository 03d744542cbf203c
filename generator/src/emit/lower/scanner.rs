//! A mode's flow graph as direct code.

use super::structure::{self, Position};
use crate::emit::model::{Branch, Found, Jump, ScanState, Scanner, Turn};
use crate::grammar::{Grammar, ModeId, Outcome};
use crate::lexer::flow::{Edge, Flow, Node, Test};
use crate::lexer::{Dfa, Lexer};

pub(super) fn scanner(grammar: &Grammar, lexer: &Lexer, codes: &[usize], mode: ModeId) -> Scanner {
    let Flow { nodes, .. } = Flow::new(lexer, mode);
    let nester = Nester {
        grammar,
        lexer,
        codes,
        mode,
        positions: structure::find(&nodes),
        is_after_match: after_matches(&nodes),
        nodes,
    };
    let starts = (0..nester.nodes.len()).filter(|&node| nester.positions[node].starts_region);
    let regions: Vec<ScanState> = starts.map(|it| nester.state(it, &mut Vec::new())).collect();
    Scanner {
        blanks: if has_names(&lexer.dfa, mode) { blanks(&regions[0]) } else { Vec::new() },
        backs_up: nester.is_after_match.contains(&true),
        regions,
    }
}

/// Names need blanks between them. Data such as JSON often has none, and a test would be wasted.
fn has_names(dfa: &Dfa, mode: ModeId) -> bool {
    let letter = dfa.alphabet.class_of(b'a'.into());
    let after_letters =
        |start: usize| (0..8).fold(start, |state, _| dfa.states[state].next[letter]);
    dfa.starts[mode].iter().any(|&start| after_letters(start) != 0)
}

/// The bytes of a rule like `%skip /[ \n]+/`.
fn blanks(start: &ScanState) -> Vec<usize> {
    for Branch { keys, turn } in &start.branches {
        if let Turn::Step { jump: Jump::Into(next), .. } = turn
            && let ScanState { run, branches, otherwise: Turn::Skip(_), .. } = &**next
            && run == keys
            && branches.is_empty()
        {
            return run.clone();
        }
    }
    Vec::new()
}

/// For each node, whether a match may have been passed on the way to it.
fn after_matches(nodes: &[Node]) -> Vec<bool> {
    let mut pending = Vec::new();
    for edge in nodes.iter().flat_map(Node::all_edges) {
        if let Edge::Step { passed: Some(_), to, .. } = edge {
            pending.push(to);
        }
    }
    let mut is_after = vec![false; nodes.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_after[node], true) {
            for edge in nodes[node].all_edges() {
                if let Edge::Step { to, .. } = edge {
                    pending.push(to);
                }
            }
        }
    }
    is_after
}

struct Nester<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    codes: &'a [usize],
    mode: ModeId,
    nodes: Vec<Node>,
    positions: Vec<Position>,
    is_after_match: Vec<bool>,
}

impl Nester<'_> {
    /// `loops` has the heads of the loops around it. It recurses as deep as a region nests.
    fn state(&self, number: usize, loops: &mut Vec<usize>) -> ScanState {
        let (node, position) = (&self.nodes[number], &self.positions[number]);
        loops.push(number);
        let (mut run, mut branches) = (Vec::new(), Vec::new());
        for (edge, keys) in &node.edges {
            if *edge == Edge::run(number) {
                run.clone_from(keys);
            // The start lists all bytes, so that the first jump needs no range check.
            } else if *edge != node.otherwise || number == 0 {
                branches.push(Branch { keys: keys.clone(), turn: self.turn(number, *edge, loops) });
            }
        }
        let otherwise = self.turn(number, node.otherwise, loops);
        let joins = position.joins.iter().map(|&join| self.state(join, loops)).collect();
        loops.pop();
        debug_assert!(run.is_empty() || node.test == Test::Byte);
        ScanState {
            number,
            is_loop_head: position.is_loop_head,
            run,
            test: node.test,
            branches,
            otherwise,
            joins,
        }
    }

    fn turn(&self, from: usize, edge: Edge, loops: &mut Vec<usize>) -> Turn {
        match edge {
            Edge::Fail if self.is_after_match[from] => Turn::BackUp,
            Edge::Fail | Edge::Unknown => Turn::Undecided,
            Edge::Match(rule) if self.only_skips(rule) => Turn::Skip(self.found(rule)),
            Edge::Match(rule) => Turn::Match(self.found(rule)),
            Edge::Step { passed, width, to } => Turn::Step {
                passed: passed.map(|rule| self.found(rule)),
                width,
                jump: self.jump(to, loops),
            },
        }
    }

    fn jump(&self, to: usize, loops: &mut Vec<usize>) -> Jump {
        if loops.contains(&to) {
            Jump::BackTo(to)
        } else if self.positions[to].starts_region {
            Jump::ToRegion(to)
        } else if self.positions[to].is_join {
            Jump::ToJoin(to)
        } else {
            Jump::Into(Box::new(self.state(to, loops)))
        }
    }

    fn found(&self, rule: usize) -> Found {
        let keywords_of = self.lexer.hosts_keywords[rule].then_some(self.mode);
        Found { code: self.codes[rule], keywords_of }
    }

    fn only_skips(&self, index: usize) -> bool {
        let rule = &self.grammar.lexicon.rules[index];
        rule.outcome == Outcome::Skip
            && rule.action.is_none()
            && rule.mode_change.is_none()
            && !self.lexer.hosts_keywords[index]
            && self.lexer.look_aheads[index].is_none()
    }
}
