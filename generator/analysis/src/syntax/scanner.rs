//! Cuts a grammar file into tokens. Embedded code is one token.

pub use super::token::{Kind, Token};

use super::ast::{Marker, Pattern};
use super::code::{self, Closer, Dialect};
use super::habits;
use super::literal::unescape;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::rust;
use crate::source::{SourceFile, Span};

/// The tokens of the file, comments included. The last is [`Kind::End`].
pub fn scan(file: &SourceFile, dialect: Dialect, errors: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut scanner = Scanner { file, dialect, errors, start: 0, in_mode_header: false };
    let (text, mut tokens, mut separators) = (file.text(), Vec::new(), 0);
    loop {
        scanner.start = text.len() - text[scanner.start..].trim_start().len();
        // An unclosed action is scanned to the end of the file, so errors must not be endless.
        if scanner.start == text.len() || scanner.errors.len() >= limits::DIAGNOSTICS / 10 {
            break;
        }
        let (kind, length) = scanner.token();
        let span = scanner.span(0, length);
        scanner.check_encoding(kind, span);
        tokens.push(Token { kind, span });
        scanner.start = span.end;
        scanner.in_mode_header = match kind {
            Kind::Directive => file.slice(span) == "%mode",
            Kind::Identifier | Kind::Punctuation(b',') | Kind::Comment => scanner.in_mode_header,
            _ => false,
        };
        separators += usize::from(kind == Kind::Separator);
        if separators == 2 {
            let span = file.span(span.end..text.len());
            scanner.check_encoding(Kind::Epilogue, span);
            tokens.push(Token { kind: Kind::Epilogue, span });
            break;
        }
    }
    let end = text.trim_end().len();
    tokens.push(Token { kind: Kind::End, span: file.span(end..end) });
    tokens
}

