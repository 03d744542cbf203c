//! Strings of up to k terminals, and FIRST and FOLLOW over them: section 5.1 of Aho and Ullman,
//! "The Theory of Parsing, Translation, and Compiling" (1972).

use std::collections::BTreeSet;

use zubr::internals::collections::IndexVec;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};

use super::{Budget, Exhausted};

pub const LARGEST_K: i64 = 8;

/// Terminals of 16 bits each, the first in the highest bits. Each is one more than its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u128);

/// Sorted, and without repeats.
pub type Words = Vec<Word>;

impl Word {
    pub const EMPTY: Self = Self(0);

    pub fn new(terminals: impl IntoIterator<Item = SymbolId>) -> Self {
        let single = |terminal: SymbolId| Self(u128::from(terminal.0 + 1) << 112);
        terminals.into_iter().map(single).fold(Self::EMPTY, Self::then)
    }

    pub fn length(self) -> usize {
        8 - self.0.trailing_zeros() as usize / 16
    }

    pub fn terminals(self) -> impl Iterator<Item = SymbolId> {
        (0..self.length())
            .map(move |at| SymbolId(u32::from((self.0 >> (112 - 16 * at)) as u16) - 1))
    }

    fn then(self, other: Self) -> Self {
        Self(self.0 | other.0.checked_shr(16 * self.length() as u32).unwrap_or(0))
    }

    fn prefix(self, length: usize) -> Self {
        Self(self.0 & !u128::MAX.checked_shr(16 * length as u32).unwrap_or(0))
    }
}

/// Adds to a set, and says whether it grew.
pub fn unite(set: &mut Words, more: &[Word], budget: &mut Budget) -> Result<bool, Exhausted> {
    let before = set.len();
    budget.spend(1 + more.len())?;
    let new: Words = more.iter().copied().filter(|it| set.binary_search(it).is_err()).collect();
    if !new.is_empty() {
        budget.spend(before / 8)?;
        set.extend(new);
        set.sort();
    }
    Ok(set.len() > before)
}

/// FIRST for k tokens. The empty word is in the set of a nullable symbol.
pub struct First {
    pub k: usize,
    pub sets: IndexVec<SymbolId, Words>,
}

impl First {
    pub fn new(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut first = Self { k, sets: IndexVec::filled(Vec::new(), grammar.symbols.len()) };
        grammar.terminals().for_each(|it| first.sets[it].push(Word::new([it]).prefix(k)));
        let mut users = IndexVec::filled(Vec::new(), grammar.symbols.len());
        for (id, rule) in grammar.rules.entries() {
            rule.right.iter().for_each(|&symbol| users[symbol].push(id));
        }
        // Grammars are written from the top down, so the last rules settle first.
        let mut pending: BTreeSet<RuleId> = grammar.rules.ids().collect();
        while let Some(rule) = pending.pop_last() {
            let rule = &grammar.rules[rule];
            let words = first.of(&rule.right, &[Word::EMPTY], budget)?;
            if unite(&mut first.sets[rule.left], &words, budget)? {
                budget.spend(users[rule.left].len())?;
                pending.extend(&users[rule.left]);
            }
        }
        Ok(first)
    }

    /// How the symbols can start, if one of `after` follows them.
    pub fn of(
        &self,
        symbols: &[SymbolId],
        after: &[Word],
        budget: &mut Budget,
    ) -> Result<Words, Exhausted> {
        let (mut full, mut short) = (Vec::new(), vec![Word::EMPTY]);
        for set in symbols.iter().map(|&symbol| &self.sets[symbol][..]).chain([after]) {
            for start in std::mem::take(&mut short) {
                let (room, mut rest) = (self.k - start.length(), set);
                while let Some(next) = rest.first().map(|word| word.prefix(room)) {
                    budget.spend(1)?;
                    rest = &rest[rest.partition_point(|word| word.prefix(room) == next)..];
                    if next.length() == room { &mut full } else { &mut short }
                        .push(start.then(next));
                }
            }
            if short.is_empty() {
                break;
            }
            short.sort();
            short.dedup();
        }
        full.append(&mut short);
        full.sort();
        full.dedup();
        Ok(full)
    }

    /// FOLLOW for each nonterminal. A word is shorter than k only if it ends with `$end`.
    pub fn follow(
        &self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<IndexVec<SymbolId, Words>, Exhausted> {
        let mut sets = IndexVec::filled(Vec::new(), grammar.symbols.len());
        sets[grammar.accept()].push(Word::EMPTY);
        let mut pending = BTreeSet::from([grammar.accept()]);
        while let Some(left) = pending.pop_first() {
            for &rule in &grammar.rules_of[left] {
                for (symbol, rest) in nonterminals_with_rests(grammar, rule) {
                    let words = self.of(rest, &sets[left], budget)?;
                    if unite(&mut sets[symbol], &words, budget)? {
                        pending.insert(symbol);
                    }
                }
            }
        }
        Ok(sets)
    }
}

/// Each nonterminal of a right side, with the symbols after it.
pub fn nonterminals_with_rests(
    grammar: &Grammar,
    rule: RuleId,
) -> impl Iterator<Item = (SymbolId, &[SymbolId])> {
    let right = &grammar.rules[rule].right;
    let places = right.iter().enumerate().filter(|&(_, &symbol)| !grammar.is_terminal(symbol));
    places.map(|(position, &symbol)| (symbol, &right[position + 1..]))
}
