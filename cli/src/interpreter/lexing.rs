//! Turns an input into tokens: by the grammar's lexer, or by reading their names.

use std::collections::HashMap;
use std::convert::Infallible;

use zubr::internals::collections::Id;
use zubr::internals::diagnostic::closest;
use zubr::internals::grammar::{Grammar, ModeId, Origin, Outcome, SymbolId};
use zubr::internals::syntax::ast::ModeChange;
use zubr::internals::syntax::{spell_character, unescape};
use zubr::internals::tables::Convert;
use zubr_runtime::__private::{
    self as runtime, Code, Fault, Host, LexerTables, Lexing, Mode, Pause, Revision, Rule, Source,
    Spans, Takes, Terminal, Text, Token,
};
use zubr_runtime::{Lines, Modes, Span};

use super::predicates::Predicates;
use super::{Error, Interpreter};
use crate::input::Input;

/// An input, whose tokens are read when they are asked for. No action runs, so they are the same
/// each time.
pub struct Lexed<'a> {
    interpreter: &'a Interpreter,
    pub input: &'a Input,
    /// Whether the input spells its tokens, and is not text for the lexer.
    pub is_spelled: bool,
}

type Read = Result<Token<()>, Error>;

pub enum Tokens<'a> {
    Scanned(runtime::Tokens<'a, Scanner<'a>>, &'a Input),
    Spelled(Box<dyn Iterator<Item = Read> + 'a>),
}

impl Iterator for Tokens<'_> {
    type Item = Read;

    fn next(&mut self) -> Option<Read> {
        self.next_among(&mut |_| true)
    }
}

impl Tokens<'_> {
    fn next_among(&mut self, takes: &mut impl Takes) -> Option<Read> {
        match self {
            Self::Scanned(tokens, input) => {
                Some(tokens.next_among(takes)?.and_then(|it| check_encoding(input, it)))
            }
            Self::Spelled(tokens) => tokens.next(),
        }
    }
}

/// A grammar's lexer without its actions.
pub struct Scanner<'a> {
    grammar: &'a Grammar,
    tables: &'a LexerTables,
    modes: Modes<ModeId>,
    predicates: &'a Predicates,
}

impl Host for Scanner<'_> {
    type Value = ();
    type Failure = Infallible;

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        self.predicates.allows(rule.index(), spans)
    }

    fn windows(&self) -> &[(usize, usize)] {
        &self.predicates.windows
    }
}

impl Lexing<'_> for Scanner<'_> {
    type Input = [u8];

    const HAS_MORE: bool = true;
    const MAY_HAVE_EXTENSIONS: bool = true;

    fn tables(&self) -> &LexerTables {
        self.tables
    }

    fn mode(&self) -> (Mode, bool) {
        (Mode::new(self.modes.current().index()), self.modes.depth() > 0)
    }

    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: Code,
        input: &[u8],
        span: &mut Span,
    ) -> Result<runtime::Lexed<()>, Fault<Infallible>> {
        let Some(rule) = code.index().checked_sub(self.grammar.terminal_count) else {
            return Ok(runtime::Lexed::Token(SymbolId::new(code.index()).convert(), ()));
        };
        span.end = self.tables.kept_end(code, input, *span);
        let rule = &self.grammar.lexicon.rules[rule];
        match rule.mode_change {
            Some(ModeChange::Push(mode)) => self.modes.push(mode),
            Some(ModeChange::Begin(mode)) => self.modes.begin(mode),
            Some(ModeChange::Pop) if !self.modes.pop() => return Err(Fault::NothingToPop),
            Some(ModeChange::Pop) | None => {}
        }
        Ok(match rule.outcome {
            Outcome::Token(token) => runtime::Lexed::Token(token.convert(), ()),
            Outcome::Skip => runtime::Lexed::Skip,
            Outcome::More => runtime::Lexed::More,
        })
    }
}

impl Interpreter {
    /// `None` without a lexer.
    pub fn scanner(&self) -> Option<Scanner<'_>> {
        Some(Scanner {
            grammar: &self.grammar,
            tables: self.lexer.as_ref()?,
            modes: runtime::format_2::modes(ModeId::INITIAL),
            predicates: &self.predicates,
        })
    }

    /// Reads the input with the lexer if there is one, and else as the names of tokens.
    pub fn lex<'a>(&'a self, input: &'a Input) -> Lexed<'a> {
        Lexed { interpreter: self, input, is_spelled: self.lexer.is_none() }
    }
}

fn check_encoding(input: &Input, token: Token<()>) -> Read {
    let next_guess = input.guessed.partition_point(|&offset| offset < token.span.start);
    if input.guessed.get(next_guess).is_some_and(|&offset| offset < token.span.end) {
        let message = "this token is not UTF-8; save the file as UTF-8";
        return Err(runtime::lexing_error(token.span, message.to_owned()));
    }
    Ok(token)
}

