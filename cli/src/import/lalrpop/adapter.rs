//! Writes the Rust code by which the rest of a crate goes on calling the parser as LALRPOP's.

use std::collections::HashSet;

use zubr::internals::rust;
use zubr_templates::internals::{Fields, import as templates};

use super::ast::{Grammar, Kind, Nonterminal};
use super::conditions::{self, predicate};
use super::names::Names;
use super::tokens::Tokens;
use super::types::Types;
use crate::import::port::{names, new_name};

/// The generated items that a type in a signature could be taken for.
const GENERATED: [&str; 3] = ["Error", "Parser", "Kind"];

pub struct Adapter<'a> {
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub tokens: &'a Tokens,
    pub types: &'a Types<'a>,
    /// The name of the record of the tokens that have been read.
    pub seen: &'a str,
    /// Whether an action needs that record.
    pub passes_seen: bool,
    /// Before 0.20, one variant was spelled otherwise.
    pub is_old: bool,
}

/// The `pub` nonterminals. The first is `parse`, so it had best not depend on a condition.
pub fn starts(grammar: &Grammar) -> Vec<&Nonterminal> {
    let mut starts: Vec<&Nonterminal> =
        grammar.nonterminals.iter().filter(|it| it.visibility.is_some()).collect();
    starts.sort_by_key(|start| !conditions::where_it_matches(start).conditions.is_empty());
    starts
}

pub fn recovers(grammar: &Grammar) -> bool {
    grammar.symbols().any(|symbol| matches!(symbol.kind, Kind::Error))
}

impl Adapter<'_> {
    fn fields(&self) -> Fields {
        let (mut fields, has_lexer) = (Fields::default(), self.grammar.has_lexer());
        fields.flag("has_lexer", has_lexer).flag("recovers", recovers(self.grammar));
        fields.flag("has_locations", self.types.interface.location != "()");
        fields
    }

    /// The module that converts errors.
    pub fn errors(&self) -> String {
        let mut tokens = Vec::from_iter(&self.tokens.all);
        tokens.sort_by_key(|(_, token)| token.number);
        let mut rows = String::new();
        for (terminal, token) in tokens {
            let number = if self.grammar.has_lexer() {
                format!(", {}", token.number)
            } else {
                String::new()
            };
            rows += &format!(
                "({}, {}{number}),\n",
                string(&token.display_name),
                string(&terminal.spelling())
            );
        }
        let end = if self.is_old { "UnrecognizedEOF" } else { "UnrecognizedEof" };
        self.fields()
            .text("tokens", rows)
            .text("unexpected_end", end)
            .fill(templates::LALRPOP_ERRORS)
    }

    /// A struct for each start symbol.
    pub fn parsers(&self) -> String {
        let starts = starts(self.grammar);
        (0..starts.len()).map(|index| self.parser(starts[index], &starts[..index])).collect()
    }

    fn parser(&self, start: &Nonterminal, earlier: &[&Nonterminal]) -> String {
        let (grammar, interface) = (self.grammar, &self.types.interface);
        let value =
            start.rust_type.clone().unwrap_or_else(|| self.types.of_nonterminal(start).to_string());
        let error = interface.of_lalrpop("ParseError");
        let bounds =
            grammar.bounds.as_ref().map(|it| format!("where\n    {it},")).unwrap_or_default();
        let mut parameters: Vec<String> =
            grammar.parameters.iter().map(|it| format!("{}: {},", it.name, it.rust_type)).collect();
        let mut generics = grammar.generics.clone();
        let signature =
            format!("{} {} {value} {error} {bounds}", generics.join(" "), parameters.join(" "));

        let mut taken: HashSet<String> =
            rust::tokens(&signature).map(|it| it.text.to_owned()).collect();
        let input = new_name(if grammar.has_lexer() { "input" } else { "tokens" }, &mut taken);
        let mut passed: Vec<&str> =
            generics.iter().filter(|it| !it.starts_with('\'')).map(|it| name_of(it)).collect();
        passed.extend((!passed.is_empty() && !grammar.has_lexer()).then_some("_"));
        let turbofish =
            if passed.is_empty() { String::new() } else { format!("::<{}>", passed.join(", ")) };
        if grammar.has_lexer() {
            parameters.push(format!("{input}: &'input str,"));
            if generics.iter().all(|it| name_of(it) != "'input") {
                generics.insert(0, "'input".to_owned());
            }
        } else {
            let [item, tokens] = ["Item", "Tokens"].map(|wish| new_name(wish, &mut taken));
            parameters.push(format!("{input}: {tokens},"));
            let (location, token, user_error) =
                (&interface.location, &interface.token, &interface.user_error);
            generics.push(format!("{item}: lalrpop_api::Item<{location}, {token}, {user_error}>"));
            generics.push(format!("{tokens}: IntoIterator<Item = {item}>"));
        }

        let mut arguments = vec![input.clone()];
        arguments.extend(grammar.parameters.iter().map(|it| it.name.clone()));
        arguments.extend(self.passes_seen.then(|| format!("&{}", self.seen)));
        let outcome = new_name("outcome", &mut taken);
        let call = |function: &str| {
            format!(
                "let {outcome} = self::{function}{}{turbofish}({});",
                self.ending(),
                arguments.join(", ")
            )
        };
        let by_name = call(&format!(
            "parse_{}",
            rust::unraw(&rust::identifier(self.names.of(&start.name.value)))
        ));
        let others: Vec<Vec<String>> =
            earlier.iter().map(|it| conditions::where_it_matches(it).conditions).collect();
        let calls = match others.first() {
            None => call("parse"),
            Some(conditions) if conditions.is_empty() => by_name,
            // A grammar with one start symbol has only `parse`.
            Some(_) => format!(
                "#[cfg({0})]\n{by_name}\n#[cfg(not({0}))]\n{1}",
                predicate(&others),
                call("parse")
            ),
        };

        let mut fields = self.fields();
        fields
            .text("name", rust::unraw(&rust::identifier(&start.name.value)))
            .text("conditions", conditions::where_it_matches(start).conditions.join("\n"));
        fields
            .text("visibility", start.visibility.as_deref().unwrap_or("pub"))
            .text("generics", generics.join(", "));
        fields
            .text("parameters", parameters.join("\n"))
            .text("value", value)
            .text("error", error)
            .text("bounds", bounds);
        fields
            .text("input", &input)
            .text("seen", self.seen)
            .text("outcome", outcome)
            .text("calls", calls);
        let globs = self.globs_for(&signature);
        fields.flag("has_globs", !globs.is_empty()).text("globs", globs);
        fields.fill(templates::LALRPOP_PARSER)
    }

    fn ending(&self) -> String {
        let tokens = if self.grammar.has_lexer() { "" } else { "_tokens" };
        tokens.to_owned() + if recovers(self.grammar) { "_recovering" } else { "" }
    }

    /// The imports to repeat, if a name in the signature may come from a glob.
    fn globs_for(&self, signature: &str) -> &str {
        let imports = &self.grammar.imports;
        let is_open = |name: &&str| {
            names(signature, name) && rust::tokens(imports).all(|it| it.text != *name)
        };
        if imports.contains('*') && GENERATED.iter().any(is_open) { imports } else { "" }
    }
}

/// That of a generic parameter, without its bounds.
fn name_of(generic: &str) -> &str {
    generic.split(':').next().unwrap_or_default().trim()
}

fn string(text: &str) -> String {
    let is_plain =
        !text.contains(['"', '\\']) || text.contains("\"#") || text.contains(char::is_control);
    if is_plain { format!("{text:?}") } else { format!("r#\"{text}\"#") }
}
