/* Sets. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSSET_H
#define HOSTMETAL_APPLE_FOUNDATION_NSSET_H

#include <Foundation/NSArray.h>

#ifdef __OBJC__
@interface NSSet<__covariant Item> : NSObject <NSCopying, NSMutableCopying, NSFastEnumeration>
+ (instancetype)set;
+ (instancetype)setWithObject:(Item)object;
+ (instancetype)setWithObjects:(Item)first, ... NS_REQUIRES_NIL_TERMINATION;
+ (instancetype)setWithArray:(NSArray<Item> *)array;
- (instancetype)initWithObjects:(const Item[])objects count:(NSUInteger)count;
- (BOOL)containsObject:(Item)object;
- (Item)member:(Item)object;
- (Item)anyObject;
- (BOOL)isEqualToSet:(NSSet<Item> *)other;
@property(readonly) NSUInteger count;
@property(readonly, copy) NSArray<Item> *allObjects;
@end

HOSTMETAL_FINAL
@interface NSMutableSet<Item> : NSSet <Item>
+ (instancetype)setWithCapacity:(NSUInteger)capacity;
- (instancetype)initWithCapacity:(NSUInteger)capacity;
- (void)addObject:(Item)object;
- (void)addObjectsFromArray:(NSArray<Item> *)array;
- (void)removeObject:(Item)object;
- (void)removeAllObjects;
@end
#endif

#endif
