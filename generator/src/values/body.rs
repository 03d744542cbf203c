//! Finds the `$` and `@` references in embedded Rust, and replaces them by variables.

use super::Parameter;
use crate::collections::SortedSet;
use crate::source::{Source, Span, Spanned};
use crate::syntax::ast::{Code, Tag};
use crate::syntax::rust::{self, Kind};
use crate::syntax::scanner::tag_length;

/// Macros that are known not to return from the function that calls them.
const HARMLESS_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
    debug_assert_ne eprint eprintln file format format_args line matches panic print println stringify \
    todo unimplemented unreachable vec write writeln";

/// A macro by which a rule's action steers the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    Raise,
    Abort,
    Accept,
    Report,
    EndRecovery,
    DiscardLookahead,
    IsRecovering,
}

impl Control {
    const NAMES: [(&str, Self); 7] = [
        ("YYERROR", Self::Raise),
        ("YYABORT", Self::Abort),
        ("YYACCEPT", Self::Accept),
        ("yyerror", Self::Report),
        ("yyerrok", Self::EndRecovery),
        ("yyclearin", Self::DiscardLookahead),
        ("YYRECOVERING", Self::IsRecovering),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, control)| control)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether it leaves the action.
    pub fn returns(self) -> bool {
        self <= Self::Accept
    }
}

