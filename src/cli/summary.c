#include "summary.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "layer/checks/tolerated_table.h"

#define RULE_PREFIX "rule\t"
#define TOLERATED_PREFIX "tolerated\t"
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

static bool moltenvk_can_tolerate(const char *id)
{
#define RULE_NUMBER(NAME, ...) RULE_##NAME,
#define RULE_ID(NAME, vuid, ...) vuid,
#define TOLERATED_ID(NAME) ids[RULE_##NAME],
    enum {
        RULES(RULE_NUMBER) EXTENSION_RULES(RULE_NUMBER)
    };
    const char *const ids[] = {RULES(RULE_ID) EXTENSION_RULES(RULE_ID)};
    const char *const tolerated[] = {TOLERATED_RULES(TOLERATED_ID)};
    for (size_t i = 0; i < sizeof tolerated / sizeof *tolerated; i++) {
        if (strcmp(id, tolerated[i]) == 0)
            return true;
    }
    return false;
}

static void sort_tallies(struct tallies *tallies)
{
    if (tallies->count)
        qsort(tallies->items, tallies->count, sizeof *tallies->items, compare_tallies);
}

static void free_tallies(struct tallies *tallies)
{
    for (size_t i = 0; i < tallies->count; i++)
        free(tallies->items[i].line);
    free(tallies->items);
}

static void print_tolerated(const struct tallies *tallies)
{
    size_t total = 0;
    for (size_t i = 0; i < tallies->count; i++)
        total += tallies->items[i].count;
    if (total)
        print_error("strict: passed over %zu rule violation%s that MoltenVK tolerates", total,
                    total == 1 ? "" : "s");
    for (size_t i = 0; i < tallies->count; i++)
        fprintf(stderr, "%8zu  %s\n", tallies->items[i].count, tallies->items[i].line);
}

static void print_advice(const struct tallies *tallies)
{
    for (size_t i = 0; i < tallies->count; i++) {
        const char *id = after_prefix(tallies->items[i].line, RULE_PREFIX);
        if (id && moltenvk_can_tolerate(id))
            print_error("strict: MoltenVK can tolerate %s; --like-moltenvk passes it where "
                        "MoltenVK does",
                        id);
    }
}

static void print_tallies(const struct tallies *tallies)
{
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
    struct tallies tallies = {0}, tolerated = {0};
    char *line = NULL;
    size_t capacity = 0;
    bool complete = true;
    while (complete && getline(&line, &capacity, report) > 0) {
        line[strcspn(line, "\n")] = '\0';
        const char *id = after_prefix(line, TOLERATED_PREFIX);
        complete = (id ? count_line(&tolerated, id) : count_line(&tallies, line)) &&
                   (!copy || fprintf(copy, "%s\n", line) > 0);
    }
    complete = complete && feof(report);
    if (!complete)
        print_error("strict: cannot read or copy the whole report: %s", strerror(errno));

    sort_tallies(&tolerated);
    sort_tallies(&tallies);
    print_tolerated(&tolerated);
    print_advice(&tallies);
    if (tallies.count)
        print_tallies(&tallies);
    else if (complete)
        print_error("strict: no %srule broken, no call refused", tolerated.count ? "other " : "");

    free_tallies(&tolerated);
    free_tallies(&tallies);
    free(line);
    return complete && tallies.count == 0;
}
