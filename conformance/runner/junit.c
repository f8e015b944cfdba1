#include "runner/junit.h"

#include <string.h>

#include "runner/options.h"

/* A case may print any bytes, so only ASCII is trusted to be valid XML. */
static void write_escaped(FILE *file, const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (strchr("<>&\"", *c))
            fprintf(file, "&#%d;", *c);
        else
            fputc(*c == '\n' || *c == '\t' || (*c >= ' ' && *c <= '~') ? *c : '?', file);
    }
}

static void write_case(FILE *file, const struct result *result)
{
    fprintf(file, "    <testcase classname=\"%s\" name=\"",
            class_name(result->test_case->case_class));
    write_escaped(file, result->test_case->name);
    fprintf(file, "\" time=\"%.3f\">\n", result->seconds);
    if (result->verdict != VERDICT_PASSED) {
        fprintf(file, "      <%s message=\"",
                result->verdict == VERDICT_FAILED ? "failure" : "skipped");
        write_escaped(file, result->reason);
        fputs("\"/>\n", file);
    }
    if (result->output) {
        fputs("      <system-out>", file);
        write_escaped(file, result->output);
        fputs("</system-out>\n", file);
    }
    fputs("    </testcase>\n", file);
}

static void write_suite(FILE *file, enum case_class case_class, const struct result *results,
                        size_t count)
{
    size_t totals[VERDICT_COUNT] = {0};
    size_t tests = 0;
    double seconds = 0;
    for (size_t i = 0; i < count; i++) {
        if (results[i].test_case->case_class == case_class) {
            totals[results[i].verdict]++;
            tests++;
            seconds += results[i].seconds;
        }
    }
    if (!tests)
        return;
    fprintf(file,
            "  <testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
            "skipped=\"%zu\" time=\"%.3f\">\n",
            class_name(case_class), tests, totals[VERDICT_FAILED], totals[VERDICT_SKIPPED],
            seconds);
    for (size_t i = 0; i < count; i++)
        if (results[i].test_case->case_class == case_class)
            write_case(file, &results[i]);
    fputs("  </testsuite>\n", file);
}

void junit_write(FILE *file, const struct result *results, size_t count)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n", file);
    write_suite(file, CLASS_SPEC, results, count);
    write_suite(file, CLASS_VKMETAL, results, count);
    fputs("</testsuites>\n", file);
}
