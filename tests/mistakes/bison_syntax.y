/* No mistake: the corners of Bison's own syntax, with code that is not Rust. */
%{
#include <stdio.h>
static const char *closer = "%}"; /* %} */
%}
#line 7 "elsewhere.y"
%require "3.8"
%pure_parser %error-verbose %token_table %locations %debug %verbose %defines
%name-prefix="old_"
%define lr.default-reductions most
%define api.token.prefix {TOK_}
%code requires { struct pair { int a, b; }; /* /* */ }
%union values { int number; char *text; }
%param {int *count} {char quote}
%lex-param {void *scanner}
%initial-action { @$.first_line = '}'; }
%term <number> NUMBER 0x101 _("number"), <text> WORD 300
%token END 0 "end of file"
%binary '<' '\x3e'
%left "+="
%token ADD "+="
%no-default-prec
%destructor { free($$); } <*> <> WORD
%printer { fprintf(yyo, "%d", $$); } <std::map<int, a->b>>
%%
input[result]: %empty | input line { int tag = 'ab'; <% $<number>$ = 1; %> } ;;
%type <number> sum;
line : sum '\n' ; | error '\012'
sum  : NUMBER
     | sum[left] "+=" %expect 0 <number>{ $$ = 2; }[middle] sum %prec ADD
     | sum '<' sum %prec '<' %dprec 1 // \
     | sum '>' sum %prec '>'
     | WORD
%%
int main(void) { return '\''; }
