//! Finds the nonterminals that are lists, whether a shorthand has made them or the author has.
//!
//! `args: args ',' arg | arg` and `sum: sum '+' term | term` have one shape. The first is a list, since
//! its token only separates, and an element more or less leaves the others what they were.

use super::ids::{RuleId, SymbolId};
use super::model::{Grammar, Origin};
use crate::collections::IndexVec;

/// A rule that adds an element to a list.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// Whether the list is its first symbol. Otherwise it is the last.
    pub is_at_end: bool,
    /// It stands between the list and the element.
    pub separator: Option<SymbolId>,
}

/// `texts` has the text of each token, where that is known.
pub fn find(
    grammar: &Grammar,
    texts: &IndexVec<SymbolId, Option<String>>,
) -> IndexVec<RuleId, Option<Growth>> {
    let mut is_operand = IndexVec::filled(false, grammar.symbols.len());
    for rule in grammar.rules.iter() {
        if let [first, _, last] = rule.right[..] {
            is_operand[last] |= first == rule.left;
            is_operand[first] |= last == rule.left;
        }
    }
    let finder = Finder { grammar, texts, is_operand };
    let mut growths = IndexVec::filled(None, grammar.rules.len());
    for symbol in grammar.nonterminals() {
        for (rule, growth) in finder.growths(symbol).unwrap_or_default() {
            growths[rule] = Some(growth);
        }
    }
    growths
}

/// The tokens that a symbol stands for: itself, or each alternative's if all have just one.
pub fn single_tokens(grammar: &Grammar, symbol: SymbolId) -> Vec<SymbolId> {
    if grammar.is_terminal(symbol) {
        return vec![symbol];
    }
    let token = |&rule: &RuleId| match grammar.rules[rule].right[..] {
        [only] if grammar.is_terminal(only) => Some(only),
        _ => None,
    };
    grammar.rules_of[symbol].iter().map(token).collect::<Option<_>>().unwrap_or_default()
}

struct Finder<'a> {
    grammar: &'a Grammar,
    texts: &'a IndexVec<SymbolId, Option<String>>,
    /// Whether a symbol is itself what some rule of that shape adds.
    is_operand: IndexVec<SymbolId, bool>,
}

impl Finder<'_> {
    /// `None` if the symbol is recursive in some other way than a list.
    fn growths(&self, list: SymbolId) -> Option<Vec<(RuleId, Growth)>> {
        let (mut firsts, mut recursive) = (Vec::new(), Vec::new());
        for &rule in &self.grammar.rules_of[list] {
            let right = &self.grammar.rules[rule].right[..];
            match (right.strip_prefix(&[list]), right.strip_suffix(&[list])) {
                (None, None) => firsts.push(right),
                (Some(added), None) => recursive.push((rule, added, true)),
                (None, Some(added)) => recursive.push((rule, added, false)),
                (Some(_), Some(_)) => return None,
            }
        }
        let may_be_empty = firsts.iter().any(|right| right.is_empty());
        let growth = |&(rule, added, is_at_end): &(RuleId, &[SymbolId], bool)| {
            let (&inner, element) =
                if is_at_end { added.split_first()? } else { added.split_last()? };
            let is_separated = (element.is_empty() || firsts.contains(&element))
                && self.separates(inner, list, recursive.len());
            let growth = Growth { is_at_end, separator: is_separated.then_some(inner) };
            (is_separated || may_be_empty || firsts.contains(&added)).then_some((rule, growth))
        };
        recursive.iter().map(growth).collect()
    }

    fn separates(&self, symbol: SymbolId, list: SymbolId, rule_count: usize) -> bool {
        let separates = |&token: &SymbolId| match self.texts[token].as_deref() {
            Some("," | ";" | "\n") => true,
            Some(_) => false,
            None => {
                self.grammar.symbols[token].precedence.is_none()
                    && rule_count == 1
                    && !self.is_operand[list]
            }
        };
        let tokens = single_tokens(self.grammar, symbol);
        matches!(self.grammar.symbols[list].origin, Origin::List(element) if element != symbol)
            || !tokens.is_empty() && tokens.iter().all(separates)
    }
}
