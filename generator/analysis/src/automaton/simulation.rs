//! Runs an automaton on tokens, without tables and without values.
//!
//! At a conflict it keeps every stack, unless the grammar is in `yacc` mode. Each stack is stored
//! once, as its top and the stack beneath that. So a stack is a number, and sets of them compare cheaply.

use super::{Automaton, StateId};
use crate::collections::{FastMap, Id, IndexVec, SortedSet, index_type};
use crate::grammar::{ConflictMode, Grammar, RuleId, SymbolId};

index_type!(StackId);

/// Empty rules can make endlessly many stacks for one token.
const MOST_STACKS: usize = 1000;
/// Rules may shift the end of the input, which then comes again.
const MOST_ENDS: usize = 16;

/// The stacks of a parser. It has failed if there is none.
pub type Stacks = Vec<StackId>;

/// The steps are used up, or the stacks are too many.
#[derive(Clone, Copy, Debug)]
pub struct GaveUp;

pub struct Simulation<'a> {
    pub grammar: &'a Grammar,
    automaton: &'a Automaton,
    pub forks: bool,
    stacks: IndexVec<StackId, (StateId, Option<StackId>)>,
    numbers: FastMap<(StateId, Option<StackId>), StackId>,
    pub steps_left: usize,
    /// The states that had no action for the last token.
    pub failed_in: Vec<StateId>,
}

impl<'a> Simulation<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, steps: usize) -> Self {
        Self {
            grammar,
            automaton,
            forks: grammar.settings.conflict_mode != ConflictMode::Yacc,
            stacks: IndexVec::default(),
            numbers: FastMap::default(),
            steps_left: steps,
            failed_in: Vec::new(),
        }
    }

    /// The parser for the start symbol with this index.
    pub fn start(&mut self, index: usize) -> Stacks {
        vec![self.push(StateId::new(index), None)]
    }

    /// The parser after a token of the input, which may fall back.
    pub fn read(&mut self, stacks: &[StackId], token: SymbolId) -> Result<Stacks, GaveUp> {
        let mut next = self.feed(stacks, token)?;
        let failed_in = std::mem::take(&mut self.failed_in);
        for other in self.grammar.stand_ins(token) {
            if next.is_empty() {
                next = self.feed(stacks, other)?;
            }
        }
        self.failed_in = failed_in;
        Ok(next)
    }

    /// Whether the input can end here.
    pub fn accepts(&mut self, stacks: &[StackId]) -> Result<bool, GaveUp> {
        let mut stacks = stacks.to_vec();
        for _ in 0..MOST_ENDS {
            stacks = self.feed(&stacks, SymbolId::END)?;
            let is_final = |&stack: &StackId| {
                self.automaton.states[self.stacks[stack].0].is_final(self.grammar)
            };
            if stacks.is_empty() || stacks.iter().any(is_final) {
                return Ok(!stacks.is_empty());
            }
        }
        Ok(false)
    }

    /// Makes the reductions that leave no choice. Tokens that mean the same then give equal stacks.
    pub fn settled(&mut self, stacks: &[StackId]) -> Result<Stacks, GaveUp> {
        let mut settled = SortedSet::new();
        for &(mut stack) in stacks {
            for _ in 0..MOST_STACKS {
                let state = &self.automaton.states[self.stacks[stack].0];
                let is_forced = state.errors.is_empty() && !state.is_inconsistent(self.grammar);
                let Some(rule) = state.default_reduction.filter(|_| is_forced) else { break };
                self.spend()?;
                let Some(next) = self.reduce(stack, rule) else { break };
                stack = next;
            }
            settled.insert(stack);
        }
        Ok(settled.into_iter().collect())
    }

    fn feed(&mut self, stacks: &[StackId], token: SymbolId) -> Result<Stacks, GaveUp> {
        let (mut reached, mut shifted, mut done) = (stacks.to_vec(), SortedSet::new(), 0);
        self.failed_in.clear();
        while let Some(&stack) = reached.get(done) {
            done += 1;
            self.spend()?;
            if done > MOST_STACKS {
                return Err(GaveUp);
            }
            let id = self.stacks[stack].0;
            let state = &self.automaton.states[id];
            let (mut target, mut rules) = (None, Vec::new());
            if !state.errors.contains(&token) {
                target = state.target(token);
                rules.extend(state.reductions_on(token));
                if target.is_none() && rules.is_empty() {
                    rules.extend(state.default_reduction);
                }
            }
            if target.is_none() && rules.is_empty() {
                self.failed_in.push(id);
            }
            if !self.forks {
                rules.truncate(usize::from(target.is_none()));
            }
            if let Some(target) = target {
                shifted.insert(self.push(target, Some(stack)));
            }
            for rule in rules {
                let next = self.reduce(stack, rule).filter(|next| !reached.contains(next));
                reached.extend(next);
            }
        }
        Ok(shifted.into_iter().collect())
    }

    /// `None` for the rule that accepts.
    fn reduce(&mut self, mut stack: StackId, rule: RuleId) -> Option<StackId> {
        let rule = &self.grammar.rules[rule];
        for _ in &rule.right {
            stack = self.stacks[stack].1?;
        }
        let state = self.automaton.states[self.stacks[stack].0].target(rule.left)?;
        Some(self.push(state, Some(stack)))
    }

    fn push(&mut self, top: StateId, beneath: Option<StackId>) -> StackId {
        *self.numbers.entry((top, beneath)).or_insert_with(|| self.stacks.push((top, beneath)))
    }

    fn spend(&mut self) -> Result<(), GaveUp> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(GaveUp)?;
        Ok(())
    }
}
