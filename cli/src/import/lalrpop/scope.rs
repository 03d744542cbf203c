//! Says what each name means, and finds the mistakes that the reader could not see.

use std::collections::{HashMap, HashSet};

use zubr::internals::diagnostic::{Diagnostic, closest, count};
use zubr::internals::source::Span;

use super::ast::{
    Alternative, Grammar, Kind, Nonterminal, Selection, Symbol, Terminal, all_within,
};

pub struct Scope<'a> {
    /// Under `#[cfg]` a name may have several definitions.
    pub definitions: HashMap<&'a str, Vec<&'a Nonterminal>>,
    /// Those that `match` or `extern` names.
    declared: HashSet<&'a Terminal>,
}

pub enum Meaning<'a> {
    /// Of the macro at hand, by its index.
    Parameter(usize),
    Nonterminal(&'a str),
    Terminal(Terminal),
    /// It is made of other symbols, or is `@L`, `@R` or `!`.
    Other,
}

impl<'a> Scope<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut definitions: HashMap<&str, Vec<&Nonterminal>> = HashMap::new();
        for nonterminal in &grammar.nonterminals {
            definitions.entry(&nonterminal.name.value).or_default().push(nonterminal);
        }
        Self { definitions, declared: grammar.declared().map(|it| it.0).collect() }
    }

    pub fn meaning<'s>(&self, owner: &Nonterminal, symbol: &'s Symbol) -> Meaning<'s> {
        match &symbol.kind {
            Kind::Terminal(terminal) => Meaning::Terminal(terminal.clone()),
            Kind::Name(name) => match owner.parameters.iter().position(|it| it == name) {
                Some(index) => Meaning::Parameter(index),
                None if self.definitions.contains_key(name.as_str()) => Meaning::Nonterminal(name),
                None => Meaning::Terminal(Terminal::Bare(name.clone())),
            },
            _ => Meaning::Other,
        }
    }

    /// The definitions that a use with so many arguments can mean.
    pub fn fitting(&self, name: &str, arguments: usize) -> impl Iterator<Item = &'a Nonterminal> {
        let all = self.definitions.get(name).into_iter().flatten().copied();
        all.filter(move |definition| definition.parameters.len() == arguments)
    }

    pub fn is_declared(&self, terminal: &Terminal) -> bool {
        self.declared.contains(terminal)
    }

    pub fn check(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut faults = declaration_faults(grammar);
        for nonterminal in &grammar.nonterminals {
            faults.extend(self.head_fault(nonterminal).map(|it| (nonterminal.name.span, it)));
            for alternative in &nonterminal.alternatives {
                faults.extend(alternative_fault(nonterminal, alternative));
                for symbol in all_within(&alternative.symbols) {
                    faults
                        .extend(self.symbol_fault(nonterminal, symbol).map(|it| (symbol.span, it)));
                }
            }
        }
        faults.into_iter().map(|(span, message)| Diagnostic::error(message).at(span)).collect()
    }

    fn head_fault(&self, nonterminal: &Nonterminal) -> Option<String> {
        let name = &nonterminal.name.value;
        let first = self.definitions[name.as_str()][0];
        let is_repeated = first.name.span != nonterminal.name.span
            && (first.frame.conditions.is_empty() || nonterminal.frame.conditions.is_empty());
        if is_repeated || self.is_declared(&Terminal::Bare(name.clone())) {
            Some(format!("`{name}` is defined twice"))
        } else if nonterminal.visibility.is_some() && !nonterminal.parameters.is_empty() {
            Some("a macro cannot be `pub`".to_owned())
        } else if nonterminal.visibility.is_some() && nonterminal.is_inline {
            Some("what is `pub` cannot be `#[inline]`".to_owned())
        } else {
            None
        }
    }

    fn symbol_fault(&self, owner: &Nonterminal, symbol: &Symbol) -> Option<String> {
        if symbol.parts().iter().any(is_named) {
            return Some("only the symbols of a whole alternative can have names".to_owned());
        }
        let (name, given) = match (&symbol.kind, self.meaning(owner, symbol)) {
            (Kind::Call(name, arguments), _) => (name, arguments.len()),
            (Kind::Name(name), Meaning::Nonterminal(_)) => (name, 0),
            (Kind::Name(name), Meaning::Terminal(terminal)) if !self.is_declared(&terminal) => {
                (name, 0)
            }
            _ => return None,
        };
        let Some(definitions) = self.definitions.get(name.as_str()) else {
            let mut known: Vec<&str> = self.definitions.keys().copied().collect();
            known.sort_unstable();
            let hint = closest(name, known).map(|it| format!("; did you mean `{it}`?"));
            return Some(format!("`{name}` is not defined{}", hint.unwrap_or_default()));
        };
        let wanted = definitions[0].parameters.len();
        let is_empty_call = given == 0 && matches!(symbol.kind, Kind::Call(..));
        (self.fitting(name, given).next().is_none() || is_empty_call)
            .then(|| format!("`{name}` takes {}, not {given}", count(wanted, "argument")))
    }
}

fn is_named(symbol: &Symbol) -> bool {
    matches!(symbol.selection, Selection::Named(_) | Selection::Destructured(_))
}

fn alternative_fault(owner: &Nonterminal, alternative: &Alternative) -> Option<(Span, String)> {
    if let Some(condition) = &alternative.condition
        && !owner.parameters.contains(&condition.parameter.value)
    {
        return Some((condition.parameter.span, "this is no parameter of a macro".to_owned()));
    }
    let named = alternative.symbols.iter().find(|symbol| is_named(symbol))?;
    if alternative.action.is_none() {
        return Some((named.span, "a symbol with a name needs an action".to_owned()));
    }
    let chosen = alternative.symbols.iter().find(|it| it.selection == Selection::Chosen)?;
    Some((chosen.span, "this needs a name, since another symbol has one".to_owned()))
}

fn declaration_faults(grammar: &Grammar) -> Vec<(Span, String)> {
    let (mut faults, mut seen) = (Vec::new(), HashSet::new());
    if grammar.nonterminals.iter().all(|nonterminal| nonterminal.visibility.is_none()) {
        faults.push((grammar.span, "no nonterminal is `pub`".to_owned()));
    }
    if let Some(entry) = grammar.rungs.iter().flatten().next().filter(|_| !grammar.has_lexer()) {
        faults.push((entry.span, "a grammar with an `enum` of tokens has no `match`".to_owned()));
    }
    for (terminal, span) in grammar.matched() {
        if !seen.insert(terminal) {
            faults.push((span, format!("{} is declared twice", terminal.spelling())));
        }
    }
    let mut names = HashSet::new();
    if let Some(parameter) = grammar.parameters.iter().find(|it| !names.insert(&it.name)) {
        faults.push((grammar.span, format!("there are two parameters named `{}`", parameter.name)));
    }
    faults
}
