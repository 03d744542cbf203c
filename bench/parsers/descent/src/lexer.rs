//! One `match` on the first byte of each token.

use zubr_runtime::Span;

use crate::ast::BinaryOperator::{self, *};

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    Name, Numeral, ShortString, LongString, Binary(BinaryOperator), Invalid, EndOfInput,

    Break, Do, Else, Elseif, End, False, For, Function, Goto, If, In, Local, Nil, Not, Repeat,
    Return, Then, True, Until, While,

    LeftParenthesis, RightParenthesis, LeftBrace, RightBrace, LeftBracket, RightBracket,
    Assign, Colon, DoubleColon, Comma, Dot, Ellipsis, Hash, Semicolon,
}

static IS_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128_u8 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The first token at or after `start`.
#[inline(always)]
pub fn next_token(text: &[u8], mut start: usize) -> (Token, Span) {
    loop {
        let Some(&first) = text.get(start) else {
            return (Token::EndOfInput, Span::new(start, start));
        };
        let second = || peek(text, start + 1);
        let (token, length) = match first {
            b' ' | b'\t'..=b'\r' => {
                start += 1;
                continue;
            }
            b'-' if second() == b'-' => {
                let comment = &text[start + 2..];
                let to_line_end = || run(comment, |byte| !matches!(byte, b'\n' | b'\r'));
                start += 2 + long_bracket(comment).unwrap_or_else(to_line_end);
                continue;
            }
            b'A'..=b'Z' | b'a'..=b'z' | b'_' => {
                let length = 1 + run(&text[start + 1..], |byte| IS_IN_NAME[usize::from(byte)]);
                (word(&text[start..start + length]), length)
            }
            b'0'..=b'9' => (Token::Numeral, numeral(&text[start..])),
            b'"' | b'\'' => short_string(&text[start..]),
            b'[' => match long_bracket(&text[start..]) {
                Some(length) => (Token::LongString, length),
                None => (Token::LeftBracket, 1),
            },
            b'.' => match second() {
                b'0'..=b'9' => (Token::Numeral, numeral(&text[start..])),
                b'.' if peek(text, start + 2) == b'.' => (Token::Ellipsis, 3),
                b'.' => (Token::Binary(Concatenate), 2),
                _ => (Token::Dot, 1),
            },
            b'=' if second() == b'=' => (Token::Binary(Equal), 2),
            b'~' if second() == b'=' => (Token::Binary(NotEqual), 2),
            b'<' if second() == b'=' => (Token::Binary(LessOrEqual), 2),
            b'>' if second() == b'=' => (Token::Binary(GreaterOrEqual), 2),
            b'<' if second() == b'<' => (Token::Binary(ShiftLeft), 2),
            b'>' if second() == b'>' => (Token::Binary(ShiftRight), 2),
            b'/' if second() == b'/' => (Token::Binary(FloorDivide), 2),
            b':' if second() == b':' => (Token::DoubleColon, 2),
            b'~' => (Token::Binary(BitXor), 1),
            b'<' => (Token::Binary(Less), 1),
            b'>' => (Token::Binary(Greater), 1),
            b'/' => (Token::Binary(Divide), 1),
            b'+' => (Token::Binary(Add), 1),
            b'-' => (Token::Binary(Subtract), 1),
            b'*' => (Token::Binary(Multiply), 1),
            b'%' => (Token::Binary(Modulo), 1),
            b'^' => (Token::Binary(Power), 1),
            b'&' => (Token::Binary(BitAnd), 1),
            b'|' => (Token::Binary(BitOr), 1),
            b'(' => (Token::LeftParenthesis, 1),
            b')' => (Token::RightParenthesis, 1),
            b'{' => (Token::LeftBrace, 1),
            b'}' => (Token::RightBrace, 1),
            b']' => (Token::RightBracket, 1),
            b'=' => (Token::Assign, 1),
            b':' => (Token::Colon, 1),
            b',' => (Token::Comma, 1),
            b'#' => (Token::Hash, 1),
            b';' => (Token::Semicolon, 1),
            _ => (Token::Invalid, 0),
        };
        return (token, Span::new(start, start + length));
    }
}

fn peek(text: &[u8], index: usize) -> u8 {
    text.get(index).copied().unwrap_or(0)
}

/// How many bytes at the start are members.
fn run(text: &[u8], is_member: impl Fn(u8) -> bool) -> usize {
    text.iter().position(|&byte| !is_member(byte)).unwrap_or(text.len())
}

fn word(text: &[u8]) -> Token {
    match text {
        b"and" => Token::Binary(And),
        b"break" => Token::Break,
        b"do" => Token::Do,
        b"else" => Token::Else,
        b"elseif" => Token::Elseif,
        b"end" => Token::End,
        b"false" => Token::False,
        b"for" => Token::For,
        b"function" => Token::Function,
        b"goto" => Token::Goto,
        b"if" => Token::If,
        b"in" => Token::In,
        b"local" => Token::Local,
        b"nil" => Token::Nil,
        b"not" => Token::Not,
        b"or" => Token::Binary(Or),
        b"repeat" => Token::Repeat,
        b"return" => Token::Return,
        b"then" => Token::Then,
        b"true" => Token::True,
        b"until" => Token::Until,
        b"while" => Token::While,
        _ => Token::Name,
    }
}

fn numeral(text: &[u8]) -> usize {
    let exponent = if matches!(peek(text, 1), b'x' | b'X') { b'p' } else { b'e' };
    let mut length = 0;
    loop {
        let byte = peek(text, length);
        if byte != b'.' && !IS_IN_NAME[usize::from(byte)] {
            return length;
        }
        length += 1;
        if byte.to_ascii_lowercase() == exponent && matches!(peek(text, length), b'+' | b'-') {
            length += 1;
        }
    }
}

fn short_string(text: &[u8]) -> (Token, usize) {
    let (quote, mut length) = (text[0], 1);
    loop {
        length += run(&text[length..], |it| it != quote && !matches!(it, b'\\' | b'\n' | b'\r'));
        length += match &text[length..] {
            [byte, ..] if *byte == quote => return (Token::ShortString, length + 1),
            [b'\\', b'z', rest @ ..] => 2 + run(rest, |it| matches!(it, b' ' | b'\t'..=b'\r')),
            [b'\\', b'\n', b'\r', ..] | [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            _ => return (Token::Invalid, 0),
        };
    }
}

/// The length of the long bracket that `text` starts with, if it does.
fn long_bracket(text: &[u8]) -> Option<usize> {
    let level = run(text.strip_prefix(b"[")?, |byte| byte == b'=');
    let mut rest = text[1 + level..].strip_prefix(b"[")?;
    loop {
        rest = rest.get(run(rest, |byte| byte != b']') + 1..)?;
        if run(rest, |byte| byte == b'=') == level && peek(rest, level) == b']' {
            return Some(text.len() - rest.len() + level + 1);
        }
    }
}
