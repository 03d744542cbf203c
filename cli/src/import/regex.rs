//! A pattern of the `regex` crate, and its spelling for zubr.

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{Compiler, Config};
use regex_automata::{Anchored, Input};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Literal, Look, Repetition};

/// In bytes. No lexer could hold a larger one.
pub const LARGEST_AUTOMATON: usize = 4 << 20;

#[derive(Clone, Debug)]
pub struct Regex {
    /// It has this meaning without any flags from outside.
    text: String,
    pub hir: Hir,
}

impl Regex {
    /// The error is a message.
    pub fn new(text: &str) -> Result<Self, String> {
        match ParserBuilder::new().build().parse(text) {
            Ok(hir) => Ok(Self { text: text.to_owned(), hir }),
            Err(regex_syntax::Error::Parse(error)) => Err(error.kind().to_string()),
            Err(regex_syntax::Error::Translate(error)) => Err(error.kind().to_string()),
            Err(error) => Err(error.to_string()),
        }
    }

    pub fn from_hir(hir: Hir) -> Self {
        Self { text: written(&hir), hir }
    }

    pub fn literal(text: &str) -> Self {
        Self { text: regex_syntax::escape(text), hir: Hir::literal(text.as_bytes()) }
    }

    /// The one text that it matches, if there is only one.
    pub fn as_literal(&self) -> Option<&str> {
        let HirKind::Literal(Literal(bytes)) = self.hir.kind() else { return None };
        str::from_utf8(bytes).ok()
    }

    /// A test of whether it matches all of a text.
    pub fn matcher(&self) -> impl Fn(&str) -> bool + use<> {
        let whole = Hir::concat(vec![self.hir.clone(), Hir::look(Look::End)]);
        let config = Config::new().nfa_size_limit(Some(LARGEST_AUTOMATON));
        let automaton = Compiler::new().configure(config).build_from_hir(&whole).ok();
        let machine = automaton.and_then(|it| PikeVM::new_from_nfa(it).ok());
        move |text| {
            let input = Input::new(text).anchored(Anchored::Yes);
            machine.as_ref().is_some_and(|it| it.is_match(&mut it.create_cache(), input))
        }
    }

    pub fn matches_empty(&self) -> bool {
        is_nullable(&self.hir)
    }

    /// The same without the empty text, which no token can be. `None` if nothing is left.
    pub fn non_empty(&self) -> Option<Self> {
        if !self.matches_empty() {
            return Some(self.clone());
        }
        let hir = non_empty(&self.hir)?;
        let with_plus =
            self.text.strip_suffix('*').and_then(|it| Self::new(&format!("{it}+")).ok());
        Some(with_plus.filter(|it| it.hir == hir).unwrap_or_else(|| Self::from_hir(hir)))
    }

    /// With its slashes, and as it was written if that can be.
    pub fn spelling(&self) -> String {
        let as_written = escaped(&self.text);
        let is_same = Self::new(&as_written).is_ok_and(|it| it.hir == self.hir);
        // A grammar reads `/*` as a comment, and in a verbose pattern a bracket may be in one.
        let is_safe = !as_written.starts_with('*') && !as_written.contains("(?x");
        format!("/{}/", if is_same && is_safe { as_written } else { escaped(&written(&self.hir)) })
    }
}

