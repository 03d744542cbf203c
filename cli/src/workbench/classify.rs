//! Decides which classes a grammar is in, as augmented with `$accept: start $end`.

use zubr::internals::automaton::{Automaton, Item, TooLarge, closure};
use zubr::internals::conflicts::Derivation;
use zubr::internals::grammar::{Grammar, TableKind};

use super::lookahead::Word;
use super::lr::{self, Clash};
use super::precedence::Relations;
use super::{Budget, Exhausted, ambiguity, ll};

/// Whether a grammar is in a class. For a family of classes, `Yes` has the least k.
#[derive(Clone, Debug)]
pub enum Answer<T = ()> {
    Yes(T),
    No(String),
    Unknown(String),
}

pub struct Classes {
    pub lr0: Answer,
    pub slr1: Answer,
    pub lalr1: Answer,
    pub lr1: Answer,
    pub lr_k: Answer<usize>,
    pub ll1: Answer,
    pub ll_k: Answer<usize>,
    pub simple_precedence: Answer,
    pub ambiguity: Option<[Derivation; 2]>,
}

impl From<Result<Option<String>, Exhausted>> for Answer {
    fn from(objection: Result<Option<String>, Exhausted>) -> Self {
        match objection {
            Ok(None) => Self::Yes(()),
            Ok(Some(reason)) => Self::No(reason),
            Err(exhausted) => Self::Unknown(exhausted.to_string()),
        }
    }
}

/// Each analysis may take `steps`.
pub fn classify(mut grammar: Grammar, max_k: usize, steps: usize) -> Classes {
    grammar.symbols.iter_mut().for_each(|symbol| symbol.precedence = None);
    grammar.rules.iter_mut().for_each(|rule| rule.precedence_token = None);
    let grammar = &grammar;
    let by_kind = |kind| judge(grammar, kind, &Automaton::new(grammar, kind));
    let (lr0, slr1) = (by_kind(TableKind::Lr0), by_kind(TableKind::Slr));
    let lalr = Automaton::new(grammar, TableKind::Lalr);
    let lalr1 = judge(grammar, TableKind::Lalr, &lalr);
    let lr1 = match &lalr {
        // To merge states makes no shift/reduce conflict, so to split them removes none.
        Ok(lalr) if !lalr.conflicts.is_empty() && !lalr.conflicts.iter().any(|it| it.can_shift) => {
            by_kind(TableKind::Ielr)
        }
        _ => lalr1.clone(),
    };
    let ambiguity = (lalr.ok().filter(|_| !matches!(lr1, Answer::Yes(()))))
        .and_then(|lalr| ambiguity::search(grammar, &lalr, steps));
    let for_no_k = |reason: &str| Answer::No(format!("for no k, since {reason}"));
    let lr_k = match ambiguity {
        Some(_) => for_no_k("the grammar is ambiguous"),
        None => least_k(&lr1, max_k, |k| {
            Ok(lr::build(grammar, k, &mut Budget(steps))?.err().map(|it| it.explain(grammar)))
        }),
    };
    let ll1 = ll::Table::new(grammar, &mut Budget(steps)).map(|it| it.objection(grammar)).into();
    let ll_k = match ll::left_recursive(grammar) {
        Some(symbol) => for_no_k(&format!("{} is left-recursive", grammar.spelling(symbol))),
        None if ambiguity.is_some() => lr_k.clone(),
        None => least_k(&ll1, max_k, |k| ll::objection(grammar, k, &mut Budget(steps))),
    };
    let simple_precedence = Ok(Relations::checked(grammar).err()).into();
    Classes { lr0, slr1, lalr1, lr1, lr_k, ll1, ll_k, simple_precedence, ambiguity }
}

fn least_k(
    for_one: &Answer,
    max_k: usize,
    objection: impl Fn(usize) -> Result<Option<String>, Exhausted>,
) -> Answer<usize> {
    let mut last_reason = String::new();
    for k in 1..=max_k {
        match if k == 1 { for_one.clone() } else { objection(k).into() } {
            Answer::Yes(()) => return Answer::Yes(k),
            Answer::No(reason) => last_reason = reason,
            Answer::Unknown(reason) => return Answer::Unknown(format!("for k = {k}, {reason}")),
        }
    }
    Answer::No(format!("up to k = {max_k}, where {last_reason}"))
}

/// The reason is a shift/reduce conflict if there is one.
fn judge(grammar: &Grammar, kind: TableKind, automaton: &Result<Automaton, TooLarge>) -> Answer {
    let Ok(automaton) = automaton else {
        return Answer::Unknown("the automaton has more states than lr.max-states allows".into());
    };
    let Some(conflict) = automaton.conflicts.iter().min_by_key(|it| !it.can_shift) else {
        return Answer::Yes(());
    };
    let shifts = closure(grammar, &automaton.states[conflict.state].kernel)
        .into_iter()
        .find(|item| item.next_symbol(grammar) == Some(conflict.token));
    let reductions =
        conflict.reductions.iter().map(|&rule| Item::new(rule, grammar.rules[rule].right.len()));
    let items: Vec<Item> = shifts.into_iter().chain(reductions).collect();
    let lookahead = Word::new((kind != TableKind::Lr0).then_some(conflict.token));
    let clash = Clash { state: conflict.state.0 as usize, lookahead, items: [items[0], items[1]] };
    Answer::No(format!("{} (lr.type={})", clash.explain(grammar), kind.name()))
}
