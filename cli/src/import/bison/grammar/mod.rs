//! Rewrites a Bison grammar in place. Every action stays an action, if only an empty one, since
//! one in the middle of a rule is part of the automaton.

mod starts;

use std::collections::{BTreeMap, HashSet};

use zubr::internals::grammar::{ConflictMode, Define, Settings};
use zubr::internals::source::{Source, Span};
use zubr::internals::syntax::ast::{
    Alternative, Code, Declaration, Element, ElementKind, FORKING_SKELETONS, SymbolName,
};
use zubr::internals::syntax::scanner::{self, Kind};

use super::c;
use super::lexer::Translated;
use super::original::Original;
use crate::import::comment;
use crate::import::result::Note;

const MERGE_FUNCTION: &str =
    "%code {\n    fn keep_first<T>(first: T, _second: T) -> T {\n        first\n    }\n}\n";

struct Rewriter<'a> {
    source: &'a Source,
    nonterminals: HashSet<&'a str>,
    /// By where they start: where they end, and the new text.
    edits: BTreeMap<usize, (usize, String)>,
    notes: &'a mut Vec<Note>,
    merges: bool,
    /// The Rust that changes modes, by where the action's code starts.
    mode_changes: &'a BTreeMap<usize, String>,
    /// Where the alternatives start that have lost a start token.
    shortened: HashSet<usize>,
    /// Whether `%skeleton` names one of Bison's that can fork, if it names one of Bison's.
    can_fork: Option<bool>,
}

impl Original<'_> {
    pub fn rewrite(
        &self,
        defines: &[Define],
        lexer: Option<&Translated>,
        notes: &mut Vec<Note>,
    ) -> String {
        let nonterminals = self.file.rules.iter().map(|group| &*group.name.value).collect();
        let (source, no_lexer) = (self.source, Translated::default());
        let Translated { actions, starts, .. } = lexer.unwrap_or(&no_lexer);
        let mut rewriter = Rewriter {
            source,
            nonterminals,
            edits: BTreeMap::new(),
            notes,
            merges: false,
            mode_changes: actions,
            shortened: HashSet::new(),
            can_fork: self.skeleton_can_fork(),
        };
        let start = rewriter.split_start(self, starts);
        for declaration in &self.file.declarations {
            rewriter.declaration(&declaration.value, declaration.span, defines);
        }
        for alternative in self.file.rules.iter().flat_map(|group| &group.alternatives) {
            rewriter.alternative(alternative);
        }
        for token in scanner::scan(source.grammar(), self.file.dialect, &mut Vec::new()) {
            if token.kind == Kind::Tag && !rewriter.is_edited(token.span.start) {
                rewriter.note(token.span, "a type is kept as a comment");
                rewriter.replace(token.span, comment::anywhere(source.slice(token.span)));
            }
        }

        let mut added = self.settings(defines) + &start;
        added += if rewriter.merges { MERGE_FUNCTION } else { "" };
        added.extend(lexer.map(|lexer| format!("\n{}", lexer.declarations)));
        rewriter.replace(self.grammar.separator, format!("\n{added}\n%%"));

        let (mut text, mut copied) = (String::new(), 0);
        for (start, (end, replacement)) in rewriter.edits {
            text += source.text().get(copied..start).unwrap_or_default();
            text += &replacement;
            copied = end.max(copied);
        }
        text + &source.text()[copied..]
    }

    fn skeleton_can_fork(&self) -> Option<bool> {
        let skeleton =
            self.file.declarations.iter().find(|it| matches!(it.value, Declaration::Skeleton))?;
        match self.source.slice(skeleton.span).split('"').nth(1)? {
            name if FORKING_SKELETONS.contains(&name) => Some(true),
            "yacc.c" | "lalr1.cc" | "lalr1.d" | "lalr1.java" => Some(false),
            _ => None,
        }
    }

    /// Bison's defaults where zubr has others, and the definitions from the command line.
    fn settings(&self, defines: &[Define]) -> String {
        let is_open = |name: &str| {
            self.define(&[name]).is_none() && defines.iter().all(|define| define.name != name)
        };
        let mut text = String::new();
        if is_open("lr.type") {
            text += "%define lr.type lalr // As in Bison; zubr's own default is ielr.\n";
        }
        let would_fork = match self.grammar.settings.conflict_mode {
            ConflictMode::Glr => self.skeleton_can_fork() == Some(false),
            mode => mode == ConflictMode::Fallback,
        };
        if is_open("parse.conflicts") && would_fork {
            text += "%define parse.conflicts yacc // As in Bison; zubr's own default is to fork.\n";
        }
        for Define { name, value } in defines {
            let is_bare = value.starts_with(['{', '"']) || value.chars().all(char::is_alphanumeric);
            let value = if is_bare { value.clone() } else { format!("{{{value}}}") };
            text += &format!("%define {name} {value}\n");
        }
        text
    }
}

