//! A chart parser that shares nothing with zubr, to check it against.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::random::{RandomGrammar, Symbol};

/// A rule, a dot and where the rule began.
type Item = (usize, usize, usize);

/// Earley's sets for a sequence of terminals.
pub struct Chart<'a> {
    grammar: &'a RandomGrammar,
    tokens: &'a [usize],
    sets: Vec<HashSet<Item>>,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a RandomGrammar, tokens: &'a [usize]) -> Self {
        let mut chart = Self { grammar, tokens, sets: Vec::new() };
        let mut set: HashSet<Item> = chart.rules_of(0).map(|rule| (rule, 0, 0)).collect();
        for position in 0..=tokens.len() {
            chart.sets.push(set);
            // Going round until nothing is added is slow, and plainly right for empty rules.
            loop {
                let found: Vec<Item> = chart.sets[position]
                    .iter()
                    .flat_map(|&item| chart.consequences(item, position))
                    .collect();
                let before = chart.sets[position].len();
                chart.sets[position].extend(found);
                if chart.sets[position].len() == before {
                    break;
                }
            }
            let next = tokens.get(position).map(|&token| Symbol::Terminal(token));
            set = next.iter().flat_map(|&next| chart.advanced(position, next)).collect();
        }
        chart
    }

    fn rules_of(&self, left: usize) -> impl Iterator<Item = usize> + use<'a> {
        let rules = &self.grammar.rules;
        (0..rules.len()).filter(move |&rule| rules[rule].left == left)
    }

    fn next_symbol(&self, (rule, dot, _): Item) -> Option<Symbol> {
        self.grammar.rules[rule].right.get(dot).copied()
    }

    fn advanced(&self, position: usize, symbol: Symbol) -> Vec<Item> {
        let waiting =
            self.sets[position].iter().filter(|&&item| self.next_symbol(item) == Some(symbol));
        waiting.map(|&(rule, dot, origin)| (rule, dot + 1, origin)).collect()
    }

    fn consequences(&self, item @ (rule, dot, origin): Item, position: usize) -> Vec<Item> {
        match self.next_symbol(item) {
            None => self.advanced(origin, Symbol::Nonterminal(self.grammar.rules[rule].left)),
            Some(Symbol::Nonterminal(next)) => {
                self.rules_of(next).map(|rule| (rule, 0, position)).collect()
            }
            Some(Symbol::MidRule) => vec![(rule, dot + 1, origin)],
            Some(Symbol::Terminal(_) | Symbol::Error) => Vec::new(),
        }
    }

    /// The complete items of a nonterminal from `start` to `end`.
    fn complete(&self, left: usize, start: usize, end: usize) -> Vec<Item> {
        let items =
            self.rules_of(left).map(|rule| (rule, self.grammar.rules[rule].right.len(), start));
        items.filter(|item| self.sets[end].contains(item)).collect()
    }

    /// The terminals that can come after so many tokens. `None` is the end.
    pub fn expected(&self, position: usize) -> BTreeSet<Option<usize>> {
        let terminals =
            self.sets[position].iter().filter_map(|&item| match self.next_symbol(item) {
                Some(Symbol::Terminal(terminal)) => Some(Some(terminal)),
                _ => None,
            });
        terminals.chain((!self.complete(0, 0, position).is_empty()).then_some(None)).collect()
    }

    /// The index of the first token that cannot continue a sentence.
    pub fn first_error(&self) -> Option<usize> {
        (0..=self.tokens.len()).find(|&position| {
            !self.expected(position).contains(&self.tokens.get(position).copied())
        })
    }

    /// The number of trees, or `None` for endlessly many.
    pub fn count(&self) -> Option<u128> {
        self.count_symbol(Symbol::Nonterminal(0), 0, self.tokens.len(), &mut HashMap::new())
    }

    fn count_symbol(
        &self,
        symbol: Symbol,
        start: usize,
        end: usize,
        known: &mut HashMap<(Item, usize), Option<u128>>,
    ) -> Option<u128> {
        let Symbol::Nonterminal(left) = symbol else { return Some(1) };
        self.complete(left, start, end)
            .into_iter()
            .map(|item| self.count_item(item, end, known))
            .sum()
    }

    fn count_item(
        &self,
        item @ (rule, dot, origin): Item,
        end: usize,
        known: &mut HashMap<(Item, usize), Option<u128>>,
    ) -> Option<u128> {
        if dot == 0 {
            return Some(1);
        }
        // An item that is met while it is being counted is on a cycle.
        if let Some(&count) = known.get(&(item, end)) {
            return count;
        }
        known.insert((item, end), None);
        let (last, before) = (self.grammar.rules[rule].right[dot - 1], (rule, dot - 1, origin));
        let mut total = 0;
        for middle in (origin..=end).filter(|&middle| self.sets[middle].contains(&before)) {
            let fits = match last {
                Symbol::Nonterminal(left) => !self.complete(left, middle, end).is_empty(),
                Symbol::MidRule => middle == end,
                _ => middle + 1 == end,
            };
            if fits {
                total += self.count_item(before, middle, known)?
                    * self.count_symbol(last, middle, end, known)?;
            }
        }
        known.insert((item, end), Some(total));
        Some(total)
    }
}
