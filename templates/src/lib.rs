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
    /// The HTML report.
    pub mod report {
        pub const PAGE: &str = include_str!("../report/page.html");
        pub const STYLE: &str = include_str!("../report/style.css");
        /// Each uses only those before it.
        pub const SCRIPTS: [&str; 5] = [
            include_str!("../report/data.js"),
            include_str!("../report/pictures.js"),
            include_str!("../report/views.js"),
            include_str!("../report/stepper.js"),
            include_str!("../report/main.js"),
        ];
    }

    /// The parts of a recursive-descent parser.
    pub mod descent {
        pub const PARSER: &str = include_str!("../descent/parser.rs.in");
        pub const ENTRY_POINT: &str = include_str!("../descent/entry_point.rs.in");
        pub const FUNCTION: &str = include_str!("../descent/function.rs.in");
    }

    /// What an import adds to a grammar, and what it tells the user.
    pub mod import {
        pub const LALRPOP_PARSER: &str = include_str!("../import/lalrpop_parser.rs.in");
        pub const LALRPOP_ERRORS: &str = include_str!("../import/lalrpop_errors.rs.in");
        pub const GRMTOOLS_TYPES: &str = include_str!("../import/grmtools_types.rs.in");
        pub const STEPS: &str = include_str!("../import/steps.txt.in");
    }

    /// The page of `zubr highlight`.
    pub const HIGHLIGHT_PAGE: &str = include_str!("../highlight/page.html");

    /// The parts of a generated module.
    pub mod module {
        pub const FRAME: &str = include_str!("../module/frame.rs.in");
        pub const PARSE: &str = include_str!("../module/parse.rs.in");
        pub const PUSH_PARSER: &str = include_str!("../module/push_parser.rs.in");
        pub const STREAM: &str = include_str!("../module/stream.rs.in");
        pub const LEX: &str = include_str!("../module/lex.rs.in");
        pub const PARTIAL: &str = include_str!("../module/partial.rs.in");
        pub const TREE: &str = include_str!("../module/tree.rs.in");
        pub const FOREST: &str = include_str!("../module/forest.rs.in");
    }
}

mod fill;
