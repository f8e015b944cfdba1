#include "runner/preload.h"

#ifdef __linux__

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/context.h"

enum {
    SCOUT_SECONDS = 30
};

static int print_library(struct dl_phdr_info *library, size_t size, void *list)
{
    (void)size;
    if (library->dlpi_name[0] == '/')
        fprintf(list, "%s\n", library->dlpi_name);
    return 0;
}

/* Only the loader knows which libraries they are, and only an instance makes it load them. */
static _Noreturn void scout(FILE *list)
{
    /* Whatever goes wrong here goes wrong in the cases too, which report it. */
    alarm(SCOUT_SECONDS);
    const int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
    }
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .enabledLayerCount = target.validation != VALIDATION_OFF,
                                 .ppEnabledLayerNames = &(const char *){VALIDATION_LAYER}};
    VkInstance instance;
    if (vkCreateInstance(&info, NULL, &instance) == VK_ERROR_LAYER_NOT_PRESENT) {
        info.enabledLayerCount = 0;
        vkCreateInstance(&info, NULL, &instance);
    }
    dl_iterate_phdr(print_library, list);
    fflush(list);
    _exit(0);
}

bool preload_for_forks(void)
{
    FILE *list = tmpfile();
    if (!list)
        return true;
    const pid_t child = fork();
    if (child == 0)
        scout(list);
    if (child > 0)
        waitpid(child, NULL, 0);
    rewind(list);
    for (char path[PATH_MAX]; fgets(path, sizeof(path), list);) {
        path[strcspn(path, "\n")] = '\0';
        dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    }
    fclose(list);
    return true;
}

#else

bool preload_for_forks(void)
{
    return false;
}

#endif