/// A piece of code with its references replaced, and all that it needs to be given.
#[derive(Clone, Debug)]
pub struct Body {
    pub code: Code,
    /// It has the same lines as the code.
    pub text: String,
    /// The `n` of each `$n` that it owns.
    pub values: SortedSet<isize>,
    /// The `n` of each `$n` that stays on its stack.
    pub values_in_place: SortedSet<isize>,
    pub spans: SortedSet<isize>,
    /// The indices of the parameters that it names.
    pub parameters: Vec<usize>,
    pub controls: SortedSet<Control>,
    pub uses_result: bool,
    /// `$$` begins as `$1`, as in Bison, since the code uses it without assigning it first.
    pub result_starts_as_first: bool,
    pub uses_span: bool,
    pub uses_text: bool,
    pub uses_lexer: bool,
    pub uses_modes: bool,
    pub uses_error: bool,
    pub can_fail: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Target {
    /// `$$` or `@$`
    Result,
    Position(isize),
    Name(String),
}

#[derive(Clone, Debug)]
pub(super) struct Reference {
    /// It starts with `@`.
    pub is_span: bool,
    pub tag: Option<Tag>,
    pub target: Target,
    pub span: Span,
}

pub fn value_name(position: isize) -> String {
    format!("__{position}").replace('-', "minus_")
}

pub fn span_name(position: isize) -> String {
    format!("__span_{position}").replace('-', "minus_")
}

impl Body {
    /// `resolve` notes what a reference needs, and gives the text for it.
    pub(super) fn read(
        source: &Source,
        code: Code,
        parameters: &[Parameter],
        mut resolve: impl FnMut(&mut Self, &Reference) -> String,
    ) -> Self {
        let text = source.slice(code.span);
        // A format string can name a parameter too.
        let is_named = |name: &str| {
            let is_word = |character: char| character == '_' || character.is_alphanumeric();
            text.match_indices(name).any(|(at, _)| {
                !text[..at].ends_with(is_word) && !text[at + name.len()..].starts_with(is_word)
            })
        };
        let mut body = Self {
            code,
            text: String::new(),
            values: SortedSet::new(),
            values_in_place: SortedSet::new(),
            spans: SortedSet::new(),
            parameters: (0..parameters.len())
                .filter(|&index| is_named(&parameters[index].name))
                .collect(),
            controls: SortedSet::new(),
            uses_result: false,
            result_starts_as_first: false,
            uses_span: false,
            uses_text: false,
            uses_lexer: false,
            uses_modes: false,
            uses_error: false,
            can_fail: false,
        };
        for token in rust::significant_tokens(text) {
            let rest = &text[token.end()..];
            let is_macro =
                token.kind == Kind::Word && rest.starts_with('!') && !rest.starts_with("!=");
            let control = if is_macro { Control::named(token.text) } else { None };
            body.controls.extend(control);
            body.can_fail |= matches!(token.text, "?" | "return")
                || is_macro && !HARMLESS_MACROS.split(' ').any(|name| name == token.text);
        }
        let mut copied = code.span.start;
        for reference in references(source, code) {
            let replacement = resolve(&mut body, &reference);
            body.text += &source.text()[copied..reference.span.start];
            // As in `return$1`.
            if body.text.ends_with(|last: char| last.is_alphanumeric()) {
                body.text.push(' ');
            }
            body.text += &replacement;
            body.text.extend(source.slice(reference.span).matches('\n'));
            copied = reference.span.end;
        }
        body.text += &source.text()[copied..code.span.end];
        body
    }
}

pub(super) fn references(source: &Source, code: Code) -> Vec<Reference> {
    let text = source.slice(code.span);
    let (mut found, mut read_up_to) = (Vec::new(), 0);
    if !text.contains(['$', '@']) {
        return found;
    }
    let (mut depth, mut previous) = (0_isize, (Kind::Space, ""));
    // The `$` of a macro that the code defines is the macro's own.
    let mut macro_depth = None;
    for token in rust::significant_tokens(text).collect::<Vec<_>>() {
        match token.text {
            "macro_rules" => macro_depth = macro_depth.or(Some(depth)),
            "{" | "(" | "[" => depth += 1,
            "}" | ")" | "]" => {
                depth -= 1;
                macro_depth = macro_depth.filter(|&outer| outer < depth);
            }
            // After a name, `@` binds a pattern.
            "@" if previous.0 == Kind::Word && !rust::is_keyword(previous.1) => {}
            "$" | "@" if token.start >= read_up_to => {
                let reference =
                    reference(&text[token.start..], code.span, code.span.start + token.start);
                if let Some(reference) = reference
                    .filter(|it| macro_depth.is_none() || !matches!(it.target, Target::Name(_)))
                {
                    read_up_to = reference.span.end - code.span.start;
                    found.push(reference);
                }
            }
            _ => {}
        }
        previous =
            if token.start < read_up_to { (Kind::Space, "") } else { (token.kind, token.text) };
    }
    found
}

/// The reference at the start of `text`, which is at `offset` in the source.
fn reference(text: &str, at: Span, offset: usize) -> Option<Reference> {
    let is_span = text.starts_with('@');
    let tag_end =
        1 + if !is_span && text[1..].starts_with('<') { tag_length(&text[1..])? } else { 0 };
    let tag = (tag_end > 1).then(|| Spanned {
        value: text[2..tag_end - 1].trim().to_owned(),
        span: at.with_range(offset + 1..offset + tag_end),
    });
    let rest = &text[tag_end..];
    let (target, length) = match rest.as_bytes() {
        [b'$', ..] => (Target::Result, 1),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let length = 1 + rest[1..].bytes().take_while(u8::is_ascii_digit).count();
            (Target::Position(rest[..length].parse::<i32>().unwrap_or(i32::MAX) as isize), length)
        }
        [b'[', ..] => {
            rest.find(']').map(|end| (Target::Name(rest[1..end].trim().to_owned()), end + 1))?
        }
        _ => Some(rust::word_length(rest))
            .filter(|&it| it > 0)
            .map(|it| (Target::Name(rest[..it].to_owned()), it))?,
    };
    Some(Reference { is_span, tag, target, span: at.with_range(offset..offset + tag_end + length) })
}

/// The two sides of each statement `$$ = $n;`.
pub(super) fn plain_assignments(source: &Source, code: Code) -> Vec<[Reference; 2]> {
    let between = |start: usize, end: usize| source.slice(code.span.with_range(start..end)).trim();
    let is_assignment = |[left, right]: &[Reference; 2]| {
        let after = rust::significant_tokens(between(right.span.end, code.span.end)).next();
        left.target == Target::Result
            && right.target != Target::Result
            && !(left.is_span || right.is_span)
            && between(left.span.end, right.span.start) == "="
            && after.is_none_or(|token| matches!(token.text, ";" | "}"))
    };
    let all = references(source, code);
    all.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]).filter(is_assignment).collect()
}

fn results(source: &Source, code: Code) -> impl Iterator<Item = Reference> {
    references(source, code).into_iter().filter(|it| it.target == Target::Result && !it.is_span)
}

pub(super) fn mentions_result(source: &Source, code: Code) -> bool {
    results(source, code).next().is_some()
}

/// The `T` of a `$<T>$` in the code.
pub(super) fn result_tag(source: &Source, code: Code) -> Option<Tag> {
    source.slice(code.span).contains("$<").then(|| results(source, code).find_map(|it| it.tag))?
}
