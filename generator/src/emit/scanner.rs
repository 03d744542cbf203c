//! The DFA as direct code.
//!
//! Rust has no `goto`, so the states become nested blocks and loops, as in Ramsey, "Beyond
//! Relooper" (2022): a state is written inside the one that dominates it, a jump forward is a
//! `break`, and a jump back is a `continue`. Whatever is rare or does not fit leaves the token
//! undecided, and the runtime scans it again by table: backing up to a shorter match, assertions,
//! characters beyond ASCII that a state tells apart, and jumps into the middle of a loop.

use super::text::{Lines, alternatives, pattern};
use crate::collections::{Id, SortedMap};
use crate::grammar::{Grammar, ModeId, Outcome};
use crate::lexer::{Dfa, Lexer};

/// A mode with more states, or deeper nesting, stays a table.
const MOST_STATES: usize = 400;
const DEEPEST_NESTING: usize = 60;
/// A loop on more ranges than this is cheaper a byte at a time than a word at a time.
const MOST_RANGES: usize = 5;

const UNDECIDED: &str = "return Match::undecided(start)";

/// Where a byte leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Dead,
    Byte(usize),
    /// The byte starts a character, and all those beyond ASCII lead to this state.
    Character(usize),
    Undecided,
}

impl Edge {
    fn target(self) -> Option<usize> {
        if let Self::Byte(state) | Self::Character(state) = self { Some(state) } else { None }
    }
}

pub(super) fn write(grammar: &Grammar, lexer: &Lexer, codes: &[usize]) -> String {
    let mut lines = Lines::default();
    let has_modes = grammar.lexicon.has_modes();
    if has_modes {
        lines.open("match self.modes.current() as usize");
    }
    for mode in grammar.lexicon.modes.ids() {
        let head = if has_modes { format!("{mode} => ") } else { String::new() };
        let Some(graph) = Graph::new(&lexer.dfa, mode) else {
            lines.line(format!(
                "{head}Match::undecided(position){}",
                if has_modes { "," } else { "" }
            ));
            continue;
        };
        lines.open(format!("{head}'token: loop"));
        lines.line("let start = position;");
        Writer { grammar, lexer, codes, mode, graph: &graph, lines: &mut lines }.state(0);
        lines.close();
    }
    if has_modes {
        lines.line("_ => Match::undecided(position),");
        lines.close();
    }
    lines.finish()
}

/// The states that direct code reaches, numbered in reverse post-order.
struct Graph {
    /// The state of the DFA for each. `None` for the start, which no edge leads back to.
    origins: Vec<Option<usize>>,
    /// By byte.
    edges: Vec<Vec<Edge>>,
    dominators: Vec<usize>,
    /// Whether several states jump forward to it.
    is_join: Vec<bool>,
    is_loop_head: Vec<bool>,
}

/// The edges of a state of the DFA, by byte.
fn edges_of(dfa: &Dfa, state: usize) -> Vec<Edge> {
    let (alphabet, next) = (&dfa.alphabet, &dfa.states[state].next);
    let mut beyond_ascii = alphabet.runs_from(0x80).map(|(_, class)| next[class]);
    let uniform = beyond_ascii.next().filter(|&first| beyond_ascii.all(|other| other == first));
    let edge = |byte: u32| match uniform {
        _ if byte < 0x80 || !alphabet.is_text => {
            Some(next[alphabet.class_of(byte)]).filter(|&it| it != 0).map_or(Edge::Dead, Edge::Byte)
        }
        None => Edge::Undecided,
        Some(0) => Edge::Dead,
        // The input is valid UTF-8, so a loop need not know where its characters end.
        Some(same) if same == state => Edge::Byte(same),
        Some(other) => Edge::Character(other),
    };
    (0..0x100).map(edge).collect()
}

