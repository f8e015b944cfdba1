#include "shading/vertex_descriptor.h"

#include <Metal/Metal.h>

#include "runtime/autorelease.h"

struct vertex_attribute {
    struct object object;
    struct shader_attribute values;
};

static const struct vertex_attribute vertex_attribute_defaults = {.values.format =
                                                                      MTLVertexFormatInvalid};

PROPERTY(format, vertex_attribute, NSUInteger, values.format)
PROPERTY(offset, vertex_attribute, NSUInteger, values.offset)
PROPERTY(buffer, vertex_attribute, NSUInteger, values.buffer)

RECORD_CLASS(vertex_attribute_class, MTLVertexAttributeDescriptor, vertex_attribute, "",
             METHODS(PROPERTY_ROWS("format", "setFormat:", format),
                     PROPERTY_ROWS("offset", "setOffset:", offset),
                     PROPERTY_ROWS("bufferIndex", "setBufferIndex:", buffer)));
RECORD_ARRAY_CLASS(vertex_attributes_class, MTLVertexAttributeDescriptorArray,
                   vertex_attribute_class, SHADER_ATTRIBUTES);

struct vertex_layout {
    struct object object;
    struct shader_layout values;
};

static const struct vertex_layout vertex_layout_defaults = {
    .values = {.step_function = MTLVertexStepFunctionPerVertex, .step_rate = 1}};

PROPERTY(stride, vertex_layout, NSUInteger, values.stride)
PROPERTY(step_function, vertex_layout, NSUInteger, values.step_function)
PROPERTY(step_rate, vertex_layout, NSUInteger, values.step_rate)

RECORD_CLASS(vertex_layout_class, MTLVertexBufferLayoutDescriptor, vertex_layout, "",
             METHODS(PROPERTY_ROWS("stride", "setStride:", stride),
                     PROPERTY_ROWS("stepFunction", "setStepFunction:", step_function),
                     PROPERTY_ROWS("stepRate", "setStepRate:", step_rate)));
RECORD_ARRAY_CLASS(vertex_layouts_class, MTLVertexBufferLayoutDescriptorArray, vertex_layout_class,
                   SHADER_BUFFERS);

struct vertex_descriptor {
    struct object object;
    struct object *attributes, *layouts;
};

static const struct vertex_descriptor vertex_descriptor_defaults = {.attributes = NULL};

PART_GETTER(attributes, vertex_descriptor, vertex_attributes_class)
PART_GETTER(layouts, vertex_descriptor, vertex_layouts_class)

static struct object *new_autoreleased(Class self, SELECTOR)
{
    return autorelease(object_new(THIS_METHOD, &vertex_descriptor_class.spec));
}

RECORD_CLASS(vertex_descriptor_class, MTLVertexDescriptor, vertex_descriptor, "cc",
             METHODS(METHOD("attributes", get_attributes), METHOD("layouts", get_layouts),
                     METHOD("reset", record_reset)),
             .class_methods = (const struct method[]){METHOD("vertexDescriptor", new_autoreleased),
                                                      {0}});

void read_vertex_descriptor(const struct vertex_descriptor *descriptor,
                            struct shader_render_state *state)
{
    for (size_t i = 0; descriptor && i < SHADER_ATTRIBUTES; i++)
        state->attributes[i] = ((const struct vertex_attribute *)record_item(
                                    descriptor->attributes, i, &vertex_attribute_class))
                                   ->values;
    for (size_t i = 0; descriptor && i < SHADER_BUFFERS; i++)
        state->layouts[i] = ((const struct vertex_layout *)record_item(descriptor->layouts, i,
                                                                       &vertex_layout_class))
                                ->values;
}
