#include "way.h"

#include "harness/format.h"

enum {
    LAYER_BYTES = WIDTH * HEIGHT * 4
};

bool scene_has_depth(const struct scene *scene)
{
    return format_aspects(scene->image.info.format) & VK_IMAGE_ASPECT_DEPTH_BIT;
}

VkClearValue scene_clear_value(const struct scene *scene)
{
    if (scene_has_depth(scene))
        return (VkClearValue){.color.uint32 = {TEXEL}};
    return (VkClearValue){.color = clear_color(TEXEL)};
}

struct image scene_solid_image(struct scene *scene, struct image_options options)
{
    struct image image = image_create(scene->ctx, &options);
    image_transition(scene->commands, &image, VK_IMAGE_LAYOUT_GENERAL);
    image_clear(scene->commands, &image, TEXEL);
    commands_barrier(scene->commands);
    return image;
}

void scene_in_secondary(struct scene *scene, const VkCommandBufferInheritanceInfo *inheritance,
                        void (*record)(struct scene *scene, const void *argument),
                        const void *argument)
{
    VkCommandBuffer primary = scene->commands;
    scene->commands = commands_begin_secondary(
        scene->ctx, inheritance ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0,
        inheritance);
    record(scene, argument);
    CHECK_VK(vkEndCommandBuffer(scene->commands));
    vkCmdExecuteCommands(primary, 1, &scene->commands);
    scene->commands = primary;
}

static void declare_view(struct scene *scene)
{
    VkImageView view = view_create(scene->ctx, &scene->image, DECLARE(TEXTURE, NULL));
    scene->texture = export_view(scene->ctx, view, PLANE(0));
}

void scene_image_is_held(struct scene *scene)
{
    if (!scene->declares_once_held || scene->texture)
        return;
    declare_view(scene);
    scene->commands = commands_begin(scene->ctx);
    commands_barrier(scene->commands);
}

static struct scene empty_scene(const struct way *way, bool with_vkmetal)
{
    struct context *ctx =
        CONTEXT(.metal = with_vkmetal ? METAL_OBJECTS_ONLY : METAL_NEITHER,
                .no_vkmetal = !with_vkmetal, .device_extensions = {way->extension},
                .device_next = way->features, .api_version = way->api_version,
                .no_validation = way->skips_transition || way->is_newer_than_validation);
    REQUIRE(ctx->features12.timelineSemaphore, "timeline semaphores");
    return (struct scene){.way = way, .ctx = ctx, .result = buffer_create(ctx, LAYER_BYTES, NULL)};
}

static struct image_options image_for(const struct way *way, const void *next)
{
    return (struct image_options){.format = way->format,
                                  .width = WIDTH,
                                  .height = HEIGHT,
                                  .layers = way->written_layers ? 3 : 1,
                                  .usage = way->usage,
                                  .next = next};
}

/* Leaves the commands open. */
static void record_way(struct scene *scene)
{
    if (scene->way->skips_transition)
        scene->image.layout = scene->way->layout;
    else
        image_set_layout(scene->ctx, &scene->image, scene->way->layout);
    scene->commands = commands_begin(scene->ctx);
    commands_barrier(scene->commands);
    scene->way->record(scene);
    commands_barrier(scene->commands);
}

static bool draws_false_positive_without_vkmetal(const struct way *way)
{
    struct scene scene = empty_scene(way, false);
    const struct image_options options = image_for(way, NULL);
    scene.image = image_create(scene.ctx, &options);
    excuse_begin(way->false_positive);
    record_way(&scene);
    return excuse_end();
}

enum moment {
    DECLARED_AT_CREATION,
    DECLARED_ONCE_HELD,
    DECLARED_LATER,
};

