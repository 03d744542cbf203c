//! Says what is wrong with text that no token matches.

use alloc::format;
use alloc::string::String;

use super::automaton::LexerTables;
use super::characters;
use super::mending::{Mended, Mender};
use super::rules::Outcome;
use crate::error::{Details, ErrorKind};
use crate::index::Mode;
use crate::span::Span;
use crate::text::is_line_end;

/// `viable` is the part of the text that some token could start with. Lexing goes on after what
/// the error has as skipped.
#[cold]
pub(crate) fn error(tables: &LexerTables, bytes: &[u8], mode: Mode, viable: Span) -> Details {
    let mender = Mender { tables, bytes, mode };
    if viable.is_empty() { stray(&mender, viable.start) } else { unfinished(&mender, viable) }
}

/// The input ends in a pushed mode, or after `%more`.
#[cold]
pub(crate) fn unclosed(span: Span) -> Details {
    incomplete(span, "the input ends before what starts here is closed".into())
}

fn incomplete(span: Span, message: String) -> Details {
    let details = Details::new(ErrorKind::Lexing, span, message);
    Details { is_incomplete: true, skipped: Some(span), ..details }
}

/// No token starts with the character at `start`.
fn stray(mender: &Mender<'_>, start: usize) -> Details {
    let Culprit { span, name, remark } = Culprit::at(mender, start);
    let mut details = Details::new(ErrorKind::Lexing, span, format!("unexpected {name}{remark}"));
    (details.found, details.skipped) = (Some(name), Some(span));
    let meant = if remark.is_empty() {
        mender.in_other_quotes(start)
    } else {
        mender.without_look_alikes(start)
    };
    if let Some((end, code)) = meant {
        details.skip(Span::new(start, end));
        details.intended = mender.tables.rules.terminal_of(code);
    }
    details
}

fn unfinished(mender: &Mender<'_>, viable: Span) -> Details {
    let Mended { end, outcome, is_enclosed, is_closed } = mender.unfinished(viable);
    let (token, intended) = match outcome {
        Some(Outcome::Token(terminal)) => (mender.tables.rules.name(terminal), Some(terminal)),
        Some(Outcome::Skip) if is_enclosed => ("comment", None),
        _ => ("a token", None),
    };
    let failure = |message: String| Details::new(ErrorKind::Lexing, viable, message);
    let details = match mender.bytes.get(viable.end) {
        None if is_enclosed => {
            incomplete(viable, format!("{token} is not closed before the end of the input"))
        }
        None => incomplete(viable, format!("{token} is not finished before the end of the input")),
        Some(&byte) if is_enclosed && is_line_end(byte) => {
            failure(format!("{token} is not closed before the end of the line"))
        }
        Some(_) => {
            let Culprit { span, name, remark } = Culprit::at(mender, viable.end);
            let mut details = failure(match is_enclosed || is_closed {
                true if remark.is_empty() => format!("unexpected {name} in {token}"),
                true => format!("unexpected {name}{remark}, in {token}"),
                false => format!("{token} is not finished: unexpected {name}{remark}"),
            });
            if is_enclosed {
                details.note(span, "this cannot stand here".into());
            }
            details
        }
    };
    Details { skipped: Some(Span::new(viable.start, end)), intended, ..details }
}

/// A character that cannot stand where it does.
struct Culprit {
    span: Span,
    name: String,
    /// What a reader could not tell from the name.
    remark: String,
}

impl Culprit {
    fn at(&Mender { tables, bytes, .. }: &Mender<'_>, start: usize) -> Self {
        let span = Span::new(start, start + tables.classify(bytes, start).1);
        let character = characters::first(&bytes[start..]);
        let remark = character.map(characters::resemblance).unwrap_or_default();
        match character {
            Some(it) if tables.is_text => Self { span, name: characters::describe(it), remark },
            _ => {
                let is_tricky = |&it: &char| {
                    !remark.is_empty() || !it.is_ascii() && characters::is_invisible(it)
                };
                let remark = match character.filter(is_tricky) {
                    Some(it) => format!(" of {}{remark}", characters::describe(it)),
                    None => String::new(),
                };
                Self { span, name: format!("byte {:#04x}", bytes[start]), remark }
            }
        }
    }
}
