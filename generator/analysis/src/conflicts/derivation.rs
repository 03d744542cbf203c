//! Derivations that grow outwards from a conflict, and their pictures.

use std::collections::VecDeque;

use crate::automaton::Item;
use crate::grammar::{Grammar, RuleId, SymbolId};

/// A picture has no more rows than this.
const DEEPEST_ROW: usize = 40;

/// What two derivations that part at a conflict have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// Both derive the same symbols from the same nonterminal, so the grammar is ambiguous.
    Unifying,
    /// They are alike up to and with the token.
    CommonPrefix,
    /// Their prefixes only lead to the same state.
    SameState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// A nonterminal that this rule expands. Its symbols follow, up to the matching `Close`.
    Open(RuleId),
    Close,
    /// A terminal, or a nonterminal that stands for whatever it derives.
    Symbol(SymbolId),
    /// Where the parser meets the conflict.
    Dot,
}

/// A tree, flat, so that nothing recurses on its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub pieces: Vec<Piece>,
}

/// A derivation whose symbols after the dot can still be expanded, from left to right.
#[derive(Clone, Debug)]
pub(super) struct Growing {
    settled: VecDeque<Piece>,
    open: VecDeque<Piece>,
}

impl Growing {
    pub fn new(grammar: &Grammar, item: Item) -> Self {
        let mut growing = Self { settled: [Piece::Dot].into(), open: VecDeque::new() };
        growing.wrap(grammar, item, item.rest(grammar));
        growing
    }

    /// Makes the derivation so far the symbol after the dot of `parent`.
    pub fn climb(&mut self, grammar: &Grammar, parent: Item) {
        self.wrap(grammar, parent, &parent.rest(grammar)[1..]);
    }

    fn wrap(&mut self, grammar: &Grammar, item: Item, after: &[SymbolId]) {
        let before = &grammar.rules[item.rule].right[..item.dot()];
        for &symbol in before.iter().rev() {
            self.settled.push_front(Piece::Symbol(symbol));
        }
        self.settled.push_front(Piece::Open(item.rule));
        self.open.extend(after.iter().map(|&symbol| Piece::Symbol(symbol)).chain([Piece::Close]));
    }

    /// The first symbol that is not settled.
    pub fn next_symbol(&mut self) -> Option<SymbolId> {
        loop {
            match *self.open.front()? {
                Piece::Symbol(symbol) => return Some(symbol),
                _ => self.settled.extend(self.open.pop_front()),
            }
        }
    }

    /// Leaves the next symbol as it is.
    pub fn keep(&mut self) {
        self.next_symbol();
        self.settled.extend(self.open.pop_front());
    }

    /// Expands the next symbol.
    pub fn expand(&mut self, grammar: &Grammar, rule: RuleId) {
        self.next_symbol();
        self.open.pop_front();
        self.settled.push_back(Piece::Open(rule));
        self.open.push_front(Piece::Close);
        for &symbol in grammar.rules[rule].right.iter().rev() {
            self.open.push_front(Piece::Symbol(symbol));
        }
    }

    pub fn finish(self) -> Derivation {
        Derivation { pieces: self.settled.into_iter().chain(self.open).collect() }
    }
}

impl Derivation {
    /// The leaves, with `None` for the dot.
    pub fn leaves(&self) -> impl Iterator<Item = Option<SymbolId>> {
        self.pieces.iter().filter_map(|piece| match *piece {
            Piece::Symbol(symbol) => Some(Some(symbol)),
            Piece::Dot => Some(None),
            Piece::Open(_) | Piece::Close => None,
        })
    }

    /// The pieces without `$accept` and `$end`, unless the conflict is at the end of the input.
    fn shown(&self, grammar: &Grammar) -> &[Piece] {
        let is_at_end =
            self.leaves().skip_while(Option::is_some).nth(1) == Some(Some(SymbolId::END));
        match &self.pieces[..] {
            [Piece::Open(rule), inner @ .., _, _] if grammar.is_accepting(*rule) && !is_at_end => {
                inner
            }
            pieces => pieces,
        }
    }

    pub fn sentence(&self, grammar: &Grammar) -> String {
        let leaves = self
            .shown(grammar)
            .iter()
            .filter(|piece| matches!(piece, Piece::Symbol(_) | Piece::Dot));
        leaves.map(|&piece| label(grammar, piece)).collect::<Vec<_>>().join(" ")
    }

    /// The tree, with the symbols of each rule in a row beneath the nonterminal that it expands.
    pub fn draw(&self, grammar: &Grammar) -> Vec<String> {
        let pieces = self.shown(grammar);
        let is_unit = |piece: Option<&Piece>| matches!(piece, Some(&Piece::Open(rule)) if grammar.rules[rule].right.len() == 1);
        let mut rows: Vec<String> = Vec::new();
        let mut write = |row: usize, column: usize, text: &str| {
            rows.resize(rows.len().max(row.min(DEEPEST_ROW) + 1), String::new());
            if let Some(line) = rows.get_mut(row) {
                *line += &(" ".repeat(column.saturating_sub(line.chars().count())) + text);
            }
            column + text.chars().count() + 1
        };
        // For each open nonterminal, the column after its name, unless it is left out.
        let (mut open, mut row, mut column): (Vec<Option<usize>>, usize, usize) =
            (Vec::new(), 0, 0);
        for (index, &piece) in pieces.iter().enumerate() {
            match piece {
                // Only the ends of a chain of unit rules are drawn.
                Piece::Open(_)
                    if index > 0
                        && is_unit(pieces.get(index - 1))
                        && is_unit(pieces.get(index))
                        && matches!(pieces[index + 1], Piece::Open(_)) =>
                {
                    open.push(None);
                }
                Piece::Open(rule) => {
                    open.push(Some(write(row, column, label(grammar, piece))));
                    let skips = is_unit(Some(&piece))
                        && is_unit(pieces.get(index + 1))
                        && matches!(pieces[index + 2], Piece::Open(_));
                    row += 1;
                    column = write(row, column, if skips { "└ …" } else { "└" });
                    if grammar.rules[rule].right.is_empty() {
                        column = write(row, column, "%empty");
                    }
                }
                Piece::Close => {
                    if let Some(after_name) = open.pop().flatten() {
                        (row, column) = (row - 1, column.max(after_name));
                    }
                }
                Piece::Symbol(_) | Piece::Dot => column = write(row, column, label(grammar, piece)),
            }
        }
        rows
    }
}

fn label(grammar: &Grammar, piece: Piece) -> &str {
    match piece {
        Piece::Open(rule) => grammar.describe(grammar.rules[rule].left),
        Piece::Symbol(symbol) => grammar.describe(symbol),
        Piece::Dot => "•",
        Piece::Close => "",
    }
}
