#include "metalfx/descriptor.h"

#include "metal/descriptor.h"

static bool require_picture(struct call call, const char *name, MTLPixelFormat format, size_t width,
                            size_t height)
{
    struct shape shape = default_shape();
    shape.format = format;
    shape.width = width;
    shape.height = height;
    return REQUIRE(call, format_find(format) && format_is_filterable(format_find(format)),
                   "%s must be a colour format that can be filtered, not %lu", name, format) &&
           require_valid_shape(call, &shape);
}

static bool is_within(size_t input, size_t output, float least, float most)
{
    /* A program rounds its input size to whole texels, either way. */
    return (float)output >= least * (float)(input - 1) &&
           (float)output <= most * (float)(input + 1) && output >= input;
}

bool require_temporal_scale(struct call call, const struct scaler_settings *settings, size_t width,
                            size_t height)
{
    const float least = settings->has_content_properties ? settings->min_scale : MIN_TEMPORAL_SCALE,
                most = settings->has_content_properties ? settings->max_scale : MAX_TEMPORAL_SCALE;
    return REQUIRE(call,
                   is_within(width, settings->output_width, least, most) &&
                       is_within(height, settings->output_height, least, most),
                   "from %zux%zu to %zux%zu is not a scale of %g to %g", width, height,
                   settings->output_width, settings->output_height, least, most);
}

static bool require_temporal(struct call call, const struct scaler_settings *settings)
{
    const struct format *depth = format_find(settings->depth_format),
                        *motion = format_find(settings->motion_format);
    return REQUIRE(call,
                   depth && (format_has_depth(depth) ||
                             (format_is_filterable(depth) && !depth->bits[1])),
                   "depthTextureFormat must have depth or one channel, and %lu does not",
                   settings->depth_format) &&
           REQUIRE(call,
                   motion && motion->bits[1] &&
                       (motion->encoding == ENCODING_FLOAT || motion->encoding == ENCODING_SNORM),
                   "motionTextureFormat must have two signed channels, and %lu does not",
                   settings->motion_format) &&
           (!settings->has_reactive_mask ||
            require_picture(call, "reactiveMaskTextureFormat", settings->reactive_format, 1, 1)) &&
           (settings->has_content_properties
                ? REQUIRE(call,
                          MIN_TEMPORAL_SCALE <= settings->min_scale &&
                              settings->min_scale <= settings->max_scale &&
                              settings->max_scale <= MAX_TEMPORAL_SCALE,
                          "the content's scales, %g to %g, are not within %g to %g",
                          settings->min_scale, settings->max_scale, MIN_TEMPORAL_SCALE,
                          MAX_TEMPORAL_SCALE)
                : require_temporal_scale(call, settings, settings->input_width,
                                         settings->input_height));
}

bool require_valid_settings(struct call call, const struct scaler_settings *settings)
{
    return require_picture(call, "colorTextureFormat", settings->color_format,
                           settings->input_width, settings->input_height) &&
           require_picture(call, "outputTextureFormat", settings->output_format,
                           settings->output_width, settings->output_height) &&
           REQUIRE(call,
                   settings->output_width >= settings->input_width &&
                       settings->output_height >= settings->input_height,
                   "the output, %zux%zu, is smaller than the input, %zux%zu",
                   settings->output_width, settings->output_height, settings->input_width,
                   settings->input_height) &&
           REQUIRE(call,
                   settings->color_mode >= 0 &&
                       settings->color_mode <= MTLFXSpatialScalerColorProcessingModeHDR,
                   "%ld is not a colour processing mode", settings->color_mode) &&
           (!settings->is_temporal || require_temporal(call, settings));
}

static struct scaler_descriptor *init_temporal(struct scaler_descriptor *self, SELECTOR)
{
    self->settings.is_temporal = true;
    self->settings.min_scale = self->settings.max_scale = 1;
    return self;
}

static BOOL supports_device(Class self UNUSED, SELECTOR, id device)
{
    return (BOOL)object_is(device, &device_class);
}

static float least_scale(Class self, SELECTOR, id device)
{
    return require_class(THIS_METHOD, device, &device_class, "the device") ? MIN_TEMPORAL_SCALE : 0;
}

static float greatest_scale(Class self, SELECTOR, id device)
{
    return require_class(THIS_METHOD, device, &device_class, "the device") ? MAX_TEMPORAL_SCALE : 0;
}

