/* What libvkmetal exports in every mode. */
#include <MoltenVK/mvk_datatypes.h>

#include "support.h"

CASE(VKMETAL, the_three_commands_work_as_symbols)
{
    struct context *ctx = CONTEXT(.metal = METAL_BOTH);
    ctx->export_objects = vkExportMetalObjectsEXT;
    ctx->get_handle = vkGetMemoryMetalHandleEXT;
    ctx->get_handle_properties = vkGetMemoryMetalHandlePropertiesEXT;
    VkDeviceMemory memory =
        memory_allocate(ctx, 4096, ~0U, DECLARE(BUFFER, EXPORT_HANDLES(HANDLE_TYPE(BUFFER), NULL)));
    vkmtl_buffer *buffer = export_buffer(ctx, memory);
    CHECK(buffer == export_handle(ctx, memory, HANDLE_TYPE(BUFFER)));
    CHECK(handle_memory_types(ctx, HANDLE_TYPE(BUFFER), buffer) & 1U << memory_type(ctx, ~0U));
    memory_map(ctx, memory)[7] = 42;
    CHECK_EQ(((uint8_t *)vkmtl_buffer_contents(buffer))[7], 42);
}

static const struct {
    const char *name;
    bool no_vkmetal;
} setups[] = {{"with_the_layer", false}, {"without_the_layer", true}};

CASE_TABLE(VKMETAL, without_their_extension_the_symbols_name_it_and_fail_a_strict_run, setups)
{
    report_file_begin();
    struct context *ctx =
        CONTEXT(.metal = METAL_NEITHER, .no_vkmetal = row->no_vkmetal, .no_validation = true);
    void *handle = &handle;
    capture_begin();
    vkExportMetalObjectsEXT(ctx->device, &(VkExportMetalObjectsInfoEXT){0});
    const VkResult get = vkGetMemoryMetalHandleEXT(ctx->device, NULL, &handle);
    const VkResult query = vkGetMemoryMetalHandlePropertiesEXT(ctx->device, 0, NULL, NULL);
    const char *text = capture_end();
    CHECK(get == VK_ERROR_EXTENSION_NOT_PRESENT && query == get && !handle);
    CHECK_EQ(count_lines_with(text, "VK_EXT_metal_objects", "--like-moltenvk"), 1);
    CHECK_EQ(count_lines_with(text, "VK_EXT_external_memory_metal", "--like-moltenvk"), 2);
    CHECK_EQ(count_lines_with(report_file_text(), "refusal\tvk", "EXT"), 3);
}

CASE(VKMETAL, a_null_device_is_refused)
{
    capture_begin();
    vkExportMetalObjectsEXT(NULL, NULL);
    CHECK_EQ(count_lines_with(capture_end(), "vkExportMetalObjectsEXT", "VK_NULL_HANDLE"), 1);
}

CASE(VKMETAL, formats_and_types_convert_both_ways_without_a_device)
{
    static const struct {
        VkFormat vulkan;
        MTLPixelFormat metal;
    } twins[] = {
        {VK_FORMAT_R8G8_UNORM, MTLPixelFormatRG8Unorm},
        {VK_FORMAT_R16_UNORM, MTLPixelFormatR16Unorm},
        {VK_FORMAT_R8G8B8A8_UNORM, MTLPixelFormatRGBA8Unorm},
        {VK_FORMAT_B8G8R8A8_SRGB, MTLPixelFormatBGRA8Unorm_sRGB},
        {VK_FORMAT_D32_SFLOAT, MTLPixelFormatDepth32Float},
        {VK_FORMAT_UNDEFINED, MTLPixelFormatInvalid},
    };
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        CHECK_EQ(mvkMTLPixelFormatFromVkFormat(twins[i].vulkan), twins[i].metal);
        CHECK_EQ(mvkVkFormatFromMTLPixelFormat(twins[i].metal), twins[i].vulkan);
    }
    CHECK_EQ(mvkMTLPixelFormatFromVkFormat(VK_FORMAT_R8G8B8_UNORM), MTLPixelFormatInvalid);
    CHECK_EQ(mvkMTLTextureTypeFromVkImageType(VK_IMAGE_TYPE_2D, 0, false), MTLTextureType2D);
    CHECK_EQ(mvkMTLTextureTypeFromVkImageType(VK_IMAGE_TYPE_1D, 2, false), MTLTextureType2DArray);
    CHECK_EQ(mvkMTLTextureTypeFromVkImageType(VK_IMAGE_TYPE_3D, 1, false), MTLTextureType3D);
    CHECK_EQ(mvkMTLTextureTypeFromVkImageType(VK_IMAGE_TYPE_2D, 1, true),
             MTLTextureType2DMultisample);
    CHECK_EQ(mvkVkImageTypeFromMTLTextureType(MTLTextureTypeCube), VK_IMAGE_TYPE_2D);
    CHECK_EQ(mvkVkImageTypeFromMTLTextureType(MTLTextureType1DArray), VK_IMAGE_TYPE_1D);
    CHECK_EQ(mvkSampleCountFromVkSampleCountFlagBits(VK_SAMPLE_COUNT_4_BIT), 4);
    CHECK_EQ(mvkVkSampleCountFlagBitsFromSampleCount(2), VK_SAMPLE_COUNT_2_BIT);
}
