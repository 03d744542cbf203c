//! Checks and joins `#[cfg]` attributes.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline;
use zubr::internals::source::Source;

use super::ast::Nonterminal;
use crate::import::port::Frame;

/// Whether zubr's own reader takes the attribute.
pub fn is_valid(condition: &str) -> bool {
    let grammar = Source::new("", &format!("%%\ns: 'a' | {condition} 'b' ;"));
    pipeline::read(&grammar, &[], &mut Diagnostics::default()).is_ok()
}

/// The conditions that hold if all of one list do.
pub fn any_of(lists: &[Vec<String>]) -> Vec<String> {
    match lists {
        _ if lists.iter().any(Vec::is_empty) => Vec::new(),
        [only] => only.clone(),
        _ => vec![format!("#[cfg({})]", predicate(lists))],
    }
}

/// What stands in a `cfg` for that.
pub fn predicate(lists: &[Vec<String>]) -> String {
    let inner = |condition: &String| {
        let after_name = condition.split_once('(').map_or("", |it| it.1);
        after_name.rsplit_once(')').map_or("", |it| it.0).to_owned()
    };
    let joined = |name: &str, parts: Vec<String>| match &parts[..] {
        [only] => only.clone(),
        _ => format!("{name}({})", parts.join(", ")),
    };
    joined(
        "any",
        lists.iter().map(|list| joined("all", list.iter().map(inner).collect())).collect(),
    )
}

/// The condition under which a nonterminal has any alternative, unless it plainly always has one.
pub fn has_alternative(nonterminal: &Nonterminal) -> Option<String> {
    let further = |conditions: &[String]| {
        Vec::from_iter(
            conditions.iter().filter(|it| !nonterminal.frame.conditions.contains(it)).cloned(),
        )
    };
    let lists =
        Vec::from_iter(nonterminal.alternatives.iter().map(|it| further(&it.frame.conditions)));
    let each = Vec::from_iter(lists.chunks(1).map(predicate));
    let is_sure = lists.iter().any(Vec::is_empty)
        || each.iter().any(|it| each.contains(&format!("not({it})")));
    (!is_sure).then(|| predicate(&lists))
}

/// Only under these conditions can a nonterminal be a start symbol, or inline.
pub fn where_it_matches(nonterminal: &Nonterminal) -> Frame {
    let further = has_alternative(nonterminal).map(|it| format!("#[cfg({it})]"));
    let conditions = nonterminal.frame.conditions.iter().cloned().chain(further).collect();
    Frame { conditions, ..Frame::default() }
}
