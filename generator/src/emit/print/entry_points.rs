//! The public functions, the push parser, the stream, and `Error`.

use zubr_templates::internals::{Fields, module as templates};

use super::spelling::{Owner, Speller};
use super::text::{Lines, code_span, commas};
use crate::emit::model::{EntryPoint, Job};
use crate::rust::Generics;

pub(super) fn write(spell: &Speller<'_>, lines: &mut Lines) {
    let module = spell.module;
    let span = if module.is_located() { format!(", {}", spell.span_type()) } else { String::new() };
    lines.line("/// An error in the input.");
    let alias = spell.definition("pub type Error", &module.scopes.error);
    lines.line(format!("{alias} = ::zubr_runtime::Error<{}{span}>;", spell.failure()));

    for entry_point in &module.entry_points {
        lines.lines(&match entry_point.job {
            Job::Value { .. } | Job::Partial => value_function(spell, entry_point),
            Job::Tree => tree_function(spell, entry_point, templates::TREE),
            Job::Forest => tree_function(spell, entry_point, templates::FOREST),
        });
    }
    lines.lines(&push_parser(spell).fill(templates::PUSH_PARSER));
    if let Some(longest_token) = module.longest_streamed_token {
        let mut fields = push_parser(spell);
        fields.text("input_type", spell.input_type()).text("longest_token", longest_token);
        lines.lines(&fields.fill(templates::STREAM));
    }
    if module.lexer.is_some() {
        let parameters = Parameters::new(spell, Owner::Hooks, Some(text_type(spell)));
        lines.lines(&parameters.fields(spell, &module.scopes.hooks).fill(templates::LEX));
    }
}

/// What a public function takes, and passes on to make `Hooks` or `Values`.
struct Parameters {
    /// The name of the text.
    input: String,
    declared: Vec<String>,
    arguments: Vec<String>,
}

impl Parameters {
    /// With `text_type`, the first is the text.
    fn new(spell: &Speller<'_>, owner: Owner, text_type: Option<&str>) -> Self {
        // Without a lexer, `$input` is the user's parameter of that name.
        let input = if spell.module.lexer.is_some() {
            spell.own_parameter("input")
        } else {
            "input".to_owned()
        };
        let mut declared = Vec::from_iter(text_type.map(|text| format!("{input}: &'input {text}")));
        let mut arguments = Vec::from_iter(spell.module.keeps_input().then(|| input.clone()));
        for (name, parameter_type) in spell.parameters_for(owner) {
            declared.push(format!("{name}: {parameter_type}"));
            arguments.push(name.to_owned());
        }
        Self { input, declared, arguments }
    }

    /// For a function that is given tokens. It takes the text only if an action reads that.
    fn beside_tokens(spell: &Speller<'_>) -> Self {
        let takes_text = spell.module.keeps_input() && spell.module.lexer.is_some();
        Self::new(spell, Owner::Values, takes_text.then(|| text_type(spell)))
    }

    fn fields(&self, spell: &Speller<'_>, generics: &Generics) -> Fields {
        let mut fields = Fields::default();
        fields.text("generics", spell.parameters(generics)).text("bounds", spell.bounds(generics));
        fields.text("generic_arguments", spell.arguments(generics));
        fields
            .text("input", &self.input)
            .text("token_type", spell.token_type())
            .text("error", spell.error());
        fields
            .text("parameters", commas(&self.declared))
            .text("arguments", commas(&self.arguments));
        fields
    }
}

fn text_type(spell: &Speller<'_>) -> &'static str {
    if spell.module.is_byte_input { "[u8]" } else { "str" }
}

fn set_start(spell: &Speller<'_>, index: usize, fields: &mut Fields) {
    let start = &spell.module.starts[index];
    fields.text("start", index).text("start_name", code_span(&start.name));
    fields.text("start_type", spell.value_type(start.value_type));
}

fn value_function(
    spell: &Speller<'_>,
    &EntryPoint { ref name, start, job }: &EntryPoint,
) -> String {
    let (module, generics) = (spell.module, &spell.module.scopes.all);
    let (takes_tokens, recovers, traces) = match job {
        Job::Value { takes_tokens, recovers, traces } => (takes_tokens, recovers, traces),
        _ => (false, false, false),
    };
    let (tokens, trace) = (spell.own_parameter("tokens"), spell.own_parameter("trace"));
    let mut parameters = match takes_tokens {
        true => Parameters::beside_tokens(spell),
        false => Parameters::new(spell, Owner::Values, Some(text_type(spell))),
    };
    if takes_tokens {
        let span =
            if module.is_located() { format!(", {}", spell.span_type()) } else { String::new() };
        let item = format!("TokenItem<{}, {}, Form{span}>", spell.token_type(), spell.failure());
        parameters.declared.insert(0, format!("{tokens}: impl IntoIterator<Item: {item}>"));
    }
    parameters.declared.extend(traces.then(|| format!("{trace}: &mut ::zubr_runtime::Trace")));

    let mut function = format!("parse{}", job.ending());
    let mut passed = vec![if takes_tokens { tokens } else { parameters.input.clone() }];
    if traces {
        passed.push(format!("({trace}, tables::LEGEND)"));
    }
    if module.is_located() {
        function = if recovers { "parse_located_recovering" } else { "parse_located" }.to_owned();
        passed.extend((!traces).then(|| "()".to_owned()));
    }
    let mut fields = parameters.fields(spell, generics);
    if takes_tokens {
        function += "::<_, _, Form>";
        fields.text(
            "generics",
            format!("{}, Form>", spell.parameters(generics).trim_end_matches('>')),
        );
    }
    set_start(spell, start, &mut fields);
    fields.text("name", name).text("function", function).text("trace", trace);
    fields.text("subject", &passed[0]).text("passed", commas(passed));
    fields.flag("takes_tokens", takes_tokens).flag("recovers", recovers).flag("traces", traces);
    fields.fill(if job == Job::Partial { templates::PARTIAL } else { templates::PARSE })
}

fn tree_function(spell: &Speller<'_>, entry_point: &EntryPoint, template: &str) -> String {
    let module = spell.module;
    let mut parameters = Parameters::new(spell, Owner::Hooks, Some("str"));
    let as_input = parameters.input.clone() + if module.is_byte_input { ".as_bytes()" } else { "" };
    if module.keeps_input() {
        parameters.arguments[0].clone_from(&as_input);
    }
    let mut fields = parameters.fields(spell, &module.scopes.hooks);
    set_start(spell, entry_point.start, &mut fields);
    fields.text("name", &entry_point.name).text("root", module.starts[entry_point.start].symbol);
    let failure =
        if spell.is_failure_plain() { String::new() } else { format!(", {}", spell.failure()) };
    fields.text("forking", spell.forking()).text("as_input", as_input).text("failure", failure);
    fields.fill(template)
}

/// A `Stream` has the same.
fn push_parser(spell: &Speller<'_>) -> Fields {
    let (module, generics) = (spell.module, &spell.module.scopes.push_parser);
    let parameters = Parameters::beside_tokens(spell);
    let mut fields = parameters.fields(spell, generics);
    set_start(spell, 0, &mut fields);
    fields.text("values_generics", spell.arguments_in(&module.scopes.all, generics));
    fields.text(
        "captured",
        if generics.is_empty() { "<>".to_owned() } else { spell.arguments(generics) },
    );
    fields.text("span_type", spell.span_type());
    fields.text("located", if module.is_located() { "_located" } else { "" });
    fields.flag("has_parameters", !parameters.declared.is_empty());
    fields
}
