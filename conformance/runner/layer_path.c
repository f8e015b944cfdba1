#include "runner/layer_path.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool locate(const char *program, char resolved[PATH_MAX])
{
    if (strchr(program, '/'))
        return realpath(program, resolved) != NULL;
    for (const char *folder = getenv("PATH"); folder && *folder;) {
        const size_t length = strcspn(folder, ":");
        char candidate[PATH_MAX];
        snprintf(candidate, sizeof(candidate), "%.*s%s%s", (int)length, folder, length ? "/" : "",
                 program);
        if (access(candidate, X_OK) == 0)
            return realpath(candidate, resolved) != NULL;
        folder += length + (folder[length] == ':');
    }
    return false;
}

void layer_path_add(const char *program)
{
    char folder[PATH_MAX];
    if (!locate(program, folder))
        return;
    *strrchr(folder, '/') = '\0';

    /* The loader ignores the second variable when the first is set. */
    const char *variable = getenv("VK_LAYER_PATH") ? "VK_LAYER_PATH" : "VK_ADD_LAYER_PATH";
    const char *others = getenv(variable);
    const size_t size =
        strlen(folder) + strlen(MANIFESTS_FROM_PROGRAM) + (others ? strlen(others) : 0) + 3;
    char *value = malloc(size);
    if (!value)
        return;
    const int length = snprintf(value, size, "%s/%s", folder, MANIFESTS_FROM_PROGRAM);
    if (!others || !strstr(others, value)) {
        if (others && *others)
            snprintf(value + length, size - (size_t)length, ":%s", others);
        setenv(variable, value, 1);
    }
    free(value);
}
