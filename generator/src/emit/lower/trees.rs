//! What a tree knows of its grammar: the kinds, the rules, and a text for each token.

use std::collections::VecDeque;

use zubr_runtime::__private::{Numbers, Rules};

use crate::collections::{Id, IndexVec};
use crate::emit::model::{Trees, Variant};
use crate::grammar::{Grammar, SymbolId, analysis};
use crate::lexer::Lexer;
use crate::tables;

pub(super) fn trees(
    grammar: &Grammar,
    lexer: &Lexer,
    identifiers: &IndexVec<SymbolId, String>,
) -> Trees {
    let kind = |(symbol, name): (SymbolId, &String)| {
        let has_nodes = grammar.is_terminal(symbol) || !grammar.rules_of[symbol].is_empty();
        let spelling = grammar.spelling(symbol).to_owned();
        (has_nodes && !name.is_empty()).then(|| Variant { name: name.clone(), spelling })
    };
    Trees { kinds: identifiers.entries().map(kind).collect(), rules: tree_rules(grammar, lexer) }
}

/// What the edits of a tree need to know of the grammar.
pub fn tree_rules(grammar: &Grammar, lexer: &Lexer) -> Rules {
    let (rights, right_ends) = tables::right_sides(grammar);
    let samples = samples(grammar, lexer);
    let (mut text, mut sample_ends) = (String::new(), Vec::new());
    for sample in samples.iter() {
        text += sample;
        sample_ends.push(text.len());
    }
    let mut shortest = Vec::new();
    for found in analysis::shortest(grammar, |token| !samples[token].is_empty()).iter() {
        shortest.push(found.and_then(|it| it.rule).map_or(0, |rule| rule.index() + 1));
    }
    Rules {
        rights,
        right_ends,
        shortest: Numbers::pack(&shortest),
        samples: text.into(),
        sample_ends: Numbers::pack(&sample_ends),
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
    let steps = dfa.alphabet.readable_characters();
    let mut is_seen = vec![false; dfa.states.len()];
    let starts = dfa.starts.iter().filter_map(|starts| starts.last());
    let mut queue: VecDeque<(usize, String)> = starts.map(|&it| (it, String::new())).collect();
    while let Some((state, text)) = queue.pop_front() {
        if let Some(&Some(rule)) = dfa.states[state].matches.last()
            && let Some(token) = rules[rule].token()
            && samples[token].is_empty()
            && !token.is_predefined()
            && !literals.contains(&text)
        {
            samples[token].clone_from(&text);
        }
        for &(character, class) in &steps {
            let next = dfa.states[state].next[class];
            if !is_seen[next] {
                is_seen[next] = true;
                queue.push_back((next, format!("{text}{character}")));
            }
        }
    }
    samples
}
