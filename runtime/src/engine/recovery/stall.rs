//! Notices where yacc would recover for ever at one token.
//!
//! `yyerrok!`, `YYERROR!` and false predicates let an error follow another with no token in between.
//! That can be of use, as when one `error` rule hands over to the next. But after each error the
//! parser shifts `error`, and what it does then depends only on its stack. So it is caught once it
//! is about to do so from a stack that it has had before.

use alloc::vec::Vec;

use crate::index::State;
use crate::tables::probe::View;

/// So many states from the top stand for a stack.
const COMPARED_STATES: usize = 8;
/// A stack can also grow for ever without the same thing twice. So there are at most so many tries
/// after the one that had the fewest symbols.
const MOST_TRIES: usize = 16;

/// A stack that has shifted `error`.
struct Try {
    depth: usize,
    /// From the top down.
    states: [Option<State>; COMPARED_STATES],
    /// If not, `yyclearin!` had nothing to drop.
    has_lookahead: bool,
}

impl Try {
    fn new(stack: View<'_>, has_lookahead: bool) -> Self {
        let depth = stack.beneath.len();
        let states =
            core::array::from_fn(|count| (count <= depth).then(|| stack.without(count).top));
        Self { depth, states, has_lookahead }
    }

    /// Whether `stack` is this one, or has grown from it and come to the same state.
    fn recurs_in(&self, stack: View<'_>, has_lookahead: bool) -> bool {
        let Some(growth) = stack.beneath.len().checked_sub(self.depth) else { return false };
        (self.states[0], self.has_lookahead) == (Some(stack.top), has_lookahead)
            && self.states == Self::new(stack.without(growth), has_lookahead).states
    }
}

/// The tries since the parser was last rid of a token. The first has the fewest symbols.
#[derive(Default)]
pub(super) struct Tries(Vec<Try>);

impl Tries {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Notes that `stack` is about to shift `error`, and returns whether that is in vain.
    pub fn is_stalled(&mut self, stack: View<'_>, has_lookahead: bool) -> bool {
        if self.0.first().is_some_and(|first| stack.beneath.len() < first.depth) {
            self.clear();
        }
        if self.0.len() == MOST_TRIES || self.0.iter().any(|it| it.recurs_in(stack, has_lookahead))
        {
            return true;
        }
        self.0.push(Try::new(stack, has_lookahead));
        false
    }
}
