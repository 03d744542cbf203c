//! Frees the Rust code of a grammar from grmtools' crates.
//!
//! | There | Here |
//! |---|---|
//! | `$span`, `lrpar::Span` | `@$`, `zubr_runtime::Span` |
//! | `$lexer.span_str(span)` | `&$input[span]` |
//! | `$lexer`, `&dyn NonStreamingLexer<…>` | `$input`, `&str` |
//! | `DefaultLexeme<…>` | A struct at the end of the file |

use zubr::internals::rust::{self, Kind, Token};
use zubr::internals::source::{Source, Span};

use crate::import::cursor::{Parsed, fail};
use crate::import::result::Notes;

const CRATES: [&str; 3] = ["cfgrammar", "lrlex", "lrpar"];
/// What can be imported from them, and is then not needed or has a stand-in.
const KNOWN: [&str; 7] =
    ["DefaultLexeme", "DefaultLexerTypes", "Lexeme", "Lexer", "NonStreamingLexer", "Span", "span"];

pub struct Translator<'a, 'n> {
    pub source: &'a Source,
    pub notes: &'a mut Notes<'n>,
    /// The name of the struct for a token.
    pub lexeme: &'a str,
    /// Whether some code calls a method of the lexer that has not been translated.
    pub needs_lexer: bool,
    /// The comments for what could not be translated, since they were last taken.
    pub marks: String,
}

/// The positions of the `$n` in an action.
pub fn references(code: &str) -> Vec<usize> {
    let tokens: Vec<Token<'_>> = rust::tokens(code).collect();
    tokens
        .windows(2)
        .filter(|pair| pair[0].text == "$")
        .filter_map(|pair| pair[1].text.parse().ok())
        .collect()
}

