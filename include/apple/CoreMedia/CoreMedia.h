/* Core Media's types, for files that only pass them on. Nothing makes a sample here. */
#ifndef HOSTMETAL_APPLE_COREMEDIA_COREMEDIA_H
#define HOSTMETAL_APPLE_COREMEDIA_COREMEDIA_H

#include <CoreMedia/CMTime.h>
#include <CoreVideo/CoreVideo.h>

typedef struct CF_BRIDGED_TYPE(id) opaqueCMSampleBuffer *CMSampleBufferRef;
typedef struct CF_BRIDGED_TYPE(id) OpaqueCMBlockBuffer *CMBlockBufferRef;
typedef const struct CF_BRIDGED_TYPE(id) opaqueCMFormatDescription *CMFormatDescriptionRef;
typedef struct CF_BRIDGED_TYPE(id) OpaqueCMClock *CMClockRef;
typedef struct CF_BRIDGED_TYPE(id) OpaqueCMTimebase *CMTimebaseRef;
typedef CMFormatDescriptionRef CMVideoFormatDescriptionRef;
typedef CFIndex CMItemCount, CMItemIndex;
typedef FourCharCode CMMediaType, CMVideoCodecType, CMPixelFormatType;

typedef struct {
    int32_t width, height;
} CMVideoDimensions;

typedef struct {
    CMTime duration, presentationTimeStamp, decodeTimeStamp;
} CMSampleTimingInfo;

enum {
    kCMMediaType_Video = HOSTMETAL_FOURCC('v', 'i', 'd', 'e'),
    kCMVideoCodecType_H263 = HOSTMETAL_FOURCC('h', '2', '6', '3'),
    kCMVideoCodecType_H264 = HOSTMETAL_FOURCC('a', 'v', 'c', '1'),
    kCMVideoCodecType_HEVC = HOSTMETAL_FOURCC('h', 'v', 'c', '1'),
    kCMVideoCodecType_HEVCWithAlpha = HOSTMETAL_FOURCC('m', 'u', 'x', 'a'),
    kCMVideoCodecType_DolbyVisionHEVC = HOSTMETAL_FOURCC('d', 'v', 'h', '1'),
    kCMVideoCodecType_MPEG1Video = HOSTMETAL_FOURCC('m', 'p', '1', 'v'),
    kCMVideoCodecType_MPEG2Video = HOSTMETAL_FOURCC('m', 'p', '2', 'v'),
    kCMVideoCodecType_MPEG4Video = HOSTMETAL_FOURCC('m', 'p', '4', 'v'),
    kCMVideoCodecType_VP9 = HOSTMETAL_FOURCC('v', 'p', '0', '9'),
    kCMVideoCodecType_AV1 = HOSTMETAL_FOURCC('a', 'v', '0', '1'),
    kCMVideoCodecType_JPEG = HOSTMETAL_FOURCC('j', 'p', 'e', 'g'),
    kCMVideoCodecType_AppleProRes4444XQ = HOSTMETAL_FOURCC('a', 'p', '4', 'x'),
    kCMVideoCodecType_AppleProRes4444 = HOSTMETAL_FOURCC('a', 'p', '4', 'h'),
    kCMVideoCodecType_AppleProRes422HQ = HOSTMETAL_FOURCC('a', 'p', 'c', 'h'),
    kCMVideoCodecType_AppleProRes422 = HOSTMETAL_FOURCC('a', 'p', 'c', 'n'),
    kCMVideoCodecType_AppleProRes422LT = HOSTMETAL_FOURCC('a', 'p', 'c', 's'),
    kCMVideoCodecType_AppleProRes422Proxy = HOSTMETAL_FOURCC('a', 'p', 'c', 'o'),
};

#endif
