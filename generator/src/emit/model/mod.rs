//! What a generated module consists of. It is plain data, and holds no Rust text but names.

mod code;
mod function;
mod lexer;
mod module;

pub use code::*;
pub use function::*;
pub use lexer::*;
pub use module::*;
