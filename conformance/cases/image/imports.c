/* Textures from everywhere, and what happens to their pixels and their lives. */
#include <pthread.h>
#include <string.h>

#include "harness/harness.h"

/* The first can alias; no implementation can use the rows of the second as they are. */
static const struct image_options plain_and_layered[] = {{0}, {.width = 33, .layers = 2}};

static vkmtl_texture *shared_texture(const struct image_options *options)
{
    return KEEP(texture_new(options, 0, VKMTL_STORAGE_MODE_SHARED));
}

static struct bytes fill(vkmtl_texture *texture, const struct image_options *options)
{
    const struct bytes pixels = fresh_pixels(&(struct image){.info = image_info(options)}, FIRST);
    texture_write(texture, FIRST, pixels);
    return pixels;
}

CASE(VKMETAL, imported_pixels_survive_every_transition_from_undefined)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(plain_and_layered); i++) {
        const struct image_options *options = &plain_and_layered[i];
        vkmtl_texture *texture = shared_texture(options);
        const struct bytes before = fill(texture, options);
        struct image image = image_on_texture(ctx, options, texture);
        for (int round = 0; round < 2; round++) {
            image.layout = VK_IMAGE_LAYOUT_UNDEFINED;
            image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
            CHECK_BYTES(texture_read(texture, FIRST), before);
            image.layout = VK_IMAGE_LAYOUT_UNDEFINED;
            CHECK_BYTES(image_read(ctx, &image, FIRST), before);
        }
    }
}

CASE(VKMETAL, an_imported_image_can_be_used_with_no_transition)
{
    /* The program is in the wrong, and the Khronos layer may say so. */
    struct context *ctx = CONTEXT(.no_validation = true);
    for (size_t i = 0; i < COUNT_OF(plain_and_layered); i++) {
        const struct image_options *options = &plain_and_layered[i];
        vkmtl_texture *texture = shared_texture(options);
        const struct bytes before = fill(texture, options);
        struct image image = image_on_texture(ctx, options, texture);
        image.layout = VK_IMAGE_LAYOUT_GENERAL;
        CHECK_BYTES(image_read(ctx, &image, FIRST), before);
        check_texture_shared(ctx, &image, texture);
    }
}

static void check_texture_on_guarded_rows(struct context *ctx, uint32_t height, size_t pitch,
                                          bool at_end)
{
    case_note("%u rows of %zu bytes at the %s", height, pitch, at_end ? "end" : "start");
    const struct image_options options = {.height = height,
                                          .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT};
    vkmtl_buffer *buffer = metal_guarded_buffer(pitch * height);
    const size_t length = vkmtl_buffer_length(buffer);
    const size_t offset = at_end ? length - pitch * height : 0;
    const struct bytes expected = fresh_bytes(length);
    memcpy(vkmtl_buffer_contents(buffer), expected.data, length);
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    vkmtl_texture *texture = KEEP(vkmtl_buffer_new_texture(buffer, &descriptor, offset, pitch));
    struct image image = image_on_texture(ctx, &options, texture);
    check_texture_shared(ctx, &image, texture);

    /* A blit makes the driver's sampler read the last texel, and a clear writes whole tiles. */
    struct image copy = IMAGE(ctx, .height = height);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x40302010);
    image_transition(commands, &image, VK_IMAGE_LAYOUT_GENERAL);
    image_transition(commands, &copy, VK_IMAGE_LAYOUT_GENERAL);
    const VkImageSubresourceLayers whole = image_region(&image, FIRST).imageSubresource;
    const VkOffset3D corner = {64, (int32_t)height, 1};
    const VkImageBlit blit = {whole, {{0}, corner}, whole, {{0}, corner}};
    vkCmdBlitImage(commands, image.handle, image.layout, copy.handle, copy.layout, 1, &blit,
                   VK_FILTER_LINEAR);
    commands_run(ctx, commands);
    const struct bytes cleared = bytes_repeat(image_size(&image, FIRST), 0x40302010);
    CHECK_BYTES(image_read(ctx, &copy, FIRST), cleared);
    rows_write(expected.data + offset, pitch, height, cleared);
    CHECK_MEMORY(vkmtl_buffer_contents(buffer), expected.data, length);
}

CASE(SPEC, a_texture_between_forbidden_pages_is_never_touched_outside_its_rows)
{
    static const uint32_t heights[] = {1, 7, 16, 61, 64};
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        for (size_t pitch = 256; pitch <= 512; pitch += 256) {
            check_texture_on_guarded_rows(ctx, heights[i], pitch, false);
            check_texture_on_guarded_rows(ctx, heights[i], pitch, true);
        }
    }
}

