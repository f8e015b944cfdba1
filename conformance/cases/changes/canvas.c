#include "canvas.h"

enum {
    PITCH = 256,
    OFFSET = 16384, /* Of the texture in its buffer or heap. */
};

static struct image_options options_for(const struct canvas_row *row)
{
    const bool is_flat = row->origin == EXPORTED_FRAME || row->origin == EXPORTED_SURFACE ||
                         row->origin == ON_BUFFER || row->origin == ON_SURFACE;
    struct image_options options = {.width = 44, .height = 26};
    if (row->origin == EXPORTED_FRAME)
        options = (struct image_options){.width = 350, .height = 210};
    options.levels = is_flat ? 1 : 3;
    options.layers = is_flat ? 1 : 2;
    options.usage =
        USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
#ifdef VK_VERSION_1_4
    if (row->has_host_copies)
        options.usage |= VK_IMAGE_USAGE_HOST_TRANSFER_BIT;
#else
    REQUIRE(!row->has_host_copies, "Vulkan 1.4");
#endif
    return options;
}

/* Each call gives another object, which is on the same bytes if the origin has such a way. */
static vkmtl_texture *new_texture(const struct canvas *canvas, vkmtl_heap *heap, bool is_private)
{
    vkmtl_texture_descriptor descriptor = texture_descriptor(&canvas->options, 0);
    if (is_private)
        descriptor.storage_mode = VKMTL_STORAGE_MODE_PRIVATE;
    if (heap)
        return vkmtl_heap_new_texture_at_offset(heap, &descriptor, OFFSET);
    if (canvas->buffer)
        return vkmtl_buffer_new_texture(canvas->buffer, &descriptor, OFFSET, PITCH);
    if (canvas->surface)
        return vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, canvas->surface,
                                                       0);
    return vkmtl_device_new_texture(metal_device(), &descriptor);
}

static void create_shareable(struct canvas *canvas)
{
    vkmtl_texture_descriptor descriptor = texture_descriptor(&canvas->options, 0);
    descriptor.storage_mode = VKMTL_STORAGE_MODE_PRIVATE;
    canvas->texture = KEEP(vkmtl_device_new_shared_texture(metal_device(), &descriptor));
    canvas->twin = KEEP(vkmtl_device_new_shared_texture_with_handle(
        metal_device(), KEEP(vkmtl_texture_new_shared_texture_handle(canvas->texture))));
}

static void create_in_metal(struct canvas *canvas, enum origin origin)
{
    vkmtl_heap *heap =
        origin == ON_HEAP ? metal_heap((size_t)16 * OFFSET, VKMTL_HEAP_TYPE_PLACEMENT) : NULL;
    if (origin == ON_BUFFER)
        canvas->buffer = metal_buffer((size_t)2 * OFFSET);
    if (origin == ON_SURFACE)
        canvas->surface = KEEP(surface_new(&canvas->options, 0, PITCH));
    if (origin == SHAREABLE)
        create_shareable(canvas);
    else
        canvas->texture = KEEP(new_texture(canvas, heap, origin == IMPORTED_PRIVATE));
    if (heap || canvas->buffer || canvas->surface)
        canvas->twin = KEEP(new_texture(canvas, heap, false));

    struct user *user = &canvas->users[0];
    user->image = (origin == IMPORTED_AS_MEMORY ? image_on_texture_memory : image_on_texture)(
        user->ctx, &canvas->options, canvas->texture);
    image_set_layout(user->ctx, &user->image, VK_IMAGE_LAYOUT_GENERAL);
}

static void create_in_vulkan(struct canvas *canvas, enum origin origin)
{
    struct context *ctx = canvas->users[0].ctx;
    struct image *image = &canvas->users[0].image;
    const void *const chains[] = {[EXPORTED] = DECLARE(TEXTURE, NULL),
                                  [EXPORTED_FRAME] = DECLARE(TEXTURE, NULL),
                                  [EXPORTED_SURFACE] = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)),
                                  [LATE_VIEW] = NULL};
    struct image_options options = canvas->options;
    options.next = chains[origin];
    *image = image_create(ctx, &options);
    image_set_layout(ctx, image, VK_IMAGE_LAYOUT_GENERAL);
    canvas->texture =
        origin == LATE_VIEW
            ? export_view(ctx, view_create(ctx, image, DECLARE(TEXTURE, NULL)), PLANE(0))
            : export_texture(ctx, image->handle);
    if (origin == EXPORTED_SURFACE) {
        canvas->surface = export_surface(ctx, image->handle);
        canvas->twin = KEEP(new_texture(canvas, NULL, false));
    }
}

