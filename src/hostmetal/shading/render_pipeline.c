#include "shading/pipeline.h"
#include "shading/texture_face.h"
#include "shading/vertex_descriptor.h"
#include "system/numbers.h"

struct blend_descriptor {
    struct object object;
    MTLPixelFormat format;
    BOOL is_enabled;
    NSUInteger write_mask;
    NSUInteger color_operation, color_source, color_destination;
    NSUInteger alpha_operation, alpha_source, alpha_destination;
};

static const struct blend_descriptor blend_descriptor_defaults = {
    .write_mask = MTLColorWriteMaskAll,
    .color_source = MTLBlendFactorOne,
    .alpha_source = MTLBlendFactorOne};

PROPERTY(format, blend_descriptor, MTLPixelFormat, format)
PROPERTY(is_enabled, blend_descriptor, BOOL, is_enabled)
PROPERTY(write_mask, blend_descriptor, NSUInteger, write_mask)
PROPERTY(color_operation, blend_descriptor, NSUInteger, color_operation)
PROPERTY(color_source, blend_descriptor, NSUInteger, color_source)
PROPERTY(color_destination, blend_descriptor, NSUInteger, color_destination)
PROPERTY(alpha_operation, blend_descriptor, NSUInteger, alpha_operation)
PROPERTY(alpha_source, blend_descriptor, NSUInteger, alpha_source)
PROPERTY(alpha_destination, blend_descriptor, NSUInteger, alpha_destination)

RECORD_CLASS(
    blend_descriptor_class, MTLRenderPipelineColorAttachmentDescriptor, blend_descriptor, "",
    METHODS(PROPERTY_ROWS("pixelFormat", "setPixelFormat:", format),
            PROPERTY_ROWS("isBlendingEnabled", "setBlendingEnabled:", is_enabled),
            PROPERTY_ROWS("writeMask", "setWriteMask:", write_mask),
            PROPERTY_ROWS("rgbBlendOperation", "setRgbBlendOperation:", color_operation),
            PROPERTY_ROWS("sourceRGBBlendFactor", "setSourceRGBBlendFactor:", color_source),
            PROPERTY_ROWS("destinationRGBBlendFactor",
                          "setDestinationRGBBlendFactor:", color_destination),
            PROPERTY_ROWS("alphaBlendOperation", "setAlphaBlendOperation:", alpha_operation),
            PROPERTY_ROWS("sourceAlphaBlendFactor", "setSourceAlphaBlendFactor:", alpha_source),
            PROPERTY_ROWS("destinationAlphaBlendFactor",
                          "setDestinationAlphaBlendFactor:", alpha_destination)));
RECORD_ARRAY_CLASS(blend_descriptors_class, MTLRenderPipelineColorAttachmentDescriptorArray,
                   blend_descriptor_class, SHADER_COLORS);

struct render_descriptor {
    struct object object;
    struct string *label;
    struct function *vertex, *fragment;
    struct object *vertices, *colors;
    MTLPixelFormat depth_format, stencil_format;
    NSUInteger topology, samples;
    BOOL rasterizes, alpha_covers, alpha_is_one;
};

static const struct render_descriptor render_descriptor_defaults = {.samples = 1,
                                                                    .rasterizes = YES};

STRING_PROPERTY(label, render_descriptor, label)
PROPERTY(depth_format, render_descriptor, MTLPixelFormat, depth_format)
PROPERTY(stencil_format, render_descriptor, MTLPixelFormat, stencil_format)
PROPERTY(topology, render_descriptor, NSUInteger, topology)
PROPERTY(samples, render_descriptor, NSUInteger, samples)
PROPERTY(rasterizes, render_descriptor, BOOL, rasterizes)
PROPERTY(alpha_covers, render_descriptor, BOOL, alpha_covers)
PROPERTY(alpha_is_one, render_descriptor, BOOL, alpha_is_one)
OBJECT_PROPERTY(vertex, render_descriptor, function, vertex, function_class)
OBJECT_PROPERTY(fragment, render_descriptor, function, fragment, function_class)
PART_GETTER(colors, render_descriptor, blend_descriptors_class)
PART_PROPERTY(vertices, render_descriptor, vertex_descriptor_class)

RECORD_CLASS(
    render_descriptor_class, MTLRenderPipelineDescriptor, render_descriptor, "ssscc",
    METHODS(PROPERTY_ROWS("label", "setLabel:", label),
            PROPERTY_ROWS("vertexFunction", "setVertexFunction:", vertex),
            PROPERTY_ROWS("fragmentFunction", "setFragmentFunction:", fragment),
            PROPERTY_ROWS("vertexDescriptor", "setVertexDescriptor:", vertices),
            PROPERTY_ROWS("depthAttachmentPixelFormat",
                          "setDepthAttachmentPixelFormat:", depth_format),
            PROPERTY_ROWS("stencilAttachmentPixelFormat",
                          "setStencilAttachmentPixelFormat:", stencil_format),
            PROPERTY_ROWS("inputPrimitiveTopology", "setInputPrimitiveTopology:", topology),
            PROPERTY_ROWS("rasterSampleCount", "setRasterSampleCount:", samples),
            PROPERTY_ROWS("sampleCount", "setSampleCount:", samples),
            PROPERTY_ROWS("isRasterizationEnabled", "setRasterizationEnabled:", rasterizes),
            PROPERTY_ROWS("isAlphaToCoverageEnabled", "setAlphaToCoverageEnabled:", alpha_covers),
            PROPERTY_ROWS("isAlphaToOneEnabled", "setAlphaToOneEnabled:", alpha_is_one),
            METHOD("colorAttachments", get_colors), METHOD("reset", record_reset)));

