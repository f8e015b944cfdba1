/* Many command buffers, batches and images at once, and batches that do not use an image. */
#include <sys/mman.h>

#include "pipeline.h"

static struct image general_image(struct context *ctx, vkmtl_texture *texture, uint32_t width)
{
    const struct image_options options = {.width = width,
                                          .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_STORAGE_BIT,
                                          .next = DECLARE(TEXTURE, NULL)};
    struct image image =
        texture ? image_on_texture(ctx, &options, texture) : image_create(ctx, &options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    return image;
}

static VkCommandBuffer finished(VkCommandBuffer commands)
{
    commands_barrier(commands);
    CHECK_VK(vkEndCommandBuffer(commands));
    return commands;
}

static VkCommandBuffer clearing(struct context *ctx, struct image *image, uint32_t texel)
{
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, image, texel);
    return finished(commands);
}

static VkCommandBuffer reading(struct context *ctx, const struct image *image,
                               struct buffer *result)
{
    *result = buffer_create(ctx, image_size(image, FIRST), NULL);
    const VkBufferImageCopy region = image_region(image, FIRST);
    VkCommandBuffer commands = commands_begin(ctx);
    commands_barrier(commands);
    vkCmdCopyImageToBuffer(commands, image->handle, image->layout, result->handle, 1, &region);
    return finished(commands);
}

#define CHECK_SOLID(buffer, texel)                                                                 \
    CHECK_MEMORY((buffer).data, bytes_repeat((buffer).size, (texel)).data, (buffer).size)

enum packing {
    ONE_BATCH,
    ONE_CALL,
    MANY_CALLS,
};

static const struct {
    const char *name;
    enum packing packing;
} packings[] = {{"one_batch", ONE_BATCH}, {"one_call", ONE_CALL}, {"many_calls", MANY_CALLS}};

static void run_packed(struct context *ctx, enum packing packing, const VkCommandBuffer *commands,
                       uint32_t count)
{
    VkSubmitInfo *batches = case_alloc(count * sizeof(*batches));
    for (uint32_t i = 0; i < count; i++)
        batches[i] = (VkSubmitInfo){.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                    .commandBufferCount = packing == ONE_BATCH ? count : 1,
                                    .pCommandBuffers = &commands[i]};
    for (uint32_t i = 0; i < (packing == MANY_CALLS ? count : 1); i++)
        CHECK_VK(vkQueueSubmit(ctx->queue, packing == ONE_CALL ? count : 1, &batches[i],
                               VK_NULL_HANDLE));
    CHECK_VK(vkDeviceWaitIdle(ctx->device));
}

CASE_TABLE(SPEC, later_commands_see_earlier_writes_with_no_wait_between, packings)
{
    enum {
        ROUNDS = 20
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = general_image(ctx, NULL, 37);
    VkCommandBuffer commands[2 * ROUNDS];
    struct buffer results[ROUNDS];
    for (uint32_t i = 0; i < ROUNDS; i++) {
        commands[2 * i] = clearing(ctx, &image, TEXEL + i);
        commands[2 * i + 1] = reading(ctx, &image, &results[i]);
    }
    run_packed(ctx, row->packing, commands, COUNT_OF(commands));
    for (uint32_t i = 0; i < ROUNDS; i++)
        CHECK_SOLID(results[i], TEXEL + i);
    CHECK_SOLID(texture_read(export_texture(ctx, image.handle), FIRST), TEXEL + ROUNDS - 1);
}

CASE(SPEC, a_batch_sees_what_the_one_before_wrote_through_another_image_of_the_texture)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image writer = general_image(ctx, NULL, 37);
    const struct image reader = general_image(ctx, export_texture(ctx, writer.handle), 37);
    for (enum packing packing = ONE_CALL; packing <= MANY_CALLS; packing++) {
        struct buffer result;
        const VkCommandBuffer commands[] = {clearing(ctx, &writer, TEXEL + packing),
                                            reading(ctx, &reader, &result)};
        run_packed(ctx, packing, commands, COUNT_OF(commands));
        CHECK_SOLID(result, TEXEL + packing);
    }
}

