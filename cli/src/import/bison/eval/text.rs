//! The sets of texts that a run may have matched. A question cuts a set into one for each answer.

use std::collections::HashMap;
use std::rc::Rc;

use super::value::Comparison;
use crate::import::bison::budget::{Budget, Spent};
use crate::import::bison::effect::Offset;
use crate::import::bison::expression::{Expression, byte_set};
use crate::import::bison::language::Language;

/// More than a table of keywords needs, and far fewer than a loop over the text would make.
const SETS: usize = 2_500;
/// The farthest offset, and the greatest length, that can be asked for.
pub const REACH: usize = 64;
/// It stands for all bytes above ASCII, which no pattern for text can tell apart.
pub const HIGH_BYTE: u8 = 0x80;

/// The number of a set. All the texts of the rule are 0.
pub type TextId = usize;

#[derive(Clone)]
struct Set {
    language: Rc<Language>,
    /// To take these out one by one would make a table of keywords quadratic.
    excepted: Vec<Rc<Language>>,
    known_bytes: Vec<(Offset, u8)>,
}

pub struct Texts<'a> {
    pattern: Option<&'a Expression>,
    budget: &'a Budget,
    /// It is empty until a question is asked.
    sets: Vec<Set>,
    cuts: HashMap<(TextId, Offset), Vec<(TextId, u8)>>,
}

fn any(least: usize, most: Option<usize>) -> Expression {
    Expression::Repeat(Expression::Class([true; 256].into()).into(), least, most)
}

/// The texts that have such a byte at the offset, which is not their very end.
fn with_byte(offset: Offset, has: &dyn Fn(u8) -> bool) -> Expression {
    let class = Expression::Class(byte_set(has).into());
    Expression::Sequence(match offset {
        Offset::Start(count) => vec![any(count, Some(count)), class, any(0, None)],
        Offset::End(count) => vec![any(0, None), class, any(count - 1, Some(count - 1))],
    })
}

fn too_short_for(offset: Offset) -> Expression {
    match offset {
        Offset::Start(count) => any(0, Some(count)),
        Offset::End(count) => any(0, Some(count - 1)),
    }
}

/// The bytes that one of 0 to [`HIGH_BYTE`] stands for.
pub fn bytes_like(byte: u8) -> (u8, u8) {
    (byte, if byte == HIGH_BYTE { u8::MAX } else { byte })
}

impl<'a> Texts<'a> {
    pub fn new(pattern: Option<&'a Expression>, budget: &'a Budget) -> Self {
        Self { pattern, budget, sets: Vec::new(), cuts: HashMap::new() }
    }

    fn set(&mut self, id: TextId) -> Result<Set, Spent> {
        if self.sets.is_empty() {
            let language =
                Language::of(self.pattern.unwrap_or(&any(0, Some(0))), self.budget)?.into();
            self.sets.push(Set { language, excepted: Vec::new(), known_bytes: Vec::new() });
        }
        self.budget.spend(self.sets[id].excepted.len() / 16)?;
        Ok(self.sets[id].clone())
    }

    fn add(&mut self, set: Set) -> Result<TextId, Spent> {
        self.sets.push(set);
        if self.sets.len() > SETS { Err(Spent) } else { Ok(self.sets.len() - 1) }
    }

    pub fn language(&mut self, id: TextId) -> Result<Rc<Language>, Spent> {
        let set = self.set(id)?;
        if !set.excepted.is_empty() {
            let excepted: Vec<&Language> = set.excepted.iter().map(|it| &**it).collect();
            self.sets[id].language = set.language.without(&excepted, self.budget)?.into();
            self.sets[id].excepted.clear();
        }
        Ok(self.sets[id].language.clone())
    }

    pub fn fixed_length(&mut self, id: TextId) -> Result<Option<usize>, Spent> {
        Ok(self.set(id)?.language.fixed_length())
    }

    /// Whether the set has come of a question for a byte.
    pub fn is_cut_by_byte(&self, id: TextId) -> bool {
        self.sets.get(id).is_some_and(|set| !set.known_bytes.is_empty())
    }

    pub fn known_byte(&self, id: TextId, offset: Offset) -> Option<u8> {
        self.sets.get(id)?.known_bytes.iter().find(|it| it.0 == offset).map(|it| it.1)
    }

