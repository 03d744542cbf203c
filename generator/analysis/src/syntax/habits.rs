//! Advice for syntax errors that come from the habits of other tools and notations.

use super::token::{Kind, Token};
use crate::source::Source;

pub(super) const PATTERN: &str = "a pattern stands between slashes: `%token NAME /[0-9]+/`";
pub(super) const RUST_ITEM: &str = "Rust items stand in `%code { … }`, or after a second `%%`";
const SKIP: &str = "`%skip /pattern/` drops what it matches";
const RULE: &str =
    "a rule is written `name: symbols ;`, and its type before the `%%`: `%type <Type> name`";
const TYPE: &str = "a type stands in angle brackets, before its symbols: `%type <Type> name`";

/// What takes the place of a directive of grmtools, flex or another tool.
pub(super) fn for_directive(name: &str) -> Option<&'static str> {
    Some(match name {
        "%epp" => "`%display NAME \"words\"` gives a symbol its name in messages",
        "%avoid-insert" => "a repair makes up a token's value only if it has a `%placeholder`",
        "%actiontype" => "`%define api.value.type {Type}` gives all nonterminals one type",
        "%ignore" => SKIP,
        "%s" | "%x" => "a start condition is a mode: `%mode name { declarations }`",
        _ => return None,
    })
}

/// A token that cannot stand where it does.
pub(super) struct Situation<'a> {
    pub source: &'a Source,
    pub previous: Token,
    pub current: Token,
    pub is_among_rules: bool,
}

impl Situation<'_> {
    /// What may have been meant.
    pub fn advice(&self) -> Option<&'static str> {
        let (previous, text) = (self.previous, self.source.file(self.current.span.file).text());
        let (rest, gap) = (&text[self.current.span.start..], &text[previous.span.end..]);
        let gap = gap.trim_start_matches([' ', '\t']);
        let previous_text = self.source.slice(previous.span);
        Some(match (previous.kind, self.current.kind) {
            (Kind::Directive, _)
                if matches!(previous_text, "%skip" | "%more")
                    && (gap.starts_with("//") || gap.starts_with("/*")) =>
            {
                "this line holds a comment; in a pattern, a slash is written `\\/`"
            }
            (Kind::Arrow, _) if self.source.slice(self.current.span) == "skip" => SKIP,
            (_, Kind::Punctuation(b'(')) if previous_text == "pop" => "`pop` takes no parentheses",
            (_, Kind::Condition) => {
                "`#[cfg]` stands before an alternative, a rule or a declaration"
            }
            _ if rest.starts_with("=>") => {
                "an action stands in braces, with no `=>`: `{ $1 + $3 }`"
            }
            _ if starts_rust_item(self.line()) => RUST_ITEM,
            _ if self.is_among_rules => return self.advice_in_rules(),
            _ if self.line() == "grammar;" || self.line().starts_with("grammar(") => {
                "this looks like LALRPOP; a `.y` file has declarations, then `%%`, then rules"
            }
            (Kind::Tag, _) => TYPE,
            (_, Kind::Code) if previous_text == "%type" => TYPE,
            (Kind::Identifier | Kind::String, Kind::Punctuation(b'[')) => PATTERN,
            _ => return None,
        })
    }

    fn advice_in_rules(&self) -> Option<&'static str> {
        Some(match (self.previous.kind, self.current.kind) {
            (Kind::Tag, _) => {
                "a symbol takes no angle brackets; `expr[left]` names one, for `$left` to read"
            }
            (
                Kind::Identifier | Kind::Punctuation(b':'),
                Kind::Arrow | Kind::Punctuation(b'=' | b':'),
            ) => RULE,
            (Kind::Punctuation(b'['), _) | (_, Kind::Punctuation(b'[')) => {
                "`[name]` names the symbol before it; what is optional is written `x?` or `(x y)?`"
            }
            _ => return None,
        })
    }

    /// The line of the current token.
    fn line(&self) -> &str {
        let span = self.current.span;
        let (file, line) = (self.source.file(span.file), self.source.line_of(span));
        file.text()[file.line_start(line)..file.line_start(line + 1)].trim()
    }
}

fn starts_rust_item(line: &str) -> bool {
    let mut words = line.split_whitespace().skip_while(|word| word.starts_with("pub"));
    let is_keyword = |word| matches!(word, "use" | "fn" | "struct" | "enum" | "const" | "impl");
    words.next().is_some_and(is_keyword)
        && words.next().is_some_and(|name| name.starts_with(char::is_alphabetic))
}
