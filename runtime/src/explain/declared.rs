//! What `%display` and `%message` have to say on a stack.

use crate::error::Details;
use crate::index::{State, Terminal};
use crate::tables::probe::{LoopGuard, Probe, View};
use crate::tables::{Action, Fact, Tables};

/// The name of the outermost nonterminal that can come next, and that starts with `terminal`.
pub(crate) fn phrase_for<'t>(
    tables: &'t Tables,
    stack: View<'_>,
    terminal: Terminal,
) -> Option<&'t str> {
    let (guide, mut first) = (&tables.guide, None);
    if guide.texts.is_empty() {
        return None;
    }
    reduce_for(tables, stack, terminal, &mut |state| {
        for fact in guide.facts(state) {
            if let Fact::Phrase(text) = fact
                && first.is_none_or(|first| text < first)
                && guide.has_terminal(text, terminal)
            {
                first = Some(text);
            }
        }
    });
    first.map(|text| guide.text(text))
}

/// Gives the error its `%message`, if it has one (Jeffery, "Generating LR Syntax Error Messages
/// from Examples", 2003). A character that starts no token is [`Terminal::UNDEFINED`].
pub(crate) fn apply_message(
    tables: &Tables,
    stack: View<'_>,
    found: Terminal,
    details: &mut Details,
) {
    let guide = &tables.guide;
    if guide.text_ends.is_empty() {
        return;
    }
    for fact in guide.facts(reduce_for(tables, stack, found, &mut |_| {})) {
        if let Fact::Message(text) = fact
            && guide.has_terminal(text, found)
            && (found != Terminal::UNDEFINED
                || details.found.as_deref() == Some(guide.text(text + 1)))
        {
            (details.message, details.expectation) = (guide.text(text).into(), None);
        }
    }
}

/// Makes yacc's reductions for `terminal` on a probe. It visits each state, and returns the last.
fn reduce_for(
    tables: &Tables,
    stack: View<'_>,
    terminal: Terminal,
    visit: &mut dyn FnMut(State),
) -> State {
    let (mut probe, mut guard) = (Probe::new(stack), LoopGuard::new());
    loop {
        visit(probe.top());
        match tables.yacc_action(probe.top(), terminal) {
            Action::Reduce(rule) if !guard.trips(tables, probe.depth()) => {
                probe.reduce(tables, stack.beneath, rule);
            }
            _ => return probe.top(),
        }
    }
}
