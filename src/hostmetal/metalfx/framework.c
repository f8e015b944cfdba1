#include "runtime/framework.h"

#include "metalfx/descriptor.h"
#include "metalfx/scaler.h"

FRAMEWORK(metalfx, .level = LEVEL_ABOVE_METAL,
          .classes = CLASSES(&scaler_descriptor_class, &spatial_descriptor_class,
                             &temporal_descriptor_class, &scaler_class, &spatial_scaler_class,
                             &temporal_scaler_class),
          .categories = CATEGORIES(&spatial_descriptor_methods, &temporal_descriptor_methods));
