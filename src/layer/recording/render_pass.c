#include "recording/render_pass.h"

#include "util/chain.h"

bool layout_allows_drawing(VkImageLayout layout, bool is_stencil)
{
    switch (layout) {
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL:
        return false;
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
        return is_stencil;
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
        return !is_stencil;
    default:
        return true;
    }
}

enum use_kind attachment_access(const struct attachment_use *aspect)
{
    const bool is_used = aspect->is_drawn || aspect->is_resolved || aspect->is_input;
    if ((is_used && aspect->load == VK_ATTACHMENT_LOAD_OP_CLEAR) ||
        (aspect->is_resolved && !aspect->is_drawn && !aspect->is_input))
        return USE_OVERWRITE;
    /* Without a store, the attachment is written only if a draw does write it. */
    if (aspect->is_drawn && aspect->store == VK_ATTACHMENT_STORE_OP_NONE)
        return USE_STORAGE;
    /* Texels survive DONT_CARE on the alias path, so they are loaded for it here. */
    return aspect->is_drawn || aspect->is_resolved ? USE_MODIFY : USE_READ;
}

static void render_pass_finish(struct device *device, struct object *object)
{
    struct render_pass *pass = (struct render_pass *)object;
    if (pass->object.handle)
        device->next.DestroyRenderPass(device->handle, OBJECT_HANDLE(VkRenderPass, pass),
                                       pass->object.callbacks);
}

static struct render_pass *render_pass_new(struct device *device, uint32_t count,
                                           const VkAllocationCallbacks *callbacks)
{
    struct render_pass *pass =
        object_new(device, OBJECT_RENDER_PASS, sizeof(*pass) + count * sizeof(pass->attachments[0]),
                   render_pass_finish, callbacks);
    if (pass)
        pass->attachment_count = count;
    return pass;
}

enum role {
    DRAWN,
    RESOLVED,
    INPUT
};

static void refer(struct render_pass *pass, enum role role, uint32_t view_mask, uint32_t index,
                  VkImageLayout layout, VkImageLayout stencil_layout)
{
    if (index >= pass->attachment_count)
        return;
    struct attachment *attachment = &pass->attachments[index];
    attachment->view_mask |= view_mask;
    for (int is_stencil = 0; is_stencil < 2; is_stencil++) {
        struct attachment_use *aspect = is_stencil ? &attachment->stencil : &attachment->main;
        const bool draws = role == DRAWN &&
                           layout_allows_drawing(is_stencil ? stencil_layout : layout, is_stencil);
        aspect->is_drawn |= draws;
        aspect->is_resolved |= role == RESOLVED;
        aspect->is_input |= role != RESOLVED && !draws;
    }
}

static void refer_all(struct render_pass *pass, enum role role, uint32_t view_mask, uint32_t count,
                      const VkAttachmentReference *references)
{
    for (uint32_t i = 0; references && i < count; i++)
        refer(pass, role, view_mask, references[i].attachment, references[i].layout,
              references[i].layout);
}

static void refer_all2(struct render_pass *pass, enum role role, uint32_t view_mask, uint32_t count,
                       const VkAttachmentReference2 *references)
{
    for (uint32_t i = 0; references && i < count; i++) {
        const VkAttachmentReference2 *reference = &references[i];
        const VkAttachmentReferenceStencilLayout *stencil =
            CHAIN_FIND(reference->pNext, VkAttachmentReferenceStencilLayout,
                       ATTACHMENT_REFERENCE_STENCIL_LAYOUT);
        refer(pass, role, view_mask, reference->attachment, reference->layout,
              stencil ? stencil->stencilLayout : reference->layout);
    }
}

#define ATTACHMENT_OF(description)                                                                 \
    ((struct attachment){                                                                          \
        .main = {.initial = (description).initialLayout,                                           \
                 .final = (description).finalLayout,                                               \
                 .load = (description).loadOp,                                                     \
                 .store = (description).storeOp},                                                  \
        .stencil = {.initial = (description).initialLayout,                                        \
                    .final = (description).finalLayout,                                            \
                    .load = (description).stencilLoadOp,                                           \
                    .store = (description).stencilStoreOp},                                        \
    })

#define REFER_SUBPASS(refer_all, pass, subpass, view_mask)                                         \
    (refer_all(pass, INPUT, view_mask, (subpass)->inputAttachmentCount,                            \
               (subpass)->pInputAttachments),                                                      \
     refer_all(pass, DRAWN, view_mask, (subpass)->colorAttachmentCount,                            \
               (subpass)->pColorAttachments),                                                      \
     refer_all(pass, RESOLVED, view_mask, (subpass)->colorAttachmentCount,                         \
               (subpass)->pResolveAttachments),                                                    \
     refer_all(pass, DRAWN, view_mask, 1, (subpass)->pDepthStencilAttachment))

/* Returns whether the driver's description must change. */
static bool leave_initial_layouts(struct render_pass *pass)
{
    bool changes = false;
    for (uint32_t i = 0; i < 2 * pass->attachment_count; i++) {
        struct attachment_use *aspect =
            i % 2 ? &pass->attachments[i / 2].stencil : &pass->attachments[i / 2].main;
        if (layout_is_initial(aspect->initial)) {
            aspect->before = aspect->initial;
            aspect->initial = VK_IMAGE_LAYOUT_GENERAL;
            changes = true;
        }
    }
    return changes;
}

