//! Lets a value with a name go by that name: in `Pair { $key }`, in `format!("{key}")`, and in the
//! compiler's messages. Whatever else has the name in the action keeps it.

use super::body::{Body, Fragment, Label, Variable};
use super::pass::Pass;
use super::references::{Scanned, Target};
use crate::grammar::{Occurrence, ProductionId, SymbolId};
use crate::rust::{self, Kind, Tree, Trees};
use crate::source::Span;

/// Where the words and the names of format strings stand in some code, and what its braces are.
#[derive(Default)]
struct Survey<'a> {
    /// The words that name a variable or an item.
    uses: Vec<Use<'a>>,
    /// The names in `{name}` and `{:name$}`, each with the offset of its string.
    mentions: Vec<(&'a str, usize)>,
    /// What lies between the commas of each struct expression.
    fields: Vec<Span>,
}

struct Use<'a> {
    name: &'a str,
    /// If it declares a variable: up to here the name still has its outer meaning.
    shadows_from: Option<usize>,
}

impl Pass<'_> {
    pub(super) fn label_values(&self, id: ProductionId, scanned: &Scanned<'_>, body: &mut Body) {
        if self.grammar.settings.has_variables {
            self.bind_variables(id, scanned, body);
        }
        let is_named = |target: &Target| matches!(target, Target::Name(_));
        if !scanned.references.iter().any(|it| is_named(&it.target))
            && !self.source.slice(body.code.span).contains('"')
        {
            return;
        }
        let survey = Survey::of(scanned.tree.trees());
        let (production, (host, visible)) =
            (&self.grammar.productions[id], self.grammar.scope_of(id));
        let host = &self.grammar.productions[host];
        for (part, position) in host.right[..visible].iter().zip(1..) {
            let Some(name) = &part.name else { continue };
            let variable = match production.mid_rule {
                Some(_) => Variable::InPlace(position as isize),
                None => Variable::Value(position),
            };
            let has_name = |other: &&Occurrence| other.name == part.name;
            let is_unique =
                host.right.iter().chain([&production.left]).filter(has_name).count() == 1;
            let has_value = self.values.type_of[part.symbol].is_some();
            if is_unique && part.symbol != SymbolId::ERROR && body.label(variable).is_none() {
                let mention = survey.mentions.iter().find(|it| it.0 == name && has_value);
                self.label(name, variable, mention.map(|it| it.1), &survey, body);
            }
        }
    }

    /// `api.action.variables`: each name in brackets that the code has is a variable.
    fn bind_variables(&self, id: ProductionId, scanned: &Scanned<'_>, body: &mut Body) {
        let Survey { uses, mentions, .. } = Survey::of(scanned.tree.trees());
        let parameters = &self.values.interface.parameters;
        for (part, position) in self.grammar.productions[id].right.iter().zip(1..) {
            let Some(name) = part.name.as_ref().filter(|_| part.is_labelled) else { continue };
            let is_used =
                uses.iter().any(|it| it.name == name) || mentions.iter().any(|it| it.0 == name);
            let is_taken = body.labels.iter().any(|it| it.name == *name)
                || parameters.iter().any(|it| rust::unraw(&it.name) == name);
            let is_identifier = rust::unraw(&rust::identifier(name)) == name;
            if is_used && is_identifier && !is_taken && part.symbol != SymbolId::ERROR {
                let variable = Variable::Value(position);
                body.variables.insert(variable);
                body.labels.push(Label { variable, name: name.clone(), is_free: true });
            }
        }
    }

    fn label(
        &self,
        name: &str,
        variable: Variable,
        mention: Option<usize>,
        survey: &Survey<'_>,
        body: &mut Body,
    ) {
        let references =
            body.fragments.iter().filter(|it| it.value == Fragment::Variable(variable));
        let references: Vec<Span> = references.map(|it| it.span).collect();
        let is_free = self.can_be_variable(name, mention.is_some())
            && match (survey.uses.iter().find(|it| it.name == name), mention) {
                (None, _) => true,
                (Some(&Use { shadows_from: Some(from), .. }), Some(mention)) => {
                    mention < from && references.iter().all(|span| span.start < from)
                }
                _ => false,
            };
        let by_name = format!("${name}");
        if is_free && mention.is_some() {
            body.variables.insert(variable);
        } else if !references.iter().any(|&span| self.source.slice(span) == by_name) {
            return;
        }
        body.labels.push(Label { variable, name: name.to_owned(), is_free });

        for index in 0..body.fragments.len() {
            let span = body.fragments[index].span;
            let Some(&field) = survey.fields.iter().find(|field| field.end == span.end) else {
                continue;
            };
            let before = self.source.slice(field.until(span)).trim_end();
            let label = before.strip_suffix(':').map(|it| rust::unraw(it.trim_end()));
            if body.fragments[index].value == Fragment::Variable(variable)
                && self.source.slice(span) == by_name
                && (before.is_empty() || label == Some(name))
            {
                body.fragments[index - 1].span.end = field.start;
                body.fragments[index].value = Fragment::Field(variable);
                body.fragments[index].span = field;
            }
        }
    }

    /// A pattern with the name of a constant would not bind, and a capital may be one from anywhere.
    fn can_be_variable(&self, name: &str, is_mentioned: bool) -> bool {
        let (interface, is_snake_case) =
            (&self.values.interface, !name.contains(char::is_uppercase));
        let is_foreseeable = name.starts_with(char::is_lowercase)
            || interface.items.globs.is_empty() && !matches!(name, "None" | "Some" | "Ok" | "Err");
        name.starts_with(char::is_alphabetic)
            && rust::unraw(&rust::identifier(name)) == name
            && (is_snake_case || is_mentioned && is_foreseeable)
            && !interface.items.names.contains(name)
            && !interface.items.constants.contains(name)
            && !interface.parameters.iter().any(|it| rust::unraw(&it.name) == name)
            && interface.generics.position(name).is_none()
    }
}

