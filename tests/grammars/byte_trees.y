// A lexer of bytes, which cuts characters in two.
%define api.tree
%define lex.input bytes
%token BYTE /./s
%%
bytes: BYTE*;
