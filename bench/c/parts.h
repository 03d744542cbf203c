/* What harness/src/lib.rs is for Rust: the parts of an input, and the clock. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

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

/* Prints the answer of `work` on all parts, and its best time. */
static void time_parts(struct part *parts, size_t part_count,
                       void work(struct part *, unsigned long *answer)) {
    double began = now(), best = 1e30;
    unsigned long answer;
    for (int runs = 0; runs < 2 || now() - began < 120e6; runs++) {
        double start = now();
        answer = 0;
        for (struct part *part = parts; part < parts + part_count; part++) work(part, &answer);
        double elapsed = now() - start;
        if (elapsed < best) best = elapsed;
    }
    printf("%lu %.0f\n", answer, best);
}
