//! The names that Bison and flex define for the lexer's code: tokens and start conditions.

use std::collections::{HashMap, HashSet};

use zubr::internals::grammar::{Grammar, Origin, SymbolId};
use zubr::internals::syntax::ast::{Declaration, SymbolName};

use super::effect::Outcome;
use super::original::Original;

/// Bison numbers named tokens from here on, in their order.
const FIRST_NAMED: i64 = 258;

/// Parts of the names of tokens that stand for faulty text.
const FAULTS: [&str; 6] = ["error", "invalid", "illegal", "unexpected", "unknown", "bad"];

/// How the names of tokens for identifiers end, the likeliest first.
const NAMES: [&str; 4] = ["identifier", "ident", "id", "name"];

pub struct Vocabulary<'a> {
    numbers: HashMap<&'a str, i64>,
    tokens: HashMap<i64, SymbolId>,
    /// Those that a valid text can have.
    wanted: HashSet<SymbolId>,
    faults: HashSet<SymbolId>,
    /// The one that the grammar most likely has for identifiers.
    pub name_token: Option<SymbolId>,
    prefix: &'a str,
    conditions: HashMap<&'a str, usize>,
    pub condition_count: usize,
}

impl<'a> Vocabulary<'a> {
    pub fn new(original: &'a Original<'a>, conditions: &[(&'a str, bool)]) -> Self {
        let mut numbers = HashMap::from([("YYEOF", 0), ("YYerror", 256), ("YYUNDEF", 257)]);
        for declaration in &original.file.declarations {
            if let Declaration::Tokens(all) | Declaration::Precedence(_, all) = &declaration.value {
                for token in all {
                    if let (SymbolName::Identifier(name), Some(number)) =
                        (&token.symbol.value, token.number)
                    {
                        numbers.insert(name, number as i64);
                    }
                }
            }
        }
        let mut next =
            numbers.values().fold(FIRST_NAMED, |next, it| next.max(it.saturating_add(1)));
        let mut tokens = HashMap::new();
        for token in original.grammar.terminals().filter(|it| !it.is_predefined()) {
            let symbol = &original.grammar.symbols[token];
            let number = match symbol.origin {
                Origin::Literal(SymbolName::Character(character)) => character as i64,
                _ => *numbers.entry(&symbol.name).or_insert_with(|| {
                    next = next.saturating_add(1);
                    next - 1
                }),
            };
            tokens.insert(number, token);
        }
        let grammar = original.grammar;
        let rules = grammar.rules.iter().filter(|rule| !rule.right.contains(&SymbolId::ERROR));
        let mut wanted: HashSet<SymbolId> = rules.flat_map(|rule| &rule.right).copied().collect();
        let is_fault = |token: &SymbolId| {
            grammar.symbols[*token]
                .name
                .to_lowercase()
                .split('_')
                .any(|part| FAULTS.contains(&part))
        };
        let faults: HashSet<SymbolId> = grammar.terminals().filter(is_fault).collect();
        wanted.retain(|token| !token.is_predefined() && !faults.contains(token));
        Self {
            numbers,
            tokens,
            wanted,
            faults,
            name_token: name_token(grammar),
            prefix: original
                .define(&["api.token.prefix", "api.tokens.prefix"])
                .unwrap_or("")
                .trim(),
            conditions: conditions.iter().enumerate().map(|(index, it)| (it.0, index)).collect(),
            condition_count: conditions.len(),
        }
    }

    /// The number of a token, by its name in C.
    pub fn token(&self, name: &str) -> Option<i64> {
        self.unprefixed(name.strip_prefix(self.prefix)?)
    }

    /// The same by its name in the grammar, which C++ has in `make_NAME`.
    pub fn unprefixed(&self, name: &str) -> Option<i64> {
        self.numbers.get(name).copied()
    }

    pub fn condition(&self, name: &str) -> Option<usize> {
        self.conditions.get(name).copied()
    }

    pub fn defines(&self, name: &str) -> bool {
        self.token(name).is_some() || self.condition(name).is_some()
    }

    /// What the parser makes of a number that the lexer returns.
    pub fn outcome(&self, number: i64) -> Outcome {
        match self.tokens.get(&number) {
            _ if number <= 0 => Outcome::Token(SymbolId::END),
            Some(&token) => Outcome::Token(token),
            None => Outcome::Invalid,
        }
    }

    /// Whether it is a token that a valid text can have.
    pub fn is_wanted(&self, outcome: Outcome) -> bool {
        matches!(outcome, Outcome::Token(token) if self.wanted.contains(&token))
    }

    pub fn is_fault(&self, token: SymbolId) -> bool {
        self.faults.contains(&token)
    }

    pub fn is_named_token(&self, number: i64) -> bool {
        number >= FIRST_NAMED && self.tokens.contains_key(&number)
    }
}

fn ends_in(token: &str, word: &str) -> bool {
    token.rsplit('_').next().is_some_and(|last| last.eq_ignore_ascii_case(word))
}

/// Whether it is called as `TYPE_NAME` is.
pub fn is_kind_of_name(token: &str) -> bool {
    NAMES.iter().any(|word| ends_in(token, word))
}

fn name_token(grammar: &Grammar) -> Option<SymbolId> {
    NAMES.iter().find_map(|word| {
        let named = grammar.terminals().filter(|&it| ends_in(&grammar.symbols[it].name, word));
        named.min_by_key(|&token| grammar.symbols[token].name.len())
    })
}
