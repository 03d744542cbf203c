//! Writes a draft as a grammar file, with the declarations of the file that it came from.

use std::collections::HashSet;

use zubr::internals::collections::Id;
use zubr::internals::diagnostic::{Diagnostics, Levels};
use zubr::internals::grammar::{Action, Occurrence, Origin, Production, ProductionId, SymbolId};
use zubr::internals::source::{Span, Spanned};
use zubr::internals::syntax::Dialect;
use zubr::internals::syntax::ast::{self, Code, Declaration, TypedSymbol};
use zubr::internals::values::{self, Values};

use super::{Alternative, Draft};
use crate::project::Project;

pub struct Printer<'a> {
    project: &'a Project,
    draft: &'a Draft<'a>,
    /// The types, if the grammar has code or types, and they are sound Rust.
    values: Option<Values>,
    /// The names of the nonterminals that are gone.
    removed: HashSet<&'a str>,
    is_rewritten: bool,
}

fn code_of(production: &Production) -> Option<Code> {
    if let Action::Code(code) = production.action { Some(code) } else { production.predicate }
}

impl<'a> Printer<'a> {
    pub fn new(project: &'a Project, draft: &'a Draft<'a>) -> Self {
        let Project { source, file, grammar } = project;
        let has_values = grammar.productions.iter().any(|it| code_of(it).is_some())
            || grammar.symbols.iter().any(|it| it.tag.is_some())
            || grammar.settings.value_type.is_some()
            || grammar.settings.infers_types;
        let values = (has_values && file.dialect == Dialect::Rust).then(|| {
            values::check(source, file, grammar, &mut Diagnostics::new(Levels::default())).ok()
        });
        let removed = grammar.nonterminal_range().filter(|&it| draft.alternatives[it].is_empty());
        let mut removed: HashSet<&str> = removed.map(|it| draft.names[it].as_str()).collect();
        // A nonterminal that is declared and has no rules may still be used.
        for &symbol in draft.alternatives.iter().flatten().flat_map(|it| &it.right) {
            removed.remove(draft.names[symbol].as_str());
        }
        let is_rewritten = draft.alternatives.iter().flatten().any(|it| it.original.is_none());
        Self { project, draft, values: values.flatten(), removed, is_rewritten }
    }

    /// The actions and predicates that the new grammar does not have.
    pub fn lost_actions(&self) -> Vec<Span> {
        let grammar = self.draft.grammar;
        let kept: HashSet<ProductionId> =
            self.draft.alternatives.iter().flatten().filter_map(|it| it.original).collect();
        let lost = grammar
            .productions
            .entries()
            .filter(|&(id, _)| !kept.contains(&grammar.scope_of(id).0));
        let mut spans: Vec<Span> =
            lost.filter_map(|(_, it)| Some(code_of(it)?.outer_span())).collect();
        spans.sort_unstable();
        spans.dedup();
        spans
    }

    pub fn text(&self) -> String {
        let (draft, Project { source, file, .. }) = (self.draft, self.project);
        let mut declarations: Vec<_> = file.declarations.iter().collect();
        // A `%mode` comes before the declarations that it holds.
        declarations.sort_by_key(|it| file.order_of(it.span));
        let epilogue = declarations.pop_if(|it| {
            matches!(it.value, Declaration::Code(code) if source.slice(code.span.with_range(0..code.span.start)).ends_with("%%"))
        });
        let mut text = if file.is_assembled {
            self.assembled(&declarations)
        } else {
            self.in_place(&declarations)
        };

        let mut nonterminals = draft.nonterminals();
        let origin =
            |symbol: &SymbolId| draft.grammar.symbols.get(symbol.index()).map(|it| &it.origin);
        nonterminals.retain(|symbol| !matches!(origin(symbol), Some(Origin::Marker(_))));
        text.extend(nonterminals.iter().map(|&symbol| self.new_declarations(symbol)));
        if draft.starts[..] != nonterminals[..1] {
            let names: Vec<&str> = draft.starts.iter().map(|&it| &*draft.names[it]).collect();
            text += &format!("%start {}\n", names.join(" "));
        }
        text += "%%\n";
        text.extend(nonterminals.iter().map(|&symbol| self.rules(symbol)));
        if let Some(Spanned { value: Declaration::Code(code), .. }) = epilogue {
            text += &format!("%%{}", source.slice(code.span));
        }
        text
    }

