//! The example crates as they are, and the Lua example's grammar with `api.tree` and with `lex.contextual`.

#[allow(dead_code)]
#[path = "../../../../example-lua/src/ast.rs"]
mod ast;
#[path = "../../../../example-lua/src/literal.rs"]
mod literal;

use example_json::Value;
use harness::{digest, time_values};

zubr_runtime::include_parser!(
    #[allow(dead_code)]
    lua
);

zubr_runtime::include_parser!(
    #[allow(dead_code)]
    lua_contextual
);

fn size(value: &Value<'_>) -> u64 {
    1 + match value {
        Value::Array(elements) => elements.iter().map(size).sum(),
        Value::Object(members) => members.iter().map(|(_, value)| size(value)).sum(),
        _ => 0,
    }
}

fn main() {
    let (work, input) = harness::arguments();
    match &*work {
        "json" => time_values(&input, |part| example_json::parse(part).unwrap(), size),
        "json-recovering" => {
            time_values(&input, |part| example_json::parse_recovering(part).value.unwrap(), size);
        }
        "lua" => time_values(&input, |part| example_lua::parse(part.as_bytes()).unwrap(), digest),
        "lua-contextual" => {
            time_values(&input, |part| lua_contextual::parse(part.as_bytes()).unwrap(), digest)
        }
        "lua-recovering" => time_values(
            &input,
            |part| example_lua::parse_recovering(part.as_bytes()).value.unwrap(),
            digest,
        ),
        "lua-tree" => time_values(&input, lua::parse_tree, |tree| tree.errors().is_empty().into()),
        _ => panic!("unknown work {work}"),
    }
}
