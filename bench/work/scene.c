#include "scene.h"

VkDescriptorSetLayout material_layout_create(struct context *ctx)
{
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL},
        {1, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL},
    };
    const VkDescriptorSetLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, COUNT_OF(bindings), bindings};
    VkDescriptorSetLayout layout;
    CREATE(ctx, vkCreateDescriptorSetLayout, &info, layout);
    return layout;
}

VkDescriptorPool material_pool_create(struct context *ctx, uint32_t sets)
{
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, sets},
                                          {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, sets}};
    const VkDescriptorPoolCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, sets, COUNT_OF(sizes), sizes};
    VkDescriptorPool pool;
    CREATE(ctx, vkCreateDescriptorPool, &info, pool);
    return pool;
}

void scene_init(struct scene *scene, struct context *ctx)
{
    VkDescriptorSetLayout layout = material_layout_create(ctx);
    VkDescriptorPool pool = material_pool_create(ctx, SCENE_MATERIALS);
    const struct image canvas = IMAGE(ctx, .width = SCENE_SIDE, .height = SCENE_SIDE,
                                      .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    scene->pass = pass_create(ctx, &canvas);
    scene->pipeline = pipeline_create(ctx, &scene->pass, layout, (struct code){0});
    scene->constants = (VkDescriptorBufferInfo){buffer_create(ctx, 256, NULL).handle, 0, 256};
    for (size_t i = 0; i < SCENE_MATERIALS; i++) {
        struct material *material = &scene->materials[i];
        material->image = IMAGE(ctx, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT);
        image_set_layout(ctx, &material->image, VK_IMAGE_LAYOUT_GENERAL);
        material->texture = (VkDescriptorImageInfo){
            VK_NULL_HANDLE, view_create(ctx, &material->image, NULL), VK_IMAGE_LAYOUT_GENERAL};
        material->set = set_allocate(ctx, pool, layout);
    }
    scene_update_descriptors(scene, ctx);
}

void scene_update_descriptors(const struct scene *scene, const struct context *ctx)
{
    VkWriteDescriptorSet writes[] = {
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .descriptorCount = 1,
         .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE},
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .dstBinding = 1,
         .descriptorCount = 1,
         .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
         .pBufferInfo = &scene->constants},
    };
    for (size_t i = 0; i < SCENE_MATERIALS; i++) {
        writes[0].dstSet = writes[1].dstSet = scene->materials[i].set;
        writes[0].pImageInfo = &scene->materials[i].texture;
        vkUpdateDescriptorSets(ctx->device, COUNT_OF(writes), writes, 0, NULL);
    }
}
