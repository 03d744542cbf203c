//! What each token carries, and how callers spell it.

use std::collections::BTreeSet;

use super::functions::Functions;
use crate::collections::{IdMap, IndexVec};
use crate::emit::model::{Expression, Fallback, Payload, Token, TokenType, Tokens, Variant};
use crate::grammar::{Grammar, SymbolId};
use crate::values::Values;

/// The types that are known to have the common traits. Other values need have none.
const PLAIN_TYPES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize String";

pub(super) fn tokens<'a>(
    grammar: &Grammar,
    values: &'a Values,
    identifiers: &IndexVec<SymbolId, String>,
) -> Tokens<'a> {
    let mut all = IdMap::new();
    for token in grammar.terminals().filter(|token| !token.is_predefined()) {
        let payload = match values.type_of[token] {
            Some(id) => Some(Payload::Typed(id)),
            None if values.keeps_text(grammar, token) => Some(Payload::KeywordText),
            None => None,
        };
        let spelling = grammar.spelling(token).to_owned();
        let variant = Variant { name: identifiers[token].clone(), spelling };
        all.insert(token, Token { variant, payload, is_read: values.is_read[token] });
    }
    let token_type = match &values.interface.token_type {
        None => TokenType::Generated { derives: has_only_plain_values(grammar, values) },
        Some(rust_type) => {
            let mut patterns: Vec<_> = values.variants.iter().map(|(&id, it)| (id, it)).collect();
            patterns.sort_unstable_by_key(|&(token, body)| (body.code.span, token));
            TokenType::Own { rust_type, patterns }
        }
    };
    Tokens { all, token_type }
}

fn has_only_plain_values(grammar: &Grammar, values: &Values) -> bool {
    let is_plain = |word: &str| {
        PLAIN_TYPES.split(' ').any(|plain| plain == word)
            && !values.interface.taken_names.contains(word)
    };
    let mut types = grammar.terminals().filter_map(|token| values.type_of[token]);
    types.all(|id| values.types[id].definition.words().all(is_plain))
}

pub(super) fn fallbacks(
    grammar: &Grammar,
    values: &Values,
    functions: &Functions<'_>,
) -> Vec<Fallback> {
    let (mut targets, mut given_text) = (BTreeSet::new(), BTreeSet::new());
    for keyword in grammar.terminals() {
        let Some(target) = grammar.symbols[keyword].fallback else { continue };
        targets.insert(target);
        if values.keeps_text(grammar, keyword) {
            given_text.insert(target);
        }
    }
    let mut fallbacks = Vec::new();
    for token in targets {
        let Some(value_type) = values.stack_of(token) else { continue };
        let mut from_text = None;
        if given_text.contains(&token)
            && let Some(rule) =
                grammar.lexicon.rules.iter().position(|it| it.token() == Some(token))
        {
            from_text = Some(match functions.of_lexical_rule.get(&rule) {
                Some(&action) => Expression::Call(functions.call_at(action, Expression::TokenSpan)),
                None => Expression::TokenText,
            });
        }
        fallbacks.push(Fallback { token, value_type, from_text });
    }
    fallbacks
}
