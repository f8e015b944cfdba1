/* A changeable copy of a list of enabled extension names. */
#ifndef LAYER_LOADER_EXTENSION_LIST_H
#define LAYER_LOADER_EXTENSION_LIST_H

#include <stdbool.h>

#include "util/vulkan.h"

struct extension_list {
    const char **names;
    uint32_t count;
};

/* Leaves room for the few names that the layer adds. Finish it even when this fails. */
bool extension_list_init(struct extension_list *list, const char *const *names, uint32_t count,
                         const VkAllocationCallbacks *callbacks);
void extension_list_finish(struct extension_list *list);

bool extension_list_has(const struct extension_list *list, const char *name);
void extension_list_add(struct extension_list *list, const char *name);
void extension_list_remove(struct extension_list *list, const char *name);

#endif
