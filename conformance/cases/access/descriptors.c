/* Sampled and storage images, by every way into a descriptor. */
#include <stddef.h>

#include "pipeline.h"

enum {
    ROLLS_OVER = 1 << 0, /* The update starts in the binding before. */
    COPIED = 1 << 1,
    TEMPLATE = 1 << 2,
    PUSHED = 1 << 3,
    AFTER_BIND = 1 << 4,
    NO_SAMPLER = 1 << 5,
    IN_SECONDARY = 1 << 6,
    INDIRECT = 1 << 7,
    SECOND_FORM = 1 << 8, /* Of Vulkan 1.4, whose arguments are a structure. */
};

/* What an update writes: its last `count` images, of which the very last is the shared one. */
struct update {
    struct bindings bindings;
    VkDescriptorBufferInfo result;
    VkDescriptorImageInfo images[3];
    uint32_t binding, element, count;
};

static enum shader shader_for(const struct way *way)
{
    if (way->usage & VK_IMAGE_USAGE_STORAGE_BIT)
        return way->effect == READS ? SHADER_LOAD : SHADER_STORE;
    return way->variant & NO_SAMPLER ? SHADER_FETCH : SHADER_SAMPLE;
}

static struct update plan_update(struct scene *scene)
{
    static const VkDescriptorType types[] = {
        [SHADER_SAMPLE] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        [SHADER_FETCH] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
        [SHADER_LOAD] = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
        [SHADER_STORE] = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    };
    struct context *ctx = scene->ctx;
    const struct way *way = scene->way;
    VkDescriptorSetLayoutCreateFlags flags =
        way->variant & PUSHED ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR : 0;
    VkDescriptorBindingFlags image_flags = 0;
    if (way->variant & AFTER_BIND) {
        REQUIRE(ctx->features12.descriptorBindingSampledImageUpdateAfterBind &&
                    ctx->features12.descriptorBindingStorageImageUpdateAfterBind,
                "update after bind");
        flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
        image_flags = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
    }
    struct image decoy = IMAGE(ctx, .usage = way->usage);
    image_set_layout(ctx, &decoy, way->layout);
    const VkDescriptorImageInfo filler = descriptor_of(ctx, &decoy);
    const bool rolls_over = way->variant & ROLLS_OVER;
    return (struct update){
        .bindings = bindings_create(ctx, types[shader_for(way)], flags, image_flags),
        .result = {scene->result.handle, 0, VK_WHOLE_SIZE},
        .images = {filler, filler, descriptor_of(ctx, &scene->image)},
        .binding = rolls_over ? SPARE_BINDING : IMAGE_BINDING,
        .element = rolls_over ? 1 : 0,
        .count = rolls_over ? 3 : 2,
    };
}

static VkWriteDescriptorSet write_of(const struct update *update, VkDescriptorSet set)
{
    return bindings_write(&update->bindings, set, update->binding, update->element, update->count,
                          &update->images[COUNT_OF(update->images) - update->count]);
}

/* Its data is a whole `struct update`. */
static VkDescriptorUpdateTemplate template_for(const struct scene *scene,
                                               const struct update *update)
{
    const size_t stride = sizeof(update->images[0]);
    const VkDescriptorUpdateTemplateEntry entries[] = {
        {RESULT_BINDING, 0, 1, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, offsetof(struct update, result),
         0},
        {update->binding, update->element, update->count, update->bindings.type,
         offsetof(struct update, images) + sizeof(update->images) - update->count * stride, stride},
    };
    const VkDescriptorUpdateTemplateCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO,
        .descriptorUpdateEntryCount = COUNT_OF(entries),
        .pDescriptorUpdateEntries = entries,
        .templateType = scene->way->variant & PUSHED
                            ? VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR
                            : VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET,
        .descriptorSetLayout = update->bindings.set_layout,
        .pipelineBindPoint = VK_PIPELINE_BIND_POINT_COMPUTE,
        .pipelineLayout = update->bindings.layout};
    VkDescriptorUpdateTemplate template;
    CHECK_VK(vkCreateDescriptorUpdateTemplate(scene->ctx->device, &info, scene->ctx->allocator,
                                              &template));
    OWN(scene->ctx, template);
    return template;
}

static void update_set(struct scene *scene, const struct update *update, VkDescriptorSet set)
{
    VkDevice device = scene->ctx->device;
    if (scene->way->variant & TEMPLATE) {
        vkUpdateDescriptorSetWithTemplate(device, set, template_for(scene, update), update);
    } else if (scene->way->variant & COPIED) {
        /* The source holds the images at other places, and is gone before the batch runs. */
        VkDescriptorSet source =
            bindings_new_set(scene->ctx, &update->bindings, scene->result.handle);
        VkWriteDescriptorSet write = write_of(update, source);
        write.dstBinding = SPARE_BINDING;
        write.dstArrayElement = 0;
        vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
        scene_image_is_held(scene);
        const VkCopyDescriptorSet copy = {VK_STRUCTURE_TYPE_COPY_DESCRIPTOR_SET,
                                          NULL,
                                          source,
                                          SPARE_BINDING,
                                          0,
                                          set,
                                          update->binding,
                                          update->element,
                                          update->count};
        vkUpdateDescriptorSets(device, 0, NULL, 1, &copy);
        CHECK_VK(vkFreeDescriptorSets(device, update->bindings.pool, 1, &source));
    } else {
        const VkWriteDescriptorSet write = write_of(update, set);
        vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
    }
}

