//! The generic parameters of a generated item.

use std::collections::BTreeSet;

use super::lifetime::Lifetime;

/// What an item must declare so that it can name some types. Today these are lifetimes only.
///
/// An item declares its [`parameters`](Self::parameters), and is named with its
/// [`arguments`](Self::arguments). The two will differ once a parameter can have a bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Generics {
    lifetimes: BTreeSet<Lifetime>,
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

    /// All that either has.
    pub fn union(mut self, other: &Self) -> Self {
        // Nearly always it has them already, and a copy would allocate.
        for lifetime in &other.lifetimes {
            if !self.has_lifetime(lifetime) {
                self.add_lifetime(lifetime.clone());
            }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.lifetimes.is_empty()
    }

    pub fn has_lifetime(&self, lifetime: &Lifetime) -> bool {
        self.lifetimes.contains(lifetime)
    }

    /// In the order in which they are declared.
    pub fn lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.lifetimes.iter()
    }

    /// `<'a, 'b>` where an item is declared, or nothing.
    pub fn parameters(&self) -> String {
        self.arguments()
    }

    /// `<'a, 'b>` where an item is named, or nothing.
    pub fn arguments(&self) -> String {
        angled(self.lifetimes().map(Lifetime::name).collect())
    }

    /// The arguments at a place where only `scope` is declared. Other lifetimes are `'static`.
    pub fn arguments_in(&self, scope: &Self) -> String {
        let mut arguments = Vec::new();
        for lifetime in &self.lifetimes {
            arguments.push(if scope.has_lifetime(lifetime) { lifetime.name() } else { "'static" });
        }
        angled(arguments)
    }

    /// A type that uses every parameter, for a `PhantomData`: `(&'a (),&'b (),)`.
    pub fn marker(&self) -> String {
        let parts: String = self.lifetimes().map(|lifetime| format!("&{lifetime} (),")).collect();
        format!("({parts})")
    }
}

fn angled(names: Vec<&str>) -> String {
    if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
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

    #[test]
    fn a_union_is_printed_in_the_order_of_names() {
        let both = of(&["'input", "'b"]).union(&of(&["'b", "'a"]));
        assert_eq!(both.parameters(), "<'a, 'b, 'input>");
        assert_eq!(both.arguments_in(&of(&["'b"])), "<'static, 'b, 'static>");
        assert_eq!(both.marker(), "(&'a (),&'b (),&'input (),)");
        assert_eq!([of(&[]).arguments(), of(&[]).marker()], ["", "()"]);
    }

    #[test]
    fn a_fresh_lifetime_keeps_its_place() {
        let fresh = Lifetime::fresh("'p1", |name| name == "'p1");
        assert_eq!(of(&["'p1", "'p10"]).with_lifetime(fresh).arguments(), "<'p1, 'p1_, 'p10>");
    }
}
