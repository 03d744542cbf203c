//! Reads a LALRPOP file, but for its rules. It stops at the first mistake.

use zubr::internals::rust::{self, Kind};
use zubr::internals::source::{Source, Spanned};

use super::ast::{Conversion, Entry, External, Grammar, Parameter, Terminal};
use super::read_rules::{self, attributes, list, terminal};
use crate::import::cursor::{Cursor, Parsed, fail, one_line};
use crate::import::port::Frame;

pub fn grammar(source: &Source) -> Parsed<Grammar> {
    let cursor = &mut Cursor::new(source);
    let mut grammar = Grammar { opening_comments: cursor.take_comments(), ..Grammar::default() };
    loop {
        if cursor.at("#") {
            let start = cursor.advance().span;
            cursor.eat("!");
            cursor.bracketed("[", "]")?;
            let span = cursor.since(start);
            grammar.idle_attributes.push(Spanned { value: one_line(cursor.slice(span)), span });
        } else if !import(cursor, &mut grammar)? {
            break;
        }
    }
    header(cursor, &mut grammar)?;
    while cursor.kind().is_some() {
        let start = cursor.span();
        if cursor.at("extern") {
            external(cursor, &mut grammar.external)?;
        } else if cursor.at("match") && grammar.rungs.is_empty() {
            grammar.rungs = rungs(cursor)?;
        } else if cursor.at("match") {
            return fail(start, "a grammar takes only one `match`");
        } else if !import(cursor, &mut grammar)? {
            grammar.nonterminals.push(read_rules::nonterminal(cursor)?);
        }
    }
    grammar.closing_comments = cursor.take_comments();
    Ok(grammar)
}

/// Reads a `use`, if one comes next.
fn import(cursor: &mut Cursor<'_>, grammar: &mut Grammar) -> Parsed<bool> {
    if !cursor.at("use") {
        return Ok(false);
    }
    let comments = cursor.take_paragraph();
    let Spanned { value: item, span } = cursor.code(&[";"])?;
    let is_part =
        |token: &rust::Token<'_>| token.kind == Kind::Word || ":{},*".contains(token.text);
    if let Some(stray) = rust::significant_tokens(item).find(|it| !is_part(it)) {
        return fail(span.part(stray.start..stray.end()), "this cannot stand in a `use`");
    }
    cursor.expect(";")?;
    let frame = Frame { comments, trailing: cursor.take_trailing_comment(), ..Frame::default() };
    grammar.imports += &frame.around(&format!("{item};"));
    Ok(true)
}

fn header(cursor: &mut Cursor<'_>, grammar: &mut Grammar) -> Parsed<()> {
    grammar.span = cursor.span();
    cursor.expect("grammar")?;
    if cursor.eat("<") {
        grammar.generics = list(cursor, ">", |cursor| cursor.rust_type(&|it| it.at(",")))?;
    }
    if cursor.eat("(") {
        grammar.parameters = list(cursor, ")", |cursor| {
            let name = cursor.word("a parameter's name")?.value.to_owned();
            cursor.expect(":")?;
            Ok(Parameter { name, rust_type: cursor.rust_type(&|it| it.at(","))? })
        })?;
    }
    if cursor.eat("where") {
        grammar.bounds = Some(cursor.rust_type(&|it| it.at(";"))?.trim_end_matches(',').to_owned());
    }
    grammar.frame.comments = cursor.take_comments();
    cursor.expect(";")?;
    grammar.frame.comments += &cursor.take_trailing_comment();
    Ok(())
}

