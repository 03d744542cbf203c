//! Reads flex's patterns.

use std::collections::HashMap;
use std::rc::Rc;

use super::expression::{ByteSet, Expression, byte_set};
use super::matcher::Matcher;

/// How deeply groups, repetitions and definitions may nest. All that walks a pattern recurses.
const DEPTH: usize = 50;
/// The parts of a pattern with its definitions filled in.
const SIZE: usize = 20_000;
/// The same for one that matches the empty string, since leaving that out can square its size.
const NULLABLE_SIZE: usize = 300;
const REPETITIONS: usize = 1_000;

/// The error says what is wrong.
type Read<T> = Result<T, String>;

/// The pattern of a rule.
pub struct Pattern {
    pub starts_line: bool,
    /// Where the file ignores case, so do this and the context by themselves.
    pub body: Expression,
    /// What has to follow. For `$`, that is a line end.
    pub context: Option<Expression>,
    /// The body and the context.
    pub whole: Expression,
    /// The body, if it is written as one text.
    pub literal: Option<String>,
    matcher: Matcher,
}

impl Pattern {
    /// Whether it matches all of `text`, with its context.
    pub fn matches(&self, text: &[u8]) -> bool {
        self.matcher.matches(text)
    }

    pub fn matches_in_some_case(&self, word: &str) -> bool {
        let spellings = [word.to_owned(), word.to_ascii_lowercase(), word.to_ascii_uppercase()];
        spellings.iter().any(|it| self.matches(it.as_bytes()))
    }

    pub fn is_for_names(&self) -> bool {
        self.matches_in_some_case("anyword")
    }

    /// Whether it matches whatever stands around the text.
    pub fn is_unconditional(&self) -> bool {
        !self.starts_line && self.context.is_none()
    }
}

#[derive(Clone)]
struct Definition {
    expression: Rc<Expression>,
    size: usize,
    height: usize,
}

pub struct Patterns<'a> {
    written: &'a HashMap<&'a str, &'a str>,
    read: HashMap<&'a str, Read<Definition>>,
    /// The definitions that have been read, each after those that it uses.
    pub finished: Vec<(&'a str, Rc<Expression>)>,
    /// A pattern tells bytes above ASCII apart, so the input cannot be text.
    pub needs_bytes: bool,
}

/// The length of the pattern that `text` starts with: up to white space that is not part of it.
pub fn length(text: &str) -> usize {
    let (bytes, mut offset) = (text.as_bytes(), 0);
    // `depth` counts parentheses from the one that lets white space in.
    let (mut closer, mut depth) = (None, 0_usize);
    while offset < bytes.len() {
        match (&bytes[offset..], closer) {
            ([b'\n', b'%', b'%', ..], _) => break,
            ([b'\n', ..], _) | ([b' ' | b'\t', ..], None) if depth == 0 => break,
            ([b'\\', next, ..], _) if *next != b'\n' => offset += 1,
            ([b'[', b':', ..], Some(b']')) => {
                offset += named_class(&text[offset..]).map_or(0, |(_, length)| length - 1);
            }
            ([byte, ..], Some(wanted)) if *byte == wanted => closer = None,
            ([b'"', ..], None) => closer = Some(b'"'),
            ([b'[', rest @ ..], None) => {
                closer = Some(b']');
                offset +=
                    usize::from(rest.starts_with(b"]")) + 2 * usize::from(rest.starts_with(b"^]"));
            }
            ([b'(', rest @ ..], None) => {
                let mut flags = rest.iter().take_while(|flag| b"?isx#".contains(flag));
                let is_free = rest.starts_with(b"?") && flags.any(|flag| b"x#".contains(flag));
                depth += usize::from(depth > 0 || is_free);
            }
            ([b')', ..], None) => depth = depth.saturating_sub(1),
            _ => {}
        }
        offset += 1;
    }
    offset
}

