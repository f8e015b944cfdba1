#include "runtime/framework.h"

#include "quartzcore/drawable.h"
#include "quartzcore/frame.h"
#include "quartzcore/metal_layer.h"

FRAMEWORK(quartzcore, .level = LEVEL_ABOVE_METAL,
          .classes = CLASSES(&layer_class, &metal_layer_class, &frame_class, &drawable_class),
          .categories = CATEGORIES(&layer_drawable_methods, &command_buffer_present_methods));
