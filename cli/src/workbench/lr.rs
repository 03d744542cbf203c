//! Canonical LR(k): Knuth, "On the Translation of Languages from Left to Right" (1965).

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use zubr::internals::automaton::Item;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};

use super::lookahead::{First, Word, Words, unite};
use super::{Budget, Exhausted};
use crate::notation::{show_item, spell};

/// What an item costs to keep, in steps.
const ITEM_COST: usize = 4;

type Items = Vec<(Item, Rc<Words>)>;

pub struct State {
    /// The complete item to reduce by, or the first item that shifts.
    pub actions: BTreeMap<Word, Item>,
    pub targets: BTreeMap<SymbolId, usize>,
}

/// Two items of a state that ask for different actions on one lookahead.
pub struct Clash {
    pub state: usize,
    pub lookahead: Word,
    pub items: [Item; 2],
}

impl Clash {
    pub fn explain(&self, grammar: &Grammar) -> String {
        let lookahead = match self.lookahead {
            Word::EMPTY => String::new(),
            word => format!(", on {}", spell(grammar, word.terminals())),
        };
        let [first, second] = self.items.map(|item| {
            let verb = if reduction(grammar, item).is_some() { "reduce" } else { "shift" };
            format!("{verb} [{}]", show_item(grammar, item))
        });
        format!("in state {}{lookahead}: {first} or {second}", self.state)
    }
}

pub fn reduction(grammar: &Grammar, item: Item) -> Option<RuleId> {
    item.rest(grammar).is_empty().then_some(item.rule)
}

/// The states, or the first conflict among them. State `n` is for the `n`th start symbol.
pub fn build(
    grammar: &Grammar,
    k: usize,
    budget: &mut Budget,
) -> Result<Result<Vec<State>, Clash>, Exhausted> {
    let first = First::new(grammar, k, budget)?;
    let initial = |rule| Rc::new(vec![(Item::new(rule, 0), Rc::new(vec![Word::EMPTY]))]);
    let mut kernels: Vec<Rc<Items>> =
        grammar.rules.ids().take(grammar.starts.len()).map(initial).collect();
    let (mut states, mut numbers) = (Vec::new(), HashMap::new());
    while let Some(kernel) = kernels.get(states.len()) {
        let mut actions: BTreeMap<Word, Item> = BTreeMap::new();
        let mut successors: BTreeMap<SymbolId, Items> = BTreeMap::new();
        for (item, after) in closure(grammar, &first, kernel, budget)? {
            budget.spend(ITEM_COST + after.len() / 8)?;
            if let Some(symbol) = item.next_symbol(grammar) {
                successors.entry(symbol).or_default().push((item.advanced(), after.clone()));
                if !grammar.is_terminal(symbol) {
                    continue;
                }
            }
            for lookahead in first.of(item.rest(grammar), &after, budget)? {
                budget.spend(1)?;
                let earlier = *actions.entry(lookahead).or_insert(item);
                if reduction(grammar, earlier) != reduction(grammar, item) {
                    return Ok(Err(Clash {
                        state: states.len(),
                        lookahead,
                        items: [earlier, item],
                    }));
                }
            }
        }
        let number = |(symbol, mut kernel): (SymbolId, Items)| {
            kernel.sort_unstable_by_key(|&(item, _)| item);
            let number = numbers.entry(Rc::new(kernel)).or_insert_with_key(|kernel: &Rc<Items>| {
                kernels.push(kernel.clone());
                kernels.len() - 1
            });
            (symbol, *number)
        };
        states.push(State { actions, targets: successors.into_iter().map(number).collect() });
    }
    Ok(Ok(states))
}

/// The items that a nonterminal adds all have the same lookaheads, so they share one set.
fn closure(
    grammar: &Grammar,
    first: &First,
    kernel: &Items,
    budget: &mut Budget,
) -> Result<Items, Exhausted> {
    let mut lookaheads: BTreeMap<SymbolId, Words> = BTreeMap::new();
    let (mut items, mut grown) = (kernel.clone(), BTreeSet::new());
    let starts = |symbol: SymbolId, after: Words| {
        let after = Rc::new(after);
        grammar.rules_of[symbol].iter().map(move |&rule| (Item::new(rule, 0), after.clone()))
    };
    loop {
        budget.spend(items.len())?;
        for (item, after) in items {
            if let [symbol, rest @ ..] = item.rest(grammar)
                && !grammar.is_terminal(*symbol)
            {
                let words = first.of(rest, &after, budget)?;
                if unite(lookaheads.entry(*symbol).or_default(), &words, budget)? {
                    grown.insert(*symbol);
                }
            }
        }
        let Some(symbol) = grown.pop_first() else { break };
        items = starts(symbol, lookaheads[&symbol].clone()).collect();
    }
    let added = lookaheads.into_iter().flat_map(|(symbol, after)| starts(symbol, after));
    Ok(kernel.iter().cloned().chain(added).collect())
}
