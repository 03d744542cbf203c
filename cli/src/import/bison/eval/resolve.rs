//! Makes cases of the runs of an action. Where several runs take one text, the likeliest that does
//! not fail is chosen, and the others are listed.

use std::collections::{BTreeMap, BTreeSet};

use super::explore::{Graph, Run};
use super::machine::Machine;
use super::state::Finish;
use super::text::{TextId, bytes_like};
use super::value::Value;
use super::{Behaviour, Case};
use crate::import::bison::budget::Spent;
use crate::import::bison::c::Token;
use crate::import::bison::effect::{Effect, Offset, Outcome};
use crate::import::bison::language::{Language, Nfa};

/// What is read after the text, if anything, and what is then done.
type Endings = Vec<(Option<Language>, Effect)>;

/// A set of texts, and all the runs that take it. `None` is every text of the rule.
type Part = (Option<Language>, Vec<usize>);

struct Resolver<'a> {
    machine: Machine<'a>,
    graph: &'a Graph,
    /// That of each run.
    effects: Vec<Effect>,
    alternatives: BTreeSet<(Effect, Token)>,
    is_token_guessed: bool,
}

pub fn resolve<'a>(machine: Machine<'a>, graph: &'a Graph) -> Result<Behaviour, Spent> {
    let mut resolver = Resolver {
        machine,
        graph,
        effects: Vec::new(),
        alternatives: BTreeSet::new(),
        is_token_guessed: false,
    };
    for run in &graph.runs {
        let effect = resolver.effect(run);
        resolver.note_usage(run, &effect);
        resolver.effects.push(effect);
    }
    let mut by_endings: BTreeMap<Endings, Vec<Option<Language>>> = BTreeMap::new();
    for (language, runs) in resolver.parts()? {
        by_endings.entry(resolver.endings(&runs)?).or_default().push(language);
    }
    let cases = resolver.cases(by_endings)?;
    let Resolver { machine, alternatives, is_token_guessed, .. } = resolver;
    Ok(Behaviour {
        cases,
        alternatives,
        doubts: machine.doubts,
        is_token_guessed,
        usage: machine.usage,
    })
}

