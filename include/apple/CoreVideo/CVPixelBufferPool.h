/* Pixel buffers that reuse the memory of released ones. Every function is thread-safe. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVPIXELBUFFERPOOL_H
#define HOSTMETAL_APPLE_COREVIDEO_CVPIXELBUFFERPOOL_H

#include <CoreVideo/CVPixelBuffer.h>

typedef struct CF_BRIDGED_TYPE(id) __CVPixelBufferPool *CVPixelBufferPoolRef;

typedef HOSTMETAL_OPTIONS(CVOptionFlags, CVPixelBufferPoolFlushFlags){
    kCVPixelBufferPoolFlushExcessBuffers = 1,
};

/* A pool's attributes. The age is in seconds: 1 by default, and 0 for no limit. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferPoolMinimumBufferCountKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferPoolMaximumBufferAgeKey;
/* An auxiliary attribute: make no new buffer when the pool has this many. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferPoolAllocationThresholdKey;

CF_IMPLICIT_BRIDGING_ENABLED

HOSTMETAL_EXTERN CFTypeID CVPixelBufferPoolGetTypeID(void);
/* The attributes of the buffers have their width, height and format. */
HOSTMETAL_EXTERN CVReturn CVPixelBufferPoolCreate(CFAllocatorRef allocator,
                                                  CFDictionaryRef pool_attributes,
                                                  CFDictionaryRef buffer_attributes,
                                                  CVPixelBufferPoolRef *created);
HOSTMETAL_EXTERN CVPixelBufferPoolRef CVPixelBufferPoolRetain(CVPixelBufferPoolRef pool);
HOSTMETAL_EXTERN void CVPixelBufferPoolRelease(CVPixelBufferPoolRef pool);
HOSTMETAL_EXTERN CFDictionaryRef CVPixelBufferPoolGetAttributes(CVPixelBufferPoolRef pool);
HOSTMETAL_EXTERN CFDictionaryRef
CVPixelBufferPoolGetPixelBufferAttributes(CVPixelBufferPoolRef pool);
/* A surface is reused once its buffer has died and no process has it in use. */
HOSTMETAL_EXTERN CVReturn CVPixelBufferPoolCreatePixelBuffer(CFAllocatorRef allocator,
                                                             CVPixelBufferPoolRef pool,
                                                             CVPixelBufferRef *created);
HOSTMETAL_EXTERN CVReturn CVPixelBufferPoolCreatePixelBufferWithAuxAttributes(
    CFAllocatorRef allocator, CVPixelBufferPoolRef pool, CFDictionaryRef attributes,
    CVPixelBufferRef *created);
HOSTMETAL_EXTERN void CVPixelBufferPoolFlush(CVPixelBufferPoolRef pool,
                                             CVPixelBufferPoolFlushFlags flags);

CF_IMPLICIT_BRIDGING_DISABLED

#endif
