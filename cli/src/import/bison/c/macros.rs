//! Macros, with and without parameters.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::token::{Token, group_length, inside, split, tokens};
use crate::import::bison::budget::{Budget, Spent};

/// How deeply calls of macros may nest in each other's arguments.
const DEPTH: usize = 40;
const VARIADIC: &str = "__VA_ARGS__";

struct Macro {
    parameters: Option<Vec<Token>>,
    /// The last parameter takes all further arguments.
    is_variadic: bool,
    body: Vec<Token>,
}

#[derive(Clone, Default)]
pub struct Macros(HashMap<Token, Rc<Macro>>);

/// What is still to be expanded. A macro is not expanded again before the end of its own body.
enum Pending {
    Token(Token),
    EndOf(Token),
}

impl Macros {
    /// `definition` is what follows `#define`.
    pub fn define(&mut self, definition: &str) {
        let tokens = tokens(definition);
        let Some((name, mut body)) = tokens.split_first() else { return };
        let (mut parameters, mut is_variadic) = (None, false);
        if definition.trim_start().strip_prefix(&**name).is_some_and(|it| it.starts_with('(')) {
            is_variadic = inside(body).last().is_some_and(|last| &**last == "...");
            let names = split(inside(body), ",").into_iter().filter_map(|it| it.first());
            let name = |it: &Token| if &**it == "..." { VARIADIC.into() } else { it.clone() };
            parameters = Some(names.map(name).collect());
            body = &body[group_length(body)..];
        }
        self.0.insert(name.clone(), Macro { parameters, is_variadic, body: body.into() }.into());
    }

    pub fn undefine(&mut self, name: &str) {
        self.0.remove(name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn expand(&self, tokens: &[Token], budget: &Budget) -> Result<Vec<Token>, Spent> {
        self.expand_within(tokens, &mut HashSet::new(), 0, budget)
    }

    fn expand_within(
        &self,
        tokens: &[Token],
        open: &mut HashSet<Token>,
        depth: usize,
        budget: &Budget,
    ) -> Result<Vec<Token>, Spent> {
        if depth > DEPTH {
            return Err(Spent);
        }
        budget.spend(tokens.len())?;
        let mut pending: Vec<Pending> = tokens.iter().rev().cloned().map(Pending::Token).collect();
        let mut expanded = Vec::new();
        while let Some(name) = next(&mut pending, open) {
            let Some(found) = self.0.get(&name).filter(|_| !open.contains(&name)) else {
                expanded.push(name);
                continue;
            };
            let mut call = Vec::new();
            if found.parameters.is_some() {
                call = take_call(&mut pending, open);
                if call.is_empty() {
                    expanded.push(name);
                    continue;
                }
            }
            budget.spend(1 + call.len())?;
            let mut expand =
                |argument: &[Token]| self.expand_within(argument, open, depth + 1, budget);
            let body = found.substitute(inside(&call), &mut expand, budget)?;
            open.insert(name.clone());
            pending.push(Pending::EndOf(name));
            pending.extend(body.into_iter().rev().map(Pending::Token));
        }
        Ok(expanded)
    }
}

fn next(pending: &mut Vec<Pending>, open: &mut HashSet<Token>) -> Option<Token> {
    loop {
        match pending.pop()? {
            Pending::Token(token) => return Some(token),
            Pending::EndOf(name) => _ = open.remove(&name),
        }
    }
}

/// The parentheses that come next, with all that is in them. Nothing if something else comes.
fn take_call(pending: &mut Vec<Pending>, open: &mut HashSet<Token>) -> Vec<Token> {
    let (mut call, mut depth) = (Vec::new(), 0);
    while let Some(token) = next(pending, open) {
        if depth == 0 && &*token != "(" {
            pending.push(Pending::Token(token));
            break;
        }
        depth += usize::from(&*token == "(");
        depth -= usize::from(&*token == ")");
        call.push(token);
        if depth == 0 {
            break;
        }
    }
    call
}

impl Macro {
    fn substitute(
        &self,
        given: &[Token],
        expand: &mut impl FnMut(&[Token]) -> Result<Vec<Token>, Spent>,
        budget: &Budget,
    ) -> Result<Vec<Token>, Spent> {
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let mut arguments = split(given, ",");
        if self.is_variadic && (1..arguments.len()).contains(&parameters.len()) {
            let last = parameters.len() - 1;
            let start: usize = arguments[..last].iter().map(|it| it.len() + 1).sum();
            arguments[last] = &given[start..];
        }
        let is_at = |index: usize, text: &str| self.body.get(index).is_some_and(|it| **it == *text);
        // Where the tokens start that a `##` would join the next ones to.
        let (mut output, mut operand): (Vec<Token>, usize) = (Vec::new(), 0);
        for (index, token) in self.body.iter().enumerate() {
            budget.spend(1 + parameters.len() / 8)?;
            if matches!(&**token, "#" | "##") {
                continue;
            }
            let (before, after) = (index.wrapping_sub(1), index + 1);
            let position = parameters.iter().position(|name| name == token);
            let mut part = match position.map(|it| arguments.get(it).copied().unwrap_or_default()) {
                None => vec![token.clone()],
                Some(argument) if is_at(before, "#") => {
                    vec![format!("{:?}", argument.concat()).into()]
                }
                Some(argument) if is_at(before, "##") || is_at(after, "##") => argument.to_vec(),
                Some(argument) => expand(argument)?,
            };
            if !is_at(before, "##") {
                operand = output.len();
            } else if operand < output.len()
                && let Some(left) = output.pop()
            {
                // As in gcc, `, ## __VA_ARGS__` drops the comma if there are no arguments.
                match part.first_mut() {
                    None if &*left == "," => {}
                    Some(right) if &*left != "," => *right = format!("{left}{right}").into(),
                    _ => output.push(left),
                }
            }
            budget.spend(part.iter().map(|token| 1 + token.len() / 8).sum())?;
            output.append(&mut part);
        }
        Ok(output)
    }
}
