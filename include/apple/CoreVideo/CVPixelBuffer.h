/* A video frame in memory. Every function is thread-safe. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVPIXELBUFFER_H
#define HOSTMETAL_APPLE_COREVIDEO_CVPIXELBUFFER_H

#include <CoreVideo/CVImageBuffer.h>
#include <IOSurface/IOSurfaceRef.h>

typedef CVImageBufferRef CVPixelBufferRef;

typedef HOSTMETAL_OPTIONS(CVOptionFlags, CVPixelBufferLockFlags){
    kCVPixelBufferLock_ReadOnly = 1,
};

enum {
    kCVPixelFormatType_32BGRA = HOSTMETAL_FOURCC('B', 'G', 'R', 'A'),
    kCVPixelFormatType_32RGBA = HOSTMETAL_FOURCC('R', 'G', 'B', 'A'),
    kCVPixelFormatType_ARGB2101010LEPacked = HOSTMETAL_FOURCC('l', '1', '0', 'r'),
    kCVPixelFormatType_64RGBAHalf = HOSTMETAL_FOURCC('R', 'G', 'h', 'A'),
    kCVPixelFormatType_128RGBAFloat = HOSTMETAL_FOURCC('R', 'G', 'f', 'A'),
    kCVPixelFormatType_OneComponent8 = HOSTMETAL_FOURCC('L', '0', '0', '8'),
    kCVPixelFormatType_OneComponent16 = HOSTMETAL_FOURCC('L', '0', '1', '6'),
    kCVPixelFormatType_TwoComponent8 = HOSTMETAL_FOURCC('2', 'C', '0', '8'),
    kCVPixelFormatType_422YpCbCr8 = HOSTMETAL_FOURCC('2', 'v', 'u', 'y'),
    kCVPixelFormatType_422YpCbCr8_yuvs = HOSTMETAL_FOURCC('y', 'u', 'v', 's'),
    kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange = HOSTMETAL_FOURCC('4', '2', '0', 'v'),
    kCVPixelFormatType_420YpCbCr8BiPlanarFullRange = HOSTMETAL_FOURCC('4', '2', '0', 'f'),
    kCVPixelFormatType_422YpCbCr8BiPlanarVideoRange = HOSTMETAL_FOURCC('4', '2', '2', 'v'),
    kCVPixelFormatType_422YpCbCr8BiPlanarFullRange = HOSTMETAL_FOURCC('4', '2', '2', 'f'),
    kCVPixelFormatType_444YpCbCr8BiPlanarVideoRange = HOSTMETAL_FOURCC('4', '4', '4', 'v'),
    kCVPixelFormatType_444YpCbCr8BiPlanarFullRange = HOSTMETAL_FOURCC('4', '4', '4', 'f'),
    kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange = HOSTMETAL_FOURCC('x', '4', '2', '0'),
    kCVPixelFormatType_420YpCbCr10BiPlanarFullRange = HOSTMETAL_FOURCC('x', 'f', '2', '0'),
    kCVPixelFormatType_422YpCbCr10BiPlanarVideoRange = HOSTMETAL_FOURCC('x', '4', '2', '2'),
    kCVPixelFormatType_422YpCbCr10BiPlanarFullRange = HOSTMETAL_FOURCC('x', 'f', '2', '2'),
    kCVPixelFormatType_444YpCbCr10BiPlanarVideoRange = HOSTMETAL_FOURCC('x', '4', '4', '4'),
    kCVPixelFormatType_444YpCbCr10BiPlanarFullRange = HOSTMETAL_FOURCC('x', 'f', '4', '4'),
    kCVPixelFormatType_420YpCbCr8Planar = HOSTMETAL_FOURCC('y', '4', '2', '0'),
    kCVPixelFormatType_420YpCbCr8PlanarFullRange = HOSTMETAL_FOURCC('f', '4', '2', '0'),
    kCVPixelFormatType_24RGB = 24,
    kCVPixelFormatType_32ARGB = 32,
    kCVPixelFormatType_32ABGR = HOSTMETAL_FOURCC('A', 'B', 'G', 'R'),
    kCVPixelFormatType_24BGR = HOSTMETAL_FOURCC('2', '4', 'B', 'G'),
    kCVPixelFormatType_16LE565 = HOSTMETAL_FOURCC('L', '5', '6', '5'),
    kCVPixelFormatType_30RGBLEPackedWideGamut = HOSTMETAL_FOURCC('w', '3', '0', 'r'),
    kCVPixelFormatType_40ARGBLEWideGamut = HOSTMETAL_FOURCC('w', '4', '0', 'a'),
    kCVPixelFormatType_64RGBALE = HOSTMETAL_FOURCC('l', '6', '4', 'r'),
    kCVPixelFormatType_64ARGB = HOSTMETAL_FOURCC('b', '6', '4', 'a'),
    kCVPixelFormatType_OneComponent10 = HOSTMETAL_FOURCC('L', '0', '1', '0'),
    kCVPixelFormatType_OneComponent12 = HOSTMETAL_FOURCC('L', '0', '1', '2'),
    kCVPixelFormatType_OneComponent16Half = HOSTMETAL_FOURCC('L', '0', '0', 'h'),
    kCVPixelFormatType_OneComponent32Float = HOSTMETAL_FOURCC('L', '0', '0', 'f'),
    kCVPixelFormatType_TwoComponent16 = HOSTMETAL_FOURCC('2', 'C', '1', '6'),
    kCVPixelFormatType_TwoComponent16Half = HOSTMETAL_FOURCC('2', 'C', '0', 'h'),
    kCVPixelFormatType_TwoComponent32Float = HOSTMETAL_FOURCC('2', 'C', '0', 'f'),
    kCVPixelFormatType_DepthFloat16 = HOSTMETAL_FOURCC('h', 'd', 'e', 'p'),
    kCVPixelFormatType_DepthFloat32 = HOSTMETAL_FOURCC('f', 'd', 'e', 'p'),
    kCVPixelFormatType_DisparityFloat16 = HOSTMETAL_FOURCC('h', 'd', 'i', 's'),
    kCVPixelFormatType_DisparityFloat32 = HOSTMETAL_FOURCC('f', 'd', 'i', 's'),
    kCVPixelFormatType_422YpCbCr8FullRange = HOSTMETAL_FOURCC('y', 'u', 'v', 'f'),
    kCVPixelFormatType_422YpCbCr16 = HOSTMETAL_FOURCC('v', '2', '1', '6'),
    kCVPixelFormatType_444YpCbCr8 = HOSTMETAL_FOURCC('v', '3', '0', '8'),
    kCVPixelFormatType_4444YpCbCrA8 = HOSTMETAL_FOURCC('v', '4', '0', '8'),
    kCVPixelFormatType_444YpCbCr10 = HOSTMETAL_FOURCC('v', '4', '1', '0'),
    kCVPixelFormatType_4444AYpCbCr8 = HOSTMETAL_FOURCC('y', '4', '0', '8'),
    kCVPixelFormatType_4444AYpCbCr16 = HOSTMETAL_FOURCC('y', '4', '1', '6'),
    kCVPixelFormatType_422YpCbCr16BiPlanarVideoRange = HOSTMETAL_FOURCC('s', 'v', '2', '2'),
    kCVPixelFormatType_444YpCbCr16BiPlanarVideoRange = HOSTMETAL_FOURCC('s', 'v', '4', '4'),
    kCVPixelFormatType_420YpCbCr8VideoRange_8A_TriPlanar = HOSTMETAL_FOURCC('v', '0', 'a', '8'),
    kCVPixelFormatType_48RGB = HOSTMETAL_FOURCC('b', '4', '8', 'r'),
    kCVPixelFormatType_16Gray = HOSTMETAL_FOURCC('b', '1', '6', 'g'),
    kCVPixelFormatType_40ARGBLEWideGamutPremultiplied = HOSTMETAL_FOURCC('w', '4', '0', 'm'),
    kCVPixelFormatType_4444YpCbCrA8R = HOSTMETAL_FOURCC('r', '4', '0', '8'),
    kCVPixelFormatType_4444AYpCbCrFloat = HOSTMETAL_FOURCC('r', '4', 'f', 'l'),
    kCVPixelFormatType_444YpCbCr16VideoRange_16A_TriPlanar = HOSTMETAL_FOURCC('s', '4', 'a', 's'),
    /* Compressed: only a texture reaches their pixels. */
    kCVPixelFormatType_Lossless_64RGBAHalf = HOSTMETAL_FOURCC('&', 'R', 'h', 'A'),
    kCVPixelFormatType_Lossless_420YpCbCr10PackedBiPlanarFullRange =
        HOSTMETAL_FOURCC('&', 'x', 'f', '0'),
    kCVPixelFormatType_Lossless_32BGRA = HOSTMETAL_FOURCC('&', 'B', 'G', 'A'),
    kCVPixelFormatType_Lossless_420YpCbCr8BiPlanarVideoRange = HOSTMETAL_FOURCC('&', '8', 'v', '0'),
    kCVPixelFormatType_Lossless_420YpCbCr8BiPlanarFullRange = HOSTMETAL_FOURCC('&', '8', 'f', '0'),
    kCVPixelFormatType_Lossless_420YpCbCr10PackedBiPlanarVideoRange =
        HOSTMETAL_FOURCC('&', 'x', 'v', '0'),
    kCVPixelFormatType_Lossless_422YpCbCr10PackedBiPlanarVideoRange =
        HOSTMETAL_FOURCC('&', 'x', 'v', '2'),
    kCVPixelFormatType_Lossy_32BGRA = HOSTMETAL_FOURCC('-', 'B', 'G', 'A'),
    kCVPixelFormatType_Lossy_420YpCbCr8BiPlanarVideoRange = HOSTMETAL_FOURCC('-', '8', 'v', '0'),
    kCVPixelFormatType_Lossy_420YpCbCr8BiPlanarFullRange = HOSTMETAL_FOURCC('-', '8', 'f', '0'),
    kCVPixelFormatType_Lossy_420YpCbCr10PackedBiPlanarVideoRange =
        HOSTMETAL_FOURCC('-', 'x', 'v', '0'),
    kCVPixelFormatType_Lossy_422YpCbCr10PackedBiPlanarVideoRange =
        HOSTMETAL_FOURCC('-', 'x', 'v', '2'),
};

