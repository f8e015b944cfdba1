/* An image in memory that processes can share. Every function is thread-safe. */
#ifndef HOSTMETAL_APPLE_IOSURFACE_IOSURFACEREF_H
#define HOSTMETAL_APPLE_IOSURFACE_IOSURFACEREF_H

#include <CoreFoundation/CoreFoundation.h>
#include <IOKit/IOReturn.h>
#include <mach/mach.h>

typedef struct CF_BRIDGED_TYPE(id) __IOSurface *IOSurfaceRef;
typedef uint32_t IOSurfaceID;

#define kIOSurfaceSuccess kIOReturnSuccess

typedef HOSTMETAL_OPTIONS(uint32_t, IOSurfaceLockOptions){
    kIOSurfaceLockReadOnly = 1,
    kIOSurfaceLockAvoidSync = 2,
};

enum {
    kIOSurfaceDefaultCache = 0,
    kIOSurfaceInhibitCache = 1,
    kIOSurfaceWriteThruCache = 2,
    kIOSurfaceCopybackCache = 3,
    kIOSurfaceWriteCombineCache = 4,
    kIOSurfaceMapCacheShift = 8,
    kIOSurfaceMapDefaultCache = 0,
    kIOSurfaceMapInhibitCache = 0x100,
    kIOSurfaceMapWriteThruCache = 0x200,
    kIOSurfaceMapCopybackCache = 0x300,
    kIOSurfaceMapWriteCombineCache = 0x400,
};

/* Keys of a surface's properties. The values are numbers, but for the last two. */
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceWidth;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceHeight;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePixelFormat;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceBytesPerElement;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceElementWidth;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceElementHeight;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceBytesPerRow;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceOffset;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceAllocSize;
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceIsGlobal;  /* A boolean. */
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneInfo; /* An array of dictionaries. */
/* Accepted, and without effect here. */
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceCacheMode, kIOSurfaceName;
/* A key for an attached value. */
HOSTMETAL_EXTERN const CFStringRef kIOSurfaceColorSpace;

/* Keys of a plane's properties. */
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneWidth;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneHeight;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneBytesPerElement;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneElementWidth;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneElementHeight;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneBytesPerRow;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneOffset;
HOSTMETAL_EXTERN const CFStringRef kIOSurfacePlaneSize;

CF_IMPLICIT_BRIDGING_ENABLED

HOSTMETAL_EXTERN CFTypeID IOSurfaceGetTypeID(void);
HOSTMETAL_EXTERN IOSurfaceRef IOSurfaceCreate(CFDictionaryRef properties);
HOSTMETAL_EXTERN size_t IOSurfaceGetPropertyAlignment(CFStringRef property);
HOSTMETAL_EXTERN size_t IOSurfaceGetPropertyMaximum(CFStringRef property);
HOSTMETAL_EXTERN size_t IOSurfaceAlignProperty(CFStringRef property, size_t value);

HOSTMETAL_EXTERN void *IOSurfaceGetBaseAddress(IOSurfaceRef surface);
HOSTMETAL_EXTERN OSType IOSurfaceGetPixelFormat(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetAllocSize(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetWidth(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetHeight(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetBytesPerRow(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetBytesPerElement(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetElementWidth(IOSurfaceRef surface);
HOSTMETAL_EXTERN size_t IOSurfaceGetElementHeight(IOSurfaceRef surface);

/* A surface that is not planar counts 0 planes, yet answers for plane 0. */
HOSTMETAL_EXTERN size_t IOSurfaceGetPlaneCount(IOSurfaceRef surface);
HOSTMETAL_EXTERN void *IOSurfaceGetBaseAddressOfPlane(IOSurfaceRef surface, size_t plane);
HOSTMETAL_EXTERN size_t IOSurfaceGetWidthOfPlane(IOSurfaceRef surface, size_t plane);
HOSTMETAL_EXTERN size_t IOSurfaceGetHeightOfPlane(IOSurfaceRef surface, size_t plane);
HOSTMETAL_EXTERN size_t IOSurfaceGetBytesPerRowOfPlane(IOSurfaceRef surface, size_t plane);
HOSTMETAL_EXTERN size_t IOSurfaceGetBytesPerElementOfPlane(IOSurfaceRef surface, size_t plane);
HOSTMETAL_EXTERN size_t IOSurfaceGetElementWidthOfPlane(IOSurfaceRef surface, size_t plane);
HOSTMETAL_EXTERN size_t IOSurfaceGetElementHeightOfPlane(IOSurfaceRef surface, size_t plane);

/* A lock excludes nobody. Unlocking after a write changes the seed in every process, and so does a
 * write through a texture. */
HOSTMETAL_EXTERN kern_return_t IOSurfaceLock(IOSurfaceRef surface, IOSurfaceLockOptions options,
                                             uint32_t *seed);
HOSTMETAL_EXTERN kern_return_t IOSurfaceUnlock(IOSurfaceRef surface, IOSurfaceLockOptions options,
                                               uint32_t *seed);
HOSTMETAL_EXTERN uint32_t IOSurfaceGetSeed(IOSurfaceRef surface);

HOSTMETAL_EXTERN void IOSurfaceIncrementUseCount(IOSurfaceRef surface);
HOSTMETAL_EXTERN void IOSurfaceDecrementUseCount(IOSurfaceRef surface);
/* This process's count. */
HOSTMETAL_EXTERN int32_t IOSurfaceGetUseCount(IOSurfaceRef surface);
/* True while any process has a count or an open port. */
HOSTMETAL_EXTERN Boolean IOSurfaceIsInUse(IOSurfaceRef surface);

/* Attached values. They stay in this process. */
HOSTMETAL_EXTERN void IOSurfaceSetValue(IOSurfaceRef surface, CFStringRef key, CFTypeRef value);
HOSTMETAL_EXTERN void IOSurfaceSetValues(IOSurfaceRef surface, CFDictionaryRef values);
HOSTMETAL_EXTERN CFTypeRef IOSurfaceCopyValue(IOSurfaceRef surface, CFStringRef key);
HOSTMETAL_EXTERN CFDictionaryRef IOSurfaceCopyAllValues(IOSurfaceRef surface);
HOSTMETAL_EXTERN void IOSurfaceRemoveValue(IOSurfaceRef surface, CFStringRef key);
HOSTMETAL_EXTERN void IOSurfaceRemoveAllValues(IOSurfaceRef surface);

/* Asking for the ID is what lets the user's other processes look the surface up. */
HOSTMETAL_EXTERN IOSurfaceID IOSurfaceGetID(IOSurfaceRef surface);
HOSTMETAL_EXTERN IOSurfaceRef IOSurfaceLookup(IOSurfaceID surface_id) CF_RETURNS_RETAINED;

/* The port is a file descriptor, to send over a Unix socket. A lookup does not consume it. */
HOSTMETAL_EXTERN mach_port_t IOSurfaceCreateMachPort(IOSurfaceRef surface);
HOSTMETAL_EXTERN IOSurfaceRef IOSurfaceLookupFromMachPort(mach_port_t port) CF_RETURNS_RETAINED;

CF_IMPLICIT_BRIDGING_DISABLED

#endif
