//! Finds the symbols whose values are read. Only those go on a stack.

use super::inherited;
use super::model::Evaluation;
use super::pass::Pass;
use crate::collections::IndexVec;
use crate::grammar::{Action, Origin, SymbolId};

impl Pass<'_> {
    pub(super) fn find_read_symbols(&mut self) {
        let grammar = self.grammar;
        let mut read = grammar.starts.clone();
        // What is read if a symbol is, because its value is made of them.
        let mut parts: IndexVec<SymbolId, Vec<SymbolId>> =
            IndexVec::filled(Vec::new(), grammar.symbols.len());
        for (id, evaluation) in self.values.evaluations.entries() {
            let production = &grammar.productions[id];
            let (left, right) = (production.left.symbol, &production.right);
            match evaluation {
                Some(Evaluation::Forward(index)) => parts[left].push(right[*index].symbol),
                Some(Evaluation::BuiltIn) if production.action == Action::NextElement => {
                    parts[left].extend(right.last().map(|element| element.symbol));
                }
                Some(Evaluation::BuiltIn) => {
                    parts[left].extend(right.iter().map(|part| part.symbol))
                }
                Some(Evaluation::Code(body)) => {
                    read.extend(body.values().map(|position| right[position - 1].symbol));
                    for position in body.values_in_place() {
                        read.extend(
                            inherited::symbols_at(grammar, id, position).into_iter().flatten(),
                        );
                    }
                }
                Some(Evaluation::Nothing) | None => {}
            }
            // A mid-rule value may be a guard, which has to live to the end of its rule.
            if production.merge.is_some() || grammar.symbols[left].origin == Origin::MidRule {
                read.push(left);
            }
        }
        for keyword in grammar.terminals() {
            if let Some(target) = grammar.symbols[keyword].fallback {
                parts[target].push(keyword);
            }
        }
        while let Some(symbol) = read.pop() {
            self.values.is_read[symbol] = true;
            read.append(&mut parts[symbol]);
        }
    }
}
