#include "harness/image.h"

#include <string.h>

#include "harness/commands.h"
#include "harness/export.h"
#include "harness/format.h"
#include "harness/memory.h"

static uint32_t or_default(uint32_t value, uint32_t fallback)
{
    return value ? value : fallback;
}

VkImageCreateInfo image_info(const struct image_options *options)
{
    return (VkImageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = options->next,
        .flags = options->flags,
        .imageType = options->one_dimensional ? VK_IMAGE_TYPE_1D
                     : options->depth         ? VK_IMAGE_TYPE_3D
                                              : VK_IMAGE_TYPE_2D,
        .format = options->format ? options->format : VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {or_default(options->width, 64),
                   or_default(options->height, options->one_dimensional ? 1 : 48),
                   or_default(options->depth, 1)},
        .mipLevels = or_default(options->levels, 1),
        .arrayLayers = or_default(options->layers, 1),
        .samples = options->samples ? options->samples : VK_SAMPLE_COUNT_1_BIT,
        .tiling = options->tiling,
        .usage = or_default(options->usage, USAGE_TRANSFER),
        .initialLayout = options->initial_layout,
    };
}

static VkFormatFeatureFlags features_for(const VkImageCreateInfo *info)
{
    static const struct {
        VkImageUsageFlags usage;
        VkFormatFeatureFlags feature;
    } needs[] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
    };
    VkFormatFeatureFlags features =
        info->flags & VK_IMAGE_CREATE_DISJOINT_BIT ? VK_FORMAT_FEATURE_DISJOINT_BIT : 0;
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (info->usage & needs[i].usage)
            features |= needs[i].feature;
    return features;
}

static bool within_limits(const VkImageCreateInfo *info, const VkImageFormatProperties *limits)
{
    return info->extent.width <= limits->maxExtent.width &&
           info->mipLevels <= limits->maxMipLevels && info->arrayLayers <= limits->maxArrayLayers &&
           (info->samples & limits->sampleCounts);
}

/* lavapipe's query of the image says yes to a format that lacks this feature. */
static bool lacks_host_copies(const struct context *ctx, const VkImageCreateInfo *info)
{
#ifdef VK_VERSION_1_4
    if (info->usage & VK_IMAGE_USAGE_HOST_TRANSFER_BIT) {
        VkFormatProperties3 wide = {.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3};
        VkFormatProperties2 all = {.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, .pNext = &wide};
        vkGetPhysicalDeviceFormatProperties2(ctx->physical_device, info->format, &all);
        const VkFormatFeatureFlags2 features = info->tiling == VK_IMAGE_TILING_LINEAR
                                                   ? wide.linearTilingFeatures
                                                   : wide.optimalTilingFeatures;
        return !(features & VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT);
    }
#endif
    (void)ctx, (void)info;
    return false;
}

bool image_supported(const struct context *ctx, const struct image_options *options)
{
    const VkImageCreateInfo info = image_info(options);
    /* Validation 1.4.309 objects to the very question on a driver without their extension. */
    if (info.format >= VK_FORMAT_PVRTC1_2BPP_UNORM_BLOCK_IMG &&
        info.format <= VK_FORMAT_PVRTC2_4BPP_SRGB_BLOCK_IMG &&
        !context_has_extension(ctx, VK_IMG_FORMAT_PVRTC_EXTENSION_NAME))
        return false;
    VkFormatProperties format;
    vkGetPhysicalDeviceFormatProperties(ctx->physical_device, info.format, &format);
    const VkFormatFeatureFlags features = info.tiling == VK_IMAGE_TILING_LINEAR
                                              ? format.linearTilingFeatures
                                              : format.optimalTilingFeatures;
    if (!features || (features_for(&info) & ~features) || lacks_host_copies(ctx, &info))
        return false;
    VkImageFormatProperties limits;
    return vkGetPhysicalDeviceImageFormatProperties(ctx->physical_device, info.format,
                                                    info.imageType, info.tiling, info.usage,
                                                    info.flags, &limits) == VK_SUCCESS &&
           within_limits(&info, &limits);
}

VkExternalMemoryProperties image_external_support(const struct context *ctx,
                                                  const struct image_options *options,
                                                  VkExternalMemoryHandleTypeFlagBits type)
{
    const VkImageCreateInfo info = image_info(options);
    const VkPhysicalDeviceExternalImageFormatInfo external = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, NULL, type};
    const VkPhysicalDeviceImageFormatInfo2 query = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        &external,
        info.format,
        info.imageType,
        info.tiling,
        info.usage,
        info.flags};
    VkExternalImageFormatProperties support = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 answer = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
                                       .pNext = &support};
    const VkResult result =
        vkGetPhysicalDeviceImageFormatProperties2(ctx->physical_device, &query, &answer);
    CHECK(result == VK_SUCCESS || result == VK_ERROR_FORMAT_NOT_SUPPORTED);
    return result == VK_SUCCESS && within_limits(&info, &answer.imageFormatProperties)
               ? support.externalMemoryProperties
               : (VkExternalMemoryProperties){0};
}