    /// Outside the text a byte is 0.
    pub fn cut_by_byte(&mut self, id: TextId, offset: Offset) -> Result<Vec<(TextId, u8)>, Spent> {
        if offset == Offset::End(0) {
            return Ok(vec![(id, 0)]);
        }
        if let Some(known) = self.cuts.get(&(id, offset)) {
            return Ok(known.clone());
        }
        let language = self.language(id)?;
        let mut tests = vec![(0, too_short_for(offset))];
        for byte in 0..=HIGH_BYTE {
            let (low, high) = bytes_like(byte);
            if (low..=high).any(|it| language.uses(it)) {
                tests.push((byte, with_byte(offset, &|it| (low..=high).contains(&it))));
            }
        }
        let mut parts = Vec::new();
        for (byte, test) in tests {
            let part = language.intersection(&Language::of(&test, self.budget)?, self.budget)?;
            if part == *language {
                parts.push((id, byte));
            } else if !part.is_empty() {
                let known_bytes = [&self.sets[id].known_bytes[..], &[(offset, byte)]].concat();
                parts.push((
                    self.add(Set { language: part.into(), excepted: Vec::new(), known_bytes })?,
                    byte,
                ));
            }
        }
        self.cuts.insert((id, offset), parts.clone());
        Ok(parts)
    }

    pub fn cut_by_class(
        &mut self,
        id: TextId,
        offset: Offset,
        has: &dyn Fn(u8) -> bool,
    ) -> Result<Vec<(TextId, bool)>, Spent> {
        let mut choices = vec![with_byte(offset, has)];
        choices.extend(has(0).then(|| too_short_for(offset)));
        self.cut(id, &Expression::Choice(choices), false)
    }

    pub fn cut_by_length(
        &mut self,
        id: TextId,
        least: usize,
        most: Option<usize>,
    ) -> Result<Vec<(TextId, bool)>, Spent> {
        self.cut(id, &any(least, most), false)
    }

    /// By whether the text is equal to the word, or before it in the alphabet, or either.
    pub fn cut_by_order(
        &mut self,
        id: TextId,
        comparison: &Comparison,
        takes_equal: bool,
        takes_less: bool,
    ) -> Result<Vec<(TextId, bool)>, Spent> {
        let fold =
            |byte: u8| if comparison.ignores_case { byte.to_ascii_lowercase() } else { byte };
        let class =
            |has: &dyn Fn(u8) -> bool| Expression::Class(byte_set(|it| has(fold(it))).into());
        let mut start = vec![any(comparison.skipped, Some(comparison.skipped))];
        let mut choices = Vec::new();
        for &byte in &comparison.word {
            if takes_less {
                let lower = Expression::Sequence(vec![class(&|it| it < fold(byte)), any(0, None)]);
                let rest = Expression::Repeat(lower.into(), 0, Some(1));
                choices.push(Expression::Sequence([&start[..], &[rest]].concat()));
            }
            start.push(class(&|it| it == fold(byte)));
        }
        if takes_equal {
            start.extend(comparison.is_prefix.then(|| any(0, None)));
            choices.push(Expression::Sequence(start));
        }
        self.cut(id, &Expression::Choice(choices), !takes_less)
    }

    /// A set that comes back may turn out to be empty.
    fn cut(
        &mut self,
        id: TextId,
        test: &Expression,
        is_word: bool,
    ) -> Result<Vec<(TextId, bool)>, Spent> {
        let (mut set, test) = (self.set(id)?, Language::of(test, self.budget)?);
        let mut inside = set.language.intersection(&test, self.budget)?;
        if inside == *set.language {
            return Ok(vec![(id, true)]);
        }
        for excepted in &set.excepted {
            if inside.overlap(excepted, self.budget)?.0 {
                inside = inside.without(&[excepted], self.budget)?;
            }
        }
        if inside.is_empty() {
            return Ok(vec![(id, false)]);
        }
        let language = Rc::new(inside);
        set.excepted.push(language.clone());
        let inside =
            self.add(Set { language, excepted: Vec::new(), known_bytes: set.known_bytes.clone() })?;
        let outside = self.add(set)?;
        if !is_word && self.language(outside)?.is_empty() {
            return Ok(vec![(id, true)]);
        }
        Ok(vec![(inside, true), (outside, false)])
    }
}
