//! The aliases by which the parser knows the user's types, and what it needs for their bounds.

use super::functions::yielding;
use super::marked::Compiled;
use super::mirror::Piece;
use super::spelling::Speller;
use super::text::{Lines, commas};
use crate::rust::{self, Generics, Type};
use crate::values::{Form, RustType, input_lifetime};

pub(super) struct Aliases<'a> {
    spell: &'a Speller<'a>,
    pub pieces: Vec<Piece>,
    /// What stands on no line of the grammar.
    pub others: Lines,
    /// What the parser has to import.
    pub names: Vec<String>,
    /// How many paths have been given to the user's glob imports.
    yielded: usize,
}

impl<'a> Aliases<'a> {
    pub fn write(spell: &'a Speller<'a>) -> Self {
        let (module, interface) = (spell.module, spell.module.interface);
        let (pieces, others, names) = Default::default();
        let mut aliases = Self { spell, pieces, others, names, yielded: 0 };
        for (id, rust_type) in module.types.entries() {
            aliases.alias(&format!("Type{id}"), rust_type);
        }
        for (index, parameter) in interface.parameters.iter().enumerate() {
            aliases.alias(&format!("Parameter{index}"), &parameter.rust_type);
        }
        for (stem, rust_type) in [
            ("Failure", &interface.error_type),
            ("Token", &interface.token_type),
            ("Place", &interface.location_type),
        ] {
            if let Some(rust_type) = rust_type {
                aliases.alias(stem, rust_type);
            }
        }
        if interface.error_type.is_none() {
            let failure = spell.failure();
            aliases.others.line(format!("type {failure} = {};", spell.runtime("BoxedError")));
            aliases.names.push(failure);
        }
        aliases.import_for_bounds();
        aliases
    }

    fn alias(&mut self, stem: &str, rust_type: &RustType) {
        let (spell, mut code) = (self.spell, Compiled::default());
        let name = spell.name(stem);
        let definition = match &rust_type.form {
            Form::Written(_) => self.written(rust_type, &mut code),
            Form::Text => spell.text_type(),
            Form::OwnedText => spell.owned_text_type(),
            &Form::Option(inner) => format!("::core::option::Option<{}>", spell.value_type(inner)),
            &Form::Vec(inner) => format!("{}<{}>", spell.runtime("Vec"), spell.value_type(inner)),
            Form::Tuple(parts) => {
                format!("({})", commas(parts.iter().map(|&part| spell.value_type(part))))
            }
        };
        let alias = format!(
            "{} = {definition};",
            spell.definition(&format!("type {name}"), &rust_type.generics)
        );
        match rust_type.span() {
            Some(span) => {
                code.add(&spell.runtime(&format!("generated!{{ {alias} }}")));
                self.pieces.push(Piece::new(span, code));
            }
            None => self.others.line(alias),
        }
        self.names.push(name);
    }

    /// Adds to `items` what the definition needs.
    fn written(&mut self, rust_type: &RustType, items: &mut Compiled) -> String {
        let (spell, mut definition) = (self.spell, rust_type.definition.clone());
        if let Some(globs) = &spell.module.globs {
            definition = definition.replace_paths(&mut |name, path| {
                let may_yield = globs.yielding.iter().any(|it| it == name);
                if may_yield { self.yielded(path, &rust_type.generics, items) } else { None }
            });
        }
        let mut text = definition.to_string();
        if rust_type.hides_lifetimes {
            text = self.elided(&text, &rust_type.generics);
        }
        // An alias has to use each of its parameters, and some may only be there for a bound.
        let own = RustType::own_generics(&rust_type.definition, &spell.module.interface.generics);
        if spell.type_parameters(&rust_type.generics).count() > spell.type_parameters(&own).count()
        {
            text = format!(
                "{}<fn({}) -> {text}>",
                spell.runtime("Elided"),
                spell.marker(&rust_type.generics)
            );
        }
        text
    }

    /// The type with each lifetime filled in that only the compiler knows to be missing.
    fn elided(&self, text: &str, scope: &Generics) -> String {
        let input = input_lifetime();
        let lifetime = if scope.has_lifetime(&input) { input.name() } else { "'static" };
        format!("{}<fn(&{lifetime} ()) -> {text}>", self.spell.runtime("Elided"))
    }

    /// A type for what `path` means where the globs win. An item inside a block has no name outside,
    /// but the type in an `impl` has.
    fn yielded(&mut self, path: &Type, scope: &Generics, items: &mut Compiled) -> Option<Type> {
        let (spell, declared) = (self.spell, &self.spell.module.interface.generics);
        let mut generics = declared.completed(RustType::own_generics(path, declared));
        // It may stand under a `for<'a>`, or in a signature.
        if !scope.contains(&generics) || path.clone().fill_lifetimes(input_lifetime) != *path {
            return None;
        }
        if scope.has_lifetime(&input_lifetime()) {
            generics.add_lifetime(input_lifetime());
        }
        self.yielded += 1;
        let (name, owner) =
            (spell.name(format_args!("Path{}", self.yielded)), spell.name("Yielding"));
        let head = spell.definition(&format!("#[doc(hidden)] pub trait {name}"), &generics);
        self.others.line(head + " { type Type; }");
        let with_arguments = name + &spell.arguments(&generics);
        self.forward(&with_arguments, &generics);
        let mut implementation = Compiled::default();
        implementation.add(&spell.runtime(&format!(
            "generated!{{ impl{} {with_arguments} for {owner}{} {{ type Type = {}; }} }}",
            spell.parameters(&generics),
            spell.bounds(&generics),
            self.elided(&path.to_string(), scope),
        )));
        items.append(&yielding(spell, &implementation)).add(" ");
        Some(Type::parse(&format!("<() as {with_arguments}>::Type")))
    }

    /// Only a private `impl` may name a type of any visibility, and only a public one may stand in
    /// a signature that others call. So the public one learns the type from a bound.
    fn forward(&mut self, path_trait: &str, generics: &Generics) {
        let (spell, found) = (self.spell, self.spell.name("Found"));
        let (parameters, bounds) = (spell.parameters(generics), spell.bounds(generics));
        let extended = |list: &str, item: &str| match list.strip_suffix('>') {
            Some(start) => format!("{start}, {item}>"),
            None => format!("{list}<{item}>"),
        };
        self.others.line(format!(
            "impl{} {path_trait} for () where {}: {}, {} {{ type Type = {found}; }}",
            extended(&parameters, &found),
            spell.name("Yielding"),
            extended(path_trait, &format!("Type = {found}")),
            bounds.trim_start().trim_start_matches("where"),
        ));
    }

    /// The parser cannot tell a name of the module from one of the prelude or a crate's. A `use` can.
    fn import_for_bounds(&mut self) {
        let (spell, declared) = (self.spell, &self.spell.module.interface.generics);
        let (mut code, mut imported) = (Compiled::default(), Vec::new());
        for bound in declared.predicates.iter().map(|predicate| &predicate.text) {
            for word in rust::path_starts(bound) {
                if spell.is_imported(bound, word) && !imported.contains(&word.text) {
                    imported.push(word.text);
                    code.add(&format!("use {} as {}; ", word.text, spell.import_name(word.text)));
                }
            }
        }
        if !imported.is_empty() {
            let code = code.between(&spell.runtime("generated!{ "), "}");
            self.pieces.push(Piece::new(declared.span, code));
        }
    }
}
