//! Rust types as text. Two are the same type if their normal spellings are equal.

use super::TypeId;
use super::types::INPUT_LIFETIME;
use crate::collections::SortedSet;
use crate::source::Span;
use crate::syntax::rust::{self, Kind};

#[derive(Clone, Debug)]
pub struct RustType {
    /// On one line, with no lifetime left out.
    pub text: String,
    pub lifetimes: SortedSet<String>,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// It stands here in the grammar, and means what it does in the user's code.
    Written(Span),
    /// `&'input str` or `&'input [u8]`.
    Text,
    /// The parts are `()` where they are `None`.
    Option(Option<TypeId>),
    Vec(Option<TypeId>),
    Tuple(Vec<TypeId>),
}

impl RustType {
    /// `elided` names each lifetime that is left out. `argument` replaces a `%rule`'s parameters.
    pub fn written(
        text: &str,
        span: Span,
        mut elided: impl FnMut() -> String,
        argument: impl Fn(&str) -> Option<String>,
    ) -> Self {
        let tokens: Vec<_> = rust::significant_tokens(text).collect();
        let mut spelling = Spelling::default();
        // In `Fn(&str) -> &str` a lifetime that is left out stays so.
        let (mut depth, mut function_depth) = (0_isize, None);
        for (index, token) in tokens.iter().enumerate() {
            let previous = index.checked_sub(1).map_or("", |previous| tokens[previous].text);
            let next = tokens.get(index + 1);
            match token.text {
                "(" | "[" | "<" => depth += 1,
                ">" if previous == "-" => {}
                ")" | "]" | ">" => depth -= 1,
                "fn" | "Fn" | "FnMut" | "FnOnce" => function_depth = function_depth.or(Some(depth)),
                "," if function_depth == Some(depth) => function_depth = None,
                _ => {}
            }
            function_depth = function_depth.filter(|&outer| outer <= depth);
            match token.text {
                "'_" if function_depth.is_none() => spelling.push(&elided()),
                "&" if function_depth.is_none()
                    && next.is_none_or(|next| next.kind != Kind::Lifetime) =>
                {
                    spelling.push("&");
                    spelling.push(&elided());
                }
                word => spelling
                    .push(argument(word).filter(|_| previous != ":").as_deref().unwrap_or(word)),
            }
        }
        Self::new(spelling.text, Form::Written(span))
    }

    /// The type of a value, in which a lifetime that is left out is that of the input.
    pub(super) fn of_value(text: &str, span: Span) -> Self {
        Self::written(text, span, || INPUT_LIFETIME.to_owned(), |_| None)
    }

    pub fn new(text: String, form: Form) -> Self {
        let (mut lifetimes, mut bound, mut in_binder) =
            (SortedSet::new(), vec!["'static", "'_"], false);
        for token in rust::significant_tokens(&text) {
            match (token.kind, token.text) {
                (_, "for") => in_binder = true,
                (_, ">") => in_binder = false,
                (Kind::Lifetime, name) if in_binder => bound.push(name),
                (Kind::Lifetime, name) if !bound.contains(&name) => {
                    _ = lifetimes.insert(name.to_owned())
                }
                _ => {}
            }
        }
        Self { text, lifetimes, form }
    }

    /// Where the user wrote it.
    pub fn span(&self) -> Option<Span> {
        if let Form::Written(span) = self.form { Some(span) } else { None }
    }
}

/// Joins tokens with the spaces that rustfmt would leave.
#[derive(Default)]
struct Spelling {
    text: String,
    wants_space: bool,
    ends_in_word: bool,
}

impl Spelling {
    fn push(&mut self, token: &str) {
        let is_word = rust::word_length(token.trim_start_matches('\'')) > 0;
        let is_closer = matches!(token, ")" | "]" | ">" | "," | ";");
        if self.wants_space && !is_closer
            || self.ends_in_word && is_word
            || matches!(token, "-" | "+" | "=")
        {
            self.text.push(' ');
        }
        self.wants_space = matches!(token, "," | ";" | "+" | "=" | "mut" | "dyn")
            || token.starts_with('\'')
            || token == ">" && self.text.ends_with('-');
        self.ends_in_word = is_word;
        self.text.push_str(token);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spelling_and_lifetimes_are_normalised() {
        let text =
            "( Vec< &X >,& mut dyn for<'a> Fn(&'a u8,&str)->&str , Cow<'_,[u8;2]>, &'arena m::X)";
        let argument = |word: &str| (word == "X").then(|| "i32".to_owned());
        let found = RustType::written(text, Span::default(), || "'input".to_owned(), argument);
        assert_eq!(
            found.text,
            "(Vec<&'input i32>, &'input mut dyn for<'a>Fn(&'a u8, &str) -> &str, Cow<'input, [u8; 2]>, &'arena m::X)"
        );
        assert_eq!(Vec::from_iter(found.lifetimes), ["'arena", "'input"]);
    }
}
