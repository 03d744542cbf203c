//! The Rust patterns of tokens, under `%tokentype`.

use super::body::{Body, Fragment, Variable};
use super::model::Pattern;
use super::pass::Pass;
use crate::collections::FastMap;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::SymbolId;
use crate::rust::{self, Kind, TokenTree, Tree};
use crate::source::Span;

/// How many values have been bound, inside one pair of brackets.
#[derive(Clone, Copy)]
struct Count {
    /// Before the current pattern, and so before each of its alternatives.
    before: usize,
    now: usize,
    /// After the longest of those alternatives.
    most: usize,
}

impl Pass<'_> {
    /// `body` has each `$$` as the first binder.
    pub(super) fn pattern(&mut self, token: SymbolId, mut body: Body, is_last: bool) -> Pattern {
        let tree = TokenTree::of_code(self.source, body.code.span);
        let guard = tree.trees().find(|it| it.text() == "if").map(Tree::token_span);
        let is_before_guard = |it: &Tree<'_>| guard.is_none_or(|guard| it.token_span() < guard);
        let tokens: Vec<Tree<'_>> = tree.trees().tokens().take_while(is_before_guard).collect();
        number_binders(&tokens, &mut body);
        body.item_names = match tokens[..] {
            // As a binding, it would leave no token to the later patterns.
            [only] if guard.is_none() && !is_last && only.kind() == Kind::Word => {
                let is_name = !matches!(only.text(), "_" | "None" | "true" | "false");
                is_name.then_some(only.token_span().start).into_iter().collect()
            }
            _ => self.constants(&tokens),
        };
        let is_binder = |value: Fragment| matches!(value, Fragment::Variable(Variable::Binder(_)));
        if let Some(guard) = guard
            && let Some(last) = body.fragments.iter().rfind(|it| is_binder(it.value))
            && last.span > guard
            && body.binder_count() > 1
        {
            let error = Diagnostic::error("the pattern binds several values, so this could be any");
            self.diagnostics
                .push(error.at(last.span).help("put the test into the pattern, as in `$$ @ 1..`"));
        }
        body.can_fail = false;
        Pattern { token, body, has_guard: guard.is_some() }
    }

    /// Warns of a pattern that an earlier one without a guard has wholly covered.
    pub(super) fn warn_of_covered_patterns(&mut self) {
        // By their first tokens, and only a few for each, so that this takes linear time.
        let mut general: FastMap<Vec<&str>, Vec<(Vec<&str>, Span)>> = FastMap::default();
        for pattern in &self.values.patterns {
            let span = pattern.body.code.span;
            let texts = rust::significant_tokens(self.source.slice(span)).map(|it| it.text);
            let tokens: Vec<&str> = texts.take_while(|&it| it != "if").collect();
            let path = tokens.iter().copied().take_while(|it| !matches!(*it, "(" | "{"));
            let earlier = general.entry(path.collect()).or_default();
            if let Some((_, winner)) = earlier.iter().find(|(it, _)| covers(it, &tokens)) {
                let message = format!("`{}` can never match", self.grammar.describe(pattern.token));
                let warning = Diagnostic::warning(Lint::UnmatchableToken, message).at(span);
                let warning = warning.label(*winner, "this fits the same tokens, and comes first");
                self.diagnostics.push(warning.help("declare the narrower pattern first"));
            } else if !pattern.has_guard && earlier.len() < 16 {
                earlier.push((tokens, span));
            }
        }
    }

    /// The names with a capital that stand alone. Rust would take one that is misspelt for a binding,
    /// which matches anything. As a path, it has to exist.
    fn constants(&self, tokens: &[Tree<'_>]) -> Vec<usize> {
        let text = |index: usize| tokens.get(index).map_or("", |it| it.text());
        let (mut offsets, mut macro_end) = (Vec::new(), 0);
        for (index, token) in tokens.iter().enumerate() {
            let (name, start) = (token.text(), token.token_span().start);
            let before = [2, 1].map(|back| text(index.wrapping_sub(back)));
            if before[1] == "!" {
                macro_end = macro_end.max(token.span().end);
            }
            if token.kind() == Kind::Word
                && name.starts_with(char::is_uppercase)
                && name != "None"
                && start >= macro_end
                && !matches!(before, [":", ":"] | [_, "<" | "{" | "ref" | "mut" | "as"])
                && matches!(text(index + 1), "" | "," | "|" | ")" | "]" | "}")
                && self.values.interface.generics.position(name).is_none()
            {
                offsets.push(start);
            }
        }
        offsets
    }
}

/// Whether the patterns are alike, except where the first has a `$$` or a `_` for a whole field.
fn covers(mut general: &[&str], mut special: &[&str]) -> bool {
    loop {
        (general, special) = match (general, special) {
            ([], _) | (_, []) => return general == special,
            (["$", "$", rest @ ..] | ["_", rest @ ..], _)
                if matches!(rest, ["," | ")" | "}", ..]) =>
            {
                (rest, &special[field_length(special)..])
            }
            ([first, rest @ ..], [other, others @ ..]) if first == other => (rest, others),
            _ => return false,
        }
    }
}

fn field_length(tokens: &[&str]) -> usize {
    let mut depth = 0;
    let is_inside = |token: &&&str| {
        match **token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" | "," if depth == 0 => return false,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        true
    };
    tokens.iter().take_while(is_inside).count()
}

/// Each `$$` binds the next value, but the alternatives of a `|` bind the same ones.
fn number_binders(tokens: &[Tree<'_>], body: &mut Body) {
    let (mut count, mut outer) = (Count { before: 0, now: 0, most: 0 }, Vec::new());
    for token in tokens {
        count.most = count.most.max(count.now);
        match token.text() {
            "(" | "[" | "{" => {
                outer.push(count);
                count = Count { before: count.now, now: count.now, most: count.now };
            }
            ")" | "]" | "}" => count = Count { now: count.most, ..outer.pop().unwrap_or(count) },
            "," => (count.before, count.now) = (count.most, count.most),
            "|" => count.now = count.before,
            _ => count.now += usize::from(bind(body, token.token_span(), count.now)),
        }
    }
}

/// Returns whether a `$$` starts at `span`.
fn bind(body: &mut Body, span: Span, number: usize) -> bool {
    let index = body.fragments.partition_point(|it| it.span.start < span.start);
    match body.fragments.get_mut(index) {
        Some(it) if it.span.start == span.start && it.value != Fragment::Text => {
            it.value = Fragment::Variable(Variable::Binder(number));
            body.variables.insert(Variable::Binder(number));
            true
        }
        _ => false,
    }
}
