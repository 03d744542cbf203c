//! What the manual promises for one input.
//!
//! After the input the end comes again and again, so an input is valid if some number of ends makes
//! it a sentence. The least number counts, except where Yacc's choices make the parse.
//!
//! The chart gives an exact answer, with two exceptions, for which there are bounds. Yacc's choices
//! at conflicts lose some of the language, and `expected()` does not ask predicates.

use std::collections::BTreeSet;

use zubr_runtime::Span;

use super::evaluate::Places;
use super::inputs::Input;
use super::model::{Grammar, Mode};
use super::readings::{Reader, Reading, Unsettled};
use crate::chart::Chart;
use crate::random::RandomGrammar;

/// No more derivations of one input are listed.
const MOST_READINGS: u128 = 200;
/// Nor those with more ends than so many beyond the least.
const SPARE_ENDS: usize = 12;

/// The terminals that can follow a prefix of the input. The end is one if the prefix is valid.
pub struct Next {
    pub at_least: BTreeSet<usize>,
    pub at_most: BTreeSet<usize>,
}

/// The derivations of which a parser must give one.
#[derive(Default)]
pub struct Allowed {
    pub readings: Vec<Reading>,
    /// There are others, which are not listed.
    pub is_partial: bool,
}

pub struct Oracle<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a Input,
    pub has_conflicts: bool,
    /// Whether the parser must accept the whole language.
    pub is_complete: bool,
    /// Whether it is known which keywords fall back. Yacc's choices have a say in that.
    pub knows_tokens: bool,
    /// For each prefix, up to the first error.
    pub next: Vec<Next>,
    /// The position of the first token that cannot continue the input.
    pub error: Option<usize>,
    /// Of the tokens before the error, or of all with the least number of ends.
    pub chart: Chart<'a>,
    /// The number of derivations in the chart, if it is finite.
    pub count: Option<u128>,
}

impl<'a> Oracle<'a> {
    /// `bnf` is the grammar without the input's false predicate.
    pub fn new(
        grammar: &'a Grammar,
        has_conflicts: bool,
        bnf: &'a RandomGrammar,
        input: &'a Input,
    ) -> Self {
        let is_complete = grammar.mode != Mode::Yacc || !has_conflicts;
        let knows_tokens = is_complete || !input.has_keyword(grammar);
        let whole = grammar.bnf(None);
        let mut chart = Chart::empty(bnf, input.start);
        let mut unasked = input.refusing.map(|_| Chart::empty(&whole, input.start));
        let (mut next, mut error) = (Vec::new(), None);
        for position in 0..=input.words.len() {
            let exact = followers(grammar, &chart);
            next.push(Next {
                at_least: if is_complete { exact.clone() } else { BTreeSet::new() },
                at_most: match &unasked {
                    _ if !knows_tokens => (0..=grammar.end()).collect(),
                    Some(unasked) => followers(grammar, unasked),
                    None => exact.clone(),
                },
            });
            let terminal = input.words.get(position).map_or(grammar.end(), |word| word.terminal);
            if !exact.contains(&terminal) {
                error = Some(position);
                break;
            }
            if terminal != grammar.end() {
                let is_itself = chart.expected(position).contains(&Some(terminal));
                chart.push(if is_itself { terminal } else { 0 });
                // An input with a false predicate has no keyword.
                if let Some(unasked) = &mut unasked {
                    unasked.push(terminal);
                }
            }
        }
        while error.is_none() && !chart.accepts() {
            chart.push(grammar.end());
        }
        let count = chart.count();
        Self { grammar, input, has_conflicts, is_complete, knows_tokens, next, error, chart, count }
    }

    fn reader(&self) -> Reader<'_> {
        Reader { grammar: self.grammar, chart: &self.chart }
    }

    /// The derivations with the least number of ends, or with up to `spare` more.
    fn list(&self, spare: usize) -> Allowed {
        let (mut allowed, mut chart) = (Allowed::default(), self.chart.clone());
        for _ in 0..=spare {
            let room = MOST_READINGS - allowed.readings.len() as u128;
            if !self.knows_tokens || chart.count().is_none_or(|count| count > room) {
                allowed.is_partial = true;
                break;
            }
            allowed
                .readings
                .extend(Reader { chart: &chart, ..self.reader() }.all(self.input.start));
            chart.push(self.grammar.end());
        }
        allowed
    }

    pub fn forest(&self) -> Allowed {
        self.list(0)
    }

    /// What a parser may give. Yacc's choices may shift more ends than a parse needs, and in fallback
    /// mode each fork starts with those choices.
    pub fn allowed(&self) -> Result<Allowed, Unsettled> {
        if self.grammar.merges() && self.count > Some(MOST_READINGS) {
            return Err(Unsettled::TooLarge);
        }
        Ok(match self.grammar.mode {
            Mode::Glr if self.error.is_none() => {
                let settled = self.reader().settled(self.input.start)?;
                Allowed { readings: vec![settled], is_partial: false }
            }
            _ if self.error.is_none() => self.list(SPARE_ENDS),
            _ => self.forest(),
        })
    }

    /// Whether some nonterminal has several readings of just this text. A cycle may be blamed on a
    /// nonterminal around it.
    pub fn is_ambiguous(&self, places: Places, span: Span) -> bool {
        let length = self.chart.tokens().len();
        let mut stretches = (0..=length).flat_map(|end| (0..=end).map(move |start| (start, end)));
        stretches.any(|(start, end)| {
            let found = places.stretch(start, end);
            let is_blamed = |left: usize| {
                self.reader().choices(left, start, end).len() > 1
                    && (found == span || self.chart.has_cycle(left, start, end))
            };
            span.cover(found) == span && (0..self.grammar.nonterminals.len()).any(is_blamed)
        })
    }
}

/// What can come after the chart's tokens. A keyword can wherever its fallback can.
fn followers(grammar: &Grammar, chart: &Chart) -> BTreeSet<usize> {
    let mut all: BTreeSet<usize> =
        chart.expected(chart.tokens().len()).into_iter().flatten().collect();
    if all.contains(&0) {
        all.extend((0..grammar.end()).filter(|&it| grammar.is_keyword(it)));
    }
    let shifts_end = all.remove(&grammar.end());
    if chart.accepts() || shifts_end && chart.accepts_padded(grammar.end()) {
        all.insert(grammar.end());
    }
    all
}
