//! `%define` variables, and the directives that act like them.

use crate::diagnostic::{Diagnostic, Diagnostics, Lint, closest, list};
use crate::source::{Span, Spanned};
use crate::syntax::ast::{ConflictKind, Declaration, File};
use crate::{limits, rust};

/// The type that asks for inference.
pub(super) const INFERRED: &str = "_";

/// Released grammars may have any value here, so a wrong one is only a warning.
const LAC: &str = "parse.lac";

/// A `%define` from outside the file.
#[derive(Clone, Debug)]
pub struct Define {
    pub name: String,
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    Lr0,
    Slr,
    Lalr,
    Ielr,
    CanonicalLr,
}

/// Which states reduce without checking the lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultReduction {
    Most,
    Consistent,
    Accepting,
}

/// What becomes of the conflicts that precedence leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictMode {
    Fallback,
    Yacc,
    Glr,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub table_kind: TableKind,
    pub default_reduction: Option<DefaultReduction>,
    pub keep_unreachable_states: bool,
    pub max_states: usize,
    /// No directive sets it. It bounds the automata that are only built on trial.
    pub max_effort: usize,
    pub conflict_mode: ConflictMode,
    pub expected_shift_reduce: Option<Spanned<usize>>,
    pub expected_reduce_reduce: Option<Spanned<usize>>,
    /// Whether a rule without `%prec` takes the precedence of its last terminal.
    pub default_precedence: bool,
    pub max_depth: usize,
    pub max_errors: usize,
    pub max_fork_steps: usize,
    pub case_insensitive: bool,
    pub byte_input: bool,
    pub max_lexer_states: usize,
    pub is_contextual: bool,
    pub max_token: usize,
    /// `%define parse.lac full`
    pub checks_lookahead: bool,
    /// A name in brackets is a variable of the action.
    pub has_variables: bool,
    /// In a rule's action, `?` and `return` give the rule's value.
    pub is_infallible: bool,
    pub inlines_shorthands: bool,
    /// No two start symbols share a state.
    pub separates_starts: bool,
    /// `%define parse.recovery lookahead`
    pub recovers_by_lookahead: bool,
    /// `%define parse.expected reduced`
    pub expects_after_reductions: bool,
    pub trees: bool,
    pub lints: bool,
    pub partial: bool,
    /// Where `api.stream` is turned on.
    pub stream: Option<Span>,
    pub trace: bool,
    pub token_derives: Option<Spanned<String>>,
    /// `%define api.value.type {_}`, which leaves `value_type` unset.
    pub infers_types: bool,
    pub value_type: Option<Spanned<String>>,
    pub error_type: Option<Spanned<String>>,
}

/// Sets a variable, or says what values it takes.
type Setter = fn(&mut Settings, Spanned<String>) -> Result<(), String>;

