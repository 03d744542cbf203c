//! Escapes in character and string literals: those of C, and Rust's `\u{…}`.

use std::ops::Range;

const NAMED_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
];

/// A character of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    pub character: char,
    /// It was written in octal or with `\x`, and so is one byte where the input is bytes.
    pub is_byte: bool,
}

impl Unit {
    pub fn text(units: &[Self]) -> String {
        units.iter().map(|unit| unit.character).collect()
    }
}

/// The characters of a literal given with its quotes, or the place of a bad escape in it.
pub fn unescape(literal: &str) -> Result<Vec<Unit>, Range<usize>> {
    let end = literal.len() - 1;
    let (mut units, mut offset) = (Vec::new(), 1);
    while let Some(character) = literal[offset..end].chars().next() {
        let (unit, length) = if character == '\\' {
            let rest = &literal[offset + 1..end];
            let place = offset..offset + 1 + rest.chars().next().map_or(0, char::len_utf8);
            escape(rest).map(|(unit, length)| (unit, length + 1)).ok_or(place)?
        } else {
            (Unit { character, is_byte: false }, character.len_utf8())
        };
        units.push(unit);
        offset += length;
    }
    Ok(units)
}

/// The meaning and the length of the escape that follows a backslash.
fn escape(text: &str) -> Option<(Unit, usize)> {
    let number = |start: usize, radix: u32, most_digits: usize| {
        let digits = text[start..].chars().take(most_digits).take_while(|c| c.is_digit(radix));
        let end = start + digits.count();
        Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end))
    };
    let first = text.chars().next()?;
    let (character, length) = match first {
        '0'..='7' => number(0, 8, 3).filter(|&(character, _)| character <= '\u{ff}')?,
        // C reads every digit. Where that is no byte, two digits were meant, as in Rust.
        'x' => number(1, 16, 8).filter(|&(c, _)| c <= '\u{ff}').or_else(|| number(1, 16, 2))?,
        'u' if text.starts_with("u{") => {
            let (character, end) = number(2, 16, 6)?;
            text[end..].starts_with('}').then_some((character, end + 1))?
        }
        'u' => number(1, 16, 4).filter(|&(_, end)| end == 5)?,
        'U' => number(1, 16, 8).filter(|&(_, end)| end == 9)?,
        '\\' | '\'' | '"' | '?' => (first, 1),
        _ => (NAMED_ESCAPES.iter().find(|(name, _)| *name == first)?.1, 1),
    };
    Some((Unit { character, is_byte: matches!(first, '0'..='7' | 'x') }, length))
}

/// A character literal as Bison's reports spell it.
pub fn spell_character(character: char) -> String {
    if let Some((name, _)) = NAMED_ESCAPES.iter().find(|(_, meaning)| *meaning == character) {
        return format!("'\\{name}'");
    }
    match character {
        '\\' | '\'' => format!("'\\{character}'"),
        _ if character.is_control() => format!("'\\{:03o}'", u32::from(character)),
        _ => format!("'{character}'"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_of_c_and_rust() {
        let units = unescape(r#""\n\101\x41\u00e9\u{1F600}\?\x89PNG\x41bc""#).unwrap();
        let text: String = units.iter().map(|unit| unit.character).collect();
        assert_eq!(text, "\nAAé😀?\u{89}PNGAbc");
        assert_eq!(unescape(r#""a\qb""#), Err(2..4));
        assert_eq!(spell_character('\x01'), r"'\001'");
    }
}
