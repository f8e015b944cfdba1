/* Buffers. */
#ifndef HOSTMETAL_APPLE_METAL_MTLBUFFER_H
#define HOSTMETAL_APPLE_METAL_MTLBUFFER_H

#include <Metal/MTLResource.h>

#ifdef __OBJC__
@protocol MTLBuffer <MTLResource>
@property(readonly) NSUInteger length;
- (void *)contents NS_RETURNS_INNER_POINTER;
- (void)didModifyRange:(NSRange)range;
- (id<MTLTexture>)newTextureWithDescriptor:(MTLTextureDescriptor *)descriptor
                                    offset:(NSUInteger)offset
                               bytesPerRow:(NSUInteger)bytesPerRow;

/* hostmetal's own hint, which Apple's Metal lacks: ask respondsToSelector: first. */
@optional
- (void)hostmetalSeal;
@end
#endif

#endif
