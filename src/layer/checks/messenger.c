#include "checks/messenger.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "core/device.h"
#include "handles/image_handles.h"
#include "util/chain.h"

static struct messenger describe(VkDebugUtilsMessengerEXT handle,
                                 const VkDebugUtilsMessengerCreateInfoEXT *info)
{
    return (struct messenger){handle, info->messageSeverity, info->messageType,
                              info->pfnUserCallback, info->pUserData};
}

struct reporter *reporter_new(const VkInstanceCreateInfo *info,
                              const VkAllocationCallbacks *callbacks)
{
    struct reporter *reporter =
        host_alloc(callbacks, sizeof(*reporter), VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE);
    if (!reporter)
        return NULL;
    pthread_mutex_init(&reporter->lock, NULL);
    CHAIN_FOR_EACH (link, info->pNext) {
        if (link->sType == VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT &&
            !ARRAY_APPEND(callbacks, &reporter->messengers,
                          describe(VK_NULL_HANDLE, (const void *)link))) {
            reporter_free(reporter);
            return NULL;
        }
    }
    return reporter;
}

void reporter_free(struct reporter *reporter)
{
    if (!reporter)
        return;
    reporter_print_repeats(reporter);
    ARRAY_FINISH(&reporter->messengers);
    pthread_mutex_destroy(&reporter->lock);
    host_free(reporter);
}

void reporter_print_repeats(struct reporter *reporter)
{
    pthread_mutex_lock(&reporter->lock);
    for (uint32_t i = 0; i < reporter->repeat_count; i++) {
        struct repeat *repeat = &reporter->repeats[i];
        if (repeat->count > 1)
            fprintf(stderr, "vkmetal: %s: repeated, %" PRIu64 " times in all\n", repeat->id,
                    repeat->count);
        repeat->count = 1;
    }
    pthread_mutex_unlock(&reporter->lock);
}

static void print_once(struct reporter *reporter, const VkDebugUtilsMessengerCallbackDataEXT *data,
                       uint64_t fingerprint)
{
    /* Once the table is half full, the id alone makes a repeat, which leaves a place for each. */
    const bool full = reporter->repeat_count >= REPORTER_MAX_KINDS / 2;
    for (uint32_t i = 0; i < reporter->repeat_count; i++) {
        struct repeat *repeat = &reporter->repeats[i];
        if (repeat->id == data->pMessageIdName && (full || repeat->fingerprint == fingerprint)) {
            repeat->count++;
            return;
        }
    }
    reporter->repeats[reporter->repeat_count++] =
        (struct repeat){data->pMessageIdName, fingerprint, 1};
    fprintf(stderr, "%s\n", data->pMessage);
}

void reporter_send(struct reporter *reporter, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                   VkDebugUtilsMessageTypeFlagsEXT type,
                   const VkDebugUtilsMessengerCallbackDataEXT *data, uint64_t fingerprint)
{
    /* A chained messenger stands in only while the program has made none of its own. */
    bool has_created = false;
    ARRAY_FOR_EACH (messenger, &reporter->messengers)
        has_created |= messenger->handle != VK_NULL_HANDLE;

    bool delivered = false;
    ARRAY_FOR_EACH (messenger, &reporter->messengers) {
        if ((messenger->handle || !has_created) && (messenger->severities & severity) &&
            (messenger->types & type) && messenger->callback) {
            messenger->callback(severity, type, data, messenger->user_data);
            delivered = true;
        }
    }
    if (!delivered)
        print_once(reporter, data, fingerprint);
}

VkResult hook_CreateDebugUtilsMessengerEXT(VkInstance handle,
                                           const VkDebugUtilsMessengerCreateInfoEXT *info,
                                           const VkAllocationCallbacks *callbacks,
                                           VkDebugUtilsMessengerEXT *messenger)
{
    struct instance *instance = instance_of(handle);
    const VkResult result =
        instance->next.CreateDebugUtilsMessengerEXT(handle, info, callbacks, messenger);
    if (result != VK_SUCCESS)
        return result;
    pthread_mutex_lock(&instance->reporter->lock);
    const bool added = ARRAY_APPEND(instance->callbacks, &instance->reporter->messengers,
                                    describe(*messenger, info));
    pthread_mutex_unlock(&instance->reporter->lock);
    if (added)
        return VK_SUCCESS;
    instance->next.DestroyDebugUtilsMessengerEXT(handle, *messenger, callbacks);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

void hook_DestroyDebugUtilsMessengerEXT(VkInstance handle, VkDebugUtilsMessengerEXT messenger,
                                        const VkAllocationCallbacks *callbacks)
{
    struct instance *instance = instance_of(handle);
    struct reporter *reporter = instance->reporter;
    pthread_mutex_lock(&reporter->lock);
    struct messenger *known = reporter->messengers.items;
    for (uint32_t i = 0; messenger && i < reporter->messengers.count; i++) {
        if (known[i].handle == messenger) {
            known[i] = known[--reporter->messengers.count];
            break;
        }
    }
    pthread_mutex_unlock(&reporter->lock);
    instance->next.DestroyDebugUtilsMessengerEXT(handle, messenger, callbacks);
}

static struct object *find_named(struct device *device, const VkDebugUtilsObjectNameInfoEXT *info)
{
    if (info->objectType == VK_OBJECT_TYPE_DEVICE)
        return &device->object;
    if (info->objectType == VK_OBJECT_TYPE_INSTANCE)
        return &device->instance->object;
    for (enum object_kind kind = 0; kind < OBJECT_TABLE_COUNT; kind++) {
        if (object_kind_type(kind) == info->objectType)
            return map_get(&device->objects[kind], info->objectHandle);
    }
    return NULL;
}

VkResult hook_SetDebugUtilsObjectNameEXT(VkDevice handle, const VkDebugUtilsObjectNameInfoEXT *info)
{
    struct device *device = device_of(handle);
    struct instance *instance = device->instance;
    const PFN_vkSetDebugUtilsObjectNameEXT set_below =
        instance->debug_next.SetDebugUtilsObjectNameEXT;
    struct object *object = device_is_served(device) ? find_named(device, info) : NULL;
    char *name = NULL;
    if (object && info->pObjectName && *info->pObjectName) {
        const size_t size = strlen(info->pObjectName) + 1;
        name = host_alloc(object == &instance->object ? instance->callbacks : device->callbacks,
                          size, VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
        if (!name)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        memcpy(name, info->pObjectName, size);
    }
    VkDebugUtilsObjectNameInfoEXT below = *info;
    below.objectHandle = driver_handle_of(handle, info->objectType, info->objectHandle);
    const VkResult result = set_below(handle, &below);
    if (object && result == VK_SUCCESS) {
        pthread_mutex_lock(&instance->reporter->lock);
        char *old = object->name;
        object->name = name;
        name = old;
        pthread_mutex_unlock(&instance->reporter->lock);
    }
    host_free(name);
    return result;
}

VkResult hook_SetDebugUtilsObjectTagEXT(VkDevice handle, const VkDebugUtilsObjectTagInfoEXT *info)
{
    VkDebugUtilsObjectTagInfoEXT below = *info;
    below.objectHandle = driver_handle_of(handle, info->objectType, info->objectHandle);
    return device_of(handle)->instance->debug_next.SetDebugUtilsObjectTagEXT(handle, &below);
}
