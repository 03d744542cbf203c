//! What each token carries, and how callers spell it.

use super::functions::Functions;
use crate::collections::{IdMap, IndexVec, SortedSet};
use crate::emit::model::{Expression, Fallback, Payload, Stage, Token, TokenType, Tokens, Variant};
use crate::grammar::{Grammar, SymbolId};
use crate::values::{Pattern, Values};

/// The types that are known to have the common traits. Other values need have none.
const PLAIN_TYPES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize String";

/// Each with the others that it needs.
const STANDARD_DERIVES: [(&str, &[&str]); 8] = [
    ("Clone", &[]),
    ("Copy", &["Clone"]),
    ("Debug", &[]),
    ("PartialEq", &[]),
    ("Eq", &["PartialEq"]),
    ("PartialOrd", &["PartialEq"]),
    ("Ord", &["PartialEq", "Eq", "PartialOrd"]),
    ("Hash", &[]),
];

pub(super) fn tokens<'a>(
    grammar: &Grammar,
    values: &'a Values,
    identifiers: &IndexVec<SymbolId, String>,
    functions: &Functions<'_>,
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
        None => TokenType::Generated { derives: derives(grammar, values) },
        Some(rust_type) => TokenType::Own { rust_type, stages: stages(values, functions) },
    };
    Tokens { all, token_type }
}

fn stages<'a>(values: &'a Values, functions: &Functions<'_>) -> Vec<Stage<'a>> {
    let runs = values.patterns.chunk_by(|first, second| !first.has_guard && !second.has_guard);
    let stage = |run: &'a [Pattern]| match functions.guards.get(&run[0].token) {
        Some(&guard) => Stage::Guarded(run[0].token, functions.call_at(guard, Expression::UNIT)),
        None => Stage::Patterns(run),
    };
    runs.map(stage).collect()
}

/// Those that the values are known to allow, those that are asked for, and those that these need.
fn derives(grammar: &Grammar, values: &Values) -> Vec<String> {
    let mut wanted = Vec::new();
    if has_only_plain_values(grammar, values) {
        wanted = vec!["Clone", "Debug", "PartialEq"];
    }
    let asked = grammar.settings.token_derives.as_ref().map_or("", |it| &it.value);
    let (items, mut derives) = (&values.interface.items, Vec::new());
    for path in asked.split(',').map(str::trim).filter(|path| !path.is_empty()) {
        let name = path.rsplit("::").next().unwrap_or(path);
        let first = path.split("::").next().unwrap_or(path);
        match STANDARD_DERIVES.iter().find(|(known, _)| *known == name) {
            Some((known, needed)) if matches!(first, "" | "std" | "core") || first == name => {
                wanted.extend(needed.iter().chain([known]));
            }
            // The parser is in a module of its own.
            _ if items.names.contains(first) || first == name => {
                derives.push(format!("super::{path}"))
            }
            _ => derives.push(path.to_owned()),
        }
    }
    let standard = STANDARD_DERIVES.iter().filter(|(name, _)| wanted.contains(name));
    standard.map(|(name, _)| (*name).to_owned()).chain(derives).collect()
}

fn has_only_plain_values(grammar: &Grammar, values: &Values) -> bool {
    let is_plain = |word: &str| {
        PLAIN_TYPES.split(' ').any(|plain| plain == word)
            && !values.interface.items.names.contains(word)
            && values.interface.generics.position(word).is_none()
    };
    let mut types = grammar.terminals().filter_map(|token| values.type_of[token]);
    types.all(|id| values.types[id].definition.words().all(is_plain))
}

pub(super) fn fallbacks(
    grammar: &Grammar,
    values: &Values,
    functions: &Functions<'_>,
) -> Vec<Fallback> {
    let (mut targets, mut given_text) = (SortedSet::new(), SortedSet::new());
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
