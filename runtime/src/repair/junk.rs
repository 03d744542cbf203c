//! Tells a stray character from one that starts a line of foreign text, such as a comment of
//! another language. Parsing that word by word would give an error for each.

use alloc::vec::Vec;

use super::explorer::{Upcoming, parses};
use super::search::SHIFTS_FOR_SUCCESS;
use crate::index::Terminal;
use crate::scanner::Text;
use crate::span::Span;
use crate::tables::probe::View;
use crate::tables::{Role, Tables};

/// The end of the line, if what follows `stray` there does not parse, and the next lines do.
pub(crate) fn end_of_junk(
    tables: &Tables,
    stack: View<'_>,
    text: Text<'_>,
    stray: Span,
) -> Option<usize> {
    let (end, starts_line) = (text.end_of_line(text.position)?, text.starts_line(stray.start));
    // An input of one line is only given up if nothing more in it parses.
    let goes_on = |(_, span): (Terminal, Span)| {
        parses(tables, stack, &ahead(Text { position: span.start, ..text }))
    };
    if end == text.bytes.len()
        && text.indentation(stray.start)?.start == 0
        && text.sketch().flatten().any(goes_on)
    {
        return None;
    }
    let mut rest = text;
    let first = loop {
        match rest.sketch().next()? {
            Err(bad) if bad.span.start == rest.position => rest.position = bad.span.end,
            first => break first,
        }
    };
    match first {
        Err(bad) if bad.span.start < end => {}
        Ok((_, span)) if span.start < end => {
            let ahead = ahead(rest);
            // In the middle of a line, it may stand for a sign or a value.
            let with = |terminal: Terminal| {
                parses(tables, stack, &[&[terminal.into()], &ahead[..]].concat())
            };
            let mut tokens = tables
                .input_terminals()
                .filter(|&it| it != Terminal::END && tables.guide.role(it) != Some(Role::Keyword));
            if parses(tables, stack, &ahead) || !starts_line && tokens.any(with) {
                return None;
            }
        }
        _ => return None,
    }
    parses(tables, stack, &ahead(Text { position: end, ..text })).then_some(end)
}

fn ahead(text: Text<'_>) -> Vec<Upcoming> {
    // Twice as many, so that a text of nothing but faults is not read to its end.
    let tokens = text.sketch().map(|token| token.ok().map(|(terminal, _)| terminal));
    let tokens = tokens.chain([Some(Terminal::END)]).take(2 * SHIFTS_FOR_SUCCESS).flatten();
    let sketched = tokens.map(|terminal| Upcoming { terminal, is_sketched: true });
    sketched.take(SHIFTS_FOR_SUCCESS).collect()
}
