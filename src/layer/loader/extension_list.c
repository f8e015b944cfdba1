#include "loader/extension_list.h"

#include <string.h>

#include "util/host_memory.h"

enum {
    MOST_ADDED = 3
};

bool extension_list_init(struct extension_list *list, const char *const *names, uint32_t count,
                         const VkAllocationCallbacks *callbacks)
{
    list->count = 0;
    list->names = host_alloc(callbacks, ((size_t)count + MOST_ADDED) * sizeof(*names),
                             VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    for (; list->names && list->count < count; list->count++)
        list->names[list->count] = names[list->count];
    return list->names != NULL;
}

void extension_list_finish(struct extension_list *list)
{
    host_free((void *)list->names);
}

bool extension_list_has(const struct extension_list *list, const char *name)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0)
            return true;
    }
    return false;
}

void extension_list_add(struct extension_list *list, const char *name)
{
    if (!extension_list_has(list, name))
        list->names[list->count++] = name;
}

void extension_list_remove(struct extension_list *list, const char *name)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) != 0)
            list->names[kept++] = list->names[i];
    }
    list->count = kept;
}
