//! Bounds that turn a runaway grammar into a clear error. `docs/limits.md` lists them for users.

/// The size of a grammar in bytes, with a file counted each time that it is included.
pub const FILE_SIZE: u64 = 16 << 20;
/// How deeply groups, calls, repetitions, `%inline` rules, includes and conditions may nest.
pub const NESTING: usize = 64;
/// Terminals, and likewise nonterminals.
pub const SYMBOLS: usize = 20_000;
/// Rules, after shorthands are expanded.
pub const RULES: usize = 100_000;
/// The symbols of all right sides together, after shorthands are expanded.
pub const ITEMS: usize = 1_000_000;
/// The length of a shorthand's name. Endless `%rule` expansion makes ever longer ones.
pub const NAME_LENGTH: usize = 2_000;
/// The length of the type of a symbol, in bytes. Nested shorthands can double it at each level.
pub const TYPE_LENGTH: usize = 100_000;
/// The type and const parameters in `%generics`.
pub const GENERICS: usize = 64;
/// The states of all automata that are built to find out which shorthands to write out: so many,
/// and so many more for each state of the first. Beyond that is no error, and conflicts stay.
pub const UNFOLDING_STATES: usize = 100_000;
pub const UNFOLDING_STATES_PER_STATE: usize = 30;
/// How deeply a type is analysed. A deeper one is no error, and is kept as tokens.
pub const TYPE_DEPTH: usize = 64;
/// The transitions that an automaton may have for each state that `lr.max-states` allows.
pub const TRANSITIONS_PER_STATE: usize = 100;
/// The reductions in all of IELR's annotations: so many, and so many more for each LALR state.
/// Beyond that is no error. Real grammars have less than a tenth.
pub const TRACED_REDUCTIONS: usize = 500_000;
pub const TRACED_REDUCTIONS_PER_STATE: usize = 100;
/// The length of a pattern with its `%pattern` fragments filled in, in bytes.
pub const PATTERN_LENGTH: usize = 100_000;
/// The characters, sets and assertions of all patterns, with their counts written out, for each
/// state that `lex.max-states` allows.
pub const POSITIONS_PER_LEXER_STATE: usize = 30;
/// The bytes of the lexer's NFA, for each state that `lex.max-states` allows.
pub const NFA_BYTES_PER_LEXER_STATE: usize = 10_000;
/// The bytes of regex-automata's lazy DFA, for each state that `lex.max-states` allows.
pub const CACHE_BYTES_PER_LEXER_STATE: usize = 40_000;
/// The steps of the subset construction, for each state that `lex.max-states` allows.
pub const STEPS_PER_LEXER_STATE: usize = 2_000;
/// The steps of parsing the example of one `%message`.
pub const MESSAGE_STEPS: usize = 100_000;
/// The diagnostics that one run keeps, of each severity.
pub const DIAGNOSTICS: usize = 1_000;

/// The default of `lr.max-states`.
pub const DEFAULT_STATES: usize = 500_000;
/// The default of `lex.max-states`.
pub const DEFAULT_LEXER_STATES: usize = 10_000;
/// The default of `lex.max-token`.
pub const DEFAULT_TOKEN: usize = 64 << 20;
/// The default of `parse.max-depth`.
pub const DEFAULT_DEPTH: usize = 1_000_000;
/// The default of `parse.max-errors`.
pub const DEFAULT_ERRORS: usize = 100;
/// The default of `parse.max-fork-steps`.
pub const DEFAULT_FORK_STEPS: usize = 30_000_000;
