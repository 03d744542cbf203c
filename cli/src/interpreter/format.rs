//! Prints a tree. Nothing here recurses, since a tree can be as deep as its input is long, and no
//! text is kept, since that can be a hundred times as long.

use std::io::{self, Write};

use serde_json::Value;
use zubr::internals::grammar::Grammar;
use zubr::internals::tables::Convert;
use zubr_runtime::__private::RawTree;
use zubr_runtime::{Span, WalkEvent};

use super::Lexed;

/// Beyond this depth a line gives its depth in figures, or the output would be quadratic.
const DEEPEST_INDENT: usize = 50;

#[derive(Clone, Copy)]
enum Part<'a> {
    Open(&'a str, Span),
    Close,
    Leaf(&'a str, Span),
    /// A token that a repair has made up.
    Missing(&'a str, Span),
}

/// The tree without the text between its tokens.
fn parts<'a>(grammar: &'a Grammar, tree: &'a RawTree) -> impl Iterator<Item = Part<'a>> {
    tree.walk(tree.root()).filter_map(move |event| {
        let (WalkEvent::Enter(node) | WalkEvent::Leave(node)) = event;
        let kind = tree.kind(node);
        let name = grammar.symbols[kind.symbol()?.convert()].name.as_str();
        match event {
            WalkEvent::Enter(_) if kind.is_leaf() && tree.is_error(node) => {
                Some(Part::Missing(name, tree.span(node)))
            }
            WalkEvent::Enter(_) if kind.is_leaf() => Some(Part::Leaf(name, tree.span(node))),
            WalkEvent::Enter(_) => Some(Part::Open(name, tokens_span(tree, node))),
            WalkEvent::Leave(_) if kind.is_leaf() => None,
            WalkEvent::Leave(_) => Some(Part::Close),
        }
    })
}

/// Only the root has skipped text at its edges.
fn tokens_span(tree: &RawTree, node: usize) -> Span {
    if node != tree.root() {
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

/// Writes a tree, without a line end after it.
pub type TreeWriter = fn(&Grammar, &Lexed<'_>, &RawTree, &mut dyn Write) -> io::Result<()>;

/// `(e (e NUM) '+' (e NUM))`
pub fn sexp(grammar: &Grammar, lexed: &Lexed<'_>, tree: &RawTree) -> String {
    let mut bytes = Vec::new();
    write_sexp(grammar, lexed, tree, &mut bytes).expect("a vector takes all that is written");
    String::from_utf8_lossy(&bytes).into_owned()
}

pub fn write_sexp(
    grammar: &Grammar,
    lexed: &Lexed<'_>,
    tree: &RawTree,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut gap = "";
    for part in parts(grammar, tree) {
        match part {
            // The name of a shorthand must stay one word.
            Part::Open(name, _) if name.contains([' ', '(']) => write!(output, "{gap}(|{name}|"),
            Part::Open(name, _) => write!(output, "{gap}({name}"),
            Part::Close => write!(output, ")"),
            Part::Missing(name, _) => write!(output, " (missing {name})"),
            Part::Leaf(name, span) if span.is_empty() => write!(output, " {name}"),
            Part::Leaf(_, span) if lexed.is_spelled => {
                write!(output, " {}", lexed.input.text(span))
            }
            Part::Leaf(_, span) => write!(output, " {}", quoted(&lexed.input.text(span))),
        }?;
        gap = " ";
    }
    Ok(())
}

/// A line for each node.
pub fn write_indented(
    grammar: &Grammar,
    lexed: &Lexed<'_>,
    tree: &RawTree,
    output: &mut dyn Write,
) -> io::Result<()> {
    let (margin, mut depth) = (format!("\n{}", "  ".repeat(DEEPEST_INDENT)), 0);
    for part in parts(grammar, tree) {
        let (Part::Open(name, span) | Part::Leaf(name, span) | Part::Missing(name, span)) = part
        else {
            depth -= 1;
            continue;
        };
        match depth {
            0 => {}
            1..=DEEPEST_INDENT => output.write_all(&margin.as_bytes()[..=2 * depth])?,
            _ => write!(output, "{margin}[{depth}] ")?,
        }
        output.write_all(name.as_bytes())?;
        if let Part::Open(..) = part {
            depth += 1;
        } else if let Part::Missing(..) = part {
            write!(output, " (missing)")?;
        } else if !lexed.is_spelled && !span.is_empty() && !name.starts_with(['\'', '"']) {
            write!(output, " {}", quoted(&lexed.input.text(span)))?;
        }
    }
    Ok(())
}

/// Objects with `symbol`, `start` and `end`, and with `children` or `text`.
pub fn write_json(
    grammar: &Grammar,
    lexed: &Lexed<'_>,
    tree: &RawTree,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut comma = "";
    for part in parts(grammar, tree) {
        if let Part::Open(name, span) | Part::Leaf(name, span) | Part::Missing(name, span) = part {
            let Span { start, end } = span;
            write!(output, r#"{comma}{{"symbol":{},"start":{start},"end":{end},"#, quoted(name))?;
        }
        match part {
            Part::Open(..) => write!(output, r#""children":["#),
            Part::Leaf(_, span) | Part::Missing(_, span) => {
                write!(output, r#""text":{}}}"#, quoted(&lexed.input.text(span)))
            }
            Part::Close => write!(output, "]}}"),
        }?;
        comma = if let Part::Open(..) = part { "" } else { "," };
    }
    Ok(())
}
