#include "runner/junit.h"

#include <string.h>

#include "runner/options.h"
#include "settings/text.h"

/* Of a character that XML allows; else 0. */
static size_t xml_character_length(const char *text)
{
    static const char *const noncharacters[] = {"\xef\xbf\xbe", "\xef\xbf\xbf"};
    for (size_t i = 0; i < COUNT_OF(noncharacters); i++)
        if (strncmp(text, noncharacters[i], strlen(noncharacters[i])) == 0)
            return 0;
    const bool is_control = (unsigned char)*text < ' ' && *text != '\n' && *text != '\t';
    return is_control ? 0 : text_character_length(text);
}

/* A case may print any bytes. Those that are no text become question marks. */
static void write_escaped(FILE *file, const char *text)
{
    while (*text) {
        const size_t length = xml_character_length(text);
        if (!length)
            fputc('?', file);
        else if (strchr("<>&\"", *text))
            fprintf(file, "&#%d;", *text);
        else
            fwrite(text, 1, length, file);
        text += length ? length : 1;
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