PROPERTY(color_format, scaler_descriptor, MTLPixelFormat, settings.color_format)
PROPERTY(output_format, scaler_descriptor, MTLPixelFormat, settings.output_format)
PROPERTY(input_width, scaler_descriptor, NSUInteger, settings.input_width)
PROPERTY(input_height, scaler_descriptor, NSUInteger, settings.input_height)
PROPERTY(output_width, scaler_descriptor, NSUInteger, settings.output_width)
PROPERTY(output_height, scaler_descriptor, NSUInteger, settings.output_height)
PROPERTY(color_mode, scaler_descriptor, MTLFXSpatialScalerColorProcessingMode, settings.color_mode)
PROPERTY(depth_format, scaler_descriptor, MTLPixelFormat, settings.depth_format)
PROPERTY(motion_format, scaler_descriptor, MTLPixelFormat, settings.motion_format)
PROPERTY(reactive_format, scaler_descriptor, MTLPixelFormat, settings.reactive_format)
PROPERTY(min_scale, scaler_descriptor, float, settings.min_scale)
PROPERTY(max_scale, scaler_descriptor, float, settings.max_scale)
PROPERTY(has_auto_exposure, scaler_descriptor, BOOL, settings.has_auto_exposure)
PROPERTY(has_content_properties, scaler_descriptor, BOOL, settings.has_content_properties)
PROPERTY(has_reactive_mask, scaler_descriptor, BOOL, settings.has_reactive_mask)
PROPERTY(is_synchronous, scaler_descriptor, BOOL, settings.is_synchronous)

struct class_spec scaler_descriptor_class = {
    .name = "HostMTLFXScalerDescriptor",
    .parent = &object_class,
    .size = sizeof(struct scaler_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("copyWithZone:", descriptor_copy),
            PROPERTY_ROWS("colorTextureFormat", "setColorTextureFormat:", color_format),
            PROPERTY_ROWS("outputTextureFormat", "setOutputTextureFormat:", output_format),
            PROPERTY_ROWS("inputWidth", "setInputWidth:", input_width),
            PROPERTY_ROWS("inputHeight", "setInputHeight:", input_height),
            PROPERTY_ROWS("outputWidth", "setOutputWidth:", output_width),
            PROPERTY_ROWS("outputHeight", "setOutputHeight:", output_height),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("supportsDevice:", supports_device),
            {0},
        },
};

PUBLIC_CLASS(MTLFXSpatialScalerDescriptor);
struct class_spec spatial_descriptor_class = {
    .name = "MTLFXSpatialScalerDescriptor",
    .parent = &scaler_descriptor_class,
    .size = sizeof(struct scaler_descriptor),
    .methods =
        (const struct method[]){
            PROPERTY_ROWS("colorProcessingMode", "setColorProcessingMode:", color_mode),
            {0},
        },
};

PUBLIC_CLASS(MTLFXTemporalScalerDescriptor);
struct class_spec temporal_descriptor_class = {
    .name = "MTLFXTemporalScalerDescriptor",
    .parent = &scaler_descriptor_class,
    .size = sizeof(struct scaler_descriptor),
    .methods =
        (const struct method[]){
            METHOD("init", init_temporal),
            PROPERTY_ROWS("depthTextureFormat", "setDepthTextureFormat:", depth_format),
            PROPERTY_ROWS("motionTextureFormat", "setMotionTextureFormat:", motion_format),
            PROPERTY_ROWS("reactiveMaskTextureFormat",
                          "setReactiveMaskTextureFormat:", reactive_format),
            PROPERTY_ROWS("inputContentMinScale", "setInputContentMinScale:", min_scale),
            PROPERTY_ROWS("inputContentMaxScale", "setInputContentMaxScale:", max_scale),
            PROPERTY_ROWS("isAutoExposureEnabled", "setAutoExposureEnabled:", has_auto_exposure),
            PROPERTY_ROWS("isInputContentPropertiesEnabled",
                          "setInputContentPropertiesEnabled:", has_content_properties),
            PROPERTY_ROWS("isReactiveMaskTextureEnabled",
                          "setReactiveMaskTextureEnabled:", has_reactive_mask),
            PROPERTY_ROWS("requiresSynchronousInitialization",
                          "setRequiresSynchronousInitialization:", is_synchronous),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("supportedInputContentMinScaleForDevice:", least_scale),
            METHOD("supportedInputContentMaxScaleForDevice:", greatest_scale),
            {0},
        },
};
