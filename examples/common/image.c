#include "image.h"

#include "program.h"

static const VkImageSubresourceRange whole = {
    .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1};

static struct image create_handle(const struct gpu *gpu, VkFormat format, VkExtent2D extent,
                                  VkImageUsageFlags usage, const void *chain)
{
    uint32_t limit = gpu->properties.limits.maxImageDimension2D;
    if (extent.width > limit || extent.height > limit)
        fail("the picture is %ux%u, but on %s an image's side is at most %u", extent.width,
             extent.height, gpu->properties.deviceName, limit);
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = chain,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {extent.width, extent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = usage,
    };
    struct image image = {.extent = extent};
    CHECK(vkCreateImage(gpu->device, &info, NULL, &image.handle));
    return image;
}

static void create_view(const struct gpu *gpu, VkFormat format, struct image *image)
{
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = whole,
    };
    CHECK(vkCreateImageView(gpu->device, &info, NULL, &image->view));
}

struct image image_create(const struct gpu *gpu, VkFormat format, VkExtent2D extent,
                          VkImageUsageFlags usage, VkExportMetalObjectTypeFlagBitsEXT export_as)
{
    VkExportMetalObjectCreateInfoEXT declaration = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT,
        .exportObjectType = export_as,
    };
    struct image image = create_handle(gpu, format, extent, usage, &declaration);

    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu->device, image.handle, &needs);
    VkMemoryAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = (uint32_t)__builtin_ctz(needs.memoryTypeBits),
    };
    CHECK(vkAllocateMemory(gpu->device, &allocation, NULL, &image.memory));
    CHECK(vkBindImageMemory(gpu->device, image.handle, image.memory, 0));
    create_view(gpu, format, &image);
    return image;
}

struct image image_import(const struct gpu *gpu, VkFormat format, vkmtl_texture *texture)
{
    VkImportMetalTextureInfoEXT import = {
        .sType = VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT,
        .plane = VK_IMAGE_ASPECT_PLANE_0_BIT,
        .mtlTexture = texture,
    };
    VkExtent2D extent = {(uint32_t)vkmtl_texture_width(texture),
                         (uint32_t)vkmtl_texture_height(texture)};
    /* It counts as bound, so it takes no memory. */
    struct image image = create_handle(gpu, format, extent, VK_IMAGE_USAGE_SAMPLED_BIT, &import);
    create_view(gpu, format, &image);
    return image;
}

void image_destroy(const struct gpu *gpu, struct image image)
{
    vkDestroyImageView(gpu->device, image.view, NULL);
    vkDestroyImage(gpu->device, image.handle, NULL);
    vkFreeMemory(gpu->device, image.memory, NULL);
}

vkmtl_texture *image_export_texture(const struct gpu *gpu, struct image image)
{
    VkExportMetalTextureInfoEXT request = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
        .image = image.handle,
        .plane = VK_IMAGE_ASPECT_PLANE_0_BIT,
    };
    gpu_export(gpu, &request);
    if (!request.mtlTexture)
        fail("the image has no MTLTexture");
    return request.mtlTexture;
}

vkmtl_iosurface *image_export_iosurface(const struct gpu *gpu, struct image image)
{
    VkExportMetalIOSurfaceInfoEXT request = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_IO_SURFACE_INFO_EXT,
        .image = image.handle,
    };
    gpu_export(gpu, &request);
    if (!request.ioSurface)
        fail("the image has no IOSurface");
    return request.ioSurface;
}

void image_prepare_for_sampling(VkCommandBuffer commands, struct image image)
{
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image.handle,
        .subresourceRange = whole,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}
