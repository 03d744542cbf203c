//! A contextual lexer against a chart parser that tries every token at every place.

use std::cmp::Reverse;

use fastrand::Rng;
use zubr_cli::internals::Input;
use zubr_runtime::__private::Kind;
use zubr_tests::chart::Chart;
use zubr_tests::patterns::{Rule, random_text, text_with_runs};
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::text_interpreter;

const KINDS: [&str; 5] = ["ielr", "lalr", "canonical-lr", "slr", "lr0"];
const LITERALS: [&str; 6] = ["a", "ab", "b", "-", "--", "é-"];

enum Token {
    Literal(&'static str),
    Pattern(Rule),
}

/// A match: the end that counts, the terminal, the token's end, and whether it splits a word.
struct Found {
    whole: usize,
    terminal: usize,
    end: usize,
    splits_word: bool,
}

/// All matches at `start`, the best first.
fn matches(tokens: &[Token], text: &str, start: usize) -> Vec<Found> {
    let mut all = Vec::new();
    for (terminal, token) in tokens.iter().enumerate() {
        let (ends, is_literal) = match token {
            Token::Literal(it) => {
                (text[start..].starts_with(it).then(|| (start + it.len(), start + it.len())), true)
            }
            Token::Pattern(rule) => (rule.ends(text, start), false),
        };
        let Some((whole, end)) = ends else { continue };
        let in_word = text[..end].ends_with(char::is_alphanumeric)
            && text[end..].starts_with(char::is_alphanumeric);
        all.push((!is_literal, Found { whole, terminal, end, splits_word: is_literal && in_word }));
    }
    all.sort_by_key(|(is_pattern, it)| (Reverse(it.whole), *is_pattern, it.terminal));
    all.into_iter().map(|(_, found)| found).collect()
}

/// The terminal and the end of each token, or the offset of the error. `chosen` counts the tokens
/// that a plain lexer would not give.
fn reference(
    grammar: &RandomGrammar,
    tokens: &[Token],
    text: &str,
    chosen: &mut usize,
) -> Result<Vec<(usize, usize)>, usize> {
    let (mut chart, mut read, mut start) = (Chart::empty(grammar, 0), Vec::new(), 0);
    while start < text.len() {
        let (expected, all) = (chart.expected(read.len()), matches(tokens, text, start));
        let can_come = |it: &Found| expected.contains(&Some(it.terminal));
        let index = all.iter().position(|it| can_come(it) && !it.splits_word).unwrap_or(0);
        let found = all.get(index).filter(|it| can_come(it)).ok_or(start)?;
        *chosen += usize::from(index > 0);
        chart.push(found.terminal);
        read.push((found.terminal, found.end));
        start = found.end;
    }
    if chart.accepts() { Ok(read) } else { Err(text.len()) }
}

#[test]
fn each_token_is_the_longest_that_can_come_next() {
    let (mut chosen, mut accepted, mut accepted_in_forks) = (0, 0, 0);
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let grammar = RandomGrammar::new(seed, Options::default());
        let mut literals = LITERALS.to_vec();
        random.shuffle(&mut literals);
        let token = |index: usize| match random.u8(0..3) {
            0 => Token::Literal(literals[index]),
            _ if seed % 4 == 0 => Token::Pattern(Rule::random(random, false)),
            _ => Token::Pattern(Rule { tail: None, ..Rule::random(random, seed % 4 == 1) }),
        };
        let tokens: Vec<Token> = (0..grammar.terminal_count).map(token).collect();
        let declare = |(index, token): (usize, &Token)| match token {
            Token::Literal(text) => format!("%token T{index} \"{text}\"\n"),
            Token::Pattern(rule) => format!("%token T{index} /{}/\n", rule.text()),
        };
        let source = tokens.iter().enumerate().map(declare).collect::<String>()
            + "%%"
            + grammar.text().split_once("%%").unwrap().1;
        let parser = text_interpreter(
            &source,
            &[("lex.contextual", "true"), ("lr.type", KINDS[seed as usize % 5])],
        );

        for round in 0..40 {
            let text = if round == 0 && seed % 8 == 2 {
                text_with_runs(random)
            } else {
                random_text(random, 6)
            };
            let input = Input::from_text(&text);
            let found = parser.parse(&parser.lex(&input), None).map(|tree| {
                let token = |node| match tree.kind(node) {
                    Kind::Token(terminal) => Some((terminal.index() - 3, tree.span(node).end)),
                    _ => None,
                };
                tree.descendants(tree.root()).filter_map(token).collect::<Vec<_>>()
            });
            let wanted = reference(&grammar, &tokens, &text, &mut chosen);
            assert_eq!(
                found.map_err(|it| it.span().start),
                wanted,
                "{text:?} with seed {seed} in\n{source}"
            );
            accepted += usize::from(wanted.is_ok());
            accepted_in_forks += usize::from(wanted.is_ok() && !parser.tables.conflicts.is_empty());
        }
    }
    assert!(
        chosen > 1000 && accepted > 1000 && accepted_in_forks > 500,
        "{chosen} {accepted} {accepted_in_forks}"
    );
}
