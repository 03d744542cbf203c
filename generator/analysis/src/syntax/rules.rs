//! Parses rules, with their shorthands.

use super::ast::{
    Alternative, Condition, ConflictKind, Element, ElementKind, Name, Repetition, RuleGroup,
    SymbolName, Template,
};
use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use crate::diagnostic::{Diagnostic, Lint, refused_by_bison};
use crate::limits;
use crate::source::{Span, Spanned};

impl Cursor<'_> {
    /// Adds the group even after an error, so that its name stays defined.
    pub fn rule_group(&mut self) -> Parsed<()> {
        let name = self.require("a rule", Self::eat_identifier)?;
        let mut group = self.rule_head(name)?;
        let outcome = self.rule_body(&mut group);
        if outcome.is_ok() && group.alternatives.is_empty() {
            self.file.removed_names.insert(group.name.value);
        } else {
            self.file.rules.push(group);
        }
        outcome
    }

    pub fn template(&mut self) -> Parsed<Template> {
        let tag = self.eat_tag();
        let name = self.require("the rule's name", Self::eat_identifier)?;
        self.expect_punctuation(b'(')?;
        let parameters = self.one_or_more("a parameter", Self::eat_name)?;
        self.expect_punctuation(b')')?;
        let mut rules = self.rule_head(name)?;
        self.rule_body(&mut rules)?;
        Ok(Template { tag, parameters, rules })
    }

    fn rule_head(&mut self, name: Name) -> Parsed<RuleGroup> {
        let reference = self.reference()?;
        let span = name.span.to(self.expect_punctuation(b':')?);
        Ok(RuleGroup { name, reference, alternatives: Vec::new(), span })
    }

    fn rule_body(&mut self, group: &mut RuleGroup) -> Parsed<()> {
        let mut holds = true;
        loop {
            group.alternatives.extend(self.conditional_alternative(holds, 0)?);
            // Bison allows any number of semicolons, even before a `|`.
            let mut is_closed = false;
            while self.eat_punctuation(b';') {
                is_closed = true;
            }
            group.span = group.span.to(self.previous_span());
            if let Some(next_holds) = self.bar() {
                holds = next_holds;
                continue;
            }
            if is_closed || self.at_boundary() {
                return Ok(());
            }
            if matches!(self.kind(), Kind::Pattern(_)) {
                let error = Diagnostic::error("a pattern cannot stand in a rule")
                    .at(self.peek().span)
                    .help(format!("declare it before the `%%`: `%token NAME {}`", self.text()));
                return Err(self.report(error));
            }
            return Err(self.expected("a symbol, an action, `|` or `;`"));
        }
    }

    /// Takes a `|`, and says whether the conditions before it hold. They are its alternative's.
    fn bar(&mut self) -> Option<bool> {
        let is_bar = |kind: Kind| kind == Kind::Punctuation(b'|');
        let holds = !is_bar(self.kind_at(1)) || self.conditions();
        self.eat_punctuation(b'|').then_some(holds)
    }

    /// `None` if a condition removes it.
    fn conditional_alternative(
        &mut self,
        holds: bool,
        depth: usize,
    ) -> Parsed<Option<Alternative>> {
        let holds = holds & (self.at_boundary() || self.conditions());
        let alternative = self.removing(!holds, |cursor| cursor.alternative(depth))?;
        Ok(holds.then_some(alternative))
    }

    fn alternative(&mut self, depth: usize) -> Parsed<Alternative> {
        let mut alternative = Alternative { span: self.previous_span(), ..Alternative::default() };
        let (mut empty, mut written): (Option<Span>, Option<Span>) = (None, None);
        loop {
            let start = self.peek().span;
            if self.text() == "%empty" {
                if empty.replace(self.advance()).is_some() {
                    self.report(refused_by_bison("`%empty` stands twice in this rule").at(start));
                }
            } else if let Some(element) = self.element(depth)? {
                let is_code = element.is_code();
                alternative.elements.push(element);
                if is_code {
                    continue;
                }
            } else if !self.annotation(&mut alternative)? {
                break;
            }
            written = Some(written.unwrap_or(start).to(self.previous_span()));
        }
        alternative.span = written.unwrap_or(alternative.span);
        let is_empty = match alternative.elements.as_slice() {
            [only] => only.is_code(),
            elements => elements.is_empty(),
        };
        if let Some(span) = empty
            && !is_empty
        {
            self.report(Diagnostic::error("`%empty` in a rule that is not empty").at(span));
        }
        Ok(alternative)
    }

    /// Reads `%prec` or one of its kind, if one comes next.
    fn annotation(&mut self, alternative: &mut Alternative) -> Parsed<bool> {
        let directive =
            if self.kind() == Kind::Directive { self.directive() } else { String::new() };
        if !self.at_rule_directive() && !matches!(&*directive, "%expect" | "%expect-rr") {
            return Ok(false);
        }
        let span = self.advance();
        let is_repeated = match &*directive {
            "%prec" => {
                alternative.precedence.replace(self.require("a token", Self::eat_symbol)?).is_some()
            }
            "%dprec" => {
                let number = self.require("a number", Self::eat_integer)?;
                alternative.dynamic_precedence.replace(number).is_some()
            }
            "%if" => alternative.condition.replace(self.comparison()?).is_some(),
            "%merge" => {
                alternative.merge.replace(self.require("`<function>`", Self::eat_tag)?).is_some()
            }
            _ => {
                let kind = match &*directive {
                    "%expect" => ConflictKind::ShiftReduce,
                    _ => ConflictKind::ReduceReduce,
                };
                let count = self.require("a number", Self::eat_integer)?;
                let span = span.to(count.span);
                alternative.expectations.push(Spanned { value: (kind, count.value), span });
                false
            }
        };
        if is_repeated {
            self.report(Diagnostic::error(format!("a rule takes only one `{directive}`")).at(span));
        }
        Ok(true)
    }

    fn comparison(&mut self) -> Parsed<Condition> {
        let parameter = self.require("a parameter", Self::eat_identifier)?;
        let Kind::Comparison { is_equality } = self.kind() else {
            return Err(self.expected("`==` or `!=`"));
        };
        self.advance();
        let mut arguments = vec![self.require("a symbol", Self::eat_symbol)?];
        while let Some(argument) = self.eat_symbol() {
            arguments.push(argument);
        }
        Ok(Condition { parameter, is_equality, arguments })
    }

    fn element(&mut self, mut depth: usize) -> Parsed<Option<Element>> {
        let start = self.peek().span;
        let Some(kind) = self.primary(depth)? else { return Ok(None) };
        let mut element = Element { kind, reference: None, span: start.to(self.previous_span()) };
        loop {
            element.reference = self.reference()?.or(element.reference);
            let repetition = match self.kind() {
                _ if element.is_code() => break,
                Kind::Punctuation(b'?') => Repetition::Optional,
                Kind::Punctuation(b'*') => Repetition::ZeroOrMore,
                Kind::Punctuation(b'+') => Repetition::OneOrMore,
                _ => break,
            };
            depth = self.deeper(depth)?;
            let reference = element.reference.take();
            let kind = ElementKind::Repeat(Box::new(element), repetition);
            element = Element { kind, reference, span: start.to(self.advance()) };
        }
        Ok(Some(element))
    }

    fn primary(&mut self, depth: usize) -> Parsed<Option<ElementKind>> {
        Ok(Some(match self.kind() {
            Kind::Tag | Kind::Code => {
                let tag = self.eat_tag();
                ElementKind::Action { tag, code: self.require("an action", Self::eat_code)? }
            }
            Kind::Predicate => {
                self.advance();
                ElementKind::Predicate(self.require("a condition in braces", Self::eat_code)?)
            }
            Kind::Punctuation(b'(') => {
                let depth = self.deeper(depth)?;
                self.advance();
                let (mut alternatives, mut next) = (Vec::new(), Some(true));
                while let Some(holds) = next {
                    alternatives.extend(self.conditional_alternative(holds, depth)?);
                    next = self.bar();
                }
                self.expect_punctuation(b')')?;
                if let [only] = &mut alternatives[..]
                    && let [symbols @ .., last] = &only.elements[..]
                    && let ElementKind::Action { tag: None, code } = last.kind
                    && !symbols.iter().any(Element::is_code)
                {
                    only.picks =
                        picks(self.source.slice(code.span), symbols.len()).unwrap_or_default();
                }
                ElementKind::Group(alternatives)
            }
            Kind::Marker(marker) => {
                self.advance();
                ElementKind::Marker(marker)
            }
            // Bison overlooks a stray comma.
            Kind::Punctuation(b',') if depth == 0 => {
                let comma = self.peek().span;
                while self.eat_punctuation(b',') {}
                self.report(
                    Diagnostic::warning(Lint::StrayComma, "this comma means nothing")
                        .at(comma)
                        .help("did you mean the token `','`? If not, remove it")
                        .fix("Change to `','`", comma, "','"),
                );
                return self.primary(depth);
            }
            _ => {
                let Some(Spanned { value, span }) = self.eat_symbol() else { return Ok(None) };
                let is_call =
                    self.kind() == Kind::Punctuation(b'(') && self.peek().span.start == span.end;
                match value {
                    SymbolName::Identifier(value) if is_call => {
                        let arguments = self.arguments(depth)?;
                        ElementKind::Call { template: Spanned { value, span }, arguments }
                    }
                    name => ElementKind::Symbol(name),
                }
            }
        }))
    }

    fn arguments(&mut self, depth: usize) -> Parsed<Vec<Element>> {
        let depth = self.deeper(depth)?;
        self.advance();
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.eat_punctuation(b',') {
            let is_code = matches!(self.kind(), Kind::Tag | Kind::Code | Kind::Predicate);
            let argument = if is_code { None } else { self.element(depth)? };
            arguments.push(argument.ok_or_else(|| self.expected("a symbol"))?);
        }
        if !self.eat_punctuation(b')') {
            return Err(
                self.expected("`,` or `)` in this call (a group needs a space before its `(`)")
            );
        }
        Ok(arguments)
    }

    fn deeper(&mut self, depth: usize) -> Parsed<usize> {
        if depth < limits::NESTING {
            return Ok(depth + 1);
        }
        let message = format!("shorthands nest more than {} deep", limits::NESTING);
        Err(self.report(Diagnostic::error(message).at(self.peek().span)))
    }

    fn reference(&mut self) -> Parsed<Option<Name>> {
        if !self.eat_punctuation(b'[') {
            return Ok(None);
        }
        let name = self.require("a name", Self::eat_identifier)?;
        self.expect_punctuation(b']')?;
        Ok(Some(name))
    }
}

/// The positions in `$2` or in `($1, $3)`, if the code is no more than that.
fn picks(code: &str, symbol_count: usize) -> Option<Vec<usize>> {
    let code = code.trim();
    let tuple = code.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let mut picks = Vec::new();
    for part in tuple.unwrap_or(code).split(',') {
        let position = part.trim().strip_prefix('$')?.parse().ok()?;
        picks.push((1..=symbol_count).contains(&position).then_some(position)?);
    }
    Some(picks)
}
