use super::{TooLarge, Type};
use crate::limits;
use crate::rust::Lifetime;

/// Names the elided lifetimes `'e1`, `'e2` and so on.
fn filled(text: &str) -> Type {
    let mut count = 0;
    Type::parse(text).fill_lifetimes(|| {
        count += 1;
        Lifetime::new(&format!("'e{count}"))
    })
}

#[test]
fn each_form_has_a_structure_and_keeps_its_normal_spelling() {
    for spelling in [
        "&'a mut [u8]",
        "*const (A, (B,), (C), ())",
        "::a::B<'c, D, 3, {N + 1}, Item = E>::F",
        "Vec::<u8,>",
        "<A as b::C<D>>::E<F>",
        "[[u8; 1<<4]; N]",
        "for<'a> unsafe extern \"C\" fn(&'a u8, name:b::C) -> !",
        "Box<dyn for<'a> Fn(&'a u8) -> u8 + Send + 'b>",
        "impl Iterator<Item = r#type>",
        "Option<a::b![c; d]>",
    ] {
        let parsed = Type::parse(spelling);
        assert!(!matches!(parsed, Type::Opaque(_)), "{spelling}");
        assert_eq!(parsed.to_string(), spelling);
        assert_eq!(Type::parse(&spelling.replace(' ', " /* */\n")), parsed);
    }
}

#[test]
fn what_is_no_type_keeps_its_tokens() {
    for spelling in ["struct node*", "A<B", "(]", "A, B", "&", "dyn", "\"open"] {
        let parsed = Type::parse(spelling);
        assert!(matches!(parsed, Type::Opaque(_)), "{spelling}");
        assert_eq!(parsed.to_string(), spelling);
    }
}

#[test]
fn elided_lifetimes_are_filled_in_outside_signatures() {
    for (written, expected) in [
        ("(&&mut A<'_>, &'a B)", "(&'e1 &'e2 mut A<'e3>, &'a B)"),
        ("(fn(&A) -> B<'_>, &C)", "(fn(&A) -> B<'_>, &'e1 C)"),
        ("&(dyn Fn(&A) -> &B + '_)", "&'e1 (dyn Fn(&A) -> &B + 'e2)"),
        ("m!(&A, fn(&B) -> C<&D, '_>, E<'_>)", "m!(&'e1 A, fn(&B) -> C<&D, '_>, E<'e2>)"),
        ("[u8; A & B]", "[u8; A&B]"),
    ] {
        assert_eq!(filled(written).to_string(), expected);
        assert_eq!(filled(written), Type::parse(expected));
    }
}

#[test]
fn bound_lifetimes_are_not_free() {
    let free = |text| lifetimes(&Type::parse(text));
    assert_eq!(free("(&'z A<'static, '_>, for<'a> fn(&'a B<'b>, &C))"), "<'b, 'z>");
    assert_eq!(free("(Box<dyn for<'a> A<'a>>, &'a B)"), "<'a>");
    assert_eq!(free("m!(for<'a> fn(&'a B<'b>))"), "<'b>");
}

#[test]
fn a_parameter_is_replaced_where_a_path_starts() {
    let (first, second) = (Type::parse("Vec<Y>"), Type::parse("u8"));
    let written = Type::parse("(X, r#Y, m::X, X::Item, I<X = X>, m!(X), [u8; size_of::<Y>()])");
    let expected = "(Vec<Y>, u8, m::X, <Vec<Y>>::Item, I<X = Vec<Y>>, m!(Vec<Y>), \
        [u8; size_of::<u8>()])";
    assert_eq!(written.substitute(&[("X", &first), ("Y", &second)]), Ok(Type::parse(expected)));
}

#[test]
fn a_built_type_equals_the_written_one_at_any_depth() {
    let (mut built, mut written) = (Type::parse("&'a u8"), "&'a u8".to_owned());
    for _ in 0..2 * limits::TYPE_DEPTH {
        built = Type::tuple(&[&Type::generic("Vec", &built).unwrap(), &Type::UNIT]).unwrap();
        written = format!("(Vec<{written}>, ())");
        assert_eq!(built, Type::parse(&written));
    }
    assert_eq!(lifetimes(&built), "<'a>");
}

#[test]
fn depth_costs_no_stack_and_size_is_bounded() {
    for (open, close) in [("&", ""), ("A<", ">"), ("fn() -> ", ""), ("[", "]"), ("<", ">::A")] {
        let deep = filled(&format!("{}&'a u8{}", open.repeat(20_000), close.repeat(20_000)));
        assert!(deep.generics().has_lifetime(&Lifetime::new("'a")));
    }
    let wide = Type::parse(&format!("({})", "X, ".repeat(20_000)));
    assert_eq!(wide.clone().substitute(&[("X", &wide)]), Err(TooLarge));
    assert_eq!(Type::tuple(&[&wide; 1_000]), Err(TooLarge));
}

fn lifetimes(of: &Type) -> String {
    let names = Vec::from_iter(of.generics().lifetimes().map(ToString::to_string));
    if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
}
