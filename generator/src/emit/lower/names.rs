//! What the generated items are called. Users write these names, so they can never change.

use std::collections::{BTreeSet, HashSet};

use crate::collections::IndexVec;
use crate::emit::model::{EntryPoint, Variant};
use crate::grammar::{Grammar, ModeId, Origin, SymbolId};
use crate::rust::{self, identifier};
use crate::values::Interface;

const PUNCTUATION: &str = "!Bang \"DoubleQuote #Hash $Dollar %Percent &Ampersand 'Quote (LeftParen \
    )RightParen *Star +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater \
    ?Question @At [LeftBracket \\Backslash ]RightBracket ^Caret _Underscore `Backtick {LeftBrace \
    |Pipe }RightBrace ~Tilde \nNewline \rReturn \tTab";

/// The variants of one enum, of which no two may be spelled alike.
#[derive(Default)]
struct Variants(HashSet<String>);

impl Variants {
    /// A name that comes later gives way, by underscores after it.
    fn add(&mut self, name: &str) -> String {
        let mut variant = identifier(name);
        while !self.0.insert(variant.clone()) {
            variant = identifier(&format!("{}_", rust::unraw(&variant)));
        }
        variant
    }
}

/// The variant of each symbol in `Token` and in `Kind`, or nothing if it is in neither. A symbol
/// that has a name chooses before one that is spelled out.
pub fn symbol_identifiers(grammar: &Grammar) -> IndexVec<SymbolId, String> {
    let mut identifiers = IndexVec::filled(String::new(), grammar.symbols.len());
    let mut variants = Variants::default();
    if grammar.settings.trees {
        for reserved in ["Trivia", "Error", "Invalid"] {
            variants.add(reserved);
        }
    }
    let (named, others): (Vec<_>, Vec<_>) =
        grammar.symbols.entries().partition(|(_, it)| it.origin == Origin::Named);
    for (id, symbol) in named.into_iter().chain(others) {
        identifiers[id] = variants.add(&match symbol.origin {
            Origin::Predefined | Origin::MidRule => continue,
            Origin::Named => symbol.name.clone(),
            Origin::Literal(_) => in_words(&grammar.literal_text(id).unwrap_or_default()),
            _ => shorthand_in_words(&symbol.name),
        });
    }
    identifiers
}

/// The variants of `Mode`, if there is one.
pub(super) fn modes(grammar: &Grammar) -> IndexVec<ModeId, Variant> {
    let (mut modes, mut variants) = (IndexVec::default(), Variants::default());
    if grammar.lexicon.has_modes() {
        for name in grammar.lexicon.modes.iter() {
            modes.push(Variant { name: variants.add(name), spelling: format!("%mode {name}") });
        }
    }
    modes
}

/// So many underscores as no identifier of the user's starts with, and at least two. The compiler's
/// rules for the case of names pass over them.
pub(super) fn prefix(identifiers: &BTreeSet<String>) -> String {
    let is_taken = |count: usize| {
        let mut with_underscore = identifiers.iter().filter(|name| name.starts_with('_'));
        with_underscore.any(|name| name.len() - name.trim_start_matches('_').len() == count)
    };
    "_".repeat((2..).find(|&count| !is_taken(count)).unwrap_or_default())
}

/// The public items, but for those whose names the grammar's own code has taken.
pub(super) fn exports(
    grammar: &Grammar,
    interface: &Interface,
    entry_points: &[EntryPoint],
) -> Vec<String> {
    let mut names = Vec::new();
    for (name, exists) in [
        ("Error", true),
        ("Kind", grammar.settings.trees),
        ("Mode", grammar.lexicon.has_modes()),
        ("Parser", true),
        ("Stream", grammar.settings.stream.is_some()),
        ("Token", interface.token_type.is_none()),
        ("lex", grammar.lexicon.has_lexer),
    ] {
        if exists {
            names.push(name.to_owned());
        }
    }
    names.extend(entry_points.iter().map(|entry_point| entry_point.name.clone()));
    names.retain(|name| !interface.items.names.contains(name));
    names
}

/// `while` is `While`, and `<=` is `LessEqual`.
fn in_words(text: &str) -> String {
    let (mut words, mut starts_word) = (String::new(), true);
    let has_letters = text.contains(|character: char| character.is_ascii_alphabetic());
    for character in text.chars() {
        match character {
            _ if character.is_ascii_alphanumeric() => {
                words.push(if starts_word { character.to_ascii_uppercase() } else { character });
            }
            ' ' | '_' if has_letters => {}
            ' ' => words += "Space",
            _ => match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(character)) {
                Some(word) => words += word,
                None => words += &format!("U{:04X}", u32::from(character)),
            },
        }
        starts_word = !character.is_ascii_alphanumeric();
    }
    words
}

/// `item*` is `item_star`, and `separated_list(',', item)` is `separated_list_Comma_item`.
fn shorthand_in_words(name: &str) -> String {
    let mut words = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\'' | '"' => rest[1..].find(first).map_or(rest.len(), |end| end + 2),
            _ => rust::word_length(rest).max(first.len_utf8()),
        };
        let (token, after) = rest.split_at(length);
        match first {
            '\'' | '"' => words.push(in_words(token.trim_matches(first))),
            '?' => words.push("optional".to_owned()),
            '*' => words.push("star".to_owned()),
            '+' => words.push("plus".to_owned()),
            '|' => words.push("or".to_owned()),
            _ if first == '_' || first.is_alphanumeric() => words.push(token.to_owned()),
            _ => {}
        }
        rest = after;
    }
    words.join("_")
}
