#include "probes/capture.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness/check.h"

static int real_stderr = -1;

static const char *read_whole(int file, size_t *size)
{
    const off_t length = lseek(file, 0, SEEK_END);
    CHECK(length >= 0);
    char *text = case_alloc((size_t)length + 1);
    CHECK_EQ(pread(file, text, (size_t)length, 0), length);
    close(file);
    if (size)
        *size = (size_t)length;
    return text;
}

void capture_begin(void)
{
    const int file = memfd_create("stderr", 0);
    real_stderr = dup(STDERR_FILENO);
    CHECK(file >= 0 && real_stderr >= 0 && dup2(file, STDERR_FILENO) >= 0);
    close(file);
}

const char *capture_end(void)
{
    const int file = dup(STDERR_FILENO);
    CHECK(file >= 0 && dup2(real_stderr, STDERR_FILENO) >= 0);
    close(real_stderr);
    return read_whole(file, NULL);
}

const char *file_contents(const char *path, size_t *size)
{
    const int file = open(path, O_RDONLY);
    if (file < 0)
        FAIL("cannot open %s", path);
    return read_whole(file, size);
}

size_t count_lines_with(const char *text, const char *first, const char *second)
{
    size_t count = 0;
    while (*text) {
        const size_t length = strcspn(text, "\n");
        count += memmem(text, length, first, strlen(first)) &&
                 memmem(text, length, second, strlen(second));
        text += length + (text[length] == '\n');
    }
    return count;
}
