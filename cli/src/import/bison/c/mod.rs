//! A tolerant reader of C and C++. It knows no types, and what it cannot read it passes over.
//!
//! | Module | Job |
//! |---|---|
//! | `token` | Cuts text into tokens. |
//! | `macros` | Expands macros. |
//! | `preprocess` | Obeys directives, and reads local headers. |
//! | `ast` | Statements and expressions. |
//! | `expressions`, `statements`, `declarations` | Parse them. |
//! | `program` | Finds the functions, variables and structs of a file. |

pub mod ast;
mod declarations;
mod expressions;
mod macros;
mod preprocess;
mod program;
mod statements;
mod token;

pub use preprocess::{Expanded, Preprocessor};
pub use program::Program;
pub use statements::parse_body;
pub use token::{Token, is_word, string_bytes, token_length, tokens};
