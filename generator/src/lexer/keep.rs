//! Reads the calls of `$lexer.keep` that can be followed without running the action.

use zubr_runtime::__private::Keep;

use crate::rust;

/// The call, if it is a statement of the action itself, and its length is a number or
/// `$text.len() - number`.
pub(super) fn find(code: &str) -> Option<Keep> {
    let (mut depth, mut statement, mut found) = (0_usize, String::new(), None);
    for token in rust::significant_tokens(code).map(|token| token.text).chain([";"]) {
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 && matches!(token, ";" | "}") {
            found = found.or(as_keep(&statement));
            statement.clear();
        } else {
            statement += token;
        }
    }
    found
}

fn as_keep(statement: &str) -> Option<Keep> {
    let argument = statement.strip_prefix("$lexer.keep(")?.strip_suffix(')')?;
    let number = |digits: &str| digits.parse::<u16>().ok().map(usize::from);
    match argument.strip_prefix("$text.len()-") {
        Some(digits) => number(digits).map(Keep::AllBut),
        None => number(argument).map(Keep::First),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_call_that_always_runs_is_followed() {
        assert_eq!(find("$lexer.keep(2)"), Some(Keep::First(2)));
        assert_eq!(find("if a { b() } $lexer.keep( $text.len() - 1 ); 7"), Some(Keep::AllBut(1)));
        assert_eq!(find("if a { $lexer.keep(2); }"), None);
        assert_eq!(find("$lexer.keep(n); // $lexer.keep(1);"), None);
    }
}
