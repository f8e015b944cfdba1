/* Judges the Metal structures that reach the test driver, and plays its own Metal extensions. */
#include <stdio.h>

#include "driver_parts.h"

void trespass(const char *call, const char *what)
{
    fprintf(stderr, "test driver: %s was given %s, which this driver lacks\n", call, what);
    test_driver.trespasses++;
}

static void judge(bool is_native, const char *call, const char *what)
{
    if (is_native)
        test_driver.native_uses++;
    else
        trespass(call, what);
}

void judge_handle_types(const char *call, VkExternalMemoryHandleTypeFlags types)
{
    types &= METAL_HANDLE_TYPES;
    if (types)
        judge(!(types & ~native_handle_types()), call, "a Metal handle type");
}

/* A link as it was before the real driver's view of the chain was edited in place. */
struct edit {
    VkBaseOutStructure *link;
    VkBaseOutStructure *next;
    VkExternalMemoryHandleTypeFlags handle_types;
};

struct edits {
    struct edit list[16];
    size_t count;
};

static VkExternalMemoryHandleTypeFlags *handle_types_of(VkBaseOutStructure *link)
{
    switch (link->sType) {
    case VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO:
        return &((VkExternalMemoryBufferCreateInfo *)link)->handleTypes;
    case VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO:
        return &((VkExternalMemoryImageCreateInfo *)link)->handleTypes;
    case VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO:
        return &((VkExportMemoryAllocateInfo *)link)->handleTypes;
    default:
        return NULL;
    }
}

static void remember(struct edits *edits, VkBaseOutStructure *link)
{
    VkExternalMemoryHandleTypeFlags *types = handle_types_of(link);
    if (edits->count < COUNT_OF(edits->list))
        edits->list[edits->count++] = (struct edit){link, link->pNext, types ? *types : 0};
}

static void undo(struct edits *edits)
{
    while (edits->count) {
        const struct edit *edit = &edits->list[--edits->count];
        VkExternalMemoryHandleTypeFlags *types = handle_types_of(edit->link);
        edit->link->pNext = edit->next;
        if (types)
            *types = edit->handle_types;
    }
}

/* Whether the structure belongs to one of the Metal extensions. */
static bool judge_structure(const char *call, const VkBaseOutStructure *link)
{
    if (link->sType >= VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT &&
        link->sType <= VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT) {
        judge(has_trait(TRAIT_METAL_OBJECTS), call, "a structure of VK_EXT_metal_objects");
        return true;
    }
    if (link->sType == VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT) {
        const VkImportMemoryMetalHandleInfoEXT *import = (const void *)link;
        judge(import->handleType & native_handle_types(), call, "a Metal memory import");
        return true;
    }
    return false;
}

/* Judges the chain behind `head` and hides its Metal parts from the real driver until undo(). */
static struct edits take_metal_parts(const char *call, VkBaseOutStructure *head)
{
    struct edits edits = {.count = 0};
    VkExternalMemoryHandleTypeFlags seen = 0;
    for (VkBaseOutStructure *previous = head; previous->pNext;) {
        VkBaseOutStructure *link = previous->pNext;
        VkExternalMemoryHandleTypeFlags *types = handle_types_of(link);
        seen |= types ? *types : 0;
        const bool has_metal_types = types && (*types & METAL_HANDLE_TYPES);
        if (has_metal_types) {
            judge_handle_types(call, *types);
            remember(&edits, link);
            *types &= ~METAL_HANDLE_TYPES;
        }
        if (judge_structure(call, link) || (has_metal_types && !*types)) {
            remember(&edits, previous);
            previous->pNext = link->pNext;
        } else {
            previous = link;
        }
    }
    test_driver.handle_types = seen;

