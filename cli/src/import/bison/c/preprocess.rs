//! Obeys `#define`, `#if` and `#include`. Only the project's own headers are read, and a name that
//! none of them defines is undefined.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::expressions::Parser;
use super::macros::Macros;
use super::token::{Token, is_word, token_length, tokens};
use crate::import::bison::budget::Budget;

const INCLUDE_DEPTH: usize = 16;
const FILES: usize = 300;
/// In bytes.
const LARGEST_FILE: u64 = 2 << 20;
/// How many folders above a file are searched for its headers, in place of a compiler's `-I`.
const FOLDERS_UP: usize = 3;
/// In tokens: for the text between two directives, and for all.
const STEPS: usize = 1_000_000;
const ALL_STEPS: usize = 10_000_000;
/// So many are always granted, so that large headers cannot starve the actions.
const FEWEST_STEPS: usize = 2_000;
const SOURCE_EXTENSIONS: [&str; 4] = ["c", "cc", "cpp", "cxx"];

/// What flex and every compiler define.
const PREDEFINED: [&str; 12] = [
    "__STDC__ 1",
    "FLEX_SCANNER",
    "YY_FLEX_MAJOR_VERSION 2",
    "YY_FLEX_MINOR_VERSION 6",
    "YY_FLEX_SUBMINOR_VERSION 4",
    "YY_NULL 0",
    "YY_BREAK break;",
    "EOF (-1)",
    "ECHO",
    "assert(...)",
    "__attribute__(...)",
    "yyterminate() return 0",
];

#[derive(Default)]
pub struct Expanded {
    pub tokens: Vec<Token>,
    /// The names that its own conditions have asked for in vain.
    pub undefined: BTreeSet<Token>,
    /// Some of it is as it was written, since its macros grow without bounds.
    pub is_incomplete: bool,
}

pub struct Preprocessor<'a> {
    macros: Macros,
    /// The names that keep their meaning whatever a header says, such as those of tokens.
    is_reserved: &'a dyn Fn(&str) -> bool,
    /// That of the file whose code is read. Without one there are no headers.
    folder: Option<PathBuf>,
    /// The files that are not read again. One without a guard may be a list that is used twice.
    guarded: HashSet<PathBuf>,
    file_count: usize,
    headers: BTreeSet<PathBuf>,
    budget: Budget,
}

/// An `#if` that is open.
struct Condition {
    is_active: bool,
    /// No later branch can be active.
    is_settled: bool,
}

impl<'a> Preprocessor<'a> {
    pub fn new(file: &Path, is_reserved: &'a dyn Fn(&str) -> bool) -> Self {
        let mut macros = Macros::default();
        for definition in PREDEFINED {
            macros.define(definition);
        }
        let folder = file.canonicalize().ok().and_then(|it| it.parent().map(Path::to_owned));
        let (guarded, file_count, headers) = Default::default();
        Self {
            macros,
            is_reserved,
            folder,
            guarded,
            file_count,
            headers,
            budget: Budget::new(ALL_STEPS),
        }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.macros.is_defined(name)
    }

    pub fn run(&mut self, text: &str) -> Expanded {
        let (mut output, folder) = (Expanded::default(), self.folder.clone());
        self.read(text, folder.as_deref(), 0, &mut output);
        output
    }

    /// The files such as `x.c` beside an `x.h` that was included, which have its functions.
    pub fn sources_of_headers(&mut self) -> Vec<Expanded> {
        let mut sources = Vec::new();
        for header in std::mem::take(&mut self.headers) {
            for extension in SOURCE_EXTENSIONS {
                let path = header.with_extension(extension);
                let Some(text) = self.open(&path).filter(|text| !is_generated(text)) else {
                    continue;
                };
                let (macros, mut output) = (self.macros.clone(), Expanded::default());
                self.read(&text, path.parent(), 1, &mut output);
                self.macros = macros;
                sources.push(output);
            }
        }
        sources
    }

