//! Finds what the code around the rules defines. Scopes are ignored, and the first definition wins.

use std::collections::HashMap;

use super::ast::{Expression, Variable};
use super::expressions::Parser;
use super::token::{Token, group_length, inside, is_word, split, tokens};

/// How deeply namespaces and classes may nest.
const DEPTH: usize = 16;

/// Its body is parsed only if it is called.
pub struct Function {
    pub parameters: Vec<Token>,
    pub body: Vec<Token>,
    /// It is in the lexer or the grammar, and not in a header or its source.
    pub is_own: bool,
}

#[derive(Default)]
pub struct Program {
    functions: HashMap<Token, Vec<Function>>,
    pub variables: HashMap<Token, Variable>,
    /// The names of the fields of each struct.
    pub structs: HashMap<Token, Vec<Token>>,
}

impl Program {
    pub fn read(&mut self, tokens: &[Token]) {
        self.items(tokens, 0, false);
    }

    /// Marks the functions that this text defines.
    pub fn mark_as_own(&mut self, text: &str) {
        let mut own = Self::default();
        own.read(&tokens(text));
        for name in own.functions.keys() {
            for function in self.functions.get_mut(name).into_iter().flatten() {
                function.is_own = true;
            }
        }
    }

    /// Of several with one name, that which takes so many arguments.
    pub fn function(&self, name: &str, arguments: usize) -> Option<&Function> {
        let all = self.functions.get(name)?;
        all.iter().find(|it| it.parameters.len() == arguments).or(all.first())
    }

    pub fn define(&mut self, variable: Variable) {
        let known = self.variables.get(&variable.name);
        if known.is_none_or(|known| known.initial.is_none()) {
            self.variables.insert(variable.name.clone(), variable);
        }
    }

    /// Returns the names of the variables.
    fn items(&mut self, mut rest: &[Token], depth: usize, is_class: bool) -> Vec<Token> {
        // The tokens of the item so far, and the place of its parameters among them.
        let (mut head, mut parameters): (Vec<Token>, Option<usize>) = Default::default();
        let (mut names, mut is_initialised, mut is_old_style) = (Vec::new(), false, false);
        while !rest.is_empty() && depth < DEPTH {
            let group;
            (group, rest) = rest.split_at(group_length(rest));
            match &*group[0] {
                // In old C, the types of the parameters come before the body.
                ";" if is_old_style && is_before_old_body(rest) => continue,
                ";" => names.extend(self.variables(&head, is_class)),
                ":" if matches!(
                    head.last().map(|it| &**it),
                    Some("public" | "private" | "protected")
                ) => {}
                "{" if !is_initialised => {
                    if let Some(start) = parameters {
                        self.function_at(&head, start, inside(group));
                    } else if let Some(kept) = self.scope(&head, inside(group), rest, depth) {
                        head = kept;
                        continue;
                    }
                }
                first => {
                    let follows_word =
                        head.last().is_some_and(|it| is_word(it) && !is_qualifier(it));
                    let is_constructor = || head.iter().rev().take(200).any(|it| &**it == ":");
                    if first == "(" && follows_word && (parameters.is_none() || !is_constructor()) {
                        parameters = Some(head.len());
                        is_old_style = rest.first().is_some_and(|next| is_word(next))
                            && split(inside(group), ",").iter().all(|it| it.len() == 1);
                    } else if matches!(first, "struct" | "class" | "namespace" | "enum")
                        && !is_old_style
                    {
                        parameters = None;
                    }
                    is_initialised |=
                        first == "=" && head.last().is_none_or(|it| &**it != "operator");
                    head.extend_from_slice(group);
                    continue;
                }
            }
            head.clear();
            (parameters, is_initialised, is_old_style) = (None, false, false);
        }
        names
    }

    fn function_at(&mut self, head: &[Token], start: usize, body: &[Token]) {
        let mut parameters = Vec::new();
        for parameter in split(inside(&head[start..]), ",") {
            let declarator = parameter.split(|it| matches!(&**it, "=" | "[")).next();
            let name = declarator.unwrap_or_default().iter().rfind(|it| is_word(it));
            parameters.extend(name.filter(|name| &***name != "void").cloned());
        }
        let function = Function { parameters, body: body.to_vec(), is_own: false };
        self.functions.entry(head[start - 1].clone()).or_default().push(function);
    }

    /// Reads braces that are no function's. Returns the start of the item, if that goes on.
    fn scope(
        &mut self,
        head: &[Token],
        body: &[Token],
        after: &[Token],
        depth: usize,
    ) -> Option<Vec<Token>> {
        let position = |words: &[&str]| head.iter().rposition(|it| words.contains(&&**it));
        if position(&["enum"]).is_some() {
            self.enumeration(body);
            return Some(vec!["int".into()]);
        }
        if position(&["namespace"]).is_some() || head.last().is_none_or(|it| it.starts_with('"')) {
            self.items(body, depth + 1, false);
            return None;
        }
        let Some(keyword) = position(&["struct", "class", "union"]) else {
            return Some([head, &["{".into()], body, &["}".into()]].concat());
        };
        let fields = self.items(body, depth + 1, true);
        let name = head.get(keyword + 1).cloned();
        let name = name.unwrap_or_else(|| format!("struct_{}", self.structs.len()).into());
        if let (Some(_), Some(alias)) = (position(&["typedef"]), after.first()) {
            self.structs.insert(alias.clone(), fields.clone());
        }
        self.structs.insert(name.clone(), fields);
        Some([&head[..keyword], &[name]].concat())
    }

    fn enumeration(&mut self, body: &[Token]) {
        let mut value = Some(0);
        for enumerator in split(body, ",") {
            let Some(name) = enumerator.first() else { continue };
            let mut initial = value.map(Expression::Number);
            if let Some(written) = enumerator.get(2..) {
                initial = Parser::new(written).full_expression();
                let earlier =
                    |name: &Token| self.variables.get(name)?.initial.as_ref()?.constant(&|_| None);
                value = initial.as_ref().and_then(|it| it.constant(&earlier));
                initial = value.map(Expression::Number).or(initial);
            }
            let (name, type_name) = (name.clone(), "int".into());
            let initial = Some(initial.unwrap_or(Expression::Unknown));
            self.define(Variable { name, type_name, initial, is_constant: true, is_static: true });
            value = value.and_then(|it| it.checked_add(1));
        }
    }

    fn variables(&mut self, declaration: &[Token], is_field: bool) -> Vec<Token> {
        let mut parser = Parser::new(declaration);
        let length = parser.specifier_length();
        if length.is_none_or(|it| parser.peek(it + 1) == "(" || parser.peek(0) == "typedef") {
            return Vec::new();
        }
        let mut names = Vec::new();
        for variable in length.and_then(|it| parser.declaration(it, false)).unwrap_or_default() {
            names.push(variable.name.clone());
            if !is_field || variable.initial.is_some() {
                self.define(variable);
            }
        }
        names
    }
}

/// A word after a function's parameters that may have parentheses of its own.
fn is_qualifier(word: &str) -> bool {
    matches!(word, "throw" | "noexcept")
}

/// Whether only declarations of parameters, at most, stand before the next `{`.
fn is_before_old_body(rest: &[Token]) -> bool {
    let end = rest.iter().take(100).position(|it| matches!(&**it, "{" | "(" | "="));
    end.is_some_and(|end| &*rest[end] == "{" && (end == 0 || &*rest[end - 1] == ";"))
}
