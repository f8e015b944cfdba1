/* Faults while render passes and descriptors come to use a mirrored image. */
#include "sweep.h"

#define TEXEL UINT32_C(0xff4080c0)

enum form {
    RENDER_PASS,
    RENDER_PASS_2,
    DYNAMIC_RENDERING,
    WRITTEN_SET,
    COPIED_SET,
    TEMPLATE,
    PUSHED,
    PUSHED_TEMPLATE,
};

struct form_row {
    const char *name;
    enum form form;
    const char *extension;
};
static const struct form_row *chosen;

static void sweep_form(const struct form_row *row, sweep_program program)
{
    chosen = row;
    sweep(&(const struct context_options){.device_extensions = {row->extension},
                                          .environment = {"VKMETAL_FORCE_MIRROR=1"}},
          program);
}

struct subject_image {
    struct image image;
    VkImageView view;
};

static struct subject_image step_mirrored_image(struct context *ctx, VkImageUsageFlags usage)
{
    struct subject_image made = {
        .image = IMAGE(ctx, .usage = USAGE_TRANSFER | usage, .next = DECLARE(TEXTURE, NULL))};
    CHECK(export_texture(ctx, made.image.handle));
    image_set_layout(ctx, &made.image, VK_IMAGE_LAYOUT_GENERAL);
    const VkImageViewCreateInfo info = view_info(&made.image, NULL);
    CREATE_STEP(ctx, vkCreateImageView, &info, made.view);
    return made;
}

static VkRenderPass step_render_pass(struct context *ctx, VkFormat format)
{
#define ATTACHMENT                                                                                 \
    .format = format, .samples = VK_SAMPLE_COUNT_1_BIT, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,     \
    .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, .finalLayout = VK_IMAGE_LAYOUT_GENERAL
    const VkRenderPassCreateInfo first = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){ATTACHMENT},
        .subpassCount = 1,
        .pSubpasses = &(VkSubpassDescription){
            .colorAttachmentCount = 1,
            .pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_GENERAL}}};
    const VkAttachmentReference2 reference = {.sType = VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2,
                                              .layout = VK_IMAGE_LAYOUT_GENERAL};
    const VkRenderPassCreateInfo2 second = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
        .attachmentCount = 1,
        .pAttachments =
            &(VkAttachmentDescription2){.sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
                                        ATTACHMENT},
        .subpassCount = 1,
        .pSubpasses = &(VkSubpassDescription2){.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
                                               .colorAttachmentCount = 1,
                                               .pColorAttachments = &reference}};
    VkRenderPass pass;
    if (chosen->form == RENDER_PASS_2)
        CREATE_STEP(ctx, vkCreateRenderPass2, &second, pass);
    else
        CREATE_STEP(ctx, vkCreateRenderPass, &first, pass);
    return pass;
}

static VkResult record_pass(VkCommandBuffer commands, const VkRenderPassBeginInfo *begin,
                            VkImageView view)
{
    const VkResult result = begin_commands(commands);
    if (result != VK_SUCCESS)
        return result;
    const VkRenderingAttachmentInfo attachment = {.sType =
                                                      VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                                  .imageView = view,
                                                  .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                                  .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                  .clearValue = *begin->pClearValues};
    const VkRenderingInfo rendering = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                       .renderArea = begin->renderArea,
                                       .layerCount = 1,
                                       .colorAttachmentCount = 1,
                                       .pColorAttachments = &attachment};
    if (chosen->form == DYNAMIC_RENDERING) {
        vkCmdBeginRendering(commands, &rendering);
        vkCmdEndRendering(commands);
    } else {
        vkCmdBeginRenderPass(commands, begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdEndRenderPass(commands);
    }
    return vkEndCommandBuffer(commands);
}

static void render_to_a_mirrored_image(struct context *ctx)
{
    const VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                          VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, 0};
    CREATE_STEP(ctx, vkCreateCommandPool, &pool, ctx->command_pool);
    const struct subject_image drawn =
        step_mirrored_image(ctx, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    const VkExtent3D extent = drawn.image.info.extent;
    VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   .renderPass = step_render_pass(ctx, drawn.image.info.format),
                                   .renderArea.extent = {extent.width, extent.height},
                                   .clearValueCount = 1,
                                   .pClearValues = &(VkClearValue){clear_color(TEXEL)}};
    const VkFramebufferCreateInfo framebuffer = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                 .renderPass = begin.renderPass,
                                                 .attachmentCount = 1,
                                                 .pAttachments = &drawn.view,
                                                 .width = extent.width,
                                                 .height = extent.height,
                                                 .layers = 1};
    CREATE_STEP(ctx, vkCreateFramebuffer, &framebuffer, begin.framebuffer);
    VkCommandBuffer commands = step_new_commands(ctx, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    STEP(record_pass(commands, &begin, drawn.view));
    step_run(ctx, commands);
    CHECK_BYTES(texture_read(export_texture(ctx, drawn.image.handle), FIRST),
                bytes_repeat(image_size(&drawn.image, FIRST), TEXEL));
}

static const struct form_row passes[] = {
    {"render_pass", RENDER_PASS, NULL},
    {"render_pass_2", RENDER_PASS_2, NULL},
    {"dynamic_rendering", DYNAMIC_RENDERING, VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME},
};

CASE_TABLE(VKMETAL, rendering_to_a_mirrored_image_survives_each_fault, passes)
{
    sweep_form(row, render_to_a_mirrored_image);
}

