//! What a lexer may cost to build, and what can be told of that from a pattern alone.

use regex_syntax::hir::{Hir, HirKind, Repetition};

use crate::limits;

/// A low limit on the states gets the budget of so many, so that it limits only the states.
pub(super) const LEAST_STATES: usize = 500;
/// The steps that each member of a new subset costs: one to reach it, and two to report it.
pub(super) const STEPS_PER_MEMBER: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub states: usize,
    /// See [`positions`].
    pub positions: usize,
    pub nfa_bytes: usize,
    pub cache_bytes: usize,
    pub steps: usize,
}

impl Budget {
    pub fn for_states(states: usize) -> Self {
        let allow = |per_state: usize| states.max(LEAST_STATES).saturating_mul(per_state);
        Self {
            states,
            positions: allow(limits::POSITIONS_PER_LEXER_STATE),
            nfa_bytes: allow(limits::NFA_BYTES_PER_LEXER_STATE),
            cache_bytes: allow(limits::CACHE_BYTES_PER_LEXER_STATE),
            steps: allow(limits::STEPS_PER_LEXER_STATE),
        }
    }
}

/// The characters, sets and assertions of a pattern for text, with its counts written out.
pub(super) fn positions(pattern: &Hir) -> usize {
    match pattern.kind() {
        HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0).chars().count(),
        HirKind::Class(_) | HirKind::Look(_) => 1,
        HirKind::Repetition(repetition) => {
            positions(&repetition.sub).saturating_mul(copies(repetition))
        }
        other => other.subs().iter().map(positions).fold(0, usize::saturating_add),
    }
}

/// A lower bound on the steps that a greedy pattern takes. It spares the wait for the usual way to
/// run out of them, which is a large count of something optional.
///
/// After `i` characters, `(a?){n}` can be in any of its last `n - i` copies. If no loop can lead back
/// to an earlier copy, these are `n` different subsets, with `n² / 2` members in all.
pub(super) fn least_steps(pattern: &Hir) -> usize {
    // Such a part has no loop, and some text is sure to get through it.
    let is_plain = |part: &Hir| {
        part.properties().maximum_len().is_some() && part.properties().look_set().is_empty()
    };
    match pattern.kind() {
        HirKind::Repetition(repetition) => {
            let sub = repetition.sub.properties();
            let is_optional = sub.minimum_len() == Some(0) && sub.maximum_len() > Some(0);
            if !is_optional || !is_plain(&repetition.sub) {
                return 0;
            }
            copies(repetition).saturating_pow(2).saturating_mul(STEPS_PER_MEMBER) / 2
        }
        HirKind::Concat(parts) => {
            let plain_count = parts.iter().take_while(|part| is_plain(part)).count();
            parts.iter().take(plain_count + 1).map(least_steps).max().unwrap_or(0)
        }
        other => other.subs().iter().map(least_steps).max().unwrap_or(0),
    }
}

/// How often the NFA holds what is repeated.
fn copies(repetition: &Repetition) -> usize {
    repetition.max.unwrap_or(repetition.min.max(1)) as usize
}
