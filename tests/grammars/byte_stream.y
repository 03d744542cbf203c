%define api.stream
%define lex.input bytes
%parse-param {seen: &mut Vec<Vec<u8>>}
%token BLOB /\x01[^\x00]*\x00/ { &$text[1..$text.len() - 1] }
%token <zubr_runtime::Span> MARK /\xff/ { assert_eq!($lexer.span(), @$); @$ }
%type <Option<zubr_runtime::Span>> file
%%
file: %empty { None } | file BLOB { seen.push($2); $1 } | file MARK { Some($2) } ;
