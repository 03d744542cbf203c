//! Finds the terminals whose values the rules read.
//!
//! In LALRPOP every terminal has a value. In zubr a literal has one only if it is given a type, and
//! that costs a push and a pop. So only those get a type that need it.

use std::collections::{BTreeMap, HashSet};

use zubr::internals::rust;
use zubr::internals::source::Span;

use super::ast::{
    Alternative, Grammar, Kind, Nonterminal, Selection, Symbol, Terminal, all_within, selected,
};
use super::scope::{Meaning, Scope};

#[derive(Default)]
pub struct Usage<'a> {
    /// Those that are parsed.
    pub terminals: BTreeMap<Terminal, Use>,
    /// Whether the value of a `!` is read.
    pub reads_error: bool,
    /// For a macro's parameter that is parsed, whether its value is read.
    parameters: BTreeMap<(&'a str, usize), bool>,
    /// The length and the selection of each group in a macro, if its arguments decide what its value
    /// is made of. All such groups must pick their values alike, or equal ones would not be shared.
    open_shapes: HashSet<(usize, Vec<usize>)>,
}

pub struct Use {
    pub span: Span,
    pub is_read: bool,
    /// Those of each alternative that has it.
    pub conditions: Vec<Vec<String>>,
}

/// Where some symbols stand.
#[derive(Clone, Copy)]
struct Site<'a, 's> {
    scope: &'s Scope<'a>,
    owner: &'a Nonterminal,
    alternative: &'a Alternative,
}

impl<'a> Usage<'a> {
    pub fn find(grammar: &'a Grammar, scope: &Scope<'a>, parsed: &HashSet<Terminal>) -> Self {
        let mut usage = Self::default();
        for owner in &grammar.nonterminals {
            let is_parameter =
                |symbol: &Symbol| matches!(scope.meaning(owner, symbol), Meaning::Parameter(_));
            for symbol in owner.alternatives.iter().flat_map(|it| all_within(&it.symbols)) {
                let Kind::Group(parts) = &symbol.kind else { continue };
                let selected = selected(parts);
                let mut deciding = (0..parts.len()).filter(|&index| selected != [index]);
                if deciding.any(|index| all_within(&parts[index..=index]).any(is_parameter)) {
                    usage.open_shapes.insert((parts.len(), selected));
                }
            }
        }
        // What a macro does with a parameter may depend on another macro.
        loop {
            let before = usage.parameters.clone();
            for owner in grammar.nonterminals.iter().rev() {
                for alternative in &owner.alternatives {
                    let (site, read) =
                        (Site { scope, owner, alternative }, read_symbols(owner, alternative));
                    for (index, symbol) in alternative.symbols.iter().enumerate() {
                        usage.visit(site, symbol, read.contains(&index));
                    }
                }
            }
            if usage.parameters == before {
                usage.terminals.retain(|terminal, _| parsed.contains(terminal));
                return usage;
            }
        }
    }

    /// Whether a group has to say which values it picks, whatever its symbols are.
    pub fn is_open(&self, parts: &[Symbol]) -> bool {
        self.open_shapes.contains(&(parts.len(), selected(parts)))
    }

    pub fn is_read(&self, terminal: &Terminal) -> bool {
        self.terminals.get(terminal).is_some_and(|it| it.is_read)
    }

    fn visit(&mut self, site: Site<'a, '_>, symbol: &'a Symbol, is_read: bool) {
        match (&symbol.kind, site.scope.meaning(site.owner, symbol)) {
            (_, Meaning::Parameter(index)) => {
                *self.parameters.entry((&site.owner.name.value, index)).or_default() |= is_read;
            }
            (_, Meaning::Terminal(terminal)) => {
                let new = Use { span: symbol.span, is_read, conditions: Vec::new() };
                let known = self.terminals.entry(terminal).or_insert(new);
                (known.span, known.is_read) =
                    (known.span.min(symbol.span), known.is_read || is_read);
                let conditions =
                    [&site.owner.frame.conditions[..], &site.alternative.frame.conditions].concat();
                if !known.conditions.contains(&conditions) {
                    known.conditions.push(conditions);
                }
            }
            (Kind::Error, _) => self.reads_error |= is_read,
            (Kind::Repeat(inner, _), _) => self.visit(site, inner, is_read),
            (Kind::Group(parts), _) => {
                let is_explicit = parts.iter().any(|part| part.selection != Selection::None);
                let (is_read, selected) =
                    (is_read || is_explicit || self.is_open(parts), selected(parts));
                for (index, part) in parts.iter().enumerate() {
                    self.visit(site, part, is_read && selected.contains(&index));
                }
            }
            (Kind::Call(name, arguments), _) => {
                for (index, argument) in arguments.iter().enumerate() {
                    // A type may name a parameter whose value no action reads.
                    let is_in_type = site.scope.fitting(name, arguments.len()).any(|it| {
                        it.rust_type
                            .as_ref()
                            .is_some_and(|text| has_word(text, &it.parameters[index]))
                    });
                    match self.parameters.get(&(name, index)) {
                        Some(&is_read) => self.visit(site, argument, is_read || is_in_type),
                        None if !matches!(argument.kind, Kind::Terminal(_) | Kind::Name(_)) => {
                            self.visit(site, argument, false);
                        }
                        None => {}
                    }
                }
            }
            _ => {}
        }
    }
}

/// The indices of the symbols whose values an alternative reads.
fn read_symbols(owner: &Nonterminal, alternative: &Alternative) -> Vec<usize> {
    let mut read = selected(&alternative.symbols);
    match &alternative.action {
        None if owner.rust_type.as_deref() == Some("()") => read.clear(),
        Some(action) if !action.code.value.contains("<>") => {
            read.retain(|&index| match &alternative.symbols[index].selection {
                Selection::Named(name) => has_word(&action.code.value, name),
                selection => matches!(selection, Selection::Destructured(_)),
            });
        }
        _ => {}
    }
    read
}

/// A format string can have it too.
fn has_word(code: &str, word: &str) -> bool {
    code.split(|it: char| it != '_' && !it.is_alphanumeric()).any(|it| it == rust::unraw(word))
}
