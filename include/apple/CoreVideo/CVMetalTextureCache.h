/* Metal textures on the planes of pixel buffers. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVMETALTEXTURECACHE_H
#define HOSTMETAL_APPLE_COREVIDEO_CVMETALTEXTURECACHE_H

#include <CoreVideo/CVPixelBuffer.h>
#include <Metal/Metal.h>

typedef struct CF_BRIDGED_TYPE(id) __CVMetalTextureCache *CVMetalTextureCacheRef;
typedef CVImageBufferRef CVMetalTextureRef;

#ifdef __OBJC__
#define HOSTMETAL_ID(protocol) id<protocol>
#else
#define HOSTMETAL_ID(protocol) id
#endif

/* Texture attributes, given to the cache or with an image. Both are numbers. */
HOSTMETAL_EXTERN const CFStringRef kCVMetalTextureUsage;
HOSTMETAL_EXTERN const CFStringRef kCVMetalTextureStorageMode;
/* A cache attribute. It has no effect, since the cache keeps no texture. */
HOSTMETAL_EXTERN const CFStringRef kCVMetalTextureCacheMaximumTextureAgeKey;

CF_IMPLICIT_BRIDGING_ENABLED

HOSTMETAL_EXTERN CFTypeID CVMetalTextureCacheGetTypeID(void);
HOSTMETAL_EXTERN CVReturn CVMetalTextureCacheCreate(CFAllocatorRef allocator,
                                                    CFDictionaryRef cache_attributes,
                                                    HOSTMETAL_ID(MTLDevice) device,
                                                    CFDictionaryRef texture_attributes,
                                                    CVMetalTextureCacheRef *created);
/* The image must be on an IOSurface. The result keeps the image alive. */
HOSTMETAL_EXTERN CVReturn CVMetalTextureCacheCreateTextureFromImage(
    CFAllocatorRef allocator, CVMetalTextureCacheRef cache, CVImageBufferRef image,
    CFDictionaryRef texture_attributes, MTLPixelFormat format, size_t width, size_t height,
    size_t plane, CVMetalTextureRef *created);
HOSTMETAL_EXTERN void CVMetalTextureCacheFlush(CVMetalTextureCacheRef cache, CVOptionFlags options);

HOSTMETAL_EXTERN CFTypeID CVMetalTextureGetTypeID(void);
/* Borrowed. */
HOSTMETAL_EXTERN HOSTMETAL_ID(MTLTexture)
    CVMetalTextureGetTexture(CVMetalTextureRef image) NS_RETURNS_NOT_RETAINED;
/* True: the first row is the top one. */
HOSTMETAL_EXTERN Boolean CVMetalTextureIsFlipped(CVMetalTextureRef image);
/* The corners of the clean aperture, from 0 to 1. */
HOSTMETAL_EXTERN void CVMetalTextureGetCleanTexCoords(CVMetalTextureRef image, float lower_left[2],
                                                      float lower_right[2], float upper_right[2],
                                                      float upper_left[2]);

#undef HOSTMETAL_ID

CF_IMPLICIT_BRIDGING_DISABLED

#endif
