//! Locates the values that an action reads in place: those before a mid-rule action, and `$0`.
//!
//! With a stack for each type, the way to such a value must be the same in every context.

use super::body::{Body, Variable};
use super::pass::Pass;
use super::references::{Reference, Scanned, Target};
use super::rust_type::TypeId;
use crate::collections::{FastSet, SortedSet};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, SymbolId};
use crate::limits;
use crate::source::Span;

/// The symbols that `$position` can be in an action. `None` is the bottom of the stack.
pub(super) fn symbols_at(
    grammar: &Grammar,
    action: ProductionId,
    position: isize,
) -> Vec<Option<SymbolId>> {
    let host = &grammar.productions[grammar.scope_of(action).0];
    if position >= 1 {
        return vec![Some(host.right[position as usize - 1].symbol)];
    }
    if position.unsigned_abs() > limits::NESTING {
        return vec![None];
    }
    // A nonterminal, and how many symbols lie between it and the one that is sought.
    let mut pending = vec![(host.left.symbol, position.unsigned_abs())];
    let (mut seen, mut found) = (FastSet::default(), SortedSet::new());
    let mut may_be_nothing = false;
    while let Some((symbol, distance)) = pending.pop() {
        if !seen.insert((symbol, distance)) {
            continue;
        }
        if symbol == grammar.accept() {
            may_be_nothing = true;
        }
        for rule in grammar.rules.iter() {
            for index in (0..rule.right.len()).filter(|&index| rule.right[index] == symbol) {
                match index.checked_sub(distance + 1) {
                    Some(earlier) => _ = found.insert(rule.right[earlier]),
                    None => pending.push((rule.left, distance - index)),
                }
            }
        }
    }
    let mut symbols = if may_be_nothing { vec![None] } else { Vec::new() };
    symbols.extend(found.into_iter().map(Some));
    symbols
}

impl Pass<'_> {
    pub(super) fn locate_values_in_place(&mut self) {
        let (mut depths, mut errors) = (Vec::new(), Vec::new());
        for (id, body) in self.values.rule_actions() {
            let is_mid_rule = self.grammar.productions[id].mid_rule.is_some();
            for &variable in &body.variables {
                match variable {
                    Variable::InPlace(position) => match self.locate_value(id, body, position) {
                        Ok(Some(depth)) => depths.push(((id, position), depth)),
                        Ok(None) => {}
                        Err(error) => errors.push(error),
                    },
                    Variable::Span(position) if is_mid_rule || position < 1 => {
                        let references = self.references_to(body, position);
                        let span = place_of(&references, true, body);
                        errors.extend(self.context(id, position, span).err());
                    }
                    _ => {}
                }
            }
        }
        self.values.depths.extend(depths);
        for error in errors {
            self.diagnostics.push(error);
        }
    }

    /// Checks the contexts and the tags of `$position`, and then locates it.
    fn locate_value(
        &self,
        action: ProductionId,
        body: &Body,
        position: isize,
    ) -> Result<Option<(TypeId, usize)>, Diagnostic> {
        let references = self.references_to(body, position);
        let span = place_of(&references, false, body);
        let symbols = self.context(action, position, span)?;
        for reference in &references {
            for &symbol in &symbols {
                self.check_tag(reference, symbol)?;
            }
        }
        self.locate(action, position, &symbols, span)
    }

    /// Each `$position` and `@position` in the code.
    fn references_to(&self, body: &Body, position: isize) -> Vec<Reference> {
        let mut references = Scanned::new(self.source, body.code).references;
        references.retain(|reference| reference.target == Target::Position(position));
        references
    }

    /// The symbols that can be at `position`, if one always is and inlining does not move it.
    pub(super) fn context(
        &self,
        action: ProductionId,
        position: isize,
        span: Span,
    ) -> Result<Vec<SymbolId>, Diagnostic> {
        let grammar = self.grammar;
        let (host, visible) = grammar.scope_of(action);
        let host = &grammar.productions[host];
        let passed = host.right[position.max(1) as usize - 1..visible].iter();
        let mut crossed = passed.chain((position < 1).then_some(&host.left));
        if let Some(inlined) = crossed.find(|part| grammar.symbols[part.symbol].is_inline) {
            let error = Diagnostic::error("this cannot reach across an `%inline` symbol").at(span);
            return Err(error.label(inlined.span, "it is inlined"));
        }
        symbols_at(grammar, action, position).into_iter().collect::<Option<_>>().ok_or_else(|| {
            let name = grammar.describe(host.left.symbol);
            Diagnostic::error(format!(
                "`{name}` can come so early in the input that there is no such symbol"
            ))
            .at(span)
        })
    }

    /// The stack of the value at `position`, and how many values lie above it there.
    fn locate(
        &self,
        action: ProductionId,
        position: isize,
        symbols: &[SymbolId],
        span: Span,
    ) -> Result<Option<(TypeId, usize)>, Diagnostic> {
        let (grammar, values) = (self.grammar, &*self.values);
        let Some(&first) = symbols.first() else { return Ok(None) };
        if let Some(&other) =
            symbols.iter().find(|&&other| values.type_of[other] != values.type_of[first])
        {
            let [first, other] = [first, other].map(|it| {
                format!("{}, which is `{}`", grammar.describe(it), values.symbol_type(it))
            });
            return Err(Diagnostic::error("this value has no single type")
                .label(span, format!("it can be {first}, or {other}")));
        }
        let Some(stack) = values.type_of[first] else { return Ok(None) };
        // A final action runs after its own symbols have been popped.
        let top =
            grammar.productions[action].mid_rule.map_or(0, |mid_rule| mid_rule.position as isize);
        let mut depth = 0;
        for between in position + 1..=top {
            let (on_stack, elsewhere): (Vec<_>, Vec<_>) = symbols_at(grammar, action, between)
                .into_iter()
                .flatten()
                .partition(|&it| values.stack_of(it) == Some(stack));
            if let (Some(&same), Some(&other)) = (on_stack.first(), elsewhere.first()) {
                let [same, other] = [same, other].map(|symbol| grammar.describe(symbol));
                return Err(Diagnostic::error(
                    "the way to this value differs from one context to another",
                )
                .label(span, format!("after it comes {same}, which has its type, or {other}"))
                .help(
                    "copy the value in a mid-rule action just before this symbol, and use `$0`",
                ));
            }
            depth += usize::from(!on_stack.is_empty());
        }
        Ok(Some((stack, depth)))
    }
}

/// Where to report a fault: at the first reference of this kind, or else at the whole action.
fn place_of(references: &[Reference], is_span: bool, body: &Body) -> Span {
    let first = references.iter().find(|reference| reference.is_span == is_span);
    first.map_or(body.code.outer_span(), |reference| reference.span)
}
