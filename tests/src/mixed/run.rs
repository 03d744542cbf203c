//! Calls every entry point of one compiled grammar on its inputs.
//!
//! Each grammar has a process of its own, so that a crash or a hang ends no other. What the checks
//! have met goes to standard output, and failures go to standard error.

use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

use fastrand::Rng;
use zubr_runtime::ErrorKind;

use super::adapter::{Adapter, Entry, Outcome, Word};
use super::evaluate::Places;
use super::inputs::Input;
use super::judge::{Judge, unquoted};
use super::model::{Action, Grammar};
use super::oracle::Oracle;
use super::readings::Unsettled;
use super::values::{Value, WORLD, World};
use super::{Check, coverage, push, trees};

/// For the first start symbol. The others have a third as many.
const INPUTS: usize = 60;
/// A grammar needs about a second. This only keeps a hang from stopping the whole run.
const PATIENCE: Duration = Duration::from_secs(60);

/// The call that is being made, or was made last.
static CALL: Mutex<String> = Mutex::new(String::new());
/// What the last panic said.
static PANIC: Mutex<String> = Mutex::new(String::new());

fn lock(text: &Mutex<String>) -> MutexGuard<'_, String> {
    text.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The `main` of a batch, once it has chosen the grammar.
pub fn main(seed: u64, has_conflicts: bool, adapter: Adapter) {
    thread::spawn(|| {
        thread::sleep(PATIENCE);
        eprintln!("{}: it hangs", lock(&CALL));
        process::exit(1);
    });
    panic::set_hook(Box::new(|info| *lock(&PANIC) = info.to_string()));
    match catch_unwind(|| passes(seed, has_conflicts, &adapter)) {
        Ok(true) => return,
        Ok(false) => {}
        Err(_) => eprintln!("after {}, the test itself {}", lock(&CALL), lock(&PANIC)),
    }
    process::exit(1);
}

fn passes(seed: u64, has_conflicts: bool, adapter: &Adapter) -> bool {
    let (grammar, mut random) = (Grammar::new(seed), Rng::with_seed(seed));
    let mut failed = BTreeSet::new();
    for &start in &grammar.starts {
        let count = if start == 0 { INPUTS } else { INPUTS / 3 };
        for input in Input::sample(&grammar, start, count, &mut random) {
            let bnf = grammar.bnf(input.refusing);
            let oracle = Oracle::new(&grammar, has_conflicts, &bnf, &input);
            let mut trial =
                Trial { adapter, oracle: &oracle, random: random.fork(), failed: &mut failed };
            trial.run();
            for name in coverage::take() {
                println!("{name}");
            }
        }
    }
    failed.is_empty()
}

/// What a call gave, and the actions that it ran.
type Logged<T> = (T, Vec<Value>);

/// The calls on one input.
struct Trial<'a> {
    adapter: &'a Adapter,
    oracle: &'a Oracle<'a>,
    random: Rng,
    /// Each entry point reports only its first failure, which is on the shortest input.
    failed: &'a mut BTreeSet<&'static str>,
}

impl<'a> Trial<'a> {
    fn run(&mut self) {
        let Oracle { grammar, input, .. } = self.oracle;
        let twin = self.adapter.twins.iter().find(|twin| twin.start == input.start);
        let yacc = twin.and_then(|twin| self.call("yacc mode", None, || (twin.call)(input)));
        let yacc = yacc.filter(|(outcome, _)| outcome.errors.is_empty());
        // Yacc's choices may let other keywords fall back, and so parse other tokens.
        let is_comparable = twin.is_some() && !input.has_keyword(grammar);
        let allowed = match self.oracle.allowed() {
            Ok(allowed) => Some(allowed),
            Err(Unsettled::Ambiguous) => None,
            Err(Unsettled::TooLarge) => return coverage::note("an input with too many merges"),
        };
        let places = Places { words: &input.words, end: input.last_token_end() };
        let of_tokens = Judge { oracle: self.oracle, allowed: allowed.as_ref(), places };
        let of_text = Judge { places: Places { end: input.text.len(), ..places }, ..of_tokens };

        // The first outcome from tokens and the first from text, which the others must repeat.
        let mut firsts: [Option<Logged<Outcome>>; 2] = [None, None];
        for entry in self.adapter.entries.iter().filter(|entry| entry.start == input.start) {
            let Some(logged) = self.call(entry.name, None, || (entry.call)(input)) else {
                continue;
            };
            let judge = if entry.name.contains("_tokens") { of_tokens } else { of_text };
            self.report(entry.name, judge.outcome(&logged.0, &logged.1));
            self.fail_an_action(entry, &logged);
            match &mut firsts[usize::from(judge.places.end != places.end)] {
                Some(first) => self.report(entry.name, agree(&logged, first)),
                first => *first = Some(logged),
            }
        }
        let [Some(from_tokens), from_text] = &firsts else { return };
        let from_text = from_text.as_ref().unwrap_or(from_tokens);
        match &yacc {
            Some(yacc) if is_comparable => {
                self.report("against yacc mode", agree(from_text, yacc));
                if self.oracle.count != Some(1) {
                    coverage::note("yacc's value in fallback mode");
                }
            }
            None if is_comparable && self.oracle.error.is_none() => {
                coverage::note("a parse that yacc misses");
            }
            _ => {}
        }
        if input.start == 0 {
            self.lex();
            self.push(of_tokens, from_tokens);
        }
        self.trees(of_text, from_text);
        self.partial(from_text);
    }

