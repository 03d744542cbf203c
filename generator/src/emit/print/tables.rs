//! The tables, as calls of the runtime's builders.
//!
//! The numbers are in statics, so that the binary has them once. What describes them is in
//! constants, so that the compiler can fold it into the code. rustc reads a byte string far faster
//! than an array.

use zubr_runtime::__private::{
    Extensions, Features, Guide, Keywords, Legend, LexerTables, LexicalRules, Matrix, Moves,
    Numbers, Rules, Tables, TreeRules,
};

use super::text::{Lines, commas};
use crate::emit::model::Module;

const LINE_LENGTH: usize = 100;

pub(super) fn write(module: &Module<'_>, lines: &mut Lines) {
    lines.open_item("mod tables");
    lines.line("use super::runtime::{self, Guide, Keywords, Matrix, Moves, Numbers};");
    let mut writer = Writer { lines, statics: String::new() };
    let symbols = writer.parser(module.tables);
    if let Some(lexer) = &module.lexer {
        writer.lexer(&lexer.tables, symbols);
    }
    if let Some(trees) = &module.trees {
        writer.syntax(&trees.rules);
    }
    if let Some(legend) = module.legend {
        writer.legend(legend);
    }
    let statics = writer.statics;
    lines.lines(&statics);
    lines.close();
}

struct Writer<'a> {
    lines: &'a mut Lines,
    statics: String,
}

