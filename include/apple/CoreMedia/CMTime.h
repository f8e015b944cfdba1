/* Core Media's rational time. */
#ifndef HOSTMETAL_APPLE_COREMEDIA_CMTIME_H
#define HOSTMETAL_APPLE_COREMEDIA_CMTIME_H

#include <CoreFoundation/CoreFoundation.h>

typedef int64_t CMTimeValue, CMTimeEpoch;
typedef int32_t CMTimeScale;

typedef HOSTMETAL_OPTIONS(uint32_t, CMTimeFlags){
    kCMTimeFlags_Valid = 1,
    kCMTimeFlags_HasBeenRounded = 2,
    kCMTimeFlags_PositiveInfinity = 4,
    kCMTimeFlags_NegativeInfinity = 8,
    kCMTimeFlags_Indefinite = 16,
};

typedef struct {
    CMTimeValue value;
    CMTimeScale timescale;
    CMTimeFlags flags;
    CMTimeEpoch epoch;
} CMTime;

typedef struct {
    CMTime start, duration;
} CMTimeRange;

static const CMTime kCMTimeInvalid __attribute__((unused)) = {0, 0, 0, 0};
static const CMTime kCMTimeZero __attribute__((unused)) = {0, 1, kCMTimeFlags_Valid, 0};

#define CMTIME_IS_VALID(time) (((time).flags & kCMTimeFlags_Valid) != 0)
#define CMTIME_IS_INVALID(time) (!CMTIME_IS_VALID(time))

static inline CMTime CMTimeMake(int64_t value, int32_t timescale)
{
    CMTime time = {value, timescale, kCMTimeFlags_Valid, 0};
    return timescale > 0 ? time : kCMTimeInvalid;
}

static inline Float64 CMTimeGetSeconds(CMTime time)
{
    if (CMTIME_IS_INVALID(time) || (time.flags & kCMTimeFlags_Indefinite))
        return NAN;
    if (time.flags & (kCMTimeFlags_PositiveInfinity | kCMTimeFlags_NegativeInfinity))
        return time.flags & kCMTimeFlags_PositiveInfinity ? INFINITY : -INFINITY;
    return (Float64)time.value / time.timescale;
}

#endif