    /// Makes a call, which must not panic, and must drop each value that it makes.
    fn call<T>(
        &mut self,
        name: &'static str,
        failing: Option<usize>,
        call: impl FnOnce() -> T,
    ) -> Option<Logged<T>> {
        let input = self.oracle.input;
        *lock(&CALL) = format!("{name} on {input}");
        WORLD.set(World { refusing: input.refusing, failing, ..World::default() });
        let result = catch_unwind(AssertUnwindSafe(call));
        let World { log, made, dropped, .. } = WORLD.take();
        if result.is_err() {
            self.report(name, Err(lock(&PANIC).clone()));
        } else if made != dropped {
            self.report(name, Err(format!("it makes {made} values, and drops {dropped}")));
        }
        Some((result.ok()?, log))
    }

    fn report(&mut self, name: &'static str, check: Check) {
        if let Err(why) = check
            && self.failed.insert(name)
        {
            eprintln!("{name} on {}: {why}", self.oracle.input);
        }
    }

    /// Repeats a good parse with an action that fails, which must be the last to run.
    fn fail_an_action(&mut self, entry: &Entry, (outcome, log): &Logged<Outcome>) {
        let Oracle { grammar, input, .. } = self.oracle;
        let can_fail = |rule: usize| {
            let action = grammar.rules.get(rule).map(|rule| &rule.action);
            matches!(action, Some(Action::Record(record)) if record.can_fail)
        };
        let labels =
            log.iter().map(|node| if let Value::Node(label, _) = node { *label } else { 0 });
        let labels: Vec<usize> = labels.collect();
        let candidates: Vec<usize> = labels.iter().copied().filter(|&it| can_fail(it)).collect();
        let Some(label) = self.random.choice(candidates).filter(|_| outcome.errors.is_empty())
        else {
            return;
        };
        let Some((failed, ran)) = self.call(entry.name, Some(label), || (entry.call)(input)) else {
            return;
        };
        let before = labels.iter().take_while(|&&it| it != label).count();
        let kinds: Vec<ErrorKind> = failed.errors.iter().map(|error| error.kind).collect();
        if failed.value.is_some() || kinds != [ErrorKind::Action] || ran != log[..before] {
            let why = format!("action {label} fails, and it gives {kinds:?} after {ran:?}");
            self.report(entry.name, Err(why));
        }
        coverage::note("an action that fails");
    }

    fn lex(&mut self) {
        let Oracle { grammar, input, .. } = self.oracle;
        let Some(lex) = self.adapter.lex else { return };
        let Some((tokens, _)) = self.call("lex", None, || lex(&input.text)) else { return };
        let wanted =
            input.words.iter().map(|word| (grammar.display_name(word.terminal), word.span));
        let found = tokens.iter().flatten().map(|&(name, span)| (unquoted(name).to_owned(), span));
        if tokens.is_err() || !found.eq(wanted) {
            self.report("lex", Err(format!("it gives {tokens:?}")));
        }
    }

