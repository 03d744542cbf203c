//! The generic parameters of a generated item.

use super::lifetime::Lifetime;
use crate::collections::SortedSet;

/// What an item must declare so that it can name some types.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Generics {
    lifetimes: SortedSet<Lifetime>,
    /// A bit for each type or const parameter that is [`Declared`](super::Declared).
    parameters: u64,
}

impl Generics {
    pub fn add_lifetime(&mut self, lifetime: Lifetime) {
        debug_assert!(!lifetime.is_elided() && !lifetime.is_static());
        self.lifetimes.insert(lifetime);
    }

    pub fn with_lifetime(mut self, lifetime: Lifetime) -> Self {
        self.add_lifetime(lifetime);
        self
    }

    pub(super) fn add_parameter(&mut self, index: usize) {
        self.parameters |= 1 << index;
    }

    /// All that either has.
    pub fn union(mut self, other: &Self) -> Self {
        // Nearly always it has them already, and a copy would allocate.
        for lifetime in &other.lifetimes {
            if !self.has_lifetime(lifetime) {
                self.add_lifetime(lifetime.clone());
            }
        }
        self.parameters |= other.parameters;
        self
    }

    pub fn is_empty(&self) -> bool {
        self.lifetimes.is_empty() && self.parameters == 0
    }

    pub fn contains(&self, other: &Self) -> bool {
        other.parameters & !self.parameters == 0
            && other.lifetimes().all(|it| self.has_lifetime(it))
    }

    pub fn has_parameter(&self, index: usize) -> bool {
        self.parameters & 1 << index != 0
    }

    pub fn has_lifetime(&self, lifetime: &Lifetime) -> bool {
        self.lifetimes.contains(lifetime)
    }

    /// In the order in which they are declared.
    pub fn lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.lifetimes.iter()
    }
}

/// The union of all.
impl<'a> FromIterator<&'a Generics> for Generics {
    fn from_iter<All: IntoIterator<Item = &'a Generics>>(all: All) -> Self {
        all.into_iter().fold(Self::default(), Self::union)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(names: &[&str]) -> Generics {
        names
            .iter()
            .map(|name| Lifetime::new(name))
            .fold(Generics::default(), Generics::with_lifetime)
    }

    fn names(generics: &Generics) -> Vec<&str> {
        generics.lifetimes().map(Lifetime::name).collect()
    }

    #[test]
    fn a_union_is_in_the_order_of_names() {
        let both = of(&["'input", "'b"]).union(&of(&["'b", "'a"]));
        assert_eq!(names(&both), ["'a", "'b", "'input"]);
        assert!(both.contains(&of(&["'b"])) && !of(&["'b"]).contains(&both));
    }

    #[test]
    fn a_fresh_lifetime_keeps_its_place() {
        let fresh = Lifetime::fresh("'p1", |name| name == "'p1");
        assert_eq!(names(&of(&["'p1", "'p10"]).with_lifetime(fresh)), ["'p1", "'p1_", "'p10"]);
    }
}