CASE(SPEC, textures_of_heaps_and_of_the_exported_device_import)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {0};
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    const size_t step = vkmtl_device_heap_texture_size_and_align(metal_device(), &descriptor).align;
    vkmtl_texture *textures[] = {
        KEEP(vkmtl_heap_new_texture(metal_heap(1 << 18, VKMTL_HEAP_TYPE_AUTOMATIC), &descriptor)),
        KEEP(vkmtl_heap_new_texture_at_offset(metal_heap(1 << 18, VKMTL_HEAP_TYPE_PLACEMENT),
                                              &descriptor, step)),
        KEEP(vkmtl_device_new_texture(export_device(ctx), &descriptor)),
    };
    for (size_t i = 0; i < COUNT_OF(textures); i++) {
        case_note("texture %zu", i);
        struct image image = image_on_texture(ctx, &options, textures[i]);
        check_texture_shared(ctx, &image, textures[i]);
    }
}

CASE(SPEC, a_texture_that_came_by_its_shared_handle_imports)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.layers = 2};
    vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    descriptor.storage_mode = VKMTL_STORAGE_MODE_PRIVATE;
    vkmtl_texture *original = KEEP(vkmtl_device_new_shared_texture(metal_device(), &descriptor));
    vkmtl_texture *received = KEEP(vkmtl_device_new_shared_texture_with_handle(
        metal_device(), KEEP(vkmtl_texture_new_shared_texture_handle(original))));
    struct image image = image_on_texture(ctx, &options, received);
    check_texture_shared(ctx, &image, original);
}

CASE(SPEC, a_managed_texture_imports)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    vkmtl_texture *texture = KEEP(texture_new(plain_and_layered, 0, VKMTL_STORAGE_MODE_MANAGED));
    struct image image = image_on_texture(ctx, plain_and_layered, texture);
    check_texture_shared(ctx, &image, texture);
}

CASE(SPEC, a_view_of_one_level_of_one_slice_imports_and_spares_the_rest)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options whole = {.width = 128, .height = 96, .levels = 2, .layers = 2};
    vkmtl_texture *parent = shared_texture(&whole);
    const struct bytes rest = fill(parent, &whole);
    vkmtl_texture *view =
        KEEP(vkmtl_texture_new_view(parent, VKMTL_PIXEL_FORMAT_RGBA8_UNORM, VKMTL_TEXTURE_TYPE_2D,
                                    (vkmtl_range){1, 1}, (vkmtl_range){1, 1}, NULL));
    struct image image = image_on_texture(ctx, plain_and_layered, view);
    check_texture_shared(ctx, &image, view);
    CHECK_BYTES(texture_read(parent, (struct subresource){0, 1, 1}),
                image_read(ctx, &image, FIRST));
    CHECK_BYTES(texture_read(parent, FIRST), rest);
}

CASE(SPEC, a_view_of_a_texture_on_a_buffer_imports)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT};
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    vkmtl_texture *parent =
        KEEP(vkmtl_buffer_new_texture(metal_buffer(1 << 16), &descriptor, 512, 256));
    vkmtl_texture *view =
        KEEP(vkmtl_texture_new_view_with_pixel_format(parent, VKMTL_PIXEL_FORMAT_BGRA8_UNORM));
    struct image image =
        image_on_texture(ctx, &(struct image_options){.format = VK_FORMAT_B8G8R8A8_UNORM}, view);
    check_texture_shared(ctx, &image, parent);
}

CASE(VKMETAL, a_texture_of_another_format_with_the_same_texel_size_imports_as_bytes)
{
    struct context *ctx = CONTEXT(0);
    vkmtl_texture *texture =
        shared_texture(&(struct image_options){.format = VK_FORMAT_B8G8R8A8_SRGB});
    struct image image = image_on_texture(ctx, plain_and_layered, texture);
    check_texture_shared(ctx, &image, texture);
}

CASE(SPEC, one_texture_serves_images_of_one_device_and_of_other_instances)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct context *other = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    for (size_t i = 0; i < COUNT_OF(plain_and_layered); i++) {
        struct image_options options = plain_and_layered[i];
        options.next = DECLARE(TEXTURE, NULL);
        struct image first = image_create(ctx, &options);
        vkmtl_texture *texture = export_texture(ctx, first.handle);
        struct image second = image_on_texture(ctx, &options, texture);
        struct image third = image_on_texture(other, &options, texture);
        check_images_shared(ctx, &first, ctx, &second);
        check_images_shared(ctx, &first, other, &third);
        image_destroy(ctx, &first);
        check_images_shared(ctx, &second, other, &third);
    }
}

