/* What happens when the library loads. */
#include "runtime/framework.h"
#include "runtime/selectors.h"
#include "system/leak_check.h"

/* The linker gathers every FRAMEWORK between these two. */
extern const struct framework *first_framework[] __asm__("__start_hostmetal_frameworks");
extern const struct framework *end_of_frameworks[] __asm__("__stop_hostmetal_frameworks");

static void define_classes(void)
{
    for (const struct framework **at = first_framework; at != end_of_frameworks; at++) {
        for (struct class_spec *const *spec = (*at)->classes; spec && *spec; spec++)
            class_register(*spec);
    }
    for (const struct framework **at = first_framework; at != end_of_frameworks; at++) {
        for (const struct category *const *category = (*at)->categories; category && *category;
             category++)
            category_attach(*category);
    }
    classes_prepare();
}

static void start_frameworks(void)
{
    for (int level = LEVEL_ABOVE_METAL; level >= LEVEL_RUNTIME; level--) {
        for (const struct framework **at = first_framework; at != end_of_frameworks; at++) {
            if ((int)(*at)->level == level && (*at)->init)
                (*at)->init();
        }
    }
}

/* As early as compiled Objective-C, for a test that links these objects into itself. */
__attribute__((constructor(101))) static void load(void)
{
    /* A runtime that believes in one thread frees dispatch tables while other threads read them. */
    objc_thread_add();
    leak_check_pause();
    selectors_init();
    define_classes();
    start_frameworks();
    leak_check_resume();
}
