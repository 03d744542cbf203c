use std::error::Error;
use std::fs;
use std::path::PathBuf;

const LUA: &str = "../../../example-lua/src/lua.y";

fn main() -> Result<(), Box<dyn Error>> {
    zubr::Builder::new().grammar(LUA).define("api.tree", "true").generate()?;

    let copy = PathBuf::from(std::env::var("OUT_DIR")?).join("lua_contextual.y");
    fs::copy(LUA, &copy)?;
    // Or Cargo would take it for changed at every build.
    fs::File::options().write(true).open(&copy)?.set_modified(std::time::UNIX_EPOCH)?;
    Ok(zubr::Builder::new().grammar(copy).define("lex.contextual", "true").generate()?)
}