    const VkImageCreateInfo *image = find_structure(head, VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    if ((seen & VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT) && image &&
        image->tiling != VK_IMAGE_TILING_LINEAR && has_trait(TRAIT_LINEAR_HOST_MEMORY))
        trespass(call, "host memory for an optimal image");
    return edits;
}

#define CREATIONS(X)                                                                               \
    X(AllocateMemory, VkMemoryAllocateInfo, VkDeviceMemory)                                        \
    X(CreateBuffer, VkBufferCreateInfo, VkBuffer)                                                  \
    X(CreateBufferView, VkBufferViewCreateInfo, VkBufferView)                                      \
    X(CreateEvent, VkEventCreateInfo, VkEvent)                                                     \
    X(CreateImage, VkImageCreateInfo, VkImage)                                                     \
    X(CreateImageView, VkImageViewCreateInfo, VkImageView)                                         \
    X(CreateSemaphore, VkSemaphoreCreateInfo, VkSemaphore)

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types. */
#define DEFINE_CREATION(name, Info, Handle)                                                        \
    static VKAPI_ATTR VkResult VKAPI_CALL judged_##name(                                           \
        VkDevice device, const Info *info, const VkAllocationCallbacks *allocator, Handle *handle) \
    {                                                                                              \
        if (call_fails())                                                                          \
            return VK_ERROR_OUT_OF_HOST_MEMORY;                                                    \
        union {                                                                                    \
            Info info;                                                                             \
            VkBaseOutStructure head;                                                               \
        } copy = {*info};                                                                          \
        struct edits edits = take_metal_parts("vk" #name, &copy.head);                             \
        VkResult result = NEXT(device, name)(device, &copy.info, allocator, handle);               \
        undo(&edits);                                                                              \
        return result;                                                                             \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
CREATIONS(DEFINE_CREATION)

PFN_vkVoidFunction creation_hook(const char *name)
{
#define CREATION_HOOK(name, Info, Handle) HOOK(name, judged_##name),
    static const struct hook hooks[] = {CREATIONS(CREATION_HOOK)};
    return find_hook(hooks, COUNT_OF(hooks), name);
}

static VKAPI_ATTR void VKAPI_CALL export_objects(VkDevice device, VkExportMetalObjectsInfoEXT *info)
{
    (void)device;
    test_driver.native_uses++;
    VkExportMetalDeviceInfoEXT *metal_device =
        find_structure(info, VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT);
    VkExportMetalBufferInfoEXT *buffer =
        find_structure(info, VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT);
    if (metal_device)
        metal_device->mtlDevice = &test_driver.native_object;
    if (buffer)
        buffer->mtlBuffer = &test_driver.native_object;
}

static VKAPI_ATTR VkResult VKAPI_CALL get_handle(VkDevice device,
                                                 const VkMemoryGetMetalHandleInfoEXT *info,
                                                 void **handle)
{
    (void)device;
    judge_handle_types("vkGetMemoryMetalHandleEXT", info->handleType);
    *handle = &test_driver.native_object;
    return VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL
get_handle_properties(VkDevice device, VkExternalMemoryHandleTypeFlagBits type, const void *handle,
                      VkMemoryMetalHandlePropertiesEXT *properties)
{
    (void)device;
    judge_handle_types("vkGetMemoryMetalHandlePropertiesEXT", type);
    properties->memoryTypeBits = 1;
    return handle == &test_driver.native_object ? VK_SUCCESS : VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

PFN_vkVoidFunction native_metal_hook(const char *name)
{
    static const struct hook objects[] = {HOOK(ExportMetalObjectsEXT, export_objects)};
    static const struct hook memory[] = {
        HOOK(GetMemoryMetalHandleEXT, get_handle),
        HOOK(GetMemoryMetalHandlePropertiesEXT, get_handle_properties),
    };
    PFN_vkVoidFunction hook = NULL;
    if (has_trait(TRAIT_METAL_OBJECTS))
        hook = find_hook(objects, COUNT_OF(objects), name);
    if (!hook && native_handle_types())
        hook = find_hook(memory, COUNT_OF(memory), name);
    return hook;
}
