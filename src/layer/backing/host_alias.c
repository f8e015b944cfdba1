/* Both APIs use the same host memory: mostly Metal's, which the driver imports. */
#include <string.h>

#include "backing/backings.h"
#include "backing/driver_image.h"
#include "backing/heap_probe.h"
#include "backing/heap_storage.h"
#include "backing/host_pages.h"
#include "backing/shared_memory.h"
#include "backing/storage.h"
#include "backing/transfers.h"
#include "util/pages.h"

#define NO_IMPORTS "the driver imports no host memory"
#define REFUSED "the driver refuses to import Metal's pages"

/* The driver's optimal image may lie in a heap just as Metal's texture does. */
static const char *plan_heap_texture(struct device *device, const struct image *image,
                                     struct image_form *form)
{
    /* SwiftShader keeps more than the texels of these, and updates that only for its own writes. */
    if (image->format->kind == FORMAT_COMPRESSED ||
        (image->kind.flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) || image->has_other_options)
        return "it is compressed or a cube, or has options that a probe cannot repeat";
    return image_form_add_type(device, image, form, HOST_HANDLE_TYPE)
               ? NULL
               : "the driver's host memory takes no such image";
}

static const char *plan_image(struct device *device, const struct image *image,
                              struct image_form *form)
{
    const enum format_kind kind = image->format->kind;
    *form = image_shared_form(device, image);
    if (device->instance->settings.force_mirror)
        return "the force_mirror setting is on";
    if (image->samples != VK_SAMPLE_COUNT_1_BIT)
        return "it is multisampled";
    if (image->shared->storage_kind == STORAGE_PRIVATE_TEXTURE)
        return "its texture is to be private";
    if (image_is_heap_texture(image))
        return plan_heap_texture(device, image, form);
    if (!image_is_flat(image) || (kind != FORMAT_COLOR && kind != FORMAT_PLANAR))
        return "Metal gives an address only to a 2D colour texture of one level and layer";
    if (kind_is_linear(image->kind)) {
        (void)image_form_add_type(device, image, form, HOST_HANDLE_TYPE);
        return NULL;
    }
    if (!device->backings->host_memory_types)
        return NO_IMPORTS;
    if (form->handle_types & ~(VkFlags)HOST_HANDLE_TYPE)
        return "its memory is shared in another way too";
    if (!device->driver->is_cpu && (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT) &&
        !image->handle_types && image->shared->placement == PLACED_BY_PROGRAM)
        return "an undeclared twin in its memory would keep optimal tiling";
    const bool planes_apart = kind == FORMAT_PLANAR && image->shared->placement == PLACED_BY_LAYER;
    struct linear_twin twin;
    if (!find_linear_twin(device->driver, &device->backings->support, image->kind, planes_apart,
                          &twin) ||
        !image_fits(image, &twin.limits))
        return "the driver needs optimal tiling for its format and usage";
    form->kind = twin.kind;
    form->needs_blit_proxy = twin.lost_features != 0;
    form->handle_types = HOST_HANDLE_TYPE;
    return NULL;
}

/* Where one of the driver's bindings would start, were the image on its storage. */
static uint8_t *binding_start(const struct image *image, const struct driver_layout *layout,
                              uint32_t binding)
{
    return image->shared->planes[binding].bytes - layout->offsets[binding];
}

/* The bytes of the storage that one of the driver's bindings may cover. */
static size_t binding_room(const struct image *image, const struct driver_layout *layout,
                           uint32_t binding)
{
    const struct plane *last =
        &image->shared->planes[image_form_is_disjoint(image) ? binding : image->plane_count - 1U];
    return (size_t)(last->bytes + last->room - binding_start(image, layout, binding));
}

