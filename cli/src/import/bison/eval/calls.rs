//! Executes the functions of flex and of the library, and presumes what unknown ones do.

use super::builtin::Builtin;
use super::machine::{Machine, Precision};
use super::state::{Finish, Next, State};
use super::text::REACH;
use super::value::Comparison;
use super::value::Value::{self, *};
use crate::import::bison::budget::Spent;
use crate::import::bison::c::Token;
use crate::import::bison::effect::{Change, Offset};

/// An action that makes more changes of start condition is in a loop.
const CHANGES: usize = 4;

impl Machine<'_> {
    pub(super) fn builtin(
        &mut self,
        state: &mut State,
        builtin: Builtin,
        name: &Token,
        arguments: &[Value],
    ) -> Result<Next, Spent> {
        let unknown = Guess(None, name.clone());
        let first = arguments.first().unwrap_or(&unknown);
        let byte = if let &Number(number) = first { u8::try_from(number).ok() } else { None };
        let mut is_carried_over = true;
        let value = match builtin {
            Builtin::Begin | Builtin::Push | Builtin::Pop => {
                return Ok(self.change(state, builtin, first));
            }
            Builtin::Stop => return Ok(Next::Finish(Finish::Stop)),
            Builtin::Reject => return Ok(Next::Finish(Finish::Reject)),
            Builtin::Input if state.put_back.is_some() => {
                (state.last_read, state.given_back) = (state.put_back.take(), None);
                state.last_read.map_or(unknown, Number)
            }
            Builtin::Input => match state.end_of_input {
                Some(end) => Number(end),
                None if self.precision < Precision::Shallow && state.given_back.is_none() => {
                    return Ok(Next::Read);
                }
                None => {
                    is_carried_over = false;
                    unknown
                }
            },
            Builtin::More
            | Builtin::Report
            | Builtin::Less
            | Builtin::Unput
            | Builtin::Unsupported => {
                match builtin {
                    Builtin::More => state.wants_more = true,
                    Builtin::Report => state.has_reported = true,
                    Builtin::Less => is_carried_over = self.give_back(state, first)?,
                    Builtin::Unput => is_carried_over = self.unput(state, first)?,
                    _ => is_carried_over = false,
                }
                unknown
            }
            Builtin::Container(likely) => Guess(likely, name.clone()),
            Builtin::Condition => self.condition(state),
            Builtin::Text => Text(Offset::Start(0)),
            Builtin::Length => self.length(state)?,
            Builtin::StringLength => match *first {
                Text(Offset::Start(count)) if !state.is_text_overwritten => {
                    let length = self.length(state)?;
                    self.arithmetic("-", &length, &Number(count as i64))
                }
                String(ref text) => Number(text.len() as i64),
                Table(..) => self.unary("sizeof", first),
                _ => first.blurred(),
            },
            Builtin::Compare { ignores_case } => self.compare(state, arguments, ignores_case),
            Builtin::Find => match arguments {
                [String(text), Number(wanted)] => {
                    let found = text.iter().chain(&[0]).position(|&it| i64::from(it) == *wanted);
                    found.map_or(Number(0), |start| String(text[start..].into()))
                }
                _ => unknown,
            },
            Builtin::Class(_) | Builtin::Convert(_) if !matches!(first, Number(_)) => {
                first.blurred()
            }
            Builtin::Class(contains) => Number(byte.is_some_and(|it| contains(&it)).into()),
            Builtin::Convert(convert) => {
                byte.map_or(first.clone(), |it| Number(convert(&it).into()))
            }
            Builtin::Identity => match (first, arguments.get(1)) {
                // `string(yytext, n)` is only a part of the text.
                (Text(_), Some(length)) if *length != self.length(state)? => first.blurred(),
                _ => first.clone(),
            },
        };
        if !is_carried_over {
            self.doubts.insert(format!("`{name}` is not carried over"));
        }
        Ok(state.push(value))
    }

    fn condition(&mut self, state: &State) -> Value {
        let current = match state.changes.last() {
            Some(change) => change.target(),
            None => {
                self.usage.reads_condition = true;
                self.situation.condition
            }
        };
        current.map_or(Value::unknown("YY_START"), |condition| Number(condition as i64))
    }

    fn change(&mut self, state: &mut State, builtin: Builtin, argument: &Value) -> Next {
        let (number, cause) = match argument {
            Number(number) => (Some(*number), None),
            Guess(number, cause) => (*number, Some(cause)),
            _ => (None, None),
        };
        let count = self.evaluator.vocabulary.condition_count;
        let target = number.and_then(|it| usize::try_from(it).ok()).filter(|&it| it < count);
        if !matches!(builtin, Builtin::Pop) && (target.is_none() || cause.is_some()) {
            let what = cause
                .filter(|it| !it.is_empty())
                .map(|it| format!(" in `{it}`"))
                .unwrap_or_default();
            let taken = if target.unwrap_or(0) == 0 { "INITIAL" } else { "its initial value" };
            self.doubts.insert(format!("the start condition{what} is taken to be {taken}"));
        }
        match builtin {
            Builtin::Begin => Change::Begin(target.unwrap_or(0)),
            Builtin::Push => Change::Push(target.unwrap_or(0)),
            _ => Change::Pop,
        }
        .append_to(&mut state.changes);
        if state.changes.len() > CHANGES {
            self.doubts
                .insert("a loop that changes the start condition is not carried over".to_owned());
            return Next::Abandon;
        }
        state.push(Value::unknown(""))
    }

    fn length(&mut self, state: &State) -> Result<Value, Spent> {
        Ok(
            match (
                state.given_back.filter(|_| !state.has_read),
                self.texts.fixed_length(state.text)?,
            ) {
                (Some(Offset::Start(kept)), _) | (None, Some(kept)) => Number(kept as i64),
                (Some(Offset::End(count)), _) => Length(-(count as i64)),
                (None, None) => Length(0),
            },
        )
    }

    /// `yyless`. Returns whether it can be followed.
    fn give_back(&mut self, state: &mut State, kept: &Value) -> Result<bool, Spent> {
        let length = self.texts.fixed_length(state.text)?.map(|it| it as i64);
        let offset = match *kept {
            _ if state.has_read => return Ok(false),
            Length(0) => return Ok(true),
            Number(kept) if Some(kept) == length && kept > 0 => return Ok(true),
            Number(kept @ 0..) => Offset::Start(kept as usize),
            Length(added @ ..0) => Offset::End(added.unsigned_abs() as usize),
            _ => return Ok(false),
        };
        state.given_back = Some(offset);
        Ok(true)
    }

    /// It can be followed if it puts back the byte that was there.
    fn unput(&mut self, state: &mut State, byte: &Value) -> Result<bool, Spent> {
        let &Number(byte) = byte else { return Ok(false) };
        if state.has_read {
            let is_last = state.last_read.take() == Some(byte);
            if is_last {
                (state.put_back, state.given_back) = (Some(byte), Some(Offset::End(1)));
            }
            return Ok(is_last || state.end_of_input == Some(byte));
        }
        let (last, kept) = match self.length(state)? {
            Number(length @ 1..) => (Offset::Start(length as usize - 1), Number(length - 1)),
            Length(added) => (Offset::End(added.unsigned_abs() as usize + 1), Length(added - 1)),
            _ => return Ok(false),
        };
        let (Offset::Start(distance) | Offset::End(distance)) = last;
        let is_there = distance <= REACH
            && matches!(self.texts.cut_by_byte(state.text, last)?[..], [(_, it)] if i64::from(it) == byte);
        Ok(is_there && self.give_back(state, &kept)?)
    }

    /// `strcmp` and its kin. An unknown text is likely not the one that is looked for.
    pub(super) fn compare(
        &mut self,
        state: &State,
        arguments: &[Value],
        ignores_case: bool,
    ) -> Value {
        let limit = match arguments.get(2) {
            None => usize::MAX,
            Some(&Number(limit @ 0..)) => limit as usize,
            Some(_) => return Guess(Some(1), "yytext".into()),
        };
        let cut = |word: &[u8]| {
            let word = &word[..word.len().min(limit)];
            if ignores_case { word.to_ascii_lowercase() } else { word.to_vec() }
        };
        let is_whole = !state.is_text_overwritten && state.given_back.is_none();
        match arguments {
            [String(left), String(right), ..] => Number(cut(left).cmp(&cut(right)) as i64),
            [Text(Offset::Start(skipped)), String(word), ..]
            | [String(word), Text(Offset::Start(skipped)), ..]
                if is_whole && word.len() <= REACH && self.precision < Precision::Shallow =>
            {
                self.usage.reads_start_of_text = true;
                let (is_prefix, is_reversed) =
                    (limit <= word.len(), matches!(arguments[0], String(_)));
                Order(
                    Comparison {
                        skipped: *skipped,
                        word: cut(word),
                        ignores_case,
                        is_prefix,
                        is_reversed,
                    }
                    .into(),
                )
            }
            _ => Guess(Some(1), "yytext".into()),
        }
    }

    /// An unknown function that is given a token likely returns it.
    pub(super) fn token_among(&self, arguments: &[Value]) -> Option<i64> {
        arguments.iter().find_map(|argument| match *argument {
            Number(number) if self.evaluator.vocabulary.is_named_token(number) => Some(number),
            _ => None,
        })
    }

    pub(super) fn unknown_macro(&mut self, name: &Token, arguments: &[Value]) -> Next {
        let token = self.token_among(arguments);
        let taken = if token.is_some() { "return its argument" } else { "do nothing" };
        self.doubts.insert(format!("`{name}` is not defined, and is taken to {taken}"));
        token.map_or(Next::Continue, |token| Next::Finish(Finish::Return(Number(token))))
    }
}
