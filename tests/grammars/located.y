// Own tokens with guards, and places that have no order and are not `Copy`.
%define api.lints
%debug
%code {
    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct Place(pub String);

    #[derive(Debug)]
    pub enum Tok { Word(String), Range(u8, u8), Mark(char) }
}
%tokentype {Tok}
%locationtype {Place}
%define api.error.type {String}
%parse-param {keyword: &str}
%pair "let" ';'
%token "let" = { Tok::Word(word) if word == keyword }
%token <String> WORD "word" = { Tok::Word($$) }
%token <(u8, u8)> RANGE "range" = { Tok::Range($$ @ ..=9, $$) }
%token ';' = { Tok::Mark(';') }
%token '!' = { Tok::Mark('!' | '¡') }
%type <Vec<String>> program
%type <String> statement
%%
program: statement* ;
statement
    : "let" WORD[name] gap RANGE ';'    { format!("{name}{:?} {}-{} {}", $4, @$.start.0, @$.end.0, @gap.start.0) }
    | one ';' ';'                       { format!("one {}", @1.start.0) }
    | other ';' '!'                     { format!("other {}", @1.end.0) }
    | '!' WORD ';'                      { yyerror!(@2, "no".to_owned()); $2 }
    | '!' '!'                           { return Err("twice".to_owned()) }
    | error ';'                         { format!("error {}", $error.span().start.0) }
    ;
gap: %empty ;
one: WORD ;
other: WORD ;
