#include "pass.h"

/* The first attachment is the target or the input. The second, if any, is resolved into. */
struct plan {
    struct scene *scene;
    struct pass pass;
    unsigned variant;
    bool depth;
    uint32_t view_mask;
    uint32_t count;
    struct image images[2];
    VkImageView views[2];
    VkImageLayout layout; /* During the pass. */
    VkAttachmentDescription descriptions[2];
    VkClearValue clear;
    struct drawing drawing;
};

static VkImageLayout layout_during(const struct plan *plan)
{
    if (plan->variant & PASS_FROM_UNDEFINED)
        return VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    return plan->scene->image.layout;
}

/* Up to the last layer that the way writes. */
static uint32_t viewed_layers(const struct plan *plan)
{
    const uint32_t mask = plan->scene->way->written_layers;
    return mask & 4 ? 3 : mask & 2 ? 2 : 1;
}

static void add_attachment(struct plan *plan, struct image image, VkAttachmentLoadOp load)
{
    const VkAttachmentStoreOp store = plan->variant & PASS_STORES_NOTHING
                                          ? VK_ATTACHMENT_STORE_OP_NONE
                                          : VK_ATTACHMENT_STORE_OP_STORE;
    plan->images[plan->count] = image;
    VkImageViewCreateInfo view = view_info(&image, NULL);
    view.subresourceRange.layerCount = viewed_layers(plan);
    plan->views[plan->count] = view_create_from(plan->scene->ctx, &view);
    plan->descriptions[plan->count++] = (VkAttachmentDescription){
        .format = image.info.format,
        .samples = image.info.samples,
        .loadOp = load,
        .storeOp = store,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout =
            plan->variant & PASS_FROM_UNDEFINED ? VK_IMAGE_LAYOUT_UNDEFINED : image.layout,
        .finalLayout = image.layout,
    };
}

static struct plan make_plan(struct scene *scene, struct pass pass)
{
    const struct way *way = scene->way;
    struct plan plan = {.scene = scene,
                        .pass = pass,
                        .variant = way->variant,
                        .depth = scene_has_depth(scene),
                        .view_mask = way->variant & PASS_MULTIVIEW ? way->written_layers : 0,
                        .clear = scene_clear_value(scene)};
    plan.layout = layout_during(&plan);
    if (pass.role == ROLE_RESOLVE) {
        struct image samples = IMAGE(scene->ctx, .format = way->format, .usage = way->usage,
                                     .samples = VK_SAMPLE_COUNT_4_BIT);
        image_set_layout(scene->ctx, &samples, way->layout);
        add_attachment(&plan, samples, VK_ATTACHMENT_LOAD_OP_CLEAR);
    }
    if (pass.role != ROLE_NONE)
        add_attachment(&plan, scene->image, pass.load);
    return plan;
}

static bool has_target(const struct plan *plan, bool depth)
{
    return plan->count && plan->pass.role != ROLE_INPUT && plan->depth == depth;
}

static VkRenderPass create_form_1(const struct plan *plan)
{
    const VkAttachmentReference references[] = {{0, plan->layout}, {1, plan->layout}};
    const VkSubpassDescription subpass = {
        .inputAttachmentCount = plan->pass.role == ROLE_INPUT,
        .pInputAttachments = references,
        .colorAttachmentCount = has_target(plan, false),
        .pColorAttachments = references,
        .pResolveAttachments = plan->count == 2 ? &references[1] : NULL,
        .pDepthStencilAttachment = has_target(plan, true) ? references : NULL,
    };
    const VkRenderPassMultiviewCreateInfo multiview = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO,
        .subpassCount = 1,
        .pViewMasks = &plan->view_mask};
    const VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .pNext = plan->view_mask ? &multiview : NULL,
                                         .attachmentCount = plan->count,
                                         .pAttachments = plan->descriptions,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass};
    const struct context *ctx = plan->scene->ctx;
    VkRenderPass pass;
    CHECK_VK(vkCreateRenderPass(ctx->device, &info, ctx->allocator, &pass));
    return pass;
}

