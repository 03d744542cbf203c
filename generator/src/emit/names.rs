//! What the generated items are called. Users write these names, so they can never change.

use std::collections::HashSet;

use super::Emitter;
use crate::collections::IndexVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Origin, SymbolId};
use crate::values::identifier;

const PUNCTUATION: &str = "!Bang \"DoubleQuote #Hash $Dollar %Percent &Ampersand 'Quote (LeftParen \
    )RightParen *Star +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater \
    ?Question @At [LeftBracket \\Backslash ]RightBracket ^Caret _Underscore `Backtick {LeftBrace \
    |Pipe }RightBrace ~Tilde \nNewline \rReturn \tTab";

/// A distinct identifier for each symbol. A clash is settled in favour of the symbol that has a
/// name, and then of the earlier, by underscores after the other.
pub fn symbol_identifiers(grammar: &Grammar) -> IndexVec<SymbolId, String> {
    let mut identifiers = IndexVec::filled(String::new(), grammar.symbols.len());
    let mut taken: HashSet<String> = HashSet::new();
    if grammar.settings.trees {
        taken.extend(["Trivia", "Error", "Invalid"].map(str::to_owned));
    }
    let (named, others): (Vec<_>, Vec<_>) =
        grammar.symbols.entries().partition(|(_, it)| it.origin == Origin::Named);
    for (id, symbol) in named.into_iter().chain(others) {
        let mut name = identifier(&match symbol.origin {
            Origin::Predefined | Origin::MidRule => continue,
            Origin::Named => symbol.name.clone(),
            Origin::Literal(_) => in_words(&grammar.literal_text(id).unwrap_or_default()),
            _ => shorthand_in_words(&symbol.name),
        });
        while !taken.insert(name.clone()) {
            name = identifier(&format!("{}_", name.trim_start_matches("r#")));
        }
        identifiers[id] = name;
    }
    identifiers
}

/// `while` is `While`, and `<=` is `LessEqual`.
fn in_words(text: &str) -> String {
    let (mut words, mut starts_word) = (String::new(), true);
    let has_letters = text.contains(|character: char| character.is_ascii_alphabetic());
    for character in text.chars() {
        match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(character)) {
            _ if character.is_ascii_alphanumeric() => {
                words.push(if starts_word { character.to_ascii_uppercase() } else { character })
            }
            _ if has_letters && matches!(character, ' ' | '_') => {}
            Some(word) => words += word,
            None if character == ' ' => words += "Space",
            None => words += &format!("U{:04X}", u32::from(character)),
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
            _ => crate::rust::word_length(rest).max(first.len_utf8()),
        };
        words.extend(match first {
            '\'' | '"' => Some(in_words(rest[..length].trim_matches(first))),
            '?' => Some("optional".to_owned()),
            '*' => Some("star".to_owned()),
            '+' => Some("plus".to_owned()),
            '|' => Some("or".to_owned()),
            _ => (first == '_' || first.is_alphanumeric()).then(|| rest[..length].to_owned()),
        });
        rest = &rest[length..];
    }
    words.join("_")
}

impl Emitter<'_> {
    /// What follows `parse` in the functions for each start symbol, with the symbol's index.
    pub(super) fn start_suffixes(&self) -> Vec<(String, usize)> {
        let starts = &self.grammar.starts;
        let suffix = |index: usize| {
            (format!("_{}", self.identifiers[starts[index]].trim_start_matches("r#")), index)
        };
        [(String::new(), 0)]
            .into_iter()
            .chain((0..starts.len()).filter(|_| starts.len() > 1).map(suffix))
            .collect()
    }

    /// The public items, but for those whose names the grammar's own code has taken.
    pub(super) fn exports(&self) -> Result<Vec<String>, Diagnostic> {
        let (grammar, has_lexer) = (self.grammar, self.grammar.lexicon.has_lexer);
        let trees = grammar.settings.trees;
        let fixed = [
            ("Error", true),
            ("Kind", trees),
            ("Mode", self.has_modes()),
            ("Parser", true),
            ("Token", self.values.interface.token_type.is_none()),
            ("lex", has_lexer),
            ("parse_forest", trees),
            ("parse_tree", trees),
        ];
        let mut names: Vec<String> =
            fixed.iter().filter(|(_, exists)| *exists).map(|(name, _)| name.to_string()).collect();
        for (suffix, index) in self.start_suffixes() {
            for ending in ["", "_recovering", "_tokens", "_tokens_recovering"]
                .into_iter()
                .skip(if has_lexer { 0 } else { 2 })
            {
                let name = format!("parse{suffix}{ending}");
                if names.contains(&name) {
                    let start = &grammar.symbols[grammar.starts[index]];
                    let error = Diagnostic::error(format!(
                        "two generated functions would be named `{name}`"
                    ));
                    return Err(error.label(start.span, "this start symbol needs another name"));
                }
                names.push(name);
            }
        }
        names.retain(|name| !self.values.interface.taken_names.contains(name));
        Ok(names)
    }
}
