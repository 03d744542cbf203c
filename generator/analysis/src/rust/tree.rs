//! Tokens nested by their brackets.
//!
//! The tree is one array of tokens in their order, in which an opening bracket knows how many
//! tokens its group has. So a group is skipped in one step, and nothing recurses, not even a drop.
//!
//! ```text
//! token    f  (  a  ,  [  b  ]  )  ;
//! length   1  7  1  1  3  1  1  1  1
//! ```
//!
//! Any text gives a tree. A group that is never closed runs to the end, and a closing bracket that
//! fits no group is a token like any other.

use super::lexer::{self, Kind};
use crate::source::{Source, Span};

/// The tokens of a piece of code, other than white space and comments.
#[derive(Clone, Debug)]
pub struct TokenTree<'a> {
    nodes: Vec<Node<'a>>,
}

#[derive(Clone, Copy, Debug)]
struct Node<'a> {
    kind: Kind,
    text: &'a str,
    span: Span,
    role: Role,
    /// How many nodes the tree that starts here has.
    length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Leaf,
    Opener,
    /// An opener whose group runs to the end of the code.
    UnclosedOpener,
    Closer,
}

/// What `<` and `>` are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Angles {
    Operators,
    /// Brackets, where they pair up inside one group. In `[u8; 1 << 4]` they do not.
    Brackets,
}

impl<'a> TokenTree<'a> {
    /// Reads statements, items or a pattern.
    pub fn of_code(source: &'a Source, span: Span) -> Self {
        Self::new(source.slice(span), span, Angles::Operators)
    }

    /// Reads types, or fields. Here `<…>` is a group too.
    pub fn of_types(source: &'a Source, span: Span) -> Self {
        Self::new(source.slice(span), span, Angles::Brackets)
    }

    /// Reads a type that may stand in no file, so that the spans mean nothing.
    pub(super) fn of_detached_type(text: &'a str) -> Self {
        Self::new(text, Span::default(), Angles::Brackets)
    }

    fn new(text: &'a str, place: Span, angles: Angles) -> Self {
        let mut builder = Builder { nodes: Vec::new(), open: Vec::new() };
        for token in lexer::tokens(text) {
            if matches!(token.kind, Kind::Space | Kind::Comment) {
                continue;
            }
            let span = place.with_range(place.start + token.start..place.start + token.end());
            let (kind, index) = (token.kind, builder.nodes.len());
            builder.nodes.push(Node { kind, text: token.text, span, role: Role::Leaf, length: 1 });
            match (token.text.as_bytes()[0], angles) {
                (b'(' | b'[' | b'{', _) | (b'<', Angles::Brackets) => builder.open.push(index),
                (b')', _) => builder.close_bracket("("),
                (b']', _) => builder.close_bracket("["),
                (b'}', _) => builder.close_bracket("{"),
                (b'>', Angles::Brackets) if !text[..token.start].ends_with('-') => {
                    builder.close("<");
                }
                _ => {}
            }
        }
        builder.finish()
    }

    /// The trees at the top level.
    pub fn trees(&self) -> Trees<'_> {
        Trees { nodes: &self.nodes }
    }
}

struct Builder<'a> {
    nodes: Vec<Node<'a>>,
    /// The indices of the openers that are not closed yet, the innermost last.
    open: Vec<usize>,
}

impl<'a> Builder<'a> {
    /// Any `<` that is still open inside the brackets was an operator.
    fn close_bracket(&mut self, opener: &str) {
        while self.innermost("<").is_some() {
            self.open.pop();
        }
        self.close(opener);
    }

    /// Ends the innermost group at the last node, if it starts with `opener`.
    fn close(&mut self, opener: &str) {
        let Some(first) = self.innermost(opener) else { return };
        let end = self.nodes.len();
        self.open.pop();
        self.nodes[first].role = Role::Opener;
        self.nodes[first].length = end - first;
        self.nodes[end - 1].role = Role::Closer;
    }

    fn innermost(&self, opener: &str) -> Option<usize> {
        let index = *self.open.last()?;
        if self.nodes[index].text == opener { Some(index) } else { None }
    }

    fn finish(mut self) -> TokenTree<'a> {
        let end = self.nodes.len();
        for first in self.open {
            let node = &mut self.nodes[first];
            if node.text != "<" {
                (node.role, node.length) = (Role::UnclosedOpener, end - first);
            }
        }
        TokenTree { nodes: self.nodes }
    }
}

/// A token, and if it opens a group, all of that group.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    /// Its own nodes, and then those after it.
    nodes: &'a [Node<'a>],
}

