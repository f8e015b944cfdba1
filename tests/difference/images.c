/* The steps that make an image. Each leaves it in the general layout. */
#include <inttypes.h>

#include "harness/host_copy.h"
#include "harness/render.h"
#include "program.h"

#define RGBA VK_FORMAT_R8G8B8A8_UNORM
#define DRAWN VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT

static struct image_options any_extent(struct program *program, VkImageUsageFlags usage)
{
    const uint32_t width = 8 + below(program, 57);
    return (struct image_options){RGBA, width, 8 + below(program, 41),
                                  .usage = USAGE_TRANSFER | usage};
}

static struct image_options any_shape(struct program *program)
{
    static const VkFormat choices[] = {RGBA, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8_UNORM,
                                       VK_FORMAT_R16G16_UINT, VK_FORMAT_D16_UNORM};
    static const VkImageUsageFlags usages[] = {0, VK_IMAGE_USAGE_SAMPLED_BIT, DRAWN,
                                               VK_IMAGE_USAGE_STORAGE_BIT};
    for (;;) {
        struct image_options options =
            any_extent(program, usages[below(program, COUNT_OF(usages))]);
        options.format = choices[below(program, COUNT_OF(choices))];
        options.flags = below(program, 4) ? 0 : VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
        options.tiling = below(program, 3) ? VK_IMAGE_TILING_OPTIMAL : VK_IMAGE_TILING_LINEAR;
        if (options.tiling == VK_IMAGE_TILING_OPTIMAL) {
            options.levels = 1 + below(program, 3);
            options.layers = 1 + below(program, 2);
        }
        const bool is_drawn_depth =
            options.format == VK_FORMAT_D16_UNORM && (options.usage & DRAWN);
        if (!is_drawn_depth && image_supported(program->ctx, &options))
            return options;
    }
}

static struct pool_image *create(struct program *program, const struct image_options *options,
                                 VkMemoryRequirements *needs)
{
    struct context *ctx = program->ctx;
    CHECK(program->image_count < MAX_RESOURCES);
    struct pool_image *made = &program->images[program->image_count++];
    *made = (struct pool_image){0};
    CHECK_VK(image_try_create(ctx, options, &made->image));

    VkMemoryDedicatedRequirements dedicated = {.sType =
                                                   VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS};
    VkMemoryRequirements2 answer = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &dedicated, {0}};
    const VkImageMemoryRequirementsInfo2 query = {
        VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, NULL, made->image.handle};
    vkGetImageMemoryRequirements2(ctx->device, &query, &answer);
    see_needs(program, &answer);
    *needs = answer.memoryRequirements;
    if (ctx->features13.maintenance4) {
        const VkDeviceImageMemoryRequirements plan = {
            VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, NULL, &made->image.info, 0};
        vkGetDeviceImageMemoryRequirements(ctx->device, &plan, &answer);
        see_needs(program, &answer);
    }
    return made;
}

static void bind_to(struct program *program, struct pool_image *made, struct place place)
{
    VkDevice device = program->ctx->device;
    const VkBindImageMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL,
                                        made->image.handle, place.memory, place.offset};
    made->place = place;
    CHECK_VK(below(program, 2) ? vkBindImageMemory2(device, 1, &info)
                               : vkBindImageMemory(device, info.image, place.memory, place.offset));
}

static struct pool_image *create_in_arena(struct program *program,
                                          const struct image_options *options)
{
    VkMemoryRequirements needs;
    struct pool_image *made = create(program, options, &needs);
    bind_to(program, made, place_in_arena(program, needs));
    return made;
}

static bool fill(struct program *program, struct pool_image *made)
{
    size_t count;
    const struct subresource *all = image_subresources(&made->image, &count);
    image_set_layout(program->ctx, &made->image, VK_IMAGE_LAYOUT_GENERAL);
    for (size_t i = 0; i < count; i++)
        image_write(program->ctx, &made->image, all[i],
                    noise(program, image_size(&made->image, all[i])));
    return true;
}

static bool suballocated(struct program *program)
{
    const struct image_options options = any_shape(program);
    return fill(program, create_in_arena(program, &options));
}

static bool dedicated(struct program *program)
{
    const struct image_options options = any_shape(program);
    VkMemoryRequirements needs;
    struct pool_image *made = create(program, &options, &needs);
    bind_to(program, made, place_alone(program, needs, 0, DEDICATED_TO(made->image.handle, NULL)));
    return fill(program, made);
}

static bool aliases(struct program *program)
{
    struct image_options options = any_shape(program);
    options.flags |= VK_IMAGE_CREATE_ALIAS_BIT;
    struct pool_image *first = create_in_arena(program, &options);
    VkMemoryRequirements needs;
    struct pool_image *second = create(program, &options, &needs);
    bind_to(program, second, first->place);
    image_set_layout(program->ctx, &second->image, VK_IMAGE_LAYOUT_GENERAL);
    fill(program, first);
    see_image(program, &second->image);
    return true;
}