/* Attributes. A dictionary for the first, or true for the second, puts a buffer on an IOSurface. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferIOSurfacePropertiesKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferMetalCompatibilityKey;
/* So does true for any of these. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferOpenGLESCompatibilityKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferIOSurfaceOpenGLTextureCompatibilityKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferIOSurfaceOpenGLFBOCompatibilityKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferOpenGLCompatibilityKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferIOSurfaceCoreAnimationCompatibilityKey;
/* Every buffer meets these two. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferCGImageCompatibilityKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferCGBitmapContextCompatibilityKey;
/* Numbers of bytes. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferBytesPerRowAlignmentKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferPlaneAlignmentKey;
/* Numbers of pixels: a margin around the picture. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferExtendedPixelsLeftKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferExtendedPixelsRightKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferExtendedPixelsTopKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferExtendedPixelsBottomKey;
/* The arguments of CVPixelBufferCreate override these three. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferWidthKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferHeightKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferPixelFormatTypeKey;

CF_IMPLICIT_BRIDGING_ENABLED

HOSTMETAL_EXTERN CFTypeID CVPixelBufferGetTypeID(void);
HOSTMETAL_EXTERN CVReturn CVPixelBufferCreate(CFAllocatorRef allocator, size_t width, size_t height,
                                              OSType format, CFDictionaryRef attributes,
                                              CVPixelBufferRef *created);
/* A pixel buffer keeps its surface's use count raised. */
HOSTMETAL_EXTERN CVReturn CVPixelBufferCreateWithIOSurface(CFAllocatorRef allocator,
                                                           IOSurfaceRef surface,
                                                           CFDictionaryRef attributes,
                                                           CVPixelBufferRef *created);

