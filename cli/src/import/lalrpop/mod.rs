//! Turns a LALRPOP grammar into a zubr grammar with the same language and the same values.
//!
//! | Module | Job |
//! |---|---|
//! | `read`, `read_rules`, `ast` | Read the file. |
//! | `names` | Keeps each name that zubr can have. |
//! | `conditions` | Checks and joins `#[cfg]` attributes. |
//! | `precedence` | Writes levels out. |
//! | `scope` | Says what each name means, and finds mistakes. |
//! | `instances` | Finds the terminals that are parsed. |
//! | `usage` | Finds whose values are read. |
//! | `tokens` | Declares the terminals. |
//! | `types` | Infers types. |
//! | `markers` | Finds the places that may change. |
//! | `rules`, `action` | Write the rules. |
//! | `adapter` | Writes LALRPOP's interface. |

mod action;
mod adapter;
mod ast;
mod conditions;
mod instances;
mod markers;
mod names;
mod precedence;
mod read;
mod read_rules;
mod rules;
mod scope;
mod tokens;
mod types;
mod usage;

use std::collections::HashSet;

use zubr::internals::diagnostic::Diagnostic;
use zubr::internals::grammar::Define;
use zubr::internals::rust;
use zubr::internals::source::{Source, Spanned};

use super::comment;
use super::port::{self, Alternative, Frame, Port, Rule, can_return, declaration_lines, new_name};
use super::result::{Imported, Notes};
use adapter::Adapter;
use ast::{Grammar, Kind};
use names::Names;
use scope::Scope;
use tokens::{Declarer, Tokens};
use types::{Interface, Types};
use usage::Usage;

/// The first whose `ParseError` the adapter knows.
const OLDEST_VERSION: u64 = 19;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `--lalrpop-api`
    pub keeps_api: bool,
    /// The `x` of the crate's LALRPOP `0.x`. Without it, the newest is assumed.
    pub version: Option<u64>,
}

/// Whether only attributes and imports stand before the word `grammar`.
pub fn recognises(source: &Source) -> bool {
    let mut tokens = rust::significant_tokens(source.text()).map(|token| token.text);
    loop {
        match tokens.next() {
            Some("use") => _ = tokens.find(|text| *text == ";"),
            Some("#") => _ = tokens.find(|text| *text == "]"),
            first => return first == Some("grammar") && tokens.next() != Some(":"),
        }
    }
}

/// What the new grammar needs beside its rules.
struct Needs {
    api: bool,
    /// The module that makes LALRPOP's errors.
    errors: bool,
    /// Whether some action is a `=>?`.
    can_fail: bool,
    /// The name of the record of the tokens that have been read.
    seen: String,
    /// Whether that is a parameter.
    passes_seen: bool,
}

pub fn import(
    source: &Source,
    defines: &[Define],
    options: Options,
) -> Result<Imported, Vec<Diagnostic>> {
    let mut notes = Notes::new(source);
    let mut grammar = read::grammar(source).map_err(|error| vec![*error])?;
    let mut names = Names::new(&grammar, &mut notes);
    precedence::expand(&mut grammar, &mut names.taken, &mut notes).map_err(|error| vec![*error])?;
    let (grammar, scope) = (&grammar, &Scope::new(&grammar));
    let errors = scope.check(grammar);
    if !errors.is_empty() {
        return Err(errors);
    }
    let parsed = instances::terminals(grammar, scope).map_err(|error| vec![*error])?;
    let usage = &Usage::find(grammar, scope, &parsed);
    let tokens = Tokens::default();
    let tokens = &Declarer { grammar, scope, usage, names: &mut names, notes: &mut notes, tokens }
        .declare()?;
    let types = &Types::infer(grammar, scope, tokens)?;

    let needs = Needs::of(grammar, usage, options);
    let error = &if usage.reads_error { names.invent("Recovery") } else { "error".to_owned() };
    let (names, doubts) = (&names, &markers::marks(grammar, &mut notes));
    let writer = rules::Writer {
        grammar,
        doubts,
        scope,
        usage,
        names,
        tokens,
        types,
        error,
        can_fail: needs.can_fail,
    };
    let rules: Result<Vec<Rule>, _> =
        grammar.nonterminals.iter().map(|it| writer.rule(it)).collect();
    let mut port = Port {
        rules: rules.map_err(|error| vec![*error])?,
        comments: grammar.closing_comments.clone(),
        ..Port::default()
    };
    port.rules
        .extend(usage.reads_error.then(|| recovery_rule(grammar, error, &types.interface, &needs)));
    port.declarations = vec![
        grammar.opening_comments.clone(),
        marks(grammar, &needs, options, &mut notes) + &names.marks,
        imports(grammar, &needs),
        settings(grammar, &types.interface, &needs, defines),
        header(grammar, names, &types.interface, &needs),
        grammar.external.comments.clone()
            + &token_types(grammar, &types.interface)
            + &tokens.declarations,
    ];
    let is_old = options.version.is_some_and(|version| version <= OLDEST_VERSION);
    let adapter = Adapter {
        grammar,
        names,
        tokens,
        types,
        seen: &needs.seen,
        passes_seen: needs.passes_seen,
        is_old,
    };
    port.epilogue.extend(needs.api.then(|| adapter.parsers()));
    port.epilogue.extend(needs.errors.then(|| adapter.errors()));
    let text = port.text();
    Ok(Imported { steps: steps(grammar, names, &needs, &text), text, notes: notes.all })
}

