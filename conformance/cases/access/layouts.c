/* Barriers. The Khronos layer beneath checks that an implementation's copies follow the layouts. */
#include "harness/harness.h"

#define ALL_ACCESS (VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT)
#define ALL_STAGES VK_PIPELINE_STAGE_ALL_COMMANDS_BIT

enum barrier_form {
    BARRIER,
    BARRIER_2,
    EVENT,
    EVENT_2,
    IN_SECONDARY,
};

static const struct form_row {
    const char *name;
    enum barrier_form form;
} forms[] = {{"barrier", BARRIER},
             {"barrier_2", BARRIER_2},
             {"event", EVENT},
             {"event_2", EVENT_2},
             {"secondary", IN_SECONDARY}};

static VkImageMemoryBarrier barrier_of(const struct image *image, VkImageLayout from,
                                       VkImageLayout to)
{
    return (VkImageMemoryBarrier){VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                  NULL,
                                  ALL_ACCESS,
                                  ALL_ACCESS,
                                  from,
                                  to,
                                  VK_QUEUE_FAMILY_IGNORED,
                                  VK_QUEUE_FAMILY_IGNORED,
                                  image->handle,
                                  image_range(image)};
}

static void record_second_form(struct context *ctx, VkCommandBuffer commands, bool with_event,
                               VkImageMemoryBarrier first)
{
    REQUIRE(ctx->features13.synchronization2, "synchronization2");
    const VkImageMemoryBarrier2 barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                           NULL,
                                           ALL_STAGES,
                                           ALL_ACCESS,
                                           ALL_STAGES,
                                           ALL_ACCESS,
                                           first.oldLayout,
                                           first.newLayout,
                                           first.srcQueueFamilyIndex,
                                           first.dstQueueFamilyIndex,
                                           first.image,
                                           first.subresourceRange};
    const VkDependencyInfo dependency = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                         .imageMemoryBarrierCount = 1,
                                         .pImageMemoryBarriers = &barrier};
    if (!with_event) {
        vkCmdPipelineBarrier2(commands, &dependency);
        return;
    }
    VkEvent event = event_create(ctx, NULL);
    vkCmdSetEvent2(commands, event, &dependency);
    vkCmdWaitEvents2(commands, 1, &event, &dependency);
}

static void record_barrier(struct context *ctx, VkCommandBuffer commands, enum barrier_form form,
                           VkImageMemoryBarrier barrier)
{
    if (form == BARRIER_2 || form == EVENT_2) {
        record_second_form(ctx, commands, form == EVENT_2, barrier);
    } else if (form == EVENT) {
        VkEvent event = event_create(ctx, NULL);
        vkCmdSetEvent(commands, event, ALL_STAGES);
        vkCmdWaitEvents(commands, 1, &event, ALL_STAGES, ALL_STAGES, 0, NULL, 0, NULL, 1, &barrier);
    } else {
        VkCommandBuffer inner = form == BARRIER ? commands : commands_begin_secondary(ctx, 0, NULL);
        vkCmdPipelineBarrier(inner, ALL_STAGES, ALL_STAGES, 0, 0, NULL, 0, NULL, 1, &barrier);
        if (inner != commands) {
            CHECK_VK(vkEndCommandBuffer(inner));
            vkCmdExecuteCommands(commands, 1, &inner);
        }
    }
}

static void run_barrier(struct context *ctx, enum barrier_form form, VkImageMemoryBarrier barrier)
{
    VkCommandBuffer commands = commands_begin(ctx);
    record_barrier(ctx, commands, form, barrier);
    commands_run(ctx, commands);
}

/* Metal writes a subresource, and a batch with no barrier for it reads it. */
static void check_read_in(struct context *ctx, const struct image *image, struct subresource part,
                          VkImageLayout layout)
{
    const struct bytes written = fresh_pixels(image, part);
    texture_write(export_texture(ctx, image->handle), part, written);
    const struct buffer result = buffer_create(ctx, written.size, NULL);
    const VkBufferImageCopy region = image_region(image, part);
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdCopyImageToBuffer(commands, image->handle, layout, result.handle, 1, &region);
    commands_run(ctx, commands);
    CHECK_MEMORY(result.data, written.data, written.size);
}

