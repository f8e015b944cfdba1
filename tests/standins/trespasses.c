/* The stand-ins themselves, with no vkmetal above: each notices what its driver could not take. */
#include "layer/support.h"

#define HEAP HANDLE_TYPE(HEAP)
#define HOST VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT

enum {
    BYTES = 65536
};

static void bind_to_a_heap_without_its_handle_type(struct context *ctx)
{
    buffer_place(ctx, memory_allocate(ctx, BYTES, 1, EXPORT_HANDLES(HEAP, NULL)), 0, BYTES, 0);
}

static void bind_to_an_imported_heap_as_to_host_memory(struct context *ctx)
{
    vkmtl_heap *heap = metal_heap(BYTES, VKMTL_HEAP_TYPE_PLACEMENT);
    buffer_place(ctx, memory_import(ctx, HEAP, heap, BYTES), 0, BYTES, HOST);
}

static void put_host_memory_under_an_optimal_image(struct context *ctx)
{
    IMAGE(ctx, .next = EXTERNAL_IMAGE(HOST, NULL), .binding = BIND_NOTHING);
}

static void name_both_handle_types(struct context *ctx)
{
    buffer_create_unbound(ctx, BYTES, EXTERNAL_BUFFER(HEAP | HOST, NULL));
}

static void create_a_linear_attachment(struct context *ctx)
{
    const struct image_options options = {.tiling = VK_IMAGE_TILING_LINEAR,
                                          .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    CHECK(!image_supported(ctx, &options));
    CHECK_VK(image_try_create(ctx, &options, &(struct image){0}));
}

static void map_video_memory(struct context *ctx)
{
    void *data;
    CHECK_RESULT(vkMapMemory(ctx->device, memory_allocate(ctx, BYTES, 1, NULL), 0, BYTES, 0, &data),
                 VK_ERROR_MEMORY_MAP_FAILED);
}

static const struct {
    const char *name;
    unsigned traits;
    void (*commit)(struct context *ctx);
} trespasses[] = {
    {"no_handle_type", POSE_KOSMICKRISP, bind_to_a_heap_without_its_handle_type},
    {"another_handle_type", POSE_KOSMICKRISP, bind_to_an_imported_heap_as_to_host_memory},
    {"optimal_on_host_memory", POSE_KOSMICKRISP, put_host_memory_under_an_optimal_image},
    {"incompatible_handle_types", POSE_KOSMICKRISP, name_both_handle_types},
    {"linear_attachment", POSE_KOSMICKRISP, create_a_linear_attachment},
    {"unmappable_memory", POSE_RADV, map_video_memory},
};

CASE_TABLE(VKMETAL, a_stand_in_counts_a_trespass, trespasses)
{
    test_driver.traits = row->traits;
    row->commit(CONTEXT(.no_vkmetal = true, .no_validation = true,
                        .layers_beneath = {TEST_DRIVER_LAYER_NAME},
                        .metal = row->traits & TRAIT_METAL_HEAPS ? METAL_EXTERNAL_MEMORY_ONLY
                                                                 : METAL_NEITHER));
    CHECK_EQ(test_driver.trespasses, 1);
}
