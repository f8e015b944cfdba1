/* A copied texture is copied again only if it changed, by writers that the bridge lacks too. */
#include <objc/message.h>
#include <objc/runtime.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/pause.h"
#include "layer/support.h"

#define DRAWN (USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

static const struct asset_row {
    const char *name;
    bool is_private;
    uint32_t levels;
} assets[] = {{"exported", false, 2}, {"private", true, 2}, {"frame", false, 1}};

struct asset {
    struct context *ctx;
    struct image image;
    vkmtl_texture *texture;
    struct subresource part; /* The last level. */
    struct bytes pixels;     /* Of that part, which Vulkan has read. */
};

static struct asset idle_asset(const struct asset_row *row)
{
    struct asset asset = {.ctx = POSED_CONTEXT(0, .environment = {"VKMETAL_FORCE_MIRROR=1"}),
                          .part.level = row->levels - 1};
    const struct image_options options = {.width = 320,
                                          .height = 240,
                                          .levels = row->levels,
                                          .usage = DRAWN,
                                          .next = DECLARE(TEXTURE, NULL)};
    asset.image = row->is_private
                      ? image_on_texture(asset.ctx, &options,
                                         KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE)))
                      : image_create(asset.ctx, &options);
    asset.texture = export_texture(asset.ctx, asset.image.handle);
    image_set_layout(asset.ctx, &asset.image, VK_IMAGE_LAYOUT_GENERAL);
    asset.pixels = fresh_pixels(&asset.image, asset.part);
    texture_write(asset.texture, asset.part, asset.pixels);
    CHECK_BYTES(image_read(asset.ctx, &asset.image, asset.part), asset.pixels);
    return asset;
}

static unsigned uploads_to_read(struct asset *asset)
{
    const unsigned before = test_driver.submitted_uploads;
    CHECK_BYTES(image_read(asset->ctx, &asset->image, asset->part), asset->pixels);
    return test_driver.submitted_uploads - before;
}

CASE_TABLE(VKMETAL, a_level_that_metal_left_alone_is_not_copied_again, assets)
{
    struct asset asset = idle_asset(row);
    CHECK_EQ(uploads_to_read(&asset), 0);
    asset.pixels = fresh_pixels(&asset.image, asset.part);
    texture_write(asset.texture, asset.part, asset.pixels);
    CHECK_EQ(uploads_to_read(&asset), 1);
    CHECK_EQ(uploads_to_read(&asset), 0);
}

CASE_TABLE(VKMETAL, what_vulkan_stored_is_not_copied_back, assets)
{
    struct asset asset = idle_asset(row);
    for (uint32_t texel = 1; texel <= 2; texel++) {
        VkCommandBuffer commands = commands_begin(asset.ctx);
        asset.image.layout = VK_IMAGE_LAYOUT_UNDEFINED;
        image_transition(commands, &asset.image, VK_IMAGE_LAYOUT_GENERAL);
        image_clear(commands, &asset.image, texel);
        commands_run(asset.ctx, commands);
        asset.pixels = bytes_repeat(asset.pixels.size, texel);
        CHECK_BYTES(texture_read(asset.texture, asset.part), asset.pixels);
        CHECK_EQ(uploads_to_read(&asset), 0);
    }
}

CASE(VKMETAL, once_a_program_has_a_frames_buffer_every_batch_copies)
{
    struct asset asset = idle_asset(&(const struct asset_row){.levels = 1});
    CHECK_EQ(uploads_to_read(&asset), 0);
    vkmtl_texture *view = KEEP(vkmtl_texture_new_view_with_pixel_format(
        asset.texture, vkmtl_texture_pixel_format(asset.texture)));
    uint8_t *bytes = vkmtl_buffer_contents(vkmtl_texture_buffer(view));
    for (int i = 0; i < 3; i++) {
        bytes[i] = ++asset.pixels.data[i];
        CHECK_EQ(uploads_to_read(&asset), 1);
    }
}

