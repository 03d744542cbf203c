//! Makes the tables, at compile time.
//!
//! A constant cannot drop a value, and the engine's tables can own their data. So each has a builder
//! that only borrows, and is translated at the end.

use alloc::borrow::Cow::Borrowed;

use crate::index::{Rule, Terminal};
use crate::language::Syntax;
use crate::{tables, trace, tree};

/// Gives a builder a method for each field, or for each group of fields that come together.
macro_rules! setters {
    ($($method:ident($($field:ident: $type:ty),*);)*) => {$(
        #[must_use]
        pub const fn $method(mut self, $($field: $type),*) -> Self {
            $(self.$field = $field;)*
            self
        }
    )*};
}

/// Gives a builder a method that sets each of its features.
macro_rules! features {
    ($($method:ident: $feature:ident,)*) => {$(
        #[must_use]
        pub const fn $method(mut self) -> Self {
            self.features.$feature = true;
            self
        }
    )*};
}

pub(super) use {features, setters};

/// Numbers of 1, 2 or 4 bytes each, little-endian.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    bytes: &'static [u8],
    width: usize,
}

impl Numbers {
    pub(super) const NONE: Self = Self::new(&[], 1);

    pub const fn new(bytes: &'static [u8], width: usize) -> Self {
        Self { bytes, width }
    }