/* A value too large for a byte stays one that does not exist. */
static struct hm_equation equation_of(NSUInteger operation, NSUInteger source,
                                      NSUInteger destination)
{
    return (struct hm_equation){(uint8_t)smaller(operation, UINT8_MAX),
                                (uint8_t)smaller(source, UINT8_MAX),
                                (uint8_t)smaller(destination, UINT8_MAX)};
}

static bool read_color(const struct blend_descriptor *from, size_t index,
                       struct shader_color *color, struct shader_error *cause)
{
    const struct format *format = format_find(from->format);
    if (from->format == MTLPixelFormatInvalid)
        return true;
    if (!format || format->kind != FORMAT_COLOR)
        return set_error(cause, SHADER_INVALID,
                         "the pixel format of colour attachment %zu cannot be drawn to", index);
    *color = (struct shader_color){
        true,
        format_scalar(format),
        {from->is_enabled != NO, from->write_mask & MTLColorWriteMaskAll,
         equation_of(from->color_operation, from->color_source, from->color_destination),
         equation_of(from->alpha_operation, from->alpha_source, from->alpha_destination)}};
    return true;
}

static bool read_state(const struct render_descriptor *from, struct shader_render_state *state,
                       MTLPixelFormat formats[ATTACHMENT_COUNT], struct shader_error *cause)
{
    if (from->samples != 1 || from->alpha_covers || from->alpha_is_one)
        return set_error(
            cause, SHADER_UNSUPPORTED,
            "hostmetal does not support multisampled drawing, alpha to coverage or alpha to one");
    const struct format *depth = format_find(formats[DEPTH_ATTACHMENT] = from->depth_format),
                        *stencil = format_find(formats[STENCIL_ATTACHMENT] = from->stencil_format);
    state->has_depth = depth && format_has_depth(depth);
    if (from->depth_format && !state->has_depth)
        return set_error(cause, SHADER_INVALID, "depthAttachmentPixelFormat has no depth");
    if (from->stencil_format && !(stencil && format_has_stencil(stencil)))
        return set_error(cause, SHADER_INVALID, "stencilAttachmentPixelFormat has no stencil");
    state->rasterizes = from->rasterizes;
    read_vertex_descriptor((const struct vertex_descriptor *)from->vertices, state);
    for (size_t i = 0; i < SHADER_COLORS; i++) {
        const struct blend_descriptor *color =
            (const struct blend_descriptor *)record_item(from->colors, i, &blend_descriptor_class);
        formats[i] = color->format;
        if (!read_color(color, i, &state->colors[i], cause))
            return false;
    }
    return true;
}

static struct pipeline_state *new_pipeline(struct device *self, SELECTOR,
                                           const struct render_descriptor *from,
                                           struct error **error)
{
    if (!require_class(THIS_METHOD, from, &render_descriptor_class.spec, "the descriptor"))
        return NULL;
    struct shader_error cause;
    struct shader_render_state state = {0};
    MTLPixelFormat formats[ATTACHMENT_COUNT] = {0};
    struct shader_pipeline *compiled = NULL;
    if (check_function(self, from->vertex, "vertexFunction", &cause) &&
        (!from->fragment || check_function(self, from->fragment, "fragmentFunction", &cause)) &&
        read_state(from, &state, formats, &cause))
        compiled = loaded_engine()->new_render_pipeline(
            from->vertex->choice,
            from->fragment ? from->fragment->choice : (struct shader_choice){0}, &state, &cause);
    struct pipeline_state *pipeline = pipeline_state_new(
        THIS_METHOD, &render_pipeline_class, compiled,
        (struct function *[]){from->vertex, from->fragment}, from->label, &cause, error);
    for (size_t i = 0; pipeline && i < ATTACHMENT_COUNT; i++)
        pipeline->formats[i] = formats[i];
    return pipeline;
}

struct class_spec render_pipeline_class = {
    .name = "HostMTLRenderPipelineState",
    .parent = &pipeline_state_class,
    .size = sizeof(struct pipeline_state),
    .protocols = {"MTLRenderPipelineState"},
};

const struct category device_render_methods = {
    .target = &device_class,
    METHODS(METHOD("newRenderPipelineStateWithDescriptor:error:", new_pipeline)),
};
