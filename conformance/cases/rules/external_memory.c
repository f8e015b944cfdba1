/* Rules of VK_EXT_external_memory_metal. */
#include "rule.h"

#define BYTES 16384
#define NOT_METAL VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT
#define TWO_TYPES (HANDLE_TYPE(TEXTURE) | HANDLE_TYPE(HEAP))
#define GET_RULE(ending) "VkMemoryGetMetalHandleInfoEXT-" ending
#define IMPORT_RULE(ending) "VkImportMemoryMetalHandleInfoEXT-" ending
#define PROPERTIES_RULE(ending) "vkGetMemoryMetalHandlePropertiesEXT-" ending

static VkMemoryGetMetalHandleInfoEXT buffer_request(struct context *ctx)
{
    return (VkMemoryGetMetalHandleInfoEXT){
        VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT, NULL,
        memory_allocate(ctx, BYTES, UINT32_MAX, EXPORT_HANDLES(HANDLE_TYPE(BUFFER), NULL)),
        HANDLE_TYPE(BUFFER)};
}

static void check_get(struct context *ctx, const VkMemoryGetMetalHandleInfoEXT *info, bool refused)
{
    void *handle = &handle;
    CHECK_RESULT(ctx->get_handle(ctx->device, info, &handle), HANDLE_RESULT(refused));
    CHECK(refused ? handle == NULL : vkmtl_is_buffer(handle));
}

RULE(memory_without_export_information_has_no_handle, GET_RULE("memory-10413"), "10414")
{
    struct context *ctx = CONTEXT();
    VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    if (broken)
        info.memory = memory_allocate(ctx, BYTES, UINT32_MAX, NULL);
    check_get(ctx, &info, broken);
}

struct type_row {
    RULE_ROW;
    VkExternalMemoryHandleTypeFlags wrong;
};

static const struct type_row asked_types[] = {
    {GET_RULE("handleType-10414"), {NULL}, HANDLE_TYPE(HEAP)},
    {GET_RULE("handleType-10415"), {"10414"}, NOT_METAL},
    {GET_RULE("handleType-parameter"), {"10414", "10415"}, TWO_TYPES},
};

RULE_TABLE(a_wrong_handle_type_gives_no_handle, asked_types)
{
    struct context *ctx = CONTEXT();
    VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    if (broken)
        info.handleType = (VkExternalMemoryHandleTypeFlagBits)row->wrong;
    check_get(ctx, &info, broken);
}

RULE(no_request_gives_no_handle, "vkGetMemoryMetalHandleEXT-pGetMetalHandleInfo-parameter")
{
    struct context *ctx = CONTEXT();
    const VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    check_get(ctx, broken ? NULL : &info, broken);
}

RULE(a_handle_needs_a_place, "vkGetMemoryMetalHandleEXT-pHandle-parameter")
{
    struct context *ctx = CONTEXT();
    const VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    void *handle;
    CHECK_RESULT(ctx->get_handle(ctx->device, &info, broken ? NULL : &handle),
                 HANDLE_RESULT(broken));
}

RULE(a_mistyped_request_is_served, GET_RULE("sType-sType"))
{
    struct context *ctx = CONTEXT();
    VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    if (broken)
        info.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO;
    check_get(ctx, &info, false);
}

RULE(the_chain_of_a_request_is_ignored, GET_RULE("pNext-pNext"))
{
    struct context *ctx = CONTEXT();
    VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    if (broken)
        info.pNext = &info;
    check_get(ctx, &info, false);
}

RULE(freed_memory_has_no_handle, GET_RULE("memory-parameter"))
{
    struct context *ctx = CONTEXT();
    const VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    if (broken)
        DESTROY(ctx, info.memory);
    check_get(ctx, &info, broken);
}

RULE(memory_of_another_device_has_no_handle, GET_RULE("memory-parameter"))
{
    struct context *ctx = CONTEXT(), *other = CONTEXT(.share_instance = ctx);
    const VkMemoryGetMetalHandleInfoEXT info = buffer_request(ctx);
    check_get(broken ? other : ctx, &info, broken);
}

static struct image external_image(struct context *ctx, VkExternalMemoryHandleTypeFlags types)
{
    return IMAGE(ctx, .next = EXTERNAL_IMAGE(types, NULL), .binding = BIND_NOTHING);
}

