/* Commands that write awkward parts of an image, compared with the same on an ordinary one. */
#include "harness/harness.h"

#define GENERAL VK_IMAGE_LAYOUT_GENERAL
#define COLOUR VK_IMAGE_ASPECT_COLOR_BIT

/* The image is in the general layout. */
struct job {
    struct context *ctx;
    VkCommandBuffer commands;
    struct image *image;
};

/* The same noise on every call. */
static VkBuffer noise(const struct job *job)
{
    return buffer_create_with(job->ctx, image_pattern(job->image, FIRST, 1)).handle;
}

static struct image noisy_image(const struct job *job, struct image_options options)
{
    struct image image = image_create(job->ctx, &options);
    for (struct subresource part = {0}; part.layer < image.info.arrayLayers; part.layer++)
        image_write(job->ctx, &image, part, image_pattern(&image, part, part.layer));
    image_set_layout(job->ctx, &image, GENERAL);
    return image;
}

static void write_box(const struct job *job, VkBuffer from, struct subresource part,
                      VkOffset3D offset, VkExtent3D extent)
{
    VkBufferImageCopy region = image_region(job->image, part);
    region.imageOffset = offset;
    region.imageExtent = extent;
    vkCmdCopyBufferToImage(job->commands, from, job->image->handle, GENERAL, 1, &region);
    commands_barrier(job->commands);
}

static void write_nested_boxes(const struct job *job)
{
    VkBuffer from = noise(job);
    write_box(job, from, FIRST, (VkOffset3D){5, 3, 0}, (VkExtent3D){3, 2, 1});
    write_box(job, from, FIRST, (VkOffset3D){31, 1, 0}, (VkExtent3D){1, 9, 1});
    write_box(job, from, FIRST, (VkOffset3D){1, 1, 0}, (VkExtent3D){17, 9, 1});
    write_box(job, from, FIRST, (VkOffset3D){7, 7, 0}, (VkExtent3D){2, 2, 1});
}

static void write_overlapping_boxes(const struct job *job)
{
    VkBuffer from = noise(job);
    for (int32_t i = 0; i < 3; i++)
        write_box(job, from, FIRST, (VkOffset3D){4 * i, 4 * i, 0}, (VkExtent3D){12, 8, 1});
}

static void write_many_boxes(const struct job *job)
{
    VkBuffer from = noise(job);
    for (int32_t i = 0; i < 150; i++)
        write_box(job, from, FIRST, (VkOffset3D){i % 15 * 4, i / 15 * 4, 0}, (VkExtent3D){3, 2, 1});
}

static void write_edge_blocks(const struct job *job)
{
    write_box(job, noise(job), FIRST, (VkOffset3D){16, 4, 0}, (VkExtent3D){6, 6, 1});
    write_box(job, noise(job), (struct subresource){.level = 1}, (VkOffset3D){8, 4, 0},
              (VkExtent3D){3, 1, 1});
}

static void write_inside_a_volume(const struct job *job)
{
    write_box(job, noise(job), FIRST, (VkOffset3D){3, 2, 1}, (VkExtent3D){5, 4, 2});
}

static void write_last_aspect(const struct job *job)
{
    size_t count;
    const struct subresource *parts = image_subresources(job->image, &count);
    write_box(job, noise(job), parts[count - 1], (VkOffset3D){3, 2, 0}, (VkExtent3D){9, 5, 1});
}

static void copy_from(const struct job *job, struct image source, VkImageCopy region)
{
    vkCmdCopyImage(job->commands, source.handle, GENERAL, job->image->handle, GENERAL, 1, &region);
}

static void copy_texels_to_blocks(const struct job *job)
{
    copy_from(job, noisy_image(job, (struct image_options){.format = VK_FORMAT_R32G32_UINT}),
              (VkImageCopy){{COLOUR, 0, 0, 1}, {0}, {COLOUR, 0, 0, 1}, {8, 4, 0}, {3, 2, 1}});
}

static void copy_blocks_to_texels(const struct job *job)
{
    copy_from(job,
              noisy_image(job, (struct image_options){.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK}),
              (VkImageCopy){{COLOUR, 0, 0, 1}, {0}, {COLOUR, 0, 0, 1}, {5, 3, 0}, {12, 8, 1}});
}

static void copy_layers_to_slices(const struct job *job)
{
    copy_from(job, noisy_image(job, (struct image_options){.layers = 2}),
              (VkImageCopy){{COLOUR, 0, 0, 2}, {0}, {COLOUR, 0, 0, 1}, {1, 2, 1}, {9, 7, 2}});
}

static void copy_slices_to_layers(const struct job *job)
{
    copy_from(job, noisy_image(job, (struct image_options){.depth = 3}),
              (VkImageCopy){{COLOUR, 0, 0, 1}, {0, 0, 1}, {COLOUR, 0, 1, 2}, {1, 2, 0}, {9, 7, 2}});
}

