#include "backing/heap_probe.h"

#include <string.h>

#include "backing/backings.h"
#include "backing/copier.h"
#include "backing/driver_image.h"
#include "backing/heap_storage.h"
#include "backing/one_shot.h"
#include "backing/staging.h"
#include "backing/storage.h"
#include "core/own_commands.h"
#include "core/subresource.h"
#include "util/numbers.h"

#define OTHER_LAYOUT "a probe found the driver's texels elsewhere than Metal's"

struct heap_verdicts {
    struct verdict {
        struct description {
            struct image_form form;
            VkExtent3D extent;
            uint32_t levels, layers, samples;
        } of;
        const char *obstacle;
    } latest[256];
    uint32_t count;
};

/* An image of the layer's own, with a texture on the same heap. */
struct twin {
    struct image image;
    struct shared_image shared;
    vkmtl_heap *heaps[MAX_PLANES];
};

struct probe {
    struct one_shot shot;
    struct twin plain;           /* With one sample. */
    struct twin multisampled[2]; /* Only for such an image. */
    struct staging *staging;     /* All the texels twice: Vulkan's pattern, then Metal's. */
};

static void twin_finish(struct twin *twin, struct device *device)
{
    if (!twin->image.shared)
        return;
    driver_image_destroy(device, &twin->image);
    driver_image_free_memory(device, &twin->image);
    storage_release(&twin->image);
    for (uint32_t i = 0; i < MAX_PLANES; i++)
        vkmtl_release(twin->heaps[i]);
}

static void probe_finish(struct device *device, struct one_shot *shot)
{
    struct probe *probe = CONTAINER_OF(shot, struct probe, shot);
    twin_finish(&probe->plain, device);
    twin_finish(&probe->multisampled[0], device);
    twin_finish(&probe->multisampled[1], device);
    staging_unref(probe->staging, device);
}

static VkResult twin_init(struct twin *twin, const struct call *call, const struct image *model,
                          VkSampleCountFlagBits samples, const char **obstacle)
{
    struct device *device = call->device;
    struct image *image = &twin->image;
    *image = (struct image){.object = {.kind = OBJECT_IMAGE, .callbacks = device->callbacks},
                            .kind = model->kind,
                            .extent = model->extent,
                            .levels = model->levels,
                            .layers = model->layers,
                            .samples = samples,
                            .stencil_usage = model->stencil_usage,
                            .plane_count = model->plane_count,
                            .format = model->format,
                            .form = model->form,
                            .shared = &twin->shared};
    shared_image_init(&twin->shared, image, PLACED_BY_LAYER, STORAGE_TEXTURE);
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = image->kind.type,
        .format = image->kind.format,
        .extent = image->extent,
        .mipLevels = image->levels,
        .arrayLayers = image->layers,
        .samples = samples,
    };
    VkResult result = driver_image_create(device, image, &info);
    struct memory_place places[MAX_PLANES] = {0};
    struct heap_place heaps[MAX_PLANES] = {0};
    for (uint32_t i = 0; result == VK_SUCCESS && i < image_driver_binding_count(image); i++) {
        const vkmtl_size_and_align metal = heap_storage_needs(device, image, i);
        if (!metal.size ||
            metal.size > round_up(driver_image_requirements(device, image, i).size, metal.align)) {
            *obstacle = "Metal's texture is larger than the driver's image";
            return VK_SUCCESS;
        }
        result = heap_allocate_for_image(device, image, i, &twin->heaps[i]);
        places[i].memory = image->memory[i].own;
        heaps[i].heap = twin->heaps[i];
    }
    if (result == VK_SUCCESS)
        result = driver_image_bind(call, image, places);
    if (result == VK_SUCCESS && !heap_storage_create(device, image, heaps))
        *obstacle = "Metal makes no such texture on a heap";
    return result;
}

