/* The steps that use what the program has made. */
#include <string.h>

#include "harness/kernel.h"
#include "harness/render.h"
#include "program.h"

#include "from_address.h"
#include "from_texels.h"

static void copy_words(VkCommandBuffer commands, VkBuffer from, VkBuffer to)
{
    commands_barrier(commands);
    vkCmdCopyBuffer(commands, from, to, 1, &(VkBufferCopy){.size = LEAST_BUFFER_SIZE});
}

/* Everything goes by way of the scratch buffer, since any two others may be aliases. */
static bool finish_in_any_buffer(struct program *program, VkCommandBuffer commands)
{
    const struct pool_buffer *to = any_buffer(program);
    copy_words(commands, program->scratch.handle, to->handle);
    submit_somehow(program, commands);
    see_buffer(program, to);
    return true;
}

static bool buffer_to_image(struct program *program)
{
    VkCommandBuffer commands = commands_begin(program->ctx);
    struct image *image = &any_image(program)->image;
    const VkBufferImageCopy region = image_region(image, FIRST);
    commands_barrier(commands);
    vkCmdCopyBufferToImage(commands, any_buffer(program)->handle, image->handle, image->layout, 1,
                           &region);
    submit_somehow(program, commands);
    return true;
}

static bool image_to_buffer(struct program *program)
{
    VkCommandBuffer commands = commands_begin(program->ctx);
    struct image *image = &any_image(program)->image;
    const VkBufferImageCopy region = image_region(image, FIRST);
    image_transition(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(commands, image->handle, image->layout, program->scratch.handle, 1,
                           &region);
    image_transition(commands, image, VK_IMAGE_LAYOUT_GENERAL);
    return finish_in_any_buffer(program, commands);
}

static bool copy_behind_an_event(struct program *program)
{
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkEvent event = event_create(program->ctx, NULL);
    VkCommandBuffer commands = commands_begin(program->ctx);
    copy_words(commands, any_buffer(program)->handle, program->scratch.handle);
    vkCmdSetEvent(commands, event, stage);
    vkCmdWaitEvents(commands, 1, &event, stage, stage, 0, NULL, 0, NULL, 0, NULL);
    finish_in_any_buffer(program, commands);
    CHECK_RESULT(vkGetEventStatus(program->ctx->device, event), VK_EVENT_SET);
    CHECK_VK(vkResetEvent(program->ctx->device, event));
    CHECK_RESULT(vkGetEventStatus(program->ctx->device, event), VK_EVENT_RESET);
    return true;
}

static bool map_a_part(struct program *program)
{
    VkDevice device = program->ctx->device;
    const struct pool_buffer *buffer = any_buffer(program);
    while (!buffer->place.is_mappable)
        buffer = any_buffer(program);
    const uint32_t start = below(program, (uint32_t)buffer->size);
    struct bytes part = {.size = 1 + below(program, (uint32_t)buffer->size - start)};
    CHECK_VK(vkMapMemory(device, buffer->place.memory, buffer->place.offset + start, part.size, 0,
                         (void **)&part.data));
    transcript_add_bytes(&program->seen, program->step, part);
    memcpy(part.data, noise(program, part.size).data, part.size);
    vkUnmapMemory(device, buffer->place.memory);
    see_buffer(program, buffer);
    return true;
}

static VkDescriptorSet create_set(struct program *program, VkDescriptorSetLayout *layout,
                                  VkBufferView texels)
{
    struct context *ctx = program->ctx;
    const VkDescriptorPoolSize kinds[] = {{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                                          {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, 1}};
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, kinds[0].type, 1, VK_SHADER_STAGE_COMPUTE_BIT, NULL},
        {1, kinds[1].type, 1, VK_SHADER_STAGE_COMPUTE_BIT, NULL}};
    const VkDescriptorSetLayoutCreateInfo layout_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, 2, bindings};
    const VkDescriptorPoolCreateInfo pool_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, 1, 2, kinds};
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        VK_NULL_HANDLE, 1, layout};
    VkDescriptorSet set;
    CHECK_VK(vkCreateDescriptorSetLayout(ctx->device, &layout_info, NULL, layout));
    CHECK_VK(vkCreateDescriptorPool(ctx->device, &pool_info, NULL, &info.descriptorPool));
    CHECK_VK(vkAllocateDescriptorSets(ctx->device, &info, &set));
    OWN(ctx, *layout);
    OWN(ctx, info.descriptorPool);
    const VkDescriptorBufferInfo scratch = {program->scratch.handle, 0, VK_WHOLE_SIZE};
    for (uint32_t i = 0; i < 2; i++) {
        const VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = set,
                                            .dstBinding = i,
                                            .descriptorCount = 1,
                                            .descriptorType = kinds[i].type,
                                            .pBufferInfo = &scratch,
                                            .pTexelBufferView = &texels};
        vkUpdateDescriptorSets(ctx->device, 1, &write, 0, NULL);
    }
    return set;
}

