//! One set of precedence lines for all the operators, in the order that most languages have.

use std::collections::BTreeMap;

use super::change::{Change, Edit, Kind, Subject};
use super::rules::operator_holder;
use crate::conflicts::Cause;
use crate::diagnostic::list;
use crate::grammar::{Origin, RuleId, SymbolId};
use crate::source::Span;
use crate::syntax::ast::Associativity::{self, Left, Right, Unspecified};
use crate::syntax::ast::Declaration;

/// A higher one binds more tightly.
type Rank = usize;

/// That of a rule which reaches as far as it can, such as `"if" e "then" e`.
const LOOSEST: Rank = 0;
/// That of a token which such a rule may go on with, as `"else"`.
const DANGLING: Rank = 5;
const NEGATION: Rank = 45;
const UNKNOWN_INFIX: Rank = 110;
const PREFIX: Rank = 120;
const JUXTAPOSITION: Rank = 135;
const POSTFIX: Rank = 140;

const INFIX: [(&str, Rank, Associativity); 13] = [
    ("= := += -= *= /= %=", 10, Right),
    ("-> =>", 15, Right),
    ("? :", 20, Right),
    ("|| or", 30, Left),
    ("&& and", 40, Left),
    ("== != ~= <>", 50, Left),
    ("< > <= >=", 55, Left),
    ("|", 60, Left),
    ("&", 70, Left),
    ("<< >>", 80, Left),
    ("+ -", 90, Left),
    ("* / % // div mod", 100, Left),
    ("** ^", 130, Right),
];

/// How the rules use a token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Infix,
    Postfix,
    Other,
}

/// `None` if every token and rule of these conflicts has a precedence already.
pub(super) fn change(subject: Subject<'_>, causes: &[&Cause]) -> Option<Change> {
    let mut planner = Planner {
        subject,
        lines: BTreeMap::new(),
        edits: Vec::new(),
        marked: Vec::new(),
        is_sure: true,
    };
    for cause in causes {
        planner.add_rule(cause);
    }
    for cause in causes {
        for token in cause.tokens() {
            planner.add_token(token, cause.rule);
        }
    }
    planner.finish()
}

struct Planner<'a> {
    subject: Subject<'a>,
    /// The new ones, each with its names.
    lines: BTreeMap<Rank, (Associativity, Vec<String>)>,
    edits: Vec<Edit>,
    /// What is added to the lines and the rules that are there.
    marked: Vec<String>,
    is_sure: bool,
}

