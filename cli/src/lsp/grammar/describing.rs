//! Hovering, completion and highlighting.

use std::collections::{BTreeMap, HashSet};

use lsp_types::{CompletionItem, CompletionItemKind, Hover, Position, Range, SemanticTokens};
use zubr::internals::collections::{BitMatrix, Id};
use zubr::internals::grammar::{SymbolId, analysis};
use zubr::internals::rust;
use zubr::internals::syntax::ast::{Associativity, CLASSES};
use zubr::internals::syntax::directives;
use zubr::internals::syntax::scanner::Kind;

use super::Open;
use super::index::{Mention, Role, Space};
use super::reading::Meaning;
use crate::lsp::shapes;

impl Open<'_> {
    pub fn hover(&self, position: Position) -> Option<Hover> {
        let mention = self.mention_at(position).filter(|it| it.space == Space::Symbol)?;
        let Meaning { grammar, values } = self.meaning?;
        let (id, symbol) =
            grammar.symbols.entries().find(|(_, symbol)| symbol.name == mention.name)?;
        let kind = if grammar.is_terminal(id) { "token" } else { "nonterminal" };
        let mut lines =
            vec![format!("{kind} {} {}", symbol.name, symbol.alias.as_deref().unwrap_or(""))];
        match values {
            Some(values) if symbol.is_inferred => {
                lines.push(format!("type: {} (inferred)", values.symbol_type(id)))
            }
            _ => lines.extend(symbol.tag.as_ref().map(|tag| format!("type: {}", tag.value))),
        }
        if let Some(precedence) = symbol.precedence {
            let levels: HashSet<usize> =
                grammar.symbols.iter().filter_map(|it| Some(it.precedence?.level)).collect();
            let rank = levels.iter().filter(|&&level| level <= precedence.level).count();
            let directive = match precedence.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::NonAssociative => "%nonassoc",
                Associativity::Unspecified => "%precedence",
            };
            lines.push(format!("precedence: {directive}, level {rank} of {}", levels.len()));
        }
        let show = |sets: &BitMatrix| {
            let names =
                sets.row(id.index()).iter().map(|token| grammar.describe(SymbolId::new(token)));
            names.collect::<Vec<_>>().join(" ")
        };
        let first = analysis::first(grammar);
        if symbol.is_inline {
            lines.push("%inline: it is expanded where it is used".to_owned());
        } else {
            let empty = if grammar.nullable[id] { " %empty" } else { "" };
            lines.extend(
                (!grammar.is_terminal(id)).then(|| format!("FIRST: {}{empty}", show(&first))),
            );
            lines.push(format!("FOLLOW: {}", show(&analysis::follow(grammar, &first))));
        }
        let lines: Vec<&str> = lines.iter().map(|line| line.trim_end()).collect();
        Some(shapes::hover(format!("```text\n{}\n```", lines.join("\n")), self.range(mention.span)))
    }

    fn nonterminals(&self) -> HashSet<&str> {
        self.reading
            .index
            .mentions
            .iter()
            .filter(|it| it.role == Role::Rule)
            .map(|it| it.name.as_str())
            .collect()
    }

    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let (text, source) = (self.reading.text(), &self.reading.source);
        let offset = text.offset(position);
        let is_inside = self.reading.tokens.iter().any(|token| match token.kind {
            Kind::Comment | Kind::Epilogue => token.span.start < offset && offset <= token.span.end,
            Kind::Code | Kind::Prologue | Kind::Tag | Kind::Pattern(_) | Kind::Condition => {
                token.span.start < offset && offset < token.span.end
            }
            _ => false,
        });
        let before = text.as_str()[..offset]
            .trim_end_matches(|it: char| it.is_alphanumeric() || "_-".contains(it));
        let mut start = before.len();
        let choices: BTreeMap<&str, CompletionItemKind> = if is_inside {
            BTreeMap::new()
        } else if before.ends_with('%') {
            start -= 1;
            directives().map(|name| (name, CompletionItemKind::KEYWORD)).collect()
        } else if ["%highlight", "%outline"].iter().any(|it| before.trim_end().ends_with(it)) {
            CLASSES.map(|class| (class, CompletionItemKind::ENUM_MEMBER)).into()
        } else {
            let space = if before.ends_with("push(") || before.ends_with("begin(") {
                Space::Mode
            } else {
                Space::Symbol
            };
            let nonterminals = self.nonterminals();
            // What is being typed is not a choice.
            let known = self.reading.index.mentions.iter().filter(|it| {
                it.space == space && (it.span.file, it.span.start) != (self.reading.file, start)
            });
            let kind = |name| {
                if nonterminals.contains(name) {
                    CompletionItemKind::FUNCTION
                } else {
                    CompletionItemKind::CONSTANT
                }
            };
            known.map(|it| (source.slice(it.span), kind(it.name.as_str()))).collect()
        };
        let item = |(label, kind): (&str, CompletionItemKind)| CompletionItem {
            label: label.to_owned(),
            kind: Some(kind),
            text_edit: Some(text.edit(start..offset, label).into()),
            ..CompletionItem::default()
        };
        choices.into_iter().map(item).collect()
    }

    pub fn tokens(&self, within: Option<Range>) -> SemanticTokens {
        let (reading, nonterminals) = (self.reading, self.nonterminals());
        let class_of_name = |mention: &Mention| match mention.space {
            _ if mention.role == Role::InAction => "variable",
            Space::Symbol if nonterminals.contains(mention.name.as_str()) => "function",
            Space::Symbol | Space::Fragment => "macro",
            Space::Mode => "namespace",
            Space::Parameter(_) => "parameter",
        };
        let names = reading
            .index
            .in_file(reading.file)
            .filter(|it| it.space != Space::Fragment || it.is_definition());
        let mut classes: Vec<_> = names
            .filter(|it| self.is_name(it))
            .map(|it| (it.span.range(), class_of_name(it)))
            .collect();
        for token in &reading.tokens {
            let class = match token.kind {
                Kind::Directive | Kind::Separator | Kind::Predicate | Kind::Marker(_) => "keyword",
                Kind::Integer(_) => "number",
                Kind::Character(_) | Kind::String => "string",
                Kind::Tag => "type",
                Kind::Condition => "decorator",
                Kind::Pattern(_) => "regexp",
                Kind::Comment => "comment",
                Kind::Arrow
                | Kind::Comparison { .. }
                | Kind::Punctuation(b':' | b'|' | b'?' | b'*' | b'+') => "operator",
                Kind::Code | Kind::Prologue | Kind::Epilogue => {
                    let start = token.span.start;
                    classes.extend(rust::tokens(reading.source.slice(token.span)).filter_map(
                        |word| Some((start + word.start..start + word.end(), class_in_code(word)?)),
                    ));
                    continue;
                }
                _ => continue,
            };
            classes.push((token.span.range(), class));
        }
        classes.sort_by_key(|(span, _)| span.start);
        // `$type` is a name, though `type` is a keyword.
        classes.dedup_by(|next, previous| next.0.start < previous.0.end);
        shapes::semantic_tokens(reading.text(), classes, within)
    }
}

fn class_in_code(token: rust::Token<'_>) -> Option<&'static str> {
    match token.kind {
        rust::Kind::Comment => Some("comment"),
        rust::Kind::Literal => Some("string"),
        rust::Kind::Number => Some("number"),
        _ => rust::is_keyword(token.text).then_some("keyword"),
    }
}
