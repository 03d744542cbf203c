//! Visits the places in a type whose meaning comes from outside it.
//!
//! Those are its names, and the lifetimes that it does not bind itself. `for<'a>` binds `'a`, and a
//! signature such as `fn(&str) -> &str` binds all that is elided in it.

use super::model::{Argument, Arguments, Binder, Bound, Segment, Signature, Type};
use super::opaque::{Atom, Opaque, starts_signature};
use crate::rust::lifetime::Lifetime;

pub(super) enum Place<'a> {
    /// A lifetime that is not bound. These come in the order of the text.
    Lifetime(&'a mut Lifetime),
    /// A type, after all places in it. So what is put here is not visited.
    Type(&'a mut Type),
    /// An [`Atom::Name`].
    Name(&'a mut Atom),
}

pub(super) fn walk(root: &mut Type, visit: &mut dyn FnMut(Place<'_>)) {
    Walker { visit, bound: Vec::new(), signatures: 0 }.any_type(root);
}

struct Walker<'a> {
    visit: &'a mut dyn FnMut(Place<'_>),
    /// The lifetimes of the enclosing binders.
    bound: Vec<Lifetime>,
    /// How many signatures enclose this place.
    signatures: usize,
}

impl Walker<'_> {
    fn any_type(&mut self, visited: &mut Type) {
        match visited {
            Type::Reference { lifetime, target, .. } => {
                self.lifetime(lifetime);
                self.any_type(target);
            }
            Type::Pointer { target, .. } | Type::Slice(target) => self.any_type(target),
            Type::Path(path) => self.segments(&mut path.segments),
            Type::Qualified { base, as_trait, segments } => {
                self.any_type(base);
                if let Some(path) = as_trait {
                    self.segments(&mut path.segments);
                }
                self.segments(segments);
            }
            Type::Tuple(parts) => {
                for part in &mut parts.items {
                    self.any_type(part);
                }
            }
            Type::Array { element, length } => {
                self.any_type(element);
                self.opaque(length);
            }
            Type::Function { binder, signature, .. } => {
                self.under(binder, |walker| walker.signature("fn", signature));
            }
            Type::Dyn(bounds) | Type::Impl(bounds) => {
                for bound in bounds {
                    match bound {
                        Bound::Lifetime(lifetime) => self.lifetime(lifetime),
                        Bound::Trait { binder, path } => {
                            self.under(binder, |walker| walker.segments(&mut path.segments));
                        }
                    }
                }
            }
            Type::Opaque(opaque) => self.opaque(opaque),
        }
        (self.visit)(Place::Type(visited));
    }

    fn segments(&mut self, segments: &mut [Segment]) {
        for Segment { name, arguments } in segments {
            match arguments {
                Arguments::None => {}
                Arguments::Angled { list, .. } => {
                    for argument in &mut list.items {
                        self.argument(argument);
                    }
                }
                Arguments::Parenthesized(signature) => self.signature(name, signature),
            }
        }
    }

    fn argument(&mut self, argument: &mut Argument) {
        match argument {
            Argument::Lifetime(lifetime) => self.lifetime(lifetime),
            Argument::Type(value) | Argument::Binding(_, value) => self.any_type(value),
            Argument::Constant(constant) => self.opaque(constant),
        }
    }

    /// `head` is the word before the parentheses.
    fn signature(&mut self, head: &str, signature: &mut Signature) {
        let outer = self.signatures;
        if starts_signature(head) {
            self.signatures += 1;
        }
        for input in &mut signature.inputs.items {
            self.any_type(&mut input.value);
        }
        if let Some(output) = &mut signature.output {
            self.any_type(output);
        }
        self.signatures = outer;
    }

    fn under(&mut self, binder: &Binder, walk: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        if let Some(lifetimes) = binder {
            self.bound.extend_from_slice(&lifetimes.items);
        }
        walk(self);
        self.bound.truncate(outer);
    }

    fn opaque(&mut self, opaque: &mut Opaque) {
        for atom in &mut opaque.atoms {
            match atom {
                Atom::Name(_) => (self.visit)(Place::Name(atom)),
                Atom::Lifetime(lifetime) => self.lifetime(lifetime),
                Atom::Fixed(_) => {}
            }
        }
    }

    fn lifetime(&mut self, lifetime: &mut Lifetime) {
        let is_bound =
            if lifetime.is_elided() { self.signatures > 0 } else { self.bound.contains(lifetime) };
        if !is_bound {
            (self.visit)(Place::Lifetime(lifetime));
        }
    }
}