struct Scanner<'a> {
    file: &'a SourceFile,
    dialect: Dialect,
    errors: &'a mut Vec<Diagnostic>,
    /// Where the current token starts.
    start: usize,
    /// After `%mode a, b` a brace opens declarations, not code.
    in_mode_header: bool,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.file.text()[self.start..]
    }

    fn span(&self, start: usize, end: usize) -> Span {
        self.file.span(self.start + start..self.start + end)
    }

    fn line_length(&self) -> usize {
        self.rest().find('\n').unwrap_or(self.rest().len())
    }

    fn invalid(&mut self, error: Diagnostic, length: usize) -> (Kind, usize) {
        self.errors.push(error);
        (Kind::Invalid, length)
    }

    fn unclosed(&mut self, what: &str, opener: usize, length: usize) -> (Kind, usize) {
        let error = Diagnostic::error(format!("unclosed {what}"));
        self.invalid(error.label(self.span(0, opener), "opened here"), length)
    }

    fn token(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        match rest.as_bytes() {
            [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', ..] => {
                (Kind::Comment, self.line_length())
            }
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(length) => (Kind::Comment, length + 4),
                None => self.unclosed("comment", 2, rest.len()),
            },
            [b'/', ..] => self.pattern(),
            [b'#', b'[', ..] if rest[2..].trim_start().starts_with("cfg") => self.condition(),
            [b'%', b'%', ..] => (Kind::Separator, 2),
            [b'%', b'?', ..] => (Kind::Predicate, 2),
            [b'%', b'{', ..] => self.code(Kind::Prologue, Closer::PercentBrace, 2),
            [b'%', b'a'..=b'z' | b'A'..=b'Z', ..] => {
                (Kind::Directive, 1 + identifier_length(&rest[1..]))
            }
            [b'{', ..] if self.in_mode_header => (Kind::Punctuation(b'{'), 1),
            [b'{', ..] => self.code(Kind::Code, Closer::Brace, 1),
            [b'\'' | b'"', ..] => self.literal(),
            [b'<', ..] => match tag_length(rest) {
                Some(length) => (Kind::Tag, length),
                None => self.unclosed("`<`", 1, self.line_length()),
            },
            [b'-', b'>', ..] => (Kind::Arrow, 2),
            [first @ (b'=' | b'!'), b'=', ..] => {
                (Kind::Comparison { is_equality: *first == b'=' }, 2)
            }
            [b'@', side @ (b'L' | b'R'), ..] if identifier_length(&rest[1..]) == 1 => {
                (Kind::Marker(if *side == b'L' { Marker::Left } else { Marker::Right }), 2)
            }
            [b'0'..=b'9', ..] => self.integer(),
            [byte, ..] if b":;|=,()[]?*+}".contains(byte) => (Kind::Punctuation(*byte), 1),
            _ if !rest.starts_with('-') && identifier_length(rest) > 0 => {
                (Kind::Identifier, identifier_length(rest))
            }
            _ => self.stray_character(),
        }
    }

    fn stray_character(&mut self) -> (Kind, usize) {
        let character = self.rest().chars().next().unwrap_or_default();
        let error = Diagnostic::error(format!("unexpected character {character:?}"))
            .at(self.span(0, character.len_utf8()));
        let error = match character {
            '#' if self.rest().starts_with("#[") => error.help(habits::RUST_ITEM),
            '#' => error.help("a comment starts with `//` or `/*`"),
            '‘' | '’' | '“' | '”' => error.help("a literal takes straight quotes, ' or \""),
            _ => error,
        };
        self.invalid(error, character.len_utf8())
    }

    /// No condition has a square bracket in it, other than in a string.
    fn condition(&mut self) -> (Kind, usize) {
        let mut tokens = rust::significant_tokens(self.rest()).skip(2);
        match tokens.find(|token| matches!(token.text, "]" | "[" | "%" | ":" | ";" | "|")) {
            Some(token) if token.text == "]" => (Kind::Condition, token.end()),
            _ => self.unclosed("`#[`", 2, self.line_length()),
        }
    }

    fn integer(&mut self) -> (Kind, usize) {
        let digits = &self.rest()[..rust::word_length(self.rest())];
        let plain = digits.replace('_', "");
        let value = match plain.strip_prefix("0x").or(plain.strip_prefix("0X")) {
            Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
            None => plain.parse(),
        };
        match value {
            Ok(value) => (Kind::Integer(value as usize), digits.len()),
            Err(_) => {
                let error = Diagnostic::error(format!("`{digits}` is not a number below 2^32"));
                self.invalid(error.at(self.span(0, digits.len())), digits.len())
            }
        }
    }

    fn literal(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        let length = rust::quoted_length(rest.as_bytes());
        let Some(length) = length.filter(|&length| !rest[..length].contains('\n')) else {
            return self.unclosed("literal", 1, self.line_length());
        };
        let error = match unescape(&rest[..length]).as_deref() {
            Ok(_) if rest.starts_with('"') => return (Kind::String, length),
            Ok([unit]) => return (Kind::Character(unit.character), length),
            Ok(_) => Diagnostic::error("a character literal holds exactly one character")
                .at(self.span(0, length))
                .help("longer text takes double quotes, and an empty rule is written `%empty`"),
            Err(place) => {
                let error =
                    Diagnostic::error("invalid escape").at(self.span(place.start, place.end));
                match &rest[place.start + 1..place.end] {
                    "d" | "s" | "w" | "p" | "." => error.help(habits::PATTERN),
                    _ => error,
                }
            }
        };
        self.invalid(error, length)
    }

    fn pattern(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        if let Some(slash) = closing_slash(rest.as_bytes()) {
            let end = slash + 1 + rust::word_length(&rest[slash + 1..]);
            // Only the flag `x` lets a pattern go on over several lines.
            if !rest[..slash].contains('\n') || is_verbose(&rest[slash + 1..end]) {
                let pattern =
                    Pattern { body: self.span(1, slash), flags: self.span(slash + 1, end) };
                return (Kind::Pattern(pattern), end);
            }
        }
        // An unclosed `[` hides the last slash. The regex parser has the better message for it.
        let line = &rest[..self.line_length()];
        match line.rfind('/').filter(|&slash| line[..slash].contains('[')) {
            Some(slash) => {
                let flags = self.span(slash + 1, slash + 1);
                (Kind::Pattern(Pattern { body: self.span(1, slash), flags }), slash + 1)
            }
            None => self.unclosed("pattern", 1, line.len()),
        }
    }

    fn code(&mut self, kind: Kind, closer: Closer, delimiter: usize) -> (Kind, usize) {
        let rest = self.rest();
        let culprit = match code::length(&rest[delimiter..], self.dialect, closer) {
            Ok(length) => return (kind, length + 2 * delimiter),
            Err(culprit) => culprit,
        };
        let (what, closer) = if kind == Kind::Code { ("action", "}") } else { ("`%{`", "%}") };
        let mut error = Diagnostic::error(format!("unclosed {what}"))
            .label(self.span(0, delimiter), format!("no `{closer}` closes this"));
        if let Some(offset) = culprit {
            let span = self.span(delimiter + offset, delimiter + offset + 1);
            error = error.label(span, "this starts a string or comment that never ends");
        }
        // Go on at the first line that looks like grammar again.
        let resumes = |&end: &usize| {
            let line = &rest[end + 1..];
            line.trim_start_matches([' ', '\t']).starts_with(['|', ';', '%'])
                || kind == Kind::Code && line.starts_with(char::is_alphabetic)
        };
        let end = rest.match_indices('\n').map(|(end, _)| end).find(resumes);
        self.invalid(error, end.unwrap_or(rest.len()))
    }

    /// A guess at the encoding is harmless in a comment, and nowhere else.
    fn check_encoding(&mut self, kind: Kind, span: Span) {
        let Some(first) = self.file.first_guess(span) else { return };
        let harmful = match kind {
            Kind::Comment => None,
            _ if self.dialect == Dialect::C => None,
            Kind::Code | Kind::Prologue | Kind::Epilogue => {
                rust::significant_tokens(self.file.slice(span))
                    .find_map(|token| self.file.first_guess(span.part(token.start..token.end())))
            }
            _ => Some(first),
        };
        self.errors.extend(harmful.map(|span| {
            Diagnostic::error("this character is not UTF-8, so its meaning is unknown")
                .at(span)
                .help("save the file as UTF-8")
        }));
    }
}

