//! Checks the push parser between any two tokens, and offers it tokens that it must refuse.

use fastrand::Rng;
use zubr_runtime::ErrorKind;

use super::Check;
use super::adapter::{Error, Outcome, Push};
use super::coverage;
use super::inputs::Word;
use super::judge::{Judge, unquoted};
use super::oracle::Oracle;

/// Pushes the input up to its first error, and gives the outcome that `parse_tokens` would have.
pub fn parse(judge: Judge, mut parser: Box<dyn Push>, random: &mut Rng) -> Result<Outcome, String> {
    let Oracle { grammar, input, .. } = judge.oracle;
    for (position, word) in input.words.iter().enumerate() {
        intrude(judge, &mut *parser, position, random)?;
        let expected = prospect(judge, &*parser, position)?;
        let is_expected = expected.contains(&grammar.display_name(word.terminal));
        match parser.push(word) {
            Ok(()) => ensure!(is_expected, "it takes token {position}, but expects {expected:?}"),
            Err(error) => {
                ensure!(
                    !is_expected || is_excused(judge, &error),
                    "it expects {expected:?}: {error:?}"
                );
                return Ok(Outcome { value: None, errors: vec![error] });
            }
        }
    }
    intrude(judge, &mut *parser, input.words.len(), random)?;
    let expected = prospect(judge, &*parser, input.words.len())?;
    let can_finish = expected.contains(&grammar.display_name(grammar.end()));
    let outcome = parser.finish();
    match outcome.errors.first() {
        None => ensure!(can_finish, "it finishes, but said that it could not"),
        Some(error) => {
            ensure!(!can_finish || is_excused(judge, error), "it could finish: {error:?}")
        }
    }
    Ok(outcome)
}

/// Whether an error may come at a token that was expected.
fn is_excused(judge: Judge, error: &Error) -> bool {
    error.kind != ErrorKind::Syntax || judge.oracle.input.refusing.is_some()
}

/// Checks what the parser expects, and gives that, with the end if it can finish.
fn prospect(judge: Judge, parser: &dyn Push, position: usize) -> Result<Vec<String>, String> {
    let (grammar, prospect) = (judge.oracle.grammar, parser.prospect());
    let mut names: Vec<String> =
        prospect.expected.iter().map(|it| unquoted(it).to_owned()).collect();
    let end = grammar.display_name(grammar.end());
    ensure!(!names.contains(&end), "the end is no token: {prospect:?}");
    names.extend(prospect.can_finish.then_some(end));

    judge.expected(position, names.iter().map(String::as_str))?;
    Ok(names)
}

/// Now and then pushes a token that cannot come next. The rest of the parse shows any harm.
fn intrude(judge: Judge, parser: &mut dyn Push, position: usize, random: &mut Rng) -> Check {
    let Oracle { grammar, input, next, .. } = judge.oracle;
    let terminal = random.usize(..grammar.end());
    let is_wrong = next.get(position).is_some_and(|next| !next.at_most.contains(&terminal));
    if !is_wrong || input.refusing.is_some() || parser.prospect().expected.is_empty() {
        return Ok(());
    }
    let word = Word::new(grammar, terminal, 99, 1000);
    let error = parser.push(&word).err().ok_or(format!("it takes {word:?} at {position}"))?;
    let is_refusal = error.kind == ErrorKind::Syntax && error.span == word.span;
    ensure!(is_refusal, "{word:?} at {position} is not refused: {error:?}");
    coverage::note("a refused token");
    judge.expected(position, error.expected.iter().map(String::as_str))
}
