//! The `Kind` enum, and the functions that give trees.

use std::collections::VecDeque;

use zubr_runtime::__private::{Numbers, Rules};
use zubr_templates::internals::Fields;

use super::Emitter;
use super::text::{code_span, lines};
use crate::collections::{Id, IndexVec};
use crate::grammar::{Grammar, SymbolId, analysis};
use crate::lexer::Lexer;

impl Emitter<'_> {
    pub(super) fn fill_trees(&self, lexer: Option<&Lexer>, fields: &mut Fields) {
        let grammar = self.grammar;
        fields.flag("has_trees", grammar.settings.trees);
        let Some(lexer) = lexer.filter(|_| grammar.settings.trees) else { return };
        let Rules { rights, right_ends, shortest, samples, sample_ends } =
            tree_rules(grammar, lexer);
        let numbers = |(name, numbers): (&str, Numbers)| {
            format!(
                "{name}: Numbers::new(b\"{}\", {}),",
                numbers.bytes.escape_ascii(),
                numbers.width
            )
        };
        let arrays = [
            ("rights", rights),
            ("right_ends", right_ends),
            ("shortest", shortest),
            ("sample_ends", sample_ends),
        ];
        let samples = format!("samples: Cow::Borrowed({samples:?}),");
        fields.text("tree_rules", lines(arrays.map(numbers).into_iter().chain([samples])));
        fields.text("as_lexer_input", if grammar.settings.byte_input { ".as_bytes()" } else { "" });
        let can_occur = |symbol: SymbolId| {
            !self.identifiers[symbol].is_empty()
                && (grammar.is_terminal(symbol) || !grammar.rules_of[symbol].is_empty())
        };
        let variant = |symbol: SymbolId| {
            format!("/// {}\n{},", code_span(grammar.spelling(symbol)), self.identifiers[symbol])
        };
        let kind = |symbol: SymbolId| match symbol {
            SymbolId::END => "Self::Trivia,".to_owned(),
            SymbolId::ERROR => "Self::Error,".to_owned(),
            _ if can_occur(symbol) => format!("Self::{},", self.identifiers[symbol]),
            _ => "Self::Invalid,".to_owned(),
        };
        fields.text(
            "kind_variants",
            lines(grammar.symbols.ids().filter(|&symbol| can_occur(symbol)).map(variant)),
        );
        fields.text("kinds", lines(grammar.symbols.ids().map(kind)));
    }
}

/// What the edits of a tree need to know of the grammar.
pub fn tree_rules(grammar: &Grammar, lexer: &Lexer) -> Rules {
    let ends = |lengths: &mut dyn Iterator<Item = usize>| {
        let sums = lengths.scan(0, |sum, length| {
            *sum += length;
            Some(*sum)
        });
        Numbers::pack(&sums.collect::<Vec<_>>())
    };
    let samples = samples(grammar, lexer);
    let shortest = analysis::shortest(grammar, |token| !samples[token].is_empty());
    let shortest =
        shortest.iter().map(|it| it.and_then(|it| it.rule).map_or(0, |it| it.index() + 1));
    let rights = grammar.rules.iter().flat_map(|rule| &rule.right).map(|symbol| symbol.index());
    Rules {
        rights: Numbers::pack(&rights.collect::<Vec<_>>()),
        right_ends: ends(&mut grammar.rules.iter().map(|rule| rule.right.len())),
        shortest: Numbers::pack(&shortest.collect::<Vec<_>>()),
        sample_ends: ends(&mut samples.iter().map(String::len)),
        samples: samples.concat().into(),
    }
}

/// A shortest text for each token, by a breadth-first search of the lexer's automaton.
fn samples(grammar: &Grammar, lexer: &Lexer) -> IndexVec<SymbolId, String> {
    let (dfa, rules) = (&lexer.dfa, &grammar.lexicon.rules);
    let mut samples = IndexVec::filled(String::new(), grammar.terminal_count);
    for token in rules.iter().filter(|rule| !rule.is_pattern()).filter_map(|rule| rule.token()) {
        samples[token] = grammar.literal_text(token).unwrap_or_default();
    }
    let literals = samples.clone();
    // The most readable character of each class.
    let beyond_ascii = dfa.alphabet.runs_from(0x80).filter(|_| dfa.alphabet.is_text);
    let characters = "x0\"".chars().chain('a'..='z').chain(' '..='~').chain(['\n', '\t', '\r']);
    let mut is_taken = vec![false; dfa.alphabet.class_count];
    let steps: Vec<(char, usize)> = characters
        .chain(beyond_ascii.filter_map(|(start, _)| char::from_u32(start)))
        .map(|character| (character, dfa.alphabet.class_of(character.into())))
        .filter(|&(_, class)| !std::mem::replace(&mut is_taken[class], true))
        .collect();

    let mut is_seen = vec![false; dfa.states.len()];
    let starts = dfa.starts.iter().filter_map(|starts| starts.last());
    let mut queue: VecDeque<(usize, String)> = starts.map(|&it| (it, String::new())).collect();
    while let Some((state, text)) = queue.pop_front() {
        let matched = dfa.states[state].matches.last().and_then(|&rule| rules[rule?].token());
        if let Some(token) = matched.filter(|&it| samples[it].is_empty() && !it.is_predefined())
            && !literals.contains(&text)
        {
            samples[token].clone_from(&text);
        }
        for &(character, class) in &steps {
            let next = dfa.states[state].next[class];
            if !std::mem::replace(&mut is_seen[next], true) {
                queue.push_back((next, format!("{text}{character}")));
            }
        }
    }
    samples
}
