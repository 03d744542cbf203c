//! Recovery without `error` rules: edits the tokens ahead so that they parse, or else skips some.

use alloc::vec::Vec;

use super::Recovery;
use super::reading::Aftermath;
use crate::engine::actions::{Merge, Observe, Recover};
use crate::engine::halt::{Halt, Halts};
use crate::error::{Details, Error, ErrorKind};
use crate::index::Terminal;
use crate::repair::{self, Edit, Options, Purpose, Upcoming};
use crate::scanner::Revision;
use crate::span::Span;
use crate::tables::{Fact, Role};
use crate::token::{Source, Token};

/// The edits that keep or delete a token: one for each token that they pass.
fn passing(edits: &[Edit]) -> impl Iterator<Item = &Edit> {
    edits.iter().filter(|edit| matches!(edit, Edit::Keep | Edit::Delete))
}

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    pub(super) fn repair(&mut self, halt: Halt<A::Failure>) -> Halts<A> {
        let raised_by = if let Halt::Stopped(rule, _) = halt { Some(rule) } else { None };
        let has_predicates = self.engine.machine.tables().features.predicates;
        let is_refused = has_predicates && raised_by.is_none() && !self.has_passed_last_error();
        let is_about_lookahead = matches!(halt, Halt::Rejected) && !is_refused;
        self.consumed_end = self.top_span(0).end;

        let mut is_new = false;
        if let Some(index) = self.earlier_error_to_blame() {
            self.blamed = Some(index);
        } else if !is_refused {
            let error = self.engine.error_for(halt).ok_or(Halt::Reported)?;
            (self.blamed, is_new) = (Some(self.report(error)), true);
        }
        self.forget_lookahead();
        if let Some(rule) = raised_by {
            self.lose(self.top_span(self.engine.machine.tables().length(rule)));
            self.pop_consumed(rule);
        }
        let mut edits = if is_about_lookahead { self.search()? } else { None };
        // The search lets every keyword fall back, and the parser none that has been made up.
        let is_stuck = edits.take_if(|it| it.iter().all(|&edit| edit == Edit::Keep)).is_some();
        if let Some(index) = self.blamed.filter(|_| is_new) {
            let mut details = self.log().errors[index].details().clone();
            self.describe(edits.as_deref(), &mut details)?;
            *self.log().errors[index].details() = details;
        }
        match edits {
            Some(edits) => self.apply(&edits),
            None => self.skip_input(is_about_lookahead && !is_stuck),
        }
    }

    /// Whether the parser has come to a token that lies after the last syntax error. A repair asks
    /// no predicate, so one that fails before that has only refused the repair.
    fn has_passed_last_error(&self) -> bool {
        self.blamed
            .is_none_or(|index| self.engine.lookahead().1.start > self.errors()[index].span().start)
    }

    fn search(&mut self) -> Halts<A, Option<Vec<Edit>>> {
        self.peek(0)?;
        let machine = &self.engine.machine;
        let tables = machine.tables();
        // The choice must not depend on the values, so that every parser of a grammar says the same.
        let can_insert = |&it: &Terminal| {
            it != Terminal::END && (A::MAY_HAVE_GAPS || machine.symbols.actions.can_insert(it))
        };
        let insertable = tables.input_terminals().filter(can_insert).collect();
        let last_tokens: Vec<Terminal> = self.last_tokens().into_iter().map(|it| it.0).collect();
        let (keeps_apart, is_dedented) =
            (self.keeps_apart(last_tokens.last().copied()), self.is_dedented());
        let options = Options { insertable, last_tokens, is_dedented, keeps_apart, kept: None };
        let Some(edits) = self.search_with(options.clone())? else { return Ok(None) };
        match self.first_deleted_statement(&edits)? {
            None => Ok(Some(edits)),
            kept => self.search_with(Options { kept, ..options }),
        }
    }

    fn search_with(&mut self, options: Options) -> Halts<A, Option<Vec<Edit>>> {
        let (tables, mut budget) = (self.engine.machine.tables(), self.steps_left);
        let found = self.exploring(|stack, ahead| {
            repair::search(&tables, stack, ahead, options, &mut budget)
        })?;
        self.steps_left = budget;
        Ok(found)
    }

    /// The index of a token that the edits delete, though it starts a line and could start something
    /// new. That would join the line to an unfinished one before it.
    fn first_deleted_statement(&mut self, edits: &[Edit]) -> Halts<A, Option<usize>> {
        for (index, _) in passing(edits).enumerate().filter(|(_, edit)| **edit == Edit::Delete) {
            let (_, start) = self.upcoming(index, Purpose::Editing)?;
            if self.text().is_some_and(|text| text.starts_line(start))
                && self.states_to_pop(index)?.is_some()
            {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// How many states to pop so that three tokens parse, from the one at `index` on.
    fn states_to_pop(&mut self, index: usize) -> Halts<A, Option<usize>> {
        let mut ahead = [Upcoming::from(Terminal::END); repair::SHIFTS_FOR_SUCCESS];
        for (distance, token) in ahead.iter_mut().enumerate() {
            *token = self.upcoming(index + distance, Purpose::Editing)?.0;
        }
        let machine = &self.engine.machine;
        Ok(repair::states_to_pop(&machine.tables(), machine.stack.view(), &ahead))
    }

    fn last_tokens(&mut self) -> Vec<(Terminal, Span)> {
        let counts = 1..=self.engine.machine.stack.now.depth.min(repair::MOST_TAKEN_BACK);
        let top_spans: Vec<Span> = counts.map(|count| self.top_span(count)).collect();
        self.text().map(|text| repair::last_tokens(text, &top_spans)).unwrap_or_default()
    }

    /// Whether the lookahead is a separator that comes after some of an element. `last` is the
    /// token before it, if the text has shown that.
    fn keeps_apart(&self, last: Option<Terminal>) -> bool {
        let (tables, top) = (self.engine.machine.tables(), self.engine.machine.stack.now.top);
        let separates = |terminal| tables.guide.role(terminal).is_some_and(Role::separates);
        let last = last.or(tables.as_terminal(tables.accessing_symbol(top)));
        let is_between = |fact| matches!(fact, Fact::Opens(_) | Fact::List(_) | Fact::Element(_));
        separates(self.engine.lookahead().0)
            && !last.is_some_and(separates)
            && !tables.guide.facts(top).any(is_between)
    }

    /// Whether the lookahead starts a line that is not further in than that of the innermost opener.
    fn is_dedented(&mut self) -> bool {
        let (start, opener) =
            (self.engine.lookahead().1.start, self.engine.with_pairs(|it| it.innermost()));
        let Some((text, opener)) = self.text().zip(opener) else { return false };
        let widths = text
            .indentation(start)
            .map(Span::len)
            .zip(text.indentation(opener.start).map(Span::len));
        text.starts_line(start) && widths.is_some_and(|(own, outer)| own <= outer)
    }

    /// Says in the error what is to be done, and which openers that concerns.
    fn describe(&mut self, edits: Option<&[Edit]>, details: &mut Details) -> Halts<A> {
        let Some(edits) = edits else {
            self.note_lost_closer(details);
            return Ok(());
        };
        let inserted = edits.iter().map_while(|it| {
            if let Edit::Insert(terminal) | Edit::InsertEarlier(terminal, _) = *it {
                Some(terminal)
            } else {
                None
            }
        });
        let inserted: Vec<Terminal> = inserted.collect();
        if self.engine.with_pairs(|pairs| pairs.note_closed_by(&inserted, details)) {
            self.note_lost_closer(details);
        } else if let Some(opener) = details.notes.first().map(|note| note.span) {
            // It is not to blame, so it is only worth naming if it is out of sight.
            let line_end = self.text().map(|text| text.end_of_line(opener.end));
            if line_end.is_none_or(|end| end.is_some_and(|end| details.span.start <= end)) {
                details.notes.clear();
            }
        }
        if let [Edit::InsertEarlier(_, count)] = *edits
            && let Some(&(_, span)) = self.last_tokens().iter().nth_back(count - 1)
        {
            details.note(span, "it should be closed before this".into());
        }
        if let Some(expectation) = details.expectation.take() {
            let mut ahead = Vec::new();
            for index in 0..=passing(edits).count() {
                ahead.push(self.upcoming(index, Purpose::Ranking)?.0.terminal);
            }
            let machine = &self.engine.machine;
            details.message =
                repair::describe(&machine.tables(), machine.stack.view(), edits, &ahead);
            if !expectation.is_empty() {
                details.note(details.span, expectation);
            }
        }
        Ok(())
    }

    fn apply(&mut self, mut edits: &[Edit]) -> Halts<A> {
        let error = self.blamed.unwrap_or(0);
        // What lies beyond a token that is kept cannot be read before that has been parsed. It is
        // repaired when the parser comes to it, as a consequence of this error.
        if self.engine.machine.tables().features.feedback
            && let Some(first_kept) = edits.iter().position(|&it| it == Edit::Keep)
        {
            let (_, last) = self.upcoming(passing(edits).count(), Purpose::Editing)?;
            self.aftermaths
                .push(Aftermath { index: error, reach: self.engine.lookahead().1.start..=last });
            edits = &edits[..first_kept];
        }
        let (mut end, mut index) = (self.consumed_end, 0);
        for &edit in edits {
            match edit {
                Edit::Insert(terminal) => {
                    self.revise(terminal, Revision::MadeUp);
                    self.insert(index, terminal, end, error)?;
                }
                Edit::InsertEarlier(closer, count) => {
                    self.revise(closer, Revision::MadeUp);
                    return self.insert_earlier(closer, count, error);
                }
                // A sketch may have seen a token where there is none.
                Edit::Delete if self.peek(index)? == Terminal::END => break,
                Edit::Keep => end = self.engine.machine.input.queue[index].span.end,
                Edit::Delete => self.delete(index),
            }
            index += usize::from(edit != Edit::Delete);
        }
        Ok(())
    }

    fn delete(&mut self, index: usize) {
        if let Some(token) = self.engine.machine.input.queue.get(index) {
            self.revise(token.terminal, Revision::LeftOut);
        }
        self.skip_token(index);
    }

    fn revise(&mut self, terminal: Terminal, revision: Revision) {
        self.source.revise(&mut self.engine.machine.symbols.actions, terminal, revision);
    }

    /// The values of the tokens that are taken back are gone, so they come again as made-up ones.
    fn insert_earlier(&mut self, closer: Terminal, count: usize, error: usize) -> Halts<A> {
        let taken_back =
            self.last_tokens().into_iter().rev().take(count).map(|(terminal, _)| terminal);
        self.pop_symbols(count);
        for terminal in taken_back.chain([closer]) {
            self.insert(0, terminal, self.consumed_end, error)?;
        }
        Ok(())
    }

    /// Makes up a token that lies at `offset`, for the error with this index, and queues it at `place`.
    pub(super) fn insert(
        &mut self,
        place: usize,
        terminal: Terminal,
        offset: usize,
        error: usize,
    ) -> Halts<A> {
        let (span, actions) = (Span::new(offset, offset), &mut self.engine.machine.symbols.actions);
        let value = if actions.can_insert(terminal) {
            let failed = |it| Halt::Failed(Error::failure(ErrorKind::Action, span, it));
            actions.placeholder(terminal, span).map_err(failed)?
        } else if A::MAY_HAVE_GAPS {
            self.log().gaps.push((terminal, span, error));
            A::Value::default()
        } else {
            return Ok(());
        };
        self.engine.machine.input.queue.insert(place, Token { terminal, span, value });
        self.engine.notes.force().inserted.push((terminal, span));
        Ok(())
    }

    /// Skips tokens until some state near the top of the stack can go on with the next three.
    fn skip_input(&mut self, mut may_keep_lookahead: bool) -> Halts<A> {
        loop {
            let terminal = self.peek(0)?;
            if may_keep_lookahead && let Some(count) = self.states_to_pop(0)? {
                self.pop_symbols(count);
                return Ok(());
            }
            if terminal == Terminal::END {
                return Err(Halt::Reported);
            }
            self.delete(0);
            may_keep_lookahead = true;
        }
    }
}
