//! Text to syntax tree. Afterwards nothing is resolved: a name is only a name.

pub mod ast;
mod code;
mod colons;
mod conditions;
mod cursor;
mod declarations;
mod habits;
mod includes;
mod lexical_declarations;
mod literal;
mod rules;
pub mod scanner;
mod sections;
mod token;

pub use code::Dialect;
pub use cursor::RULE_DIRECTIVES;
pub use declarations::directives;
pub use includes::included_paths;
pub use literal::{Unit, spell_character, unescape};

use crate::collections::sort_by_key;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::source::{FileId, Source, Span};
use cursor::Cursor;

/// Reads a grammar file. After an error the tree holds all that could be read.
///
/// Where an action ends depends on its language: `'a` opens a literal in C and not in Rust, and
/// only Rust's comments nest. So the likelier dialect is tried first, and then the other.
pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> ast::File {
    let read = |dialect: Dialect| {
        let mut errors = Vec::new();
        let mut cursor = Cursor::new(source, dialect, &mut errors);
        cursor.in_file(FileId::GRAMMAR, Cursor::sections);
        let file = cursor.finish();
        let warnings = errors.extract_if(.., |it| it.severity == Severity::Warning).collect();
        // What else goes wrong in a line is nearly always a consequence.
        sort_by_key(&mut errors, |error| error.span().map(Span::before));
        errors.dedup_by_key(|error| error.span().map(|span| (span.file, source.line_of(span))));
        (file, errors, warnings)
    };
    let (rust, rust_errors, rust_warnings): (_, _, Vec<_>) = read(Dialect::Rust);
    let finish =
        |file: ast::File, errors: Vec<Diagnostic>, warnings, diagnostics: &mut Diagnostics| {
            let errors = if errors.is_empty() { colons::missing(source, &file) } else { errors };
            for diagnostic in [warnings, errors].concat() {
                diagnostics.push(diagnostic);
            }
            file
        };
    let has_foreign_code = rust.declarations.iter().any(|declaration| match declaration.value {
        ast::Declaration::Code(code) => code::is_foreign(source, code.span),
        ast::Declaration::Union(code) => code::is_foreign_union(source.slice(code.span)),
        _ => false,
    });
    if has_foreign_code || !rust_errors.is_empty() {
        let (mut foreign, foreign_errors, warnings) = read(Dialect::C);
        if has_foreign_code || foreign_errors.is_empty() {
            if !has_foreign_code {
                foreign.errors_as_rust = rust_errors;
            }
            return finish(foreign, foreign_errors, warnings, diagnostics);
        }
    }
    // The `/*` in a comment of C, as in `src/*.c`, may open one of Rust that swallows whole rules.
    if rust_errors.is_empty() && source.files().iter().any(|it| code::may_nest_comments(it.text()))
    {
        let (foreign, foreign_errors, warnings) = read(Dialect::C);
        if foreign_errors.is_empty()
            && alternative_count(&foreign) > alternative_count(&rust)
            && !has_stray_comment_end(source)
        {
            return finish(foreign, foreign_errors, warnings, diagnostics);
        }
    }
    finish(rust, rust_errors, rust_warnings, diagnostics)
}

/// Whether some action, read as C, has the end of a comment that only Rust would have open.
fn has_stray_comment_end(source: &Source) -> bool {
    let tokens =
        source.files().iter().flat_map(|it| scanner::scan(it, Dialect::C, &mut Vec::new()));
    let mut codes =
        tokens.filter(|it| it.kind == scanner::Kind::Code).map(|it| source.slice(it.span));
    codes.any(|text| code::length(text, Dialect::C, code::Closer::StrayCommentEnd).is_ok())
}

fn alternative_count(file: &ast::File) -> usize {
    file.rules.iter().map(|group| group.alternatives.len()).sum()
}