/* Keeps a depth between 0 and 1, and fixes the byte that 24 bits of it leave undefined. */
static void tame_depth(uint8_t *bytes, size_t size, const struct part *part)
{
    for (size_t at = 3;
         part->aspect == VK_IMAGE_ASPECT_DEPTH_BIT && part->block_bytes == 4 && at < size; at += 4)
        bytes[at] = 0x3e;
}

/* Makes a region's pattern, or says whether it is there. Only each byte's top bits vary, as some
 * formats drop low ones. */
static bool visit_pattern(uint8_t *bytes, const struct region *region, uint64_t seed, bool checks)
{
    const struct shape shape = region_shape(region);
    const size_t size = shape.row_bytes * shape.rows * shape.slices;
    if (checks)
        tame_depth(bytes, size, &region->part);
    for (size_t at = 0; at < size; at += sizeof(seed)) {
        seed = seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        uint64_t word = (seed ^ seed >> 29) & UINT64_C(0xc0c0c0c0c0c0c0c0);
        const size_t length = MIN(sizeof(word), size - at);
        tame_depth((uint8_t *)&word, length, &region->part);
        if (!checks)
            memcpy(bytes + at, &word, length);
        else if (memcmp(bytes + at, &word, length) != 0)
            return false;
    }
    return true;
}

enum writer {
    VULKAN,
    METAL
};

static size_t pattern_offset(const struct image *image, const struct region *region,
                             enum writer writer)
{
    return writer * snapshot_scratch(image) + snapshot_offset(image, region);
}

static bool visit_patterns(struct probe *probe, enum writer writer, bool checks)
{
    const struct image *image = &probe->plain.image;
    bool holds = true;
    for (uint32_t i = 0; holds && i < region_count(image); i++) {
        const struct region region = region_at(image, i);
        holds = visit_pattern(probe->staging->bytes + pattern_offset(image, &region, writer),
                              &region, 2 * (uint64_t)i + writer, checks);
    }
    return holds;
}

static bool copy_with_metal(struct probe *probe, struct device *device, enum writer writer)
{
    const struct image *image = &probe->plain.image;
    struct copier copier = {.device = device};
    for (uint32_t i = 0; i < region_count(image); i++) {
        const struct region region = region_at(image, i);
        copier_add(&copier, writer == METAL ? TO_STORAGE : FROM_STORAGE, image, &region,
                   probe->staging->buffer, pattern_offset(image, &region, writer));
    }
    return copier_flush(&copier);
}

/* Of the first `count` regions. */
static void record_copies(const struct probe *probe, const struct device *device,
                          enum writer writer, uint32_t count)
{
    const struct image *image = &probe->plain.image;
    const struct transfer_buffer *transfer = &probe->staging->transfer;
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    for (uint32_t i = 0; i < count; i++) {
        const struct region region = region_at(image, i);
        const VkBufferImageCopy copy = {
            .bufferOffset = transfer->place.offset + pattern_offset(image, &region, writer),
            .imageSubresource = {region.part.aspect, region.level, region.layer, 1},
            .imageExtent = region.box.extent,
        };
        if (writer == VULKAN)
            device->next.CmdCopyBufferToImage(probe->shot.commands, transfer->buffer, handle,
                                              VK_IMAGE_LAYOUT_GENERAL, 1, &copy);
        else
            device->next.CmdCopyImageToBuffer(probe->shot.commands, handle, VK_IMAGE_LAYOUT_GENERAL,
                                              transfer->buffer, 1, &copy);
    }
    record_full_barrier(device, probe->shot.commands, 0, NULL);
}

