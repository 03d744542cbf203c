//! Generics, inferred types and lifetimes that are left out.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashSet};

use zubr_runtime::{ErrorKind, Trace};

use crate::documented::{rust_generic, rust_inferred};
use crate::messages;

zubr_runtime::include_parser!(arena);
zubr_runtime::include_parser!(generics);
zubr_runtime::include_parser!(hidden_lifetimes);
zubr_runtime::include_parser!(implied_bounds);
zubr_runtime::include_parser!(inferred);

#[derive(Debug, PartialEq)]
struct Entry<'a>(&'a str);

#[derive(Debug, PartialEq)]
struct Plain;

/// Sums lengths, and fails with a name that is too long.
struct Lengths;

impl<'a> generics::Algebra<'a> for Lengths {
    type Term = usize;
    type Fault = &'a str;

    fn name(&mut self, name: &'a str) -> Result<usize, &'a str> {
        if name.len() < 5 { Ok(name.len()) } else { Err(name) }
    }

    fn add(&mut self, left: usize, right: usize) -> usize {
        left + right
    }
}

struct Joined;

impl generics::Algebra<'_> for Joined {
    type Term = String;
    type Fault = ();

    fn name(&mut self, name: &str) -> Result<String, ()> {
        Ok(name.to_owned())
    }

    fn add(&mut self, left: String, right: String) -> String {
        left + &right
    }
}

#[test]
fn one_grammar_serves_two_algebras() {
    let text = "a + bb + ccc; d;";
    assert_eq!(generics::parse(text, &mut Lengths, []).ok(), Some(vec![6, 1]));
    assert_eq!(generics::parse(text, &mut Joined, []).ok().unwrap(), ["abbccc", "d"]);
    assert_eq!(generics::parse_width("#", &mut Joined, [0; 3]).ok(), Some(3));
    let error = generics::parse("a + aurochs;", &mut Lengths, []).unwrap_err();
    assert_eq!((error.kind(), error.action_error()), (ErrorKind::Action, Some(&"aurochs")));
}

#[test]
fn generics_reach_every_entry_point() {
    let recovered = generics::parse_recovering("a + b c;", &mut Lengths, []);
    assert_eq!((recovered.value.unwrap().iter().sum::<usize>(), recovered.errors.len()), (3, 1));
    assert_eq!(generics::parse_partial("a + b; )", &mut Lengths, []).ok(), Some((vec![2], 6)));
    assert!(generics::parse_traced("a;", &mut Lengths, [], &mut Trace::new()).is_ok());

    let tokens = || generics::lex::<Lengths>("a + b + c;").map(Result::unwrap);
    assert_eq!(generics::parse_tokens(tokens(), &mut Lengths, []).ok(), Some(vec![3]));
    let mut algebra = Joined;
    let mut parser = generics::Parser::new(&mut algebra, [1]);
    tokens().for_each(|(token, span)| assert!(parser.push(token, span).is_ok()));
    assert_eq!(parser.finish().ok().unwrap(), ["abc"]);

    assert_eq!(generics::parse_tree::<Lengths>("a;").root().kind(), generics::Kind::sums);
    let forest = generics::parse_forest::<Lengths>("a + b + c;").unwrap();
    assert_eq!(forest.count().to_string(), "2");
}

#[test]
fn values_live_in_an_arena_and_an_error_borrows() {
    let text = String::from("ox yak gnu");
    let cells: [OnceCell<_>; 3] = Default::default();
    let chain = arena::parse(&text, &mut cells.iter()).unwrap();
    let words: Vec<_> =
        std::iter::successors(Some(chain), |it| it.next).map(|it| it.word).collect();
    assert_eq!(words, ["ox", "yak", "gnu"]);

    let cells: [OnceCell<_>; 1] = Default::default();
    let error = arena::parse(&text, &mut cells.iter()).unwrap_err();
    assert_eq!(error.to_string(), "1:4: yak");
}

#[test]
fn types_are_inferred_through_recursion_inlining_and_calls() {
    let entries: Vec<(&str, u32)> = inferred::parse("#! { a = (1 + 2) + 3; b = 4; }").unwrap();
    assert_eq!(entries, [("a", 6), ("b", 4)]);
    let recovered = inferred::parse_recovering("#! { a = ; b = 4; }");
    assert_eq!(recovered.value.unwrap(), [("?", 0), ("b", 4)]);
    assert_eq!(messages(&recovered.errors), ["1:10: unexpected ';', expected NUMBER or '('"]);
}

#[test]
fn tokens_have_the_derives_that_are_asked_for() {
    let tokens = || inferred::lex("a 1 a 1 2").map(|it| it.unwrap().0);
    assert_eq!(tokens().collect::<HashSet<_>>().len(), 3);
    assert_eq!(tokens().collect::<BTreeSet<_>>().len(), 3);
}

#[test]
fn a_lifetime_that_nothing_shows_is_that_of_the_input() {
    let text = String::from("A BC bison");
    let (entries, plain, length) = hidden_lifetimes::parse(&text).unwrap();
    assert_eq!((entries, plain, length()), (vec![Entry("A"), Entry("BC")], Plain, 5));
    let error = hidden_lifetimes::parse("NO x").err().unwrap();
    assert_eq!(error.action_error(), Some(&Entry("NO")));
}

#[test]
fn a_bound_that_a_type_needs_is_added() {
    let text = String::from("ox");
    assert_eq!(implied_bounds::parse_tokens([Entry(&text)], &OnceCell::new()).unwrap(), 1);
}

#[test]
fn the_manuals_grammars_do_what_it_says() {
    struct Count;

    impl rust_generic::Algebra for Count {
        type Term = u32;

        fn number(&mut self, _: u32) -> u32 {
            1
        }

        fn add(&mut self, left: u32, right: u32) -> u32 {
            left + right
        }
    }

    assert_eq!(rust_generic::parse("5+6+7", &mut Count).unwrap(), 3);
    assert_eq!(rust_inferred::parse("[a=(1),b=none]").unwrap(), [("a", 1), ("b", 0)]);
}
