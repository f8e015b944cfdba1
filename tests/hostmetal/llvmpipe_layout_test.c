/* lavapipe fills optimal images, and textures on a copy of their memory must hold the same texels.
 */
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#include "hostmetal/support.h"

enum {
    MEMORY_SIZE = 1 << 20
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of the table. */
struct kind {
    VkFormat format;
    size_t block_bytes, block_side; /* Of the aspect, in a buffer. */
    VkImageAspectFlags aspect;
    vkmtl_texture_descriptor texture;
};

static VkDevice gpu;
static VkQueue queue;
static VkCommandBuffer commands;
static VkDeviceMemory image_memory, source_memory;
static VkBuffer source;
static uint8_t *image_bytes, *source_bytes;

#define VK(call) assert_int_equal(call, VK_SUCCESS)

static size_t at_least_1(size_t value)
{
    return value ? value : 1;
}

static uint32_t layer_count(const vkmtl_texture_descriptor *texture)
{
    return (uint32_t)at_least_1(texture->array_length) *
           (texture->texture_type == VKMTL_TEXTURE_TYPE_CUBE ? 6 : 1);
}

static VkExtent3D level_extent(const vkmtl_texture_descriptor *texture, uint32_t level)
{
    return (VkExtent3D){(uint32_t)at_least_1(texture->width >> level),
                        (uint32_t)at_least_1(texture->height >> level),
                        (uint32_t)at_least_1(texture->depth >> level)};
}

static size_t blocks(const struct kind *kind, uint32_t side)
{
    return (side + kind->block_side - 1) / kind->block_side;
}

/* Makes the image, and starts commands that may write it. */
static VkImage begin_image(const struct kind *kind)
{
    const vkmtl_texture_descriptor *texture = &kind->texture;
    const VkImageCreateInfo info = {
        VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = texture->depth    ? VK_IMAGE_TYPE_3D
                     : texture->height ? VK_IMAGE_TYPE_2D
                                       : VK_IMAGE_TYPE_1D,
        .format = kind->format,
        .extent = level_extent(texture, 0),
        .mipLevels = (uint32_t)at_least_1(texture->mipmap_level_count),
        .arrayLayers = layer_count(texture),
        .samples = (VkSampleCountFlagBits)at_least_1(texture->sample_count),
        .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT,
    };
    VkImage image;
    VkMemoryRequirements needs;
    VK(vkCreateImage(gpu, &info, NULL, &image));
    vkGetImageMemoryRequirements(gpu, image, &needs);
    assert_int_equal(vkmtl_device_heap_texture_size_and_align(device, texture).size,
                     (needs.size + 255) / 256 * 256);
    VK(vkBindImageMemory(gpu, image, image_memory, 0));
    memset(image_bytes, 0, MEMORY_SIZE);
    VK(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){
                                          .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    const VkImageMemoryBarrier barrier = {
        VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .image = image,
        .subresourceRange = {kind->aspect == VK_IMAGE_ASPECT_COLOR_BIT
                                 ? VK_IMAGE_ASPECT_COLOR_BIT
                                 : VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT,
                             0, info.mipLevels, 0, info.arrayLayers},
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    return image;
}

static void finish_image(VkImage image)
{
    VK(vkEndCommandBuffer(commands));
    VK(vkQueueSubmit(queue, 1,
                     &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                                     .pCommandBuffers = &commands},
                     VK_NULL_HANDLE));
    VK(vkQueueWaitIdle(queue));
    vkDestroyImage(gpu, image, NULL);
}

static void expect_same_texels(const struct kind *kind)
{
    vkmtl_heap *heap = vkmtl_device_new_heap(
        device, &(vkmtl_heap_descriptor){.type = VKMTL_HEAP_TYPE_PLACEMENT, .size = MEMORY_SIZE});
    vkmtl_buffer *heap_bytes = vkmtl_heap_new_buffer_at_offset(heap, MEMORY_SIZE, 0, 0),
                 *result = vkmtl_device_new_buffer(device, MEMORY_SIZE, 0);
    vkmtl_texture *texture = vkmtl_heap_new_texture_at_offset(heap, &kind->texture, 0);
    const struct blit blit = begin_blit();
    VkImage image = begin_image(kind);
    memset(source_bytes, 0, MEMORY_SIZE);
    size_t offset = 0;
    for (uint32_t level = 0; level < at_least_1(kind->texture.mipmap_level_count); level++) {
        const VkExtent3D extent = level_extent(&kind->texture, level);
        const size_t row = blocks(kind, extent.width) * kind->block_bytes,
                     plane = row * blocks(kind, extent.height), size = plane * extent.depth;
        for (uint32_t layer = 0; layer < layer_count(&kind->texture); layer++) {
            fill_pattern(source_bytes + offset, size, (uint32_t)offset);
            /* Such depths are valid as floats and in 24 bits. */
            for (size_t i = 3; kind->aspect == VK_IMAGE_ASPECT_DEPTH_BIT && i < size; i += 4)
                source_bytes[offset + i] = kind->format == VK_FORMAT_D24_UNORM_S8_UINT ? 0 : 0x3E;
            vkCmdCopyBufferToImage(
                commands, source, image, VK_IMAGE_LAYOUT_GENERAL, 1,
                &(VkBufferImageCopy){offset, .imageSubresource = {kind->aspect, level, layer, 1},
                                     .imageExtent = extent});
            vkmtl_blit_encoder_copy_texture_to_buffer(
                blit.encoder, (vkmtl_texture_location){texture, layer, level, {0}},
                (vkmtl_buffer_location){result, offset, row, plane},
                (vkmtl_size){extent.width, extent.height, extent.depth},
                (vkmtl_blit_option)(kind->aspect / VK_IMAGE_ASPECT_DEPTH_BIT));
            offset += (size + 15) / 16 * 16;
        }
    }
    finish_image(image);
    memcpy(vkmtl_buffer_contents(heap_bytes), image_bytes, MEMORY_SIZE);
    run_blit(blit);
    assert_int_equal(memcmp(vkmtl_buffer_contents(result), source_bytes, offset), 0);
    RELEASE(heap, heap_bytes, result, texture);
}

#define KIND(vulkan, bytes, side, aspect, type, metal, ...)                                        \
    {                                                                                              \
        VK_FORMAT_##vulkan, bytes, side, VK_IMAGE_ASPECT_##aspect##_BIT,                           \
        {                                                                                          \
            VKMTL_TEXTURE_TYPE_##type, VKMTL_PIXEL_FORMAT_##metal, __VA_ARGS__                     \
        }                                                                                          \
    }

TEST(levels_layers_and_aspects_lie_where_lavapipe_puts_them)
{
    static const struct kind kinds[] = {
        KIND(R8G8B8A8_UNORM, 4, 1, COLOR, 2D, RGBA8_UNORM, .width = 257, .height = 131,
             .mipmap_level_count = 9),
        KIND(R8_UNORM, 1, 1, COLOR, 2D_ARRAY, R8_UNORM, .width = 70, .height = 9,
             .mipmap_level_count = 4, .array_length = 3),
        KIND(R32G32B32A32_UINT, 16, 1, COLOR, CUBE, RGBA32_UINT, .width = 13, .height = 13,
             .mipmap_level_count = 4),
        KIND(R16_UINT, 2, 1, COLOR, 3D, R16_UINT, .width = 33, .height = 6, .depth = 7,
             .mipmap_level_count = 5),
        KIND(R16G16_UINT, 4, 1, COLOR, 1D_ARRAY, RG16_UINT, .width = 21, .array_length = 5),
        KIND(BC1_RGBA_UNORM_BLOCK, 8, 4, COLOR, 2D_ARRAY, BC1_RGBA, .width = 37, .height = 18,
             .mipmap_level_count = 6, .array_length = 3),
        KIND(D24_UNORM_S8_UINT, 4, 1, DEPTH, 2D, DEPTH24_UNORM_STENCIL8, .width = 19, .height = 5,
             .mipmap_level_count = 2),
        KIND(D24_UNORM_S8_UINT, 1, 1, STENCIL, 2D, DEPTH24_UNORM_STENCIL8, .width = 19, .height = 5,
             .mipmap_level_count = 2),
        KIND(D32_SFLOAT_S8_UINT, 4, 1, DEPTH, 2D_ARRAY, DEPTH32_FLOAT_STENCIL8, .width = 19,
             .height = 5, .array_length = 2),
        KIND(D32_SFLOAT_S8_UINT, 1, 1, STENCIL, 2D_ARRAY, DEPTH32_FLOAT_STENCIL8, .width = 19,
             .height = 5, .array_length = 2),
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        expect_same_texels(&kinds[i]);
}

TEST(every_sample_of_a_layer_lies_where_lavapipe_clears_it)
{
    static const struct kind kind =
        KIND(R32_UINT, 4, 1, COLOR, 2D_MULTISAMPLE_ARRAY, R32_UINT, .width = 19, .height = 5,
             .sample_count = 4, .array_length = 3);
    VkImage image = begin_image(&kind);
    vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL,
                         &(VkClearColorValue){.uint32 = {UINT32_MAX}}, 1,
                         &(VkImageSubresourceRange){kind.aspect, 0, 1, 1, 1});
    finish_image(image);

    /* The same layer, copied from a texture whose bytes are all ones. */
    vkmtl_heap *heap =
        vkmtl_device_new_heap(device, &(vkmtl_heap_descriptor){.type = VKMTL_HEAP_TYPE_PLACEMENT,
                                                               .size = 2 * MEMORY_SIZE});
    vkmtl_buffer *bytes = vkmtl_heap_new_buffer_at_offset(heap, 2 * MEMORY_SIZE, 0, 0);
    vkmtl_texture *to = vkmtl_heap_new_texture_at_offset(heap, &kind.texture, 0),
                  *from = vkmtl_heap_new_texture_at_offset(heap, &kind.texture, MEMORY_SIZE);
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_fill_buffer(blit.encoder, bytes, (vkmtl_range){MEMORY_SIZE, MEMORY_SIZE},
                                   0xFF);
    vkmtl_blit_encoder_copy_texture_levels(blit.encoder, (vkmtl_texture_location){.texture = from},
                                           (vkmtl_texture_location){to, .slice = 1}, 1, 1);
    run_blit(blit);
    assert_int_equal(memcmp(vkmtl_buffer_contents(bytes), image_bytes, MEMORY_SIZE), 0);
    RELEASE(heap, bytes, to, from);
}

static uint8_t *map_new(VkDeviceMemory *memory)
{
    void *bytes;
    VK(vkAllocateMemory(gpu,
                        &(VkMemoryAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                                .allocationSize = MEMORY_SIZE},
                        NULL, memory));
    VK(vkMapMemory(gpu, *memory, 0, MEMORY_SIZE, 0, &bytes));
    return bytes;
}

int main(void)
{
    VkInstance instance;
    VkPhysicalDevice physical;
    VkCommandPool pool;
    VK(vkCreateInstance(
        &(VkInstanceCreateInfo){.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                .pApplicationInfo =
                                    &(VkApplicationInfo){VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                         .apiVersion = VK_API_VERSION_1_1}},
        NULL, &instance));
    VK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical));
    const VkDeviceQueueCreateInfo queues = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                            .queueCount = 1, .pQueuePriorities = &(float){1}};
    VK(vkCreateDevice(physical,
                      &(VkDeviceCreateInfo){VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                            .queueCreateInfoCount = 1,
                                            .pQueueCreateInfos = &queues},
                      NULL, &gpu));
    vkGetDeviceQueue(gpu, 0, 0, &queue);
    VK(vkCreateCommandPool(
        gpu,
        &(VkCommandPoolCreateInfo){VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                   .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT},
        NULL, &pool));
    VK(vkAllocateCommandBuffers(
        gpu,
        &(VkCommandBufferAllocateInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                       .commandPool = pool, .commandBufferCount = 1},
        &commands));
    image_bytes = map_new(&image_memory);
    source_bytes = map_new(&source_memory);
    VK(vkCreateBuffer(gpu,
                      &(VkBufferCreateInfo){VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                            .size = MEMORY_SIZE / 2,
                                            .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT},
                      NULL, &source));
    VK(vkBindBufferMemory(gpu, source, source_memory, 0));

    /* The driver's own threads and descriptors come and go, so these are not checked tests. */
    device = vkmtl_create_system_default_device();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_layers_and_aspects_lie_where_lavapipe_puts_them),
        cmocka_unit_test(every_sample_of_a_layer_lies_where_lavapipe_clears_it),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    vkDestroyBuffer(gpu, source, NULL);
    vkFreeMemory(gpu, source_memory, NULL);
    vkFreeMemory(gpu, image_memory, NULL);
    vkDestroyCommandPool(gpu, pool, NULL);
    vkDestroyDevice(gpu, NULL);
    vkDestroyInstance(instance, NULL);
    return failures;
}
