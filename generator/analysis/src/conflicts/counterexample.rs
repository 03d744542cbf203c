//! Finds an example for a conflict: a unifying one if the budget allows, and else a weaker one.

use super::cause::Cause;
use super::derivation::{Derivation, Strength};
use super::searcher::Searcher;
use crate::automaton::{Item, StateId};
use crate::grammar::{Grammar, RuleId, SymbolId};

/// Two derivations that part at a conflict. The first is the one that yacc follows.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub state: StateId,
    pub token: SymbolId,
    pub derivations: [Derivation; 2],
    pub strength: Strength,
    /// Whether the search for a unifying example has left some way untried.
    pub gave_up: bool,
}

impl Counterexample {
    /// The token that each input has after the conflict's, if that tells the two apart.
    pub fn deciding_tokens(&self, grammar: &Grammar) -> Option<[SymbolId; 2]> {
        let [first, second] = self.derivations.each_ref().map(|derivation| {
            let after_next = derivation.leaves().skip_while(Option::is_some).nth(2).flatten();
            after_next.filter(|&it| grammar.is_terminal(it) && !it.is_predefined())
        });
        (self.strength == Strength::CommonPrefix && first != second).then_some([first?, second?])
    }
}

impl Searcher<'_> {
    /// `None` if no input meets the conflict, as with lookaheads that only LR(0) or SLR has.
    pub fn counterexample(&mut self, cause: &Cause) -> Option<Counterexample> {
        // The place nearest to the start has the shortest example.
        let &(state, token) = cause
            .places
            .iter()
            .min_by_key(|&&(state, token)| (token == SymbolId::ERROR, self.distances[state]))?;
        let complete = |rule: RuleId| Item::new(rule, self.grammar.rules[rule].right.len());
        let pairs: Vec<[Item; 2]> = match cause.rival {
            Some(rival) => vec![[complete(cause.rule), complete(rival)]],
            None => self
                .shifting_items(state, token)
                .into_iter()
                .map(|item| [item, complete(cause.rule)])
                .collect(),
        };
        // Even when the whole budget is spent, the easy cases are worth a look.
        let allowed = self.steps_for_one.min(self.steps_left).max(self.steps_for_one / 100);
        let mut budget = allowed;
        let (unifying, gave_up) = self.unifying(state, token, &pairs, &mut budget);
        self.steps_left = self.steps_left.saturating_sub(allowed - budget);
        let (derivations, strength) = match unifying {
            Some(derivations) => (derivations, Strength::Unifying),
            None => {
                // An example with an `error` in it is no input that the user would know.
                let recovers = |pair: &&[Item; 2]| {
                    self.grammar.rules[pair[0].rule].right.contains(&SymbolId::ERROR)
                };
                self.with_common_prefix(state, token, *pairs.iter().min_by_key(recovers)?)?
            }
        };
        Some(Counterexample { state, token, derivations, strength, gave_up })
    }
}
