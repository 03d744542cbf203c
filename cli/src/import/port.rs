//! A grammar that an importer has made, and its printer.
//!
//! Each rule has its declarations right before it, so the new file has the order of the old.

use std::collections::HashSet;

use zubr::internals::grammar::Define;
use zubr::internals::rust::{self, Kind};

const WIDTH: usize = 100;

/// The names that a grammar has without declaring them.
pub const RESERVED: [&str; 4] = ["error", "YYEOF", "YYerror", "YYUNDEF"];

#[derive(Default)]
pub struct Port {
    /// Groups of lines, between which a blank line will stand.
    pub declarations: Vec<String>,
    pub rules: Vec<Rule>,
    /// Those after the last rule.
    pub comments: String,
    pub epilogue: String,
}

/// What stands around an item of the grammar.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// Whole lines.
    pub comments: String,
    /// Each is a whole `#[cfg(…)]`.
    pub conditions: Vec<String>,
    /// The comment at the end of its last line.
    pub trailing: String,
}

#[derive(Default)]
pub struct Rule {
    pub frame: Frame,
    pub name: String,
    /// With any, it is a `%rule`.
    pub parameters: Vec<String>,
    pub value_type: Option<String>,
    /// What stands before its `%inline`, if it has one.
    pub inline: Option<String>,
    pub alternatives: Vec<Alternative>,
    /// Those after the last alternative.
    pub comments: String,
}

#[derive(Default)]
pub struct Alternative {
    pub frame: Frame,
    pub symbols: Vec<String>,
    /// Such as a `%prec`.
    pub annotation: Option<String>,
    /// With its braces.
    pub action: Option<String>,
}

impl Frame {
    /// Its conditions, each with a space after it.
    pub fn prefix(&self) -> String {
        self.conditions.iter().map(|condition| format!("{condition} ")).collect()
    }

    /// A declaration in this frame, with its line end.
    pub fn around(&self, declaration: &str) -> String {
        format!("{}{}{declaration}{}", self.comments, self.prefix(), self.line_end())
    }

    fn line_end(&self) -> String {
        if self.trailing.is_empty() { "\n".to_owned() } else { format!("  {}\n", self.trailing) }
    }
}

impl Port {
    pub fn text(&self) -> String {
        let groups = self.declarations.iter().filter(|group| !group.trim().is_empty());
        let mut text: String = groups.map(|group| format!("{}\n\n", tidy(group))).collect();
        text += "%%\n";
        for rule in &self.rules {
            text += &format!("\n{}", rule.text());
        }
        if !self.comments.is_empty() {
            text += &format!("\n{}\n", self.comments.trim_end());
        }
        if !self.epilogue.trim().is_empty() {
            text += &format!("\n%%\n\n{}\n", self.epilogue.trim_matches('\n'));
        }
        text
    }
}

impl Rule {
    fn text(&self) -> String {
        let (name, prefix) = (&self.name, self.frame.prefix());
        let mut text = self.frame.comments.clone();
        let tag = self.value_type.as_ref().map(|it| format!("<{it}> ")).unwrap_or_default();
        if let Some(prefix) = &self.inline {
            text += &format!("{prefix}%inline {name};\n");
        }
        if !self.parameters.is_empty() {
            text += &format!("{prefix}%rule {tag}{name}({})\n", self.parameters.join(", "));
        } else if tag.is_empty() {
            text += &format!("{prefix}{name}\n");
        } else {
            text += &format!("{prefix}%type {tag}{name};\n{prefix}{name}\n");
        }
        for (index, alternative) in self.alternatives.iter().enumerate() {
            text += &indented(&alternative.frame.comments);
            text += &alternative.text(if index == 0 { ':' } else { '|' });
        }
        format!("{text}{}    ;{}", indented(&self.comments), self.frame.line_end())
    }
}

impl Alternative {
    fn text(&self, separator: char) -> String {
        let empty = self.symbols.is_empty().then_some("%empty");
        let words = self.frame.conditions.iter().chain(&self.symbols).map(String::as_str);
        let (mut text, mut line) = (String::new(), format!("    {separator}"));
        for (index, word) in words.chain(empty).chain(self.annotation.as_deref()).enumerate() {
            if index > 0 && line.len() + 1 + word.len() > WIDTH {
                text += &std::mem::replace(&mut line, "     ".to_owned());
                text.push('\n');
            }
            line += &format!(" {word}");
        }
        if let Some(action) = &self.action {
            let first_line = action.lines().next().unwrap_or_default();
            let fits = line.len() + 1 + first_line.len() <= WIDTH || first_line == "{";
            line += if fits { " " } else { "\n        " };
            line += action;
        }
        text + &line + &self.frame.line_end()
    }
}

/// Without blank lines at its ends, or two in a row.
fn tidy(group: &str) -> String {
    let mut lines: Vec<&str> = group.trim().lines().collect();
    lines.dedup_by(|next, previous| next.is_empty() && previous.is_empty());
    lines.join("\n")
}

fn indented(comments: &str) -> String {
    let line = |line: &str| match line.starts_with('/') {
        true => format!("    {line}\n"),
        false => format!("{line}\n"),
    };
    comments.lines().map(line).collect()
}

/// A string literal of the grammar.
pub fn literal(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// The `%define` lines. Those of the command line win over the importer's own.
pub fn defines(own: &[(&str, &str)], given: &[Define]) -> String {
    let own = own.iter().copied().filter(|(name, _)| given.iter().all(|it| it.name != *name));
    let given = given.iter().map(|it| (it.name.as_str(), it.value.as_str()));
    let line = |(name, value): (&str, &str)| {
        let is_plain = rust::word_length(value) == value.len() || value.starts_with(['{', '"']);
        let value = if is_plain { value.to_owned() } else { format!("{{{value}}}") };
        format!("%define {name} {value}").trim_end().to_owned() + "\n"
    };
    own.chain(given).map(line).collect()
}

/// Whether code may leave its function early. A closure in it may be the reason.
pub fn can_return(code: &str) -> bool {
    rust::tokens(code).any(|token| matches!(token.text, "?" | "return"))
}

/// Whether code has a name whose meaning comes from its scope.
pub fn names(code: &str, name: &str) -> bool {
    rust::path_starts(code).any(|token| token.kind == Kind::Word && token.text == name)
}

/// The wish, with underscores after it if it is taken. It is then taken itself.
pub fn new_name(wish: &str, taken: &mut HashSet<String>) -> String {
    let mut name = wish.to_owned();
    while RESERVED.contains(&name.as_str()) || !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// A declaration of some names, on as few lines as hold them.
pub fn declaration_lines(head: &str, names: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut().filter(|line| line.len() + 1 + name.len() <= WIDTH) {
            Some(line) => *line += &format!(" {name}"),
            None => lines.push(format!("{head} {name}")),
        }
    }
    lines.iter().map(|line| format!("{line}\n")).collect()
}