impl<'a> Tree<'a> {
    /// The kind of its first token.
    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.nodes[0].kind
    }

    /// The text of its first token, which for a group is the opening bracket.
    #[inline(always)]
    pub fn text(self) -> &'a str {
        self.nodes[0].text
    }

    /// The span of its first token.
    #[inline(always)]
    pub fn token_span(self) -> Span {
        self.nodes[0].span
    }

    /// The span of all of it.
    pub fn span(self) -> Span {
        self.token_span().to(self.nodes[self.nodes[0].length - 1].span)
    }

    /// What lies between its brackets, if it is a group that has both.
    pub fn inside(self) -> Option<Trees<'a>> {
        match self.nodes[0] {
            Node { role: Role::Opener, length, .. } => {
                Some(Trees { nodes: &self.nodes[1..length - 1] })
            }
            _ => None,
        }
    }

    /// The token after its first one, at whatever depth.
    pub fn next_token(self) -> Option<Self> {
        Trees { nodes: &self.nodes[1..] }.peek()
    }

    /// The trees after it, to the end of the group that it is in.
    pub fn following(self) -> impl Iterator<Item = Self> {
        let rest = Trees { nodes: &self.nodes[self.nodes[0].length..] };
        rest.take_while(|tree| tree.nodes[0].role != Role::Closer)
    }
}

/// Trees side by side. As an iterator it does not enter groups.
#[derive(Clone, Debug)]
pub struct Trees<'a> {
    nodes: &'a [Node<'a>],
}

impl<'a> Iterator for Trees<'a> {
    type Item = Tree<'a>;

    fn next(&mut self) -> Option<Tree<'a>> {
        let tree = self.peek()?;
        self.nodes = &self.nodes[self.nodes[0].length..];
        Some(tree)
    }
}

impl<'a> Trees<'a> {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn peek(&self) -> Option<Tree<'a>> {
        if self.nodes.is_empty() { None } else { Some(Tree { nodes: self.nodes }) }
    }

    /// The text of the next token, or nothing at the end.
    pub fn peek_text(&self) -> &'a str {
        self.peek().map_or("", Tree::text)
    }

    /// Takes the next tree if it starts with this token.
    pub fn eat(&mut self, text: &str) -> Option<Tree<'a>> {
        if self.peek()?.text() == text { self.next() } else { None }
    }

    /// Takes the next token if it is of this kind.
    pub fn eat_kind(&mut self, kind: Kind) -> Option<Tree<'a>> {
        if self.peek()?.kind() == kind { self.next() } else { None }
    }

    /// Takes the trees before the first of `separators`, or all if there is none.
    pub fn take_until(&mut self, separators: &[&str]) -> Self {
        let start = self.clone();
        while !self.is_empty() && !separators.contains(&self.peek_text()) {
            self.next();
        }
        start.until(self)
    }

    /// The trees that have been taken to get from here to `rest`.
    pub fn until(&self, rest: &Self) -> Self {
        Self { nodes: &self.nodes[..self.nodes.len() - rest.nodes.len()] }
    }

    /// Every token at every depth, closing brackets too.
    pub fn tokens(&self) -> impl Iterator<Item = Tree<'a>> + use<'a> {
        let nodes = self.nodes;
        (0..nodes.len()).map(move |index| Tree { nodes: &nodes[index..] })
    }

    /// From the first token to the last, if there is any.
    pub fn span(&self) -> Option<Span> {
        Some(self.nodes.first()?.span.to(self.nodes.last()?.span))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn top_level(text: &str, angles: Angles) -> Vec<&str> {
        let tree = TokenTree::new(text, Span::default(), angles);
        tree.trees().map(|tree| &text[tree.span().range()]).collect()
    }

    #[test]
    fn brackets_nest_and_unbalanced_ones_do_no_harm() {
        let code = |text| top_level(text, Angles::Operators);
        assert_eq!(code("f(a, [')']) /* ( */ < b>"), ["f", "(a, [')'])", "<", "b", ">"]);
        assert_eq!(code(") (]) { a (b) c"), [")", "(])", "{ a (b) c"]);
    }

    #[test]
    fn angles_nest_in_types_where_they_pair_up() {
        let types = |text| top_level(text, Angles::Brackets);
        assert_eq!(types("A<fn() -> B<C>>, D"), ["A", "<fn() -> B<C>>", ",", "D"]);
        assert_eq!(types("A<[u8; 1 << 4]> < b"), ["A", "<[u8; 1 << 4]>", "<", "b"]);
    }

    #[test]
    fn what_follows_a_token_ends_with_its_group() {
        let source = Source::new("g.y", "%% (a [b] c) d");
        let tree = TokenTree::of_code(&source, source.grammar().span(3..14));
        let first = tree.trees().tokens().find(|token| token.text() == "a").unwrap();
        let following: Vec<_> = first.following().map(|tree| source.slice(tree.span())).collect();
        assert_eq!(following, ["[b]", "c"]);
    }

    #[test]
    fn depth_costs_no_stack() {
        let text = "(".repeat(200_000) + &")".repeat(200_000);
        assert_eq!(top_level(&text, Angles::Operators), [&text]);
    }
}
