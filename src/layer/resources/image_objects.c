#include "resources/image_objects.h"

#include "backing/mapped_image.h"
#include "backing/storage.h"
#include "resources/image_share.h"
#include "resources/image_twins.h"
#include "util/once.h"

bool image_prepare_export(const struct call *call, struct image *image, bool is_expected,
                          bool wants_surface)
{
    /* To the program, a Metal object underlies a dormant image too. */
    const bool is_due = is_expected || (image->shared && image->shared->backing &&
                                        image_expects_export(call->device, image));
    VkResult result = is_due ? image_ensure_storage(call, image, wants_surface) : VK_SUCCESS;
    if (result == VK_SUCCESS && image_has_storage(image) && !image->shared->was_exported)
        result = image_share_twins(call, image);
    if (result != VK_SUCCESS)
        report(call, NOTICE_FAILURE, &image->object, "the image could not be shared: VkResult %d",
               result);
    else if (is_expected && image->obstacle)
        report(call, NOTICE_UNSHAREABLE, &image->object, "the image has no Metal object: %s",
               image_obstacle_text(image->obstacle));
    if (!image_has_storage(image) || image->shared->is_dormant)
        return false;
    /* Writing it each time would make exporting threads fight over the record. */
    if (!image->shared->was_exported)
        image->shared->was_exported = true;
    (void)mapped_image_merge(call->device, image);
    return true;
}

vkmtl_texture *image_texture(const struct call *call, struct image *image, uint32_t plane)
{
    vkmtl_texture *texture =
        image_prepare_export(call, image, image->declared || call->device->share_all, false)
            ? storage_texture(call, image, plane)
            : NULL;
    if (!texture)
        return NULL;
    struct plane *own = &image->shared->planes[plane];
    if (!own->format->swizzle || image->shared->origin == STORAGE_IMPORTED_TEXTURES)
        return texture;
    if (own->swizzled)
        return own->swizzled;
    vkmtl_texture *made = vkmtl_texture_new_view(
        texture, own->format->metal, vkmtl_texture_texture_type(texture),
        (vkmtl_range){0, image->levels}, (vkmtl_range){0, image->layers}, own->format->swizzle);
    if (!made)
        report(call, NOTICE_FAILURE, &image->object,
               "Metal could not make a swizzled view of the texture");
    return texture_keep_first(&own->swizzled, made);
}

static const char *why_no_surface(const struct image *image)
{
    if (format_has_depth_or_stencil(image->format))
        return "a surface holds no depth or stencil";
    if (image->levels > 1)
        return "a surface has 1 level, and the image has more";
    if (image->layers > 1)
        return "a surface has 1 layer, and the image has more";
    return "it must be 2D and of uncompressed colour, with 1 sample";
}

vkmtl_iosurface *image_surface(const struct call *call, struct image *image)
{
    const bool is_expected = (image->declared & EXPORT_BIT(IOSURFACE)) || call->device->share_all;
    if (!image_prepare_export(call, image, is_expected, is_expected))
        return NULL;
    vkmtl_iosurface *surface = storage_surface(image);
    if (surface || !is_expected)
        return surface;
    const char *why = "it was not declared, and has a texture already";
    if (image->shared->origin == STORAGE_IMPORTED_TEXTURES)
        why = "its imported textures are on none";
    else if (!image_suits_surface(image))
        why = why_no_surface(image);
    report(call, NOTICE_UNSHAREABLE, &image->object, "no IOSurface is under the image: %s", why);
    return NULL;
}
