//! Feeds tokens to probes, through conflicts too, within a budget.

use alloc::vec::Vec;

use crate::index::{State, Terminal};
use crate::tables::probe::{Move, Probe, Verdict, View};
use crate::tables::{Action, Fact, Tables};

/// A cycle of conflicts is as endless as any other, and must not use up the budget. So on one token
/// only so many choices may wait, and only so many conflicts are followed.
const MOST_WAITING_CHOICES: usize = 16;
const MOST_CONFLICTS: usize = 200;
/// For a question about a few tokens.
const STEPS_PER_QUESTION: usize = 200;
/// How far each choice of a conflict is followed, in tokens and in steps.
const CHOICE_DISTANCE: usize = 32;
const STEPS_PER_CHOICE: usize = 2000;

/// A token that the parser has not come to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Upcoming {
    pub terminal: Terminal,
    /// Its action has not run, and may yet put another token in its place.
    pub is_sketched: bool,
}

impl From<Terminal> for Upcoming {
    fn from(terminal: Terminal) -> Self {
        Self { terminal, is_sketched: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Parser {
    Accepted,
    Reading(Probe),
}

pub(super) struct Explorer<'a> {
    pub tables: &'a Tables,
    pub real: &'a [State],
    /// A step is a reduction or the copy of a state, so it bounds memory too.
    pub budget: usize,
}

impl Explorer<'_> {
    pub fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
    }

    /// The parsers after a token of the input, which may fall back or be replaced.
    pub fn read(
        &mut self,
        probe: &Probe,
        Upcoming { terminal, is_sketched }: Upcoming,
    ) -> Vec<Parser> {
        let mut found = self.successors(probe, terminal);
        for other in self.tables.stand_ins(terminal) {
            if found.is_empty() {
                found = self.successors(probe, other);
            }
        }
        if is_sketched {
            for other in self.tables.guide.replacements(terminal) {
                found.extend(self.successors(probe, other));
            }
        }
        found
    }

    pub fn read_all(&mut self, parsers: Vec<Parser>, token: Upcoming) -> Vec<Parser> {
        let mut next = Vec::new();
        for parser in parsers {
            if let Parser::Reading(probe) = parser {
                next.extend(self.read(&probe, token));
            }
        }
        next
    }

    /// The parsers after `terminal`: none, one, or after a conflict several.
    pub fn successors(&mut self, probe: &Probe, terminal: Terminal) -> Vec<Parser> {
        self.after_action(probe, terminal, self.tables.action(probe.top(), terminal))
    }

    fn after_action(&mut self, probe: &Probe, terminal: Terminal, action: Action) -> Vec<Parser> {
        let Self { tables, real, .. } = *self;
        let (mut found, mut waiting, mut conflicts) = (Vec::new(), Vec::new(), 0);
        let mut next = Some((probe.clone(), action));
        while self.budget > 0
            && let Some((mut probe, action)) = next
        {
            self.spend(probe.size());
            let verdict = probe.feed(tables, real, terminal, action, |next| {
                if let Move::Reduce(rule) = next {
                    self.spend(self.cost(tables.length(rule)));
                }
                self.budget > 0
            });
            match verdict {
                Verdict::Shifted => found.push(Parser::Reading(self.settled(probe))),
                Verdict::Accepted => return Vec::from([Parser::Accepted]),
                Verdict::Conflict(conflict)
                    if waiting.len() <= MOST_WAITING_CHOICES && conflicts < MOST_CONFLICTS =>
                {
                    conflicts += 1;
                    waiting.splice(..0, tables.choices(conflict).map(|it| (probe.clone(), it)));
                }
                Verdict::Conflict(_) | Verdict::Rejected => {}
            }
            next = waiting.pop();
        }
        found
    }

    /// Some tables lead past unit rules, and the search must get as far with those that do not.
    fn cost(&self, length: usize) -> usize {
        usize::from(length != 1 || self.tables.features.cycles)
    }

    /// Makes the reductions that need no lookahead. Tokens that mean the same then give equal probes.
    fn settled(&mut self, mut probe: Probe) -> Probe {
        while !self.tables.features.loops
            && self.budget > 0
            && let Some(rule) = self.tables.only_reduction(probe.top())
        {
            self.spend(self.cost(self.tables.length(rule)));
            probe.reduce(self.tables, self.real, rule);
        }
        probe
    }

    /// How many of the tokens some parser gets past. One that accepts has passed them all.
    pub fn passed(
        &mut self,
        mut parsers: Vec<Parser>,
        count: usize,
        at: &mut dyn FnMut(usize) -> Upcoming,
    ) -> usize {
        for index in 0..count {
            if parsers.contains(&Parser::Accepted) {
                break;
            }
            parsers = self.read_all(parsers, at(index));
            if parsers.is_empty() {
                return index;
            }
        }
        count
    }
}

/// Whether a stack can go on with these few tokens.
pub(crate) fn parses(tables: &Tables, stack: View<'_>, ahead: &[Upcoming]) -> bool {
    let Some(&Upcoming { terminal, is_sketched }) = ahead.first() else { return true };
    // Most states are ruled out without an allocation.
    if !is_sketched
        && tables.action(stack.top, terminal) == Action::Error
        && tables.stand_ins(terminal).next().is_none()
    {
        return false;
    }
    let mut explorer = Explorer { tables, real: stack.beneath, budget: STEPS_PER_QUESTION };
    let start = Vec::from([Parser::Reading(Probe::new(stack))]);
    explorer.passed(start, ahead.len(), &mut |index| ahead[index]) == ahead.len()
}

/// Whether a token separates the top of the stack from the next element of its list.
pub(crate) fn separates(tables: &Tables, stack: View<'_>, terminal: Terminal) -> bool {
    let mut explorer = Explorer { tables, real: stack.beneath, budget: STEPS_PER_QUESTION };
    explorer.successors(&Probe::new(stack), terminal).iter().any(|parser| match parser {
        Parser::Reading(probe) => {
            probe.depth() == stack.beneath.len() + 1
                && tables.guide.holds(probe.top(), Fact::Separated)
        }
        Parser::Accepted => false,
    })
}

/// The choice in a conflict on `terminal` that parses most of the tokens `after` it. Among equals
/// it is yacc's.
pub(crate) fn longest_choice(
    tables: &Tables,
    stack: View<'_>,
    (terminal, conflict): (Terminal, usize),
    after: &mut dyn FnMut(usize) -> Upcoming,
) -> Action {
    let mut best = (tables.yacc_action(stack.top, terminal), None);
    for choice in tables.choices(conflict) {
        let mut explorer = Explorer { tables, real: stack.beneath, budget: STEPS_PER_CHOICE };
        let parsers = explorer.after_action(&Probe::new(stack), terminal, choice);
        let distance =
            (!parsers.is_empty()).then(|| explorer.passed(parsers, CHOICE_DISTANCE, after));
        if distance > best.1 {
            best = (choice, distance);
        }
    }
    best.0
}
