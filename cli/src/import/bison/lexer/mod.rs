//! Writes a flex file as zubr's declarations.
//!
//! | Module | Job |
//! |---|---|
//! | `rule` | Chooses the declarations for a rule. |
//! | `reading` | Does so where its action reads on with `input`. |
//! | `keywords` | Presumes the keywords of a look-up that could not be followed. |
//! | `declaration` | Spells one declaration, with its changes of mode. |
//! | `implicit` | Declares what flex does without a rule. |

mod declaration;
mod implicit;
mod keywords;
mod reading;
mod rule;

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashSet};

use zubr::internals::grammar::SymbolId;
use zubr::internals::source::Source;

use super::budget::Budget;
use super::effect::Outcome;
use super::flex::{self, Item};
use super::original::Original;
use super::pattern::{self, Patterns};
use super::plan::{self, Modes, Plan};
use super::starts::{self, Starts};
use super::vocabulary::Vocabulary;
use crate::import::comment;
use crate::import::result::Note;

/// For comparing the patterns of all rules.
const STEPS: usize = 20_000_000;

/// What the grammar needs to have the lexer in it.
#[derive(Default)]
pub struct Translated {
    pub declarations: String,
    /// The Rust for each action that changes the mode, by the offset of its code.
    pub actions: BTreeMap<usize, String>,
    pub starts: Starts,
}

struct Writer<'a> {
    source: &'a Source,
    original: &'a Original<'a>,
    file: &'a flex::File<'a>,
    vocabulary: &'a Vocabulary<'a>,
    plan: &'a Plan<'a>,
    notes: &'a mut Vec<Note>,
    budget: Budget,
    text: String,
    /// Those of the plan's modes, and then of the ones that help a single rule.
    mode_names: Vec<String>,
    /// Those of the `%mode` that is open.
    open_modes: Option<Modes>,
    declared_modes: Modes,
    /// Those that some rule gives, and those that one is only taken to give.
    made_tokens: HashSet<SymbolId>,
    presumed_tokens: HashSet<SymbolId>,
    /// That of the code around the rules, once it is asked for.
    listed: OnceCell<keywords::Listing>,
    needs_bytes: bool,
}

pub fn translate(source: &Source, original: &Original<'_>, notes: &mut Vec<Note>) -> Translated {
    let file = flex::read(source.text());
    let vocabulary = Vocabulary::new(original, &file.conditions);
    let mut patterns = Patterns::new(&file.definitions);
    let plan = plan::plan(source, &file, original, &vocabulary, &mut patterns);
    let outcomes = plan.rules.iter().flat_map(|rule| rule.effects()).map(|effect| effect.outcome);
    let made_tokens =
        outcomes.filter_map(|it| if let Outcome::Token(token) = it { Some(token) } else { None });
    let mut writer = Writer {
        source,
        original,
        file: &file,
        vocabulary: &vocabulary,
        plan: &plan,
        notes,
        budget: Budget::new(STEPS),
        text: String::new(),
        mode_names: Vec::new(),
        open_modes: None,
        declared_modes: Modes::from([plan.start]),
        made_tokens: made_tokens.collect(),
        presumed_tokens: HashSet::new(),
        listed: OnceCell::new(),
        needs_bytes: patterns.needs_bytes,
    };
    writer.name_modes();
    writer.items();
    let starts = starts::find(original, &plan, &writer.presumed_tokens);
    writer.implicit_rules(&starts);
    let actions = writer.parser_actions();
    let settings = [
        (writer.needs_bytes, "%define lex.input bytes\n"),
        (file.ignores_case, "%define lex.case-insensitive\n"),
    ];
    let settings: String = settings.iter().filter(|it| it.0).map(|it| it.1).collect();
    Translated {
        declarations: format!("// The lexer.\n{settings}\n{}", writer.text),
        actions,
        starts,
    }
}

