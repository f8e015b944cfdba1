/* The methods that make a view of a texture. */
#ifndef HOSTMETAL_METAL_TEXTURE_VIEW_H
#define HOSTMETAL_METAL_TEXTURE_VIEW_H

#include "metal/texture.h"

struct texture *texture_new_format_view(struct texture *self, SEL selector, MTLPixelFormat format);
struct texture *texture_new_view(struct texture *self, SEL selector, MTLPixelFormat format,
                                 MTLTextureType type, NSRange levels, NSRange slices);
struct texture *texture_new_swizzled_view(struct texture *self, SEL selector, MTLPixelFormat format,
                                          MTLTextureType type, NSRange levels, NSRange slices,
                                          MTLTextureSwizzleChannels swizzle);

#endif
