//! Any file ends in a module or in errors that can be shown.

#![no_main]

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::Source;

/// Low enough that a slow run is a fault, and not just a large grammar.
const LIMITS: [(&str, &str); 2] = [("lr.max-states", "1000"), ("lex.max-states", "300")];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzzed.y", bytes) else { return };
    let defines = LIMITS.map(|(name, value)| Define { name: name.into(), value: value.into() });
    let mut diagnostics = Diagnostics::default();
    let module = pipeline::compile(&source, &defines, &mut diagnostics);
    assert_eq!(module.is_err(), diagnostics.has_errors());

    for diagnostic in diagnostics.into_sorted() {
        let labels = diagnostic.labels.iter().map(|label| label.span);
        for span in labels.chain(diagnostic.fixes.iter().map(|fix| fix.span)) {
            assert!(source.text().get(span.range()).is_some(), "{diagnostic:?}");
        }
        assert!(diagnostic.render(&source).contains(&diagnostic.message));
    }
});
