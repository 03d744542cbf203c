//! How generated items declare generic parameters, pass them on, and bound them.

use super::spelling::{Part, Speller};
use super::text::commas;
use crate::emit::model::{Function, Input, Output, Shared};
use crate::rust::{self, GenericParameter, Generics, Kind};
use crate::values::{TypeId, input_lifetime};

/// What the parser's code names without a path. A generic parameter there must not hide one.
const NAMES_IN_PARSER: &str = "ALL_VALUES Default Err Error ExactSizeIterator Form Goto Hooks Into \
    IntoIterator Iterator Kind Lexed Match Mode None Ok Option Parser Recovered Result SKIPS Saved Some \
    Span Token TokenItem Value Values Vec";

impl Speller<'_> {
    /// The type and const parameters among `generics`, each with its name in this part.
    pub fn type_parameters(
        &self,
        generics: &Generics,
    ) -> impl Iterator<Item = (String, &GenericParameter)> {
        let all = self.module.interface.generics.parameters.iter().enumerate();
        all.filter(|(index, _)| generics.has_parameter(*index))
            .map(|(_, parameter)| (self.type_parameter(&parameter.name), parameter))
    }

    fn type_parameter(&self, name: &str) -> String {
        let is_taken = self.part == Part::Parser && NAMES_IN_PARSER.split(' ').any(|it| it == name);
        if is_taken { self.name(format_args!("{name}_")) } else { name.to_owned() }
    }

    /// `A` and `const N: usize`
    pub fn type_declarations(&self, generics: &Generics) -> Vec<String> {
        let declare = |(name, parameter): (String, &GenericParameter)| match &parameter.constant {
            Some(constant) => format!("const {name}: {constant}"),
            None => name,
        };
        self.type_parameters(generics).map(declare).collect()
    }

    /// `<'a, A, const N: usize>` where an item is declared, or nothing.
    pub fn parameters(&self, generics: &Generics) -> String {
        let lifetimes = generics.lifetimes().map(ToString::to_string);
        angled(lifetimes.chain(self.type_declarations(generics)).collect())
    }

    /// `<'a, A, N>` where an item is named, or nothing.
    pub fn arguments(&self, generics: &Generics) -> String {
        self.arguments_in(generics, generics)
    }

    /// The arguments at a place where only `scope` is declared. Other lifetimes are `'static`.
    pub fn arguments_in(&self, generics: &Generics, scope: &Generics) -> String {
        let mut arguments = Vec::new();
        for lifetime in generics.lifetimes() {
            arguments.push(
                if scope.has_lifetime(lifetime) { lifetime.name() } else { "'static" }.to_owned(),
            );
        }
        arguments.extend(self.type_parameters(generics).map(|(name, _)| name));
        angled(arguments)
    }

    /// ` where A: Trait`, or nothing.
    pub fn bounds(&self, generics: &Generics) -> String {
        let mut bounds = Vec::new();
        for predicate in &self.module.interface.generics.predicates {
            if generics.contains(&predicate.generics) {
                bounds.push(self.predicate(&predicate.text));
            }
        }
        if bounds.is_empty() { String::new() } else { format!(" where {}", commas(bounds)) }
    }

    /// In the parser, each name in a bound is one that the user's part has imported for it.
    fn predicate(&self, text: &str) -> String {
        let (mut spelled, mut copied) = (String::new(), 0);
        for word in rust::path_starts(text).filter(|_| self.part == Part::Parser) {
            spelled += &text[copied..word.start];
            copied = word.end();
            spelled += &match word.text {
                "self" => "super".to_owned(),
                "super" => "super::super".to_owned(),
                name if self.is_imported(text, word) => {
                    format!("super::{}", self.import_name(name))
                }
                name => self.type_parameter(name),
            };
        }
        spelled + &text[copied..]
    }

    /// Whether a word of a bound names something outside it.
    pub fn is_imported(&self, bound: &str, word: rust::Token<'_>) -> bool {
        // `Item = T` and `Item: Trait` name an associated type.
        let (before, rest) = (bound[..word.start].trim_end(), &bound[word.end()..]);
        let is_label =
            before.ends_with(['<', '(', ',']) && (rest.starts_with(" =") || rest.starts_with(": "));
        word.kind == Kind::Word
            && !rust::is_keyword(word.text)
            && word.text != "_"
            && self.module.interface.generics.position(word.text).is_none()
            && !is_label
    }

    pub fn import_name(&self, name: &str) -> String {
        self.name(format_args!("bound_{}", rust::unraw(name)))
    }

    /// A type that uses every parameter, for a `PhantomData`.
    pub fn marker(&self, generics: &Generics) -> String {
        let mut parts: String =
            generics.lifetimes().map(|lifetime| format!("&{lifetime} (),")).collect();
        for (name, _) in self.type_parameters(generics).filter(|(_, it)| it.constant.is_none()) {
            parts += &format!("fn() -> *const {name},");
        }
        format!("({parts})")
    }

    /// `impl<…> head<…> where …`
    pub fn implementation(&self, head: &str, generics: &Generics) -> String {
        let (parameters, arguments) = (self.parameters(generics), self.arguments(generics));
        format!("impl{parameters} {head}{arguments}{}", self.bounds(generics))
    }

    /// `head<…> where …`
    pub fn definition(&self, head: &str, generics: &Generics) -> String {
        format!("{head}{}{}", self.parameters(generics), self.bounds(generics))
    }

    /// What a function of the user's code declares.
    pub fn generics_of(&self, function: &Function<'_>) -> Generics {
        let module = self.module;
        let of_type = |id: Option<TypeId>| id.map(|id| &module.types[id].generics);
        let of_input = |input: &Input| match *input {
            Input::Value(_, id) | Input::Place(_, id) => of_type(id),
            Input::Token => module.interface.token_type.as_ref().map(|it| &it.generics),
            Input::Shared(Shared::Accepted) => of_type(module.starts[0].value_type),
            Input::Shared(Shared::Parameter(index)) => {
                Some(&module.interface.parameters[index].rust_type.generics)
            }
            _ => None,
        };
        let of_output = match function.output {
            Output::Value(id) | Output::Matched(id) => of_type(id),
            Output::TextOrNothing | Output::Truth => None,
        };
        let scope =
            if function.is_hook { &module.scopes.hooks } else { &module.interface.generics.all };
        let all: Generics = function.inputs.iter().filter_map(of_input).chain(of_output).collect();
        all.union(scope).union(&module.scopes.error).with_lifetime(input_lifetime())
    }

    /// What a function declares that has nothing but values of one type.
    pub fn generics_for_value(&self, id: Option<TypeId>) -> Generics {
        let own = id.iter().map(|&id| &self.module.types[id].generics);
        own.chain([&self.module.interface.generics.all]).collect()
    }

    /// The path from the parser to a function of the user's code that has these generics.
    pub fn callee(&self, name: &str, generics: &Generics, owner: Option<&str>) -> String {
        let owner = owner.map(|owner| self.name(owner) + "::").unwrap_or_default();
        let types: Vec<String> = self.type_parameters(generics).map(|(name, _)| name).collect();
        let turbofish =
            if types.is_empty() { String::new() } else { format!("::<{}>", commas(types)) };
        format!("super::{owner}{}{turbofish}", self.name(name))
    }
}

fn angled(names: Vec<String>) -> String {
    if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
}