fn is_verbose(flags: &str) -> bool {
    flags.contains('x') && flags.chars().all(|flag| "isx".contains(flag))
}

/// Bison's names may hold dots and dashes.
fn identifier_length(text: &str) -> usize {
    let ends = |&(offset, character): &(usize, char)| match character {
        '_' | '.' => false,
        '-' => text[offset..].starts_with("->"),
        _ => !character.is_alphanumeric(),
    };
    text.char_indices().find(ends).map_or(text.len(), |(offset, _)| offset)
}

/// The length of the `<…>` at the start of `text`. Angle brackets nest, and `->` is none.
pub fn tag_length(text: &str) -> Option<usize> {
    let (bytes, mut depth) = (text.as_bytes(), 0_usize);
    for (offset, byte) in bytes.iter().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if bytes[offset - 1] == b'-' => {}
            b'>' if depth == 1 => return Some(offset + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The offset of the slash that ends a pattern. One in a character class does not.
fn closing_slash(bytes: &[u8]) -> Option<usize> {
    let (mut offset, mut in_class) = (1, false);
    loop {
        match bytes.get(offset..)? {
            [b'\\', ..] => offset += 1,
            [b'[', b']', ..] if !in_class => (offset, in_class) = (offset + 1, true),
            [b'[', b'^', b']', ..] if !in_class => (offset, in_class) = (offset + 2, true),
            [b'[', ..] => in_class = true,
            [b']' | b'\n', ..] => in_class = false,
            [b'/', ..] if !in_class => return Some(offset),
            _ => {}
        }
        offset += 1;
    }
}
