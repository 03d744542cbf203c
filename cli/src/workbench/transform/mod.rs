//! Rewrites a grammar into another for the same language. The constructions are those of section
//! 2.4 of Aho and Ullman, "The Theory of Parsing, Translation, and Compiling" (1972).

mod factor;
mod left_recursion;
pub mod print;
mod simplify;

use std::collections::HashSet;

use zubr::internals::collections::{Id, IndexVec};
use zubr::internals::grammar::{Grammar, Origin, ProductionId, Rule, SymbolId, analysis};

use super::{Budget, Exhausted, plain_identifiers};

#[derive(Clone, Debug)]
pub struct Alternative {
    /// Without mid-rule actions.
    pub right: Vec<SymbolId>,
    /// The production that this still is, and whose code so still fits.
    pub original: Option<ProductionId>,
    /// The token after `%prec`.
    pub precedence: Option<SymbolId>,
}

/// A grammar in plain BNF that can be changed. New nonterminals come after the grammar's symbols.
pub struct Draft<'a> {
    pub grammar: &'a Grammar,
    pub names: IndexVec<SymbolId, String>,
    pub alternatives: IndexVec<SymbolId, Vec<Alternative>>,
    pub starts: Vec<SymbolId>,
    /// The symbol of the grammar after which each is printed.
    homes: IndexVec<SymbolId, SymbolId>,
    taken: HashSet<String>,
    budget: Budget,
}

impl Alternative {
    fn new(right: Vec<SymbolId>) -> Self {
        Self { right, original: None, precedence: None }
    }

    fn rewritten(&self, right: Vec<SymbolId>) -> Self {
        Self { right, original: None, precedence: self.precedence }
    }
}

impl<'a> Draft<'a> {
    /// The rules as written, useless ones too, with a name for each shorthand.
    pub fn new(grammar: &'a Grammar, budget: Budget) -> Self {
        let mut draft = Self {
            grammar,
            names: grammar.symbols.iter().map(|symbol| symbol.name.clone()).collect(),
            alternatives: IndexVec::filled(Vec::new(), grammar.symbols.len()),
            starts: grammar.starts.clone(),
            homes: grammar.symbols.ids().collect(),
            taken: grammar.symbols.iter().map(|symbol| symbol.name.clone()).collect(),
            budget,
        };
        for (symbol, identifier) in plain_identifiers(grammar).entries() {
            match grammar.symbols[symbol].name.as_str() {
                "$end" => draft.names[symbol] = "YYEOF".to_owned(),
                "$undefined" => draft.names[symbol] = "YYUNDEF".to_owned(),
                _ if draft.is_shorthand(symbol) => {
                    draft.names[symbol] = draft.unused_name(identifier)
                }
                _ => {}
            }
        }
        let written = grammar.productions.entries().skip(grammar.starts.len());
        for (id, production) in written.filter(|(_, it)| it.mid_rule.is_none()) {
            let right = production.right.iter().map(|part| part.symbol);
            draft.alternatives[production.left.symbol].push(Alternative {
                right: right.filter(|&it| grammar.symbols[it].origin != Origin::MidRule).collect(),
                original: Some(id),
                precedence: production.precedence,
            });
        }
        draft
    }

    fn is_shorthand(&self, symbol: SymbolId) -> bool {
        self.grammar.symbols.get(symbol.index()).is_some_and(|it| {
            matches!(
                it.origin,
                Origin::Optional(_) | Origin::List(_) | Origin::Group | Origin::Instance(_)
            )
        })
    }

    fn unused_name(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        for number in 2.. {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{wish}{number}");
        }
        name
    }

    fn add_nonterminal(&mut self, parent: SymbolId, suffix: &str) -> SymbolId {
        let home = self.homes[parent];
        let name = self.unused_name(&format!("{}_{suffix}", self.names[home]));
        self.homes.push(home);
        self.alternatives.push(Vec::new());
        self.names.push(name)
    }

    /// Pays for an alternative that is about to be stored.
    fn charge(&mut self, alternative: Alternative) -> Result<Alternative, Exhausted> {
        self.budget.spend(32 + alternative.right.len()).map(|()| alternative)
    }

    /// The nonterminals that have rules, in the order in which they are printed.
    pub fn nonterminals(&self) -> Vec<SymbolId> {
        let mut position = IndexVec::filled(0, self.grammar.symbols.len());
        for (id, production) in self.grammar.productions.entries().rev() {
            position[production.left.symbol] = id.index();
        }
        let mut symbols: Vec<_> =
            self.names.ids().filter(|&it| !self.alternatives[it].is_empty()).collect();
        symbols.sort_by_key(|&symbol| position[self.homes[symbol]]);
        symbols
    }

    /// The rules in the form that the generator's analyses take.
    fn rules(&self) -> Vec<Rule> {
        let rule = |left: SymbolId, alternative: &Alternative| Rule {
            left,
            right: alternative.right.clone(),
            precedence_token: None,
            production: ProductionId(0),
            recipe: Vec::new(),
        };
        let groups = self.alternatives.entries();
        groups.flat_map(|(left, group)| group.iter().map(move |it| rule(left, it))).collect()
    }

    fn nullable(&self) -> IndexVec<SymbolId, bool> {
        analysis::deriving(self.names.len(), &self.rules(), |_| false)
    }

    fn reachable(&self) -> IndexVec<SymbolId, bool> {
        analysis::reachable(self.names.len(), &self.rules(), &self.starts)
    }

    /// Runs a transformation, and drops what it leaves useless. What derives no sentence goes
    /// first, since it could be left with no rule at all.
    pub fn apply(
        &mut self,
        transformation: fn(&mut Self) -> Result<(), Exhausted>,
    ) -> Result<(), Exhausted> {
        self.remove_unproductive();
        let was_reachable = self.reachable();
        transformation(self)?;
        self.remove_unproductive();
        let spared = was_reachable.entries().filter(|(_, was)| !**was).map(|(symbol, _)| symbol);
        self.keep_reachable(&spared.chain(self.starts.clone()).collect::<Vec<_>>());
        Ok(())
    }
}

/// Keeps the first of the alternatives that have one right side.
fn without_repeats(mut alternatives: Vec<Alternative>) -> Vec<Alternative> {
    let mut seen = HashSet::new();
    alternatives.retain(|alternative| seen.insert(alternative.right.clone()));
    alternatives
}
