//! Finds the `$` and `@` references in embedded Rust. What they mean is decided elsewhere.

use crate::rust::{self, Kind, TokenTree, Tree};
use crate::source::{Source, Span, Spanned};
use crate::syntax::ast::{Code, Tag};
use crate::syntax::scanner::tag_length;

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

/// A piece of code with its tokens and its references.
pub(super) struct Scanned<'a> {
    pub source: &'a Source,
    pub code: Code,
    pub tree: TokenTree<'a>,
    /// In the order of the text.
    pub references: Vec<Reference>,
}

impl Reference {
    /// Whether it is `$$`.
    pub fn is_result(&self) -> bool {
        self.target == Target::Result && !self.is_span
    }
}

impl<'a> Scanned<'a> {
    pub fn new(source: &'a Source, code: Code) -> Self {
        let tree = TokenTree::of_code(source, code.span);
        let references = find_references(source, code, &tree);
        Self { source, code, tree, references }
    }

    /// The first `@$` that is assigned to, as a whole or in a field.
    pub fn span_assignment(&self) -> Option<Span> {
        let is_assigned = |reference: &&Reference| {
            let rest = self.source.slice(reference.span.after().to(self.code.span));
            let next: String = rust::significant_tokens(rest).take(4).map(|it| it.text).collect();
            let next =
                [".start", ".end"].iter().find_map(|it| next.strip_prefix(it)).unwrap_or(&next);
            let value = next.strip_prefix(['+', '-']).unwrap_or(next).strip_prefix('=');
            value.is_some_and(|value| !value.starts_with(['=', '>']))
        };
        let spans = self.references.iter().filter(|it| it.is_span && it.target == Target::Result);
        spans.filter(is_assigned).map(|reference| reference.span).next()
    }

    /// The two sides of each statement `$$ = $n;`.
    pub fn plain_assignments(&self) -> Vec<(&Reference, &Reference)> {
        let mut assignments = Vec::new();
        for (left, right) in self.references.iter().zip(self.references.iter().skip(1)) {
            if !left.is_result() || right.is_span || right.target == Target::Result {
                continue;
            }
            let between = self.source.slice(left.span.after().until(right.span));
            let rest = self.source.slice(right.span.after().to(self.code.span));
            let next = rust::significant_tokens(rest).next();
            if between.trim() == "=" && next.is_none_or(|token| matches!(token.text, ";" | "}")) {
                assignments.push((left, right));
            }
        }
        assignments
    }
}

pub(super) fn mentions_result(source: &Source, code: Code) -> bool {
    Scanned::new(source, code).references.iter().any(Reference::is_result)
}

/// The `T` of a `$<T>$` in the code.
pub(super) fn result_tag(source: &Source, code: Code) -> Option<Tag> {
    // This is asked of every action, and hardly any has a tag.
    if !source.slice(code.span).contains("$<") {
        return None;
    }
    let references = Scanned::new(source, code).references;
    references.into_iter().filter(Reference::is_result).find_map(|reference| reference.tag)
}

fn find_references(source: &Source, code: Code, tree: &TokenTree<'_>) -> Vec<Reference> {
    let mut found = Vec::new();
    // The ends of the last reference, and of the last macro that the code defines.
    let (mut reference_end, mut macro_end) = (0, 0);
    let mut previous_word = None;
    for token in tree.trees().tokens() {
        let span = token.token_span();
        if span.start < reference_end {
            continue;
        }
        match token.text() {
            "macro_rules" if span.start >= macro_end => macro_end = end_of_macro(token),
            // After a name, `@` binds a pattern.
            "@" if previous_word.is_some_and(|word| !rust::is_keyword(word)) => {}
            "$" | "@" => match read_reference(source, span.to(code.span)) {
                // In a macro, `$name` is the macro's own.
                Some(Reference { target: Target::Name(_), .. }) if span.start < macro_end => {}
                Some(reference) => {
                    reference_end = reference.span.end;
                    found.push(reference);
                }
                None => {}
            },
            _ => {}
        }
        previous_word = if token.kind() == Kind::Word { Some(token.text()) } else { None };
    }
    found
}

/// The definition of a macro ends with the first group after its `macro_rules`.
fn end_of_macro(keyword: Tree<'_>) -> usize {
    let mut last = keyword;
    for tree in keyword.following() {
        last = tree;
        if tree.inside().is_some() {
            break;
        }
    }
    last.span().end
}

/// The reference at the start of `place`, if the `$` or `@` there starts one.
fn read_reference(source: &Source, place: Span) -> Option<Reference> {
    let text = source.slice(place);
    let (mut tag, mut tag_end) = (None, 1);
    if text.starts_with("$<") {
        tag_end += tag_length(&text[1..])?;
        let span = place.part(1..tag_end);
        tag = Some(Spanned { value: source.slice(span.inside(1)).trim().to_owned(), span });
    }
    let rest = &text[tag_end..];
    let (target, length) = match rest.as_bytes() {
        [b'$', ..] => (Target::Result, 1),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let length = 1 + rest[1..].bytes().take_while(u8::is_ascii_digit).count();
            (Target::Position(rest[..length].parse::<i32>().unwrap_or(i32::MAX) as isize), length)
        }
        [b'[', ..] => {
            let end = rest.find(']')?;
            (Target::Name(rest[1..end].trim().to_owned()), end + 1)
        }
        _ => match rust::word_length(rest) {
            0 => return None,
            length => (Target::Name(rest[..length].to_owned()), length),
        },
    };
    let span = place.part(0..tag_end + length);
    Some(Reference { is_span: text.starts_with('@'), tag, target, span })
}
