//! C's operators on the values of a run. What cannot be followed gives a guess.

use super::machine::{Machine, Precision};
use super::state::{Next, State};
use super::text::{HIGH_BYTE, REACH, TextId};
use super::value::Comparison;
use super::value::Value::{self, *};
use crate::import::bison::budget::Spent;
use crate::import::bison::c::{Token, ast};
use crate::import::bison::effect::Offset;

fn is_comparison(operator: &str) -> bool {
    matches!(operator, "==" | "!=" | "<" | "<=" | ">" | ">=")
}

/// The operator that gives the same with its operands swapped.
fn mirrored(operator: &str) -> Option<&str> {
    match operator {
        "+" | "==" | "!=" => Some(operator),
        "<" => Some(">"),
        "<=" => Some(">="),
        ">" => Some("<"),
        ">=" => Some("<="),
        _ => None,
    }
}

fn holds(operator: &str, left: i64, right: i64) -> bool {
    ast::binary(operator, left, right) == Some(1)
}

fn answers(parts: Vec<(TextId, bool)>, inside: bool) -> Next {
    Next::Cut(parts.into_iter().map(|(text, it)| (text, Number((it == inside).into()))).collect())
}

impl Machine<'_> {
    pub(super) fn unary(&self, operator: &str, operand: &Value) -> Value {
        match (operator, operand) {
            // Each element has the size 1, and a row is an element.
            ("sizeof", &Table(table, _)) => {
                let table = &self.evaluator.constants.tables[table];
                Number(if table.is_row { 1 } else { table.elements.len() as i64 })
            }
            ("sizeof", Number(_) | String(_)) => Number(1),
            (_, &Number(number)) => ast::unary(operator, number).map_or(operand.blurred(), Number),
            (_, Guess(Some(number), cause)) => Guess(ast::unary(operator, *number), cause.clone()),
            _ => operand.blurred(),
        }
    }

    /// `None` if it is no row of a table.
    pub(super) fn field(&self, value: &Value, name: &Token) -> Option<Value> {
        let &Table(table, index) = value else { return None };
        let tables = &self.evaluator.constants.tables;
        let row = match tables[table].elements.get(usize::try_from(index).ok()?) {
            Some(&Table(row, _)) if !tables[table].is_row => &tables[row],
            _ if index == 0 => &tables[table],
            _ => return Some(Value::unknown(name)),
        };
        let of_pair = ["first", "second"].iter().position(|it| **it == **name);
        let position = row.fields.iter().position(|it| it == name).or(of_pair);
        let is_flat = row.elements.len() > row.fields.len().max(2);
        Some(match position {
            Some(position) if !is_flat => row.elements.get(position).cloned().unwrap_or(Number(0)),
            _ => Value::unknown(name),
        })
    }

    pub(super) fn index(
        &mut self,
        state: &mut State,
        array: &Value,
        index: &Value,
    ) -> Result<Next, Spent> {
        let value = match self.arithmetic("+", array, index) {
            Text(offset) => return self.byte(state, offset),
            String(text) => Number(text.first().map_or(0, |&byte| byte.into())),
            Table(table, index) => {
                let elements = &self.evaluator.constants.tables[table].elements;
                let element = usize::try_from(index).ok().and_then(|index| elements.get(index));
                element.cloned().unwrap_or_else(|| Value::unknown(""))
            }
            other => other.blurred(),
        };
        Ok(state.push(value))
    }

    /// `None` unless it is a comparison of a byte of the text that is not known yet.
    pub(super) fn compare_byte(
        &mut self,
        state: &State,
        pointer: &Value,
        operator: &str,
        number: i64,
    ) -> Result<Option<Next>, Spent> {
        let &Text(offset) = pointer else { return Ok(None) };
        let is_known =
            offset == Offset::End(0) || self.texts.known_byte(state.text, offset).is_some();
        if is_known
            || !is_comparison(operator)
            || state.is_text_overwritten
            || self.precision >= Precision::NoBytes
        {
            return Ok(None);
        }
        self.usage.reads_start_of_text |= matches!(offset, Offset::Start(_));
        let parts = self.texts.cut_by_class(state.text, offset, &|byte| {
            holds(operator, byte.min(HIGH_BYTE).into(), number)
        })?;
        Ok(Some(answers(parts, true)))
    }

    fn byte(&mut self, state: &mut State, offset: Offset) -> Result<Next, Spent> {
        self.usage.reads_start_of_text |= matches!(offset, Offset::Start(_));
        if let Some(byte) =
            self.texts.known_byte(state.text, offset).filter(|_| !state.is_text_overwritten)
        {
            return Ok(state.push(Number(byte.into())));
        }
        let may_cut = match self.precision {
            Precision::Exact => true,
            Precision::Bounded => !self.texts.is_cut_by_byte(state.text),
            Precision::NoBytes | Precision::Shallow => false,
        };
        if !may_cut || state.is_text_overwritten {
            return Ok(state.push(Value::unknown("yytext")));
        }
        let parts = self.texts.cut_by_byte(state.text, offset)?;
        Ok(Next::Cut(parts.into_iter().map(|(text, byte)| (text, Number(byte.into()))).collect()))
    }

    pub(super) fn binary(
        &mut self,
        state: &mut State,
        operator: &str,
        left: &Value,
        right: &Value,
    ) -> Result<Next, Spent> {
        if !is_comparison(operator) {
            return Ok(state.push(self.arithmetic(operator, left, right)));
        }
        let compared = |left, right| Number(holds(operator, left, right).into());
        let value = match (left, right) {
            (&Number(left), &Number(right)) | (&Length(left), &Length(right)) => {
                compared(left, right)
            }
            (Guess(None, cause), &Number(token)) | (&Number(token), Guess(None, cause))
                if matches!(operator, "==" | "!=")
                    && !cause.is_empty()
                    && self.evaluator.vocabulary.is_named_token(token) =>
            {
                return Ok(Next::Identify(cause.clone(), token, operator == "=="));
            }
            (Guess(..), _) | (_, Guess(..)) => guess_comparison(operator, left, right),
            (Number(_), _) => {
                return self.binary(state, mirrored(operator).unwrap_or(operator), right, left);
            }
            (&Length(added), &Number(number)) => {
                return self.compare_length(state, operator, number.saturating_sub(added));
            }
            (Order(comparison), Number(0)) => {
                return self.compare_order(state, operator, comparison);
            }
            (Text(_) | String(_) | Table(..), Number(0)) => compared(1, 0),
            // C++ compares strings with operators.
            (Text(_), String(_)) | (String(_), Text(_) | String(_)) => {
                let order = self.compare(state, &[left.clone(), right.clone()], false);
                return self.binary(state, operator, &order, &Number(0));
            }
            _ => match self.arithmetic("-", left, right) {
                difference @ (Number(_) | Length(_)) => {
                    return self.binary(state, operator, &difference, &Number(0));
                }
                _ => left.blurred(),
            },
        };
        Ok(state.push(value))
    }

    fn compare_length(
        &mut self,
        state: &mut State,
        operator: &str,
        number: i64,
    ) -> Result<Next, Spent> {
        self.usage.reads_start_of_text = true;
        let Ok(length @ 1..=REACH) = usize::try_from(number) else {
            // Most texts are short.
            let likely = holds(operator, 1, number).into();
            return Ok(state.push(if number <= 0 {
                Number(likely)
            } else {
                Guess(Some(likely), "yyleng".into())
            }));
        };
        let (least, most) = match operator {
            "==" | "!=" => (length, length),
            "<" | ">=" => (0, length - 1),
            _ => (0, length),
        };
        let parts = self.texts.cut_by_length(state.text, least, Some(most))?;
        Ok(answers(parts, matches!(operator, "==" | "<" | "<=")))
    }

    fn compare_order(
        &mut self,
        state: &mut State,
        operator: &str,
        comparison: &Comparison,
    ) -> Result<Next, Spent> {
        let sign = if comparison.is_reversed { -1 } else { 1 };
        let [less, equal, greater] = [-sign, 0, sign].map(|order| holds(operator, order, 0));
        let parts =
            self.texts.cut_by_order(state.text, comparison, equal != greater, less != greater)?;
        Ok(answers(parts, !greater))
    }

    pub(super) fn arithmetic(&self, operator: &str, left: &Value, right: &Value) -> Value {
        let step = match (operator, right) {
            ("+", &Number(number)) => Some(number),
            ("-", &Number(number)) => number.checked_neg(),
            _ => None,
        };
        let moved = |count: usize, step: i64| {
            usize::try_from((count as i64).checked_add(step)?).ok().filter(|&it| it <= REACH)
        };
        let value = match (left, right, step) {
            _ if operator == "," => Some(right.clone()),
            (&Number(left), &Number(right), _) => ast::binary(operator, left, right).map(Number),
            (Guess(Some(left), cause), Number(right) | Guess(Some(right), _), _)
            | (Number(left), Guess(Some(right), cause), _) => {
                Some(Guess(ast::binary(operator, *left, *right), cause.clone()))
            }
            (_, Guess(..), _) => Some(right.blurred()),
            (Number(_), _, _) if operator == "+" => Some(self.arithmetic(operator, right, left)),
            (&Length(added), _, Some(step)) => added.checked_add(step).map(Length),
            (&Table(table, index), _, Some(step)) => {
                index.checked_add(step).map(|it| Table(table, it))
            }
            (String(text), _, Some(step)) => {
                usize::try_from(step).ok().and_then(|it| text.get(it..)).map(|it| String(it.into()))
            }
            (&Text(Offset::Start(count)), _, Some(step)) => {
                moved(count, step).map(|it| Text(Offset::Start(it)))
            }
            (&Text(Offset::End(count)), _, Some(step)) => {
                step.checked_neg().and_then(|it| moved(count, it)).map(|it| Text(Offset::End(it)))
            }
            (&Text(Offset::Start(count)), &Length(added), _) if operator == "+" => {
                let beyond = added.saturating_add(count as i64);
                beyond.checked_neg().and_then(|it| moved(0, it)).map(|it| Text(Offset::End(it)))
            }
            _ if operator == "-" => difference(left, right),
            _ => None,
        };
        value.unwrap_or_else(|| left.blurred())
    }
}

