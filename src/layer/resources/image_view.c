#include "resources/image_view.h"

#include <string.h>

#include "backing/storage.h"
#include "checks/creation.h"
#include "resources/image_objects.h"
#include "resources/image_share.h"
#include "util/numbers.h"
#include "util/once.h"

static void describe(struct image_view *view, struct image *image,
                     const VkImageViewCreateInfo *info)
{
    object_ref(&image->object);
    view->image = image;
    view->type = info->viewType;
    view->components = info->components;
    VkImageSubresourceRange range = info->subresourceRange;
    const uint32_t layers = image_view_slices_volume(view)
                                ? MAX(image->extent.depth >> range.baseMipLevel, 1)
                                : image->layers;
    range.levelCount = MIN(range.levelCount, image->levels - range.baseMipLevel);
    range.layerCount = MIN(range.layerCount, layers - range.baseArrayLayer);
    view->range = range;
}

/* A view inherits its image's usage, and imageless framebuffers compare it with the program's. */
static VkImageUsageFlags inherited_usage(const struct image *image, VkImageAspectFlags aspects)
{
    if (!(aspects & VK_IMAGE_ASPECT_STENCIL_BIT))
        return image->kind.usage;
    return aspects & VK_IMAGE_ASPECT_DEPTH_BIT ? image->kind.usage & image->stencil_usage
                                               : image->stencil_usage;
}

static void image_view_finish(struct device *device, struct object *object)
{
    struct image_view *view = (struct image_view *)object;
    if (view->object.handle)
        device->next.DestroyImageView(device->handle, OBJECT_HANDLE(VkImageView, view),
                                      view->object.callbacks);
    if (!view->image)
        return;
    for (uint32_t plane = 0; plane < view->image->plane_count; plane++) {
        if (view->textures[plane])
            vkmtl_release(view->textures[plane]);
    }
    object_unref(device, &view->image->object);
}

VkResult hook_CreateImageView(VkDevice handle, const VkImageViewCreateInfo *info,
                              const VkAllocationCallbacks *callbacks, VkImageView *out)
{
    struct device *device = device_of(handle);
    struct image_view *view = OBJECT_NEW(device, IMAGE_VIEW, image_view, callbacks);
    *out = VK_NULL_HANDLE;
    if (!view)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    struct image *image = find_image(device, info->image);
    view->format = info->format;
    if (image)
        describe(view, image, info);

    const struct call call = call_on(device, "vkCreateImageView");
    struct creation creation;
    VkResult result = creation_init(&creation, &call, CREATES_IMAGE_VIEW, info->pNext);
    view->is_declared = creation.declared != 0;
    if (result == VK_SUCCESS && view->is_declared && image && !image_expects_export(device, image))
        result = image_ensure_storage(&call, image, false);
    if (result == VK_SUCCESS) {
        VkImageViewUsageCreateInfo usage = {.sType =
                                                VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO};
        if (image && image->has_added_usage && device->enabled.view_usage &&
            !chain_find(info->pNext, usage.sType)) {
            usage.usage = inherited_usage(image, info->subresourceRange.aspectMask);
            chain_prepend(&creation.chain, &usage);
        }
        VkImageViewCreateInfo below = *info;
        below.pNext = creation.chain.first;
        result = device->next.CreateImageView(handle, &below, callbacks, out);
    }
    creation_finish(&creation);
    object_set_watched(device, &view->object, image_is_followed(image));
    OBJECT_PUBLISH(device, view, out, result);
    /* Another thread may have shared the image meanwhile, and not found this view. */
    if (*out && image_is_followed(image))
        object_set_watched(device, &view->object, true);
    return result;
}

void hook_DestroyImageView(VkDevice handle, VkImageView view,
                           const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_IMAGE_VIEW, HANDLE_BITS(view));
}

static const vkmtl_swizzle_channels identity = {VKMTL_SWIZZLE_RED, VKMTL_SWIZZLE_GREEN,
                                                VKMTL_SWIZZLE_BLUE, VKMTL_SWIZZLE_ALPHA};

/* `twin` says where Metal's format has each of Vulkan's channels. */
static uint8_t channel_of(VkComponentSwizzle asked, VkComponentSwizzle own,
                          const vkmtl_swizzle_channels *twin)
{
    switch (asked == VK_COMPONENT_SWIZZLE_IDENTITY ? own : asked) {
    case VK_COMPONENT_SWIZZLE_R:
        return twin->red;
    case VK_COMPONENT_SWIZZLE_G:
        return twin->green;
    case VK_COMPONENT_SWIZZLE_B:
        return twin->blue;
    case VK_COMPONENT_SWIZZLE_A:
        return twin->alpha;
    case VK_COMPONENT_SWIZZLE_ONE:
        return VKMTL_SWIZZLE_ONE;
    default:
        return VKMTL_SWIZZLE_ZERO;
    }
}

static vkmtl_swizzle_channels swizzle_of(VkComponentMapping asked,
                                         const vkmtl_swizzle_channels *twin)
{
    return (vkmtl_swizzle_channels){
        channel_of(asked.r, VK_COMPONENT_SWIZZLE_R, twin),
        channel_of(asked.g, VK_COMPONENT_SWIZZLE_G, twin),
        channel_of(asked.b, VK_COMPONENT_SWIZZLE_B, twin),
        channel_of(asked.a, VK_COMPONENT_SWIZZLE_A, twin),
    };
}

