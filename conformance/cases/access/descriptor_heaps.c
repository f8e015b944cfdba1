/* Sampled and storage images whose descriptors lie in a heap. Not even a view names them. */
#include "pipeline.h"

#ifdef VK_EXT_descriptor_heap

enum {
    IN_SECONDARY = 1 << 0,
    INHERITED = 1 << 1, /* The primary binds the heap, and a secondary uses it. */
};

/* Places in the heap, further apart than any descriptor is long. */
enum {
    SLOT = 1024,
    RESULT_OFFSET = 0,
    IMAGE_OFFSET = SLOT,
    RESERVED_OFFSET = 64 * SLOT,
};

static void write_descriptor(struct context *ctx, VkHostAddressRangeEXT where,
                             VkDescriptorType type, VkResourceDescriptorDataEXT data)
{
    const VkResourceDescriptorInfoEXT info = {VK_STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT, NULL,
                                              type, data};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkWriteResourceDescriptorsEXT)(ctx->device, 1, &info, &where));
}

static bool is_storage(const struct scene *scene)
{
    return scene->way->usage & VK_IMAGE_USAGE_STORAGE_BIT;
}

static VkBindHeapInfoEXT heap_create(struct scene *scene, VkDeviceAddressRangeEXT result)
{
    struct context *ctx = scene->ctx;
    VkPhysicalDeviceDescriptorHeapPropertiesEXT limits = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &limits};
    vkGetPhysicalDeviceProperties2(ctx->physical_device, &all);
    const VkDeviceSize size = RESERVED_OFFSET + limits.minResourceHeapReservedRange;
    const struct addressed_buffer heap =
        addressed_buffer_create(ctx, size, VK_BUFFER_USAGE_DESCRIPTOR_HEAP_BIT_EXT);

    write_descriptor(
        ctx, (VkHostAddressRangeEXT){heap.data + RESULT_OFFSET, limits.bufferDescriptorSize},
        VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, (VkResourceDescriptorDataEXT){.pAddressRange = &result});
    const VkImageViewCreateInfo view = view_info(&scene->image, NULL);
    const VkImageDescriptorInfoEXT image = {VK_STRUCTURE_TYPE_IMAGE_DESCRIPTOR_INFO_EXT, NULL,
                                            &view, scene->image.layout};
    for (size_t i = 0; i < BINDING_LENGTH; i++)
        write_descriptor(ctx,
                         (VkHostAddressRangeEXT){heap.data + IMAGE_OFFSET + i * SLOT,
                                                 limits.imageDescriptorSize},
                         is_storage(scene) ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE
                                           : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                         (VkResourceDescriptorDataEXT){.pImage = &image});
    return (VkBindHeapInfoEXT){VK_STRUCTURE_TYPE_BIND_HEAP_INFO_EXT,
                               NULL,
                               {heap.address, size},
                               RESERVED_OFFSET,
                               limits.minResourceHeapReservedRange};
}

static VkDescriptorSetAndBindingMappingEXT mapping(uint32_t binding, uint32_t offset)
{
    return (VkDescriptorSetAndBindingMappingEXT){
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT,
        .firstBinding = binding,
        .bindingCount = 1,
        .resourceMask = VK_SPIRV_RESOURCE_TYPE_ALL_EXT,
        .source = VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_CONSTANT_OFFSET_EXT,
        .sourceData.constantOffset = {.heapOffset = offset, .heapArrayStride = SLOT}};
}

