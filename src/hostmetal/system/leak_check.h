/* GCC's runtime loses some memory for each class, which is no fault of the program's. Between
 * these calls a leak checker, if the program is built with one, overlooks what is allocated. */
#ifndef HOSTMETAL_SYSTEM_LEAK_CHECK_H
#define HOSTMETAL_SYSTEM_LEAK_CHECK_H

extern void lsan_disable(void) __asm__("__lsan_disable") __attribute__((weak));
extern void lsan_enable(void) __asm__("__lsan_enable") __attribute__((weak));

static inline void leak_check_pause(void)
{
    if (lsan_disable)
        lsan_disable();
}

static inline void leak_check_resume(void)
{
    if (lsan_enable)
        lsan_enable();
}

#endif
