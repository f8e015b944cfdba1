#include "runtime/framework.h"

#include "shading/compile_options.h"
#include "shading/depth_stencil.h"
#include "shading/encoders.h"
#include "shading/vertex_descriptor.h"
#include "shading/work.h"

FRAMEWORK(shading, .level = LEVEL_ABOVE_METAL,
          .classes = CLASSES(&compile_options_class.spec, &constant_values_class, &library_class,
                             &function_class, &sampler_descriptor_class.spec, &sampler_class,
                             &stencil_test_class.spec, &depth_stencil_descriptor_class.spec,
                             &depth_stencil_class, &vertex_descriptor_class.spec,
                             &vertex_attribute_class.spec, &vertex_attributes_class.spec,
                             &vertex_layout_class.spec, &vertex_layouts_class.spec,
                             &blend_descriptor_class.spec, &blend_descriptors_class.spec,
                             &render_descriptor_class.spec, &render_pipeline_class,
                             &compute_descriptor_class.spec, &compute_pipeline_class,
                             &compute_encoder_class, &draw_state_class, &copied_bytes_class,
                             &work_class),
          .categories = CATEGORIES(&device_library_methods, &device_sampler_methods,
                                   &device_depth_stencil_methods, &device_compute_methods,
                                   &device_render_methods, &command_buffer_compute_methods,
                                   &draw_state_methods, &draw_methods));
