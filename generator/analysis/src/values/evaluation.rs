//! Resolves the references in rule actions.

use super::body::{Body, Fragment, Term, Variable};
use super::control::Control;
use super::model::Evaluation;
use super::pass::Pass;
use super::references::{Reference, Scanned, Target};
use crate::collections::FastMap;
use crate::diagnostic::{Diagnostic, Lint, closest, count, list};
use crate::grammar::{Action, Occurrence, Origin, Production, ProductionId, Step, SymbolId};
use crate::rust::Kind;
use crate::source::Span;
use crate::syntax::ast::Code;

const RESULT: Term<'_> = Term::Reference(Fragment::Variable(Variable::Result));
const EQUALS: Term<'_> = Term::Token(Kind::Punctuation, "=");
const SEMICOLON: Term<'_> = Term::Token(Kind::Punctuation, ";");

impl Pass<'_> {
    pub(super) fn read_rule_actions(&mut self) {
        let grammar = self.grammar;
        for step in grammar.own_rules().iter().flat_map(|rule| &rule.recipe) {
            let &Step::Apply(id, _) = step else { continue };
            if self.values.evaluations[id].is_some() {
                continue;
            }
            let production = &grammar.productions[id];
            self.values.evaluations[id] = Some(match production.action {
                Action::Code(code) => self.rule_action(id, code),
                Action::Default if self.first_has_its_type(production) => Evaluation::Forward(0),
                Action::Default => Evaluation::Nothing,
                Action::Tuple => {
                    self.only_value(production).map_or(Evaluation::BuiltIn, Evaluation::Forward)
                }
                _ => Evaluation::BuiltIn,
            });
        }
    }

    /// The index of the one symbol that has a value, if that has the type of the rule.
    fn only_value(&self, production: &Production) -> Option<usize> {
        let type_of = |index: usize| self.values.type_of[production.right[index].symbol];
        let mut valued = (0..production.right.len()).filter(|&index| type_of(index).is_some());
        let (only, None) = (valued.next()?, valued.next()) else { return None };
        (type_of(only) == self.values.type_of[production.left.symbol]).then_some(only)
    }

    fn first_has_its_type(&self, production: &Production) -> bool {
        let type_of = &self.values.type_of;
        let left = type_of[production.left.symbol];
        left.is_some()
            && production.right.first().is_some_and(|first| type_of[first.symbol] == left)
    }

    fn rule_action(&mut self, id: ProductionId, code: Code) -> Evaluation {
        let scanned = Scanned::new(self.source, code);
        let idle = self.idle_assignments(id, &scanned);
        let mut errors = Vec::new();
        let mut body = Body::new(&scanned, &self.values.interface.parameters, |reference| {
            let resolved = match idle.get(&reference.span) {
                Some(Fragment::Unit) => self.check_dropped(id, reference).map(|()| Fragment::Unit),
                Some(&fragment) => Ok(fragment),
                None => self.resolve(id, reference).map(Fragment::Variable),
            };
            resolved.unwrap_or_else(|error| {
                errors.push(error);
                Fragment::Unit
            })
        });
        errors.extend(self.check_controls(&body, &scanned));
        if let Some(span) = scanned.span_assignment() {
            body.assigns_span = !self.grammar.productions[id].right.is_empty()
                && self.values.interface.location_type.is_none();
            if !body.assigns_span {
                let warning = Diagnostic::warning(Lint::UnlikeBison, "this changes `@$` only inside the action")
                    .at(span)
                    .note("the span of an empty rule, of a mid-rule action or under `%locationtype` cannot be set");
                errors.push(warning);
            }
        }
        for error in errors {
            self.diagnostics.push(error);
        }
        body.can_fail &= !self.grammar.settings.is_infallible || !body.controls.is_empty();
        self.label_values(id, &scanned, &mut body);
        self.simplify(&self.grammar.productions[id], body, &scanned)
    }

    /// An action that only passes a value on, or only drops one, needs no code.
    fn simplify(
        &self,
        production: &Production,
        mut body: Body,
        scanned: &Scanned<'_>,
    ) -> Evaluation {
        let terms = || body.terms(scanned.tree.trees().tokens());
        // One more than the longest of the patterns below.
        let first_terms: Vec<Term<'_>> = terms().take(5).collect();
        let type_of = &self.values.type_of;
        match first_terms[..] {
            [Term::Reference(Fragment::Wildcard), EQUALS, Term::Reference(_)]
            | [Term::Reference(Fragment::Wildcard), EQUALS, Term::Reference(_), SEMICOLON] => {
                return Evaluation::Nothing;
            }
            [only] | [RESULT, EQUALS, only] | [RESULT, EQUALS, only, SEMICOLON] => {
                let variable = match only {
                    Term::Reference(Fragment::Variable(variable)) => Some(variable),
                    Term::Token(Kind::Word, word) => body
                        .labels
                        .iter()
                        .find(|it| it.is_free && it.name == word)
                        .map(|it| it.variable),
                    _ => None,
                };
                if let Some(Variable::Value(position)) = variable
                    && type_of[production.right[position - 1].symbol]
                        == type_of[production.left.symbol]
                {
                    return Evaluation::Forward(position - 1);
                }
            }
            _ => {}
        }
        let is_assigned_first = || {
            matches!(first_terms[..], [RESULT, EQUALS, next, ..] if next != EQUALS)
                && !terms().skip(2).take_while(|&it| it != SEMICOLON).any(|it| it == RESULT)
        };
        if body.uses(Variable::Result)
            && !body.uses(Variable::Value(1))
            && self.first_has_its_type(production)
            && !is_assigned_first()
        {
            body.result_starts_as_first = true;
            body.variables.insert(Variable::Value(1));
        }
        Evaluation::Code(body)
    }

    fn check_controls(&self, body: &Body, scanned: &Scanned<'_>) -> Option<Diagnostic> {
        let (starts, type_of) = (&self.grammar.starts, &self.values.type_of);
        if body.controls.contains(&Control::Accept)
            && starts.iter().any(|&it| type_of[it] != type_of[starts[0]])
        {
            let error = Diagnostic::error("`YYACCEPT!` needs all start symbols to have one type");
            return Some(error.at(body.code.outer_span()));
        }
        let bare = scanned.tree.trees().tokens().find(|token| {
            let rest = || self.source.slice(token.token_span().after().to(body.code.span));
            token.kind() == Kind::Word
                && rest().trim_start().starts_with(';')
                && Control::named(token.text()).is_some()
        })?;
        let error = Diagnostic::error(format!("`{}` is a macro in Rust", bare.text()));
        Some(error.at(bare.span()).did_you_mean(Some(&format!("{}!()", bare.text()))))
    }

    /// What stands for each side of each `$$ = $n;` in a rule without a type. Bison's grammars are
    /// full of these, and they do what the lack of an action does: they drop the value.
    fn idle_assignments(&self, id: ProductionId, scanned: &Scanned<'_>) -> FastMap<Span, Fragment> {
        let left = self.grammar.productions[id].left.symbol;
        let mut sides = FastMap::default();
        if self.values.type_of[left].is_none() && self.grammar.symbols[left].origin == Origin::Named
        {
            for (result, value) in scanned.plain_assignments() {
                sides.insert(result.span, Fragment::Wildcard);
                sides.insert(value.span, Fragment::Unit);
            }
        }
        sides
    }

    /// Checks the right side of an idle assignment. A value that is lost is only a warning.
    fn check_dropped(&self, id: ProductionId, reference: &Reference) -> Result<(), Diagnostic> {
        let Some(position @ 1..) = self.position(id, reference)? else { return Ok(()) };
        let host = &self.grammar.productions[self.grammar.scope_of(id).0];
        let (left, dropped) =
            (self.grammar.productions[id].left.symbol, host.right[position as usize - 1].symbol);
        if self.values.type_of[dropped].is_none() || !self.lacks_type(left) {
            return Ok(());
        }
        let reason = format!("so this `{}` is dropped", self.values.symbol_type(dropped));
        Err(self.missing_type(left, reference.span, &reason).into_warning(Lint::MissingType))
    }

    /// The `n` of the `$n` that a reference stands for, or `None` for the result.
    pub(super) fn position(
        &self,
        id: ProductionId,
        reference: &Reference,
    ) -> Result<Option<isize>, Diagnostic> {
        let (host, visible) = self.grammar.scope_of(id);
        let (production, host) = (&self.grammar.productions[id], &self.grammar.productions[host]);
        let position = match &reference.target {
            Target::Result => None,
            Target::Position(position) => Some(*position),
            Target::Name(name) => self.named(production, host, name, reference)?,
        };
        if position.is_none_or(|position| position <= visible as isize) {
            return Ok(position);
        }
        let (written, symbols) = (self.source.slice(reference.span), count(visible, "symbol"));
        let error = Diagnostic::error(format!("there is no `{written}` here"));
        Err(match production.mid_rule {
            Some(_) => {
                let code = if production.predicate.is_some() { "predicate" } else { "action" };
                error.label(reference.span, format!("this {code} comes after {symbols}"))
            }
            None => error.at(reference.span).label(host.span, format!("the rule has {symbols}")),
        })
    }

    fn resolve(&self, id: ProductionId, reference: &Reference) -> Result<Variable, Diagnostic> {
        let production = &self.grammar.productions[id];
        let host = &self.grammar.productions[self.grammar.scope_of(id).0];
        let position = match self.position(id, reference) {
            Ok(position) => position,
            Err(error) => return self.built_in(host, reference).ok_or(error),
        };
        let Some(position) = position else {
            if reference.is_span {
                return Ok(Variable::ResultSpan);
            }
            self.check_tag(reference, production.left.symbol)?;
            if self.values.type_of[production.left.symbol].is_none() {
                return Err(self.untyped(production, reference));
            }
            return Ok(Variable::Result);
        };

        if reference.is_span {
            return Ok(Variable::Span(position));
        }
        if position >= 1 {
            let part = &host.right[position as usize - 1];
            if part.symbol == SymbolId::ERROR {
                let seen = production.mid_rule.map_or(host.right.len(), |it| it.position);
                let later = host.right.iter().take(seen).skip(position as usize);
                return Ok(Variable::Error(
                    later.filter(|it| it.symbol == SymbolId::ERROR).count(),
                ));
            }
            self.check_tag(reference, part.symbol)?;
            if self.values.type_of[part.symbol].is_none() {
                // One text serves all instances of a `%rule`, whatever their arguments.
                let is_generic =
                    matches!(self.grammar.symbols[host.left.symbol].origin, Origin::Instance(_));
                if self.grammar.is_terminal(part.symbol) && !is_generic {
                    return Err(self.valueless(host, part, reference));
                }
            }
        }
        if position >= 1 && production.mid_rule.is_none() {
            return Ok(Variable::Value(position as usize));
        }
        Ok(Variable::InPlace(position))
    }

    /// What a name stands for if no symbol of the rule has it.
    fn built_in(&self, host: &Production, reference: &Reference) -> Option<Variable> {
        let Target::Name(name) = &reference.target else { return None };
        let is_symbol = host.right.iter().any(|part| part.name.as_ref() == Some(name));
        match name.as_str() {
            "modes" if self.grammar.lexicon.has_modes() => Some(Variable::Modes),
            _ if is_symbol || reference.is_span => None,
            "input" => Some(Variable::Input),
            "lines" => Some(Variable::Lines),
            _ => None,
        }
    }

    /// The position of the symbol with this name, or `None` for the result.
    fn named(
        &self,
        production: &Production,
        host: &Production,
        name: &str,
        reference: &Reference,
    ) -> Result<Option<isize>, Diagnostic> {
        let parts = host.right.iter().zip(1..).filter(|(part, _)| {
            part.symbol != production.left.symbol || production.mid_rule.is_none()
        });
        let all: Vec<_> = [(&production.left, None)]
            .into_iter()
            .chain(parts.map(|(part, at)| (part, Some(at))))
            .collect();
        let matching: Vec<_> =
            all.iter().filter(|(part, _)| part.name.as_deref() == Some(name)).collect();
        let (written, sigil) =
            (self.source.slice(reference.span), if reference.is_span { '@' } else { '$' });
        match matching[..] {
            [&(_, position)] => Ok(position),
            [] => {
                let error = Diagnostic::error(format!("nothing in this rule is named `{name}`"))
                    .at(reference.span);
                let names = || all.iter().filter_map(|(part, _)| part.name.as_deref());
                let longer = names().find(|other| {
                    other.strip_prefix(name).is_some_and(|it| it.starts_with(['.', '-']))
                });
                let close = longer
                    .map(|it| format!("{sigil}[{it}]"))
                    .or(closest(name, names()).map(|it| format!("{sigil}{it}")));
                Err(match name {
                    "span" if close.is_none() => error.did_you_mean(Some("@$")),
                    "text" | "lexer" => {
                        error.note(format!("`{written}` is for the action of a token"))
                    }
                    _ => error.did_you_mean(close.as_deref()),
                })
            }
            _ => {
                let error =
                    Diagnostic::error(format!("`{written}` is ambiguous")).at(reference.span);
                let error = matching
                    .iter()
                    .fold(error, |error, (part, _)| error.label(part.span, "it could be this"));
                Err(error.help(format!(
                    "name the one that is meant, as in `{name}[left]` and `{sigil}left`"
                )))
            }
        }
    }

    pub(super) fn check_tag(
        &self,
        reference: &Reference,
        symbol: SymbolId,
    ) -> Result<(), Diagnostic> {
        let Some(tag) = &reference.tag else { return Ok(()) };
        let (claimed, _) = self.values.interface.resolve_tag(tag);
        let actual = self.values.symbol_type(symbol);
        if claimed == *actual {
            return Ok(());
        }
        let message =
            format!("`{}` has the type `{actual}`, not `{claimed}`", self.grammar.describe(symbol));
        Err(Diagnostic::error(message).at(reference.span))
    }

    fn valueless(
        &self,
        host: &Production,
        token: &Occurrence,
        reference: &Reference,
    ) -> Diagnostic {
        let error =
            Diagnostic::error(format!("`{}` has no value", self.source.slice(reference.span)))
                .at(reference.span)
                .label(
                    token.span,
                    format!("the token {} has no type", self.grammar.describe(token.symbol)),
                );
        let valued: Vec<String> = (host.right.iter().zip(1..))
            .filter(|(part, _)| self.values.type_of[part.symbol].is_some())
            .map(|(_, position)| format!("`${position}`"))
            .collect();
        match valued.is_empty() {
            true => error,
            false => error
                .help(format!("literals are counted too; the rule offers {}", list(valued, "and"))),
        }
    }

    fn untyped(&self, production: &Production, reference: &Reference) -> Diagnostic {
        let left = &self.grammar.symbols[production.left.symbol];
        let error = |what: &str| {
            Diagnostic::error(format!("{what} has no type, so it has no `$$`")).at(reference.span)
        };
        match left.origin {
            Origin::MidRule | Origin::Group => {
                error("this action").help("put the type before it: `<Type>{ … }`")
            }
            Origin::Instance(_) => {
                error("this `%rule`").help("put the type before its name: `%rule <Type> …`")
            }
            _ => self.missing_type(production.left.symbol, reference.span, "so it has no `$$`"),
        }
    }
}
