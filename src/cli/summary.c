#include "summary.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"

#define RULE_PREFIX "rule\t"
#define REFUSAL_PREFIX "refusal\t"

/* One per distinct line, most frequent first once sorted. There are at most a few hundred. */
struct tally {
    char *line;
    size_t count;
};

struct tallies {
    struct tally *items;
    size_t count;
};

static bool count_line(struct tallies *tallies, const char *line)
{
    for (size_t i = 0; i < tallies->count; i++) {
        if (strcmp(tallies->items[i].line, line) == 0) {
            tallies->items[i].count++;
            return true;
        }
    }
    struct tally *items = realloc(tallies->items, (tallies->count + 1) * sizeof *items);
    if (!items)
        return false;
    tallies->items = items;
    char *kept = strdup(line);
    if (kept)
        items[tallies->count++] = (struct tally){kept, 1};
    return kept;
}

static int compare_tallies(const void *left, const void *right)
{
    const struct tally *a = left, *b = right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return strcmp(a->line, b->line);
}

static const char *after_prefix(const char *line, const char *prefix)
{
    return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

static void print_tallies(struct tallies *tallies)
{
    qsort(tallies->items, tallies->count, sizeof *tallies->items, compare_tallies);
    size_t rules = 0, refusals = 0;
    for (size_t i = 0; i < tallies->count; i++) {
        const struct tally *tally = &tallies->items[i];
        *(after_prefix(tally->line, REFUSAL_PREFIX) ? &refusals : &rules) += tally->count;
    }
    print_error("strict: %zu rule violation%s, %zu refused call%s", rules, rules == 1 ? "" : "s",
                refusals, refusals == 1 ? "" : "s");
    for (size_t i = 0; i < tallies->count; i++) {
        const struct tally *tally = &tallies->items[i];
        const char *call = after_prefix(tally->line, REFUSAL_PREFIX);
        const char *vuid = after_prefix(tally->line, RULE_PREFIX);
        if (call)
            fprintf(stderr, "%8zu  refused: %s\n", tally->count, call);
        else
            fprintf(stderr, "%8zu  %s\n", tally->count, vuid ? vuid : tally->line);
    }
}

bool summarize_report(FILE *report, FILE *copy)
{
    struct tallies tallies = {0};
    char *line = NULL;
    size_t capacity = 0;
    bool complete = true;
    while (complete && getline(&line, &capacity, report) > 0) {
        line[strcspn(line, "\n")] = '\0';
        complete = count_line(&tallies, line) && (!copy || fprintf(copy, "%s\n", line) > 0);
    }
    complete = complete && feof(report);
    if (!complete)
        print_error("strict: cannot read or copy the whole report: %s", strerror(errno));

    if (tallies.count)
        print_tallies(&tallies);
    else if (complete)
        print_error("strict: no rule broken, no call refused");

    for (size_t i = 0; i < tallies.count; i++)
        free(tallies.items[i].line);
    free(tallies.items);
    free(line);
    return complete && tallies.count == 0;
}
