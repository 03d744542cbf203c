//! Editor support: trees and their edits, both language servers, and the commands.

mod client;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod grammar_server;
mod language_server;
mod neovim;
mod properties;
mod protocol;

const LUA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../example-lua/src/lua.y");
const JSON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../example-json/src/json.y");

/// Both are indented as zubr would do it, by two spaces.
const LUA_TEXT: &str = "\
--[[ 🦬
   herd ]]
local function greet(name, ...)
  if name == '🦬' then print('🦬', name)
  elseif name then
    return [[
 as it is]]
  else
    each({
      1, -- one
      2,
    }, function()
      repeat
        n = n +
          1
      until n
    end)
  end
end
";
const JSON_TEXT: &str = "\
{
  \"🦬\": [1, true],
  \"herd\": [
    null
  ]
}
";

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

/// The text without the white space that indenting is to put back.
fn flattened(text: &str) -> String {
    let is_in_token = |line: &str| line.contains("]]");
    let lines = text.split_inclusive('\n');
    lines.map(|line| if is_in_token(line) { line } else { line.trim_start_matches(' ') }).collect()
}