CASE(VKMETAL, a_volume_on_a_frames_texture_sees_what_the_frame_stores)
{
    struct asset asset = idle_asset(&(const struct asset_row){.levels = 1});
    const VkExtent3D size = asset.image.info.extent;
    struct image volume = image_on_texture(
        asset.ctx,
        &(const struct image_options){.width = size.width, .height = size.height, .depth = 1},
        asset.texture);
    image_set_layout(asset.ctx, &volume, VK_IMAGE_LAYOUT_GENERAL);
    for (int i = 0; i < 3; i++) {
        CHECK_BYTES(image_read(asset.ctx, &volume, FIRST), asset.pixels);
        asset.pixels = fresh_pixels(&asset.image, FIRST);
        image_write(asset.ctx, &asset.image, FIRST, asset.pixels);
    }
}

static VkCommandBuffer record_read(const struct asset *asset, const struct buffer *result)
{
    const VkBufferImageCopy region = image_region(&asset->image, asset->part);
    VkCommandBuffer commands = commands_begin(asset->ctx);
    commands_barrier(commands);
    vkCmdCopyImageToBuffer(commands, asset->image.handle, asset->image.layout, result->handle, 1,
                           &region);
    commands_barrier(commands);
    return ended(commands);
}

/* The first batch shares nothing, so it goes straight to the driver. */
CASE_TABLE(VKMETAL, a_write_while_an_earlier_batch_is_held_reaches_the_next_batch, assets)
{
    struct asset asset = idle_asset(row);
    struct context *ctx = asset.ctx;
    const struct buffer result = buffer_create(ctx, asset.pixels.size, NULL);
    VkEvent event = event_create(ctx, NULL);
    CHECK_VK(vkSetEvent(ctx->device, event));
    VkCommandBuffer first = commands_begin(ctx);
    vkCmdWaitEvents(first, 1, &event, VK_PIPELINE_STAGE_HOST_BIT,
                    VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, NULL, 0, NULL, 0, NULL);
    /* It stands in for a wait that the host ends later, which validation no longer allows. */
    const struct pause pause = pause_submit(ctx, first);
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .commands = record_read(&asset, &result), .fence = fence);
    asset.pixels = fresh_pixels(&asset.image, asset.part);
    texture_write(asset.texture, asset.part, asset.pixels);
    pause_finish(ctx, pause);
    fence_wait(ctx, fence);
    CHECK_MEMORY(result.data, asset.pixels.data, asset.pixels.size);
}

CASE_TABLE(VKMETAL, without_hints_every_batch_copies, assets)
{
    setenv("HOSTMETAL_HINTS", "0", 1);
    struct asset asset = idle_asset(row);
    CHECK(uploads_to_read(&asset) > 0);
}

CASE_TABLE(VKMETAL, a_change_whose_batch_failed_reaches_the_next_batch, assets)
{
    struct asset asset = idle_asset(row);
    asset.pixels = fresh_pixels(&asset.image, asset.part);
    texture_write(asset.texture, asset.part, asset.pixels);
    const struct buffer result = buffer_create(asset.ctx, asset.pixels.size, NULL);
    const struct step step = {.commands = record_read(&asset, &result)};
    test_driver.failing_submissions = 1;
    /* A batch that the layer's own thread sends is tried again there. */
    const VkResult outcome = try_submit_steps(asset.ctx, BY_SUBMIT, &step, 1, VK_NULL_HANDLE);
    CHECK(outcome == VK_SUCCESS || outcome == VK_ERROR_OUT_OF_HOST_MEMORY);
    CHECK_VK(vkQueueWaitIdle(asset.ctx->queue));
    CHECK_EQ(test_driver.failing_submissions, 0);
    CHECK_BYTES(image_read(asset.ctx, &asset.image, asset.part), asset.pixels);
}

/* For methods that take at most one object or integer, and give an object or nothing. */
static id send(void *receiver, const char *name, uintptr_t argument)
{
    SEL selector = sel_registerName(name);
    void (*method)(void) = (void (*)(void))objc_msg_lookup(receiver, selector);
    return ((id(*)(id, SEL, uintptr_t))method)(receiver, selector, argument);
}

