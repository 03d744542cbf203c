//! Where each name of a grammar file is defined and used.
//!
//! It is read from the tokens, since the syntax tree leaves out a rule that is half typed.

use std::collections::{HashMap, HashSet};

use zubr::internals::rust;
use zubr::internals::source::{FileId, Source, Span};
use zubr::internals::syntax::RULE_DIRECTIVES;
use zubr::internals::syntax::scanner::{Kind, Token};

/// Equal names in two spaces have nothing to do with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Symbol,
    Mode,
    Fragment,
    /// The parameters of the `%rule` that stands here.
    Parameter(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Defines a nonterminal or a `%rule`.
    Rule,
    /// Declares anything else.
    Declaration,
    Use,
    /// `$name` or `@name`.
    InAction,
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub space: Space,
    /// For an alias, the name of its token.
    pub name: String,
    pub span: Span,
    pub role: Role,
    /// The declaration or rule that it is in.
    pub extent: Span,
}

#[derive(Default)]
pub struct Index {
    /// In the order of the files.
    pub mentions: Vec<Mention>,
    /// The `[names]` that rules give to their symbols.
    pub labels: HashSet<String>,
}

impl Mention {
    pub fn is_definition(&self) -> bool {
        matches!(self.role, Role::Rule | Role::Declaration)
    }
}

impl Index {
    /// `tokens` has those of each file.
    pub fn new(source: &Source, tokens: &[Vec<Token>]) -> Self {
        let mut reader = Reader { source, index: Self::default(), aliases: HashMap::new() };
        for tokens in tokens {
            reader.read_file(tokens);
        }
        let Reader { mut index, aliases, .. } = reader;
        for mention in &mut index.mentions {
            aliases
                .get(mention.name.as_str())
                .into_iter()
                .for_each(|&name| mention.name = name.to_owned());
        }
        index
    }

    pub fn in_file(&self, file: FileId) -> impl DoubleEndedIterator<Item = &Mention> {
        self.mentions.iter().filter(move |it| it.span.file == file)
    }

    pub fn at(&self, file: FileId, offset: usize) -> Option<&Mention> {
        self.in_file(file).rfind(|it| it.span.start <= offset && offset <= it.span.end)
    }

    pub fn all_of<'a>(&'a self, mention: &'a Mention) -> impl Iterator<Item = &'a Mention> + Clone {
        self.mentions.iter().filter(|it| it.space == mention.space && it.name == mention.name)
    }
}

fn starts_rule(tokens: &[Token]) -> bool {
    let is = |index: usize, kind: Kind| tokens.get(index).is_some_and(|it| it.kind == kind);
    is(0, Kind::Identifier)
        && is(if is(1, Kind::Punctuation(b'[')) { 4 } else { 1 }, Kind::Punctuation(b':'))
}

/// Whether the token at `place` of a `%display` is the second of a pair.
fn is_display_name(tokens: &[Token], place: usize) -> bool {
    tokens[1..=place].iter().filter(|it| it.kind != Kind::Punctuation(b',')).count() % 2 == 0
}

struct Reader<'a> {
    source: &'a Source,
    index: Index,
    aliases: HashMap<&'a str, &'a str>,
}

impl<'a> Reader<'a> {
    fn add(&mut self, space: Space, span: Span, role: Role, extent: Span) {
        let name = self.source.slice(span).to_owned();
        self.index.mentions.push(Mention { space, name, span, role, extent });
    }

    fn read_file(&mut self, tokens: &[Token]) {
        let is_significant = |it: &Token| !matches!(it.kind, Kind::Comment | Kind::Condition);
        let tokens: Vec<Token> = tokens.iter().copied().filter(is_significant).collect();
        let mut start = 0;
        for end in 1..tokens.len() {
            let is_boundary = match tokens[end].kind {
                Kind::Directive => {
                    let directive = self.source.slice(tokens[end].span);
                    !RULE_DIRECTIVES.contains(&directive) && !directive.starts_with("%expect")
                }
                Kind::Separator | Kind::Prologue | Kind::End => true,
                _ => starts_rule(&tokens[end..]),
            };
            if is_boundary {
                self.read(&tokens[start..end]);
                start = end;
            }
        }
    }

