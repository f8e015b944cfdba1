/* MTLVertexDescriptor and its parts. */
#ifndef HOSTMETAL_SHADING_VERTEX_DESCRIPTOR_H
#define HOSTMETAL_SHADING_VERTEX_DESCRIPTOR_H

#include "shading/engine_link.h"
#include "shading/records.h"

struct vertex_descriptor;

extern struct record_class vertex_descriptor_class, vertex_attribute_class, vertex_layout_class,
    vertex_attributes_class, vertex_layouts_class;

/* The descriptor may be NULL. */
void read_vertex_descriptor(const struct vertex_descriptor *descriptor,
                            struct shader_render_state *state);

#endif
