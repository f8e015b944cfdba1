/* Where an instance's messages go: its VK_EXT_debug_utils messengers, or else stderr. */
#ifndef LAYER_CHECKS_MESSENGER_H
#define LAYER_CHECKS_MESSENGER_H

#include <pthread.h>

#include "util/array.h"

struct messenger {
    VkDebugUtilsMessengerEXT handle; /* Null for one chained to the instance's creation. */
    VkDebugUtilsMessageSeverityFlagsEXT severities;
    VkDebugUtilsMessageTypeFlagsEXT types;
    PFN_vkDebugUtilsMessengerCallbackEXT callback;
    void *user_data;
};

enum {
    REPORTER_MAX_KINDS = 256
};

struct reporter {
    pthread_mutex_t lock; /* Also guards every object's debug name. */
    ARRAY(struct messenger) messengers;
    /* What stderr has seen. Fixed in size, so reporting never allocates. */
    struct repeat {
        const char *id;
        uint64_t fingerprint;
        uint64_t count;
    } repeats[REPORTER_MAX_KINDS];
    uint32_t repeat_count;
};

/* NULL when memory ran out. */
struct reporter *reporter_new(const VkInstanceCreateInfo *info,
                              const VkAllocationCallbacks *callbacks);
/* NULL is ignored. */
void reporter_free(struct reporter *reporter);

/* With the lock held. On stderr, a message whose id and fingerprint came before is only counted;
 * `data->pMessageIdName` must be static. */
void reporter_send(struct reporter *reporter, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                   VkDebugUtilsMessageTypeFlagsEXT type,
                   const VkDebugUtilsMessengerCallbackDataEXT *data, uint64_t fingerprint);
void reporter_print_repeats(struct reporter *reporter);

#endif