static VkRenderPass create_form_2(const struct plan *plan)
{
    VkAttachmentDescription2 descriptions[2];
    VkAttachmentReference2 references[2];
    for (uint32_t i = 0; i < plan->count; i++) {
        const VkAttachmentDescription *first = &plan->descriptions[i];
        descriptions[i] = (VkAttachmentDescription2){VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
                                                     NULL,
                                                     0,
                                                     first->format,
                                                     first->samples,
                                                     first->loadOp,
                                                     first->storeOp,
                                                     first->stencilLoadOp,
                                                     first->stencilStoreOp,
                                                     first->initialLayout,
                                                     first->finalLayout};
        references[i] =
            (VkAttachmentReference2){VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, NULL, i,
                                     plan->layout, image_range(&plan->images[i]).aspectMask};
    }
    const VkSubpassDescriptionDepthStencilResolve depth_resolve = {
        VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE, NULL,
        VK_RESOLVE_MODE_SAMPLE_ZERO_BIT, VK_RESOLVE_MODE_SAMPLE_ZERO_BIT, &references[1]};
    const VkSubpassDescription2 subpass = {
        .sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
        .pNext = plan->count == 2 && plan->depth ? &depth_resolve : NULL,
        .viewMask = plan->view_mask,
        .inputAttachmentCount = plan->pass.role == ROLE_INPUT,
        .pInputAttachments = references,
        .colorAttachmentCount = has_target(plan, false),
        .pColorAttachments = references,
        .pResolveAttachments = plan->count == 2 && !plan->depth ? &references[1] : NULL,
        .pDepthStencilAttachment = has_target(plan, true) ? references : NULL,
    };
    const VkRenderPassCreateInfo2 info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
                                          .attachmentCount = plan->count,
                                          .pAttachments = descriptions,
                                          .subpassCount = 1,
                                          .pSubpasses = &subpass};
    const struct context *ctx = plan->scene->ctx;
    VkRenderPass pass;
    CHECK_VK(vkCreateRenderPass2(ctx->device, &info, ctx->allocator, &pass));
    return pass;
}

static uint32_t layer_count(const struct plan *plan)
{
    return plan->view_mask ? 1 : viewed_layers(plan);
}

static VkFramebuffer create_framebuffer(const struct plan *plan)
{
    const VkImageCreateInfo *image = &plan->scene->image.info;
    const VkFramebufferAttachmentImageInfo promise = {
        VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO,
        NULL,
        image->flags,
        image->usage,
        WIDTH,
        HEIGHT,
        viewed_layers(plan),
        1,
        &image->format};
    const VkFramebufferAttachmentsCreateInfo promises = {
        VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, NULL, 1, &promise};
    const bool imageless = plan->variant & PASS_IMAGELESS;
    const VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                          .pNext = imageless ? &promises : NULL,
                                          .flags =
                                              imageless ? VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT : 0,
                                          .renderPass = plan->drawing.pass,
                                          .attachmentCount = plan->count,
                                          .pAttachments = imageless ? NULL : plan->views,
                                          .width = WIDTH,
                                          .height = HEIGHT,
                                          .layers = layer_count(plan)};
    struct context *ctx = plan->scene->ctx;
    VkFramebuffer framebuffer;
    CHECK_VK(vkCreateFramebuffer(ctx->device, &info, ctx->allocator, &framebuffer));
    OWN(ctx, framebuffer);
    return framebuffer;
}

static void record_contents(const struct plan *plan)
{
    const VkPipelineRenderingCreateInfo *formats = &plan->drawing.rendering;
    const VkCommandBufferInheritanceRenderingInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
        .colorAttachmentCount = formats->colorAttachmentCount,
        .pColorAttachmentFormats = formats->pColorAttachmentFormats,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkCommandBufferInheritanceInfo inheritance = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO,
        .pNext = plan->drawing.pass ? NULL : &rendering,
        .renderPass = plan->drawing.pass};
    if (plan->variant & PASS_IN_SECONDARY)
        scene_in_secondary(plan->scene, &inheritance, plan->pass.contents, &plan->drawing);
    else if (plan->pass.contents)
        plan->pass.contents(plan->scene, &plan->drawing);
}

