/* Dictionaries. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSDICTIONARY_H
#define HOSTMETAL_APPLE_FOUNDATION_NSDICTIONARY_H

#include <Foundation/NSArray.h>

#ifdef __OBJC__
@interface NSDictionary<__covariant Key, __covariant Value>
    : NSObject <NSCopying, NSMutableCopying, NSFastEnumeration>
+ (instancetype)dictionary;
+ (instancetype)dictionaryWithObject:(Value)object forKey:(Key<NSCopying>)key;
+ (instancetype)dictionaryWithObjects:(const Value[])objects
                              forKeys:(const Key<NSCopying>[])keys
                                count:(NSUInteger)count;
+ (instancetype)dictionaryWithObjectsAndKeys:(id)first, ... NS_REQUIRES_NIL_TERMINATION;
+ (instancetype)dictionaryWithDictionary:(NSDictionary<Key, Value> *)other;
- (instancetype)initWithObjects:(const Value[])objects
                        forKeys:(const Key<NSCopying>[])keys
                          count:(NSUInteger)count;
- (instancetype)initWithObjectsAndKeys:(id)first, ... NS_REQUIRES_NIL_TERMINATION;
- (instancetype)initWithDictionary:(NSDictionary<Key, Value> *)other;
- (Value)objectForKey:(Key)key;
- (Value)objectForKeyedSubscript:(Key)key;
- (Value)valueForKey:(NSString *)key;
- (BOOL)isEqualToDictionary:(NSDictionary<Key, Value> *)other;
- (void)enumerateKeysAndObjectsUsingBlock:(HOSTMETAL_BLOCK(void, , Key key, Value object,
                                                           BOOL *stop))block;
@property(readonly) NSUInteger count;
@property(readonly, copy) NSArray<Key> *allKeys;
@property(readonly, copy) NSArray<Value> *allValues;
@end

HOSTMETAL_FINAL
@interface NSMutableDictionary<Key, Value> : NSDictionary <Key, Value>
+ (instancetype)dictionaryWithCapacity:(NSUInteger)capacity;
- (instancetype)initWithCapacity:(NSUInteger)capacity;
- (void)setObject:(Value)object forKey:(Key<NSCopying>)key;
- (void)setObject:(Value)object forKeyedSubscript:(Key<NSCopying>)key;
- (void)setValue:(Value)object forKey:(NSString *)key;
- (void)addEntriesFromDictionary:(NSDictionary<Key, Value> *)other;
- (void)removeObjectForKey:(Key)key;
- (void)removeAllObjects;
@end
#endif

#endif
