/* A texture as the engine sees it. */
#ifndef HOSTMETAL_SHADING_TEXTURE_FACE_H
#define HOSTMETAL_SHADING_TEXTURE_FACE_H

#include "metal/texture_region.h"
#include "shading/engine_link.h"

/* The kind of number that a shader gets from it. */
enum hm_scalar format_scalar(const struct format *format);
/* The format is not a compressed one. */
void describe_texture(const struct texture *texture, struct hm_texture *face);
/* For a part that starts at the corner of its level. */
void describe_attachment(struct texture_part part, struct hm_texture *face);
struct shader_aspect describe_aspect(struct texture_part part, bool is_stencil);

#endif
