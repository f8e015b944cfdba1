#include "checks/creation.h"

#include "checks/metal_handle.h"
#include "util/numbers.h"

#define ALL_EXPORT_BITS ((VkFlags)(2 * EXPORT_BIT(SHARED_EVENT) - 1))
#define ON(NAME) (1U << CREATES_##NAME)

static const struct creation_rules {
    enum object_kind kind;
    VkExportMetalObjectTypeFlagsEXT exports;
    enum message wrong_export, foreign_structure, repeated_structure;
} creation_rules[] = {
    [CREATES_INSTANCE] = {OBJECT_INSTANCE, EXPORT_BIT(DEVICE) | EXPORT_BIT(COMMAND_QUEUE),
                          RULE_INSTANCE_EXPORT_TYPE, RULE_INSTANCE_CHAIN, 0},
    [CREATES_DEVICE] = {OBJECT_DEVICE, 0, 0, RULE_DEVICE_CHAIN, 0},
    [CREATES_MEMORY] = {OBJECT_DEVICE_MEMORY, EXPORT_BIT(BUFFER), RULE_MEMORY_EXPORT_TYPE,
                        RULE_MEMORY_CHAIN, RULE_MEMORY_UNIQUE},
    [CREATES_BUFFER] = {OBJECT_BUFFER, 0, 0, RULE_BUFFER_CHAIN, 0},
    [CREATES_BUFFER_VIEW] = {OBJECT_BUFFER_VIEW, EXPORT_BIT(TEXTURE), RULE_BUFFER_VIEW_EXPORT_TYPE,
                             RULE_BUFFER_VIEW_CHAIN, 0},
    [CREATES_IMAGE] = {OBJECT_IMAGE, EXPORT_BIT(TEXTURE) | EXPORT_BIT(IOSURFACE),
                       RULE_IMAGE_EXPORT_TYPE, RULE_IMAGE_CHAIN, RULE_IMAGE_UNIQUE},
    [CREATES_IMAGE_VIEW] = {OBJECT_IMAGE_VIEW, EXPORT_BIT(TEXTURE), RULE_IMAGE_VIEW_EXPORT_TYPE,
                            RULE_IMAGE_VIEW_CHAIN, 0},
    [CREATES_SEMAPHORE] = {OBJECT_SEMAPHORE, EXPORT_BIT(SHARED_EVENT), RULE_SEMAPHORE_EXPORT_TYPE,
                           RULE_SEMAPHORE_CHAIN, RULE_SEMAPHORE_UNIQUE},
    [CREATES_EVENT] = {OBJECT_EVENT, EXPORT_BIT(SHARED_EVENT), RULE_EVENT_EXPORT_TYPE,
                       RULE_EVENT_CHAIN, RULE_EVENT_UNIQUE},
};

/* Every structure of the two extensions, and the creations that it may extend. */
static const struct metal_structure {
    VkStructureType type;
    const char *name;
    unsigned extends;
    bool may_repeat;
    bool is_external_memory;
} metal_structures[] = {
    {VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT, "VkExportMetalObjectCreateInfoEXT",
     ~(ON(DEVICE) | ON(BUFFER)), true, false},
    {VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT, "VkImportMetalBufferInfoEXT", ON(MEMORY),
     false, false},
    {VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT, "VkImportMetalTextureInfoEXT", ON(IMAGE),
     true, false},
    {VK_STRUCTURE_TYPE_IMPORT_METAL_IO_SURFACE_INFO_EXT, "VkImportMetalIOSurfaceInfoEXT", ON(IMAGE),
     false, false},
    {VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT, "VkImportMetalSharedEventInfoEXT",
     ON(SEMAPHORE) | ON(EVENT), false, false},
    {VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT, "VkImportMemoryMetalHandleInfoEXT",
     ON(MEMORY), false, true},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT, "VkExportMetalObjectsInfoEXT", 0, false,
     false},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT, "VkExportMetalDeviceInfoEXT", 0, false, false},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT, "VkExportMetalCommandQueueInfoEXT", 0,
     false, false},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT, "VkExportMetalBufferInfoEXT", 0, false, false},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT, "VkExportMetalTextureInfoEXT", 0, false,
     false},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_IO_SURFACE_INFO_EXT, "VkExportMetalIOSurfaceInfoEXT", 0, false,
     false},
    {VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT, "VkExportMetalSharedEventInfoEXT", 0,
     false, false},
    {VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT, "VkMemoryMetalHandlePropertiesEXT", 0,
     false, true},
    {VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT, "VkMemoryGetMetalHandleInfoEXT", 0, false,
     true},
};

