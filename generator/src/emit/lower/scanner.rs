//! The DFA as direct code.
//!
//! Rust has no `goto`, so the states become nested blocks and loops, as in Ramsey, "Beyond
//! Relooper" (2022): a state stands inside the one that dominates it, a jump forward is a `break`,
//! and a jump back is a `continue`. Whatever is rare or does not fit leaves the token undecided, and
//! the runtime scans it again by table: backing up to a shorter match, assertions, characters beyond
//! ASCII that a state tells apart, and jumps into the middle of a loop.

use std::collections::BTreeMap;

use crate::emit::model::{Branch, Jump, ScanState, Stop, Width};
use crate::grammar::{Grammar, ModeId, Outcome};
use crate::lexer::{Dfa, Lexer};

/// A mode with more states, or deeper nesting, stays a table.
const MOST_STATES: usize = 400;
const DEEPEST_NESTING: usize = 60;

/// The start of a mode, with all its states inside it, unless they are too many.
pub(super) fn nest(
    grammar: &Grammar,
    lexer: &Lexer,
    codes: &[usize],
    mode: ModeId,
) -> Option<ScanState> {
    let graph = Graph::new(&lexer.dfa, mode)?;
    Some(Nester { grammar, lexer, codes, mode, graph: &graph }.state(0))
}

/// Where a byte leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Dead,
    Step(Width, usize),
    Undecided,
}

/// The edges of a state, by byte.
type Row = Vec<Edge>;

fn row_of(dfa: &Dfa, state: usize) -> Row {
    let (alphabet, next) = (&dfa.alphabet, &dfa.states[state].next);
    let step =
        |width: Width, next: usize| if next == 0 { Edge::Dead } else { Edge::Step(width, next) };
    let single_bytes = if alphabet.is_text { 0x80 } else { 0x100 };
    let mut row: Row =
        (0..single_bytes).map(|byte| step(Width::Byte, next[alphabet.class_of(byte)])).collect();

    let mut beyond_ascii = alphabet.runs_from(0x80).map(|(_, class)| next[class]);
    let edge = match beyond_ascii.next() {
        Some(first) if beyond_ascii.all(|other| other == first) => {
            // The input is valid UTF-8, so a loop need not know where its characters end.
            step(if first == state { Width::Byte } else { Width::Character }, first)
        }
        _ => Edge::Undecided,
    };
    row.resize(0x100, edge);
    row
}

/// The edges on which all the start states of a mode agree.
fn start_row(dfa: &Dfa, mode: ModeId) -> Row {
    let mut starts = dfa.starts[mode].clone();
    starts.sort_unstable();
    starts.dedup();
    let mut row = row_of(dfa, starts[0]);
    for &other in &starts[1..] {
        for (edge, other) in row.iter_mut().zip(row_of(dfa, other)) {
            if *edge != other {
                *edge = Edge::Undecided;
            }
        }
    }
    // The start stands apart from its state, in which bytes beyond ASCII may loop.
    if dfa.alphabet.is_text {
        for edge in &mut row[0x80..] {
            if let Edge::Step(width, _) = edge {
                *width = Width::Character;
            }
        }
    }
    row
}

struct Node {
    /// Its state in the DFA. `None` for the start, which no edge leads back to.
    origin: Option<usize>,
    row: Row,
    dominator: usize,
    /// Whether several edges jump forward to it.
    is_join: bool,
    is_loop_head: bool,
}

