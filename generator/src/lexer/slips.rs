//! Warns of patterns that do not match what they seem to.

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::dfa::Dfa;
use super::look_ahead::is_lazy;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::grammar::{Grammar, LexicalRule, Matches};
use crate::source::Source;
use crate::syntax::ast::Pattern;

/// A pattern is tried on so many texts of its own at most, each of at most so many characters.
const MOST_SAMPLES: usize = 32;
const LONGEST_SAMPLE: usize = 100;

/// `expressions` are those of the lexical rules.
pub(super) fn warn(
    source: &Source,
    grammar: &Grammar,
    expressions: &[Hir],
    dfa: &Dfa,
    diagnostics: &mut Diagnostics,
) {
    let starts_token = |rule: &LexicalRule| {
        rule.modes.iter().all(|&mode| dfa.longest_match(mode, &[0x0d]).is_some())
    };
    for (index, rule) in grammar.lexicon.rules.iter().enumerate() {
        let Matches::Pattern(pattern) = rule.matches else { continue };
        // The cure is no sure one if nothing else would then take the CR.
        warn_of_dots(source, pattern, starts_token(rule), diagnostics);
        if is_lazy(&expressions[index]) {
            warn_of_cut_matches(dfa, (index, rule), &expressions[index], diagnostics);
        }
    }
    for &(_, pattern) in &grammar.lexicon.fragments {
        warn_of_dots(source, pattern, grammar.lexicon.rules.iter().all(starts_token), diagnostics);
    }
}

/// `.*` is written for the rest of a line, but only stops at LF.
fn warn_of_dots(source: &Source, pattern: Pattern, is_sure: bool, diagnostics: &mut Diagnostics) {
    let (body, flags) = (source.slice(pattern.body), source.slice(pattern.flags));
    if flags.contains('s') || !body.contains('.') {
        return;
    }
    let mut parser =
        ast::parse::ParserBuilder::new().ignore_whitespace(flags.contains('x')).build();
    let Ok(parsed) = parser.parse(&without_fragments(body)) else { return };
    let mut dots = Vec::new();
    find_repeated_dots(&parsed, &mut dots);
    for offset in dots {
        let span = pattern.body.part(offset..offset + 1);
        let warning = Diagnostic::warning(Lint::DotMatchesReturn, "this `.` matches CR too")
            .label(span, "it stops only at LF")
            .note(
                "on a line that ends in CRLF the match takes the CR, and CR alone does not end it",
            )
            .help(r"`[^\r\n]` stops at every line end, and `[^\n]` says that this is meant");
        diagnostics.push(
            warning.fix(r"Change to `[^\r\n]`", span, r"[^\r\n]").sure(is_sure && offset > 0),
        );
    }
}

/// The same offsets, with each `{NAME}` and each look-ahead made a group that regex-syntax can read.
fn without_fragments(body: &str) -> String {
    let mut text = body.replace("(?=", "(?:").replace("(?!", "(?:");
    for (start, _) in body.match_indices('{') {
        let name = &body[start + 1..];
        let length = name.find(|it: char| !it.is_ascii_alphanumeric() && it != '_').unwrap_or(0);
        let is_escaped = ["\\", "\\p", "\\P", "\\x", "\\u", "\\U", "\\b"]
            .iter()
            .any(|it| body[..start].ends_with(it));
        if !is_escaped
            && name[length..].starts_with('}')
            && !name.starts_with(|it: char| it.is_ascii_digit())
        {
            text.replace_range(start..start + length + 2, &format!("({})", &name[..length]));
        }
    }
    text
}

/// The offset of each `.` that is repeated greedily and without bound. What sets flags is left alone.
fn find_repeated_dots(parsed: &Ast, dots: &mut Vec<usize>) {
    match parsed {
        Ast::Repetition(repetition) => {
            use RepetitionKind::{OneOrMore, Range, ZeroOrMore};
            let is_endless = matches!(
                repetition.op.kind,
                ZeroOrMore | OneOrMore | Range(RepetitionRange::AtLeast(_))
            );
            match &*repetition.ast {
                Ast::Dot(span) if is_endless && repetition.greedy => dots.push(span.start.offset),
                inner => find_repeated_dots(inner, dots),
            }
        }
        Ast::Group(group) if group.flags().is_none_or(|it| it.items.is_empty()) => {
            find_repeated_dots(&group.ast, dots)
        }
        Ast::Concat(concat) => {
            for part in concat.asts.iter().take_while(|it| !matches!(it, Ast::Flags(_))) {
                find_repeated_dots(part, dots);
            }
        }
        Ast::Alternation(alternation) => {
            for part in &alternation.asts {
                find_repeated_dots(part, dots);
            }
        }
        _ => {}
    }
}