struct canvas *canvas_create(const struct canvas_row *row)
{
    struct canvas *canvas = case_alloc(sizeof(*canvas));
    canvas->options = options_for(row);
    canvas->is_alone = row->is_alone;
    struct context *ctx = canvas->users[0].ctx =
        CONTEXT(.api_version = row->has_host_copies ? VK_MAKE_API_VERSION(0, 1, 4, 0) : 0,
                .environment = {row->is_left_to_choose ? NULL : "VKMETAL_FORCE_MIRROR=1"});
    REQUIRE(image_supported(ctx, &canvas->options), "host copies of a render target");
    (row->origin < IMPORTED ? create_in_vulkan : create_in_metal)(canvas, row->origin);
    canvas->parts = image_subresources(&canvas->users[0].image, &canvas->part_count);
    for (size_t i = 0; i < canvas->part_count; i++) {
        canvas->model[i] = fresh_pixels(&canvas->users[0].image, canvas->parts[i]);
        texture_write(canvas->texture, canvas->parts[i], canvas->model[i]);
    }
    check_vulkan_agrees(canvas, &canvas->users[0]);
    return canvas;
}

struct user *canvas_user(struct canvas *canvas, size_t index)
{
    struct user *user = &canvas->users[canvas->is_alone ? 0 : index];
    if (!user->ctx) {
        struct context *first = canvas->users[0].ctx;
        user->ctx = index == 1 ? first : CONTEXT(.share_instance = first);
        user->image = image_on_texture(user->ctx, &canvas->options, canvas->texture);
        image_set_layout(user->ctx, &user->image, VK_IMAGE_LAYOUT_GENERAL);
    }
    return user;
}

struct patch whole_part(const struct canvas *canvas, size_t part)
{
    const VkExtent3D extent =
        image_region(&canvas->users[0].image, canvas->parts[part]).imageExtent;
    return (struct patch){part, {.extent = {extent.width, extent.height}}};
}

struct patch random_patch(const struct canvas *canvas, uint64_t *random)
{
    struct patch patch = whole_part(canvas, random_next(random) % canvas->part_count);
    VkExtent2D *extent = &patch.area.extent;
    const uint32_t left = random_next(random) % extent->width;
    const uint32_t top = random_next(random) % extent->height;
    patch.area.offset = (VkOffset2D){(int32_t)left, (int32_t)top};
    extent->width = 1 + random_next(random) % (extent->width - left);
    extent->height = 1 + random_next(random) % (extent->height - top);
    return patch;
}

VkBufferImageCopy patch_region(const struct canvas *canvas, struct patch patch)
{
    VkBufferImageCopy region = image_region(&canvas->users[0].image, canvas->parts[patch.part]);
    region.imageOffset = (VkOffset3D){patch.area.offset.x, patch.area.offset.y, 0};
    region.imageExtent = (VkExtent3D){patch.area.extent.width, patch.area.extent.height, 1};
    return region;
}

static size_t patch_size(struct patch patch)
{
    return (size_t)TEXEL_BYTES * patch.area.extent.width * patch.area.extent.height;
}

struct bytes model_write(struct canvas *canvas, struct patch patch, struct bytes pixels)
{
    const size_t pitch = (size_t)TEXEL_BYTES * whole_part(canvas, patch.part).area.extent.width;
    rows_write(canvas->model[patch.part].data + pitch * (size_t)patch.area.offset.y +
                   TEXEL_BYTES * (size_t)patch.area.offset.x,
               pitch, patch.area.extent.height, pixels);
    return pixels;
}

struct bytes model_write_noise(struct canvas *canvas, struct patch patch)
{
    return model_write(canvas, patch, fresh_bytes(patch_size(patch)));
}

void model_fill(struct canvas *canvas, struct patch patch, uint32_t texel)
{
    model_write(canvas, patch, bytes_repeat(patch_size(patch), texel));
}

void check_vulkan_agrees(struct canvas *canvas, struct user *user)
{
    const size_t room = canvas->model[0].size;
    const struct buffer result = buffer_create(user->ctx, canvas->part_count * room, NULL);
    VkCommandBuffer commands = commands_begin(user->ctx);
    commands_barrier(commands);
    for (size_t i = 0; i < canvas->part_count; i++) {
        VkBufferImageCopy region = image_region(&user->image, canvas->parts[i]);
        region.bufferOffset = i * room;
        vkCmdCopyImageToBuffer(commands, user->image.handle, user->image.layout, result.handle, 1,
                               &region);
    }
    commands_run(user->ctx, commands);
    for (size_t i = 0; i < canvas->part_count; i++)
        CHECK_MEMORY(result.data + i * room, canvas->model[i].data, canvas->model[i].size);
    buffer_destroy(user->ctx, &result);
}

void check_metal_agrees(const struct canvas *canvas)
{
    for (size_t i = 0; i < canvas->part_count; i++)
        CHECK_BYTES(texture_read(canvas->texture, canvas->parts[i]), canvas->model[i]);
}
