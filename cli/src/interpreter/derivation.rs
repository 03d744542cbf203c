//! Prints a tree as a derivation. Mid-rule actions are left out, as they are of the tree.

use std::io::{self, Write};

use zubr::internals::grammar::Grammar;
use zubr::internals::tables::Convert;
use zubr_runtime::__private::{Kind, RawTree};
use zubr_runtime::WalkEvent;

use crate::notation::spell;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Leftmost,
    Rightmost,
}

/// The rules of the leftmost derivation, or of the rightmost in reverse: an LR parser's reductions.
pub fn write_rule_numbers(tree: &RawTree, side: Side, output: &mut dyn Write) -> io::Result<()> {
    let rules = tree.walk(tree.root()).filter_map(|event| match (event, side) {
        (WalkEvent::Enter(node), Side::Leftmost) | (WalkEvent::Leave(node), Side::Rightmost) => {
            tree.rule(node)
        }
        _ => None,
    });
    for (index, rule) in rules.enumerate() {
        write!(output, "{}{}", if index > 0 { " " } else { "" }, rule.index())?;
    }
    Ok(())
}

/// Writes each sentential form, with `gap` before each arrow.
pub fn write_derivation(
    grammar: &Grammar,
    tree: &RawTree,
    side: Side,
    gap: &str,
    output: &mut dyn Write,
) -> io::Result<()> {
    let symbol = |&node: &usize| tree.kind(node).symbol().map(Convert::convert);
    let is_open = |&node: &usize| matches!(tree.kind(node), Kind::Nonterminal(_));
    let mut form = vec![tree.root()];
    loop {
        write!(output, "{}", spell(grammar, form.iter().filter_map(symbol)))?;
        let next = match side {
            Side::Leftmost => form.iter().position(is_open),
            Side::Rightmost => form.iter().rposition(is_open),
        };
        let Some(position) = next else { return writeln!(output) };
        let children = tree.children(form[position]);
        form.splice(position..=position, children.filter(|child| symbol(child).is_some()));
        write!(output, "{gap}⇒ ")?;
    }
}
