//! Works out what a flex action does, as far as a recogniser cares. Where that depends on more
//! than the matched text, it picks the usual case and says so.

use std::collections::{BTreeSet, HashMap};

use zubr::internals::diagnostic::list;
use zubr::internals::grammar::SymbolId;
use zubr::internals::syntax::ast::ModeChange;
use zubr::internals::syntax::{spell_character, unescape};

use super::c::{self, Definitions};
use super::grammar::Original;

/// How many tokens of C may lie between a keyword and the name of its token.
const KEYWORD_DISTANCE: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    #[default]
    Skip,
    More,
    Token(SymbolId),
    /// The literal token that the text starts with.
    FirstCharacter,
    /// It reports an error, or returns a character that the grammar does not know.
    Invalid,
    /// It returns something that cannot be worked out.
    Unknown,
}

#[derive(Default)]
pub struct Effect {
    pub outcome: Outcome,
    pub has_several_outcomes: bool,
    /// With the index of a start condition.
    pub mode_change: Option<ModeChange<usize>>,
    pub changes_mode_sometimes: bool,
    /// The variables that it counts up, and those that it counts down.
    pub increments: Vec<String>,
    pub decrements: Vec<String>,
    /// It reads on by itself, and with this whether it looks out for a line end.
    pub reads_input: Option<bool>,
    /// It does more than this says.
    pub has_other_code: bool,
    pub doubts: Vec<String>,
}

pub struct Interpreter<'a> {
    original: &'a Original<'a>,
    terminals: HashMap<&'a str, SymbolId>,
    prefix: &'a str,
    conditions: &'a [(&'a str, bool)],
    definitions: Definitions,
}

/// What a `return` may give, and whether it is always reached.
type Return = (Outcome, bool);

