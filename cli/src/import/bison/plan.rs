//! Decides for each flex rule where it applies, what it matches and what it does.

use std::collections::BTreeSet;

use zubr::internals::grammar::SymbolId;
use zubr::internals::syntax::ast::ModeChange;

use super::action::{Effect, Interpreter, Outcome};
use super::flex::{File, Item, Rule};
use super::pattern::{Pattern, Patterns};

/// Indices of start conditions.
pub type Modes = BTreeSet<usize>;

pub struct Planned<'a> {
    pub offset: usize,
    pub written: &'a Rule<'a>,
    pub modes: Modes,
    /// The error says why the rule is not carried over.
    pub pattern: Result<Pattern, String>,
    pub effect: Effect,
}

impl Planned<'_> {
    /// It takes one such rule for a grammar to have a lexer of its own.
    pub fn stays_a_pattern(&self) -> bool {
        let is_literal = |pattern: &Pattern| pattern.body.literal().is_some();
        match self.effect.outcome {
            Outcome::Skip | Outcome::More => self.pattern.is_ok(),
            Outcome::Token(_) => self.pattern.as_ref().is_ok_and(|pattern| !is_literal(pattern)),
            _ => false,
        }
    }

    pub fn has_context(&self) -> bool {
        self.pattern.as_ref().is_ok_and(|pattern| pattern.has_context)
    }
}

pub fn rules<'a>(
    file: &'a File<'a>,
    patterns: &mut Patterns<'_>,
    interpreter: &Interpreter<'_>,
) -> Vec<Planned<'a>> {
    let mut rules = Vec::new();
    for &(offset, ref item) in &file.items {
        let Item::Rule(written) = item else { continue };
        let (modes, effect) = (modes(file, written), interpreter.effect(written.action));
        let is_declared = |name: &str| name == "*" || file.conditions.iter().any(|it| it.0 == name);
        let pattern = match written.conditions.iter().find(|name| !is_declared(name)) {
            Some(name) => Err(format!("the start condition `{name}` is not declared")),
            None if written.pattern != "<<EOF>>" => {
                patterns.rule(written.pattern, file.ignores_case)
            }
            None if effect.outcome == Outcome::Token(SymbolId::END) && !effect.has_other_code => {
                Err("zubr ends the input by itself".to_owned())
            }
            None => {
                Err("nothing runs at the end of the input, which is an error only in a pushed \
                mode or after `%more`"
                    .to_owned())
            }
        };
        rules.push(Planned { offset, written, modes, pattern, effect });
    }
    nest_modes(&mut rules);
    for rule in &mut rules {
        let doubts = [
            (
                rule.has_context(),
                "the trailing context is not carried over, so the rule comes last",
            ),
            (
                rule.effect.changes_mode_sometimes,
                "the mode always changes, where the action has a condition",
            ),
            (
                rule.effect.reads_input.is_some(),
                "the action reads on by itself, which takes a longer pattern or `$lexer.consume`",
            ),
        ];
        rule.effect.doubts.extend(doubts.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
    }
    rules
}

fn modes(file: &File<'_>, rule: &Rule<'_>) -> Modes {
    let applies = |&mode: &usize| match file.conditions[mode] {
        (_, is_exclusive) if rule.conditions.is_empty() => !is_exclusive,
        (name, _) => rule.conditions.contains(&name) || rule.conditions.contains(&"*"),
    };
    (0..file.conditions.len()).filter(applies).collect()
}

/// A start condition that is left when a counter has run down, as for nested comments, is a mode
/// that is pushed and popped.
fn nest_modes(rules: &mut [Planned<'_>]) {
    for closer in 0..rules.len() {
        let Planned { modes, effect, .. } = &rules[closer];
        let (Some(&mode), 1) = (modes.first(), modes.len()) else { continue };
        if !effect.changes_mode_sometimes || effect.outcome != Outcome::Skip {
            continue;
        }
        let counters = effect.decrements.clone();
        let deepens = |rule: &Planned<'_>| {
            rule.modes.contains(&mode)
                && rule.effect.increments.iter().any(|it| counters.contains(it))
        };
        if !rules.iter().any(deepens) {
            continue;
        }
        for (index, rule) in rules.iter_mut().enumerate() {
            let opens = deepens(rule) || rule.effect.mode_change == Some(ModeChange::Begin(mode));
            if opens || index == closer {
                let change = if index == closer { ModeChange::Pop } else { ModeChange::Push(mode) };
                (rule.effect.mode_change, rule.effect.changes_mode_sometimes) =
                    (Some(change), false);
            }
        }
    }
}
