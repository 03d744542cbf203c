/* The JSON lexer for re2c. The zero after the input is its sentinel. */
#include <stddef.h>
#include "parser.h"

static const unsigned char *cursor;

void begin_input(char *text, size_t length) { cursor = (const unsigned char *)text; }

void end_input(void) {}

int lex(void) {
    const unsigned char *YYCURSOR = cursor, *YYMARKER;
    int token;
    for (;;) {
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+ { continue; }
        ["] ([^"\\\x00-\x1f] | "\\" (["\\/bfnrt] | "u" [0-9a-fA-F]{4}))* ["] { token = STRING; break; }
        "-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { token = NUMBER; break; }
        "null" { token = NULL_; break; }
        "true" { token = TRUE; break; }
        "false" { token = FALSE; break; }
        [\x00] { return 0; }
        * { token = YYCURSOR[-1]; break; }
        */
    }
    cursor = YYCURSOR;
    return token;
}
