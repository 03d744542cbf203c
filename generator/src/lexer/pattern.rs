//! Reads patterns and literals as regular expressions.
//!
//! A `{NAME}` is replaced by its fragment's text before regex-syntax parses the whole. Each byte of
//! that text remembers where it came from, so that an error points into the grammar.

use std::collections::HashMap;

use regex_syntax::ast;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir};

use super::look_ahead::{self, Expression, Patterns, can_be_empty};
use crate::diagnostic::{Diagnostic, Diagnostics, closest};
use crate::grammar::{Grammar, LexicalRule, Matches};
use crate::limits;
use crate::source::{Source, Span};
use crate::syntax::Unit;
use crate::syntax::ast::Pattern;

/// The expression of each lexical rule.
pub(super) fn read_all(
    source: &Source,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Patterns {
    let mut reader = Reader { source, grammar, fragments: HashMap::new() };
    for (name, pattern) in &grammar.lexicon.fragments {
        // A faulty fragment stays defined, so that its uses add no errors.
        let group = match reader.read(*pattern) {
            Ok((text, _)) => as_group(&text, source.slice(pattern.flags)),
            Err(error) => {
                diagnostics.push(error);
                "x".to_owned()
            }
        };
        let earlier = reader.fragments.insert(&name.value, group);
        if earlier.is_some() {
            diagnostics.push(
                Diagnostic::error(format!("`%pattern {}` is defined twice", name.value))
                    .at(name.span),
            );
        }
    }
    let mut patterns = Patterns::default();
    for rule in &grammar.lexicon.rules {
        let expression = reader.read_rule(rule).unwrap_or_else(|error| {
            diagnostics.push(error);
            Expression { head: Hir::fail(), tail: None }
        });
        patterns.push(expression, !grammar.settings.byte_input);
    }
    patterns
}

/// Refuses a rule at which the lexer would get no further.
fn check_progress(
    grammar: &Grammar,
    rule: &LexicalRule,
    expression: &Expression,
) -> Result<(), Diagnostic> {
    if can_be_empty(&expression.whole()) {
        let error = Diagnostic::error("this matches the empty string")
            .label(rule.span, "the lexer would find it everywhere");
        return Err(match rule.is_pattern() {
            true => error.help("`+` in place of `*` asks for at least one"),
            false => error,
        });
    }
    let is_chosen = grammar.settings.is_contextual && rule.token().is_some();
    if can_be_empty(&expression.head)
        && rule.mode_change.is_none()
        && rule.action.is_none()
        && !is_chosen
    {
        return Err(Diagnostic::error("this can match without taking any text")
            .label(rule.span, "the lexer would find it again and again")
            .help("let it change the mode, or take at least one character before `(?=`"));
    }
    Ok(())
}

fn line_end() -> Hir {
    Hir::alternation(["\n", "\r\n", "\r"].map(|it| Hir::literal(it.as_bytes())).into())
}

/// A fragment keeps its own `s` and `x`, and ignores case if it or its user does.
fn as_group(text: &str, flags: &str) -> String {
    let off: String = "sx".chars().filter(|&flag| !flags.contains(flag)).collect();
    let on: String = "isx".chars().filter(|&flag| flags.contains(flag)).collect();
    // The line end closes a comment at the end of the text.
    format!(
        "(?{on}{}{off}:{text}{})",
        if off.is_empty() { "" } else { "-" },
        if on.contains('x') { "\n" } else { "" }
    )
}

/// The bytes that a literal matches.
pub fn literal_bytes(grammar: &Grammar, units: &[Unit]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for unit in units {
        match u8::try_from(unit.character) {
            Ok(byte) if unit.is_byte && grammar.settings.byte_input => bytes.push(byte),
            _ => bytes.extend(unit.character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

fn literal(grammar: &Grammar, units: &[Unit]) -> Hir {
    if !grammar.settings.case_insensitive {
        return Hir::literal(literal_bytes(grammar, units));
    }
    let either_case = |unit: &Unit| match unit.character {
        // Unicode would let the Kelvin sign spell a keyword with `k`.
        ascii if ascii.is_ascii() => {
            let mut class = ClassBytes::new([ClassBytesRange::new(ascii as u8, ascii as u8)]);
            class.case_fold_simple();
            Hir::class(Class::Bytes(class))
        }
        _ if unit.is_byte && grammar.settings.byte_input => {
            Hir::literal(literal_bytes(grammar, &[*unit]))
        }
        other => {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(other, other)]);
            class.case_fold_simple();
            Hir::class(Class::Unicode(class))
        }
    };
    Hir::concat(units.iter().map(either_case).collect())
}

fn is_always_there(tail: &Hir) -> bool {
    can_be_empty(tail) && tail.properties().look_set().is_empty()
}

/// Where the `(?=` or `(?!` starts that regex-syntax has stopped at.
fn look_ahead_start(error: &regex_syntax::Error) -> Option<usize> {
    let regex_syntax::Error::Parse(error) = error else { return None };
    let start = error.span().start.offset;
    let is_ahead = ["(?=", "(?!"].iter().any(|it| error.pattern()[start..].starts_with(it));
    (*error.kind() == ast::ErrorKind::UnsupportedLookAround && is_ahead).then_some(start)
}

/// `origins` has the source offset of each offset in the text that was parsed.
fn invalid(error: &regex_syntax::Error, pattern: Pattern, origins: &[usize]) -> Diagnostic {
    let (message, place, operator) = match error {
        regex_syntax::Error::Parse(error)
            if *error.kind() == ast::ErrorKind::UnsupportedLookAround =>
        {
            (
                "there is no look-behind, but `\\b` and `(?m)^` see the character before"
                    .to_owned(),
                *error.span(),
                None,
            )
        }
        regex_syntax::Error::Parse(error) => {
            (error.kind().to_string(), *error.span(), stray_operator(error))
        }
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), *error.span(), None),
        _ => return Diagnostic::error(format!("invalid pattern: {error}")).at(pattern.span()),
    };
    let span = pattern.body.with_range(origins[place.start.offset]..origins[place.end.offset]);
    let error = Diagnostic::error(format!("invalid pattern: {message}")).at(span);
    match operator {
        Some(operator) => error.help(format!("`\\{operator}` is the character itself")),
        None => error,
    }
}

/// The operator that may have been meant as a plain character.
fn stray_operator(error: &ast::Error) -> Option<char> {
    use ast::ErrorKind as Kind;
    match error.kind() {
        Kind::RepetitionCountDecimalEmpty | Kind::RepetitionCountUnclosed => Some('{'),
        Kind::ClassUnclosed => Some('['),
        Kind::RepetitionMissing | Kind::GroupUnclosed | Kind::GroupUnopened => {
            error.pattern()[error.span().start.offset..].chars().next()
        }
        _ => None,
    }
}

struct Reader<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    fragments: HashMap<&'a str, String>,
}

