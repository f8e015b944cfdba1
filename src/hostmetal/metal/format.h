/* What hostmetal knows of each pixel format. */
#ifndef HOSTMETAL_METAL_FORMAT_H
#define HOSTMETAL_METAL_FORMAT_H

#include <Metal/MTLPixelFormat.h>

#include "runtime/refusal.h"

enum format_kind {
    FORMAT_COLOR,
    FORMAT_COMPRESSED,
    FORMAT_SUBSAMPLED,
    FORMAT_DEPTH,
    FORMAT_STENCIL,
    /* Depth, then stencil: 3 + 1 bytes of a 4-byte texel, or 4 + 1 of an 8-byte one. */
    FORMAT_DEPTH_STENCIL,
    FORMAT_STENCIL_VIEW,
};

enum format_encoding {
    ENCODING_UINT,
    ENCODING_SINT,
    ENCODING_UNORM,
    ENCODING_SRGB,
    ENCODING_SNORM,
    ENCODING_FLOAT,
    ENCODING_SHARED_EXPONENT,
};

struct format {
    const char *name;
    MTLPixelFormat value;
    MTLPixelFormat family; /* Formats that are not colour can view only their own family. */
    enum format_kind kind;
    enum format_encoding encoding;
    uint8_t bytes, block_width, block_height;
    uint8_t bits[4]; /* A colour's channels, from the lowest bit up. */
};

/* NULL for a value that is no format. */
const struct format *format_find(MTLPixelFormat value);
/* NULL with a refusal. */
const struct format *require_format(struct call call, MTLPixelFormat value);
bool format_is_filterable(const struct format *format);
bool format_has_depth(const struct format *format);
bool format_has_stencil(const struct format *format);
/* Where the stencil byte is in a texel. */
size_t format_stencil_offset(const struct format *format);
/* Whether a texture of one can be viewed as the other. */
bool formats_are_compatible(const struct format *first, const struct format *second);
bool formats_differ_only_in_srgb(const struct format *first, const struct format *second);

#endif