/// The states that direct code reaches, in reverse post-order.
struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    fn new(dfa: &Dfa, mode: ModeId) -> Option<Self> {
        let node = |origin: Option<usize>, row: Row| Node {
            origin,
            row,
            dominator: 0,
            is_join: false,
            is_loop_head: false,
        };
        let mut is_seen = vec![false; dfa.states.len()];
        // Each node of the path, with the next byte to follow from it.
        let (mut nodes, mut path) = (Vec::new(), vec![(node(None, start_row(dfa, mode)), 0)]);
        while let Some((last, byte)) = path.last_mut() {
            let Some(&edge) = last.row.get(*byte) else {
                nodes.extend(path.pop().map(|(done, _)| done));
                continue;
            };
            *byte += 1;
            if let Edge::Step(_, next) = edge
                && !is_seen[next]
            {
                is_seen[next] = true;
                path.push((node(Some(next), row_of(dfa, next)), 0));
            }
            if nodes.len() + path.len() > MOST_STATES {
                return None;
            }
        }
        nodes.reverse();

        let mut graph = Self { nodes };
        graph.renumber(dfa.states.len());
        graph.find_structure();
        graph.is_shallow().then_some(graph)
    }

    /// Makes the edges name nodes, in place of states of the DFA.
    fn renumber(&mut self, state_count: usize) {
        let mut numbers = vec![0; state_count];
        for (number, node) in self.nodes.iter().enumerate() {
            if let Some(origin) = node.origin {
                numbers[origin] = number;
            }
        }
        for edge in self.nodes.iter_mut().flat_map(|node| &mut node.row) {
            if let Edge::Step(_, next) = edge {
                *next = numbers[*next];
            }
        }
    }

    /// Dominators by forward edges alone, which is exact once the jumps into loops are gone.
    fn find_structure(&mut self) {
        let mut first_edge_to = vec![None; self.nodes.len()];
        for state in 0..self.nodes.len() {
            for byte in 0..0x100 {
                let Edge::Step(width, next) = self.nodes[state].row[byte] else { continue };
                if next > state {
                    let first = *first_edge_to[next].get_or_insert((state, width));
                    self.nodes[next].is_join |= first != (state, width);
                    self.nodes[next].dominator = if first.0 == state {
                        state
                    } else {
                        self.common_dominator(self.nodes[next].dominator, state)
                    };
                } else if next < state && self.common_dominator(state, next) == next {
                    self.nodes[next].is_loop_head = true;
                } else if next < state {
                    self.nodes[state].row[byte] = Edge::Undecided;
                }
            }
        }
    }

    fn common_dominator(&self, mut first: usize, mut second: usize) -> usize {
        while first != second {
            if first > second {
                first = self.nodes[first].dominator;
            } else {
                second = self.nodes[second].dominator;
            }
        }
        first
    }

    fn joins_under(&self, state: usize) -> impl Iterator<Item = usize> {
        let is_under = move |node: &Node| node.is_join && node.dominator == state;
        (state + 1..self.nodes.len()).filter(move |&other| is_under(&self.nodes[other]))
    }

    fn is_shallow(&self) -> bool {
        let mut depths = vec![0; self.nodes.len()];
        for (state, node) in self.nodes.iter().enumerate() {
            depths[state] = depths[node.dominator] + 1 + self.joins_under(state).count();
        }
        depths.iter().all(|&depth| depth <= DEEPEST_NESTING)
    }
}

struct Nester<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    codes: &'a [usize],
    mode: ModeId,
    graph: &'a Graph,
}

impl Nester<'_> {
    /// It recurses no deeper than [`DEEPEST_NESTING`].
    fn state(&self, number: usize) -> ScanState {
        let node = &self.graph.nodes[number];
        let mut bytes_of: BTreeMap<Edge, Vec<u8>> = BTreeMap::new();
        for (byte, &edge) in (0..=u8::MAX).zip(&node.row) {
            bytes_of.entry(edge).or_default().push(byte);
        }
        let run = bytes_of.remove(&Edge::Step(Width::Byte, number)).unwrap_or_default();
        // The start lists all bytes, so that the first jump needs no range check.
        if node.origin.is_some() {
            bytes_of.remove(&Edge::Dead);
        }
        let branch = |(edge, bytes): (Edge, Vec<u8>)| match edge {
            Edge::Step(width, next) => {
                Branch { bytes, step: Some((width, self.jump(number, next))) }
            }
            Edge::Dead | Edge::Undecided => Branch { bytes, step: None },
        };
        ScanState {
            number,
            is_loop_head: node.is_loop_head,
            run,
            branches: bytes_of.into_iter().map(branch).collect(),
            stop: node.origin.map_or(Stop::Undecided, |origin| self.stop(origin)),
            joins: self.graph.joins_under(number).map(|join| self.state(join)).collect(),
        }
    }

    fn jump(&self, from: usize, to: usize) -> Jump {
        debug_assert_ne!(from, to, "a state's own loop is its run");
        if to < from {
            Jump::BackTo(to)
        } else if self.graph.nodes[to].is_join {
            Jump::ToJoin(to)
        } else {
            Jump::Into(Box::new(self.state(to)))
        }
    }

    fn stop(&self, state: usize) -> Stop {
        let matches = &self.lexer.dfa.states[state].matches;
        let index = match matches.first() {
            Some(&Some(first)) if matches.iter().all(|&other| other == Some(first)) => first,
            _ => return Stop::Undecided,
        };
        let (rule, code) = (&self.grammar.lexicon.rules[index], self.codes[index]);
        if self.lexer.hosts_keywords[index] {
            Stop::MatchOrKeyword { code, mode: self.mode }
        } else if rule.outcome == Outcome::Skip
            && rule.action.is_none()
            && rule.mode_change.is_none()
        {
            Stop::Skip
        } else {
            Stop::Match { code }
        }
    }
}
