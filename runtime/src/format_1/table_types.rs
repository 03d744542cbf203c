//! The tables as a file of format 1 spells them, and their translation at compile time.

use alloc::borrow::Cow::Borrowed;

use crate::index::{Code, Mode, Symbol, Terminal};
use crate::{scanner, tables, tree};

/// The files never own their data, and a type without `Drop` can be taken apart in a constant.
pub enum Cow<'a, T: ?Sized> {
    Borrowed(&'a T),
}

impl<'a, T: ?Sized> Cow<'a, T> {
    #[inline(always)]
    const fn get(&self) -> &'a T {
        let Self::Borrowed(data) = self;
        data
    }
}

pub struct Numbers {
    bytes: &'static [u8],
    width: usize,
}

impl Numbers {
    pub const fn new(bytes: &'static [u8], width: usize) -> Self {
        Self { bytes, width }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        self.adapted().get(index)
    }

    #[inline(always)]
    const fn adapted(&self) -> tables::Numbers {
        tables::Numbers::new(self.bytes, self.width)
    }
}

pub enum Matrix {
    Dense { columns: usize, cells: Numbers },
    Packed { offsets: Numbers, defaults: Numbers, checks: Numbers, cells: Numbers },
}

impl Matrix {
    const fn adapted(&self) -> tables::Matrix {
        match self {
            Self::Dense { columns, cells } => {
                tables::Matrix::Dense { columns: *columns, cells: cells.adapted() }
            }
            Self::Packed { offsets, defaults, checks, cells } => tables::Matrix::Packed {
                offsets: offsets.adapted(),
                defaults: defaults.adapted(),
                checks: checks.adapted(),
                cells: cells.adapted(),
            },
        }
    }
}

pub struct Moves {
    pub columns: Numbers,
    pub actions: Matrix,
    pub gotos: Matrix,
}

impl Moves {
    const fn adapted(&self) -> tables::Moves {
        tables::Moves {
            columns: self.columns.adapted(),
            actions: self.actions.adapted(),
            gotos: self.gotos.adapted(),
        }
    }
}

pub struct Features {
    pub lookaheads: bool,
    pub empty_rules: bool,
    pub error_rules: bool,
    pub cycles: bool,
    pub predicates: bool,
    pub strict_ambiguity: bool,
    pub merges: bool,
}

pub struct TableFields {
    pub terminal_count: usize,
    pub lookahead_state_count: usize,
    pub state_count: usize,
    pub rule_count: usize,
    pub starts: Numbers,
    pub moves: Moves,
    pub shortcuts: Option<Moves>,
    pub conflicts: Numbers,
    pub rule_lengths: Numbers,
    pub rule_lefts: Numbers,
    pub dynamic_precedences: Numbers,
    pub mergers: Numbers,
    pub accessing_symbols: Numbers,
    pub fallbacks: Numbers,
    pub names: Cow<'static, str>,
    pub name_ends: Numbers,
    pub features: Features,
    pub max_depth: usize,
    pub max_errors: usize,
    pub max_fork_steps: usize,
}

impl TableFields {
    pub const fn into_tables(self) -> Tables {
        let adapted = tables::Tables {
            terminal_count: self.terminal_count,
            lookahead_row_count: self.lookahead_state_count,
            row_count: self.state_count,
            rule_count: self.rule_count,
            starts: self.starts.adapted(),
            moves: self.moves.adapted(),
            shortcuts: match &self.shortcuts {
                Some(shortcuts) => Some(shortcuts.adapted()),
                None => None,
            },
            conflicts: self.conflicts.adapted(),
            needless: tables::Numbers::EMPTY,
            tree_rules: None,
            sure_followers: tables::Numbers::EMPTY,
            rule_lengths: self.rule_lengths.adapted(),
            rule_lefts: self.rule_lefts.adapted(),
            dynamic_precedences: self.dynamic_precedences.adapted(),
            mergers: self.mergers.adapted(),
            accessing_symbols: self.accessing_symbols.adapted(),
            fallbacks: self.fallbacks.adapted(),
            wildcard: None,
            names: Borrowed(self.names.get()),
            name_ends: self.name_ends.adapted(),
            guide: tables::Guide::NONE,
            features: tables::Features {
                lookaheads: self.features.lookaheads,
                empty_rules: self.features.empty_rules,
                error_rules: self.features.error_rules,
                // The format does not say, and without it a shifted end counts as taken.
                end_rules: false,
                cycles: self.features.cycles,
                loops: self.features.cycles,
                predicates: self.features.predicates,
                strict_ambiguity: self.features.strict_ambiguity,
                merges: self.features.merges,
                error_values: true,
                ..tables::Features::NONE
            },
            max_depth: self.max_depth,
            max_errors: self.max_errors,
            max_fork_steps: self.max_fork_steps,
        };
        Tables { rule_lengths: self.rule_lengths, rule_lefts: self.rule_lefts, adapted }
    }
}

