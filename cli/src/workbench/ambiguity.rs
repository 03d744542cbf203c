//! Searches for a sentence with two trees. To find none proves nothing.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use zubr::internals::automaton::Automaton;
use zubr::internals::conflicts::{self, Derivation, Detail, Piece, Searcher, Strength};
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};

use super::trees::Distances;
use super::{Budget, Exhausted};

/// The conflicts of so many causes are looked into.
const MOST_CAUSES: usize = 300;
/// A tree that would have more pieces keeps nonterminals as leaves.
const LARGEST_TREE: usize = 10_000;

/// Tries the shortest sentences first, and then works outwards from the automaton's conflicts.
pub fn search(grammar: &Grammar, automaton: &Automaton, steps: usize) -> Option<[Derivation; 2]> {
    let distances = Distances::new(grammar, &grammar.starts, |_| true);
    let short = grammar.starts.iter().find_map(|&start| {
        let budget = &mut Budget(steps / 10 / grammar.starts.len());
        let parses = among_short_sentences(grammar, &distances, start, budget).ok()??;
        Some(parses.map(|rules| from_left_parse(grammar, start, &rules)))
    });
    short.or_else(|| {
        let mut searcher = Searcher::new(grammar, automaton, Detail::All);
        let causes = conflicts::causes(automaton);
        let example = (causes.iter().take(MOST_CAUSES))
            .filter_map(|cause| searcher.counterexample(cause))
            .find(|example| example.strength == Strength::Unifying)?;
        Some(example.derivations.map(|derivation| completed(grammar, &distances, derivation)))
    })
}

/// A leftmost derivation under way. Those that promise the shortest sentence come first.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Form {
    excess: usize,
    rule_count: usize,
    rules: Vec<RuleId>,
    terminals: Vec<SymbolId>,
    /// In reverse.
    rest: Vec<SymbolId>,
}

fn among_short_sentences(
    grammar: &Grammar,
    distances: &Distances<'_>,
    start: SymbolId,
    budget: &mut Budget,
) -> Result<Option<[Vec<RuleId>; 2]>, Exhausted> {
    let mut queue = BinaryHeap::from([Reverse(Form { rest: vec![start], ..Form::default() })]);
    let mut parses = HashMap::new();
    while let Some(Reverse(mut form)) = queue.pop() {
        while let Some(terminal) = form.rest.pop_if(|symbol| grammar.is_terminal(*symbol)) {
            form.terminals.push(terminal);
        }
        let Some(nonterminal) = form.rest.pop() else {
            match parses.insert(form.terminals, form.rules.clone()) {
                Some(earlier) => return Ok(Some([earlier, form.rules])),
                None => continue,
            }
        };
        for &rule in &grammar.rules_of[nonterminal] {
            let (mut next, Some(excess)) = (form.clone(), distances.excess(rule)) else { continue };
            next.rest.extend(grammar.rules[rule].right.iter().rev());
            next.rules.push(rule);
            (next.excess, next.rule_count) = (form.excess.saturating_add(excess), next.rules.len());
            budget.spend(8 + next.rules.len() + next.terminals.len() + next.rest.len())?;
            queue.push(Reverse(next));
        }
    }
    Ok(None)
}

/// Expands nonterminals from left to right, by the rules that `choose` gives.
fn expanded(
    grammar: &Grammar,
    mut pending: Vec<Piece>,
    mut choose: impl FnMut(SymbolId) -> Option<RuleId>,
) -> Derivation {
    pending.reverse();
    let mut pieces = Vec::new();
    while let Some(piece) = pending.pop() {
        if let Piece::Symbol(symbol) = piece
            && !grammar.is_terminal(symbol)
            && let Some(rule) = choose(symbol)
        {
            pending.push(Piece::Close);
            pending.extend(grammar.rules[rule].right.iter().rev().copied().map(Piece::Symbol));
            pieces.push(Piece::Open(rule));
        } else if piece != Piece::Dot {
            pieces.push(piece);
        }
    }
    Derivation { pieces }
}

fn from_left_parse(grammar: &Grammar, start: SymbolId, rules: &[RuleId]) -> Derivation {
    let mut rules = rules.iter().copied();
    expanded(grammar, vec![Piece::Symbol(start)], |_| rules.next())
}

/// Makes the derivation of a phrase into that of a whole sentence.
fn completed(grammar: &Grammar, distances: &Distances<'_>, derivation: Derivation) -> Derivation {
    let (mut before, mut pieces) = (Vec::new(), derivation.pieces);
    match pieces[..] {
        [Piece::Open(rule), ref inner @ .., _, _] if grammar.is_accepting(rule) => {
            pieces = inner.to_vec()
        }
        [Piece::Open(rule), ..] => {
            for item in distances.ancestors(grammar.rules[rule].left).unwrap_or_default() {
                let right = grammar.rules[item.rule].right.iter().copied().map(Piece::Symbol);
                before.extend(right.clone().take(item.dot()).rev().chain([Piece::Open(item.rule)]));
                pieces.extend(right.skip(item.dot() + 1).chain([Piece::Close]));
            }
        }
        _ => {}
    }
    let mut budget = Budget(LARGEST_TREE);
    expanded(grammar, before.into_iter().rev().chain(pieces).collect(), |symbol| {
        let rule = distances.shortest_rule(symbol)?;
        budget.spend(2 + grammar.rules[rule].right.len()).ok().map(|()| rule)
    })
}

/// `(e (e 'a') '+' (e 'a'))`
pub fn sexp(grammar: &Grammar, derivation: &Derivation) -> String {
    let word = |piece: &Piece| match *piece {
        Piece::Open(rule) => format!(" ({}", grammar.spelling(grammar.rules[rule].left)),
        Piece::Close => ")".to_owned(),
        Piece::Symbol(symbol) => format!(" {}", grammar.spelling(symbol)),
        Piece::Dot => " •".to_owned(),
    };
    derivation.pieces.iter().map(word).collect::<String>().trim_start().to_owned()
}
