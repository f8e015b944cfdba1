/* Framebuffers, and the start of a render pass in both its forms. */
#include "core/own_commands.h"
#include "recording/barriers.h"
#include "recording/command_buffer.h"
#include "recording/render_pass.h"
#include "util/chain.h"
#include "util/numbers.h"

struct framebuffer {
    struct object object;
    uint32_t layers;
    uint32_t view_count; /* 0 when it is imageless. */
    VkImageView views[];
};

static void framebuffer_finish(struct device *device, struct object *object)
{
    struct framebuffer *framebuffer = (struct framebuffer *)object;
    if (framebuffer->object.handle)
        device->next.DestroyFramebuffer(device->handle, OBJECT_HANDLE(VkFramebuffer, framebuffer),
                                        framebuffer->object.callbacks);
}

VkResult hook_CreateFramebuffer(VkDevice handle, const VkFramebufferCreateInfo *info,
                                const VkAllocationCallbacks *callbacks, VkFramebuffer *out)
{
    struct device *device = device_of(handle);
    const uint32_t count =
        info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT ? 0 : info->attachmentCount;
    struct framebuffer *framebuffer =
        object_new(device, OBJECT_FRAMEBUFFER, sizeof(*framebuffer) + count * sizeof(VkImageView),
                   framebuffer_finish, callbacks);
    if (!framebuffer)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    framebuffer->layers = info->layers;
    framebuffer->view_count = count;
    for (uint32_t i = 0; i < count; i++)
        framebuffer->views[i] = info->pAttachments[i];
    VkResult result = device->next.CreateFramebuffer(handle, info, callbacks, out);
    OBJECT_PUBLISH(device, framebuffer, out, result);
    return result;
}

void hook_DestroyFramebuffer(VkDevice handle, VkFramebuffer framebuffer,
                             const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_FRAMEBUFFER, HANDLE_BITS(framebuffer));
}

/* What one render pass instance covers. */
struct area {
    const struct device *device;
    VkCommandBuffer commands;
    VkRect2D rectangle;
    uint32_t layers, view_mask;
};

static void follow_layers(const struct area *area, const struct image_view *view, struct use use,
                          uint32_t first, uint32_t count)
{
    if (first >= view->range.layerCount)
        return;
    count = MIN(count, view->range.layerCount - first);
    if (image_view_slices_volume(view)) {
        use.box.offset.z += (int32_t)first;
        use.box.extent.depth = count;
    } else {
        use.range.baseArrayLayer += first;
        use.range.layerCount = count;
    }
    record_use(area->device, area->commands, use);
}

/* `aspects` is 0 for those of the view. */
static void follow_attachment(const struct area *area, const struct image_view *view,
                              VkImageAspectFlags aspects, enum use_kind kind, VkImageLayout layout)
{
    struct use use = use_of_view(view, kind, layout);
    if (aspects)
        use.range.aspectMask = aspects;
    /* The area counts the view's texels, which for a view of blocks are not the image's. */
    if (kind != USE_READ && view->image->shared->planes[0].format->block_width > 1)
        use.kind = USE_STORAGE;
    use.box.offset.x = area->rectangle.offset.x;
    use.box.offset.y = area->rectangle.offset.y;
    use.box.extent.width = area->rectangle.extent.width;
    use.box.extent.height = area->rectangle.extent.height;
    if (!area->view_mask)
        follow_layers(area, view, use, 0, area->layers);
    for (uint32_t mask = area->view_mask; mask; mask &= mask - 1)
        follow_layers(area, view, use, (uint32_t)__builtin_ctz(mask), 1);
}

/* One aspect of an attachment's view. */
struct attached {
    VkImageAspectFlags aspects;
    const struct attachment_use *use;
};

/* A pass uses every aspect of a depth-stencil image, whatever the view names. Returns the count. */
static uint32_t list_aspects(const struct image_view *view, const struct attachment *attachment,
                             struct attached aspects[2])
{
    const struct format *format = view->image->format;
    const bool by_aspect = format && format_has_depth_or_stencil(format);
    const uint32_t count = by_aspect ? format_part_count(format) : 1;
    for (uint32_t i = 0; i < count; i++) {
        aspects[i].aspects = by_aspect ? format_part(format, i).aspect : view->range.aspectMask;
        aspects[i].use = aspects[i].aspects == VK_IMAGE_ASPECT_STENCIL_BIT ? &attachment->stencil
                                                                           : &attachment->main;
    }
    return count;
}

static void leave_initial_layout(struct device *device, VkCommandBuffer commands,
                                 const struct image_view *view, struct attached aspect)
{
    VkImageSubresourceRange range = use_of_view(view, USE_TRANSITION, aspect.use->before).range;
    range.aspectMask = aspect.aspects;
    if (view->image->kind.type == VK_IMAGE_TYPE_3D)
        range.layerCount = VK_REMAINING_ARRAY_LAYERS;
    const VkImageMemoryBarrier barrier = full_transition(OBJECT_HANDLE(VkImage, view->image), range,
                                                         aspect.use->before, aspect.use->initial);
    VkImageMemoryBarrier *copy = NULL;
    record_full_barrier(device, commands, 1,
                        follow_barriers(device, commands, BARRIER_ALONE, 1, &barrier, &copy));
    host_free(copy);
}

