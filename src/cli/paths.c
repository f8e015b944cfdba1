#include "paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <vkmetal/vulkan.h>

#include "command.h"
#include "old_loader.h"

static bool find_command(char path[PATH_MAX])
{
#ifdef __APPLE__
    char link[PATH_MAX];
    uint32_t size = sizeof link;
    return _NSGetExecutablePath(link, &size) == 0 && realpath(link, path);
#else
    return realpath("/proc/self/exe", path);
#endif
}

bool path_beside_command(const char *relative, char path[PATH_MAX])
{
    char folder[PATH_MAX], joined[2 * PATH_MAX];
    if (!find_command(folder)) {
        print_error("cannot find where this command is: %s", strerror(errno));
        return false;
    }
    *strrchr(folder, '/') = '\0';
    snprintf(joined, sizeof joined, "%s/%s", folder, relative);
    if (!realpath(joined, path)) {
        print_error("the installation is incomplete: %s: %s", joined, strerror(errno));
        return false;
    }
    return true;
}

bool set_variable(const char *name, const char *value)
{
    if (setenv(name, value, 1) == 0)
        return true;
    print_error("cannot set %s: %s", name, strerror(errno));
    return false;
}

/* Takes `item` out of a variable's colon-separated list and, if asked, puts it first. */
static bool edit_list(const char *variable, const char *item, bool put_first)
{
    const char *old = getenv(variable);
    if (!old)
        return !put_first || set_variable(variable, item);
    char *list = malloc(strlen(item) + strlen(old) + 2);
    if (!list) {
        print_error("out of memory");
        return false;
    }
    char *end = stpcpy(list, put_first ? item : "");
    while (*old) {
        size_t length = strcspn(old, ":");
        if (length && (length != strlen(item) || strncmp(old, item, length) != 0))
            end += sprintf(end, "%s%.*s", end == list ? "" : ":", (int)length, old);
        old += length + (old[length] == ':');
    }
    bool done = set_variable(variable, list);
    free(list);
    return done;
}

bool make_layer_findable(void)
{
    char manifest[PATH_MAX];
    if (!path_beside_command(MANIFEST_FROM_BIN, manifest))
        return false;
    if (strchr(manifest, ':')) {
        print_error("the Vulkan loader cannot search a path with a colon in it: %s", manifest);
        return false;
    }
    /*
     * Some loaders stack layers in the order found, not the order named, so the file itself goes
     * first: its folder may hold other layers. VK_LAYER_PATH, if set, hides VK_ADD_LAYER_PATH.
     */
    return edit_list(getenv("VK_LAYER_PATH") ? "VK_LAYER_PATH" : "VK_ADD_LAYER_PATH", manifest,
                     true) &&
           hide_repeated_manifests(manifest);
}

bool enable_layer(void)
{
    return make_layer_findable() && edit_list("VK_INSTANCE_LAYERS", VKMETAL_LAYER_NAME, true);
}

bool disable_layer(void)
{
    return edit_list("VK_INSTANCE_LAYERS", VKMETAL_LAYER_NAME, false);
}
