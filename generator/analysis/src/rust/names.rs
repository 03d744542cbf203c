//! Identifiers: which words can be one, and which ones some code uses.

use super::lexer::{self, Kind, Token};
use crate::collections::FastSet;

pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do \
        dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
        override priv pub ref return self static struct super trait true try type typeof unsafe \
        unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// The name that an identifier stands for: `r#x` and `x` are one name.
pub fn unraw(identifier: &str) -> &str {
    identifier.strip_prefix("r#").unwrap_or(identifier)
}

/// A Rust identifier for a name in a grammar, which may be a keyword or hold dots and dashes.
pub fn identifier(name: &str) -> String {
    let is_allowed =
        |character: char| character.is_ascii_alphanumeric() || character.is_alphabetic();
    let word: String =
        name.chars().map(|character| if is_allowed(character) { character } else { '_' }).collect();
    match &*word {
        "" | "_" | "self" | "Self" | "super" | "crate" => word + "_",
        _ if is_keyword(&word) => format!("r#{word}"),
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => format!("_{word}"),
        _ => word,
    }
}

/// The lifetimes of some code, and the words whose meaning comes from its scope: those that follow
/// no `::`, `.` or `$`.
pub fn path_starts(code: &str) -> impl Iterator<Item = Token<'_>> {
    let mut before = ["", ""];
    lexer::significant_tokens(code).filter(move |token| {
        let is_qualified = match before {
            [first, "."] => first != ".",
            [":", ":"] => code[..token.start].trim_end().ends_with("::"),
            [_, last] => last == "$",
        };
        before = [before[1], token.text];
        token.kind == Kind::Lifetime || token.kind == Kind::Word && !is_qualified
    })
}

/// The names that occur in some pieces of code. The sets have no order, and are for look-up.
#[derive(Clone, Debug, Default)]
pub struct Names<'a> {
    /// Without `r#`. Keywords are among them.
    pub identifiers: FastSet<&'a str>,
    /// Lifetimes and labels, with their `'`.
    pub lifetimes: FastSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn add(&mut self, code: &'a str) {
        for token in lexer::tokens(code) {
            match token.kind {
                Kind::Word => _ = self.identifiers.insert(unraw(token.text)),
                Kind::Lifetime => _ = self.lifetimes.insert(token.text),
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_gives_an_identifier() {
        let names = ["a.b-c", "type", "self", "1st", ""];
        assert_eq!(names.map(identifier), ["a_b_c", "r#type", "self_", "_1st", "_"]);
    }

    #[test]
    fn names_are_found_in_code_but_not_in_strings_or_comments() {
        let mut names = Names::default();
        names.add(r#"r#type::<'a>("text {value:>width$}", 'c') // comment"#);
        assert_eq!(names.identifiers, FastSet::from_iter(["type"]));
        assert_eq!(names.lifetimes, FastSet::from_iter(["'a"]));
    }
}
