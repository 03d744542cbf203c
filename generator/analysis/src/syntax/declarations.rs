//! Parses directives.

use super::ast::{
    Associativity, CLASSES, Code, ConflictKind, Declaration, FORKING_SKELETONS, FillerKind, Hint,
    Message, TypedSymbol,
};
use super::code::Dialect;
use super::cursor::{Cursor, Lost, Parsed, RULE_DIRECTIVES};
use super::habits;
use super::includes::INCLUDE;
use super::literal::{Unit, unescape};
use super::token::Kind;
use crate::diagnostic::{Diagnostic, Lint, closest};
use crate::rust;
use crate::source::Spanned;

type Reader = fn(&mut Cursor<'_>) -> Parsed<Declaration>;

/// Each directive that starts a declaration, and how to read what follows it.
const DIRECTIVES: &[(&str, Reader)] = &[
    ("%token", |cursor| cursor.tokens().map(Declaration::Tokens)),
    ("%term", |cursor| cursor.tokens().map(Declaration::Tokens)),
    ("%left", |cursor| cursor.precedence(Associativity::Left)),
    ("%right", |cursor| cursor.precedence(Associativity::Right)),
    ("%nonassoc", |cursor| cursor.precedence(Associativity::NonAssociative)),
    ("%binary", |cursor| cursor.precedence(Associativity::NonAssociative)),
    ("%precedence", |cursor| cursor.precedence(Associativity::Unspecified)),
    ("%type", |cursor| typed_symbols(cursor).map(Declaration::Types)),
    ("%nterm", |cursor| typed_symbols(cursor).map(Declaration::Nonterminals)),
    ("%start", |cursor| cursor.one_or_more("a symbol", Cursor::eat_symbol).map(Declaration::Start)),
    ("%union", |cursor| named_code(cursor).map(Declaration::Union)),
    ("%code", |cursor| named_code(cursor).map(Declaration::Code)),
    ("%define", define),
    ("%expect", |cursor| expect(cursor, ConflictKind::ShiftReduce)),
    ("%expect-rr", |cursor| expect(cursor, ConflictKind::ReduceReduce)),
    ("%glr-parser", |_| Ok(Declaration::GlrParser)),
    ("%debug", |_| Ok(Declaration::Debug)),
    ("%default-prec", |_| Ok(Declaration::DefaultPrecedence(true))),
    ("%no-default-prec", |_| Ok(Declaration::DefaultPrecedence(false))),
    ("%parse-param", |cursor| codes(cursor).map(Declaration::Parameters)),
    ("%param", |cursor| codes(cursor).map(Declaration::Parameters)),
    ("%initial-action", |cursor| code(cursor).map(Declaration::InitialAction)),
    ("%skeleton", skeleton),
    ("%nondeterministic-parser", nondeterministic),
    // Bison has none of these.
    ("%skip", |cursor| cursor.filler(FillerKind::Skip)),
    ("%more", |cursor| cursor.filler(FillerKind::More)),
    ("%pattern", |cursor| cursor.fragment()),
    ("%mode", |cursor| cursor.mode()),
    ("%rule", |cursor| cursor.template().map(Declaration::Template)),
    ("%inline", |cursor| cursor.one_or_more("a name", Cursor::eat_symbol).map(Declaration::Inline)),
    ("%fallback", fallback),
    ("%layout", |cursor| cursor.layout()),
    ("%wildcard", |cursor| cursor.new_token("the wildcard's name").map(Declaration::Wildcard)),
    ("%tokentype", |cursor| code(cursor).map(Declaration::TokenType)),
    ("%locationtype", |cursor| code(cursor).map(Declaration::LocationType)),
    ("%generics", |cursor| code(cursor).map(Declaration::Generics)),
    ("%placeholder", placeholder),
    ("%display", display),
    ("%message", message),
    ("%highlight", |cursor| class(cursor).and_then(|it| hint(cursor, Hint::Highlight(it)))),
    ("%outline", |cursor| class(cursor).and_then(|it| hint(cursor, Hint::Outline(it)))),
    ("%indent", |cursor| hint(cursor, Hint::Indent)),
    ("%fold", |cursor| hint(cursor, Hint::Fold)),
    ("%pair", pair),
    // These only concern Bison's skeletons.
    ("%destructor", destructor),
    ("%printer", ignore_symbol_code),
    ("%lex-param", |cursor| codes(cursor).and_then(|_| ignore(cursor))),
    ("%defines", ignore_optional_string),
    ("%header", ignore_optional_string),
    ("%file-prefix", ignore_string),
    ("%language", ignore_string),
    ("%name-prefix", ignore_string),
    ("%output", ignore_string),
    ("%require", ignore_string),
    ("%error-verbose", ignore),
    ("%fixed-output-files", ignore),
    ("%locations", ignore),
    ("%no-lines", ignore),
    ("%pure-parser", ignore),
    ("%token-table", ignore),
    ("%verbose", ignore),
    ("%yacc", ignore),
];

/// The name of every directive.
pub fn directives() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|(name, _)| *name).chain(RULE_DIRECTIVES).chain([INCLUDE])
}

