/* Each way in which the bridge lets Metal change a texture. */
#include "canvas.h"
#include "harness/format.h"

static vkmtl_size size_of(struct patch patch)
{
    return (vkmtl_size){patch.area.extent.width, patch.area.extent.height, 1};
}

static vkmtl_texture_location location_in(vkmtl_texture *texture, const struct canvas *canvas,
                                          struct patch patch)
{
    const struct subresource part = canvas->parts[patch.part];
    const vkmtl_origin origin = {(size_t)patch.area.offset.x, (size_t)patch.area.offset.y, 0};
    return (vkmtl_texture_location){texture, part.layer, part.level, origin};
}

static bool blit_noise_to(vkmtl_texture_location to, struct canvas *canvas, struct patch patch)
{
    const struct bytes pixels = model_write_noise(canvas, patch);
    const vkmtl_buffer_location from = {
        .buffer = KEEP(vkmtl_device_new_buffer_with_bytes(metal_device(), pixels.data, pixels.size,
                                                          VKMTL_RESOURCE_STORAGE_MODE_SHARED)),
        .bytes_per_row = TEXEL_BYTES * size_of(patch).width};
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder, from, to, size_of(patch),
                                              VKMTL_BLIT_OPTION_NONE);
    blit_run(blit);
    return true;
}

bool blit_noise(struct canvas *canvas, struct patch patch)
{
    return blit_noise_to(location_in(canvas->texture, canvas, patch), canvas, patch);
}

static bool replace_region(struct canvas *canvas, struct patch patch)
{
    if (vkmtl_resource_storage_mode(canvas->texture) == VKMTL_STORAGE_MODE_PRIVATE)
        return false;
    const vkmtl_texture_location to = location_in(canvas->texture, canvas, patch);
    vkmtl_texture_replace_region(to.texture, (vkmtl_region){to.origin, size_of(patch)}, to.level,
                                 to.slice, model_write_noise(canvas, patch).data,
                                 TEXEL_BYTES * size_of(patch).width, 0);
    return true;
}

static vkmtl_texture *texture_like(const struct canvas *canvas)
{
    return KEEP(texture_new(&canvas->options, 0, VKMTL_STORAGE_MODE_SHARED));
}

static bool from_a_texture(struct canvas *canvas, struct patch patch)
{
    const vkmtl_texture_location from = location_in(texture_like(canvas), canvas, patch);
    blit_noise_to(from, canvas, patch);
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_texture_to_texture(
        blit.encoder, from, location_in(canvas->texture, canvas, patch), size_of(patch));
    blit_run(blit);
    return true;
}

static bool from_a_level(struct canvas *canvas, struct patch patch)
{
    patch = whole_part(canvas, patch.part);
    const vkmtl_texture_location from = location_in(texture_like(canvas), canvas, patch);
    blit_noise_to(from, canvas, patch);
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_texture_levels(blit.encoder, from,
                                           location_in(canvas->texture, canvas, patch), 1, 1);
    blit_run(blit);
    return true;
}

static bool from_a_whole_texture(struct canvas *canvas, struct patch patch)
{
    (void)patch;
    vkmtl_texture *from = texture_like(canvas);
    for (size_t i = 0; i < canvas->part_count; i++)
        texture_write(from, canvas->parts[i], model_write_noise(canvas, whole_part(canvas, i)));
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_whole_texture(blit.encoder, from, canvas->texture);
    blit_run(blit);
    return true;
}

/* The filter is Metal's to choose, so the model takes its word for the smaller levels. */
static bool mipmaps(struct canvas *canvas, struct patch patch)
{
    (void)patch;
    if (canvas->options.levels == 1)
        return false;
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_generate_mipmaps(blit.encoder, canvas->texture);
    blit_run(blit);
    for (size_t i = 0; i < canvas->part_count; i++) {
        if (canvas->parts[i].level)
            canvas->model[i] = texture_read(canvas->texture, canvas->parts[i]);
    }
    return true;
}

static bool through_a_view_of_the_part(struct canvas *canvas, struct patch patch)
{
    const vkmtl_texture_location at = location_in(canvas->texture, canvas, patch);
    vkmtl_texture *view = KEEP(vkmtl_texture_new_view(
        at.texture, vkmtl_texture_pixel_format(at.texture), VKMTL_TEXTURE_TYPE_2D,
        (vkmtl_range){at.level, 1}, (vkmtl_range){at.slice, 1}, NULL));
    return blit_noise_to((vkmtl_texture_location){view, .origin = at.origin}, canvas, patch);
}

