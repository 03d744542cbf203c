//! Chooses among all the matches at a position, for a lexer in which the longest may not do.
//!
//! A negative look-ahead can rule a match out. A contextual lexer passes over the tokens that the
//! parser cannot take (Van Wyk and Schwerdfeger, "Context-Aware Scanning for Parsing Extensible
//! Languages", 2007). Either way, as after a positive look-ahead or `$lexer.keep`, the next token
//! starts in text that has been read. A [memo](super::memo) keeps that linear.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::automaton::{DEAD, LexerTables, Match};
use super::characters;
use super::extensions::{Listed, LookAhead};
use super::look_ahead::LookAheads;
use super::memo::{BLOCK, Memo, is_checkpoint};
use super::waiting::Waiting;
use crate::index::{Code, Mode, Terminal};

/// Whether the parser can take a token next.
pub type Filter<'a> = &'a mut dyn FnMut(Terminal) -> bool;

/// The longest match of one code.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    listed: Listed,
    end: usize,
    /// Among matches of one length, the lowest wins.
    rank: usize,
    /// It is a literal that ends inside a word.
    splits_word: bool,
}

/// All that a scan has found.
#[derive(Debug)]
struct Findings {
    candidates: Vec<Candidate>,
    /// How far some token could have started like this.
    reach: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Chooser {
    /// Those of the last scan.
    candidates: Vec<Candidate>,
    /// By state.
    memo: Memo<usize, Rc<Findings>>,
    /// The furthest reach in the memo.
    horizon: usize,
    longest_keyword: Option<usize>,
    look_aheads: LookAheads,
    waiting: Option<Waiting>,
}

impl Chooser {
    /// Whether a scanner that knows nothing of earlier scans could repeat much of their work.
    #[inline(always)]
    pub fn is_needed_at(&self, position: usize) -> bool {
        position + BLOCK < self.horizon
    }

    /// The scan that more text could take further, if there has been one.
    pub fn take_waiting(&mut self) -> Option<Waiting> {
        self.waiting.take().or(self.look_aheads.take_waiting())
    }

    /// The token at `start`. If nothing matches, the error says how far some token could have started like this.
    pub fn scan(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        start: usize,
        mode: Mode,
        takes: Filter<'_>,
    ) -> Result<Match, usize> {
        let reach = self.gather(tables, bytes, start, mode);
        let mut can_come = |candidate: &Candidate| {
            !candidate.splits_word
                && tables.rules.terminal_of(candidate.listed.code).is_none_or(|terminal| {
                    tables.extensions.is_line_end(terminal) || takes(terminal)
                })
        };
        let plain = take_best(&mut self.candidates).ok_or(reach)?;
        let mut chosen = Some(plain);
        while tables.extensions.is_contextual && chosen.is_some_and(|it| !can_come(&it)) {
            chosen = take_best(&mut self.candidates);
        }

        let Candidate { listed: Listed { mut code, may_be_keyword, .. }, end, .. } =
            chosen.unwrap_or(plain);
        if may_be_keyword && !tables.extensions.is_contextual && end > start {
            code = tables.keywords.find(bytes, start, end, mode, code);
        }
        let end = self.look_aheads.token_end(tables, bytes, Match { code, start, end });
        Ok(Match { code, start, end })
    }

    /// The token of a longest match whose pattern looks ahead, unless that takes a [`scan`](Self::scan).
    pub fn confirm(&mut self, tables: &LexerTables, bytes: &[u8], found: Match) -> Option<Match> {
        self.look_aheads.move_to(found.start);
        if let Some(LookAhead::Negative(part)) = tables.look_ahead(found.code) {
            return (!self.look_aheads.follows(tables, bytes, found.end, part)).then_some(found);
        }
        let end = self.look_aheads.token_end(tables, bytes, found);
        (found.end - end <= BLOCK).then_some(Match { end, ..found })
    }

    /// The text of a match from `end` on will be read again.
    pub fn give_back(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        found: Match,
        mode: Mode,
        end: usize,
    ) {
        if found.end - end > BLOCK {
            self.gather(tables, bytes, found.start, mode);
        }
    }

