//! Declares what flex does without a rule, and stops what zubr would do without one.

use std::collections::{BTreeMap, BTreeSet};

use zubr::internals::grammar::SymbolId;

use super::Writer;
use super::declaration::{Declaration, skip};
use crate::import::bison::effect::{Change, Effect, Outcome};
use crate::import::bison::expression::{ByteSet, Expression, byte_set};
use crate::import::bison::plan::Modes;
use crate::import::bison::starts::Starts;
use crate::import::result::Note;

impl Writer<'_> {
    pub(super) fn implicit_rules(&mut self, starts: &Starts) {
        if self.file.has_rules_section {
            self.default_rule();
        } else {
            self.note(0, "the file has no `%%`, and so no rules");
        }
        self.end_in_pushed_modes();
        self.enter(&Modes::from([self.plan.start]));
        self.unmade_tokens(starts);
        for (_, name) in
            self.mode_names.iter().enumerate().filter(|it| !self.declared_modes.contains(&it.0))
        {
            self.text += &format!("%mode {name} {{}}\n");
        }

        let (offset, outside) = (self.file.rules_start + 1, &self.plan.outside);
        for doubt in &outside.entry_doubts {
            self.doubt(offset, doubt);
        }
        if self.plan.has_own_yylex {
            self.doubt(
                offset,
                "what the code's own `yylex` does to the tokens is not carried over",
            );
        }
        if !outside.entry_outcomes.is_empty() && starts.tokens.is_empty() {
            self.doubt(
                offset,
                "the tokens that the code before the rules returns are not carried over",
            );
        }
        for (_, mode) in
            self.plan.modes.iter().enumerate().filter(|it| !self.plan.entered.contains(&it.0))
        {
            let mut rules = self.plan.rules.iter();
            if let Some(rule) = rules
                .find(|it| it.written.conditions.contains(&self.file.conditions[mode.condition].0))
                && mode.memory.is_empty()
            {
                self.note(
                    rule.offset,
                    format!(
                        "nothing is seen to enter `{}`",
                        self.file.conditions[mode.condition].0
                    ),
                );
            }
        }
    }

    /// flex echoes a character that no rule matches, and goes on.
    fn default_rule(&mut self) {
        let Some(last) = self.plan.rules.last().filter(|_| !self.file.lacks_default_rule) else {
            return;
        };
        let mut gaps: BTreeMap<ByteSet, Modes> = BTreeMap::new();
        for (number, mode) in self.plan.modes.iter().enumerate() {
            let rules =
                self.plan.rules.iter().filter(|rule| rule.conditions.contains(&mode.condition));
            let rules =
                rules.filter(|rule| !rule.effects().all(|it| it.outcome == Outcome::Reject));
            let patterns =
                rules.filter_map(|rule| rule.pattern()).filter(|it| it.is_unconditional());
            let gap = byte_set(|byte| !patterns.clone().any(|it| it.matches(&[byte])));
            if gap[1..].contains(&true) {
                gaps.entry(gap).or_default().insert(number);
            }
        }
        for (gap, modes) in gaps {
            self.enter(&modes);
            let message =
                "flex's default rule skips what no other rule matches; without it that is an error";
            self.doubt(last.offset, message);
            self.declare(&Declaration::new(
                last.offset,
                modes,
                Expression::Class(gap.into()),
                skip(&[]),
            ));
        }
    }

    /// flex lets the input end in any start condition, and zubr only in one that is not pushed.
    fn end_in_pushed_modes(&mut self) {
        let plan = self.plan;
        let of_parser = plan.outside.parser_changes.iter().flat_map(|it| &it.changes);
        let mut bottom: Modes = of_parser
            .filter_map(|it| if let Change::Begin(mode) = it { Some(*mode) } else { None })
            .collect();
        bottom.insert(plan.start);
        let (mut begins, mut ended) = (Vec::new(), Modes::new());
        for rule in &plan.rules {
            for (modes, cases) in &rule.variants {
                for (_, effect) in cases.iter().flat_map(|case| &case.endings) {
                    match effect.changes[..] {
                        [Change::Begin(target), ..] => begins.push((Some(modes), target)),
                        [Change::Pop, .., Change::Begin(target)] => begins.push((None, target)),
                        _ => {}
                    }
                    let goes_on = effect.outcome != Outcome::END && !effect.changes.is_empty();
                    if rule.pattern().is_none() && (goes_on || effect.outcome == Outcome::Invalid) {
                        ended.extend(modes);
                    }
                }
            }
        }
        while let Some(index) =
            begins.iter().position(|(from, _)| from.is_none_or(|it| !it.is_disjoint(&bottom)))
        {
            bottom.insert(begins.swap_remove(index).1);
        }
        let is_open = |mode: &usize| {
            !bottom.contains(mode) && !ended.contains(mode) && plan.modes[*mode].nested.is_empty()
        };
        let open: Modes = plan.entered.iter().copied().filter(is_open).collect();
        if !open.is_empty() {
            self.enter(&open);
            self.comment("As in flex, the input may end here.");
            self.declare(&Declaration::at_end(0, open, skip(&[Change::Pop])));
        }
    }

    pub(super) fn used_tokens(&self) -> BTreeSet<SymbolId> {
        let grammar = self.original.grammar;
        let used = grammar.rules.iter().flat_map(|it| &it.right).copied();
        used.filter(|&it| grammar.is_terminal(it) && !it.is_predefined()).collect()
    }

    /// In zubr an alias or a character matches itself, unless its token has a pattern.
    fn unmade_tokens(&mut self, starts: &Starts) {
        let (grammar, used) = (self.original.grammar, self.used_tokens());
        let is_unknown = |effect: &Effect| effect.outcome == Outcome::Unknown;
        let is_incomplete = self
            .plan
            .rules
            .iter()
            .any(|rule| rule.pattern.is_err() || rule.effects().any(is_unknown));
        for token in grammar.terminals().filter(|it| !it.is_predefined()) {
            if self.made_tokens.contains(&token) || self.presumed_tokens.contains(&token) {
                continue;
            }
            let symbol = &grammar.symbols[token];
            let is_used = used.contains(&token) && !starts.tokens.contains(&token);
            let matches_itself = symbol.literal().is_some() && is_used && is_incomplete;
            if is_used {
                let fate =
                    if matches_itself { "matches its own spelling" } else { "never matches" };
                let message = format!("no imported rule returns `{}`, so it {fate}", symbol.name);
                self.notes.push(Note::new(self.original.source, symbol.span.start, message));
            }
            if symbol.literal().is_some() && !matches_itself {
                self.text +=
                    &format!("%token {} /[^\\s\\S]/ // No rule returns it.\n", symbol.name);
            }
        }
    }
}
