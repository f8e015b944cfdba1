/* Arrays. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSARRAY_H
#define HOSTMETAL_APPLE_FOUNDATION_NSARRAY_H

#include <Foundation/NSEnumerator.h>

#ifdef __OBJC__
@interface NSArray<__covariant Item> : NSObject <NSCopying, NSMutableCopying, NSFastEnumeration>
+ (instancetype)array;
+ (instancetype)arrayWithObject:(Item)object;
+ (instancetype)arrayWithObjects:(Item)first, ... NS_REQUIRES_NIL_TERMINATION;
+ (instancetype)arrayWithObjects:(const Item[])objects count:(NSUInteger)count;
+ (instancetype)arrayWithArray:(NSArray<Item> *)array;
- (instancetype)initWithObjects:(Item)first, ... NS_REQUIRES_NIL_TERMINATION;
- (instancetype)initWithObjects:(const Item[])objects count:(NSUInteger)count;
- (instancetype)initWithArray:(NSArray<Item> *)array;
- (Item)objectAtIndex:(NSUInteger)index;
- (Item)objectAtIndexedSubscript:(NSUInteger)index;
- (NSUInteger)indexOfObject:(Item)object;
- (BOOL)containsObject:(Item)object;
- (BOOL)isEqualToArray:(NSArray<Item> *)other;
- (NSArray<Item> *)arrayByAddingObject:(Item)object;
- (NSString *)componentsJoinedByString:(NSString *)separator;
- (void)enumerateObjectsUsingBlock:(HOSTMETAL_BLOCK(void, , Item object, NSUInteger index,
                                                    BOOL *stop))block;
@property(readonly) NSUInteger count;
@property(readonly) Item firstObject, lastObject;
@end

HOSTMETAL_FINAL
@interface NSMutableArray<Item> : NSArray <Item>
+ (instancetype)arrayWithCapacity:(NSUInteger)capacity;
- (instancetype)initWithCapacity:(NSUInteger)capacity;
- (void)addObject:(Item)object;
- (void)addObjectsFromArray:(NSArray<Item> *)array;
- (void)insertObject:(Item)object atIndex:(NSUInteger)index;
- (void)replaceObjectAtIndex:(NSUInteger)index withObject:(Item)object;
- (void)setObject:(Item)object atIndexedSubscript:(NSUInteger)index;
- (void)removeObject:(Item)object;
- (void)removeObjectAtIndex:(NSUInteger)index;
- (void)removeLastObject;
- (void)removeAllObjects;
@end
#endif

#endif
