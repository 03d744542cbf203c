%define api.lints
%code {
    use std::borrow::Cow;

    use super::{Entry, Plain};
}
%define api.error.type {Entry<'input>}
%token <Cow<str>> WORD /[a-z]+/ { $text.into() }
%token <Entry<'_>> KEY /[A-Z]+/ { Entry($text) }
%skip / +/
%type <(Vec<Entry>, Plain, Box<dyn Fn() -> usize + '_>)> top
%type <Entry> entry
%type <Cow<str>> word
%%
top: entry* word { ($1, Plain, Box::new(move || $2.len())) } ;
entry: KEY { if $1.0 == "NO" { return Err($1) } $1 } ;
word: WORD ;
