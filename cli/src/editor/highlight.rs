//! The class of each token.

use zubr_runtime::__private::Kind;
use zubr_runtime::Span;

use super::View;

impl View<'_> {
    /// The leaves that have a class, in order.
    pub fn highlights(&self) -> Vec<(Span, &'static str)> {
        let tree = self.tree;
        // For each node, the nearest one at or above it that has a `%highlight`.
        let mut hinted: Vec<Option<usize>> = vec![None; tree.root() + 1];
        let mut found = Vec::new();
        for node in self.nodes() {
            let own = self.hints_of(node).highlight.map(|_| node);
            hinted[node] = own.or_else(|| hinted[tree.parent(node)?]);
            let class = if self.is_comment(node) {
                Some("comment")
            } else if self.is_token(node) && tree.kind(node) != Kind::Invalid {
                // Keywords and punctuation keep their looks inside a larger node.
                let applies = |&above: &usize| {
                    self.hints_of(node).literal.is_none() || tree.span(above) == tree.span(node)
                };
                let hint = hinted[node].filter(applies).and_then(|it| self.hints_of(it).highlight);
                hint.or_else(|| self.default_class(node))
            } else {
                None
            };
            found.extend(class.map(|class| (tree.span(node), class)));
        }
        found
    }

    fn default_class(&self, token: usize) -> Option<&'static str> {
        let (hints, text) = (self.hints_of(token), self.text_of(token));
        if hints.is_word() {
            return Some("keyword");
        }
        if hints.literal.is_some() {
            let is_plain = |it: char| it.is_whitespace() || "()[]{},;:.".contains(it);
            return (text.len() > 1 || !text.starts_with(is_plain)).then_some("operator");
        }
        let name = self.name_of(token).as_bytes();
        let is_named = |class: &&str| {
            name.windows(class.len()).any(|it| it.eq_ignore_ascii_case(class.as_bytes()))
        };
        ["comment", "string", "number"].into_iter().find(is_named).or_else(|| {
            match text.trim_start_matches(['-', '+', '.', '$', '@']).chars().next() {
                _ if text.ends_with(['"', '\'', '`']) => Some("string"),
                Some('0'..='9') => Some("number"),
                Some(first) if first == '_' || first.is_alphabetic() => Some("variable"),
                _ => (!text.trim().is_empty()).then_some("operator"),
            }
        })
    }
}
