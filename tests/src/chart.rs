//! A chart parser that shares nothing with zubr, to check it against.

use std::collections::{BTreeSet, HashMap};

use crate::random::{RandomGrammar, Symbol};

/// A rule, a dot and where the rule began.
type Item = (usize, usize, usize);

/// Earley's sets for a sequence of terminals.
#[derive(Clone)]
pub struct Chart<'a> {
    grammar: &'a RandomGrammar,
    start: usize,
    tokens: Vec<usize>,
    sets: Vec<BTreeSet<Item>>,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a RandomGrammar, tokens: &[usize]) -> Self {
        let mut chart = Self::empty(grammar, 0);
        for &token in tokens {
            chart.push(token);
        }
        chart
    }

    /// The chart of no tokens, for sentences of the nonterminal `start`.
    pub fn empty(grammar: &'a RandomGrammar, start: usize) -> Self {
        let mut chart = Self { grammar, start, tokens: Vec::new(), sets: vec![BTreeSet::new()] };
        chart.close(chart.rules_of(start).map(|rule| (rule, 0, 0)).collect(), None);
        chart
    }

    pub fn push(&mut self, token: usize) {
        let scanned = self.advanced(self.tokens.len(), Symbol::Terminal(token));
        self.tokens.push(token);
        self.sets.push(BTreeSet::new());
        self.close(scanned, None);
    }

    pub fn tokens(&self) -> &[usize] {
        &self.tokens
    }

    /// Adds items to the last set, with all that follows. The terminal `free` takes no input.
    fn close(&mut self, mut pending: Vec<Item>, free: Option<usize>) {
        let position = self.tokens.len();
        while let Some(item @ (rule, dot, origin)) = pending.pop() {
            if !self.sets[position].insert(item) {
                continue;
            }
            let is_passed = match self.next_symbol(item) {
                None => {
                    let left = Symbol::Nonterminal(self.grammar.rules[rule].left);
                    pending.extend(self.advanced(origin, left));
                    false
                }
                Some(Symbol::Nonterminal(next)) => {
                    pending.extend(self.rules_of(next).map(|rule| (rule, 0, position)));
                    // An empty reading may have been completed before this item came to wait.
                    self.derives(next, position, position)
                }
                Some(Symbol::MidRule) => true,
                Some(Symbol::Terminal(terminal)) => free == Some(terminal),
                Some(Symbol::Error) => false,
            };
            if is_passed {
                pending.push((rule, dot + 1, origin));
            }
        }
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

    /// The complete items of a nonterminal from `start` to `end`.
    fn complete(&self, left: usize, start: usize, end: usize) -> Vec<Item> {
        let items =
            self.rules_of(left).map(|rule| (rule, self.grammar.rules[rule].right.len(), start));
        items.filter(|item| self.sets[end].contains(item)).collect()
    }

    fn derives(&self, left: usize, start: usize, end: usize) -> bool {
        !self.complete(left, start, end).is_empty()
    }

    /// Whether the tokens are a sentence.
    pub fn accepts(&self) -> bool {
        self.derives(self.start, 0, self.tokens.len())
    }

    /// Whether some number of copies of `terminal`, perhaps none, makes the tokens a sentence.
    pub fn accepts_padded(&self, terminal: usize) -> bool {
        let mut padded = self.clone();
        padded.close(self.advanced(self.tokens.len(), Symbol::Terminal(terminal)), Some(terminal));
        padded.accepts()
    }

    /// Each rule by which `left` derives a stretch, with the positions around its symbols.
    pub fn divisions(&self, left: usize, start: usize, end: usize) -> Vec<(usize, Vec<usize>)> {
        let mut found = Vec::new();
        let complete = self.complete(left, start, end).into_iter();
        let mut pending: Vec<_> = complete.map(|item| (item, vec![end])).collect();
        while let Some((item @ (rule, dot, origin), bounds)) = pending.pop() {
            if dot == 0 {
                found.push((rule, bounds));
                continue;
            }
            for middle in self.middles(item, bounds[0]) {
                pending.push(((rule, dot - 1, origin), [&[middle], &bounds[..]].concat()));
            }
        }
        found
    }

    /// Where the symbol before the dot can begin, for an item in the set `end`.
    fn middles(&self, (rule, dot, origin): Item, end: usize) -> Vec<usize> {
        let fits = |middle: usize| match self.grammar.rules[rule].right[dot - 1] {
            Symbol::Nonterminal(left) => self.derives(left, middle, end),
            Symbol::MidRule => middle == end,
            Symbol::Terminal(_) | Symbol::Error => middle + 1 == end,
        };
        let waits = |middle: usize| self.sets[middle].contains(&(rule, dot - 1, origin));
        (origin..=end).filter(|&middle| waits(middle) && fits(middle)).collect()
    }

    /// The terminals that can come after so many tokens. `None` is the end.
    pub fn expected(&self, position: usize) -> BTreeSet<Option<usize>> {
        let terminals =
            self.sets[position].iter().filter_map(|&item| match self.next_symbol(item) {
                Some(Symbol::Terminal(terminal)) => Some(Some(terminal)),
                _ => None,
            });
        terminals.chain(self.derives(self.start, 0, position).then_some(None)).collect()
    }

    /// The index of the first token that cannot continue a sentence.
    pub fn first_error(&self) -> Option<usize> {
        (0..=self.tokens.len()).find(|&position| {
            !self.expected(position).contains(&self.tokens.get(position).copied())
        })
    }

    /// The number of trees, or `None` for endlessly many. It saturates.
    pub fn count(&self) -> Option<u128> {
        self.count_symbol(
            Symbol::Nonterminal(self.start),
            0,
            self.tokens.len(),
            &mut HashMap::new(),
        )
    }

    /// Whether a nonterminal derives these tokens in endlessly many ways.
    pub fn has_cycle(&self, left: usize, start: usize, end: usize) -> bool {
        self.count_symbol(Symbol::Nonterminal(left), start, end, &mut HashMap::new()).is_none()
    }

    fn count_symbol(
        &self,
        symbol: Symbol,
        start: usize,
        end: usize,
        known: &mut HashMap<(Item, usize), Option<u128>>,
    ) -> Option<u128> {
        let Symbol::Nonterminal(left) = symbol else { return Some(1) };
        self.complete(left, start, end).into_iter().try_fold(0, |sum: u128, item| {
            Some(sum.saturating_add(self.count_item(item, end, known)?))
        })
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
        let mut total: u128 = 0;
        for middle in self.middles(item, end) {
            let heads = self.count_item(before, middle, known)?;
            let tails = self.count_symbol(last, middle, end, known)?;
            total = total.saturating_add(heads.saturating_mul(tails));
        }
        known.insert((item, end), Some(total));
        Some(total)
    }
}
