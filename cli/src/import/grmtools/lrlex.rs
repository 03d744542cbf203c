//! Reads a file of lrlex. It stops at the first mistake.

use zubr::internals::source::{Source, Span};

use crate::import::cursor::{Parsed, fail};
use crate::import::regex::Regex;

pub const INITIAL: &str = "INITIAL";

/// The options that are flags of a pattern, each with whether it is on by default.
const FLAGS: [(&str, char, bool); 6] = [
    ("case_insensitive", 'i', false),
    ("dot_matches_new_line", 's', true),
    ("ignore_whitespace", 'x', false),
    ("multi_line", 'm', true),
    ("swap_greed", 'U', false),
    ("unicode", 'u', true),
];

#[derive(Default)]
pub struct Lexer {
    /// The start states other than the first, each with whether it is exclusive.
    pub states: Vec<(String, bool)>,
    pub rules: Vec<Rule>,
    /// Those after the last rule.
    pub comments: String,
    /// What `%grmtools` has between its commas.
    options: Vec<String>,
}

pub struct Rule {
    pub comments: String,
    pub span: Span,
    pub states: Vec<String>,
    pub regex: Regex,
    /// `None` if the text is skipped.
    pub token: Option<String>,
    pub change: Option<Change>,
}

pub enum Change {
    Push(String),
    Pop,
    /// It empties the stack first.
    Replace(String),
}

/// Whether each rule of a file ends as one of lrlex does, and some give a token.
pub fn recognises(source: &Source) -> bool {
    let lines = source.text().lines().skip_while(|line| line.trim() != "%%").skip(1).map(str::trim);
    let rules =
        lines.take_while(|line| *line != "%%").filter(|it| !it.is_empty() && !it.starts_with("//"));
    let names: Vec<Option<Option<&str>>> = rules.map(|rule| Some(split(rule)?.2)).collect();
    source.text().trim_start().starts_with("%grmtools")
        || names.iter().all(Option::is_some) && names.iter().flatten().any(Option::is_some)
}

/// A rule's start with its pattern, the operator between `<` and `>`, and its token.
fn split(line: &str) -> Option<(&str, Option<&str>, Option<&str>)> {
    let (start, last) = line.rsplit_once([' ', '\t'])?;
    let operator = last.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    let name = operator.map_or(last, |it| it.1);
    let unquoted =
        ['"', '\''].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote));
    let token = if name == ";" { None } else { Some(unquoted?).filter(|it| !it.is_empty()) };
    let trimmed = start.trim_end();
    let ends_in_escape = (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
    let start = start.get(..trimmed.len() + usize::from(ends_in_escape)).unwrap_or(trimmed);
    Some((start, operator.map(|it| it.0), token))
}

pub fn read(source: &Source) -> Parsed<Lexer> {
    let (text, mut lexer, mut offset) = (source.text(), Lexer::default(), 0);
    if text.trim_start().starts_with("%grmtools") {
        let Some((open, close)) = text.find('{').zip(text.find('}')).filter(|it| it.0 < it.1)
        else {
            return fail(source.grammar().span(0..0), "`%grmtools` needs its options in braces");
        };
        lexer.options =
            text[open + 1..close].split(',').map(|it| it.split_whitespace().collect()).collect();
        offset = close + 1;
    }
    let mut sections = 0;
    for whole in text[offset..].split_inclusive('\n') {
        let (line, span) =
            (whole.trim(), source.grammar().span(offset..offset + whole.trim_end().len()));
        offset += whole.len();
        let may_be_comment =
            sections == 0 || lexer.has("allow_wholeline_comments", false) || split(line).is_none();
        match sections {
            _ if line.is_empty() => {}
            _ if line.starts_with("//") && may_be_comment => lexer.comments += &format!("{line}\n"),
            0 | 1 if line == "%%" => sections += 1,
            0 => lexer.declare(line, span)?,
            1 => lexer.add_rule(line, span)?,
            _ => return fail(span, "lrlex takes no code after the rules"),
        }
    }
    if sections == 0 {
        return fail(
            source.grammar().span(text.len()..text.len()),
            "expected `%%`, but the file ends",
        );
    }
    Ok(lexer)
}

impl Lexer {
    fn has(&self, option: &str, default: bool) -> bool {
        let set =
            self.options.iter().rfind(|it| it.trim_start_matches('!').eq_ignore_ascii_case(option));
        set.map_or(default, |it| !it.starts_with('!'))
    }

