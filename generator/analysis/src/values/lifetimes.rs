//! Finds what the user's types leave unsaid about lifetimes.
//!
//! One may be left out with nothing to show it, as in `<Entry>`. Only the compiler knows, so it is
//! asked to fill in `'input`, or `'static` if nothing borrows. The types in a generated `Token` are
//! left alone: what users write for that depends on whether it has a lifetime.

use super::body::Variable;
use super::interface::Interface;
use super::pass::Pass;
use super::rust_type::{Form, RustType, input_lifetime};
use crate::collections::SortedSet;
use crate::rust::Generics;

/// The types that are known to have no lifetime of their own.
const PLAIN: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize \
    Box Option Result String Vec";

impl Pass<'_> {
    pub(super) fn find_hidden_lifetimes(&mut self) {
        let values = &mut *self.values;
        let borrows = |it: &RustType| it.generics.has_lifetime(&input_lifetime());
        let has_input = values.types.iter().chain(values.interface.types()).any(borrows)
            || values.reads(Variable::Input);
        let Interface { generics: declared, token_type, .. } = &mut values.interface;
        let is_known =
            |name: &str| PLAIN.split(' ').any(|it| it == name) || declared.position(name).is_some();
        let ask_compiler = |written: &mut RustType| {
            written.hides_lifetimes = written.definition.may_hide_lifetime(&is_known);
            if written.hides_lifetimes && has_input {
                written.generics.add_lifetime(input_lifetime());
            }
        };
        token_type.iter_mut().for_each(ask_compiler);
        // The tokens come first, and so do their types.
        let tokens = self.grammar.terminals().filter(|_| token_type.is_none());
        let last_of_tokens = tokens.filter_map(|it| values.type_of[it]).max();
        for id in values.types.ids().filter(|&id| Some(id) > last_of_tokens) {
            let parts = match &values.types[id].form {
                Form::Option(inner) | Form::Vec(inner) => Vec::from_iter(*inner),
                Form::Tuple(parts) => parts.iter().copied().flatten().collect(),
                Form::Written(_) | Form::Text | Form::OwnedText => {
                    ask_compiler(&mut values.types[id]);
                    continue;
                }
            };
            let generics: Generics =
                parts.iter().map(|&part| &values.types[part].generics).collect();
            values.types[id].generics = generics;
        }
    }

    /// A `&'a Expr<'input>` needs `'input: 'a`. Where a signature may imply that, a bound would
    /// only keep its function from being a pointer for all lifetimes.
    pub(super) fn add_needed_bounds(&mut self) {
        let values = &mut *self.values;
        let needed: SortedSet<_> =
            values.types.iter().flat_map(|it| it.definition.outlives()).collect();
        for (longer, shorter) in needed {
            let has_both = |it: &RustType| {
                [&longer, &shorter].iter().all(|name| it.generics.has_lifetime(name))
            };
            let mut starts = self.grammar.starts.iter().map(|&start| values.type_of[start]);
            if !starts.all(|id| id.is_some_and(|id| has_both(&values.types[id])))
                && !values.interface.parameters.iter().any(|it| has_both(&it.rust_type))
            {
                values.interface.generics.add_outlives(longer, shorter);
            }
        }
    }
}
