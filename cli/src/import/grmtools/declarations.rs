//! Writes the declarations of the new grammar, but for its lexer.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline::{self, Machine};
use zubr::internals::source::{Source, Spanned};
use zubr::internals::syntax::ast::ConflictKind;

use super::code::Translator;
use super::read::{Declaration, Grammar, Name};
use super::rules::Writer;
use crate::import::cursor::{Parsed, fail};
use crate::import::port::{Frame, declaration_lines};
use crate::import::result::Notes;

/// Those that keep their order. `%expect` is not among them.
pub fn plain(
    grammar: &Grammar,
    writer: &Writer<'_>,
    translator: &mut Translator<'_, '_>,
) -> Parsed<String> {
    let spellings = |names: &[Name]| {
        Vec::from_iter(names.iter().map(|it| writer.tokens.all[&it.value].spelling.clone()))
    };
    let mut text = String::new();
    for (frame, Spanned { value, span }) in &grammar.declarations {
        let line = match value {
            Declaration::Start(name) => match writer.rules.get(name.value.as_str()) {
                Some(name) => format!("%start {name}"),
                None => return fail(name.span, format!("`{}` has no rules", name.value)),
            },
            Declaration::Precedence(directive, names) => {
                format!("{directive} {}", spellings(names).join(" "))
            }
            Declaration::ActionType(it) if writer.runs_actions => {
                format!("%define api.value.type {{{}}}", translator.rust_type(it, *span)?)
            }
            Declaration::Parameter(name, it) => {
                format!("%parse-param {{{name}: {}}}", translator.rust_type(it, *span)?)
            }
            Declaration::Generics(generics) => format!("%generics {{<{generics}>}}"),
            Declaration::AvoidInsert(names) => {
                let mut unread = names.to_vec();
                unread.retain(|name| !writer.tokens.all[&name.value].is_read);
                let message = format!(
                    "a repair may insert {}, since no action reads it",
                    spellings(&unread).join(", ")
                );
                translator
                    .marks
                    .extend((!unread.is_empty()).then(|| translator.notes.add(*span, &message)));
                String::new()
            }
            Declaration::ExpectUnused(symbols) => {
                let names: Vec<&str> = symbols.iter().map(|it| it.name.value.as_str()).collect();
                let message = format!(
                    "zubr warns that {} is unused; `useless-symbol` can be allowed",
                    names.join(", ")
                );
                translator.marks += &translator.notes.add(*span, &message);
                String::new()
            }
            Declaration::Header(settings) => {
                let keys = settings.iter().map(|setting| &setting.key);
                for key in keys.filter(|key| !matches!(&*key.value, "yacckind" | "recoverer")) {
                    let message = format!("the option `{}` is left out", key.value);
                    translator.marks += &translator.notes.add(key.span, &message);
                }
                String::new()
            }
            Declaration::ImplicitTokens => {
                translator.marks += &translator
                    .notes
                    .add(*span, "`%implicit_tokens` is left out; make each a `%skip`");
                String::new()
            }
            _ => String::new(),
        };
        let frame = Frame {
            comments: frame.comments.clone() + &std::mem::take(&mut translator.marks),
            ..frame.clone()
        };
        text += &match line.is_empty() && frame.trailing.is_empty() {
            true => frame.comments,
            false => frame.around(&line).trim_start().to_owned(),
        };
    }
    Ok(text)
}

/// A repair inserts a token that is read only if it has a placeholder. So those to avoid get none.
pub fn placeholders(grammar: &Grammar, writer: &Writer<'_>) -> String {
    let is_avoided = |name: &str| {
        let mut declarations = grammar.declarations.iter().map(|it| &it.1.value);
        declarations.any(|it| matches!(it, Declaration::AvoidInsert(all) if all.iter().any(|it| it.value == name)))
    };
    let tokens =
        writer.tokens.all.iter().filter(|(name, token)| token.is_read && !is_avoided(name));
    let mut spellings: Vec<String> = tokens.map(|(_, token)| token.spelling.clone()).collect();
    spellings.sort();
    declaration_lines(&format!("%placeholder {{ Err({}(@$)) }}", writer.tokens.lexeme), &spellings)
}

/// The two generators merge other states, so the same conflicts may have another number in `text`.
pub fn expectations(grammar: &Grammar, text: &str, notes: &mut Notes<'_>) -> String {
    let declared = grammar.declarations.iter().filter_map(|(_, it)| match it.value {
        Declaration::Expect(directive, count) => Some((directive, count, it.span)),
        _ => None,
    });
    let Some((.., first)) = declared.clone().next() else { return String::new() };
    let (source, diagnostics) = (Source::new("", text), &mut Diagnostics::default());
    let machine = pipeline::read(&source, &[], diagnostics)
        .and_then(|it| Machine::build(&source, &it.1, diagnostics));
    let mut lines = String::new();
    for (directive, kind) in
        [("%expect", ConflictKind::ShiftReduce), ("%expect-rr", ConflictKind::ReduceReduce)]
    {
        let old = declared.clone().rfind(|it| it.0 == directive);
        let old_count = old.map_or(0, |it| it.1);
        let count = machine.as_ref().map_or(old_count, |it| it.automaton.count(kind));
        if count != old_count {
            let message = format!("zubr counts {count} for `{directive}`, not {old_count}");
            lines += &notes.add(old.map_or(first, |it| it.2), &message);
        }
        lines.extend((old.is_some() || count > 0).then(|| format!("{directive} {count}\n")));
    }
    lines
}
