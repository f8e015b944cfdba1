/* Copies between an image and a device address. */
#include <string.h>

#include "way.h"

#ifdef VK_KHR_copy_memory_indirect

/* Newer than the newest headers that the suite is built with. */
#ifndef VK_KHR_device_address_commands
#define VK_STRUCTURE_TYPE_DEVICE_MEMORY_IMAGE_COPY_KHR ((VkStructureType)1000318002)
#define VK_STRUCTURE_TYPE_COPY_DEVICE_MEMORY_IMAGE_INFO_KHR ((VkStructureType)1000318003)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_ADDRESS_COMMANDS_FEATURES_KHR                     \
    ((VkStructureType)1000318006)

typedef struct {
    VkStructureType sType;
    void *pNext;
    VkBool32 deviceAddressCommands;
} VkPhysicalDeviceDeviceAddressCommandsFeaturesKHR;

typedef struct {
    VkStructureType sType;
    const void *pNext;
    struct {
        VkDeviceAddress address;
        VkDeviceSize size;
    } addressRange;
    VkFlags addressFlags;
    uint32_t addressRowLength, addressImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkImageLayout imageLayout;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkDeviceMemoryImageCopyKHR;

typedef struct {
    VkStructureType sType;
    const void *pNext;
    VkImage image;
    uint32_t regionCount;
    const VkDeviceMemoryImageCopyKHR *pRegions;
} VkCopyDeviceMemoryImageInfoKHR;

typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageKHR)(VkCommandBuffer,
                                                       const VkCopyDeviceMemoryImageInfoKHR *);
typedef PFN_vkCmdCopyMemoryToImageKHR PFN_vkCmdCopyImageToMemoryKHR;
#endif

#define COPIED (VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT)

static struct addressed_buffer solid_buffer(const struct scene *scene)
{
    const size_t size = scene->result.size;
    const struct addressed_buffer buffer = addressed_buffer_create(scene->ctx, size, COPIED);
    memcpy(buffer.data, bytes_repeat(size, TEXEL).data, size);
    return buffer;
}

static VkBufferImageCopy region_of_way(const struct scene *scene)
{
    const VkRect2D part = scene->way->effect == WRITES_PATCH ? PATCH : EVERYWHERE;
    VkBufferImageCopy region = image_region(
        &scene->image, (struct subresource){.layer = scene->way->written_layers ? 1 : 0});
    region.imageOffset = (VkOffset3D){part.offset.x, part.offset.y, 0};
    region.imageExtent = (VkExtent3D){part.extent.width, part.extent.height, 1};
    return region;
}

static void direct(struct scene *scene)
{
    const struct addressed_buffer buffer = solid_buffer(scene);
    const VkBufferImageCopy where = region_of_way(scene);
    const VkDeviceMemoryImageCopyKHR region = {.sType =
                                                   VK_STRUCTURE_TYPE_DEVICE_MEMORY_IMAGE_COPY_KHR,
                                               .addressRange = {buffer.address, scene->result.size},
                                               .imageSubresource = where.imageSubresource,
                                               .imageLayout = scene->image.layout,
                                               .imageOffset = where.imageOffset,
                                               .imageExtent = where.imageExtent};
    const VkCopyDeviceMemoryImageInfoKHR info = {
        VK_STRUCTURE_TYPE_COPY_DEVICE_MEMORY_IMAGE_INFO_KHR, NULL, scene->image.handle, 1, &region};
    if (scene->way->effect != READS) {
        DEVICE_FUNCTION(scene->ctx, vkCmdCopyMemoryToImageKHR)(scene->commands, &info);
        return;
    }
    DEVICE_FUNCTION(scene->ctx, vkCmdCopyImageToMemoryKHR)(scene->commands, &info);
    commands_barrier(scene->commands);
    vkCmdCopyBuffer(scene->commands, buffer.handle, scene->result.handle, 1,
                    &(VkBufferCopy){.size = scene->result.size});
}

/* The region is in a buffer, so only the subresource is known while it is recorded. */
static void indirect(struct scene *scene)
{
    const VkBufferImageCopy where = region_of_way(scene);
    const VkCopyMemoryToImageIndirectCommandKHR command = {
        .srcAddress = solid_buffer(scene).address,
        .imageSubresource = where.imageSubresource,
        .imageOffset = where.imageOffset,
        .imageExtent = where.imageExtent};
    const struct addressed_buffer list =
        addressed_buffer_create(scene->ctx, sizeof(command), VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT);
    memcpy(list.data, &command, sizeof(command));
    const VkCopyMemoryToImageIndirectInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR,
        .srcCopyFlags = VK_ADDRESS_COPY_DEVICE_LOCAL_BIT_KHR,
        .copyCount = 1,
        .copyAddressRange = {list.address, sizeof(command), sizeof(command)},
        .dstImage = scene->image.handle,
        .dstImageLayout = scene->image.layout,
        .pImageSubresources = &where.imageSubresource};
    DEVICE_FUNCTION(scene->ctx, vkCmdCopyMemoryToImageIndirectKHR)(scene->commands, &info);
}

static const VkPhysicalDeviceDeviceAddressCommandsFeaturesKHR direct_features = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_ADDRESS_COMMANDS_FEATURES_KHR, NULL, VK_TRUE};
static const VkPhysicalDeviceCopyMemoryIndirectFeaturesKHR indirect_features = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR, NULL, VK_FALSE, VK_TRUE};

#define TRANSFER(end)                                                                              \
    VK_IMAGE_USAGE_TRANSFER_##end##_BIT, VK_IMAGE_LAYOUT_TRANSFER_##end##_OPTIMAL,                 \
        .api_version = VK_API_VERSION_1_4
#define DIRECT(effect, end)                                                                        \
    direct, effect, TRANSFER(end), .extension = "VK_KHR_device_address_commands",                  \
                                   .features = &direct_features, .is_newer_than_validation = true
#define INDIRECT(effect)                                                                           \
    indirect, effect, TRANSFER(DST), .extension = VK_KHR_COPY_MEMORY_INDIRECT_EXTENSION_NAME,      \
                                     .features = &indirect_features

static const struct way ways[] = {
    {"to_an_address", DIRECT(READS, SRC), .on_private_texture = true},
    {"from_an_address", DIRECT(WRITES_PATCH, DST)},
    {"from_an_address_to_one_layer", DIRECT(WRITES_ALL, DST), .written_layers = 2},
    {"indirect", INDIRECT(WRITES_PATCH), .on_private_texture = true},
    {"indirect_to_one_layer", INDIRECT(WRITES_ALL), .written_layers = 2},
};

CASE_TABLE(SPEC, a_copy_by_address_and_metal_see_each_others_writes, ways)
{
    check_way_is_coherent(row);
}

CASE_TABLE(VKMETAL, a_copy_by_address_spares_what_metal_writes_meanwhile, ways)
{
    check_way_spares_metals_writes(row);
}

CASE_TABLE(VKMETAL, a_copy_by_address_that_was_recorded_earlier_serves_a_late_view, ways)
{
    check_way_serves_a_late_view(row);
}

#endif