/// The `[:name:]` or `[:^name:]` that `text` starts with, and its length.
fn named_class(text: &str) -> Option<(ByteSet, usize)> {
    let name = text.strip_prefix("[:")?;
    let name = &name[..name.bytes().take(10).position(|byte| byte == b':')?];
    let contains: fn(&u8) -> bool = match name.trim_start_matches('^') {
        "alnum" => u8::is_ascii_alphanumeric,
        "alpha" => u8::is_ascii_alphabetic,
        "blank" => |byte| matches!(byte, b' ' | b'\t'),
        "cntrl" => u8::is_ascii_control,
        "digit" => u8::is_ascii_digit,
        "graph" => u8::is_ascii_graphic,
        "lower" => u8::is_ascii_lowercase,
        "print" => |byte| matches!(byte, b' '..=b'~'),
        "punct" => u8::is_ascii_punctuation,
        "space" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
        "upper" => u8::is_ascii_uppercase,
        "xdigit" => u8::is_ascii_hexdigit,
        _ => return None,
    };
    let set = byte_set(|byte| contains(&byte) != name.starts_with('^'));
    text[2 + name.len()..].starts_with(":]").then_some((set, name.len() + 4))
}

impl<'a> Patterns<'a> {
    pub fn new(written: &'a HashMap<&'a str, &'a str>) -> Self {
        Self { written, read: HashMap::new(), finished: Vec::new(), needs_bytes: false }
    }

    pub fn rule(&mut self, text: &str, ignores_case: bool) -> Read<Pattern> {
        let text = self.with_anchors(text);
        let mut reader = Reader::new(self, &text, 0);
        let starts_line = reader.eat("^");
        let body = reader.choice()?;
        let mut context = if reader.eat("/") { Some(reader.choice()?) } else { None };
        if reader.eat("$") {
            let parts = context.into_iter().chain([Expression::Byte(b'\n')]);
            context = Some(Expression::Sequence(parts.collect()));
        }
        reader.finish()?;
        if body.is_nullable() && reader.size > NULLABLE_SIZE {
            return Err("it is large and matches the empty string".to_owned());
        }
        let body = match &context {
            Some(context) if !context.is_nullable() => body,
            _ => body.nonempty().ok_or("it matches nothing but the empty string")?,
        };
        let literal = body.literal();
        let cased =
            |it: Expression| if ignores_case { Expression::Case(true, it.into()) } else { it };
        let (body, context) = (cased(body), context.map(cased));
        let whole =
            Expression::Sequence([body.clone()].into_iter().chain(context.clone()).collect());
        let matcher = Matcher::new(&whole);
        Ok(Pattern { starts_line, body, context, whole, literal, matcher })
    }

    /// A definition with an anchor is filled in without parentheses. It can only be meant to stand
    /// at an end of the pattern.
    fn with_anchors(&self, text: &str) -> String {
        let mut text = text.to_owned();
        let anchored = |name: &str| {
            let value = self.written.get(name).filter(|value| is_anchored(value))?;
            Some(&value[..length(value)])
        };
        for _ in 0..DEPTH {
            if let Some((name, rest)) = text.strip_prefix('{').and_then(|it| it.split_once('}'))
                && let Some(value) = anchored(name)
            {
                text = format!("{value}{rest}");
            } else if let Some((rest, name)) =
                text.strip_suffix('}').and_then(|it| it.rsplit_once('{'))
                && let Some(value) = anchored(name)
            {
                text = format!("{rest}{value}");
            } else {
                break;
            }
        }
        text
    }

    /// Reads a definition, which adds it to `finished`.
    pub fn define(&mut self, name: &str) -> Read<()> {
        if self.written.get(name).is_some_and(|value| is_anchored(value)) {
            return Err("it has an anchor, so it is written out where it is used".to_owned());
        }
        self.definition(name, 0).map(drop)
    }

    fn definition(&mut self, name: &str, depth: usize) -> Read<Definition> {
        let found = self.written.get_key_value(name);
        let (&name, &text) = found.ok_or_else(|| format!("`{name}` is not defined"))?;
        if let Some(known) = self.read.get(name) {
            return known.clone();
        }
        self.read.insert(name, Err(format!("`{name}` is defined in terms of itself")));
        let mut reader = Reader::new(self, &text[..length(text)], depth);
        let read = reader.choice().and_then(|expression| {
            reader.finish()?;
            let (size, height) = (reader.size, reader.deepest - depth);
            Ok(Definition { expression: expression.into(), size, height })
        });
        self.finished.extend(read.iter().map(|it| (name, it.expression.clone())));
        self.read.insert(name, read.clone());
        read
    }
}

