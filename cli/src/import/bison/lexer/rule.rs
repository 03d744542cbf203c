//! Chooses the declarations for one flex rule.
//!
//! On a tie flex takes the earlier rule, and zubr a literal. So rules stay patterns, in their
//! order, and one becomes a literal only where no earlier rule matches the same text.

use zubr::internals::grammar::SymbolId;
use zubr::internals::syntax::spell_character;

use super::Writer;
use crate::import::bison::action::{Effect, Outcome};
use crate::import::bison::c;
use crate::import::bison::expression::{Expression, byte_set};
use crate::import::bison::pattern::Pattern;
use crate::import::bison::plan::Planned;

impl Writer<'_> {
    pub(super) fn declarations(
        &mut self,
        index: usize,
        pattern: &Pattern,
        effect: &Effect,
    ) -> Vec<String> {
        let (offset, whole) = (self.rules[index].offset, self.spell(pattern, &pattern.body));
        match effect.outcome {
            Outcome::Skip => {
                vec![format!("%skip {}", self.skipped(offset, pattern, effect).unwrap_or(whole))]
            }
            Outcome::More => vec![format!("%more {whole}")],
            Outcome::Token(token) => {
                let literal = self.literal(index, pattern, token);
                vec![self.token(token, &literal.unwrap_or(whole))]
            }
            Outcome::FirstCharacter => {
                let declare = |byte: u8| {
                    let token = self.interpreter.terminal(&spell_character(byte.into()))?;
                    let matcher = self.spell(pattern, &pattern.body.starting_with(byte)?);
                    Some(self.token(token, &matcher))
                };
                let mut declarations: Vec<String> = (0..0x80).filter_map(declare).collect();
                if self.leaks_characters(index, pattern) {
                    declarations
                        .push(format!("%token {} {whole}", self.fresh_name("INVALID_TEXT")));
                }
                declarations
            }
            // What no rule matches is an error anyway.
            Outcome::Invalid
                if matches!(pattern.body, Expression::Class(_)) && self.is_last(index) =>
            {
                Vec::new()
            }
            Outcome::Invalid => vec![format!("%token {} {whole}", self.fresh_name("INVALID_TEXT"))],
            Outcome::Unknown => match self
                .name_token()
                .filter(|_| pattern.matches(b"name") || pattern.matches(b"NAME"))
            {
                Some(token) => {
                    let name = &self.original.grammar.symbols[token].name;
                    self.doubt(offset, &format!("the action is taken to return `{name}`"));
                    vec![self.token(token, &whole)]
                }
                None => {
                    let name = self.fresh_name("UNKNOWN_TOKEN");
                    self.doubt(offset, &format!("`{name}` stands in for what the action returns"));
                    vec![format!("%token {name} {whole}")]
                }
            },
        }
    }

    /// The keywords that a rule for names probably tells apart by a table or by comparisons.
    pub(super) fn looked_up_keywords(&mut self, index: usize, pattern: &Pattern) -> Vec<String> {
        let Planned { offset, written, ref effect, .. } = self.rules[index];
        if effect.outcome != Outcome::Unknown && !effect.has_several_outcomes {
            return Vec::new();
        }
        let mut keywords = self.interpreter.keywords(written.action);
        keywords.extend(self.keywords.iter().cloned());
        keywords.retain(|(word, token)| {
            pattern.matches(word.as_bytes())
                && self.rules.iter().all(|rule| rule.effect.outcome != Outcome::Token(*token))
        });
        if !keywords.is_empty() {
            self.doubt(offset, "the action is taken to look up the keywords that the code lists");
        }
        let declare = |(word, token): (String, SymbolId)| {
            let word = Expression::Sequence(word.bytes().map(Expression::Byte).collect());
            self.token(token, &self.spell(pattern, &word))
        };
        keywords.into_iter().filter(|(word, _)| word.is_ascii()).map(declare).collect()
    }

    /// Whether a later rule would accept a character for which this one has no token.
    fn leaks_characters(&self, index: usize, pattern: &Pattern) -> bool {
        let accepts = |rule: &Planned<'_>, byte: u8| {
            !rule.modes.is_disjoint(&self.rules[index].modes)
                && !matches!(rule.effect.outcome, Outcome::Invalid | Outcome::FirstCharacter)
                && rule.pattern.as_ref().is_ok_and(|later| later.matches(&[byte]))
        };
        (0..=0x80).any(|byte: u8| {
            self.interpreter.terminal(&spell_character(byte.into())).is_none()
                && pattern.matches(&[byte])
                && self.rules[index + 1..].iter().any(|rule| accepts(rule, byte))
        })
    }

    fn is_last(&self, index: usize) -> bool {
        let mut later = self.rules[index + 1..].iter().filter(|rule| rule.pattern.is_ok());
        later.all(|rule| rule.modes.is_disjoint(&self.rules[index].modes))
    }

    /// The token that a grammar most likely has for names.
    fn name_token(&self) -> Option<SymbolId> {
        let grammar = self.original.grammar;
        ["IDENTIFIER", "IDENT", "ID", "NAME"].iter().find_map(|wanted| {
            let is_named = |name: &str| name.rsplit('_').next() == Some(wanted);
            let named = grammar.terminals().filter(|&it| is_named(&grammar.symbols[it].name));
            named.min_by_key(|&token| grammar.symbols[token].name.len())
        })
    }

    fn fresh_name(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.original.grammar.symbols.iter().any(|symbol| symbol.name == name) {
            name.push('_');
        }
        name
    }

    fn token(&mut self, token: SymbolId, matcher: &str) -> String {
        self.made_tokens.insert(token);
        let name = &*self.original.grammar.symbols[token].name;
        format!("%token {} {matcher}", if name == "$end" { "YYEOF" } else { name })
    }

    fn spell(&self, pattern: &Pattern, body: &Expression) -> String {
        let start = if pattern.starts_line { "(?m:^)" } else { "" };
        let end = if pattern.ends_line { "(?m:$)" } else { "" };
        let body = body.spell(pattern.starts_line || pattern.ends_line);
        format!("/{start}{body}{end}/{}", if self.file.ignores_case { "i" } else { "" })
    }

    /// The whole of a comment whose action reads it by hand.
    fn skipped(&mut self, offset: usize, pattern: &Pattern, effect: &Effect) -> Option<String> {
        let (text, end) = match (effect.reads_input?, pattern.body.literal().as_deref()) {
            (_, Some("/*")) => (r"/\/\*.*?\*\//s".to_owned(), "the next `*/`"),
            (true, _) => {
                let any = Expression::Class(byte_set(|byte| byte != b'\n').into());
                let rest = Expression::Repeat(any.into(), 0, None);
                let line = Expression::Sequence(vec![pattern.body.clone(), rest]);
                (self.spell(pattern, &line), "the end of the line")
            }
            (false, _) => return None,
        };
        self.doubt(offset, &format!("the action is taken to skip up to {end}"));
        Some(text)
    }

    /// The rule as an alias, which reads better in the grammar and in messages.
    fn literal(&self, index: usize, pattern: &Pattern, token: SymbolId) -> Option<String> {
        let (grammar, rule) = (self.original.grammar, &self.rules[index]);
        let text = pattern.body.literal()?;
        let alias = format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""));
        let is_rival = |(other_index, other): (usize, &Planned<'_>)| {
            let Ok(other_pattern) = &other.pattern else { return false };
            let is_same_text = other_pattern.body.literal().as_ref() == Some(&text);
            let wins = other_index < index
                && !other.modes.is_disjoint(&rule.modes)
                && other_pattern.matches(text.as_bytes());
            other_index != index
                && (other.effect.outcome == rule.effect.outcome || is_same_text || wins)
        };
        let symbol = &grammar.symbols[token];
        let is_free = c::is_word(&symbol.name)
            && symbol.alias.is_none()
            && !token.is_predefined()
            && pattern.is_unconditional()
            && self.rules.iter().any(Planned::stays_a_pattern)
            && grammar.terminals().all(|other| grammar.literal_text(other).as_ref() != Some(&text))
            && !self.rules.iter().enumerate().any(is_rival);
        is_free.then_some(alias)
    }
}
