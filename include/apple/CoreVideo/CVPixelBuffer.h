/* A video frame in memory. Every function is thread-safe. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVPIXELBUFFER_H
#define HOSTMETAL_APPLE_COREVIDEO_CVPIXELBUFFER_H

#include <IOSurface/IOSurfaceRef.h>

typedef struct __CVBuffer *CVBufferRef;
typedef CVBufferRef CVImageBufferRef, CVPixelBufferRef;
typedef uint64_t CVOptionFlags;

typedef HOSTMETAL_OPTIONS(int32_t, CVReturn){
    kCVReturnSuccess = 0,
    kCVReturnError = -6660,
    kCVReturnInvalidArgument = -6661,
    kCVReturnAllocationFailed = -6662,
    kCVReturnInvalidPixelFormat = -6680,
    kCVReturnInvalidSize = -6681,
    kCVReturnInvalidPixelBufferAttributes = -6682,
    kCVReturnPixelBufferNotMetalCompatible = -6684,
};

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
};

/* Attributes. A dictionary for the first, or true for the second, puts a buffer on an IOSurface. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferIOSurfacePropertiesKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferMetalCompatibilityKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferBytesPerRowAlignmentKey;
/* The arguments of CVPixelBufferCreate override these three. */
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferWidthKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferHeightKey;
HOSTMETAL_EXTERN const CFStringRef kCVPixelBufferPixelFormatTypeKey;

HOSTMETAL_EXTERN CFTypeID CVPixelBufferGetTypeID(void);
HOSTMETAL_EXTERN CVReturn CVPixelBufferCreate(CFAllocatorRef allocator, size_t width, size_t height,
                                              OSType format, CFDictionaryRef attributes,
                                              CVPixelBufferRef *created);
/* A pixel buffer keeps its surface's use count raised. */
HOSTMETAL_EXTERN CVReturn CVPixelBufferCreateWithIOSurface(CFAllocatorRef allocator,
                                                           IOSurfaceRef surface,
                                                           CFDictionaryRef attributes,
                                                           CVPixelBufferRef *created);

/* Unlike CFRetain and CFRelease, these accept NULL. */
HOSTMETAL_EXTERN CVBufferRef CVBufferRetain(CVBufferRef buffer);
HOSTMETAL_EXTERN void CVBufferRelease(CVBufferRef buffer);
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

/* A buffer that is not planar counts 0 planes, yet answers for plane 0. */
HOSTMETAL_EXTERN Boolean CVPixelBufferIsPlanar(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetPlaneCount(CVPixelBufferRef buffer);
HOSTMETAL_EXTERN size_t CVPixelBufferGetWidthOfPlane(CVPixelBufferRef buffer, size_t plane);
HOSTMETAL_EXTERN size_t CVPixelBufferGetHeightOfPlane(CVPixelBufferRef buffer, size_t plane);
HOSTMETAL_EXTERN size_t CVPixelBufferGetBytesPerRowOfPlane(CVPixelBufferRef buffer, size_t plane);

#endif