static bool zeroed(struct program *program)
{
#ifdef VK_EXT_zero_initialize_device_memory
    if (program->has_zeroing) {
        struct image_options options = any_shape(program);
        options.initial_layout = VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT;
        VkMemoryRequirements needs;
        struct pool_image *made = create(program, &options, &needs);
        bind_to(program, made,
                place_alone(program, needs, VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT, NULL));
        image_set_layout(program->ctx, &made->image, VK_IMAGE_LAYOUT_GENERAL);
        CHECK_BYTES(image_read(program->ctx, &made->image, FIRST),
                    bytes_zero(image_size(&made->image, FIRST)));
    }
#endif
    return program->has_zeroing;
}

static bool sparse(struct program *program)
{
    struct image_options options = any_extent(program, VK_IMAGE_USAGE_SAMPLED_BIT);
    options.flags = VK_IMAGE_CREATE_SPARSE_BINDING_BIT;
    if (!program->ctx->features.sparseBinding || !image_supported(program->ctx, &options))
        return false;
    VkMemoryRequirements needs;
    struct pool_image *made = create(program, &options, &needs);
    bind_sparse(program, needs, VK_NULL_HANDLE, made->image.handle);
    return fill(program, made);
}

/* A linear image that the host has filled, or NULL if the driver has none with that usage. */
static struct pool_image *preinitialized(struct program *program, VkImageUsageFlags usage)
{
    struct context *ctx = program->ctx;
    struct image_options options = any_extent(program, usage);
    options.tiling = VK_IMAGE_TILING_LINEAR;
    options.initial_layout = VK_IMAGE_LAYOUT_PREINITIALIZED;
    if (!image_supported(ctx, &options))
        return NULL;
    struct pool_image *made = create_in_arena(program, &options);
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(ctx->device, made->image.handle,
                                &(VkImageSubresource){.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT},
                                &layout);
    transcript_add(&program->seen, "%s: rows at %" PRIu64 ", %" PRIu64 " apart", program->step,
                   layout.offset, layout.rowPitch);
    rows_write(memory_map(ctx, made->place.memory) + made->place.offset + layout.offset,
               layout.rowPitch, options.height, noise(program, image_size(&made->image, FIRST)));
    vkUnmapMemory(ctx->device, made->place.memory);
    return made;
}

static bool preinitialized_then_barrier(struct program *program)
{
    struct pool_image *made = preinitialized(program, VK_IMAGE_USAGE_SAMPLED_BIT);
    if (made)
        image_set_layout(program->ctx, &made->image, VK_IMAGE_LAYOUT_GENERAL);
    return made;
}

static bool preinitialized_then_render_pass(struct program *program)
{
    struct pool_image *made = preinitialized(program, DRAWN);
    if (made)
        render_run(program->ctx, &made->image,
                   (struct render){0x0badf00d, {{1, 2}, {5, 3}}, .second_form = below(program, 2)});
    return made;
}

static bool render_target(struct program *program)
{
    const struct image_options options = any_extent(program, DRAWN | VK_IMAGE_USAGE_SAMPLED_BIT);
    struct image *image = &create_in_arena(program, &options)->image;
    VkCommandBuffer commands = commands_begin(program->ctx);
    render_record(program->ctx, commands, image,
                  (struct render){.texel = below(program, 1U << 31)});
    render_record(program->ctx, commands, image,
                  (struct render){0x12345678,
                                  {{2, 1}, {4, 6}},
                                  .imageless = program->ctx->features12.imagelessFramebuffer});
    submit_somehow(program, commands);
    return true;
}

static bool copied_by_the_host(struct program *program)
{
#ifdef VK_VERSION_1_4
    struct context *ctx = program->ctx;
    const struct image_options options = any_extent(program, VK_IMAGE_USAGE_HOST_TRANSFER_BIT);
    if (ctx->api_version < VK_API_VERSION_1_4 || !image_supported(ctx, &options))
        return false;
    struct image *first = &create_in_arena(program, &options)->image;
    struct image *second = &create_in_arena(program, &options)->image;
    host_transition(ctx, first, VK_IMAGE_LAYOUT_GENERAL);
    host_transition(ctx, second, VK_IMAGE_LAYOUT_GENERAL);
    host_write(ctx, first, image_region(first, FIRST), noise(program, image_size(first, FIRST)));
    host_copy(ctx, first, second, FIRST);
    transcript_add_bytes(&program->seen, program->step, host_read(ctx, second, FIRST));
    return true;
#else
    (void)program;
    return false;
#endif
}

const struct step image_steps[] = {
    {"a suballocated image", suballocated},
    {"a dedicated image", dedicated},
    {"images that alias", aliases},
    {"a zeroed image", zeroed},
    {"a sparse image", sparse},
    {"a preinitialized image and a barrier", preinitialized_then_barrier},
    {"a preinitialized image and a render pass", preinitialized_then_render_pass},
    {"a render target", render_target},
    {"images that the host copies", copied_by_the_host},
    {0},
};
