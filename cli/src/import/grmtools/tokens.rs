//! Names the tokens, and declares them with the rules of the lexer.

use std::collections::{HashMap, HashSet};

use zubr::internals::rust;

use super::lrlex::{self, Change, INITIAL, Lexer};
use crate::import::port::{RESERVED, literal, new_name};
use crate::import::preference::{self, Preference};
use crate::import::regex::Regex;
use crate::import::result::Notes;

pub struct Token {
    /// How the new rules spell it: as an identifier if it can be one, and else as a string.
    pub spelling: String,
    /// From `%epp`.
    pub display_name: Option<String>,
    /// Whether an action reads it.
    pub is_read: bool,
}

pub struct Tokens {
    pub all: HashMap<String, Token>,
    /// Identifiers, and strings with their quotes.
    taken: HashSet<String>,
    /// The name of the type of a token that is read.
    pub lexeme: String,
}

impl Tokens {
    /// `taken` has the names of the rules.
    pub fn new(taken: HashSet<String>, lexeme: String) -> Self {
        Self { all: HashMap::new(), taken, lexeme }
    }

    /// Only a token with an identifier can have a display name.
    pub fn add(&mut self, name: &str, display_name: Option<&str>) -> &mut Token {
        self.all.entry(name.to_owned()).or_insert_with(|| {
            let is_identifier = name.is_ascii() && rust::unraw(&rust::identifier(name)) == name;
            let spelling =
                if is_identifier && !RESERVED.contains(&name) && !self.taken.contains(name) {
                    name.to_owned()
                } else if let Some(shown) = display_name {
                    let word: String = shown.chars().filter(char::is_ascii_alphabetic).collect();
                    new_name(&format!("{}_TOKEN", word.to_uppercase()), &mut self.taken)
                } else {
                    literal(name)
                };
            self.taken.insert(spelling.clone());
            Token { spelling, display_name: display_name.map(str::to_owned), is_read: false }
        })
    }

    /// The start of a token's declaration. An alias is left out if another token has it.
    pub fn head(&mut self, name: &str, text: Option<&str>) -> String {
        let (token, lexeme) = (&self.all[name], &self.lexeme);
        let tag =
            if token.is_read { format!("<Result<{lexeme}, {lexeme}>> ") } else { String::new() };
        let alias = text.or(token.display_name.as_deref()).map(literal);
        let alias =
            alias.filter(|it| !token.spelling.starts_with('"') && self.taken.insert(it.clone()));
        format!(
            "%token {tag}{}{}",
            token.spelling,
            alias.map(|it| format!(" {it}")).unwrap_or_default()
        )
    }

    /// Whether a token can be declared by its text, without a pattern.
    fn can_be_literal(&self, name: &str, text: &str) -> bool {
        let Token { spelling, display_name, .. } = &self.all[name];
        let is_free = !spelling.starts_with('"') && !self.taken.contains(&literal(text));
        *spelling == literal(text) || is_free && display_name.as_ref().is_none_or(|it| it == text)
    }