    /// The declarations, with the comments between them.
    fn in_place(&self, declarations: &[&Spanned<Declaration>]) -> String {
        let (written, separator) =
            (self.project.source.text(), self.project.grammar.separator.start);
        let (mut text, mut moved, mut position) = (String::new(), String::new(), 0);
        for declaration in declarations {
            let span = declaration.span;
            if span.start < position {
                continue;
            }
            let new = self.declaration(declaration);
            text += &written[position.min(separator)..span.start.min(separator)];
            position = span.end;
            if span.start > separator && !new.is_empty() {
                moved += &(new + "\n");
            } else if !new.is_empty() {
                text += &new;
            } else if written[position..].starts_with('\n') {
                position += 1;
            }
        }
        text += &written[position.min(separator)..separator];
        text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
        text + &moved
    }

    /// The declarations that hold, from all files. Between them may stand what does not.
    fn assembled(&self, declarations: &[&Spanned<Declaration>]) -> String {
        let (mut text, mut mode_end) = (String::new(), None);
        let order_of = |span: Span| self.project.file.order_of(span);
        for declaration in declarations {
            if mode_end.take_if(|end| order_of(declaration.span) >= *end).is_some() {
                text += "}\n";
            }
            let new = match &declaration.value {
                Declaration::Modes(modes) => {
                    mode_end = Some(order_of(declaration.span.after()));
                    let names: Vec<&str> = modes.iter().map(|it| it.value.as_str()).collect();
                    format!("%mode {} {{", names.join(", "))
                }
                _ => self.declaration(declaration),
            };
            text.extend((!new.is_empty()).then(|| new + "\n"));
        }
        text + if mode_end.is_some() { "}\n" } else { "" }
    }

    /// What is left of a declaration. An inferred type is written out, as its rules may get actions.
    fn declaration(&self, declaration: &Spanned<Declaration>) -> String {
        let is_gone =
            |symbol: &ast::Symbol| self.removed.contains(symbol.value.to_string().as_str());
        let is_inferred = |it: &TypedSymbol| {
            self.values.is_some() && it.tag.as_ref().is_some_and(|tag| tag.value == "_")
        };
        let retyped = |directive: &str, symbols: &[TypedSymbol]| {
            let lines =
                symbols.iter().filter(|it| !is_gone(&it.symbol) && !is_inferred(it)).map(|it| {
                    let tag =
                        it.tag.as_ref().map(|tag| format!(" <{}>", tag.value)).unwrap_or_default();
                    format!("{directive}{tag} {}", it.symbol.value)
                });
            lines.collect::<Vec<_>>().join("\n")
        };
        match &declaration.value {
            Declaration::Start(_) | Declaration::Template(_) | Declaration::Inline(_) => {
                String::new()
            }
            Declaration::Define { name, .. }
                if name.value == "api.value.type" && self.writes_out_default() =>
            {
                String::new()
            }
            Declaration::Expect(..) if self.is_rewritten => String::new(),
            Declaration::Ignored(symbols) if symbols.iter().any(is_gone) => String::new(),
            Declaration::Hint(_, symbols) if symbols.iter().any(is_gone) => {
                let head = self.project.source.slice(declaration.span.until(symbols[0].span));
                let kept: Vec<String> = symbols
                    .iter()
                    .filter(|it| !is_gone(it))
                    .map(|it| it.value.to_string())
                    .collect();
                if kept.is_empty() { String::new() } else { head.to_owned() + &kept.join(" ") }
            }
            Declaration::Display(names) if names.iter().any(|(symbol, _)| is_gone(symbol)) => {
                let kept = names.iter().filter(|(symbol, _)| !is_gone(symbol));
                let line = |(symbol, name): &(ast::Symbol, Spanned<_>)| {
                    format!("%display {}", self.project.source.slice(symbol.span.to(name.span)))
                };
                kept.map(line).collect::<Vec<_>>().join("\n")
            }
            Declaration::Types(all)
                if all.iter().any(|it| is_gone(&it.symbol) || is_inferred(it)) =>
            {
                retyped("%type", all)
            }
            Declaration::Nonterminals(all)
                if all.iter().any(|it| is_gone(&it.symbol) || is_inferred(it)) =>
            {
                retyped("%nterm", all)
            }
            _ => self.project.source.slice(declaration.span).to_owned(),
        }
    }

    fn writes_out_default(&self) -> bool {
        self.values.is_some() && self.draft.grammar.settings.infers_types
    }

    fn new_declarations(&self, symbol: SymbolId) -> String {
        let (name, mut text) = (&self.draft.names[symbol], String::new());
        if let Some(values) = &self.values
            && (self.draft.is_shorthand(symbol)
                || self.draft.grammar.symbols.get(symbol.index()).is_some_and(|it| it.is_inferred))
            && self.has_value(symbol)
        {
            text += &format!("%type <{}> {name}\n", values.symbol_type(symbol));
        }
        // A rewritten nonterminal may have become recursive, which an inline one cannot be.
        if !self.is_rewritten && self.draft.grammar.symbols[symbol].is_inline {
            text += &format!("%inline {name}\n");
        }
        text
    }

