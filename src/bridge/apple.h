/* The C functions of Apple's API that the bridge calls. Apple's Metal headers are not C, and a
 * cross-compiler has no SDK, so they are declared here; a test checks them against hostmetal's. */
#ifndef BRIDGE_APPLE_H
#define BRIDGE_APPLE_H

#include <vkmetal/types.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-redundant-declaration): Apple's own */
typedef struct objc_class *Class;
typedef struct objc_object *id;
typedef const struct objc_selector *SEL;
typedef void (*IMP)(void);

SEL sel_registerName(const char *name);
Class objc_getClass(const char *name);
void *objc_autoreleasePoolPush(void);
void objc_autoreleasePoolPop(void *pool);

extern void *_NSConcreteStackBlock[32];
void *_Block_copy(const void *block);
void _Block_release(const void *block);

extern unsigned mach_task_self_;
int mach_port_deallocate(unsigned task, unsigned port);

id MTLCreateSystemDefaultDevice(void);
id MTLCopyAllDevices(void);

typedef const void *CFTypeRef;
typedef const struct __CFAllocator *CFAllocatorRef;
typedef const struct __CFString *CFStringRef;
typedef const struct __CFDictionary *CFDictionaryRef;

CFTypeRef CFRetain(CFTypeRef object);
void CFRelease(CFTypeRef object);
long CFGetRetainCount(CFTypeRef object);
unsigned long CFGetTypeID(CFTypeRef object);

extern const CFStringRef kIOSurfaceWidth, kIOSurfaceHeight, kIOSurfacePixelFormat,
    kIOSurfaceBytesPerElement, kIOSurfaceElementWidth, kIOSurfaceElementHeight,
    kIOSurfaceBytesPerRow, kIOSurfaceAllocSize, kIOSurfaceIsGlobal, kIOSurfacePlaneInfo,
    kIOSurfacePlaneWidth, kIOSurfacePlaneHeight, kIOSurfacePlaneBytesPerElement,
    kIOSurfacePlaneElementWidth, kIOSurfacePlaneElementHeight, kIOSurfacePlaneBytesPerRow,
    kIOSurfacePlaneOffset, kIOSurfacePlaneSize;

unsigned long IOSurfaceGetTypeID(void);
size_t IOSurfaceGetPropertyAlignment(CFStringRef property);
vkmtl_iosurface *IOSurfaceCreate(CFDictionaryRef properties);
void *IOSurfaceGetBaseAddress(vkmtl_iosurface *surface);
uint32_t IOSurfaceGetPixelFormat(vkmtl_iosurface *surface);
size_t IOSurfaceGetAllocSize(vkmtl_iosurface *surface);
size_t IOSurfaceGetWidth(vkmtl_iosurface *surface);
size_t IOSurfaceGetHeight(vkmtl_iosurface *surface);
size_t IOSurfaceGetBytesPerRow(vkmtl_iosurface *surface);
size_t IOSurfaceGetBytesPerElement(vkmtl_iosurface *surface);
size_t IOSurfaceGetElementWidth(vkmtl_iosurface *surface);
size_t IOSurfaceGetElementHeight(vkmtl_iosurface *surface);
size_t IOSurfaceGetPlaneCount(vkmtl_iosurface *surface);
void *IOSurfaceGetBaseAddressOfPlane(vkmtl_iosurface *surface, size_t plane);
size_t IOSurfaceGetWidthOfPlane(vkmtl_iosurface *surface, size_t plane);
size_t IOSurfaceGetHeightOfPlane(vkmtl_iosurface *surface, size_t plane);
size_t IOSurfaceGetBytesPerRowOfPlane(vkmtl_iosurface *surface, size_t plane);
size_t IOSurfaceGetBytesPerElementOfPlane(vkmtl_iosurface *surface, size_t plane);
size_t IOSurfaceGetElementWidthOfPlane(vkmtl_iosurface *surface, size_t plane);
size_t IOSurfaceGetElementHeightOfPlane(vkmtl_iosurface *surface, size_t plane);
int IOSurfaceLock(vkmtl_iosurface *surface, uint32_t options, uint32_t *seed);
int IOSurfaceUnlock(vkmtl_iosurface *surface, uint32_t options, uint32_t *seed);
uint32_t IOSurfaceGetSeed(vkmtl_iosurface *surface);
void IOSurfaceIncrementUseCount(vkmtl_iosurface *surface);
void IOSurfaceDecrementUseCount(vkmtl_iosurface *surface);
int32_t IOSurfaceGetUseCount(vkmtl_iosurface *surface);
unsigned char IOSurfaceIsInUse(vkmtl_iosurface *surface);
uint32_t IOSurfaceGetID(vkmtl_iosurface *surface);
vkmtl_iosurface *IOSurfaceLookup(uint32_t surface_id);
unsigned IOSurfaceCreateMachPort(vkmtl_iosurface *surface);
vkmtl_iosurface *IOSurfaceLookupFromMachPort(unsigned port);
/* NOLINTEND(bugprone-reserved-identifier,readability-redundant-declaration) */

#endif
