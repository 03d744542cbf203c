//! The work for Cedar's parser. It becomes a program of that crate.

use cedar_policy_core::parser::text_to_cst::parse_policies;

fn main() {
    let (_, input) = harness::arguments();
    harness::time_values(
        &input,
        |text| parse_policies(text).expect("valid policies"),
        harness::digest,
    );
}
