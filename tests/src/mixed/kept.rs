//! Whether a value is a derivation of some of the input's tokens, in their order.
//!
//! That is what can be asked after recovery, and where the readings are too many to list. The value
//! leads the way through the rules. Each symbol takes the earliest tokens that fit it, which leaves
//! the most for those after it. A nonterminal whose value is not read takes none.

use super::inputs::Word;
use super::model::{Action, Grammar, Read, Rule, Type};
use super::values::{INSERTED, Part, Value};
use crate::random::Symbol;

pub struct Kept<'a> {
    pub grammar: &'a Grammar,
    pub words: &'a [Word],
    /// Whether a repair may have added tokens.
    pub may_insert: bool,
}

impl Kept<'_> {
    pub fn derives(&self, start: usize, value: &Value) -> bool {
        self.symbol(Symbol::Nonterminal(start), Some(value), 0, &[]).is_some()
    }

    /// The position after the symbol. The value has been passed on by the nonterminals `through`.
    fn symbol(
        &self,
        symbol: Symbol,
        value: Option<&Value>,
        from: usize,
        through: &[usize],
    ) -> Option<usize> {
        match (symbol, value.filter(|_| self.grammar.type_of(symbol) != Type::None)) {
            (Symbol::Terminal(terminal), value) => self.terminal(terminal, value, from),
            (Symbol::Nonterminal(_), Some(Value::Merged(readings))) => {
                readings.iter().try_fold(from, |end, it| {
                    Some(end.max(self.symbol(symbol, Some(it), from, &[])?))
                })
            }
            (Symbol::Nonterminal(left), Some(_)) if through.contains(&left) => None,
            (Symbol::Nonterminal(left), Some(value)) => {
                let through = [through, &[left]].concat();
                let rules = self.grammar.rules_of(left);
                rules.filter_map(|rule| self.rule(rule, value, from, &through)).min()
            }
            (_, None | Some(Value::Error)) => Some(from),
            (_, Some(_)) => None,
        }
    }

    fn terminal(&self, terminal: usize, value: Option<&Value>, from: usize) -> Option<usize> {
        let Some(declared) = self.grammar.terminals.get(terminal) else { return Some(from) };
        let is_placeholder = |it: &Value| declared.has_placeholder && *it == INSERTED.value();
        if self.may_insert && value.is_none_or(is_placeholder) {
            return Some(from);
        }
        let fits = |word: &Word| {
            (word.terminal == terminal || terminal == 0 && self.grammar.is_keyword(word.terminal))
                && value.is_none_or(|value| *value == word.text.value())
        };
        self.words[from..].iter().position(fits).map(|skipped| from + skipped + 1)
    }

    fn rule(&self, rule: &Rule, value: &Value, from: usize, through: &[usize]) -> Option<usize> {
        let mut position = from;
        for (&symbol, part) in rule.right.iter().zip(self.parts(rule, value)?) {
            let through = if part.as_ref() == Some(value) { through } else { &[] };
            position = self.symbol(symbol, part.as_ref(), position, through)?;
        }
        Some(position)
    }

    /// What the rule's symbols must have been for its action to give `value`, as far as it tells.
    fn parts(&self, rule: &Rule, value: &Value) -> Option<Vec<Option<Value>>> {
        let mut parts = vec![None; rule.right.len()];
        let has_value = |index: &usize| self.grammar.type_of(rule.right[*index]) != Type::None;
        let with_values: Vec<usize> = (0..parts.len()).filter(has_value).collect();
        match (&rule.action, value) {
            (Action::Default, _) => parts[0] = Some(value.clone()),
            (Action::Pass(position), _) => parts[position - 1] = Some(value.clone()),
            (Action::Tuple, _) if with_values.len() == 1 => {
                parts[with_values[0]] = Some(value.clone())
            }
            (Action::Tuple | Action::List, Value::List(all)) if all.len() == parts.len() => {
                parts = all.iter().cloned().map(Some).collect();
            }
            (Action::Append, Value::List(all)) => {
                let (last, before) = all.split_last()?;
                parts[0] = Some(Value::List(before.into()));
                parts[rule.right.len() - 1] = Some(last.clone());
            }
            (Action::Record(record), Value::Node(label, all)) if record.label == *label => {
                for (&read, part) in record.reads.iter().zip(all.iter()) {
                    match (read, part) {
                        (_, Value::Span(start, end)) if start > end => return None,
                        (Read::Value(position @ 1..), _) if !parts.is_empty() => {
                            parts[position as usize - 1] = Some(part.clone());
                        }
                        _ => {}
                    }
                }
            }
            _ => return None,
        }
        Some(parts)
    }
}