static void record_first_layout(const struct probe *probe, const struct device *device,
                                const struct image *image)
{
    for (uint32_t i = 0; i < subresource_count(device, image); i++) {
        const VkImageMemoryBarrier barrier =
            full_transition(OBJECT_HANDLE(VkImage, image), subresource_range(device, image, i),
                            VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
        record_full_barrier(device, probe->shot.commands, 1, &barrier);
    }
}

/* Metal writes first, as its texels must also survive the image's first transition. */
static VkResult exchange_patterns(struct probe *probe, struct device *device, const char **obstacle)
{
    const struct image *image = &probe->plain.image;
    const size_t half = snapshot_scratch(image);
    VkResult result = staging_reserve(&probe->staging, device, 2 * half);
    if (result == VK_SUCCESS)
        result = one_shot_begin(&probe->shot, device, device->backings->probe_queue);
    if (result != VK_SUCCESS)
        return result;
    (void)visit_patterns(probe, VULKAN, false);
    (void)visit_patterns(probe, METAL, false);
    if (!copy_with_metal(probe, device, METAL))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    memset(probe->staging->bytes + half, 0, half);
    staging_push(probe->staging, 0, 2 * half);

    record_first_layout(probe, device, image);
    record_copies(probe, device, METAL, region_count(image));
    record_copies(probe, device, VULKAN, region_count(image));
    if ((result = one_shot_run(&probe->shot, device)) != VK_SUCCESS)
        return result;
    staging_pull(probe->staging, half, half);
    memset(probe->staging->bytes, 0, half);
    if (!copy_with_metal(probe, device, VULKAN))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!visit_patterns(probe, METAL, true) || !visit_patterns(probe, VULKAN, true))
        *obstacle = OTHER_LAYOUT;
    return VK_SUCCESS;
}

static VkResult clear_multisampled(struct probe *probe, struct device *device)
{
    const VkResult result = one_shot_begin(&probe->shot, device, device->backings->probe_queue);
    for (uint32_t i = 0; result == VK_SUCCESS && i < 2; i++) {
        const struct image *image = &probe->multisampled[i].image;
        /* Just over 1.0 as a float, and odd as an integer, so that no format makes it 0. */
        const uint32_t bits = i * 0x3f800001U;
        const VkClearColorValue color = {.uint32 = {bits, bits, bits, bits}};
        const VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
        record_first_layout(probe, device, image);
        device->next.CmdClearColorImage(probe->shot.commands, OBJECT_HANDLE(VkImage, image),
                                        VK_IMAGE_LAYOUT_GENERAL, &color, 1, &range);
        record_full_barrier(device, probe->shot.commands, 0, NULL);
    }
    return result == VK_SUCCESS ? one_shot_run(&probe->shot, device) : result;
}

static bool only_box_is_set(const uint8_t *bytes, const struct region *region,
                            const struct box *box)
{
    static const uint8_t zeroes[16];
    const size_t size = region->part.block_bytes;
    for (int32_t y = 0; y < (int32_t)region->box.extent.height; y++) {
        for (int32_t x = 0; x < (int32_t)region->box.extent.width; x++, bytes += size) {
            const struct box texel = {{x, y, 0}, {1, 1, 1}};
            if ((memcmp(bytes, zeroes, size) != 0) != (box_overlap(&texel, box) != 0))
                return false;
        }
    }
    return true;
}

/* Samples cannot go to a buffer. So Vulkan clears two images, Metal copies a box from one to the
 * other, and Vulkan resolves that one. */
static VkResult exchange_samples(struct probe *probe, struct device *device, const char **obstacle)
{
    const struct image *plain = &probe->plain.image;
    const VkExtent3D extent = plain->extent;
    const struct box box = {{(int32_t)extent.width / 3, (int32_t)extent.height / 5, 0},
                            {(extent.width + 1) / 2, (extent.height + 1) / 2, 1}};
    VkResult result = clear_multisampled(probe, device);
    if (result != VK_SUCCESS)
        return result;
    struct copier copier = {.device = device};
    copier_add_box(&copier, probe->multisampled[1].shared.planes[0].texture,
                   probe->multisampled[0].shared.planes[0].texture, box);
    result = copier_flush(&copier)
                 ? one_shot_begin(&probe->shot, device, device->backings->probe_queue)
                 : VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result != VK_SUCCESS)
        return result;

    const VkImageSubresourceLayers first = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageResolve whole = {
        .srcSubresource = first, .dstSubresource = first, .extent = extent};
    device->next.CmdResolveImage(
        probe->shot.commands, OBJECT_HANDLE(VkImage, &probe->multisampled[0].image),
        VK_IMAGE_LAYOUT_GENERAL, OBJECT_HANDLE(VkImage, plain), VK_IMAGE_LAYOUT_GENERAL, 1, &whole);
    record_full_barrier(device, probe->shot.commands, 0, NULL);
    record_copies(probe, device, METAL, 1);
    if ((result = one_shot_run(&probe->shot, device)) != VK_SUCCESS)
        return result;
    const struct region region = region_at(plain, 0);
    const size_t offset = pattern_offset(plain, &region, METAL);
    staging_pull(probe->staging, offset, region_size(&region));
    if (!only_box_is_set(probe->staging->bytes + offset, &region, &box))
        *obstacle = OTHER_LAYOUT;
    return VK_SUCCESS;
}

