/* Work that touches nothing shared, on a device that has mirrored images. */
#include "scene.h"
#include "work.h"

enum {
    MIRRORED_IMAGES = 50,
    DRAWS_PER_MATERIAL = 2,
    PASSES = 8,
};

struct renderer {
    struct context *ctx;
    struct scene scene;
    VkCommandBuffer small_batch, frame;
    VkFence fence;
};

static void add_mirrored_images(struct context *ctx)
{
    for (int i = 0; i < MIRRORED_IMAGES; i++) {
        struct image image = IMAGE(ctx, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT,
                                   .next = DECLARE(TEXTURE, NULL));
        CHECK(export_texture(ctx, image.handle));
        view_create(ctx, &image, NULL);
        image_write(ctx, &image, FIRST, image_pattern(&image, FIRST, 1));
    }
}

static struct renderer *renderer_create(enum setup setup)
{
    struct renderer *renderer = case_alloc(sizeof *renderer);
    struct context *ctx = renderer->ctx = bench_context(setup);
    if (setup == MIRRORING)
        add_mirrored_images(ctx);
    scene_init(&renderer->scene, ctx);
    renderer->fence = fence_create(ctx);
    renderer->frame = commands_begin(ctx);
    CHECK_VK(vkEndCommandBuffer(renderer->frame));
    renderer->small_batch = commands_begin(ctx);
    vkCmdFillBuffer(renderer->small_batch, renderer->scene.constants.buffer, 0, VK_WHOLE_SIZE, 1);
    CHECK_VK(vkEndCommandBuffer(renderer->small_batch));
    return renderer;
}

static void run_submit(void *state)
{
    struct renderer *renderer = state;
    SUBMIT(renderer->ctx, .commands = renderer->small_batch, .fence = renderer->fence);
    fence_wait(renderer->ctx, renderer->fence);
    CHECK_VK(vkResetFences(renderer->ctx->device, 1, &renderer->fence));
}

static void record_pass(VkCommandBuffer commands, struct scene *scene)
{
    for (size_t i = 0; i < SCENE_MATERIALS; i += 4)
        image_transition(commands, &scene->materials[i].image, VK_IMAGE_LAYOUT_GENERAL);
    pass_begin(&scene->pass, commands, &scene->pipeline);
    for (size_t i = 0; i < SCENE_MATERIALS; i++) {
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, scene->pipeline.layout,
                                0, 1, &scene->materials[i].set, 0, NULL);
        for (uint32_t draw = 0; draw < DRAWS_PER_MATERIAL; draw++)
            vkCmdDraw(commands, 3, 1, 0, 0);
    }
    vkCmdEndRenderPass(commands);
}

static void run_record(void *state)
{
    struct renderer *renderer = state;
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK_VK(vkBeginCommandBuffer(renderer->frame, &begin));
    for (int pass = 0; pass < PASSES; pass++)
        record_pass(renderer->frame, &renderer->scene);
    CHECK_VK(vkEndCommandBuffer(renderer->frame));
}

static void run_descriptors(void *state)
{
    const struct renderer *renderer = state;
    scene_update_descriptors(&renderer->scene, renderer->ctx);
}

static struct figure against_bare(enum setup setup, void (*run)(void *state), unsigned operations)
{
    return compare((struct arm){run, renderer_create(setup)},
                   (struct arm){run, renderer_create(BARE)}, operations);
}

static struct figure submit_against_bare(enum setup setup)
{
    return compare_placed(TOGETHER, (struct arm){run_submit, renderer_create(setup)},
                          (struct arm){run_submit, renderer_create(BARE)});
}

struct figure unshared_submit(void)
{
    return submit_against_bare(MIRRORING);
}

struct figure unshared_record(void)
{
    return against_bare(MIRRORING, run_record, 1);
}

struct figure unshared_descriptors(void)
{
    return against_bare(MIRRORING, run_descriptors, SCENE_MATERIALS);
}

struct figure validation_submit(void)
{
    return submit_against_bare(VALIDATED);
}

struct figure validation_record(void)
{
    return against_bare(VALIDATED, run_record, 1);
}

struct figure validation_descriptors(void)
{
    return against_bare(VALIDATED, run_descriptors, SCENE_MATERIALS);
}