impl Graph {
    fn new(dfa: &Dfa, mode: ModeId) -> Option<Self> {
        let mut starts = dfa.starts[mode].clone();
        starts.sort_unstable();
        starts.dedup();
        // The start is written apart from its state, in which bytes beyond ASCII may loop.
        let apart = |byte: usize, edge: Edge| match edge {
            Edge::Byte(state) if byte >= 0x80 && dfa.alphabet.is_text => Edge::Character(state),
            other => other,
        };
        let rows: Vec<Vec<Edge>> = starts.iter().map(|&start| edges_of(dfa, start)).collect();
        let agreed = |byte: usize| {
            if rows.iter().all(|row| row[byte] == rows[0][byte]) {
                apart(byte, rows[0][byte])
            } else {
                Edge::Undecided
            }
        };

        let mut rows = SortedMap::from_iter([(None, (0..0x100).map(agreed).collect::<Vec<_>>())]);
        let (mut origins, mut path) = (Vec::new(), vec![(None, 0)]);
        while let Some((state, byte)) = path.last_mut() {
            let Some(edge) = rows[state].get(*byte) else {
                origins.push(*state);
                path.pop();
                continue;
            };
            *byte += 1;
            if let Some(next) = edge.target().filter(|&next| !rows.contains_key(&Some(next))) {
                rows.insert(Some(next), edges_of(dfa, next));
                path.push((Some(next), 0));
            }
            if origins.len() + path.len() > MOST_STATES {
                return None;
            }
        }
        origins.reverse();
        let numbers: SortedMap<Option<usize>, usize> = origins.iter().copied().zip(0..).collect();
        let renumber = |edge: &Edge| match *edge {
            Edge::Byte(state) => Edge::Byte(numbers[&Some(state)]),
            Edge::Character(state) => Edge::Character(numbers[&Some(state)]),
            other => other,
        };
        let edges =
            origins.iter().map(|state| rows[state].iter().map(renumber).collect()).collect();
        let count = origins.len();
        let mut graph = Self {
            origins,
            edges,
            dominators: vec![0; count],
            is_join: vec![false; count],
            is_loop_head: vec![false; count],
        };
        graph.find_structure();
        graph.is_shallow().then_some(graph)
    }

    /// Dominators by forward edges alone, which is exact once the jumps into loops are gone.
    fn find_structure(&mut self) {
        let mut first_predecessor = vec![None; self.edges.len()];
        for state in 0..self.edges.len() {
            for byte in 0..0x100 {
                let Some(next) = self.edges[state][byte].target().filter(|&next| next != state)
                else {
                    continue;
                };
                if next < state {
                    match self.common_dominator(state, next) == next {
                        true => self.is_loop_head[next] = true,
                        false => self.edges[state][byte] = Edge::Undecided,
                    }
                    continue;
                }
                let first =
                    *first_predecessor[next].get_or_insert((state, self.edges[state][byte]));
                self.is_join[next] |= first != (state, self.edges[state][byte]);
                self.dominators[next] = if first.0 == state {
                    state
                } else {
                    self.common_dominator(self.dominators[next], state)
                };
            }
        }
    }

    fn common_dominator(&self, mut first: usize, mut second: usize) -> usize {
        while first != second {
            if first > second {
                first = self.dominators[first]
            } else {
                second = self.dominators[second]
            }
        }
        first
    }

    fn joins_under(&self, state: usize) -> impl DoubleEndedIterator<Item = usize> {
        (state + 1..self.edges.len())
            .filter(move |&other| self.is_join[other] && self.dominators[other] == state)
    }

    fn is_shallow(&self) -> bool {
        let mut depths = vec![0; self.edges.len()];
        for state in 0..self.edges.len() {
            depths[state] = depths[self.dominators[state]] + 1 + self.joins_under(state).count();
        }
        depths.iter().all(|&depth| depth <= DEEPEST_NESTING)
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    codes: &'a [usize],
    mode: ModeId,
    graph: &'a Graph,
    lines: &'a mut Lines,
}

impl Writer<'_> {
    /// Writes a state and all that it dominates. The code never runs off its end.
    fn state(&mut self, state: usize) {
        let graph = self.graph;
        if graph.is_loop_head[state] {
            self.lines.open(format!("'again_{state}: loop"));
        }
        graph.joins_under(state).rev().for_each(|join| self.lines.open(format!("'to_{join}:")));
        self.branch(state);
        for join in graph.joins_under(state) {
            self.lines.close();
            self.state(join);
        }
        if graph.is_loop_head[state] {
            self.lines.close();
        }
    }