    fn declare(&mut self, line: &str, span: Span) -> Parsed<()> {
        let mut words = line.split_whitespace();
        let is_exclusive = match words.next().unwrap_or_default().as_bytes() {
            [b'%', b'x' | b'X', ..] => true,
            [b'%', b's' | b'S', ..] => false,
            _ => return fail(span, "expected `%s`, `%x` or `%%`"),
        };
        for name in words {
            let is_name = name.starts_with(|it: char| it.is_ascii_alphabetic())
                && name.chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it));
            if !is_name || self.state(name, span).is_ok() {
                return fail(span, format!("`{name}` cannot be the name of a new start state"));
            }
            self.states.push((name.to_owned(), is_exclusive));
        }
        Ok(())
    }

    fn state(&self, name: &str, span: Span) -> Parsed<String> {
        match name == INITIAL || self.states.iter().any(|state| state.0 == name) {
            true => Ok(name.to_owned()),
            false => fail(span, format!("no start state is named `{name}`")),
        }
    }

    fn add_rule(&mut self, line: &str, span: Span) -> Parsed<()> {
        let Some((start, operator, token)) = split(line) else {
            return fail(span, "a rule is a pattern, and then a token's name in quotes or `;`");
        };
        let (states, pattern) = match start.strip_prefix('<').map(|rest| rest.split_once('>')) {
            Some(Some((names, pattern))) => (
                names.split(',').map(|it| self.state(it.trim(), span)).collect::<Parsed<_>>()?,
                pattern,
            ),
            Some(None) => {
                return fail(span, "no `>` closes the start states; a pattern starts with `\\<`");
            }
            None => {
                let inclusive =
                    self.states.iter().filter(|state| !state.1).map(|state| state.0.clone());
                ([INITIAL.to_owned()].into_iter().chain(inclusive).collect(), start)
            }
        };
        let change = match operator.map(|it| (it, it.as_bytes())) {
            Some((text, [b'+', ..])) => Some(Change::Push(self.state(&text[1..], span)?)),
            Some((text, [b'-', ..])) => Some(self.state(&text[1..], span).map(|_| Change::Pop)?),
            Some((text, _)) => Some(Change::Replace(self.state(text, span)?)),
            None => None,
        };
        let regex =
            self.regex(pattern).or_else(|why| fail(span, format!("invalid pattern: {why}")))?;
        let (comments, token) = (std::mem::take(&mut self.comments), token.map(str::to_owned));
        self.rules.push(Rule { comments, span, states, regex, token, change });
        Ok(())
    }

    /// With only those flags that change its meaning.
    fn regex(&self, pattern: &str) -> Result<Regex, String> {
        let pattern = self.unescaped(pattern);
        let with = |flags: &str| match (flags.replace('u', ""), flags.contains('u')) {
            (others, false) if others.is_empty() => Regex::new(&pattern),
            (others, is_ascii) => {
                Regex::new(&format!("(?{others}{}){pattern}", if is_ascii { "-u" } else { "" }))
            }
        };
        let changed =
            FLAGS.iter().filter(|&&(name, flag, default)| self.has(name, default) != (flag == 'u'));
        let mut flags: String = changed.map(|it| it.1).collect();
        let mut regex = with(&flags)?;
        for flag in flags.clone().chars() {
            if let Some(plainer) =
                with(&flags.replace(flag, "")).ok().filter(|it| it.hir == regex.hir)
            {
                (regex, flags) = (plainer, flags.replace(flag, ""));
            }
        }
        Ok(regex)
    }

    /// As in lex, any character may have a backslash before it.
    fn unescaped(&self, pattern: &str) -> String {
        let (mut text, mut rest) = (String::new(), pattern);
        while let Some((before, after)) = rest.split_once('\\')
            && let Some(first) = after.chars().next()
        {
            text += before;
            let mut length = first.len_utf8();
            match first {
                '0'..='7' if self.has("octal", true) => {
                    length =
                        after.bytes().take(3).take_while(|it| (b'0'..b'8').contains(it)).count();
                    text += &format!(
                        "\\x{{{:x}}}",
                        u32::from_str_radix(&after[..length], 8).unwrap_or(0)
                    );
                }
                'b' if self.has("posix_escapes", false) => text += "\\x08",
                ' ' => text += "\\x20",
                _ if "afnrtvxuUpPdDsSwWAbBz".contains(first)
                    || regex_syntax::is_meta_character(first) =>
                {
                    text.extend(['\\', first]);
                }
                _ => text.push(first),
            }
            rest = &after[length..];
        }
        text + rest
    }
}
