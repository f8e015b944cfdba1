/* Events. */
#ifndef HOSTMETAL_APPLE_METAL_MTLEVENT_H
#define HOSTMETAL_APPLE_METAL_MTLEVENT_H

#include <Metal/MTLDefines.h>

#ifdef __OBJC__
typedef void (^MTLSharedEventNotificationBlock)(id<MTLSharedEvent> event, uint64_t value);

/* Without a queue it runs its blocks one at a time, on a thread of hostmetal's. */
HOSTMETAL_FINAL
@interface MTLSharedEventListener : NSObject
- (instancetype)initWithDispatchQueue:(dispatch_queue_t)queue;
@property(readonly) dispatch_queue_t dispatchQueue;
@end

HOSTMETAL_FINAL
@interface MTLSharedEventHandle : NSObject
@property(readonly) NSString *label;
@end

@protocol MTLEvent <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
@end

@protocol MTLSharedEvent <MTLEvent>
@property uint64_t signaledValue;
- (BOOL)waitUntilSignaledValue:(uint64_t)value timeoutMS:(uint64_t)milliseconds;
- (void)notifyListener:(MTLSharedEventListener *)listener
               atValue:(uint64_t)value
                 block:(MTLSharedEventNotificationBlock)block;
- (MTLSharedEventHandle *)newSharedEventHandle;
@end
#endif

/* Programs expect this with it. It comes last, since it builds on it. */
#include <Metal/MTLDevice.h>

#endif
