//! Writes the model as a grammar file.

use super::model::*;
use crate::random::Symbol;

fn tag(value: Type) -> String {
    match value {
        Type::Counted(index) => format!("<{}>", COUNTED[index]),
        Type::None | Type::Other => String::new(),
    }
}

impl Grammar {
    pub fn text(&self) -> String {
        let mut lines = self.settings();
        for terminal in 0..self.end() {
            lines.extend(self.token_declarations(terminal));
        }
        if self.uses(Symbol::Terminal(self.end())) {
            lines.push(format!("%token END 0 {:?}", self.display_name(self.end())));
        }
        lines.extend(self.templates());
        let mut rules = Vec::new();
        for (left, nonterminal) in self.nonterminals.iter().enumerate() {
            if nonterminal.form != Form::Named {
                continue;
            }
            if nonterminal.value != Type::None {
                lines.push(format!("%type {} n{left}", tag(nonterminal.value)));
            }
            if nonterminal.is_inline {
                lines.push(format!("%inline n{left}"));
            }
            rules.push(format!("n{left}: {}\n  ;", self.alternatives(left).join("\n  | ")));
        }
        let starts: String = self.starts.iter().map(|start| format!(" n{start}")).collect();
        format!("{}\n%start{starts}\n%%\n{}\n", lines.join("\n"), rules.join("\n"))
    }

    fn settings(&self) -> Vec<String> {
        let mut lines = vec![
            "%code { use checker::mixed::values::*; }".to_owned(),
            format!("%define parse.conflicts {:?}", self.mode).to_lowercase(),
            format!("%define lr.type {}", self.table_kind),
            format!("%define lr.default-reduction {}", self.default_reduction),
            // Yacc's choices can push empty symbols for ever.
            "%define parse.max-depth 500".to_owned(),
            "%define parse.max-fork-steps 1000000".to_owned(),
            if self.has_lexer { "%skip / +/" } else { "%tokentype {Own}" }.to_owned(),
        ];
        if self.has_trees {
            lines.push("%define api.tree".to_owned());
        }
        lines
    }

    fn token_declarations(&self, index: usize) -> Vec<String> {
        let Terminal { value, is_keyword, has_placeholder } = self.terminals[index];
        let name = self.display_name(index);
        let keywords = (0..self.end()).filter(|&it| index == 0 && self.is_keyword(it));
        let keywords: String = keywords.map(|it| format!("|{}", self.display_name(it))).collect();
        let pattern = format!("/{name}[0-9]+{keywords}/");
        let definition = match (value, self.has_lexer) {
            (Type::Counted(it), true) => format!("{pattern} {{ {}::token($text) }}", COUNTED[it]),
            (Type::Counted(it), false) => format!("= {{ Own::{}({index}, $$) }}", COUNTED[it]),
            (Type::Other, _) => pattern,
            (Type::None, true) => String::new(),
            (Type::None, false) => format!("= {{ Own::Bare({index}) }}"),
        };
        let mut lines = vec![format!("%token {} T{index} \"{name}\" {definition}", tag(value))];
        if is_keyword {
            lines.push(format!("%fallback T0 T{index}"));
        }
        if has_placeholder {
            lines.push(format!("%placeholder {{ Counted::token(INSERTED) }} T{index}"));
        }
        lines
    }

    /// The `%rule`s that are called.
    fn templates(&self) -> Vec<String> {
        let ([last, link], [first, second]) = (CHAIN, EITHER);
        let templates = [
            ("between", "%rule <X> between(L, X, R): L X R { $X } ;".to_owned()),
            (
                "chain",
                format!(
                    "%rule <B> chain(X, S): X {{ node({last}, &[&$1]) }}\n  \
                     | X S chain(X, S) {{ node({link}, &[&$1, &$3]) }} ;"
                ),
            ),
            (
                "either",
                format!(
                    "%rule <A> either(X, Y): X {{ node({first}, &[&$1]) }} \
                     | Y {{ node({second}, &[]) }} ;\n%inline either"
                ),
            ),
        ];
        let is_called = |name: &str| {
            self.nonterminals
                .iter()
                .any(|it| matches!(it.form, Form::Call(called, _) if called == name))
        };
        templates.into_iter().filter(|(name, _)| is_called(name)).map(|(_, text)| text).collect()
    }

    fn alternatives(&self, left: usize) -> Vec<String> {
        let alternative = |rule: &Rule| {
            let mut words: Vec<String> = rule.right.iter().map(|&it| self.symbol(it)).collect();
            if words.is_empty() {
                words.push("%empty".to_owned());
            }
            words.extend(rule.dprec.map(|dprec| format!("%dprec {dprec}")));
            words.extend(rule.merges.then(|| "%merge <merge>".to_owned()));
            words.extend(self.action(rule));
            words.join(" ")
        };
        self.rules_of(left).map(alternative).collect()
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let index = match symbol {
            Symbol::Terminal(it) if it == self.end() => return "END".to_owned(),
            Symbol::Terminal(it) => return format!("T{it}"),
            Symbol::Error => return "error".to_owned(),
            Symbol::MidRule => return "{}".to_owned(),
            Symbol::Nonterminal(it) => it,
        };
        match &self.nonterminals[index].form {
            Form::Named => format!("n{index}"),
            Form::MidRule(_) => self.rules_of(index).filter_map(|it| self.action(it)).collect(),
            Form::Predicate => format!("%?{{ holds({index}) }}"),
            Form::Group => format!("({})", self.alternatives(index).join(" | ")),
            Form::Repeat(inner, mark) => format!("{}{mark}", self.symbol(*inner)),
            Form::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|&it| self.symbol(it)).collect();
                format!("{name}({})", arguments.join(", "))
            }
        }
    }

    fn action(&self, rule: &Rule) -> Option<String> {
        let record = match &rule.action {
            Action::Record(record) => record,
            Action::Pass(it) if rule.right.len().is_multiple_of(2) => {
                return Some(format!("{{ $$ = ${it}; }}"));
            }
            Action::Pass(it) => return Some(format!("{{ ${it} }}")),
            Action::Default | Action::List | Action::Append | Action::Tuple => return None,
        };
        let Nonterminal { form, value, .. } = &self.nonterminals[rule.left];
        // Only a rule's own values can be moved.
        let moves = !matches!(form, Form::MidRule(_)) && record.label.is_multiple_of(2);
        let parts =
            record.reads[usize::from(record.is_in_place)..].iter().map(|&read| match read {
                Read::Value(it) if moves && it > 0 => format!("&{{ ${it} }}"),
                Read::Value(it) => format!("&${it}"),
                Read::Span(it) => format!("&@{it}"),
                Read::WholeSpan => "&@$".to_owned(),
            });
        let arguments = format!("{}, &[{}]", record.label, parts.collect::<Vec<_>>().join(", "));
        let mut code = Vec::new();
        code.extend(record.can_fail.then(|| format!("attempt({})?;", record.label)));
        code.extend(record.says_errok.then(|| "yyerrok!();".to_owned()));
        code.push(match value {
            Type::None => format!("record({arguments});"),
            _ if record.is_in_place => format!("$$.wrap({arguments});"),
            _ => format!("node({arguments})"),
        });
        let tag = if *form == Form::Named { String::new() } else { tag(*value) };
        Some(format!("{tag}{{ {} }}", code.join(" ")))
    }
}
