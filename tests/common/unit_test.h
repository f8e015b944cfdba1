/* cmocka, and what tests that write files share. */
#ifndef TESTS_COMMON_UNIT_TEST_H
#define TESTS_COMMON_UNIT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A set-up and its teardown. */
int enter_empty_folder(void **state);
int remove_folder(void **state);

void expect_part(const char *text, const char *part);

#endif
