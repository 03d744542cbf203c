/* The end of each Bison grammar: what harness/src/lib.rs is for Rust. With TOKENS defined, the
   input is lexed before the clock starts. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void begin_input(char *text, size_t length);
void end_input(void);

static void yyerror(unsigned long *count, const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

struct part {
    char *text;
    size_t length;
    short *tokens;
};

/* Each part between form feeds, with the two zeros after it that flex wants. */
static struct part *read_parts(const char *path, size_t *part_count) {
    FILE *file = fopen(path, "rb");
    fseek(file, 0, SEEK_END);
    size_t size = ftell(file);
    rewind(file);
    *part_count = 1;
    for (int byte; (byte = getc(file)) != EOF;) *part_count += byte == '\f';
    rewind(file);
    struct part *parts = calloc(*part_count, sizeof *parts), *part = parts;
    part->text = calloc(size + 2 * *part_count, 1);
    for (int byte; (byte = getc(file)) != EOF;) {
        if (byte != '\f') part->text[part->length++] = byte;
        else part[1].text = part->text + part->length + 2, part++;
    }
    return parts;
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
    double began = now(), best = 1e30;
    unsigned long count;
    for (int runs = 0; runs < 2 || now() - began < 120e6; runs++) {
        double start = now();
        count = 0;
        for (struct part *part = parts; part < parts + part_count; part++) {
#ifdef TOKENS
            next_token = part->tokens;
            yyparse(&count);
#else
            begin_input(part->text, part->length);
            yyparse(&count);
            end_input();
#endif
        }
        double elapsed = now() - start;
        if (elapsed < best) best = elapsed;
    }
    printf("%lu %.0f\n", count, best);
}
