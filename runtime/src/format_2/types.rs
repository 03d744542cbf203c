//! What a file needs to spell the user's types, and to ask the compiler about them.

use alloc::boxed::Box;
use core::marker::PhantomData;

use crate::error::Error;

/// The type that a function returns. In `Elided<fn(&'input ()) -> Cow<str>>`, the compiler's rule
/// for functions fills in the lifetime that only it knows to be missing.
pub type Elided<Function> = <Function as Returns>::Type;

pub trait Returns {
    type Type;
}

impl<Argument, Type> Returns for fn(Argument) -> Type {
    type Type = Type;
}

/// `Converts::<Failure>::HOLDS` says whether an error of `lex` converts into that failure. The
/// compiler takes the inherent constant if its bound holds, and else that of [`Otherwise`].
pub struct Converts<Failure>(PhantomData<Failure>);

impl<Failure> Converts<Failure>
where
    Error<Failure>: Into<Failure>,
{
    pub const HOLDS: bool = true;
}

/// What the compiler falls back on where a type has no inherent item of the name.
pub trait Otherwise: Sized {
    const HOLDS: bool = false;

    /// A box of `dyn Error` has such a method, and so have the errors of anyhow and eyre.
    fn downcast<T>(self) -> Result<T, Self> {
        Err(self)
    }
}

impl<T> Otherwise for T {}

/// What one of those methods gives.
pub trait Downcast<Failure> {
    fn unbox(self) -> Error<Failure>;
}

impl<Failure> Downcast<Failure> for Error<Failure> {
    fn unbox(self) -> Error<Failure> {
        self
    }
}

impl<Failure> Downcast<Failure> for Box<Error<Failure>> {
    fn unbox(self) -> Error<Failure> {
        *self
    }
}

/// Imported under a name, it keeps that name out of a glob import.
#[derive(Debug)]
pub struct Hidden;
