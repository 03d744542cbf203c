//! The tokens of C.

use std::rc::Rc;

pub type Token = Rc<str>;

/// The longer ones come first.
const OPERATORS: [&str; 24] = [
    "<<=", ">>=", "...", "##", "::", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&",
    "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
];

pub fn is_word(token: &str) -> bool {
    token.starts_with(|first: char| first == '_' || first.is_ascii_alphabetic())
}

/// The length of the token, comment or white space that `text` starts with.
pub fn token_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    match bytes {
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |end| end + 4),
        [b'/', b'/', ..] => text.find('\n').unwrap_or(text.len()),
        [quote @ (b'"' | b'\''), ..] => {
            let mut offset = 1;
            while let Some(byte) = bytes.get(offset).filter(|&&byte| byte != b'\n') {
                if byte == quote {
                    return offset + 1;
                }
                offset += 1 + usize::from(*byte == b'\\');
            }
            offset.min(text.len())
        }
        [first, ..] if is_part(&first) => bytes.iter().take_while(is_part).count(),
        [first, ..] if first.is_ascii_punctuation() => {
            OPERATORS.iter().find(|it| text.starts_with(**it)).map_or(1, |it| it.len())
        }
        _ => text.chars().next().map_or(0, char::len_utf8),
    }
}

/// Without comments and white space.
pub fn tokens(mut text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let token;
        (token, text) = text.split_at(token_length(text));
        let is_comment = token.starts_with("/*") || token.starts_with("//");
        if !is_comment && !token.trim().is_empty() && token != "\\" {
            tokens.push(token.into());
        }
    }
    tokens
}

/// The number of tokens from an opening bracket to its partner, both included. Any other token is
/// a group by itself.
pub fn group_length(tokens: &[Token]) -> usize {
    let mut depth = 0_isize;
    for (index, token) in tokens.iter().enumerate() {
        depth += isize::from(matches!(&**token, "(" | "{" | "["));
        depth -= isize::from(matches!(&**token, ")" | "}" | "]"));
        if depth <= 0 {
            return index + 1;
        }
    }
    tokens.len()
}

/// What is between the brackets that `tokens` start with.
pub fn inside(tokens: &[Token]) -> &[Token] {
    tokens.get(1..group_length(tokens).saturating_sub(1)).unwrap_or_default()
}

/// The parts between the separators that stand outside all brackets.
pub fn split<'a>(tokens: &'a [Token], separator: &str) -> Vec<&'a [Token]> {
    let (mut parts, mut start, mut index) = (Vec::new(), 0, 0);
    while index < tokens.len() {
        if *tokens[index] == *separator {
            parts.push(&tokens[start..index]);
            start = index + 1;
        }
        index += group_length(&tokens[index..]);
    }
    parts.push(&tokens[start..]);
    parts
}

/// The bytes of a string or character literal.
pub fn string_bytes(literal: &str) -> Option<Vec<u8>> {
    let [quote @ (b'"' | b'\''), inner @ .., last] = literal.as_bytes() else { return None };
    let (mut bytes, mut rest) = (Vec::new(), inner);
    while let [first, after @ ..] = rest {
        rest = after;
        if *first != b'\\' {
            bytes.push(*first);
            continue;
        }
        let (start, radix, most) = if rest.starts_with(b"x") { (1, 16, 2) } else { (0, 8, 3) };
        let digits = rest.iter().skip(start).take(most);
        let digits: Vec<u32> = digits.map_while(|&it| char::from(it).to_digit(radix)).collect();
        if digits.is_empty() {
            let escaped = *rest.first()?;
            let control = b"abtnvfr".iter().position(|&it| it == escaped);
            bytes.push(control.map_or(escaped, |index| 0x07 + index as u8));
            rest = &rest[1..];
        } else {
            bytes.push(digits.iter().fold(0, |value, digit| value * radix + digit) as u8);
            rest = &rest[start + digits.len()..];
        }
    }
    (quote == last).then_some(bytes)
}

/// The value of an integer or character literal.
pub fn number(literal: &str) -> Option<i64> {
    if literal.starts_with('\'') {
        let [byte] = string_bytes(literal)?[..] else { return None };
        return Some(byte.into());
    }
    let digits = literal.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => i64::from_str_radix(&digits[2..], 16).ok(),
        [b'0', ..] => i64::from_str_radix(digits, 8).ok(),
        _ => digits.parse().ok(),
    }
}
