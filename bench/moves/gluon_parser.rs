//! The work for gluon's parser. It becomes a program of that crate.

use gluon_base::mk_ast_arena;
use gluon_base::symbol::{SymbolModule, Symbols};
use gluon_base::types::TypeCache;

fn main() {
    let (_, input) = harness::arguments();
    harness::time_each(&input, |text| {
        let mut symbols = Symbols::new();
        let mut symbols = SymbolModule::new(String::new(), &mut symbols);
        mk_ast_arena!(arena);
        let parsed =
            gluon_parser::parse_expr(arena.borrow(), &mut symbols, &TypeCache::default(), text);
        parsed.expect("a valid module").span.end().to_usize() as u64
    });
}
