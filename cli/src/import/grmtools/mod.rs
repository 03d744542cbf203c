//! Turns a grammar of grmtools and its lrlex file into one zubr grammar.
//!
//! | Module | Job |
//! |---|---|
//! | `read`, `lrlex` | Read the two files. |
//! | `tokens` | Names the tokens, and writes the lexer. |
//! | `code` | Frees the Rust code from grmtools' crates. |
//! | `rules`, `declarations` | Write the rest. |

mod code;
mod declarations;
mod lrlex;
mod read;
mod rules;
mod tokens;

use std::collections::{HashMap, HashSet};

use zubr::internals::grammar::Define;
use zubr::internals::rust;
use zubr::internals::source::Source;
use zubr_templates::internals::{Fields, import as templates};

use super::cursor::{Parsed, fail};
use super::port::{self, Port, can_return, new_name};
use super::result::{Failure, Imported, Notes};
use code::Translator;
use lrlex::Lexer;
use read::{Declaration, Grammar, Name};
use rules::Writer;
use tokens::Tokens;

const DIRECTIVES: [&str; 7] = [
    "%grmtools",
    "%actiontype",
    "%epp",
    "%avoid_insert",
    "%expect-unused",
    "%parse-generics",
    "%implicit_tokens",
];

pub fn recognises(grammar: &Source, lexer: Option<&Source>) -> bool {
    let has_directive = |line: &str| DIRECTIVES.iter().any(|it| line.trim_start().starts_with(it));
    let rules = grammar.text().split_once("%%").map_or("", |it| it.1);
    let first_rule: Vec<&str> = rust::significant_tokens(rules).take(3).map(|it| it.text).collect();
    matches!(first_rule[..], [_, "-", ">"])
        || grammar.text().lines().take_while(|line| !line.starts_with("%%")).any(has_directive)
        || lexer.is_some_and(lrlex::recognises)
}

pub fn import(
    source: &Source,
    lexer: Option<&Source>,
    defines: &[Define],
) -> Result<Imported, Failure> {
    let grammar = read::grammar(source).map_err(|error| Failure::Grammar(vec![*error]))?;
    let read = lexer.map(lrlex::read).transpose().map_err(|error| Failure::Lexer(vec![*error]))?;
    translate(source, &grammar, read.as_ref().zip(lexer), defines)
        .map_err(|error| Failure::Grammar(vec![*error]))
}

fn translate(
    source: &Source,
    grammar: &Grammar,
    lexer: Option<(&Lexer, &Source)>,
    defines: &[Define],
) -> Parsed<Imported> {
    let (mut notes, mut marks) = (Notes::new(source), String::new());
    let (mut rules, mut taken) = (HashMap::new(), HashSet::new());
    for Name { value: name, span } in grammar.rules.iter().map(|rule| &rule.name) {
        let new: &String = rules.entry(name.as_str()).or_insert_with(|| new_name(name, &mut taken));
        if new != name {
            marks += &notes
                .add(*span, &format!("`{name}` cannot be a symbol's name, and is now `{new}`"));
        }
    }
    let kind = setting(grammar, "yacckind");
    let has_trees = matches!(kind, "genericparsetree" | "eco");
    let runs_actions = !has_trees && kind != "noaction";

    let (mut tokens, used) = name_tokens(source, grammar, &rules, taken, runs_actions)?;
    let mut lexer_notes = Notes::new(lexer.map_or(source, |it| it.1));
    let lexed: Vec<&String> =
        lexer.iter().flat_map(|it| &it.0.rules).flat_map(|rule| &rule.token).collect();
    for name in &lexed {
        tokens.add(name, None);
    }
    let mut token_lines =
        lexer.map(|it| tokens.declare(it.0, &mut lexer_notes)).unwrap_or_default();
    for name in used.iter().filter(|name| !lexed.contains(&&name.value)) {
        token_lines.extend(
            lexer.map(|_| {
                notes.add(name.span, &format!("the lexer has no rule for `{}`", name.value))
            }),
        );
        token_lines += &format!("{}\n", tokens.head(&name.value, None));
    }

    let cloned = declared(grammar).find_map(|declaration| match declaration {
        Declaration::Parameter(name, rust_type) if rules::needs_clone(rust_type) => {
            Some(name.as_str())
        }
        _ => None,
    });
    let writer = Writer { rules: &rules, tokens: &tokens, cloned, runs_actions };
    let mut translator =
        Translator { source, notes: &mut notes, lexeme: &tokens.lexeme, needs_lexer: false, marks };
    let mut plain = declarations::plain(grammar, &writer, &mut translator)?
        + &std::mem::take(&mut translator.marks);
    let mut port = Port { comments: grammar.comments.clone(), ..Port::default() };
    port.rules = grammar
        .rules
        .iter()
        .map(|rule| writer.rule(rule, &mut translator))
        .collect::<Parsed<_>>()?;
    port.epilogue = epilogue(grammar, &tokens, &mut translator)?;

    let actions =
        || port.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.action);
    if lexer.is_none() && actions().any(|code| code.contains("$input") || code.contains("$lines")) {
        plain += "%parse-param {input: &'input str}\n";
    }
    let mut own = vec![("parse.conflicts", "yacc")];
    own.extend(actions().any(|code| can_return(code)).then_some(("api.action.infallible", "")));
    own.extend((has_trees && lexer.is_some()).then_some(("api.tree", "")));
    port.declarations = vec![
        plain,
        port::defines(&own, defines),
        token_lines,
        declarations::placeholders(grammar, &writer),
    ];
    let expectations = declarations::expectations(grammar, &port.text(), &mut notes);
    port.declarations[1] += &expectations;
    Ok(Imported {
        text: port.text(),
        notes: [notes.all, lexer_notes.all].concat(),
        steps: steps(grammar),
    })
}

