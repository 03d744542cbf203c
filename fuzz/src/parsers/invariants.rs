//! What holds for every grammar and every input.

use zubr_runtime::{Error, ErrorKind, Forest, Language, Recovered, Span, Tree};

/// The most trees of a forest that are built.
const TREES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Actions {
    /// They build values, and may fail.
    Plain,
    /// They include predicates or macros such as `YYERROR!`, which a tree knows nothing of.
    Steering,
}

/// What the functions that stop at the first error have made of one text.
pub struct Outcomes<T, K: Language> {
    /// Of the tokens and the errors that `lex` gives.
    pub spans: Vec<Span>,
    pub parsed: Result<T, Error>,
    /// These two are `None` if `lex` cannot give the grammar's tokens.
    pub from_tokens: Option<Result<T, Error>>,
    pub pushed: Option<Result<T, Error>>,
    pub forest: Result<Forest<K>, Error<K::ActionError>>,
}

impl<T: PartialEq, K: Language> Outcomes<T, K> {
    pub fn check(&self, text: &str, actions: Actions) {
        assert!(self.spans.is_sorted_by_key(|span| span.end), "{:?}", self.spans);
        check_spans(self.spans.iter().copied().chain(self.error().map(Error::span)), text);
        if let Ok(forest) = &self.forest {
            check_forest(forest, text);
        }

        if actions == Actions::Plain {
            self.check_verdict(self.forest.as_ref().err());
        }

        let (Some(from_tokens), Some(pushed)) = (&self.from_tokens, &self.pushed) else { return };
        let value = self.parsed.as_ref().ok();
        assert!(value == from_tokens.as_ref().ok());
        // The push parser refuses a wrong token before an action can accept the input.
        if actions == Actions::Plain || pushed.is_ok() {
            assert!(value == pushed.as_ref().ok());
        }
        if actions == Actions::Plain {
            let refusal = pushed.as_ref().err().filter(|it| it.kind() == ErrorKind::Syntax);
            if let Some((error, refusal)) = self.syntax_error().zip(refusal) {
                assert_eq!(refusal.found(), error.found());
                assert!(refusal.expected().eq(error.expected()), "{refusal}, but {error}");
            }
        }
    }

    pub fn check_recovery(&self, recovered: &Recovered<T, Error>, text: &str, actions: Actions) {
        let Recovered { value, errors } = recovered;
        check_spans(errors.iter().map(Error::span), text);
        check_spans(errors.iter().filter_map(|error| error.skipped()), text);
        check_spans(errors.iter().flat_map(|error| error.notes().map(|(span, _)| span)), text);
        assert!(value.is_some() || !errors.is_empty());
        match &self.parsed {
            Ok(parsed) => assert!(value.as_ref() == Some(parsed) && errors.is_empty()),
            Err(error) => assert!(actions == Actions::Steering || !errors.is_empty(), "{error}"),
        }
    }

    pub fn check_tree(&self, tree: &Tree<K>, text: &str, actions: Actions) {
        check_spans(tree.errors().iter().map(Error::span), text);
        check_lossless(tree, text);
        if actions == Actions::Plain {
            self.check_verdict(tree.errors().first());
        }
    }

    fn error(&self) -> Option<&Error> {
        self.parsed.as_ref().err()
    }

    fn syntax_error(&self) -> Option<&Error> {
        self.error().filter(|error| error.kind() == ErrorKind::Syntax)
    }

    /// A function that runs no action agrees on whether the text is a sentence, and on where it
    /// stops being one. It makes every reduction, so it may reach a limit sooner.
    fn check_verdict(&self, other: Option<&Error<K::ActionError>>) {
        let start = other.map(|error| error.span().start);
        if other.is_some_and(|error| error.kind() == ErrorKind::Limit) {
            return;
        }
        if let Some(error) = self.syntax_error() {
            assert_eq!(start, Some(error.span().start), "{error}");
        } else if self.parsed.is_ok() {
            assert_eq!(start, None);
        }
    }
}

fn check_spans(spans: impl Iterator<Item = Span>, text: &str) {
    spans.for_each(|span| assert!(text.as_bytes().get(span.range()).is_some(), "{span}"));
}

/// The leaves are the text, and the children of a node lie side by side in it.
fn check_lossless<K: Language>(tree: &Tree<K>, text: &str) {
    assert_eq!(tree.root().span(), Span::new(0, text.len()));
    for node in tree.root().descendants().filter(|node| !node.is_leaf()) {
        let mut offset = node.span().start;
        for child in node.children() {
            assert!(child.parent() == Some(node) && child.span().start == offset, "{tree:?}");
            offset += child.text().len();
        }
        assert_eq!(offset, node.span().end, "{tree:?}");
    }
}

fn check_forest<K: Language>(forest: &Forest<K>, text: &str) {
    let count = forest.count().to_u64().map_or(TREES, |count| TREES.min(count as usize));
    let trees = forest.trees().take(TREES).inspect(|tree| check_lossless(tree, text));
    assert_eq!(trees.count(), count);
    assert_eq!(forest.ambiguities().next().is_some(), count > 1);
}
