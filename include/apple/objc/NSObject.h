/* The root class. */
#ifndef HOSTMETAL_APPLE_OBJC_NSOBJECT_H
#define HOSTMETAL_APPLE_OBJC_NSOBJECT_H

#include <objc/NSObjCRuntime.h>

#ifdef __OBJC__
@class NSString, Protocol;
typedef struct _NSZone NSZone;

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
- (BOOL)isProxy;
- (id)performSelector:(SEL)selector;
- (id)performSelector:(SEL)selector withObject:(id)object;
- (id)performSelector:(SEL)selector withObject:(id)first withObject:(id)second;
@property(readonly) Class superclass;
@property(readonly) NSUInteger hash;
@property(readonly, copy) NSString *description;
@optional
@property(readonly, copy) NSString *debugDescription;
@end

/* Compilers build the size of this class into its subclasses. */
__attribute__((objc_root_class))
@interface NSObject<NSObject> {
    Class isa;
  @private
    size_t hostmetal_references;
}
+ (void)load;
+ (void)initialize;
+ (instancetype)allocWithZone:(NSZone *)zone;
+ (instancetype)alloc;
+ (instancetype)new;
+ (Class)class;
+ (Class)superclass;
+ (BOOL)conformsToProtocol:(Protocol *)protocol;
+ (BOOL)isSubclassOfClass:(Class)type;
+ (BOOL)instancesRespondToSelector:(SEL)selector;
+ (NSString *)description;
- (instancetype)init;
- (id)copy;
- (id)mutableCopy;
- (IMP)methodForSelector:(SEL)selector;
- (BOOL)allowsWeakReference;
- (BOOL)retainWeakReference;
- (void)dealloc;
@end
#endif

#endif