/// As one would write it. regex-syntax has a group around each part, and negates no class.
fn written(hir: &Hir) -> String {
    let part = |part: &Hir, is_repeated: bool| match part.kind() {
        HirKind::Class(_) | HirKind::Capture(_) => written(part),
        HirKind::Literal(text) if text.0.len() == 1 => written(part),
        HirKind::Alternation(_) => format!("({})", written(part)),
        _ if is_repeated => format!("({})", written(part)),
        _ => written(part),
    };
    match hir.kind() {
        HirKind::Empty => "()".to_owned(),
        HirKind::Literal(text) => regex_syntax::escape(&String::from_utf8_lossy(&text.0)),
        HirKind::Class(Class::Unicode(set))
            if set.ranges().last().is_some_and(|it| it.end() == char::MAX) =>
        {
            let mut others = set.clone();
            others.negate();
            let ranges = others.ranges().iter().map(|range| {
                let [start, end] =
                    [range.start(), range.end()].map(|it| regex_syntax::escape(&it.to_string()));
                if start == end { start } else { format!("{start}-{end}") }
            });
            let ranges: String = ranges.collect();
            if ranges.is_empty() { "(?s:.)".to_owned() } else { format!("[^{ranges}]") }
        }
        HirKind::Capture(capture) => format!("({})", written(&capture.sub)),
        HirKind::Concat(parts) => parts.iter().map(|it| part(it, false)).collect(),
        HirKind::Alternation(choices) => choices.iter().map(written).collect::<Vec<_>>().join("|"),
        HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
            let count = match (min, max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                _ => format!("{{{min},{}}}", max.map(|it| it.to_string()).unwrap_or_default()),
            };
            format!("{}{count}{}", part(sub, true), if *greedy { "" } else { "?" })
        }
        HirKind::Class(_) | HirKind::Look(_) => hir.to_string(),
    }
}

/// With an escape for each slash, and for what cannot be seen.
fn escaped(text: &str) -> String {
    let (mut spelled, mut follows_backslash) = (String::new(), false);
    for character in text.chars() {
        match character {
            '/' if !follows_backslash => spelled += "\\/",
            '\n' | '\r' | '\t' => spelled.extend(character.escape_default()),
            _ if character.is_control()
                || !character.is_ascii() && !character.is_alphanumeric() =>
            {
                spelled += &format!("\\x{{{:x}}}", u32::from(character));
            }
            _ => spelled.push(character),
        }
        follows_backslash = character == '\\' && !follows_backslash;
    }
    spelled
}

fn is_nullable(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

/// It recurses as deep as the pattern nests, which regex-syntax bounds.
fn non_empty(hir: &Hir) -> Option<Hir> {
    if !is_nullable(hir) {
        return Some(hir.clone());
    }
    let choices: Vec<Hir> = match hir.kind() {
        HirKind::Capture(capture) => return non_empty(&capture.sub),
        HirKind::Repetition(all) if !is_nullable(&all.sub) => {
            return Some(Hir::repetition(Repetition { min: 1, ..all.clone() }));
        }
        HirKind::Repetition(all) => {
            let rest =
                Repetition { min: 0, max: all.max.map(|it| it.saturating_sub(1)), ..all.clone() };
            vec![Hir::concat(vec![non_empty(&all.sub)?, Hir::repetition(rest)])]
        }
        HirKind::Alternation(choices) => choices.iter().filter_map(non_empty).collect(),
        // Each part may be the first that takes some text. The assertions before it still count.
        HirKind::Concat(parts) => (0..parts.len())
            .filter_map(|first| {
                let looks =
                    parts[..first].iter().filter(|it| matches!(it.kind(), HirKind::Look(_)));
                let rest = parts[first + 1..].iter().cloned();
                Some(Hir::concat(
                    looks.cloned().chain([non_empty(&parts[first])?]).chain(rest).collect(),
                ))
            })
            .collect(),
        _ => Vec::new(),
    };
    (!choices.is_empty()).then(|| Hir::alternation(choices))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_empty_text_is_taken_away() {
        for pattern in [r"a*", "(a|)b?", "(a?b*){0,2}", "a*|b", "(a*)*b?"] {
            let all = Regex::new(pattern).unwrap();
            let spelled = all.non_empty().unwrap().spelling();
            let (old, new) =
                (all.matcher(), Regex::new(spelled.trim_matches('/')).unwrap().matcher());
            for number in 1..128_u32 {
                let text = format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
                assert_eq!(new(&text), old(&text) && !text.is_empty(), "{pattern} on {text}");
            }
        }
        assert_eq!(Regex::new(r"\s*").unwrap().non_empty().unwrap().spelling(), r"/\s+/");
        assert!(Regex::new("()|").unwrap().non_empty().is_none());
    }
}