static struct scene record_scene(const struct way *way, enum moment moment)
{
    const bool is_declared = moment == DECLARED_AT_CREATION;
    if (way->false_positive && draws_false_positive_without_vkmetal(way))
        excuse_begin(way->false_positive);
    struct scene scene = empty_scene(way, true);
    struct context *ctx = scene.ctx;
    struct image_options options = image_for(way, is_declared ? DECLARE(TEXTURE, NULL) : NULL);
    if (!is_declared && !(options.usage & ~USAGE_TRANSFER))
        options.usage |= VK_IMAGE_USAGE_SAMPLED_BIT; /* Or it could have no view. */
    scene.image = way->on_private_texture && is_declared
                      ? image_on_texture(ctx, &options,
                                         KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE)))
                      : image_create(ctx, &options);
    if (is_declared)
        scene.texture = export_texture(ctx, scene.image.handle);
    scene.declares_once_held = moment == DECLARED_ONCE_HELD;
    record_way(&scene);
    excuse_end();
    return scene;
}

/* The part of one layer that the way writes, which may be empty. */
static VkRect2D written_part(const struct way *way, uint32_t layer)
{
    if (way->effect < WRITES_PATCH || (way->written_layers && !(way->written_layers >> layer & 1)))
        return (VkRect2D){0};
    return way->effect == WRITES_PATCH ? PATCH : EVERYWHERE;
}

struct layers {
    struct bytes pixels[3];
};

static struct layers fresh_layers(const struct scene *scene)
{
    struct layers layers = {0};
    for (uint32_t i = 0; i < scene->image.info.arrayLayers; i++)
        layers.pixels[i] = fresh_pixels(&scene->image, FIRST);
    return layers;
}

static struct layers write_with_metal(const struct scene *scene)
{
    const struct layers layers = fresh_layers(scene);
    for (uint32_t i = 0; i < scene->image.info.arrayLayers; i++)
        texture_write(scene->texture, (struct subresource){.layer = i}, layers.pixels[i]);
    return layers;
}

/* Checks that the texture is `background`, with the way's writes on top. */
static void check_texture(const struct scene *scene, struct layers background)
{
    for (uint32_t layer = 0; layer < scene->image.info.arrayLayers; layer++) {
        const VkRect2D part = written_part(scene->way, layer);
        const struct bytes expected = bytes_copy(background.pixels[layer].data, LAYER_BYTES);
        if (part.extent.height)
            rows_write(expected.data + 4 * (part.offset.y * WIDTH + part.offset.x), 4 * WIDTH,
                       part.extent.height,
                       bytes_repeat(4 * part.extent.width * part.extent.height, TEXEL));
        CHECK_BYTES(texture_read(scene->texture, (struct subresource){.layer = layer}), expected);
    }
}

enum news {
    BY_SHARED_EVENT,
    BY_SEMAPHORE,
    BY_FENCE,
    BY_QUEUE_IDLE,
    NEWS_COUNT,
};

static void await(struct context *ctx, enum news news, const struct batch *batch)
{
    if (news == BY_SHARED_EVENT)
        CHECK(vkmtl_shared_event_wait_until_signaled_value(
            export_semaphore(ctx, batch->signal), batch->signal_value, PATIENCE_NS / 1000000));
    else if (news == BY_SEMAPHORE)
        timeline_wait(ctx, batch->signal, batch->signal_value);
    else if (news == BY_FENCE)
        fence_wait(ctx, batch->fence);
    else
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
}

void check_way_is_coherent(const struct way *way)
{
    const struct scene scene = record_scene(way, DECLARED_AT_CREATION);
    struct context *ctx = scene.ctx;
    CHECK_VK(vkEndCommandBuffer(scene.commands));
    VkSemaphore ordinary = timeline_create(ctx, 0, NULL);
    VkSemaphore shared = timeline_create(ctx, 0, DECLARE(SHARED_EVENT, NULL));
    const unsigned rounds = ctx->features13.synchronization2 ? 2 * NEWS_COUNT : NEWS_COUNT;
    for (unsigned round = 0; round < rounds; round++) {
        const enum news news = round % NEWS_COUNT;
        const struct batch batch = {
            .commands = scene.commands,
            .wait = way->waits_for_the_host && round % 3 ? ordinary : shared,
            .wait_value = 2 * round + 1,
            .signal = news == BY_SHARED_EVENT ? shared
                      : news == BY_SEMAPHORE  ? ordinary
                                              : VK_NULL_HANDLE,
            .signal_value = 2 * round + 2,
            .fence = news == BY_FENCE ? fence_create(ctx) : VK_NULL_HANDLE,
            .submit2 = round >= NEWS_COUNT,
        };
        case_note("round %u", round);
        submit(ctx, &batch);
        const struct layers from_metal = write_with_metal(&scene);
        if (batch.wait == shared)
            vkmtl_shared_event_set_signaled_value(export_semaphore(ctx, shared), batch.wait_value);
        else
            timeline_signal(ctx, ordinary, batch.wait_value);
        await(ctx, news, &batch);
        check_texture(&scene, from_metal);
        if (way->effect == READS)
            CHECK_MEMORY(scene.result.data, from_metal.pixels[0].data, LAYER_BYTES);
    }
}