impl Writer<'_> {
    /// Returns the arguments that name the symbols, which the lexer shares.
    fn parser(&mut self, tables: &Tables) -> String {
        // No `..`: a new field must not be forgotten here.
        let Tables {
            terminal_count,
            lookahead_row_count,
            row_count,
            rule_count: _,
            starts,
            moves,
            shortcuts,
            conflicts,
            needless,
            sure_followers,
            rule_lengths,
            rule_lefts,
            tree_rules,
            dynamic_precedences,
            mergers,
            accessing_symbols,
            fallbacks,
            wildcard,
            names,
            name_ends,
            guide,
            features,
            max_depth,
            max_errors,
            max_fork_steps,
        } = tables;
        let moves = self.moves("", moves);
        self.start("PARSER", "Tables", &format!("Tables::builder({moves})"));
        let names = [self.text("NAMES", names), self.numbers("NAME_ENDS", name_ends)];
        let named = format!("{terminal_count}, {}", commas(names));
        self.set("symbols", named.clone());
        let symbols = self.numbers("ACCESSING_SYMBOLS", accessing_symbols);
        self.set("states", format!("{lookahead_row_count}, {row_count}, {symbols}"));
        self.set_numbers("starts", &[("STARTS", starts)]);
        self.set_numbers("rules", &[("RULE_LENGTHS", rule_lengths), ("RULE_LEFTS", rule_lefts)]);
        if let Some(TreeRules { lengths, lefts, nodes, node_ends }) = tree_rules {
            let rules = [
                ("NODE_LENGTHS", lengths),
                ("NODE_LEFTS", lefts),
                ("NODES", nodes),
                ("NODE_ENDS", node_ends),
            ];
            self.set_numbers("tree_rules", &rules);
        }
        if let Some(shortcuts) = shortcuts {
            let shortcuts = self.moves("SHORT_", shortcuts);
            self.set("shortcuts", shortcuts);
        }
        self.set_numbers("conflicts", &[("CONFLICTS", conflicts)]);
        self.set_numbers("needless", &[("NEEDLESS", needless)]);
        self.set_numbers("sure_followers", &[("SURE_FOLLOWERS", sure_followers)]);
        self.set_numbers("dynamic_precedences", &[("DYNAMIC_PRECEDENCES", dynamic_precedences)]);
        self.set_numbers("mergers", &[("MERGERS", mergers)]);
        self.set_numbers("fallbacks", &[("FALLBACKS", fallbacks)]);
        if let Some(wildcard) = wildcard {
            self.set("wildcard", wildcard.index().to_string());
        }
        let guide = self.guide(guide);
        self.set("guide", guide);
        self.features(*features);
        self.set("max_depth", max_depth.to_string());
        self.set("max_errors", max_errors.to_string());
        self.set("max_fork_steps", max_fork_steps.to_string());
        self.finish();
        named
    }

    fn guide(&mut self, guide: &Guide) -> String {
        let Guide {
            roles,
            facts,
            openers,
            texts,
            text_ends,
            terminals,
            terminal_ends,
            replacements,
        } = guide;
        let mut text = format!("Guide::new({})", self.numbers("ROLES", roles));
        if !facts.is_empty() {
            text += &format!(".facts({}, {openers:#x})", self.numbers("FACTS", facts));
        }
        if !text_ends.is_empty() {
            let parts = [
                self.text("TEXTS", texts),
                self.numbers("TEXT_ENDS", text_ends),
                self.numbers("TEXT_TERMINALS", terminals),
                self.numbers("TEXT_TERMINAL_ENDS", terminal_ends),
            ];
            text += &format!(".texts({})", commas(parts));
        }
        if !replacements.is_empty() {
            text += &format!(".replacements({})", self.numbers("REPLACEMENTS", replacements));
        }
        text
    }

    fn features(&mut self, features: Features) {
        let Features {
            lookaheads,
            empty_rules,
            error_rules,
            end_rules,
            cycles,
            loops,
            predicates,
            strict_ambiguity,
            merges,
            markers,
            lookahead_recovery,
            reduced_expectations,
            contextual,
            lookahead_correction,
            error_values,
            nested_errors,
            gaps,
            feedback,
            retraceable,
        } = features;
        self.flag("with_lookaheads", lookaheads);
        self.flag("with_empty_rules", empty_rules);
        self.flag("with_error_rules", error_rules);
        self.flag("with_end_rules", end_rules);
        self.flag("with_cycles", cycles);
        self.flag("with_loops", loops);
        self.flag("with_predicates", predicates);
        self.flag("with_strict_ambiguity", strict_ambiguity);
        self.flag("with_merges", merges);
        self.flag("with_markers", markers);
        self.flag("with_lookahead_recovery", lookahead_recovery);
        self.flag("with_reduced_expectations", reduced_expectations);
        self.flag("with_contextual_lexer", contextual);
        self.flag("with_lookahead_correction", lookahead_correction);
        self.flag("with_error_values", error_values);
        self.flag("with_nested_errors", nested_errors);
        self.flag("with_gaps", gaps);
        self.flag("with_feedback", feedback);
        self.flag("with_retracing", retraceable);
    }

    fn lexer(&mut self, lexer: &LexerTables, symbols: String) {
        let LexerTables {
            is_text,
            class_count,
            byte_classes,
            run_starts,
            run_classes,
            block_runs,
            transitions,
            has_assertions,
            starts,
            matches,
            keywords,
            rules: LexicalRules { effects, terminal_count: _, names: _, name_ends: _ },
            extensions,
        } = lexer;
        let classes = self.numbers("BYTE_CLASSES", byte_classes);
        let first = format!("LexerTables::builder({class_count}, {classes})");
        self.start("LEXER", "LexerTables", &first);
        self.set_numbers("runs", &[("RUN_STARTS", run_starts), ("RUN_CLASSES", run_classes)]);
        self.set_numbers("block_runs", &[("BLOCK_RUNS", block_runs)]);
        let states = [("MODE_STARTS", starts), ("TRANSITIONS", transitions), ("MATCHES", matches)];
        self.set_numbers("states", &states);
        let keywords = self.keywords(keywords);
        self.set("keywords", keywords);
        self.set("symbols", symbols);
        self.set_numbers("effects", &[("EFFECTS", effects)]);
        self.flag("for_text", *is_text);
        self.flag("with_assertions", *has_assertions);
        self.extensions(extensions);
        self.finish();
    }

    fn extensions(&mut self, extensions: &Extensions) {
        let Extensions {
            are_used,
            is_contextual,
            contested,
            list_starts,
            lists,
            look_aheads,
            part_starts,
            keeps,
            layout,
        } = extensions;
        self.flag("with_extensions", *are_used);
        self.flag("in_context", *is_contextual);
        self.set_numbers("contested", &[("CONTESTED", contested)]);
        self.set_numbers("lists", &[("LIST_STARTS", list_starts), ("LISTS", lists)]);
        self.set_numbers(
            "look_aheads",
            &[("LOOK_AHEADS", look_aheads), ("PART_STARTS", part_starts)],
        );
        self.set_numbers("keeps", &[("KEEPS", keeps)]);
        self.set_numbers("layout", &[("LAYOUT", layout)]);
    }

    fn syntax(&mut self, rules: &Rules) {
        let Rules { rights, right_ends, shortest, samples, sample_ends } = rules;
        let rights = [self.numbers("RIGHTS", rights), self.numbers("RIGHT_ENDS", right_ends)];
        self.start("SYNTAX", "Syntax", &format!("SyntaxBuilder::new(PARSER, {})", commas(rights)));
        let sentences = [
            self.numbers("SHORTEST", shortest),
            self.text("SAMPLES", samples),
            self.numbers("SAMPLE_ENDS", sample_ends),
        ];
        self.set("sentences", commas(sentences));
        self.finish();
    }

    fn legend(&mut self, legend: &Legend) {
        let Legend { spellings, spelling_ends, rights, right_ends, transitions, transition_ends } =
            legend;
        let parts = [
            self.text("SPELLINGS", spellings),
            self.numbers("SPELLING_ENDS", spelling_ends),
            self.numbers("TRACED_RIGHTS", rights),
            self.numbers("TRACED_RIGHT_ENDS", right_ends),
            self.numbers("TARGETS", transitions),
            self.numbers("TARGET_ENDS", transition_ends),
        ];
        self.start("LEGEND", "Legend", &format!("Legend::new({});", commas(parts)));
    }

    fn start(&mut self, name: &str, type_name: &str, builder: &str) {
        self.lines.gap();
        self.lines.line(format!("pub const {name}: &runtime::{type_name} = &runtime::{builder}"));
    }

    fn set(&mut self, method: &str, arguments: String) {
        self.lines.line(format!("    .{method}({arguments})"));
    }

    /// Tables that are empty are left out.
    fn set_numbers(&mut self, method: &str, tables: &[(&str, &Numbers)]) {
        if tables.iter().any(|(_, numbers)| !numbers.is_empty()) {
            let arguments = commas(tables.iter().map(|(name, it)| self.numbers(name, it)));
            self.set(method, arguments);
        }
    }

    fn flag(&mut self, method: &str, is_set: bool) {
        if is_set {
            self.set(method, String::new());
        }
    }

    fn finish(&mut self) {
        self.lines.line("    .build();");
    }

    fn keywords(&mut self, keywords: &Keywords) -> String {
        let Keywords { ignores_case, multiplier, is_perfect, slots, records, tails } = keywords;
        let (slots, records) =
            (self.numbers("KEYWORD_SLOTS", slots), self.bytes("KEYWORDS", records));
        let mut text = format!("Keywords::new({multiplier}, {slots}, {records})");
        if !tails.is_empty() {
            text += &format!(".tails({})", self.bytes("KEYWORD_TAILS", tails));
        }
        if *ignores_case {
            text += ".ignoring_case()";
        }
        if *is_perfect {
            text += ".without_collisions()";
        }
        text
    }

    fn moves(&mut self, prefix: &str, moves: &Moves) -> String {
        let Moves { columns, actions, gotos } = moves;
        let actions = self.matrix(&format!("{prefix}ACTION"), actions);
        let gotos = self.matrix(&format!("{prefix}GOTO"), gotos);
        let mut text = format!("Moves::new({actions}, {gotos})");
        if !columns.is_empty() {
            text += &format!(".columns({})", self.numbers(&format!("{prefix}COLUMNS"), columns));
        }
        text
    }

    fn matrix(&mut self, name: &str, matrix: &Matrix) -> String {
        let mut part = |part: &str, numbers| self.numbers(&format!("{name}_{part}"), numbers);
        match matrix {
            Matrix::Dense { columns, cells } => {
                format!("Matrix::dense({columns}, {})", part("CELLS", cells))
            }
            Matrix::Packed { offsets, defaults, checks, cells } => format!(
                "Matrix::packed({}, {}, {}, {})",
                part("OFFSETS", offsets),
                part("DEFAULTS", defaults),
                part("CHECKS", checks),
                part("CELLS", cells)
            ),
        }
    }

    fn numbers(&mut self, name: &str, numbers: &Numbers) -> String {
        format!("Numbers::new({}, {})", self.bytes(name, &numbers.bytes), numbers.width)
    }

    /// Adds a static, and returns the expression for its slice.
    fn bytes(&mut self, name: &str, bytes: &[u8]) -> String {
        if bytes.is_empty() {
            return "&[]".to_owned();
        }
        let mut escapes: Vec<String> =
            (0..=u8::MAX).map(|byte| byte.escape_ascii().to_string()).collect();
        escapes[0] = r"\0".to_owned();
        let text = literal(bytes.iter().map(|&byte| escapes[byte as usize].as_str()));
        self.statics += &format!("\nstatic {name}: [u8; {}] = *b{text};\n", bytes.len());
        format!("&{name}")
    }

    fn text(&mut self, name: &str, text: &str) -> String {
        let text = literal(text.chars().map(|character| character.escape_default().to_string()));
        self.statics += &format!("\nstatic {name}: &str = {text};\n");
        name.to_owned()
    }
}

/// A string literal over several lines, from its escaped characters.
fn literal(characters: impl Iterator<Item = impl AsRef<str>>) -> String {
    let (mut text, mut line_end) = (String::from('"'), 0);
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