const VARIABLES: &[(&str, Setter)] = &[
    ("api.action.infallible", |settings, value| {
        boolean(value).map(|it| settings.is_infallible = it)
    }),
    ("api.action.variables", |settings, value| {
        boolean(value).map(|it| settings.has_variables = it)
    }),
    ("api.error.type", |settings, value| rust_type(value).map(|it| settings.error_type = it)),
    ("api.lints", |settings, value| boolean(value).map(|it| settings.lints = it)),
    ("api.partial", |settings, value| boolean(value).map(|it| settings.partial = it)),
    ("api.stream", |settings, value| {
        let span = value.span;
        boolean(value).map(|it| settings.stream = it.then_some(span))
    }),
    ("api.token.derive", |settings, value| traits(value).map(|it| settings.token_derives = it)),
    ("api.tree", |settings, value| boolean(value).map(|it| settings.trees = it)),
    ("api.value.type", |settings, value| match &*value.value {
        // These tell a C parser how to store values. Here each type has a stack of its own.
        "union" | "union-directive" | "variant" => Ok(()),
        text => {
            settings.infers_types = text == INFERRED;
            rust_type(value).map(|it| settings.value_type = it.filter(|it| it.value != INFERRED))
        }
    }),
    ("lex.case-insensitive", |settings, value| {
        boolean(value).map(|it| settings.case_insensitive = it)
    }),
    ("lex.contextual", |settings, value| boolean(value).map(|it| settings.is_contextual = it)),
    ("lex.input", |settings, value| {
        choice(value, &[("text", false), ("bytes", true)]).map(|it| settings.byte_input = it)
    }),
    ("lex.max-states", |settings, value| number(value).map(|it| settings.max_lexer_states = it)),
    ("lex.max-token", |settings, value| number(value).map(|it| settings.max_token = it)),
    ("lr.default-reduction", |settings, value| {
        use DefaultReduction::*;
        let choices =
            [("most", Most), ("all", Most), ("consistent", Consistent), ("accepting", Accepting)];
        choice(value, &choices).map(|it| settings.default_reduction = Some(it))
    }),
    ("lr.inline-shorthands", |settings, value| {
        boolean(value).map(|it| settings.inlines_shorthands = it)
    }),
    ("lr.keep-unreachable-state", |settings, value| {
        boolean(value).map(|it| settings.keep_unreachable_states = it)
    }),
    ("lr.max-states", |settings, value| number(value).map(|it| settings.max_states = it)),
    ("lr.separate-starts", |settings, value| {
        boolean(value).map(|it| settings.separates_starts = it)
    }),
    ("lr.type", |settings, value| {
        choice(value, &TableKind::NAMES).map(|it| settings.table_kind = it)
    }),
    ("parse.conflicts", |settings, value| {
        use ConflictMode::*;
        choice(value, &[("fallback", Fallback), ("yacc", Yacc), ("glr", Glr)])
            .map(|it| settings.conflict_mode = it)
    }),
    ("parse.expected", |settings, value| {
        choice(value, &[("exact", false), ("reduced", true)])
            .map(|it| settings.expects_after_reductions = it)
    }),
    (LAC, |settings, value| {
        choice(value, &[("none", false), ("full", true)]).map(|it| settings.checks_lookahead = it)
    }),
    ("parse.max-depth", |settings, value| number(value).map(|it| settings.max_depth = it)),
    ("parse.max-errors", |settings, value| number(value).map(|it| settings.max_errors = it)),
    ("parse.max-fork-steps", |settings, value| {
        number(value).map(|it| settings.max_fork_steps = it)
    }),
    ("parse.recovery", |settings, value| {
        choice(value, &[("yacc", false), ("lookahead", true)])
            .map(|it| settings.recovers_by_lookahead = it)
    }),
    // Released grammars may have any value here.
    ("parse.trace", |settings, value| {
        settings.trace = value.value != "false";
        Ok(())
    }),
];

/// The variables that only concern Bison's skeletons, under their present and their old names.
const IGNORED_VARIABLES: &str = "abstract annotations api.filename.type api.header.include \
    api.location.file api.location.include api.location.type api.namespace api.package \
    api.parser.abstract api.parser.annotations api.parser.class api.parser.extends \
    api.parser.final api.parser.implements api.parser.public api.parser.strictfp api.position.type \
    api.prefix api.pure api.push-pull api.symbol.prefix api.token.constructor api.token.prefix \
    api.token.raw api.tokens.prefix api.value.automove api.value.union.name define-location-comparison extends \
    filename-type final implements init-throws lex-symbol lex-throws location-type locations \
    namespace package parse.assert parse.error parse.lac.es-capacity-initial \
    parse.lac.memory-trace parser-class-name position-type public strictfp stype \
    throws variant";

