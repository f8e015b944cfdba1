/* Cases for the tests of the runner. Most of them fail, each in its own way. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/harness.h"

CASE(SPEC, good_required)
{
    puts("said by a passing case");
}

CASE(VKMETAL, good_promised)
{
    printf("seed %u\n", target.seed);
}

static const struct {
    const char *name;
    int value;
} rows[] = {{"one", 1}, {"two", 2}};

CASE_TABLE(SPEC, good_row, rows)
{
    printf("row %d\n", row->value);
}

CASE(SPEC, good_but_skipped)
{
    REQUIRE(getenv("NEVER_SET"), "a feature that is missing");
}

CASE(SPEC, bad_value)
{
    case_note("step %d", 7);
    CHECK_EQ(rows[1].value, 3);
}

CASE(SPEC, bad_bytes)
{
    CHECK_BYTES(bytes_repeat(8, 0x04030201), bytes_repeat(8, 0x04ff0201));
}

CASE(SPEC, bad_result)
{
    CHECK_VK(VK_TIMEOUT);
}

CASE(VKMETAL, bad_message)
{
    EXPECT_MESSAGES("06791");
}

CASE(VKMETAL, bad_crash)
{
    raise(SIGKILL);
}

CASE(VKMETAL, bad_exit)
{
    _exit(23);
}

CASE(SPEC, bad_text)
{
    /* Controls, a stray byte, an overlong form, a surrogate, a noncharacter, half a character. */
    static const char no_text[] = "\0\1\xff\xe0\x80\x80\xed\xa0\x80\xef\xbf\xbe\xc3";
    fwrite(no_text, 1, sizeof(no_text) - 1, stderr);
    FAIL("<a href=\"&\">]]> é 色 🎨");
}

CASE(SPEC, bad_flood)
{
    for (int i = 0; i < 100000; i++)
        fputs("a line of a flood\n", stderr);
    FAIL("after the flood");
}

/* Both processes keep SAMPLE_PIPE open, so its reader sees when the last of them is gone. */
CASE(SPEC, hang_with_a_child)
{
    const char *path = getenv("SAMPLE_PIPE");
    FILE *pipe = path ? fopen(path, "w") : NULL;
    signal(SIGTERM, SIG_IGN);
    if (fork() == 0 && pipe) {
        fputs("hanging\n", pipe);
        fflush(pipe);
    }
    for (;;)
        pause();
}

/* Opening a pipe blocks until its other end is opened, so these pass only side by side. */
static const struct {
    const char *name;
} modes[] = {{"r"}, {"w"}};

CASE_TABLE(SPEC, meet, modes)
{
    const char *path = getenv("SAMPLE_PIPE");
    REQUIRE(path, "SAMPLE_PIPE");
    FILE *pipe = fopen(path, row->name);
    CHECK(pipe);
    fclose(pipe);
}

CASE(SPEC, mirror_setting)
{
    const char *value = getenv("VKMETAL_FORCE_MIRROR");
    printf("force_mirror is %s\n", value ? value : "not set");
}