fn starts_with(tokens: &[Token<'_>], texts: &[&str]) -> bool {
    tokens.iter().take(texts.len()).map(|token| token.text).eq(texts.iter().copied())
}

/// The number of tokens up to the one that closes the first. It is 0 if that is no `opener`.
fn group_length(tokens: &[Token<'_>], opener: &str, closer: &str) -> usize {
    let mut depth = 0_isize;
    let end = tokens.iter().position(|token| {
        depth += isize::from(token.text == opener) - isize::from(token.text == closer);
        depth <= 0
    });
    end.filter(|_| starts_with(tokens, &[opener])).map_or(0, |end| end + 1)
}

/// The number of tokens in a prefix such as `::lrpar::span::`.
fn prefix_length(tokens: &[Token<'_>]) -> usize {
    let mut length = if starts_with(tokens, &[":", ":"]) { 2 } else { 0 };
    if !tokens.get(length).is_some_and(|it| CRATES.contains(&it.text)) {
        return 0;
    }
    let start = length;
    while starts_with(tokens.get(length + 1..).unwrap_or_default(), &[":", ":"])
        && tokens[length].text.starts_with(char::is_lowercase)
    {
        length += 3;
    }
    if length == start { 0 } else { length }
}

impl Translator<'_, '_> {
    /// Of a type, which stands at `span`.
    pub fn rust_type(&mut self, text: &str, span: Span) -> Parsed<String> {
        self.translate(text, &|_| span, None)
    }

    /// `symbol_count` is that of an action's rule.
    pub fn code(&mut self, span: Span, symbol_count: Option<usize>) -> Parsed<String> {
        self.translate(
            self.source.slice(span),
            &|token| span.part(token.start..token.end()),
            symbol_count,
        )
    }

    fn translate(
        &mut self,
        code: &str,
        place: &dyn Fn(&Token<'_>) -> Span,
        symbol_count: Option<usize>,
    ) -> Parsed<String> {
        let tokens: Vec<Token<'_>> = rust::significant_tokens(code).collect();
        // What replaces the `)` at an index, for the calls that are open.
        let mut closers: Vec<(usize, &str)> = Vec::new();
        let (mut text, mut end, mut index) = (String::new(), 0, 0);
        while let Some(first) = tokens.get(index) {
            let rest = &tokens[index..];
            let (length, new) = if let Some((_, closer)) = closers.pop_if(|it| it.0 == index) {
                (1, closer.to_owned())
            } else if first.kind == Kind::Unclosed {
                return fail(place(first), "this string or comment never ends");
            } else if let Some(count) = symbol_count.filter(|_| first.text == "$") {
                let (length, new, closer) = self.reference(rest, count, place(first))?;
                closers.extend(closer.map(|closer| {
                    (index + length - 2 + group_length(&rest[length - 1..], "(", ")"), closer)
                }));
                (length, new)
            } else if first.text == "use" && prefix_length(&rest[1..]) > 0 {
                self.import(rest, code, place(first))
            } else {
                self.path(rest, place(first)).unwrap_or_else(|| (1, first.text.to_owned()))
            };
            text += &code[end..first.start];
            text += &new;
            (end, index) = (rest[length - 1].end(), index + length);
            end += usize::from(new.is_empty() && code[end..].starts_with('\n'));
        }
        Ok(text + &code[end..])
    }

    /// The number of tokens, what replaces them, and what replaces the `)` of the call that they open.
    fn reference(
        &mut self,
        tokens: &[Token<'_>],
        count: usize,
        span: Span,
    ) -> Parsed<(usize, String, Option<&'static str>)> {
        let call_length = |method: &str| match starts_with(tokens, &["$", "lexer", ".", method]) {
            true => Some(group_length(&tokens[4..], "(", ")")).filter(|&length| length > 0),
            false => None,
        };
        if let Some(length) = call_length("span_str") {
            let goes_on =
                tokens.get(4 + length).is_some_and(|next| matches!(next.text, "." | "[" | "?"));
            let (opener, closer) = if goes_on { ("(&$input[", "])") } else { ("&$input[", "]") };
            return Ok((5, opener.to_owned(), Some(closer)));
        }
        if call_length("line_col").is_some() {
            let closer = ").map(|span| ($lines.locate(span.start), $lines.locate(span.end))).unwrap_or_default()";
            return Ok((5, "Some(".to_owned(), Some(closer)));
        }
        let name =
            tokens.get(1).filter(|next| next.start == tokens[0].end()).map_or("", |next| next.text);
        let new = match name {
            "$" => "$".to_owned(),
            "span" => "@$".to_owned(),
            "lexer" => {
                self.needs_lexer = true;
                "$input".to_owned()
            }
            _ if name.parse().is_ok_and(|position| (1..=count).contains(&position)) => {
                format!("${name}")
            }
            _ => return fail(span, format!("there is no `${name}` here")),
        };
        Ok((2, new, None))
    }

    /// A `use` from one of the crates.
    fn import(&mut self, tokens: &[Token<'_>], code: &str, span: Span) -> (usize, String) {
        let item = &tokens
            [..tokens.iter().position(|it| it.text == ";").map_or(tokens.len(), |end| end + 1)];
        let is_known = |token: &Token<'_>| {
            token.text != "*"
                && (token.kind != Kind::Word
                    || CRATES.contains(&token.text)
                    || KNOWN.contains(&token.text))
        };
        if !item[1..].iter().all(is_known) {
            let mark = self
                .notes
                .add(span, "this imports something of grmtools that zubr has nothing for");
            return (item.len(), mark + &code[item[0].start..item[item.len() - 1].end()]);
        }
        let has_span = item.iter().any(|token| token.text == "Span");
        (item.len(), if has_span { "use zubr_runtime::Span;" } else { "" }.to_owned())
    }

    /// A type of one of the crates, if one starts here.
    fn path(&mut self, tokens: &[Token<'_>], span: Span) -> Option<(usize, String)> {
        let mut length = 0;
        if tokens[0].text == "&" {
            length = tokens.iter().take(3).position(|token| token.text == "dyn")? + 1;
        }
        let prefix = prefix_length(&tokens[length..]);
        let name = tokens.get(length + prefix)?.text;
        let (is_reference, length) = (length > 0, length + prefix + 1);
        let arguments = &tokens[length..][..group_length(&tokens[length..], "<", ">")];
        let new = match (name, is_reference) {
            ("NonStreamingLexer", true) => {
                self.needs_lexer = true;
                let lifetime = arguments.get(1).filter(|it| it.kind == Kind::Lifetime);
                format!("&{}str", lifetime.map(|it| format!("{} ", it.text)).unwrap_or_default())
            }
            (_, true) => return None,
            ("Span", _) if prefix > 0 => return Some((length, "zubr_runtime::Span".to_owned())),
            ("DefaultLexeme", _) => self.lexeme.to_owned(),
            ("Lexeme", _) if !arguments.is_empty() && self.lexeme == name => name.to_owned(),
            _ if prefix > 0 => {
                self.marks +=
                    &self.notes.add(span, &format!("zubr has nothing for grmtools' `{name}`"));
                return Some((length, tokens[..length].iter().map(|token| token.text).collect()));
            }
            _ => return None,
        };
        Some((length + arguments.len(), new))
    }
}
