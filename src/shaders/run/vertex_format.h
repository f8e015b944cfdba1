/* The formats of vertex attributes. */
#ifndef SHADERS_RUN_VERTEX_FORMAT_H
#define SHADERS_RUN_VERTEX_FORMAT_H

#include "engine.h"

struct vertex_format;

/* NULL for a value that is no MTLVertexFormat, or one that is not built. */
const struct vertex_format *vertex_format_find(size_t value);
enum hm_scalar vertex_format_scalar(const struct vertex_format *format);
size_t vertex_format_size(const struct vertex_format *format);
/* `wanted` is the format's own kind of number, or HM_REAL. */
union hm_value vertex_format_decode(const struct vertex_format *format, const uint8_t *bytes,
                                    enum hm_scalar wanted);

#endif
