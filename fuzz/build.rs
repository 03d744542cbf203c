//! Generates the parsers of the target `parsers`, from the grammars of the tests and the examples.

const GRAMMARS: [&str; 17] = [
    "example-lua/src/lua.y",
    "tests/grammars/adjacent.y",
    "tests/grammars/any_token.y",
    "tests/grammars/c_dprec.y",
    "tests/grammars/c_merge.y",
    "tests/grammars/controls.y",
    "tests/grammars/forks.y",
    "tests/grammars/gaps.y",
    "tests/grammars/hard_lexer.y",
    "tests/grammars/hostile.y",
    "tests/grammars/lexing.y",
    "tests/grammars/repairs.y",
    "tests/grammars/settings.y",
    "tests/grammars/stalling.y",
    "tests/grammars/strict.y",
    "tests/textbook/ambiguous-sum.y",
    "tests/textbook/palindromes.y",
];

fn main() -> Result<(), zubr::Error> {
    GRAMMARS
        .iter()
        .fold(zubr::Builder::new(), |builder, path| builder.grammar(format!("../{path}")))
        .define("api.tree", "true")
        // Low limits keep each run short, and put the limits themselves within reach.
        .define("parse.max-depth", "100")
        .define("parse.max-errors", "5")
        .define("parse.max-fork-steps", "20000")
        .allow("warnings")
        .generate()
}
