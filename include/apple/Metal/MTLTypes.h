/* Metal's structures and enumerations, for every language. */
#ifndef HOSTMETAL_APPLE_METAL_MTLTYPES_H
#define HOSTMETAL_APPLE_METAL_MTLTYPES_H

#include <Foundation/NSObjCRuntime.h>

typedef struct {
    NSUInteger x, y, z;
} MTLOrigin;

typedef struct {
    NSUInteger width, height, depth;
} MTLSize;

typedef struct {
    MTLOrigin origin;
    MTLSize size;
} MTLRegion;

typedef struct {
    NSUInteger size, align;
} MTLSizeAndAlign;

static inline MTLOrigin MTLOriginMake(NSUInteger x, NSUInteger y, NSUInteger z)
{
    MTLOrigin origin = {x, y, z};
    return origin;
}

static inline MTLSize MTLSizeMake(NSUInteger width, NSUInteger height, NSUInteger depth)
{
    MTLSize size = {width, height, depth};
    return size;
}

static inline MTLRegion MTLRegionMake3D(NSUInteger x, NSUInteger y, NSUInteger z, NSUInteger width,
                                        NSUInteger height, NSUInteger depth)
{
    MTLRegion region = {{x, y, z}, {width, height, depth}};
    return region;
}

static inline MTLRegion MTLRegionMake2D(NSUInteger x, NSUInteger y, NSUInteger width,
                                        NSUInteger height)
{
    return MTLRegionMake3D(x, y, 0, width, height, 1);
}

static inline MTLRegion MTLRegionMake1D(NSUInteger x, NSUInteger width)
{
    return MTLRegionMake3D(x, 0, 0, width, 1, 1);
}

typedef HOSTMETAL_ENUM(NSUInteger, MTLCPUCacheMode){
    MTLCPUCacheModeDefaultCache = 0,
    MTLCPUCacheModeWriteCombined = 1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLStorageMode){
    MTLStorageModeShared = 0,
    MTLStorageModeManaged = 1,
    MTLStorageModePrivate = 2,
    MTLStorageModeMemoryless = 3,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLHazardTrackingMode){
    MTLHazardTrackingModeDefault = 0,
    MTLHazardTrackingModeUntracked = 1,
    MTLHazardTrackingModeTracked = 2,
};

#define MTLResourceCPUCacheModeShift 0
#define MTLResourceCPUCacheModeMask 0x00FUL
#define MTLResourceStorageModeShift 4
#define MTLResourceStorageModeMask 0x0F0UL
#define MTLResourceHazardTrackingModeShift 8
#define MTLResourceHazardTrackingModeMask 0x300UL

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLResourceOptions){
    MTLResourceCPUCacheModeDefaultCache = 0,
    MTLResourceCPUCacheModeWriteCombined = 0x1,
    MTLResourceStorageModeShared = 0,
    MTLResourceStorageModeManaged = 0x10,
    MTLResourceStorageModePrivate = 0x20,
    MTLResourceStorageModeMemoryless = 0x30,
    MTLResourceHazardTrackingModeDefault = 0,
    MTLResourceHazardTrackingModeUntracked = 0x100,
    MTLResourceHazardTrackingModeTracked = 0x200,
    MTLResourceOptionCPUCacheModeDefault = 0,
    MTLResourceOptionCPUCacheModeWriteCombined = 0x1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLPurgeableState){
    MTLPurgeableStateKeepCurrent = 1,
    MTLPurgeableStateNonVolatile = 2,
    MTLPurgeableStateVolatile = 3,
    MTLPurgeableStateEmpty = 4,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLTextureType){
    MTLTextureType1D = 0,
    MTLTextureType1DArray = 1,
    MTLTextureType2D = 2,
    MTLTextureType2DArray = 3,
    MTLTextureType2DMultisample = 4,
    MTLTextureTypeCube = 5,
    MTLTextureTypeCubeArray = 6,
    MTLTextureType3D = 7,
    MTLTextureType2DMultisampleArray = 8,
    MTLTextureTypeTextureBuffer = 9,
};

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLTextureUsage){
    MTLTextureUsageUnknown = 0,
    MTLTextureUsageShaderRead = 0x01,
    MTLTextureUsageShaderWrite = 0x02,
    MTLTextureUsageRenderTarget = 0x04,
    MTLTextureUsagePixelFormatView = 0x10,
    MTLTextureUsageShaderAtomic = 0x20,
};

