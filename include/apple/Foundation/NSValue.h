/* Boxed C values and numbers. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSVALUE_H
#define HOSTMETAL_APPLE_FOUNDATION_NSVALUE_H

#include <Foundation/NSObject.h>

#ifdef __OBJC__
@interface NSValue : NSObject <NSCopying>
+ (NSValue *)valueWithBytes:(const void *)bytes objCType:(const char *)type;
+ (NSValue *)valueWithPointer:(const void *)pointer;
+ (NSValue *)valueWithNonretainedObject:(id)object;
- (void)getValue:(void *)bytes;
- (void)getValue:(void *)bytes size:(NSUInteger)size;
- (BOOL)isEqualToValue:(NSValue *)other;
@property(readonly) const char *objCType NS_RETURNS_INNER_POINTER;
@property(readonly) void *pointerValue;
@property(readonly) id nonretainedObjectValue;
@end

#define HOSTMETAL_NUMBER(type, Name, name)                                                         \
    +(NSNumber *)numberWith##Name : (type)value;                                                   \
    -(NSNumber *)initWith##Name : (type)value;                                                     \
    @property(readonly) type name##Value

HOSTMETAL_FINAL
@interface NSNumber : NSValue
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
- (NSNumber *)initWithBool:(BOOL)value;
- (BOOL)isEqualToNumber:(NSNumber *)other;
- (NSComparisonResult)compare:(NSNumber *)other;
@property(readonly) BOOL boolValue;
@property(readonly, copy) NSString *stringValue;
@end

#undef HOSTMETAL_NUMBER
#endif

#endif
