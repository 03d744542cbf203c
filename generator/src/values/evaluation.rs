//! Resolves the references in rule actions.

use super::body::{self, Body, Control, Reference, Target, span_name, value_name};
use super::{Evaluation, Pass, types};
use crate::collections::SortedMap;
use crate::diagnostic::{Diagnostic, Lint, closest, count, list};
use crate::grammar::{Action, Occurrence, Origin, Production, ProductionId, Step, SymbolId};
use crate::source::Span;
use crate::syntax::ast::Code;
use crate::syntax::rust;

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
                _ => Evaluation::BuiltIn,
            });
        }
    }

    fn first_has_its_type(&self, production: &Production) -> bool {
        let type_of = &self.values.type_of;
        let left = type_of[production.left.symbol];
        left.is_some()
            && production.right.first().is_some_and(|first| type_of[first.symbol] == left)
    }

    fn rule_action(&mut self, id: ProductionId, code: Code) -> Evaluation {
        let idle = self.idle_assignments(id, code);
        let mut errors = Vec::new();
        let mut body =
            Body::read(self.source, code, &self.values.interface.parameters, |body, reference| {
                let resolved = match idle.get(&reference.span) {
                    Some(Target::Result) => Ok("_".to_owned()),
                    Some(_) => self.check_dropped(id, reference).map(|()| "()".to_owned()),
                    None => self.resolve(id, body, reference),
                };
                resolved.unwrap_or_else(|error| {
                    errors.push(error);
                    "()".to_owned()
                })
            });
        errors.extend(self.check_controls(&body));
        errors.into_iter().for_each(|error| self.diagnostics.push(error));

        let (production, type_of) = (&self.grammar.productions[id], &self.values.type_of);
        let words: Vec<&str> =
            rust::significant_tokens(&body.text).map(|token| token.text).collect();
        if !idle.is_empty() && matches!(words[..], ["_", "=", "(", ")"] | ["_", "=", "(", ")", ";"])
        {
            return Evaluation::Nothing;
        }
        if let (Some(&position), [only] | ["__value", "=", only] | ["__value", "=", only, ";"]) =
            (body.values.first(), &words[..])
            && *only == value_name(position)
            && type_of[production.right[position as usize - 1].symbol]
                == type_of[production.left.symbol]
        {
            return Evaluation::Forward(position as usize - 1);
        }
        let is_assigned_first = matches!(words[..], ["__value", "=", next, ..] if next != "=")
            && !words[2..].iter().take_while(|&&word| word != ";").any(|&word| word == "__value");
        if body.uses_result
            && !is_assigned_first
            && !body.values.contains(&1)
            && self.first_has_its_type(production)
        {
            body.result_starts_as_first = true;
            body.values.insert(1);
        }
        Evaluation::Code(body)
    }

    fn check_controls(&self, body: &Body) -> Option<Diagnostic> {
        let (starts, type_of) = (&self.grammar.starts, &self.values.type_of);
        if body.controls.contains(&Control::Accept)
            && starts.iter().any(|&it| type_of[it] != type_of[starts[0]])
        {
            let error = Diagnostic::error("`YYACCEPT!` needs all start symbols to have one type");
            return Some(error.at(body.code.outer_span()));
        }
        let text = self.source.slice(body.code.span);
        let mut words = rust::significant_tokens(text);
        let bare = words.find(|it| {
            Control::named(it.text).is_some() && text[it.end()..].trim_start().starts_with(';')
        })?;
        let span = body.code.span.part(bare.start..bare.end());
        let error = Diagnostic::error(format!("`{}` is a macro in Rust", bare.text)).at(span);
        Some(error.did_you_mean(Some(&format!("{}!()", bare.text))))
    }

    /// Both sides of each `$$ = $n;` in a rule without a type. Bison's grammars are full of these,
    /// and they do what the lack of an action does: they drop the value.
    fn idle_assignments(&self, id: ProductionId, code: Code) -> SortedMap<Span, Target> {
        let left = self.grammar.productions[id].left.symbol;
        if self.values.type_of[left].is_some() || self.grammar.symbols[left].origin != Origin::Named
        {
            return SortedMap::new();
        }
        let sides = body::plain_assignments(self.source, code).into_iter().flatten();
        sides.map(|side| (side.span, side.target)).collect()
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
        let reason = format!("so this `{}` is dropped", self.values.type_name(dropped));
        Err(self.missing_type(left, reference.span, &reason).into_warning(Lint::MissingType))
    }

    /// The `n` of the `$n` that a reference stands for, or `None` for the result.
    fn position(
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
            Some(_) => error.label(reference.span, format!("this action comes after {symbols}")),
            None => error.at(reference.span).label(host.span, format!("the rule has {symbols}")),
        })
    }

    fn resolve(
        &self,
        id: ProductionId,
        body: &mut Body,
        reference: &Reference,
    ) -> Result<String, Diagnostic> {
        let production = &self.grammar.productions[id];
        let host = &self.grammar.productions[self.grammar.scope_of(id).0];
        let means_modes = matches!(&reference.target, Target::Name(name) if name == "modes");
        let position = match self.position(id, reference) {
            Err(_) if means_modes && self.grammar.lexicon.has_modes() => {
                body.uses_modes = true;
                return Ok("__modes".to_owned());
            }
            found => found?,
        };
        let Some(position) = position else {
            if reference.is_span {
                body.uses_span = true;
                return Ok("__span".to_owned());
            }
            self.check_tag(reference, production.left.symbol)?;
            if self.values.type_of[production.left.symbol].is_none() {
                return Err(self.untyped(production, reference));
            }
            body.uses_result = true;
            return Ok("__value".to_owned());
        };

        if reference.is_span {
            body.spans.insert(position);
            return Ok(span_name(position));
        }
        if position >= 1 {
            let part = &host.right[position as usize - 1];
            if part.symbol == SymbolId::ERROR {
                body.uses_error = true;
                return Ok("__context.error()".to_owned());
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
            body.values.insert(position);
            return Ok(value_name(position));
        }
        body.values_in_place.insert(position);
        Ok(format!("(*{})", value_name(position)))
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
        let (claimed, actual) =
            (types::spell(&tag.value, &self.values.interface.union), self.values.type_name(symbol));
        if claimed == actual {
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
