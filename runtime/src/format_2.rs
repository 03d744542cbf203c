//! All that a generated file of format 2 names.
//!
//! The types have const constructors and no public field or variant, and the engine's own are behind
//! them. So the format grows without a break, in three ways:
//!
//! - A table or a flag is one more method of a builder, which older files do not call.
//! - A job is one more trait, or a method with a default, which older files do not implement.
//! - A way to parse is one more function, which takes the same [`Actions`] or [`Lexing`].
//!
//! Symbols, rules, codes and modes are plain numbers here, since generated code matches on them.

mod actions;
mod adapter;
mod entry_points;
mod lexer_builders;
mod lexing;
mod located;
mod places;
mod stream;
mod table_builders;
mod traced;
mod types;
mod wrappers;

pub use alloc::string::String;
pub use alloc::vec::Vec;
// Under their own names, a lint would call the paths to these needless.
pub use core::{option::Option as CoreOption, result::Result as CoreResult};

pub use self::actions::{Actions, Context, Forks, Hooks, Merge, NoForks, Recover, Spans, Stop};
pub use self::entry_points::{
    PushParser, lex, parse, parse_forest, parse_partial, parse_recovering, parse_tokens,
    parse_tokens_recovering, parse_tree,
};
pub use self::lexer_builders::{Keywords, LexerTables};
pub use self::lexing::{
    Fault, Lexed, Lexing, Match, back_up, conclude, kept_part, lexer, lexer_at, lines, modes,
    shifted, skip_in, skip_until, slice, text_at,
};
pub use self::located::{Locate, parse_located, parse_located_recovering};
pub use self::places::Places;
pub use self::stream::Stream;
pub use self::table_builders::{Guide, Legend, Matrix, Moves, Numbers, SyntaxBuilder, Tables};
pub use self::traced::{
    parse_recovering_traced, parse_tokens_recovering_traced, parse_tokens_traced, parse_traced,
};
pub use self::types::{Converts, Downcast, Elided, Hidden, Otherwise, Returns};
pub use self::wrappers::never;
pub use crate::error::BoxedError;
pub use crate::language::Syntax;
pub use crate::stacks::{Lists, pop, push, put, reserve};
pub use crate::support::{SharedByMerge, TextOrNothing, appended, missing_value, take};
pub use crate::token::{Is, OwnToken};
pub use crate::{
    __action as action, __actions as actions, __assigning as assigning, __classified as classified,
    __generated as generated, __iterator as iterator, __linted_action as linted_action, __ok as ok,
    __or_text as or_text, __or_unit as or_unit, __report as report, __same as same,
    __setting_span as setting_span, __taking as taking, __whole_token as whole_token,
    __yielding as yielding,
};
