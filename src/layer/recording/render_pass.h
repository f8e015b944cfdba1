/* What a VkRenderPass does to each attachment. */
#ifndef LAYER_RECORDING_RENDER_PASS_H
#define LAYER_RECORDING_RENDER_PASS_H

#include "recording/use.h"

/* Of an attachment's colour or depth, or of its stencil. */
struct attachment_use {
    VkImageLayout initial, final;
    /* An initial layout, such as PREINITIALIZED, that the driver's image may lack; else UNDEFINED.
     * A barrier takes the image from it to GENERAL, which is then `initial`. */
    VkImageLayout before;
    VkAttachmentLoadOp load;
    VkAttachmentStoreOp store;
    bool is_drawn, is_resolved, is_input;
};

struct attachment {
    struct attachment_use main, stencil;
    uint32_t view_mask;
};

struct render_pass {
    struct object object;
    uint32_t attachment_count;
    struct attachment attachments[];
};

/* Whether a subpass with the attachment in this layout can write the aspect. */
bool layout_allows_drawing(VkImageLayout layout, bool is_stencil);
enum use_kind attachment_access(const struct attachment_use *aspect);

#endif
