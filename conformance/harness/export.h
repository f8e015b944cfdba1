/* Short forms of the two extensions' structures and commands. */
#ifndef HARNESS_EXPORT_H
#define HARNESS_EXPORT_H

#include <vkmetal/metal.h>

#include "harness/context.h"

#define METAL_OBJECT(kind) VK_EXPORT_METAL_OBJECT_TYPE_METAL_##kind##_BIT_EXT
#define HANDLE_TYPE(kind) VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTL##kind##_BIT_EXT
#define PLANE(index) ((VkImageAspectFlagBits)(VK_IMAGE_ASPECT_PLANE_0_BIT << (index)))

/* Links of a chain, which live to the end of the enclosing block: DECLARE(TEXTURE, NULL). */
#define DECLARE(kind, next)                                                                        \
    (&(const VkExportMetalObjectCreateInfoEXT){                                                    \
        VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT, (next), METAL_OBJECT(kind)})
#define IMPORT_BUFFER(buffer, next)                                                                \
    (&(const VkImportMetalBufferInfoEXT){VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT, (next),   \
                                         (buffer)})
#define IMPORT_TEXTURE(plane, texture, next)                                                       \
    (&(const VkImportMetalTextureInfoEXT){VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT, (next), \
                                          PLANE(plane), (texture)})
#define IMPORT_SURFACE(surface, next)                                                              \
    (&(const VkImportMetalIOSurfaceInfoEXT){VK_STRUCTURE_TYPE_IMPORT_METAL_IO_SURFACE_INFO_EXT,    \
                                            (next), (surface)})
#define IMPORT_EVENT(event, next)                                                                  \
    (&(const VkImportMetalSharedEventInfoEXT){                                                     \
        VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT, (next), (event)})
#define IMPORT_HANDLE(type, handle, next)                                                          \
    (&(const VkImportMemoryMetalHandleInfoEXT){                                                    \
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT, (next), (type), (handle)})
#define EXPORT_HANDLES(types, next)                                                                \
    (&(const VkExportMemoryAllocateInfo){VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, (next),    \
                                         (types)})
#define EXTERNAL_BUFFER(types, next)                                                               \
    (&(const VkExternalMemoryBufferCreateInfo){                                                    \
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, (next), (types)})
#define EXTERNAL_IMAGE(types, next)                                                                \
    (&(const VkExternalMemoryImageCreateInfo){VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, \
                                              (next), (types)})
#define DEDICATED_TO(image, next)                                                                  \
    (&(const VkMemoryDedicatedAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,      \
                                            (next), (image), VK_NULL_HANDLE})

/* Calls vkExportMetalObjectsEXT on a chain. */
void export_chain(const struct context *ctx, const void *chain);

/* Each returns a borrowed object or NULL, and fails the case if the output was left unwritten. */
vkmtl_device *export_device(const struct context *ctx);
vkmtl_command_queue *export_queue(const struct context *ctx);
vkmtl_buffer *export_buffer(const struct context *ctx, VkDeviceMemory memory);
vkmtl_texture *export_texture(const struct context *ctx, VkImage image);
vkmtl_texture *export_plane(const struct context *ctx, VkImage image, VkImageAspectFlagBits plane);
vkmtl_texture *export_view(const struct context *ctx, VkImageView view,
                           VkImageAspectFlagBits plane);
vkmtl_texture *export_buffer_view(const struct context *ctx, VkBufferView view);
vkmtl_iosurface *export_surface(const struct context *ctx, VkImage image);
vkmtl_shared_event *export_semaphore(const struct context *ctx, VkSemaphore semaphore);
vkmtl_shared_event *export_event(const struct context *ctx, VkEvent event);

/* vkGetMemoryMetalHandleEXT, which must succeed with an object. */
void *export_handle(const struct context *ctx, VkDeviceMemory memory,
                    VkExternalMemoryHandleTypeFlagBits type);
/* vkGetMemoryMetalHandlePropertiesEXT, which must succeed with at least one memory type. */
uint32_t handle_memory_types(const struct context *ctx, VkExternalMemoryHandleTypeFlagBits type,
                             const void *handle);

#endif
