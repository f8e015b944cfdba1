/* Core Video's pixel buffers, and Metal textures on them. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_COREVIDEO_H
#define HOSTMETAL_APPLE_COREVIDEO_COREVIDEO_H

#include <CoreVideo/CVBase.h>
#include <CoreVideo/CVHostTime.h>
#include <CoreVideo/CVMetalTextureCache.h>
#include <CoreVideo/CVPixelBufferPool.h>

#endif
