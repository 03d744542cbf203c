//! The generator's model of Rust. It knows nothing of grammars.
//!
//! | Module | Gives |
//! |---|---|
//! | `lexer`, `names` | The tokens of a text, and the rules for identifiers. |
//! | `tree` | Tokens nested by their brackets, each with its span. |
//! | `types` | Types, in a structure that can be compared, searched and rewritten. |
//! | `lifetime`, `generics` | The generic parameters that an item needs for its types. |
//! | `declared` | A list of generic parameters, with its bounds. |
//! | `items` | What a list of fields or a piece of a module declares. |
//!
//! Nothing here rejects code. That is left to the compiler, whose messages are better.

mod declared;
mod generics;
mod items;
mod lexer;
mod lifetime;
mod names;
mod tree;
pub mod types;

pub use declared::{Declared, GenericParameter};
pub use generics::Generics;
pub use items::{Field, Items, fields};
pub use lexer::{Kind, Token, quoted_length, significant_tokens, tokens, word_length};
pub use lifetime::Lifetime;
pub use names::{Names, identifier, is_keyword, path_starts, unraw};
pub use tree::{TokenTree, Tree, Trees};
pub use types::Type;
