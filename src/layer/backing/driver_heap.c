/* The driver owns the bytes and exports them as an MTLHeap, on which Metal's objects are made. */
#include "backing/backings.h"
#include "backing/driver_image.h"
#include "backing/heap_probe.h"
#include "backing/heap_storage.h"
#include "backing/shared_memory.h"
#include "backing/storage.h"

#define NO_HEAPS "the driver exports no MTLHeap"

static const char *plan_image(struct device *device, const struct image *image,
                              struct image_form *form)
{
    const struct shared_image *shared = image->shared;
    if (!driver_has_heaps(device->driver))
        return NO_HEAPS;
    if (storage_is_imported(shared))
        return "its Metal objects are the program's";
    if (shared->storage_kind == STORAGE_SURFACE)
        return "an IOSurface cannot be on a heap";
    /* Nothing else can share samples, so for those the settings give way. */
    const bool has_choice = image->samples == VK_SAMPLE_COUNT_1_BIT;
    if (has_choice && device->instance->settings.force_mirror)
        return "the force_mirror setting is on";
    if (has_choice && shared->storage_kind == STORAGE_PRIVATE_TEXTURE)
        return "its texture is to be private";
    if (kind_is_linear(image->kind) && !(image->handle_types & HEAP_HANDLE_TYPE))
        return "it is linear";
    if (storage_is_one_dimensional(image))
        return "the driver's texture is 2D, and the program's is 1D";
    if (image->has_other_options || image->initial_layout == VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT)
        return "it has options that a probe cannot repeat";
    struct image_form twin;
    if (image_metal_types(device, image) && !(image->handle_types & HEAP_HANDLE_TYPE) &&
        !host_alias_backing.plan_image(device, image, &twin))
        return "it may yet meet an import, which only a linear image can be on";
    *form = image_shared_form(device, image);
    return image_form_add_type(device, image, form, HEAP_HANDLE_TYPE)
               ? NULL
               : "the driver puts no such image on a heap";
}

static VkResult create_on_own_heaps(const struct call *call, struct image *image,
                                    struct memory_place *places)
{
    struct device *device = call->device;
    struct heap_place heaps[MAX_PLANES] = {0};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < image_driver_binding_count(image); i++) {
        result = heap_allocate_for_image(device, image, i, &heaps[i].heap);
        places[i].memory = image->memory[i].own;
    }
    if (result == VK_SUCCESS)
        result = storage_conclude(call, image, heap_storage_create(device, image, heaps));
    for (uint32_t i = 0; i < MAX_PLANES; i++)
        vkmtl_release(heaps[i].heap);
    return result;
}

static VkResult create_image(const struct call *call, struct image *image,
                             struct memory_place *places, const char **obstacle)
{
    const struct shared_image *shared = image->shared;
    if (image_has_storage(image))
        *obstacle = "it was exported before it was bound";
    else if (!(image->form.handle_types & HEAP_HANDLE_TYPE))
        *obstacle = "the driver's image was not made for a heap";
    for (uint32_t i = 0; shared->placement != PLACED_BY_LAYER && i < image_binding_count(image);
         i++) {
        const struct memory *memory = shared->bindings[i].memory;
        if (!*obstacle && (!memory || memory->source != MEMORY_DRIVER_HEAP))
            *obstacle = "its memory is not a heap";
    }
    if (*obstacle)
        return VK_SUCCESS;
    if (kind_is_linear(image->kind))
        return storage_create_in_bindings(call, image, obstacle);

    VkResult result = heap_probe(call, image, obstacle);
    if (result != VK_SUCCESS || *obstacle)
        return result;
    if (shared->placement == PLACED_BY_LAYER)
        return create_on_own_heaps(call, image, places);
    return heap_storage_create_in_bindings(call, image, obstacle);
}

static VkResult allocate_memory(struct allocation *allocation, const char **obstacle)
{
    struct device *device = allocation->call->device;
    struct memory *memory = allocation->memory;
    if (!driver_has_heaps(device->driver) || memory->buffer) {
        *obstacle = memory->buffer && driver_has_heaps(device->driver)
                        ? "its bytes are the program's"
                        : NO_HEAPS;
        return VK_SUCCESS;
    }
    /* A heap that the program imports or exports itself is in the chain already. */
    const bool is_asked = memory->source == MEMORY_DRIVER_HEAP;
    const struct memory_request request = allocation_request(allocation);
    if (allocation->chain->out_of_memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    memory->source = MEMORY_DRIVER_HEAP;
    VkResult result =
        is_asked ? driver_memory_allocate(device, request, &allocation->handle)
                 : driver_heap_allocate(device, request, &allocation->handle, &memory->heap);
    if (result == VK_SUCCESS && !memory->heap)
        result = driver_heap_of(device, allocation->handle, &memory->heap);
    return result == VK_SUCCESS ? memory_create_buffer(allocation->call, memory) : result;
}

static VkResult share_memory(const struct call *call, struct memory *memory, const char **obstacle)
{
    if (memory->source != MEMORY_DRIVER_HEAP) {
        *obstacle = driver_has_heaps(call->device->driver) ? "the memory is not a heap" : NO_HEAPS;
        return VK_SUCCESS;
    }
    const VkResult result =
        memory->heap
            ? VK_SUCCESS
            : driver_heap_of(call->device, OBJECT_HANDLE(VkDeviceMemory, memory), &memory->heap);
    return result == VK_SUCCESS ? memory_create_buffer(call, memory) : result;
}

const struct backing driver_heap_backing = {
    .name = "heap",
    .plan_image = plan_image,
    .create_image = create_image,
    .allocate_memory = allocate_memory,
    .share_memory = share_memory,
};