static struct bytes record_write(struct context *ctx, VkCommandBuffer commands,
                                 const struct image *image, struct subresource part,
                                 VkImageLayout layout)
{
    const struct bytes pixels = fresh_pixels(image, part);
    const VkBufferImageCopy region = image_region(image, part);
    vkCmdCopyBufferToImage(commands, buffer_create_with(ctx, pixels).handle, image->handle, layout,
                           1, &region);
    return pixels;
}

static void check_write_in(struct context *ctx, const struct image *image, struct subresource part,
                           VkImageLayout layout)
{
    VkCommandBuffer commands = commands_begin(ctx);
    const struct bytes written = record_write(ctx, commands, image, part, layout);
    commands_run(ctx, commands);
    CHECK_BYTES(texture_read(export_texture(ctx, image->handle), part), written);
}

#define SOURCE VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
#define TARGET VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL

CASE_TABLE(SPEC, an_image_is_shared_in_the_layout_that_a_barrier_left, forms)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    VkCommandBuffer commands = commands_begin(ctx);
    record_barrier(ctx, commands, row->form, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, TARGET));
    const struct bytes written = record_write(ctx, commands, &image, FIRST, TARGET);
    record_barrier(ctx, commands, row->form, barrier_of(&image, TARGET, SOURCE));
    commands_run(ctx, commands);
    CHECK_BYTES(texture_read(export_texture(ctx, image.handle), FIRST), written);
    check_read_in(ctx, &image, FIRST, SOURCE);
    run_barrier(ctx, row->form, barrier_of(&image, SOURCE, TARGET));
    check_write_in(ctx, &image, FIRST, TARGET);
}

CASE(SPEC, each_level_and_layer_is_shared_in_a_layout_of_its_own)
{
    static const VkImageLayout layouts[] = {SOURCE, TARGET, VK_IMAGE_LAYOUT_GENERAL,
                                            VK_IMAGE_LAYOUT_UNDEFINED};
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image image = IMAGE(ctx, .levels = 3, .layers = 3, .next = DECLARE(TEXTURE, NULL));
    size_t count;
    const struct subresource *parts = image_subresources(&image, &count);
    for (size_t i = 0; i < count; i++) {
        VkImageMemoryBarrier barrier =
            barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, layouts[i % COUNT_OF(layouts)]);
        barrier.subresourceRange =
            (VkImageSubresourceRange){parts[i].aspect, parts[i].level, 1, parts[i].layer, 1};
        if (barrier.newLayout != VK_IMAGE_LAYOUT_UNDEFINED)
            run_barrier(ctx, BARRIER, barrier);
    }
    for (size_t i = 0; i < count; i++) {
        const VkImageLayout layout = layouts[i % COUNT_OF(layouts)];
        case_note("level %u, layer %u", parts[i].level, parts[i].layer);
        if (layout == SOURCE || layout == VK_IMAGE_LAYOUT_GENERAL)
            check_read_in(ctx, &image, parts[i], layout);
        if (layout == TARGET || layout == VK_IMAGE_LAYOUT_GENERAL)
            check_write_in(ctx, &image, parts[i], layout);
    }
}

