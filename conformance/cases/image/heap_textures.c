/* A texture that the program itself places on a heap, where an image is bound, is that image. */
#include "harness/harness.h"
#include "harness/render.h"

#define HEAP HANDLE_TYPE(HEAP)
#define TARGET (USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_STORAGE_BIT)

static const struct {
    const char *name;
    struct image_options options;
} shapes[] = {
    {"256x256", {.width = 256, .height = 256, .usage = TARGET}},
    {"1366x768", {.width = 1366, .height = 768, .usage = TARGET}},
    {"257x131", {.width = 257, .height = 131, .usage = TARGET}},
    {"one_texel", {.width = 1, .height = 1}},
    {"bytes", {.format = VK_FORMAT_R8_UNORM, .width = 33, .height = 7}},
    {"wide_texels", {.format = VK_FORMAT_R32G32B32A32_UINT, .width = 19, .height = 5}},
    {"levels", {.width = 75, .height = 41, .levels = 7}},
    {"layers", {.width = 37, .height = 9, .layers = 3}},
    {"levels_and_layers", {.width = 37, .height = 21, .levels = 3, .layers = 2, .usage = TARGET}},
    {"volume", {.width = 13, .height = 6, .depth = 5, .levels = 2}},
    {"depth", {.format = VK_FORMAT_D32_SFLOAT, .width = 45, .height = 23, .levels = 2}},
    {"short_depth", {.format = VK_FORMAT_D16_UNORM, .width = 45, .height = 23}},
    {"depth_and_stencil", {.format = VK_FORMAT_D32_SFLOAT_S8_UINT, .width = 21, .height = 10}},
    {"blocks", {.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK, .width = 52, .height = 20, .levels = 2}},
};

static struct image unbound_image(struct context *ctx, struct image_options options)
{
    options.next = EXTERNAL_IMAGE(HEAP, NULL);
    options.binding = BIND_NOTHING;
    return image_create(ctx, &options);
}

static vkmtl_texture *place_texture(vkmtl_heap *heap, const struct image_options *options,
                                    size_t offset)
{
    vkmtl_texture_descriptor descriptor = texture_descriptor(options, 0);
    descriptor.storage_mode = vkmtl_heap_storage_mode(heap);
    return KEEP(vkmtl_heap_new_texture_at_offset(heap, &descriptor, offset));
}

/* Two images, each at the first offset that Vulkan allows, and the end of the second. */
struct pair {
    struct image images[2];
    VkDeviceSize offsets[2], size;
    uint32_t memory_types;
};

static struct pair plan_pair(struct context *ctx, const struct image_options *options)
{
    struct pair pair = {.size = 1};
    for (size_t i = 0; i < 2; i++) {
        pair.images[i] = unbound_image(ctx, *options);
        const VkMemoryRequirements needs = image_requirements(ctx, &pair.images[i]);
        pair.offsets[i] = round_up(pair.size, needs.alignment);
        pair.size = pair.offsets[i] + needs.size;
        pair.memory_types = needs.memoryTypeBits;
    }
    return pair;
}

static void check_pair(struct context *ctx, struct pair *pair, const struct image_options *options,
                       VkDeviceMemory memory, vkmtl_heap *heap)
{
    vkmtl_texture *textures[2];
    for (size_t i = 0; i < 2; i++) {
        CHECK_VK(vkBindImageMemory(ctx->device, pair->images[i].handle, memory, pair->offsets[i]));
        textures[i] = place_texture(heap, options, pair->offsets[i]);
    }
    check_texture_shared(ctx, &pair->images[1], textures[1]);
    const struct bytes neighbour = texture_read(textures[1], FIRST);
    check_texture_shared(ctx, &pair->images[0], textures[0]);
    CHECK_BYTES(texture_read(textures[1], FIRST), neighbour);
    CHECK_BYTES(image_read(ctx, &pair->images[1], FIRST), neighbour);
}

CASE_TABLE(VKMETAL, a_texture_on_an_exported_heap_has_the_images_texels, shapes)
{
    struct context *ctx = CONTEXT(.metal = METAL_EXTERNAL_MEMORY_ONLY);
    struct pair pair = plan_pair(ctx, &row->options);
    VkDeviceMemory memory =
        memory_allocate(ctx, pair.size, pair.memory_types, EXPORT_HANDLES(HEAP, NULL));
    check_pair(ctx, &pair, &row->options, memory, export_handle(ctx, memory, HEAP));
}

CASE_TABLE(VKMETAL, a_texture_on_an_imported_heap_has_the_images_texels, shapes)
{
    struct context *ctx = CONTEXT(0);
    struct pair pair = plan_pair(ctx, &row->options);
    vkmtl_heap *heap = metal_heap(pair.size, VKMTL_HEAP_TYPE_PLACEMENT);
    check_pair(ctx, &pair, &row->options, memory_import(ctx, HEAP, heap, pair.size), heap);
}

static const struct {
    const char *name;
    enum image_binding binding;
} bindings[] = {{"plain", BIND_OWN_MEMORY}, {"dedicated", BIND_DEDICATED}};

CASE_TABLE(VKMETAL, a_heap_that_is_first_exported_after_a_frame_holds_that_frame, bindings)
{
    struct context *ctx = CONTEXT(0);
    const struct image_options options = {.width = 578, .height = 378, .usage = TARGET};
    struct image image = unbound_image(ctx, options);
    image_bind(ctx, &image, row->binding, EXPORT_HANDLES(HEAP, NULL));
    const struct bytes background = fresh_pixels(&image, FIRST);
    const struct render patch = {0x80c04010, .area = {{3, 5}, {301, 200}}};
    image_write(ctx, &image, FIRST, background);
    render_run(ctx, &image, patch);
    vkmtl_texture *texture = place_texture(export_handle(ctx, image.memory[0], HEAP), &options, 0);
    CHECK_BYTES(texture_read(texture, FIRST), render_over(&image, background, patch));
}

CASE(VKMETAL, the_exported_texture_and_one_placed_on_its_heap_are_the_same_texels)
{
    struct context *ctx = CONTEXT(0);
    const struct image_options options = {
        .width = 257, .height = 131, .levels = 2, .memory_next = EXPORT_HANDLES(HEAP, NULL)};
    struct image_options declared = options;
    declared.next = DECLARE(TEXTURE, EXTERNAL_IMAGE(HEAP, NULL));
    struct image image = image_create(ctx, &declared);
    vkmtl_texture *placed = place_texture(export_handle(ctx, image.memory[0], HEAP), &options, 0);
    check_texture_shared(ctx, &image, placed);
    const struct bytes pixels = fresh_pixels(&image, FIRST);
    texture_write(export_texture(ctx, image.handle), FIRST, pixels);
    CHECK_BYTES(texture_read(placed, FIRST), pixels);
}
