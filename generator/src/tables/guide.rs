//! Gathers what errors and repairs need to know of each state: pairs, lists, `%display` and `%message`.

use std::borrow::Cow;
use std::cmp::Reverse;

use zubr_runtime::__private::{Fact, Guide, Nonterminal, Numbers, Role};

use super::indices::Convert;
use super::roles;
use super::targets::{Numbering, Plan};
use crate::automaton::{Automaton, Item, StateId, closure};
use crate::collections::{BitSet, FastMap, Id, IndexVec, SortedSet, sort_by_key};
use crate::grammar::lists::{self, Growth};
use crate::grammar::pairs::{PairFinder, is_part};
use crate::grammar::{Grammar, RuleId, Step, SymbolId, analysis};
use crate::messages::{Message, Word};

pub(super) struct Facts {
    by_state: IndexVec<StateId, Vec<Fact>>,
    roles: Vec<Role>,
    openers: u64,
    /// Each with its terminals.
    texts: Vec<(String, Vec<usize>)>,
}

/// What holds in every state that has the item in its kernel.
type ByItem = FastMap<Item, Vec<Fact>>;

impl Facts {
    pub fn new(grammar: &Grammar, automaton: &Automaton, messages: &[Message]) -> Self {
        let (finder, mut by_item) = (PairFinder::new(grammar), ByItem::default());
        let pairs = add_pairs(grammar, &finder, &mut by_item);
        let growths = lists::find(grammar, &finder.texts);
        add_lists(grammar, &growths, &mut by_item);
        let of_kernel = |kernel: &[Item]| {
            kernel.iter().filter_map(|it| by_item.get(it)).flatten().copied().collect()
        };
        let mut facts = Self {
            by_state: automaton.states.iter().map(|state| of_kernel(&state.kernel)).collect(),
            roles: roles::assign(grammar, &finder.texts, &growths, &pairs),
            openers: pairs.iter().fold(0, |bits, pair| bits | Guide::opener_bit(pair.0.convert())),
            texts: Vec::new(),
        };
        facts.add_phrases(grammar, automaton);
        for message in messages {
            facts.add_message(message);
        }
        facts
    }

    pub fn is_in_list(&self, state: StateId) -> bool {
        self.by_state[state].iter().any(|fact| matches!(fact, Fact::List(_) | Fact::Element(_)))
    }

    /// The nonterminals with a `%display`. Each comes before those that it can start with.
    fn add_phrases(&mut self, grammar: &Grammar, automaton: &Automaton) {
        let named = grammar.nonterminal_range().filter(|&it| grammar.symbols[it].display.is_some());
        let named: Vec<SymbolId> = named.collect();
        if named.is_empty() {
            return;
        }
        let first = analysis::first(grammar);
        let mut phrases = Vec::new();
        for symbol in named {
            let (places, mut tokens) =
                (places_of(grammar, symbol), BitSet::new(grammar.terminal_count));
            for (item, length) in &places {
                for leading in analysis::leading(grammar, &item.rest(grammar)[..*length]) {
                    tokens.union_with(first.row(leading.index()));
                }
            }
            let items: Vec<Item> = places.into_iter().map(|(item, _)| item).collect();
            let inner_count = closure(grammar, &items).len() - items.len();
            phrases.push((symbol, items, tokens.iter().collect::<Vec<usize>>(), inner_count));
        }
        sort_by_key(&mut phrases, |(_, _, tokens, inner_count)| {
            Reverse((tokens.len(), *inner_count))
        });

        let mut by_item = ByItem::default();
        for (symbol, items, tokens, _) in phrases {
            for item in items {
                by_item.entry(item).or_default().push(Fact::Phrase(self.texts.len()));
            }
            self.texts.push((grammar.display_name(symbol), tokens));
        }
        for (id, state) in automaton.states.entries() {
            for item in closure(grammar, &state.kernel) {
                self.by_state[id].extend(by_item.get(&item).into_iter().flatten());
            }
        }
    }

    fn add_message(&mut self, message: &Message) {
        for &state in &message.states {
            self.by_state[state].push(Fact::Message(self.texts.len()));
        }
        self.texts.push((message.text.clone(), vec![message.wrong.token().index()]));
        if let Word::Stray(name) = &message.wrong {
            self.texts.push((name.clone(), Vec::new()));
        }
    }