fn declared(grammar: &Grammar) -> impl Iterator<Item = &Declaration> {
    grammar.declarations.iter().map(|(_, declaration)| &declaration.value)
}

/// What `%grmtools` chooses for a key. It is empty if there is none.
fn setting<'g>(grammar: &'g Grammar, key: &str) -> &'g str {
    let headers = declared(grammar)
        .filter_map(|it| if let Declaration::Header(all) = it { Some(all) } else { None });
    headers.flatten().find(|it| it.key.value == key).map_or("", |it| &it.choice)
}

fn steps(grammar: &Grammar) -> String {
    let call = match setting(grammar, "recoverer") {
        "none" => "`parse(input)`, which needs no lexer, and stops at the first error",
        _ => {
            "`parse_recovering(input)`, which needs no lexer, and has the `.value` and the `.errors`"
        }
    };
    format!(
        "Remove `cfgrammar`, `lrlex` and `lrpar` from Cargo.toml. Their `Span` is now `zubr_runtime::Span`.\nCall {call}.\n"
    )
}

/// Also gives the first place of each token that a rule has.
fn name_tokens<'g>(
    source: &Source,
    grammar: &'g Grammar,
    rules: &HashMap<&str, String>,
    taken: HashSet<String>,
    runs_actions: bool,
) -> Parsed<(Tokens, Vec<&'g Name>)> {
    let words: Vec<&str> =
        rust::significant_tokens(source.text()).map(|token| token.text).collect();
    let is_defined =
        words.windows(2).any(|it| matches!(it, ["struct" | "enum" | "type", "Lexeme"]));
    let mut tokens = Tokens::new(taken, if is_defined { "TokenSpan" } else { "Lexeme" }.to_owned());
    for declaration in declared(grammar) {
        if let Declaration::DisplayName(name, shown) = declaration {
            tokens.add(&name.value, Some(shown).filter(|it| !it.is_empty()).map(String::as_str));
        }
    }
    for declaration in declared(grammar) {
        if let Declaration::Tokens(names)
        | Declaration::Precedence(_, names)
        | Declaration::AvoidInsert(names) = declaration
        {
            for name in names {
                tokens.add(&name.value, None);
            }
        }
    }
    let mut used: Vec<&Name> = Vec::new();
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        let read = alternative
            .action
            .filter(|_| runs_actions)
            .map(|it| code::references(source.slice(it)));
        for (symbol, position) in alternative.symbols.iter().zip(1..) {
            let name = &symbol.name;
            if !symbol.is_quoted && rules.contains_key(name.value.as_str()) {
                continue;
            }
            if !symbol.is_quoted && !tokens.all.contains_key(&name.value) {
                return fail(
                    name.span,
                    format!("`{}` has no rules, and is no `%token`", name.value),
                );
            }
            tokens.add(&name.value, None).is_read |=
                read.as_ref().is_some_and(|it| it.contains(&position));
            used.extend(used.iter().all(|it| it.value != name.value).then_some(name));
        }
        if let Some(name) = &alternative.precedence {
            tokens.add(&name.value, None);
        }
    }
    Ok((tokens, used))
}

/// The user's, and the stand-ins that the code needs.
fn epilogue(
    grammar: &Grammar,
    tokens: &Tokens,
    translator: &mut Translator<'_, '_>,
) -> Parsed<String> {
    let own =
        grammar.epilogue.map(|span| translator.code(span, None)).transpose()?.unwrap_or_default();
    let has_lexeme = tokens.all.values().any(|token| token.is_read)
        || translator.source.text().contains("Lexeme");
    let mut fields = Fields::default();
    fields
        .text("lexeme", &tokens.lexeme)
        .flag("has_lexeme", has_lexeme)
        .flag("has_lexer", translator.needs_lexer);
    Ok(format!("{}{}\n{}", translator.marks, own.trim(), fields.fill(templates::GRMTOOLS_TYPES)))
}
