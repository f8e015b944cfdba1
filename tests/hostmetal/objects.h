/* What the Objective-C tests of the frameworks share. Every object here is autoreleased. */
#ifndef TESTS_HOSTMETAL_OBJECTS_H
#define TESTS_HOSTMETAL_OBJECTS_H

#include <Metal/Metal.h>

#include "hostmetal/peer.h"

#ifdef __OBJC__
#define DEVICE ((__bridge id<MTLDevice>)device)

/* Private, for any use, and with one level. */
MTLTextureDescriptor *describe(MTLPixelFormat format, NSUInteger width, NSUInteger height);
MTLTextureDescriptor *describe_multisample(MTLPixelFormat format, NSUInteger width,
                                           NSUInteger height, NSUInteger samples);
id<MTLTexture> make_texture(MTLTextureDescriptor *descriptor);
id<MTLBuffer> make_buffer(NSUInteger length);
/* A texture, and a buffer on the same bytes. */
id<MTLTexture> make_placed_texture(MTLTextureDescriptor *descriptor, id<MTLBuffer> *bytes);

/* On a queue of its own. */
id<MTLCommandBuffer> begin_commands(void);
/* Expects success. */
void run_commands(id<MTLCommandBuffer> commands);

void run_blits(void (^encode)(id<MTLBlitCommandEncoder> blit));

MTLSize level_size(id<MTLTexture> texture, NSUInteger level);
/* Both use a blit, and packed rows of `texel_size` bytes a texel. */
void *read_texels(id<MTLTexture> texture, NSUInteger slice, NSUInteger level, size_t texel_size,
                  MTLBlitOption option);
void write_texels(id<MTLTexture> texture, NSUInteger slice, NSUInteger level, size_t texel_size,
                  MTLRegion region, const void *texels);

MTLRenderPassColorAttachmentDescriptor *color_of(MTLRenderPassDescriptor *pass, NSUInteger index);
MTLRenderPassDescriptor *clearing_pass(id<MTLTexture> texture, MTLClearColor color);
void run_pass(MTLRenderPassDescriptor *pass);
#endif

#endif
