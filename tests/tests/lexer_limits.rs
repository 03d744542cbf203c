//! What the lexer's limits let through, and what they refuse.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::source::Source;
use zubr::internals::{lexer, pipeline};

/// The number of states, or the line of the pattern that is blamed. The first pattern has line 1.
fn build(limit: usize, patterns: &[&str]) -> Result<usize, usize> {
    let tokens: String = patterns.iter().map(|it| format!("%token T /{it}/\n")).collect();
    let source = Source::new("g.y", &format!("{tokens}%define lex.max-states {limit}\n%%\ns: T;"));
    let mut diagnostics = Diagnostics::default();
    let (_, grammar) = pipeline::read(&source, &[], &mut diagnostics).unwrap();
    if let Ok(lexer) = lexer::build(&source, &grammar, &mut diagnostics) {
        return Ok(lexer.unwrap().dfa.states.len());
    }
    let message = diagnostics.into_sorted()[0].render(&source);
    assert!(message.contains(&format!("too large for a limit of {limit} states")), "{message}");
    let (_, place) = message.split_once("g.y:").unwrap();
    Err(place.split(':').next().unwrap().parse().unwrap())
}

#[test]
fn the_limit_counts_sets_of_nfa_states_exactly() {
    assert_eq!(build(257, &["[ab]*a[ab]{7}"]), Ok(257));
    assert_eq!(build(256, &["[ab]*a[ab]{7}"]), Err(1));
}

#[test]
fn the_order_in_which_choices_were_entered_makes_no_states() {
    let choices = Vec::from_iter(('a'..='h').map(|it| format!("{it}.*{}", it.to_uppercase())));
    assert_eq!(build(1_500, &[&format!(".*({})", choices.join("|"))]), Ok(512));
}

#[test]
fn a_unicode_class_makes_no_states() {
    assert_eq!(build(4, &[r"\p{XID_Start}\p{XID_Continue}*"]), Ok(3));
}

#[test]
fn the_pattern_that_needs_most_is_blamed() {
    assert_eq!(build(50, &["a{20}", "b{40}", "c{10}"]), Err(2));
    assert_eq!(build(600, &["a{400}", "[bc]*b[bc]{12}", "d+"]), Err(2));
}

#[test]
fn counts_are_limited_even_where_they_make_few_states() {
    assert_eq!(build(500, &["(a*){14000}b"]), Ok(3));
    assert_eq!(build(500, &["(a*){16000}b"]), Err(1));
}

#[test]
fn work_is_limited() {
    assert_eq!(build(1_000, &["(a?){990}b"]), Ok(993));
    // The loop in front keeps the work from being foreseen.
    assert_eq!(build(2_000, &["c*(a?){1900}b"]), Err(1));
}

#[test]
fn foreseeable_work_is_not_begun() {
    // Using up this budget would take minutes, and gigabytes.
    assert_eq!(build(1_000_000, &["c(a?){500000}b+"]), Err(1));
}

#[test]
fn work_is_not_foreseen_where_a_loop_or_a_first_match_spares_it() {
    assert_eq!(build(500, &["a*(a?){5000}b"]), Ok(3));
    assert_eq!(build(500, &["c(a??){5000}"]), Ok(3));
}

#[test]
fn a_chain_of_assertions_is_decided_at_once() {
    assert_eq!(build(500, &[r"(\ba?){3000}b"]), Ok(4));
}

#[test]
fn the_overlaps_of_sets_are_limited() {
    let sets = Vec::from_iter(('一'..).take(3_300).map(|it| format!("[a-{it}]x")));
    let pattern = sets.join("|");
    assert_eq!(build(1_000_000, &[&pattern]), Err(1));
}
