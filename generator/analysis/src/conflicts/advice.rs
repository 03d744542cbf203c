//! Says what would remove a conflict.

use super::cause::Cause;
use crate::diagnostic::{Diagnostic, list};
use crate::grammar::{Grammar, Origin, RuleId, SymbolId};

pub(super) fn add(
    grammar: &Grammar,
    warning: Diagnostic,
    cause: &Cause,
    token: SymbolId,
    is_ambiguous: bool,
) -> Diagnostic {
    let mut rules = [cause.rule].into_iter().chain(cause.rival);
    if let Some(help) = rules.find_map(|rule| for_unwritten(grammar, rule, is_ambiguous)) {
        return warning.help(help);
    }
    match (cause.rival, is_ambiguous) {
        (Some(_), true) => warning.help(
            "let only one of the two rules match this, or choose with `%dprec` in a `%glr-parser`",
        ),
        (Some(_), false) => {
            warning.help("put off the choice: use one nonterminal for both, or make one `%inline`")
        }
        (None, true) => for_precedence(grammar, warning, cause, token),
        (None, false) => for_precedence(grammar, warning, cause, token).note(
            "a precedence would rule out one of the two inputs; \
             to keep both, let the rule take in what follows it",
        ),
    }
}

/// Offers to add these declarations.
pub(super) fn declare(grammar: &Grammar, warning: Diagnostic, lines: &[String]) -> Diagnostic {
    let title = list(lines.iter().map(|line| format!("`{line}`")), "and");
    warning.fix(format!("Add {title}"), grammar.separator.before(), lines.join("\n") + "\n")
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

fn for_precedence(
    grammar: &Grammar,
    warning: Diagnostic,
    cause: &Cause,
    token: SymbolId,
) -> Diagnostic {
    let next = grammar.describe(token);
    let Some(own) = grammar.rules[cause.rule].precedence_token else {
        return for_rule_without_token(grammar, warning, cause.rule, next);
    };
    let has_precedence = |token: SymbolId| grammar.symbols[token].precedence.is_some();
    let name = grammar.describe(own);
    match (has_precedence(own), has_precedence(token)) {
        (true, true) => warning.help(format!(
            "`%precedence` settles no tie; declare {next} with `%left`, `%right` or `%nonassoc`"
        )),
        (true, false) => warning.help(format!(
            "give {next} a precedence: after the line of {name} it shifts, and before it reduces"
        )),
        (false, _) if cause.tokens().contains(&own) => {
            let help = format!(
                "`%left {name}` reduces and `%right {name}` shifts; \
                 operators on later lines bind more tightly"
            );
            declare(grammar, warning.help(help), &[format!("%left {name}")])
        }
        (false, true) => warning.help(format!(
            "give {name} a precedence, or the rule a `%prec`: \
             after the line of {next} it reduces, and before it shifts"
        )),
        (false, false) => {
            let lines = [name, next].map(|it| format!("%precedence {it}"));
            let [first, second] = &lines;
            let help = format!("`{first}` and then `{second}` shifts, and the other order reduces");
            declare(grammar, warning.help(help), &lines)
        }
    }
}

fn for_rule_without_token(
    grammar: &Grammar,
    warning: Diagnostic,
    rule: RuleId,
    next: &str,
) -> Diagnostic {
    let is_operator = |&rule: &RuleId| match grammar.rules[rule].right[..] {
        [only] => grammar.is_terminal(only) && grammar.symbols[only].precedence.is_some(),
        _ => false,
    };
    let holds_operators = |&&symbol: &&SymbolId| {
        !grammar.is_terminal(symbol) && grammar.rules_of[symbol].iter().all(is_operator)
    };
    let Some(&holder) = grammar.rules[rule].right.iter().find(holds_operators) else {
        return warning.help(format!(
            "give the rule a precedence with `%prec NAME`; \
             `%precedence NAME` before `%precedence {next}` shifts, and after it reduces"
        ));
    };
    let name = grammar.describe(holder);
    let fault = format!("`{name}` hides the precedence of its tokens from this rule");
    if grammar.symbols[holder].origin == Origin::Named {
        let help = format!("{fault}; `%inline {name}` lets it through");
        declare(grammar, warning.help(help), &[format!("%inline {name}")])
    } else {
        warning.help(format!("{fault}; write a rule for each, or put them in an `%inline` rule"))
    }
}
