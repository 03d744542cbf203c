use rustemo::{Parser, rustemo_mod};

rustemo_mod!(
    #[allow(warnings, clippy::all)]
    sums,
    "/src"
);

fn main() {
    let (_, input) = harness::arguments();
    harness::time(|| sums::SumsParser::new().parse(&input).is_ok().into());
}
