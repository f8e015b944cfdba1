/* Sampled and storage images whose descriptors lie in a buffer, where no command names them. */
#include "pipeline.h"

enum {
    IN_SECONDARY = 1 << 0
};

struct table {
    struct context *ctx;
    VkDescriptorSetLayout layout;
    struct addressed_buffer buffer;
};

static const VkBufferUsageFlags table_usage = VK_BUFFER_USAGE_RESOURCE_DESCRIPTOR_BUFFER_BIT_EXT |
                                              VK_BUFFER_USAGE_SAMPLER_DESCRIPTOR_BUFFER_BIT_EXT;

static struct table table_create(struct context *ctx, VkDescriptorSetLayout layout)
{
    VkDeviceSize size = 0;
    DEVICE_FUNCTION(ctx, vkGetDescriptorSetLayoutSizeEXT)(ctx->device, layout, &size);
    return (struct table){ctx, layout, addressed_buffer_create(ctx, size, table_usage)};
}

static size_t descriptor_size(const struct context *ctx, VkDescriptorType type)
{
    VkPhysicalDeviceDescriptorBufferPropertiesEXT sizes = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_BUFFER_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &sizes};
    vkGetPhysicalDeviceProperties2(ctx->physical_device, &all);
    if (type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
        return sizes.storageBufferDescriptorSize;
    return type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ? sizes.storageImageDescriptorSize
                                                    : sizes.sampledImageDescriptorSize;
}

/* Writes one descriptor to the first `count` elements of a binding. */
static void table_write(const struct table *table, uint32_t binding, uint32_t count,
                        VkDescriptorType type, VkDescriptorDataEXT data)
{
    struct context *ctx = table->ctx;
    VkDeviceSize offset = 0;
    const PFN_vkGetDescriptorSetLayoutBindingOffsetEXT get_offset =
        DEVICE_FUNCTION(ctx, vkGetDescriptorSetLayoutBindingOffsetEXT);
    get_offset(ctx->device, table->layout, binding, &offset);
    const VkDescriptorGetInfoEXT info = {VK_STRUCTURE_TYPE_DESCRIPTOR_GET_INFO_EXT, NULL, type,
                                         data};
    const size_t size = descriptor_size(ctx, type);
    const PFN_vkGetDescriptorEXT get_descriptor = DEVICE_FUNCTION(ctx, vkGetDescriptorEXT);
    for (uint32_t i = 0; i < count; i++)
        get_descriptor(ctx->device, &info, size, table->buffer.data + offset + i * size);
}

static void table_bind(const struct table *table, VkCommandBuffer commands, VkPipelineLayout layout)
{
    const VkDescriptorBufferBindingInfoEXT binding = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_BUFFER_BINDING_INFO_EXT, NULL, table->buffer.address,
        table_usage};
    DEVICE_FUNCTION(table->ctx, vkCmdBindDescriptorBuffersEXT)(commands, 1, &binding);
    const PFN_vkCmdSetDescriptorBufferOffsetsEXT set_offsets =
        DEVICE_FUNCTION(table->ctx, vkCmdSetDescriptorBufferOffsetsEXT);
    set_offsets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &(uint32_t){0},
                &(VkDeviceSize){0});
}

static void bind_and_dispatch(struct scene *scene, const void *unused)
{
    (void)unused;
    struct context *ctx = scene->ctx;
    const bool reads = scene->way->effect == READS;
    const bool storage = scene->way->usage & VK_IMAGE_USAGE_STORAGE_BIT;
    const struct bindings bindings = bindings_create(
        ctx, storage ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
        VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT, 0);
    const struct table table = table_create(ctx, bindings.set_layout);

    const VkDescriptorImageInfo image = descriptor_of(ctx, &scene->image);
    table_write(&table, IMAGE_BINDING, BINDING_LENGTH, bindings.type,
                storage ? (VkDescriptorDataEXT){.pStorageImage = &image}
                        : (VkDescriptorDataEXT){.pSampledImage = &image});
    const struct addressed_buffer result = addressed_buffer_create(
        ctx, scene->result.size,
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    const VkDescriptorAddressInfoEXT range = {.sType =
                                                  VK_STRUCTURE_TYPE_DESCRIPTOR_ADDRESS_INFO_EXT,
                                              .address = result.address,
                                              .range = scene->result.size};
    table_write(&table, RESULT_BINDING, 1, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                (VkDescriptorDataEXT){.pStorageBuffer = &range});

    const enum shader shader = !storage ? SHADER_FETCH : reads ? SHADER_LOAD : SHADER_STORE;
    vkCmdBindPipeline(scene->commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      compute_pipeline(ctx, shader, bindings.layout,
                                       VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT));
    table_bind(&table, scene->commands, bindings.layout);
    vkCmdDispatch(scene->commands, WIDTH / 8, HEIGHT / 8, 1);
    commands_barrier(scene->commands);
    vkCmdCopyBuffer(scene->commands, result.handle, scene->result.handle, 1,
                    &(VkBufferCopy){.size = scene->result.size});
}

static void compute(struct scene *scene)
{
    if (scene->way->variant & IN_SECONDARY)
        scene_in_secondary(scene, NULL, bind_and_dispatch, NULL);
    else
        bind_and_dispatch(scene, NULL);
}

static const VkPhysicalDeviceDescriptorBufferFeaturesEXT features = {
    .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_BUFFER_FEATURES_EXT,
    .descriptorBuffer = VK_TRUE};

#define THROUGH_BUFFER(effect, kind, image_layout)                                                 \
    compute, effect, VK_IMAGE_USAGE_##kind##_BIT, VK_IMAGE_LAYOUT_##image_layout,                  \
        .extension = VK_EXT_DESCRIPTOR_BUFFER_EXTENSION_NAME, .features = &features
#define SAMPLES THROUGH_BUFFER(READS, SAMPLED, SHADER_READ_ONLY_OPTIMAL)
#define STORES THROUGH_BUFFER(WRITES_PATCH, STORAGE, GENERAL)

static const struct way ways[] = {
    {"sample", SAMPLES},
    {"sample_a_private_texture", SAMPLES, .on_private_texture = true},
    {"load", THROUGH_BUFFER(READS, STORAGE, GENERAL)},
    {"store", STORES},
    {"store_to_a_private_texture_in_secondary", STORES, .variant = IN_SECONDARY,
     .on_private_texture = true},
};

CASE_TABLE(SPEC, a_shader_with_a_descriptor_buffer_and_metal_see_each_others_writes, ways)
{
    check_way_is_coherent(row);
}

CASE_TABLE(VKMETAL, a_shader_with_a_descriptor_buffer_spares_what_metal_writes_meanwhile, ways)
{
    check_way_spares_metals_writes(row);
}

CASE_TABLE(VKMETAL, a_shader_with_a_descriptor_buffer_that_was_recorded_earlier_serves_a_late_view,
           ways)
{
    check_way_serves_a_late_view(row);
}
