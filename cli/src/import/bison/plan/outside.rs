//! What the lexer is told by code that is no rule's: `YY_USER_INIT` and `%initial-action`, the
//! code before the first rule, which runs for each token, and the actions of the grammar.

use std::collections::BTreeSet;

use zubr::internals::syntax::ast::Code;

use crate::import::bison::c::Token;
use crate::import::bison::effect::{Change, Effect, Memory, Outcome};
use crate::import::bison::eval::{Behaviour, Evaluator, Situation};

pub struct Outside {
    /// The start condition of the first token.
    pub start: usize,
    /// What the code before the rules may return, the likeliest first.
    pub entry_outcomes: Vec<Outcome>,
    pub entry_doubts: BTreeSet<String>,
    pub parser_changes: Vec<ParserChange>,
    /// The variables that any of this code assigns.
    pub assigned: BTreeSet<Token>,
}

/// An action of the grammar that changes the start condition, or may.
#[derive(Clone)]
pub struct ParserChange {
    pub code: Code,
    pub changes: Vec<Change>,
    pub is_certain: bool,
}

impl Outside {
    /// `once` is the number of the code that runs once. The other code comes after it.
    pub fn evaluate(evaluator: &mut Evaluator<'_>, once: usize, rule_actions: &[Code]) -> Self {
        let (initial, entry) = (evaluator.evaluate(once, &Situation::default()), once + 1);
        evaluator.initialise(constants_left_by(&initial));
        let run_entry =
            |memory| evaluator.evaluate(entry, &Situation { memory, ..Situation::default() });
        let first = run_entry(Memory::new());
        let all = first.effects().chain(first.alternatives.iter().map(|(effect, _)| effect));
        let mut outside = Self {
            start: [&initial, &first]
                .iter()
                .flat_map(|it| likely(it).changes)
                .filter_map(Change::target)
                .next_back()
                .unwrap_or(0),

            entry_outcomes: all
                .map(|it| it.outcome)
                .filter(|it| matches!(it, Outcome::Token(_) | Outcome::Unknown))
                .collect(),
            entry_doubts: first.doubts.clone(),
            parser_changes: Vec::new(),
            assigned: first.usage.writes.keys().cloned().collect(),
        };
        if first.usage.exits.iter().any(|(changes, _)| !changes.is_empty()) {
            let doubt = "of the changes of start condition before the rules, only one at the start \
                and those that the grammar asks for are carried over";
            outside.entry_doubts.insert(doubt.to_owned());
        }
        // The first call may set a flag that says it has been.
        let mut later = Memory::new();
        if likely(&first) != Effect::default() {
            later = constants_left_by(&first);
        }
        let usual = likely(&run_entry(later.clone())).changes;

        for (index, &code) in rule_actions.iter().enumerate() {
            let behaviour = evaluator.evaluate(entry + 1 + index, &Situation::default());
            outside.assigned.extend(behaviour.usage.writes.keys().cloned());
            let mut changes = likely(&behaviour).changes;
            let is_certain = behaviour.usage.exits.iter().all(|(other, _)| *other == changes)
                && (changes.is_empty() || behaviour.doubts.is_empty());
            // It may leave a flag on which the lexer acts before its next token.
            let mut flags = constants_left_by(&behaviour);
            flags.retain(|name, _| first.usage.reads.contains(name));
            if !flags.is_empty() {
                let asked =
                    likely(&run_entry(later.clone().into_iter().chain(flags).collect())).changes;
                for change in asked.iter().filter(|_| asked != usual) {
                    change.append_to(&mut changes);
                }
            }
            if !changes.is_empty() || !is_certain {
                outside.parser_changes.push(ParserChange { code, changes, is_certain });
            }
        }
        outside
    }
}

fn likely(behaviour: &Behaviour) -> Effect {
    behaviour.effects().next().cloned().unwrap_or_default()
}

fn constants_left_by(behaviour: &Behaviour) -> Memory {
    let writes = behaviour.usage.writes.iter().filter(|(_, values)| values.len() == 1);
    writes.filter_map(|(name, values)| Some((name.clone(), (*values.first()?)?))).collect()
}
