//! Finds the end of embedded code.

use crate::rust::{self, Kind, TokenTree};
use crate::source::{Source, Span};

/// The lexical rules of embedded code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Rust,
    /// Bison reads C, C++, D, Go and Java alike, by the rules of C.
    C,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closer {
    /// The `}` that balances the opener.
    Brace,
    /// The `%}` of a prologue.
    PercentBrace,
    /// A `*/` that closes no comment, which C never has.
    StrayCommentEnd,
}

/// The length of the code at the start of `text`, up to its closer. If there is none, the error
/// is the offset of the comment or string that swallows it, if one does.
pub(super) fn length(text: &str, dialect: Dialect, closer: Closer) -> Result<usize, Option<usize>> {
    match dialect {
        Dialect::Rust => rust_length(text, closer),
        Dialect::C => c_length(text, closer),
    }
}

fn rust_length(text: &str, closer: Closer) -> Result<usize, Option<usize>> {
    let mut depth = 0_usize;
    for token in rust::tokens(text) {
        match (token.kind, token.text.as_bytes()[0], closer) {
            (Kind::Unclosed, ..) => return Err(Some(token.start)),
            (_, b'{', Closer::Brace) => depth += 1,
            (_, b'}', Closer::Brace) if depth == 0 => return Ok(token.start),
            (_, b'}', Closer::Brace) => depth -= 1,
            (_, b'%', Closer::PercentBrace) if text[token.end()..].starts_with('}') => {
                return Ok(token.start);
            }
            _ => {}
        }
    }
    Err(None)
}

fn c_length(text: &str, closer: Closer) -> Result<usize, Option<usize>> {
    let (bytes, mut depth, mut offset) = (text.as_bytes(), 0_isize, 0);
    while offset < bytes.len() {
        let rest = &bytes[offset..];
        let (step, nesting) = match (rest, closer) {
            ([b'%', b'}', ..], Closer::PercentBrace) => return Ok(offset),
            ([b'}', ..], Closer::Brace) if depth <= 0 => return Ok(offset),
            ([b'*', b'/', next, ..], Closer::StrayCommentEnd) if !b"*/".contains(next) => {
                return Ok(offset);
            }
            ([b'<', b'<', ..], _) => (2, 0),
            ([b'{', ..], _) => (1, 1),
            ([b'}', ..], _) => (1, -1),
            ([b'<', b'%', ..], _) => (2, 1),
            ([b'%', b'>', ..], _) => (2, -1),
            ([b'/', ..], _) => (c_comment_length(&text[offset..]).ok_or(Some(offset))?, 0),
            ([b'"' | b'\'', ..], _) => {
                let length = rust::quoted_length(rest).ok_or(Some(offset))?;
                if logical_line_length(&text[offset..offset + length]) < length {
                    return Err(Some(offset));
                }
                (length, 0)
            }
            _ => (1, 0),
        };
        offset += step;
        depth += nesting;
    }
    Err(None)
}

/// `text` starts with a slash. That has the length 1 if it opens no comment.
fn c_comment_length(text: &str) -> Option<usize> {
    let second = after_splices(text, 1);
    match text.as_bytes().get(second) {
        Some(b'/') => Some(logical_line_length(text)),
        Some(b'*') => {
            let stars = text[second + 1..].match_indices('*');
            let mut nexts = stars.map(|(star, _)| after_splices(text, second + star + 2));
            nexts.find(|&next| text[next..].starts_with('/')).map(|slash| slash + 1)
        }
        _ => Some(1),
    }
}

/// A backslash at the end of a line joins it to the next, even inside a comment's opener or closer.
fn after_splices(text: &str, mut offset: usize) -> usize {
    while let Some(rest) = text[offset..].strip_prefix('\\')
        && let Some(rest) = rest.trim_start_matches([' ', '\t', '\r']).strip_prefix('\n')
    {
        offset = text.len() - rest.len();
    }
    offset
}

/// Whether some `/*` comes after another, with no `*/` between them.
pub(super) fn may_nest_comments(text: &str) -> bool {
    text.split("*/").any(|part| part.matches("/*").nth(1).is_some())
}

/// The length up to the first line end that no backslash splices away.
fn logical_line_length(text: &str) -> usize {
    let is_spliced = |&end: &usize| text[..end].trim_end_matches([' ', '\t']).ends_with('\\');
    text.match_indices('\n').map(|(end, _)| end).find(|end| !is_spliced(end)).unwrap_or(text.len())
}

/// Whether a prologue or epilogue holds what only C, C++, D, Go or Java can.
pub(super) fn is_foreign(source: &Source, code: Span) -> bool {
    const FIRST_WORDS: &str =
        "char class double import int namespace package public typedef using void";
    let (tree, mut previous) = (TokenTree::of_code(source, code), ";");
    for tree in tree.trees() {
        let is_foreign = match previous {
            "#" => tree.kind() == Kind::Word,
            // In Rust, such a word could only start the path of a macro.
            ";" | "{" => {
                FIRST_WORDS.split(' ').any(|word| word == tree.text())
                    && tree.next_token().is_none_or(|next| !matches!(next.text(), "!" | ":"))
            }
            _ => false,
        };
        if is_foreign {
            return true;
        }
        previous = tree.text();
    }
    false
}

/// Whether a `%union` has fields as C writes them, with the type first.
pub(super) fn is_foreign_union(code: &str) -> bool {
    code.contains(';')
        && rust::significant_tokens(code).nth(1).is_some_and(|second| second.text != ":")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dialect_ends_code_by_its_own_rules() {
        let end = |text, dialect| length(text, dialect, Closer::Brace);
        assert_eq!(end("/* /* */ } */ }", Dialect::C), Ok(9));
        assert_eq!(end("/* /* */ } */ }", Dialect::Rust), Ok(14));
        assert_eq!(end("'a}' }", Dialect::C), Ok(5));
        assert_eq!(end("// \\\n}\n}", Dialect::C), Ok(7));
        assert_eq!(end("<% } }", Dialect::C), Ok(5));
        assert_eq!(end("x \"}", Dialect::Rust), Err(Some(2)));
    }

    #[test]
    fn foreign_prologues_are_recognised() {
        let is_foreign = |code: &str| {
            let source = Source::new("g.y", code);
            is_foreign(&source, source.grammar().span(0..code.len()))
        };
        assert!(!is_foreign("fn r#type() { a; int }"));
        assert!(is_foreign("/* c */\n# include <stdio.h>"));
        assert!(is_foreign("package parser") && is_foreign_union(" char *text; "));
        assert!(
            !is_foreign("import!(a); double::twice! {}") && !is_foreign_union("bytes: [u8; 4]")
        );
        assert!(!is_foreign("#[derive(Debug)] struct A; const B: &str = \"\n#include\";"));
    }
}
