//! Prints a tree. Nothing here recurses, since a tree can be as deep as its input is long.

use serde_json::Value;
use zubr::internals::grammar::{Grammar, SymbolId};
use zubr_runtime::__private::RawTree;
use zubr_runtime::{Span, WalkEvent};

use super::Lexed;

/// Beyond this depth a line gives its depth in figures, or the output would be quadratic.
const DEEPEST_INDENT: usize = 50;

enum Part<'a> {
    Open(&'a str, Span),
    Close,
    Leaf(&'a str, Span),
}

/// The tree without the text between its tokens.
fn parts<'a>(grammar: &'a Grammar, tree: &'a RawTree) -> impl Iterator<Item = Part<'a>> {
    tree.walk(RawTree::ROOT).filter_map(move |event| {
        let (WalkEvent::Enter(node) | WalkEvent::Leave(node)) = event;
        let kind = tree.kind(node);
        let name = grammar.symbols[SymbolId::from(kind.symbol()?)].name.as_str();
        match event {
            WalkEvent::Enter(_) if kind.is_leaf() => Some(Part::Leaf(name, tree.span(node))),
            WalkEvent::Enter(_) => Some(Part::Open(name, tokens_span(tree, node))),
            WalkEvent::Leave(_) if kind.is_leaf() => None,
            WalkEvent::Leave(_) => Some(Part::Close),
        }
    })
}

/// Only the root has skipped text at its edges.
fn tokens_span(tree: &RawTree, node: usize) -> Span {
    if node != RawTree::ROOT {
        return tree.span(node);
    }
    let children = tree.children(node).filter(|&child| tree.kind(child).symbol().is_some());
    children
        .map(|child| tree.span(child))
        .filter(|span| !span.is_empty())
        .reduce(Span::cover)
        .unwrap_or_default()
}

fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// `(e (e NUM) '+' (e NUM))`
pub fn sexp(grammar: &Grammar, lexed: &Lexed<'_>, tree: &RawTree) -> String {
    let word = |part: Part<'_>| match part {
        // The name of a shorthand must stay one word.
        Part::Open(name, _) if name.contains([' ', '(']) => format!(" (|{name}|"),
        Part::Open(name, _) => format!(" ({name}"),
        Part::Close => ")".to_owned(),
        Part::Leaf(name, span) if span.is_empty() => format!(" (missing {name})"),
        Part::Leaf(_, span) if lexed.is_spelled => format!(" {}", lexed.input.text(span)),
        Part::Leaf(_, span) => format!(" {}", quoted(&lexed.input.text(span))),
    };
    parts(grammar, tree).map(word).collect::<String>().split_off(1)
}

/// A line for each node.
pub fn indented(grammar: &Grammar, lexed: &Lexed<'_>, tree: &RawTree) -> String {
    let (mut lines, mut depth) = (Vec::new(), 0);
    for part in parts(grammar, tree) {
        let figures = if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
        let indent = "  ".repeat(depth.min(DEEPEST_INDENT)) + &figures;
        match part {
            Part::Open(name, _) => {
                lines.push(indent + name);
                depth += 1;
            }
            Part::Close => depth -= 1,
            Part::Leaf(name, span) if span.is_empty() => {
                lines.push(format!("{indent}{name} (missing)"))
            }
            Part::Leaf(name, _) if lexed.is_spelled || name.starts_with(['\'', '"']) => {
                lines.push(indent + name)
            }
            Part::Leaf(name, span) => {
                lines.push(format!("{indent}{name} {}", quoted(&lexed.input.text(span))))
            }
        }
    }
    lines.join("\n")
}

/// Objects with `symbol`, `start` and `end`, and with `children` or `text`.
pub fn json(grammar: &Grammar, lexed: &Lexed<'_>, tree: &RawTree) -> String {
    let mut text = String::new();
    for part in parts(grammar, tree) {
        let (name, span, rest) = match part {
            Part::Open(name, span) => (name, span, r#""children":["#.to_owned()),
            Part::Leaf(name, span) => {
                (name, span, format!(r#""text":{}}}"#, quoted(&lexed.input.text(span))))
            }
            Part::Close => {
                text += "]}";
                continue;
            }
        };
        let comma = if text.ends_with('}') { "," } else { "" };
        text += &format!(
            r#"{comma}{{"symbol":{},"start":{},"end":{},{rest}"#,
            quoted(name),
            span.start,
            span.end
        );
    }
    text
}