VkResult image_try_create(struct context *ctx, const struct image_options *options,
                          struct image *image)
{
    *image = (struct image){.info = image_info(options), .layout = options->initial_layout};
    const VkResult result =
        vkCreateImage(ctx->device, &image->info, ctx->allocator, &image->handle);
    image->info.pNext = NULL;
    if (result == VK_SUCCESS)
        OWN(ctx, image->handle);
    return result;
}

struct image image_create(struct context *ctx, const struct image_options *options)
{
    if (!image_supported(ctx, options)) {
        const VkImageCreateInfo info = image_info(options);
        case_skip("needs %s %dD %s images with usage 0x%x, flags 0x%x, %u levels, %u layers",
                  info.tiling == VK_IMAGE_TILING_LINEAR ? "linear" : "optimal", info.imageType + 1,
                  format_find(info.format)->name, info.usage, info.flags, info.mipLevels,
                  info.arrayLayers);
    }
    struct image image;
    CHECK_VK(image_try_create(ctx, options, &image));
    image_bind(ctx, &image, options->binding, options->memory_next);
    return image;
}

VkMemoryRequirements image_requirements(const struct context *ctx, const struct image *image)
{
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(ctx->device, image->handle, &needs);
    return needs;
}

static void bind_planes(struct context *ctx, struct image *image, const void *memory_next)
{
    VkBindImagePlaneMemoryInfo planes[3];
    VkBindImageMemoryInfo binds[3];
    const uint32_t count = format_plane_count(image->info.format);
    for (uint32_t i = 0; i < count; i++) {
        const VkImagePlaneMemoryRequirementsInfo plane = {
            VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, NULL, PLANE(i)};
        const VkImageMemoryRequirementsInfo2 query = {
            VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, &plane, image->handle};
        VkMemoryRequirements2 needs = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
        vkGetImageMemoryRequirements2(ctx->device, &query, &needs);
        image->memory[i] = memory_allocate(ctx, needs.memoryRequirements.size,
                                           needs.memoryRequirements.memoryTypeBits, memory_next);
        planes[i] = (VkBindImagePlaneMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO,
                                                 NULL, PLANE(i)};
        binds[i] = (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &planes[i],
                                           image->handle, image->memory[i], 0};
    }
    CHECK_VK(vkBindImageMemory2(ctx->device, count, binds));
}

void image_bind(struct context *ctx, struct image *image, enum image_binding binding,
                const void *memory_next)
{
    if (binding == BIND_NOTHING)
        return;
    if (image->info.flags & VK_IMAGE_CREATE_DISJOINT_BIT) {
        bind_planes(ctx, image, memory_next);
        return;
    }
    const VkMemoryRequirements needs = image_requirements(ctx, image);
    const void *dedicated = DEDICATED_TO(image->handle, memory_next);
    image->memory[0] = memory_allocate(ctx, needs.size, needs.memoryTypeBits,
                                       binding == BIND_DEDICATED ? dedicated : memory_next);
    CHECK_VK(vkBindImageMemory(ctx->device, image->handle, image->memory[0], 0));
}

void image_destroy(struct context *ctx, const struct image *image)
{
    DESTROY(ctx, image->handle);
    for (size_t i = 0; i < COUNT_OF(image->memory) && image->memory[i]; i++)
        DESTROY(ctx, image->memory[i]);
}

VkImageSubresourceRange image_range(const struct image *image)
{
    const VkFormat format = image->info.format;
    const bool joined =
        format_plane_count(format) > 1 && !(image->info.flags & VK_IMAGE_CREATE_DISJOINT_BIT);
    return (VkImageSubresourceRange){joined ? VK_IMAGE_ASPECT_COLOR_BIT : format_aspects(format), 0,
                                     image->info.mipLevels, 0, image->info.arrayLayers};
}

VkImageViewCreateInfo view_info(const struct image *image, const void *next)
{
    static const VkImageViewType types[][2] = {
        [VK_IMAGE_TYPE_1D] = {VK_IMAGE_VIEW_TYPE_1D, VK_IMAGE_VIEW_TYPE_1D_ARRAY},
        [VK_IMAGE_TYPE_2D] = {VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_2D_ARRAY},
        [VK_IMAGE_TYPE_3D] = {VK_IMAGE_VIEW_TYPE_3D, VK_IMAGE_VIEW_TYPE_3D},
    };
    return (VkImageViewCreateInfo){
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .pNext = next,
        .image = image->handle,
        .viewType = types[image->info.imageType][image->info.arrayLayers > 1],
        .format = image->info.format,
        .subresourceRange = image_range(image),
    };
}

VkImageView view_create_from(struct context *ctx, const VkImageViewCreateInfo *info)
{
    VkImageView view;
    CHECK_VK(vkCreateImageView(ctx->device, info, ctx->allocator, &view));
    OWN(ctx, view);
    return view;
}

