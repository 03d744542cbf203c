//! Chooses the variables that are followed from one token to the next.
//!
//! A variable that only the lexer's rules assign, and only a few constants, is as good as a start
//! condition: a saved `YY_START`, the quote that has opened a string, a flag. So is a depth that
//! rules count up and down, with the stack of modes. Any other keeps its initial value.

use std::collections::{BTreeMap, BTreeSet};

use super::outside::Outside;
use super::{Behaviours, Modes, Planned};
use crate::import::bison::c::Token;
use crate::import::bison::effect::{Change, Memory};
use crate::import::bison::eval::Usage;

const VALUES: usize = 12;
const VARIABLES: usize = 16;

pub struct Variable {
    pub initial: i64,
    pub is_depth: bool,
    /// The start conditions in which its value can still be read.
    pub live: Modes,
    /// The rules that read or assign it.
    pub rules: BTreeSet<usize>,
}

pub struct Followed(pub BTreeMap<Token, Variable>);

/// What a rule does in a start condition.
struct Use {
    rule: usize,
    condition: usize,
    usage: Usage,
}

impl Followed {
    pub fn choose(
        rules: &[Planned<'_>],
        count: usize,
        outside: &Outside,
        behaviours: &mut Behaviours<'_>,
    ) -> Self {
        let mut uses = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            for &condition in &rule.conditions {
                let usage = behaviours.of(index, rule, condition, Memory::new()).usage.clone();
                uses.push(Use { rule: index, condition, usage });
            }
        }
        let written: BTreeSet<&Token> = uses.iter().flat_map(|it| it.usage.writes.keys()).collect();
        let mut followed = BTreeMap::new();
        for name in written.into_iter().filter(|name| !outside.assigned.contains(*name)) {
            let values: BTreeSet<_> =
                uses.iter().filter_map(|it| it.usage.writes.get(name)).flatten().collect();
            let goes_up = uses.iter().any(|it| it.usage.increments.contains(name));
            let goes_down = uses.iter().any(|it| it.usage.decrements.contains(name));
            let live = live_conditions(name, &uses, count);
            // A pop would bring back the value from before the push, and the parser would lose it.
            let mut in_live = uses.iter().filter(|it| live.contains(&it.condition));
            let is_pushed = |it: &Use| {
                it.usage
                    .exits
                    .iter()
                    .flat_map(|exit| &exit.0)
                    .any(|it| matches!(it, Change::Push(_)))
            };
            let is_lost =
                in_live.any(is_pushed) || live.contains(&0) && !outside.parser_changes.is_empty();
            let is_small = values.len() <= VALUES && followed.len() < VARIABLES;
            if goes_up == goes_down && is_small && !is_lost && !values.contains(&None) {
                let touches =
                    |it: &&Use| it.usage.reads.contains(name) || it.usage.writes.contains_key(name);
                let rules = uses.iter().filter(touches).map(|it| it.rule).collect();
                let initial = behaviours.evaluator.initial_value(name);
                followed.insert(name.clone(), Variable { initial, is_depth: goes_up, live, rules });
            }
        }
        Self(followed)
    }

    /// For when they make too many modes. The one that is live most widely goes.
    pub fn give_some_up(&mut self) {
        let widest = self
            .0
            .iter()
            .max_by_key(|(_, it)| (it.live.contains(&0), it.live.len(), it.rules.len()));
        if let Some(name) = widest.map(|(name, _)| name.clone()) {
            self.0.remove(&name);
        }
    }
}

fn live_conditions(name: &Token, uses: &[Use], count: usize) -> Modes {
    let mut sources = vec![Modes::new(); count];
    for it in uses {
        for (changes, _) in it.usage.exits.iter().filter(|(_, assigned)| !assigned.contains(name)) {
            for target in changes.iter().filter_map(|change| change.target()) {
                sources[target].insert(it.condition);
            }
        }
    }
    let mut pending: Vec<usize> =
        uses.iter().filter(|it| it.usage.reads.contains(name)).map(|it| it.condition).collect();
    let mut live = Modes::new();
    while let Some(condition) = pending.pop() {
        if live.insert(condition) {
            pending.extend(&sources[condition]);
        }
    }
    live
}
