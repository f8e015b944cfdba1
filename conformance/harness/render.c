#include "harness/render.h"

#include "harness/commands.h"
#include "harness/texture.h"

#define ANY_STAGE VK_PIPELINE_STAGE_ALL_COMMANDS_BIT
#define TARGET_STAGE VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT
#define TARGET_ACCESS VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT

/* The members that the two forms of each structure have in common. */
#define ATTACHMENT(image)                                                                          \
    .format = (image)->info.format, .samples = (image)->info.samples,                              \
    .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .storeOp = VK_ATTACHMENT_STORE_OP_STORE,                \
    .initialLayout = (image)->layout, .finalLayout = VK_IMAGE_LAYOUT_GENERAL
#define DEPENDENCY                                                                                 \
    .srcSubpass = VK_SUBPASS_EXTERNAL, .srcStageMask = ANY_STAGE, .dstStageMask = TARGET_STAGE,    \
    .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT, .dstAccessMask = TARGET_ACCESS
#define ONE_OF_EACH                                                                                \
    .attachmentCount = 1, .pAttachments = &attachment, .subpassCount = 1, .pSubpasses = &subpass,  \
    .dependencyCount = 1, .pDependencies = &dependency

static VkResult create_form_1(struct context *ctx, const struct image *image, VkRenderPass *pass)
{
    const VkAttachmentDescription attachment = {ATTACHMENT(image)};
    const VkAttachmentReference colour = {0, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &colour};
    const VkSubpassDependency dependency = {DEPENDENCY};
    const VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         ONE_OF_EACH};
    return vkCreateRenderPass(ctx->device, &info, ctx->allocator, pass);
}

static VkResult create_form_2(struct context *ctx, const struct image *image, VkRenderPass *pass)
{
    const VkAttachmentDescription2 attachment = {
        .sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2, ATTACHMENT(image)};
    const VkAttachmentReference2 colour = {.sType = VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2,
                                           .layout = VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription2 subpass = {.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
                                           .colorAttachmentCount = 1,
                                           .pColorAttachments = &colour};
    const VkSubpassDependency2 dependency = {.sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
                                             DEPENDENCY};
    const VkRenderPassCreateInfo2 info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
                                          ONE_OF_EACH};
    return vkCreateRenderPass2(ctx->device, &info, ctx->allocator, pass);
}

/* It is imageless without a view. */
static VkFramebuffer create_framebuffer(struct context *ctx, const VkImageCreateInfo *image,
                                        VkRenderPass pass, VkImageView view)
{
    const VkFramebufferAttachmentImageInfo promise = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO,
        .flags = image->flags,
        .usage = image->usage,
        .width = image->extent.width,
        .height = image->extent.height,
        .layerCount = 1,
        .viewFormatCount = 1,
        .pViewFormats = &image->format};
    const VkFramebufferAttachmentsCreateInfo promises = {
        VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, NULL, 1, &promise};
    const VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                          .pNext = view ? NULL : &promises,
                                          .flags = view ? 0 : VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT,
                                          .renderPass = pass,
                                          .attachmentCount = 1,
                                          .pAttachments = &view,
                                          .width = promise.width,
                                          .height = promise.height,
                                          .layers = 1};
    VkFramebuffer framebuffer;
    CHECK_VK(vkCreateFramebuffer(ctx->device, &info, ctx->allocator, &framebuffer));
    OWN(ctx, framebuffer);
    return framebuffer;
}

static VkRect2D area_of(const struct image *image, struct render render)
{
    const VkRect2D everything = {.extent = {image->info.extent.width, image->info.extent.height}};
    return render.area.extent.width ? render.area : everything;
}

static VkClearValue clear_value(VkFormat format, uint32_t texel)
{
    if (format == VK_FORMAT_B8G8R8A8_UNORM)
        texel = (texel & 0xff00ff00) | (texel >> 16 & 0xff) | (texel & 0xff) << 16;
    return (VkClearValue){.color = clear_color(texel)};
}

void render_record(struct context *ctx, VkCommandBuffer commands, struct image *image,
                   struct render render)
{
    VkRenderPass pass;
    CHECK_VK((render.second_form ? create_form_2 : create_form_1)(ctx, image, &pass));
    OWN(ctx, pass);
    VkImageViewCreateInfo first = view_info(image, NULL);
    first.subresourceRange.levelCount = first.subresourceRange.layerCount = 1;
    VkImageView view = view_create_from(ctx, &first);
    const VkRenderPassAttachmentBeginInfo attachments = {
        VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, NULL, 1, &view};
    const VkClearValue clear = clear_value(image->info.format, render.texel);
    const VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .pNext = render.imageless ? &attachments : NULL,
        .renderPass = pass,
        .framebuffer =
            create_framebuffer(ctx, &image->info, pass, render.imageless ? VK_NULL_HANDLE : view),
        .renderArea = area_of(image, render),
        .clearValueCount = 1,
        .pClearValues = &clear};
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(commands);
    commands_barrier(commands);
    image->layout = VK_IMAGE_LAYOUT_GENERAL;
}

void render_run(struct context *ctx, struct image *image, struct render render)
{
    VkCommandBuffer commands = commands_begin(ctx);
    render_record(ctx, commands, image, render);
    commands_run(ctx, commands);
}

struct bytes render_over(const struct image *image, struct bytes before, struct render render)
{
    const VkRect2D area = area_of(image, render);
    const size_t pitch = 4 * (size_t)image->info.extent.width;
    const struct bytes after = bytes_copy(before.data, before.size);
    rows_write(after.data + (size_t)area.offset.y * pitch + 4 * (size_t)area.offset.x, pitch,
               area.extent.height,
               bytes_repeat(4 * (size_t)area.extent.width * area.extent.height, render.texel));
    return after;
}
