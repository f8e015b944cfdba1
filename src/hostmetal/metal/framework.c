#include "runtime/framework.h"

#include "metal/blit_encoder.h"
#include "metal/command_buffer_descriptor.h"
#include "metal/device_facts.h"
#include "metal/encoder.h"
#include "metal/handle.h"
#include "metal/heap.h"
#include "metal/hints.h"
#include "metal/listener.h"
#include "metal/render_encoder.h"
#include "metal/render_pass.h"
#include "metal/residency_set.h"
#include "metal/texture_access.h"
#include "metal/texture_view.h"

FRAMEWORK(metal, .level = LEVEL_METAL, .init = device_init,
          .classes = CLASSES(&device_class, &resource_class, &buffer_class, &texture_class,
                             &texture_descriptor_class, &heap_class, &heap_descriptor_class,
                             &event_class, &shared_event_class, &listener_class,
                             &event_handle_class, &texture_handle_class, &queue_class,
                             &command_buffer_class, &command_buffer_descriptor_class, &fence_class,
                             &encoder_class, &blit_encoder_class, &render_encoder_class,
                             &pass_descriptor_class, &color_array_class,
                             &attachment_descriptor_class, &color_descriptor_class,
                             &depth_descriptor_class, &stencil_descriptor_class,
                             &residency_set_class, &residency_descriptor_class),
          .categories = CATEGORIES(
              &device_buffer_methods, &device_texture_methods, &device_heap_methods,
              &device_event_methods, &device_handle_methods, &device_queue_methods,
              &device_fence_methods, &device_facts_methods, &device_residency_methods,
              &buffer_texture_methods, &resource_aliasing_methods, &texture_access_methods,
              &texture_view_methods, &texture_hint_methods, &buffer_hint_methods,
              &texture_handle_methods, &event_listener_methods, &event_handle_methods,
              &queue_command_buffer_methods, &queue_residency_methods, &command_buffer_blit_methods,
              &command_buffer_render_methods, &command_buffer_residency_methods));