impl Needs {
    fn of(grammar: &Grammar, usage: &Usage<'_>, options: Options) -> Self {
        // Only the adapter sees the caller's tokens, which the value of `!` has to hold.
        let passes_seen = usage.reads_error && !grammar.has_lexer();
        let api = options.keeps_api || passes_seen;
        let parameters = grammar.parameters.iter().map(|it| it.name.as_str());
        let words = grammar.actions().flat_map(|it| rust::tokens(&it.code.value)).map(|it| it.text);
        let mut taken: HashSet<String> = words.chain(parameters).map(str::to_owned).collect();
        let can_fail = grammar.actions().any(|action| action.is_fallible);
        Self {
            api,
            errors: api || usage.reads_error,
            can_fail,
            seen: new_name("seen", &mut taken),
            passes_seen,
        }
    }
}

/// The notes on the grammar as a whole.
fn marks(grammar: &Grammar, needs: &Needs, options: Options, notes: &mut Notes<'_>) -> String {
    let mut marks = String::new();
    let is_inner = |attribute: &Spanned<String>| attribute.value.starts_with("#!");
    for run in grammar.idle_attributes.chunk_by(|first, second| is_inner(first) == is_inner(second))
    {
        let message = match is_inner(&run[0]) {
            true => {
                "attributes of the module are now comments; if it needs them, put them on `include_parser!`"
            }
            false => "attributes that tell LALRPOP how to work are now comments",
        };
        marks += &notes.add(run[0].span, message);
        marks.extend(run.iter().map(|attribute| comment::lines(&attribute.value, "")));
    }
    for start in adapter::starts(grammar).into_iter().filter(|it| it.alternatives.is_empty()) {
        marks += &notes.add(
            start.name.span,
            &format!("`{}` has no alternative, and so no parser", start.name.value),
        );
    }
    let mut add = |message: &str| marks += &notes.add(grammar.span, message);
    if needs.api && !options.keeps_api {
        add(
            "an action reads the tokens that `!` has dropped, so the parser is to be called through the structs at the end",
        );
    }
    if needs.errors && options.version.is_some_and(|version| version < OLDEST_VERSION) {
        add("the errors are those of lalrpop-util 0.19, and the crate has an older one");
    }
    for name in [
        "lex",
        "parse",
        "parse_recovering",
        "parse_tokens",
        "parse_tokens_recovering",
        "lalrpop_api",
    ] {
        let mut tokens = rust::significant_tokens(&grammar.imports)
            .map(|it| it.text)
            .skip_while(|it| *it != name);
        if matches!(tokens.nth(1), Some(";" | "," | "}")) {
            add(&format!(
                "the import `{name}` hides a generated item, so give it another name with `as`"
            ));
        }
    }
    marks
}

fn imports(grammar: &Grammar, needs: &Needs) -> String {
    let mut imports = grammar.imports.clone();
    let types = grammar
        .parameters
        .iter()
        .map(|it| &it.rust_type)
        .chain(grammar.nonterminals.iter().flat_map(|it| &it.rust_type));
    let mut code =
        types.chain(&grammar.external.error).chain(grammar.actions().map(|it| &it.code.value));
    let is_imported = rust::tokens(&imports).any(|token| token.text == "Token");
    if grammar.has_lexer() && !is_imported && (needs.api || code.any(|it| port::names(it, "Token")))
    {
        imports += "#[allow(unused_imports)]\npub use lalrpop_util::lexer::Token;\n";
    }
    let line = |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    let lines: String = imports.trim_start().lines().map(line).collect();
    if lines.is_empty() { lines } else { format!("%code {{\n{lines}}}") }
}

