//! Finds the opener that has really lost its closer.
//!
//! If an inner closer is missing, each closer after it is taken for the one before, and the parser
//! finds only the outermost pair open. The indentation tells more:
//!
//! ```text
//! function f()        is still open at the end
//!   if a then         is closed by an `end` that stands beneath `function`
//!     g()
//! end
//! ```
//!
//! To keep every pair would slow valid input. So the text of the open one is parsed again, on a probe.

use alloc::format;
use alloc::vec::Vec;

use crate::error::Details;
use crate::index::{State, Terminal};
use crate::scanner::Text;
use crate::span::Span;
use crate::tables::probe::{Move, Probe, Verdict, View};
use crate::tables::{Fact, Tables};

struct Open {
    opener: Terminal,
    span: Span,
    state: State,
    /// That of the stack, with the opener on top.
    depth: usize,
    suspect: Option<Suspect>,
}

/// An opener that has taken the closer of the pair around it.
#[derive(Clone, Copy)]
struct Suspect {
    opener: Terminal,
    span: Span,
    closer: Terminal,
}

/// `stack` has an opener on top, which lies at `span`, and is still open at the error.
pub(crate) fn note_lost_closer(
    tables: &Tables,
    stack: View<'_>,
    span: Span,
    text: Text<'_>,
    details: &mut Details,
) {
    if let Some(Suspect { opener, span, closer }) =
        find_suspect(tables, stack, span, text, details.span.start)
    {
        let (opener, closer) = (tables.name(opener), tables.name(closer));
        details.note(span, format!("by the indentation, this {opener} lacks its {closer}"));
    }
}

pub(crate) fn is_opener(tables: &Tables, state: State) -> bool {
    tables.guide.facts(state).any(|fact| matches!(fact, Fact::Opens(_)))
}

fn find_suspect(
    tables: &Tables,
    stack: View<'_>,
    span: Span,
    text: Text<'_>,
    end: usize,
) -> Option<Suspect> {
    let opener = tables.as_terminal(tables.accessing_symbol(stack.top))?;
    let (mut probe, mut scratch) = (Probe::new(stack), Probe::default());
    let mut open =
        Vec::from([Open { opener, span, state: stack.top, depth: probe.depth(), suspect: None }]);
    let tokens = text.back_at(opener, span)?.sketch().skip(1).map_while(Result::ok);
    for (mut terminal, span) in tokens.take_while(|(_, span)| span.start < end) {
        for other in tables.stand_ins(terminal) {
            scratch.clone_from(&probe);
            if scratch.feed_as_yacc(tables, stack.beneath, terminal, |_| true) != Verdict::Shifted {
                terminal = other;
            }
        }
        let mut depth = probe.depth();
        let verdict = probe.feed_as_yacc(tables, stack.beneath, terminal, |next| {
            if let Move::Reduce(rule) = next {
                depth = depth + 1 - tables.length(rule);
                while open.len() > 1 && open.pop_if(|it| it.depth >= depth).is_some() {}
            }
            true
        });
        if verdict != Verdict::Shifted {
            break;
        }
        if let [.., around, inner] = &mut open[..]
            && tables.guide.holds(inner.state, Fact::Opens(terminal))
        {
            if around.suspect.is_none() && is_taken(text, span, inner.span, around.span) {
                let own = Suspect { opener: inner.opener, span: inner.span, closer: terminal };
                around.suspect = inner.suspect.or(Some(own));
            }
            open.pop();
        } else if is_opener(tables, probe.top()) {
            let (state, depth) = (probe.top(), probe.depth());
            open.push(Open { opener: terminal, span, state, depth, suspect: None });
        }
    }
    open[0].suspect
}

/// Whether a closer stands beneath the opener `around` its own, and not beneath that.
fn is_taken(text: Text<'_>, closer: Span, opener: Span, around: Span) -> bool {
    if !text.starts_line(closer.start) {
        return false;
    }
    match [closer, opener, around].map(|it| text.indentation(it.start).map(Span::len)) {
        [Some(closer), Some(opener), Some(around)] => closer == around && closer < opener,
        _ => false,
    }
}