impl<'a> Interpreter<'a> {
    pub fn new(
        original: &'a Original<'a>,
        conditions: &'a [(&'a str, bool)],
        definitions: Definitions,
    ) -> Self {
        let grammar = original.grammar;
        let mut terminals: HashMap<&str, SymbolId> =
            grammar.terminals().map(|token| (&*grammar.symbols[token].name, token)).collect();
        terminals.remove("error");
        terminals.extend([("YYEOF", SymbolId::END), ("YYerror", SymbolId::ERROR)]);
        terminals.insert("YYUNDEF", SymbolId::UNDEFINED);
        let prefix = original.define(&["api.token.prefix", "api.tokens.prefix"]).unwrap_or("");
        Self { original, terminals, prefix, conditions, definitions }
    }

    pub fn terminal(&self, spelling: &str) -> Option<SymbolId> {
        self.terminals.get(spelling).copied()
    }

    /// The token that a word or a character constant of C stands for.
    fn token(&self, word: &str) -> Option<Outcome> {
        if word.len() > 2 && word.starts_with('\'') && word.ends_with('\'') && word != r"'\'" {
            let character = unescape(word).ok()?.first()?.character;
            let token = self.terminal(&spell_character(character));
            return Some(token.map_or(Outcome::Invalid, Outcome::Token));
        }
        let names = [word.strip_prefix(self.prefix), word.strip_prefix("make_"), Some(word)];
        let token = names.into_iter().flatten().find_map(|name| self.terminal(name))?;
        let is_invalid = token.is_predefined() && token != SymbolId::END;
        Some(if is_invalid { Outcome::Invalid } else { Outcome::Token(token) })
    }

    /// The words that code pairs with tokens, as in `{"if", IF}` or after a `strcmp`.
    pub fn keywords(&self, code: &str) -> Vec<(String, SymbolId)> {
        let tokens = c::tokens(code);
        let keyword = |(index, string): (usize, &String)| {
            let word = string.strip_prefix('"')?.strip_suffix('"').filter(|it| c::is_word(it))?;
            let after = tokens[index + 1..].iter().take(KEYWORD_DISTANCE);
            let mut after = after.take_while(|token| !token.starts_with(['"', ';', '}']));
            match after.find_map(|token| self.token(token))? {
                Outcome::Token(token) if !token.is_predefined() => Some((word.to_owned(), token)),
                _ => None,
            }
        };
        tokens.iter().enumerate().filter_map(keyword).collect()
    }

    fn expand(&self, tokens: Vec<String>) -> Vec<String> {
        self.definitions.expand(tokens, &|name| self.token(name).is_some() || name == "yyterminate")
    }

    pub fn effect(&self, action: &str) -> Effect {
        let (tokens, mut effect) = (self.expand(c::tokens(action)), Effect::default());
        let mut returns: Vec<Return> = Vec::new();
        let mut complains = false;
        for (statement, is_certain) in statements(&tokens) {
            let words: Vec<&str> = statement.iter().map(|token| &**token).collect();
            match words[..] {
                ["return", ..] => {
                    let outcomes = self.returned(&statement[1..], true);
                    let is_plain = words.iter().filter(|word| c::is_word(word)).count() <= 2
                        && (!words.contains(&"(") || words[1] == "(");
                    effect.has_other_code |= !is_plain;
                    returns
                        .extend(outcomes.iter().map(|&it| (it, is_certain && outcomes.len() == 1)));
                }
                ["yyterminate", ..] => returns.push((Outcome::Token(SymbolId::END), is_certain)),
                ["BEGIN" | "yy_push_state" | "yy_pop_state", ..] => {
                    self.change_mode(statement, is_certain, &mut effect);
                }
                ["yymore", ..] => effect.outcome = Outcome::More,
                ["continue" | "break"] => {}
                [name, "(", ..] if self.token_in_macro(&words).is_some() => {
                    effect.doubts.push(format!("`{name}` is taken to return its argument"));
                    effect.has_other_code = true;
                    returns.extend(self.token_in_macro(&words).map(|it| (it, is_certain)));
                }
                _ => {
                    effect.has_other_code = true;
                    complains |= is_certain && is_complaint(&words);
                }
            }
            effect.has_other_code |= !is_certain;
        }
        self.find_side_effects(&tokens, &mut effect);

        // What is returned only sometimes and is of no use to the grammar is for errors.
        let is_failure = |it| matches!(it, Outcome::Invalid | Outcome::Token(SymbolId::END));
        returns.retain(|&(outcome, is_certain)| is_certain || !is_failure(outcome));
        let usual = returns.iter().find(|it| it.1 && it.0 != Outcome::Unknown);
        let usual = usual.or(returns.iter().rfind(|it| it.0 != Outcome::Unknown));
        match usual.or(returns.first()) {
            Some(&(Outcome::Token(SymbolId::END) | Outcome::Unknown, _)) | None if complains => {
                effect.outcome = Outcome::Invalid;
            }
            Some(&(outcome, is_certain)) => {
                effect.outcome = outcome;
                if !is_certain || returns.iter().any(|other| other.0 != outcome) {
                    effect.has_several_outcomes = true;
                    effect.doubts.push(self.doubt_about(outcome, &returns));
                }
            }
            None => {}
        }
        effect
    }

    /// The token in a call such as `KEYWORD(WHILE)`, whose macro is in some other file.
    fn token_in_macro(&self, call: &[&str]) -> Option<Outcome> {
        let is_macro = c::is_word(call[0]) && !call[0].contains(char::is_lowercase);
        let mut outcomes = call[1..].iter().filter_map(|word| self.token(word));
        outcomes.find(|outcome| is_macro && matches!(outcome, Outcome::Token(_)))
    }

    fn doubt_about(&self, chosen: Outcome, returns: &[Return]) -> String {
        let name = |outcome| match outcome {
            Outcome::Token(token) => format!("`{}`", self.original.grammar.symbols[token].name),
            Outcome::FirstCharacter => "its first character".to_owned(),
            _ => "something else".to_owned(),
        };
        let mut others: Vec<String> =
            returns.iter().filter(|it| it.0 != chosen).map(|it| name(it.0)).collect();
        others.sort();
        others.dedup();
        let others = if others.is_empty() { "nothing".to_owned() } else { list(others, "or") };
        format!("this gives {}, where the action may also return {others}", name(chosen))
    }

    /// All that an expression may be, the likeliest last.
    fn returned(&self, expression: &[String], follows_calls: bool) -> Vec<Outcome> {
        let text = expression.concat();
        if matches!(text.trim_matches(['(', ')']), "0" | "EOF" | "YY_NULL" | "-1") {
            return vec![Outcome::Token(SymbolId::END)];
        }
        let is_scope = |index: usize| {
            expression.get(index + 1..index + 3).is_some_and(|next| next == [":", ":"])
        };
        // Before a `?` is a condition, which only compares tokens.
        let start = expression.iter().position(|token| token == "?").unwrap_or(0);
        let indices = (start..expression.len()).filter(|&index| !is_scope(index));
        let mut outcomes: Vec<Outcome> =
            indices.filter_map(|it| self.token(&expression[it])).collect();
        if outcomes.is_empty()
            && ["yytext[0]", "*yytext", "YYText()[0]"].iter().any(|it| text.contains(it))
        {
            outcomes.push(Outcome::FirstCharacter);
        }
        let called = expression.iter().find_map(|name| self.definitions.function(name));
        if let Some(body) = called.filter(|_| outcomes.is_empty() && follows_calls) {
            for (statement, _) in statements(&self.expand(body.to_vec())) {
                if statement[0] == "return" {
                    outcomes.extend(self.returned(&statement[1..], false));
                }
            }
        }
        outcomes.extend(outcomes.is_empty().then_some(Outcome::Unknown));
        outcomes
    }

    fn change_mode(&self, statement: &[String], is_certain: bool, effect: &mut Effect) {
        let argument = statement[1..].iter().find(|token| *token != "(").map_or("", |it| it);
        let known = self.conditions.iter().position(|(name, _)| *name == argument);
        let change = match (&*statement[0], known.or((argument == "0").then_some(0))) {
            ("yy_pop_state", _) => ModeChange::Pop,
            ("BEGIN", Some(mode)) => ModeChange::Begin(mode),
            (_, Some(mode)) => ModeChange::Push(mode),
            ("BEGIN", None) => {
                let doubt = format!("the start condition `{argument}` is taken to be INITIAL");
                effect.doubts.push(doubt);
                ModeChange::Begin(0)
            }
            (_, None) => {
                return effect.doubts.push(format!("the push of `{argument}` is not carried over"));
            }
        };
        if effect.mode_change.replace(change).is_some_and(|earlier| earlier != change) {
            effect.doubts.push("only the last change of start condition is carried over".into());
        }
        effect.changes_mode_sometimes = !is_certain;
    }

    fn find_side_effects(&self, tokens: &[String], effect: &mut Effect) {
        for pair in tokens.windows(2) {
            let variable = pair.iter().find(|token| c::is_word(token)).cloned();
            let has = |operators: [&str; 2]| pair.iter().any(|it| operators.contains(&&**it));
            effect.increments.extend(variable.clone().filter(|_| has(["++", "+="])));
            effect.decrements.extend(variable.filter(|_| has(["--", "-="])));
        }
        let words: BTreeSet<&String> = tokens.iter().collect();
        let called =
            words.into_iter().filter_map(|it| Some((Some(it), self.definitions.function(it)?)));
        for (function, code) in [(None, tokens)].into_iter().chain(called) {
            let has = |word: &str| code.iter().any(|token| token == word);
            let calls = |name: &str| code.windows(2).any(|pair| pair == [name, "("]);
            if calls("input") || calls("yyinput") {
                effect.reads_input = Some(has(r"'\n'"));
            }
            let mut lost = vec![
                "REJECT",
                "yyless",
                "unput",
                "yyunput",
                "yy_switch_to_buffer",
                "yypush_buffer_state",
            ];
            lost.extend(
                function.map(|_| ["BEGIN", "yy_push_state", "yy_pop_state"]).into_iter().flatten(),
            );
            for word in lost.into_iter().filter(|word| has(word)) {
                let place = function.map(|name| format!(" in `{name}`")).unwrap_or_default();
                effect.doubts.push(format!("`{word}`{place} is not carried over"));
            }
        }
    }
}

