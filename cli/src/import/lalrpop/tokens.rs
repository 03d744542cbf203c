//! Gives each terminal its name, its type and its declaration.

use std::collections::{BTreeMap, HashSet};

use zubr::internals::diagnostic::Diagnostic;
use zubr::internals::grammar::quoted;
use zubr::internals::source::Span;

use super::ast::{Conversion, Grammar, Kind, Terminal};
use super::conditions::any_of;
use super::names::Names;
use super::scope::Scope;
use super::usage::Usage;
use crate::import::cursor::{Parsed, fail};
use crate::import::port::{Frame, declaration_lines, literal};
use crate::import::regex::Regex;
use crate::import::result::Notes;

pub const TEXT_TYPE: &str = "&'input str";

#[derive(Default)]
pub struct Tokens {
    pub all: BTreeMap<Terminal, Token>,
    pub declarations: String,
}

pub struct Token {
    /// How the rules spell it.
    pub name: String,
    /// How zubr's errors do.
    pub display_name: String,
    /// The type that LALRPOP gives it.
    pub rust_type: String,
    /// Whether it has that type in zubr, and not none.
    pub has_value: bool,
    /// Its place in LALRPOP's lists, which is also the number in a `Token` of its lexer.
    pub number: usize,
}

/// A line of `match`, or a terminal that `_` stands for.
struct Rule<'a> {
    frame: Frame,
    span: Span,
    rung: usize,
    matched: &'a Terminal,
    name: Option<&'a Terminal>,
}

pub struct Declarer<'a, 'n> {
    pub grammar: &'a Grammar,
    pub scope: &'a Scope<'a>,
    pub usage: &'a Usage<'a>,
    pub names: &'a mut Names,
    pub notes: &'a mut Notes<'n>,
    pub tokens: Tokens,
}

