//! The automaton that a grammar gets, with its shorthands written out where they need to be.

use crate::automaton::{self, Automaton};
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::Grammar;
use crate::source::Source;
use crate::{conflicts, unfold, values};

/// An automaton, and the rules that it is built from.
pub struct Machine {
    /// The grammar with some shorthands written out, if the automaton needs that.
    pub unfolded: Option<Grammar>,
    pub automaton: Automaton,
}

impl Machine {
    pub fn build(
        source: &Source,
        grammar: &Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let automaton = automaton::build(grammar, diagnostics)?;
        // An `%expect` that holds has counted the conflicts of the shorthands, and accepts them.
        let are_expected = conflicts::are_expected(grammar, &automaton);
        if !automaton.conflicts.is_empty()
            && are_expected != Some(true)
            && grammar.symbols.iter().any(|symbol| symbol.origin.can_be_written_out())
            && let reach = values::reach(source, grammar)
            && let Some((grammar, automaton)) =
                unfold::run(grammar, &automaton, &reach, are_expected.is_some())
        {
            return Ok(Self { unfolded: Some(grammar), automaton });
        }
        Ok(Self { unfolded: None, automaton })
    }

    /// The grammar whose rules the automaton has.
    pub fn grammar<'a>(&'a self, written: &'a Grammar) -> &'a Grammar {
        self.unfolded.as_ref().unwrap_or(written)
    }
}