bool check_chain(const struct call *call, const void *first, size_t limit, size_t *length)
{
    const enum chain_shape shape = chain_measure(first, limit, length);
    if (shape == CHAIN_CYCLIC)
        report(call, NOTICE_CHAIN, NULL,
               "the pNext chain is cyclic: it returns to a structure that it already passed");
    else if (shape == CHAIN_TOO_LONG)
        report(call, NOTICE_CHAIN, NULL, "the pNext chain has more than %zu structures", limit);
    return shape == CHAIN_FINITE;
}

static const struct metal_structure *find_metal_structure(VkStructureType type)
{
    for (size_t row = 0; row < COUNT_OF(metal_structures); row++) {
        if (metal_structures[row].type == type)
            return &metal_structures[row];
    }
    return NULL;
}

/* share_all is an invitation to leave the extensions off; like_moltenvk only puts up with it. */
static bool must_enable_extensions(const struct device *device)
{
    return !device->share_all || device->instance->settings.like_moltenvk;
}

void check_objects_enabled(const struct call *call, const char *what)
{
    const struct device *device = call->device;
    if (!device->enabled.metal_objects && driver_gets_metal_objects(device->driver) &&
        must_enable_extensions(device))
        report(call, RULE_OBJECTS_NOT_ENABLED, NULL,
               "%s is used, and the device has not enabled VK_EXT_metal_objects", what);
}

void check_external_memory_enabled(const struct call *call, const char *what)
{
    const struct device *device = call->device;
    if (!device->enabled.external_memory_metal && driver_gets_handle_types(device->driver) &&
        must_enable_extensions(device))
        report(call, RULE_EXTERNAL_MEMORY_NOT_ENABLED, NULL,
               "%s is used, and the device has not enabled VK_EXT_external_memory_metal", what);
}

static VkExternalMemoryHandleTypeFlags handle_types_in(const VkBaseInStructure *link)
{
    switch (link->sType) {
    case VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO:
        return ((const VkExportMemoryAllocateInfo *)link)->handleTypes;
    case VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO:
        return ((const VkExternalMemoryBufferCreateInfo *)link)->handleTypes;
    case VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO:
        return ((const VkExternalMemoryImageCreateInfo *)link)->handleTypes;
    default:
        return 0;
    }
}

void check_chain_extensions(const struct call *call, const void *first)
{
    CHAIN_FOR_EACH (link, first) {
        const struct metal_structure *structure = find_metal_structure(link->sType);
        if (structure && !structure->is_external_memory)
            check_objects_enabled(call, structure->name);
        else if (structure || (handle_types_in(link) & METAL_HANDLE_TYPES))
            check_external_memory_enabled(call,
                                          structure ? structure->name : "a Metal handle type");
    }
}

static bool is_native(const struct device *device, const struct metal_structure *structure,
                      const VkBaseInStructure *link)
{
    if (!device)
        return false;
    if (!structure->is_external_memory)
        return device->driver->has_metal_objects;
    const VkImportMemoryMetalHandleInfoEXT *import = (const VkImportMemoryMetalHandleInfoEXT *)link;
    return structure->extends &&
           driver_takes_handle(device->driver, import->handleType, import->handle);
}

static void declare(struct creation *creation, const struct call *call,
                    const struct creation_rules *rules, VkFlags type)
{
    const struct object subject = {.kind = rules->kind};
    if (type && !is_one_bit_of(type, ALL_EXPORT_BITS))
        report(call, RULE_EXPORT_TYPE_VALUE, &subject, "exportObjectType is 0x%x", type);
    if (!is_one_bit_of(type, rules->exports))
        report(call, rules->wrong_export, &subject, "exportObjectType is 0x%x", type);
    creation->declared |= type & rules->exports;
}

