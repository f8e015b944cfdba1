#include "runtime/framework.h"

#include "iosurface/methods.h"
#include "iosurface/sharing.h"
#include "iosurface/surface.h"

static void init(void)
{
    surface_sharing_init();
    values_init();
}

FRAMEWORK(iosurface, .level = LEVEL_SURFACE, .init = init,
          .classes = CLASSES(&surface_class, &unmade_surface_class),
          .categories = CATEGORIES(&surface_methods));
