/* The Objective-C class of a surface. An IOSurfaceRef is one of its objects. */
#ifndef HOSTMETAL_APPLE_IOSURFACE_HOSTMETAL_CLASS_H
#define HOSTMETAL_APPLE_IOSURFACE_HOSTMETAL_CLASS_H

#include <Foundation/Foundation.h>
#include <IOSurface/IOSurfaceRef.h>

typedef NSString *IOSurfacePropertyKey;

HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyWidth;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyHeight;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPixelFormat;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyBytesPerElement;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyElementWidth;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyElementHeight;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyBytesPerRow;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyOffset;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyAllocSize;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneInfo;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneWidth;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneHeight;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneBytesPerElement;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneElementWidth;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneElementHeight;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneBytesPerRow;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneOffset;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyPlaneSize;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyCacheMode;
HOSTMETAL_EXTERN NSString *const IOSurfacePropertyKeyName;

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface IOSurface : NSObject
- (instancetype)initWithProperties:(NSDictionary<IOSurfacePropertyKey, id> *)properties;
- (kern_return_t)lockWithOptions:(IOSurfaceLockOptions)options seed:(uint32_t *)seed;
- (kern_return_t)unlockWithOptions:(IOSurfaceLockOptions)options seed:(uint32_t *)seed;
@property(readonly) NSInteger allocationSize, width, height, bytesPerRow, bytesPerElement;
@property(readonly) NSInteger elementWidth, elementHeight;
@property(readonly) void *baseAddress NS_RETURNS_INNER_POINTER;
@property(readonly) OSType pixelFormat;
@property(readonly) uint32_t seed, surfaceID;
@property(readonly) NSUInteger planeCount;
- (NSInteger)widthOfPlaneAtIndex:(NSUInteger)plane;
- (NSInteger)heightOfPlaneAtIndex:(NSUInteger)plane;
- (NSInteger)bytesPerRowOfPlaneAtIndex:(NSUInteger)plane;
- (NSInteger)bytesPerElementOfPlaneAtIndex:(NSUInteger)plane;
- (NSInteger)elementWidthOfPlaneAtIndex:(NSUInteger)plane;
- (NSInteger)elementHeightOfPlaneAtIndex:(NSUInteger)plane;
- (void *)baseAddressOfPlaneAtIndex:(NSUInteger)plane NS_RETURNS_INNER_POINTER;
- (void)setAttachment:(id)value forKey:(NSString *)key;
- (id)attachmentForKey:(NSString *)key;
- (void)removeAttachmentForKey:(NSString *)key;
- (NSDictionary<NSString *, id> *)allAttachments;
- (void)removeAllAttachments;
@property(readonly, getter=isInUse) BOOL inUse;
@property(readonly) int32_t localUseCount;
- (void)incrementUseCount;
- (void)decrementUseCount;
@end
#endif

#endif