struct binding {
    struct context *ctx;
    VkDescriptorImageInfo image;
    VkPipelineLayout layout;
    VkDescriptorUpdateTemplate template;
    VkDescriptorSet sets[2];
};

static bool pushes(void)
{
    return chosen->form == PUSHED || chosen->form == PUSHED_TEMPLATE;
}

static void step_layouts(struct binding *binding)
{
    struct context *ctx = binding->ctx;
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    const VkDescriptorSetLayoutCreateInfo set_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL,
        pushes() ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR : 0, 1,
        &(VkDescriptorSetLayoutBinding){0, type, 1, VK_SHADER_STAGE_COMPUTE_BIT, NULL}};
    VkDescriptorSetLayout layouts[2];
    CREATE_STEP(ctx, vkCreateDescriptorSetLayout, &set_info, layouts[0]);
    layouts[1] = layouts[0];
    const VkPipelineLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, layouts, 0, NULL};
    CREATE_STEP(ctx, vkCreatePipelineLayout, &layout, binding->layout);
    const VkDescriptorUpdateTemplateCreateInfo template = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO,
        .descriptorUpdateEntryCount = 1,
        .pDescriptorUpdateEntries =
            &(VkDescriptorUpdateTemplateEntry){.descriptorCount = 1, .descriptorType = type},
        .templateType = pushes() ? VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR
                                 : VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET,
        .descriptorSetLayout = layouts[0],
        .pipelineBindPoint = VK_PIPELINE_BIND_POINT_COMPUTE,
        .pipelineLayout = binding->layout};
    CREATE_STEP(ctx, vkCreateDescriptorUpdateTemplate, &template, binding->template);
    if (pushes())
        return;
    const VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             NULL,
                                             0,
                                             2,
                                             1,
                                             &(VkDescriptorPoolSize){type, 2}};
    VkDescriptorSetAllocateInfo sets = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        VK_NULL_HANDLE, 2, layouts};
    CREATE_STEP(ctx, vkCreateDescriptorPool, &pool, sets.descriptorPool);
    STEP(vkAllocateDescriptorSets(ctx->device, &sets, binding->sets));
}

static VkWriteDescriptorSet write_to(const struct binding *binding, VkDescriptorSet set)
{
    return (VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .descriptorCount = 1,
                                  .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                  .pImageInfo = &binding->image};
}

/* An update cannot report a failure, so it must have none. */
static VkResult update_first_set(const struct binding *binding)
{
    VkDevice device = binding->ctx->device;
    const bool copies = chosen->form == COPIED_SET;
    const VkWriteDescriptorSet write = write_to(binding, binding->sets[copies]);
    const VkCopyDescriptorSet copy = {.sType = VK_STRUCTURE_TYPE_COPY_DESCRIPTOR_SET,
                                      .srcSet = binding->sets[1],
                                      .dstSet = binding->sets[0],
                                      .descriptorCount = 1};
    if (chosen->form == TEMPLATE)
        vkUpdateDescriptorSetWithTemplate(device, binding->sets[0], binding->template,
                                          &binding->image);
    else if (!pushes())
        vkUpdateDescriptorSets(device, 1, &write, copies, &copy);
    return VK_SUCCESS;
}

static VkResult record_binding(VkCommandBuffer commands, const struct binding *binding)
{
    const VkResult result = begin_commands(commands);
    if (result != VK_SUCCESS)
        return result;
    const VkPipelineBindPoint compute = VK_PIPELINE_BIND_POINT_COMPUTE;
    const VkWriteDescriptorSet write = write_to(binding, VK_NULL_HANDLE);
    if (chosen->form == PUSHED) {
        const PFN_vkCmdPushDescriptorSetKHR push =
            DEVICE_FUNCTION(binding->ctx, vkCmdPushDescriptorSetKHR);
        push(commands, compute, binding->layout, 0, 1, &write);
    } else if (chosen->form == PUSHED_TEMPLATE) {
        const PFN_vkCmdPushDescriptorSetWithTemplateKHR push =
            DEVICE_FUNCTION(binding->ctx, vkCmdPushDescriptorSetWithTemplateKHR);
        push(commands, binding->template, binding->layout, 0, &binding->image);
    } else {
        vkCmdBindDescriptorSets(commands, compute, binding->layout, 0, 1, binding->sets, 0, NULL);
    }
    return vkEndCommandBuffer(commands);
}

static void bind_a_mirrored_image(struct context *ctx)
{
    const struct subject_image sampled = step_mirrored_image(ctx, VK_IMAGE_USAGE_SAMPLED_BIT);
    struct binding binding = {.ctx = ctx,
                              .image = {VK_NULL_HANDLE, sampled.view, VK_IMAGE_LAYOUT_GENERAL}};
    step_layouts(&binding);
    STEP(update_first_set(&binding));
    VkCommandBuffer commands = step_new_commands(ctx, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    STEP(record_binding(commands, &binding));
    test_driver.submitted_uploads = test_driver.submitted_downloads = 0;
    step_run(ctx, commands);
    CHECK_EQ(test_driver.submitted_uploads, 1);
    CHECK_EQ(test_driver.submitted_downloads, 0);
}

static const struct form_row descriptors[] = {
    {"written", WRITTEN_SET, NULL},
    {"copied", COPIED_SET, NULL},
    {"template", TEMPLATE, NULL},
    {"pushed", PUSHED, VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME},
    {"pushed_template", PUSHED_TEMPLATE, VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME},
};

CASE_TABLE(VKMETAL, binding_a_mirrored_image_survives_each_fault, descriptors)
{
    sweep_form(row, bind_a_mirrored_image);
}
