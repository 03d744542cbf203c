//! Takes `head(?=tail)` and `head(?!tail)` apart.
//!
//! regex-syntax has no look-ahead. So `pattern` makes a named group of it, which is found again here.

use regex_syntax::hir::{Class, Hir, HirKind, Look};
use zubr_runtime::__private::LookAhead;

/// A name that no pattern has by chance.
pub(super) const GROUP: &str = "zubr.look.ahead";

/// A pattern, with its look-ahead apart.
pub(super) struct Expression {
    pub head: Hir,
    pub tail: Option<Tail>,
}

pub(super) struct Tail {
    pub expression: Hir,
    pub is_negative: bool,
}

/// What the DFA is built from.
#[derive(Default)]
pub(super) struct Patterns {
    /// By lexical rule: all that counts towards the longest match.
    pub wholes: Vec<Hir>,
    /// By lexical rule.
    pub look_aheads: Vec<Option<LookAhead>>,
    /// The heads and tails that are also matched on their own, each with its lexical rule.
    pub parts: Vec<(Hir, usize)>,
}

impl Expression {
    /// `None` unless the group ends every match of `whole`.
    pub fn split(whole: &Hir, is_negative: bool) -> Option<Self> {
        let (mut head, mut rest) = (Vec::new(), whole);
        loop {
            match rest.kind() {
                HirKind::Capture(group) if group.name.as_deref() == Some(GROUP) => {
                    let tail = Tail { expression: (*group.sub).clone(), is_negative };
                    return Some(Self { head: Hir::concat(head), tail: Some(tail) });
                }
                HirKind::Capture(group) => rest = &group.sub,
                HirKind::Concat(parts) => {
                    let (last, others) = parts.split_last()?;
                    head.extend_from_slice(others);
                    rest = last;
                }
                _ => return None,
            }
        }
    }

    pub fn whole(&self) -> Hir {
        match &self.tail {
            Some(Tail { expression, is_negative: false }) => {
                Hir::concat(vec![self.head.clone(), expression.clone()])
            }
            _ => self.head.clone(),
        }
    }
}

impl Patterns {
    /// Adds the next lexical rule.
    pub fn push(&mut self, expression: Expression, is_text: bool) {
        let (rule, part, whole) = (self.wholes.len(), self.parts.len(), expression.whole());
        let Expression { head, tail } = expression;
        self.look_aheads.push(tail.map(|Tail { expression: tail, is_negative }| {
            if is_negative {
                self.parts.push((tail, rule));
                LookAhead::Negative(part)
            } else if let Some(length) = fixed_length(&tail, is_text) {
                LookAhead::FixedTail(length)
            } else if let Some(length) = fixed_length(&head, is_text) {
                LookAhead::FixedHead(length)
            } else {
                let (is_lazy, has_lazy_head) = (is_lazy(&whole), is_lazy(&head));
                self.parts.extend([(head, rule), (tail, rule)]);
                LookAhead::Parts { head: part, is_lazy, has_lazy_head }
            }
        }));
        self.wholes.push(whole);
    }

    /// Whether a match of the rule may turn out to be none.
    pub fn is_conditional(&self, rule: usize) -> bool {
        matches!(self.look_aheads.get(rule), Some(Some(LookAhead::Negative(_))))
    }
}

/// Whether the expression has a lazy quantifier, and so ends at its first match.
pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// Whether it can match the empty string anywhere but at the end of the input.
pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(Look::End) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Alternation(parts) => parts.iter().any(can_be_empty),
        other => other.subs().iter().all(can_be_empty),
    }
}

/// How many characters each match has, if all have as many.
fn fixed_length(hir: &Hir, is_text: bool) -> Option<usize> {
    match hir.kind() {
        HirKind::Literal(bytes) if is_text => {
            Some(String::from_utf8_lossy(&bytes.0).chars().count())
        }
        HirKind::Literal(bytes) => Some(bytes.0.len()),
        HirKind::Class(Class::Unicode(class)) if !is_text => {
            class.minimum_len().filter(|&length| Some(length) == class.maximum_len())
        }
        HirKind::Class(_) => Some(1),
        HirKind::Repetition(repetition) if repetition.max == Some(repetition.min) => {
            fixed_length(&repetition.sub, is_text)?.checked_mul(repetition.min as usize)
        }
        HirKind::Repetition(_) => None,
        HirKind::Alternation(parts) => {
            let lengths: Vec<_> = parts.iter().map(|part| fixed_length(part, is_text)).collect();
            lengths[0].filter(|_| lengths.iter().all(|length| *length == lengths[0]))
        }
        other => other
            .subs()
            .iter()
            .try_fold(0_usize, |sum, it| sum.checked_add(fixed_length(it, is_text)?)),
    }
}
