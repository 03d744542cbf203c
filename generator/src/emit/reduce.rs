//! The `match` that has an arm for each rule.

use super::text::{Lines, alternatives, comment};
use super::{Emitter, actions};
use crate::collections::{Id, IndexVec, SortedMap, SortedSet};
use crate::grammar::{RuleId, Step};
use crate::values::{Control, Evaluation};

/// Up to so many arms are in one `match` inside the parser's loop.
const LARGEST_MATCH: usize = 400;
/// Beyond that the rules go into functions of so many, since compile time grows faster than a function.
const RULES_PER_FUNCTION: usize = 64;
/// Up to so many, each arm has its own goto. That runs faster, and compiles more slowly.
const MOST_GOTOS: usize = 150;
/// An arm goes on with so many reductions at most, after its own.
const MOST_SEQUELS: usize = 2;

/// What an arm does, and the length and the nonterminal that it gives the driver.
#[derive(Clone, PartialEq, Eq)]
struct Arm {
    statements: Vec<String>,
    length: usize,
    left: usize,
}

impl Emitter<'_> {
    /// The body of `reduce`. The functions that it calls go into `methods`.
    pub(super) fn reduce(&self, methods: &mut Lines) -> String {
        let arms = self.grammar.rules.entries().map(|(id, rule)| Arm {
            statements: if self.grammar.is_accepting(id) {
                Vec::new()
            } else {
                self.statements(rule)
            },
            length: rule.right.len(),
            left: rule.left.index() - self.grammar.terminal_count,
        });
        let arms: IndexVec<RuleId, Arm> = arms.collect();
        // Rules without code share an arm if they have the same length and left side.
        let idle = arms.iter().filter(|arm| arm.statements.is_empty());
        let shapes: SortedSet<_> = idle.clone().map(|arm| (arm.length, arm.left)).collect();
        let count = arms.len() - idle.count() + shapes.len();
        if count <= LARGEST_MATCH {
            self.one_match(&arms, count <= MOST_GOTOS)
        } else {
            self.split_match(&arms, methods)
        }
    }

    /// With constants in every arm, a goto need not wait for its rule to be looked up.
    fn one_match(&self, arms: &IndexVec<RuleId, Arm>, has_own_gotos: bool) -> String {
        let mut body = Lines::default();
        let mut idle: SortedMap<(usize, usize), Vec<usize>> = SortedMap::new();
        // No action may run after one that has reported an error.
        let has_sequels = !self.uses(Control::Report);
        let (head, call) =
            if has_own_gotos { ("Ok(", "goto") } else { ("let (length, left) = ", "") };
        body.open(format!("{head}match rule"));
        for (id, arm) in arms.entries() {
            let Arm { statements, length, left } =
                if has_sequels { self.with_sequels(arm.clone(), arms) } else { arm.clone() };
            if statements.is_empty() {
                idle.push((length, left), id.index());
            } else {
                self.write_arm(&mut body, id, &statements, &format!("{call}({length}, {left})"));
            }
        }
        for ((length, left), rules) in idle {
            body.arm(
                alternatives(&rules, |rule| rule.to_string()),
                &[],
                &format!("{call}({length}, {left})"),
            );
        }
        body.arm("_", &[], "runtime::missing_value()");
        body.close_with(if has_own_gotos { ")" } else { ";\nOk(goto(length, left))" });
        body.finish()
    }

    /// After `item`, the parser may have no choice but to reduce by `list: list item`. The arms
    /// of `item` then do so themselves, which saves the driver a goto and a jump.
    fn with_sequels(&self, mut arm: Arm, arms: &IndexVec<RuleId, Arm>) -> Arm {
        for _ in 0..MOST_SEQUELS {
            let rules = &self.sequels[arm.left];
            let Some(sequel) = rules.first().map(|&first| &arms[first]) else { break };
            if !rules.iter().all(|&rule| arms[rule] == *sequel && self.is_self_contained(rule)) {
                break;
            }
            // What the first reduction leaves unused is dropped before the next action runs.
            if !arm.statements.is_empty() {
                arm.statements = vec![format!("{{ {} }}", arm.statements.join(" "))];
            }
            arm.statements.extend(sequel.statements.iter().cloned());
            (arm.length, arm.left) = (arm.length + sequel.length - 1, sequel.left);
        }
        arm
    }

    fn is_self_contained(&self, rule: RuleId) -> bool {
        let rule = &self.grammar.rules[rule];
        let needs_driver = |step: &Step| match step {
            Step::Apply(production, _) => matches!(
                &self.values.evaluations[*production],
                Some(Evaluation::Code(body)) if !actions::is_self_contained(body)
            ),
            Step::Take(_) => false,
        };
        !self.values.predicates.contains_key(&rule.production)
            && !rule.recipe.iter().any(needs_driver)
    }

    fn split_match(&self, arms: &IndexVec<RuleId, Arm>, methods: &mut Lines) -> String {
        let busy = Vec::from_iter(arms.entries().filter(|(_, arm)| !arm.statements.is_empty()));
        let function_of = |rule: RuleId| rule.index() / RULES_PER_FUNCTION;
        let mut body = Lines::default();
        body.open(format!("match rule / {RULES_PER_FUNCTION}"));
        for group in busy.chunk_by(|first, second| function_of(first.0) == function_of(second.0)) {
            let number = function_of(group[0].0);
            body.line(format!("{number} => self.reduce_{number}(rule, context)?,"));
            methods.line("");
            methods.line("#[inline(never)]");
            methods.open(format!(
                "fn reduce_{number}(&mut self, rule: usize, context: &mut runtime::Context<__Failure>) -> Result<(), runtime::Stop<__Failure>>"
            ));
            methods.open("match rule");
            group.iter().for_each(|&(id, arm)| self.write_arm(methods, id, &arm.statements, ""));
            methods.line("_ => {}");
            methods.close();
            methods.line("Ok(())");
            methods.close();
        }
        body.line("_ => {}");
        body.close();
        body.line("Ok(goto(TABLES.rule_lengths.get(rule), TABLES.rule_lefts.get(rule)))");
        body.finish()
    }

    fn write_arm(&self, lines: &mut Lines, id: RuleId, statements: &[String], value: &str) {
        lines.line(format!("// {}", comment(&self.grammar.show_rule(id, None))));
        lines.arm(id, statements, value);
    }
}
