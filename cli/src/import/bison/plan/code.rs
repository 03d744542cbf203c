//! Gathers the C of a lexer and its grammar, in the order in which a compiler would see it.

use std::collections::BTreeSet;

use zubr::internals::source::Source;
use zubr::internals::syntax::ast::{Code, Declaration, ElementKind};

use crate::import::bison::c::ast::Body;
use crate::import::bison::c::{self, Expanded, Preprocessor, Program, Token};
use crate::import::bison::flex::{File, Item};
use crate::import::bison::original::Original;
use crate::import::bison::vocabulary::Vocabulary;

/// What an action may have, beside tokens and start conditions, that a declaration says in full.
const PLAIN_WORDS: [&str; 14] = [
    "return",
    "BEGIN",
    "yy_push_state",
    "yy_pop_state",
    "yyscanner",
    "yymore",
    "yyless",
    "yytext",
    "yyleng",
    "do",
    "while",
    "break",
    "continue",
    "int",
];

pub struct Gathered {
    pub program: Program,
    /// Those of the lexer's rules, of the code that runs once, of that before the rules, and of the
    /// grammar's actions.
    pub bodies: Vec<Body>,
    pub actions: Vec<Action>,
    pub rule_actions: Vec<Code>,
    pub around_rules: Vec<Token>,
}

/// That of a lexer's rule.
pub struct Action {
    /// With its macros expanded.
    pub tokens: Vec<Token>,
    /// It does more than a declaration can say.
    pub has_other_code: bool,
    pub doubts: BTreeSet<String>,
}

pub fn gather(
    source: &Source,
    file: &File<'_>,
    original: &Original<'_>,
    vocabulary: &Vocabulary<'_>,
) -> Gathered {
    let is_reserved = |name: &str| vocabulary.defines(name) || FLEX_MACROS.contains(&name);
    let mut lexer = Preprocessor::new(source.grammar().path(), &is_reserved);
    let mut parser = Preprocessor::new(original.source.grammar().path(), &is_reserved);
    let (mut of_parser, mut initial) = (Vec::new(), Vec::new());
    for declaration in &original.file.declarations {
        if let Declaration::InitialAction(code) = declaration.value {
            initial.extend(parser.run(original.source.slice(code.outer_span())).tokens);
        } else if let Declaration::Code(code) = declaration.value {
            let text = original.source.slice(code.span);
            of_parser.extend(parser.run(text).tokens);
            // The lexer includes the parser's header, which has these.
            let qualifier =
                original.source.slice(declaration.span).split('{').next().unwrap_or_default();
            if qualifier.contains("requires") || qualifier.contains("provides") {
                lexer.run(text);
            }
        }
    }

    let mut around_rules = lexer.run(&code_between(file, 0, file.rules_start)).tokens;
    let first_rule = file.items.iter().find(|(_, item)| matches!(item, Item::Rule(_)));
    let entry_end = first_rule.map_or(file.epilogue_start, |(offset, _)| *offset);
    if lexer.is_defined("YY_USER_INIT") {
        initial.extend(lexer.run("{ YY_USER_INIT; }").tokens);
    }
    let entry = lexer.run(&code_between(file, file.rules_start, entry_end));
    let (mut bodies, mut actions) = (Vec::new(), Vec::new());
    for (_, item) in &file.items {
        let Item::Rule(rule) = item else { continue };
        let is_matched = rule.pattern != "<<EOF>>" && lexer.is_defined("YY_USER_ACTION");
        let before = lexer.run(if is_matched { "{ YY_USER_ACTION }" } else { "" });
        let expanded = lexer.run(rule.action);
        bodies.push(c::parse_body(&[], &[&before.tokens[..], &expanded.tokens].concat()));
        actions.push(action(expanded, vocabulary));
    }
    bodies.extend([&initial, &entry.tokens].map(|tokens| c::parse_body(&[], tokens)));
    around_rules.extend(lexer.run(&code_between(file, file.epilogue_start, usize::MAX)).tokens);

    let mut rule_actions = Vec::new();
    for alternative in original.file.rules.iter().flat_map(|group| &group.alternatives) {
        for element in &alternative.elements {
            if let ElementKind::Action { code, .. } = element.kind {
                bodies
                    .push(c::parse_body(&[], &parser.run(original.source.slice(code.span)).tokens));
                rule_actions.push(code);
            }
        }
    }

    let mut program = Program::default();
    program.read(&around_rules);
    program.read(&of_parser);
    // The actions see the variables that are declared before the first rule.
    program.read(&entry.tokens);
    // Those of the files themselves are followed further than those of the rest of the project.
    let own = [
        code_between(file, 0, file.rules_start),
        code_between(file, file.epilogue_start, usize::MAX),
    ];
    for text in own
        .iter()
        .map(String::as_str)
        .chain(original.file.module_code().map(|it| original.source.slice(it.span)))
    {
        program.mark_as_own(text);
    }

    for other in lexer.sources_of_headers() {
        program.read(&other.tokens);
        around_rules.extend(other.tokens);
    }
    Gathered { program, bodies, actions, rule_actions, around_rules }
}

/// A lexer may define these in its own way, but they do the same.
const FLEX_MACROS: [&str; 8] =
    ["BEGIN", "YY_START", "yytext", "yyleng", "yyless", "yymore", "input", "unput"];

fn code_between(file: &File<'_>, start: usize, end: usize) -> String {
    let mut text = String::new();
    for (_, item) in file.items.iter().filter(|(offset, _)| (start..end).contains(offset)) {
        if let Item::Code(code) = item {
            text.extend([code, "\n"]);
        }
    }
    text
}

fn action(expanded: Expanded, vocabulary: &Vocabulary<'_>) -> Action {
    let Expanded { tokens, undefined, is_incomplete } = expanded;
    let is_other = |(index, token): (usize, &Token)| {
        let is_scope = tokens.get(index + 1).is_some_and(|next| &**next == "::");
        c::is_word(token)
            && !is_scope
            && !vocabulary.defines(token)
            && !PLAIN_WORDS.contains(&&**token)
    };
    let has_other_code = !undefined.is_empty() || tokens.iter().enumerate().any(is_other);
    let mut doubts: BTreeSet<String> =
        undefined.iter().map(|name| format!("`{name}` is taken to be undefined")).collect();
    if is_incomplete {
        doubts.insert("the macros of the action grow too large to expand".to_owned());
    }
    Action { tokens, has_other_code, doubts }
}