/* Binds the heap first, if it is given one. */
static void dispatch(struct scene *scene, const void *heap)
{
    struct context *ctx = scene->ctx;
    const VkDescriptorSetAndBindingMappingEXT list[] = {mapping(RESULT_BINDING, RESULT_OFFSET),
                                                        mapping(IMAGE_BINDING, IMAGE_OFFSET)};
    const VkShaderDescriptorSetAndBindingMappingInfoEXT mappings = {
        VK_STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT, NULL, COUNT_OF(list),
        list};
    const VkPipelineCreateFlags2CreateInfo flags = {
        VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO, NULL,
        VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT};
    const enum shader on_storage = scene->way->effect == READS ? SHADER_LOAD : SHADER_STORE;
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .pNext = &flags,
        .stage = stage_of(ctx, is_storage(scene) ? on_storage : SHADER_FETCH)};
    info.stage.pNext = &mappings;
    VkPipeline pipeline;
    CHECK_VK(vkCreateComputePipelines(ctx->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    OWN(ctx, pipeline);
    if (heap)
        DEVICE_FUNCTION(ctx, vkCmdBindResourceHeapEXT)(scene->commands, heap);
    vkCmdBindPipeline(scene->commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdDispatch(scene->commands, WIDTH / 8, HEIGHT / 8, 1);
}

static void dispatch_with_inherited(struct scene *scene, const VkBindHeapInfoEXT *heap)
{
    const VkCommandBufferInheritanceDescriptorHeapInfoEXT heaps = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT,
        .pResourceHeapBindInfo = heap};
    const VkCommandBufferInheritanceInfo inheritance = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, .pNext = &heaps};
    struct scene secondary = *scene;
    secondary.commands = commands_begin_secondary(scene->ctx, 0, &inheritance);
    dispatch(&secondary, NULL);
    CHECK_VK(vkEndCommandBuffer(secondary.commands));
    DEVICE_FUNCTION(scene->ctx, vkCmdBindResourceHeapEXT)(scene->commands, heap);
    vkCmdExecuteCommands(scene->commands, 1, &secondary.commands);
}

static void compute(struct scene *scene)
{
    const struct addressed_buffer result = addressed_buffer_create(
        scene->ctx, scene->result.size,
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    const VkBindHeapInfoEXT heap =
        heap_create(scene, (VkDeviceAddressRangeEXT){result.address, scene->result.size});
    if (scene->way->variant & INHERITED)
        dispatch_with_inherited(scene, &heap);
    else if (scene->way->variant & IN_SECONDARY)
        scene_in_secondary(scene, NULL, dispatch, &heap);
    else
        dispatch(scene, &heap);
    commands_barrier(scene->commands);
    vkCmdCopyBuffer(scene->commands, result.handle, scene->result.handle, 1,
                    &(VkBufferCopy){.size = scene->result.size});
}

static const VkPhysicalDeviceDescriptorHeapFeaturesEXT features = {
    .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT,
    .descriptorHeap = VK_TRUE};

#define THROUGH_HEAP(effect, kind, image_layout)                                                   \
    compute, effect, VK_IMAGE_USAGE_##kind##_BIT, VK_IMAGE_LAYOUT_##image_layout,                  \
        .extension = VK_EXT_DESCRIPTOR_HEAP_EXTENSION_NAME, .features = &features,                 \
        .api_version = VK_API_VERSION_1_4
#define SAMPLES THROUGH_HEAP(READS, SAMPLED, SHADER_READ_ONLY_OPTIMAL)
#define STORES THROUGH_HEAP(WRITES_PATCH, STORAGE, GENERAL)

static const struct way ways[] = {
    {"sample", SAMPLES},
    {"sample_a_private_texture", SAMPLES, .on_private_texture = true},
    {"load_in_secondary", THROUGH_HEAP(READS, STORAGE, GENERAL), .variant = IN_SECONDARY},
    {"store", STORES},
    {"store_to_a_private_texture", STORES, .on_private_texture = true},
    {"store_with_an_inherited_heap", STORES, .variant = INHERITED, .on_private_texture = true},
};

CASE_TABLE(SPEC, a_shader_with_a_descriptor_heap_and_metal_see_each_others_writes, ways)
{
    check_way_is_coherent(row);
}

CASE_TABLE(VKMETAL, a_shader_with_a_descriptor_heap_spares_what_metal_writes_meanwhile, ways)
{
    check_way_spares_metals_writes(row);
}

CASE_TABLE(VKMETAL, a_shader_with_a_descriptor_heap_that_was_recorded_earlier_serves_a_late_view,
           ways)
{
    check_way_serves_a_late_view(row);
}

#endif
