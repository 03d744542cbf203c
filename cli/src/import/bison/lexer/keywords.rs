//! Where the token of a rule could not be worked out, presumes the likeliest, and says so.
//!
//! Such a rule mostly looks a word up in a hash table, a map, or a function of another library.

use zubr::internals::grammar::SymbolId;

use super::Writer;
use super::declaration::Declaration;
use crate::import::bison::c::{self, Token};
use crate::import::bison::effect::{Effect, Outcome};
use crate::import::bison::expression::Expression;
use crate::import::bison::pattern::Pattern;
use crate::import::bison::plan::{Modes, Planned};
use crate::import::bison::vocabulary::is_kind_of_name;

/// How many tokens of C may lie between a keyword and the name of its token.
const KEYWORD_DISTANCE: usize = 10;
/// Fewer tokens that no rule gives are no sign of a missing table.
const FEWEST_BY_NAME: usize = 3;

const PREFIXES: [&str; 9] = ["t", "tk", "tok", "token", "k", "kw", "key", "keyword", "y"];
const SUFFIXES: [&str; 8] = ["t", "p", "tk", "tok", "token", "kw", "keyword", "sym"];
const CASE_FOLDING: [&str; 5] = ["tolower", "toupper", "strcasecmp", "strncasecmp", "stricmp"];

/// What some code shows of a table of keywords.
pub struct Listing {
    /// The words that it pairs with tokens, as in `{"if", IF}` or `add(IF, "if")`.
    pairs: Vec<(String, SymbolId)>,
    folds_case: bool,
}

impl Writer<'_> {
    /// Declares them, which has to come before the rule's own declarations.
    pub(super) fn presume_keywords(&mut self, rule: &Planned<'_>) {
        let may_differ =
            rule.alternatives.iter().any(|(effect, _)| effect.outcome == Outcome::Unknown);
        let is_open = may_differ || rule.may_give(Outcome::Unknown) || rule.is_token_guessed;
        let has_choice = rule.alternatives.iter().any(|it| self.vocabulary.is_wanted(it.0.outcome));
        let Some(pattern) = rule.pattern().filter(|_| is_open || has_choice) else { return };
        let listed = self.listed.get_or_init(|| self.listing(&self.plan.code));
        let own = self.listing(&rule.action.tokens);
        let mut keywords = [&own.pairs[..], &listed.pairs].concat();
        let mut ignores_case = self.file.ignores_case || own.folds_case || listed.folds_case;
        keywords.retain(|(word, token)| {
            !self.made_tokens.contains(token) && pattern.matches_in_some_case(word)
        });
        let mut doubt = "the action is taken to look up the keywords that the code lists";
        let by_name = if is_open { self.words_of_names(pattern) } else { Vec::new() };
        // A few pairs among many such tokens are not the table.
        if keywords.len() * FEWEST_BY_NAME < by_name.len() {
            (keywords, ignores_case) = (by_name, true);
            doubt =
                "the action is taken to look up the tokens that no rule returns, by their names";
        }
        if !keywords.is_empty() {
            self.doubt(rule.offset, doubt);
        }
        let modes: Modes = rule.variants.iter().flat_map(|(modes, _)| modes).copied().collect();
        let usual = rule.effects().last().map_or(&[][..], |it| &it.changes);
        keywords.dedup();
        for (word, token) in keywords {
            let mut body = Expression::Sequence(word.bytes().map(Expression::Byte).collect());
            if ignores_case {
                body = Expression::Case(true, body.into());
            }
            let outcome = Outcome::Token(token);
            // The first mode of a start condition has its number.
            let own = rule
                .alternatives
                .iter()
                .find(|(effect, _)| effect.outcome == outcome && !effect.changes.is_empty());
            let changes = own.map_or(usual, |(effect, _)| &effect.changes).to_vec();
            let effect = Effect { outcome, changes, ..Effect::default() };
            let mut declaration = Declaration::new(rule.offset, modes.clone(), body, effect);
            (declaration.starts_line, declaration.ahead) =
                (pattern.starts_line, pattern.context.clone());
            self.declare(&declaration);
            self.presumed_tokens.insert(token);
        }
    }

    fn listing(&self, code: &[Token]) -> Listing {
        let is_near = |token: &&Token| !token.starts_with(['"', ';', '{', '}']);
        let token = |name: &Token| {
            let number = self
                .vocabulary
                .token(name)
                .or_else(|| self.vocabulary.unprefixed(name.strip_prefix("make_")?))?;
            match self.vocabulary.outcome(number) {
                Outcome::Token(token) if !token.is_predefined() => Some(token),
                _ => None,
            }
        };
        let mut pairs = Vec::new();
        for (index, string) in code.iter().enumerate().filter(|(_, it)| it.starts_with('"')) {
            let word = c::string_bytes(string).and_then(|it| String::from_utf8(it).ok());
            let Some(word) = word.filter(|it| it.is_ascii() && !it.is_empty()) else { continue };
            let after = code[index + 1..]
                .iter()
                .filter(|it| &***it != "{")
                .take(KEYWORD_DISTANCE)
                .take_while(is_near);
            let before = code[..index].iter().rev().take(2).take_while(is_near);
            pairs.extend(after.chain(before).find_map(token).map(|token| (word, token)));
        }
        Listing { pairs, folds_case: code.iter().any(|it| CASE_FOLDING.contains(&&**it)) }
    }

    /// The tokens that the grammar uses and no rule gives, spelled as their aliases or names.
    fn words_of_names(&self, pattern: &Pattern) -> Vec<(String, SymbolId)> {
        let (grammar, mut words) = (self.original.grammar, Vec::new());
        for token in self.used_tokens() {
            if self.made_tokens.contains(&token) || is_kind_of_name(self.token_name(token)) {
                continue;
            }
            let name = self.token_name(token).to_ascii_lowercase();
            let name = name
                .split_once('_')
                .filter(|it| PREFIXES.contains(&it.0))
                .map_or(&*name, |it| it.1);
            let name =
                name.rsplit_once('_').filter(|it| SUFFIXES.contains(&it.1)).map_or(name, |it| it.0);
            let alias =
                grammar.literal_text(token).map(|it| it.trim_matches(['\'', '`', '"']).to_owned());
            let mut spellings = alias.into_iter().chain([name.trim_matches('_').to_owned()]);
            let word = spellings
                .find(|it| it.is_ascii() && !it.is_empty() && pattern.matches_in_some_case(it));
            words.extend(word.map(|word| (word, token)));
        }
        if words.len() < FEWEST_BY_NAME { Vec::new() } else { words }
    }

    pub(super) fn presume_tokens(&mut self, rule: &Planned<'_>, declarations: &mut [Declaration]) {
        if !rule.may_give(Outcome::Unknown) {
            return;
        }
        let is_for_names = rule.pattern().is_some_and(Pattern::is_for_names);
        let Some(token) = self.vocabulary.name_token.filter(|_| is_for_names) else {
            let name = self.fresh_token_name("UNKNOWN_TOKEN");
            return self
                .doubt(rule.offset, &format!("`{name}` stands in for what the action returns"));
        };
        self.doubt(
            rule.offset,
            &format!("the action is taken to return `{}`", self.token_name(token)),
        );
        self.presumed_tokens.insert(token);
        for declaration in
            declarations.iter_mut().filter(|it| it.effect.outcome == Outcome::Unknown)
        {
            declaration.effect.outcome = Outcome::Token(token);
        }
    }
}
