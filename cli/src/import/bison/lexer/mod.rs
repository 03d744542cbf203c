//! Writes a flex file as zubr's declarations.

mod rule;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use zubr::internals::grammar::SymbolId;
use zubr::internals::source::Source;
use zubr::internals::syntax::ast::ModeChange;

use super::action::Interpreter;
use super::c;
use super::expression::{ByteSet, Expression, byte_set};
use super::flex::{self, Item};
use super::grammar::Original;
use super::pattern::{self, Patterns};
use super::plan::{self, Modes, Planned};
use crate::import::comment;
use crate::import::result::Note;

struct Writer<'a> {
    source: &'a Source,
    original: &'a Original<'a>,
    file: &'a flex::File<'a>,
    interpreter: &'a Interpreter<'a>,
    rules: &'a [Planned<'a>],
    /// Those that the code around the rules pairs with tokens.
    keywords: Vec<(String, SymbolId)>,
    notes: &'a mut Vec<Note>,
    text: String,
    /// Those of the `%mode` that is open.
    open_modes: Option<Modes>,
    declared_modes: Modes,
    made_tokens: HashSet<SymbolId>,
}

pub fn translate(source: &Source, original: &Original<'_>, notes: &mut Vec<Note>) -> String {
    let file = flex::read(source.text());
    let mut definitions = c::Definitions::default();
    let code = file.items.iter().filter_map(|(_, item)| match item {
        Item::Code(code) => Some(*code),
        _ => None,
    });
    let code = code.collect::<Vec<_>>().join("\n");
    definitions.read(&code);
    let interpreter = Interpreter::new(original, &file.conditions, definitions);
    let mut patterns = Patterns::new(&file.definitions);
    let rules = plan::rules(&file, &mut patterns, &interpreter);
    let mut writer = Writer {
        source,
        original,
        file: &file,
        interpreter: &interpreter,
        rules: &rules,
        keywords: interpreter.keywords(&code),
        notes,
        text: String::new(),
        open_modes: None,
        declared_modes: Modes::from([0]),
        made_tokens: HashSet::new(),
    };
    writer.items();
    let settings = [
        (patterns.needs_bytes, "%define lex.input bytes\n"),
        (file.ignores_case, "%define lex.case-insensitive\n"),
    ];
    let settings: String = settings.iter().filter(|it| it.0).map(|it| it.1).collect();
    format!("// The lexer.\n{settings}\n{}", writer.text)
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
                    if !self.rules[index].has_context() {
                        self.rule(index);
                    }
                    index += 1;
                }
            }
        }
        // Without its context, a rule would win ties that it must not.
        let rules = self.rules;
        (0..rules.len()).filter(|&index| rules[index].has_context()).for_each(|it| self.rule(it));
        if self.file.has_rules_section {
            self.default_rule();
        } else {
            self.note(0, "the file has no `%%`, and so no rules");
        }
        self.enter(&Modes::from([0]));
        for mode in (0..self.file.conditions.len()).filter(|it| !self.declared_modes.contains(it)) {
            self.text += &format!("%mode {} {{}}\n", self.mode_name(mode));
        }
        self.note_unmade_tokens();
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

    fn mode_name(&self, mode: usize) -> String {
        match self.file.conditions[mode].0 {
            "INITIAL" => "initial".to_owned(),
            "initial" => "initial_".to_owned(),
            name => name.to_owned(),
        }
    }

    /// Makes the declarations that follow apply in these modes.
    fn enter(&mut self, modes: &Modes) {
        let wanted = Some(modes).filter(|modes| !modes.iter().eq(&[0]));
        if self.open_modes.as_ref() == wanted {
            return;
        }
        if self.open_modes.take().is_some() {
            self.text.truncate(self.text.trim_end().len());
            self.text += "\n}\n";
        }
        if let Some(modes) = wanted {
            let names: Vec<String> = modes.iter().map(|&mode| self.mode_name(mode)).collect();
            self.text += &format!("%mode {} {{\n", names.join(", "));
            self.declared_modes.extend(modes);
            self.open_modes = Some(modes.clone());
        }
    }

    fn rule(&mut self, index: usize) {
        let Planned { offset, written, ref modes, ref pattern, ref effect } = self.rules[index];
        let whole = format!("{} {}", written.pattern, written.action);
        let pattern = match pattern {
            Ok(pattern) => pattern,
            Err(reason) => {
                return self.keep(
                    offset,
                    &whole,
                    &format!("the rule is kept as a comment: {reason}"),
                );
            }
        };
        self.enter(modes);
        effect.doubts.iter().for_each(|doubt| self.doubt(offset, doubt));
        let mut declarations = self.looked_up_keywords(index, pattern);
        declarations.extend(self.declarations(index, pattern, effect));
        if declarations.is_empty() {
            let message = "the rule is kept as a comment: it gives no token of the grammar, \
                so its text is an error";
            return self.keep(offset, &whole, message);
        }
        if effect.has_other_code && !written.shares_action {
            self.keep(offset, written.action, "an action is kept as a comment");
        } else if written.action.contains("/*") || written.action.contains("//") {
            self.comment(written.action);
        }
        let change = match effect.mode_change {
            Some(ModeChange::Begin(mode)) => format!(" -> begin({})", self.mode_name(mode)),
            Some(ModeChange::Push(mode)) => format!(" -> push({})", self.mode_name(mode)),
            Some(ModeChange::Pop) => " -> pop".to_owned(),
            None => String::new(),
        };
        for declaration in declarations {
            self.text += &format!("{}{declaration}{change}\n", self.indent());
        }
    }

    /// flex echoes a character that no rule matches, and goes on.
    fn default_rule(&mut self) {
        let Some(last) = self.rules.last().filter(|_| !self.file.lacks_default_rule) else {
            return;
        };
        let mut gaps: BTreeMap<ByteSet, Modes> = BTreeMap::new();
        for mode in 0..self.file.conditions.len() {
            let rules = self.rules.iter().filter(|rule| rule.modes.contains(&mode));
            let patterns = rules.flat_map(|rule| &rule.pattern).filter(|it| it.is_unconditional());
            let gap = byte_set(|byte| !patterns.clone().any(|it| it.matches(&[byte])));
            if gap[1..].contains(&true) {
                gaps.entry(gap).or_default().insert(mode);
            }
        }
        for (gap, modes) in gaps {
            self.enter(&modes);
            let message =
                "flex's default rule skips what no other rule matches; without it that is an error";
            self.doubt(last.offset, message);
            let class = Expression::Class(gap.into()).spell(false);
            self.text += &format!("{}%skip /{class}/\n", self.indent());
        }
    }

    fn note_unmade_tokens(&mut self) {
        let Original { source, grammar, .. } = self.original;
        let used: BTreeSet<SymbolId> =
            grammar.rules.iter().flat_map(|it| &it.right).copied().collect();
        for token in used.into_iter().filter(|&it| grammar.is_terminal(it) && !it.is_predefined()) {
            if !self.made_tokens.contains(&token) {
                let symbol = &grammar.symbols[token];
                let fate = if symbol.literal().is_some() {
                    "matches its own spelling"
                } else {
                    "never matches"
                };
                let message = format!("no imported rule returns `{}`, so it {fate}", symbol.name);
                self.notes.push(Note::new(source, symbol.span.start, message));
            }
        }
    }
}
