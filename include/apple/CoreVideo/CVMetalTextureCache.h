/* Metal textures on the planes of pixel buffers. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVMETALTEXTURECACHE_H
#define HOSTMETAL_APPLE_COREVIDEO_CVMETALTEXTURECACHE_H

#include <CoreVideo/CVPixelBuffer.h>
#include <Metal/Metal.h>

typedef struct __CVMetalTextureCache *CVMetalTextureCacheRef;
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
HOSTMETAL_EXTERN HOSTMETAL_ID(MTLTexture) CVMetalTextureGetTexture(CVMetalTextureRef image);
/* True: the first row is the top one. */
HOSTMETAL_EXTERN Boolean CVMetalTextureIsFlipped(CVMetalTextureRef image);

#undef HOSTMETAL_ID

#endif
