//! Parses an input that comes in chunks, and holds only its unfinished token.
//!
//! The engine and the lexer are those of `parse`. The lexer sees a window of the input, and starves
//! where more text could change a token. The engine then halts, and goes on with the next chunk.
//!
//! ```text
//! input    l e t   x   =   1 2 3 4 ;
//! window           └───────────┘          `x` and `=` have been parsed, and `123` may go on
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `buffer` | The window's text, and a character that a chunk has cut in two. |
//! | `places` | The lines and columns of text that has been dropped. |
//! | `source` | The window as a source of tokens. |
//! | `parser` | Takes the chunks. |

mod buffer;
mod parser;
mod places;
mod source;

pub use buffer::Chunked;
pub(crate) use parser::Stream;
pub(crate) use source::Streaming;
