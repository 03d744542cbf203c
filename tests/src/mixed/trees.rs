//! Checks `parse_tree` and `parse_forest`, by writing trees and derivations in one notation.

use super::Check;
use super::adapter::{AnyForest, AnyTree, Error, Event};
use super::coverage;
use super::judge::Judge;
use super::model::Form;
use super::oracle::Oracle;
use super::readings::{Reading, Step, product};
use crate::chart::Chart;
use crate::random::Symbol;

/// `chosen` has the derivations that fit what `parse` gave.
pub fn tree(judge: Judge, tree: &dyn AnyTree, chosen: &[&Reading]) -> Check {
    let events = tree.events();
    let found = outline(judge.oracle, &events)?;
    if !tree.errors().is_empty() {
        coverage::note("a tree with errors");
        recovered(judge.oracle, &events).map_err(|why| format!("{why} in{found}"))?;
        return judge.errors(&tree.errors());
    }
    // A tree takes one of the merged readings, and need not meet an ambiguity in another.
    let forest =
        (judge.allowed.is_none() && judge.oracle.grammar.merges()).then(|| judge.oracle.forest());
    let allowed = Judge { allowed: forest.as_ref().or(judge.allowed), ..judge }.accepted()?;
    let chosen = chosen.iter().copied().chain(forest.iter().flat_map(|it| &it.readings));
    let wanted: Vec<String> = chosen.flat_map(|it| outlines(judge.oracle, it)).collect();
    ensure!(
        allowed.is_partial || wanted.contains(&found),
        "the tree is{found}, not one of {wanted:?}"
    );
    coverage::note("a tree");
    Ok(())
}

pub fn forest(judge: Judge, forest: Result<Box<dyn AnyForest>, Error>) -> Check {
    let oracle = judge.oracle;
    let forest = match forest {
        Ok(forest) => forest,
        Err(error) => {
            ensure!(
                error.kind != zubr_runtime::ErrorKind::Ambiguity,
                "a forest holds it: {error:?}"
            );
            return judge.first_error(&error);
        }
    };
    let count = forest.count();
    let listed = oracle.forest();
    let allowed = if oracle.is_complete { &listed } else { judge.accepted()? };
    let mut wanted: Vec<_> = allowed.readings.iter().flat_map(|it| outlines(oracle, it)).collect();
    let trees = forest.trees(wanted.len() + 3);
    let mut found = trees.iter().map(|it| outline(oracle, it)).collect::<Result<Vec<_>, _>>()?;
    if !oracle.is_complete {
        ensure!(count.to_u64() == Some(1) && found.len() == 1, "Yacc has one tree, not {count}");
        ensure!(allowed.is_partial || wanted.contains(&found[0]), "{found:?} is not in {wanted:?}");
        return Ok(());
    }
    ensure!(oracle.error.is_none(), "it accepts, but token {:?} is an error", oracle.error);
    let due = oracle.count.map_or("infinite".to_owned(), |count| count.to_string());
    ensure!(
        count.to_string() == due || oracle.count == Some(u128::MAX),
        "{count} trees, not {due}"
    );
    found.sort();
    wanted.sort();
    ensure!(allowed.is_partial || found == wanted, "the trees are {found:?}, not {wanted:?}");
    coverage::note(if oracle.count == Some(1) { "a forest of one" } else { "a forest of several" });
    Ok(())
}

/// After recovery each named node must still derive its leaves, but for those that were left out.
/// The root need not, since parsing may have given up.
fn recovered(oracle: &Oracle, events: &[Event]) -> Check {
    let grammar = oracle.grammar;
    let (mut bnf, error) = (grammar.bnf(None), grammar.end() + 1);
    for symbol in bnf.rules.iter_mut().flat_map(|rule| &mut rule.right) {
        if *symbol == Symbol::Error {
            *symbol = Symbol::Terminal(error);
        }
    }
    // A tree leaves the end out, and `error` can come after it.
    if grammar.uses(Symbol::Error) {
        for rule in &mut bnf.rules {
            rule.right.retain(|&symbol| symbol != Symbol::Terminal(grammar.end()));
        }
    }
    let (mut kept, mut open) = (Vec::new(), Vec::new());
    for event in events {
        match event {
            Event::Enter(kind) => open.push((kind, kept.len())),
            Event::Leaf(kind, _) => kept.extend(number(kind, 'T')),
            Event::Leave => {
                let (kind, first) = open.pop().ok_or("a node is left twice")?;
                if kind == "Error" {
                    kept.truncate(first);
                    kept.extend(grammar.uses(Symbol::Error).then_some(error));
                } else if let Some(left) = number(kind, 'n').filter(|_| !open.is_empty()) {
                    let mut chart = Chart::empty(&bnf, left);
                    for &terminal in &kept[first..] {
                        chart.push(terminal);
                    }
                    ensure!(
                        chart.accepts_padded(grammar.end()),
                        "{kind} does not derive {:?}",
                        &kept[first..]
                    );
                }
            }
        }
    }
    Ok(())
}

/// The number in a name such as `n3`.
fn number(kind: &str, letter: char) -> Option<usize> {
    kind.strip_prefix(letter)?.parse().ok()
}

/// A tree without its trivia. Its leaves must spell the input. Shorthands go by the name `_`.
fn outline(oracle: &Oracle, events: &[Event]) -> Result<String, String> {
    let (mut outline, mut spelled) = (String::new(), String::new());
    for event in events {
        match event {
            Event::Enter(kind) => {
                let is_named = number(kind, 'n').is_some() || kind == "Error";
                outline += &format!(" ({}", if is_named { kind } else { "_" });
            }
            Event::Leaf(kind, text) => {
                spelled += text;
                if kind != "Trivia" {
                    outline += &format!(" {kind}:{text}");
                }
            }
            Event::Leave => outline += ")",
        }
    }
    ensure!(spelled == oracle.input.text, "the leaves of{outline} spell {spelled:?}");
    Ok(outline)
}

/// The trees of a derivation: one, unless it has merges.
fn outlines(oracle: &Oracle, reading: &Reading) -> Vec<String> {
    match &reading.step {
        Step::Open(_) => unreachable!("the derivation is whole"),
        Step::Token(terminal) => {
            let word = oracle.input.words.get(reading.start);
            vec![word.map(|word| format!(" T{terminal}:{}", word.text)).unwrap_or_default()]
        }
        Step::Merged(all) => all.iter().flat_map(|it| outlines(oracle, it)).collect(),
        Step::Rule(rule, parts) => {
            let left = oracle.grammar.rules[*rule].left;
            let nonterminal = &oracle.grammar.nonterminals[left];
            let node = |children: Vec<String>| match nonterminal.form {
                _ if nonterminal.is_inline => children.concat(),
                Form::MidRule(_) | Form::Predicate => String::new(),
                Form::Named => format!(" (n{left}{})", children.concat()),
                _ => format!(" (_{})", children.concat()),
            };
            product(parts.iter().map(|it| outlines(oracle, it))).into_iter().map(node).collect()
        }
    }
}
