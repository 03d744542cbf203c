//! The tests of the Lua parser.

mod command;
mod literals;
mod luac;
mod tree;

use example_lua::ast::Expression;

/// The value of a chunk that returns one.
fn returned(chunk: &[u8]) -> Expression<'_> {
    let block = example_lua::parse(chunk);
    let block = block.unwrap_or_else(|error| panic!("{}: {error}", chunk.escape_ascii()));
    block.returns.unwrap().remove(0)
}

fn is_valid(chunk: &str) -> bool {
    example_lua::parse(chunk.as_bytes()).is_ok()
}
