//! The predicates that need no Rust: comparisons of offsets, joined by `&&` and `||`.

use std::cmp::Ordering;

use zubr::internals::collections::Id;
use zubr::internals::grammar::{Grammar, Rule};
use zubr::internals::rust;
use zubr::internals::source::Source;
use zubr::internals::values::{Stretch, stretch};
use zubr_runtime::__private::Spans;

type Accepts = fn(Ordering) -> bool;

/// An operator comes before those that are a part of it.
const OPERATORS: [(&str, Accepts); 6] = [
    ("==", Ordering::is_eq),
    ("!=", Ordering::is_ne),
    ("<=", Ordering::is_le),
    (">=", Ordering::is_ge),
    ("<", Ordering::is_lt),
    (">", Ordering::is_gt),
];

/// Any other predicate is taken to hold.
#[derive(Default)]
pub(super) struct Predicates {
    /// The rules in their order, each with the number of symbols that it looks back on.
    pub windows: Vec<(usize, usize)>,
    /// For each of those, the alternatives of which one must hold in all its parts.
    conditions: Vec<Vec<Vec<Comparison>>>,
}

struct Comparison {
    /// Each side is a sum.
    sides: [Vec<Term>; 2],
    accepts: Accepts,
}

#[derive(Clone, Copy)]
enum Term {
    Number(usize),
    Start(Stretch),
    End(Stretch),
}

impl Predicates {
    pub fn new(source: &Source, grammar: &Grammar) -> Self {
        let mut predicates = Self::default();
        for (id, rule) in grammar.rules.entries() {
            let Some(code) = grammar.production_of(id).predicate else { continue };
            let tokens = rust::significant_tokens(source.slice(code.span));
            let text: String = tokens.map(|token| token.text).collect();
            let mut reader = Reader { grammar, rule, window: 0 };
            if let Some(condition) = reader.condition(&text) {
                predicates.windows.push((id.index(), reader.window));
                predicates.conditions.push(condition);
            }
        }
        predicates
    }

    pub fn is_empty(&self) -> bool {
        self.windows.is_empty()
    }

    pub fn allows(&self, rule: usize, spans: Spans<'_>) -> bool {
        let Ok(index) = self.windows.binary_search_by_key(&rule, |it| it.0) else { return true };
        self.conditions[index].iter().any(|parts| parts.iter().all(|it| it.holds(spans)))
    }
}

impl Comparison {
    fn holds(&self, spans: Spans<'_>) -> bool {
        let value = |term: &Term| match *term {
            Term::Number(number) => number,
            Term::Start(Stretch { count, above }) => spans.span(count, above).start,
            Term::End(Stretch { count, above }) => spans.span(count, above).end,
        };
        let sum = |terms: &Vec<Term>| terms.iter().map(value).fold(0, usize::saturating_add);
        (self.accepts)(sum(&self.sides[0]).cmp(&sum(&self.sides[1])))
    }
}

/// Reads the predicate of a rule, from a text without blanks.
struct Reader<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
    window: usize,
}

impl Reader<'_> {
    fn condition(&mut self, text: &str) -> Option<Vec<Vec<Comparison>>> {
        let alternative = |text: &str| text.split("&&").map(|it| self.comparison(it)).collect();
        text.split("||").map(alternative).collect()
    }

    fn comparison(&mut self, text: &str) -> Option<Comparison> {
        let text = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(text);
        let ((left, right), accepts) = OPERATORS
            .iter()
            .find_map(|&(sign, accepts)| Some((text.split_once(sign)?, accepts)))?;
        let mut sum = |text: &str| text.split('+').map(|it| self.term(it)).collect::<Option<_>>();
        Some(Comparison { sides: [sum(left)?, sum(right)?], accepts })
    }

    fn term(&mut self, text: &str) -> Option<Term> {
        let Some(text) = text.strip_prefix('@') else { return text.parse().ok().map(Term::Number) };
        let (reference, field) = text.rsplit_once('.')?;
        let stretch = stretch(self.grammar, self.rule, self.position(reference)?);
        self.window = self.window.max(stretch.count + stretch.above);
        match field {
            "start" => Some(Term::Start(stretch)),
            "end" => Some(Term::End(stretch)),
            _ => None,
        }
    }

    /// The `n` of `@n`, which `@$` lacks. It gives `None` for what the generator would refuse.
    fn position(&self, reference: &str) -> Option<Option<usize>> {
        let (grammar, production) = (self.grammar, &self.grammar.productions[self.rule.production]);
        let (host, visible) = grammar.scope_of(self.rule.production);
        let parts = &grammar.productions[host].right[..visible];
        let name = Some(reference.trim_matches(['[', ']']));
        if reference == "$" || production.left.name.as_deref() == name {
            return Some(None);
        }
        let named = || Some(1 + parts.iter().position(|part| part.name.as_deref() == name)?);
        let position =
            reference.parse().ok().or_else(named).filter(|it| (1..=visible).contains(it))?;
        let is_moved = production.mid_rule.is_some()
            && parts[position - 1..].iter().any(|part| grammar.symbols[part.symbol].is_inline);
        (!is_moved).then_some(Some(position))
    }
}
