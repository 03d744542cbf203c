//! The parts of a type that are kept as tokens.
//!
//! What a macro makes of its tokens is unknown, but most are given types. So in `boxed!(&X)` the
//! `&` is taken to leave out a lifetime, and the `X` to be a name that may stand for a type.

use std::collections::HashSet;

use crate::rust::lexer::Kind;
use crate::rust::lifetime::Lifetime;
use crate::rust::tree::{Tree, Trees};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Opaque {
    pub(super) atoms: Vec<Atom>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    /// A word that may start a path.
    Name(String),
    /// A lifetime that these tokens leave open.
    Lifetime(Lifetime),
    /// What no rewriting touches.
    Fixed(String),
}

/// Whether the word starts a signature, in which an elided lifetime is bound, and so stays elided.
pub(super) fn starts_signature(word: &str) -> bool {
    matches!(word, "fn" | "Fn" | "FnMut" | "FnOnce")
}

impl Opaque {
    /// Tokens that stand for a type.
    pub(super) fn of_type(trees: Trees<'_>) -> Self {
        Self::read(trees, 0)
    }

    /// Tokens that stand for a constant, in which the compiler infers what is elided.
    pub(super) fn of_expression(trees: Trees<'_>) -> Self {
        Self::read(trees, usize::MAX)
    }

    /// Elided lifetimes before the offset `bound_until` are not open.
    fn read(trees: Trees<'_>, mut bound_until: usize) -> Self {
        let (mut atoms, mut bound, mut previous) = (Vec::new(), HashSet::new(), "");
        for token in trees.tokens() {
            let (text, can_elide) = (token.text(), token.token_span().start >= bound_until);
            if can_elide && starts_signature(text) {
                bound_until = end_of_signature(token);
            }
            if previous == "for" && text == "<" {
                bound.extend(token.inside().into_iter().flatten().map(Tree::text));
            }
            atoms.push(match token.kind() {
                Kind::Lifetime if !bound.contains(text) && (can_elide || text != "'_") => {
                    Atom::Lifetime(Lifetime::new(text))
                }
                Kind::Word if previous != ":" => Atom::Name(text.to_owned()),
                _ => Atom::Fixed(text.to_owned()),
            });
            if can_elide
                && text == "&"
                && token.next_token().is_none_or(|next| next.kind() != Kind::Lifetime)
            {
                atoms.push(Atom::Lifetime(Lifetime::omitted()));
            }
            previous = text;
        }
        Self { atoms }
    }
}

/// A signature ends at the next comma, or with the group that it is in.
fn end_of_signature(start: Tree<'_>) -> usize {
    let last = start.following().take_while(|tree| tree.text() != ",").last();
    last.unwrap_or(start).span().end
}
