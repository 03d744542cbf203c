//! The first part of the file: the user's items, types and code, with what wraps them.

use super::functions;
use super::mirror::{Piece, Place};
use super::spelling::{RUNTIME, Speller, payload_variant};
use super::text::{Lines, commas};
use crate::emit::model::{Merging, Payload, TokenType};
use crate::grammar::SymbolId;
use crate::source::Source;
use crate::values::{Body, Form, RustType, Variable};

const ALLOW_UNUSED: &str = "#[allow(unused, nonstandard_style, clippy::all, clippy::pedantic)]";

pub(super) struct UserCode {
    pub pieces: Vec<Piece>,
    /// What stands on no line of the grammar.
    pub other_items: String,
    /// The names of the types that the parser takes from here.
    pub aliases: Vec<String>,
}

pub(super) fn write(source: &Source, spell: &Speller<'_>) -> UserCode {
    let (module, interface) = (spell.module, spell.module.interface);
    let mut writer =
        Writer { source, spell, pieces: Vec::new(), others: Lines::default(), aliases: Vec::new() };
    for code in &interface.module_code {
        let text = source.slice(code.span).to_owned();
        writer.pieces.push(Piece { span: code.span, text, place: Place::Module });
    }
    for (id, rust_type) in module.types.entries() {
        writer.alias(&format!("Type{id}"), rust_type);
    }
    for (index, parameter) in interface.parameters.iter().enumerate() {
        writer.alias(&format!("Parameter{index}"), &parameter.rust_type);
    }
    if let Some(error_type) = &interface.error_type {
        writer.alias("Failure", error_type);
    } else {
        let failure = spell.failure();
        writer.others.line(format!("{ALLOW_UNUSED} type {failure} = {RUNTIME}::BoxedError;"));
        writer.aliases.push(failure);
    }
    if let TokenType::Own { rust_type, patterns } = &module.tokens.token_type {
        writer.alias("Token", rust_type);
        writer.classify(rust_type, patterns);
    }
    writer.pieces.extend(functions::pieces(source, spell));
    if let Some(merging) = &module.merging {
        writer.merging(merging);
    }
    UserCode { pieces: writer.pieces, other_items: writer.others.finish(), aliases: writer.aliases }
}

struct Writer<'a> {
    source: &'a Source,
    spell: &'a Speller<'a>,
    pieces: Vec<Piece>,
    others: Lines,
    aliases: Vec<String>,
}

impl Writer<'_> {
    fn alias(&mut self, stem: &str, rust_type: &RustType) {
        let spell = self.spell;
        let definition = match &rust_type.form {
            Form::Written(_) => rust_type.definition.to_string(),
            Form::Text => spell.text_type(),
            &Form::Option(inner) => format!("::core::option::Option<{}>", spell.value_type(inner)),
            &Form::Vec(inner) => format!("{RUNTIME}::Vec<{}>", spell.value_type(inner)),
            Form::Tuple(parts) => {
                format!("({})", commas(parts.iter().map(|&part| spell.value_type(Some(part)))))
            }
        };
        let (name, generics) = (spell.name(stem), rust_type.generics.parameters());
        let text = format!("{ALLOW_UNUSED} type {name}{generics} = {definition};");
        match rust_type.span() {
            Some(span) => self.pieces.push(Piece { span, text, place: Place::Module }),
            None => self.others.line(text),
        }
        self.aliases.push(name);
    }

    /// The function that tells the user's tokens apart.
    fn classify(&mut self, token_type: &RustType, patterns: &[(SymbolId, &Body)]) {
        let (spell, module) = (self.spell, self.spell.module);
        let (token, value, variants) =
            (spell.name("token"), spell.name("value"), spell.in_parser("Value"));
        let mut arms = Vec::new();
        for &(terminal, body) in patterns {
            // A macro is the only way to name a pattern, and so to leave it on its line.
            let name = spell.name(format_args!("token_{terminal}"));
            let pattern = body.spell(self.source, |_| "$value".to_owned());
            let text = format!("macro_rules! {name} {{ ($value:ident) => {{{pattern}}}; }}");
            self.pieces.push(Piece { span: body.code.span, text, place: Place::Module });

            let mut pattern = format!("{name}!({value})");
            let mut carried = "None".to_owned();
            if let Some(token) = module.tokens.all.get(&terminal)
                && let Some(payload @ Payload::Typed(_)) = token.payload
                && token.is_read
            {
                carried = format!("{}({value})", payload_variant(payload));
                if !body.uses(Variable::Binder) {
                    pattern = format!("{value} @ {pattern}");
                }
            }
            arms.push((pattern, format!("({terminal}, {variants}::{carried})")));
        }
        arms.push(("_".to_owned(), format!("({}, {variants}::None)", SymbolId::UNDEFINED)));

        let head = format!(
            "#[inline]\nfn classify{}({token}: {}) -> (::core::primitive::usize, {})",
            module.scopes.token.clone().union(&token_type.generics).parameters(),
            spell.token_type(),
            spell.in_parser(&spell.token_value_type()),
        );
        self.others.open_item(format!("{ALLOW_UNUSED}\nimpl {}", spell.actions()));
        self.others.matching_function(&head, &token, &arms);
        self.others.close();
    }

    /// These are functions of their own so that the compiler blames the line of the `%merge`.
    fn merging(&mut self, merging: &Merging) {
        let (spell, types) = (self.spell, self.spell.module.types);
        let (first, second) = (spell.name("first"), spell.name("second"));
        for (index, (merger, _)) in merging.mergers.iter().enumerate() {
            let generics = merger.value_type.map(|id| types[id].generics.parameters());
            let (value, path) =
                (spell.value_type(merger.value_type), merger.path.replace('\n', " "));
            let text = format!(
                "fn merge_{index}{}({first}: {value}, {second}: {value}) -> {value} \
                 {{ {path}({first}, {second}) }}",
                generics.unwrap_or_default()
            );
            self.pieces.push(Piece { span: merger.span, text, place: Place::Actions });
        }
        for (&id, &span) in &merging.shared {
            let (generics, value) = (types[id].generics.parameters(), spell.value_type(Some(id)));
            let text = format!(
                "fn share_{id}{generics}({first}: &{value}) -> {value} \
                 {{ <{value} as {RUNTIME}::SharedByMerge>::share({first}) }}"
            );
            self.pieces.push(Piece { span, text, place: Place::Actions });
        }
    }
}