/// One lazy quantifier makes the whole pattern end at its first match. The lexer itself shows whether
/// that cuts short a text which takes no lazy repetition more often than it must.
fn warn_of_cut_matches(
    dfa: &Dfa,
    (index, rule): (usize, &LexicalRule),
    expression: &Hir,
    diagnostics: &mut Diagnostics,
) {
    let is_text = dfa.alphabet.is_text;
    let show = |text: &[u32]| {
        text.iter()
            .filter_map(|&it| char::from_u32(it))
            .flat_map(char::escape_debug)
            .collect::<String>()
    };
    for sample in samples(expression, is_text) {
        let mut matches = rule.modes.iter().filter_map(|&mode| dfa.longest_match(mode, &sample));
        if let Some((_, length)) =
            matches.find(|&(rule, length)| rule == index && length < sample.len())
        {
            let (whole, taken) = (show(&sample), show(&sample[..length]));
            let warning = Diagnostic::warning(Lint::LazyQuantifier, "a lazy quantifier cuts this pattern short")
                .label(rule.span, format!("of `{whole}` it takes only `{taken}`"))
                .note("a pattern with `*?`, `+?` or `??` anywhere in it ends at its first match")
                .help("declare the lazy alternative on a line of its own; a token can have several patterns");
            return diagnostics.push(warning);
        }
    }
}

/// Some texts that an expression matches, as characters or as bytes.
fn samples(expression: &Hir, is_text: bool) -> Vec<Vec<u32>> {
    let join = |firsts: &[Vec<u32>], seconds: &[Vec<u32>]| -> Vec<Vec<u32>> {
        let pairs = firsts
            .iter()
            .flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat()));
        pairs.filter(|it| it.len() <= LONGEST_SAMPLE).take(MOST_SAMPLES).collect()
    };
    let encoded = |text: &[u8]| match str::from_utf8(text) {
        Ok(text) if is_text => text.chars().map(u32::from).collect(),
        _ => text.iter().map(|&byte| u32::from(byte)).collect(),
    };
    let legible = |ranges: &mut dyn Iterator<Item = (u32, u32)>| {
        let ranges: Vec<(u32, u32)> = ranges.collect();
        let has = |&character: &u32| {
            ranges.iter().any(|&(start, end)| (start..=end).contains(&character))
        };
        ('a'..='z').chain('!'..='~').map(u32::from).find(has).or(ranges.first().map(|it| it.0))
    };
    match expression.kind() {
        HirKind::Empty => vec![Vec::new()],
        // Whether it holds depends on the text around.
        HirKind::Look(_) => Vec::new(),
        HirKind::Literal(literal) => vec![encoded(&literal.0)],
        HirKind::Class(Class::Bytes(class)) => {
            legible(&mut class.iter().map(|it| (it.start().into(), it.end().into())))
                .map(|it| vec![it])
                .into_iter()
                .collect()
        }
        HirKind::Class(Class::Unicode(class)) => {
            let character =
                legible(&mut class.iter().map(|it| (it.start().into(), it.end().into())))
                    .and_then(char::from_u32);
            character.map(|it| encoded(it.to_string().as_bytes())).into_iter().collect()
        }
        HirKind::Capture(capture) => samples(&capture.sub, is_text),
        HirKind::Concat(parts) => {
            parts.iter().fold(vec![Vec::new()], |all, part| join(&all, &samples(part, is_text)))
        }
        HirKind::Alternation(parts) => {
            parts.iter().flat_map(|part| samples(part, is_text)).take(MOST_SAMPLES).collect()
        }
        HirKind::Repetition(repetition) => {
            let (once, mut fewest) = (samples(&repetition.sub, is_text), vec![Vec::new()]);
            for _ in 0..(repetition.min as usize).min(LONGEST_SAMPLE + 1) {
                fewest = join(&fewest, &once);
            }
            let takes_more = repetition.greedy && repetition.max != Some(repetition.min);
            let more = if takes_more { join(&fewest, &once) } else { Vec::new() };
            more.into_iter().chain(fewest).take(MOST_SAMPLES).collect()
        }
    }
}
