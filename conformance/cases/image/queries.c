/* A capability query that says yes is never followed by a refusal. */
#include "harness/format.h"
#include "harness/harness.h"

#define SAMPLED (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)

static const struct image_options shapes[] = {
    {.width = 37},
    {.width = 37, .tiling = VK_IMAGE_TILING_LINEAR},
    {VK_FORMAT_R8_UNORM, 13, 9, .levels = 2, .layers = 2},
    {VK_FORMAT_R16G16_UNORM, 6, 5, .depth = 3},
    {VK_FORMAT_B8G8R8A8_UNORM, .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT},
    {VK_FORMAT_R32_UINT, .flags = VK_IMAGE_CREATE_ALIAS_BIT},
    {.format = VK_FORMAT_D32_SFLOAT},
    {.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK},
    {.format = VK_FORMAT_R8G8B8_UNORM},
    {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM},
};

static const VkImageUsageFlags usages[] = {
    SAMPLED,
    SAMPLED | VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    USAGE_TRANSFER | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
#ifdef VK_VERSION_1_4
    SAMPLED | VK_IMAGE_USAGE_HOST_TRANSFER_BIT,
#endif
};

static const struct {
    const char *name;
    VkExternalMemoryHandleTypeFlagBits type;
} types[] = {{"texture", HANDLE_TYPE(TEXTURE)},
             {"buffer", HANDLE_TYPE(BUFFER)},
             {"heap", HANDLE_TYPE(HEAP)}};

static struct image external_image(struct context *ctx, struct image_options options,
                                   VkExternalMemoryHandleTypeFlagBits type)
{
    options.next = EXTERNAL_IMAGE(type, NULL);
    options.binding = BIND_NOTHING;
    return image_create(ctx, &options);
}

/* The handle that one image exports is imported under a second, which then has its texels. */
static void check_promise(struct context *ctx, const struct image_options *options,
                          VkExternalMemoryHandleTypeFlagBits type, VkFlags features)
{
    struct image first = external_image(ctx, *options, type);
    const bool is_dedicated = features & VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT;
    image_bind(ctx, &first, is_dedicated ? BIND_DEDICATED : BIND_OWN_MEMORY,
               EXPORT_HANDLES(type, NULL));
    vkmtl_object *handle = export_handle(ctx, first.memory[0], type);
    CHECK(features & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT);
    struct image second = external_image(ctx, *options, type);
    const VkMemoryRequirements needs = image_requirements(ctx, &second);
    const void *dedication = DEDICATED_TO(second.handle, NULL);
    VkDeviceMemory memory =
        memory_allocate(ctx, type == HANDLE_TYPE(TEXTURE) ? 0 : needs.size,
                        needs.memoryTypeBits & handle_memory_types(ctx, type, handle),
                        IMPORT_HANDLE(type, handle, is_dedicated ? dedication : NULL));
    CHECK_VK(vkBindImageMemory(ctx->device, second.handle, memory, 0));
    check_images_shared(ctx, &first, ctx, &second);
}

static struct context *newest_context(void)
{
#ifdef VK_VERSION_1_4
    if (CONTEXT(.no_device = true)->properties.apiVersion >= VK_API_VERSION_1_4)
        return CONTEXT(.api_version = VK_API_VERSION_1_4);
#endif
    return CONTEXT(0);
}

CASE_TABLE(SPEC, an_image_that_the_query_offers_is_exported_and_imported, types)
{
    struct context *ctx = newest_context();
    const size_t usage_count = ctx->api_version > VK_API_VERSION_1_3 ? COUNT_OF(usages) : 3;
    size_t offered = 0;
    for (size_t i = 0; i < COUNT_OF(shapes) * usage_count; i++) {
        struct image_options options = shapes[i / usage_count];
        options.usage = usages[i % usage_count];
        case_note("shape %zu, usage 0x%x", i / usage_count, options.usage);
        if (!image_supported(ctx, &options))
            continue;
        const VkFlags features =
            image_external_support(ctx, &options, row->type).externalMemoryFeatures;
        if (features & VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT) {
            check_promise(ctx, &options, row->type, features);
            offered++;
        }
    }
    REQUIRE(offered > 0, "an image with this handle type");
}