impl Resolver<'_> {
    fn effect(&self, run: &Run) -> Effect {
        let (state, vocabulary) = (&run.state, self.machine.evaluator.vocabulary);
        let mut outcome = match run.finish {
            Finish::Stop => Outcome::Invalid,
            Finish::Reject => Outcome::Reject,
            Finish::Leave if state.wants_more => Outcome::More,
            Finish::Leave => Outcome::Skip,
            Finish::Return(Value::Number(number)) => vocabulary.outcome(number),
            Finish::Return(Value::Guess(Some(number), _)) if vocabulary.is_named_token(number) => {
                vocabulary.outcome(number)
            }
            Finish::Return(_) => Outcome::Unknown,
        };
        if state.has_reported && matches!(outcome, Outcome::Skip | Outcome::END | Outcome::Unknown)
        {
            outcome = Outcome::Invalid;
        }
        // `return yytext[0]` does not mean to end the input at a NUL.
        if outcome == Outcome::END
            && self.machine.texts.known_byte(state.text, Offset::Start(0)) == Some(0)
        {
            outcome = Outcome::Invalid;
        }
        let mut effect =
            Effect { outcome, is_at_end: state.end_of_input.is_some(), ..Effect::default() };
        if !matches!(outcome, Outcome::Invalid | Outcome::Reject) {
            effect.changes.clone_from(&state.changes);
            effect.given_back = state.given_back;
            for (name, &before) in &self.machine.situation.memory {
                if let Some(&Value::Number(after)) = state.globals.get(name)
                    && after != before
                {
                    effect.assigned.insert(name.clone(), after);
                }
            }
        }
        effect
    }

    fn note_usage(&mut self, run: &Run, effect: &Effect) {
        if effect.outcome == Outcome::Invalid {
            return;
        }
        let usage = &mut self.machine.usage;
        for (name, value) in &run.state.globals {
            match value {
                Value::Guess(Some(_), cause) if cause == name => {
                    _ = usage.writes.entry(name.clone()).or_default()
                }
                _ => {
                    let number =
                        if let &Value::Number(number) = value { Some(number) } else { None };
                    usage.writes.entry(name.clone()).or_default().insert(number);
                }
            }
        }
        usage.exits.insert((effect.changes.clone(), run.state.globals.keys().cloned().collect()));
    }

    fn parts(&mut self) -> Result<Vec<Part>, Spent> {
        let mut by_text: BTreeMap<TextId, Vec<usize>> = BTreeMap::new();
        for (index, run) in self.graph.runs.iter().enumerate() {
            by_text.entry(run.state.text).or_default().push(index);
        }
        let is_uniform = self.effects.iter().all(|it| *it == self.effects[0])
            && self.graph.runs.iter().all(|run| !run.state.has_read);
        if is_uniform || by_text.keys().all(|&text| text == 0) {
            return Ok(vec![(None, (0..self.effects.len()).collect())]);
        }
        // All texts are among them, so that those on which no run ends have a part too.
        by_text.entry(0).or_default();
        let languages = by_text.keys().map(|&text| self.machine.texts.language(text));
        let languages = languages.collect::<Result<Vec<_>, _>>()?;
        let languages: Vec<&Language> = languages.iter().map(|it| &**it).collect();
        let (runs, mut parts): (Vec<&Vec<usize>>, _) = (by_text.values().collect(), Vec::new());
        for (language, texts) in Language::partition(&languages, self.machine.budget)? {
            let mut runs: Vec<usize> = texts.iter().flat_map(|&text| runs[text]).copied().collect();
            runs.sort_unstable();
            parts.push((Some(language), runs));
        }
        Ok(parts)
    }

    fn endings(&mut self, runs: &[usize]) -> Result<Endings, Spent> {
        self.machine.budget.spend(runs.len())?;
        let Some(chosen) = self.choose(runs) else {
            self.machine.doubts.insert("the action is not seen to end".to_owned());
            return Ok(vec![(None, Effect { outcome: Outcome::Unknown, ..Effect::default() })]);
        };
        let is_likely = |&&run: &&usize| self.graph.runs[run].origin.surprises == 0;
        let reads = self.graph.runs[chosen].state.has_read;
        if reads && !is_likely(&&chosen) {
            return Err(Spent);
        }
        let taken: Vec<usize> =
            if reads { runs.iter().filter(is_likely).copied().collect() } else { vec![chosen] };
        let effects: BTreeSet<&Effect> = taken.iter().map(|&run| &self.effects[run]).collect();
        for &other in runs.iter().filter(|&&it| !effects.contains(&self.effects[it])) {
            let surprising =
                if self.graph.runs[other].origin.surprises > 0 { other } else { chosen };
            let cause = self.graph.runs[surprising].origin.cause.clone();
            self.alternatives.insert((self.effects[other].clone(), cause));
        }
        for &run in &taken {
            let Run { finish, origin, state, .. } = &self.graph.runs[run];
            match finish {
                Finish::Reject if !state.changes.is_empty() || state.has_read => {
                    self.machine
                        .doubts
                        .insert("what comes before `REJECT` is not carried over".to_owned());
                }
                Finish::Return(_) if state.wants_more => {
                    self.machine
                        .doubts
                        .insert("`yymore` before a `return` is not carried over".to_owned());
                }
                _ => {}
            }
            if let (Finish::Return(Value::Guess(_, cause)), Outcome::Token(_)) =
                (finish, self.effects[run].outcome)
            {
                self.machine.doubts.insert(format!("the token is a guess at what `{cause}` gives"));
                self.is_token_guessed = true;
            }
            if reads && !origin.cause.is_empty() {
                let cause = &origin.cause;
                self.machine
                    .doubts
                    .insert(format!("what the action reads may depend on `{cause}`"));
            }
        }
        if reads { self.readings(&taken) } else { Ok(vec![(None, self.effects[chosen].clone())]) }
    }

    fn choose(&self, runs: &[usize]) -> Option<usize> {
        let (is_at_end, vocabulary) =
            (self.machine.situation.is_at_end, self.machine.evaluator.vocabulary);
        let rank = |&run: &usize| {
            let Effect { outcome, ref changes, given_back, ref assigned, .. } = self.effects[run];
            let fails = match outcome {
                Outcome::Invalid => true,
                Outcome::END => !is_at_end,
                Outcome::Token(_) if !vocabulary.is_wanted(outcome) => true,
                // It would be stuck, but for something that is not followed.
                _ if given_back == Some(Offset::Start(0)) && !is_at_end => {
                    changes.is_empty() && assigned.is_empty()
                }
                // It goes on with another file.
                Outcome::Skip => is_at_end && changes.is_empty(),
                _ => false,
            };
            (fails, self.graph.runs[run].origin.surprises, assigned.len())
        };
        let best = runs.iter().copied().min_by_key(rank)?;

        // A look-up that cannot be followed mostly finds nothing, and then a word is a name.
        let name = vocabulary.name_token.filter(|_| self.machine.situation.is_for_names);
        let outcome = self.effects[best].outcome;
        if outcome != Outcome::Unknown && (outcome != Outcome::Skip || name.is_none()) {
            return Some(best);
        }
        let is_known = |&run: &usize| match name {
            Some(name) => self.effects[run].outcome == Outcome::Token(name),
            None => vocabulary.is_wanted(self.effects[run].outcome),
        };
        runs.iter().copied().filter(is_known).min_by_key(rank).or(Some(best))
    }

    /// The graph is an automaton for what the runs read. A reading that fails gets no ending.
    fn readings(&mut self, runs: &[usize]) -> Result<Endings, Spent> {
        self.machine.budget.spend(self.graph.edges.len() / 4)?;
        let mut nfa = Nfa::with_states(self.graph.node_count);
        for &(source, byte, target) in &self.graph.edges {
            nfa.add_edge(source, byte.map(bytes_like), target);
        }
        let mut endings = Vec::new();
        for is_at_end in [false, true] {
            let (mut nfa, mut effects) = (nfa.clone(), Vec::new());
            for &run in runs {
                let effect = &self.effects[run];
                if effect.is_at_end == is_at_end
                    && !matches!(effect.outcome, Outcome::Invalid | Outcome::Reject)
                {
                    let known = effects.iter().position(|it| *it == effect);
                    nfa.tag(self.graph.runs[run].node, known.unwrap_or(effects.len()));
                    effects.extend(known.is_none().then_some(effect));
                }
            }
            if !effects.is_empty() {
                for (language, tags) in
                    nfa.determinize(self.machine.budget)?.parts(self.machine.budget)?
                {
                    endings.push((Some(language), effects[tags[0]].clone()));
                }
            }
        }
        if endings.is_empty() {
            endings.push((None, Effect { outcome: Outcome::Invalid, ..Effect::default() }));
        }
        Ok(endings)
    }

    /// The case that is hardest to spell comes last, where the rule's own pattern can stand for it.
    fn cases(
        &self,
        by_endings: BTreeMap<Endings, Vec<Option<Language>>>,
    ) -> Result<Vec<Case>, Spent> {
        let (budget, mut cases) = (self.machine.budget, Vec::new());
        for (readings, languages) in by_endings {
            let languages: Option<Vec<&Language>> = languages.iter().map(Option::as_ref).collect();
            let language = languages.map(|all| Language::union(&all, budget)).transpose()?;
            let mut endings = Vec::new();
            for (read, effect) in readings {
                endings.push((read.map(|it| it.expression(budget)).transpose()?, effect));
            }
            cases.push(Case { text: None, language, endings });
        }
        cases.sort_by(|left, right| left.language.cmp(&right.language));
        let weight = |case: &Case| {
            let language = case.language.as_ref()?;
            let is_stray =
                language.fixed_length() == Some(1) && case.endings[0].1.outcome == Outcome::Invalid;
            Some((
                case.endings[0].1.outcome == Outcome::Reject,
                is_stray,
                !language.is_one_text(),
                language.size(),
            ))
        };
        let hardest = (0..cases.len()).max_by_key(|&index| weight(&cases[index])).unwrap_or(0);
        let is_plain =
            cases.len() > 1 && weight(&cases[hardest]).is_some_and(|it| !it.0 && !it.1 && !it.2);
        let last = (!is_plain).then(|| cases.remove(hardest));
        for case in &mut cases {
            case.text = case.language.as_ref().map(|it| it.expression(budget)).transpose()?;
        }
        cases.extend(last);
        Ok(cases)
    }
}
