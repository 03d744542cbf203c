//! The grammars whose tokens depend on the parser, so that `lex` and the push parser cannot agree.

use zubr_runtime::{Error, ErrorKind};

use crate::generated::{any_token, hard_lexer};
use crate::invariants::{Actions, Outcomes};

macro_rules! check {
    ($grammar:ident, $text:ident, $recovers:ident) => {
        let outcomes = Outcomes {
            spans: $grammar::lex($text).filter_map(|token| Some(token.ok()?.1)).collect(),
            parsed: $grammar::parse($text),
            from_tokens: None,
            pushed: None,
            forest: $grammar::parse_forest($text),
        };
        outcomes.check($text, Actions::Plain);
        if $recovers {
            outcomes.check_recovery(&$grammar::parse_recovering($text), $text, Actions::Plain);
            outcomes.check_tree(&$grammar::parse_tree($text), $text, Actions::Plain);
        }
    };
}

pub fn check_any_token(text: &str, recovers: bool) {
    check!(any_token, text, recovers);
}

pub fn check_hard_lexer(text: &str, recovers: bool) {
    check!(hard_lexer, text, recovers);

    let describe = |error: Error| (error.to_string(), error.span());
    let parsed = hard_lexer::parse(text).map_err(describe);
    for size in [1, 2 + text.len() % 61] {
        let mut stream = hard_lexer::Stream::new();
        let fed = text.as_bytes().chunks(size).try_for_each(|chunk| stream.feed(chunk));
        match fed.and_then(|()| stream.finish()) {
            // Only a stream has `lex.max-token`.
            Err(error) if error.kind() == ErrorKind::Limit && text.len() > 400 => {}
            streamed => assert_eq!(streamed.map_err(describe), parsed),
        }
    }
}
