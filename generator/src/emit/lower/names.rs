//! What the generated items are called. Users write these names, so they can never change.

use std::collections::{BTreeSet, HashSet};

use crate::collections::IndexVec;
use crate::diagnostic::Diagnostic;
use crate::emit::model::{Start, Variant};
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

/// What starts no identifier of the user's. It is `__`, unless the grammar has such names too.
pub(super) fn prefix(identifiers: &BTreeSet<String>) -> String {
    let is_taken = |prefix: &String| {
        let next = identifiers.range::<String, _>(prefix..).next();
        next.is_some_and(|identifier| identifier.starts_with(prefix))
    };
    let (mut prefix, mut attempts) = ("__".to_owned(), 0);
    while is_taken(&prefix) {
        attempts += 1;
        prefix = format!("_z{attempts}_");
    }
    prefix
}

/// The public items, but for those whose names the grammar's own code has taken.
pub(super) fn exports(
    grammar: &Grammar,
    interface: &Interface,
    starts: &[Start],
) -> Result<Vec<String>, Diagnostic> {
    let (has_lexer, has_trees) = (grammar.lexicon.has_lexer, grammar.settings.trees);
    let mut names = Vec::new();
    for (name, exists) in [
        ("Error", true),
        ("Kind", has_trees),
        ("Mode", grammar.lexicon.has_modes()),
        ("Parser", true),
        ("Token", interface.token_type.is_none()),
        ("lex", has_lexer),
        ("parse_forest", has_trees),
        ("parse_tree", has_trees),
        ("parse", has_lexer),
        ("parse_recovering", has_lexer),
        ("parse_tokens", true),
        ("parse_tokens_recovering", true),
    ] {
        if exists {
            names.push(name.to_owned());
        }
    }
    let endings = ["", "_recovering", "_tokens", "_tokens_recovering"];
    for start in starts {
        let Some(suffix) = &start.suffix else { continue };
        for ending in if has_lexer { &endings[..] } else { &endings[2..] } {
            let name = format!("parse{suffix}{ending}");
            if names.contains(&name) {
                let message = format!("two generated functions would be named `{name}`");
                let span = grammar.symbols[start.symbol].span;
                let error = Diagnostic::error(message);
                return Err(error.label(span, "this start symbol needs another name"));
            }
            names.push(name);
        }
    }
    names.retain(|name| !interface.taken_names.contains(name));
    Ok(names)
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
