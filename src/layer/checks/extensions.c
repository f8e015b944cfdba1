#include "checks/extensions.h"

#include <stdio.h>
#include <string.h>

#include "checks/extension_table.h"
#include "util/numbers.h"

static const char *reason_against(const char *name)
{
#define FOLLOWED(name) "VK_" name,
#define UNFOLLOWED(name, reason) {"VK_" name, reason},
    /* Text in place, so that loading the layer has no pointers to fix. */
    static const char followed[][56] = {FOLLOWED_EXTENSIONS(FOLLOWED)};
    static const struct {
        const char *name, *reason;
    } unfollowed[] = {UNFOLLOWED_EXTENSIONS(UNFOLLOWED)};

    for (size_t i = 0; i < COUNT_OF(followed); i++) {
        if (strncmp(name, followed[i], sizeof(followed[i])) == 0)
            return NULL;
    }
    for (size_t i = 0; i < COUNT_OF(unfollowed); i++) {
        if (strcmp(name, unfollowed[i].name) == 0)
            return unfollowed[i].reason;
    }
    return "it is newer than this vkmetal";
}

struct unfollowed_extension find_unfollowed_extension(const struct name_list *extensions)
{
    struct unfollowed_extension found = {.reason = NULL};
    for (uint32_t i = 0; !found.reason && i < extensions->count; i++) {
        found.reason = reason_against(extensions->names[i]);
        if (found.reason)
            snprintf(found.name, sizeof(found.name), "%s", extensions->names[i]);
    }
    return found;
}