    fn has_value(&self, symbol: SymbolId) -> bool {
        self.values.as_ref().is_some_and(|values| match values.type_of.get(symbol.index()) {
            Some(its_type) => its_type.is_some(),
            None => self.draft.grammar.settings.value_type.is_some(),
        })
    }

    fn rules(&self, left: SymbolId) -> String {
        let head = |alternative: &Alternative| match alternative.original {
            Some(id) => {
                let keeps_name = self.has_code(id) || !self.draft.is_shorthand(left);
                self.named(&self.draft.grammar.productions[id].left, keeps_name)
            }
            None => self.draft.names[left].clone(),
        };
        let groups = self.draft.alternatives[left].chunk_by(|one, other| head(one) == head(other));
        let group = |group: &[Alternative]| {
            let bodies: Vec<String> = group.iter().map(|it| self.alternative(left, it)).collect();
            format!("\n{}\n    : {}\n    ;\n", head(&group[0]), bodies.join("\n    | "))
        };
        groups.map(group).collect()
    }

    fn has_code(&self, id: ProductionId) -> bool {
        let grammar = self.draft.grammar;
        let is_action = |part: &Occurrence| grammar.symbols[part.symbol].origin == Origin::MidRule;
        code_of(&grammar.productions[id]).is_some()
            || grammar.productions[id].right.iter().any(is_action)
    }

    /// A symbol, with the name by which code knows it if that is another.
    fn named(&self, occurrence: &Occurrence, has_code: bool) -> String {
        let text = match self.draft.grammar.symbols[occurrence.symbol].origin {
            Origin::MidRule => match self.project.source.slice(occurrence.span) {
                with_name if with_name.ends_with(']') => return with_name.to_owned(),
                code => code,
            },
            _ => &self.draft.names[occurrence.symbol],
        };
        match occurrence
            .name
            .as_ref()
            .filter(|name| has_code && (*name != text || occurrence.is_labelled))
        {
            Some(name) => format!("{text}[{name}]"),
            None => text.to_owned(),
        }
    }

    fn alternative(&self, left: SymbolId, alternative: &Alternative) -> String {
        let (names, productions) = (&self.draft.names, &self.draft.grammar.productions);
        let mut words: Vec<String> = match alternative.original {
            Some(id) => {
                let has_code = self.has_code(id);
                productions[id].right.iter().map(|it| self.named(it, has_code)).collect()
            }
            None => alternative.right.iter().map(|&symbol| names[symbol].clone()).collect(),
        };
        words.extend(words.is_empty().then(|| "%empty".to_owned()));
        words.extend(alternative.precedence.map(|token| format!("%prec {}", names[token])));
        match alternative.original.map(|id| &productions[id]) {
            Some(production) => {
                words.extend(
                    production.dynamic_precedence.iter().map(|it| format!("%dprec {}", it.value)),
                );
                words.extend(production.merge.iter().map(|it| format!("%merge <{}>", it.value)));
                words.extend(self.action(production));
            }
            None => words.extend(self.has_value(left).then(|| "{ todo!() }".to_owned())),
        }
        words.join(" ")
    }

    /// The code as written, or what a shorthand does without any.
    fn action(&self, production: &Production) -> Option<String> {
        if let Some(code) = code_of(production) {
            let mark = if production.predicate.is_some() { "%?" } else { "" };
            return Some(format!("{mark}{}", self.project.source.slice(code.outer_span())));
        }
        let has_value = |&position: &usize| self.has_value(production.right[position - 1].symbol);
        let value = |position: usize| {
            if has_value(&position) { format!("${position}") } else { "()".to_owned() }
        };
        let length = production.right.len();
        let code = match production.action {
            Action::Default | Action::Code(_) | Action::Place => return None,
            _ if !self.has_value(production.left.symbol) => return None,
            Action::Absent => "None".to_owned(),
            Action::Present => format!("Some({})", value(1)),
            Action::EmptyList => "Vec::new()".to_owned(),
            Action::FirstElement => format!("vec![{}]", value(1)),
            Action::NextElement => format!("$1.push({}); $1", value(length)),
            Action::Tuple => {
                match &(1..=length).filter(has_value).map(value).collect::<Vec<_>>()[..] {
                    [only] => only.clone(),
                    several => format!("({})", several.join(", ")),
                }
            }
        };
        Some(format!("{{ {code} }}"))
    }
}