RULE(memory_without_a_dedicated_image_is_allocated_but_has_no_texture,
     "VkMemoryAllocateInfo-pNext-00639", "vkmetal-unshareable")
{
    struct context *ctx = CONTEXT();
    struct image image = external_image(ctx, HANDLE_TYPE(TEXTURE));
    const VkMemoryRequirements needs = image_requirements(ctx, &image);
    const void *dedicated = broken ? NULL : DEDICATED_TO(image.handle, NULL);
    const VkMemoryGetMetalHandleInfoEXT info = {
        VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT, NULL,
        memory_allocate(ctx, needs.size, needs.memoryTypeBits,
                        EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), dedicated)),
        HANDLE_TYPE(TEXTURE)};
    void *handle = &handle;
    CHECK_EQ(ctx->get_handle(ctx->device, &info, &handle) == VK_SUCCESS, !broken);
    CHECK(broken ? handle == NULL : vkmtl_is_texture(handle));
}

static void check_import(struct context *ctx, VkDeviceSize size, const void *next, bool refused)
{
    VkDeviceMemory memory = VK_NULL_HANDLE;
    CHECK_RESULT(memory_try_allocate(ctx, size, UINT32_MAX, next, &memory), HANDLE_RESULT(refused));
    CHECK_EQ(memory == VK_NULL_HANDLE, refused);
}

static vkmtl_texture *plain_texture(void)
{
    return KEEP(texture_new(&(const struct image_options){0}, 0, VKMTL_STORAGE_MODE_SHARED));
}

RULE(a_texture_import_needs_a_dedicated_image, "VkMemoryAllocateInfo-pNext-10395")
{
    struct context *ctx = CONTEXT();
    const void *dedicated = DEDICATED_TO(external_image(ctx, HANDLE_TYPE(TEXTURE)).handle, NULL);
    check_import(ctx, 0,
                 IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), plain_texture(), broken ? NULL : dedicated),
                 broken);
}

static const struct {
    RULE_ROW;
    struct image_options wrong;
    const char *value; /* That the message must give. */
} shapes[] = {
    {"VkMemoryAllocateInfo-pNext-10396", {NULL}, {.width = 71}, "71"},
    {"VkMemoryAllocateInfo-pNext-10396:height", {NULL}, {.height = 39}, "39"},
    {"VkMemoryAllocateInfo-pNext-10396:layers", {NULL}, {.layers = 17}, "17"},
    {"VkMemoryAllocateInfo-pNext-10396:levels", {NULL}, {.levels = 5}, "5"},
};

RULE_TABLE(a_texture_of_another_shape_is_refused, shapes)
{
    struct context *ctx = CONTEXT();
    vkmtl_texture *texture =
        broken ? KEEP(texture_new(&row->wrong, 0, VKMTL_STORAGE_MODE_SHARED)) : plain_texture();
    const void *dedicated = DEDICATED_TO(external_image(ctx, HANDLE_TYPE(TEXTURE)).handle, NULL);
    check_import(ctx, 0, IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), texture, dedicated), broken);
    if (broken) {
        EXPECT_MESSAGE_TEXT("10396", row->value);
        CHECK_EQ(vkmtl_retain_count(texture), 1);
    }
}

RULE(the_size_of_a_texture_import_is_ignored, "VkMemoryAllocateInfo-pNext-10397")
{
    struct context *ctx = CONTEXT();
    struct image image = external_image(ctx, HANDLE_TYPE(TEXTURE));
    vkmtl_texture *texture = plain_texture();
    const struct bytes pixels = image_pattern(&image, FIRST, 1);
    texture_write(texture, FIRST, pixels);
    VkDeviceMemory memory = memory_allocate(
        ctx, broken ? 1 : 0, handle_memory_types(ctx, HANDLE_TYPE(TEXTURE), texture),
        IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), texture, DEDICATED_TO(image.handle, NULL)));
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, 0));
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}

RULE(an_image_takes_only_the_handle_types_that_it_can_import, IMPORT_RULE("handleType-10408"))
{
    struct context *ctx = CONTEXT();
    const struct image image =
        IMAGE(ctx, .next = broken ? NULL : EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL),
              .binding = BIND_NOTHING);
    check_import(
        ctx, 0,
        IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), plain_texture(), DEDICATED_TO(image.handle, NULL)),
        broken);
}

static vkmtl_buffer *plain_buffer(void)
{
    return KEEP(vkmtl_device_new_buffer(metal_device(), BYTES, VKMTL_RESOURCE_STORAGE_MODE_SHARED));
}

