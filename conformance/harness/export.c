#include "harness/export.h"

#include "harness/check.h"

/* Its address fills each output beforehand, to show whether the call wrote it. */
static max_align_t unwritten;

static void *written(void *output)
{
    if (output == &unwritten)
        FAIL("the export left its output unwritten");
    return output;
}

void export_chain(const struct context *ctx, const void *chain)
{
    VkExportMetalObjectsInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT, chain};
    if (!ctx->export_objects)
        FAIL("the device has no vkExportMetalObjectsEXT");
    ctx->export_objects(ctx->device, &info);
}

vkmtl_device *export_device(const struct context *ctx)
{
    VkExportMetalDeviceInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT, NULL,
                                       &unwritten};
    export_chain(ctx, &info);
    return written(info.mtlDevice);
}

vkmtl_command_queue *export_queue(const struct context *ctx)
{
    VkExportMetalCommandQueueInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT,
                                             NULL, ctx->queue, &unwritten};
    export_chain(ctx, &info);
    return written(info.mtlCommandQueue);
}

vkmtl_buffer *export_buffer(const struct context *ctx, VkDeviceMemory memory)
{
    VkExportMetalBufferInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT, NULL, memory,
                                       &unwritten};
    export_chain(ctx, &info);
    return written(info.mtlBuffer);
}

static vkmtl_texture *export_any_texture(const struct context *ctx,
                                         VkExportMetalTextureInfoEXT info)
{
    info.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT;
    info.mtlTexture = &unwritten;
    export_chain(ctx, &info);
    return written(info.mtlTexture);
}

vkmtl_texture *export_texture(const struct context *ctx, VkImage image)
{
    return export_plane(ctx, image, PLANE(0));
}

vkmtl_texture *export_plane(const struct context *ctx, VkImage image, VkImageAspectFlagBits plane)
{
    return export_any_texture(ctx, (VkExportMetalTextureInfoEXT){.image = image, .plane = plane});
}

vkmtl_texture *export_view(const struct context *ctx, VkImageView view, VkImageAspectFlagBits plane)
{
    return export_any_texture(ctx,
                              (VkExportMetalTextureInfoEXT){.imageView = view, .plane = plane});
}

vkmtl_texture *export_buffer_view(const struct context *ctx, VkBufferView view)
{
    return export_any_texture(ctx,
                              (VkExportMetalTextureInfoEXT){.bufferView = view, .plane = PLANE(0)});
}

vkmtl_iosurface *export_surface(const struct context *ctx, VkImage image)
{
    VkExportMetalIOSurfaceInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_IO_SURFACE_INFO_EXT, NULL,
                                          image, (IOSurfaceRef)&unwritten};
    export_chain(ctx, &info);
    return written(info.ioSurface);
}

static vkmtl_shared_event *export_shared_event(const struct context *ctx, VkSemaphore semaphore,
                                               VkEvent event)
{
    VkExportMetalSharedEventInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT,
                                            NULL, semaphore, event, &unwritten};
    export_chain(ctx, &info);
    return written(info.mtlSharedEvent);
}

vkmtl_shared_event *export_semaphore(const struct context *ctx, VkSemaphore semaphore)
{
    return export_shared_event(ctx, semaphore, VK_NULL_HANDLE);
}

vkmtl_shared_event *export_event(const struct context *ctx, VkEvent event)
{
    return export_shared_event(ctx, VK_NULL_HANDLE, event);
}

void *export_handle(const struct context *ctx, VkDeviceMemory memory,
                    VkExternalMemoryHandleTypeFlagBits type)
{
    const VkMemoryGetMetalHandleInfoEXT info = {VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT,
                                                NULL, memory, type};
    void *handle = &unwritten;
    CHECK_VK(ctx->get_handle(ctx->device, &info, &handle));
    CHECK(written(handle));
    return handle;
}

uint32_t handle_memory_types(const struct context *ctx, VkExternalMemoryHandleTypeFlagBits type,
                             const void *handle)
{
    VkMemoryMetalHandlePropertiesEXT properties = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT};
    CHECK_VK(ctx->get_handle_properties(ctx->device, type, handle, &properties));
    CHECK(properties.memoryTypeBits != 0);
    return properties.memoryTypeBits;
}
