use super::{Body, Evaluation, Passing, Values, Variable};
use crate::diagnostic::Diagnostics;
use crate::rust::Generics;
use crate::source::Source;
use crate::{grammar, syntax};

/// The error is the first message.
fn check(text: &str) -> Result<Values, String> {
    let (source, mut diagnostics) = (Source::new("g.y", text), Diagnostics::default());
    let file = syntax::parse(&source, &mut diagnostics);
    let grammar = grammar::lower(&file, &[], &mut diagnostics).unwrap();
    let values = super::check(&source, &file, &grammar, &mut diagnostics);
    values.map_err(|_| diagnostics.into_sorted().remove(0).message)
}

fn first_action(text: &str) -> Body {
    check(text).unwrap().rule_actions().next().unwrap().1.clone()
}

fn parameter_lifetimes(values: &Values) -> String {
    let all = values.interface.parameters.iter().map(|parameter| &parameter.rust_type.generics);
    let names = Vec::from_iter(Generics::from_iter(all).lifetimes().map(ToString::to_string));
    format!("<{}>", names.join(", "))
}

#[test]
fn a_body_has_the_variables_of_its_references() {
    let text =
        "%token <u8> N\n%type <u8> e\n%%\ne: N[n] N { $$ = f(@$, @2, \"$1\");return$<\nu8>n };";
    let body = first_action(text);
    let used = [Variable::Value(1), Variable::Span(2), Variable::Result, Variable::ResultSpan];
    assert_eq!(body.variables, used.into_iter().collect());
}

#[test]
fn a_macro_of_the_action_keeps_its_own_variables() {
    let action = "macro_rules! m { ($n:expr) => { $n + $2 } } let x @ 1.. = m!($n);";
    let body = first_action(&format!("%token <u8> N\n%%\ne: N[n] N {{ {action} }};"));
    assert_eq!(Vec::from_iter(body.values()), [1, 2]);
    assert_eq!(body.fragments.len(), 5);
}

#[test]
fn a_name_of_the_user_is_never_taken_for_a_reference() {
    let grammar = |action: &str| format!("%token <u8> N\n%type <u8> e\n%%\ne: N N {{ {action} }};");
    let forwards = |action: &str| {
        let evaluations = check(&grammar(action)).unwrap().evaluations;
        evaluations.iter().any(|it| matches!(it, Some(Evaluation::Forward(1))))
    };
    assert!(forwards("$2") && forwards("$$ = /* same */ $<u8>2;"));
    assert!(!forwards("__value = $2") && !forwards("$2_u8"));
    assert!(first_action(&grammar("__value = 1; $$ += 1;")).result_starts_as_first);
    assert!(!first_action(&grammar("$$ = __value; $$ += 1;")).result_starts_as_first);
}

#[test]
fn any_mention_in_the_code_of_the_lexer_gives_it_the_parameters() {
    let takes_parameters = |declaration: &str, element: &str| {
        let text = format!("%parse-param {{depth: u8}}\n{declaration}\n%%\ns: 'a' {element};");
        check(&text).unwrap().lexer_takes_parameters()
    };
    for code in ["{ f(depth) }", "{ /* depth */ }", "{ f(\"depth\") }", "{ g().depth }"] {
        assert!(takes_parameters(&format!("%skip /x/ {code}"), ""), "{code}");
        assert!(takes_parameters(&format!("%initial-action {code}"), ""), "{code}");
        assert!(takes_parameters("", &format!("%?{code}")), "{code}");
        assert!(!takes_parameters("%skip /x/ { max_depth(depths) }", code), "{code}");
    }
}

#[test]
fn a_raw_identifier_is_the_same_name() {
    let body = first_action(
        "%parse-param {r#type: u8, r#a: u8, b: u8}\n%%\ns: 'a' { f(r#type, a, r#b) };",
    );
    assert_eq!(body.parameters, [0, 1, 2]);
    let error = check("%parse-param {a: u8, r#a: u8}\n%%\ns: 'a';").unwrap_err();
    assert_eq!(error, "there are two parameters named `r#a`");
}

#[test]
fn a_made_up_lifetime_differs_from_those_of_the_user() {
    let parameters = "a: &mut A, b: &'parameter1 mut B, c: &'parameters mut C, d: &'d D, e: E<'_>";
    let values = check(&format!("%parse-param {{{parameters}}}\n%%\ns: 'a';")).unwrap();
    let passing = Vec::from_iter(values.interface.parameters.iter().map(|it| it.passing));
    assert_eq!(
        passing,
        [Passing::Lent, Passing::Moved, Passing::Moved, Passing::Lent, Passing::Moved]
    );
    assert_eq!(
        parameter_lifetimes(&values),
        "<'d, 'parameter1, 'parameter1_, 'parameter2, 'parameters>"
    );
}

#[test]
fn a_value_names_a_made_up_lifetime_only_where_it_can_mean_no_other() {
    let lifetimes = |token: &str| {
        let types = "%parse-param {a: &A}\n%type <&'parameter1 B> s";
        parameter_lifetimes(&check(&format!("{types}\n{token}\n%%\ns: T {{ a.b() }};")).unwrap())
    };
    assert_eq!(lifetimes("%token T /t/"), "<'parameter1>");
    assert_eq!(lifetimes("%token T"), "<'parameter1_>");
}

#[test]
fn the_identifiers_of_all_code_are_known() {
    let values = check(
        "%code { a } %union { b: c } %parse-param {d: e} %initial-action { f } %tokentype {g}
        %define api.error.type {h} %define api.value.type {i} %token <j> T = { k($$) }
        %placeholder { l } T %glr-parser %%
        s: T %?{ m } { r#n } %merge <o>; %% p",
    );
    let identifiers: String = values.unwrap().interface.identifiers.into_iter().collect();
    assert_eq!(identifiers, "abcdefghijklmnop");
}