static const struct type_row imported_types[] = {
    {IMPORT_RULE("handleType-10410"), {NULL}, NOT_METAL},
    {IMPORT_RULE("handleType-parameter"), {"10410"}, TWO_TYPES},
    {IMPORT_RULE("handleType-10411"), {NULL}, HANDLE_TYPE(HEAP)},
};

RULE_TABLE(a_buffer_imported_as_another_type_is_refused, imported_types)
{
    const VkExternalMemoryHandleTypeFlagBits type =
        broken ? (VkExternalMemoryHandleTypeFlagBits)row->wrong : HANDLE_TYPE(BUFFER);
    check_import(CONTEXT(), BYTES, IMPORT_HANDLE(type, plain_buffer(), NULL), broken);
}

RULE(a_null_handle_is_refused, IMPORT_RULE("handleType-10411"))
{
    check_import(CONTEXT(), BYTES,
                 IMPORT_HANDLE(HANDLE_TYPE(BUFFER), broken ? NULL : plain_buffer(), NULL), broken);
}

RULE(an_automatic_heap_is_refused, IMPORT_RULE("handle-10412"))
{
    vkmtl_heap *heap =
        metal_heap(BYTES, broken ? VKMTL_HEAP_TYPE_AUTOMATIC : VKMTL_HEAP_TYPE_PLACEMENT);
    check_import(CONTEXT(), BYTES, IMPORT_HANDLE(HANDLE_TYPE(HEAP), heap, NULL), broken);
}

static VkMemoryMetalHandlePropertiesEXT blank_properties(void)
{
    return (VkMemoryMetalHandlePropertiesEXT){VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT,
                                              NULL, UINT32_MAX};
}

static void check_properties(VkExternalMemoryHandleTypeFlags type, const void *handle,
                             VkMemoryMetalHandlePropertiesEXT properties, bool refused)
{
    struct context *ctx = CONTEXT();
    CHECK_RESULT(ctx->get_handle_properties(ctx->device, (VkExternalMemoryHandleTypeFlagBits)type,
                                            handle, &properties),
                 HANDLE_RESULT(refused));
    CHECK_EQ(properties.memoryTypeBits,
             refused ? 0 : handle_memory_types(ctx, HANDLE_TYPE(BUFFER), handle));
}

static const struct type_row queried_types[] = {
    {PROPERTIES_RULE("handle-10416"), {NULL}, HANDLE_TYPE(TEXTURE)},
    {PROPERTIES_RULE("handle-10416:heap"), {NULL}, HANDLE_TYPE(HEAP)},
    {PROPERTIES_RULE("handleType-10417"), {NULL}, NOT_METAL},
    {PROPERTIES_RULE("handleType-parameter"), {"10417"}, TWO_TYPES},
};

RULE_TABLE(a_buffer_queried_as_another_type_has_no_memory_types, queried_types)
{
    check_properties(broken ? row->wrong : HANDLE_TYPE(BUFFER), plain_buffer(), blank_properties(),
                     broken);
}

RULE(a_null_handle_has_no_memory_types, PROPERTIES_RULE("pHandle-parameter"), "10416")
{
    check_properties(HANDLE_TYPE(BUFFER), broken ? NULL : plain_buffer(), blank_properties(),
                     broken);
}

RULE(properties_need_a_place, PROPERTIES_RULE("pMemoryMetalHandleProperties-parameter"))
{
    struct context *ctx = CONTEXT();
    VkMemoryMetalHandlePropertiesEXT properties = blank_properties();
    CHECK_RESULT(ctx->get_handle_properties(ctx->device, HANDLE_TYPE(BUFFER), plain_buffer(),
                                            broken ? NULL : &properties),
                 HANDLE_RESULT(broken));
}

RULE(mistyped_properties_are_filled, "VkMemoryMetalHandlePropertiesEXT-sType-sType")
{
    VkMemoryMetalHandlePropertiesEXT properties = blank_properties();
    if (broken)
        properties.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO;
    check_properties(HANDLE_TYPE(BUFFER), plain_buffer(), properties, false);
}

RULE(the_chain_of_properties_is_ignored, "VkMemoryMetalHandlePropertiesEXT-pNext-pNext")
{
    VkMemoryMetalHandlePropertiesEXT properties = blank_properties(), chained = properties;
    properties.pNext = broken ? &chained : NULL;
    check_properties(HANDLE_TYPE(BUFFER), plain_buffer(), properties, false);
    CHECK_EQ(chained.memoryTypeBits, UINT32_MAX);
}
