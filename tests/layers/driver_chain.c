/* Judges the Metal structures that reach the test driver, and hides them from the real one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "driver_parts.h"

#define ZERO_INITIALIZE_FLAG 8U

/* The structures that the tests put ahead of a Metal one. */
#define SIZE(STYPE, type)                                                                          \
    {                                                                                              \
        VK_STRUCTURE_TYPE_##STYPE, sizeof(type)                                                    \
    }
static const struct {
    VkStructureType type;
    size_t size;
} sizes[] = {
    SIZE(EXPORT_MEMORY_ALLOCATE_INFO, VkExportMemoryAllocateInfo),
    SIZE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO, VkExternalMemoryBufferCreateInfo),
    SIZE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO, VkExternalMemoryImageCreateInfo),
    SIZE(IMAGE_FORMAT_LIST_CREATE_INFO, VkImageFormatListCreateInfo),
    SIZE(IMAGE_STENCIL_USAGE_CREATE_INFO, VkImageStencilUsageCreateInfo),
    SIZE(IMAGE_SWAPCHAIN_CREATE_INFO_KHR, VkImageSwapchainCreateInfoKHR),
    SIZE(IMPORT_MEMORY_HOST_POINTER_INFO_EXT, VkImportMemoryHostPointerInfoEXT),
    SIZE(MEMORY_ALLOCATE_FLAGS_INFO, VkMemoryAllocateFlagsInfo),
    SIZE(MEMORY_DEDICATED_ALLOCATE_INFO, VkMemoryDedicatedAllocateInfo),
    SIZE(MEMORY_OPAQUE_CAPTURE_ADDRESS_ALLOCATE_INFO, VkMemoryOpaqueCaptureAddressAllocateInfo),
    SIZE(MEMORY_PRIORITY_ALLOCATE_INFO_EXT, VkMemoryPriorityAllocateInfoEXT),
    SIZE(SEMAPHORE_TYPE_CREATE_INFO, VkSemaphoreTypeCreateInfo),
#ifdef VK_VERSION_1_4
    SIZE(BUFFER_USAGE_FLAGS_2_CREATE_INFO, VkBufferUsageFlags2CreateInfo),
#endif
};

static size_t size_of(VkStructureType type)
{
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (sizes[i].type == type)
            return sizes[i].size;
    }
    fprintf(stderr, "test driver: driver_chain.c lacks the size of structure type %d\n", type);
    abort();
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
    if (types & METAL_HANDLE_TYPES)
        judge(!(types & METAL_HANDLE_TYPES & ~native_handle_types()), call, "a Metal handle type");
    /* Each Metal type is compatible with itself alone. */
    if ((types & METAL_HANDLE_TYPES) && (types & (types - 1)))
        trespass(call, "handle types that are not compatible");
}

static bool names_handle_types(const VkBaseInStructure *link)
{
    return link->sType == VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO ||
           link->sType == VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO ||
           link->sType == VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO;
}

/* The three structures have one layout. */
static VkExternalMemoryHandleTypeFlags handle_types_of(const VkBaseInStructure *link)
{
    union real_link copy = {0};
    if (names_handle_types(link))
        memcpy(&copy, link, sizeof copy.exported);
    return copy.exported.handleTypes;
}

static bool is_metal_object_structure(const VkBaseInStructure *link)
{
    return link->sType >= VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT &&
           link->sType <= VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT;
}

static void judge_link(const char *call, const VkBaseInStructure *link)
{
    judge_handle_types(call, handle_types_of(link));
    if (is_metal_object_structure(link))
        judge(has_trait(TRAIT_METAL_OBJECTS), call, "a structure of VK_EXT_metal_objects");
    if (link->sType == VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT)
        judge(((const VkImportMemoryMetalHandleInfoEXT *)link)->handleType & native_handle_types(),
              call, "a Metal memory import");
}

enum fate {
    KEPT,
    DROPPED,
    CHANGED,
};

static enum fate fate_of(const VkBaseInStructure *link, bool is_heap)
{
    const VkExternalMemoryHandleTypeFlags types = handle_types_of(link);
    if (types == HEAP_HANDLE_TYPE && link->sType != VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO)
        return native_handle_types() & HEAP_HANDLE_TYPE ? CHANGED : DROPPED;
    if ((types & METAL_HANDLE_TYPES) || is_metal_object_structure(link) ||
        link->sType == VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT)
        return DROPPED;
    /* Host memory can be neither dedicated nor zeroed. A new heap is zero anyway. */
    if (is_heap && link->sType == VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO)
        return DROPPED;
    return is_heap && link->sType == VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO ? CHANGED : KEPT;
}

const void *translate_chain(const char *call, const void *chain, bool is_heap,
                            struct real_chain *real)
{
    const VkBaseInStructure *untouched = chain;
    real->handle_types = 0;
    for (const VkBaseInStructure *link = chain; link; link = link->pNext) {
        judge_link(call, link);
        real->handle_types |= handle_types_of(link);
        if (fate_of(link, is_heap) != KEPT)
            untouched = link->pNext;
    }

    /* The order of a chain means nothing, so each copy goes in front. */
    const void *head = untouched;
    union real_link *copy = real->links;
    for (const VkBaseInStructure *link = chain; link && link != untouched; link = link->pNext) {
        const enum fate fate = fate_of(link, is_heap);
        if (fate == DROPPED)
            continue;
        memcpy(copy, link, size_of(link->sType));
        if (fate == CHANGED && names_handle_types(link))
            copy->image.handleTypes = HOST_HANDLE_TYPE;
        else if (fate == CHANGED)
            copy->flags.flags &= ~ZERO_INITIALIZE_FLAG;
        copy->base.pNext = (VkBaseOutStructure *)head;
        head = copy++;
    }
    return head;
}