/* Has Metal write a rectangle with a blit, and follows that in `model`. */
static void write_rectangle(const struct scene *scene, uint32_t layer, struct bytes model,
                            size_t left, size_t top, size_t right, size_t bottom)
{
    if (left == right || top == bottom)
        return;
    const vkmtl_size size = {right - left, bottom - top, 1};
    const struct bytes pixels = fresh_pixels(&scene->image, FIRST);
    const vkmtl_buffer_location from = {
        .buffer = KEEP(vkmtl_device_new_buffer_with_bytes(metal_device(), pixels.data, pixels.size,
                                                          VKMTL_RESOURCE_STORAGE_MODE_SHARED)),
        .bytes_per_row = 4 * size.width};
    const vkmtl_texture_location to = {scene->texture, layer, 0, {left, top, 0}};
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder, from, to, size, VKMTL_BLIT_OPTION_NONE);
    blit_run(blit);
    rows_write(model.data + 4 * (top * WIDTH + left), 4 * WIDTH, size.height,
               (struct bytes){pixels.data, from.bytes_per_row * size.height});
}

void check_way_spares_metals_writes(const struct way *way)
{
    const struct scene scene = record_scene(way, DECLARED_AT_CREATION);
    const struct layers model = write_with_metal(&scene);
    const struct pause pause = pause_submit(scene.ctx, scene.commands);
    for (uint32_t layer = 0; layer < scene.image.info.arrayLayers; layer++) {
        VkRect2D taken = written_part(way, layer);
        if (way->stores_around_patch && taken.extent.width)
            taken = AROUND_PATCH;
        const size_t left = (size_t)taken.offset.x;
        const size_t top = (size_t)taken.offset.y;
        const size_t bottom = top + taken.extent.height;
        const struct bytes pixels = model.pixels[layer];
        write_rectangle(&scene, layer, pixels, 0, 0, WIDTH, top);
        write_rectangle(&scene, layer, pixels, 0, top, left, bottom);
        write_rectangle(&scene, layer, pixels, left + taken.extent.width, top, WIDTH, bottom);
        write_rectangle(&scene, layer, pixels, 0, bottom, WIDTH, HEIGHT);
    }
    pause_finish(scene.ctx, pause);
    check_texture(&scene, model);
}

static void check_rounds(const struct scene *scene)
{
    for (int round = 0; round < 2; round++) {
        case_note("round %d", round);
        const struct layers from_metal = write_with_metal(scene);
        submit_and_wait(scene->ctx, scene->commands);
        check_texture(scene, from_metal);
        if (scene->way->effect == READS)
            CHECK_MEMORY(scene->result.data, from_metal.pixels[0].data, LAYER_BYTES);
    }
}

void check_way_serves_a_late_view(const struct way *way)
{
    struct scene scene = record_scene(way, DECLARED_LATER);
    CHECK_VK(vkEndCommandBuffer(scene.commands));
    submit_and_wait(scene.ctx, scene.commands);
    declare_view(&scene);

    case_note("at once");
    struct layers undefined = {0};
    for (uint32_t i = 0; i < scene.image.info.arrayLayers; i++)
        undefined.pixels[i] = texture_read(scene.texture, (struct subresource){.layer = i});
    check_texture(&scene, undefined);
    check_rounds(&scene);
}

void check_holder_serves_a_late_view(const struct way *way)
{
    const struct scene scene = record_scene(way, DECLARED_ONCE_HELD);
    CHECK_VK(vkEndCommandBuffer(scene.commands));
    check_rounds(&scene);
}