CASE_TABLE(VKMETAL, a_clear_by_a_metal_render_pass_reaches_vulkan, assets)
{
    enum {
        LOAD_ACTION_CLEAR = 2,
        STORE_ACTION_STORE = 1
    };
    struct asset asset = idle_asset(row);
    id pass = send(objc_getClass("MTLRenderPassDescriptor"), "renderPassDescriptor", 0);
    id colour = send(send(pass, "colorAttachments", 0), "objectAtIndexedSubscript:", 0);
    send(colour, "setTexture:", (uintptr_t)asset.texture);
    send(colour, "setLevel:", asset.part.level);
    send(colour, "setLoadAction:", LOAD_ACTION_CLEAR);
    send(colour, "setStoreAction:", STORE_ACTION_STORE);
    vkmtl_command_buffer *commands = KEEP(vkmtl_command_queue_new_command_buffer(metal_queue()));
    send(send(commands, "renderCommandEncoderWithDescriptor:", (uintptr_t)pass), "endEncoding", 0);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    const uint32_t opaque_black = 0xff000000;
    CHECK_BYTES(image_read(asset.ctx, &asset.image, asset.part),
                bytes_repeat(asset.pixels.size, opaque_black));
}

enum {
    READ_END,
    WRITE_END,
    ROUNDS = 3
};

/* Fills each surface whose ID it is sent, and answers with that ID. */
static _Noreturn void serve_as_painter(int orders, int answers)
{
    uint32_t number;
    for (uint32_t round = 0; read(orders, &number, sizeof(number)) == sizeof(number); round++) {
        vkmtl_iosurface *surface = vkmtl_iosurface_lookup(number);
        CHECK(surface);
        const size_t size = 4 * vkmtl_iosurface_width(surface) * vkmtl_iosurface_height(surface);
        surface_write(surface, 0, bytes_pattern(size, round));
        vkmtl_release(surface);
        CHECK(write(answers, &number, sizeof(number)) == sizeof(number));
    }
    _exit(EXIT_SUCCESS);
}

CASE(VKMETAL, what_another_process_writes_in_a_surface_reaches_an_idle_image)
{
    int orders[2], answers[2];
    CHECK(pipe(orders) == 0 && pipe(answers) == 0);
    const pid_t painter = fork();
    CHECK(painter >= 0);
    close(orders[painter ? READ_END : WRITE_END]);
    close(answers[painter ? WRITE_END : READ_END]);
    if (!painter)
        serve_as_painter(orders[READ_END], answers[WRITE_END]);

    struct context *ctx = CONTEXT(.environment = {"VKMETAL_FORCE_MIRROR=1"});
    struct image image = IMAGE(ctx, .next = DECLARE(IOSURFACE, NULL));
    vkmtl_iosurface *surface = export_surface(ctx, image.handle);
    check_surface_shared(ctx, &image, surface);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        uint32_t number = vkmtl_iosurface_id(surface);
        CHECK(write(orders[WRITE_END], &number, sizeof(number)) == sizeof(number));
        CHECK(read(answers[READ_END], &number, sizeof(number)) == sizeof(number));
        CHECK_BYTES(image_read(ctx, &image, FIRST),
                    bytes_pattern(image_size(&image, FIRST), round));
    }
    close(orders[WRITE_END]);
    int status = -1;
    waitpid(painter, &status, 0);
    CHECK_EQ(status, 0);
}

static vkmtl_texture *new_plane(const struct image_options *options, vkmtl_iosurface *surface)
{
    const vkmtl_texture_descriptor descriptor = texture_descriptor(options, 0);
    return KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0));
}

CASE(VKMETAL, a_plane_that_the_driver_refuses_the_second_time_is_copied)
{
    struct context *ctx = POSED_CONTEXT(0, .metal = METAL_BOTH);
    const struct image_options options = {0};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    /* Sending it puts its pages in a file. */
    vkmtl_port_deallocate(vkmtl_iosurface_create_mach_port(surface));
    for (unsigned frame = 0; frame < 3; frame++) {
        test_driver.traits = frame < 2 ? 0 : TRAIT_ANONYMOUS_HOST_MEMORY;
        vkmtl_texture *plane = new_plane(&options, surface);
        struct image image = image_on_texture(ctx, &options, plane);
        check_texture_shared(ctx, &image, plane);
        CHECK_EQ(test_driver.refused_imports > 0, frame == 2);
        image_destroy(ctx, &image);
    }
}
