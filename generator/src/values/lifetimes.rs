//! Finds the types in which a lifetime may be left out with nothing to show it, as in `<Entry>`.
//!
//! Only the compiler knows, so it is asked to fill in `'input`. A token's type is left alone: that
//! would give `Token` a lifetime, and what users write for it depends on whether it has one.

use super::body::Variable;
use super::pass::Pass;
use super::rust_type::{Form, RustType, input_lifetime};
use crate::rust::Generics;

/// The types that are known to have no lifetime of their own.
const PLAIN: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize \
    Box Option Result String Vec";

impl Pass<'_> {
    pub(super) fn find_hidden_lifetimes(&mut self) {
        let values = &mut *self.values;
        let borrows = |it: &RustType| it.generics.has_lifetime(&input_lifetime());
        if !values.types.iter().chain(values.interface.types()).any(borrows)
            && !values.reads(Variable::Input)
        {
            return;
        }
        // The tokens come first, and so do their types.
        let last_of_tokens = self.grammar.terminals().filter_map(|it| values.type_of[it]).max();
        let declared = &values.interface.generics;
        let is_known =
            |name: &str| PLAIN.split(' ').any(|it| it == name) || declared.position(name).is_some();
        for id in values.types.ids().filter(|&id| Some(id) > last_of_tokens) {
            let parts = match &values.types[id].form {
                Form::Option(inner) | Form::Vec(inner) => Vec::from_iter(*inner),
                Form::Tuple(parts) => parts.clone(),
                Form::Written(_) | Form::Text => {
                    let written = &mut values.types[id];
                    written.hides_lifetimes = written.definition.may_hide_lifetime(&is_known);
                    if written.hides_lifetimes {
                        written.generics.add_lifetime(input_lifetime());
                    }
                    continue;
                }
            };
            let generics: Generics =
                parts.iter().map(|&part| &values.types[part].generics).collect();
            values.types[id].generics = generics;
        }
    }
}