fn settings(grammar: &Grammar, interface: &Interface, needs: &Needs, given: &[Define]) -> String {
    let is_shorthand = |kind: &Kind| matches!(kind, Kind::Group(_) | Kind::Repeat(_, '?' | '*'));
    let has_names = |it: &ast::Symbol| matches!(it.selection, ast::Selection::Named(_));
    let recovers = adapter::recovers(grammar);
    // Whether it can be told which reductions were made on a token that turns out to be wrong.
    let shows_reductions = needs.can_fail || recovers || needs.api;
    let error_type = match needs.errors || needs.can_fail {
        true => format!("{{{}}}", interface.of_lalrpop("ParseError")),
        false => format!("{{{}}}", interface.user_error),
    };
    let all = [
        (
            "api.action.variables",
            "",
            grammar.symbols().any(has_names)
                || grammar
                    .actions()
                    .any(|it| it.code.value.contains("<>") && it.code.value.contains('"')),
        ),
        (
            "api.action.infallible",
            "",
            !needs.can_fail && grammar.actions().any(|it| can_return(&it.code.value)),
        ),
        (
            "api.error.type",
            &*error_type,
            needs.errors
                || needs.can_fail
                || !grammar.has_lexer()
                || grammar.external.error.is_some(),
        ),
        ("lr.inline-shorthands", "", grammar.symbols().any(|it| is_shorthand(&it.kind))),
        ("lr.default-reduction", "accepting", shows_reductions),
        ("lr.separate-starts", "", shows_reductions && adapter::starts(grammar).len() > 1),
        ("parse.expected", "reduced", needs.api),
        ("parse.recovery", "lookahead", recovers),
        ("parse.max-errors", "1000000", recovers),
    ];
    let own: Vec<(&str, &str)> = all.iter().filter(|it| it.2).map(|it| (it.0, it.1)).collect();
    port::defines(&own, given) + "%expect 0\n"
}

fn header(grammar: &Grammar, names: &Names, interface: &Interface, needs: &Needs) -> String {
    let mut text = grammar.frame.comments.trim_end().to_owned();
    text.extend((!text.is_empty()).then_some('\n'));
    if !grammar.generics.is_empty() || grammar.bounds.is_some() {
        let bounds = grammar.bounds.as_ref().map(|it| format!(" where {it}")).unwrap_or_default();
        text += &format!("%generics {{<{}>{bounds}}}\n", grammar.generics.join(", "));
    }
    for parameter in &grammar.parameters {
        text += &format!("%parse-param {{{}: {}}}\n", parameter.name, parameter.rust_type);
    }
    if needs.passes_seen {
        text += &format!(
            "%parse-param {{{}: &lalrpop_api::Seen<{}, {}>}}\n",
            needs.seen, interface.location, interface.token
        );
    }
    for starts in adapter::starts(grammar).chunk_by(|first, second| {
        conditions::where_it_matches(first).conditions
            == conditions::where_it_matches(second).conditions
    }) {
        let names: Vec<String> =
            starts.iter().map(|it| names.of(&it.name.value).to_owned()).collect();
        let frame = conditions::where_it_matches(starts[0]);
        text += &declaration_lines(&format!("{}%start", frame.prefix()), &names);
    }
    text
}

fn token_types(grammar: &Grammar, interface: &Interface) -> String {
    let mut text = String::new();
    text.extend(grammar.external.token_type.as_ref().map(|it| format!("%tokentype {{{it}}}\n")));
    if !matches!(&*interface.location, "()" | "usize") {
        text += &format!("%locationtype {{{}}}\n", interface.location);
    }
    text
}

/// It is reduced right after `error`, while it is still known which tokens were dropped.
fn recovery_rule(grammar: &Grammar, name: &str, interface: &Interface, needs: &Needs) -> Rule {
    let source = if grammar.has_lexer() { "$input" } else { &needs.seen };
    let action = Some(format!("{{ lalrpop_api::recovery({source}, $error) }}"));
    Rule {
        frame: Frame { comments: "// What `!` is in LALRPOP.\n".to_owned(), ..Frame::default() },
        name: name.to_owned(),
        value_type: Some(interface.of_lalrpop("ErrorRecovery")),
        alternatives: vec![Alternative {
            symbols: vec!["error".to_owned()],
            action,
            ..Alternative::default()
        }],
        ..Rule::default()
    }
}

fn steps(grammar: &Grammar, names: &Names, needs: &Needs, text: &str) -> String {
    let mut steps = match text.contains("lalrpop_util") {
        true => "Remove `lalrpop` from Cargo.toml, and keep `lalrpop-util`.\n".to_owned(),
        false => "Remove `lalrpop` and `lalrpop-util` from Cargo.toml.\n".to_owned(),
    };
    if !needs.api {
        let start = names.of(&adapter::starts(grammar)[0].name.value);
        let (ending, input) =
            if grammar.has_lexer() { ("", "input") } else { ("_tokens", "tokens") };
        let recovering = if adapter::recovers(grammar) { "_recovering" } else { "" };
        let arguments: Vec<&str> =
            [input].into_iter().chain(grammar.parameters.iter().map(|it| &*it.name)).collect();
        steps += &format!(
            "Call `parse{ending}{recovering}({})` in place of `{start}Parser`, or import again with --lalrpop-api.\n",
            arguments.join(", ")
        );
    }
    steps
}