CASE(SPEC, depth_and_stencil_are_shared_in_separate_layouts)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    REQUIRE(ctx->features12.separateDepthStencilLayouts, "separateDepthStencilLayouts");
    const struct image image =
        IMAGE(ctx, .format = VK_FORMAT_D32_SFLOAT_S8_UINT, .next = DECLARE(TEXTURE, NULL));
    const struct subresource depth = {.aspect = VK_IMAGE_ASPECT_DEPTH_BIT};
    const struct subresource stencil = {.aspect = VK_IMAGE_ASPECT_STENCIL_BIT};
    run_barrier(ctx, BARRIER, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, SOURCE));
    VkImageMemoryBarrier barrier = barrier_of(&image, SOURCE, TARGET);
    barrier.subresourceRange.aspectMask = stencil.aspect;
    run_barrier(ctx, BARRIER, barrier);
    check_read_in(ctx, &image, depth, SOURCE);
    const struct bytes depths = texture_read(export_texture(ctx, image.handle), depth);
    check_write_in(ctx, &image, stencil, TARGET);
    CHECK_BYTES(texture_read(export_texture(ctx, image.handle), depth), depths);
}

CASE(SPEC, levels_made_by_blits_within_one_image_all_reach_metal)
{
    enum {
        LEVELS = 4
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = IMAGE(ctx, .levels = LEVELS, .next = DECLARE(TEXTURE, NULL));
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    image_set_layout(ctx, &image, TARGET);
    texture_write(texture, FIRST, bytes_repeat(image_size(&image, FIRST), 0x11223344));
    VkCommandBuffer commands = commands_begin(ctx);
    for (uint32_t level = 1; level < LEVELS; level++) {
        VkImageMemoryBarrier barrier = barrier_of(&image, TARGET, SOURCE);
        barrier.subresourceRange.baseMipLevel = level - 1;
        barrier.subresourceRange.levelCount = 1;
        record_barrier(ctx, commands, BARRIER, barrier);
        const VkImageBlit blit = {{VK_IMAGE_ASPECT_COLOR_BIT, level - 1, 0, 1},
                                  {{0}, {128 >> level, 96 >> level, 1}},
                                  {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
                                  {{0}, {64 >> level, 48 >> level, 1}}};
        vkCmdBlitImage(commands, image.handle, SOURCE, image.handle, TARGET, 1, &blit,
                       VK_FILTER_NEAREST);
    }
    commands_run(ctx, commands);
    for (struct subresource part = {0}; part.level < LEVELS; part.level++)
        CHECK_BYTES(texture_read(texture, part),
                    bytes_repeat(image_size(&image, part), 0x11223344));
}

static void check_hand_overs(struct context *ctx, enum barrier_form form, uint32_t other_family)
{
    const VkExternalMemoryHandleTypeFlagBits type = HANDLE_TYPE(TEXTURE);
    struct image image =
        IMAGE(ctx, .next = EXTERNAL_IMAGE(type, DECLARE(TEXTURE, NULL)), .binding = BIND_DEDICATED,
              .memory_next = EXPORT_HANDLES(type, NULL));
    vkmtl_texture *texture = export_handle(ctx, image.memory[0], type);
    VkImageMemoryBarrier release = barrier_of(&image, TARGET, VK_IMAGE_LAYOUT_GENERAL);
    VkImageMemoryBarrier acquire = barrier_of(&image, VK_IMAGE_LAYOUT_GENERAL, SOURCE);
    release.srcQueueFamilyIndex = acquire.dstQueueFamilyIndex = ctx->queue_family;
    release.dstQueueFamilyIndex = acquire.srcQueueFamilyIndex = other_family;
    for (int frame = 0; frame < 2; frame++) {
        VkCommandBuffer commands = commands_begin(ctx);
        image_transition(commands, &image, TARGET);
        const struct bytes from_vulkan = record_write(ctx, commands, &image, FIRST, TARGET);
        record_barrier(ctx, commands, form, release);
        commands_run(ctx, commands);
        CHECK_BYTES(texture_read(texture, FIRST), from_vulkan);

        const struct bytes from_metal = fresh_pixels(&image, FIRST);
        texture_write(texture, FIRST, from_metal);
        const struct buffer result = buffer_create(ctx, from_metal.size, NULL);
        const VkBufferImageCopy region = image_region(&image, FIRST);
        commands = commands_begin(ctx);
        record_barrier(ctx, commands, form, acquire);
        vkCmdCopyImageToBuffer(commands, image.handle, SOURCE, result.handle, 1, &region);
        commands_run(ctx, commands);
        CHECK_MEMORY(result.data, from_metal.data, from_metal.size);
        check_read_in(ctx, &image, FIRST, SOURCE);
        image.layout = SOURCE;
    }
}

CASE(SPEC, an_image_goes_to_and_from_the_external_queue_family)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_3);
    check_hand_overs(ctx, BARRIER, VK_QUEUE_FAMILY_EXTERNAL);
    check_hand_overs(ctx, BARRIER_2, VK_QUEUE_FAMILY_EXTERNAL);
}