/* Why the driver's image cannot be put on the storage's own bytes, or NULL. */
static const char *storage_obstacle(const struct device *device, const struct image *image,
                                    const struct driver_layout *layout)
{
    const struct plane *planes = image->shared->planes;
    if (!(image->form.handle_types & HOST_HANDLE_TYPE))
        return "the driver cannot put the image in host memory";
    for (uint32_t i = 0; i < image->plane_count; i++) {
        if (!planes[i].bytes)
            return "Metal gives no address for a texture that is private, compressed, or on no "
                   "buffer or IOSurface";
        if (planes[i].pitch != layout->pitches[i])
            return "Metal's row pitch is not the driver's";
        const bool starts_binding = i < image_driver_binding_count(image);
        if (starts_binding ? layout->offsets[i] != 0
                           : planes[i].bytes != planes[0].bytes + layout->offsets[i])
            return "Metal's planes are not where the driver puts them";
    }
    for (uint32_t i = 0; i < image_driver_binding_count(image); i++) {
        const VkMemoryRequirements *needs = &layout->requirements[i];
        if ((uintptr_t)binding_start(image, layout, i) % page_size() % needs->alignment)
            return "Metal's bytes are not aligned as the driver needs";
        if (needs->size + device->driver->read_slack > binding_room(image, layout, i))
            return "the driver's padded image is larger than Metal's";
    }
    return NULL;
}

static VkResult create_on_storage(const struct call *call, struct image *image,
                                  struct memory_place *places, const char **obstacle)
{
    struct device *device = call->device;
    struct driver_layout layout;
    driver_layout_read(&layout, device, image);
    if (!image_has_storage(image) && !layout_suits_storage(device, image, &layout)) {
        *obstacle = "Metal does not accept the driver's row pitch or offset";
        return VK_SUCCESS;
    }
    VkResult result = image_has_storage(image) ? VK_SUCCESS : storage_create(call, image, &layout);
    if (result != VK_SUCCESS || (*obstacle = storage_obstacle(device, image, &layout)) != NULL)
        return result;
    for (uint32_t i = 0; result == VK_SUCCESS && i < image_driver_binding_count(image); i++) {
        const VkMemoryRequirements *needs = &layout.requirements[i];
        const struct memory_request request = {needs->size, needs->memoryTypeBits, NULL,
                                               device->callbacks};
        result =
            driver_memory_import(device, request, binding_start(image, &layout, i), &places[i]);
        image->memory[i].own = places[i].memory;
    }
    if (import_was_refused(result))
        *obstacle = REFUSED;
    return *obstacle ? VK_SUCCESS : result;
}

static VkResult create_in_bindings(const struct call *call, struct image *image,
                                   const char **obstacle)
{
    const struct shared_image *shared = image->shared;
    for (uint32_t i = 0; i < image_binding_count(image); i++) {
        struct memory_place place;
        const VkResult result = driver_image_translate(call, image, i, &place);
        if (result != VK_SUCCESS)
            return result;
        if (!shared->bindings[i].memory || !place.memory ||
            shared->bindings[i].memory->backing == &copy_backing)
            *obstacle = "the driver's image is not in bytes that Metal can reach";
    }
    if (*obstacle)
        return VK_SUCCESS;
    if (image_has_storage(image)) {
        if (!storage_is_in_bindings(call->device, image) &&
            !host_pages_move_storage(call->device, image))
            *obstacle = "it was exported before it was bound to this memory";
        return VK_SUCCESS;
    }
    if (shared->storage_kind == STORAGE_SURFACE) {
        *obstacle = "an IOSurface cannot be in the program's memory";
        return VK_SUCCESS;
    }
    if (kind_is_linear(image->form.kind))
        return storage_create_in_bindings(call, image, obstacle);
    if (!image_is_heap_texture(image) || !shared->bindings[0].memory->heap) {
        *obstacle = "the driver's image is optimal, and on no heap";
        return VK_SUCCESS;
    }
    const VkResult result = heap_probe(call, image, obstacle);
    return result == VK_SUCCESS && !*obstacle
               ? heap_storage_create_in_bindings(call, image, obstacle)
               : result;
}

/* A surface must be locked, and a later bind may add a mapping, after commands were recorded. */
bool host_alias_needs_runs(const struct image *image)
{
    return image->shared->planes[0].surface ||
           (image->shared->placement == PLACED_BY_LAYER && kind_is_linear(image->kind));
}

static VkResult create_image(const struct call *call, struct image *image,
                             struct memory_place *places, const char **obstacle)
{
    const bool is_own = image->shared->placement == PLACED_BY_LAYER;
    const VkResult result = is_own ? create_on_storage(call, image, places, obstacle)
                                   : create_in_bindings(call, image, obstacle);
    return result == VK_SUCCESS && !*obstacle && host_alias_needs_runs(image)
               ? image_follow(call->device, image)
               : result;
}

