//! The tree of a JSON document.

use std::borrow::Cow;

/// Strings without escapes are borrowed from the input.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Boolean(bool),
    Number(f64),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    /// In the order of the input, with any repeated names.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

impl Value<'_> {
    fn move_children_to(&mut self, list: &mut Vec<Self>) {
        match self {
            Self::Array(elements) => list.append(elements),
            Self::Object(members) => list.extend(members.drain(..).map(|(_, value)| value)),
            _ => {}
        }
    }
}

/// The parser does not recurse, so it can build a tree too deep for the compiler's own `drop`.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_children_to(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.move_children_to(&mut pending);
        }
    }
}