    pub fn into_guide(
        self,
        plan: &Plan,
        numbering: &Numbering,
        replacements: &[(SymbolId, SymbolId)],
    ) -> Guide {
        let mut facts = Vec::new();
        for (number, &state) in numbering.order.iter().enumerate() {
            let mut own = SortedSet::new();
            for (member, &origin) in plan.origins[state].iter().enumerate() {
                // A merged state is its first member, but all that could come in the others can come in it.
                let holds = |fact: &&Fact| member == 0 || matches!(fact, Fact::Phrase(_));
                for fact in self.by_state[origin].iter().filter(holds) {
                    own.insert(fact.encode());
                }
            }
            facts.extend(own.into_iter().flat_map(|fact| [number, fact]));
        }
        let (mut texts, mut text_ends) = (String::new(), Vec::new());
        let (mut terminals, mut terminal_ends) = (Vec::new(), Vec::new());
        for (text, own) in self.texts {
            texts += &text;
            text_ends.push(texts.len());
            terminals.extend(own);
            terminal_ends.push(terminals.len());
        }
        let replacements =
            replacements.iter().flat_map(|(token, other)| [token.index(), other.index()]);
        Guide {
            roles: Numbers::pack(&self.roles.iter().map(|&role| role as usize).collect::<Vec<_>>()),
            facts: Numbers::pack(&facts),
            openers: self.openers,
            texts: Cow::Owned(texts),
            text_ends: Numbers::pack(&text_ends),
            terminals: Numbers::pack(&terminals),
            terminal_ends: Numbers::pack(&terminal_ends),
            replacements: Numbers::pack(&replacements.collect::<Vec<_>>()),
        }
    }
}

/// Returns each opener with its closer.
fn add_pairs(
    grammar: &Grammar,
    finder: &PairFinder<'_>,
    by_item: &mut ByItem,
) -> Vec<(SymbolId, SymbolId)> {
    // Each is a rule, the position of an opener in it, and the closer.
    let mut openers = Vec::new();
    // The closers of each nonterminal whose opener is in the rule around it.
    let mut unopened: IndexVec<SymbolId, Vec<SymbolId>> =
        IndexVec::filled(Vec::new(), grammar.symbols.len());
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| rule.right.len() > 1) {
        let positions: Vec<usize> =
            (0..rule.right.len()).filter(|&it| is_part(grammar, rule.right[it])).collect();
        let parts: Vec<SymbolId> = positions.iter().map(|&position| rule.right[position]).collect();
        for (opener, place) in finder.pairs(&parts) {
            let closer = parts[place];
            by_item
                .entry(Item::new(id, positions[place] + 1))
                .or_default()
                .push(Fact::Closes(closer.convert()));
            match opener {
                Some(opener) => openers.push((id, positions[opener], closer)),
                None => unopened[rule.left].push(closer),
            }
        }
    }
    for (id, rule) in grammar.rules.entries() {
        for (position, &symbol) in rule.right.iter().enumerate() {
            for &closer in &unopened[symbol] {
                let word = rule.right[..position].iter().rposition(|&it| finder.is_word(it));
                openers.extend(word.map(|word| (id, word, closer)));
            }
        }
    }
    let mut pairs = Vec::new();
    for (rule, position, closer) in openers {
        by_item
            .entry(Item::new(rule, position + 1))
            .or_default()
            .push(Fact::Opens(closer.convert()));
        pairs.push((grammar.rules[rule].right[position], closer));
    }
    pairs
}

fn add_lists(grammar: &Grammar, growths: &IndexVec<RuleId, Option<Growth>>, by_item: &mut ByItem) {
    for (id, rule) in grammar.rules.entries() {
        let Some(Growth { is_at_end, separator }) = growths[id] else { continue };
        let length = rule.right.len() - 1 - usize::from(separator.is_some());
        let list = Nonterminal::new(rule.left.index() - grammar.terminal_count);
        if separator.is_some() {
            let dot = if is_at_end { 2 } else { length + 1 };
            by_item.entry(Item::new(id, dot)).or_default().push(Fact::Separated);
        }
        if is_at_end {
            by_item.entry(Item::new(id, 1)).or_default().push(Fact::List(list));
        } else if length > 0 {
            by_item.entry(Item::new(id, length)).or_default().push(Fact::Element(length));
        }
    }
}

/// The items before which a nonterminal stands, each with the number of its symbols there. That is
/// one, unless it has been inlined.
fn places_of(grammar: &Grammar, symbol: SymbolId) -> Vec<(Item, usize)> {
    let mut places = Vec::new();
    for (id, rule) in grammar.rules.entries() {
        for step in &rule.recipe {
            match step {
                &Step::Take(position) if rule.right[position] == symbol => {
                    places.push((Item::new(id, position), 1))
                }
                Step::Apply(production, range)
                    if grammar.symbols[symbol].is_inline
                        && grammar.productions[*production].left.symbol == symbol =>
                {
                    places.push((Item::new(id, range.start), range.len()));
                }
                _ => {}
            }
        }
    }
    places
}
