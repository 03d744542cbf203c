//! Says what is wrong with text that no token matches.

use alloc::format;
use alloc::string::String;

use super::automaton::LexerTables;
use crate::error::{Details, ErrorKind};
use crate::span::Span;

/// `viable` is the part of the text that some token could start with.
#[cold]
pub(super) fn error(tables: &LexerTables, bytes: &[u8], viable: Span) -> Details {
    if viable.end == bytes.len() {
        return incomplete(viable, "the input ends in the middle of this token");
    }
    let (_, length) = tables.classify(bytes, viable.end);
    let culprit = Span::new(viable.end, viable.end + length);
    let found = describe(&bytes[culprit.range()], tables.is_text);
    if !viable.is_empty() {
        let message = ["unfinished token: unexpected ", &found].concat();
        return Details::new(ErrorKind::Lexing, viable, message);
    }
    let details = Details::new(ErrorKind::Lexing, culprit, ["unexpected ", &found].concat());
    Details { found: Some(found), ..details }
}

#[cold]
pub(super) fn incomplete(span: Span, message: &str) -> Details {
    Details { is_incomplete: true, ..Details::new(ErrorKind::Lexing, span, message.into()) }
}

/// `{:?}` would link the tables of printable characters into every parser.
fn describe(character: &[u8], is_text: bool) -> String {
    match character {
        [byte] if !is_text => format!("byte {byte:#04x}"),
        [b'\n' | b'\r'] => "line end".into(),
        [byte @ (..=0x1f | 0x7f)] | [0xc2, byte @ ..=0xa0] => format!("character U+{byte:04X}"),
        _ => ["character '", core::str::from_utf8(character).unwrap_or("?"), "'"].concat(),
    }
}
