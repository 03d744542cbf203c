//! The automaton as text, with Bison's numbers for rules.

use std::io::{self, Write};

use zubr::internals::automaton::{Automaton, Choice, Conflict, State, Verdict};
use zubr::internals::diagnostic::count;
use zubr::internals::grammar::{Grammar, RuleId};
use zubr::internals::syntax::ast::ConflictKind;

use super::shown_items;
use crate::notation::{show_item, show_rule};
use crate::table;

pub fn automaton(
    grammar: &Grammar,
    automaton: &Automaton,
    output: &mut dyn Write,
) -> io::Result<()> {
    let by_state = || automaton.conflicts.chunk_by(|first, second| first.state == second.state);
    for conflicts in by_state() {
        let [shift_reduce, reduce_reduce] = [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce]
            .map(|kind| conflicts.iter().map(|conflict| conflict.count(kind)).sum::<usize>());
        let counts =
            [(shift_reduce, "shift/reduce conflict"), (reduce_reduce, "reduce/reduce conflict")];
        let counts: Vec<String> = counts
            .iter()
            .filter(|(number, _)| *number > 0)
            .map(|(number, kind)| count(*number, kind))
            .collect();
        writeln!(output, "In state {}: {}", conflicts[0].state, counts.join(", "))?;
    }
    writeln!(output, "{}Grammar\n", if automaton.conflicts.is_empty() { "" } else { "\n" })?;
    let rule = |rule: RuleId| vec![rule.to_string(), show_rule(grammar, rule)];
    table::write(output, 4, &grammar.rules.ids().map(rule).collect::<Vec<_>>())?;

    let mut conflicts = by_state().peekable();
    for (id, state) in automaton.states.entries() {
        writeln!(output, "\nState {id}\n")?;
        let items = shown_items(grammar, state)
            .into_iter()
            .map(|item| vec![item.rule.to_string(), show_item(grammar, item)]);
        table::write(output, 4, &items.collect::<Vec<_>>())?;
        writeln!(output)?;
        table::write(
            output,
            4,
            &actions(grammar, state, conflicts.next_if(|it| it[0].state == id).unwrap_or_default()),
        )?;
        for settlement in &state.settlements {
            let outcome = match settlement.verdict {
                Verdict::Shift => "a shift",
                Verdict::Reduce => "a reduction",
                Verdict::Error => "an error",
            };
            writeln!(
                output,
                "    Precedence settles rule {} against {} as {outcome}.",
                settlement.rule,
                grammar.spelling(settlement.token)
            )?;
        }
    }
    Ok(())
}

/// What yacc would not take in a conflict is in brackets.
fn actions(grammar: &Grammar, state: &State, conflicts: &[Conflict]) -> Vec<Vec<String>> {
    let describe = |choice: Choice| match choice {
        Choice::Shift(target) => format!("shift, and go to state {target}"),
        Choice::Reduce(rule) if grammar.is_accepting(rule) => "accept".to_owned(),
        Choice::Reduce(rule) => {
            format!("reduce by rule {rule} ({})", grammar.spelling(grammar.rules[rule].left))
        }
        Choice::Error => "error (nonassociative)".to_owned(),
    };
    let mut on_tokens: Vec<_> =
        state.decisions(grammar).into_iter().map(|it| (it.token, describe(it.choice))).collect();
    for conflict in conflicts {
        let is_listed = on_tokens.iter().any(|&(token, _)| token == conflict.token);
        let first_is_taken = !conflict.can_shift && !state.errors.contains(&conflict.token);
        for (rank, &rule) in conflict.reductions.iter().enumerate() {
            match (rank == 0 && first_is_taken, is_listed) {
                (true, true) => {}
                (true, false) => on_tokens.push((conflict.token, describe(Choice::Reduce(rule)))),
                (false, _) => on_tokens
                    .push((conflict.token, format!("[{}]", describe(Choice::Reduce(rule))))),
            }
        }
    }
    on_tokens.sort_by_key(|&(token, _)| token);
    let on_tokens = on_tokens.into_iter().map(|(token, action)| (grammar.spelling(token), action));
    let default = state.default_reduction.map(|rule| ("$default", describe(Choice::Reduce(rule))));
    let gotos = state
        .gotos(grammar)
        .iter()
        .map(|goto| (grammar.spelling(goto.symbol), format!("go to state {}", goto.target)));
    on_tokens
        .chain(default)
        .chain(gotos)
        .map(|(symbol, action)| vec![symbol.to_owned(), action])
        .collect()
}