static bool stir(struct program *program, bool by_address)
{
    struct context *ctx = program->ctx;
    const VkBufferDeviceAddressInfo from = {VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, NULL,
                                            any_buffer(program)->handle};
    VkDescriptorSetLayout set_layout;
    VkDescriptorSet set = create_set(
        program, &set_layout,
        buffer_view_create(ctx, from.buffer, VK_FORMAT_R32_UINT, 0, LEAST_BUFFER_SIZE, NULL));
    VkCommandBuffer commands = commands_begin(ctx);
    const struct kernel kernel = {
        .code = by_address ? from_address : from_texels,
        .code_size = by_address ? sizeof(from_address) : sizeof(from_texels),
        .set_layout = set_layout,
        .set = set,
        .address = by_address ? vkGetBufferDeviceAddress(ctx->device, &from) : 0};
    kernel_record(ctx, commands, &kernel, LEAST_BUFFER_SIZE / 4 / 64);
    return finish_in_any_buffer(program, commands);
}

static bool read_texels(struct program *program)
{
    return stir(program, false);
}

static bool read_by_address(struct program *program)
{
    return program->ctx->features12.bufferDeviceAddress && stir(program, true);
}

static bool present(struct program *program)
{
    if (!program->has_swapchains)
        return false;
    const VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | USAGE_TRANSFER;
    const VkExtent2D extent = {16 + below(program, 100), 24};
    if (!program->window)
        program->window = window_create(program->ctx, usage, extent);
    else if (below(program, 2))
        window_resize(program->window, usage, extent);
    transcript_add(&program->seen, "%s: %u images", program->step, program->window->image_count);
    struct image *image = window_acquire(program->window);
    render_run(program->ctx, image, (struct render){.texel = below(program, 1U << 31)});
    see_image(program, image);
    const VkDeviceGroupPresentInfoKHR group = {VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR,
                                               NULL, 1, &(uint32_t){1},
                                               VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR};
    window_present(program->window, image, &group);
    return true;
}

static void free_if_sole(struct context *ctx, struct place place)
{
    if (place.is_sole)
        DESTROY(ctx, place.memory);
}

/* The first buffer stays, so that there is always one that can be mapped. */
static bool destroy_some(struct program *program)
{
    struct pool_buffer *buffer = any_buffer(program);
    struct pool_image *image = any_image(program);
    if (buffer != program->buffers) {
        see_buffer(program, buffer);
        DESTROY(program->ctx, buffer->handle);
        free_if_sole(program->ctx, buffer->place);
        *buffer = program->buffers[--program->buffer_count];
    }
    if (image != program->images) {
        see_image(program, &image->image);
        DESTROY(program->ctx, image->image.handle);
        free_if_sole(program->ctx, image->place);
        *image = program->images[--program->image_count];
    }
    return true;
}

const struct step work_steps[] = {
    {"a copy to an image", buffer_to_image},
    {"a copy from an image", image_to_buffer},
    {"a copy behind an event", copy_behind_an_event},
    {"a partial map", map_a_part},
    {"a shader on a texel buffer", read_texels},
    {"a shader on an address", read_by_address},
    {"a presented frame", present},
    {"destruction", destroy_some},
    {0},
};