    /// Reads one declaration, or one nonterminal's rules.
    fn read(&mut self, tokens: &[Token]) {
        let extent = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let directive = self.source.slice(tokens[0].span);
        if starts_rule(tokens) || directive == "%rule" {
            return self.read_rules(tokens, extent);
        }
        for (place, pair) in tokens.windows(2).enumerate() {
            let (previous, Token { kind, span }) = (pair[0], pair[1]);
            let (space, role) = match (directive, kind) {
                (_, Kind::Pattern(pattern)) => {
                    self.read_pattern(pattern.body, extent);
                    continue;
                }
                (
                    "%define" | "%code" | "%include" | "%union" | "%require" | "%skeleton"
                    | "%language" | "%message",
                    _,
                ) => {
                    continue;
                }
                ("%highlight" | "%outline", _) if place == 0 => continue,
                ("%display", _) if is_display_name(tokens, place + 1) => continue,
                (_, Kind::Identifier)
                    if previous.kind == Kind::Arrow || self.source.slice(span) == "_" =>
                {
                    continue;
                }
                (_, Kind::Identifier) if previous.kind == Kind::Punctuation(b'(') => {
                    (Space::Mode, Role::Use)
                }
                ("%mode", Kind::Identifier) => (Space::Mode, Role::Declaration),
                ("%pattern", Kind::Identifier) => (Space::Fragment, Role::Declaration),
                ("%token" | "%term", Kind::Identifier) => (Space::Symbol, Role::Declaration),
                ("%token" | "%term", Kind::String) => {
                    let owner =
                        tokens[..=place].iter().rfind(|it| !matches!(it.kind, Kind::Integer(_)));
                    if let Some(owner) = owner.filter(|it| it.kind == Kind::Identifier) {
                        self.aliases.insert(self.source.slice(span), self.source.slice(owner.span));
                    }
                    (Space::Symbol, Role::Use)
                }
                (_, Kind::Identifier | Kind::String | Kind::Character(_)) => {
                    (Space::Symbol, Role::Use)
                }
                _ => continue,
            };
            self.add(space, span, role, extent);
        }
    }

    fn read_pattern(&mut self, body: Span, extent: Span) {
        let text = self.source.slice(body);
        for (brace, _) in text.match_indices('{') {
            let (before, rest) = (&text[..brace], &text[brace + 1..]);
            let length = rust::word_length(rest);
            let is_escape =
                ["\\", "\\p", "\\P", "\\x", "\\u", "\\b"].iter().any(|it| before.ends_with(it));
            if !is_escape
                && rest.starts_with(|it: char| it == '_' || it.is_alphabetic())
                && rest[length..].starts_with('}')
            {
                let start = body.start + brace + 1;
                self.add(
                    Space::Fragment,
                    body.with_range(start..start + length),
                    Role::Use,
                    extent,
                );
            }
        }
    }

    fn read_rules(&mut self, tokens: &[Token], extent: Span) {
        // What `$name` can mean, and in which space. A label hides a symbol of its name.
        let mut visible: Vec<(&str, Option<Space>)> = Vec::new();
        let (mut parameters, mut head_length, mut depth) = (HashSet::new(), None, 0_usize);
        let local = Space::Parameter(extent);
        for (place, &Token { kind, span }) in tokens.iter().enumerate() {
            let text = self.source.slice(span);
            match kind {
                Kind::Punctuation(b':') => head_length = head_length.or(Some(visible.len())),
                Kind::Punctuation(b'(') => depth += 1,
                Kind::Punctuation(b')') => depth = depth.saturating_sub(1),
                Kind::Punctuation(b'|') if depth == 0 => visible.truncate(head_length.unwrap_or(0)),
                Kind::Identifier
                    if place > 0 && tokens[place - 1].kind == Kind::Punctuation(b'[') =>
                {
                    self.index.labels.insert(text.to_owned());
                    visible.push((text, None));
                }
                Kind::Identifier if head_length.is_none() && depth > 0 => {
                    parameters.insert(text);
                    self.add(local, span, Role::Declaration, extent);
                }
                Kind::Identifier | Kind::String | Kind::Character(_) => {
                    let space = if parameters.contains(text) { local } else { Space::Symbol };
                    self.add(
                        space,
                        span,
                        if head_length.is_none() { Role::Rule } else { Role::Use },
                        extent,
                    );
                    if tokens.get(place + 1).is_none_or(|next| next.kind != Kind::Punctuation(b'['))
                    {
                        visible.push((text, Some(space)));
                    }
                }
                Kind::Code => {
                    for name in references(text, span) {
                        let meaning = visible.iter().rfind(|it| it.0 == self.source.slice(name));
                        meaning
                            .and_then(|it| it.1)
                            .into_iter()
                            .for_each(|it| self.add(it, name, Role::InAction, extent));
                    }
                }
                _ => {}
            }
        }
    }
}

/// The names in `$name`, `@name`, `$[name]` and `@[name]`, outside strings and comments.
fn references(code: &str, span: Span) -> impl Iterator<Item = Span> {
    rust::tokens(code).filter_map(move |token| {
        let rest = code[token.start..].strip_prefix(['$', '@'])?;
        let (rest, length) = match rest.strip_prefix('[') {
            Some(inside) => (inside, inside.find(']')?),
            None => (rest, rust::word_length(rest)),
        };
        let start = code.len() - rest.len();
        Some(span.part(start..start + length))
    })
}
