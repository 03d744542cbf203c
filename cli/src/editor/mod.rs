//! What an editor wants to know about a text in a grammar's language. Nothing here knows the
//! protocol: the language server, `zubr highlight` and `zubr indent` share it.

mod blocks;
mod highlight;
mod hints;
mod indent;
mod motion;
mod outline;
mod pairs;
pub mod render;

use zubr::internals::diagnostic::{Diagnostic, Diagnostics, Reported};
use zubr::internals::grammar::{Define, Origin, SymbolId};
use zubr::internals::source::Source;
use zubr::internals::tables::Convert;
use zubr::internals::{emit, lexer, pipeline};
use zubr_runtime::__private::{Building, Editor, Forks, Kind, RawTree, Rule, Rules, Tables};
use zubr_runtime::{Edit, Refusal, TextEdit};

use crate::interpreter::{Error, Interpreter, Scanner};
use hints::Hints;

/// Text after the last error that is reported has no tokens, so an editor needs many.
const MAX_ERRORS: usize = 1000;

/// A grammar with a lexer, ready to parse.
pub struct Language {
    interpreter: Interpreter,
    rules: Rules,
    hints: Hints,
}

/// The lossless tree of a text, and what is wrong with the text.
pub struct Parsed {
    pub tree: RawTree,
    pub errors: Vec<Error>,
}

/// A text with its tree.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub tree: &'a RawTree,
    pub errors: &'a [Error],
}

impl Language {
    pub fn new(
        source: &Source,
        defines: &[Define],
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let (_, mut grammar) = pipeline::read(source, defines, diagnostics)?;
        grammar.settings.max_errors = grammar.settings.max_errors.max(MAX_ERRORS);
        let Some(lexer) = lexer::build(source, &grammar, diagnostics)? else {
            let error = Diagnostic::error("the grammar has no lexer, so it cannot read a text");
            return Err(
                diagnostics.fail(error.help("give each token a `/pattern/` or an \"alias\""))
            );
        };
        let (rules, hints) = (emit::tree_rules(&grammar, &lexer), Hints::new(&grammar));
        let interpreter = Interpreter::new(source, grammar, true, diagnostics)?;
        Ok(Self { interpreter, rules, hints })
    }

    fn building<'a>(&'a self, text: &'a str) -> Building<Scanner<'a>, &'a Tables, Forks> {
        let scanner = self.interpreter.scanner().expect("a language has a lexer");
        Building::new(scanner, self.tables(), text.as_bytes())
    }

    pub fn parse(&self, text: &str) -> Parsed {
        let root = self.interpreter.start_symbol();
        let (mut tree, errors) = self.building(text).tree(text.as_bytes(), 0, root);
        tree.align_with(text);
        Parsed { tree, errors }
    }

    pub fn view<'a>(&'a self, text: &'a str, parsed: &'a Parsed) -> View<'a> {
        View { language: self, text, tree: &parsed.tree, errors: &parsed.errors }
    }

    pub fn tables(&self) -> &Tables {
        &self.interpreter.tables
    }

    /// Whether it is a shorthand, which has no name in the grammar.
    fn is_shorthand(&self, kind: Kind) -> bool {
        let Kind::Nonterminal(symbol) = kind else { return false };
        let origin = &self.interpreter.grammar.symbols[symbol.convert()].origin;
        matches!(origin, Origin::Optional(_) | Origin::List(_) | Origin::Group)
    }

    /// The right side of each rule for a kind of node, as the grammar spells it.
    pub fn alternatives(&self, kind: Kind) -> impl Iterator<Item = (Rule, String)> {
        Rules::of(self.tables(), kind).map(|rule| {
            let right = self.rules.right(self.tables(), rule);
            let names: Vec<&str> =
                right.into_iter().map(|symbol| self.name(symbol.convert())).collect();
            (rule, if names.is_empty() { "%empty".to_owned() } else { names.join(" ") })
        })
    }

    fn name(&self, symbol: SymbolId) -> &str {
        self.interpreter.grammar.describe(symbol)
    }
}

impl<'a> View<'a> {
    pub fn text_of(&self, node: usize) -> &'a str {
        &self.text[self.tree.span(node)]
    }

    pub fn name_of(&self, node: usize) -> &'a str {
        let kind = self.tree.kind(node);
        match kind.symbol() {
            Some(symbol) => self.language.name(symbol.convert()),
            None if kind == Kind::Trivia => "skipped",
            None => "invalid",
        }
    }

    pub fn is_leaf(&self, node: usize) -> bool {
        self.tree.kind(node).is_leaf()
    }

    /// Whether the node is a leaf that is in the text, and is not skipped.
    pub fn is_token(&self, node: usize) -> bool {
        matches!(self.tree.kind(node), Kind::Token(_) | Kind::Invalid)
            && !self.tree.span(node).is_empty()
    }

    /// Whether the node is skipped text other than white space.
    fn is_comment(&self, node: usize) -> bool {
        let is_blank = |character: char| character.is_whitespace() || character == '\u{feff}';
        self.tree.kind(node) == Kind::Trivia && !self.text_of(node).chars().all(is_blank)
    }

    /// Parents come before their children.
    pub fn nodes(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.tree.descendants(self.tree.root())
    }

    /// A function from an offset to its line, counted from 0.
    fn line_finder(&self) -> impl Fn(usize) -> usize {
        let line_ends: Vec<usize> = self.text.match_indices('\n').map(|(at, _)| at).collect();
        move |offset| line_ends.partition_point(|&end| end < offset)
    }

    fn editor(&self) -> Editor<'a> {
        let Self { language, text, tree, errors } = *self;
        Editor {
            tables: language.tables(),
            rules: &language.rules,
            tree,
            text,
            error_count: errors.len(),
        }
    }

    /// The element of a list that `node` is.
    pub fn list_element(&self, node: usize) -> Option<usize> {
        self.editor().list_element(node).map(|(element, _)| element)
    }

    pub fn edit(&self, node: usize, edit: Edit<'_>) -> Result<Vec<TextEdit>, Refusal> {
        let mut parse = |text: &str| {
            let Parsed { tree, errors } = self.language.parse(text);
            (tree, errors)
        };
        self.editor().edit(node, edit, &mut parse).map(|edited| edited.text_edits)
    }
}
