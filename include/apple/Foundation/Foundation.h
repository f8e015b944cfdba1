/* The Foundation that Metal code needs. There is no ARC: retain and release by hand. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_FOUNDATION_H
#define HOSTMETAL_APPLE_FOUNDATION_FOUNDATION_H

#include <CoreFoundation/CoreFoundation.h>
#include <Foundation/NSObjCRuntime.h>
#include <objc/NSObject.h>
#include <objc/runtime.h>

#ifdef __OBJC__
#include <Block.h>

@protocol NSCopying
- (id)copyWithZone:(NSZone *)zone;
@end

@protocol NSFastEnumeration
- (NSUInteger)countByEnumeratingWithState:(NSFastEnumerationState *)state
                                  objects:(id HOSTMETAL_UNRETAINED[])objects
                                    count:(NSUInteger)count;
@end

HOSTMETAL_FINAL
@interface NSAutoreleasePool : NSObject
- (void)addObject:(id)object;
- (void)drain;
@end

@interface NSString : NSObject <NSCopying>
+ (instancetype)stringWithUTF8String:(const char *)text;
+ (instancetype)stringWithCString:(const char *)text encoding:(NSStringEncoding)encoding;
/* Takes printf's conversions, and %@ for an object's description. */
+ (instancetype)stringWithFormat:(NSString *)format, ...;
- (instancetype)initWithUTF8String:(const char *)text;
- (instancetype)initWithCString:(const char *)text encoding:(NSStringEncoding)encoding;
- (const char *)cStringUsingEncoding:(NSStringEncoding)encoding;
- (BOOL)isEqualToString:(NSString *)other;
@property(readonly) const char *UTF8String;
@property(readonly) NSUInteger length;
@end

/* The class of @"...". */
HOSTMETAL_FINAL
@interface NSConstantString : NSString
@end

/* Writes a line to stderr. The format is that of stringWithFormat:. */
HOSTMETAL_EXTERN void NSLog(NSString *format, ...);

#define HOSTMETAL_NUMBER(type, Name, name)                                                         \
    +(NSNumber *)numberWith##Name : (type)value;                                                   \
    -(NSNumber *)initWith##Name : (type)value;                                                     \
    @property(readonly) type name##Value

HOSTMETAL_FINAL
@interface NSNumber : NSObject <NSCopying>
HOSTMETAL_NUMBER(char, Char, char);
HOSTMETAL_NUMBER(unsigned char, UnsignedChar, unsignedChar);
HOSTMETAL_NUMBER(short, Short, short);
HOSTMETAL_NUMBER(unsigned short, UnsignedShort, unsignedShort);
HOSTMETAL_NUMBER(int, Int, int);
HOSTMETAL_NUMBER(unsigned, UnsignedInt, unsignedInt);
HOSTMETAL_NUMBER(long, Long, long);
HOSTMETAL_NUMBER(unsigned long, UnsignedLong, unsignedLong);
HOSTMETAL_NUMBER(long long, LongLong, longLong);
HOSTMETAL_NUMBER(unsigned long long, UnsignedLongLong, unsignedLongLong);
HOSTMETAL_NUMBER(NSInteger, Integer, integer);
HOSTMETAL_NUMBER(NSUInteger, UnsignedInteger, unsignedInteger);
HOSTMETAL_NUMBER(float, Float, float);
HOSTMETAL_NUMBER(double, Double, double);
+ (NSNumber *)numberWithBool:(BOOL)value;
- (BOOL)isEqualToNumber:(NSNumber *)other;
@property(readonly) BOOL boolValue;
@end

#undef HOSTMETAL_NUMBER

@interface NSArray<__covariant Item> : NSObject <NSCopying, NSFastEnumeration>
+ (instancetype)array;
+ (instancetype)arrayWithObject:(Item)object;
+ (instancetype)arrayWithObjects:(const Item[])objects count:(NSUInteger)count;
- (instancetype)initWithObjects:(const Item[])objects count:(NSUInteger)count;
- (Item)objectAtIndex:(NSUInteger)index;
- (Item)objectAtIndexedSubscript:(NSUInteger)index;
@property(readonly) NSUInteger count;
@property(readonly) Item firstObject;
@end

HOSTMETAL_FINAL
@interface NSMutableArray<Item> : NSArray <Item>
- (void)addObject:(Item)object;
@end

@interface NSDictionary<__covariant Key, __covariant Value>
    : NSObject <NSCopying, NSFastEnumeration>
+ (instancetype)dictionary;
+ (instancetype)dictionaryWithObject:(Value)object forKey:(Key<NSCopying>)key;
+ (instancetype)dictionaryWithObjects:(const Value[])objects
                              forKeys:(const Key<NSCopying>[])keys
                                count:(NSUInteger)count;
- (instancetype)initWithObjects:(const Value[])objects
                        forKeys:(const Key<NSCopying>[])keys
                          count:(NSUInteger)count;
- (Value)objectForKey:(Key)key;
- (Value)objectForKeyedSubscript:(Key)key;
- (id)mutableCopy;
@property(readonly) NSUInteger count;
@end

HOSTMETAL_FINAL
@interface NSMutableDictionary<Key, Value> : NSDictionary <Key, Value>
- (void)setObject:(Value)object forKey:(Key<NSCopying>)key;
- (void)setObject:(Value)object forKeyedSubscript:(Key<NSCopying>)key;
- (void)removeObjectForKey:(Key)key;
@end

HOSTMETAL_FINAL
@interface NSError : NSObject
@property(readonly, copy) NSString *domain;
@property(readonly) NSInteger code;
@property(readonly, copy) NSString *localizedDescription;
@end

CF_RETURNS_RETAINED static inline CFTypeRef CFBridgingRetain(id object)
{
#if HOSTMETAL_ARC
    return (__bridge_retained CFTypeRef)object;
#else
    return (CFTypeRef)[object retain];
#endif
}

static inline id CFBridgingRelease(CFTypeRef CF_CONSUMED object)
{
#if HOSTMETAL_ARC
    return (__bridge_transfer id)object;
#else
    return [(id)object autorelease];
#endif
}
#endif

#endif
