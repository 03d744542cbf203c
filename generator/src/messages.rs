//! Parses the example of each `%message`, to find the states and the token that it is for.

use zubr_runtime::__private::{LexerTables, Text};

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
    let mut words = match lexer {
        Some(tables) => lexed(tables, &lexer::literal_bytes(grammar, &written.example.value)),
        None => spelled(grammar, &Unit::text(&written.example.value)),
    };
    words.push(Ok(Word::Token(SymbolId::END)));
    // With several start symbols, the example is of the one that gets furthest.
    let (mut furthest, mut failed_in) = (0, Vec::new());
    for start in 0..grammar.starts.len() {
        let mut simulation = Simulation::new(grammar, automaton, limits::MESSAGE_STEPS);
        let index = failure(&mut simulation, start, &words)
            .map_err(|GaveUp| "this example is too long, or has too many readings")?
            .ok_or("this example parses, so it shows no mistake")?;
        if index > furthest {
            (furthest, failed_in) = (index, Vec::new());
        }
        if index == furthest {
            failed_in.append(&mut simulation.failed_in);
        }
    }
    let has_same_items = |&state: &StateId| {
        failed_in.iter().any(|&it| automaton.states[it].kernel == automaton.states[state].kernel)
    };
    Ok(Message {
        text: Unit::text(&written.text.value),
        states: automaton.states.ids().filter(has_same_items).collect(),
        wrong: words.swap_remove(furthest)?,
        span: written.example.span,
    })
}

/// The index of the first word that cannot go on. The last word is the end of the input.
fn failure(
    simulation: &mut Simulation<'_>,
    start: usize,
    words: &[Result<Word, String>],
) -> Result<Option<usize>, GaveUp> {
    let mut stacks = simulation.start(start);
    for (index, word) in words.iter().enumerate() {
        if index + 1 == words.len() && simulation.accepts(&stacks)? {
            return Ok(None);
        }
        stacks =
            simulation.read(&stacks, word.as_ref().map_or(SymbolId::UNDEFINED, Word::token))?;
        if stacks.is_empty() {
            return Ok(Some(index));
        }
    }
    Ok(Some(words.len() - 1))
}

fn lexed(tables: &LexerTables, bytes: &[u8]) -> Vec<Result<Word, String>> {
    let tokens = Text::new(bytes, tables).sketch();
    let words = tokens.map(|token| match token {
        Ok((terminal, _)) => Ok(Word::Token(SymbolId::new(terminal.index()))),
        Err(bad) => bad.found.map(Word::Stray).ok_or_else(|| {
            "this example goes wrong inside a token, and such an error has a message of its own"
                .to_owned()
        }),
    });
    words.collect()
}

/// Without a lexer, an example names its tokens, or has their text.
fn spelled(grammar: &Grammar, text: &str) -> Vec<Result<Word, String>> {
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
