//! Tells whether an expression matches a text, in time that is linear in both.

use std::cell::RefCell;

use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::nfa::thompson::{Compiler, Config};
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, Look, Repetition};

use super::expression::{ByteSet, Expression, byte_set, ignoring_case};

/// In bytes. A larger expression is taken to match nothing; no lexer could hold it anyway.
const LARGEST_AUTOMATON: usize = 4 << 20;

pub struct Matcher(Option<(PikeVM, RefCell<Cache>)>);

impl Matcher {
    pub fn new(expression: &Expression) -> Self {
        let whole = Hir::concat(vec![lower(expression, false), Hir::look(Look::End)]);
        let config = Config::new().utf8(false).nfa_size_limit(Some(LARGEST_AUTOMATON));
        let automaton = Compiler::new().configure(config).build_from_hir(&whole).ok();
        Self(automaton.and_then(|it| PikeVM::new_from_nfa(it).ok()).map(|machine| {
            let cache = RefCell::new(machine.create_cache());
            (machine, cache)
        }))
    }

    /// Whether it matches all of `text`.
    pub fn matches(&self, text: &[u8]) -> bool {
        self.0.as_ref().is_some_and(|(machine, cache)| {
            machine.is_match(&mut cache.borrow_mut(), Input::new(text).anchored(Anchored::Yes))
        })
    }
}

fn lower(expression: &Expression, ignores_case: bool) -> Hir {
    let all = |parts: &[Expression]| parts.iter().map(|it| lower(it, ignores_case)).collect();
    match expression {
        Expression::Byte(byte) => class(&byte_set(|it| it == *byte), ignores_case),
        Expression::Character(character) => Hir::literal(character.to_string().into_bytes()),
        Expression::Class(set) => class(set, ignores_case),
        Expression::Sequence(parts) => Hir::concat(all(parts)),
        Expression::Choice(parts) => Hir::alternation(all(parts)),
        Expression::Repeat(inner, least, most) => Hir::repetition(Repetition {
            min: *least as u32,
            max: most.map(|most| most as u32),
            greedy: true,
            sub: lower(inner, ignores_case).into(),
        }),
        Expression::Named(_, inner) => lower(inner, ignores_case),
        Expression::Case(ignores, inner) => lower(inner, *ignores),
    }
}

fn class(set: &ByteSet, ignores_case: bool) -> Hir {
    let set = if ignores_case { ignoring_case(set) } else { *set };
    let bytes = (0..=u8::MAX).filter(|&byte| set[usize::from(byte)]);
    Hir::class(Class::Bytes(ClassBytes::new(bytes.map(|byte| ClassBytesRange::new(byte, byte)))))
}
