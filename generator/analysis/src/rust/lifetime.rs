//! Lifetimes, and the order in which signatures list them.

use std::fmt;

/// A lifetime, or the place for one after a bare `&`.
///
/// Lifetimes sort by name. That order is the one of the generic parameters of public items, so it
/// can never change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lifetime {
    /// The name by which it sorts. It differs from `name` only if that had to give way to another.
    rank: String,
    name: String,
}

impl Lifetime {
    /// `name` starts with its `'`.
    pub fn new(name: &str) -> Self {
        debug_assert!(name.starts_with('\''));
        Self { rank: name.to_owned(), name: name.to_owned() }
    }

    /// A lifetime whose name is not taken, and which sorts as `wanted` does.
    pub fn fresh(wanted: &str, is_taken: impl Fn(&str) -> bool) -> Self {
        let mut lifetime = Self::new(wanted);
        while is_taken(&lifetime.name) {
            lifetime.name.push('_');
        }
        lifetime
    }

    /// What follows a bare `&`.
    pub(super) fn omitted() -> Self {
        Self { rank: String::new(), name: String::new() }
    }

    /// With its `'`, or empty after a bare `&`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is `'_`, or not written at all.
    pub fn is_elided(&self) -> bool {
        matches!(self.name(), "" | "'_")
    }

    pub fn is_static(&self) -> bool {
        self.name == "'static"
    }
}

impl fmt::Display for Lifetime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)
    }
}