typedef HOSTMETAL_ENUM(uint8_t, MTLTextureSwizzle){
    MTLTextureSwizzleZero = 0,  MTLTextureSwizzleOne = 1,  MTLTextureSwizzleRed = 2,
    MTLTextureSwizzleGreen = 3, MTLTextureSwizzleBlue = 4, MTLTextureSwizzleAlpha = 5,
};

typedef struct {
    MTLTextureSwizzle red, green, blue, alpha;
} MTLTextureSwizzleChannels;

static inline MTLTextureSwizzleChannels MTLTextureSwizzleChannelsMake(MTLTextureSwizzle red,
                                                                      MTLTextureSwizzle green,
                                                                      MTLTextureSwizzle blue,
                                                                      MTLTextureSwizzle alpha)
{
    MTLTextureSwizzleChannels channels = {red, green, blue, alpha};
    return channels;
}

#define MTLTextureSwizzleChannelsDefault                                                           \
    MTLTextureSwizzleChannelsMake(MTLTextureSwizzleRed, MTLTextureSwizzleGreen,                    \
                                  MTLTextureSwizzleBlue, MTLTextureSwizzleAlpha)

typedef HOSTMETAL_ENUM(NSInteger, MTLHeapType){
    MTLHeapTypeAutomatic = 0,
    MTLHeapTypePlacement = 1,
    MTLHeapTypeSparse = 2,
};

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLBlitOption){
    MTLBlitOptionNone = 0,
    MTLBlitOptionDepthFromDepthStencil = 1,
    MTLBlitOptionStencilFromDepthStencil = 2,
    MTLBlitOptionRowLinearPVRTC = 4,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLCommandBufferStatus){
    MTLCommandBufferStatusNotEnqueued = 0, MTLCommandBufferStatusEnqueued = 1,
    MTLCommandBufferStatusCommitted = 2,   MTLCommandBufferStatusScheduled = 3,
    MTLCommandBufferStatusCompleted = 4,   MTLCommandBufferStatusError = 5,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLCommandBufferError){
    MTLCommandBufferErrorNone = 0,
    MTLCommandBufferErrorInternal = 1,
    MTLCommandBufferErrorTimeout = 2,
    MTLCommandBufferErrorPageFault = 3,
    MTLCommandBufferErrorBlacklisted = 4,
    MTLCommandBufferErrorAccessRevoked = 4,
    MTLCommandBufferErrorNotPermitted = 7,
    MTLCommandBufferErrorOutOfMemory = 8,
    MTLCommandBufferErrorInvalidResource = 9,
    MTLCommandBufferErrorMemoryless = 10,
    MTLCommandBufferErrorDeviceRemoved = 11,
    MTLCommandBufferErrorStackOverflow = 12,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLLibraryError){
    MTLLibraryErrorUnsupported = 1,      MTLLibraryErrorInternal = 2,
    MTLLibraryErrorCompileFailure = 3,   MTLLibraryErrorCompileWarning = 4,
    MTLLibraryErrorFunctionNotFound = 5, MTLLibraryErrorFileNotFound = 6,
};

typedef HOSTMETAL_ENUM(NSInteger, MTLGPUFamily){
    MTLGPUFamilyApple1 = 1001,  MTLGPUFamilyApple2 = 1002,  MTLGPUFamilyApple3 = 1003,
    MTLGPUFamilyApple4 = 1004,  MTLGPUFamilyApple5 = 1005,  MTLGPUFamilyApple6 = 1006,
    MTLGPUFamilyApple7 = 1007,  MTLGPUFamilyApple8 = 1008,  MTLGPUFamilyApple9 = 1009,
    MTLGPUFamilyApple10 = 1010, MTLGPUFamilyMac1 = 2001,    MTLGPUFamilyMac2 = 2002,
    MTLGPUFamilyCommon1 = 3001, MTLGPUFamilyCommon2 = 3002, MTLGPUFamilyCommon3 = 3003,
    MTLGPUFamilyMetal3 = 5001,  MTLGPUFamilyMetal4 = 5002,
};

#endif