static VkResult run_probe(struct probe *probe, const struct call *call, const struct image *image,
                          const char **obstacle)
{
    VkResult result = twin_init(&probe->plain, call, image, VK_SAMPLE_COUNT_1_BIT, obstacle);
    if (result == VK_SUCCESS && !*obstacle)
        result = exchange_patterns(probe, call->device, obstacle);
    if (image->samples == VK_SAMPLE_COUNT_1_BIT)
        return result;
    for (size_t i = 0; result == VK_SUCCESS && !*obstacle && i < COUNT_OF(probe->multisampled); i++)
        result = twin_init(&probe->multisampled[i], call, image, image->samples, obstacle);
    /* No copy or resolve reads samples of depth, so for those the sizes and the plain twin must do.
     */
    if (result == VK_SUCCESS && !*obstacle && image->format->kind == FORMAT_COLOR)
        result = exchange_samples(probe, call->device, obstacle);
    return result;
}

/* VK_TIMEOUT when the queue cannot run it now. */
static VkResult probe_once(const struct call *call, const struct image *image,
                           const char **obstacle)
{
    struct device *device = call->device;
    struct driver_queue *queue = device->backings->probe_queue;
    if (!queue || !queue->catch_up(queue, CATCH_UP_NONE))
        return VK_TIMEOUT;
    struct probe *probe =
        host_alloc(device->callbacks, sizeof(*probe), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!probe)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    probe->shot.finish = probe_finish;
    const VkResult result = run_probe(probe, call, image, obstacle);
    one_shot_end(&probe->shot, device);
    return result;
}

static VkResult find_verdict(const struct call *call, const struct image *image,
                             const char **obstacle)
{
    struct backings *backings = call->device->backings;
    if (!backings->verdicts)
        backings->verdicts = host_alloc(call->device->callbacks, sizeof(*backings->verdicts),
                                        VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    struct heap_verdicts *verdicts = backings->verdicts;
    if (!verdicts)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct description description = {image->form, image->extent, image->levels,
                                            image->layers, image->samples};
    for (uint32_t i = 0; i < MIN(verdicts->count, COUNT_OF(verdicts->latest)); i++) {
        if (memcmp(&verdicts->latest[i].of, &description, sizeof(description)) == 0) {
            *obstacle = verdicts->latest[i].obstacle;
            return VK_SUCCESS;
        }
    }
    const VkResult result = probe_once(call, image, obstacle);
    if (result == VK_SUCCESS)
        verdicts->latest[verdicts->count++ % COUNT_OF(verdicts->latest)] =
            (struct verdict){description, *obstacle};
    return result;
}

VkResult heap_probe(const struct call *call, const struct image *image, const char **obstacle)
{
    struct backings *backings = call->device->backings;
    pthread_mutex_lock(&backings->probe_lock);
    const VkResult result = find_verdict(call, image, obstacle);
    pthread_mutex_unlock(&backings->probe_lock);
    if (result == VK_SUCCESS || result == VK_ERROR_OUT_OF_HOST_MEMORY)
        return result;
    *obstacle = result == VK_TIMEOUT ? "the queue was blocked, so no probe could run"
                                     : "the driver refused the probe";
    return VK_SUCCESS;
}
