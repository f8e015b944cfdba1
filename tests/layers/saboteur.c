/*
 * A test-only layer that goes above vkmetal and spoils its work, to prove that the conformance
 * suite notices. TEST_SABOTAGE in the environment is stale_copy, dropped_signal or swapped_planes.
 */
#include <stdlib.h>
#include <string.h>

#include <vkmetal/metal.h>

#include "glue.h"

/* The copies are never released: the saboteur does not follow the lives of their owners. */
static vkmtl_texture *snapshot(vkmtl_texture *texture)
{
    const vkmtl_texture_descriptor descriptor = {
        .texture_type = vkmtl_texture_texture_type(texture),
        .pixel_format = vkmtl_texture_pixel_format(texture),
        .width = vkmtl_texture_width(texture),
        .height = vkmtl_texture_height(texture),
        .depth = vkmtl_texture_depth(texture),
        .mipmap_level_count = vkmtl_texture_mipmap_level_count(texture),
        .array_length = vkmtl_texture_array_length(texture),
        .usage = vkmtl_texture_usage(texture),
    };
    vkmtl_device *device = vkmtl_resource_device(texture);
    vkmtl_texture *copy = vkmtl_device_new_texture(device, &descriptor);
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
    vkmtl_blit_encoder_copy_whole_texture(encoder, texture, copy);
    vkmtl_blit_encoder_end_encoding(encoder);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    vkmtl_release(encoder);
    vkmtl_release(commands);
    vkmtl_release(queue);
    return copy;
}

static VkExportMetalTextureInfoEXT *texture_export_after(const void *link)
{
    return find_structure(((const VkBaseInStructure *)link)->pNext,
                          VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT);
}

static VKAPI_ATTR void VKAPI_CALL export_stale(VkDevice device, VkExportMetalObjectsInfoEXT *info)
{
    NEXT(device, ExportMetalObjectsEXT)(device, info);
    for (VkExportMetalTextureInfoEXT *export = texture_export_after(info); export;
         export = texture_export_after(export)) {
        if (export->mtlTexture)
            export->mtlTexture = snapshot(export->mtlTexture);
    }
}

/* The chroma planes of a three-plane format have one shape, so only their bytes give this away. */
static void swap_chroma_planes(VkExportMetalObjectsInfoEXT *info)
{
    const unsigned both = VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT;
    for (VkExportMetalTextureInfoEXT *export = texture_export_after(info); export;
         export = texture_export_after(export)) {
        if (export->plane & both)
            export->plane ^= both;
    }
}

static VKAPI_ATTR void VKAPI_CALL export_swapped(VkDevice device, VkExportMetalObjectsInfoEXT *info)
{
    swap_chroma_planes(info);
    NEXT(device, ExportMetalObjectsEXT)(device, info);
    swap_chroma_planes(info);
}

static VKAPI_ATTR VkResult VKAPI_CALL submit_without_signals(VkQueue queue, uint32_t count,
                                                             const VkSubmitInfo *batches,
                                                             VkFence fence)
{
    if (count != 1)
        return NEXT(queue, QueueSubmit)(queue, count, batches, fence);
    VkSubmitInfo batch = *batches;
    batch.signalSemaphoreCount = 0;
    return NEXT(queue, QueueSubmit)(queue, 1, &batch, fence);
}

PFN_vkVoidFunction layer_instance_hook(const char *name)
{
    (void)name;
    return NULL;
}

PFN_vkVoidFunction layer_device_hook(VkDevice device, const char *name, bool next_has_it)
{
    (void)device;
    static const struct {
        const char *name;
        struct hook hook;
    } sabotages[] = {
        {"stale_copy", HOOK(ExportMetalObjectsEXT, export_stale)},
        {"dropped_signal", HOOK(QueueSubmit, submit_without_signals)},
        {"swapped_planes", HOOK(ExportMetalObjectsEXT, export_swapped)},
    };
    const char *chosen = getenv("TEST_SABOTAGE");
    for (size_t i = 0; next_has_it && chosen && i < COUNT_OF(sabotages); i++) {
        if (strcmp(chosen, sabotages[i].name) == 0)
            return find_hook(&sabotages[i].hook, 1, name);
    }
    return NULL;
}
