//! The shape of the tree, and errors.

use example_lua::ast::{Attribute, Expression, ExpressionKind, StatementKind};

use crate::{is_valid, returned};

/// The text of an expression, with brackets around each operation.
fn bracketed(expression: &Expression<'_>, text: &str) -> String {
    let span = expression.span;
    match &expression.kind {
        ExpressionKind::Unary(_, operand) => {
            format!("[{}{}]", &text[span.start..operand.span.start], bracketed(operand, text))
        }
        ExpressionKind::Binary(left, _, right) => {
            let operator = &text[left.span.end..right.span.start];
            format!("[{}{operator}{}]", bracketed(left, text), bracketed(right, text))
        }
        _ => text[span.range()].to_owned(),
    }
}

fn statements(chunk: &str) -> Vec<StatementKind<'_>> {
    let block = example_lua::parse(chunk.as_bytes()).unwrap();
    block.statements.into_iter().map(|statement| statement.kind).collect()
}

#[test]
fn precedence_and_associativity() {
    let cases = [
        "[a or [b and [c < [d | [e ~ [f & [g << [h .. [i + [j * [-[k ^ l]]]]]]]]]]]]",
        "[[[[[[[[[[[-[a ^ b]] * c] + d] .. e] << f] & g] ~ h] | i] < j] and k] or l]",
        "[[[[[[a < b] > c] <= d] >= e] ~= f] == g]",
        "[[[[a * b] / c] // d] % e]",
        "[[a - b] + c]",
        "[[a >> b] << c]",
        "[a .. [b .. c]]",
        "[a ^ [b ^ c]]",
        "[a ^ [-b]]",
        "[[not a] == b]",
        "[[#a.b] + [~f(c)]]",
        "[(a + b) * c]",
    ];
    for expected in cases {
        let chunk = format!("return {}", expected.replace(['[', ']'], ""));
        assert_eq!(bracketed(&returned(chunk.as_bytes()), &chunk), expected);
    }
}

#[test]
fn attributes() {
    let [StatementKind::Local { names, values }] =
        &statements("local a <const>, b, c <close> = 1")[..]
    else {
        panic!("not one local statement");
    };
    let attributes: Vec<_> = names.iter().map(|local| local.attribute).collect();
    assert_eq!(attributes, [Some(Attribute::Const), None, Some(Attribute::Close)]);
    assert_eq!(values.len(), 1);
    let error = example_lua::parse(b"local a <static>").unwrap_err();
    assert!(error.to_string().contains("unknown attribute 'static'"), "{error}");
    assert_eq!(error.span().range(), 9..15);
}

#[test]
fn goto_and_labels() {
    assert!(matches!(
        statements("goto done; :: done ::")[..],
        [StatementKind::Goto(target), StatementKind::Label(label)]
            if target.text == "done" && label.text == "done"
    ));
    assert!(!is_valid("goto = 1"));
}

#[test]
fn only_the_first_line_can_be_a_shebang() {
    assert_eq!(statements("#!/usr/bin/env lua\nf()").len(), 1);
    assert_eq!(statements("\u{feff}# anything\nf()").len(), 1);
    assert!(!is_valid("\n#!/usr/bin/env lua\n"));
}

#[test]
fn a_parenthesis_continues_a_call() {
    assert!(matches!(statements("f()\n(g)()")[..], [StatementKind::Call(_)]));
    assert!(matches!(statements("a = b\n(g)()")[..], [StatementKind::Assign { .. }]));
    assert_eq!(statements("a = b;\n(g)()").len(), 2);
    assert_eq!(statements("a = 1\n(g)()").len(), 2);
    // Read as two statements this would be valid, but Lua does not go back.
    assert!(!is_valid("a = b\n(g).x = 1"));
}

#[test]
fn statements_that_lua_lacks() {
    for chunk in
        ["a", "(f())", "f() = 1", "(a) = 1", "return 1 f()", "a.b:c = 1", "a = {,}", "f(1,)"]
    {
        assert!(!is_valid(chunk), "{chunk}");
    }
}

#[test]
fn several_errors_in_a_run() {
    let chunk = "local a = = 1\nprint(a, a)\nif a print(a) end\nprint(a, a)\nb = {1 2}\nprint(b)\n";
    let recovered = example_lua::parse_recovering(chunk.as_bytes());
    let line = |error: &example_lua::Error| chunk[..error.span().start].matches('\n').count() + 1;
    assert_eq!(recovered.errors.iter().map(line).collect::<Vec<_>>(), [1, 3, 5]);
    assert_eq!(recovered.value.unwrap().statements.len(), 6);
}

#[test]
fn long_chains_are_parsed_and_dropped_without_recursion() {
    for link in [" + 1", ".b", "()", "[1]", ":m''"] {
        let chunk = format!("return a{}", link.repeat(50_000));
        assert_eq!(returned(chunk.as_bytes()).span.end, chunk.len());
    }
}

#[test]
fn nesting_is_bounded() {
    let forms = [("(", "a", ")"), ("{", "", "}"), ("- ", "a", ""), ("a .. ", "a", "")];
    for (opener, middle, closer) in forms.into_iter().chain([("function() return ", "", " end")]) {
        let nested =
            |depth| format!("return {}{middle}{}", opener.repeat(depth), closer.repeat(depth));
        assert!(is_valid(&nested(190)), "{opener}");
        assert!(!is_valid(&nested(50_000)), "{opener}");
        // Here the parser gives up with a tree of the greatest depth in hand.
        assert_eq!(is_valid(&nested(1_990)), opener.len() < 3, "{opener}");
    }
}
