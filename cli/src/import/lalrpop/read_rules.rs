//! Reads the nonterminals of a LALRPOP file.

use zubr::internals::limits;
use zubr::internals::rust::{self, Kind as TokenKind};
use zubr::internals::source::Spanned;

use super::ast::{
    Action, Alternative, Associativity, Condition, Kind, Nonterminal, Selection, Symbol, Terminal,
};
use super::conditions::is_valid;
use crate::import::cursor::{Cursor, Parsed, fail, one_line};
use crate::import::port::Frame;

/// Items with commas between them, and the closer.
pub fn list<'a, T>(
    cursor: &mut Cursor<'a>,
    closer: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    while !cursor.eat(closer) {
        items.push(item(cursor)?);
        if !cursor.eat(",") && !cursor.at(closer) {
            return cursor.expected(&format!("`,` or `{closer}`"));
        }
    }
    Ok(items)
}

/// Returns the conditions. `take` gets the name and the string of each other attribute, and says
/// whether that can stand here.
pub fn attributes(
    cursor: &mut Cursor<'_>,
    take: &mut dyn FnMut(&str, &str) -> bool,
) -> Parsed<Vec<String>> {
    let mut conditions = Vec::new();
    while cursor.eat("#") {
        let Spanned { value, span } = cursor.bracketed("[", "]")?;
        let name = rust::significant_tokens(value).nth(1).map_or("", |token| token.text);
        if name == "cfg" {
            let condition = format!("#{}", one_line(value));
            if !is_valid(&condition) {
                return fail(span, "malformed `cfg`");
            }
            conditions.push(condition);
        } else if !take(name, value.split('"').nth(1).unwrap_or_default()) {
            return fail(span, "this attribute has no meaning here");
        }
    }
    Ok(conditions)
}

pub fn terminal(cursor: &mut Cursor<'_>) -> Parsed<Spanned<Terminal>> {
    let (span, text) = (cursor.span(), cursor.text());
    let value = match cursor.kind() {
        Some(TokenKind::Literal) if text.starts_with('"') => {
            Terminal::Quoted(string(cursor)?.value)
        }
        Some(TokenKind::Literal) if text.starts_with('r') => {
            let quoted = cursor.advance().value[1..].trim_matches('#');
            Terminal::Regex(quoted[1..quoted.len() - 1].to_owned())
        }
        _ => Terminal::Bare(name(cursor, "a terminal")?.value),
    };
    Ok(Spanned { value, span })
}

fn string(cursor: &mut Cursor<'_>) -> Parsed<Spanned<String>> {
    if cursor.kind() != Some(TokenKind::Literal) || !cursor.at("\"") {
        return cursor.expected("a string");
    }
    let Spanned { value: quoted, span } = cursor.advance();
    let (mut value, mut rest) = (String::new(), &quoted[1..quoted.len() - 1]);
    while let Some((before, after)) = rest.split_once('\\') {
        let hexadecimal = || u8::from_str_radix(after.get(1..3)?, 16).ok();
        let (character, length) = match (after.chars().next(), hexadecimal()) {
            (Some('x'), Some(byte)) => (char::from(byte), 3),
            (Some('n'), _) => ('\n', 1),
            (Some('r'), _) => ('\r', 1),
            (Some('t'), _) => ('\t', 1),
            (Some('0'), _) => ('\0', 1),
            (Some(itself @ ('\\' | '"')), _) => (itself, 1),
            _ => return fail(span, "this string has an invalid escape"),
        };
        value += before;
        value.push(character);
        rest = &after[length..];
    }
    Ok(Spanned { value: value + rest, span })
}

/// An identifier, or any text between backticks.
fn name(cursor: &mut Cursor<'_>, wanted: &str) -> Parsed<Spanned<String>> {
    let Spanned { value, span } = match cursor.rest().strip_prefix('`').map(|it| it.find('`')) {
        Some(Some(length)) => cursor.advance_by(length + 2),
        Some(None) => return fail(cursor.span(), "no backtick closes this"),
        None => cursor.word(wanted)?,
    };
    Ok(Spanned { value: value.trim_matches('`').to_owned(), span })
}

