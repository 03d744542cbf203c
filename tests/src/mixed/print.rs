//! Writes the model as a grammar file.

use super::model::*;
use crate::random::Symbol;

impl Grammar {
    /// Each with its name. The first is the grammar, which may include the others.
    pub fn files(&self, stem: &str) -> Vec<(String, String)> {
        let mut tokens: Vec<String> =
            (0..self.end()).flat_map(|terminal| self.token_declarations(terminal)).collect();
        if self.uses(Symbol::Terminal(self.end())) {
            tokens.push(format!("%token END 0 {:?}", self.display_name(self.end())));
        }
        let (mut types, mut rules) = (self.templates(), Vec::new());
        for (left, nonterminal) in self.nonterminals.iter().enumerate() {
            if nonterminal.form != Form::Named {
                continue;
            }
            if self.spelling.inferred.contains(&left) {
                types.push(format!("%type <_> n{left}"));
            } else if nonterminal.value != Type::None {
                types.push(format!("%type {} n{left}", self.tag(nonterminal.value)));
            }
            if nonterminal.is_inline {
                types.push(format!("%inline n{left}"));
            }
            let mut alternatives = self.alternatives(left);
            if self.spelling.conditions {
                types.push(format!("#[cfg(not(all()))] %type <Wrong> n{left}"));
                rules.push(format!("#[cfg(feature = \"none\")] n{left}: T0 T0 ;"));
                alternatives[0].insert_str(0, "#[cfg(any(unix, not(unix)))] ");
                alternatives.insert(left % 3, "#[cfg(any())] T1 wrong { $9 }".to_owned());
            }
            rules.push(format!("n{left}: {}\n  ;", alternatives.join("\n  | ")));
        }

        let mut files = Vec::new();
        if self.spelling.includes {
            for (name, lines) in [("tokens", &mut tokens), ("rules", &mut rules)] {
                let (name, count) = (format!("{stem}_{name}.inc"), lines.len() / 2);
                let part = lines.splice(..count, [format!("%include {name:?}")]);
                files.push((name, part.collect::<Vec<_>>().join("\n")));
            }
        }
        let starts: String = self.starts.iter().map(|start| format!(" n{start}")).collect();
        let lines = [self.settings(), tokens, types, vec![format!("%start{starts}\n%%")], rules];
        files.insert(0, (format!("{stem}.y"), lines.concat().join("\n") + "\n"));
        files
    }

    fn tag(&self, value: Type) -> String {
        match value {
            _ if self.spelling.generic == Some(value) => "<Counted<M>>".to_owned(),
            _ if self.spelling.borrowing == Some(value) => "<Borrowing>".to_owned(),
            Type::Counted(index) => format!("<{}>", COUNTED[index]),
            Type::None | Type::Other => String::new(),
        }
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
        let spelling = &self.spelling;
        let optional = [
            (self.has_trees, "%define api.tree"),
            (spelling.generic.is_some(), "%generics {<M> where M: Clone}\n%parse-param {mark: M}"),
            (spelling.error_borrows, "%define api.error.type {&'input str}"),
            (spelling.derives, "%define api.token.derive {Eq}"),
            (spelling.lints, "%define api.lints"),
            (spelling.partial, "%define api.partial"),
            (spelling.traces, "%debug"),
            (spelling.variables, "%define api.action.variables"),
            (spelling.separate_starts, "%define lr.separate-starts"),
            (spelling.contextual, "%define lex.contextual"),
            (spelling.places, "%locationtype {Place}"),
        ];
        lines.extend(optional.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
        lines
    }

    fn token_declarations(&self, index: usize) -> Vec<String> {
        let Terminal { value, is_keyword, has_placeholder } = self.terminals[index];
        let name = self.display_name(index);
        let keywords = (0..self.end()).filter(|&it| index == 0 && self.is_keyword(it));
        let keywords: String = keywords.map(|it| format!("|{}", self.display_name(it))).collect();
        let tail = if self.spelling.looks_ahead { "(?![0-9])" } else { "" };
        let pattern = format!("/({name}[0-9]+{keywords}){tail}/");
        let (number, guard) = match self.spelling.guards && index % 3 != 1 {
            true => ("number".to_owned(), format!(" if number == {index}")),
            false => (index.to_string(), String::new()),
        };
        let definition = match (value, self.has_lexer) {
            (Type::Counted(it), true) => format!("{pattern} {{ {}::token($text) }}", COUNTED[it]),
            (Type::Counted(it), false) => {
                format!("= {{ Own::{}({number}, $$){guard} }}", COUNTED[it])
            }
            (Type::Other, _) => pattern,
            (Type::None, true) => String::new(),
            (Type::None, false) => format!("= {{ Own::Bare({number}){guard} }}"),
        };
        let mut lines =
            vec![format!("%token {} T{index} \"{name}\" {definition}", self.tag(value))];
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
        let [a, b] = [0, 1].map(|index| self.tag(Type::Counted(index)));
        let templates = [
            (
                "between",
                "%rule <X> between(L, X, R): L X R %if X != YYUNDEF { $X } | L %if X == YYUNDEF ;"
                    .to_owned(),
            ),
            (
                "chain",
                format!(
                    "%rule {b} chain(X, S): X {{ node({last}, &[&$1]) }}\n  \
                     | X S chain(X, S) {{ node({link}, &[&$1, &$3]) }} ;"
                ),
            ),
            (
                "either",
                format!(
                    "%rule {a} either(X, Y): X {{ node({first}, &[&$1]) }} \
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
            if let Some(position) = self.named_value(rule) {
                words[position as usize - 1] += "[held]";
            }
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

    /// The position of the symbol that has the name `held`.
    pub(super) fn named_value(&self, rule: &Rule) -> Option<isize> {
        let Action::Record(record) = &rule.action else { return None };
        let is_counted =
            |it: isize| matches!(self.type_of(rule.right[it as usize - 1]), Type::Counted(_));
        let reads = &record.reads[usize::from(record.is_in_place)..];
        let has_names = self.spelling.names && self.nonterminals[rule.left].form == Form::Named;
        reads.iter().filter(|_| has_names).find_map(|&read| match read {
            Read::Value(it) if it > 0 && is_counted(it) => Some(it),
            _ => None,
        })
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
        let named = self.named_value(rule);
        let parts =
            record.reads[usize::from(record.is_in_place)..].iter().map(|&read| match read {
                Read::Value(it) if Some(it) == named && moves && self.spelling.variables => {
                    "&Holder { held }".to_owned()
                }
                Read::Value(it) if Some(it) == named && moves => "&Holder { $held }".to_owned(),
                Read::Value(it) if Some(it) == named => {
                    "shown(&format!(\"{held}\"), &$held) as &dyn Part".to_owned()
                }
                Read::Value(it) if moves && it > 0 => format!("&{{ ${it} }}"),
                Read::Value(it) => format!("&${it}"),
                Read::Span(it) => format!("&@{it}"),
                Read::WholeSpan if self.spelling.reads_input => {
                    "&placed(@$, $input, $lines.locate(@$.start))".to_owned()
                }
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
        let tag = if *form == Form::Named { String::new() } else { self.tag(*value) };
        Some(format!("{tag}{{ {} }}", code.join(" ")))
    }
}
