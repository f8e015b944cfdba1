/* A changeable copy of a list of enabled extension names. */
#ifndef LAYER_UTIL_NAME_LIST_H
#define LAYER_UTIL_NAME_LIST_H

#include <stdbool.h>

#include "util/vulkan.h"

struct name_list {
    const char **names;
    uint32_t count;
};

/* Leaves room for the few names that the layer adds. Finish it even when this fails. */
bool name_list_init(struct name_list *list, const char *const *names, uint32_t count,
                    const VkAllocationCallbacks *callbacks);
void name_list_finish(struct name_list *list);

bool name_list_has(const struct name_list *list, const char *name);
void name_list_add(struct name_list *list, const char *name);
void name_list_remove(struct name_list *list, const char *name);

#endif