    pub(super) const fn build(self) -> tables::Numbers {
        tables::Numbers::new(self.bytes, self.width)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Matrix(Layout);

#[derive(Clone, Copy, Debug)]
enum Layout {
    Dense(usize, Numbers),
    Packed([Numbers; 4]),
}

impl Matrix {
    pub const fn dense(columns: usize, cells: Numbers) -> Self {
        Self(Layout::Dense(columns, cells))
    }

    pub const fn packed(
        offsets: Numbers,
        defaults: Numbers,
        checks: Numbers,
        cells: Numbers,
    ) -> Self {
        Self(Layout::Packed([offsets, defaults, checks, cells]))
    }

    const fn build(self) -> tables::Matrix {
        match self.0 {
            Layout::Dense(columns, cells) => {
                tables::Matrix::Dense { columns, cells: cells.build() }
            }
            Layout::Packed([offsets, defaults, checks, cells]) => tables::Matrix::Packed {
                offsets: offsets.build(),
                defaults: defaults.build(),
                checks: checks.build(),
                cells: cells.build(),
            },
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Moves {
    columns: Numbers,
    actions: Matrix,
    gotos: Matrix,
}

impl Moves {
    pub const fn new(actions: Matrix, gotos: Matrix) -> Self {
        Self { columns: Numbers::NONE, actions, gotos }
    }

    setters! {
        columns(columns: Numbers);
    }

    const fn build(self) -> tables::Moves {
        tables::Moves {
            columns: self.columns.build(),
            actions: self.actions.build(),
            gotos: self.gotos.build(),
        }
    }
}

/// The fields are explained with [`tables::Guide`].
#[derive(Clone, Copy, Debug)]
pub struct Guide {
    roles: Numbers,
    facts: Numbers,
    openers: u64,
    texts: &'static str,
    text_ends: Numbers,
    terminals: Numbers,
    terminal_ends: Numbers,
    replacements: Numbers,
}

impl Guide {
    pub const fn new(roles: Numbers) -> Self {
        Self {
            roles,
            facts: Numbers::NONE,
            openers: 0,
            texts: "",
            text_ends: Numbers::NONE,
            terminals: Numbers::NONE,
            terminal_ends: Numbers::NONE,
            replacements: Numbers::NONE,
        }
    }

    setters! {
        facts(facts: Numbers, openers: u64);
        texts(texts: &'static str, text_ends: Numbers, terminals: Numbers, terminal_ends: Numbers);
        replacements(replacements: Numbers);
    }

    const fn build(self) -> tables::Guide {
        tables::Guide {
            roles: self.roles.build(),
            facts: self.facts.build(),
            openers: self.openers,
            texts: Borrowed(self.texts),
            text_ends: self.text_ends.build(),
            terminals: self.terminals.build(),
            terminal_ends: self.terminal_ends.build(),
            replacements: self.replacements.build(),
        }
    }
}

#[derive(Debug)]
pub struct Tables(pub(super) tables::Tables);

impl Tables {
    pub const fn builder(moves: Moves) -> TablesBuilder {
        TablesBuilder {
            moves,
            shortcuts: None,
            terminal_count: 0,
            names: "",
            name_ends: Numbers::NONE,
            lookahead_row_count: 0,
            row_count: 0,
            starts: Numbers::NONE,
            accessing_symbols: Numbers::NONE,
            rule_lengths: Numbers::NONE,
            rule_lefts: Numbers::NONE,
            tree_rules: None,
            conflicts: Numbers::NONE,
            needless: Numbers::NONE,
            sure_followers: Numbers::NONE,
            dynamic_precedences: Numbers::NONE,
            mergers: Numbers::NONE,
            fallbacks: Numbers::NONE,
            wildcard: 0,
            guide: Guide::new(Numbers::NONE),
            features: tables::Features::NONE,
            max_depth: 0,
            max_errors: 0,
            max_fork_steps: 0,
        }
    }

    pub fn name(&self, terminal: usize) -> &str {
        self.0.name(Terminal::new(terminal))
    }

    #[inline(always)]
    pub fn length(&self, rule: usize) -> usize {
        self.0.length(Rule::new(rule))
    }

    #[inline(always)]
    pub fn left(&self, rule: usize) -> usize {
        self.0.left(Rule::new(rule)).index()
    }
}

/// Its fields are those of the engine's tables, which explain them.
#[derive(Clone, Copy, Debug)]
pub struct TablesBuilder {
    moves: Moves,
    shortcuts: Option<Moves>,
    terminal_count: usize,
    names: &'static str,
    name_ends: Numbers,
    lookahead_row_count: usize,
    row_count: usize,
    starts: Numbers,
    accessing_symbols: Numbers,
    rule_lengths: Numbers,
    rule_lefts: Numbers,
    tree_rules: Option<[Numbers; 4]>,
    conflicts: Numbers,
    needless: Numbers,
    sure_followers: Numbers,
    dynamic_precedences: Numbers,
    mergers: Numbers,
    fallbacks: Numbers,
    /// 0 for none.
    wildcard: usize,
    guide: Guide,
    features: tables::Features,
    max_depth: usize,
    max_errors: usize,
    max_fork_steps: usize,
}

impl TablesBuilder {
    setters! {
        symbols(terminal_count: usize, names: &'static str, name_ends: Numbers);
        states(lookahead_row_count: usize, row_count: usize, accessing_symbols: Numbers);
        starts(starts: Numbers);
        rules(rule_lengths: Numbers, rule_lefts: Numbers);
        conflicts(conflicts: Numbers);
        needless(needless: Numbers);
        sure_followers(sure_followers: Numbers);
        dynamic_precedences(dynamic_precedences: Numbers);
        mergers(mergers: Numbers);
        fallbacks(fallbacks: Numbers);
        wildcard(wildcard: usize);
        guide(guide: Guide);
        max_depth(max_depth: usize);
        max_errors(max_errors: usize);
        max_fork_steps(max_fork_steps: usize);
    }

    features! {
        with_lookaheads: lookaheads,
        with_empty_rules: empty_rules,
        with_error_rules: error_rules,
        with_end_rules: end_rules,
        with_cycles: cycles,
        with_loops: loops,
        with_predicates: predicates,
        with_strict_ambiguity: strict_ambiguity,
        with_merges: merges,
        with_markers: markers,
        with_lookahead_recovery: lookahead_recovery,
        with_reduced_expectations: reduced_expectations,
        with_error_values: error_values,
        with_nested_errors: nested_errors,
        with_gaps: gaps,
        with_feedback: feedback,
        with_contextual_lexer: contextual,
        with_lookahead_correction: lookahead_correction,
        with_retracing: retraceable,
    }

    #[must_use]
    pub const fn shortcuts(mut self, shortcuts: Moves) -> Self {
        self.shortcuts = Some(shortcuts);
        self
    }

    #[must_use]
    pub const fn tree_rules(
        mut self,
        lengths: Numbers,
        lefts: Numbers,
        nodes: Numbers,
        node_ends: Numbers,
    ) -> Self {
        self.tree_rules = Some([lengths, lefts, nodes, node_ends]);
        self
    }

    pub const fn build(self) -> Tables {
        Tables(tables::Tables {
            terminal_count: self.terminal_count,
            lookahead_row_count: self.lookahead_row_count,
            row_count: self.row_count,
            rule_count: self.rule_lengths.bytes.len() / self.rule_lengths.width,
            starts: self.starts.build(),
            moves: self.moves.build(),
            shortcuts: match self.shortcuts {
                Some(shortcuts) => Some(shortcuts.build()),
                None => None,
            },
            conflicts: self.conflicts.build(),
            needless: self.needless.build(),
            sure_followers: self.sure_followers.build(),
            rule_lengths: self.rule_lengths.build(),
            rule_lefts: self.rule_lefts.build(),
            tree_rules: match self.tree_rules {
                Some([lengths, lefts, nodes, node_ends]) => Some(tables::TreeRules {
                    lengths: lengths.build(),
                    lefts: lefts.build(),
                    nodes: nodes.build(),
                    node_ends: node_ends.build(),
                }),
                None => None,
            },
            dynamic_precedences: self.dynamic_precedences.build(),
            mergers: self.mergers.build(),
            accessing_symbols: self.accessing_symbols.build(),
            fallbacks: self.fallbacks.build(),
            wildcard: if self.wildcard == 0 { None } else { Some(Terminal::new(self.wildcard)) },
            names: Borrowed(self.names),
            name_ends: self.name_ends.build(),
            guide: self.guide.build(),
            features: self.features,
            max_depth: self.max_depth,
            max_errors: self.max_errors,
            max_fork_steps: self.max_fork_steps,
        })
    }
}

/// For `Language::SYNTAX`.
#[derive(Clone, Copy, Debug)]
pub struct SyntaxBuilder {
    tables: &'static Tables,
    rights: Numbers,
    right_ends: Numbers,
    shortest: Numbers,
    samples: &'static str,
    sample_ends: Numbers,
}

impl SyntaxBuilder {
    pub const fn new(tables: &'static Tables, rights: Numbers, right_ends: Numbers) -> Self {
        let (shortest, sample_ends) = (Numbers::NONE, Numbers::NONE);
        Self { tables, rights, right_ends, shortest, samples: "", sample_ends }
    }

    setters! {
        sentences(shortest: Numbers, samples: &'static str, sample_ends: Numbers);
    }

    pub const fn build(self) -> Syntax {
        Syntax {
            tables: &self.tables.0,
            rules: tree::Rules {
                rights: self.rights.build(),
                right_ends: self.right_ends.build(),
                shortest: self.shortest.build(),
                samples: Borrowed(self.samples),
                sample_ends: self.sample_ends.build(),
            },
        }
    }
}

/// What a trace knows of its grammar. The fields are explained with [`trace::Legend`].
#[derive(Debug)]
pub struct Legend(pub(super) trace::Legend);

impl Legend {
    pub const fn new(
        spellings: &'static str,
        spelling_ends: Numbers,
        rights: Numbers,
        right_ends: Numbers,
        transitions: Numbers,
        transition_ends: Numbers,
    ) -> Self {
        Self(trace::Legend {
            spellings: Borrowed(spellings),
            spelling_ends: spelling_ends.build(),
            rights: rights.build(),
            right_ends: right_ends.build(),
            transitions: transitions.build(),
            transition_ends: transition_ends.build(),
        })
    }
}
