#include "painter.h"

#include <string.h>

#include "gradient_frag.h"
#include "p010_frag.h"
#include "textured_frag.h"

#define TEXTURE_TYPE VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER

static void create_descriptors(struct painter *painter, uint32_t textures)
{
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, TEXTURE_TYPE, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
        {1, TEXTURE_TYPE, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
    };
    const VkDescriptorSetLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, textures, bindings};
    CREATE(painter->ctx, vkCreateDescriptorSetLayout, &layout, painter->set_layout);
    const VkDescriptorPoolSize size = {TEXTURE_TYPE, COUNT_OF(bindings) * PAINTER_MAX_SETS};
    const VkDescriptorPoolCreateInfo pool = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, PAINTER_MAX_SETS, 1, &size};
    CREATE(painter->ctx, vkCreateDescriptorPool, &pool, painter->pool);
    const VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                         .maxLod = VK_LOD_CLAMP_NONE};
    CREATE(painter->ctx, vkCreateSampler, &sampler, painter->sampler);
}

struct painter *painter_create(struct context *ctx, const struct image *canvas, enum paint paint)
{
    static const struct {
        struct code code;
        uint32_t textures;
    } paints[] = {
        [PAINT_GRADIENT] = {{gradient_frag, sizeof gradient_frag}, 0},
        [PAINT_TEXTURED] = {{textured_frag, sizeof textured_frag}, 1},
        [PAINT_P010] = {{p010_frag, sizeof p010_frag}, 2},
    };
    struct painter *painter = case_alloc(sizeof *painter);
    *painter = (struct painter){.ctx = ctx,
                                .canvas = *canvas,
                                .pass = pass_create(ctx, canvas),
                                .commands = commands_begin(ctx),
                                .fence = fence_create(ctx)};
    CHECK_VK(vkEndCommandBuffer(painter->commands));
    painter->canvas.layout = VK_IMAGE_LAYOUT_GENERAL;
    create_descriptors(painter, paints[paint].textures);
    painter->pipeline =
        pipeline_create(ctx, &painter->pass, painter->set_layout, paints[paint].code);
    return painter;
}

VkDescriptorSet painter_new_set(const struct painter *painter)
{
    return set_allocate(painter->ctx, painter->pool, painter->set_layout);
}

void painter_set_texture(const struct painter *painter, VkDescriptorSet set, uint32_t binding,
                         VkImageView view)
{
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = TEXTURE_TYPE,
        .pImageInfo = &(VkDescriptorImageInfo){painter->sampler, view,
                                               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
    };
    vkUpdateDescriptorSets(painter->ctx->device, 1, &write, 0, NULL);
}

void painter_paint(const struct painter *painter, VkCommandBuffer commands,
                   const VkDescriptorSet *sets, uint32_t side)
{
    VkViewport tile = {.width = (float)painter->pass.extent.width / (float)side,
                       .height = (float)painter->pass.extent.height / (float)side};
    pass_begin(&painter->pass, commands, &painter->pipeline);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t column = 0; column < side; column++) {
            tile.x = (float)column * tile.width;
            tile.y = (float)row * tile.height;
            vkCmdSetViewport(commands, 0, 1, &tile);
            if (sets)
                vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                                        painter->pipeline.layout, 0, 1, sets++, 0, NULL);
            vkCmdDraw(commands, 3, 1, 0, 0);
        }
    }
    vkCmdEndRenderPass(commands);
}

VkCommandBuffer painter_begin_frame(const struct painter *painter)
{
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    CHECK_VK(vkBeginCommandBuffer(painter->commands, &begin));
    return painter->commands;
}

void painter_end_frame(const struct painter *painter, const VkDescriptorSet *sets, uint32_t side)
{
    painter_paint(painter, painter->commands, sets, side);
    CHECK_VK(vkEndCommandBuffer(painter->commands));
    SUBMIT(painter->ctx, .commands = painter->commands, .fence = painter->fence);
    fence_wait(painter->ctx, painter->fence);
    CHECK_VK(vkResetFences(painter->ctx->device, 1, &painter->fence));
}

void check_same_picture(struct painter *one, struct painter *other)
{
    const struct bytes picture = image_read(one->ctx, &one->canvas, FIRST);
    CHECK_BYTES(picture, image_read(other->ctx, &other->canvas, FIRST));
    CHECK(memcmp(picture.data, picture.data + 4, picture.size - 4) != 0);
}
