/* hostmetal's own work on the pixels of a 4K frame. */
#include <string.h>

#include "work.h"

enum {
    FRAME_LEVELS = 12
};

static const vkmtl_region whole_frame = {.size = {FRAME_WIDTH, FRAME_HEIGHT, 1}};

struct frames {
    struct bytes source, destination;
    vkmtl_texture *from, *to;
};

static vkmtl_texture *noisy_texture(uint32_t levels, struct bytes pixels)
{
    const struct image_options options = {FRAME_SIZE, .levels = levels,
                                          .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    texture_write(texture, FIRST, pixels);
    return texture;
}

static void run_memcpy(void *state)
{
    const struct frames *frames = state;
    memcpy(frames->destination.data, frames->source.data, FRAME_BYTES);
}

static void run_blit(void *state)
{
    const struct frames *frames = state;
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_whole_texture(blit.encoder, frames->from, frames->to);
    blit_run(blit);
}

static void run_get_bytes(void *state)
{
    const struct frames *frames = state;
    vkmtl_texture_get_bytes(frames->from, frames->destination.data, FRAME_ROW_BYTES, 0, whole_frame,
                            0, 0);
}

static void run_replace_region(void *state)
{
    const struct frames *frames = state;
    vkmtl_texture_replace_region(frames->to, whole_frame, 0, 0, frames->source.data,
                                 FRAME_ROW_BYTES, 0);
}

static struct figure against_memcpy(void (*run)(void *state))
{
    struct frames frames = {.source = bytes_pattern(FRAME_BYTES, 1),
                            .destination = bytes_zero(FRAME_BYTES)};
    frames.from = noisy_texture(1, frames.source);
    frames.to = noisy_texture(1, frames.destination);
    run(&frames);
    CHECK_BYTES(run == run_get_bytes ? frames.destination : texture_read(frames.to, FIRST),
                frames.source);
    return compare((struct arm){run, &frames}, (struct arm){run_memcpy, &frames}, 1);
}

struct figure copy_blit(void)
{
    return against_memcpy(run_blit);
}

struct figure copy_get_bytes(void)
{
    return against_memcpy(run_get_bytes);
}

struct figure copy_replace_region(void)
{
    return against_memcpy(run_replace_region);
}

static void run_generate_mipmaps(void *texture)
{
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_generate_mipmaps(blit.encoder, texture);
    blit_run(blit);
}

struct blit_chain {
    struct context *ctx;
    VkCommandBuffer commands;
};

static void run_blit_chain(void *state)
{
    const struct blit_chain *chain = state;
    submit_and_wait(chain->ctx, chain->commands);
}

static VkOffset3D corner(VkBufferImageCopy level)
{
    return (VkOffset3D){(int32_t)level.imageExtent.width, (int32_t)level.imageExtent.height, 1};
}

struct figure copy_mipmaps(void)
{
    const struct bytes pixels = bytes_pattern(FRAME_BYTES, 1);
    struct context *ctx = bench_context(BARE);
    struct image image = IMAGE(ctx, FRAME_SIZE, .levels = FRAME_LEVELS);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    image_write(ctx, &image, FIRST, pixels);
    struct blit_chain chain = {ctx, commands_begin(ctx)};
    for (uint32_t level = 1; level < FRAME_LEVELS; level++) {
        const VkBufferImageCopy from =
            image_region(&image, (struct subresource){.level = level - 1});
        const VkBufferImageCopy to = image_region(&image, (struct subresource){.level = level});
        const VkImageBlit region = {.srcSubresource = from.imageSubresource,
                                    .srcOffsets[1] = corner(from),
                                    .dstSubresource = to.imageSubresource,
                                    .dstOffsets[1] = corner(to)};
        commands_barrier(chain.commands);
        vkCmdBlitImage(chain.commands, image.handle, image.layout, image.handle, image.layout, 1,
                       &region, VK_FILTER_LINEAR);
    }
    CHECK_VK(vkEndCommandBuffer(chain.commands));
    return compare((struct arm){run_generate_mipmaps, noisy_texture(FRAME_LEVELS, pixels)},
                   (struct arm){run_blit_chain, &chain}, 1);
}