CASE(SPEC, a_retained_texture_outlives_its_image_device_and_instance)
{
    for (size_t i = 0; i < COUNT_OF(plain_and_layered); i++) {
        struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
        struct image_options options = plain_and_layered[i];
        options.next = DECLARE(TEXTURE, NULL);
        struct image image = image_create(ctx, &options);
        const struct bytes written = fresh_pixels(&image, FIRST);
        image_write(ctx, &image, FIRST, written);
        vkmtl_texture *texture = KEEP(vkmtl_retain(export_texture(ctx, image.handle)));
        image_destroy(ctx, &image);
        CHECK_BYTES(texture_read(texture, FIRST), written);
        context_destroy(ctx);
        CHECK_BYTES(texture_read(texture, FIRST), written);
    }
}

CASE(VKMETAL, unretained_textures_go_with_their_images)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(plain_and_layered); i++) {
        const size_t before = vkmtl_device_current_allocated_size(metal_device());
        struct image_options options = plain_and_layered[i];
        options.next = DECLARE(TEXTURE, NULL);
        struct image exported = image_create(ctx, &options);
        check_exports_shared(ctx, &exported);

        vkmtl_texture *texture = texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE);
        struct image imported = image_on_texture(ctx, &options, texture);
        vkmtl_release(texture);
        check_exports_shared(ctx, &imported);
        CHECK(vkmtl_device_current_allocated_size(metal_device()) > before);
        image_destroy(ctx, &exported);
        image_destroy(ctx, &imported);
        context_destroy(ctx);
        CHECK_EQ(vkmtl_device_current_allocated_size(metal_device()), before);
        ctx = CONTEXT(0);
    }
}

CASE(VKMETAL, destroying_a_used_image_gives_back_its_texture_at_once)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(plain_and_layered); i++) {
        const struct image_options *options = &plain_and_layered[i];
        vkmtl_texture *texture = shared_texture(options);
        struct image images[] = {image_on_texture(ctx, options, texture),
                                 image_on_texture_memory(ctx, options, texture)};
        for (size_t which = 0; which < COUNT_OF(images); which++) {
            check_texture_shared(ctx, &images[which], texture);
            image_destroy(ctx, &images[which]);
        }
        CHECK_EQ(vkmtl_retain_count(texture), 1);
    }
}

struct racer {
    struct context *ctx;
    VkImage image;
    VkImageView view;
    vkmtl_texture *of_image, *of_view;
};

static void *race(void *argument)
{
    struct racer *racer = argument;
    racer->of_view = export_view(racer->ctx, racer->view, PLANE(0));
    racer->of_image = export_texture(racer->ctx, racer->image);
    const struct image_options options = {.usage = VK_IMAGE_USAGE_SAMPLED_BIT,
                                          .next = DECLARE(TEXTURE, NULL)};
    for (int i = 0; i < 30; i++) {
        const struct image image = image_on_texture(racer->ctx, &options, racer->of_image);
        CHECK(export_texture(racer->ctx, image.handle) == racer->of_image);
        image_destroy(racer->ctx, &image);
    }
    return NULL;
}

CASE(SPEC, threads_that_export_and_import_at_once_all_get_the_same_textures)
{
    enum {
        THREADS = 4
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = IMAGE(ctx, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT,
                               .next = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)));
    VkImageViewCreateInfo info = view_info(&image, DECLARE(TEXTURE, NULL));
    info.components.a = VK_COMPONENT_SWIZZLE_ONE;
    VkImageView view = view_create_from(ctx, &info);
    struct racer racers[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        racers[i] = (struct racer){.ctx = ctx, .image = image.handle, .view = view};
        CHECK_EQ(pthread_create(&threads[i], NULL, race, &racers[i]), 0);
    }
    check_exports_shared(ctx, &image);
    for (size_t i = 0; i < THREADS; i++) {
        CHECK_EQ(pthread_join(threads[i], NULL), 0);
        CHECK(racers[i].of_image == export_texture(ctx, image.handle));
        CHECK(racers[i].of_view == export_view(ctx, view, PLANE(0)));
    }
    check_texture_shared(ctx, &image, racers[0].of_view);
}