impl TableKind {
    pub const NAMES: [(&str, Self); 5] = [
        ("ielr", Self::Ielr),
        ("lalr", Self::Lalr),
        ("canonical-lr", Self::CanonicalLr),
        ("slr", Self::Slr),
        ("lr0", Self::Lr0),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            table_kind: TableKind::Ielr,
            default_reduction: None,
            keep_unreachable_states: false,
            max_states: limits::DEFAULT_STATES,
            max_effort: usize::MAX,
            conflict_mode: ConflictMode::Fallback,
            expected_shift_reduce: None,
            expected_reduce_reduce: None,
            default_precedence: true,
            max_depth: limits::DEFAULT_DEPTH,
            max_errors: limits::DEFAULT_ERRORS,
            max_fork_steps: limits::DEFAULT_FORK_STEPS,
            case_insensitive: false,
            byte_input: false,
            max_lexer_states: limits::DEFAULT_LEXER_STATES,
            is_contextual: false,
            max_token: limits::DEFAULT_TOKEN,
            checks_lookahead: false,
            has_variables: false,
            is_infallible: false,
            inlines_shorthands: false,
            recovers_by_lookahead: false,
            expects_after_reductions: false,
            separates_starts: false,
            trees: false,
            lints: false,
            partial: false,
            stream: None,
            trace: false,
            token_derives: None,
            infers_types: false,
            value_type: None,
            error_type: None,
        }
    }
}

impl Define {
    /// Fails, with a message, if no grammar could take this definition.
    pub fn check(&self) -> Result<(), String> {
        if self.name == LAC {
            return Ok(());
        }
        Settings::default().set(&self.name, None, self.spanned_value()).map_err(|error| {
            [error.message].into_iter().chain(error.notes).collect::<Vec<_>>().join("; ")
        })
    }

    fn spanned_value(&self) -> Spanned<String> {
        let value = self.value.trim();
        let inner = [('{', '}'), ('"', '"')]
            .into_iter()
            .find_map(|(open, close)| value.strip_prefix(open)?.strip_suffix(close));
        Spanned { value: inner.unwrap_or(value).trim().to_owned(), span: Span::default() }
    }
}

impl Settings {
    /// The variables that mean something to zubr.
    pub fn variables() -> impl Iterator<Item = &'static str> {
        VARIABLES.iter().map(|(name, _)| *name)
    }

    pub(super) fn read(file: &File, overrides: &[Define], diagnostics: &mut Diagnostics) -> Self {
        let mut settings = Self::default();
        let (mut is_glr, mut has_skeleton, mut defines) = (false, false, Vec::new());
        for &Spanned { ref value, span } in &file.declarations {
            match *value {
                Declaration::Expect(ConflictKind::ShiftReduce, value) => {
                    settings.expected_shift_reduce = Some(Spanned { value, span });
                }
                Declaration::Expect(ConflictKind::ReduceReduce, value) => {
                    settings.expected_reduce_reduce = Some(Spanned { value, span });
                }
                Declaration::DefaultPrecedence(value) => settings.default_precedence = value,
                Declaration::GlrParser => is_glr = true,
                Declaration::Debug => settings.trace = true,
                Declaration::Skeleton => has_skeleton = true,
                Declaration::Define { ref name, ref value } => {
                    let blank = Spanned { value: String::new(), span: name.span };
                    defines.push((name, value.clone().unwrap_or(blank)));
                }
                _ => {}
            }
        }
        let rules_expect = (file.rules.iter().flat_map(|group| &group.alternatives))
            .any(|alternative| !alternative.expectations.is_empty());
        if is_glr {
            settings.conflict_mode = ConflictMode::Glr;
        } else if settings.has_expectation() || rules_expect {
            settings.conflict_mode = ConflictMode::Yacc;
        }

        for (index, (name, value)) in defines.iter().enumerate() {
            let mut earlier = defines[..index].iter().rev().take(limits::DIAGNOSTICS);
            if let Some((first, _)) =
                earlier.find(|other| other.0.value == name.value && other.1.value != value.value)
            {
                let error = Diagnostic::error(format!("`{}` is defined twice", name.value));
                diagnostics.push(error.at(name.span).label(first.span, "with another value here"));
            }
            match settings.set(&name.value, Some(name.span), value.clone()) {
                // A skeleton of the user's own can have any variable.
                Err(error) if has_skeleton && setter(&name.value).is_none() => {
                    diagnostics.push(error.into_warning(Lint::IgnoredDeclaration));
                }
                Err(error) if name.value == LAC => {
                    diagnostics.push(error.into_warning(Lint::UnlikeBison));
                }
                Err(error) => diagnostics.push(error),
                Ok(()) => {}
            }
        }
        for define in overrides {
            match settings.set(&define.name, None, define.spanned_value()) {
                Err(error) if define.name == LAC => {
                    diagnostics.push(error.into_warning(Lint::UnlikeBison));
                }
                Err(error) => diagnostics.push(error),
                Ok(()) => {}
            }
        }
        settings
    }

    fn set(
        &mut self,
        name: &str,
        span: Option<Span>,
        value: Spanned<String>,
    ) -> Result<(), Diagnostic> {
        let place =
            |error: Diagnostic, at: Option<Span>| at.into_iter().fold(error, Diagnostic::at);
        if let Some(set) = setter(name) {
            let (shown, value_span) = (value.value.clone(), span.and(Some(value.span)));
            return set(self, value).map_err(|wanted| {
                place(
                    Diagnostic::error(format!("`{name}` must be {wanted}, not `{shown}`")),
                    value_span,
                )
            });
        }
        if IGNORED_VARIABLES.split(' ').any(|ignored| ignored == name.replace('_', "-")) {
            return Ok(());
        }
        let error = place(Diagnostic::error(format!("unknown `%define` variable `{name}`")), span);
        Err(error
            .did_you_mean(closest(name, Self::variables().chain(IGNORED_VARIABLES.split(' ')))))
    }

    pub fn has_expectation(&self) -> bool {
        self.expected_shift_reduce.is_some() || self.expected_reduce_reduce.is_some()
    }

    pub fn default_reduction(&self) -> DefaultReduction {
        self.default_reduction.unwrap_or(match self.table_kind {
            TableKind::CanonicalLr => DefaultReduction::Accepting,
            _ => DefaultReduction::Most,
        })
    }
}

