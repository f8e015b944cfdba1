/* What like_moltenvk changes in the device and its textures. */
#include "support.h"

#define PORTABILITY VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME

CASE(VKMETAL, only_the_mode_lists_the_portability_subset)
{
    CHECK(!context_has_extension(CONTEXT(.no_device = true), PORTABILITY));
    CHECK(context_has_extension(CONTEXT(.no_device = true, .environment = {LIKE_MOLTENVK}),
                                PORTABILITY));
}

CASE(VKMETAL, the_portability_features_can_be_read_and_enabled)
{
    const struct context *probe = CONTEXT(.no_device = true, .environment = {LIKE_MOLTENVK});
    VkPhysicalDevicePortabilitySubsetFeaturesKHR features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR};
    vkGetPhysicalDeviceFeatures2(
        probe->physical_device,
        &(VkPhysicalDeviceFeatures2){.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                     .pNext = &features});
    CHECK(features.events && features.imageViewFormatSwizzle && features.triangleFans);
    VkPhysicalDevicePortabilitySubsetPropertiesKHR limits = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR};
    vkGetPhysicalDeviceProperties2(
        probe->physical_device,
        &(VkPhysicalDeviceProperties2){.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &limits});
    CHECK(limits.minVertexInputBindingStrideAlignment > 0);

    struct context *ctx = CONTEXT(.device_extensions = {PORTABILITY}, .device_next = &features,
                                  .environment = {LIKE_MOLTENVK});
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    check_exports_shared(ctx, &image);
}

static const struct {
    const char *name;
    struct image_options options;
    bool is_on_surface, is_private;
} textures[] = {
    {"optimal", {0}, false, true},
    {"render_target", {.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}, false, true},
    {"levels_and_layers", {.levels = 3, .layers = 2}, false, true},
    {"dedicated", {.binding = BIND_DEDICATED}, false, true},
    {"linear", {.tiling = VK_IMAGE_TILING_LINEAR}, false, false},
    {"on_a_surface", {0}, true, false},
};

CASE_TABLE(VKMETAL, only_an_optimal_image_on_no_surface_has_a_private_texture, textures)
{
    struct context *ctx = CONTEXT(.environment = {LIKE_MOLTENVK});
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, row->is_on_surface ? DECLARE(IOSURFACE, NULL) : NULL);
    struct image image = image_create(ctx, &options);
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    CHECK_EQ(vkmtl_resource_storage_mode(texture) == VKMTL_STORAGE_MODE_PRIVATE, row->is_private);
    check_texture_shared(ctx, &image, texture);
}

CASE(VKMETAL, reading_a_private_texture_with_the_cpu_fails_a_strict_run)
{
    report_file_begin();
    struct context *ctx = CONTEXT(.environment = {LIKE_MOLTENVK});
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    image_write(ctx, &image, FIRST, bytes_repeat(image_size(&image, FIRST), 0x11223344));
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    uint32_t texel = 0;
    capture_begin();
    vkmtl_texture_get_bytes(texture, &texel, sizeof texel, 0, (vkmtl_region){.size = {1, 1, 1}}, 0,
                            0);
    CHECK_EQ(count_lines_with(capture_end(), "getBytes", "private"), 1);
    CHECK_EQ(texel, 0);
    CHECK_EQ(count_lines_with(report_file_text(), "refusal\t", "getBytes"), 1);
}
