//! Helpers for generated code that know nothing of the engine. Every format exports them, so none
//! can change.

use alloc::vec::Vec;

/// Gives several functions one body, which so keeps its lines. Each instance of a `%rule` has one.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_body {
    ($([$($signature:tt)*])* => $body:tt) => {
        $($($signature)* $body)*
    };
}

/// What the action of a token without a type may give: its text, or nothing to keep the text.
#[diagnostic::on_unimplemented(
    message = "this token has no type, so its action cannot give a `{Self}`",
    note = "declare the type: `%token <{Self}> NAME …`"
)]
pub trait TextOrNothing<'input, I: ?Sized> {
    fn or_text(self, text: &'input I) -> &'input I;
}

impl<'input, I: ?Sized> TextOrNothing<'input, I> for () {
    #[inline(always)]
    fn or_text(self, text: &'input I) -> &'input I {
        text
    }
}

impl<'input, 'longer: 'input, I: ?Sized> TextOrNothing<'input, I> for &'longer I {
    #[inline(always)]
    fn or_text(self, _: &'input I) -> &'input I {
        self
    }
}

/// `Clone`, with an error that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` must be `Clone`, because the alternatives of this `%merge` can share such a value",
    label = "each alternative gets its own copy of what they share",
    note = "derive `Clone` for `{Self}`, or put it in an `Rc`"
)]
pub trait SharedByMerge: Sized {
    fn share(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> SharedByMerge for T {
    fn share(&self) -> Self {
        self.clone()
    }
}

/// Takes a parameter for the length of an action.
#[inline(always)]
pub fn take<T>(parameter: &mut Option<T>) -> T {
    parameter.take().unwrap_or_else(|| missing_value())
}

#[inline(always)]
pub fn appended<T>(mut list: Vec<T>, element: T) -> Vec<T> {
    list.push(element);
    list
}

#[cold]
#[inline(never)]
pub fn missing_value() -> ! {
    unreachable!("a value stack is out of step with the parse tables")
}
