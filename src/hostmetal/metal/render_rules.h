/* Which render passes are valid. */
#ifndef HOSTMETAL_METAL_RENDER_RULES_H
#define HOSTMETAL_METAL_RENDER_RULES_H

#include "metal/command_buffer.h"
#include "metal/render_pass.h"

/* Also completes the area, from the attachments. */
bool require_valid_pass(struct call call, const struct command_buffer *commands,
                        struct render_pass *pass);
/* The attachment has a texture. */
bool require_valid_store(struct call call, const struct attachment *attachment, size_t index,
                         MTLStoreAction store);
bool store_resolves(MTLStoreAction store);
const char *attachment_name(size_t index);

#endif
