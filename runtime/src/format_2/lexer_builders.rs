//! Makes the tables of a lexer, at compile time, as `table_builders` does those of a parser.

use alloc::borrow::Cow::Borrowed;

use super::table_builders::{Numbers, features, setters};
use crate::index::{Code, Mode};
use crate::scanner;

#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    multiplier: u64,
    slots: Numbers,
    records: &'static [u8],
    tails: &'static [u8],
    features: KeywordFeatures,
}

#[derive(Clone, Copy, Debug)]
struct KeywordFeatures {
    ignores_case: bool,
    is_perfect: bool,
}

impl Keywords {
    pub const fn new(multiplier: u64, slots: Numbers, records: &'static [u8]) -> Self {
        let features = KeywordFeatures { ignores_case: false, is_perfect: false };
        Self { multiplier, slots, records, tails: &[], features }
    }

    setters! {
        tails(tails: &'static [u8]);
    }

    features! {
        ignoring_case: ignores_case,
        without_collisions: is_perfect,
    }

    const fn build(self) -> scanner::Keywords {
        scanner::Keywords {
            ignores_case: self.features.ignores_case,
            multiplier: self.multiplier,
            is_perfect: self.features.is_perfect,
            slots: self.slots.build(),
            records: Borrowed(self.records),
            tails: Borrowed(self.tails),
        }
    }
}

#[derive(Debug)]
pub struct LexerTables(pub(super) scanner::LexerTables);

impl LexerTables {
    pub const fn builder(class_count: usize, byte_classes: Numbers) -> LexerTablesBuilder {
        LexerTablesBuilder {
            class_count,
            byte_classes,
            run_starts: Numbers::NONE,
            run_classes: Numbers::NONE,
            block_runs: Numbers::NONE,
            starts: Numbers::NONE,
            transitions: Numbers::NONE,
            matches: Numbers::NONE,
            keywords: Keywords::new(0, Numbers::NONE, &[]),
            terminal_count: 0,
            effects: Numbers::NONE,
            names: "",
            name_ends: Numbers::NONE,
            contested: Numbers::NONE,
            list_starts: Numbers::NONE,
            lists: Numbers::NONE,
            look_aheads: Numbers::NONE,
            part_starts: Numbers::NONE,
            keeps: Numbers::NONE,
            layout: Numbers::NONE,
            features: LexerFeatures {
                is_text: false,
                has_assertions: false,
                has_extensions: false,
                is_contextual: false,
            },
        }
    }

    /// The class and the length of the character at `position`, if one of several bytes starts there.
    #[cold]
    #[inline(always)]
    pub fn wide_class(&self, bytes: &[u8], position: usize) -> Option<(usize, usize)> {
        self.0.wide_class(bytes, position)
    }

    /// The class of the character before `position`. At the start it is the number of classes.
    #[inline(always)]
    pub fn class_before(&self, bytes: &[u8], position: usize) -> usize {
        self.0.class_before(bytes, position)
    }

    /// The code of the keyword that `bytes[start..end]` is in this mode, or else `other`.
    #[inline(always)]
    pub fn keyword(
        &self,
        bytes: &[u8],
        start: usize,
        end: usize,
        mode: usize,
        other: usize,
    ) -> usize {
        self.0.keywords.find(bytes, start, end, Mode::new(mode), Code::new(other)).index()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct LexerTablesBuilder {
    class_count: usize,
    byte_classes: Numbers,
    run_starts: Numbers,
    run_classes: Numbers,
    block_runs: Numbers,
    starts: Numbers,
    transitions: Numbers,
    matches: Numbers,
    keywords: Keywords,
    terminal_count: usize,
    effects: Numbers,
    names: &'static str,
    name_ends: Numbers,
    contested: Numbers,
    list_starts: Numbers,
    lists: Numbers,
    look_aheads: Numbers,
    part_starts: Numbers,
    keeps: Numbers,
    layout: Numbers,
    features: LexerFeatures,
}

#[derive(Clone, Copy, Debug)]
struct LexerFeatures {
    is_text: bool,
    has_assertions: bool,
    has_extensions: bool,
    is_contextual: bool,
}

impl LexerTablesBuilder {
    setters! {
        runs(run_starts: Numbers, run_classes: Numbers);
        block_runs(block_runs: Numbers);
        states(starts: Numbers, transitions: Numbers, matches: Numbers);
        keywords(keywords: Keywords);
        symbols(terminal_count: usize, names: &'static str, name_ends: Numbers);
        effects(effects: Numbers);
        contested(contested: Numbers);
        lists(list_starts: Numbers, lists: Numbers);
        look_aheads(look_aheads: Numbers, part_starts: Numbers);
        keeps(keeps: Numbers);
        layout(layout: Numbers);
    }

    features! {
        for_text: is_text,
        with_assertions: has_assertions,
        with_extensions: has_extensions,
        in_context: is_contextual,
    }

    pub const fn build(self) -> LexerTables {
        LexerTables(scanner::LexerTables {
            is_text: self.features.is_text,
            class_count: self.class_count,
            byte_classes: self.byte_classes.build(),
            run_starts: self.run_starts.build(),
            run_classes: self.run_classes.build(),
            block_runs: self.block_runs.build(),
            transitions: self.transitions.build(),
            has_assertions: self.features.has_assertions,
            starts: self.starts.build(),
            matches: self.matches.build(),
            keywords: self.keywords.build(),
            rules: scanner::LexicalRules {
                terminal_count: self.terminal_count,
                effects: self.effects.build(),
                names: Borrowed(self.names),
                name_ends: self.name_ends.build(),
            },
            extensions: scanner::Extensions {
                are_used: self.features.has_extensions,
                is_contextual: self.features.is_contextual,
                contested: self.contested.build(),
                list_starts: self.list_starts.build(),
                lists: self.lists.build(),
                look_aheads: self.look_aheads.build(),
                part_starts: self.part_starts.build(),
                keeps: self.keeps.build(),
                layout: self.layout.build(),
            },
        })
    }
}
