/*
 * A rule's case runs one program twice: correct, when it must draw no message, and then with one
 * thing changed, when it must draw exactly its VUIDs. The program itself checks each outcome.
 */
#ifndef CASES_RULES_RULE_H
#define CASES_RULES_RULE_H

#include "harness/harness.h"

enum {
    RULE_MAX_OTHERS = 3
};

/* The first members of a row. `name` is a VUID without "VUID-", then optionally ":variant". */
#define RULE_ROW                                                                                   \
    const char *name;                                                                              \
    const char *also[RULE_MAX_OTHERS] /* The other rules that the same mistake breaks. */

/* The body sees `row` and `broken`. */
#define RULE_TABLE(sentence, table)                                                                \
    static void play_##sentence(const __typeof__((table)[0]) *row, bool broken);                   \
    CASE_TABLE(VKMETAL, sentence, table)                                                           \
    {                                                                                              \
        case_note("the correct program");                                                          \
        play_##sentence(row, false);                                                               \
        EXPECT_NO_MESSAGES();                                                                      \
        case_note("the broken program");                                                           \
        play_##sentence(row, true);                                                                \
        expect_rules(row->name, row->also);                                                        \
    }                                                                                              \
    static void play_##sentence(__attribute__((unused)) const __typeof__((table)[0]) *row,         \
                                bool broken)

/* RULE(sentence, name, other rules...) */
#define RULE(sentence, ...) RULE_WITH(sentence, __VA_ARGS__, NULL)
#define RULE_WITH(sentence, name, ...)                                                             \
    static const struct {                                                                          \
        RULE_ROW;                                                                                  \
    } only_##sentence[] = {{name, {__VA_ARGS__}}};                                                 \
    RULE_TABLE(sentence, only_##sentence)

#define EXPORT_RULE(number) "VkExportMetalObjectsInfoEXT-pNext-" number

void expect_rules(const char *name, const char *const also[RULE_MAX_OTHERS]);

/* The outcome of a call that takes or gives a handle. */
#define HANDLE_RESULT(refused) ((refused) ? VK_ERROR_INVALID_EXTERNAL_HANDLE : VK_SUCCESS)

#endif
