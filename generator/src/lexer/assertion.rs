//! What `\b`, `^` and their kind make of the characters around them.

use regex_automata::util::look::{Look, LookSet};
use regex_syntax::hir::{self, Hir, HirKind};

use super::alphabet::{Ranges, ranges};

/// All that an assertion can tell about the character on one side of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Neighbour {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    UnicodeWord,
    Other,
}

impl Neighbour {
    /// In the order of their numbers.
    pub const ALL: [Self; 6] = [
        Self::Edge,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::Other,
    ];
}

/// The sets of characters that some assertions tell apart. The first that fits counts.
pub(super) fn neighbours(assertions: hir::LookSet, is_text: bool) -> Vec<(Neighbour, Ranges)> {
    let parse = |pattern: &str| match regex_syntax::parse(pattern).map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => ranges(&class),
        _ => Ranges::new(),
    };
    let mut sets = vec![
        (Neighbour::LineFeed, vec![(b'\n'.into(), b'\n'.into())]),
        (Neighbour::CarriageReturn, vec![(b'\r'.into(), b'\r'.into())]),
    ];
    if assertions.contains_word_ascii() || assertions.contains_word() && !is_text {
        sets.push((Neighbour::AsciiWord, parse(r"(?-u)\w")));
    }
    if assertions.contains_word_unicode() && is_text {
        sets.push((Neighbour::UnicodeWord, parse(r"\w")));
    }
    sets
}

/// CRLF is always one line end.
pub(super) fn holds(look: Look, before: Neighbour, after: Neighbour) -> bool {
    use Neighbour::{AsciiWord, CarriageReturn, Edge, LineFeed, UnicodeWord};

    let is_unicode = LookSet::singleton(look).contains_word_unicode();
    let is_word = |side: Neighbour| side == AsciiWord || side == UnicodeWord && is_unicode;
    let is_line_end = |side: Neighbour| {
        matches!(side, Edge | LineFeed | CarriageReturn)
            && (before, after) != (CarriageReturn, LineFeed)
    };
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF | Look::StartCRLF => is_line_end(before),
        Look::EndLF | Look::EndCRLF => is_line_end(after),
        Look::WordAscii | Look::WordUnicode => is_word(before) != is_word(after),
        Look::WordAsciiNegate | Look::WordUnicodeNegate => is_word(before) == is_word(after),
        Look::WordStartAscii | Look::WordStartUnicode => !is_word(before) && is_word(after),
        Look::WordEndAscii | Look::WordEndUnicode => is_word(before) && !is_word(after),
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !is_word(before),
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_word(after),
    }
}
