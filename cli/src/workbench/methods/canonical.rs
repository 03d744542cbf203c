//! Shift-reduce parsing with k tokens of lookahead, by the states that `lr` builds.

use std::iter::repeat_n;

use zubr::internals::grammar::SymbolId;

use super::{Run, Stuck, describe_reduction};
use crate::workbench::lookahead::Word;
use crate::workbench::lr::{State, reduction};

pub(super) fn parse(k: usize, states: &[State], run: &mut Run<'_>) -> Result<(), Stuck> {
    let grammar = run.grammar;
    let mut stack: Vec<(SymbolId, usize)> = Vec::new();
    let top = |stack: &[(SymbolId, usize)]| &states[stack.last().map_or(0, |&(_, state)| state)];
    loop {
        let (state, token) = (top(&stack), run.next_token());
        let shown = stack
            .iter()
            .rev()
            .map(|&(symbol, state)| format!("{} {state}", grammar.spelling(symbol)));
        let shown = shown.chain(["0".to_owned()]);
        // A lookahead has `$end` more than once only if a rule has it.
        let padded = |ends| Word::new(run.ahead().chain(repeat_n(SymbolId::END, ends)).take(k));
        let action = (0..=k).find_map(|ends| state.actions.get(&padded(ends)));
        match (action.map(|&item| reduction(grammar, item)), state.targets.get(&token)) {
            (Some(Some(rule)), _) if !grammar.is_accepting(rule) => {
                run.note(shown, || describe_reduction(grammar, rule));
                run.reduce(rule);
                let rule = &grammar.rules[rule];
                stack.truncate(stack.len() - rule.right.len());
                stack.push((rule.left, top(&stack).targets[&rule.left]));
            }
            (Some(None), Some(_))
                if run.is_at_end()
                    && matches!(stack[..], [(only, _)] if only == grammar.starts[0]) =>
            {
                run.note(shown, || "accept".to_owned());
                return Ok(());
            }
            (Some(None), Some(&target)) if run.can_shift() => {
                run.note(shown, || format!("shift {target}"));
                run.shift();
                stack.push((token, target));
            }
            _ => {
                run.note(shown, || "error".to_owned());
                return Err(stuck(state, run));
            }
        }
    }
}

/// The fault is at the first token that no lookahead of the state agrees with.
fn stuck(state: &State, run: &Run<'_>) -> Stuck {
    let agreement = |word: &Word| {
        word.terminals().zip(run.ahead()).take_while(|(its, ours)| its == ours).count()
    };
    let longest = state.actions.keys().map(agreement).max().unwrap_or(0);
    let closest = state.actions.keys().filter(|word| agreement(word) == longest);
    let mut expected: Vec<_> = closest.filter_map(|word| word.terminals().nth(longest)).collect();
    expected.dedup();
    Stuck { position: run.position + longest, expected }
}