fn is_anchored(definition: &str) -> bool {
    let text = &definition[..length(definition)];
    text.starts_with('^') || text.ends_with('$') && !text.ends_with("\\$")
}

struct Reader<'r, 'a> {
    patterns: &'r mut Patterns<'a>,
    rest: &'r str,
    depth: usize,
    deepest: usize,
    size: usize,
    dot_takes_newline: bool,
    skips_space: bool,
}

impl<'r, 'a> Reader<'r, 'a> {
    fn new(patterns: &'r mut Patterns<'a>, rest: &'r str, depth: usize) -> Self {
        let (dot_takes_newline, skips_space) = (false, false);
        Self { patterns, rest, depth, deepest: depth, size: 0, dot_takes_newline, skips_space }
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Read<char> {
        let character = self.rest.chars().next().ok_or("it ends too early")?;
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    fn up_to(&mut self, closer: &str) -> Read<&'r str> {
        let before;
        (before, self.rest) =
            self.rest.split_once(closer).ok_or_else(|| format!("a `{closer}` is missing"))?;
        Ok(before)
    }

    fn finish(&self) -> Read<()> {
        self.rest.chars().next().map_or(Ok(()), |stray| Err(format!("a `{stray}` is out of place")))
    }

    fn reach(&mut self, depth: usize, size: usize) -> Read<()> {
        (self.deepest, self.size) = (self.deepest.max(depth), self.size + size);
        if depth > DEPTH || self.size > SIZE { Err("it is too large".to_owned()) } else { Ok(()) }
    }

    fn choice(&mut self) -> Read<Expression> {
        self.depth += 1;
        self.reach(self.depth, 1)?;
        let mut parts = vec![self.sequence()?];
        while self.eat("|") {
            parts.push(self.sequence()?);
        }
        self.depth -= 1;
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Choice(parts) })
    }

    fn sequence(&mut self) -> Read<Expression> {
        let mut parts = Vec::new();
        loop {
            self.rest = if self.skips_space { self.rest.trim_start() } else { self.rest };
            if self.eat("(?#") {
                self.up_to(")")?;
            } else if self.skips_space && self.eat("/*") {
                self.up_to("*/")?;
            } else if matches!(self.rest, "" | "$") || self.rest.starts_with(['|', ')', '/']) {
                return Ok(if parts.len() == 1 {
                    parts.remove(0)
                } else {
                    Expression::Sequence(parts)
                });
            } else {
                parts.push(self.repeated()?);
            }
        }
    }

    fn repeated(&mut self) -> Read<Expression> {
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let mut expression = self.atom()?;
        while let Some((least, most)) = self.repetition()? {
            self.reach(self.deepest + 1, 1)?;
            expression = Expression::Repeat(expression.into(), least, most);
        }
        self.reach(outer, 1)?;
        Ok(expression)
    }

    fn repetition(&mut self) -> Read<Option<(usize, Option<usize>)>> {
        self.rest = if self.skips_space { self.rest.trim_start() } else { self.rest };
        let bounds = match self.rest.as_bytes() {
            [b'*', ..] => (0, None),
            [b'+', ..] => (1, None),
            [b'?', ..] => (0, Some(1)),
            [b'{', b'0'..=b'9', ..] => {
                let text = &self.up_to("}")?[1..];
                let wrong = || format!("`{{{text}}}` is no count up to {REPETITIONS}");
                let number = |digits: &str, least: usize| {
                    let number = digits.trim().parse().ok();
                    number.filter(|it| (least..=REPETITIONS).contains(it)).ok_or_else(wrong)
                };
                let (least, most) = text.split_once(',').unwrap_or((text, text));
                let least = number(least, 0)?;
                return Ok(Some((
                    least,
                    (!most.is_empty()).then(|| number(most, least)).transpose()?,
                )));
            }
            _ => return Ok(None),
        };
        self.next()?;
        Ok(Some(bounds))
    }

    fn atom(&mut self) -> Read<Expression> {
        if self.eat("(") {
            self.group()
        } else if self.eat(".") {
            Ok(Expression::Class(byte_set(|byte| byte != b'\n' || self.dot_takes_newline).into()))
        } else if self.eat("[") {
            self.classes()
        } else if self.eat("{") {
            let name = self.up_to("}")?;
            let Definition { expression, size, height } =
                self.patterns.definition(name, self.depth)?;
            self.reach(self.depth + height, size)?;
            Ok(Expression::Named(name.to_owned(), expression))
        } else if self.eat("\"") {
            let mut parts = Vec::new();
            while !self.eat("\"") {
                parts.push(self.single()?);
            }
            self.reach(self.depth, parts.len())?;
            Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Sequence(parts) })
        } else if self.rest.starts_with(['*', '+', '?']) {
            Err(format!("a `{}` has nothing to repeat", self.next()?))
        } else {
            self.single()
        }
    }

    fn single(&mut self) -> Read<Expression> {
        let single = self.character()?;
        self.patterns.needs_bytes |= matches!(single, Expression::Byte(0x80..));
        Ok(single)
    }

    fn group(&mut self) -> Read<Expression> {
        let (outer, mut case, mut is_on) = ((self.dot_takes_newline, self.skips_space), None, true);
        for flag in if self.eat("?") { self.up_to(":")? } else { "" }.chars() {
            match flag {
                '-' => is_on = false,
                'i' => case = Some(is_on),
                's' => self.dot_takes_newline = is_on,
                'x' => self.skips_space = is_on,
                _ => return Err(format!("`{flag}` is no option of a group")),
            }
        }
        let inner = self.choice()?;
        (self.dot_takes_newline, self.skips_space) = outer;
        match case {
            _ if !self.eat(")") => Err("a `)` is missing".to_owned()),
            Some(ignores) => Ok(Expression::Case(ignores, inner.into())),
            None => Ok(inner),
        }
    }

    fn character(&mut self) -> Read<Expression> {
        let is_escaped = self.eat("\\");
        let (start, radix, most) = if self.rest.starts_with('x') { (1, 16, 2) } else { (0, 8, 3) };
        let digits = self.rest.chars().skip(start).take(most).take_while(|it| it.is_digit(radix));
        let end = start + digits.count();
        if is_escaped && let Ok(value) = u32::from_str_radix(&self.rest[start..end], radix) {
            self.rest = &self.rest[end..];
            return Ok(Expression::Byte(value as u8));
        }
        let character = self.next()?;
        Ok(match "abtnvfr".find(character).filter(|_| is_escaped) {
            Some(index) => Expression::Byte(0x07 + index as u8),
            None if character.is_ascii() => Expression::Byte(character as u8),
            None => Expression::Character(character),
        })
    }

    /// A class, and those that `{-}` and `{+}` join to it.
    fn classes(&mut self) -> Read<Expression> {
        let mut set = self.class()?;
        while let Some(adds) = [("{+}[", true), ("{-}[", false)].iter().find(|it| self.eat(it.0)) {
            let other = self.class()?;
            set = std::array::from_fn(|byte| if other[byte] { adds.1 } else { set[byte] });
        }
        self.patterns.needs_bytes |= set[0x80..].iter().any(|&is_in| is_in != set[0x80]);
        Ok(Expression::Class(set.into()))
    }

    fn class(&mut self) -> Read<ByteSet> {
        let (is_negated, mut set, mut is_first) = (self.eat("^"), [false; 256], true);
        while std::mem::take(&mut is_first) || !self.eat("]") {
            if let Some((named, length)) = named_class(self.rest) {
                set = std::array::from_fn(|byte| set[byte] || named[byte]);
                self.rest = &self.rest[length..];
                continue;
            }
            let low = self.character()?;
            let is_range = !self.rest.starts_with("-]") && self.eat("-");
            match (if is_range { self.character()? } else { low.clone() }, low) {
                (Expression::Byte(high), Expression::Byte(low)) if low <= high => {
                    set[usize::from(low)..=usize::from(high)].fill(true);
                }
                // To flex these are so many bytes.
                (_, Expression::Character(character)) if !is_range => {
                    character.to_string().bytes().for_each(|byte| set[usize::from(byte)] = true);
                }
                _ => return Err("a range runs backwards, or beyond single bytes".to_owned()),
            }
        }
        Ok(set.map(|is_in| is_in != is_negated))
    }
}