impl<'a> Declarer<'a, '_> {
    pub fn declare(mut self) -> Result<Tokens, Vec<Diagnostic>> {
        let grammar = self.grammar;
        let has_wildcard = grammar.rungs.is_empty()
            || grammar.rungs.iter().flatten().any(|it| it.matched.is_none());
        let mut errors = Vec::new();
        for (terminal, used) in &self.usage.terminals {
            if !(self.scope.is_declared(terminal) || grammar.has_lexer() && has_wildcard) {
                let place = if grammar.has_lexer() {
                    "`match`, which has no `_`"
                } else {
                    "the `enum` of tokens"
                };
                errors.push(
                    Diagnostic::error(format!("this terminal is not in {place}")).at(used.span),
                );
            }
        }
        match &grammar.external.token_type {
            _ if !errors.is_empty() => return Err(errors),
            Some(token_type) => {
                let conversions = &grammar.external.conversions;
                for (number, conversion) in conversions.iter().enumerate() {
                    // Older versions allow that, and take the last.
                    let is_again = |it: &Conversion| {
                        it.terminal.value == conversion.terminal.value
                            && it.frame.conditions.is_empty()
                    };
                    if conversions[number + 1..].iter().any(is_again) {
                        let message = format!(
                            "{} is declared again, so this is left out",
                            conversion.terminal.value.spelling()
                        );
                        self.tokens.declarations +=
                            &self.notes.add(conversion.terminal.span, &message);
                    } else {
                        self.convert(conversion, token_type, number);
                    }
                }
            }
            None => self.lexer().map_err(|error| vec![*error])?,
        }
        Ok(self.tokens)
    }

    fn convert(&mut self, conversion: &Conversion, token_type: &str, number: usize) {
        let Conversion { frame, terminal, pattern, types } = conversion;
        let rust_type = match &types[..] {
            [] => token_type.to_owned(),
            [only] => only.clone(),
            several => format!("({})", several.join(", ")),
        };
        let is_unit = rust_type == "()";
        let has_value = !is_unit && (!types.is_empty() || self.usage.is_read(&terminal.value));
        let pattern = if is_unit { pattern.replace("$$", "()") } else { pattern.clone() };
        let tag = if has_value { format!("<{rust_type}> ") } else { String::new() };
        let name = self.add(&terminal.value, None, rust_type, has_value, number);
        self.tokens.declarations += &frame.around(&format!("%token {tag}{name} = {{ {pattern} }}"));
    }

    /// Returns how the rules spell it. `alias` is its text, if it has a name and no pattern.
    fn add(
        &mut self,
        terminal: &Terminal,
        alias: Option<&str>,
        rust_type: String,
        has_value: bool,
        number: usize,
    ) -> String {
        if let Some(known) = self.tokens.all.get(terminal) {
            return known.name.clone();
        }
        let (name, text) = match terminal {
            Terminal::Quoted(text) => (literal(text), Some(text.as_str())),
            Terminal::Bare(name) => (self.names.of(name).to_owned(), alias),
            Terminal::Regex(_) => (self.names.invent(&self.name_for_pattern(terminal)), alias),
        };
        let display_name = text.map_or_else(|| name.clone(), quoted);
        let token = Token { name: name.clone(), display_name, rust_type, has_value, number };
        self.tokens.all.insert(terminal.clone(), token);
        name
    }

    /// A pattern is named after the nonterminal that it alone makes up, or else after one that has it.
    fn name_for_pattern(&self, terminal: &Terminal) -> String {
        let is_it = |kind: &Kind| matches!(kind, Kind::Terminal(it) if it == terminal);
        let mut users = Vec::new();
        for nonterminal in &self.grammar.nonterminals {
            for alternative in &nonterminal.alternatives {
                if super::ast::all_within(&alternative.symbols).any(|it| is_it(&it.kind)) {
                    let parsed =
                        alternative.symbols.iter().filter(|it| !matches!(it.kind, Kind::Marker(_)));
                    users.push((
                        (parsed.count(), nonterminal.alternatives.len()),
                        &nonterminal.name.value,
                    ));
                }
            }
        }
        let name = users
            .into_iter()
            .min_by_key(|user| user.0)
            .map_or("Pattern", |user| self.names.of(user.1));
        let mut shouted = String::new();
        for (previous, character) in " ".chars().chain(name.chars()).zip(name.chars()) {
            shouted.extend((previous.is_lowercase() && character.is_uppercase()).then_some('_'));
            shouted.extend(character.to_uppercase());
        }
        if shouted == name { shouted + "_TOKEN" } else { shouted }
    }

    /// Of two matches of one length, LALRPOP takes that of the earlier rung, and then a literal. zubr
    /// takes a literal, and then the earlier pattern. So a literal that can lose becomes a pattern.
    fn lexer(&mut self) -> Parsed<()> {
        let rules = self.rules();
        let mut order: Vec<&Rule<'_>> = rules.iter().collect();
        order.sort_by_key(|rule| (std::cmp::Reverse(rule.rung), rule.matched));
        let mut stronger = Vec::new();
        if rules.iter().all(|rule| rule.name.is_some()) {
            self.tokens.declarations += "%skip /\\s+/\n";
            stronger.extend(Regex::new(r"\s+").map(|it| it.matcher()));
        }
        let quoted_names: HashSet<&Terminal> = rules.iter().filter_map(|rule| rule.name).collect();
        for rung in rules.chunk_by(|first, second| first.rung == second.rung) {
            // Where `"a"` wins over `r"[a-z]"` though it is a pattern, it has to come first.
            let (mut first, mut lines, mut waiting) = (String::new(), String::new(), Vec::new());
            let mut patterns = Vec::new();
            for rule in rung {
                let number = order.iter().position(|other| other.span == rule.span).unwrap_or(0);
                let (regex, is_literal) = match rule.matched {
                    Terminal::Regex(text) => (
                        Regex::new(text)
                            .or_else(|why| fail(rule.span, format!("invalid pattern: {why}")))?,
                        false,
                    ),
                    Terminal::Quoted(text) | Terminal::Bare(text) => (Regex::literal(text), true),
                };
                let text = regex
                    .as_literal()
                    .filter(|text| is_literal && !stronger.iter().any(|it| it(text)));
                match (text, rule.name) {
                    (Some(_), Some(name)) if name == rule.matched => {
                        self.add_literal(rule, number, &mut lines, &mut waiting);
                    }
                    (Some(text), Some(name @ Terminal::Bare(_)))
                        if !quoted_names.contains(rule.matched) =>
                    {
                        let has_value = self.usage.is_read(name);
                        let name =
                            self.add(name, Some(text), TEXT_TYPE.to_owned(), has_value, number);
                        let tag = if has_value { "<&str> " } else { "" };
                        lines +=
                            &rule.frame.around(&format!("%token {tag}{name} {}", literal(text)));
                    }
                    _ => {
                        let line =
                            self.add_pattern(rule, &regex, is_literal && text.is_none(), number)?;
                        *(if is_literal { &mut first } else { &mut lines }) += &line;
                    }
                }
                patterns.extend(
                    (!is_literal || rule.name != Some(rule.matched)).then(|| regex.matcher()),
                );
            }
            for (head, has_value) in [("%token <&str>", true), ("%token", false)] {
                let names: Vec<String> =
                    waiting.iter().filter(|it| it.1 == has_value).map(|it| it.0.clone()).collect();
                lines += &declaration_lines(head, &names);
            }
            self.tokens.declarations += &(first + &lines);
            stronger.append(&mut patterns);
        }
        Ok(())
    }

    /// A literal needs a declaration only to get a value, or if no rule has it. Those without a frame
    /// are `waiting` to share a line.
    fn add_literal(
        &mut self,
        rule: &Rule<'_>,
        number: usize,
        lines: &mut String,
        waiting: &mut Vec<(String, bool)>,
    ) {
        let has_value = self.usage.is_read(rule.matched);
        let name = self.add(rule.matched, None, TEXT_TYPE.to_owned(), has_value, number);
        let Frame { comments, conditions, trailing } = &rule.frame;
        if !has_value && !self.scope.is_declared(rule.matched) {
            *lines += comments;
        } else if comments.trim().is_empty() && conditions.is_empty() && trailing.is_empty() {
            waiting.push((name, has_value));
        } else {
            *lines += &rule
                .frame
                .around(&format!("%token {}{name}", if has_value { "<&str> " } else { "" }));
        }
    }

    fn add_pattern(
        &mut self,
        rule: &Rule<'_>,
        regex: &Regex,
        is_hidden: bool,
        number: usize,
    ) -> Parsed<String> {
        let Some(non_empty) = regex.non_empty() else {
            return fail(rule.span, "this matches only the empty text");
        };
        let mut frame = rule.frame.clone();
        if is_hidden {
            frame.comments += &self
                .notes
                .add(rule.span, "this never matches, since a pattern with a higher priority does");
        }
        let Some(name) = rule.name else {
            return Ok(frame.around(&format!("%skip {}", non_empty.spelling())));
        };
        if regex.matches_empty() {
            frame.comments +=
                &self.notes.add(rule.span, "this pattern no longer matches the empty text");
        }
        let name = self.add(name, None, TEXT_TYPE.to_owned(), true, number);
        Ok(frame.around(&format!("%token {name} {}", non_empty.spelling())))
    }

    /// In the order of the file.
    fn rules(&self) -> Vec<Rule<'a>> {
        let (mut rules, mut undeclared) = (Vec::new(), Vec::new());
        for (terminal, used) in
            self.usage.terminals.iter().filter(|it| !self.scope.is_declared(it.0))
        {
            let frame = Frame { conditions: any_of(&used.conditions), ..Frame::default() };
            undeclared.push(Rule {
                frame,
                span: used.span,
                rung: 0,
                matched: terminal,
                name: Some(terminal),
            });
        }
        undeclared.sort_by_key(|rule| rule.span);
        for (rung, entries) in self.grammar.rungs.iter().enumerate() {
            for entry in entries {
                let (frame, span) = (entry.frame.clone(), entry.span);
                if let Some(matched) = &entry.matched {
                    rules.push(Rule { frame, span, rung, matched, name: entry.name.as_ref() });
                    continue;
                }
                if let Some(first) = undeclared.first_mut() {
                    first.frame.comments = frame.comments
                        + &frame.trailing
                        + if frame.trailing.is_empty() { "" } else { "\n" };
                }
                rules.extend(undeclared.drain(..).map(|rule| Rule { rung, ..rule }));
            }
        }
        rules.append(&mut undeclared);
        rules
    }
}