static void gather(struct creation *creation, const VkBaseInStructure *link)
{
    switch ((int)link->sType) {
    case VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT:
        creation->buffer = (const VkImportMetalBufferInfoEXT *)link;
        break;
    case VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT:
        creation->texture = (const VkImportMetalTextureInfoEXT *)link;
        break;
    case VK_STRUCTURE_TYPE_IMPORT_METAL_IO_SURFACE_INFO_EXT:
        creation->surface = (const VkImportMetalIOSurfaceInfoEXT *)link;
        break;
    case VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT:
        creation->event = (const VkImportMetalSharedEventInfoEXT *)link;
        break;
    default:
        creation->handle = (const VkImportMemoryMetalHandleInfoEXT *)link;
        break;
    }
}

VkResult creation_init(struct creation *creation, const struct call *call, enum creates creates,
                       const void *first)
{
    chain_init(&creation->chain, first,
               call->device ? call->device->callbacks : call->instance->callbacks);
    creation->declared = 0;
    creation->buffer = NULL;
    creation->texture = NULL;
    creation->surface = NULL;
    creation->event = NULL;
    creation->handle = NULL;
    size_t length = 0;
    if (first && !check_chain(call, first, CHAIN_MAX_LINKS, &length))
        return VK_ERROR_INITIALIZATION_FAILED;

    if (call->device)
        check_chain_extensions(call, first);

    const struct creation_rules *rules = &creation_rules[creates];
    const struct object subject = {.kind = rules->kind};
    unsigned seen = 0;
    CHAIN_FOR_EACH (link, first) {
        const struct metal_structure *structure = find_metal_structure(link->sType);
        if (!structure || is_native(call->device, structure, link))
            continue;
        const ptrdiff_t row = structure - metal_structures;
        const bool is_repeat = seen & (1U << row);
        seen |= 1U << row;
        if (!(structure->extends & (1U << creates)))
            report(call, rules->foreign_structure, &subject, "the chain has a %s", structure->name);
        else if (link->sType == VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT)
            declare(creation, call, rules,
                    ((const VkExportMetalObjectCreateInfoEXT *)link)->exportObjectType);
        else if (!is_repeat)
            gather(creation, link);
        else if (!structure->may_repeat)
            report(call, rules->repeated_structure, &subject, "the chain has more than one %s",
                   structure->name);
    }
    for (size_t row = 0; seen >> row; row++) {
        if (seen & (1U << row))
            chain_remove(&creation->chain, metal_structures[row].type);
    }
    return creation->chain.out_of_memory ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

void creation_finish(struct creation *creation)
{
    chain_finish(&creation->chain);
}

int check_plane(const struct call *call, const struct object *subject,
                const struct plane_rules *rules, VkImageAspectFlagBits plane, uint32_t plane_count)
{
    if (plane == VK_IMAGE_ASPECT_PLANE_0_BIT)
        return 0;
    /* To MoltenVK anything without these bits is plane 0. */
    const bool is_first = !(plane & (VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT));
    const VkFlags all_aspects = 2 * VK_IMAGE_ASPECT_MEMORY_PLANE_3_BIT_EXT - 1;
    if (plane && !is_one_bit_of(plane, all_aspects))
        report_judged(call, is_first, rules->invalid_value, subject, "plane is 0x%x", plane);

    const int index =
        (plane == VK_IMAGE_ASPECT_PLANE_1_BIT) + 2 * (plane == VK_IMAGE_ASPECT_PLANE_2_BIT);
    if (index == 0)
        report_judged(call, is_first, rules->not_a_plane, subject, "plane is 0x%x", plane);
    if (plane_count == 1)
        report_judged(call, is_first, rules->not_first_plane, subject,
                      "plane is 0x%x, and the format has one plane", plane);
    if (plane_count == 2 && index == 2)
        report(call, rules->missing_plane, subject,
               "plane 2 was named, and the format has two planes");
    return (uint32_t)index < plane_count ? index : -1;
}
