//! Whether a token can come next. The answers are exact, whatever the kind of tables.

use alloc::vec::Vec;

use super::actions::Actions;
use super::slot::ForkSlot;
use crate::glr::{Environment, Stacks};
use crate::index::Terminal;
use crate::lazy::Lazy;
use crate::tables::Tables;
use crate::tables::probe::{self, Probe, Verdict, View};

/// Whether a stack can take `terminal`, by some choice in each conflict.
pub(super) fn stack_takes<A: Actions>(
    tables: &Tables,
    stack: View<'_>,
    terminal: Terminal,
    scratch: &mut Probe,
) -> bool {
    match scratch.verdict(tables, stack, terminal) {
        Verdict::Conflict(_) if A::ForkSlot::EXISTS => {
            let mut stacks = Stacks::default();
            stacks.reset(stack);
            let mut environment = Environment { tables, real: stack, predicates: None };
            stacks.can_take(&mut environment, terminal).unwrap_or(true)
        }
        verdict => verdict != Verdict::Rejected,
    }
}

pub(super) fn expected_on<A: Actions>(tables: &Tables, stack: View<'_>) -> Vec<Terminal> {
    let mut scratch = Probe::default();
    probe::expected(tables, &mut |terminal| stack_takes::<A>(tables, stack, terminal, &mut scratch))
}

/// Like [`stack_takes`], for a token that may also be read as one of its stand-ins.
#[cold]
#[inline(never)]
pub(super) fn stack_reads<A: Actions>(
    tables: &Tables,
    stack: View<'_>,
    terminal: Terminal,
    scratch: &mut Lazy<Probe>,
) -> bool {
    tables.readings(terminal).any(|it| stack_takes::<A>(tables, stack, it, scratch.force()))
}
