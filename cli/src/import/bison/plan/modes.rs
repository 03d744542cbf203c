//! Finds the modes: each start condition, with each set of values that its variables can have.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::outside::{Outside, ParserChange};
use super::variables::Followed;
use super::{Behaviours, Modes, Planned};
use crate::import::bison::c::Token;
use crate::import::bison::effect::{Change, Effect, Memory};
use crate::import::bison::eval::Behaviour;

/// How many modes there may be beyond the start conditions.
const MORE_MODES: usize = 24;
/// A depth is compared with 0 or 1. So deeper levels are all alike.
const DEEPEST: i64 = 2;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Mode {
    pub condition: usize,
    /// The variables that are live and do not have their initial values.
    pub memory: Memory,
    /// The depths that have been counted up by a push, and will be counted down by a pop.
    pub nested: BTreeSet<Token>,
}

pub struct Layout {
    pub modes: Vec<Mode>,
    pub start: usize,
    pub entered: Modes,
    /// By rule and mode. Here and below, changes have the numbers of modes.
    pub behaviours: Vec<BTreeMap<usize, Behaviour>>,
    pub parser_changes: Vec<ParserChange>,
}

struct Finder<'a> {
    followed: &'a Followed,
    /// The first mode of a start condition gets its number.
    modes: Vec<Option<Mode>>,
    pending: VecDeque<usize>,
}

/// `None` if the variables do not fit into a few modes. Without any they do.
pub fn lay_out(
    rules: &[Planned<'_>],
    count: usize,
    outside: &Outside,
    followed: &Followed,
    known: &mut Behaviours<'_>,
) -> Option<Layout> {
    let mut finder = Finder { followed, modes: vec![None; count], pending: VecDeque::new() };
    let start = finder.number(Mode { condition: outside.start, ..Mode::default() });
    let mut parser_changes = outside.parser_changes.clone();
    for action in &mut parser_changes {
        action.changes = finder.enter(&action.changes, &Mode::default());
    }
    let (mut behaviours, mut entered) = (vec![BTreeMap::new(); rules.len()], None);
    loop {
        let Some(number) = finder.pending.pop_front() else {
            entered.get_or_insert_with(|| {
                (0..finder.modes.len()).filter(|&it| finder.modes[it].is_some()).collect()
            });
            let Some(condition) = finder.modes.iter().position(Option::is_none) else { break };
            finder.number(Mode { condition, ..Mode::default() });
            continue;
        };
        if finder.modes.len() > count + MORE_MODES {
            return None;
        }
        let mode = finder.modes[number].clone()?;
        for (index, rule) in
            rules.iter().enumerate().filter(|(_, it)| it.conditions.contains(&mode.condition))
        {
            let touched = followed.0.iter().filter(|(_, it)| it.rules.contains(&index));
            let memory =
                touched.map(|(name, _)| (name.clone(), finder.value(&mode, name))).collect();
            let mut behaviour = known.of(index, rule, mode.condition, memory).clone();
            for (_, effect) in behaviour.cases.iter_mut().flat_map(|case| &mut case.endings) {
                effect.changes = finder.changes(&mode, effect)?;
                effect.assigned.clear();
            }
            behaviours[index].insert(number, behaviour);
        }
    }
    let modes = finder.modes.into_iter().flatten().collect();
    Some(Layout { modes, start, entered: entered?, behaviours, parser_changes })
}

impl Finder<'_> {
    fn value(&self, mode: &Mode, name: &Token) -> i64 {
        mode.memory.get(name).copied().unwrap_or(self.followed.0[name].initial)
    }

    fn number(&mut self, mut mode: Mode) -> usize {
        let is_live = |name: &Token| self.followed.0[name].live.contains(&mode.condition);
        mode.memory.retain(|name, value| is_live(name) && *value != self.followed.0[name].initial);
        mode.nested.retain(is_live);
        if let Some(number) = self.modes.iter().position(|it| it.as_ref() == Some(&mode)) {
            return number;
        }
        let mut number = mode.condition;
        if self.modes[number].is_some() {
            number = self.modes.len();
            self.modes.push(None);
        }
        self.modes[number] = Some(mode);
        self.pending.push_back(number);
        number
    }

    /// The changes of mode for changes of start condition, with the variables of `carried`.
    fn enter(&mut self, changes: &[Change], carried: &Mode) -> Vec<Change> {
        let mut number = |condition| self.number(Mode { condition, ..carried.clone() });
        let change = |change: &Change| match *change {
            Change::Begin(condition) => Change::Begin(number(condition)),
            Change::Push(condition) => Change::Push(number(condition)),
            Change::Pop => Change::Pop,
        };
        changes.iter().map(change).collect()
    }

    /// `None` if a depth would get out of step with the stack.
    fn changes(&mut self, mode: &Mode, effect: &Effect) -> Option<Vec<Change>> {
        let stay = [Change::Begin(mode.condition)];
        let stays = effect.changes.is_empty() || effect.changes == stay;
        let (mut next, mut step) = (mode.clone(), None);
        for (name, &new) in &effect.assigned {
            let (variable, old) = (&self.followed.0[name], self.value(mode, name));
            let (is_nested, mut value) = (mode.nested.contains(name), new);
            if variable.is_depth && variable.live.contains(&mode.condition) {
                match (stays, new > old) {
                    (true, true) => {
                        value = if is_nested && old >= DEEPEST { old } else { new };
                        next.nested.insert(name.clone());
                        step = Some(Change::Push(mode.condition));
                    }
                    (true, false) if is_nested => step = Some(Change::Pop),
                    (true, false) => value = old,
                    (false, _) if is_nested => return None,
                    (false, _) => {}
                }
            }
            next.memory.insert(name.clone(), value);
        }
        Some(match step {
            Some(step) => self.enter(&[step], &next),
            None if effect.changes.is_empty()
                && self.number(next.clone()) != self.number(mode.clone()) =>
            {
                self.enter(&stay, &next)
            }
            None => self.enter(&effect.changes, &next),
        })
    }
}
