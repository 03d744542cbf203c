//! Regular sets of texts, as minimal automata over bytes. Two are equal if their texts are.
//!
//! | Module | Job |
//! |---|---|
//! | `nfa` | Builds automata, and makes them deterministic. |
//! | `minimize` | Makes those minimal. |
//! | `eliminate` | Turns one back into an expression. |

mod eliminate;
mod minimize;
mod nfa;

use std::collections::{BTreeMap, HashSet};

pub use nfa::Nfa;

use super::budget::{Budget, Spent};
use super::expression::Expression;

/// For the bytes from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Edge {
    low: u8,
    high: u8,
    target: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct State {
    accepts: bool,
    edges: Vec<Edge>,
}

/// The start is the first state, and every state leads to a text. So the empty set has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Language {
    states: Vec<State>,
}

impl Language {
    pub fn of(expression: &Expression, budget: &Budget) -> Result<Self, Spent> {
        let mut nfa = Nfa::with_states(1);
        let end = nfa.add_expression(0, expression, false, budget)?;
        nfa.tag(end, 0);
        nfa.determinize(budget)?.language(|tags| !tags.is_empty(), budget)
    }

    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    pub fn union(all: &[&Self], budget: &Budget) -> Result<Self, Spent> {
        match all {
            [one] => Ok((*one).clone()),
            _ => Self::combine(all, |tags| !tags.is_empty(), budget),
        }
    }

    pub fn intersection(&self, other: &Self, budget: &Budget) -> Result<Self, Spent> {
        Self::combine(&[self, other], |tags| tags.len() == 2, budget)
    }

    pub fn without(&self, others: &[&Self], budget: &Budget) -> Result<Self, Spent> {
        Self::combine(&[&[self], others].concat(), |tags| tags == [0], budget)
    }

    /// `accepts` gets the indices of those that have a text.
    fn combine(
        all: &[&Self],
        accepts: fn(&[usize]) -> bool,
        budget: &Budget,
    ) -> Result<Self, Spent> {
        Nfa::of_all(all, budget)?.determinize(budget)?.language(accepts, budget)
    }

    /// Cuts the texts of all into parts that none of them divides, each with those that have it.
    pub fn partition(all: &[&Self], budget: &Budget) -> Result<Vec<(Self, Vec<usize>)>, Spent> {
        Nfa::of_all(all, budget)?.determinize(budget)?.parts(budget)
    }

    /// Whether a text of `other` is one of these, and whether one is longer and starts with one.
    pub fn overlap(&self, other: &Self, budget: &Budget) -> Result<(bool, bool), Spent> {
        let (mut is_equal, mut is_prefix) = (false, false);
        let (mut pending, mut seen) = (vec![(0, 0)], HashSet::new());
        while let Some((left, right)) = pending.pop()
            && let (Some(left), Some(right)) = (self.states.get(left), other.states.get(right))
        {
            budget.spend(1 + left.edges.len() * right.edges.len() / 16)?;
            is_equal |= left.accepts && right.accepts;
            is_prefix |= left.accepts && !right.edges.is_empty();
            for one in &left.edges {
                for two in right.edges.iter().filter(|it| it.low <= one.high && one.low <= it.high)
                {
                    if seen.insert((one.target, two.target)) {
                        pending.push((one.target, two.target));
                    }
                }
            }
        }
        Ok((is_equal, is_prefix))
    }

    /// The length of its texts, if they all have the same.
    pub fn fixed_length(&self) -> Option<usize> {
        // States are numbered breadth first, so each has its depth before it is looked at.
        let (mut depths, mut length) = (BTreeMap::from([(0, 0)]), None);
        for (index, state) in self.states.iter().enumerate() {
            let depth = depths[&index];
            if state.accepts && length.replace(depth).is_some_and(|other| other != depth) {
                return None;
            }
            for edge in &state.edges {
                if *depths.entry(edge.target).or_insert(depth + 1) != depth + 1 {
                    return None;
                }
            }
        }
        length
    }

    pub fn is_one_text(&self) -> bool {
        let is_straight =
            |it: &State| it.edges.len() <= 1 && it.edges.iter().all(|it| it.low == it.high);
        self.states.iter().all(is_straight) && self.fixed_length().is_some()
    }

    /// The number of its edges.
    pub fn size(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }

    /// Whether some text has this byte.
    pub fn uses(&self, byte: u8) -> bool {
        self.states.iter().flat_map(|it| &it.edges).any(|it| (it.low..=it.high).contains(&byte))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::import::bison::pattern::Patterns;

    fn language(pattern: &str) -> Language {
        let pattern = Patterns::new(&HashMap::new()).rule(pattern, false).unwrap();
        Language::of(&pattern.body, &Budget::new(1 << 20)).unwrap()
    }

    #[test]
    fn sets_are_equal_if_their_texts_are() {
        let budget = &Budget::new(1 << 20);
        assert_eq!(language("a(ba)*"), language("(ab)*a"));
        assert_eq!(
            language("[ab]+").intersection(&language(".b"), budget).unwrap(),
            language("ab|bb")
        );
        assert_eq!(language("a+").without(&[&language("a")], budget).unwrap(), language("aa+"));
        assert_eq!(language("ab|cd").fixed_length(), Some(2));
        assert_eq!(language("ab|c").fixed_length(), None);
        assert_eq!(language("a").overlap(&language("ab"), budget).unwrap(), (false, true));
    }

    #[test]
    fn an_expression_has_the_texts_of_its_automaton() {
        let budget = &Budget::new(1 << 22);
        for pattern in
            [r#""/*"([^*]|"*"+[^*/])*"*"+"/""#, "(a|b)*abb", "a{2,4}b?", "(?i:if)", "(ab?)+c*"]
        {
            let expression = language(pattern).expression(budget).unwrap();
            assert_eq!(Language::of(&expression, budget).unwrap(), language(pattern), "{pattern}");
        }
    }
}
