/*
 * Preloaded in sanitizer runs. The Vulkan loader unloads drivers and layers, after which their
 * globals look like leaks and their frames have no names to report or suppress.
 */
#include <dlfcn.h>

int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
