//! Reads a grammar of grmtools. It stops at the first mistake.

use zubr::internals::rust::{self, Kind};
use zubr::internals::source::{Source, Span, Spanned};

use crate::import::cursor::{Cursor, Parsed, fail};
use crate::import::port::Frame;

pub type Name = Spanned<String>;

#[derive(Default)]
pub struct Grammar {
    pub declarations: Vec<(Frame, Spanned<Declaration>)>,
    pub rules: Vec<Rule>,
    /// Those after the last rule.
    pub comments: String,
    pub epilogue: Option<Span>,
}

pub enum Declaration {
    /// `%grmtools{…}`
    Header(Vec<Setting>),
    Start(Name),
    Tokens(Vec<Name>),
    /// With its directive.
    Precedence(&'static str, Vec<Name>),
    Expect(&'static str, usize),
    ActionType(String),
    Parameter(String, String),
    Generics(String),
    /// `%epp`
    DisplayName(Name, String),
    AvoidInsert(Vec<Name>),
    ExpectUnused(Vec<Symbol>),
    ImplicitTokens,
}

/// It is in lower case, since grmtools ignores that.
pub struct Setting {
    pub key: Name,
    /// The last word of the value: `noaction` for `Original(YaccOriginalActionKind::NoAction)`.
    pub choice: String,
}

pub struct Rule {
    pub frame: Frame,
    pub name: Name,
    pub rust_type: Option<Name>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Alternative {
    pub frame: Frame,
    pub symbols: Vec<Symbol>,
    pub precedence: Option<Name>,
    /// With its braces.
    pub action: Option<Span>,
}

pub struct Symbol {
    pub name: Name,
    pub is_quoted: bool,
}

pub fn grammar(source: &Source) -> Parsed<Grammar> {
    let (cursor, mut grammar) = (&mut Cursor::new(source), Grammar::default());
    while !cursor.eat("%%") {
        let (comments, start) = (cursor.take_comments(), cursor.span());
        let value = declaration(cursor)?;
        let frame =
            Frame { comments, trailing: cursor.take_trailing_comment(), ..Frame::default() };
        grammar.declarations.push((frame, Spanned { value, span: cursor.since(start) }));
    }
    while grammar.rules.is_empty() || cursor.kind().is_some() && !cursor.at("%%") {
        grammar.rules.push(rule(cursor)?);
    }
    grammar.comments = cursor.take_comments();
    if cursor.at("%%") {
        grammar.epilogue =
            Some(cursor.span().with_range(cursor.span().start + 2..source.text().len()));
    }
    Ok(grammar)
}

/// The length of the name at the start of a text, in which `other` may stand too.
fn name_length(text: &str, other: char) -> usize {
    text.find(|it: char| !it.is_ascii_alphanumeric() && it != '_' && it != other)
        .unwrap_or(text.len())
}

fn settings(cursor: &mut Cursor<'_>) -> Parsed<Vec<Setting>> {
    cursor.expect("{")?;
    let mut settings = Vec::new();
    while !cursor.eat("}") {
        cursor.eat("!");
        let Spanned { value: key, span } = cursor.word("an option or `}`")?;
        let value = cursor.code(&[","])?.value;
        let word = rust::significant_tokens(value).filter(|it| it.kind == Kind::Word).last();
        let choice = word.map(|it| it.text.to_lowercase()).unwrap_or_default();
        settings.push(Setting { key: Spanned { value: key.to_lowercase(), span }, choice });
        cursor.eat(",");
    }
    Ok(settings)
}

fn declaration(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let Some(rest) = cursor.rest().strip_prefix('%') else {
        return cursor.expected("a declaration or `%%`");
    };
    let directive = cursor.advance_by(1 + name_length(rest, '-'));
    let line_type = |cursor: &mut Cursor<'_>| cursor.rust_type(&|it| !it.is_on_same_line());
    let names = |symbols: Vec<Symbol>| symbols.into_iter().map(|symbol| symbol.name).collect();
    if let Some(kind) =
        ["%left", "%right", "%nonassoc"].into_iter().find(|it| *it == directive.value)
    {
        return Ok(Declaration::Precedence(kind, names(symbols(cursor)?)));
    }
    if let Some(kind) = ["%expect", "%expect-rr"].into_iter().find(|it| *it == directive.value) {
        let Ok(count) = cursor.text().parse::<u32>() else { return cursor.expected("a number") };
        cursor.advance();
        return Ok(Declaration::Expect(kind, count as usize));
    }
    Ok(match directive.value {
        "%grmtools" => Declaration::Header(settings(cursor)?),
        "%start" => Declaration::Start(symbol(cursor)?.name),
        "%token" => Declaration::Tokens(names(symbols(cursor)?)),
        "%avoid_insert" => Declaration::AvoidInsert(names(symbols(cursor)?)),
        "%expect-unused" => Declaration::ExpectUnused(symbols(cursor)?),
        "%implicit_tokens" => symbols(cursor).map(|_| Declaration::ImplicitTokens)?,
        "%actiontype" => Declaration::ActionType(line_type(cursor)?),
        "%parse-generics" => Declaration::Generics(line_type(cursor)?),
        "%parse-param" => {
            let name = cursor.word("a parameter's name")?.value.to_owned();
            cursor.expect(":")?;
            Declaration::Parameter(name, line_type(cursor)?)
        }
        "%epp" => Declaration::DisplayName(symbol(cursor)?.name, display_name(cursor)?),
        other => return fail(directive.span, format!("grmtools has no `{other}`")),
    })
}

/// Only a quote has an escape in it.
fn display_name(cursor: &mut Cursor<'_>) -> Parsed<String> {
    let line = cursor.rest().lines().next().unwrap_or_default();
    let length = line
        .starts_with(['"', '\''])
        .then(|| zubr::internals::rust::quoted_length(line.as_bytes()));
    let Some(length) = length.flatten() else { return cursor.expected("a name in quotes") };
    Ok(cursor.advance_by(length).value[1..length - 1].replace("\\\"", "\"").replace("\\'", "'"))
}

fn at_symbol(cursor: &Cursor<'_>) -> bool {
    cursor.rest().starts_with(|it: char| it.is_ascii_alphabetic() || "_\"'".contains(it))
}

fn symbols(cursor: &mut Cursor<'_>) -> Parsed<Vec<Symbol>> {
    let mut symbols = vec![symbol(cursor)?];
    while at_symbol(cursor) {
        symbols.push(symbol(cursor)?);
    }
    Ok(symbols)
}

/// Between quotes there is at least one character, and no escape.
fn symbol(cursor: &mut Cursor<'_>) -> Parsed<Symbol> {
    let rest = cursor.rest();
    let Some(quote) = rest.chars().next().filter(|it| "\"'".contains(*it)) else {
        if !at_symbol(cursor) {
            return cursor.expected("a symbol");
        }
        let Spanned { value, span } = cursor.advance_by(name_length(rest, '.'));
        return Ok(Symbol { name: Spanned { value: value.to_owned(), span }, is_quoted: false });
    };
    let mut line = rest.char_indices().take_while(|it| it.1 != '\n').skip(2);
    let Some((end, _)) = line.find(|it| it.1 == quote) else {
        return fail(cursor.span().part(0..1), "no quote closes this");
    };
    let span = cursor.advance_by(end + 1).span;
    Ok(Symbol { name: Spanned { value: rest[1..end].to_owned(), span }, is_quoted: true })
}

fn rule(cursor: &mut Cursor<'_>) -> Parsed<Rule> {
    if cursor.kind() != Some(Kind::Word) {
        return cursor.expected("a rule");
    }
    let (name, mut rust_type) = (symbol(cursor)?.name, None);
    if cursor.eat("->") {
        let start = cursor.span();
        let value = cursor.rust_type(&|it| it.at(":") && !it.at("::"))?;
        rust_type = Some(Spanned { value, span: cursor.since(start) });
    }
    let mut frame = Frame { comments: cursor.take_comments(), ..Frame::default() };
    cursor.expect(":")?;
    let mut alternatives = vec![alternative(cursor)?];
    while cursor.eat("|") {
        alternatives.push(alternative(cursor)?);
    }
    frame.comments += &cursor.take_comments();
    if !cursor.eat(";") {
        return cursor.expected("a symbol, an action, `|` or `;`");
    }
    frame.trailing = cursor.take_trailing_comment();
    Ok(Rule { frame, name, rust_type, alternatives })
}

fn alternative(cursor: &mut Cursor<'_>) -> Parsed<Alternative> {
    let mut alternative = Alternative::default();
    alternative.frame.comments = cursor.take_comments();
    loop {
        if cursor.eat("%prec") {
            alternative.precedence = Some(symbol(cursor)?.name);
        } else if alternative.action.is_none() && cursor.at("{") {
            alternative.action = Some(cursor.bracketed("{", "}")?.span);
        } else if alternative.action.is_none() && at_symbol(cursor) {
            alternative.symbols.push(symbol(cursor)?);
        } else if !cursor.eat("%empty") {
            alternative.frame.trailing = cursor.take_trailing_comment();
            return Ok(alternative);
        }
    }
}
