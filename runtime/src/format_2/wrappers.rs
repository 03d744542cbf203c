//! The macros that stand around the user's code.
//!
//! The compiler and clippy do not lint what a macro of another crate has written. So what is in
//! these causes no warning and needs no `#[allow]`, while the code that is passed in is linted as
//! any other. Each branch on `true` is there for the lints alone: through the other branch, all that
//! follows the code is reachable and each variable is used.

/// The items count as written by this macro, since they come out of one that it defines.
#[doc(hidden)]
#[macro_export]
macro_rules! __generated {
    ($($item:tt)*) => {
        macro_rules! __zubr_generated { () => { $($item)* } }
        __zubr_generated!();
    };
}

/// A function of the user's code. With several heads, as the instances of a `%rule` have, they
/// share the body, which so keeps its lines. An input is no `ident`, or errors would not name it.
#[doc(hidden)]
#[macro_export]
macro_rules! __linted_action {
    ($([$($head:tt)*])+ $body:block) => {
        $($crate::__linted_action! { $($head)* $body })+
    };
    (
        $(#[$attribute:meta])*
        $name:ident<$($lifetime:lifetime),+> $([$($generics:tt)*] [$($bounds:tt)*])?
        ($($mutable:tt $input:tt: $input_type:ty),*) -> $output:ty $body:block
    ) => {
        $(#[$attribute])*
        #[inline]
        fn $name<$($lifetime,)+ $($($generics)*)?>($($mutable $input: $input_type),*) -> $output
        $($($bounds)*)?
        {
            if true $body else {
                $(let _: &$lifetime (); let _: &$lifetime ();)+
                $(let _ = &mut $input;)*
                $crate::__private::format_2::never()
            }
        }
    };
}

/// The same without `api.lints`. It needs no branch, and so compiles faster.
#[doc(hidden)]
#[macro_export]
macro_rules! __action {
    ($([$($head:tt)*])+ $body:block) => {
        $($crate::__action! { $($head)* $body })+
    };
    (
        $(#[$attribute:meta])*
        $name:ident<$($lifetime:lifetime),+> $([$($generics:tt)*] [$($bounds:tt)*])?
        ($($mutable:tt $input:tt: $input_type:ty),*) -> $output:ty $body:block
    ) => {
        $crate::__allowing! {
            #[inline]
            fn $name<$($lifetime,)+ $($($generics)*)?>($($mutable $input: $input_type),*) -> $output
            $($($bounds)*)?
            {
                $(let _ = $input;)*
                $body
            }
        }
    };
}

/// Functions without `api.lints`. Most need no macro of their own in here.
#[doc(hidden)]
#[macro_export]
macro_rules! __actions {
    ($owner:ident $($function:tt)*) => {
        $crate::__allowing! { impl $owner { $($function)* } }
    };
}

/// These lints have always been allowed in actions.
#[doc(hidden)]
#[macro_export]
macro_rules! __allowing {
    ($($item:tt)*) => {
        #[allow(
            dead_code, unused_mut, unused_braces, unused_parens, unused_lifetimes,
            unused_qualifications, unused_assignments, unreachable_code, single_use_lifetimes,
            non_snake_case, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
        $($item)*
    };
}

/// Code that may fail.
#[doc(hidden)]
#[macro_export]
macro_rules! __ok {
    ($body:block) => {
        ::core::result::Result::Ok(if true $body else { $crate::__private::format_2::never() })
    };
}

/// Code that assigns to `$$`.
#[doc(hidden)]
#[macro_export]
macro_rules! __assigning {
    ($result:ident $body:block) => {{
        if true {
            $body;
        } else {
            $result = $crate::__private::format_2::never();
            let _ = &mut $result;
        }
        $result
    }};
}

/// The action of a token without a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __or_text {
    ($text:ident $body:block) => {
        $crate::__private::format_2::TextOrNothing::or_text(
            if true $body else { $crate::__private::format_2::never() },
            $text,
        )
    };
}

/// Lets an action assign to `@$`.
#[doc(hidden)]
#[macro_export]
macro_rules! __setting_span {
    ($span:ident $place:ident $body:block) => {{
        let mut $span = *$place;
        let value = if true $body else { $crate::__private::format_2::never() };
        *$place = $span;
        value
    }};
}

/// Takes each parameter that is passed by value, and gives it back however the code ends.
#[doc(hidden)]
#[macro_export]
macro_rules! __taking {
    ($($mutable:tt $name:tt = $slot:ident),+ => [$($output:tt)*] $body:tt) => {{
        $(let $mutable $name = $crate::__private::format_2::take($slot);)+
        let outcome = (|| $($output)* $body)();
        if false {
            $(let _ = &mut $name;)+
        }
        $(*$slot = ::core::option::Option::Some($name);)+
        outcome
    }};
}

/// `yyerror!`. The arguments may borrow from the context, as `$error` does.
#[doc(hidden)]
#[macro_export]
macro_rules! __report {
    ([$span:ident $($report:tt)*] $error:expr) => {
        $crate::__report!([$span $($report)*] ::core::clone::Clone::clone(&$span), $error)
    };
    ([$default:ident $receiver:ident $($context:ident)?] $span:expr, $error:expr) => {{
        let (span, failure) = ($span, ::core::convert::From::from($error));
        $receiver.report($($context,)? span, failure)
    }};
}

/// The value in `YYACCEPT!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __or_unit {
    ($($value:expr)?) => { ($($value)?) };
}

/// Gives back a token that fits none of the patterns, even if they leave none over.
#[doc(hidden)]
#[macro_export]
macro_rules! __classified {
    ($token:ident { $($pattern:pat $(if $guard:expr)? => $found:expr,)* }) => {
        match $token {
            $($pattern $(if $guard)? => ::core::result::Result::Ok($found),)*
            other => ::core::result::Result::Err(other),
        }
    };
}

/// A value under another name, which is where the compiler then points.
#[doc(hidden)]
#[macro_export]
macro_rules! __same {
    ($value:tt $name:tt) => {
        match $value {
            $name => $name,
        }
    };
}

/// Gives a token whole if it fits. The arm never wins, so that the pattern moves nothing out.
#[doc(hidden)]
#[macro_export]
macro_rules! __whole_token {
    ($token:ident { $pattern:pat if $guard:expr }) => {{
        let mut fits = false;
        match $token {
            $pattern
                if {
                    fits = fits || $guard;
                    false
                } =>
            {
                $crate::__private::format_2::never()
            }
            token if fits => ::core::result::Result::Ok(token),
            token => ::core::result::Result::Err(token),
        }
    }};
}

/// Items in which the user's glob imports win over the generated names. `$imports` repeats those
/// imports, and `$others` is a module with all other names, which win over them in turn.
#[doc(hidden)]
#[macro_export]
macro_rules! __yielding {
    ($imports:ident $others:ident $($item:tt)*) => {
        const _: () = {
            self::$imports!();
            const _: () = {
                $crate::__generated! { use self::$others::*; }
                $($item)*
            };
        };
    };
}

/// An iterator that may borrow through all of its function's generics, whatever the user's edition.
#[doc(hidden)]
#[macro_export]
macro_rules! __iterator {
    ($item:ty) => { impl ::core::iter::Iterator<Item = $item> };
}

#[cold]
pub fn never<T>() -> T {
    unreachable!("this branch is only there for the lints")
}