/// Old grammars write `_` for `-`, and two names in the plural.
fn setter(name: &str) -> Option<Setter> {
    let name = name.replace('_', "-");
    let name = match &*name {
        "lr.default-reductions" => "lr.default-reduction",
        "lr.keep-unreachable-states" => "lr.keep-unreachable-state",
        name => name,
    };
    VARIABLES.iter().find(|(known, _)| *known == name).map(|&(_, set)| set)
}

fn choice<T: Copy>(value: Spanned<String>, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| *name == value.value).map(|&(_, choice)| choice);
    found.ok_or_else(|| list(choices.iter().map(|(name, _)| format!("`{name}`")), "or"))
}

fn boolean(value: Spanned<String>) -> Result<bool, String> {
    if value.value.is_empty() {
        Ok(true)
    } else {
        choice(value, &[("true", true), ("false", false)])
    }
}

fn number(value: Spanned<String>) -> Result<usize, String> {
    let number = value.value.replace('_', "").parse::<u32>().ok().filter(|&number| number > 0);
    number.map(|number| number as usize).ok_or_else(|| "a number from 1 to 2^32 - 1".to_owned())
}

fn traits(value: Spanned<String>) -> Result<Option<Spanned<String>>, String> {
    let is_path = |path: &str| {
        let mut names = path.trim().trim_start_matches("::").split("::");
        names.all(|name| !name.is_empty() && rust::word_length(name) == name.len())
    };
    let is_list = value.value.trim_end_matches(',').split(',').all(is_path);
    if is_list { Ok(Some(value)) } else { Err("a list of traits, such as `{Eq, Hash}`".to_owned()) }
}

fn rust_type(value: Spanned<String>) -> Result<Option<Spanned<String>>, String> {
    if value.value.is_empty() { Err("a type in braces".to_owned()) } else { Ok(Some(value)) }
}
