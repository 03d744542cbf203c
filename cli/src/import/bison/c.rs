//! As much of C as it takes to see what an action does: tokens, macros and functions.

use std::collections::HashMap;

/// How often macros are expanded within the results of macros.
const EXPANSION_ROUNDS: usize = 6;
/// An action that has grown to this many tokens is expanded no further.
const EXPANSION_SIZE: usize = 5_000;

pub fn is_word(token: &str) -> bool {
    token.starts_with(|first: char| first == '_' || first.is_ascii_alphabetic())
}

/// The length of the token, comment or white space that `text` starts with.
pub fn token_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    match bytes {
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |end| end + 4),
        [b'/', b'/', ..] => text.find('\n').unwrap_or(text.len()),
        [quote @ (b'"' | b'\''), ..] => {
            let mut offset = 1;
            while let Some(byte) = bytes.get(offset).filter(|&&byte| byte != b'\n') {
                if byte == quote {
                    return offset + 1;
                }
                offset += 1 + usize::from(*byte == b'\\');
            }
            offset.min(text.len())
        }
        [b'#', b'#', ..] | [b'+', b'+' | b'=', ..] | [b'-', b'-' | b'=', ..] => 2,
        [first, ..] if is_part(&first) => bytes.iter().take_while(is_part).count(),
        _ => text.chars().next().map_or(0, char::len_utf8),
    }
}

/// Without comments and white space.
pub fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let token;
        (token, text) = text.split_at(token_length(text));
        let is_comment = token.starts_with("/*") || token.starts_with("//");
        if !is_comment && !token.trim().is_empty() && token != "\\" {
            tokens.push(token.to_owned());
        }
    }
    tokens
}

/// The number of tokens from an opening bracket to its partner, both included.
pub fn group_length(tokens: &[String]) -> usize {
    let mut depth = 0_isize;
    let closes = |token: &String| {
        depth += isize::from(matches!(&**token, "(" | "{" | "["));
        depth -= isize::from(matches!(&**token, ")" | "}" | "]"));
        depth <= 0
    };
    tokens.iter().position(closes).map_or(tokens.len(), |last| last + 1)
}

/// The arguments in the parentheses that `tokens` start with.
pub fn arguments(tokens: &[String]) -> Vec<&[String]> {
    let inner = tokens.get(1..group_length(tokens).saturating_sub(1)).unwrap_or_default();
    let (mut arguments, mut start, mut index) = (Vec::new(), 0, 0);
    while index < inner.len() {
        if inner[index] == "," {
            arguments.push(&inner[start..index]);
            start = index + 1;
        }
        index += group_length(&inner[index..]);
    }
    arguments.push(&inner[start..]);
    arguments
}

struct Macro {
    parameters: Option<Vec<String>>,
    body: Vec<String>,
}

/// What the code around the rules defines.
#[derive(Default)]
pub struct Definitions {
    macros: HashMap<String, Macro>,
    functions: HashMap<String, Vec<String>>,
}

impl Definitions {
    pub fn read(&mut self, code: &str) {
        let mut plain = String::new();
        for line in code.replace("\\\n", " ").lines() {
            match line.trim_start().strip_prefix('#').map(str::trim_start) {
                Some(directive) => self.read_macro(directive.strip_prefix("define").unwrap_or("")),
                None => plain.extend([line, "\n"]),
            }
        }
        let (tokens, mut index, mut name) = (tokens(&plain), 0, None);
        while index < tokens.len() {
            let length = group_length(&tokens[index..]);
            match &*tokens[index] {
                "(" => name = index.checked_sub(1),
                ";" => name = None,
                "{" => {
                    let body =
                        |name: usize| (tokens[name].clone(), tokens[index..][..length].into());
                    self.functions.extend(name.take().map(body));
                }
                _ => {}
            }
            index += length;
        }
    }

    fn read_macro(&mut self, definition: &str) {
        let tokens = tokens(definition);
        let Some((name, rest)) = tokens.split_first() else { return };
        let has_parameters =
            definition.trim_start().strip_prefix(&**name).is_some_and(|it| it.starts_with('('));
        let parameters =
            has_parameters.then(|| arguments(rest).iter().map(|it| it.concat()).collect());
        let body = rest[if has_parameters { group_length(rest) } else { 0 }..].to_vec();
        self.macros.entry(name.clone()).or_insert(Macro { parameters, body });
    }

    pub fn function(&self, name: &str) -> Option<&[String]> {
        self.functions.get(name).map(Vec::as_slice)
    }

    /// Expands macros, except those for which `is_kept` holds.
    pub fn expand(&self, mut tokens: Vec<String>, is_kept: &dyn Fn(&str) -> bool) -> Vec<String> {
        for _ in 0..EXPANSION_ROUNDS {
            let (mut expanded, mut rest) = (Vec::new(), &tokens[..]);
            while let Some((token, after)) = rest.split_first() {
                rest = after;
                let found = self.macros.get(token);
                match found.filter(|_| !is_kept(token) && expanded.len() < EXPANSION_SIZE) {
                    Some(found) if found.parameters.is_none() => found.apply(&[], &mut expanded),
                    Some(found) if rest.first().is_some_and(|next| next == "(") => {
                        found.apply(&arguments(rest), &mut expanded);
                        rest = &rest[group_length(rest)..];
                    }
                    _ => expanded.push(token.clone()),
                }
            }
            if expanded == tokens {
                break;
            }
            tokens = expanded;
        }
        tokens
    }
}

impl Macro {
    fn apply(&self, arguments: &[&[String]], output: &mut Vec<String>) {
        let mut pastes = false;
        for token in &self.body {
            if token == "##" {
                pastes = true;
                continue;
            }
            let position = self.parameters.iter().flatten().position(|name| name == token);
            let argument = position.and_then(|position| arguments.get(position).copied());
            let argument = argument.filter(|_| output.len() < EXPANSION_SIZE);
            for token in argument.unwrap_or(std::slice::from_ref(token)) {
                let pasted = std::mem::take(&mut pastes);
                match output.last_mut().filter(|last| pasted && last.len() < EXPANSION_SIZE) {
                    Some(last) => *last += token,
                    None => output.push(token.clone()),
                }
            }
        }
    }
}
