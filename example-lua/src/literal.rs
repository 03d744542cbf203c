//! The values of numerals and strings.

use std::borrow::Cow;

use zubr_runtime::Lexer;

use crate::ast::Number;

pub fn number(text: &[u8]) -> Result<Number, String> {
    let text = String::from_utf8_lossy(text);
    let number = match text.get(..2) {
        Some("0x" | "0X") => hexadecimal(&text[2..]),
        // An integer that is too large becomes a float.
        _ => text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok(),
    };
    number.ok_or_else(|| format!("malformed number {text}"))
}

fn hexadecimal(text: &str) -> Option<Number> {
    let (mantissa, exponent) =
        text.split_once(['p', 'P']).map_or((text, None), |(before, after)| (before, Some(after)));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> = whole
        .chars()
        .chain(fraction.chars())
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()?;
    if digits.is_empty() {
        return None;
    }
    if whole == text {
        // An integer that is too large wraps around.
        return Some(Number::Integer(
            digits.iter().fold(0_i64, |high, &digit| high << 4 | i64::from(digit)),
        ));
    }
    let exponent = exponent.unwrap_or("0");
    if !exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let scale = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mantissa = digits.iter().fold(0.0, |high, &digit| high * 16.0 + f64::from(digit));
    Some(Number::Float(if mantissa == 0.0 { 0.0 } else { mantissa * scale.exp2() }))
}

/// The text with its quotes.
pub fn short_string(text: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        bytes.extend(&rest[..backslash]);
        rest = escape(&rest[backslash + 1..], &mut bytes)?;
    }
    bytes.extend(rest);
    Ok(Cow::Owned(bytes))
}

/// Adds what the escape after a backslash stands for, and returns the text after it.
fn escape<'a>(text: &'a [u8], bytes: &mut Vec<u8>) -> Result<&'a [u8], &'static str> {
    let digits = |text: &'a [u8], radix: u32, most: usize| {
        let values = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let (count, value) = values.fold((0, 0_u32), |(count, high), digit| {
            (count + 1, high.saturating_mul(radix).saturating_add(digit))
        });
        (count, value, &text[count..])
    };
    let (byte, rest) = match text {
        [b'a', rest @ ..] => (0x07, rest),
        [b'b', rest @ ..] => (0x08, rest),
        [b'f', rest @ ..] => (0x0c, rest),
        [b'r', rest @ ..] => (b'\r', rest),
        [b't', rest @ ..] => (b'\t', rest),
        [b'v', rest @ ..] => (0x0b, rest),
        [b'\r', b'\n', rest @ ..]
        | [b'\n', b'\r', rest @ ..]
        | [b'n' | b'\r' | b'\n', rest @ ..] => (b'\n', rest),
        [itself @ (b'\\' | b'"' | b'\''), rest @ ..] => (*itself, rest),
        [b'z', rest @ ..] => {
            return Ok(&rest
                [rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count()..]);
        }
        [b'x', rest @ ..] => match digits(rest, 16, 2) {
            (2, value, rest) => (value as u8, rest),
            _ => return Err("\\x needs two hexadecimal digits"),
        },
        [b'0'..=b'9', ..] => match digits(text, 10, 3) {
            (_, value @ ..=255, rest) => (value as u8, rest),
            _ => return Err("a decimal escape is at most \\255"),
        },
        [b'u', b'{', rest @ ..] => match digits(rest, 16, usize::MAX) {
            (1.., value @ ..=0x7fff_ffff, [b'}', rest @ ..]) => {
                push_utf8(value, bytes);
                return Ok(rest);
            }
            _ => return Err("\\u{…} needs a hexadecimal number below 2^31"),
        },
        _ => return Err("invalid escape"),
    };
    bytes.push(byte);
    Ok(rest)
}

/// UTF-8 as it was first defined, with up to six bytes.
fn push_utf8(value: u32, bytes: &mut Vec<u8>) {
    if value < 0x80 {
        return bytes.push(value as u8);
    }
    let tail_length = (1..5).find(|length| value < 1 << (5 * length + 6)).unwrap_or(5);
    bytes.push((0xff80 >> tail_length | value >> (6 * tail_length)) as u8);
    bytes.extend((0..tail_length).rev().map(|index| 0x80 | (value >> (6 * index) & 0x3f) as u8));
}

/// The text with its brackets.
pub fn long_string(text: &[u8]) -> Cow<'_, [u8]> {
    let bracket = 2 + text[1..].iter().take_while(|&&byte| byte == b'=').count();
    line_ends(&text[bracket..text.len() - bracket])
}

/// Consumes up to the bracket that closes `opener`, and returns what lies between the two.
pub fn rest_of_long_bracket<'input, Token>(
    opener: &[u8],
    lexer: &mut Lexer<'input, [u8], Token>,
) -> Result<&'input [u8], &'static str> {
    let rest = lexer.rest();
    let closes = |start: &usize| {
        let level = rest[start + 1..].iter().take_while(|&&byte| byte == b'=').count();
        level + 2 == opener.len() && rest.get(start + 1 + level) == Some(&b']')
    };
    let end = (0..rest.len()).filter(|&start| rest[start] == b']').find(closes);
    lexer.consume(end.map_or(rest.len(), |end| end + opener.len()));
    end.map(|end| &rest[..end]).ok_or("this long bracket is never closed")
}

/// In a long string each line end is `\n`, and one at the very start is dropped.
pub fn line_ends(text: &[u8]) -> Cow<'_, [u8]> {
    if !text.contains(&b'\r') {
        return Cow::Borrowed(text.strip_prefix(b"\n").unwrap_or(text));
    }
    let (mut bytes, mut rest) = (Vec::with_capacity(text.len()), text);
    while !rest.is_empty() {
        let (byte, length) = match rest {
            [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => (b'\n', 2),
            [b'\r', ..] => (b'\n', 1),
            _ => (rest[0], 1),
        };
        bytes.extend((byte != b'\n' || rest.len() < text.len()).then_some(byte));
        rest = &rest[length..];
    }
    Cow::Owned(bytes)
}
