/* Copies, blits, resolves and clears. */
#include "way.h"

enum {
    FORM_2 = 1 << 0, /* The command's second form. */
    BLIT = 1 << 1,
    RESOLVE = 1 << 2,
};

static bool uses_form_2(const struct scene *scene)
{
    if (scene->way->variant & FORM_2)
        REQUIRE(scene->ctx->api_version >= VK_API_VERSION_1_3, "Vulkan 1.3");
    return scene->way->variant & FORM_2;
}

static VkBufferImageCopy region_of(const struct image *image, VkRect2D part, uint32_t layer)
{
    VkBufferImageCopy region = image_region(image, (struct subresource){.layer = layer});
    region.imageOffset = (VkOffset3D){part.offset.x, part.offset.y, 0};
    region.imageExtent = (VkExtent3D){part.extent.width, part.extent.height, 1};
    return region;
}

static VkBufferImageCopy2 second_form(VkBufferImageCopy region)
{
    return (VkBufferImageCopy2){.sType = VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2,
                                .imageSubresource = region.imageSubresource,
                                .imageOffset = region.imageOffset,
                                .imageExtent = region.imageExtent};
}

static void copy_to_result(struct scene *scene, const struct image *image)
{
    const VkBufferImageCopy region = region_of(image, EVERYWHERE, 0);
    const VkBufferImageCopy2 region2 = second_form(region);
    const VkCopyImageToBufferInfo2 info = {VK_STRUCTURE_TYPE_COPY_IMAGE_TO_BUFFER_INFO_2,
                                           NULL,
                                           image->handle,
                                           image->layout,
                                           scene->result.handle,
                                           1,
                                           &region2};
    if (uses_form_2(scene))
        vkCmdCopyImageToBuffer2(scene->commands, &info);
    else
        vkCmdCopyImageToBuffer(scene->commands, image->handle, image->layout, info.dstBuffer, 1,
                               &region);
}

static void to_buffer(struct scene *scene)
{
    copy_to_result(scene, &scene->image);
}

static void from_buffer(struct scene *scene)
{
    const struct image *image = &scene->image;
    const struct buffer source =
        buffer_create_with(scene->ctx, bytes_repeat(image_size(image, FIRST), TEXEL));
    const VkBufferImageCopy region =
        region_of(image, scene->way->effect == WRITES_ALL ? EVERYWHERE : PATCH,
                  scene->way->written_layers ? 1 : 0);
    const VkBufferImageCopy2 region2 = second_form(region);
    const VkCopyBufferToImageInfo2 info = {VK_STRUCTURE_TYPE_COPY_BUFFER_TO_IMAGE_INFO_2,
                                           NULL,
                                           source.handle,
                                           image->handle,
                                           image->layout,
                                           1,
                                           &region2};
    if (uses_form_2(scene))
        vkCmdCopyBufferToImage2(scene->commands, &info);
    else
        vkCmdCopyBufferToImage(scene->commands, source.handle, image->handle, image->layout, 1,
                               &region);
}

/* The same rectangle of two images. */
struct transfer {
    const struct image *from, *to;
    VkImageSubresourceLayers layers;
    VkOffset3D start;
    VkExtent3D extent;
};

static void copy(const struct scene *scene, struct transfer t)
{
    const VkImageCopy region = {t.layers, t.start, t.layers, t.start, t.extent};
    const VkImageCopy2 region2 = {
        VK_STRUCTURE_TYPE_IMAGE_COPY_2, NULL, t.layers, t.start, t.layers, t.start, t.extent};
    const VkCopyImageInfo2 info = {VK_STRUCTURE_TYPE_COPY_IMAGE_INFO_2,
                                   NULL,
                                   t.from->handle,
                                   t.from->layout,
                                   t.to->handle,
                                   t.to->layout,
                                   1,
                                   &region2};
    if (uses_form_2(scene))
        vkCmdCopyImage2(scene->commands, &info);
    else
        vkCmdCopyImage(scene->commands, info.srcImage, info.srcImageLayout, info.dstImage,
                       info.dstImageLayout, 1, &region);
}

static void resolve(const struct scene *scene, struct transfer t)
{
    const VkImageResolve region = {t.layers, t.start, t.layers, t.start, t.extent};
    const VkImageResolve2 region2 = {
        VK_STRUCTURE_TYPE_IMAGE_RESOLVE_2, NULL, t.layers, t.start, t.layers, t.start, t.extent};
    const VkResolveImageInfo2 info = {VK_STRUCTURE_TYPE_RESOLVE_IMAGE_INFO_2,
                                      NULL,
                                      t.from->handle,
                                      t.from->layout,
                                      t.to->handle,
                                      t.to->layout,
                                      1,
                                      &region2};
    if (uses_form_2(scene))
        vkCmdResolveImage2(scene->commands, &info);
    else
        vkCmdResolveImage(scene->commands, info.srcImage, info.srcImageLayout, info.dstImage,
                          info.dstImageLayout, 1, &region);
}