/* By its core name, unless the way enables the extension. */
#define PUSH_FUNCTION(scene, name)                                                                 \
    ((PFN_##name##KHR)context_device_function((scene)->ctx,                                        \
                                              (scene)->way->extension ? #name "KHR" : #name))

static void push_template(const struct scene *scene, const struct update *update)
{
    VkDescriptorUpdateTemplate template = template_for(scene, update);
#ifdef VK_VERSION_1_4
    if (scene->way->variant & SECOND_FORM) {
        const VkPushDescriptorSetWithTemplateInfo info = {
            .sType = VK_STRUCTURE_TYPE_PUSH_DESCRIPTOR_SET_WITH_TEMPLATE_INFO,
            .descriptorUpdateTemplate = template,
            .layout = update->bindings.layout,
            .pData = update};
        DEVICE_FUNCTION(scene->ctx, vkCmdPushDescriptorSetWithTemplate2)(scene->commands, &info);
        return;
    }
#endif
    const PFN_vkCmdPushDescriptorSetWithTemplateKHR push_with_template =
        PUSH_FUNCTION(scene, vkCmdPushDescriptorSetWithTemplate);
    push_with_template(scene->commands, template, update->bindings.layout, 0, update);
}

static void push(const struct scene *scene, const struct update *update)
{
    if (scene->way->variant & TEMPLATE) {
        push_template(scene, update);
        return;
    }
    const VkWriteDescriptorSet writes[] = {
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .dstBinding = RESULT_BINDING,
         .descriptorCount = 1,
         .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
         .pBufferInfo = &update->result},
        write_of(update, VK_NULL_HANDLE),
    };
#ifdef VK_VERSION_1_4
    if (scene->way->variant & SECOND_FORM) {
        const VkPushDescriptorSetInfo info = {.sType = VK_STRUCTURE_TYPE_PUSH_DESCRIPTOR_SET_INFO,
                                              .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
                                              .layout = update->bindings.layout,
                                              .descriptorWriteCount = COUNT_OF(writes),
                                              .pDescriptorWrites = writes};
        DEVICE_FUNCTION(scene->ctx, vkCmdPushDescriptorSet2)(scene->commands, &info);
        return;
    }
#endif
    const PFN_vkCmdPushDescriptorSetKHR push_writes = PUSH_FUNCTION(scene, vkCmdPushDescriptorSet);
    push_writes(scene->commands, VK_PIPELINE_BIND_POINT_COMPUTE, update->bindings.layout, 0,
                COUNT_OF(writes), writes);
}

static void bind_set(const struct scene *scene, VkPipelineLayout layout, VkDescriptorSet set)
{
#ifdef VK_VERSION_1_4
    if (scene->way->variant & SECOND_FORM) {
        const VkBindDescriptorSetsInfo info = {.sType = VK_STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO,
                                               .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT |
                                                             VK_SHADER_STAGE_COMPUTE_BIT,
                                               .layout = layout,
                                               .descriptorSetCount = 1,
                                               .pDescriptorSets = &set};
        DEVICE_FUNCTION(scene->ctx, vkCmdBindDescriptorSets2)(scene->commands, &info);
        return;
    }
#endif
    vkCmdBindDescriptorSets(scene->commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0,
                            NULL);
}

static void dispatch(const struct scene *scene, VkPipelineLayout layout)
{
    vkCmdBindPipeline(scene->commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      compute_pipeline(scene->ctx, shader_for(scene->way), layout, 0));
    const VkDispatchIndirectCommand groups = {WIDTH / 8, HEIGHT / 8, 1};
    if (scene->way->variant & INDIRECT)
        vkCmdDispatchIndirect(
            scene->commands,
            buffer_create_with(scene->ctx, bytes_copy(&groups, sizeof(groups))).handle, 0);
    else
        vkCmdDispatch(scene->commands, groups.x, groups.y, groups.z);
}

static void bind_and_dispatch(struct scene *scene, const void *unused)
{
    (void)unused;
    const struct update update = plan_update(scene);
    if (scene->way->variant & PUSHED) {
        scene_image_is_held(scene);
        push(scene, &update);
        dispatch(scene, update.bindings.layout);
        return;
    }
    VkDescriptorSet set = bindings_new_set(scene->ctx, &update.bindings, scene->result.handle);
    /* lavapipe 22.3 crashes on a sampler that was never written, even if no shader uses it. */
    bindings_fill(scene->ctx, &update.bindings, set, SPARE_BINDING, update.images[0]);
    struct update at_bind = update;
    if (scene->way->variant & AFTER_BIND)
        at_bind.images[2] = at_bind.images[0];
    update_set(scene, &at_bind, set);
    scene_image_is_held(scene);
    bind_set(scene, update.bindings.layout, set);
    dispatch(scene, update.bindings.layout);
    if (scene->way->variant & AFTER_BIND)
        update_set(scene, &update, set);
}

static void compute(struct scene *scene)
{
    if (scene->way->variant & IN_SECONDARY)
        scene_in_secondary(scene, NULL, bind_and_dispatch, NULL);
    else
        bind_and_dispatch(scene, NULL);
}

#define SAMPLES                                                                                    \
    compute, READS, .usage = VK_IMAGE_USAGE_SAMPLED_BIT,                                           \
                    .layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL
#define STORAGE .usage = VK_IMAGE_USAGE_STORAGE_BIT, .layout = VK_IMAGE_LAYOUT_GENERAL
#define STORES compute, WRITES_PATCH, STORAGE
#define PUSH(more) .variant = PUSHED | (more), .extension = VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME

static const struct way descriptors[] = {
    {"sample", SAMPLES},
    {"sample_without_sampler", SAMPLES, .variant = NO_SAMPLER},
    {"sample_rolled_over", SAMPLES, .variant = ROLLS_OVER},
    {"sample_copied", SAMPLES, .variant = COPIED},
    {"sample_by_template", SAMPLES, .variant = TEMPLATE},
    {"sample_pushed", SAMPLES, PUSH(0)},
    {"sample_updated_after_bind", SAMPLES, .variant = AFTER_BIND},
    {"sample_in_secondary", SAMPLES, .variant = IN_SECONDARY},
    {"load", compute, READS, STORAGE},
    {"store", STORES},
    {"load_from_a_private_texture", compute, READS, STORAGE, .on_private_texture = true},
    {"store_to_a_private_texture", STORES, .on_private_texture = true},
    {"load_after_the_host", compute, READS, STORAGE, .waits_for_the_host = true},
    {"store_after_the_host", STORES, .on_private_texture = true, .waits_for_the_host = true},
    {"store_indirectly", STORES, .variant = INDIRECT},
    {"store_copied_and_rolled_over", STORES, .variant = COPIED | ROLLS_OVER},
    {"store_by_template_rolled_over", STORES, .variant = TEMPLATE | ROLLS_OVER},
    {"store_pushed_in_secondary", STORES, PUSH(IN_SECONDARY)},
    {"store_pushed_by_template", STORES, PUSH(TEMPLATE)},
    {"store_updated_after_bind_in_secondary", STORES, .variant = AFTER_BIND | IN_SECONDARY},
#ifdef VK_VERSION_1_4
#define IN_1_4(flags) .variant = (flags), .api_version = VK_API_VERSION_1_4
/* Validation 1.4.341 does not see that such a push binds the set for a dispatch. */
#define SECOND_FORM_OF_TEMPLATE                                                                    \
    IN_1_4(PUSHED | TEMPLATE | SECOND_FORM), .false_positive = "VUID-vkCmdDispatch-None-08600"
    {"sample_bound_by_second_form", SAMPLES, IN_1_4(SECOND_FORM)},
    {"sample_pushed_in_core", SAMPLES, IN_1_4(PUSHED)},
    {"sample_pushed_by_second_form", SAMPLES, IN_1_4(PUSHED | SECOND_FORM)},
    {"sample_pushed_by_template_by_second_form", SAMPLES, SECOND_FORM_OF_TEMPLATE},
    {"store_bound_by_second_form_in_secondary", STORES, IN_1_4(SECOND_FORM | IN_SECONDARY)},
    {"store_pushed_by_template_in_core", STORES, IN_1_4(PUSHED | TEMPLATE)},
    {"store_pushed_by_second_form", STORES, IN_1_4(PUSHED | SECOND_FORM),
     .on_private_texture = true},
    {"store_pushed_by_template_by_second_form", STORES, SECOND_FORM_OF_TEMPLATE,
     .on_private_texture = true},
#endif
};

CASE_TABLE(SPEC, a_shader_and_metal_see_each_others_writes, descriptors)
{
    check_way_is_coherent(row);
}

CASE_TABLE(VKMETAL, a_shader_spares_what_metal_writes_meanwhile, descriptors)
{
    check_way_spares_metals_writes(row);
}

CASE(VKMETAL, an_imported_image_can_be_sampled_with_no_transition)
{
    check_way_is_coherent(
        &(struct way){"", SAMPLES, .on_private_texture = true, .skips_transition = true});
}

CASE_TABLE(VKMETAL, a_shader_that_was_recorded_earlier_serves_a_late_view, descriptors)
{
    check_way_serves_a_late_view(row);
}

static const struct way holders[] = {
    {"sample", SAMPLES},
    {"sample_copied", SAMPLES, .variant = COPIED},
    {"store", STORES},
    {"store_by_template", STORES, .variant = TEMPLATE},
    {"store_pushed", STORES, PUSH(0)},
};

CASE_TABLE(VKMETAL, a_descriptor_that_was_written_earlier_serves_a_late_view, holders)
{
    check_holder_serves_a_late_view(row);
}
