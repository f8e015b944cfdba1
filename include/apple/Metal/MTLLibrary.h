/* Libraries of shader functions, and what they are compiled with. */
#ifndef HOSTMETAL_APPLE_METAL_MTLLIBRARY_H
#define HOSTMETAL_APPLE_METAL_MTLLIBRARY_H

#include <Metal/MTLDefines.h>

typedef HOSTMETAL_ENUM(NSUInteger, MTLFunctionType){
    MTLFunctionTypeVertex = 1,
    MTLFunctionTypeFragment = 2,
    MTLFunctionTypeKernel = 3,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLLanguageVersion){
    MTLLanguageVersion1_0 = 0x10000, MTLLanguageVersion1_1 = 0x10001,
    MTLLanguageVersion1_2 = 0x10002, MTLLanguageVersion2_0 = 0x20000,
    MTLLanguageVersion2_1 = 0x20001, MTLLanguageVersion2_2 = 0x20002,
    MTLLanguageVersion2_3 = 0x20003, MTLLanguageVersion2_4 = 0x20004,
    MTLLanguageVersion3_0 = 0x30000, MTLLanguageVersion3_1 = 0x30001,
    MTLLanguageVersion3_2 = 0x30002,
};

typedef HOSTMETAL_ENUM(NSInteger, MTLMathMode){
    MTLMathModeSafe = 0,
    MTLMathModeRelaxed = 1,
    MTLMathModeFast = 2,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLDataType){
    MTLDataTypeNone = 0,     MTLDataTypeFloat = 3,    MTLDataTypeFloat2 = 4,
    MTLDataTypeFloat3 = 5,   MTLDataTypeFloat4 = 6,   MTLDataTypeHalf = 16,
    MTLDataTypeHalf2 = 17,   MTLDataTypeHalf3 = 18,   MTLDataTypeHalf4 = 19,
    MTLDataTypeInt = 29,     MTLDataTypeInt2 = 30,    MTLDataTypeInt3 = 31,
    MTLDataTypeInt4 = 32,    MTLDataTypeUInt = 33,    MTLDataTypeUInt2 = 34,
    MTLDataTypeUInt3 = 35,   MTLDataTypeUInt4 = 36,   MTLDataTypeShort = 37,
    MTLDataTypeShort2 = 38,  MTLDataTypeShort3 = 39,  MTLDataTypeShort4 = 40,
    MTLDataTypeUShort = 41,  MTLDataTypeUShort2 = 42, MTLDataTypeUShort3 = 43,
    MTLDataTypeUShort4 = 44, MTLDataTypeChar = 45,    MTLDataTypeChar2 = 46,
    MTLDataTypeChar3 = 47,   MTLDataTypeChar4 = 48,   MTLDataTypeUChar = 49,
    MTLDataTypeUChar2 = 50,  MTLDataTypeUChar3 = 51,  MTLDataTypeUChar4 = 52,
    MTLDataTypeBool = 53,    MTLDataTypeBool2 = 54,   MTLDataTypeBool3 = 55,
    MTLDataTypeBool4 = 56,   MTLDataTypeLong = 81,    MTLDataTypeLong2 = 82,
    MTLDataTypeLong3 = 83,   MTLDataTypeLong4 = 84,   MTLDataTypeULong = 85,
    MTLDataTypeULong2 = 86,  MTLDataTypeULong3 = 87,  MTLDataTypeULong4 = 88,
};

HOSTMETAL_EXTERN NSString *const MTLLibraryErrorDomain;

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface MTLCompileOptions : NSObject <NSCopying>
/* Each value is a string or a number. */
@property(nonatomic, copy) NSDictionary<NSString *, NSObject *> *preprocessorMacros;
@property(nonatomic) MTLLanguageVersion languageVersion;
/* These two decide __FAST_MATH__. Arithmetic is always exact to IEEE 754, and so invariant. */
@property(nonatomic) BOOL fastMathEnabled;
@property(nonatomic) MTLMathMode mathMode;
@property(nonatomic) BOOL preserveInvariance;
@end

HOSTMETAL_FINAL
@interface MTLFunctionConstantValues : NSObject <NSCopying>
- (void)setConstantValue:(const void *)value type:(MTLDataType)type atIndex:(NSUInteger)index;
- (void)setConstantValue:(const void *)value type:(MTLDataType)type withName:(NSString *)name;
- (void)setConstantValues:(const void *)values type:(MTLDataType)type withRange:(NSRange)range;
- (void)reset;
@end

@protocol MTLFunction <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
@property(readonly) NSString *name;
@property(readonly) MTLFunctionType functionType;
@end

@protocol MTLLibrary <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
@property(readonly) NSArray<NSString *> *functionNames;
- (id<MTLFunction>)newFunctionWithName:(NSString *)name;
- (id<MTLFunction>)newFunctionWithName:(NSString *)name
                        constantValues:(MTLFunctionConstantValues *)values
                                 error:(NSError **)error;
@end
#endif

#endif
