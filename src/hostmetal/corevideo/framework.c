#include "runtime/framework.h"

#include "corevideo/pixel_buffer.h"
#include "corevideo/pool.h"
#include "corevideo/texture_cache.h"

FRAMEWORK(corevideo, .level = LEVEL_ABOVE_METAL,
          .classes = CLASSES(&video_buffer_class, &pixel_buffer_class, &pixel_buffer_pool_class,
                             &texture_cache_class, &video_texture_class));
