/* CVMetalTextureCache and CVMetalTexture. A texture on a surface costs one small allocation, so the
 * cache keeps none, and a frame is free as soon as its last texture is released. */
#ifndef HOSTMETAL_COREVIDEO_TEXTURE_CACHE_H
#define HOSTMETAL_COREVIDEO_TEXTURE_CACHE_H

#include "runtime/class.h"

extern struct class_spec texture_cache_class, video_texture_class;

#endif
