use serde::de::IgnoredAny;

/// It runs no action, so it has no count to give.
fn main() {
    harness::time_each(&harness::arguments().1, |part| {
        serde_json::from_str::<IgnoredAny>(part).map(|_| 0).unwrap()
    });
}