CASE(SPEC, one_batch_copies_along_a_chain_of_many_shared_images)
{
    enum {
        COUNT = 40
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image images[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        images[i] = general_image(ctx, NULL, 37);
    const struct bytes pixels = fresh_pixels(&images[0], FIRST);
    texture_write(export_texture(ctx, images[0].handle), FIRST, pixels);
    const VkBufferImageCopy whole = image_region(&images[0], FIRST);
    const VkImageCopy region = {
        whole.imageSubresource, {0}, whole.imageSubresource, {0}, whole.imageExtent};
    VkCommandBuffer commands = commands_begin(ctx);
    for (size_t i = 1; i < COUNT; i++) {
        commands_barrier(commands);
        vkCmdCopyImage(commands, images[i - 1].handle, VK_IMAGE_LAYOUT_GENERAL, images[i].handle,
                       VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    }
    commands_run(ctx, commands);
    for (size_t i = 0; i < COUNT; i++)
        CHECK_BYTES(texture_read(export_texture(ctx, images[i].handle), FIRST), pixels);
}

CASE(SPEC, metal_blits_a_private_texture_between_the_batches_of_frames_submitted_ahead)
{
    enum {
        FRAMES = 5
    };
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_2, .metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_STORAGE_BIT};
    vkmtl_texture *from = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    vkmtl_texture *to = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image drawn = general_image(ctx, from, WIDTH);
    const struct image copied = general_image(ctx, to, WIDTH);
    VkSemaphore timeline = timeline_create(ctx, 0, DECLARE(SHARED_EVENT, NULL));
    vkmtl_shared_event *event = export_semaphore(ctx, timeline);
    struct buffer results[FRAMES];
    for (uint32_t i = 0; i < FRAMES; i++) {
        SUBMIT(ctx, .commands = clearing(ctx, &drawn, TEXEL + i), .signal = timeline,
               .signal_value = 2 * i + 1);
        SUBMIT(ctx, .commands = reading(ctx, &copied, &results[i]), .wait = timeline,
               .wait_value = 2 * i + 2);
    }
    for (uint32_t i = 0; i < FRAMES; i++) {
        struct blit blit = {.commands = vkmtl_command_queue_new_command_buffer(metal_queue())};
        vkmtl_command_buffer_encode_wait_for_event(blit.commands, event, 2 * i + 1);
        blit.encoder = vkmtl_command_buffer_new_blit_encoder(blit.commands);
        vkmtl_blit_encoder_copy_whole_texture(blit.encoder, from, to);
        blit_run(blit);
        vkmtl_shared_event_set_signaled_value(event, 2 * i + 2);
    }
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    for (uint32_t i = 0; i < FRAMES; i++)
        CHECK_SOLID(results[i], TEXEL + i);
}

/* A shared image whose bytes may be touched only while `allow` says so, and an ordinary one. */
struct bystander {
    struct context *ctx;
    vkmtl_buffer *pages;
    struct image shared, ordinary;
};

static void allow(const struct bystander *scene, int protection)
{
    CHECK_EQ(mprotect(vkmtl_buffer_contents(scene->pages), vkmtl_buffer_length(scene->pages),
                      protection),
             0);
}

static struct bystander bystander_create(void)
{
    enum {
        PITCH = 1024
    };
    struct bystander scene = {.ctx = CONTEXT(0), .pages = metal_guarded_buffer(PITCH * HEIGHT)};
    const vkmtl_texture_descriptor descriptor =
        texture_descriptor(&(struct image_options){.usage = VK_IMAGE_USAGE_STORAGE_BIT}, 0);
    scene.shared = general_image(
        scene.ctx, KEEP(vkmtl_buffer_new_texture(scene.pages, &descriptor, 0, PITCH)), WIDTH);
    scene.ordinary = IMAGE(scene.ctx, .usage = scene.shared.info.usage);
    image_set_layout(scene.ctx, &scene.ordinary, VK_IMAGE_LAYOUT_GENERAL);
    check_exports_shared(scene.ctx, &scene.shared);
    return scene;
}

CASE(VKMETAL, a_batch_that_only_reads_an_image_does_not_write_its_bytes)
{
    struct bystander scene = bystander_create();
    const struct bytes pixels = texture_read(export_texture(scene.ctx, scene.shared.handle), FIRST);
    allow(&scene, PROT_READ);
    CHECK_BYTES(image_read(scene.ctx, &scene.shared, FIRST), pixels);
    image_set_layout(scene.ctx, &scene.shared, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    CHECK_BYTES(image_read(scene.ctx, &scene.shared, FIRST), pixels);
}

CASE(VKMETAL, a_command_buffer_recorded_anew_does_not_touch_the_image_that_it_once_used)
{
    struct bystander scene = bystander_create();
    struct context *ctx = scene.ctx;
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    for (uint32_t reset = 0; reset < 4; reset++) {
        allow(&scene, PROT_READ | PROT_WRITE);
        VkCommandBuffer commands = clearing(ctx, &scene.shared, TEXEL);
        submit_and_wait(ctx, commands);
        allow(&scene, PROT_NONE);
        if (reset == 1) {
            CHECK_VK(vkResetCommandBuffer(commands, 0));
        } else if (reset == 2) {
            CHECK_VK(vkResetCommandPool(ctx->device, ctx->command_pool, 0));
        } else if (reset == 3) {
            vkFreeCommandBuffers(ctx->device, ctx->command_pool, 1, &commands);
            commands = clearing(ctx, &scene.ordinary, 0);
        }
        CHECK_VK(vkBeginCommandBuffer(commands, &begin));
        image_clear(commands, &scene.ordinary, TEXEL + reset);
        commands_run(ctx, commands);
        CHECK_SOLID(image_read(ctx, &scene.ordinary, FIRST), TEXEL + reset);
    }
}

/* Stores the patch through `set`, and checks that it lands in the ordinary image. */
static void check_store(struct bystander *scene, const struct bindings *bindings,
                        VkDescriptorSet set)
{
    struct context *ctx = scene->ctx;
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &scene->ordinary, 0);
    commands_barrier(commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      compute_pipeline(ctx, SHADER_STORE, bindings->layout, 0));
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, bindings->layout, 0, 1, &set,
                            0, NULL);
    vkCmdDispatch(commands, WIDTH / 8, HEIGHT / 8, 1);
    commands_run(ctx, commands);
    const struct bytes pixels = image_read(ctx, &scene->ordinary, FIRST);
    CHECK_MEMORY(pixels.data + 4 * (PATCH.offset.y * WIDTH + PATCH.offset.x),
                 bytes_repeat(4, TEXEL).data, 4);
}

CASE(VKMETAL, a_set_that_no_longer_holds_an_image_does_not_touch_it)
{
    struct bystander scene = bystander_create();
    struct context *ctx = scene.ctx;
    const struct bindings bindings = bindings_create(ctx, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 0, 0);
    const VkDescriptorImageInfo shared = descriptor_of(ctx, &scene.shared);
    const VkDescriptorImageInfo ordinary = descriptor_of(ctx, &scene.ordinary);
    VkBuffer result = buffer_create(ctx, 256, NULL).handle;
    allow(&scene, PROT_NONE);

    case_note("overwritten");
    VkDescriptorSet set = bindings_new_set(ctx, &bindings, result);
    bindings_fill(ctx, &bindings, set, IMAGE_BINDING, shared);
    bindings_fill(ctx, &bindings, set, IMAGE_BINDING, ordinary);
    check_store(&scene, &bindings, set);

    case_note("copied over");
    VkDescriptorSet other = bindings_new_set(ctx, &bindings, result);
    bindings_fill(ctx, &bindings, other, IMAGE_BINDING, shared);
    const VkCopyDescriptorSet copy = {VK_STRUCTURE_TYPE_COPY_DESCRIPTOR_SET,
                                      NULL,
                                      set,
                                      IMAGE_BINDING,
                                      0,
                                      other,
                                      IMAGE_BINDING,
                                      0,
                                      BINDING_LENGTH};
    vkUpdateDescriptorSets(ctx->device, 0, NULL, 1, &copy);
    check_store(&scene, &bindings, other);

    for (int reset = 0; reset < 2; reset++) {
        case_note(reset ? "its pool was reset" : "freed");
        bindings_fill(ctx, &bindings, set, SPARE_BINDING, shared);
        CHECK_VK(reset ? vkResetDescriptorPool(ctx->device, bindings.pool, 0)
                       : vkFreeDescriptorSets(ctx->device, bindings.pool, 1, &set));
        set = bindings_new_set(ctx, &bindings, result);
        bindings_fill(ctx, &bindings, set, IMAGE_BINDING, ordinary);
        check_store(&scene, &bindings, set);
    }

    case_note("overwritten after the image was destroyed");
    bindings_fill(ctx, &bindings, set, SPARE_BINDING, shared);
    DESTROY(ctx, shared.imageView);
    image_destroy(ctx, &scene.shared);
    bindings_fill(ctx, &bindings, set, SPARE_BINDING, ordinary);
    check_store(&scene, &bindings, set);
}

CASE(VKMETAL, a_batch_spares_what_metal_writes_meanwhile_to_another_level_or_aspect)
{
    static const struct {
        struct image_options options;
        struct subresource metals;
    } pairs[] = {
        {{.levels = 2}, {.level = 1}},
        {{.format = VK_FORMAT_D32_SFLOAT_S8_UINT}, {.aspect = VK_IMAGE_ASPECT_STENCIL_BIT}},
    };
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < 2 * COUNT_OF(pairs); i++) {
        case_note("round %zu", i);
        const struct subresource metals = pairs[i / 2].metals;
        vkmtl_texture *texture =
            KEEP(texture_new(&pairs[i / 2].options, 0,
                             i % 2 ? VKMTL_STORAGE_MODE_PRIVATE : VKMTL_STORAGE_MODE_SHARED));
        struct image image = image_on_texture(ctx, &pairs[i / 2].options, texture);
        const struct bytes from_vulkan = fresh_pixels(&image, FIRST);
        const struct bytes from_metal = fresh_pixels(&image, metals);
        const VkBufferImageCopy region = image_region(&image, FIRST);
        VkCommandBuffer commands = commands_begin(ctx);
        image_transition(commands, &image, VK_IMAGE_LAYOUT_GENERAL);
        vkCmdCopyBufferToImage(commands, buffer_create_with(ctx, from_vulkan).handle, image.handle,
                               image.layout, 1, &region);
        const struct pause pause = pause_submit(ctx, commands);
        texture_write(texture, metals, from_metal);
        pause_finish(ctx, pause);
        CHECK_BYTES(texture_read(texture, FIRST), from_vulkan);
        CHECK_BYTES(texture_read(texture, metals), from_metal);
    }
}