impl Cursor<'_> {
    pub fn declaration(&mut self) -> Parsed<()> {
        let start = self.peek().span;
        // A `%mode` must come before the declarations inside it.
        let place = self.file.declarations.len();
        let value = match self.kind() {
            Kind::Punctuation(b';' | b',') => {
                self.advance();
                return Ok(());
            }
            Kind::Prologue => {
                self.advance();
                Declaration::Code(Code { span: start.inside(2) })
            }
            Kind::Directive => {
                let directive = self.directive();
                let reader = DIRECTIVES.iter().find(|(name, _)| *name == directive);
                let (_, read) = reader.ok_or_else(|| self.unknown_directive())?;
                self.advance();
                read(self)?
            }
            _ => return Err(self.expected("a declaration or `%%`")),
        };
        self.file
            .declarations
            .insert(place, Spanned { value, span: start.to(self.previous_span()) });
        Ok(())
    }

    fn mode(&mut self) -> Parsed<Declaration> {
        if !self.modes.is_empty() {
            let error = Diagnostic::error("a `%mode` cannot stand inside another");
            return Err(self.report(error.at(self.previous_span())));
        }
        let modes = self.one_or_more("a mode's name", Self::eat_name)?;
        self.expect_punctuation(b'{')?;
        self.modes = modes;
        while !matches!(self.kind(), Kind::Punctuation(b'}') | Kind::Separator | Kind::End) {
            self.item();
        }
        let modes = std::mem::take(&mut self.modes);
        self.expect_punctuation(b'}')?;
        Ok(Declaration::Modes(modes))
    }

    fn unknown_directive(&mut self) -> Lost {
        let (name, span) = (self.text(), self.peek().span);
        self.report(if self.at_rule_directive() {
            Diagnostic::error(format!("`{name}` belongs inside a rule")).at(span)
        } else {
            let error = Diagnostic::error(format!("unknown directive `{name}`")).at(span);
            match habits::for_directive(&self.directive()) {
                Some(advice) => error.help(advice),
                None => error.did_you_mean(closest(name, directives())),
            }
        })
    }
}

fn code(cursor: &mut Cursor<'_>) -> Parsed<Code> {
    cursor.require("code in braces", Cursor::eat_code)
}

fn codes(cursor: &mut Cursor<'_>) -> Parsed<Vec<Code>> {
    cursor.one_or_more("code in braces", Cursor::eat_code)
}

/// Code after a qualifier or a union's name, neither of which matters in Rust.
fn named_code(cursor: &mut Cursor<'_>) -> Parsed<Code> {
    cursor.eat_name();
    code(cursor)
}

fn typed_symbols(cursor: &mut Cursor<'_>) -> Parsed<Vec<TypedSymbol>> {
    let mut symbols = Vec::new();
    while symbols.is_empty() || cursor.kind() == Kind::Tag {
        let tag = cursor.eat_tag();
        let named = cursor.one_or_more("a symbol", Cursor::eat_symbol)?;
        symbols.extend(named.into_iter().map(|symbol| TypedSymbol { tag: tag.clone(), symbol }));
    }
    Ok(symbols)
}

fn define(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let name = cursor.require("a variable's name", Cursor::eat_name)?;
    cursor.eat_punctuation(b',');
    let text = cursor.text();
    let value = match cursor.kind() {
        Kind::Identifier | Kind::Integer(_) if !cursor.at_rule() => Some(text),
        Kind::String | Kind::Code => Some(text[1..text.len() - 1].trim()),
        _ => None,
    };
    let value = value.map(|value| Spanned { value: value.to_owned(), span: cursor.advance() });
    Ok(Declaration::Define { name, value })
}

fn expect(cursor: &mut Cursor<'_>, kind: ConflictKind) -> Parsed<Declaration> {
    Ok(Declaration::Expect(kind, cursor.require("a number", Cursor::eat_integer)?.value))
}