CASE(SPEC, an_image_goes_to_and_from_the_foreign_queue_family)
{
    check_hand_overs(CONTEXT(.device_extensions = {VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME}),
                     BARRIER, VK_QUEUE_FAMILY_FOREIGN_EXT);
}

CASE(SPEC, layouts_follow_the_order_of_submission_and_not_of_recording)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    VkCommandBuffer second = commands_begin(ctx);
    const struct bytes written = record_write(ctx, second, &image, FIRST, TARGET);
    record_barrier(ctx, second, BARRIER, barrier_of(&image, TARGET, SOURCE));
    VkCommandBuffer never = commands_begin(ctx);
    record_barrier(ctx, never, BARRIER, barrier_of(&image, SOURCE, VK_IMAGE_LAYOUT_GENERAL));
    CHECK_VK(vkEndCommandBuffer(never));
    run_barrier(ctx, BARRIER, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, TARGET));
    commands_run(ctx, second);
    CHECK_BYTES(texture_read(export_texture(ctx, image.handle), FIRST), written);
    check_read_in(ctx, &image, FIRST, SOURCE);
}

CASE(SPEC, a_barrier_from_undefined_to_undefined_changes_nothing)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    run_barrier(ctx, BARRIER_2, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, TARGET));
    VkCommandBuffer commands = commands_begin(ctx);
    const struct bytes written = record_write(ctx, commands, &image, FIRST, TARGET);
    record_barrier(ctx, commands, BARRIER_2,
                   barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_UNDEFINED));
    commands_run(ctx, commands);
    CHECK_BYTES(texture_read(export_texture(ctx, image.handle), FIRST), written);
    check_write_in(ctx, &image, FIRST, TARGET);
}

CASE(VKMETAL, imported_pixels_survive_leaving_the_undefined_layout_again_within_a_batch)
{
    struct context *ctx = CONTEXT(0);
    const struct image_options options = {.layers = 2};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    const struct image image = image_on_texture(ctx, &options, texture);
    const struct subresource second = {.layer = 1};
    const struct bytes imported = fresh_pixels(&image, second);
    texture_write(texture, second, imported);
    const struct buffer result = buffer_create(ctx, imported.size, NULL);
    const VkBufferImageCopy region = image_region(&image, second);

    VkCommandBuffer both[] = {commands_begin(ctx), commands_begin(ctx)};
    record_barrier(ctx, both[0], BARRIER, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, TARGET));
    const struct bytes written = record_write(ctx, both[0], &image, FIRST, TARGET);
    record_barrier(ctx, both[1], BARRIER, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, TARGET));
    record_barrier(ctx, both[1], BARRIER, barrier_of(&image, VK_IMAGE_LAYOUT_UNDEFINED, SOURCE));
    vkCmdCopyImageToBuffer(both[1], image.handle, SOURCE, result.handle, 1, &region);
    commands_barrier(both[1]);
    for (size_t i = 0; i < COUNT_OF(both); i++)
        CHECK_VK(vkEndCommandBuffer(both[i]));
    const VkSubmitInfo batch = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .commandBufferCount = COUNT_OF(both),
                                .pCommandBuffers = both};
    CHECK_VK(vkQueueSubmit(ctx->queue, 1, &batch, VK_NULL_HANDLE));
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    CHECK_MEMORY(result.data, imported.data, imported.size);
    CHECK_BYTES(texture_read(texture, FIRST), written);
}