/* Both rectangles are given from their far corner, which flips nothing. */
static void blit(const struct scene *scene, struct transfer t)
{
    const VkOffset3D far = {t.start.x + (int32_t)t.extent.width,
                            t.start.y + (int32_t)t.extent.height, 0};
    const VkOffset3D near = {t.start.x, t.start.y, 1};
    const VkImageBlit region = {t.layers, {far, near}, t.layers, {far, near}};
    const VkImageBlit2 region2 = {
        VK_STRUCTURE_TYPE_IMAGE_BLIT_2, NULL, t.layers, {far, near}, t.layers, {far, near}};
    const VkBlitImageInfo2 info = {VK_STRUCTURE_TYPE_BLIT_IMAGE_INFO_2,
                                   NULL,
                                   t.from->handle,
                                   t.from->layout,
                                   t.to->handle,
                                   t.to->layout,
                                   1,
                                   &region2,
                                   VK_FILTER_NEAREST};
    if (uses_form_2(scene))
        vkCmdBlitImage2(scene->commands, &info);
    else
        vkCmdBlitImage(scene->commands, info.srcImage, info.srcImageLayout, info.dstImage,
                       info.dstImageLayout, 1, &region, info.filter);
}

static void transfer(const struct scene *scene, const struct image *from, const struct image *to,
                     VkRect2D part)
{
    const VkBufferImageCopy region = region_of(to, part, 0);
    const unsigned variant = scene->way->variant;
    (variant & BLIT      ? blit
     : variant & RESOLVE ? resolve
                         : copy)(scene, (struct transfer){from, to, region.imageSubresource,
                                                          region.imageOffset, region.imageExtent});
}

static void to_image(struct scene *scene)
{
    const struct image scratch = scene_solid_image(scene, (struct image_options){0});
    transfer(scene, &scene->image, &scratch, EVERYWHERE);
    commands_barrier(scene->commands);
    copy_to_result(scene, &scratch);
}

static void from_image(struct scene *scene)
{
    struct image_options options = {0};
    if (scene->way->variant & RESOLVE) {
        options.samples = VK_SAMPLE_COUNT_4_BIT;
        options.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    }
    const struct image source = scene_solid_image(scene, options);
    transfer(scene, &source, &scene->image, PATCH);
}

static void clear(struct scene *scene)
{
    const struct image *image = &scene->image;
    const VkClearValue value = scene_clear_value(scene);
    VkImageSubresourceRange range = image_range(image);
    range.baseArrayLayer = scene->way->written_layers ? 1 : 0;
    range.layerCount = VK_REMAINING_ARRAY_LAYERS;
    if (scene_has_depth(scene))
        vkCmdClearDepthStencilImage(scene->commands, image->handle, image->layout,
                                    &value.depthStencil, 1, &range);
    else
        vkCmdClearColorImage(scene->commands, image->handle, image->layout, &value.color, 1,
                             &range);
}

static void copy_with_buffer(struct scene *scene, const void *unused)
{
    (void)unused;
    (scene->way->effect == READS ? to_buffer : from_buffer)(scene);
}

static void in_secondary(struct scene *scene)
{
    scene_in_secondary(scene, NULL, copy_with_buffer, NULL);
}

#define SOURCE                                                                                     \
    READS, .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT, .layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
#define TARGET                                                                                     \
    .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL

static const struct way transfers[] = {
    {"copy_to_buffer", to_buffer, SOURCE},
    {"copy_to_buffer_2", to_buffer, SOURCE, .variant = FORM_2},
    {"copy_to_buffer_in_secondary", in_secondary, SOURCE},
    {"copy_to_image", to_image, SOURCE},
    {"copy_to_image_2", to_image, SOURCE, .variant = FORM_2},
    {"blit_to_image", to_image, SOURCE, .variant = BLIT},
    {"blit_to_image_2", to_image, SOURCE, .variant = BLIT | FORM_2},
    {"copy_from_buffer", from_buffer, WRITES_PATCH, TARGET},
    {"copy_from_buffer_2", from_buffer, WRITES_PATCH, TARGET, .variant = FORM_2},
    {"copy_from_buffer_in_secondary", in_secondary, WRITES_PATCH, TARGET},
    {"copy_from_buffer_to_one_layer", from_buffer, WRITES_ALL, TARGET, .written_layers = 2},
    {"copy_from_image", from_image, WRITES_PATCH, TARGET},
    {"copy_from_image_2", from_image, WRITES_PATCH, TARGET, .variant = FORM_2},
    {"blit_from_image", from_image, WRITES_PATCH, TARGET, .variant = BLIT},
    {"blit_from_image_2", from_image, WRITES_PATCH, TARGET, .variant = BLIT | FORM_2},
    {"resolve_from_image", from_image, WRITES_PATCH, TARGET, .variant = RESOLVE},
    {"resolve_from_image_2", from_image, WRITES_PATCH, TARGET, .variant = RESOLVE | FORM_2},
    {"clear", clear, WRITES_ALL, TARGET},
    {"clear_two_layers", clear, WRITES_ALL, TARGET, .written_layers = 6},
    {"clear_depth", clear, WRITES_ALL, TARGET, .format = VK_FORMAT_D32_SFLOAT, .written_layers = 6},
};

CASE_TABLE(SPEC, a_transfer_and_metal_see_each_others_writes, transfers)
{
    check_way_is_coherent(row);
}

CASE_TABLE(VKMETAL, a_transfer_spares_what_metal_writes_meanwhile, transfers)
{
    check_way_spares_metals_writes(row);
}

CASE_TABLE(VKMETAL, a_transfer_that_was_recorded_earlier_serves_a_late_view, transfers)
{
    check_way_serves_a_late_view(row);
}
