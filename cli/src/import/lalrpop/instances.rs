//! Follows the calls of macros, to find the terminals that end up in a rule. Only those are tokens: a
//! keyword in a macro that nothing calls is not reserved.

use std::collections::{HashMap, HashSet};

use zubr::internals::limits;

use super::ast::{Condition, Grammar, Kind, Nonterminal, Symbol, Terminal};
use super::scope::{Meaning, Scope};
use crate::import::cursor::{Parsed, fail};
use crate::import::regex::Regex;

/// The arguments of a call that are terminals. No condition can ask about the others.
type Arguments = Vec<Option<Terminal>>;

type Test = Box<dyn Fn(&str) -> bool>;

/// A test of an argument's text, as if the condition were not negated.
pub fn test(condition: &Condition) -> Parsed<Test> {
    let text = condition.text.value.clone();
    if !condition.is_search {
        return Ok(Box::new(move |argument| argument == text));
    }
    match Regex::new(&text).and_then(|_| Regex::new(&format!("(?s:.*)(?:{text})(?s:.*)"))) {
        Ok(regex) => Ok(Box::new(regex.matcher())),
        Err(why) => fail(condition.text.span, format!("invalid pattern: {why}")),
    }
}

pub fn terminals(grammar: &Grammar, scope: &Scope<'_>) -> Parsed<HashSet<Terminal>> {
    let mut tests = HashMap::new();
    for condition in grammar.alternatives().flat_map(|alternative| &alternative.condition) {
        tests.insert(condition.text.span, test(condition)?);
    }
    let plain = grammar.nonterminals.iter().filter(|it| it.parameters.is_empty());
    let mut pending: Vec<(&Nonterminal, Arguments)> = plain.map(|it| (it, Vec::new())).collect();
    let (mut found, mut calls) = (HashSet::new(), HashSet::new());
    while let Some((owner, arguments)) = pending.pop() {
        let holds = |condition: &Condition| {
            let index = owner.parameters.iter().position(|it| *it == condition.parameter.value);
            match index.and_then(|index| arguments[index].as_ref()) {
                Some(Terminal::Quoted(text)) => {
                    Ok(tests[&condition.text.span](text) != condition.is_negated)
                }
                _ => fail(
                    condition.parameter.span,
                    "some call gives this parameter no string to compare",
                ),
            }
        };
        let terminal = |symbol: &Symbol| match scope.meaning(owner, symbol) {
            Meaning::Parameter(index) => arguments[index].clone(),
            Meaning::Terminal(terminal) => Some(terminal),
            _ => None,
        };
        let mut symbols: Vec<&Symbol> = Vec::new();
        for alternative in &owner.alternatives {
            if alternative.condition.as_ref().map_or(Ok(true), holds)? {
                symbols.extend(&alternative.symbols);
            }
        }
        while let Some(symbol) = symbols.pop() {
            found.extend(terminal(symbol));
            let Kind::Call(name, given) = &symbol.kind else {
                symbols.extend(symbol.parts());
                continue;
            };
            symbols.extend(given.iter().filter(|argument| terminal(argument).is_none()));
            let given: Arguments = given.iter().map(terminal).collect();
            if calls.insert((name, given.clone())) {
                pending.extend(scope.fitting(name, given.len()).map(|it| (it, given.clone())));
            }
            if calls.len() > limits::SYMBOLS {
                return fail(
                    symbol.span,
                    format!("macros are called in more than {} ways", limits::SYMBOLS),
                );
            }
        }
    }
    Ok(found)
}
