/* Reading what this process writes to stderr, and to files. Texts live until the case ends. */
#ifndef TESTS_PROBES_CAPTURE_H
#define TESTS_PROBES_CAPTURE_H

#include <stddef.h>

/* Diverts descriptor 2. The stream `stderr` follows it, so a check that fails meanwhile is mute. */
void capture_begin(void);
const char *capture_end(void);

/* Fails the case if the file cannot be read. `size` may be NULL. */
const char *file_contents(const char *path, size_t *size);

/* The number of lines that contain both texts. */
size_t count_lines_with(const char *text, const char *first, const char *second);

#endif
