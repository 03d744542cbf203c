//! Cuts a flex file into its parts. Patterns and actions are still text.

use std::collections::HashMap;

use super::{c, pattern};

#[derive(Default)]
pub struct File<'a> {
    /// Each with the offset at which it starts.
    pub items: Vec<(usize, Item<'a>)>,
    pub definitions: HashMap<&'a str, &'a str>,
    /// The start conditions, `INITIAL` first, and whether each is exclusive.
    pub conditions: Vec<(&'a str, bool)>,
    pub ignores_case: bool,
    pub lacks_default_rule: bool,
    pub has_rules_section: bool,
    /// The offsets after the two `%%`.
    pub rules_start: usize,
    pub epilogue_start: usize,
}

pub enum Item<'a> {
    Blank,
    Comment(&'a str),
    Code(&'a str),
    /// A line of options or table sizes.
    Options(&'a str),
    Definition(&'a str),
    Rule(Rule<'a>),
    Unreadable(&'a str),
}

pub struct Rule<'a> {
    /// Its own and those of the scopes around it.
    pub conditions: Vec<&'a str>,
    pub pattern: &'a str,
    pub action: &'a str,
    /// Its action was written `|`.
    pub shares_action: bool,
    /// It is not written, but flex acts as if it were.
    pub is_implicit: bool,
}

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    file: File<'a>,
}

pub fn read(text: &str) -> File<'_> {
    let file = File { conditions: vec![("INITIAL", false)], ..File::default() };
    let mut reader = Reader { text, offset: 0, file };
    reader.file.has_rules_section = reader.section(Reader::declaration);
    reader.file.rules_start = reader.offset;
    let mut scopes = Vec::new();
    reader.section(|reader| reader.rule(&mut scopes));
    reader.file.epilogue_start = reader.offset;
    if let Some(&(offset, _)) = reader.file.items.iter().rfind(|it| matches!(it.1, Item::Rule(_))) {
        // A lexer can define this macro to return a token.
        let (pattern, action) = ("<<EOF>>", "yyterminate();");
        let end = Rule {
            conditions: Vec::new(),
            pattern,
            action,
            shares_action: false,
            is_implicit: true,
        };
        reader.file.items.push((offset, Item::Rule(end)));
    }
    if !reader.rest().trim().is_empty() {
        reader.file.items.push((reader.offset, Item::Code(reader.rest())));
    }
    let mut next_action = "";
    for (_, item) in reader.file.items.iter_mut().rev() {
        if let Item::Rule(rule) = item {
            rule.action = if rule.shares_action { next_action } else { rule.action };
            next_action = rule.action;
        }
    }
    reader.file
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    /// Takes `length` bytes and what is left of the line that they end in.
    fn take_lines(&mut self, length: usize) -> &'a str {
        let rest = self.rest();
        let end = rest[length..].find('\n').map_or(rest.len(), |end| length + end);
        self.offset += (end + 1).min(rest.len());
        &rest[..end]
    }

    /// Returns whether a `%%` ends the section.
    fn section(&mut self, mut read: impl FnMut(&mut Self) -> Option<Item<'a>>) -> bool {
        while !self.rest().is_empty() {
            let (start, line) = (self.offset, self.line());
            let item = if line.starts_with("%%") {
                self.offset += 2;
                self.offset += if line.trim() == "%%" { line.len() - 2 } else { 0 };
                return true;
            } else if line.trim().is_empty() {
                self.take_lines(0);
                Some(Item::Blank)
            } else if line.trim_start().starts_with("%{") {
                Some(Item::Code(self.delimited("%{", "%}")))
            } else if line.trim_start().starts_with("/*") {
                Some(self.code())
            } else {
                read(self)
            };
            self.file.items.extend(item.map(|item| (start, item)));
        }
        false
    }

    /// The code between `opener` and a `closer` that starts or ends a line.
    fn delimited(&mut self, opener: &str, closer: &str) -> &'a str {
        self.offset += self.rest().find(opener).map_or(0, |start| start + opener.len());
        let rest = self.rest();
        let closes = |&end: &usize| {
            let ends_line =
                rest[end + closer.len()..].trim_start_matches([' ', '\t']).starts_with('\n');
            rest[..end].ends_with('\n') || closer == "%}" && ends_line
        };
        let end = rest.match_indices(closer).map(|(end, _)| end).find(closes).unwrap_or(rest.len());
        self.take_lines(end);
        &rest[..end]
    }

    /// A line of code, and the rest of a comment that starts in it.
    fn code(&mut self) -> Item<'a> {
        let (rest, mut length) = (self.rest(), 0);
        while !rest[length..].is_empty() && !rest[length..].starts_with('\n') {
            length += c::token_length(&rest[length..]);
        }
        let text = self.take_lines(length);
        if c::tokens(text).is_empty() { Item::Comment(text) } else { Item::Code(text) }
    }

    fn declaration(&mut self) -> Option<Item<'a>> {
        let line = self.line();
        if line.starts_with([' ', '\t']) || line.starts_with("//") {
            return Some(self.code());
        }
        if line.starts_with("%top") {
            return Some(Item::Code(self.delimited("{", "}")));
        }
        let (first, value) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let words = value.split("/*").next().unwrap_or_default().split([' ', '\t', ',']);
        let words = words.filter(|word| !word.is_empty());
        if let [b'%', kind @ (b's' | b'S' | b'x' | b'X'), ..] = first.as_bytes() {
            let is_exclusive = kind.eq_ignore_ascii_case(&b'x');
            for name in words.take_while(|name| is_name(name)) {
                if self.file.conditions.iter().all(|(known, _)| *known != name) {
                    self.file.conditions.push((name, is_exclusive));
                }
            }
            self.offset += line.find("/*").or(line.find("//")).unwrap_or(line.len());
            return Some(self.code()).filter(|item| !matches!(item, Item::Comment("")));
        }
        self.take_lines(0);
        if first.starts_with('%') {
            for option in words {
                match option {
                    "case-insensitive" | "caseless" => self.file.ignores_case = true,
                    "case-sensitive" | "caseful" => self.file.ignores_case = false,
                    "nodefault" => self.file.lacks_default_rule = true,
                    _ => {}
                }
            }
            return Some(Item::Options(line));
        }
        let value = value.trim_start();
        if !is_name(first) || value.is_empty() || self.file.definitions.contains_key(first) {
            return Some(Item::Unreadable(line));
        }
        self.file.definitions.insert(first, value);
        Some(Item::Definition(first))
    }

    fn rule(&mut self, scopes: &mut Vec<Vec<&'a str>>) -> Option<Item<'a>> {
        let line = self.line();
        // Only in a scope may a rule be indented.
        if line.starts_with([' ', '\t']) && scopes.is_empty() {
            return Some(self.code());
        }
        self.offset += line.len() - line.trim_start().len();
        if self.rest().starts_with('}') && scopes.pop().is_some() {
            self.offset += 1;
            return Some(self.code()).filter(|item| !matches!(item, Item::Comment("")));
        }
        let mut conditions = Vec::new();
        if let Some((list, after)) = self.rest().strip_prefix('<').and_then(|it| it.split_once('>'))
            && list.split(',').map(str::trim).all(|name| name == "*" || is_name(name))
        {
            conditions.extend(list.split(',').map(str::trim));
            self.offset = self.text.len() - after.trim_start().len();
            let inside = self.rest().strip_prefix('{');
            if inside.is_some_and(|it| {
                !it.starts_with(|first: char| first == '_' || first.is_alphabetic())
            }) {
                scopes.push(conditions);
                self.offset += 1;
                self.offset += usize::from(self.rest().starts_with('\n'));
                return None;
            }
        }
        conditions.extend(scopes.iter().flatten());
        let pattern = &self.rest()[..pattern::length(self.rest())];
        self.offset += pattern.len();
        self.offset += self.line().len() - self.line().trim_start().len();
        let shares_action = self.rest().starts_with('|');
        let action = if self.rest().starts_with("%{") {
            self.delimited("%{", "%}")
        } else {
            self.take_lines(action_length(self.rest()))
        };
        Some(Item::Rule(Rule { conditions, pattern, action, shares_action, is_implicit: false }))
    }
}

fn is_name(text: &str) -> bool {
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    c::is_word(text) && text.bytes().all(is_part)
}

/// An action ends with the first line that leaves no brace open.
fn action_length(text: &str) -> usize {
    let (mut length, mut depth) = (0, 0_isize);
    loop {
        match text.as_bytes()[length..] {
            [] | [b'\n', b'%', b'%', ..] => return length,
            [b'\n', ..] if depth <= 0 => return length,
            [b'{', ..] => depth += 1,
            [b'}', ..] => depth -= 1,
            _ => {}
        }
        length += c::token_length(&text[length..]);
    }
}