static bool through_a_view_in_another_format(struct canvas *canvas, struct patch patch)
{
    vkmtl_texture *view = KEEP(vkmtl_texture_new_view_with_pixel_format(
        canvas->texture, format_find(VK_FORMAT_R8G8B8A8_SRGB)->metal));
    return blit_noise_to(location_in(view, canvas, patch), canvas, patch);
}

static bool through_an_exported_view(struct canvas *canvas, struct patch patch)
{
    const struct user *user = &canvas->users[0];
    const vkmtl_texture_location at = location_in(canvas->texture, canvas, patch);
    const void *declaration = DECLARE(TEXTURE, NULL);
    VkImageViewCreateInfo info = view_info(&user->image, declaration);
    info.viewType = VK_IMAGE_VIEW_TYPE_2D;
    info.subresourceRange = (VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, (uint32_t)at.level,
                                                      1, (uint32_t)at.slice, 1};
    vkmtl_texture *view = export_view(user->ctx, view_create_from(user->ctx, &info), PLANE(0));
    return blit_noise_to((vkmtl_texture_location){view, .origin = at.origin}, canvas, patch);
}

static bool through_a_twin(struct canvas *canvas, struct patch patch)
{
    return canvas->twin && blit_noise_to(location_in(canvas->twin, canvas, patch), canvas, patch);
}

static size_t offset_of(struct patch patch, size_t pitch)
{
    return pitch * (size_t)patch.area.offset.y + TEXEL_BYTES * (size_t)patch.area.offset.x;
}

static void write_rows(uint8_t *base, size_t pitch, struct canvas *canvas, struct patch patch)
{
    rows_write(base + offset_of(patch, pitch), pitch, patch.area.extent.height,
               model_write_noise(canvas, patch));
}

static vkmtl_buffer *buffer_of(const struct canvas *canvas)
{
    return canvas->is_alone ? NULL : vkmtl_texture_buffer(canvas->texture);
}

static bool in_the_buffers_contents(struct canvas *canvas, struct patch patch)
{
    uint8_t *contents = vkmtl_buffer_contents(buffer_of(canvas));
    if (!contents)
        return false;
    write_rows(contents + vkmtl_texture_buffer_offset(canvas->texture),
               vkmtl_texture_buffer_bytes_per_row(canvas->texture), canvas, patch);
    return true;
}

static bool by_filling_the_buffer(struct canvas *canvas, struct patch patch)
{
    vkmtl_buffer *buffer = buffer_of(canvas);
    if (!buffer)
        return false;
    patch.area.extent.height = 1;
    const uint8_t value = fresh_bytes(1).data[0];
    model_fill(canvas, patch, value * 0x01010101U);
    const vkmtl_range row = {
        vkmtl_texture_buffer_offset(canvas->texture) +
            offset_of(patch, vkmtl_texture_buffer_bytes_per_row(canvas->texture)),
        TEXEL_BYTES * size_of(patch).width};
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_fill_buffer(blit.encoder, buffer, row, value);
    blit_run(blit);
    return true;
}

static bool in_the_locked_surface(struct canvas *canvas, struct patch patch)
{
    if (!canvas->surface)
        return false;
    CHECK(vkmtl_iosurface_lock(canvas->surface, 0, NULL));
    write_rows(vkmtl_iosurface_base_address(canvas->surface),
               vkmtl_iosurface_bytes_per_row(canvas->surface), canvas, patch);
    CHECK(vkmtl_iosurface_unlock(canvas->surface, 0, NULL));
    return true;
}

const struct writer metal_writers[] = {
    {"replaceRegion", replace_region},
    {"a blit from a buffer", blit_noise},
    {"a blit from a texture", from_a_texture},
    {"a blit of a level", from_a_level},
    {"a blit of a whole texture", from_a_whole_texture},
    {"generating mipmaps", mipmaps},
    {"a view of one level and slice", through_a_view_of_the_part},
    {"a view in another format", through_a_view_in_another_format},
    {"an exported view", through_an_exported_view},
    {"another texture on the same bytes", through_a_twin},
    {"the buffer's contents", in_the_buffers_contents},
    {"a fill of the buffer", by_filling_the_buffer},
    {"the locked surface", in_the_locked_surface},
    {0},
};
