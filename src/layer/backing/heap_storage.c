#include "backing/heap_storage.h"

#include "backing/driver_image.h"
#include "backing/shared_memory.h"
#include "backing/storage.h"
#include "util/numbers.h"

static bool is_on_drivers_heap(const struct image *image)
{
    return image->form.handle_types & HEAP_HANDLE_TYPE;
}

/* A texture's layout may depend on its usage and type, so these are what KosmicKrisp gives the same
 * image. */
static void describe_as_driver(vkmtl_texture_descriptor *descriptor, const struct image *image,
                               uint32_t plane)
{
    const struct format *format = format_of_plane(image->format, plane);
    const bool is_multisampled = image->samples != VK_SAMPLE_COUNT_1_BIT;
    const VkImageUsageFlags usage = image->form.kind.usage | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                    (is_multisampled ? 0 : VK_IMAGE_USAGE_STORAGE_BIT);
    descriptor->usage = format_texture_usage(format, usage, image->kind.flags);
    if ((image->kind.usage & VK_IMAGE_USAGE_STORAGE_BIT) &&
        (format->vulkan == VK_FORMAT_R32_UINT || format->vulkan == VK_FORMAT_R32_SINT))
        descriptor->usage |= VKMTL_TEXTURE_USAGE_SHADER_ATOMIC;
    if ((usage & VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT) && image->kind.type != VK_IMAGE_TYPE_3D)
        descriptor->texture_type =
            is_multisampled ? VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE_ARRAY : VKMTL_TEXTURE_TYPE_2D_ARRAY;
}

static vkmtl_texture_descriptor describe(const struct image *image, uint32_t plane)
{
    vkmtl_texture_descriptor descriptor = storage_describe_plane(image, plane);
    if (is_on_drivers_heap(image))
        describe_as_driver(&descriptor, image, plane);
    return descriptor;
}

/* Planes that share a binding follow one another. `offsets` may be NULL. */
static vkmtl_size_and_align arrange(const struct device *device, const struct image *image,
                                    uint32_t binding, size_t *offsets)
{
    vkmtl_size_and_align all = {0, 1};
    const uint32_t end = image_form_is_disjoint(image) ? binding + 1 : image->plane_count;
    for (uint32_t plane = binding; plane < end; plane++) {
        const vkmtl_texture_descriptor descriptor = describe(image, plane);
        const vkmtl_size_and_align needs =
            vkmtl_device_heap_texture_size_and_align(device->metal, &descriptor);
        const size_t align = needs.align ? needs.align : 1;
        if (align > all.align)
            all.align = align;
        all.size = round_up(all.size, align);
        if (offsets)
            offsets[plane] = all.size;
        all.size += needs.size;
    }
    return all;
}

vkmtl_size_and_align heap_storage_needs(const struct device *device, const struct image *image,
                                        uint32_t binding)
{
    return arrange(device, image, binding, NULL);
}

VkResult heap_allocate_for_image(struct device *device, struct image *image, uint32_t binding,
                                 vkmtl_heap **heap)
{
    const VkMemoryRequirements needs = driver_image_requirements(device, image, binding);
    const size_t for_metal = heap_storage_needs(device, image, binding).size;
    const struct memory_request request = {MAX(needs.size, for_metal), needs.memoryTypeBits, NULL,
                                           device->callbacks};
    if (is_on_drivers_heap(image))
        return driver_heap_allocate(device, request, &image->memory[binding].own, heap);

    *heap = placement_heap_new(device, request.size);
    vkmtl_buffer *buffer = *heap ? vkmtl_heap_new_buffer_at_offset(
                                       *heap, request.size, vkmtl_heap_resource_options(*heap), 0)
                                 : NULL;
    struct memory_place place = {0};
    const VkResult result =
        buffer ? driver_memory_import(device, request, vkmtl_buffer_contents(buffer), &place)
               : VK_ERROR_OUT_OF_DEVICE_MEMORY;
    image->memory[binding].own = place.memory;
    vkmtl_release(buffer);
    return result;
}

static vkmtl_texture *new_texture(const struct image *image, uint32_t plane, vkmtl_heap *heap,
                                  size_t offset)
{
    vkmtl_texture_descriptor descriptor = describe(image, plane);
    descriptor.storage_mode = vkmtl_heap_storage_mode(heap);
    descriptor.write_combined =
        vkmtl_heap_resource_options(heap) & VKMTL_RESOURCE_CPU_CACHE_MODE_WRITE_COMBINED;
    vkmtl_texture *texture = vkmtl_heap_new_texture_at_offset(heap, &descriptor, offset);
    const vkmtl_texture_type expected = storage_describe_plane(image, plane).texture_type;
    if (!texture || descriptor.texture_type == expected)
        return texture;
    vkmtl_texture *view =
        vkmtl_texture_new_view(texture, descriptor.pixel_format, expected,
                               (vkmtl_range){0, image->levels}, (vkmtl_range){0, 1}, NULL);
    vkmtl_release(texture);
    return view;
}

bool heap_storage_create(const struct device *device, struct image *image,
                         const struct heap_place *places)
{
    size_t offsets[MAX_PLANES] = {0};
    for (uint32_t binding = 0; binding < image_driver_binding_count(image); binding++)
        (void)arrange(device, image, binding, offsets);
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct heap_place *place = &places[image_form_is_disjoint(image) ? i : 0];
        image->shared->planes[i].texture =
            new_texture(image, i, place->heap, place->offset + offsets[i]);
        if (!image->shared->planes[i].texture) {
            storage_release(image);
            return false;
        }
    }
    return true;
}

VkResult heap_storage_create_in_bindings(const struct call *call, struct image *image,
                                         const char **obstacle)
{
    struct heap_place places[MAX_PLANES] = {0};
    for (uint32_t i = 0; i < image_binding_count(image); i++) {
        const struct binding *binding = &image->shared->bindings[i];
        const VkResult result = backing_share_memory(call, binding->memory, SAME_BYTES_ONLY);
        if (result != VK_SUCCESS)
            return result;
        places[i] = (struct heap_place){binding->memory->heap, binding->offset};
        const vkmtl_size_and_align needs = heap_storage_needs(call->device, image, i);
        if (!places[i].heap || round_up(places[i].offset, needs.align) != places[i].offset ||
            places[i].offset + needs.size > vkmtl_heap_size(places[i].heap)) {
            *obstacle = "Metal's texture does not fit that place in the heap";
            return VK_SUCCESS;
        }
    }
    return storage_conclude(call, image, heap_storage_create(call->device, image, places));
}
