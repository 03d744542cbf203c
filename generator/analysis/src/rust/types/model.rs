//! What a type is made of.

use super::opaque::Opaque;
use crate::rust::lifetime::Lifetime;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `&'a mut T`
    Reference { lifetime: Lifetime, mutability: Mutability, target: Box<Type> },
    /// `*const T`
    Pointer { mutability: Mutability, target: Box<Type> },
    /// `a::B<'c, D>`
    Path(Path),
    /// `<T as Trait>::Item`
    Qualified { base: Box<Type>, as_trait: Option<Path>, segments: Vec<Segment> },
    /// `()`, `(A, B)`, and also the `(A)` that only groups.
    Tuple(List<Type>),
    /// `[T]`
    Slice(Box<Type>),
    /// `[T; N]`
    Array { element: Box<Type>, length: Opaque },
    /// `for<'a> unsafe extern "C" fn(&'a A) -> B`
    Function { binder: Binder, qualifiers: Vec<String>, signature: Signature },
    /// `dyn A + 'b`
    Dyn(Vec<Bound>),
    /// `impl A + 'b`
    Impl(Vec<Bound>),
    /// A macro, `!`, a type that nests too deeply, or what is no type at all.
    Opaque(Opaque),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mutability {
    Shared,
    Mutable,
}

/// Items with commas between them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct List<T> {
    pub items: Vec<T>,
    pub has_trailing_comma: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    /// It starts with `::`.
    pub is_absolute: bool,
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Segment {
    pub name: String,
    pub arguments: Arguments,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Arguments {
    None,
    /// `<A, B>`, or as a turbofish `::<A, B>`.
    Angled {
        is_turbofish: bool,
        list: List<Argument>,
    },
    /// The `(A) -> B` of `Fn(A) -> B`.
    Parenthesized(Signature),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Lifetime(Lifetime),
    Type(Type),
    /// A literal or a block.
    Constant(Opaque),
    /// `Item = T`
    Binding(String, Type),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub inputs: List<Input>,
    pub output: Option<Box<Type>>,
}

/// A parameter of a function's type. It may have a name, as in `fn(text: &str)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub name: Option<String>,
    pub value: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Lifetime(Lifetime),
    Trait { binder: Binder, path: Path },
}

/// The lifetimes of a `for<'a, 'b>`, if there is one.
pub type Binder = Option<List<Lifetime>>;

impl Type {
    /// `()`
    pub const UNIT: Self = Self::Tuple(List::new(Vec::new()));

    /// Whether it is `()`, or has no tokens at all, as the tag `<>`.
    pub fn is_unit(&self) -> bool {
        match self {
            Self::Tuple(parts) => parts.items.is_empty(),
            Self::Opaque(opaque) => opaque.atoms.is_empty(),
            _ => false,
        }
    }
}

impl Segment {
    pub(super) fn has_lifetime(&self) -> bool {
        let Arguments::Angled { list, .. } = &self.arguments else { return false };
        matches!(list.items.first(), Some(Argument::Lifetime(_)))
    }
}

impl<T> List<T> {
    pub(super) const fn new(items: Vec<T>) -> Self {
        Self { items, has_trailing_comma: false }
    }
}