impl Planner<'_> {
    fn add_rule(&mut self, cause: &Cause) {
        let grammar = self.subject.grammar;
        let rule = &grammar.rules[cause.rule];
        let Some(own) = rule.precedence_token else {
            if operator_holder(grammar, cause.rule).is_none() {
                let is_pair = rule.right == [rule.left, rule.left];
                self.is_sure = false;
                self.mark(
                    cause.rule,
                    if is_pair { ("APPLY", JUXTAPOSITION) } else { ("LOWEST", LOOSEST) },
                );
            }
            return;
        };
        if grammar.symbols[own].precedence.is_some() {
            return;
        }
        let can_go_on = cause.tokens().into_iter().any(|it| self.fixity(it) == Fixity::Other);
        let text = self.text(own);
        let is_prefix = rule.right.len() == 2 && rule.right[0] == own && !can_go_on;
        match self.fixity(own) {
            _ if rule.right.first().is_some_and(|&it| !grammar.is_terminal(it)) => {
                self.add_infix(own)
            }
            Fixity::Infix | Fixity::Postfix if is_prefix => {
                self.mark(cause.rule, ("UNARY", PREFIX))
            }
            Fixity::Infix | Fixity::Postfix => self.mark(cause.rule, ("LOWEST", LOOSEST)),
            Fixity::Other if is_prefix && text == "not" => self.declare(own, NEGATION, Unspecified),
            Fixity::Other if is_prefix && !text.contains(char::is_alphabetic) => {
                self.is_sure &= !text.is_empty();
                self.declare(own, PREFIX, Unspecified);
            }
            Fixity::Other => self.declare(own, LOOSEST, Unspecified),
        }
    }

    fn add_token(&mut self, token: SymbolId, rule: RuleId) {
        let grammar = self.subject.grammar;
        match (grammar.symbols[token].precedence, grammar.precedence_of(rule)) {
            (Some(own), Some(other)) if own.level == other.level => {
                let line = self.subject.file.declarations[own.level].span;
                let edit =
                    (line.part(0.."%precedence".len().min(line.range().len())), "%left".to_owned());
                if own.associativity == Unspecified && !self.edits.contains(&edit) {
                    self.marked.push(format!(
                        "`%left` in place of the `%precedence` of {}",
                        grammar.describe(token)
                    ));
                    self.edits.push(edit);
                    self.is_sure = false;
                }
            }
            (Some(_), _) => {}
            (None, of_rule) => match self.fixity(token) {
                Fixity::Infix => self.add_infix(token),
                Fixity::Postfix => self.declare(token, POSTFIX, Unspecified),
                Fixity::Other => {
                    let line = of_rule.and_then(|it| {
                        self.written().into_iter().find(|line| line.level == it.level)
                    });
                    self.declare(token, line.map_or(DANGLING, |line| line.rank + 1), Unspecified);
                }
            },
        }
    }

    fn add_infix(&mut self, token: SymbolId) {
        let usual = self.usual(token);
        // It is a power in some languages, and binds less tightly than `+` in others.
        self.is_sure &= usual.is_some() && self.text(token) != "^";
        let (rank, associativity) = usual.unwrap_or((UNKNOWN_INFIX, Left));
        self.declare(token, rank, associativity);
    }

    fn usual(&self, token: SymbolId) -> Option<(Rank, Associativity)> {
        let text = self.text(token);
        INFIX
            .iter()
            .find(|(texts, ..)| texts.split(' ').any(|it| it == text))
            .map(|&(_, rank, it)| (rank, it))
    }

    fn text(&self, token: SymbolId) -> String {
        self.subject.grammar.literal_text(token).unwrap_or_default().to_lowercase()
    }

    fn fixity(&self, token: SymbolId) -> Fixity {
        let (grammar, mut fixity) = (self.subject.grammar, Fixity::Other);
        for rule in grammar.rules.iter() {
            match rule.right[..] {
                [first, second, ..] if second != token || grammar.is_terminal(first) => {}
                [_, _, .., last] if last == rule.left => return Fixity::Infix,
                [first, _, ..] if first == rule.left => fixity = Fixity::Postfix,
                _ => {}
            }
        }
        fixity
    }

    fn declare(&mut self, token: SymbolId, rank: Rank, associativity: Associativity) {
        self.add_name(self.subject.grammar.symbols[token].name.clone(), rank, associativity);
    }

    fn add_name(&mut self, name: String, rank: Rank, associativity: Associativity) {
        if !self.lines.values().any(|(_, names)| names.contains(&name)) {
            self.lines.entry(rank).or_insert((associativity, Vec::new())).1.push(name);
        }
    }

    /// Gives a rule a precedence of its own, unless a shorthand has made the rule.
    fn mark(&mut self, rule: RuleId, (name, rank): (&str, Rank)) {
        let grammar = self.subject.grammar;
        let mut name = name.to_owned();
        while grammar.symbols.iter().any(|symbol| symbol.name == name) {
            name.push('_');
        }
        let edit = (grammar.production_of(rule).span.after(), format!(" %prec {name}"));
        if grammar.symbols[grammar.rules[rule].left].origin == Origin::Named
            && self.edits.iter().all(|it| it.0 != edit.0)
        {
            self.marked.push(format!("`%prec {name}` in `{}`", grammar.show_rule(rule, None)));
            self.edits.push(edit);
            self.add_name(name, rank, Unspecified);
        }
    }

    /// The lines that the grammar has. One without a known operator ranks just above the one before.
    fn written(&self) -> Vec<Written> {
        let (grammar, mut lines) = (self.subject.grammar, Vec::<Written>::new());
        for (level, declaration) in self.subject.file.declarations.iter().enumerate() {
            let Declaration::Precedence(associativity, _) = declaration.value else { continue };
            let is_here = |&token: &SymbolId| {
                grammar.symbols[token].precedence.is_some_and(|it| it.level == level)
            };
            let rank_of = |token: SymbolId| match self.fixity(token) {
                Fixity::Infix => self.usual(token).map(|(rank, _)| rank),
                Fixity::Postfix => Some(POSTFIX),
                Fixity::Other => None,
            };
            let known = grammar.terminals().filter(is_here).find_map(rank_of);
            let rank = known.unwrap_or_else(|| lines.last().map_or(LOOSEST, |it| it.rank) + 2);
            lines.push(Written {
                level,
                span: declaration.span,
                associativity,
                rank,
                is_known: known.is_some(),
            });
        }
        lines
    }

    fn finish(mut self) -> Option<Change> {
        let (written, mut shown, mut last_lines) = (self.written(), Vec::new(), Vec::new());
        self.is_sure &=
            written.iter().all(|it| it.is_known) && written.is_sorted_by_key(|it| it.rank);
        for (&rank, (associativity, names)) in &self.lines {
            let directive = match associativity {
                Left => "%left",
                Right => "%right",
                _ => "%precedence",
            };
            let line = format!("{directive} {}", names.join(" "));
            let same =
                written.iter().find(|it| it.rank == rank && it.associativity == *associativity);
            match (same, written.iter().find(|it| it.rank > rank)) {
                (Some(same), _) => {
                    self.marked.push(format!(
                        "{} to `{}`",
                        names.join(" "),
                        self.subject.source.slice(same.span)
                    ));
                    self.edits.push((same.span.after(), format!(" {}", names.join(" "))));
                }
                (None, Some(tighter)) => {
                    shown.push(format!(
                        "`{line}` before `{}`",
                        self.subject.source.slice(tighter.span)
                    ));
                    self.edits.push((tighter.span.before(), format!("{line}\n")));
                }
                (None, None) => {
                    shown.push(format!("`{line}`"));
                    last_lines.push(line);
                }
            }
        }
        if !last_lines.is_empty() {
            self.edits.push(self.subject.new_declarations(&last_lines));
        }
        let step = format!("add {}", list(shown.into_iter().chain(self.marked), "and"));
        let Self { edits, is_sure, .. } = self;
        (!edits.is_empty()).then_some(Change { kind: Kind::Precedence, step, edits, is_sure })
    }
}

/// A precedence line of the grammar.
struct Written {
    level: usize,
    span: Span,
    associativity: Associativity,
    rank: Rank,
    is_known: bool,
}
