//! The tables as constants.
//!
//! The numbers are in statics, so that the binary has them once. What describes them is in
//! constants, so that the compiler can fold it into the code.

use zubr_runtime::__private::{Features, Keywords, LexerTables, Matrix, Moves, Numbers, Tables};

use super::text::Lines;

const LINE_LENGTH: usize = 116;

#[derive(Default)]
struct Writer {
    constants: Lines,
    statics: String,
    /// The fields that are being written, outermost first.
    path: Vec<&'static str>,
}

pub(super) fn write(tables: &Tables, lexer: Option<&LexerTables>) -> String {
    let mut writer = Writer::default();
    writer.parser(tables);
    lexer.into_iter().for_each(|lexer| writer.lexer(lexer));
    writer.constants.finish() + &writer.statics
}

/// Writes each named field of a struct as it displays.
macro_rules! plain_fields {
    ($writer:expr, $($field:ident),*) => {
        $($writer.constants.line(format!("{}: {},", stringify!($field), $field));)*
    };
}

/// Writes each named field of a struct with one of the writer's methods.
macro_rules! fields {
    ($writer:expr, $method:ident: $($field:ident),*) => {
        $($writer.$method(stringify!($field), $field);)*
    };
}

impl Writer {
    fn parser(&mut self, tables: &Tables) {
        // No `..`: a new field must not be forgotten here.
        let Tables {
            terminal_count,
            lookahead_state_count,
            state_count,
            rule_count,
            starts,
            moves,
            shortcuts,
            conflicts,
            rule_lengths,
            rule_lefts,
            dynamic_precedences,
            mergers,
            accessing_symbols,
            fallbacks,
            names,
            name_ends,
            features,
            max_depth,
            max_errors,
            max_fork_steps,
        } = tables;
        let Features {
            lookaheads,
            empty_rules,
            error_rules,
            cycles,
            predicates,
            strict_ambiguity,
            merges,
        } = features;
        self.constants.open("const TABLES: &runtime::Tables = &runtime::tables!");
        plain_fields!(
            self,
            terminal_count,
            lookahead_state_count,
            state_count,
            rule_count,
            max_depth,
            max_errors,
            max_fork_steps
        );
        self.moves("moves", moves, ("", ","));
        match shortcuts {
            Some(shortcuts) => self.moves("shortcuts", shortcuts, ("Some(", "),")),
            None => self.constants.line("shortcuts: None,"),
        }
        fields!(self, numbers: starts, conflicts, rule_lengths, rule_lefts, dynamic_precedences, mergers, accessing_symbols, fallbacks, name_ends);
        self.constants.line("names: Cow::Borrowed(NAMES),");
        self.statics += &format!(
            "\nstatic NAMES: &str = {};\n",
            literal("", names.chars().map(|it| it.escape_default().to_string()))
        );
        self.constants.open("features: runtime::Features");
        plain_fields!(
            self,
            lookaheads,
            empty_rules,
            error_rules,
            cycles,
            predicates,
            strict_ambiguity,
            merges
        );
        self.constants.close_with(",");
        self.constants.close_with(";");
    }

    fn lexer(&mut self, lexer: &LexerTables) {
        let LexerTables {
            is_text,
            class_count,
            byte_classes,
            run_starts,
            run_classes,
            transitions,
            has_assertions,
            starts,
            matches,
            keywords,
        } = lexer;
        let Keywords { ignores_case, multiplier, is_perfect, slots, records, tails } = keywords;
        self.constants.line("");
        self.constants.open("const LEXER: &runtime::LexerTables = &runtime::lexer_tables!");
        self.path.push("lexer");
        plain_fields!(self, is_text, class_count, has_assertions);
        fields!(self, numbers: byte_classes, run_starts, run_classes, transitions, starts, matches);
        self.constants.open("keywords: runtime::Keywords");
        self.path.push("keyword");
        plain_fields!(self, ignores_case, multiplier, is_perfect);
        fields!(self, numbers: slots);
        fields!(self, bytes: records, tails);
        self.constants.close_with(",");
        self.constants.close_with(";");
    }

    fn moves(&mut self, field: &'static str, moves: &Moves, (before, after): (&str, &str)) {
        let Moves { columns, actions, gotos } = moves;
        self.path.push(field);
        self.constants.open(format!("{field}: {before}runtime::Moves"));
        fields!(self, numbers: columns);
        fields!(self, matrix: actions, gotos);
        self.constants.close_with(after);
        self.path.pop();
    }

    fn matrix(&mut self, field: &'static str, matrix: &Matrix) {
        self.path.push(field);
        match matrix {
            Matrix::Dense { columns, cells } => {
                self.constants.open(format!("{field}: Matrix::Dense"));
                plain_fields!(self, columns);
                fields!(self, numbers: cells);
            }
            Matrix::Packed { offsets, defaults, checks, cells } => {
                self.constants.open(format!("{field}: Matrix::Packed"));
                fields!(self, numbers: offsets, defaults, checks, cells);
            }
        }
        self.constants.close_with(",");
        self.path.pop();
    }

    fn numbers(&mut self, field: &str, numbers: &Numbers) {
        let bytes = self.add_static(field, &numbers.bytes);
        self.constants.line(format!("{field}: Numbers::new({bytes}, {}),", numbers.width));
    }

    fn bytes(&mut self, field: &str, bytes: &[u8]) {
        let bytes = self.add_static(field, bytes);
        self.constants.line(format!("{field}: Cow::Borrowed({bytes}),"));
    }

    /// Returns the expression for the slice.
    fn add_static(&mut self, field: &str, bytes: &[u8]) -> String {
        if bytes.is_empty() {
            return "&[]".to_owned();
        }
        let name = [&self.path[..], &[field]].concat().join("_").to_uppercase();
        let escapes: Vec<String> = (0..=u8::MAX)
            .map(|byte| if byte == 0 { r"\0".to_owned() } else { byte.escape_ascii().to_string() })
            .collect();
        let text = literal("b", bytes.iter().map(|&byte| escapes[byte as usize].as_str()));
        self.statics += &format!("\nstatic {name}: [u8; {}] = *{text};\n", bytes.len());
        format!("&{name}")
    }
}

/// A string literal over several lines, from its escaped characters.
fn literal(prefix: &str, characters: impl Iterator<Item = impl AsRef<str>>) -> String {
    let (mut text, mut line_end) = (format!("{prefix}\""), 0);
    for character in characters {
        let character = character.as_ref();
        if text.len() < line_end {
            text += character;
            continue;
        }
        text += "\\\n    ";
        line_end = text.len() + LINE_LENGTH;
        // A space here would be taken for indentation.
        text += if character == " " { r"\x20" } else { character };
    }
    text + "\""
}
