#include "util/name_list.h"

#include <string.h>

#include "util/host_memory.h"

enum {
    MOST_ADDED = 4
};

bool name_list_init(struct name_list *list, const char *const *names, uint32_t count,
                    const VkAllocationCallbacks *callbacks)
{
    list->count = 0;
    list->names = host_alloc(callbacks, ((size_t)count + MOST_ADDED) * sizeof(*names),
                             VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    for (; list->names && list->count < count; list->count++)
        list->names[list->count] = names[list->count];
    return list->names != NULL;
}

void name_list_finish(struct name_list *list)
{
    host_free((void *)list->names);
}

bool name_list_has(const struct name_list *list, const char *name)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0)
            return true;
    }
    return false;
}

void name_list_add(struct name_list *list, const char *name)
{
    if (!name_list_has(list, name))
        list->names[list->count++] = name;
}

void name_list_remove(struct name_list *list, const char *name)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) != 0)
            list->names[kept++] = list->names[i];
    }
    list->count = kept;
}
