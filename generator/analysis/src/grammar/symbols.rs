//! Numbers the symbols that the file names, and gathers what is declared about each.

use std::collections::{BTreeSet, HashSet};

use super::ids::SymbolId;
use super::model::{Origin, Precedence, Symbol};
use crate::collections::{FastMap, Id, IndexVec};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, closest};
use crate::source::{Span, Spanned};
use crate::syntax::Unit;
use crate::syntax::ast::{self, Alternative, Declaration, ElementKind, File, SymbolName, Tag};

#[derive(Default)]
pub(super) struct SymbolTable {
    pub symbols: IndexVec<SymbolId, Symbol>,
    pub terminal_count: usize,
    by_name: FastMap<SymbolName, SymbolId>,
    /// The `%rule`s that `%inline` names.
    pub inline_templates: HashSet<String>,
    /// The names in what a `#[cfg]` has removed.
    removed_names: BTreeSet<String>,
}

impl SymbolTable {
    pub fn declare(file: &File, diagnostics: &mut Diagnostics) -> Self {
        let mut table = Self { removed_names: file.removed_names.clone(), ..Self::default() };
        for (name, bison_name) in
            [("$end", "YYEOF"), ("error", "YYerror"), ("$undefined", "YYUNDEF")]
        {
            let symbol = table.add(name.to_owned(), Origin::Predefined, Span::default());
            table.by_name.extend([name, bison_name].map(|name| (identifier(name), symbol)));
        }
        table.declare_terminals(file, diagnostics);
        table.terminal_count = table.symbols.len();
        table.add("$accept".to_owned(), Origin::Predefined, Span::default());
        table.declare_nonterminals(file, diagnostics);
        table.attach_properties(file, diagnostics);
        for symbol in table.symbols.iter_mut() {
            let mut names = symbol.alias.iter().chain([&symbol.name]);
            symbol.is_conditional = names.any(|name| file.removed_names.contains(name));
        }
        table
    }

    pub fn add(&mut self, name: String, origin: Origin, span: Span) -> SymbolId {
        self.symbols.push(Symbol {
            name,
            alias: None,
            origin,
            span,
            tag: None,
            is_inferred: false,
            precedence: None,
            is_inline: false,
            is_conditional: false,
            fallback: None,
            variant: None,
            placeholder: None,
            display: None,
        })
    }