fn difference(left: &Value, right: &Value) -> Option<Value> {
    Some(match (left, right) {
        (&Table(one, left), &Table(two, right)) if one == two => Number(left.checked_sub(right)?),
        (&Length(left), &Length(right)) => Number(left.checked_sub(right)?),
        (&Text(Offset::Start(left)), &Text(Offset::Start(right)))
        | (&Text(Offset::End(right)), &Text(Offset::End(left))) => {
            Number(left as i64 - right as i64)
        }
        (&Text(Offset::End(left)), &Text(Offset::Start(right))) => Length(-((left + right) as i64)),
        _ => return None,
    })
}

/// What is unknown is likely 0 or a null pointer, but on the right it is rather a limit.
fn guess_comparison(operator: &str, left: &Value, right: &Value) -> Value {
    let number = |value: &Value| match *value {
        Number(number) => Some(number),
        Guess(number, _) => number,
        _ => Some(1),
    };
    let limit = if *left == Number(0) { 0 } else { i64::MAX };
    let likely = holds(operator, number(left).unwrap_or(0), number(right).unwrap_or(limit));
    let causes = [left, right].map(|it| if let Guess(_, cause) = it { Some(cause) } else { None });
    let cause = causes.into_iter().flatten().find(|it| !it.is_empty());
    Guess(Some(likely.into()), cause.cloned().unwrap_or_default())
}
