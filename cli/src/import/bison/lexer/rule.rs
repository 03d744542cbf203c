//! Chooses the declarations for one flex rule.
//!
//! On a tie flex takes the earlier rule, and zubr a literal. So rules stay patterns, in their
//! order, and one becomes a literal only where no earlier rule matches the same text.

use std::collections::{BTreeMap, BTreeSet};

use zubr::internals::diagnostic::list;
use zubr::internals::grammar::SymbolId;

use super::Writer;
use super::declaration::Declaration;
use crate::import::bison::c;
use crate::import::bison::effect::{Change, Effect, Outcome};
use crate::import::bison::eval::Case;
use crate::import::bison::pattern::Pattern;
use crate::import::bison::plan::{Modes, Planned};

/// A note names no more of the things that an action may also do.
const ALTERNATIVES: usize = 4;

impl Writer<'_> {
    pub(super) fn rule(&mut self, index: usize) {
        let rule = &self.plan.rules[index];
        let (offset, written) = (rule.offset, rule.written);
        let whole = format!("{} {}", written.pattern, written.action);
        let mut declarations = Vec::new();
        for (modes, cases) in &rule.variants {
            match rule.pattern() {
                Some(pattern) => declarations.extend(self.variant(index, pattern, modes, cases)),
                None => declarations.extend(self.end_of_input(offset, modes, cases)),
            }
        }
        if written.is_implicit && declarations.is_empty() {
            return;
        }
        if let Some((modes, _)) = rule.variants.first() {
            self.enter(modes);
        }
        self.list_doubts(rule);
        if declarations.is_empty() {
            let reason = match &rule.pattern {
                Err(reason) => reason,
                Ok(None) => "zubr ends the input by itself",
                Ok(Some(_)) if rule.may_give(Outcome::Reject) => {
                    "it leaves its text to other rules"
                }
                Ok(Some(_)) => "it gives no token of the grammar, so its text is an error",
            };
            return self.keep(offset, &whole, &format!("the rule is kept as a comment: {reason}"));
        }
        self.presume_keywords(rule);
        self.presume_tokens(rule, &mut declarations);
        if rule.action.has_other_code && !written.shares_action && !written.is_implicit {
            self.keep(offset, written.action, "an action is kept as a comment");
        } else if written.action.contains("/*") || written.action.contains("//") {
            self.comment(written.action);
        }
        for declaration in &declarations {
            self.declare(declaration);
        }
    }

    fn list_doubts(&mut self, rule: &Planned<'_>) {
        for doubt in &rule.doubts {
            self.doubt(rule.offset, doubt);
        }
        if rule.reads_start_of_text
            && rule.variants.iter().any(|(modes, _)| self.may_follow_more(modes))
        {
            self.doubt(
                rule.offset,
                "`yytext` is taken to start here, and not where `yymore` was called",
            );
        }
        let mut by_cause: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        let fails = |effect: &Effect| match effect.outcome {
            Outcome::Token(token) => self.vocabulary.is_fault(token),
            outcome => outcome == Outcome::Invalid,
        };
        let may_fail = rule.alternatives.iter().any(|(effect, _)| fails(effect));
        for (effect, cause) in rule.alternatives.iter().filter(|it| !fails(&it.0)) {
            by_cause.entry(cause).or_default().insert(self.describe(effect));
        }
        if may_fail {
            self.doubt(rule.offset, "the action may also fail, and that check is not carried over");
        }
        for (cause, all) in by_cause {
            let mut others: Vec<String> = all.iter().take(ALTERNATIVES).cloned().collect();
            others.extend((all.len() > ALTERNATIVES).then(|| "do more".to_owned()));
            let cause = if cause.is_empty() {
                "what is not known".to_owned()
            } else {
                format!("`{cause}`")
            };
            self.doubt(
                rule.offset,
                &format!("depending on {cause}, the action may also {}", list(others, "or")),
            );
        }
    }

    fn describe(&self, effect: &Effect) -> String {
        let mut text = match effect.outcome {
            Outcome::Skip => "skip the text".to_owned(),
            Outcome::More => "keep the text".to_owned(),
            Outcome::END => "end the input".to_owned(),
            Outcome::Token(token) => format!("return `{}`", self.token_name(token)),
            Outcome::Invalid => "fail".to_owned(),
            Outcome::Reject => "leave the text to other rules".to_owned(),
            Outcome::Unknown => "return something else".to_owned(),
        };
        match effect.changes.last() {
            Some(&(Change::Begin(condition) | Change::Push(condition))) => {
                text += &format!(" and go to `{}`", self.file.conditions[condition].0);
            }
            Some(Change::Pop) => text += " and pop",
            None => {}
        }
        text + if effect.given_back.is_some() { " and give text back" } else { "" }
    }

    fn end_of_input(
        &mut self,
        offset: usize,
        modes: &Modes,
        cases: &[Case],
    ) -> Option<Declaration> {
        let (_, effect) = cases.first()?.endings.first()?;
        let does_nothing = match effect.outcome {
            Outcome::Skip | Outcome::More => effect.changes.is_empty(),
            outcome => outcome == Outcome::END,
        };
        if effect.outcome == Outcome::Unknown {
            self.doubt(offset, "what the action returns is taken to be the end of the input");
            return None;
        }
        (!does_nothing).then(|| Declaration::at_end(offset, modes.clone(), effect.clone()))
    }

    fn variant(
        &mut self,
        index: usize,
        pattern: &Pattern,
        modes: &Modes,
        cases: &[Case],
    ) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        for case in
            cases.iter().filter(|it| it.endings.iter().any(|it| it.1.outcome != Outcome::Reject))
        {
            let body = case.text.as_ref().unwrap_or(&pattern.body);
            let Some((read, effect)) = case.endings.first() else { continue };
            let mut declaration = Declaration::new(
                self.plan.rules[index].offset,
                modes.clone(),
                body.clone(),
                effect.clone(),
            );
            (declaration.starts_line, declaration.ahead) =
                (pattern.starts_line, pattern.context.clone());
            if read.is_some() {
                let is_exact = case.text.is_some() || cases.len() == 1;
                declarations.extend(self.reading(index, declaration, case, is_exact));
            } else if effect.outcome != Outcome::Invalid
                || case.text.is_some()
                || !self.is_error_anyway(index, pattern, case)
            {
                declaration.alias = self.alias(index, pattern);
                declarations.push(declaration);
            }
        }
        declarations
    }

    /// What no rule matches is an error too. That holds for single bytes which no later rule takes.
    fn is_error_anyway(&self, index: usize, pattern: &Pattern, case: &Case) -> bool {
        let rule = &self.plan.rules[index];
        let Some(language) = case.language.as_ref().or_else(|| self.language(rule)) else {
            return false;
        };
        let takes = |later: &Planned<'_>| {
            !later.conditions.is_disjoint(&rule.conditions)
                && later.effects().any(|effect| effect.outcome != Outcome::Invalid)
                && later.pattern().is_some_and(|it| {
                    (0..=u8::MAX).any(|byte| language.uses(byte) && it.matches(&[byte]))
                })
        };
        pattern.context.is_none()
            && language.fixed_length() == Some(1)
            && !self.plan.rules[index + 1..].iter().any(takes)
    }

    /// The rule as an alias, which reads better in the grammar and in messages.
    fn alias(&self, index: usize, pattern: &Pattern) -> Option<String> {
        let (grammar, rules) = (self.original.grammar, &self.plan.rules);
        let (text, token) = (pattern.literal.clone()?, only_token(&rules[index])?);
        let is_rival = |(other_index, other): (usize, &Planned<'_>)| {
            let Some(other_pattern) = other.pattern() else {
                return other.may_give(Outcome::Token(token));
            };
            let wins = other_index < index
                && !other.conditions.is_disjoint(&rules[index].conditions)
                && other_pattern.matches(text.as_bytes());
            other_index != index
                && (other.may_give(Outcome::Token(token))
                    || other_pattern.literal.as_ref() == Some(&text)
                    || wins)
        };
        // It takes one pattern for a grammar to have a lexer of its own.
        let stays_a_pattern = |rule: &Planned<'_>| {
            rule.pattern().is_some_and(|it| {
                rule.may_give(Outcome::Skip) || it.literal.is_none() && only_token(rule).is_some()
            })
        };
        let symbol = &grammar.symbols[token];
        let is_free = c::is_word(&symbol.name)
            && symbol.alias.is_none()
            && !token.is_predefined()
            && pattern.is_unconditional()
            && rules.iter().any(stays_a_pattern)
            && grammar.terminals().all(|other| grammar.literal_text(other).as_ref() != Some(&text))
            && !rules.iter().enumerate().any(is_rival);
        is_free.then(|| format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"")))
    }
}

/// The token of a rule that is a single plain declaration.
fn only_token(rule: &Planned<'_>) -> Option<SymbolId> {
    let [(_, cases)] = &rule.variants[..] else { return None };
    let [Case { endings, .. }] = &cases[..] else { return None };
    match endings[..] {
        [(None, Effect { outcome: Outcome::Token(token), given_back: None, ref changes, .. })]
            if changes.len() < 2 =>
        {
            Some(token)
        }
        _ => None,
    }
}