/* On the caller's bytes, and so on no IOSurface. `release` may be NULL; it runs when the buffer
 * dies, and never after a failure. */
typedef void (*CVPixelBufferReleaseBytesCallback)(void *context, const void *bytes);
typedef void (*CVPixelBufferReleasePlanarBytesCallback)(void *context, const void *data,
                                                        size_t data_size, size_t plane_count,
                                                        const void *planes[]);
HOSTMETAL_EXTERN CVReturn CVPixelBufferCreateWithBytes(CFAllocatorRef allocator, size_t width,
                                                       size_t height, OSType format, void *bytes,
                                                       size_t bytes_per_row,
                                                       CVPixelBufferReleaseBytesCallback release,
                                                       void *context, CFDictionaryRef attributes,
                                                       CVPixelBufferRef *created);
HOSTMETAL_EXTERN CVReturn CVPixelBufferCreateWithPlanarBytes(
    CFAllocatorRef allocator, size_t width, size_t height, OSType format, void *data,
    size_t data_size, size_t plane_count, void *planes[], size_t widths[], size_t heights[],
    size_t bytes_per_row[], CVPixelBufferReleasePlanarBytesCallback release, void *context,
    CFDictionaryRef attributes, CVPixelBufferRef *created);

/* Unlike CFRetain and CFRelease, these accept NULL. */
HOSTMETAL_EXTERN CVPixelBufferRef CVPixelBufferRetain(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN void CVPixelBufferRelease(CVPixelBufferRef buffer);

HOSTMETAL_EXTERN CVReturn CVPixelBufferLockBaseAddress(CVPixelBufferRef buffer,
                                                       CVPixelBufferLockFlags flags);
HOSTMETAL_EXTERN CVReturn CVPixelBufferUnlockBaseAddress(CVPixelBufferRef buffer,
                                                         CVPixelBufferLockFlags flags);
/* Only while the buffer is locked. */
HOSTMETAL_EXTERN void *CVPixelBufferGetBaseAddress(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN void *CVPixelBufferGetBaseAddressOfPlane(CVPixelBufferRef buffer, size_t plane);

HOSTMETAL_EXTERN IOSurfaceRef CVPixelBufferGetIOSurface(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN OSType CVPixelBufferGetPixelFormatType(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetDataSize(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetWidth(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetHeight(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetBytesPerRow(CVPixelBufferRef buffer);
/* Each pointer may be NULL. */
HOSTMETAL_EXTERN void CVPixelBufferGetExtendedPixels(CVPixelBufferRef buffer, size_t *left,
                                                     size_t *right, size_t *top, size_t *bottom);
/* Repeats the picture's edges across the margin. */
HOSTMETAL_EXTERN CVReturn CVPixelBufferFillExtendedPixels(CVPixelBufferRef buffer);

/* A buffer that is not planar counts 0 planes, yet answers for plane 0. */
HOSTMETAL_EXTERN Boolean CVPixelBufferIsPlanar(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetPlaneCount(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetWidthOfPlane(CVPixelBufferRef buffer, size_t plane);
HOSTMETAL_EXTERN size_t CVPixelBufferGetHeightOfPlane(CVPixelBufferRef buffer, size_t plane);
HOSTMETAL_EXTERN size_t CVPixelBufferGetBytesPerRowOfPlane(CVPixelBufferRef buffer, size_t plane);

CF_IMPLICIT_BRIDGING_DISABLED

#endif
