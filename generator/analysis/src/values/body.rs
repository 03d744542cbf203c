//! A piece of embedded Rust whose references are resolved.
//!
//! The code is cut at its references, and each of those gets a meaning:
//!
//! ```text
//! code        $$       =     $left      +    f(    @2       )
//! fragments   Result   Text  Value(1)   Text       Span(2)  Text
//! ```
//!
//! The emitter names the variables, after their [`Label`]s if they have any.

use super::control::Control;
use super::parameters::Parameter;
use super::references::{Reference, Scanned};
use crate::collections::SortedSet;
use crate::rust::{self, Kind, Tree};
use crate::source::{Span, Spanned};
use crate::syntax::ast::Code;

/// Macros that are known not to return from the function that calls them.
const HARMLESS_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
    debug_assert_ne eprint eprintln file format format_args line matches panic print println stringify \
    todo unimplemented unreachable vec write writeln";

/// What a reference can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    /// A `$n` that the code owns. It counts from 1.
    Value(usize),
    /// A `$n` that stays on its stack: in a mid-rule action, or with `n` below 1.
    InPlace(isize),
    /// `@n`
    Span(isize),
    /// `$$`
    Result,
    /// `@$`
    ResultSpan,
    /// `$text`
    Text,
    /// `$lexer`
    Lexer,
    /// `$modes`
    Modes,
    /// `$input`
    Input,
    /// `$lines`
    Lines,
    /// The `$n` of an `error` token, with the number of those that come after it.
    Error(usize),
    /// A `$$` in the Rust pattern of a token, with its place in the token's tuple.
    Binder(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    /// The user's text, as it stands at the fragment's span.
    Text,
    Variable(Variable),
    /// `$key` as a whole field of a struct, or `key: $key`.
    Field(Variable),
    /// `_`, for the `$$` of a `$$ = $n;` in a rule without a type.
    Wildcard,
    /// `()`, for the `$n` of such an assignment.
    Unit,
}

/// The name by which code knows a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub variable: Variable,
    pub name: String,
    /// Whether nothing else in the code has the name, so that the variable can have it.
    pub is_free: bool,
}

/// A piece of code, and all that it needs to be given.
#[derive(Clone, Debug)]
pub struct Body {
    pub code: Code,
    /// Their spans cover the code, in order and without gaps.
    pub fragments: Vec<Spanned<Fragment>>,
    /// Those of its fragments, and `$1` if the result starts as that.
    pub variables: SortedSet<Variable>,
    pub labels: Vec<Label>,
    /// The offsets of the words that have to name an item of the module, and so get `self::`.
    pub item_names: Vec<usize>,
    /// The indices of the parameters whose names are in its text.
    pub parameters: Vec<usize>,
    pub controls: Vec<Control>,
    /// `$$` begins as `$1`, as in Bison, since the code uses it without assigning it first.
    pub result_starts_as_first: bool,
    /// Whether it sets the span of its symbol, by an assignment to `@$`.
    pub assigns_span: bool,
    pub can_fail: bool,
}

/// A token of a body. All the tokens of a reference count as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term<'a> {
    Token(Kind, &'a str),
    Reference(Fragment),
}

impl Body {
    /// `resolve` says what each reference stands for.
    pub(super) fn new(
        scanned: &Scanned<'_>,
        parameters: &[Parameter],
        mut resolve: impl FnMut(&Reference) -> Fragment,
    ) -> Self {
        let code = scanned.code;
        let text = scanned.source.slice(code.span);
        let mut body = Self {
            code,
            fragments: Vec::new(),
            variables: SortedSet::new(),
            labels: Vec::new(),
            item_names: Vec::new(),
            parameters: (0..parameters.len())
                .filter(|&index| parameters[index].is_mentioned_in(text))
                .collect(),
            controls: Vec::new(),
            result_starts_as_first: false,
            assigns_span: false,
            can_fail: false,
        };
        let mut rest = code.span;
        for reference in &scanned.references {
            body.push(Fragment::Text, rest.until(reference.span));
            body.push(resolve(reference), reference.span);
            rest = reference.span.after().to(rest);
        }
        body.push(Fragment::Text, rest);
        body.find_exits(scanned);
        body
    }

    fn push(&mut self, fragment: Fragment, span: Span) {
        if let Fragment::Variable(variable) = fragment {
            self.variables.insert(variable);
        }
        if span.start < span.end {
            self.fragments.push(Spanned { value: fragment, span });
        }
    }

    /// Finds the ways in which the code can steer the parser or fail. Any unknown macro may fail.
    fn find_exits(&mut self, scanned: &Scanned<'_>) {
        for token in scanned.tree.trees().tokens() {
            match (token.kind(), token.text()) {
                (_, "?" | "return") => self.can_fail = true,
                (Kind::Word, name) => {
                    let rest = scanned.source.slice(token.token_span().after().to(self.code.span));
                    if rest.starts_with('!') && !rest.starts_with("!=") {
                        let name = rust::unraw(name);
                        if let Some(control) = Control::named(name)
                            && !self.controls.contains(&control)
                        {
                            self.controls.push(control);
                        }
                        self.can_fail |= !HARMLESS_MACROS.split(' ').any(|known| known == name);
                    }
                }
                _ => {}
            }
        }
    }

    pub fn uses(&self, variable: Variable) -> bool {
        self.variables.contains(&variable)
    }

    /// How many tokens `error` the code can see, from the last back to the first that it reads.
    pub fn error_count(&self) -> usize {
        let count = |variable: &Variable| {
            if let Variable::Error(later) = *variable { later + 1 } else { 0 }
        };
        self.variables.iter().map(count).max().unwrap_or(0)
    }

    /// The `n` of each [`Variable::Value`], in rising order.
    pub fn values(&self) -> impl Iterator<Item = usize> {
        self.variables.iter().filter_map(|variable| match *variable {
            Variable::Value(position) => Some(position),
            _ => None,
        })
    }

    /// The `n` of each [`Variable::InPlace`], in rising order.
    pub fn values_in_place(&self) -> impl Iterator<Item = isize> {
        self.variables.iter().filter_map(|variable| match *variable {
            Variable::InPlace(position) => Some(position),
            _ => None,
        })
    }

    /// The `n` of each [`Variable::Span`], in rising order.
    pub fn spans(&self) -> impl Iterator<Item = isize> {
        self.variables.iter().filter_map(|variable| match *variable {
            Variable::Span(position) => Some(position),
            _ => None,
        })
    }

    /// How many values the pattern of a token binds.
    pub fn binder_count(&self) -> usize {
        self.variables.iter().filter(|variable| matches!(variable, Variable::Binder(_))).count()
    }

    pub fn label(&self, variable: Variable) -> Option<&Label> {
        self.labels.iter().find(|label| label.variable == variable)
    }

    /// Some tokens of the code, in their order, with each reference in place of its own tokens.
    pub(super) fn terms<'a>(
        &self,
        tokens: impl Iterator<Item = Tree<'a>>,
    ) -> impl Iterator<Item = Term<'a>> {
        tokens.filter_map(|token| {
            let span = token.token_span();
            let index = self.fragments.partition_point(|it| it.span.end < span.end);
            match self.fragments[index] {
                Spanned { value: Fragment::Text, .. } => {
                    Some(Term::Token(token.kind(), token.text()))
                }
                Spanned { value, span: whole } if whole.start == span.start => {
                    Some(Term::Reference(value))
                }
                _ => None,
            }
        })
    }
}
