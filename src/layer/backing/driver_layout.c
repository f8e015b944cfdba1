#include "backing/driver_layout.h"

#include <string.h>

#include "backing/backings.h"
#include "backing/driver_image.h"
#include "util/numbers.h"

static bool has_rows(const struct image *image)
{
    return kind_is_linear(image->form.kind) && image_is_flat(image);
}

/* Mesa 25.0's lavapipe, for one, puts every plane at offset 0 until the image is bound. */
static bool is_possible(const struct driver_layout *layout, const struct image *image)
{
    const bool is_disjoint = image_form_is_disjoint(image);
    VkDeviceSize ends[MAX_PLANES];
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct part part = format_part(image->format, i);
        const VkExtent3D extent = image_plane_extent(image, i);
        const VkDeviceSize row = divide_up(extent.width, part.block_width) * part.block_bytes,
                           rows = divide_up(extent.height, part.block_height),
                           size = layout->requirements[is_disjoint ? i : 0].size;
        if (layout->pitches[i] < row || layout->offsets[i] > size ||
            (rows > 1 && layout->pitches[i] > size))
            return false;
        ends[i] = layout->offsets[i] + layout->pitches[i] * (rows - 1) + row;
        if (ends[i] > size)
            return false;
        for (uint32_t other = 0; !is_disjoint && other < i; other++) {
            if (layout->offsets[i] < ends[other] && layout->offsets[other] < ends[i])
                return false;
        }
    }
    return true;
}

static void ask_driver(struct driver_layout *layout, struct device *device,
                       const struct image *image)
{
    *layout = (struct driver_layout){0};
    for (uint32_t binding = 0; binding < image_driver_binding_count(image); binding++)
        layout->requirements[binding] = driver_image_requirements(device, image, binding);
    if (!has_rows(image))
        return;
    for (uint32_t plane = 0; plane < image->plane_count; plane++) {
        const VkImageSubresource subresource = {.aspectMask =
                                                    format_part(image->format, plane).aspect};
        VkSubresourceLayout answer;
        device->next.GetImageSubresourceLayout(device->handle, OBJECT_HANDLE(VkImage, image),
                                               &subresource, &answer);
        layout->offsets[plane] = answer.offset;
        layout->pitches[plane] = answer.rowPitch;
    }
    if (!is_possible(layout, image)) {
        memset(layout->offsets, 0, sizeof(layout->offsets));
        memset(layout->pitches, 0, sizeof(layout->pitches));
    }
}

void driver_layout_read(struct driver_layout *layout, struct device *device,
                        const struct image *image)
{
    /* Once it is bound, a driver's answer may depend on where. */
    if (!has_rows(image) || image->has_other_options || image->memory[0].place.memory) {
        ask_driver(layout, device, image);
        return;
    }
    const struct image_form *form = &image->form;
    const struct layout_key key = {form->kind.format,  form->kind.usage,    form->kind.flags,
                                   form->handle_types, image->extent.width, image->extent.height};
    struct layout_cache *cache = &device->backings->layouts;
    pthread_mutex_lock(&cache->lock);
    struct layout_entry *entry = cache->entries, *end = cache->entries + COUNT_OF(cache->entries);
    while (entry < end && memcmp(&entry->key, &key, sizeof(key)) != 0)
        entry++;
    if (entry == end) {
        entry = &cache->entries[cache->fills++ % COUNT_OF(cache->entries)];
        entry->key = key;
        ask_driver(&entry->layout, device, image);
    }
    *layout = entry->layout;
    pthread_mutex_unlock(&cache->lock);
}