VkImageView view_create(struct context *ctx, const struct image *image, const void *next)
{
    const VkImageViewCreateInfo info = view_info(image, next);
    return view_create_from(ctx, &info);
}

VkBufferImageCopy image_region(const struct image *image, struct subresource subresource)
{
    const VkImageAspectFlags aspects = format_aspects(image->info.format);
    const VkImageAspectFlags aspect = or_default(subresource.aspect, aspects & -aspects);
    VkExtent3D extent = image->info.extent;
    if (aspect == VK_IMAGE_ASPECT_PLANE_1_BIT || aspect == VK_IMAGE_ASPECT_PLANE_2_BIT) {
        extent.width /= format_find(image->info.format)->chroma_width;
        extent.height /= format_find(image->info.format)->chroma_height;
    }
    return (VkBufferImageCopy){
        .imageSubresource = {aspect, subresource.level, subresource.layer, 1},
        .imageExtent = {or_default(extent.width >> subresource.level, 1),
                        or_default(extent.height >> subresource.level, 1),
                        or_default(extent.depth >> subresource.level, 1)},
    };
}

static const struct format *copy_format(const struct image *image, struct subresource subresource)
{
    return format_of_aspect(image->info.format,
                            image_region(image, subresource).imageSubresource.aspectMask);
}

size_t image_size(const struct image *image, struct subresource subresource)
{
    const struct format *format = copy_format(image, subresource);
    const VkExtent3D extent = image_region(image, subresource).imageExtent;
    return format_row_bytes(format, extent.width) * format_row_count(format, extent.height) *
           extent.depth;
}

struct bytes image_pattern(const struct image *image, struct subresource subresource, uint32_t seed)
{
    const struct bytes pixels = bytes_pattern(image_size(image, subresource), seed);
    const VkFormat format = copy_format(image, subresource)->vulkan;
    /* A float depth must lie between 0 and 1, and a 24-bit one has no fourth byte. */
    if (format == VK_FORMAT_D32_SFLOAT || format == VK_FORMAT_X8_D24_UNORM_PACK32)
        for (size_t i = 3; i < pixels.size; i += 4)
            pixels.data[i] = format == VK_FORMAT_D32_SFLOAT ? 0x3e : 0;
    return pixels;
}

void image_transition(VkCommandBuffer commands, struct image *image, VkImageLayout layout)
{
    VkImageSubresourceRange range = image_range(image);
    /* With maintenance9, a count of 1 is one slice of a 3D image that has array views. */
    if (image->info.imageType == VK_IMAGE_TYPE_3D)
        range.layerCount = VK_REMAINING_ARRAY_LAYERS;
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = image->layout,
        .newLayout = layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = range,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    image->layout = layout;
}

void image_set_layout(struct context *ctx, struct image *image, VkImageLayout layout)
{
    VkCommandBuffer commands = commands_begin(ctx);
    image_transition(commands, image, layout);
    commands_run(ctx, commands);
}

/* The general layout serves transfers as it is, and keeps the host's view of the image valid. */
static void prepare_transfer(VkCommandBuffer commands, struct image *image, VkImageLayout layout)
{
    if (image->layout == VK_IMAGE_LAYOUT_GENERAL)
        commands_barrier(commands);
    else
        image_transition(commands, image, layout);
}

VkClearColorValue clear_color(uint32_t texel)
{
    VkClearColorValue color;
    for (uint32_t i = 0; i < 4; i++)
        color.float32[i] = (float)(texel >> (8 * i) & 0xff) / 255;
    return color;
}

void image_clear(VkCommandBuffer commands, struct image *image, uint32_t texel)
{
    const VkClearColorValue color = clear_color(texel);
    const VkImageSubresourceRange range = image_range(image);
    prepare_transfer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdClearColorImage(commands, image->handle, image->layout, &color, 1, &range);
}

void image_write(struct context *ctx, struct image *image, struct subresource subresource,
                 struct bytes pixels)
{
    CHECK_EQ(pixels.size, image_size(image, subresource));
    const struct buffer staging = buffer_create_with(ctx, pixels);
    const VkBufferImageCopy region = image_region(image, subresource);
    VkCommandBuffer commands = commands_begin(ctx);
    prepare_transfer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, staging.handle, image->handle, image->layout, 1, &region);
    commands_run(ctx, commands);
    buffer_destroy(ctx, &staging);
}

struct bytes image_read(struct context *ctx, struct image *image, struct subresource subresource)
{
    const struct buffer staging = buffer_create(ctx, image_size(image, subresource), NULL);
    memset(staging.data, 0, staging.size);
    const VkBufferImageCopy region = image_region(image, subresource);
    VkCommandBuffer commands = commands_begin(ctx);
    prepare_transfer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(commands, image->handle, image->layout, staging.handle, 1, &region);
    commands_run(ctx, commands);
    const struct bytes pixels = bytes_copy(staging.data, staging.size);
    buffer_destroy(ctx, &staging);
    return pixels;
}
