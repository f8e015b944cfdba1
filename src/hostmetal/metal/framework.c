#include "runtime/framework.h"
#include "metal/blit_encoder.h"
#include "metal/handle.h"
#include "metal/heap.h"
#include "metal/listener.h"

FRAMEWORK(metal, .level = LEVEL_METAL, .init = device_init,
          .classes = CLASSES(&device_class, &resource_class, &buffer_class, &texture_class,
                             &texture_descriptor_class, &heap_class, &heap_descriptor_class,
                             &event_class, &shared_event_class, &listener_class,
                             &event_handle_class, &texture_handle_class, &queue_class,
                             &command_buffer_class, &blit_encoder_class));