    fn push(&mut self, judge: Judge, from_tokens: &Logged<Outcome>) {
        let (text, push) = (&*self.oracle.input.text.clone().leak(), self.adapter.push);
        let (new, mut random) = (|| push(text), self.random.fork());
        if let Some((outcome, log)) =
            self.call("Parser", None, || push::parse(judge, new(), &mut random))
        {
            let check = outcome.and_then(|outcome| {
                judge.outcome(&outcome, &log)?;
                agree(&(outcome, log), from_tokens)
            });
            self.report("Parser", check);
        }
        let words = &self.oracle.input.words;
        self.call("a Parser that is dropped", None, || {
            let mut parser = new();
            for word in &words[..random.usize(..=words.len())] {
                _ = parser.push(word);
            }
            if WORLD.with_borrow(|world| world.made > world.dropped) {
                coverage::note("a push parser dropped with values");
            }
        });
    }

    fn trees(&mut self, judge: Judge, (parsed, actions): &Logged<Outcome>) {
        let input = self.oracle.input;
        let found = self.adapter.trees.iter().rfind(|it| it.0 == input.start);
        let Some(&(start, parse_tree, parse_forest)) = found else { return };
        if start != 0 {
            coverage::note("a tree of a second start symbol");
        }
        let text = &*input.text.clone().leak();
        let mut chosen: Vec<_> = judge.allowed.iter().flat_map(|it| &it.readings).collect();
        chosen.retain(|it| {
            parsed.value.as_ref().is_some_and(|value| judge.explains(it, value, actions))
        });
        let tree =
            self.call("parse_tree", None, || trees::tree(judge, &*parse_tree(text), &chosen));
        let forest = self.call("parse_forest", None, || trees::forest(judge, parse_forest(text)));
        for (name, logged) in [("parse_tree", tree), ("parse_forest", forest)] {
            let Some((check, log)) = logged else { continue };
            self.report(name, if log.is_empty() { check } else { Err(format!("it runs {log:?}")) });
        }
    }

    /// It must do what `parse` does on the words before the first that cannot go on.
    fn partial(&mut self, whole: &Logged<Outcome>) {
        let input = self.oracle.input;
        let found = self.adapter.partials.iter().rfind(|it| it.0 == input.start);
        let Some(&(_, parse_partial)) = found else { return };
        let Some(((outcome, end), log)) =
            self.call("parse_partial", None, || parse_partial(&input.text))
        else {
            return;
        };
        // With Yacc's choices other keywords may fall back, and the parse go further.
        let error = self.oracle.error.filter(|_| !whole.0.errors.is_empty());
        let words = input.words.iter().take(error.unwrap_or(usize::MAX));
        let words: Vec<Word> = words.cloned().collect();
        let wanted_end = words.last().map_or(0, |word| word.span.end);
        let is_whole = words.len() == input.words.len();
        // Yacc's choices and false predicates can end a parse before the chart does.
        if !whole.0.errors.is_empty() && (!self.oracle.is_complete || input.refusing.is_some()) {
            return;
        }
        let text = if is_whole { &input.text } else { &input.text[..wanted_end] };
        let start = Input { text: text.to_owned(), words, ..input.clone() };
        let parse = self
            .adapter
            .entries
            .iter()
            .find(|it| it.start == input.start && !it.name.contains("_tokens"));
        let Some(wanted) = parse.and_then(|it| self.call(it.name, None, || (it.call)(&start)))
        else {
            return;
        };
        if outcome.errors.is_empty() && end != wanted_end {
            self.report("parse_partial", Err(format!("it ends at {end}")));
        } else if outcome.errors.is_empty() && !is_whole {
            coverage::note("a partial parse");
        }
        self.report("parse_partial", agree(&(outcome, log), &wanted));
    }
}

/// Where the oracle leaves a choice, all entry points must make the same.
fn agree((outcome, log): &Logged<Outcome>, (other, other_log): &Logged<Outcome>) -> Check {
    ensure!(
        outcome.errors.is_empty() == other.errors.is_empty(),
        "it has the errors {:?}, and another entry point {:?}",
        outcome.errors,
        other.errors
    );
    let (found, wanted) = ((&outcome.value, log), (&other.value, other_log));
    ensure!(
        !outcome.errors.is_empty() || found == wanted,
        "it gives\n  {found:?}\nand another entry point\n  {wanted:?}"
    );
    Ok(())
}
