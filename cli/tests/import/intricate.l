/* A lexer for settings.y whose actions do the work. */
%option noyywrap stack
%{
#define LAST yytext[yyleng - 1]
#define GIVE(name) do { count++; return T_##name; } while (0)
#if defined(LAST) && !defined(NARROW)
#  define YY_USER_INIT saved = INITIAL
#endif
static int saved, depth, count;
static char quote;
static const struct keyword { const char *word; int token; } keywords[] = {
    {"include", T_INCLUDE}, {"section", T_SECTION},
};
static int find(const char *word);
%}
%x COMMENT QUOTED

%%
[a-z]+          return find(yytext);
[0-9]+"."?      { if (LAST == '.') yyless(yyleng - 1); GIVE(NUMBER); }
"="/">"         { input(); GIVE(ARROW); }
["']            { quote = *yytext; BEGIN(QUOTED); }
<QUOTED>["']    { if (yytext[0] == quote) { BEGIN 0; GIVE(STRING); } }
<QUOTED>[^"']+  ;
"(*"            { saved = YY_START; depth = 1; BEGIN(COMMENT); }
<COMMENT>"(*"   ++depth;
<COMMENT>"*)"   { if (!--depth) BEGIN(saved); }
<COMMENT><<EOF>> yyerror("open comment");
#               { int c; while ((c = input()) != '\n' && c != EOF) {} unput(c); }
[-+;{}]         switch (*yytext) { case '{': yy_push_state(0); default: return *yytext; }
%%
static int find(const char *word) {
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        if (strcasecmp(keywords[i].word, word) == 0) return keywords[i].token;
    return T_NAME;
}