    fn branch(&mut self, state: usize) {
        let mut bytes_of: SortedMap<Edge, Vec<usize>> = SortedMap::new();
        (0..0x100).for_each(|byte| bytes_of.push(self.graph.edges[state][byte], byte));
        if let Some(looping) = bytes_of.remove(&Edge::Byte(state)) {
            self.skip_run(&looping);
        }
        // With all values listed, the first jump needs no range check.
        let is_table = state == 0;
        if !is_table {
            bytes_of.remove(&Edge::Dead);
        }
        let stop = self.stop(state);
        if bytes_of.is_empty() {
            return self.lines.line(stop + ";");
        }
        self.lines.open("match bytes.get(position)");
        for (edge, bytes) in bytes_of {
            let head = if is_table {
                alternatives(&bytes, byte_literal)
            } else {
                pattern(&bytes, byte_literal)
            };
            let head = format!("Some({head})");
            let Some(next) = edge.target() else {
                self.lines.arm(head, &[], UNDECIDED);
                continue;
            };
            self.lines.open(head + " =>");
            self.lines.line(if edge == Edge::Byte(next) {
                "position += 1;"
            } else {
                "position += bytes[position].leading_ones() as usize;"
            });
            match next {
                _ if next < state => self.lines.line(format!("continue 'again_{next};")),
                _ if self.graph.is_join[next] => self.lines.line(format!("break 'to_{next};")),
                _ => self.state(next),
            }
            self.lines.close();
        }
        self.lines.arm(if is_table { "None" } else { "_" }, &[], &stop);
        self.lines.close();
    }

    fn skip_run(&mut self, bytes: &[usize]) {
        let ranges = |bytes: &[usize]| -> Vec<String> {
            let runs = bytes.chunk_by(|first, second| first + 1 == *second);
            runs.map(|run| {
                format!("({}, {})", byte_literal(run[0]), byte_literal(run[run.len() - 1]))
            })
            .collect()
        };
        let others: Vec<usize> =
            (0..0x100).filter(|byte| bytes.binary_search(byte).is_err()).collect();
        let (inside, outside) = (ranges(bytes), ranges(&others));
        // Bytes beyond ASCII are cheapest on the side that is not listed.
        let is_negated = bytes.last() == Some(&0xff);
        let ranges = if is_negated { outside } else { inside };
        self.lines.line(if ranges.len() > MOST_RANGES {
            format!("while matches!(bytes.get(position), Some({})) {{ position += 1; }}", pattern(bytes, byte_literal))
        } else {
            format!("position = runtime::ByteSet {{ ranges: [{}], is_negated: {is_negated} }}.skip(bytes, position);", ranges.join(", "))
        });
    }

    /// What to do when no byte leads on.
    fn stop(&self, state: usize) -> String {
        let matches = self.graph.origins[state]
            .map_or(&[][..], |origin| &self.lexer.dfa.states[origin].matches);
        let Some(index) = matches
            .first()
            .copied()
            .flatten()
            .filter(|&first| matches.iter().all(|&it| it == Some(first)))
        else {
            return UNDECIDED.to_owned();
        };
        let (rule, code) = (&self.grammar.lexicon.rules[index], self.codes[index]);
        if self.lexer.hosts_keywords[index] {
            let keyword = format!(
                "LEXER.keywords.find(bytes, start, position, {}, {code})",
                self.mode.index()
            );
            return format!("return Match {{ code: {keyword}, start, end: position }}");
        }
        if rule.outcome == Outcome::Skip && rule.action.is_none() && rule.mode_change.is_none() {
            return "continue 'token".to_owned();
        }
        format!("return Match {{ code: {code}, start, end: position }}")
    }
}

fn byte_literal(byte: usize) -> String {
    format!("b'{}'", (byte as u8).escape_ascii())
}
