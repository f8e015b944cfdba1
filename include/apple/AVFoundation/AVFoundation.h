/* What AVFoundation brings in. There is no capture and no playback. */
#ifndef HOSTMETAL_APPLE_AVFOUNDATION_AVFOUNDATION_H
#define HOSTMETAL_APPLE_AVFOUNDATION_AVFOUNDATION_H

#include <CoreMedia/CoreMedia.h>
#include <Foundation/Foundation.h>
#include <QuartzCore/QuartzCore.h>

#endif
