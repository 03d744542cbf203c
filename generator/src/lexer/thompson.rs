//! Has regex-automata compile the patterns to one NFA (Thompson, "Regular Expression Search
//! Algorithm", 1968).
//!
//! Its automata read bytes, and ours is to read the classes of an [`Alphabet`]. So each pattern is
//! first rewritten with the character number `n`, the *letter* of class `n`, in place of that class.
//! With the classes `[0-9]`, `[a-z]` and the rest, `[a-z][a-z0-9]*` becomes `\x02[\x01\x02]*`. The
//! NFA reads letters as UTF-8, which is one byte each for most lexers, and has room for any number.

use regex_automata::nfa::thompson::{Compiler, Config, NFA, WhichCaptures};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::alphabet::{Alphabet, Ranges, ranges};
use super::budget::{self, Budget};
use crate::collections::SortedSet;

/// The character that stands for a class. Surrogates are passed over.
pub(super) fn letter(class: usize) -> Option<char> {
    let number = u32::try_from(class).ok()?;
    char::from_u32(if number < 0xd800 { number } else { number + 0x800 })
}

/// The sets of characters that the patterns read. `None` if they name more than `limit`.
pub(super) fn sets(
    patterns: &[&Hir],
    is_text: bool,
    mut limit: usize,
) -> Option<SortedSet<Ranges>> {
    let mut sets = SortedSet::new();
    for pattern in patterns {
        rewrite(pattern, is_text, &mut |set| {
            limit = limit.checked_sub(1)?;
            sets.insert(set);
            Some(Hir::empty())
        })?;
    }
    Some(sets)
}

/// `None` if the NFA would be larger than the budget allows.
pub(super) fn compile(patterns: &[&Hir], alphabet: &Alphabet, budget: Budget) -> Option<NFA> {
    let mut letters_in = |set: Ranges| {
        let mut letters = Vec::new();
        for class in alphabet.classes_in(&set) {
            let letter = letter(class)?;
            letters.push(ClassUnicodeRange::new(letter, letter));
        }
        Some(Hir::class(Class::Unicode(ClassUnicode::new(letters))))
    };
    let mut rewritten = Vec::new();
    for pattern in patterns {
        rewritten.push(rewrite(pattern, alphabet.is_text, &mut letters_in)?);
    }
    let positions = rewritten.iter().map(budget::positions).fold(0, usize::saturating_add);
    if positions > budget.positions {
        return None;
    }
    let config =
        Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(budget.nfa_bytes));
    Compiler::new().configure(config).build_many_from_hir(&rewritten).ok()
}

/// What to put for a set of characters, or `None` to give up.
type Replace<'a> = dyn FnMut(Ranges) -> Option<Hir> + 'a;

/// Replaces each set of characters in a pattern. regex-syntax's nesting limit bounds the recursion.
fn rewrite(pattern: &Hir, is_text: bool, replace: &mut Replace) -> Option<Hir> {
    let mut parts = Vec::new();
    for part in pattern.kind().subs() {
        parts.push(rewrite(part, is_text, replace)?);
    }
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(pattern.clone()),
        HirKind::Literal(bytes) if is_text => {
            let text = String::from_utf8_lossy(&bytes.0);
            sequence(text.chars().map(|it| (it.into(), it.into())).collect(), replace)
        }
        HirKind::Literal(bytes) => {
            sequence(bytes.0.iter().map(|&it| (it.into(), it.into())).collect(), replace)
        }
        HirKind::Class(Class::Unicode(class)) if !is_text => {
            for range in class.iter() {
                for encoding in Utf8Sequences::new(range.start(), range.end()) {
                    let bytes = encoding.into_iter().map(|it| (it.start.into(), it.end.into()));
                    parts.push(sequence(bytes.collect(), replace)?);
                }
            }
            Some(Hir::alternation(parts))
        }
        HirKind::Class(class) => replace(ranges(class)),
        HirKind::Repetition(repetition) => {
            Some(Hir::repetition(Repetition { sub: Box::new(parts.pop()?), ..*repetition }))
        }
        HirKind::Capture(_) | HirKind::Concat(_) => Some(Hir::concat(parts)),
        HirKind::Alternation(_) => {
            // One empty choice does for all. More would be work that no budget sees.
            let count = parts.len();
            parts.retain(|part| !matches!(part.kind(), HirKind::Empty));
            if parts.len() < count {
                parts.push(Hir::empty());
            }
            Some(Hir::alternation(parts))
        }
    }
}

/// One character from each of the ranges in turn.
fn sequence(ranges: Vec<(u32, u32)>, replace: &mut Replace) -> Option<Hir> {
    let mut parts = Vec::new();
    for range in ranges {
        parts.push(replace(vec![range])?);
    }
    Some(Hir::concat(parts))
}
