//! Turns the steps of a parser whose shorthands are written out into those of one that has them.
//!
//! Only at the end of `item: "pub" "fn" NAME` is it known that `"pub"` was a `"pub"?`. The reduction
//! for that belongs further back, so the steps are a linked list:
//!
//! ```text
//! parser   shift "pub"                  shift "fn"   shift NAME   reduce item
//! tree     shift "pub"   reduce "pub"?  shift "fn"   shift NAME   reduce item
//! ```

use alloc::vec::Vec;
use core::mem;

use crate::index::{Rule, Terminal};
use crate::span::Span;
use crate::tables::TreeRules;

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Shift(Terminal, Span),
    Reduce(Rule),
    Discard,
    Skip(Terminal, Span),
}

/// The place before the first step. The list is a ring through it.
const HEAD: usize = 0;

#[derive(Clone, Debug)]
pub(super) struct Log {
    /// Each with the index of the next.
    steps: Vec<(Step, usize)>,
    last: usize,
    /// The head, and then for each symbol on the parser's stack the step that finished it.
    stack: Vec<usize>,
}

impl Log {
    pub fn new() -> Self {
        Self { steps: Vec::from([(Step::Discard, HEAD)]), last: HEAD, stack: Vec::from([HEAD]) }
    }

    /// Returns the index of the new step.
    fn insert_after(&mut self, before: usize, step: Step) -> usize {
        let index = self.steps.len();
        let next = mem::replace(&mut self.steps[before].1, index);
        self.steps.push((step, next));
        if before == self.last {
            self.last = index;
        }
        index
    }

    pub fn shift(&mut self, terminal: Terminal, span: Span) {
        let step = self.insert_after(self.last, Step::Shift(terminal, span));
        self.stack.push(step);
    }

    /// `rule` is the parser's, and has `length` symbols.
    pub fn reduce(&mut self, rules: &TreeRules, rule: Rule, length: usize) {
        let beneath = self.stack.len() - length - 1;
        let nodes = rules.node_ends.range(rule.index());
        let (mut place, mut passed) = (self.stack[beneath], 0);
        for node in nodes.clone() {
            let (shown, end) = (rules.nodes.get(2 * node), rules.nodes.get(2 * node + 1));
            if node + 1 == nodes.end {
                place = self.last;
            } else if end > passed {
                (place, passed) = (self.stack[beneath + end], end);
            }
            place = self.insert_after(place, Step::Reduce(Rule::new(shown)));
        }
        self.stack.truncate(beneath + 1);
        self.stack.push(place);
    }

    pub fn discard(&mut self) {
        self.insert_after(self.last, Step::Discard);
        self.stack.pop();
    }

    pub fn skip(&mut self, terminal: Terminal, span: Span) {
        self.insert_after(self.last, Step::Skip(terminal, span));
    }

    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let mut index = HEAD;
        core::iter::from_fn(move || {
            index = self.steps[index].1;
            (index != HEAD).then(|| self.steps[index].0)
        })
    }
}
