/* Core Animation's Metal layer, and Core Video. */
#ifndef HOSTMETAL_APPLE_QUARTZCORE_QUARTZCORE_H
#define HOSTMETAL_APPLE_QUARTZCORE_QUARTZCORE_H

#include <CoreVideo/CoreVideo.h>
#include <QuartzCore/CAMetalLayer.h>

#endif