static vkmtl_texture_type type_of(const struct image_view *view, vkmtl_texture_type parent)
{
    const bool is_1d = parent == VKMTL_TEXTURE_TYPE_1D || parent == VKMTL_TEXTURE_TYPE_1D_ARRAY;
    if (view->image->samples != VK_SAMPLE_COUNT_1_BIT)
        return view->type == VK_IMAGE_VIEW_TYPE_2D ? VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE
                                                   : VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE_ARRAY;
    switch (view->type) {
    case VK_IMAGE_VIEW_TYPE_1D:
    case VK_IMAGE_VIEW_TYPE_2D:
        return is_1d ? VKMTL_TEXTURE_TYPE_1D : VKMTL_TEXTURE_TYPE_2D;
    case VK_IMAGE_VIEW_TYPE_1D_ARRAY:
    case VK_IMAGE_VIEW_TYPE_2D_ARRAY:
        return is_1d ? VKMTL_TEXTURE_TYPE_1D_ARRAY : VKMTL_TEXTURE_TYPE_2D_ARRAY;
    case VK_IMAGE_VIEW_TYPE_CUBE:
        return VKMTL_TEXTURE_TYPE_CUBE;
    case VK_IMAGE_VIEW_TYPE_CUBE_ARRAY:
        return VKMTL_TEXTURE_TYPE_CUBE_ARRAY;
    default:
        return VKMTL_TEXTURE_TYPE_3D;
    }
}

static vkmtl_pixel_format pixel_format_of(const struct image_view *view,
                                          const struct format *format)
{
    if (format->kind != FORMAT_DEPTH_STENCIL ||
        view->range.aspectMask != VK_IMAGE_ASPECT_STENCIL_BIT)
        return format->metal;
    return format->metal == VKMTL_PIXEL_FORMAT_DEPTH32_FLOAT_STENCIL8
               ? VKMTL_PIXEL_FORMAT_X32_STENCIL8
               : VKMTL_PIXEL_FORMAT_X24_STENCIL8;
}

#define GIVE_UP(...) (report(call, NOTICE_UNSHAREABLE, &view->object, __VA_ARGS__), NULL)

static vkmtl_texture *new_texture(const struct call *call, const struct image_view *view,
                                  uint32_t view_plane)
{
    struct image *image = view->image;
    const uint32_t plane =
        MIN(view_plane + plane_of_aspect(view->range.aspectMask), image->plane_count - 1U);
    vkmtl_texture *parent = storage_texture(call, image, plane);
    if (!parent)
        return NULL;
    const struct format *whole = format_find(call->device->metal, view->format);
    if (!whole)
        return GIVE_UP("the view's format %d has no twin on this Metal device", view->format);
    if (image_view_slices_volume(view))
        return GIVE_UP("Metal has no 2D view of a 3D texture");
    const struct format *format = format_of_plane(whole, view_plane),
                        *own = image->shared->planes[plane].format;
    if (format->block_width != own->block_width)
        return GIVE_UP("Metal has no uncompressed view of a compressed texture");

    const vkmtl_texture_type parent_type = vkmtl_texture_texture_type(parent),
                             type = type_of(view, parent_type);
    const vkmtl_pixel_format pixel_format = pixel_format_of(view, format);
    const vkmtl_swizzle_channels *twin = format->swizzle ? format->swizzle : &identity;
    const vkmtl_swizzle_channels swizzle = swizzle_of(view->components, twin);
    const bool keeps_channels = memcmp(&swizzle, twin, sizeof(swizzle)) == 0;
    if (pixel_format == own->metal && format->swizzle == own->swizzle && keeps_channels &&
        type == parent_type && view->range.levelCount == image->levels &&
        view->range.layerCount == image->layers)
        return vkmtl_retain(image_texture(call, image, plane));

    const vkmtl_range levels = {view->range.baseMipLevel, view->range.levelCount},
                      slices = {view->range.baseArrayLayer, view->range.layerCount};
    vkmtl_texture *texture =
        vkmtl_texture_new_view(parent, pixel_format, type, levels, slices,
                               keeps_channels && !format->swizzle ? NULL : &swizzle);
    if (!texture)
        report(call, NOTICE_FAILURE, &view->object,
               "Metal could not make a view of pixel format %d on a texture of pixel format %d",
               pixel_format, vkmtl_texture_pixel_format(parent));
    return texture;
}

vkmtl_texture *image_view_texture(const struct call *call, struct image_view *view, uint32_t plane)
{
    struct image *image = view->image;
    const bool is_expected = view->is_declared || call->device->share_all;
    if (!image || image->obstacle)
        return !is_expected ? NULL
                            : GIVE_UP("the view's image has no Metal object: %s",
                                      image ? image_obstacle_text(image->obstacle)
                                            : "a command that the layer does not follow made it");
    if (!image_prepare_export(call, image, is_expected || image->declared, false))
        return NULL;
    return view->textures[plane]
               ? view->textures[plane]
               : texture_keep_first(&view->textures[plane], new_texture(call, view, plane));
}
