//! Turns a type back into tokens, and those into one line with the spaces that rustfmt would leave.

use std::fmt;

use super::model::{
    Argument, Arguments, Binder, Bound, List, Mutability, Path, Segment, Signature, Type,
};
use super::opaque::{Atom, Opaque};
use crate::rust::lexer::word_length;
use crate::rust::lifetime::Lifetime;

impl Type {
    pub(super) fn tokens(&self) -> Vec<&str> {
        let mut printer = Printer { tokens: Vec::new() };
        printer.any_type(self);
        printer.tokens
    }

    /// Its identifiers and keywords, those in macros too.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let is_word = |token: &&str| {
            word_length(token) > 0 && !token.starts_with(|first: char| first.is_ascii_digit())
        };
        self.tokens().into_iter().filter(is_word)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut before_previous, mut previous, mut in_binder) = ("", "", false);
        for token in self.tokens() {
            let ends_binder = in_binder && previous == ">";
            let ends_arrow = (before_previous, previous) == ("-", ">");
            if !previous.is_empty() && has_space(previous, token, ends_binder || ends_arrow) {
                formatter.write_str(" ")?;
            }
            formatter.write_str(token)?;
            in_binder = token == "for" || in_binder && !ends_binder;
            (before_previous, previous) = (previous, token);
        }
        Ok(())
    }
}

/// `ends_phrase` says that `left` is the `>` of a `->` or of a `for<…>`.
fn has_space(left: &str, right: &str, ends_phrase: bool) -> bool {
    let is_word = |token: &str| word_length(token.trim_start_matches('\'')) > 0;
    match (left, right) {
        (_, ")" | "]" | ">" | "," | ";") => false,
        (_, "-" | "+" | "=") | ("," | ";" | "+" | "=" | "const" | "mut" | "dyn" | "extern", _) => {
            true
        }
        _ => {
            ends_phrase
                || left.starts_with('\'')
                || (is_word(left) || left.ends_with('"')) && is_word(right)
        }
    }
}

struct Printer<'a> {
    tokens: Vec<&'a str>,
}

impl<'a> Printer<'a> {
    fn any_type(&mut self, printed: &'a Type) {
        match printed {
            Type::Reference { lifetime, mutability, target } => {
                self.tokens.push("&");
                self.lifetime(lifetime);
                if *mutability == Mutability::Mutable {
                    self.tokens.push("mut");
                }
                self.any_type(target);
            }
            Type::Pointer { mutability, target } => {
                self.tokens.extend(match mutability {
                    Mutability::Shared => ["*", "const"],
                    Mutability::Mutable => ["*", "mut"],
                });
                self.any_type(target);
            }
            Type::Path(path) => self.path(path),
            Type::Qualified { base, as_trait, segments } => {
                self.tokens.push("<");
                self.any_type(base);
                if let Some(path) = as_trait {
                    self.tokens.push("as");
                    self.path(path);
                }
                self.tokens.extend([">", ":", ":"]);
                self.segments(segments);
            }
            Type::Tuple(parts) => self.list(["(", ")"], parts, Self::any_type),
            Type::Slice(element) => {
                self.tokens.push("[");
                self.any_type(element);
                self.tokens.push("]");
            }
            Type::Array { element, length } => {
                self.tokens.push("[");
                self.any_type(element);
                self.tokens.push(";");
                self.opaque(length);
                self.tokens.push("]");
            }
            Type::Function { binder, qualifiers, signature } => {
                self.binder(binder);
                self.tokens.extend(qualifiers.iter().map(String::as_str));
                self.tokens.push("fn");
                self.signature(signature);
            }
            Type::Dyn(bounds) => self.bounds("dyn", bounds),
            Type::Impl(bounds) => self.bounds("impl", bounds),
            Type::Opaque(opaque) => self.opaque(opaque),
        }
    }

    fn path(&mut self, path: &'a Path) {
        if path.is_absolute {
            self.tokens.extend([":", ":"]);
        }
        self.segments(&path.segments);
    }

    fn segments(&mut self, segments: &'a [Segment]) {
        for (index, segment) in segments.iter().enumerate() {
            if index > 0 {
                self.tokens.extend([":", ":"]);
            }
            self.tokens.push(&segment.name);
            match &segment.arguments {
                Arguments::None => {}
                Arguments::Angled { is_turbofish, list } => {
                    if *is_turbofish {
                        self.tokens.extend([":", ":"]);
                    }
                    self.list(["<", ">"], list, Self::argument);
                }
                Arguments::Parenthesized(signature) => self.signature(signature),
            }
        }
    }

    fn argument(&mut self, argument: &'a Argument) {
        match argument {
            Argument::Lifetime(lifetime) => self.lifetime(lifetime),
            Argument::Type(value) => self.any_type(value),
            Argument::Constant(constant) => self.opaque(constant),
            Argument::Binding(name, value) => {
                self.tokens.extend([name, "="]);
                self.any_type(value);
            }
        }
    }

    fn signature(&mut self, signature: &'a Signature) {
        self.list(["(", ")"], &signature.inputs, |printer, input| {
            if let Some(name) = &input.name {
                printer.tokens.extend([name, ":"]);
            }
            printer.any_type(&input.value);
        });
        if let Some(output) = &signature.output {
            self.tokens.extend(["-", ">"]);
            self.any_type(output);
        }
    }

    fn bounds(&mut self, keyword: &'a str, bounds: &'a [Bound]) {
        for (index, bound) in bounds.iter().enumerate() {
            self.tokens.push(if index == 0 { keyword } else { "+" });
            match bound {
                Bound::Lifetime(lifetime) => self.lifetime(lifetime),
                Bound::Trait { binder, path } => {
                    self.binder(binder);
                    self.path(path);
                }
            }
        }
    }

    fn binder(&mut self, binder: &'a Binder) {
        if let Some(lifetimes) = binder {
            self.tokens.push("for");
            self.list(["<", ">"], lifetimes, Self::lifetime);
        }
    }

    fn lifetime(&mut self, lifetime: &'a Lifetime) {
        if !lifetime.name().is_empty() {
            self.tokens.push(lifetime.name());
        }
    }

    fn opaque(&mut self, opaque: &'a Opaque) {
        for atom in &opaque.atoms {
            match atom {
                Atom::Name(text) | Atom::Fixed(text) => self.tokens.push(text),
                Atom::Lifetime(lifetime) => self.lifetime(lifetime),
            }
        }
    }

    fn list<T>(
        &mut self,
        [open, close]: [&'a str; 2],
        list: &'a List<T>,
        print: fn(&mut Self, &'a T),
    ) {
        self.tokens.push(open);
        for (index, item) in list.items.iter().enumerate() {
            print(self, item);
            if index + 1 < list.items.len() || list.has_trailing_comma {
                self.tokens.push(",");
            }
        }
        self.tokens.push(close);
    }
}
