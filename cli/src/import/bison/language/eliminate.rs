//! Turns an automaton into an expression: states are removed one by one, and each way through one
//! becomes an edge with an expression on it.

use std::collections::BTreeMap;

use super::Language;
use crate::import::bison::budget::{Budget, Spent};
use crate::import::bison::expression::Expression::{self, *};
use crate::import::bison::expression::{ByteSet, byte_set};

/// No reader is helped by an expression with more parts, and no lexer by a deeper one.
const SIZE: usize = 2_000;
const DEPTH: usize = 50;

impl Language {
    pub fn expression(&self, budget: &Budget) -> Result<Expression, Spent> {
        let (start, end) = (self.states.len(), self.states.len() + 1);
        let mut sets: BTreeMap<(usize, usize), ByteSet> = BTreeMap::new();
        let mut edges = BTreeMap::from([((start, 0), Sequence(Vec::new()))]);
        for (source, state) in self.states.iter().enumerate() {
            for edge in &state.edges {
                let set = sets.entry((source, edge.target)).or_insert([false; 256]);
                set[edge.low.into()..=edge.high.into()].fill(true);
            }
            if state.accepts {
                edges.insert((source, end), Sequence(Vec::new()));
            }
        }
        edges.extend(sets.iter().map(|(&ends, set)| (ends, class(set))));

        let mut left: Vec<usize> = (0..start).collect();
        while !left.is_empty() {
            budget.spend(edges.len())?;
            // The state with the fewest ways through it gives the shortest text.
            let mut degrees = vec![(0, 0); end + 1];
            for &(source, target) in edges.keys().filter(|(source, target)| source != target) {
                degrees[source].0 += 1;
                degrees[target].1 += 1;
            }
            let ways = |&index: &usize| degrees[left[index]].0 * degrees[left[index]].1;
            let state = left.remove((0..left.len()).rev().min_by_key(ways).unwrap_or(0));
            remove_state(&mut edges, state, budget)?;
        }
        let expression = edges.remove(&(start, end));
        Ok(expression.map_or_else(|| class(&[false; 256]), fold_case))
    }
}

fn remove_state(
    edges: &mut BTreeMap<(usize, usize), Expression>,
    state: usize,
    budget: &Budget,
) -> Result<(), Spent> {
    let repeated = edges.remove(&(state, state)).map(|it| Repeat(it.into(), 0, None));
    let (through, others): (BTreeMap<_, _>, _) = std::mem::take(edges)
        .into_iter()
        .partition(|((from, to), _)| *from == state || *to == state);
    *edges = others;
    for (&(source, _), before) in through.iter().filter(|((_, to), _)| *to == state) {
        for (&(_, target), after) in through.iter().filter(|((from, _), _)| *from == state) {
            let mut way = sequence([before].into_iter().chain(&repeated).chain([after]));
            if let Some(other) = edges.remove(&(source, target)) {
                way = choice(other, way);
            }
            let (size, depth) = measure(&way);
            budget.spend(size)?;
            if size > SIZE || depth > DEPTH {
                return Err(Spent);
            }
            edges.insert((source, target), way);
        }
    }
    Ok(())
}

fn class(set: &ByteSet) -> Expression {
    let mut bytes = (0..=u8::MAX).filter(|&byte| set[usize::from(byte)]);
    match (bytes.next(), bytes.next()) {
        (Some(byte), None) => Byte(byte),
        _ => Class((*set).into()),
    }
}

fn parts_of(expression: &Expression) -> &[Expression] {
    if let Sequence(parts) = expression { parts } else { std::slice::from_ref(expression) }
}

/// With `x x*` as `x+`.
fn sequence<'a>(all: impl IntoIterator<Item = &'a Expression>) -> Expression {
    let mut parts: Vec<Expression> = Vec::new();
    for part in all.into_iter().flat_map(parts_of) {
        match part {
            Repeat(inner, 0, None) if parts.ends_with(parts_of(inner)) => {
                parts.truncate(parts.len() - parts_of(inner).len());
                parts.push(Repeat(inner.clone(), 1, None));
            }
            _ => parts.push(part.clone()),
        }
    }
    if parts.len() == 1 { parts.remove(0) } else { Sequence(parts) }
}

/// With what both start and end with outside it.
fn choice(left: Expression, right: Expression) -> Expression {
    let (left, right) = (parts_of(&left), parts_of(&right));
    let head = left.iter().zip(right).take_while(|(one, two)| one == two).count();
    let backwards = left[head..].iter().rev().zip(right[head..].iter().rev());
    let tail = backwards.take_while(|(one, two)| one == two).count();
    let middles = [left, right].map(|parts| sequence(&parts[head..parts.len() - tail]));
    let middle = match middles {
        [Sequence(none), other] | [other, Sequence(none)] if none.is_empty() => match other {
            Repeat(inner, 1, None) => Repeat(inner, 0, None),
            _ => Repeat(other.into(), 0, Some(1)),
        },
        [Choice(parts), other] => Choice(parts.into_iter().chain([other]).collect()),
        both => Choice(both.into()),
    };
    sequence(left[..head].iter().chain([&middle]).chain(&left[left.len() - tail..]))
}

/// Its number of parts, and its depth.
fn measure(expression: &Expression) -> (usize, usize) {
    let parts = match expression {
        Sequence(parts) | Choice(parts) => parts,
        Repeat(inner, ..) => std::slice::from_ref(&**inner),
        _ => &[],
    };
    parts.iter().map(measure).fold((1, 1), |all, part| (all.0 + part.0, all.1.max(part.1 + 1)))
}

/// `[Ii][Ff]` reads better as `(?i:if)`.
fn fold_case(expression: Expression) -> Expression {
    let fold = |part: &Expression| match part {
        Byte(byte) if !byte.is_ascii_alphabetic() => Some(Byte(*byte)),
        Class(set) => {
            let letter = (b'a'..=b'z').find(|&it| set[usize::from(it)])?;
            (**set == byte_set(|it| it.eq_ignore_ascii_case(&letter))).then_some(Byte(letter))
        }
        _ => None,
    };
    match parts_of(&expression).iter().map(fold).collect::<Option<Vec<_>>>() {
        Some(word) if word.len() > 1 && word != parts_of(&expression) => {
            Case(true, Sequence(word).into())
        }
        _ => expression,
    }
}
