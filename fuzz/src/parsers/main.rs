//! All the ways to call a generated parser agree with each other. The first byte of the input
//! chooses the grammar. Its highest bit adds recovery, which can take a thousand times as long.

#![no_main]

mod extended;
mod invariants;

#[allow(dead_code)]
#[path = "../../../example-lua/src/ast.rs"]
mod ast;
#[path = "../../../example-lua/src/literal.rs"]
mod literal;

use invariants::{Actions, Outcomes};

#[allow(dead_code)]
mod generated {
    zubr_runtime::include_parser!(pub adjacent);
    zubr_runtime::include_parser!(pub ambiguous_sum);
    zubr_runtime::include_parser!(pub any_token);
    zubr_runtime::include_parser!(pub c_dprec);
    zubr_runtime::include_parser!(pub c_merge);
    zubr_runtime::include_parser!(pub controls);
    zubr_runtime::include_parser!(pub forks);
    zubr_runtime::include_parser!(pub gaps);
    zubr_runtime::include_parser!(pub hard_lexer);
    zubr_runtime::include_parser!(pub hostile);
    zubr_runtime::include_parser!(pub lexing);
    zubr_runtime::include_parser!(pub lua);
    zubr_runtime::include_parser!(pub palindromes);
    zubr_runtime::include_parser!(pub repairs);
    zubr_runtime::include_parser!(pub settings);
    zubr_runtime::include_parser!(pub stalling);
    zubr_runtime::include_parser!(pub strict);

    /// The grammar shows that a value needs no trait, and the checks compare values.
    impl PartialEq for strict::Unique {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
}

/// A function that parses a text in every way with this grammar, and checks the outcomes. In
/// brackets is the argument that `lex` and the functions for trees take, if any.
macro_rules! checker {
    ($grammar:ident($($argument:expr),*) $([$for_lexer:expr])?, $actions:expr) => {{
        use generated::$grammar;
        |text: &str, recovers: bool| {
            let lex = || $grammar::lex(text.as_ref() $(, $for_lexer)?);
            let outcomes = Outcomes {
                spans: lex().map(|token| token.map_or_else(|it| it.span(), |it| it.1)).collect(),
                parsed: $grammar::parse(text.as_ref() $(, $argument)*),
                from_tokens: Some($grammar::parse_tokens(lex() $(, $argument)*)),
                pushed: Some(lex()
                    .try_fold($grammar::Parser::new($($argument),*), |mut parser, token| {
                        let (token, span) = token?;
                        parser.push(token, span).map(|()| parser)
                    })
                    .and_then(|parser| parser.finish())),
                forest: $grammar::parse_forest(text $(, $for_lexer)?),
            };
            outcomes.check(text, $actions);
            if recovers {
                let recovered = $grammar::parse_recovering(text.as_ref() $(, $argument)*);
                outcomes.check_recovery(&recovered, text, $actions);
                outcomes.check_tree(&$grammar::parse_tree(text $(, $for_lexer)?), text, $actions);
            }
        }
    }};
}

const CHECKERS: [fn(&str, bool); 17] = [
    checker!(lua(), Actions::Plain),
    checker!(ambiguous_sum(), Actions::Plain),
    checker!(c_dprec(), Actions::Plain),
    checker!(c_merge(), Actions::Plain),
    checker!(controls(&mut String::new()), Actions::Steering),
    checker!(forks(&mut Vec::new()), Actions::Plain),
    checker!(hostile(), Actions::Plain),
    checker!(lexing(), Actions::Plain),
    checker!(palindromes(), Actions::Plain),
    checker!(repairs(), Actions::Plain),
    checker!(stalling(), Actions::Steering),
    checker!(strict(true)[true], Actions::Steering),
    checker!(gaps(), Actions::Plain),
    checker!(settings(), Actions::Plain),
    checker!(adjacent(), Actions::Steering),
    extended::check_any_token,
    extended::check_hard_lexer,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, text)) = bytes.split_first() {
        let check = CHECKERS[usize::from(choice & 0x7f) % CHECKERS.len()];
        check(&String::from_utf8_lossy(text), choice >= 0x80);
    }
});