    fn read(&mut self, text: &str, folder: Option<&Path>, depth: usize, output: &mut Expanded) {
        let text = text.replace("\\\r\n", "").replace("\\\n", "");
        let (mut conditions, mut plain): (Vec<Condition>, _) = (Vec::new(), Vec::new());
        for line in lines(&text) {
            let is_active = conditions.last().is_none_or(|it| it.is_active);
            let Some(directive) = line.trim_start().strip_prefix('#').map(str::trim_start) else {
                if is_active {
                    plain.extend(tokens(line));
                }
                continue;
            };
            self.expand(&std::mem::take(&mut plain), output);
            let (name, rest) = directive.split_at(token_length(directive));
            let first = tokens(rest).into_iter().next().unwrap_or_default();
            match name {
                "if" | "ifdef" | "ifndef" => {
                    let holds = is_active && self.holds(name, rest, depth, output);
                    conditions
                        .push(Condition { is_active: holds, is_settled: holds || !is_active });
                }
                "elif" | "else" => {
                    if let Some(open) = conditions.last_mut() {
                        open.is_active = !open.is_settled
                            && (name == "else" || self.holds(name, rest, depth, output));
                        open.is_settled |= open.is_active;
                    }
                }
                "endif" => _ = conditions.pop(),
                _ if !is_active => {}
                "define" if !(self.is_reserved)(&first) => self.macros.define(rest),
                "undef" => self.macros.undefine(&first),
                "include" if depth < INCLUDE_DEPTH => {
                    let name = rest
                        .trim_start()
                        .strip_prefix(['"', '<'])
                        .and_then(|it| it.split(['"', '>']).next());
                    if let Some(path) = name.and_then(|name| self.find(name, folder?))
                        && let Some(text) = self.open(&path)
                    {
                        // Nor is a file read within itself.
                        let is_unguarded = self.guarded.insert(path.clone());
                        self.read(&text, path.parent(), depth + 1, output);
                        if is_unguarded {
                            self.guarded.remove(&path);
                        }
                        self.headers.insert(path);
                    }
                }
                _ => {}
            }
        }
        self.expand(&plain, output);
    }

    fn expand(&self, tokens: &[Token], output: &mut Expanded) {
        let expand = |budget: &Budget| self.macros.expand(tokens, budget);
        let expanded =
            expand(&Budget::new(FEWEST_STEPS)).or_else(|_| self.budget.with_part(STEPS, expand));
        output.is_incomplete |= expanded.is_err();
        output.tokens.extend(expanded.unwrap_or_else(|_| tokens.to_vec()));
    }

    fn holds(&self, directive: &str, condition: &str, depth: usize, output: &mut Expanded) -> bool {
        let written = match directive {
            "ifdef" => tokens(&format!("defined {condition}")),
            "ifndef" => tokens(&format!("!defined {condition}")),
            _ => tokens(condition),
        };
        let (mut replaced, mut is_asked) = (Vec::new(), false);
        for token in written {
            if &*token == "defined" {
                is_asked = true;
                continue;
            }
            if is_word(&token) && depth == 0 && !self.is_defined(&token) {
                output.undefined.insert(token.clone());
            }
            if is_word(&token) && std::mem::take(&mut is_asked) {
                let is_defined = self.is_defined(&token) || (self.is_reserved)(&token);
                replaced.push(if is_defined { "1" } else { "0" }.into());
            } else {
                replaced.push(token);
            }
        }
        let mut expanded = Expanded::default();
        self.expand(&replaced, &mut expanded);
        let expression = Parser::new(&expanded.tokens).full_expression();
        expression.and_then(|it| it.constant(&|_| Some(0))).is_some_and(|value| value != 0)
    }

    fn find(&self, name: &str, folder: &Path) -> Option<PathBuf> {
        if Path::new(name).is_absolute() {
            return None;
        }
        let above = self.folder.iter().flat_map(|it| it.ancestors().take(1 + FOLDERS_UP));
        let others = above.flat_map(|it| [it.to_owned(), it.join("include")]);
        let mut paths = [folder.to_owned()].into_iter().chain(others).map(|it| it.join(name));
        paths.find(|path| path.is_file())?.canonicalize().ok()
    }

    fn open(&mut self, path: &Path) -> Option<String> {
        let is_fit = path.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST_FILE);
        if !is_fit || self.file_count >= FILES || self.guarded.contains(path) {
            return None;
        }
        let text = String::from_utf8_lossy(&std::fs::read(path).ok()?).into_owned();
        self.file_count += 1;
        self.budget.spend(text.len() / 8).ok()?;
        if text.contains("#ifndef") || text.contains("#pragma once") {
            self.guarded.insert(path.to_owned());
        }
        Some(text)
    }
}

/// The output of flex or Bison has nothing that their input has not.
fn is_generated(text: &str) -> bool {
    text.contains("#define FLEX_SCANNER") || text.contains("A Bison parser, made by")
}

/// A line end in a comment ends no line.
fn lines(text: &str) -> Vec<&str> {
    let (mut lines, mut start, mut offset) = (Vec::new(), 0, 0);
    while offset < text.len() {
        if text.as_bytes()[offset] == b'\n' {
            lines.push(&text[start..offset]);
            start = offset + 1;
        }
        offset += token_length(&text[offset..]);
    }
    lines.push(&text[start..]);
    lines
}