static void copy_within(const struct job *job)
{
    copy_from(job, *job->image,
              (VkImageCopy){{COLOUR, 0, 0, 1}, {0}, {COLOUR, 0, 0, 1}, {32, 24, 0}, {20, 20, 1}});
}

static void blit_scaled_and_flipped(const struct job *job)
{
    const struct image source = noisy_image(job, (struct image_options){0});
    const VkImageBlit regions[] = {
        {{COLOUR, 0, 0, 1}, {{0}, {8, 8, 1}}, {COLOUR, 0, 0, 1}, {{19, 2, 0}, {3, 18, 1}}},
        {{COLOUR, 0, 0, 1}, {{0}, {64, 48, 1}}, {COLOUR, 0, 0, 1}, {{40, 42, 0}, {56, 30, 1}}},
    };
    vkCmdBlitImage(job->commands, source.handle, GENERAL, job->image->handle, GENERAL,
                   COUNT_OF(regions), regions, VK_FILTER_LINEAR);
}

static void blit_within_twice(const struct job *job)
{
    for (int32_t i = 0; i < 2; i++) {
        const VkImageBlit region = {{COLOUR, 0, 0, 1},
                                    {{16 * i, 0, 0}, {16 * i + 16, 16, 1}},
                                    {COLOUR, 0, 0, 1},
                                    {{16 * i + 16, 8, 0}, {16 * i + 32, 24, 1}}};
        vkCmdBlitImage(job->commands, job->image->handle, GENERAL, job->image->handle, GENERAL, 1,
                       &region, VK_FILTER_NEAREST);
        commands_barrier(job->commands);
    }
}

/* Clears a rectangle of one aspect by dynamic rendering. */
static void render_clear(const struct job *job, VkImageViewCreateInfo view,
                         VkImageAspectFlags aspect)
{
    REQUIRE(job->ctx->features13.dynamicRendering, "dynamicRendering");
    const VkRenderingAttachmentInfo attachment = {.sType =
                                                      VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                                  .imageView = view_create_from(job->ctx, &view),
                                                  .imageLayout = job->image->layout,
                                                  .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                  .clearValue.depthStencil = {1, 0x5a}};
    const VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                  .renderArea = {{2, 3}, {11, 7}},
                                  .layerCount = view.subresourceRange.layerCount,
                                  .colorAttachmentCount = aspect == COLOUR,
                                  .pColorAttachments = &attachment,
                                  .pStencilAttachment = aspect == COLOUR ? NULL : &attachment};
    vkCmdBeginRendering(job->commands, &info);
    vkCmdEndRendering(job->commands);
}

static void render_to_slices(const struct job *job)
{
    VkImageViewCreateInfo view = view_info(job->image, NULL);
    view.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY;
    view.subresourceRange = (VkImageSubresourceRange){COLOUR, 0, 1, 1, 2};
    render_clear(job, view, COLOUR);
}

static void render_to_a_level_of_a_layer(const struct job *job)
{
    VkImageViewCreateInfo view = view_info(job->image, NULL);
    view.subresourceRange = (VkImageSubresourceRange){COLOUR, 1, 1, 2, 1};
    render_clear(job, view, COLOUR);
}

static void render_to_stencil(const struct job *job)
{
    image_transition(job->commands, job->image,
                     VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL);
    render_clear(job, view_info(job->image, NULL), VK_IMAGE_ASPECT_STENCIL_BIT);
}

/* One aspect is cleared while the other is read-only, in layouts of their own. */
static void pass_with_split_layouts(const struct job *job)
{
    struct context *ctx = job->ctx;
    REQUIRE(ctx->features12.separateDepthStencilLayouts, "separateDepthStencilLayouts");
    const VkAttachmentDescriptionStencilLayout stencil_ends = {
        VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT, NULL, GENERAL,
        VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL};
    const VkAttachmentDescription2 attachment = {
        .sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
        .pNext = &stencil_ends,
        .format = job->image->info.format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .initialLayout = GENERAL,
        .finalLayout = VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL};
    const VkAttachmentReferenceStencilLayout stencil_during = {
        VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_STENCIL_LAYOUT, NULL,
        VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference2 reference = {VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2,
                                              &stencil_during, 0,
                                              VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL, 0};
    const VkSubpassDescription2 subpass = {.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
                                           .pDepthStencilAttachment = &reference};
    const VkSubpassDependency2 before = {.sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
                                         .srcSubpass = VK_SUBPASS_EXTERNAL,
                                         .srcStageMask = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                         .dstStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                                         .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT |
                                                          VK_ACCESS_MEMORY_WRITE_BIT};
    const VkRenderPassCreateInfo2 pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
                                          .attachmentCount = 1,
                                          .pAttachments = &attachment,
                                          .subpassCount = 1,
                                          .pSubpasses = &subpass,
                                          .dependencyCount = 1,
                                          .pDependencies = &before};
    VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   .renderArea = {{2, 3}, {11, 7}},
                                   .clearValueCount = 1,
                                   .pClearValues = &(VkClearValue){.depthStencil.stencil = 0x5a}};
    CHECK_VK(vkCreateRenderPass2(ctx->device, &pass, ctx->allocator, &begin.renderPass));
    OWN(ctx, begin.renderPass);
    VkImageView view = view_create(ctx, job->image, NULL);
    const VkFramebufferCreateInfo framebuffer = {
        VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, NULL, 0, begin.renderPass, 1, &view, 64, 48, 1};
    CHECK_VK(vkCreateFramebuffer(ctx->device, &framebuffer, ctx->allocator, &begin.framebuffer));
    OWN(ctx, begin.framebuffer);
    vkCmdBeginRenderPass(job->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(job->commands);
    job->image->layout = VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL;
}

