/* The end of each Bison grammar. With TOKENS defined, the input is lexed before the clock starts. */
#include "parts.h"

void begin_input(char *text, size_t length);
void end_input(void);

static void yyerror(unsigned long *count, const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void parse(struct part *part, unsigned long *count) {
#ifdef TOKENS
    next_token = part->tokens;
    yyparse(count);
#else
    begin_input(part->text, part->length);
    yyparse(count);
    end_input();
#endif
}

int main(int argument_count, char **arguments) {
    size_t part_count;
    struct part *parts = read_parts(arguments[2], &part_count);
#ifdef TOKENS
    for (struct part *part = parts; part < parts + part_count; part++) {
        short *next = part->tokens = malloc((part->length + 1) * sizeof *next);
        begin_input(part->text, part->length);
        while ((*next++ = lex())) {}
        end_input();
    }
#endif
    time_parts(parts, part_count, parse);
}
