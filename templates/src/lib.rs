//! The fixed text of what zubr writes. This crate has no API of its own: `zubr` and `zubr-cli`
//! each need exactly their own version of it.

#[doc(hidden)]
pub mod internals {
    pub use crate::fill::Fields;

    /// The files of `zubr new`, by path.
    pub const NEW_CRATE: [(&str, &str); 5] = [
        (".gitignore", "/target"),
        ("Cargo.toml", include_str!("../new/Cargo.toml.in")),
        ("build.rs", include_str!("../new/build.rs.in")),
        ("src/grammar.y", include_str!("../new/grammar.y.in")),
        ("src/main.rs", include_str!("../new/main.rs.in")),
    ];

    /// The parts of a generated module.
    pub mod module {
        pub const FRAME: &str = include_str!("../module/frame.rs.in");
        pub const ENTRY_POINTS: &str = include_str!("../module/entry_points.rs.in");
        pub const TOKENS: &str = include_str!("../module/tokens.rs.in");
        pub const TREES: &str = include_str!("../module/trees.rs.in");
        pub const SEMANTICS: &str = include_str!("../module/semantics.rs.in");
        pub const LEXER: &str = include_str!("../module/lexer.rs.in");
    }
}

mod fill;