static void follow_pass_attachment(struct device *device, const struct area *area,
                                   const struct image_view *view,
                                   const struct attachment *attachment)
{
    struct command_buffer *commands = find_command_buffer(device, area->commands);
    struct attached aspects[2];
    const uint32_t count = commands ? list_aspects(view, attachment, aspects) : 0;
    /* Unless each has a layout of its own, a barrier must name both aspects. */
    if (count == 2 && aspects[0].use->before && aspects[0].use->before == aspects[1].use->before) {
        leave_initial_layout(
            device, area->commands, view,
            (struct attached){aspects[0].aspects | aspects[1].aspects, aspects[0].use});
    } else {
        for (uint32_t i = 0; i < count; i++) {
            if (aspects[i].use->before)
                leave_initial_layout(device, area->commands, view, aspects[i]);
        }
    }
    for (uint32_t i = 0; i < count && image_is_followed(view->image); i++)
        follow_attachment(area, view, aspects[i].aspects, attachment_access(aspects[i].use),
                          aspects[i].use->initial);
    for (uint32_t i = 0; i < count; i++) {
        struct use transition = use_of_view(view, USE_TRANSITION, aspects[i].use->initial);
        transition.range.aspectMask = aspects[i].aspects;
        transition.new_layout = aspects[i].use->final;
        command_buffer_add_transition(device, commands, view->image, transition);
    }
}

static void follow_pass(struct device *device, VkCommandBuffer commands,
                        const VkRenderPassBeginInfo *info)
{
    const struct render_pass *pass = find_render_pass(device, info->renderPass);
    const struct framebuffer *framebuffer = find_framebuffer(device, info->framebuffer);
    if (!pass || !framebuffer)
        return;
    const VkRenderPassAttachmentBeginInfo *late =
        framebuffer->view_count ? NULL
                                : CHAIN_FIND(info->pNext, VkRenderPassAttachmentBeginInfo,
                                             RENDER_PASS_ATTACHMENT_BEGIN_INFO);
    const VkImageView *views = late ? late->pAttachments : framebuffer->views;
    const uint32_t count = late ? late->attachmentCount : framebuffer->view_count;
    for (uint32_t i = 0; i < count && i < pass->attachment_count; i++) {
        const struct image_view *view = find_image_view(device, views[i]);
        const struct area area = {device, commands, info->renderArea, framebuffer->layers,
                                  pass->attachments[i].view_mask};
        if (view && view->image)
            follow_pass_attachment(device, &area, view, &pass->attachments[i]);
    }
}

void hook_CmdBeginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
                             VkSubpassContents contents)
{
    struct device *device = device_of(commands);
    follow_pass(device, commands, info);
    device->next.CmdBeginRenderPass(commands, info, contents);
}

void hook_CmdBeginRenderPass2(VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
                              const VkSubpassBeginInfo *subpass)
{
    struct device *device = device_of(commands);
    follow_pass(device, commands, info);
    device->next.CmdBeginRenderPass2(commands, info, subpass);
}

static void follow_dynamic(const struct area *area, const VkRenderingAttachmentInfo *info,
                           VkImageAspectFlags aspects, VkRenderingFlags flags)
{
    if (!info || !info->imageView)
        return;
    const struct image_view *view = find_followed_view(area->device, info->imageView);
    if (view) {
        const bool draws =
            layout_allows_drawing(info->imageLayout, aspects == VK_IMAGE_ASPECT_STENCIL_BIT);
        const struct attachment_use aspect = {
            .load = flags & VK_RENDERING_RESUMING_BIT ? VK_ATTACHMENT_LOAD_OP_LOAD : info->loadOp,
            .store = info->storeOp,
            .is_drawn = draws,
            .is_input = !draws,
        };
        follow_attachment(area, view, aspects, attachment_access(&aspect), info->imageLayout);
    }
    const struct image_view *resolved =
        info->resolveMode ? find_followed_view(area->device, info->resolveImageView) : NULL;
    if (resolved)
        follow_attachment(area, resolved, aspects, USE_OVERWRITE, info->resolveImageLayout);
}

static void follow_side_input(const struct area *area, VkImageView handle, VkImageLayout layout)
{
    const struct image_view *view = find_followed_view(area->device, handle);
    if (view)
        record_use(area->device, area->commands, use_of_view(view, USE_READ, layout));
}

static void follow_rendering(const struct device *device, VkCommandBuffer commands,
                             const VkRenderingInfo *info)
{
    const struct area area = {device, commands, info->renderArea, info->layerCount, info->viewMask};
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        follow_dynamic(&area, &info->pColorAttachments[i], 0, info->flags);
    follow_dynamic(&area, info->pDepthAttachment, VK_IMAGE_ASPECT_DEPTH_BIT, info->flags);
    follow_dynamic(&area, info->pStencilAttachment, VK_IMAGE_ASPECT_STENCIL_BIT, info->flags);
    const VkRenderingFragmentShadingRateAttachmentInfoKHR *rate =
        CHAIN_FIND(info->pNext, VkRenderingFragmentShadingRateAttachmentInfoKHR,
                   RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR);
    if (rate)
        follow_side_input(&area, rate->imageView, rate->imageLayout);
    const VkRenderingFragmentDensityMapAttachmentInfoEXT *density =
        CHAIN_FIND(info->pNext, VkRenderingFragmentDensityMapAttachmentInfoEXT,
                   RENDERING_FRAGMENT_DENSITY_MAP_ATTACHMENT_INFO_EXT);
    if (density)
        follow_side_input(&area, density->imageView, density->imageLayout);
}

void hook_CmdBeginRendering(VkCommandBuffer commands, const VkRenderingInfo *info)
{
    const struct device *device = device_of(commands);
    if (!is_zero(&device->watched_images))
        follow_rendering(device, commands, info);
    device->next.CmdBeginRendering(commands, info);
}
