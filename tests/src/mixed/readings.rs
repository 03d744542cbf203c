//! Reads derivations off a chart: all of them, or the one that `%dprec` and `%merge` leave.

use super::model::{Grammar, Rule};
use crate::chart::Chart;
use crate::random::Symbol;

/// How a symbol derives the tokens from `start` to `end`.
#[derive(Clone, Debug)]
pub struct Reading {
    pub start: usize,
    pub end: usize,
    pub step: Step,
}

#[derive(Clone, Debug)]
pub enum Step {
    Token(usize),
    /// A nonterminal whose reading is still to be chosen.
    Open(usize),
    Rule(usize, Vec<Reading>),
    Merged(Vec<Reading>),
}

impl Reading {
    /// Itself and all beneath it.
    pub fn descendants(&self) -> Vec<&Self> {
        let mut all = vec![self];
        if let Step::Rule(_, parts) | Step::Merged(parts) = &self.step {
            all.extend(parts.iter().flat_map(Self::descendants));
        }
        all
    }
}

pub enum Unsettled {
    Ambiguous,
    TooLarge,
}

/// Each way to take one item from every list.
pub fn product<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    let mut rows = vec![Vec::new()];
    for list in lists {
        let longer = |row: &Vec<T>| -> Vec<Vec<T>> {
            list.iter().map(|item| row.iter().chain([item]).cloned().collect()).collect()
        };
        rows = rows.iter().flat_map(longer).collect();
    }
    rows
}

pub struct Reader<'a> {
    pub grammar: &'a Grammar,
    pub chart: &'a Chart<'a>,
}

impl Reader<'_> {
    /// All derivations of the chart's tokens. There must be few.
    pub fn all(&self, start: usize) -> Vec<Reading> {
        self.expand(start, 0, self.chart.tokens().len(), &|_| true)
    }

    /// The readings of one nonterminal in the parser's eyes, to which an inlined one is part of it.
    pub fn choices(&self, left: usize, start: usize, end: usize) -> Vec<Reading> {
        self.expand(left, start, end, &|it| self.grammar.nonterminals[it].is_inline)
    }

    fn expand(
        &self,
        left: usize,
        start: usize,
        end: usize,
        enters: &dyn Fn(usize) -> bool,
    ) -> Vec<Reading> {
        let mut readings = Vec::new();
        for (rule, bounds) in self.chart.divisions(left, start, end) {
            let symbols = self.grammar.rules[rule].right.iter().zip(bounds.windows(2));
            let parts = symbols.map(|(&symbol, bounds)| {
                let (start, end) = (bounds[0], bounds[1]);
                let step = match symbol {
                    Symbol::Nonterminal(it) if enters(it) => {
                        return self.expand(it, start, end, enters);
                    }
                    Symbol::Nonterminal(it) => Step::Open(it),
                    _ => Step::Token(self.chart.tokens()[start]),
                };
                vec![Reading { start, end, step }]
            });
            for parts in product(parts) {
                readings.push(Reading { start, end, step: Step::Rule(rule, parts) });
            }
        }
        readings
    }

    /// What `glr` mode makes of the chart's tokens.
    pub fn settled(&self, start: usize) -> Result<Reading, Unsettled> {
        let mut root =
            Reading { start: 0, end: self.chart.tokens().len(), step: Step::Open(start) };
        self.settle(&mut root, &mut Vec::new(), &mut 2000)?;
        Ok(root)
    }

    fn settle(
        &self,
        reading: &mut Reading,
        ancestors: &mut Vec<(usize, usize, usize)>,
        budget: &mut usize,
    ) -> Result<(), Unsettled> {
        match &mut reading.step {
            Step::Token(_) => {}
            Step::Rule(_, parts) | Step::Merged(parts) => {
                for part in parts {
                    self.settle(part, ancestors, budget)?;
                }
            }
            &mut Step::Open(left) => {
                *budget = budget.checked_sub(1).ok_or(Unsettled::TooLarge)?;
                // No function can merge endlessly many readings.
                if ancestors.contains(&(left, reading.start, reading.end)) {
                    return Err(Unsettled::Ambiguous);
                }
                ancestors.push((left, reading.start, reading.end));
                reading.step = self.choose(self.choices(left, reading.start, reading.end))?;
                self.settle(reading, ancestors, budget)?;
                ancestors.pop();
            }
        }
        Ok(())
    }

    fn choose(&self, mut choices: Vec<Reading>) -> Result<Step, Unsettled> {
        let highest = choices.iter().map(|it| self.rule(it).dprec).max();
        choices.retain(|it| Some(self.rule(it).dprec) == highest);
        if choices.len() == 1 {
            Ok(choices.remove(0).step)
        } else if choices.iter().all(|it| self.rule(it).merges) {
            Ok(Step::Merged(choices))
        } else {
            Err(Unsettled::Ambiguous)
        }
    }

    fn rule(&self, choice: &Reading) -> &Rule {
        let Step::Rule(rule, _) = choice.step else { unreachable!("a choice has a rule") };
        &self.grammar.rules[rule]
    }
}
