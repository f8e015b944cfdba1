/* The root class. */
#ifndef HOSTMETAL_APPLE_OBJC_NSOBJECT_H
#define HOSTMETAL_APPLE_OBJC_NSOBJECT_H

#include <objc/NSObjCRuntime.h>

#ifdef __OBJC__
@class NSString, Protocol;

@protocol NSObject
- (instancetype)retain HOSTMETAL_NOT_IN_ARC;
- (oneway void)release HOSTMETAL_NOT_IN_ARC;
- (instancetype)autorelease HOSTMETAL_NOT_IN_ARC;
- (NSUInteger)retainCount HOSTMETAL_NOT_IN_ARC;
- (instancetype)self;
- (Class)class;
- (BOOL)isEqual:(id)other;
- (BOOL)isKindOfClass:(Class)type;
- (BOOL)isMemberOfClass:(Class)type;
- (BOOL)respondsToSelector:(SEL)selector;
- (BOOL)conformsToProtocol:(Protocol *)protocol;
@property(readonly) Class superclass;
@property(readonly) NSUInteger hash;
@property(readonly, copy) NSString *description;
@property(readonly, copy) NSString *debugDescription;
@end

__attribute__((objc_root_class))
@interface NSObject<NSObject> {
    Class isa;
  @private
    size_t hostmetal_references;
}
+ (void)initialize;
+ (instancetype)alloc;
+ (instancetype)new;
+ (Class)class;
+ (Class)superclass;
+ (BOOL)conformsToProtocol:(Protocol *)protocol;
- (instancetype)init;
- (id)copy;
- (void)dealloc;
@end
#endif

#endif
