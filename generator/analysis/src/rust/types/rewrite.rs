//! Makes types from other types, and finds what a type leaves open.

use super::model::{Argument, Arguments, List, Path, Segment, Type};
use super::opaque::Atom;
use super::walk::{Place, walk};
use crate::limits;
use crate::rust::generics::Generics;
use crate::rust::lifetime::Lifetime;
use crate::rust::names::unraw;

/// A type would be spelled in more than [`limits::TYPE_LENGTH`] bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl Type {
    /// Its free lifetimes, other than `'static`: what an item must declare to name it.
    pub fn generics(&self) -> Generics {
        let mut generics = Generics::default();
        walk(&mut self.clone(), &mut |place| {
            if let Place::Lifetime(lifetime) = place
                && !lifetime.is_elided()
                && !lifetime.is_static()
            {
                generics.add_lifetime(lifetime.clone());
            }
        });
        generics
    }

    /// Each pair of lifetimes of which a reference needs the first to outlive the second.
    pub fn outlives(&self) -> Vec<(Lifetime, Lifetime)> {
        let (free, mut pairs) = (self.generics(), Vec::new());
        if free.lifetimes().count() < 2 {
            return pairs;
        }
        walk(&mut self.clone(), &mut |place| {
            if let Place::Type(Self::Reference { lifetime, target, .. }) = place
                && free.has_lifetime(lifetime)
            {
                let inner = target.generics();
                let longer =
                    inner.lifetimes().filter(|&it| it != lifetime && free.has_lifetime(it));
                pairs.extend(longer.map(|it| (it.clone(), lifetime.clone())));
            }
        });
        pairs
    }

    /// Names each elided lifetime, from left to right. Those of a signature stay elided.
    pub fn fill_lifetimes(mut self, mut next: impl FnMut() -> Lifetime) -> Self {
        walk(&mut self, &mut |place| {
            if let Place::Lifetime(lifetime) = place
                && lifetime.is_elided()
            {
                *lifetime = next();
            }
        });
        self
    }

    /// Writes `'_` where a path leaves out lifetimes. `count` says how many the path is known to have.
    pub fn show_lifetimes(mut self, count: &dyn Fn(&[&str]) -> usize) -> Self {
        walk(&mut self, &mut |place| {
            let Place::Type(Self::Path(path)) = place else { return };
            let names: Vec<&str> = path.segments.iter().map(|it| it.name.as_str()).collect();
            let missing = vec![Argument::Lifetime(Lifetime::new("'_")); count(&names)];
            let Some(last) = path.segments.last_mut().filter(|_| !missing.is_empty()) else {
                return;
            };
            let (is_cow, is_written) = (last.name == "Cow", last.has_lifetime());
            match &mut last.arguments {
                _ if is_written => {}
                Arguments::Angled { list, .. } => {
                    list.items = [missing, list.items.clone()].concat()
                }
                // Without its argument, this is some other animal.
                Arguments::None if !is_cow => {
                    let list = List::new(missing);
                    last.arguments = Arguments::Angled { is_turbofish: false, list };
                }
                _ => {}
            }
        });
        self
    }

    /// Whether a path in it might leave out a lifetime, for all that its spelling tells.
    pub fn may_hide_lifetime(&self, is_known: &dyn Fn(&str) -> bool) -> bool {
        let mut found = false;
        walk(&mut self.clone(), &mut |place| {
            if let Place::Type(Self::Path(Path { segments, .. })) = place
                && let Some(last) = segments.last()
            {
                found |= !last.has_lifetime() && !is_known(&segments[0].name);
            }
        });
        found
    }

    /// Offers each path with its first name. If `replacement` gives a type, that takes its place.
    pub fn replace_paths(
        mut self,
        replacement: &mut dyn FnMut(&str, &Self) -> Option<Self>,
    ) -> Self {
        walk(&mut self, &mut |place| {
            if let Place::Type(place) = place
                && let Self::Path(Path { is_absolute: false, segments }) = &*place
                && let Some(other) = replacement(&segments[0].name, place)
            {
                *place = other;
            }
        });
        self
    }

    /// Puts each argument in place of the parameter with its name.
    pub fn substitute(mut self, arguments: &[(&str, &Type)]) -> Result<Self, TooLarge> {
        // The copies are counted as they are made, since their size can grow exponentially.
        let mut copied = 0;
        let mut argument = |name: &str| {
            let &(_, value) = arguments.iter().find(|(parameter, _)| *parameter == unraw(name))?;
            if copied > limits::TYPE_LENGTH {
                return None;
            }
            copied += value.to_string().len();
            Some(value.clone())
        };
        walk(&mut self, &mut |place| match place {
            Place::Type(place) => {
                if let Self::Path(Path { is_absolute: false, segments }) = place
                    && segments[0].arguments == Arguments::None
                    && let Some(value) = argument(&segments[0].name)
                {
                    *place = value.followed_by(segments.split_off(1));
                }
            }
            Place::Name(atom) => {
                if let Atom::Name(name) = atom
                    && let Some(value) = argument(name)
                {
                    *atom = Atom::Fixed(value.to_string());
                }
            }
            Place::Lifetime(_) => {}
        });
        self.normalize()
    }

    /// `name<argument>`
    pub fn generic(name: &str, argument: &Type) -> Result<Self, TooLarge> {
        let list = List::new(vec![Argument::Type(argument.clone())]);
        let arguments = Arguments::Angled { is_turbofish: false, list };
        let segments = vec![Segment { name: name.to_owned(), arguments }];
        Self::Path(Path { is_absolute: false, segments }).normalize()
    }

    /// `(A, B)`, or `(A,)`, or `()`.
    pub fn tuple(parts: &[&Type]) -> Result<Self, TooLarge> {
        let (mut items, mut copied) = (Vec::new(), 0);
        for &part in parts {
            copied += part.to_string().len();
            if copied > limits::TYPE_LENGTH {
                return Err(TooLarge);
            }
            items.push(part.clone());
        }
        Self::Tuple(List { items, has_trailing_comma: parts.len() == 1 }).normalize()
    }

    /// `<Self>::segments`, if there are any.
    fn followed_by(self, segments: Vec<Segment>) -> Self {
        if segments.is_empty() {
            return self;
        }
        Self::Qualified { base: Box::new(self), as_trait: None, segments }
    }

    /// The type as the parser would give it for the same tokens.
    fn normalize(&self) -> Result<Self, TooLarge> {
        let spelling = self.to_string();
        if spelling.len() > limits::TYPE_LENGTH {
            return Err(TooLarge);
        }
        Ok(Self::parse(&spelling))
    }
}