#define BC1 .format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK
#define D32_S8 .format = VK_FORMAT_D32_SFLOAT_S8_UINT
#define DRAWABLE(kind) .usage = (USAGE_TRANSFER | VK_IMAGE_USAGE_##kind##_ATTACHMENT_BIT)

static const struct region_row {
    const char *name;
    void (*record)(const struct job *job);
    struct image_options options;
} regions[] = {
    {"nested_boxes_of_bytes", write_nested_boxes, {.format = VK_FORMAT_R8_UNORM, .width = 35}},
    {"overlapping_boxes", write_overlapping_boxes, {0}},
    {"overlapping_blocks", write_overlapping_boxes, {BC1}},
    {"overlapping_depths", write_overlapping_boxes, {D32_S8}},
    {"many_boxes", write_many_boxes, {.format = VK_FORMAT_R16G16B16A16_UINT}},
    {"edge_blocks", write_edge_blocks, {BC1, .width = 22, .height = 10, .levels = 2}},
    {"inside_a_volume", write_inside_a_volume, {.depth = 4}},
    {"inside_the_stencil", write_last_aspect, {D32_S8}},
    {"inside_the_chroma", write_last_aspect, {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}},
    {"texels_to_blocks", copy_texels_to_blocks, {BC1}},
    {"blocks_to_texels", copy_blocks_to_texels, {.format = VK_FORMAT_R32G32_UINT}},
    {"layers_to_slices", copy_layers_to_slices, {.depth = 4}},
    {"slices_to_layers", copy_slices_to_layers, {.layers = 4}},
    {"within_the_image", copy_within, {0}},
    {"blits_within_the_image", blit_within_twice, {0}},
    {"scaled_and_flipped", blit_scaled_and_flipped, {0}},
    {"slices_as_layers",
     render_to_slices,
     {DRAWABLE(COLOR), .depth = 4, .flags = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT}},
    {"a_level_of_a_layer",
     render_to_a_level_of_a_layer,
     {DRAWABLE(COLOR), .levels = 2, .layers = 3}},
    {"stencil_attachment", render_to_stencil, {DRAWABLE(DEPTH_STENCIL), D32_S8}},
    {"split_layouts", pass_with_split_layouts, {DRAWABLE(DEPTH_STENCIL), D32_S8}},
};

static void run_job(struct context *ctx, const struct region_row *row, struct image *image)
{
    image_set_layout(ctx, image, GENERAL);
    const struct job job = {ctx, commands_begin(ctx), image};
    row->record(&job);
    commands_run(ctx, job.commands);
}

static vkmtl_texture *texture_of(const struct context *ctx, const struct image *image,
                                 struct subresource part)
{
    return export_plane(ctx, image->handle, PLANE(part.aspect == PLANE(1)));
}

CASE_TABLE(SPEC, metal_gets_the_pixels_that_an_ordinary_image_would_have, regions)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image ordinary = image_create(ctx, &row->options);
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, NULL);
    struct image shared = image_create(ctx, &options);
    image_set_layout(ctx, &shared, GENERAL);
    size_t count;
    const struct subresource *parts = image_subresources(&shared, &count);
    for (size_t i = 0; i < count; i++) {
        const struct bytes pixels = fresh_pixels(&shared, parts[i]);
        image_write(ctx, &ordinary, parts[i], pixels);
        texture_write(texture_of(ctx, &shared, parts[i]), parts[i], pixels);
    }
    run_job(ctx, row, &ordinary);
    run_job(ctx, row, &shared);
    for (size_t i = 0; i < count; i++) {
        case_note("aspect 0x%x level %u layer %u", parts[i].aspect, parts[i].level, parts[i].layer);
        CHECK_BYTES(texture_read(texture_of(ctx, &shared, parts[i]), parts[i]),
                    image_read(ctx, &ordinary, parts[i]));
    }
}
