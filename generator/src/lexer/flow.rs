//! One mode of the DFA as a flow graph over bytes, from which the direct-coded scanner is made.
//!
//! Most nodes are states of the DFA, and test the next byte. The others ask for a character's
//! class, and stand only where a byte does not say enough:
//!
//! ```text
//! start ── 0-9 ──→ class before? ── no word ──→ number       /\b[0-9]+/
//!   └───── a-z ──→ name ── 80-ff ──→ class? ─┐               /[a-z]\w*/
//!                   ↑────────── word ────────┘
//! ```

use super::dfa::Dfa;
use super::model::Lexer;
use crate::collections::FastMap;
use crate::grammar::ModeId;

/// A mode has so many nodes at most, since each is code to compile. They are those nearest to its
/// start, and a token that goes beyond them is left to the tables.
const MOST_NODES: usize = 1000;

/// What a node branches on. Each test has keys from 0, and one more for when it has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// The next byte, unless the input ends.
    Byte,
    /// The class of the next character, if that has several bytes.
    WideClass,
    /// The class of the character before the token, unless the input starts here.
    ClassBefore,
}

/// How much input an edge takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Width {
    Nothing,
    Byte,
    /// The byte starts a character beyond ASCII.
    Character,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edge {
    /// The text so far is no token.
    Fail,
    /// The node that it would lead to is left out.
    Unknown,
    /// The text so far is the token of this lexical rule.
    Match(usize),
    /// `passed` has matched before this step, and is the token unless a longer one follows.
    Step { passed: Option<usize>, width: Width, to: usize },
}

#[derive(Clone, Debug)]
pub struct Node {
    pub test: Test,
    /// The keys on which each edge is taken.
    pub edges: Vec<(Edge, Vec<usize>)>,
    /// The edge for when the test has no answer.
    pub otherwise: Edge,
}

#[derive(Clone, Debug)]
pub struct Flow {
    /// The first is the start, and no edge leads back to it.
    pub nodes: Vec<Node>,
    /// Whether some states are left out.
    pub is_cut_off: bool,
}

/// What a node stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    Start,
    State(usize),
    /// A state, before a character beyond ASCII.
    Wide(usize),
    /// The edge from the start for each class before.
    Context(Vec<Edge>),
    /// A match that may be a keyword. It is a node so that its code stands once.
    Word(usize),
}

impl Flow {
    pub fn new(lexer: &Lexer, mode: ModeId) -> Self {
        let dfa = &lexer.dfa;
        let single_bytes = if dfa.alphabet.is_text { 0x80 } else { 0x100 };
        let mut wide_classes: Vec<usize> =
            dfa.alphabet.runs_from(single_bytes).map(|it| it.1).collect();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        let mut builder = Builder {
            lexer,
            dfa,
            byte_classes: (0..single_bytes).map(|byte| dfa.alphabet.class_of(byte)).collect(),
            wide_classes,
            origins: vec![Origin::Start],
            numbers: FastMap::default(),
            is_cut_off: false,
        };
        let mut nodes = Vec::new();
        while let Some(origin) = builder.origins.get(nodes.len()) {
            nodes.push(match *origin {
                Origin::Start => builder.start(&dfa.starts[mode]),
                Origin::State(state) => builder.state(state),
                Origin::Wide(state) => builder.wide(state),
                Origin::Context(ref edges) => Node::new(Test::ClassBefore, edges),
                Origin::Word(rule) => Node::new(Test::Byte, &[Edge::Match(rule)]),
            });
        }
        Self { nodes, is_cut_off: builder.is_cut_off }
    }
}

impl Edge {
    /// The edge by which a node passes over a run of bytes.
    pub fn run(node: usize) -> Self {
        Self::Step { passed: None, width: Width::Byte, to: node }
    }
}

impl Node {
    /// `row` has the edge of each key, and last the one for no answer.
    fn new(test: Test, row: &[Edge]) -> Self {
        let (mut edges, mut key): (Vec<(Edge, Vec<usize>)>, _) = (Vec::new(), 0);
        for alike in row[..row.len() - 1].chunk_by(|one, next| one == next) {
            let index = edges.partition_point(|(edge, _)| *edge < alike[0]);
            if edges.get(index).is_none_or(|(edge, _)| *edge != alike[0]) {
                edges.insert(index, (alike[0], Vec::new()));
            }
            edges[index].1.extend(key..key + alike.len());
            key += alike.len();
        }
        Self { test, edges, otherwise: row[key] }
    }

    /// Each edge once.
    pub fn all_edges(&self) -> impl Iterator<Item = Edge> {
        let listed = self.edges.iter().map(|&(edge, _)| edge);
        listed.filter(|&edge| edge != self.otherwise).chain([self.otherwise])
    }
}

