//! The trees and forests that generated modules return.

mod edit;
mod forest;
mod released;
mod syntax;
mod tree;

pub use forest::Forest;
pub use syntax::{Language, Syntax};
pub use tree::{Node, Tree};