impl Writer<'_> {
    fn items(&mut self) {
        let (mut patterns, mut index) = (Patterns::new(&self.file.definitions), 0);
        for &(offset, ref item) in &self.file.items {
            match *item {
                Item::Blank if self.text.ends_with("\n\n") => {}
                Item::Blank => self.text.push('\n'),
                Item::Comment(text) => self.comment(text),
                Item::Code(text) => self.keep(offset, text, "code is kept as a comment"),
                Item::Options(text) => {
                    self.keep(offset, text, "flex's options are kept as a comment")
                }
                Item::Unreadable(text) => {
                    self.keep(offset, text, "this is no definition, and is kept as a comment")
                }
                Item::Definition(name) => self.definition(offset, name, &mut patterns),
                Item::Rule(_) => {
                    self.rule(index);
                    index += 1;
                }
            }
        }
    }

    fn parser_actions(&mut self) -> BTreeMap<usize, String> {
        let mut actions = BTreeMap::new();
        for action in &self.plan.outside.parser_changes {
            let mut note = |message| {
                self.notes.push(Note::new(self.original.source, action.code.span.start, message))
            };
            if !action.is_certain {
                note("whether and how the action changes the start condition is a guess");
            }
            if !action.changes.is_empty() {
                note(
                    "the action changes the mode, which `zubr parse` cannot do: compile the grammar",
                );
                actions.insert(action.code.span.start, self.mode_statements(&action.changes));
            }
        }
        actions
    }

    fn note(&mut self, offset: usize, message: impl Into<String>) {
        self.notes.push(Note::new(self.source, offset, message));
    }

    /// A note that also stands in the result, since it changes what is recognised.
    fn doubt(&mut self, offset: usize, message: &str) {
        self.keep(offset, &format!("TODO: {message}"), message);
    }

    fn indent(&self) -> &'static str {
        if self.open_modes.is_some() { "    " } else { "" }
    }

    fn comment(&mut self, text: &str) {
        self.text += &comment::lines(text, self.indent());
    }

    fn keep(&mut self, offset: usize, text: &str, message: &str) {
        self.comment(text);
        self.note(offset, message);
    }

    fn definition(&mut self, offset: usize, name: &str, patterns: &mut Patterns<'_>) {
        let (written, read) = (self.file.definitions[name], patterns.define(name));
        for (name, expression) in patterns.finished.drain(..) {
            self.text += &format!("%pattern {name} /{}/\n", expression.spell(false));
        }
        match read {
            Ok(()) => self.comment(&written[pattern::length(written)..]),
            Err(reason) => {
                let message = format!("the definition is kept as a comment: {reason}");
                self.keep(offset, &format!("{name} {written}"), &message);
            }
        }
    }

    fn name_modes(&mut self) {
        // The name that zubr starts in is given out first.
        self.mode_names = vec![String::new(); self.plan.modes.len()];
        self.mode_names[self.plan.start] = "initial".to_owned();
        for (number, mode) in
            self.plan.modes.iter().enumerate().filter(|it| it.0 != self.plan.start)
        {
            let mut name = self.file.conditions[mode.condition].0.to_owned();
            if number != mode.condition {
                for (variable, value) in &mode.memory {
                    name += &format!("_{variable}_{value}").replace(['-', '$'], "_");
                }
            }
            self.mode_names[number] = self.fresh_mode_name(&name);
        }
    }

    fn fresh_mode_name(&self, wish: &str) -> String {
        let numbered = (2..).map(|number| format!("{wish}_{number}"));
        let mut names = [wish.to_owned()].into_iter().chain(numbered);
        names.find(|name| !self.mode_names.contains(name)).unwrap_or_default()
    }

    fn add_mode(&mut self, wish: &str) -> usize {
        self.mode_names.push(self.fresh_mode_name(wish));
        self.mode_names.len() - 1
    }

    /// Makes the declarations that follow apply in these modes.
    fn enter(&mut self, modes: &Modes) {
        let wanted = Some(modes).filter(|modes| !modes.iter().eq(&[self.plan.start]));
        if self.open_modes.as_ref() == wanted {
            return;
        }
        if self.open_modes.take().is_some() {
            self.text.truncate(self.text.trim_end().len());
            self.text += "\n}\n";
        }
        if let Some(modes) = wanted {
            let names: Vec<&str> = modes.iter().map(|&mode| &*self.mode_names[mode]).collect();
            self.text += &format!("%mode {} {{\n", names.join(", "));
            self.declared_modes.extend(modes);
            self.open_modes = Some(modes.clone());
        }
    }
}
