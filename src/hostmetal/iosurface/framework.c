#include "runtime/framework.h"
#include "iosurface/surface.h"

FRAMEWORK(iosurface, .level = LEVEL_SURFACE, .init = surface_sharing_init,
          .classes = CLASSES(&surface_class));
