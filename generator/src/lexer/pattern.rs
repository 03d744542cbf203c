//! Reads patterns and literals as regular expressions.
//!
//! A `{NAME}` is replaced by its fragment's text before regex-syntax parses the whole. Each byte of
//! that text remembers where it came from, so that an error points into the grammar.

use std::collections::HashMap;

use regex_syntax::ast;
use regex_syntax::hir::{
    self, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind,
};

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
) -> Vec<Hir> {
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
    let read = |rule: &LexicalRule| {
        let hir = match &rule.matches {
            Matches::Literal(units) => literal(grammar, units),
            Matches::Pattern(pattern) => reader.read(*pattern)?.1,
        };
        if hir.properties().minimum_len() != Some(0) {
            return Ok(hir);
        }
        let error = Diagnostic::error("this matches the empty string")
            .label(rule.span, "the lexer would find it everywhere");
        Err(if rule.is_pattern() {
            error.help("`+` in place of `*` asks for at least one")
        } else {
            error
        })
    };
    let mut patterns = Vec::new();
    for rule in &grammar.lexicon.rules {
        match read(rule) {
            Ok(pattern) => patterns.push(pattern),
            Err(error) => {
                diagnostics.push(error);
                patterns.push(Hir::fail());
            }
        }
    }
    patterns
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

/// Whether the expression has a lazy quantifier, and so ends at its first match.
pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(hir::Repetition { greedy: false, .. }))
        || hir.kind().subs().iter().any(is_lazy)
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
    /// The text with its fragments filled in, and its meaning.
    fn read(&self, pattern: Pattern) -> Result<(String, Hir), Diagnostic> {
        let flags = self.source.slice(pattern.flags);
        if let Some((offset, flag)) = flags.char_indices().find(|(_, flag)| !"isx".contains(*flag))
        {
            let error = Diagnostic::error(format!("unknown flag `{flag}`"))
                .at(pattern.flags.part(offset..offset + flag.len_utf8()));
            return Err(error
                .note("the flags are `i`, `s` and `x`; a `/` inside a pattern is written `\\/`"));
        }
        let (text, origins) = self.fill_in(pattern)?;
        let is_text = !self.grammar.settings.byte_input;
        let mut parser = regex_syntax::ParserBuilder::new();
        parser.case_insensitive(flags.contains('i')).dot_matches_new_line(flags.contains('s'));
        parser.ignore_whitespace(flags.contains('x')).unicode(is_text).utf8(is_text);
        let (message, place, operator) = match parser.build().parse(&text) {
            Ok(hir) => return Ok((text, hir)),
            Err(regex_syntax::Error::Parse(error)) => {
                (error.kind().to_string(), *error.span(), stray_operator(&error))
            }
            Err(regex_syntax::Error::Translate(error)) => {
                (error.kind().to_string(), *error.span(), None)
            }
            Err(error) => {
                return Err(
                    Diagnostic::error(format!("invalid pattern: {error}")).at(pattern.span())
                );
            }
        };
        let span = pattern.body.with_range(origins[place.start.offset]..origins[place.end.offset]);
        let error = Diagnostic::error(format!("invalid pattern: {message}")).at(span);
        Err(match operator {
            Some(operator) => error.help(format!("`\\{operator}` is the character itself")),
            None => error,
        })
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