pub fn nonterminal(cursor: &mut Cursor<'_>) -> Parsed<Nonterminal> {
    let mut is_inline = false;
    let conditions = attributes(cursor, &mut |name, _| {
        is_inline |= name == "inline";
        name == "inline"
    })?;
    let mut visibility = cursor.eat("pub").then(|| "pub".to_owned());
    if let Some(visibility) = visibility.as_mut().filter(|_| cursor.at("(")) {
        *visibility += &one_line(cursor.bracketed("(", ")")?.value);
    }
    let name = name(cursor, "a nonterminal")?;
    let mut parameters = Vec::new();
    if cursor.eat("<") {
        parameters = list(cursor, ">", |cursor| Ok(cursor.word("a parameter")?.value.to_owned()))?;
    }
    let rust_type = if cursor.eat(":") { Some(cursor.rust_type(&|it| it.at("="))?) } else { None };
    let mut frame = Frame { comments: cursor.take_comments(), conditions, ..Frame::default() };
    cursor.expect("=")?;

    let (mut alternatives, mut closing_comments) = (Vec::new(), String::new());
    if cursor.eat("{") {
        while !cursor.at("}") {
            let mut next = alternative(cursor)?;
            if !cursor.eat(",") && !cursor.at("}") {
                return cursor.expected("a symbol, `=>`, `,` or `}`");
            }
            next.frame.trailing = cursor.take_trailing_comment();
            alternatives.push(next);
        }
        closing_comments = cursor.take_comments();
        cursor.expect("}")?;
        cursor.eat(";");
    } else {
        alternatives.push(alternative(cursor)?);
        if !cursor.eat(";") {
            return cursor.expected("a symbol, `=>` or `;`");
        }
    }
    frame.trailing = cursor.take_trailing_comment();
    Ok(Nonterminal {
        frame,
        visibility,
        is_inline,
        name,
        parameters,
        rust_type,
        alternatives,
        closing_comments,
    })
}

fn alternative(cursor: &mut Cursor<'_>) -> Parsed<Alternative> {
    let (mut level, mut associativity) = (None, None);
    let conditions = attributes(cursor, &mut |name, value| match name {
        "precedence" => {
            level = value.parse().ok();
            level.is_some()
        }
        "assoc" => {
            use Associativity::{All, Left, None, Right};
            let sides = [("left", Left), ("right", Right), ("none", None), ("all", All)];
            associativity = sides.into_iter().find(|side| side.0 == value).map(|side| side.1);
            associativity.is_some()
        }
        _ => false,
    })?;
    let start = cursor.span();
    let mut symbols = sequence(cursor, 0)?;
    let condition = if cursor.eat("if") { Some(condition(cursor)?) } else { None };
    let is_fallible = cursor.eat("=>?");
    let mut action = None;
    if let Some(marker) = ["@L", "@R"].into_iter().find(|it| cursor.eat(&format!("=>{it}"))) {
        for symbol in &mut symbols {
            symbol.selection = Selection::None;
        }
        symbols.push(Symbol {
            kind: Kind::Marker(marker),
            selection: Selection::Chosen,
            span: start,
        });
    } else if is_fallible || cursor.eat("=>") {
        let Spanned { value, span } = cursor.code(&[",", ";"])?;
        action = Some(Action { code: Spanned { value: value.to_owned(), span }, is_fallible });
    } else if symbols.is_empty() {
        return cursor.expected("a symbol or `=>`");
    }
    let trailing = cursor.take_trailing_comment();
    let mut comments = cursor.take_comments();
    comments.extend((!trailing.is_empty()).then(|| trailing + "\n"));
    let frame = Frame { comments, conditions, ..Frame::default() };
    Ok(Alternative {
        frame,
        span: cursor.since(start),
        level,
        associativity,
        symbols,
        condition,
        action,
    })
}