    pub fn declare(&mut self, lexer: &Lexer, notes: &mut Notes<'_>) -> String {
        let mut mode_names = HashSet::from(["initial".to_owned()]);
        let mut modes = HashMap::from([(INITIAL, "initial".to_owned())]);
        modes.extend(
            lexer.states.iter().map(|it| (it.0.as_str(), new_name(&it.0, &mut mode_names))),
        );
        let matchers = Vec::from_iter(lexer.rules.iter().map(|rule| rule.regex.matcher()));
        let (mut text, mut earlier) = (stack_marks(lexer, notes), 0);
        for rules in lexer.rules.chunk_by(|first, second| first.states == second.states) {
            let mut lines = String::new();
            for rule in rules {
                lines += &rule.comments;
                // In zubr a literal wins over the patterns before it too.
                let is_alone = lexer.rules.iter().filter(|it| it.token == rule.token).count() == 1;
                let is_shadowed =
                    |text: &&str| matchers[..earlier].iter().any(|matches| matches(text));
                let as_literal = rule.regex.as_literal().filter(|it| is_alone && !is_shadowed(it));
                lines += &self.rule(rule, as_literal, &modes, notes);
                earlier += 1;
            }
            if rules[0].states == [INITIAL] {
                text += &lines;
            } else {
                let names: Vec<&str> =
                    rules[0].states.iter().map(|it| modes[it.as_str()].as_str()).collect();
                let lines: String = lines.lines().map(|line| format!("    {line}\n")).collect();
                text += &format!("%mode {} {{\n{lines}}}\n", names.join(", "));
            }
        }
        for (state, _) in lexer
            .states
            .iter()
            .filter(|it| lexer.rules.iter().all(|rule| !rule.states.contains(&it.0)))
        {
            text += &format!("%mode {} {{ }}\n", modes[state.as_str()]);
        }
        text + &lexer.comments
    }

    fn rule(
        &mut self,
        rule: &lrlex::Rule,
        text: Option<&str>,
        modes: &HashMap<&str, String>,
        notes: &mut Notes<'_>,
    ) -> String {
        let (mut line, regex) = pattern(rule, notes);
        let Some(regex) = regex else { return line };
        match (&rule.token, text) {
            (Some(name), Some(text)) if self.can_be_literal(name, text) => {
                line += &self.head(name, Some(text))
            }
            (Some(name), _) => line += &format!("{} {}", self.head(name, None), regex.spelling()),
            (None, _) => line += &format!("%skip {}", regex.spelling()),
        }
        if rule.token.as_ref().is_some_and(|name| self.all[name].is_read) {
            line += &format!(" {{ Ok({}(@$)) }}", self.lexeme);
        }
        match &rule.change {
            Some(Change::Push(state)) => line += &format!(" -> push({})", modes[state.as_str()]),
            Some(Change::Replace(state)) => {
                line += &format!(" -> begin({})", modes[state.as_str()])
            }
            Some(Change::Pop) => line += " -> pop",
            None => {}
        }
        line + "\n"
    }
}

/// The comments that a rule needs, and a pattern that matches as its own does, unless that is nothing.
fn pattern(rule: &lrlex::Rule, notes: &mut Notes<'_>) -> (String, Option<Regex>) {
    let (mut comments, regex) = match preference::of(&rule.regex) {
        Preference::Same => (String::new(), rule.regex.clone()),
        Preference::Rewritten(regex) => (
            format!(
                "// What lrlex matches with {}, by the first alternative that fits.\n",
                rule.regex.spelling()
            ),
            regex,
        ),
        Preference::Unknown => {
            let message = "lrlex takes the first alternative that fits, and zubr the longest; check that they agree";
            (notes.add(rule.span, message), rule.regex.clone())
        }
    };
    let regex = regex.non_empty();
    if regex.is_none() {
        comments += &notes.add(rule.span, "a rule that matches only the empty text is left out");
    }
    (comments, regex)
}

fn stack_marks(lexer: &Lexer, notes: &mut Notes<'_>) -> String {
    let first = |is_it: fn(&Change) -> bool| {
        lexer.rules.iter().find(|it| it.change.as_ref().is_some_and(is_it))
    };
    let (pushing, mut marks) = (first(|it| matches!(it, Change::Push(_))), String::new());
    if let Some(rule) = pushing.or(first(|it| matches!(it, Change::Pop))) {
        marks += &notes.add(
            rule.span,
            "it is now an error to end in a pushed mode, or to pop when none is pushed",
        );
    }
    if let Some(rule) = first(|it| matches!(it, Change::Replace(_))).filter(|_| pushing.is_some()) {
        marks += &notes.add(
            rule.span,
            "`begin` replaces only the current mode, where lrlex forgets all that were pushed",
        );
    }
    marks
}
