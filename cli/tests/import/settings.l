%option noyywrap nodefault
%{
#define KEYWORD(name) return T_##name
static int depth;
%}
%x COMMENT QUOTED

name    {letter}({letter}|[[:digit:]])*
letter  [[:alpha:]_]

%%
section         KEYWORD(SECTION);
^"@include"     KEYWORD(INCLUDE);
{name}          { yylval->text = strdup(yytext); return T_NAME; }
0x[0-9a-f]{1,8} |
[0-9]+          { yylval->number = strtol(yytext, 0, 0); return T_NUMBER; }
"=>"            return T_ARROW;
[-+;(){}]       return yytext[0];

    /* Comments nest. */
"(*"            { depth = 1; BEGIN(COMMENT); }
<COMMENT>{
    "(*"        depth++;
    "*)"        { if (--depth == 0) BEGIN(INITIAL); }
    .|\n        ;
}

\"              { yymore(); BEGIN QUOTED; }
<QUOTED>[^"]*   yymore();
<QUOTED>\"      { BEGIN 0; return T_STRING; }
<QUOTED><<EOF>> { yyerror("unclosed string"); yyterminate(); }

[ \t\n]+
.               yyerror("stray character");
%%