/// What some trees are the inside of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Struct,
    Macro,
    Other,
}

impl<'a> Survey<'a> {
    fn of(code: Trees<'a>) -> Self {
        let (mut survey, mut pending) =
            (Self::default(), vec![(code.collect::<Vec<_>>(), Group::Other, 0)]);
        // Depth first, so that all is found in the order of the text.
        while let Some((trees, group, index)) = pending.last_mut() {
            let Some(&tree) = trees.get(*index) else {
                pending.pop();
                continue;
            };
            let (before, after) = (&trees[..*index], &trees[*index + 1..]);
            *index += 1;
            match tree.kind() {
                Kind::Word => survey.add_word(before, tree, after, *group),
                Kind::Literal if *group == Group::Macro => survey.add_mentions(tree),
                _ => {}
            }
            if let Some(inside) = tree.inside() {
                let inner = group_after(before, tree);
                if inner == Group::Struct {
                    survey.add_fields(inside.clone());
                }
                pending.push((inside.collect(), inner, 0));
            }
        }
        survey
    }

    fn add_word(&mut self, before: &[Tree<'a>], word: Tree<'a>, after: &[Tree<'a>], group: Group) {
        let next = [0, 1].map(|index| after.get(index).map_or("", |it| it.text()));
        let shadows_from = match (last_texts(before), next) {
            ([first, "."], _) if first != "." => return,
            ([":", ":"] | [_, "$"], _) | (_, [":", ":"] | ["!", "(" | "[" | "{"]) => return,
            ([last, "@"], _) if rust::word_length(last) == 0 => return,
            ([_, "" | ","], [":", _]) if group == Group::Struct => return,
            ([_, "let"] | ["let", "mut"], _) => {
                let end = after.iter().find(|it| matches!(it.text(), ";" | "{")).unwrap_or(&word);
                Some(end.token_span().start)
            }
            ([_, "for" | "|"], _) => Some(word.token_span().start),
            _ => None,
        };
        self.uses.push(Use { name: rust::unraw(word.text()), shadows_from });
    }

    fn add_mentions(&mut self, literal: Tree<'a>) {
        let mut rest = literal.text();
        while let Some((_, after)) = rest.split_once('{') {
            rest = after.strip_prefix('{').unwrap_or(after);
            if rest.len() == after.len()
                && let Some((inside, after)) = after.split_once('}')
            {
                let (name, format) = inside.split_once(':').unwrap_or((inside, ""));
                let widths = format.split_inclusive('$').filter_map(|it| it.strip_suffix('$'));
                let is_other = |it: char| it != '_' && !it.is_alphanumeric();
                let widths = widths.filter_map(|it| it.rsplit(is_other).next());
                for name in widths.chain([name.trim_end()]) {
                    self.mentions.push((name.trim_start_matches('0'), literal.token_span().start));
                }
                rest = after;
            }
        }
    }

    fn add_fields(&mut self, mut inside: Trees<'a>) {
        while !inside.is_empty() {
            self.fields.extend(inside.take_until(&[","]).span());
            inside.next();
        }
    }
}

fn last_texts<'a>(trees: &[Tree<'a>]) -> [&'a str; 2] {
    [2, 1].map(|back| trees.len().checked_sub(back).map_or("", |index| trees[index].text()))
}

/// Braces after a type's name are a struct, unless they are the block of a condition or a function.
fn group_after(before: &[Tree<'_>], group: Tree<'_>) -> Group {
    let [name, last] = last_texts(before);
    if last == "!" && rust::word_length(name) > 0 && !rust::is_keyword(name) {
        return Group::Macro;
    }
    let follows_type = last.starts_with(char::is_uppercase) || last == ">" && name != "=";
    if group.text() != "{" || !follows_type {
        return Group::Other;
    }
    for (index, tree) in before.iter().enumerate().rev() {
        match (last_texts(&before[..=index]), tree.text()) {
            (_, ";" | "," | "{") | (["=", ">"], _) => break,
            (_, "if" | "while" | "match" | "in" | "impl" | "struct" | "enum") | (["-", ">"], _) => {
                return Group::Other;
            }
            _ => {}
        }
    }
    Group::Struct
}