fn condition(cursor: &mut Cursor<'_>) -> Parsed<Condition> {
    let parameter = name(cursor, "a parameter")?;
    let Some(operator) = ["==", "!=", "~~", "!~"].into_iter().find(|it| cursor.eat(it)) else {
        return cursor.expected("`==`, `!=`, `~~` or `!~`");
    };
    let (is_negated, is_search) = (operator.starts_with('!'), operator.ends_with('~'));
    Ok(Condition { parameter, is_negated, is_search, text: string(cursor)? })
}

fn sequence(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Vec<Symbol>> {
    let mut symbols = Vec::new();
    while matches!(cursor.kind(), Some(TokenKind::Word | TokenKind::Literal)) && !cursor.at("if")
        || cursor.rest().starts_with(['<', '(', '!', '@', '`'])
    {
        symbols.push(symbol(cursor, depth)?);
    }
    Ok(symbols)
}

/// A symbol, perhaps in angle brackets.
fn symbol(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Symbol> {
    let start = cursor.span();
    if !cursor.eat("<") {
        return repeated(cursor, depth);
    }
    let selection = selection(cursor)?;
    let inner = repeated(cursor, depth)?;
    cursor.expect(">")?;
    Ok(Symbol { selection, span: cursor.since(start), ..inner })
}

fn selection(cursor: &mut Cursor<'_>) -> Parsed<Selection> {
    cursor.eat("mut");
    // A binding is words, commas and parentheses, up to a colon.
    let is_part = |token: &rust::Token<'_>| {
        token.kind == TokenKind::Word || ["(", ")", ","].contains(&token.text)
    };
    if rust::significant_tokens(cursor.rest())
        .find(|it| !is_part(it))
        .is_none_or(|it| it.text != ":")
    {
        return Ok(Selection::Chosen);
    }
    let selection = match cursor.at("(") {
        true => Selection::Destructured(one_line(cursor.bracketed("(", ")")?.value)),
        false => Selection::Named(cursor.word("a name")?.value.to_owned()),
    };
    cursor.expect(":")?;
    Ok(selection)
}

fn repeated(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Symbol> {
    let start = cursor.span();
    let too_deep = || fail(start, format!("symbols nest more than {} deep", limits::NESTING / 2));
    if depth > limits::NESTING / 2 {
        return too_deep();
    }
    let plain = |kind: Kind, cursor: &Cursor<'_>| Symbol {
        kind,
        selection: Selection::None,
        span: cursor.since(start),
    };
    let mut symbol = plain(primary(cursor, depth)?, cursor);
    while let Some(operator) = ['?', '*', '+'].into_iter().find(|it| cursor.eat(&it.to_string())) {
        symbol = plain(Kind::Repeat(Box::new(symbol), operator), cursor);
        if depth + height(&symbol) > limits::NESTING / 2 {
            return too_deep();
        }
    }
    Ok(symbol)
}

fn height(symbol: &Symbol) -> usize {
    symbol.parts().iter().map(|part| 1 + height(part)).max().unwrap_or(0)
}

fn primary(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Kind> {
    if let Some(marker) = ["@L", "@R"].into_iter().find(|it| cursor.eat(it)) {
        return Ok(Kind::Marker(marker));
    }
    if cursor.eat("!") {
        return Ok(Kind::Error);
    }
    if cursor.eat("(") {
        let symbols = sequence(cursor, depth + 1)?;
        cursor.expect(")")?;
        return Ok(Kind::Group(symbols));
    }
    if !matches!(cursor.kind(), Some(TokenKind::Word | TokenKind::Literal)) && !cursor.at("`") {
        return cursor.expected("a symbol");
    }
    Ok(match terminal(cursor)?.value {
        // After a space, the bracket selects the next symbol.
        Terminal::Bare(name) if cursor.is_joined() && cursor.eat("<") => {
            Kind::Call(name, list(cursor, ">", |cursor| symbol(cursor, depth + 1))?)
        }
        Terminal::Bare(name) => Kind::Name(name),
        other => Kind::Terminal(other),
    })
}
