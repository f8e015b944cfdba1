/* Core Video's types of time. There is no display, so a display link is only a type. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVBASE_H
#define HOSTMETAL_APPLE_COREVIDEO_CVBASE_H

#include <CoreVideo/CVBuffer.h>

typedef struct __CVDisplayLink *CVDisplayLinkRef;

typedef struct {
    int64_t timeValue;
    int32_t timeScale, flags;
} CVTime;

typedef struct CVSMPTETime {
    SInt16 subframes, subframeDivisor;
    UInt32 counter, type, flags;
    SInt16 hours, minutes, seconds, frames;
} CVSMPTETime;

typedef struct {
    uint32_t version;
    int32_t videoTimeScale;
    int64_t videoTime;
    uint64_t hostTime;
    double rateScalar;
    int64_t videoRefreshPeriod;
    CVSMPTETime smpteTime;
    uint64_t flags, reserved;
} CVTimeStamp;

#endif
