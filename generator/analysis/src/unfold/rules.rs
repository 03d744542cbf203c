//! Replaces a rule by one copy for each alternative of a shorthand in it.

use super::Reach;
use crate::automaton::Item;
use crate::collections::{BitMatrix, Id, IndexVec};
use crate::grammar::{Action, Grammar, Rule, RuleId, Step, SymbolId, Unfolding, analysis};
use crate::limits;

/// A grammar some way into unfolding.
pub(super) struct Draft<'a> {
    pub grammar: Grammar,
    histories: IndexVec<RuleId, History>,
    reach: &'a Reach,
    first: BitMatrix,
}

/// Where a rule comes from.
#[derive(Clone)]
struct History {
    /// Its recipe in terms of the written rules. The last step is the one that it is a copy of.
    nodes: Vec<Step<RuleId>>,
    /// For each of its symbols, the item before that symbol in a written rule.
    places: Vec<Item>,
}

impl<'a> Draft<'a> {
    pub fn new(grammar: &Grammar, reach: &'a Reach) -> Self {
        let mut histories = IndexVec::default();
        for (id, rule) in grammar.rules.entries() {
            let positions = 0..rule.right.len();
            let mut nodes: Vec<_> = positions.clone().map(Step::Take).collect();
            nodes.push(Step::Apply(id, positions.clone()));
            histories
                .push(History { nodes, places: positions.map(|it| Item::new(id, it)).collect() });
        }
        Self { grammar: grammar.clone(), histories, reach, first: analysis::first(grammar) }
    }

    pub fn into_grammar(mut self, written: &Grammar) -> Grammar {
        let nodes = self.histories.iter().map(|history| history.nodes.clone()).collect();
        self.grammar.unfolding = Some(Unfolding { written: written.rules.clone(), nodes });
        self.grammar.settings.max_states = written.settings.max_states;
        self.grammar
    }

    pub fn written_rule(&self, rule: RuleId) -> RuleId {
        match self.histories[rule].nodes.last() {
            Some(&Step::Apply(written, _)) => written,
            _ => unreachable!("a recipe ends with its own rule"),
        }
    }

    pub fn place(&self, item: Item) -> Item {
        self.histories[item.rule].places[item.dot()]
    }

    /// Whether it is a `?`, a `*` or a group with nothing that needs a reduction of its own. An
    /// action does, or it would run later.
    pub fn is_plain_shorthand(&self, symbol: SymbolId) -> bool {
        let grammar = &self.grammar;
        let is_plain = |&rule: &RuleId| {
            let production = grammar.production_of(rule);
            !matches!(production.action, Action::Code(_) | Action::NextElement)
                && production.predicate.is_none()
                && production.precedence.is_none()
                && production.dynamic_precedence.is_none()
                && production.merge.is_none()
                && production.expectations.is_empty()
        };
        grammar.symbols[symbol].origin.can_be_written_out()
            && grammar.rules_of[symbol].iter().all(is_plain)
    }

    /// Whether no later action reads the item's next symbol from the stack, or counts past it.
    pub fn can_unfold(&self, item: Item) -> bool {
        let mut later = item.advanced().rest(&self.grammar).iter().enumerate();
        later.all(|(between, &symbol)| self.reach[symbol] <= between)
    }

    /// Whether `token` may come after the item's next symbol, for all that its rule says.
    pub fn can_be_followed_by(&self, item: Item, token: SymbolId) -> bool {
        let rest = item.advanced().rest(&self.grammar);
        let starts = |symbol: &SymbolId| self.first.row(symbol.index()).contains(token.index());
        analysis::all_nullable(&self.grammar, rest)
            || analysis::leading(&self.grammar, rest).iter().any(starts)
    }

    /// The draft with the next symbol of each item written out, unless that makes it too large.
    pub fn unfolded(&self, items: &[Item]) -> Option<Self> {
        let old = &self.grammar;
        let mut dots: IndexVec<RuleId, Vec<usize>> = IndexVec::filled(Vec::new(), old.rules.len());
        for item in items {
            dots[item.rule].push(item.dot());
        }
        let (mut all, mut size) = (Vec::new(), 0);
        for (id, rule) in old.rules.entries() {
            let mut copies = vec![(rule.clone(), self.histories[id].clone())];
            // One place at a time, as the others may then need it in only some of the copies.
            if let Some(&dot) = dots[id].iter().min() {
                let alternatives = old.rules_of[rule.right[dot]].iter();
                copies = alternatives.map(|&it| self.copy_with(id, dot, it)).collect();
            }
            size += copies.iter().map(|(_, history)| history.nodes.len()).sum::<usize>();
            all.append(&mut copies);
            if all.len() > limits::RULES || size > limits::ITEMS + limits::RULES {
                return None;
            }
        }
        let rules = all.iter().map(|(rule, _)| rule);
        let is_used = analysis::reachable(old.symbols.len(), rules, &[old.accept()]);
        let (mut grammar, mut histories) = (old.clone(), IndexVec::default());
        grammar.rules = IndexVec::default();
        grammar.rules_of = IndexVec::filled(Vec::new(), old.symbols.len());
        for (rule, history) in all.into_iter().filter(|(rule, _)| is_used[rule.left]) {
            grammar.rules_of[rule.left].push(histories.push(history));
            grammar.rules.push(rule);
        }
        Some(Self { grammar, histories, reach: self.reach, first: self.first.clone() })
    }

    /// The rule `host` with the rule `part` in place of its symbol at `dot`.
    fn copy_with(&self, host: RuleId, dot: usize, part: RuleId) -> (Rule, History) {
        let grammar = &self.grammar;
        let (mut rule, mut history) = (grammar.rules[host].clone(), self.histories[host].clone());
        let (inner, inner_history) = (&grammar.rules[part], &self.histories[part]);
        let length = inner.right.len();
        rule.right.splice(dot..=dot, inner.right.iter().copied());
        rule.recipe = spliced(&rule.recipe, dot, &inner.recipe, length);
        history.nodes = spliced(&history.nodes, dot, &inner_history.nodes, length);
        history.places.splice(dot..=dot, inner_history.places.iter().copied());
        // A rule that has a precedence keeps it, or it could group its operands in another way.
        if grammar.precedence_of(host).is_none()
            && grammar.settings.default_precedence
            && grammar.production_of(host).precedence.is_none()
        {
            rule.precedence_token = rule.right.iter().copied().rfind(|&it| grammar.is_terminal(it));
        }
        (rule, history)
    }
}

/// `recipe` with `inner`, which takes `length` symbols, in place of the one at `position`.
fn spliced<Part: Copy>(
    recipe: &[Step<Part>],
    position: usize,
    inner: &[Step<Part>],
    length: usize,
) -> Vec<Step<Part>> {
    let moved = |offset: usize| if offset > position { offset + length - 1 } else { offset };
    let mut steps = Vec::new();
    for step in recipe {
        match *step {
            Step::Take(taken) if taken == position => {
                steps.extend(inner.iter().map(|step| step.shifted(position)));
            }
            Step::Take(taken) => steps.push(Step::Take(moved(taken))),
            Step::Apply(part, ref range) => {
                steps.push(Step::Apply(part, moved(range.start)..moved(range.end)));
            }
        }
    }
    steps
}
