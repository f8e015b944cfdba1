/* The forms that Vulkan 1.4 adds for an image's layout, mapping and binding. */
#include "harness/harness.h"

#ifdef VK_VERSION_1_4

static const struct {
    const char *name;
    uint32_t width;
    bool on_surface;
} linear_images[] = {{"texture", 64, false}, {"odd_width", 37, false}, {"surface", 37, true}};

/* Asks in both new ways, and checks that the old one agrees. */
static VkSubresourceLayout layout_of(struct context *ctx, const struct image *image,
                                     const struct image_options *options)
{
    const VkImageSubresource2 first = {
        VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2, NULL, {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT}};
    const VkImageCreateInfo info = image_info(options);
    const VkDeviceImageSubresourceInfo query = {VK_STRUCTURE_TYPE_DEVICE_IMAGE_SUBRESOURCE_INFO,
                                                NULL, &info, &first};
    VkSubresourceLayout2 foreseen = {.sType = VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2};
    VkSubresourceLayout2 found = foreseen;
    DEVICE_FUNCTION(ctx, vkGetDeviceImageSubresourceLayout)(ctx->device, &query, &foreseen);
    DEVICE_FUNCTION(ctx, vkGetImageSubresourceLayout2)(ctx->device, image->handle, &first, &found);
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(ctx->device, image->handle, &first.imageSubresource, &layout);
    CHECK_EQ(foreseen.subresourceLayout.offset, layout.offset);
    CHECK_EQ(foreseen.subresourceLayout.rowPitch, layout.rowPitch);
    CHECK_EQ(found.subresourceLayout.offset, layout.offset);
    CHECK_EQ(found.subresourceLayout.rowPitch, layout.rowPitch);
    return layout;
}

CASE_TABLE(VKMETAL, the_second_forms_of_layout_and_mapping_carry_a_linear_images_pixels,
           linear_images)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4);
    const struct image_options options = {
        .width = row->width,
        .tiling = VK_IMAGE_TILING_LINEAR,
        .initial_layout = VK_IMAGE_LAYOUT_PREINITIALIZED,
        .next = DECLARE(TEXTURE, row->on_surface ? DECLARE(IOSURFACE, NULL) : NULL)};
    struct image image = image_create(ctx, &options);
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    const VkSubresourceLayout layout = layout_of(ctx, &image, &options);
    const size_t rows = image.info.extent.height;

    const struct bytes from_host = fresh_pixels(&image, FIRST);
    rows_write(memory_map2(ctx, image.memory[0], layout.offset), layout.rowPitch, rows, from_host);
    memory_unmap2(ctx, image.memory[0]);
    CHECK_BYTES(texture_read(texture, FIRST), from_host);

    const struct bytes from_metal = fresh_pixels(&image, FIRST);
    texture_write(texture, FIRST, from_metal);
    CHECK_BYTES(rows_read(memory_map2(ctx, image.memory[0], layout.offset), layout.rowPitch,
                          from_metal.size / rows, rows),
                from_metal);
    CHECK_BYTES(image_read(ctx, &image, FIRST), from_metal);
}

CASE(SPEC, each_bind_of_an_image_gets_its_status)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4, .metal = METAL_OBJECTS_ONLY);
    vkmtl_texture *texture =
        KEEP(texture_new(&(struct image_options){0}, 0, VKMTL_STORAGE_MODE_SHARED));
    const void *const chains[] = {DECLARE(TEXTURE, NULL), NULL,
                                  IMPORT_TEXTURE(0, texture, DECLARE(TEXTURE, NULL))};
    struct image images[COUNT_OF(chains)];
    VkResult results[COUNT_OF(chains)];
    VkBindMemoryStatus statuses[COUNT_OF(chains)];
    VkBindImageMemoryInfo binds[COUNT_OF(chains)];
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        images[i] = IMAGE(ctx, .next = chains[i], .binding = BIND_NOTHING);
        const VkMemoryRequirements needs = image_requirements(ctx, &images[i]);
        results[i] = VK_ERROR_UNKNOWN;
        statuses[i] = (VkBindMemoryStatus){VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS, NULL, &results[i]};
        binds[i] = (VkBindImageMemoryInfo){
            VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &statuses[i], images[i].handle,
            memory_allocate(ctx, needs.size, needs.memoryTypeBits, NULL), 0};
    }
    CHECK_VK(vkBindImageMemory2(ctx->device, COUNT_OF(binds), binds));
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        case_note("image %zu", i);
        CHECK_VK(results[i]);
        if (chains[i])
            check_exports_shared(ctx, &images[i]);
    }
}

#endif