struct Builder<'a> {
    lexer: &'a Lexer,
    dfa: &'a Dfa,
    /// The class of each character that is one byte.
    byte_classes: Vec<usize>,
    /// The classes of all the others.
    wide_classes: Vec<usize>,
    /// By node. They are found breadth first.
    origins: Vec<Origin>,
    numbers: FastMap<Origin, usize>,
    is_cut_off: bool,
}

impl Builder<'_> {
    fn start(&mut self, starts: &[usize]) -> Node {
        let mut rows: Vec<(usize, Vec<Edge>)> = Vec::new();
        let mut row_of_class = Vec::new();
        for &state in starts {
            let known = rows.iter().position(|(other, _)| *other == state);
            row_of_class.push(known.unwrap_or(rows.len()));
            if known.is_none() {
                rows.push((state, self.byte_row(state)));
            }
        }
        let mut row = Vec::new();
        for byte in 0..0x100 {
            let first = rows[0].1[byte];
            row.push(if rows.iter().all(|(_, other)| other[byte] == first) {
                first
            } else {
                self.pass_to(Origin::Context(
                    row_of_class.iter().map(|&it| rows[it].1[byte]).collect(),
                ))
            });
        }
        row.push(Edge::Fail);
        Node::new(Test::Byte, &row)
    }

    fn state(&mut self, state: usize) -> Node {
        let mut row = self.byte_row(state);
        // The input is valid UTF-8, so a loop need not know where its characters end.
        let to = self.numbers[&Origin::State(state)];
        if row[0xff] == (Edge::Step { passed: None, width: Width::Character, to }) {
            row[0x80..].fill(Edge::run(to));
        }
        row.push(self.stop(state, self.dfa.alphabet.class_count));
        Node::new(Test::Byte, &row)
    }

    fn byte_row(&mut self, state: usize) -> Vec<Edge> {
        let mut by_class: Vec<Option<Edge>> = vec![None; self.dfa.alphabet.class_count];
        let mut row = Vec::new();
        for byte in 0..self.byte_classes.len() {
            let class = self.byte_classes[byte];
            row.push(*by_class[class].get_or_insert_with(|| self.edge(state, class, Width::Byte)));
        }
        if let Some(&first) = self.wide_classes.first() {
            let outcome = |class| (self.dfa.states[state].next[class], self.matched(state, class));
            let edge = if self.wide_classes.iter().all(|&it| outcome(it) == outcome(first)) {
                self.edge(state, first, Width::Character)
            } else {
                self.pass_to(Origin::Wide(state))
            };
            row.resize(0x100, edge);
        }
        row
    }

    /// A word in another script stays in this node up to its end.
    fn wide(&mut self, state: usize) -> Node {
        let mut row = vec![Edge::Fail; self.dfa.alphabet.class_count + 1];
        for class in self.wide_classes.clone() {
            row[class] = self.edge(state, class, Width::Character);
            if let Edge::Step { to, .. } = &mut row[class]
                && self.origins[*to] == Origin::State(state)
            {
                *to = self.numbers[&Origin::Wide(state)];
                row[self.dfa.alphabet.class_count] = self.pass_to(Origin::State(state));
            }
        }
        Node::new(Test::WideClass, &row)
    }

    fn edge(&mut self, state: usize, class: usize, width: Width) -> Edge {
        let next = self.dfa.states[state].next[class];
        if next == 0 {
            return self.stop(state, class);
        }
        let may_fail = self.dfa.states[next].matches.contains(&None);
        let passed = if may_fail { self.matched(state, class) } else { None };
        self.node(Origin::State(next)).map_or(Edge::Unknown, |to| Edge::Step { passed, width, to })
    }

    fn stop(&mut self, state: usize, class: usize) -> Edge {
        match self.matched(state, class) {
            None => Edge::Fail,
            Some(rule) if self.lexer.hosts_keywords[rule] => self.pass_to(Origin::Word(rule)),
            Some(rule) => Edge::Match(rule),
        }
    }

    fn matched(&self, state: usize, class_after: usize) -> Option<usize> {
        self.dfa.states[state].matches[if self.dfa.has_assertions { class_after } else { 0 }]
    }

    fn pass_to(&mut self, origin: Origin) -> Edge {
        let step = |to| Edge::Step { passed: None, width: Width::Nothing, to };
        self.node(origin).map_or(Edge::Unknown, step)
    }

    fn node(&mut self, origin: Origin) -> Option<usize> {
        if let Some(&number) = self.numbers.get(&origin) {
            return Some(number);
        }
        if let Origin::State(_) = origin
            && self.origins.len() >= MOST_NODES
        {
            self.is_cut_off = true;
            return None;
        }
        self.numbers.insert(origin.clone(), self.origins.len());
        self.origins.push(origin);
        Some(self.origins.len() - 1)
    }
}