fn external(cursor: &mut Cursor<'_>, external: &mut External) -> Parsed<()> {
    cursor.expect("extern")?;
    cursor.expect("{")?;
    loop {
        external.comments += &cursor.take_comments();
        let start = cursor.span();
        if cursor.eat("}") {
            return Ok(());
        }
        let is_repeated = if cursor.eat("type") {
            let slot = match cursor.text() {
                "Location" => &mut external.location,
                "Error" => &mut external.error,
                _ => return cursor.expected("`Location` or `Error`"),
            };
            cursor.advance();
            cursor.expect("=")?;
            let earlier = slot.replace(cursor.rust_type(&|it| it.at(";"))?);
            cursor.expect(";")?;
            earlier.is_some()
        } else if cursor.eat("enum") {
            let earlier = external.token_type.replace(cursor.rust_type(&|it| it.at("{"))?);
            cursor.expect("{")?;
            external.conversions = framed_list(cursor, conversion, |it| &mut it.frame)?;
            earlier.is_some()
        } else {
            return cursor.expected("`type`, `enum` or `}`");
        };
        if is_repeated {
            return fail(start, "this is declared twice");
        }
    }
}

/// Items up to a `}`, each with the comments before it and on its line.
fn framed_list<T>(
    cursor: &mut Cursor<'_>,
    item: fn(&mut Cursor<'_>) -> Parsed<T>,
    frame: fn(&mut T) -> &mut Frame,
) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    while !cursor.at("}") {
        let comments = cursor.take_paragraph();
        let mut next = item(cursor)?;
        if !cursor.eat(",") && !cursor.at("}") {
            return cursor.expected("`,` or `}`");
        }
        (frame(&mut next).comments, frame(&mut next).trailing) =
            (comments, cursor.take_trailing_comment());
        items.push(next);
    }
    if let Some(last) = items.last_mut().map(frame) {
        last.trailing =
            format!("{}\n{}", last.trailing, cursor.take_comments()).trim_end().to_owned();
    }
    cursor.expect("}")?;
    Ok(items)
}

fn conversion(cursor: &mut Cursor<'_>) -> Parsed<Conversion> {
    let frame = Frame { conditions: attributes(cursor, &mut |_, _| false)?, ..Frame::default() };
    let terminal = terminal(cursor)?;
    cursor.expect("=>")?;
    let (mut pattern, mut types, mut depth) = (String::new(), Vec::new(), 0_usize);
    while depth > 0 || !cursor.at(",") && !cursor.at("}") {
        if matches!(cursor.kind(), None | Some(Kind::Unclosed)) {
            return cursor.expected("a pattern");
        }
        if !cursor.is_joined() && !pattern.is_empty() {
            pattern.push(' ');
        }
        if cursor.eat("<") {
            types.push(cursor.rust_type(&|_| false)?);
            cursor.expect(">")?;
            pattern += "$$";
            continue;
        }
        match cursor.text() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth > 0 => depth -= 1,
            ")" | "]" | "$" | "@" | ";" => return cursor.expected("a pattern"),
            _ => {}
        }
        pattern += cursor.advance().value;
    }
    if rust::significant_tokens(&pattern).next().is_none() {
        return cursor.expected("a pattern");
    }
    Ok(Conversion { frame, terminal, pattern, types })
}

fn rungs(cursor: &mut Cursor<'_>) -> Parsed<Vec<Vec<Entry>>> {
    cursor.expect("match")?;
    let mut rungs = Vec::new();
    while rungs.is_empty() || cursor.eat("else") {
        cursor.expect("{")?;
        rungs.push(framed_list(cursor, entry, |it| &mut it.frame)?);
    }
    Ok(rungs)
}

fn entry(cursor: &mut Cursor<'_>) -> Parsed<Entry> {
    let (frame, span) = (Frame::default(), cursor.span());
    if cursor.eat("_") {
        return Ok(Entry { frame, span, matched: None, name: None });
    }
    let matched = terminal(cursor)?.value;
    if let Terminal::Bare(_) = matched {
        return fail(span, "expected a string, a pattern or `_`");
    }
    let name = if !cursor.eat("=>") {
        Some(matched.clone())
    } else if cursor.eat("{") {
        cursor.expect("}")?;
        None
    } else {
        Some(terminal(cursor)?.value)
    };
    Ok(Entry { frame, span, matched: Some(matched), name })
}