fn fallback(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let target = cursor.require("a token", Cursor::eat_symbol)?;
    let keywords = cursor.one_or_more("the keywords that fall back to it", Cursor::eat_symbol)?;
    Ok(Declaration::Fallback { target, keywords })
}

fn placeholder(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let code = code(cursor)?;
    Ok(Declaration::Placeholder {
        code,
        tokens: cursor.one_or_more("a token", Cursor::eat_symbol)?,
    })
}

fn display(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let (mut names, mut next) = (Vec::new(), Some(cursor.require("a symbol", Cursor::eat_symbol)?));
    while let Some(symbol) = next {
        names.push((symbol, words(cursor, "its name in messages, in double quotes")?));
        cursor.eat_punctuation(b',');
        next = cursor.eat_symbol();
    }
    Ok(Declaration::Display(names))
}

fn message(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let text = words(cursor, "a message, in double quotes")?;
    let example = string(cursor, "a wrong input, in double quotes")?;
    Ok(Declaration::Message(Message { text, example }))
}

/// A string that users will read.
fn words(cursor: &mut Cursor<'_>, wanted: &str) -> Parsed<Spanned<Vec<Unit>>> {
    let words = string(cursor, wanted)?;
    if words.value.is_empty() {
        return Err(cursor.report(Diagnostic::error("this would say nothing").at(words.span)));
    }
    Ok(words)
}

fn string(cursor: &mut Cursor<'_>, wanted: &str) -> Parsed<Spanned<Vec<Unit>>> {
    let span = cursor.require(wanted, |cursor| cursor.eat(Kind::String))?;
    // The scanner has checked the escapes.
    Ok(Spanned { value: unescape(cursor.source.slice(span)).unwrap_or_default(), span })
}

fn class(cursor: &mut Cursor<'_>) -> Parsed<&'static str> {
    let name = cursor.require("a class, such as `keyword`", Cursor::eat_name)?;
    CLASSES.into_iter().find(|&class| class == name.value).ok_or_else(|| {
        let error = Diagnostic::error(format!("unknown class `{}`", name.value)).at(name.span);
        let error = error.note(format!("the classes are {}", CLASSES.join(", ")));
        cursor.report(error.did_you_mean(closest(&name.value, CLASSES)))
    })
}

fn hint(cursor: &mut Cursor<'_>, hint: Hint) -> Parsed<Declaration> {
    Ok(Declaration::Hint(hint, cursor.one_or_more("a symbol", Cursor::eat_symbol)?))
}

fn pair(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let opener = cursor.require("the opening token", Cursor::eat_symbol)?;
    let closer = cursor.require("the closing token", Cursor::eat_symbol)?;
    Ok(Declaration::Hint(Hint::Pair, vec![opener, closer]))
}

fn skeleton(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    ignore_string(cursor)?;
    let name = cursor.source.slice(cursor.previous_span()).trim_matches('"');
    cursor.has_glr_skeleton = FORKING_SKELETONS.contains(&name);
    Ok(Declaration::Skeleton)
}

/// It means `%glr-parser` if the skeleton, which may come later, is one that can fork.
fn nondeterministic(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    cursor.nondeterministic = Some(cursor.previous_span());
    ignore(cursor)
}

fn destructor(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    let (directive, code) = (cursor.previous_span(), cursor.text());
    let declaration = ignore_symbol_code(cursor)?;
    let does_something = rust::significant_tokens(code).count() > "{}".len();
    if does_something && cursor.file.dialect == Dialect::Rust && !cursor.is_removed {
        let warning = Diagnostic::warning(Lint::UnlikeBison, "this `%destructor` never runs")
            .label(directive, "a value that the parser gives up is dropped")
            .help("put the code in an `impl Drop` for the value's type");
        cursor.report(warning);
    }
    Ok(declaration)
}

fn ignore(_: &mut Cursor<'_>) -> Parsed<Declaration> {
    Ok(Declaration::Ignored(Vec::new()))
}

fn ignore_string(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    cursor.eat_punctuation(b'=');
    cursor.require("a string", |cursor| cursor.eat(Kind::String))?;
    ignore(cursor)
}

fn ignore_optional_string(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    cursor.eat(Kind::String);
    ignore(cursor)
}

fn ignore_symbol_code(cursor: &mut Cursor<'_>) -> Parsed<Declaration> {
    code(cursor)?;
    let targets = cursor.one_or_more("a symbol or a tag", |cursor| match cursor.eat_tag() {
        Some(_) => Some(None),
        None => cursor.eat_symbol().map(Some),
    })?;
    Ok(Declaration::Ignored(targets.into_iter().flatten().collect()))
}