impl Rewriter<'_> {
    fn replace(&mut self, span: Span, text: String) {
        if span.start < span.end {
            self.edits.insert(span.start, (span.end, text));
        }
    }

    fn is_edited(&self, offset: usize) -> bool {
        self.edits.range(..=offset).next_back().is_some_and(|(_, (end, _))| offset < *end)
    }

    fn note(&mut self, span: Span, message: impl Into<String>) {
        self.notes.push(Note::new(self.source, span.start, message));
    }

    fn declaration(&mut self, declaration: &Declaration, span: Span, defines: &[Define]) {
        let text = self.source.slice(span);
        let directive = text.split([' ', '\t', '\n', '{', '=', '"']).next().unwrap_or_default();
        let message = match declaration {
            Declaration::Code(_) if text.trim().is_empty() => return,
            Declaration::Code(_) => "code is kept as a comment".to_owned(),
            Declaration::Union(_) | Declaration::Parameters(_) | Declaration::InitialAction(_) => {
                format!("`{directive}` is kept as a comment, to be rewritten in Rust")
            }
            Declaration::GlrParser if self.can_fork == Some(false) => {
                "`%glr-parser` is kept as a comment, since the `%skeleton` cannot fork".to_owned()
            }
            // It needs the `%skeleton`, which becomes a comment.
            _ if directive.starts_with("%nondeterministic") && self.can_fork == Some(true) => {
                return self.replace(span, "%glr-parser".to_owned());
            }
            Declaration::Skeleton | Declaration::Ignored(_) => {
                format!("`{directive}` means nothing to zubr, and is kept as a comment")
            }
            Declaration::Debug => {
                "`%debug` is kept as a comment, as it slows the parser".to_owned()
            }
            Declaration::Define { name, .. } => {
                let name = name.value.replace('_', "-");
                let is_known = |known| name == known || name.strip_suffix('s') == Some(known);
                if defines.iter().any(|define| define.name == name) {
                    format!("`%define {name}` gives way to -D, and is kept as a comment")
                } else if name == "api.value.type" {
                    "`%define api.value.type` is kept as a comment, to be rewritten in Rust".into()
                } else if name == "parse.trace" {
                    "`%define parse.trace` is kept as a comment, as it slows the parser".into()
                } else if Settings::variables().any(is_known) {
                    return;
                } else {
                    format!("`%define {name}` means nothing to zubr, and is kept as a comment")
                }
            }
            _ => return,
        };
        self.note(span, message);
        let mut comment = comment::lines(text, "");
        if text.starts_with('\n') {
            comment.insert(0, '\n');
        }
        if self.source.text()[span.end..].starts_with('\n') {
            comment.pop();
        }
        self.replace(span, comment);
    }

    fn alternative(&mut self, alternative: &Alternative) {
        if let Some(function) = &alternative.merge {
            let name = &function.value;
            self.note(function.span, format!("`keep_first` stands in for `%merge <{name}>`"));
            self.replace(function.span, format!("<keep_first> {}", comment::anywhere(name)));
            self.merges = true;
        }
        for (index, element) in alternative.elements.iter().enumerate() {
            match element.kind {
                ElementKind::Action { code, .. } => {
                    // Without its first symbol, `$2` is no longer the second.
                    let keeps_values = index + 1 == alternative.elements.len()
                        && !self.shortened.contains(&alternative.span.start);
                    self.action(code, &alternative.elements[..index], keeps_values);
                }
                ElementKind::Predicate(code) => {
                    self.note(code.span, "a predicate is kept as a comment, and is always true");
                    self.keep_as_comment(code, "true");
                }
                _ => {}
            }
        }
    }

    fn action(&mut self, code: Code, before: &[Element], keeps_values: bool) {
        if let Some(rust) = self.mode_changes.get(&code.span.start) {
            return self.keep_as_comment(code, rust);
        }
        let text = self.source.slice(code.span);
        let tokens = c::tokens(text);
        let words: Vec<&str> = tokens.iter().map(|token| &**token).collect();
        let statements: Vec<&[&str]> =
            words.split(|&word| word == ";").filter(|statement| !statement.is_empty()).collect();
        let values = if keeps_values && statements.len() == 1 { before } else { &[] };
        let is_default = matches!(statements[..], [["$$", "=", "$1"]])
            && values.last().is_some_and(|element| !element.is_code());
        let translated: Option<Vec<String>> =
            statements.iter().map(|statement| self.statement(statement, values)).collect();
        let has_comment = text.contains("/*") || text.contains("//");
        match translated.map(|statements| statements.join(" ")) {
            // A rule with no action does just this, whatever the types.
            _ if is_default && !self.is_decorated(code) => {
                self.replace(code.outer_span(), comment::anywhere(text));
            }
            Some(rust) if has_comment => self.keep_as_comment(code, &rust),
            Some(rust) if rust.is_empty() => self.replace(code.outer_span(), "{}".to_owned()),
            Some(rust) => self.replace(code.outer_span(), format!("{{ {rust} }}")),
            None => {
                self.note(code.span, "an action is kept as a comment");
                self.keep_as_comment(code, "");
            }
        }
    }

    /// Whether a type or a name belongs to the action, and would be left over without it.
    fn is_decorated(&self, code: Code) -> bool {
        let (text, span) = (self.source.text(), code.outer_span());
        text[..span.start].trim_end().ends_with('>')
            || text[span.end..].trim_start().starts_with('[')
    }

    /// The Rust for a statement that holds both now, when no symbol has a type, and later.
    fn statement(&self, statement: &[&str], values: &[Element]) -> Option<String> {
        match *statement {
            [name @ ("yyerrok" | "yyclearin" | "YYERROR" | "YYABORT" | "YYACCEPT")] => {
                Some(format!("{name}!();"))
            }
            ["$$", "=", value] => {
                let position: usize = value.strip_prefix('$')?.parse().ok()?;
                let ElementKind::Symbol(SymbolName::Identifier(name)) =
                    &values.get(position.checked_sub(1)?)?.kind
                else {
                    return None;
                };
                self.nonterminals.contains(&**name).then(|| value.to_owned())
            }
            _ => None,
        }
    }

    fn keep_as_comment(&mut self, code: Code, rust: &str) {
        let start = self.source.grammar().line_start(self.source.line_of(code.span));
        let line = &self.source.text()[start..code.span.start];
        let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        self.replace(code.outer_span(), comment::block(self.source.slice(code.span), rust, indent));
    }
}