pub struct Tables {
    pub rule_lengths: Numbers,
    pub rule_lefts: Numbers,
    adapted: tables::Tables,
}

impl Tables {
    pub fn name(&self, symbol: usize) -> &str {
        self.adapted.name(Symbol::new(symbol))
    }

    #[inline(always)]
    pub fn fallback(&self, terminal: usize) -> Option<usize> {
        self.adapted.fallback(Terminal::new(terminal)).map(Terminal::index)
    }

    #[inline(always)]
    pub(crate) const fn adapted(&self) -> &tables::Tables {
        &self.adapted
    }
}

pub struct Keywords {
    pub ignores_case: bool,
    pub multiplier: u64,
    pub is_perfect: bool,
    pub slots: Numbers,
    pub records: Cow<'static, [u8]>,
    pub tails: Cow<'static, [u8]>,
}

impl Keywords {
    const fn adapted(&self) -> scanner::Keywords {
        scanner::Keywords {
            ignores_case: self.ignores_case,
            multiplier: self.multiplier,
            is_perfect: self.is_perfect,
            slots: self.slots.adapted(),
            records: Borrowed(self.records.get()),
            tails: Borrowed(self.tails.get()),
        }
    }
}

/// The field `keywords` of [`LexerTables`], on which the files call `find`.
pub struct KeywordTable(scanner::Keywords);

impl KeywordTable {
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, mode: usize, other: usize) -> usize {
        self.0.find(bytes, start, end, Mode::new(mode), Code::new(other)).index()
    }
}

pub struct LexerFields {
    pub is_text: bool,
    pub class_count: usize,
    pub byte_classes: Numbers,
    pub run_starts: Numbers,
    pub run_classes: Numbers,
    pub transitions: Numbers,
    pub has_assertions: bool,
    pub starts: Numbers,
    pub matches: Numbers,
    pub keywords: Keywords,
}

impl LexerFields {
    pub const fn into_tables(self) -> LexerTables {
        let adapted = scanner::LexerTables {
            is_text: self.is_text,
            class_count: self.class_count,
            byte_classes: self.byte_classes.adapted(),
            run_starts: self.run_starts.adapted(),
            block_runs: tables::Numbers::EMPTY,
            run_classes: self.run_classes.adapted(),
            transitions: self.transitions.adapted(),
            has_assertions: self.has_assertions,
            starts: self.starts.adapted(),
            matches: self.matches.adapted(),
            keywords: self.keywords.adapted(),
            rules: scanner::LexicalRules::UNKNOWN,
            extensions: scanner::Extensions::NONE,
        };
        LexerTables { keywords: KeywordTable(self.keywords.adapted()), adapted }
    }
}

pub struct LexerTables {
    pub keywords: KeywordTable,
    pub(super) adapted: scanner::LexerTables,
}

pub struct Rules {
    pub rights: Numbers,
    pub right_ends: Numbers,
    pub shortest: Numbers,
    pub samples: Cow<'static, str>,
    pub sample_ends: Numbers,
}

impl Rules {
    pub(crate) const fn adapted(&self) -> tree::Rules {
        tree::Rules {
            rights: self.rights.adapted(),
            right_ends: self.right_ends.adapted(),
            shortest: self.shortest.adapted(),
            samples: Borrowed(self.samples.get()),
            sample_ends: self.sample_ends.adapted(),
        }
    }
}
