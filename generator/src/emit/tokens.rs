//! The `Token` enum, and its conversions to and from a terminal with a value.

use zubr_templates::internals::Fields;

use super::Emitter;
use super::signatures::{INPUT, generics};
use super::text::{code_span, lines};
use crate::grammar::SymbolId;

/// The types that are known to have the common traits. Other values need have none.
const PLAIN_TYPES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize String";

/// The variant of `Value` for what a token carries, and the type of that.
type Payload = Option<(String, String)>;

impl Emitter<'_> {
    fn payload(&self, token: SymbolId) -> Payload {
        match self.values.type_of[token] {
            Some(id) => Some((format!("Type{id}"), self.type_alias(Some(id)))),
            None if self.values.keeps_text(self.grammar, token) => {
                Some(("Keyword".to_owned(), format!("&{INPUT} {}", self.input_type())))
            }
            None => None,
        }
    }

    /// The `Value` for a token whose payload is the expression `value`.
    pub(super) fn wrap_value(&self, token: SymbolId, value: &str) -> String {
        match self.payload(token) {
            Some((variant, _)) if self.values.is_read[token] => {
                format!("Value::{variant}({value})")
            }
            Some((variant, _)) => {
                format!("if ALL_VALUES {{ Value::{variant}({value}) }} else {{ Value::None }}")
            }
            None => "Value::None".to_owned(),
        }
    }

    pub(super) fn has_payload(&self, token: SymbolId) -> bool {
        self.payload(token).is_some()
    }

    pub(super) fn fill_tokens(&self, fields: &mut Fields) {
        let tokens = || self.grammar.terminals().filter(|token| !token.is_predefined());
        let each = |line: &dyn Fn(SymbolId, &str, Payload) -> String| {
            lines(tokens().map(|token| line(token, &self.identifiers[token], self.payload(token))))
        };
        let field = |payload: &Payload, text: &str| {
            if payload.is_some() { format!("({text})") } else { String::new() }
        };
        fields.text(
            "token_variants",
            each(&|token, name, payload| {
                let value_type = payload.as_ref().map_or("", |(_, value_type)| value_type);
                format!(
                    "/// {}\n{name}{},",
                    code_span(self.grammar.spelling(token)),
                    field(&payload, value_type)
                )
            }),
        );
        fields.text(
            "terminal_arms",
            each(&|token, name, payload| {
                format!("Self::{name}{} => {token},", field(&payload, "_"))
            }),
        );
        let split = |token: SymbolId| {
            format!(
                "Token::{}(value) => {},",
                self.identifiers[token],
                self.wrap_value(token, "value")
            )
        };
        fields.text(
            "split_arms",
            lines(tokens().filter(|&token| self.has_payload(token)).map(split)),
        );
        fields.text(
            "join_arms",
            each(&|token, name, payload| match payload {
                Some((variant, _)) => {
                    format!("({token}, Value::{variant}(value)) => Token::{name}(value),")
                }
                None => format!("({token}, _) => Token::{name},"),
            }),
        );

        let types = self.token_types();
        let keyword =
            self.has_keyword_text().then(|| format!("Keyword(&{INPUT} {}),", self.input_type()));
        let variants = types.iter().map(|&id| format!("Type{id}({}),", self.type_alias(Some(id))));
        let words = || types.iter().flat_map(|&id| self.values.types[id].definition.words());
        let is_plain = |word: &str| {
            PLAIN_TYPES.split(' ').any(|plain| plain == word)
                && !self.values.interface.taken_names.contains(word)
        };
        let derives = words().all(is_plain);
        fields
            .text("value_variants", lines(variants.chain(keyword)))
            .text("token_generics", generics(&self.value_lifetimes()));
        fields
            .text("token_derives", if derives { "#[derive(Clone, Debug, PartialEq)]" } else { "" })
            .flag("derives_debug", derives);
        fields.flag("has_token_enum", self.values.interface.token_type.is_none());
    }
}
