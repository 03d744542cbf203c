//! Writes `#[precedence]` out, as a nonterminal for each level.
//!
//! `%left` would not do. It settles conflicts by the tokens of a rule, whereas a level says which
//! operands a rule takes, also inside a macro's arguments.
//!
//! ```text
//! level 0          Term               Expr0: Term
//! level 1, left    Expr "*" Expr      Expr1: Expr1 "*" Expr0 | Expr0
//! level 2, left    Expr "+" Expr      Expr:  Expr "+" Expr1  | Expr1
//! ```

use std::collections::{BTreeMap, HashSet};

use super::ast::{
    Alternative, Associativity, Grammar, Kind, Nonterminal, Selection, Symbol, all_within,
};
use crate::import::cursor::{Parsed, fail};
use crate::import::port::{Frame, new_name};
use crate::import::result::Notes;

pub fn expand(
    grammar: &mut Grammar,
    taken: &mut HashSet<String>,
    notes: &mut Notes<'_>,
) -> Parsed<()> {
    for nonterminal in std::mem::take(&mut grammar.nonterminals) {
        let has_attribute = |it: &Alternative| it.level.is_some() || it.associativity.is_some();
        if nonterminal.alternatives.iter().any(has_attribute) {
            grammar.nonterminals.extend(tiers(nonterminal, taken, notes)?);
        } else {
            grammar.nonterminals.push(nonterminal);
        }
    }
    Ok(())
}

fn tiers(
    mut whole: Nonterminal,
    taken: &mut HashSet<String>,
    notes: &mut Notes<'_>,
) -> Parsed<Vec<Nonterminal>> {
    let name = whole.name.value.clone();
    if !whole.parameters.is_empty() {
        return fail(whole.name.span, "a macro cannot have levels of precedence");
    }
    let levels = by_level(std::mem::take(&mut whole.alternatives), notes)?;
    let (last, mut tiers) = (levels.len() - 1, Vec::<Nonterminal>::new());
    for (index, (level, mut alternatives)) in levels.into_iter().enumerate() {
        let mut tier = whole.clone();
        if index > 0 {
            tier.frame.comments.clear();
        }
        if index < last {
            tier.name.value = new_name(&format!("{name}{level}"), taken);
            (tier.visibility, tier.closing_comments) = (None, String::new());
            tier.frame.trailing.clear();
        }
        let tighter = tiers.last().map(|it| it.name.value.clone());
        for alternative in &mut alternatives {
            choose_operands(alternative, &name, &tier.name.value, tighter.as_deref())?;
        }
        alternatives.extend(tighter.map(|tighter| {
            let span = whole.name.span;
            let symbols =
                vec![Symbol { kind: Kind::Name(tighter), selection: Selection::None, span }];
            Alternative { symbols, span, frame: Frame::default(), ..Alternative::default() }
        }));
        tiers.push(Nonterminal { alternatives, ..tier });
    }
    Ok(tiers)
}

/// An alternative without a level has that of the one before it, and then its associativity too.
fn by_level(
    alternatives: Vec<Alternative>,
    notes: &mut Notes<'_>,
) -> Parsed<BTreeMap<u32, Vec<Alternative>>> {
    let mut levels: BTreeMap<u32, Vec<Alternative>> = BTreeMap::new();
    let (mut inherited, mut is_conditional) = (None, false);
    for mut alternative in alternatives {
        let (level, associativity) = match (alternative.level, inherited) {
            (Some(level), _) => (level, None),
            (None, Some(inherited)) => inherited,
            (None, None) => {
                return fail(alternative.span, "the first alternative needs a `#[precedence]`");
            }
        };
        if alternative.level.is_some() {
            is_conditional = !alternative.frame.conditions.is_empty();
        } else if is_conditional && alternative.frame.conditions.is_empty() {
            let message =
                "this keeps its level even where a `#[cfg]` removes the alternative that sets it";
            alternative.frame.comments += &notes.add(alternative.span, message);
        }
        alternative.associativity = alternative.associativity.or(associativity);
        inherited = Some((level, alternative.associativity));
        levels.entry(level).or_default().push(alternative);
    }
    Ok(levels)
}

/// Lets each use of `name` mean the `own` level or the `tighter` one.
fn choose_operands(
    alternative: &mut Alternative,
    name: &str,
    own: &str,
    tighter: Option<&str>,
) -> Parsed<()> {
    let is_operand = |symbol: &&Symbol| matches!(&symbol.kind, Kind::Name(it) if it == name);
    let count = all_within(&alternative.symbols).filter(is_operand).count();
    let side = alternative.associativity.unwrap_or(Associativity::All);
    let Some(tighter) = tighter.or((side == Associativity::All).then_some(own)) else {
        return fail(alternative.span, "the tightest level has no associativity");
    };
    let (mut pending, mut index) = (Vec::from_iter(alternative.symbols.iter_mut().rev()), 0);
    while let Some(symbol) = pending.pop() {
        match &mut symbol.kind {
            Kind::Name(operand) if operand == name => {
                let is_own = match side {
                    Associativity::Left => index == 0,
                    Associativity::Right => index + 1 == count,
                    Associativity::None => false,
                    Associativity::All => true,
                };
                *operand = if is_own { own } else { tighter }.to_owned();
                index += 1;
            }
            Kind::Call(_, parts) | Kind::Group(parts) => pending.extend(parts.iter_mut().rev()),
            Kind::Repeat(inner, _) => pending.push(inner),
            _ => {}
        }
    }
    Ok(())
}