impl Reader<'_> {
    fn read_rule(&self, rule: &LexicalRule) -> Result<Expression, Diagnostic> {
        let expression = match &rule.matches {
            Matches::Literal(units) => {
                Expression { head: literal(self.grammar, units), tail: None }
            }
            Matches::Pattern(pattern) => self.read(*pattern)?.1,
            Matches::LineEnd => Expression { head: line_end(), tail: None },
        };
        check_progress(self.grammar, rule, &expression)?;
        Ok(expression)
    }

    /// The text with its fragments filled in, and its meaning.
    fn read(&self, pattern: Pattern) -> Result<(String, Expression), Diagnostic> {
        let flags = self.source.slice(pattern.flags);
        if let Some((offset, flag)) = flags.char_indices().find(|(_, flag)| !"isx".contains(*flag))
        {
            let error = Diagnostic::error(format!("unknown flag `{flag}`"))
                .at(pattern.flags.part(offset..offset + flag.len_utf8()));
            return Err(error
                .note("the flags are `i`, `s` and `x`; a `/` inside a pattern is written `\\/`"));
        }
        let (text, mut origins) = self.fill_in(pattern)?;
        let (is_negative, start) = match self.parse(&text, flags) {
            Ok(head) => return Ok((text, Expression { head, tail: None })),
            Err(error) => match look_ahead_start(&error) {
                Some(start) => (text[start..].starts_with("(?!"), start),
                None => return Err(invalid(&error, pattern, &origins)),
            },
        };

        let (opener, group) = (start..start + "(?=".len(), format!("(?P<{}>", look_ahead::GROUP));
        let span = pattern.body.with_range(origins[opener.start]..origins[opener.end]);
        let mut named = text.clone();
        named.replace_range(opener.clone(), &group);
        origins.splice(opener, vec![span.start; group.len()]);
        let split = match self.parse(&named, flags) {
            Ok(whole) => Expression::split(&whole, is_negative),
            Err(error) if look_ahead_start(&error).is_some() => None,
            Err(error) => return Err(invalid(&error, pattern, &origins)),
        };
        let Some(expression) = split else {
            return Err(Diagnostic::error("a pattern can have one look-ahead, at its very end")
                .at(span)
                .help("`(?:a|b)(?=c)` has it after both alternatives; for one of them alone, declare the token twice"));
        };
        if expression
            .tail
            .as_ref()
            .is_some_and(|it| it.is_negative && is_always_there(&it.expression))
        {
            let error = Diagnostic::error("this look-ahead never holds");
            return Err(error.label(span, "what it forbids can be the empty string"));
        }
        Ok((text, expression))
    }

    fn parse(&self, text: &str, flags: &str) -> Result<Hir, Box<regex_syntax::Error>> {
        let is_text = !self.grammar.settings.byte_input;
        let mut parser = regex_syntax::ParserBuilder::new();
        parser.case_insensitive(flags.contains('i')).dot_matches_new_line(flags.contains('s'));
        parser.ignore_whitespace(flags.contains('x')).unicode(is_text).utf8(is_text);
        parser.build().parse(text).map_err(Box::new)
    }

    /// Also gives the source offset of each offset in the text.
    fn fill_in(&self, pattern: Pattern) -> Result<(String, Vec<usize>), Diagnostic> {
        let body = self.source.slice(pattern.body);
        let is_verbose = self.source.slice(pattern.flags).contains('x');
        let (mut text, mut origins, mut offset, mut class_depth) =
            (String::new(), Vec::new(), 0, 0_usize);
        while let Some(first) = body[offset..].chars().next() {
            let (rest, origin) = (&body[offset..], pattern.body.start + offset);
            let up_to = |closer: char| rest.find(closer).map_or(rest.len(), |end| end + 1);
            let length = match rest.as_bytes() {
                [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => up_to('}'),
                [b'\\', _, ..] => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
                [b'#', ..] if is_verbose => up_to('\n'),
                [b'[', ..] => {
                    class_depth += 1;
                    ["[]", "[^]"]
                        .iter()
                        .find(|opener| rest.starts_with(*opener))
                        .map_or(1, |opener| opener.len())
                }
                [b']', ..] => {
                    class_depth = class_depth.saturating_sub(1);
                    1
                }
                [b'{', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]
                    if class_depth == 0 && rest.contains('}') =>
                {
                    let length = up_to('}');
                    text += self.fragment(
                        &rest[1..length - 1],
                        pattern.body.part(offset..offset + length).inside(1),
                    )?;
                    if text.len() > limits::PATTERN_LENGTH {
                        let message = format!(
                            "with its fragments, this pattern is longer than {} bytes",
                            limits::PATTERN_LENGTH
                        );
                        return Err(Diagnostic::error(message).at(pattern.span()));
                    }
                    origins.resize(text.len(), origin);
                    offset += length;
                    continue;
                }
                _ => first.len_utf8(),
            };
            text += &rest[..length];
            origins.extend(origin..origin + length);
            offset += length;
        }
        origins.push(pattern.body.end);
        Ok((text, origins))
    }

    fn fragment(&self, name: &str, span: Span) -> Result<&str, Diagnostic> {
        self.fragments.get(name).map(String::as_str).ok_or_else(|| {
            let error =
                Diagnostic::error(format!("no `%pattern` before this is named `{name}`")).at(span);
            match closest(name, self.fragments.keys().copied()) {
                None => error.help("a brace that stands for itself is written `\\{`"),
                close => error.did_you_mean(close),
            }
        })
    }
}