fn spelled_tokens<'a>(grammar: &'a Grammar, text: &'a str) -> Tokens<'a> {
    let terminals = grammar
        .terminals()
        .filter(|&token| token != SymbolId::ERROR)
        .map(|token| (token, &grammar.symbols[token]));
    let spellings = terminals.flat_map(|(token, it)| {
        [Some(&it.name), it.alias.as_ref()]
            .into_iter()
            .flatten()
            .map(move |name| (name.as_str(), token))
    });
    let by_spelling: HashMap<&str, SymbolId> = spellings.collect();
    let look_up = |by_spelling: &HashMap<&str, SymbolId>, word: &str| {
        by_spelling.get(word).copied().or_else(|| {
            // A character has many spellings.
            let [unit] = unescape(
                Some(word)
                    .filter(|it| it.len() > 2 && it.starts_with('\'') && it.ends_with('\''))?,
            )
            .ok()?[..] else {
                return None;
            };
            by_spelling.get(spell_character(unit.character).as_str()).copied()
        })
    };
    let token = move |span: Span| match look_up(&by_spelling, &text[span]) {
        Some(token) => Ok(Token { terminal: token.convert(), span, value: () }),
        None => {
            let word = &text[span];
            let quoted = [format!("'{word}'"), format!("\"{word}\"")]
                .into_iter()
                .find(|quoted| by_spelling.contains_key(quoted.as_str()));
            let named = grammar
                .terminals()
                .map(|token| &grammar.symbols[token])
                .filter(|symbol| symbol.origin == Origin::Named);
            let close = quoted
                .as_deref()
                .or_else(|| closest(word, named.map(|symbol| symbol.name.as_str())));
            let advice = close.map(|close| format!("; did you mean {close}?")).unwrap_or_default();
            Err(runtime::lexing_error(span, format!("the grammar has no token {word}{advice}")))
        }
    };
    Tokens::Spelled(Box::new(words(text).map(token)))
}

/// What lies between white space. A literal may have some inside.
pub fn words(text: &str) -> impl Iterator<Item = Span> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let is_space = |character: char| character.is_whitespace() || character == '\u{feff}';
        let start = end + text[end..].find(|character| !is_space(character))?;
        let rest = &text[start..];
        let quote = rest.chars().next().filter(|first| matches!(first, '\'' | '"'));
        let mut is_escaped = false;
        let closes = |character: char| {
            let closes = !is_escaped && Some(character) == quote || character == '\n';
            is_escaped = !is_escaped && character == '\\';
            closes
        };
        let inside = quote.and_then(|_| rest[1..].find(closes)).map_or(0, |length| length + 1);
        end = start + rest[inside..].find(is_space).map_or(rest.len(), |length| inside + length);
        Some(Span::new(start, end))
    })
}

impl<'a> Lexed<'a> {
    pub fn tokens(&self) -> Tokens<'a> {
        match self.interpreter.scanner() {
            Some(scanner) => {
                Tokens::Scanned(runtime::tokens(scanner, &self.input.bytes[..]), self.input)
            }
            None => {
                let text = self.input.bytes.utf8_chunks().next().map_or("", |it| it.valid());
                spelled_tokens(&self.interpreter.grammar, text)
            }
        }
    }

    /// The number of the token at an offset, from 1. The end of the input comes after the last.
    pub fn token_number(&self, offset: usize) -> usize {
        1 + self.tokens().take_while(|token| start_of(token) < offset).count()
    }

    pub(super) fn source(&self) -> Cursor<'a> {
        let is_text = self.interpreter.lexer.as_ref().is_none_or(|lexer| lexer.is_text);
        let lines = is_text.then(|| runtime::format_2::lines(&self.input.bytes[..]));
        Cursor { tokens: self.tokens(), end: self.input.bytes.len(), lines }
    }
}

/// Where a token starts, or the text that is none.
fn start_of(token: &Result<Token<()>, Error>) -> usize {
    token.as_ref().map_or_else(Error::span, |it| it.span).start
}

pub(super) struct Cursor<'a> {
    tokens: Tokens<'a>,
    end: usize,
    lines: Option<Lines<'a>>,
}

impl<S: Host<Value = (), Failure = Infallible>> Source<S> for Cursor<'_> {
    fn next(&mut self, _: &mut S, takes: &mut impl Takes) -> Result<Token<()>, Pause<Infallible>> {
        self.tokens.next_among(takes).unwrap_or(Ok(Token::end(self.end))).map_err(Pause::Failed)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        self.lines.as_ref().map(|lines| lines.locate(offset))
    }

    fn revise(&mut self, _: &mut S, terminal: Terminal, revision: Revision) {
        if let Tokens::Scanned(tokens, _) = &mut self.tokens {
            tokens.revise(terminal, revision);
        }
    }

    fn text<'a>(&'a self, _: &'a mut S) -> Option<Text<'a>> {
        match &self.tokens {
            Tokens::Scanned(tokens, _) => tokens.text(),
            Tokens::Spelled(_) => None,
        }
    }
}
