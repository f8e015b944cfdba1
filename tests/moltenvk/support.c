#include "support.h"

#include <stdlib.h>
#include <unistd.h>

static char path[] = "/tmp/vkmetal-test-report-XXXXXX";

static void remove_file(void *name)
{
    unlink(name);
}

void report_file_begin(void)
{
    const int file = mkstemp(path);
    CHECK(file >= 0);
    close(file);
    case_defer(remove_file, path);
    setenv("VKMETAL_REPORT_FILE", path, 1);
}

const char *report_file_text(void)
{
    return file_contents(path, NULL);
}
