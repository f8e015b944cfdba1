/* CVPixelBufferPool. It ages its spare surfaces when it is used, and has no timer. */
#ifndef HOSTMETAL_COREVIDEO_POOL_H
#define HOSTMETAL_COREVIDEO_POOL_H

#include "runtime/class.h"

extern struct class_spec pixel_buffer_pool_class;

#endif
