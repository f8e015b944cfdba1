/* The work at the two ends of a render pass. The pass is valid, and the attachment has a texture.
 */
#ifndef HOSTMETAL_METAL_RENDER_COMMANDS_H
#define HOSTMETAL_METAL_RENDER_COMMANDS_H

#include "metal/command_buffer.h"
#include "metal/render_pass.h"

void record_load(struct call call, struct command_buffer *commands, const struct render_pass *pass,
                 size_t index);
void record_resolve(struct call call, struct command_buffer *commands,
                    const struct render_pass *pass, size_t index);

#endif
