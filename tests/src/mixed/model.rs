//! A grammar as plain BNF. Each shorthand, mid-rule action and predicate is a nonterminal, with the
//! rules that the manual gives it, and a [`Form`] that says how it is written.

use super::spelling::Spelling;
use crate::random::{self, RandomGrammar, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Yacc,
    Fallback,
    Glr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    None,
    /// An index into [`COUNTED`].
    Counted(usize),
    /// A token's text, or what a shorthand makes.
    Other,
}

/// The types of `values`. The last is not `Clone`.
pub const COUNTED: [&str; 4] = ["A", "B", "C", "Unique"];

#[derive(Clone, Debug)]
pub struct Terminal {
    pub value: Type,
    /// It falls back to terminal 0.
    pub is_keyword: bool,
    pub has_placeholder: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    Named,
    /// With the number of symbols before it in its rule.
    MidRule(usize),
    Predicate,
    Group,
    /// `x?`, `x*` or `x+`.
    Repeat(Symbol, char),
    /// A separated list, or an instance of a `%rule`.
    Call(&'static str, Vec<Symbol>),
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub form: Form,
    pub value: Type,
    pub is_inline: bool,
    /// The types of the symbols that stand before each use of it, for `$0` and `$-1`.
    pub context: Vec<Type>,
}

/// Positions are as an action writes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    Value(isize),
    Span(isize),
    WholeSpan,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    pub label: usize,
    pub reads: Vec<Read>,
    /// It changes `$$`, which starts out as `$1`. The first read stands for that.
    pub is_in_place: bool,
    pub can_fail: bool,
    pub says_errok: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// There is none, so `$$ = $1` if the left side has a type.
    Default,
    /// `{ $n }`
    Pass(usize),
    Record(Record),
    /// An `Option` or a `Vec` of all the rule's symbols.
    List,
    /// The list `$1`, with the last symbol added.
    Append,
    /// The symbols that have values.
    Tuple,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: usize,
    pub right: Vec<Symbol>,
    pub action: Action,
    pub dprec: Option<usize>,
    pub merges: bool,
}

/// The labels of the actions in the `%rule`s, which all their instances share.
pub const CHAIN: [usize; 2] = [1000, 1001];
pub const EITHER: [usize; 2] = [1002, 1003];

#[derive(Clone, Debug)]
pub struct Grammar {
    pub mode: Mode,
    pub table_kind: &'static str,
    pub default_reduction: &'static str,
    /// If not, it has a `%tokentype`.
    pub has_lexer: bool,
    pub has_trees: bool,
    pub terminals: Vec<Terminal>,
    pub nonterminals: Vec<Nonterminal>,
    pub rules: Vec<Rule>,
    pub starts: Vec<usize>,
    pub spelling: Spelling,
}

impl Grammar {
    /// The terminal for the end of the input.
    pub fn end(&self) -> usize {
        self.terminals.len()
    }

    pub fn type_of(&self, symbol: Symbol) -> Type {
        match symbol {
            Symbol::Terminal(it) => self.terminals.get(it).map_or(Type::None, |it| it.value),
            Symbol::Nonterminal(it) => self.nonterminals[it].value,
            Symbol::Error => Type::Other,
            Symbol::MidRule => Type::None,
        }
    }

    pub fn is_inline(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(it) if self.nonterminals[it].is_inline)
    }

    pub fn is_keyword(&self, terminal: usize) -> bool {
        self.terminals.get(terminal).is_some_and(|it| it.is_keyword)
    }

    pub fn uses(&self, symbol: Symbol) -> bool {
        self.rules.iter().any(|rule| rule.right.contains(&symbol))
    }

    pub fn merges(&self) -> bool {
        self.rules.iter().any(|rule| rule.merges)
    }

    /// Whether an action has `$input`, so that the functions for tokens take the text too.
    pub fn reads_input(&self) -> bool {
        let reads_span = |rule: &Rule| matches!(&rule.action, Action::Record(it) if it.reads.contains(&Read::WholeSpan));
        self.spelling.reads_input && self.rules.iter().any(reads_span)
    }

    pub fn rules_of(&self, left: usize) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.left == left)
    }

    /// The name in messages. The token's text starts with it too.
    pub fn display_name(&self, terminal: usize) -> String {
        if terminal == self.end() {
            return "end of input".to_owned();
        }
        char::from(b'a' + terminal as u8).to_string()
    }

    /// The grammar for a chart, in which the predicate `refusing` derives nothing.
    pub fn bnf(&self, refusing: Option<usize>) -> RandomGrammar {
        let rules = self.rules.iter().map(|rule| random::Rule {
            left: rule.left,
            right: if refusing == Some(rule.left) {
                vec![Symbol::Error]
            } else {
                rule.right.clone()
            },
            precedence: None,
        });
        RandomGrammar { terminal_count: self.end() + 1, levels: Vec::new(), rules: rules.collect() }
    }

    /// Whether a nonterminal derives itself.
    pub fn has_cycle(&self) -> bool {
        let count = self.nonterminals.len();
        let mut nullable = Vec::new();
        while let Some(rule) = self.rules.iter().find(|rule| {
            !nullable.contains(&Symbol::Nonterminal(rule.left))
                && rule.right.iter().all(|symbol| nullable.contains(symbol))
        }) {
            nullable.push(Symbol::Nonterminal(rule.left));
        }
        let mut units = Vec::new();
        for rule in &self.rules {
            for (index, &symbol) in rule.right.iter().enumerate() {
                let mut others = rule.right[..index].iter().chain(&rule.right[index + 1..]);
                if let Symbol::Nonterminal(unit) = symbol
                    && others.all(|other| nullable.contains(other))
                {
                    units.push((rule.left, unit));
                }
            }
        }
        // A path with as many steps as there are nonterminals has gone round.
        let mut ends = vec![true; count];
        for _ in 0..count {
            ends = (0..count).map(|to| units.iter().any(|it| it.1 == to && ends[it.0])).collect();
        }
        ends.contains(&true)
    }
}