    pub fn get(&self, name: &SymbolName) -> Option<SymbolId> {
        self.by_name.get(name).copied()
    }

    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        symbol.index() < self.terminal_count
    }

    /// Whether a `#[cfg]` may have removed the symbol. What is declared about it then says nothing.
    pub fn is_removed(&self, name: &SymbolName) -> bool {
        self.get(name).is_none() && self.removed_names.contains(&name.to_string())
    }

    pub fn undefined(&self, name: &SymbolName, span: Span) -> Diagnostic {
        let (is_removed, name) = (self.is_removed(name), name.to_string());
        let named = self.symbols.iter().filter(|symbol| symbol.origin == Origin::Named);
        let error = Diagnostic::error(format!("undefined symbol `{name}`"))
            .label(span, "not a token, and has no rules");
        match closest(&name, named.map(|symbol| symbol.name.as_str())) {
            _ if is_removed => error.note("it is named in something that a `#[cfg]` has removed"),
            None if name.chars().any(char::is_lowercase) => error,
            None => error.help(format!("declare a token with `%token {name} /pattern/`")),
            close => error.did_you_mean(close),
        }
    }

    fn intern(&mut self, name: &SymbolName, span: Span) -> SymbolId {
        self.get(name).unwrap_or_else(|| {
            let origin = match name {
                SymbolName::Identifier(_) => Origin::Named,
                literal => Origin::Literal(literal.clone()),
            };
            let symbol = self.add(name.to_string(), origin, span);
            self.by_name.insert(name.clone(), symbol);
            symbol
        })
    }

    fn declare_terminals(&mut self, file: &File, diagnostics: &mut Diagnostics) {
        let declared = || {
            file.declarations.iter().flat_map(|declaration| match &declaration.value {
                Declaration::Tokens(tokens) | Declaration::Precedence(_, tokens) => &tokens[..],
                _ => &[],
            })
        };
        for token in declared().filter(|token| token.number == Some(0)) {
            let end = &mut self.symbols[SymbolId::END];
            (end.name, end.span) = (token.symbol.value.to_string(), token.symbol.span);
            self.by_name.insert(token.symbol.value.clone(), SymbolId::END);
        }
        // An alias may be used before the `%token` that gives it, so strings come last.
        for token in declared().filter(|token| !matches!(token.symbol.value, SymbolName::String(_)))
        {
            let symbol = self.intern(&token.symbol.value, token.symbol.span);
            if let Some(alias) = &token.alias {
                self.add_alias(symbol, alias, diagnostics);
            }
        }
        for token in declared() {
            self.intern(&token.symbol.value, token.symbol.span);
        }
        for declaration in &file.declarations {
            let made = match &declaration.value {
                Declaration::Layout(tokens) => &tokens[..3],
                Declaration::Wildcard(token) => std::slice::from_ref(token),
                _ => &[],
            };
            for token in made {
                self.intern(&token.value, token.span);
            }
            let mentioned: Vec<&ast::Symbol> = match &declaration.value {
                Declaration::Types(typed) => typed.iter().map(|typed| &typed.symbol).collect(),
                Declaration::Fallback { keywords, .. } => keywords.iter().collect(),
                Declaration::Ignored(symbols) | Declaration::Layout(symbols) => {
                    symbols.iter().collect()
                }
                Declaration::Template(template) => {
                    self.declare_literals(&template.rules.alternatives);
                    continue;
                }
                _ => continue,
            };
            for symbol in mentioned {
                self.intern_literal(&symbol.value, symbol.span);
            }
        }
        for group in &file.rules {
            self.declare_literals(&group.alternatives);
        }
        self.declare_precedence_tokens(file, diagnostics);
    }

    fn add_alias(&mut self, symbol: SymbolId, alias: &ast::Symbol, diagnostics: &mut Diagnostics) {
        let name = &self.symbols[symbol].name;
        let complaint = match (self.get(&alias.value), &self.symbols[symbol].alias) {
            (Some(owner), _) if owner == symbol => return,
            (Some(owner), _) => {
                format!("{} is already the alias of `{}`", alias.value, self.symbols[owner].name)
            }
            (None, Some(first)) => format!("`{name}` already has the alias {first}"),
            (None, None) => {
                self.symbols[symbol].alias = Some(alias.value.to_string());
                self.by_name.insert(alias.value.clone(), symbol);
                return;
            }
        };
        diagnostics.push(Diagnostic::warning(Lint::IgnoredDeclaration, complaint).at(alias.span));
    }

    fn intern_literal(&mut self, name: &SymbolName, span: Span) {
        if !matches!(name, SymbolName::Identifier(_)) {
            self.intern(name, span);
        }
    }

    fn declare_literals(&mut self, alternatives: &[Alternative]) {
        for alternative in alternatives {
            alternative.visit(&mut |element| match &element.kind {
                ElementKind::Symbol(name) => self.intern_literal(name, element.span),
                ElementKind::Group(alternatives) => {
                    for token in alternatives.iter().flat_map(|inner| &inner.precedence) {
                        self.intern_literal(&token.value, token.span);
                    }
                }
                _ => {}
            });
            if let Some(token) = &alternative.precedence {
                self.intern_literal(&token.value, token.span);
            }
        }
    }

    /// Bison takes an undeclared name after `%prec` for a token.
    fn declare_precedence_tokens(&mut self, file: &File, diagnostics: &mut Diagnostics) {
        let alternatives = file.rules.iter().flat_map(|group| &group.alternatives);
        for token in alternatives.flat_map(|alternative| &alternative.precedence) {
            let name = token.value.to_string();
            if self.get(&token.value).is_none() {
                let message = format!("`{name}` has no precedence, so this `%prec` does nothing");
                let names = self.symbols.iter().map(|symbol| symbol.name.as_str());
                let warning = Diagnostic::warning(Lint::IgnoredDeclaration, message).at(token.span);
                diagnostics.push(warning.did_you_mean(closest(&name, names)));
                self.intern(&token.value, token.span);
            }
        }
    }

    fn declare_nonterminals(&mut self, file: &File, diagnostics: &mut Diagnostics) {
        let defined =
            file.rules.iter().map(|group| (identifier(&group.name.value), group.name.span));
        let declared = file.declarations.iter().flat_map(|declaration| match &declaration.value {
            Declaration::Nonterminals(typed) => &typed[..],
            _ => &[],
        });
        let declared = declared.map(|typed| (typed.symbol.value.clone(), typed.symbol.span));
        for (name, span) in defined.chain(declared) {
            let symbol = self.intern(&name, span);
            if self.is_terminal(symbol) || !matches!(name, SymbolName::Identifier(_)) {
                let message = format!("`{name}` is a token, so it cannot have rules");
                let mut error = Diagnostic::error(message).at(span);
                if !symbol.is_predefined() {
                    error = error.label(self.symbols[symbol].span, "this makes it a token");
                }
                diagnostics.push(error);
            }
        }
    }

    fn attach_properties(&mut self, file: &File, diagnostics: &mut Diagnostics) {
        for (level, declaration) in file.declarations.iter().enumerate() {
            match &declaration.value {
                Declaration::Tokens(tokens) => {
                    for token in tokens {
                        let symbol = self.intern(&token.symbol.value, token.symbol.span);
                        self.set_tag(symbol, token.tag.as_ref(), diagnostics);
                        let variant = &mut self.symbols[symbol].variant;
                        *variant = token.variant.or(*variant);
                    }
                }
                &Declaration::Precedence(associativity, ref tokens) => {
                    for token in tokens {
                        let span = token.symbol.span;
                        let symbol = self.intern(&token.symbol.value, span);
                        self.set_tag(symbol, token.tag.as_ref(), diagnostics);
                        self.set_precedence(
                            symbol,
                            Precedence { level, associativity, span },
                            diagnostics,
                        );
                    }
                }
                Declaration::Types(typed) | Declaration::Nonterminals(typed) => {
                    for ast::TypedSymbol { tag, symbol } in typed {
                        match self.get(&symbol.value) {
                            Some(symbol) => self.set_tag(symbol, tag.as_ref(), diagnostics),
                            None if self.is_removed(&symbol.value) => {}
                            None => {
                                let error = self.undefined(&symbol.value, symbol.span);
                                diagnostics.push(error.into_warning(Lint::UselessSymbol));
                            }
                        }
                    }
                }
                Declaration::Inline(names) => {
                    for name in names {
                        self.set_inline(file, name, diagnostics);
                    }
                }
                Declaration::Fallback { target, keywords } => {
                    let target = self.terminal(target, diagnostics);
                    for keyword in keywords {
                        if let Some(keyword) = self.terminal(keyword, diagnostics) {
                            self.symbols[keyword].fallback = target;
                        }
                    }
                }
                Declaration::Placeholder { code, tokens } => {
                    for token in tokens {
                        if let Some(token) = self.terminal(token, diagnostics) {
                            self.symbols[token].placeholder = Some(*code);
                        }
                    }
                }
                Declaration::Display(names) => {
                    for (symbol, name) in names {
                        self.set_display(symbol, name, diagnostics);
                    }
                }
                _ => {}
            }
        }
        for target in self.symbols.iter().filter_map(|symbol| symbol.fallback) {
            let Symbol { name, span, fallback: Some(_), .. } = &self.symbols[target] else {
                continue;
            };
            let message = format!("keywords fall back to `{name}`, so it cannot fall back itself");
            diagnostics.push(Diagnostic::error(message).at(*span));
        }
    }

    /// Looks up what has to be a token.
    pub fn terminal(&self, name: &ast::Symbol, diagnostics: &mut Diagnostics) -> Option<SymbolId> {
        diagnostics.push(match self.get(&name.value) {
            Some(symbol) if self.is_terminal(symbol) => return Some(symbol),
            Some(_) => Diagnostic::error(format!("`{}` is not a token", name.value)).at(name.span),
            None => self.undefined(&name.value, name.span),
        });
        None
    }

    fn set_inline(&mut self, file: &File, name: &ast::Symbol, diagnostics: &mut Diagnostics) {
        let text = name.value.to_string();
        let is_template = file.declarations.iter().any(|declaration| {
            matches!(&declaration.value, Declaration::Template(it) if it.rules.name.value == text)
        });
        match self.get(&name.value) {
            _ if is_template => self.inline_templates.extend([text]),
            Some(symbol) if self.is_terminal(symbol) => {
                let message = format!("`{text}` is a token, so it has no rules to inline");
                diagnostics.push(Diagnostic::error(message).at(name.span));
            }
            Some(symbol) => self.symbols[symbol].is_inline = true,
            None if self.is_removed(&name.value) => {}
            None => diagnostics.push(self.undefined(&name.value, name.span)),
        }
    }

    fn set_display(
        &mut self,
        symbol: &ast::Symbol,
        name: &Spanned<Vec<Unit>>,
        diagnostics: &mut Diagnostics,
    ) {
        let Some(id) = self.get(&symbol.value) else {
            if !self.is_removed(&symbol.value) {
                diagnostics.push(self.undefined(&symbol.value, symbol.span));
            }
            return;
        };
        let display = Spanned { value: Unit::text(&name.value), span: name.span };
        if let Some(first) = self.symbols[id].display.replace(display) {
            let error =
                Diagnostic::error(format!("`{}` is given two names", symbol.value)).at(name.span);
            diagnostics.push(error.label(first.span, "the first"));
        }
    }

    fn set_tag(&mut self, symbol: SymbolId, tag: Option<&Tag>, diagnostics: &mut Diagnostics) {
        let Symbol { name, tag: slot, .. } = &mut self.symbols[symbol];
        let Some(tag) = tag else { return };
        let first = slot.get_or_insert_with(|| tag.clone());
        if first.value.split_whitespace().collect::<String>()
            != tag.value.split_whitespace().collect::<String>()
        {
            let error = Diagnostic::error(format!("`{name}` is given two types")).at(tag.span);
            diagnostics.push(error.label(first.span, "the first"));
        }
    }

    fn set_precedence(&mut self, symbol: SymbolId, new: Precedence, diagnostics: &mut Diagnostics) {
        let Symbol { name, precedence, .. } = &mut self.symbols[symbol];
        if let Some(first) = precedence.replace(new) {
            let error = Diagnostic::error(format!("`{name}` is given a precedence twice"))
                .at(new.span)
                .label(first.span, "the first")
                .help("for a second meaning, declare a new name and put `%prec NAME` in the rule");
            diagnostics.push(error);
        }
    }
}

pub(super) fn identifier(name: &str) -> SymbolName {
    SymbolName::Identifier(name.to_owned())
}