static void record_render_pass(struct plan *plan)
{
    plan->drawing.pass = plan->variant & PASS_FORM_2 ? create_form_2(plan) : create_form_1(plan);
    OWN(plan->scene->ctx, plan->drawing.pass);
    const VkRenderPassAttachmentBeginInfo attachments = {
        VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, NULL, plan->count, plan->views};
    const VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .pNext =
                                             plan->variant & PASS_IMAGELESS ? &attachments : NULL,
                                         .renderPass = plan->drawing.pass,
                                         .framebuffer = create_framebuffer(plan),
                                         .renderArea = plan->pass.area,
                                         .clearValueCount = 1,
                                         .pClearValues = &plan->clear};
    const VkSubpassBeginInfo subpass = {VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO, NULL,
                                        plan->variant & PASS_IN_SECONDARY
                                            ? VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS
                                            : VK_SUBPASS_CONTENTS_INLINE};
    scene_image_is_held(plan->scene);
    VkCommandBuffer commands = plan->scene->commands;
    if (plan->variant & PASS_FORM_2) {
        vkCmdBeginRenderPass2(commands, &begin, &subpass);
        record_contents(plan);
        vkCmdEndRenderPass2(commands,
                            &(VkSubpassEndInfo){.sType = VK_STRUCTURE_TYPE_SUBPASS_END_INFO});
    } else {
        vkCmdBeginRenderPass(commands, &begin, subpass.contents);
        record_contents(plan);
        vkCmdEndRenderPass(commands);
    }
}

static void record_rendering(struct plan *plan)
{
    VkRenderingAttachmentInfo attachment = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = plan->views[0],
        .imageLayout = plan->layout,
        .loadOp = plan->descriptions[0].loadOp,
        .storeOp = plan->descriptions[0].storeOp,
        .clearValue = plan->clear,
    };
    if (plan->count == 2) {
        attachment.resolveMode =
            plan->depth ? VK_RESOLVE_MODE_SAMPLE_ZERO_BIT : VK_RESOLVE_MODE_AVERAGE_BIT;
        attachment.resolveImageView = plan->views[1];
        attachment.resolveImageLayout = plan->layout;
    }
    const VkFormat *format = &plan->descriptions[0].format;
    plan->drawing.rendering = (VkPipelineRenderingCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .viewMask = plan->view_mask,
        .colorAttachmentCount = !plan->depth,
        .pColorAttachmentFormats = format,
        .depthAttachmentFormat = plan->depth ? *format : VK_FORMAT_UNDEFINED};
    VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                            .renderArea = plan->pass.area,
                            .layerCount = layer_count(plan),
                            .viewMask = plan->view_mask,
                            .colorAttachmentCount = !plan->depth,
                            .pColorAttachments = &attachment,
                            .pDepthAttachment = plan->depth ? &attachment : NULL};
    scene_image_is_held(plan->scene);
    VkCommandBuffer commands = plan->scene->commands;
    if (plan->variant & PASS_SUSPENDED) {
        info.flags = VK_RENDERING_SUSPENDING_BIT;
        vkCmdBeginRendering(commands, &info);
        vkCmdEndRendering(commands);
        info.flags = VK_RENDERING_RESUMING_BIT;
    }
    if (plan->variant & PASS_IN_SECONDARY)
        info.flags |= VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
    vkCmdBeginRendering(commands, &info);
    record_contents(plan);
    vkCmdEndRendering(commands);
}

void pass_record(struct scene *scene, struct pass pass)
{
    const unsigned variant = scene->way->variant;
    if (variant & (PASS_DYNAMIC | PASS_STORES_NOTHING))
        REQUIRE(scene->ctx->features13.dynamicRendering, "dynamicRendering");
    struct plan plan = make_plan(scene, pass);
    if (variant & PASS_DYNAMIC)
        record_rendering(&plan);
    else
        record_render_pass(&plan);
}