fn is_complaint(statement: &[&str]) -> bool {
    let callee = statement.iter().take_while(|&&word| word != "(").last().unwrap_or(&"");
    let callee = if statement.contains(&"(") { callee.to_lowercase() } else { String::new() };
    statement[0] == "throw"
        || statement.iter().any(|word| matches!(*word, "stderr" | "cerr"))
        || matches!(&*callee, "exit" | "abort")
        || callee.contains("error")
        || callee.contains("fatal")
}

/// The simple statements of some code, each with whether it runs whatever the conditions.
fn statements(mut tokens: &[String]) -> Vec<(&[String], bool)> {
    // For each open block, whether it is certain to run.
    let (mut found, mut blocks, mut is_guarded) = (Vec::new(), Vec::new(), false);
    while let Some(first) = tokens.first() {
        let is_certain = !is_guarded && blocks.last() != Some(&false);
        let position = |ends: &[&str]| tokens.iter().position(|token| ends.contains(&&**token));
        let mut length = 1;
        is_guarded = match &**first {
            "if" | "while" | "for" | "switch" => {
                length += c::group_length(&tokens[1..]);
                true
            }
            "case" | "default" => {
                length += position(&[":"]).unwrap_or(0);
                true
            }
            "else" => true,
            "do" => is_guarded,
            "{" => {
                blocks.push(is_certain);
                false
            }
            "}" => {
                blocks.pop();
                false
            }
            ";" => false,
            _ => {
                // A line for the preprocessor, or a macro, may lack its semicolon.
                let ends = [";", "{", "}", "return", "if", "BEGIN"];
                length += tokens[1..].iter().take_while(|token| !ends.contains(&&***token)).count();
                found.push((&tokens[..length], is_certain));
                is_guarded
            }
        };
        tokens = &tokens[length..];
    }
    found
}
