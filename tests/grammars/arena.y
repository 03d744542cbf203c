// Values that live in an arena, and an error that borrows from the input.
%define api.lints
%code {
    use std::cell::OnceCell;

    #[derive(Debug, PartialEq)]
    pub struct Link<'a, 'input> { pub word: &'input str, pub next: Option<&'a Link<'a, 'input>> }
    pub type Cells<'a, 'input> = std::slice::Iter<'a, OnceCell<Link<'a, 'input>>>;
}
%define api.error.type {&'input str}
%parse-param {cells: &mut Cells<'a, 'input>}
%token WORD /[a-z]+/
%skip / +/
%type <&'a Link<'a, 'input>> chain
%%
chain: WORD[word] chain?[next] { cells.next().ok_or($word)?.get_or_init(|| Link { $word, $next }) } ;