static VkResult create_below(struct device *device, struct render_pass *pass,
                             VkRenderPassCreateInfo info, const VkAllocationCallbacks *callbacks,
                             VkRenderPass *out)
{
    if (!leave_initial_layouts(pass))
        return device->next.CreateRenderPass(device->handle, &info, callbacks, out);
    VkAttachmentDescription *changed =
        host_alloc(device->callbacks, info.attachmentCount * sizeof(*changed),
                   VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!changed)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info.attachmentCount; i++) {
        changed[i] = info.pAttachments[i];
        changed[i].initialLayout = pass->attachments[i].main.initial;
    }
    info.pAttachments = changed;
    const VkResult result = device->next.CreateRenderPass(device->handle, &info, callbacks, out);
    host_free(changed);
    return result;
}

static VkResult create_below2(struct device *device, struct render_pass *pass,
                              VkRenderPassCreateInfo2 info, const VkAllocationCallbacks *callbacks,
                              VkRenderPass *out)
{
    if (!leave_initial_layouts(pass))
        return device->next.CreateRenderPass2(device->handle, &info, callbacks, out);
    VkAttachmentDescription2 *changed =
        host_alloc(device->callbacks, info.attachmentCount * sizeof(*changed),
                   VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    VkAttachmentDescriptionStencilLayout *stencils =
        host_alloc(device->callbacks, info.attachmentCount * sizeof(*stencils),
                   VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    for (uint32_t i = 0; changed && stencils && i < info.attachmentCount; i++) {
        const struct attachment *attachment = &pass->attachments[i];
        changed[i] = info.pAttachments[i];
        changed[i].initialLayout = attachment->main.initial;
        stencils[i] = (VkAttachmentDescriptionStencilLayout){
            VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT, NULL,
            attachment->stencil.initial, attachment->stencil.final};
        if (attachment->stencil.before && chain_find(changed[i].pNext, stencils[i].sType))
            changed[i].pNext = &stencils[i];
    }
    info.pAttachments = changed;
    const VkResult result =
        changed && stencils ? device->next.CreateRenderPass2(device->handle, &info, callbacks, out)
                            : VK_ERROR_OUT_OF_HOST_MEMORY;
    host_free(stencils);
    host_free(changed);
    return result;
}

VkResult hook_CreateRenderPass(VkDevice handle, const VkRenderPassCreateInfo *info,
                               const VkAllocationCallbacks *callbacks, VkRenderPass *out)
{
    struct device *device = device_of(handle);
    struct render_pass *pass = render_pass_new(device, info->attachmentCount, callbacks);
    if (!pass)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->attachmentCount; i++)
        pass->attachments[i] = ATTACHMENT_OF(info->pAttachments[i]);
    const VkRenderPassMultiviewCreateInfo *multiview =
        CHAIN_FIND(info->pNext, VkRenderPassMultiviewCreateInfo, RENDER_PASS_MULTIVIEW_CREATE_INFO);
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        const uint32_t view_mask =
            multiview && i < multiview->subpassCount ? multiview->pViewMasks[i] : 0;
        REFER_SUBPASS(refer_all, pass, &info->pSubpasses[i], view_mask);
    }
    VkResult result = create_below(device, pass, *info, callbacks, out);
    OBJECT_PUBLISH(device, pass, out, result);
    return result;
}

VkResult hook_CreateRenderPass2(VkDevice handle, const VkRenderPassCreateInfo2 *info,
                                const VkAllocationCallbacks *callbacks, VkRenderPass *out)
{
    struct device *device = device_of(handle);
    struct render_pass *pass = render_pass_new(device, info->attachmentCount, callbacks);
    if (!pass)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->attachmentCount; i++) {
        pass->attachments[i] = ATTACHMENT_OF(info->pAttachments[i]);
        const VkAttachmentDescriptionStencilLayout *stencil =
            CHAIN_FIND(info->pAttachments[i].pNext, VkAttachmentDescriptionStencilLayout,
                       ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT);
        if (stencil) {
            pass->attachments[i].stencil.initial = stencil->stencilInitialLayout;
            pass->attachments[i].stencil.final = stencil->stencilFinalLayout;
        }
    }
    for (const VkSubpassDescription2 *subpass = info->pSubpasses;
         subpass < info->pSubpasses + info->subpassCount; subpass++) {
        REFER_SUBPASS(refer_all2, pass, subpass, subpass->viewMask);
        /* It may resolve one aspect only, so it counts as drawing. */
        const VkSubpassDescriptionDepthStencilResolve *resolve =
            CHAIN_FIND(subpass->pNext, VkSubpassDescriptionDepthStencilResolve,
                       SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
        if (resolve)
            refer_all2(pass, DRAWN, subpass->viewMask, 1, resolve->pDepthStencilResolveAttachment);
    }
    VkResult result = create_below2(device, pass, *info, callbacks, out);
    OBJECT_PUBLISH(device, pass, out, result);
    return result;
}

void hook_DestroyRenderPass(VkDevice handle, VkRenderPass pass,
                            const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_RENDER_PASS, HANDLE_BITS(pass));
}
