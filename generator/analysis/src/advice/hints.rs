//! Says where to look, for a conflict that no edit has been found for.

use super::rules::operator_holder;
use crate::conflicts::Explained;
use crate::grammar::{Grammar, Origin, RuleId};

pub(super) fn hint(grammar: &Grammar, Explained { cause, is_ambiguous, .. }: &Explained) -> String {
    let mut rules = [cause.rule].into_iter().chain(cause.rival);
    if let Some(holder) =
        operator_holder(grammar, cause.rule).filter(|_| *is_ambiguous && cause.rival.is_none())
    {
        let name = grammar.describe(holder);
        return format!(
            "`{name}` hides the precedence of its tokens from this rule; write a rule for each"
        );
    }
    let general = match (cause.rival, is_ambiguous) {
        (Some(_), true) => {
            "let only one of the two rules match this, or choose with `%dprec` in a `%glr-parser`"
        }
        (None, true) => "rewrite the rules so that only one reading is left",
        (_, false) => "put off the choice: let the rule take in what follows it",
    };
    rules
        .find_map(|rule| for_unwritten(grammar, rule, *is_ambiguous))
        .unwrap_or_else(|| general.to_owned())
}

/// For a rule that the user has not written, and so cannot give a `%prec`.
fn for_unwritten(grammar: &Grammar, rule: RuleId, is_ambiguous: bool) -> Option<String> {
    let rule = &grammar.rules[rule];
    let name = grammar.describe(rule.left);
    Some(match grammar.symbols[rule.left].origin {
        Origin::MidRule => {
            "the parser must decide on this action too early; move it further to the right".into()
        }
        // Writing it out has been tried, unless an action or an `%expect` stood in the way.
        Origin::Optional(_) | Origin::List(_) | Origin::Group if !is_ambiguous => format!(
            "the parser must decide on `{name}` too early; \
             write it as rules that also take in what follows it"
        ),
        Origin::Optional(_) => {
            format!("no precedence reaches `{name}`; write its rule twice, with it and without")
        }
        Origin::List(_) => {
            format!("it is unclear where `{name}` ends; put a token after it, or write it as rules")
        }
        _ => return None,
    })
}
