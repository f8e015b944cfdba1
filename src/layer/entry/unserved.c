#include "entry/unserved.h"

#include <string.h>

#include "checks/creation.h"
#include "util/numbers.h"

/* The chain goes down as it came, so that keeping a report changes nothing for the program. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are types. */
#define DEFINE_WATCHER(command, Info, Handle)                                                      \
    static VKAPI_ATTR VkResult VKAPI_CALL watch_##command(                                         \
        VkDevice handle, const Info *info, const VkAllocationCallbacks *callbacks, Handle *out)    \
    {                                                                                              \
        struct device *device = device_of(handle);                                                 \
        const struct call call = call_on(device, "vk" #command);                                   \
        size_t length = 0;                                                                         \
        if (info && chain_measure(info->pNext, CHAIN_MAX_LINKS, &length) == CHAIN_FINITE)          \
            check_chain_extensions(&call, info->pNext);                                            \
        return device->next.command(handle, info, callbacks, out);                                 \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#define CREATIONS(X)                                                                               \
    X(AllocateMemory, VkMemoryAllocateInfo, VkDeviceMemory)                                        \
    X(CreateBuffer, VkBufferCreateInfo, VkBuffer)                                                  \
    X(CreateBufferView, VkBufferViewCreateInfo, VkBufferView)                                      \
    X(CreateImage, VkImageCreateInfo, VkImage)                                                     \
    X(CreateImageView, VkImageViewCreateInfo, VkImageView)                                         \
    X(CreateSemaphore, VkSemaphoreCreateInfo, VkSemaphore)                                         \
    X(CreateEvent, VkEventCreateInfo, VkEvent)
CREATIONS(DEFINE_WATCHER)

struct named_function {
    const char *name;
    PFN_vkVoidFunction function;
};

PFN_vkVoidFunction unserved_command(const struct device *device, const char *name,
                                    PFN_vkVoidFunction next)
{
    /* The one hook that always stays: the device's record has to go when it does. */
    if (strcmp(name, "vkDestroyDevice") == 0)
        return (PFN_vkVoidFunction)hook_DestroyDevice;
    if (!next || !device->instance->settings.report_file ||
        !driver_gets_metal_objects(device->driver))
        return next;
#define WATCHER_ROW(command, Info, Handle) {"vk" #command, (PFN_vkVoidFunction)watch_##command},
    static const struct named_function watchers[] = {CREATIONS(WATCHER_ROW)};
    for (size_t i = 0; i < COUNT_OF(watchers); i++) {
        if (strcmp(name, watchers[i].name) == 0)
            return watchers[i].function;
    }
    return next;
}

static VkResult refuse(VkDevice handle, const char *name, enum message rule)
{
    const struct call call = call_on(device_of(handle), name);
    report(&call, rule, NULL, "the command's extension is not enabled");
    return VK_ERROR_EXTENSION_NOT_PRESENT;
}

static VKAPI_ATTR void VKAPI_CALL refuse_export(VkDevice handle, VkExportMetalObjectsInfoEXT *info)
{
    (void)refuse(handle, "vkExportMetalObjectsEXT", RULE_OBJECTS_NOT_ENABLED);
    VkBaseOutStructure *link = info ? (VkBaseOutStructure *)info->pNext : NULL;
    size_t length = 0;
    (void)chain_measure(link, CHAIN_MAX_EXPORT_LINKS, &length);
    for (; link && length > 0; length--, link = link->pNext) {
#define CLEAR(STYPE, Name, member)                                                                 \
    if (link->sType == VK_STRUCTURE_TYPE_EXPORT_METAL_##STYPE##_INFO_EXT)                          \
    ((VkExportMetal##Name##InfoEXT *)link)->member = NULL
        CLEAR(DEVICE, Device, mtlDevice);
        CLEAR(COMMAND_QUEUE, CommandQueue, mtlCommandQueue);
        CLEAR(BUFFER, Buffer, mtlBuffer);
        CLEAR(TEXTURE, Texture, mtlTexture);
        CLEAR(IO_SURFACE, IOSurface, ioSurface);
        CLEAR(SHARED_EVENT, SharedEvent, mtlSharedEvent);
    }
}

static VKAPI_ATTR VkResult VKAPI_CALL refuse_handle(VkDevice handle,
                                                    const VkMemoryGetMetalHandleInfoEXT *info,
                                                    void **out)
{
    (void)info;
    if (out)
        *out = NULL;
    return refuse(handle, "vkGetMemoryMetalHandleEXT", RULE_EXTERNAL_MEMORY_NOT_ENABLED);
}

static VKAPI_ATTR VkResult VKAPI_CALL
refuse_properties(VkDevice handle, VkExternalMemoryHandleTypeFlagBits type, const void *object,
                  VkMemoryMetalHandlePropertiesEXT *properties)
{
    (void)type;
    (void)object;
    if (properties)
        properties->memoryTypeBits = 0;
    return refuse(handle, "vkGetMemoryMetalHandlePropertiesEXT", RULE_EXTERNAL_MEMORY_NOT_ENABLED);
}

static const struct named_function refusals[] = {
    {"vkExportMetalObjectsEXT", (PFN_vkVoidFunction)refuse_export},
    {"vkGetMemoryMetalHandleEXT", (PFN_vkVoidFunction)refuse_handle},
    {"vkGetMemoryMetalHandlePropertiesEXT", (PFN_vkVoidFunction)refuse_properties},
};

void unserved_note_lookup(struct instance *instance, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        if (strcmp(name, refusals[i].name) == 0)
            instance->trampolines |= 1U << i;
    }
}

/*
 * A loader that does not know the command gives the program a trampoline, and asks once for each
 * device where it leads. NULL would crash the program without a word. Later requests are the
 * program's own, and Vulkan requires NULL for those.
 */
PFN_vkVoidFunction unserved_metal_command(struct device *device, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        const unsigned bit = 1U << i;
        if (strcmp(name, refusals[i].name) == 0 && (device->instance->trampolines & bit) &&
            !(atomic_fetch_or(&device->led_trampolines, bit) & bit))
            return refusals[i].function;
    }
    return NULL;
}
