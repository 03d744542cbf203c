//! Parses the example of each `%message`, to find the states and the token that it is for.

use zubr_runtime::__private::{LexerTables, Sketch, Text};

use crate::automaton::simulation::{GaveUp, Simulation};
use crate::automaton::{Automaton, StateId};
use crate::collections::Id;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Grammar, SymbolId};
use crate::lexer::{self, Lexer};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Unit, ast};

#[derive(Clone, Debug)]
pub struct Message {
    pub text: String,
    /// Those in which the example fails, and the others that have their items.
    pub states: Vec<StateId>,
    pub wrong: Word,
    span: Span,
}

/// A token of an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Word {
    Token(SymbolId),
    /// A character that starts none, as an error names it.
    Stray(String),
}

impl Word {
    pub fn token(&self) -> SymbolId {
        if let Self::Token(token) = *self { token } else { SymbolId::UNDEFINED }
    }
}

pub fn resolve(
    grammar: &Grammar,
    automaton: &Automaton,
    lexer: Option<&Lexer>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Message>, Reported> {
    let lexer = lexer.filter(|_| !grammar.messages.is_empty()).map(|it| it.plain_tables(grammar));
    diagnostics.checked(|diagnostics| {
        let mut messages: Vec<Message> = Vec::new();
        for written in &grammar.messages {
            let span = written.example.span;
            match message(grammar, automaton, lexer.as_ref(), written) {
                Ok(message) => {
                    let is_same = |other: &&Message| {
                        other.wrong == message.wrong
                            && other.states.iter().any(|it| message.states.contains(it))
                    };
                    if let Some(first) =
                        messages.iter().find(is_same).filter(|it| it.text != message.text)
                    {
                        let error =
                            Diagnostic::error("two messages are for the same mistake").at(span);
                        diagnostics.push(
                            error.label(
                                first.span,
                                "this fails in the same state, on the same token",
                            ),
                        );
                    }
                    messages.push(message);
                }
                Err(fault) => diagnostics.push(Diagnostic::error(fault).at(span)),
            }
        }
        messages
    })
}

fn message(
    grammar: &Grammar,
    automaton: &Automaton,
    lexer: Option<&LexerTables>,
    written: &ast::Message,
) -> Result<Message, String> {
    let bytes = lexer::literal_bytes(grammar, &written.example.value);
    // With several start symbols, the example is of the one that gets furthest.
    let (mut furthest, mut failed_in) = (None, Vec::new());
    for start in 0..grammar.starts.len() {
        let mut simulation = Simulation::new(grammar, automaton, limits::MESSAGE_STEPS);
        let mut words = match lexer {
            Some(tables) => Words::Lexed(Box::new(Text::new(&bytes, tables).sketch())),
            None => {
                Words::Spelled(spelled(grammar, &Unit::text(&written.example.value)).into_iter())
            }
        };
        let (index, word) = failure(&mut simulation, start, &mut words)
            .map_err(|GaveUp| "this example is too long, or has too many readings")?
            .ok_or("this example parses, so it shows no mistake")?;
        if furthest.as_ref().is_none_or(|&(other, _)| index > other) {
            (furthest, failed_in) = (Some((index, word)), Vec::new());
        }
        if furthest.as_ref().is_some_and(|&(other, _)| index == other) {
            failed_in.append(&mut simulation.failed_in);
        }
    }
    let has_same_items = |&state: &StateId| {
        failed_in.iter().any(|&it| automaton.states[it].kernel == automaton.states[state].kernel)
    };
    Ok(Message {
        text: Unit::text(&written.text.value),
        states: automaton.states.ids().filter(has_same_items).collect(),
        wrong: furthest.ok_or("the grammar has no start symbol")?.1?,
        span: written.example.span,
    })
}

/// A word, or why an example cannot have it.
type Read = Result<Word, String>;

enum Words<'a> {
    Lexed(Box<Sketch<'a>>),
    Spelled(std::vec::IntoIter<Read>),
}

impl Words<'_> {
    /// A contextual lexer asks `takes` which tokens can come next.
    fn next(&mut self, takes: &mut dyn FnMut(SymbolId) -> bool) -> Option<Read> {
        const INSIDE: &str =
            "this example goes wrong inside a token, and such an error has a message of its own";
        match self {
            Self::Spelled(words) => words.next(),
            Self::Lexed(sketch) => {
                Some(match sketch.next_among(&mut |it| takes(SymbolId::new(it.index())))? {
                    Ok((terminal, _)) => Ok(Word::Token(SymbolId::new(terminal.index()))),
                    Err(bad) => bad.found.map(Word::Stray).ok_or_else(|| INSIDE.to_owned()),
                })
            }
        }
    }
}

/// The first word that cannot go on, with its index. That may be the end of the input.
fn failure(
    simulation: &mut Simulation<'_>,
    start: usize,
    words: &mut Words<'_>,
) -> Result<Option<(usize, Read)>, GaveUp> {
    let (mut stacks, mut index) = (simulation.start(start), 0);
    while let Some(word) =
        words.next(&mut |token| simulation.read(&stacks, token).is_ok_and(|it| !it.is_empty()))
    {
        stacks =
            simulation.read(&stacks, word.as_ref().map_or(SymbolId::UNDEFINED, Word::token))?;
        if stacks.is_empty() {
            return Ok(Some((index, word)));
        }
        index += 1;
    }
    if simulation.accepts(&stacks)? {
        return Ok(None);
    }
    simulation.read(&stacks, SymbolId::END)?;
    Ok(Some((index, Ok(Word::Token(SymbolId::END)))))
}

/// Without a lexer, an example names its tokens, or has their text.
fn spelled(grammar: &Grammar, text: &str) -> Vec<Read> {
    let word = |word: &str| {
        let is_named = |&token: &SymbolId| grammar.symbols[token].name == word;
        let has_text = |&token: &SymbolId| grammar.literal_text(token).is_some_and(|it| it == word);
        let token =
            grammar.terminals().find(is_named).or_else(|| grammar.terminals().find(has_text));
        token.map(Word::Token).ok_or_else(|| {
            format!("the grammar has no token `{word}`; without a lexer, an example names its tokens, with spaces between them")
        })
    };
    text.split_whitespace().map(word).collect()
}