static bool plan_run(struct transfers *transfers, struct device *device, struct run_uses *run,
                     const struct image_use *used)
{
    (void)run;
    return transfers_add_surfaces(transfers, device, used);
}

/* Makes dedicated memory the very bytes of a linear image's storage, when they fit. */
static uint8_t *borrow_image_bytes(struct device *device, const struct image *image,
                                   const struct memory *memory, vkmtl_buffer **buffer)
{
    if (!image || !image_has_storage(image) || !kind_is_linear(image->kind) ||
        image_form_is_disjoint(image) || image->shared->backing == &copy_backing ||
        device->instance->settings.force_mirror || (memory->export_types & HEAP_HANDLE_TYPE))
        return NULL;
    struct driver_layout layout;
    driver_layout_read(&layout, device, image);
    if (storage_obstacle(device, image, &layout) || memory->size > binding_room(image, &layout, 0))
        return NULL;
    if (memory->is_declared || (memory->export_types & BUFFER_HANDLE_TYPE) || device->share_all) {
        vkmtl_texture *texture = image->shared->planes[0].texture;
        *buffer = texture && vkmtl_texture_buffer_offset(texture) == 0
                      ? vkmtl_texture_buffer(texture)
                      : NULL;
        if (!*buffer)
            return NULL;
    }
    return image->shared->planes[0].bytes;
}

static VkResult import(struct allocation *allocation, uint8_t *bytes)
{
    struct memory *memory = allocation->memory;
    /* An import may not ask for zeroes. Metal's new bytes are zeroes already. */
    VkMemoryAllocateFlagsInfo *flags =
        memory->flags & VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT
            ? CHAIN_EDIT(allocation->chain, VkMemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO)
            : NULL;
    if (flags)
        flags->flags &= ~(VkFlags)VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT;
    const struct memory_request request = allocation_request(allocation);
    if (allocation->chain->out_of_memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    struct memory_place place;
    const VkResult result = driver_memory_import(allocation->call->device, request, bytes, &place);
    if (result == VK_SUCCESS) {
        allocation->handle = place.memory;
        memory->source = MEMORY_METAL;

        memory->bytes = bytes;
    }
    return result;
}

VkResult host_alias_lend_image(struct allocation *allocation)
{
    struct memory *memory = allocation->memory;
    vkmtl_buffer *buffer = NULL;
    uint8_t *bytes =
        borrow_image_bytes(allocation->call->device, allocation->image, memory, &buffer);
    const VkResult result = bytes ? import(allocation, bytes) : VK_SUCCESS;
    if (!bytes || result != VK_SUCCESS)
        return import_was_refused(result) ? VK_SUCCESS : result;
    const struct shared_image *shared = allocation->image->shared;
    memory->keeper =
        vkmtl_retain(shared->surface ? (vkmtl_object *)shared->surface : shared->planes[0].texture);
    memory->buffer = vkmtl_retain(buffer);
    memory->backing = &host_alias_backing;
    return VK_SUCCESS;
}

static VkResult allocate_memory(struct allocation *allocation, const char **obstacle)
{
    const struct device *device = allocation->call->device;
    struct memory *memory = allocation->memory;
    if (!device->backings->host_memory_types)
        *obstacle = NO_IMPORTS;
    else if (!device->backings->host_type_is_free && !allocation->has_handle_type)
        *obstacle = "ordinary buffers are not made for this driver's host memory";
    if (*obstacle)
        return VK_SUCCESS;
    VkResult result = memory_create_buffer(allocation->call, memory);
    if (result != VK_SUCCESS)
        return result;
    uint8_t *bytes = buffer_bytes(device, memory->buffer);
    if (!bytes)
        *obstacle = "Metal gives no address for private storage";
    else if (import_was_refused(result = import(allocation, bytes)))
        *obstacle = REFUSED;
    return *obstacle ? VK_SUCCESS : result;
}

const struct backing host_alias_backing = {
    .name = "alias",
    .plan_image = plan_image,
    .create_image = create_image,
    .plan_run = plan_run,
    .allocate_memory = allocate_memory,
    .share_memory = host_pages_share_memory,
};