    /// Finds the candidates, and returns the scan's reach.
    fn gather(&mut self, tables: &LexerTables, bytes: &[u8], start: usize, mode: Mode) -> usize {
        self.candidates.clear();
        self.memo.move_to(start);
        self.look_aheads.move_to(start);
        // Whether a text is a keyword depends on where it starts, so no other scan can share that.
        let keywords_end =
            start + *self.longest_keyword.get_or_insert_with(|| tables.keywords.longest());
        let (mut state, mut position) = (tables.start_state(bytes, start, mode), start);
        let mut checkpoints = Vec::new();
        loop {
            let (class, length) = tables.classify_or_end(bytes, position);
            if tables.outcome(state, class) != 0 {
                let mode = (position <= keywords_end).then_some(mode);
                self.add_matches(tables, bytes, (start, position), (state, class), mode);
            }
            if length == 0 {
                self.waiting = Waiting::in_state(tables, state, false).or(self.waiting);
            }
            if length == 0 || tables.next(state, class) == DEAD {
                break;
            }
            (state, position) = (tables.next(state, class), position + length);
            if is_checkpoint(position - length, position) && position > keywords_end {
                if let Some(known) = self.memo.get(position, &state).cloned() {
                    for &candidate in known.candidates.iter().filter(|it| it.end >= position) {
                        self.add(tables, candidate);
                    }
                    position = known.reach;
                    break;
                }
                checkpoints.push((position, state));
            }
        }

        if position > start + BLOCK && !checkpoints.is_empty() {
            let findings =
                Rc::new(Findings { candidates: self.candidates.clone(), reach: position });
            for (checkpoint, state) in checkpoints {
                self.memo.insert(checkpoint, state, findings.clone());
            }
            self.horizon = self.horizon.max(position);
        }
        position
    }

    /// Adds what a state has matched. `keywords_of` is a mode if the text is not too long for one.
    fn add_matches(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        (start, end): (usize, usize),
        (state, class): (usize, usize),
        keywords_of: Option<Mode>,
    ) {
        if tables.extensions.lists.is_empty() {
            let matched = tables.outcome(state, class);
            let (code, may_be_keyword) = (Code::new(matched / 2 - 1), matched % 2 == 1);
            let listed = Listed { code, may_be_keyword, is_literal: false };
            return self.add(tables, Candidate { listed, end, rank: 0, splits_word: false });
        }
        for (index, listed) in tables.listed(state, class).enumerate() {
            if let Some(LookAhead::Negative(part)) = tables.look_ahead(listed.code)
                && self.look_aheads.follows(tables, bytes, end, part)
            {
                continue;
            }
            if !tables.extensions.is_contextual {
                return self.add(tables, Candidate { listed, end, rank: 0, splits_word: false });
            }
            if let Some(mode) = keywords_of.filter(|_| listed.may_be_keyword && end > start) {
                let code = tables.keywords.find(bytes, start, end, mode, listed.code);
                if code != listed.code {
                    let keyword = Listed { code, is_literal: true, may_be_keyword: false };
                    self.add_in_context(tables, bytes, keyword, end, 0);
                }
            }
            self.add_in_context(tables, bytes, listed, end, index + 1);
        }
    }

    fn add_in_context(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        listed: Listed,
        end: usize,
        rank: usize,
    ) {
        let ends_in_word =
            listed.is_literal && characters::is_word_before(bytes, end, tables.is_text);
        if ends_in_word && end == bytes.len() {
            self.waiting = Some(Waiting::FOR_ANYTHING);
        }
        let splits_word = ends_in_word && characters::is_word_at(bytes, end, tables.is_text);
        self.add(tables, Candidate { listed, end, rank, splits_word });
    }

    /// No candidate that is there already is longer.
    fn add(&mut self, tables: &LexerTables, new: Candidate) {
        let is_outdone = |old: &&mut Candidate| {
            !tables.extensions.is_contextual
                || (old.listed.code, old.splits_word) == (new.listed.code, new.splits_word)
        };
        match self.candidates.iter_mut().rfind(is_outdone) {
            Some(old) if old.end < new.end => *old = new,
            Some(_) => {}
            None => self.candidates.push(new),
        }
    }
}

fn take_best(candidates: &mut Vec<Candidate>) -> Option<Candidate> {
    let key = |&index: &usize| (Reverse(candidates[index].end), candidates[index].rank);
    let best = (0..candidates.len()).min_by_key(key)?;
    Some(candidates.swap_remove(best))
}
