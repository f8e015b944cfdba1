#include "metalfx/scaler.h"

#include "metal/descriptor.h"
#include "metal/encoder.h"
#include "metalfx/descriptor.h"
#include "metalfx/resample.h"

enum role {
    COLOR,
    OUTPUT,
    DEPTH,
    MOTION,
    EXPOSURE,
    REACTIVE,
    ROLE_COUNT
};

static const char *const role_names[] = {"colorTexture",  "outputTexture",   "depthTexture",
                                         "motionTexture", "exposureTexture", "reactiveMaskTexture"};

struct scaler {
    struct tracked tracked;
    struct device *device;
    struct scaler_settings settings;
    struct texture *textures[ROLE_COUNT];
    struct fence *fence;
    size_t content_width, content_height;
    float pre_exposure, jitter_x, jitter_y, motion_scale_x, motion_scale_y;
    BOOL resets, is_depth_reversed;
};

static struct scaler *new_scaler(struct scaler_descriptor *self, SELECTOR, struct device *device)
{
    const struct scaler_settings *settings = &self->settings;
    struct scaler *scaler =
        require_class(THIS_METHOD, device, &device_class, "the device") &&
                require_valid_settings(THIS_METHOD, settings)
            ? tracked_new(THIS_METHOD,
                          settings->is_temporal ? &temporal_scaler_class : &spatial_scaler_class)
            : NULL;
    if (!scaler)
        return NULL;
    scaler->device = device;
    scaler->settings = *settings;
    scaler->content_width = settings->input_width;
    scaler->content_height = settings->input_height;
    scaler->pre_exposure = scaler->motion_scale_x = scaler->motion_scale_y = 1;
    scaler->is_depth_reversed = YES;
    return scaler;
}

static MTLTextureUsage usage_for(const struct scaler *scaler, enum role role)
{
    if (role != OUTPUT)
        return MTLTextureUsageShaderRead;
    return scaler->settings.is_temporal ? MTLTextureUsageShaderWrite : MTLTextureUsageRenderTarget;
}

static bool require_usable(struct call call, const struct scaler *scaler, enum role role)
{
    const struct texture *texture = scaler->textures[role];
    const char *name = role_names[role];
    return REQUIRE(call, texture, "%s is nil", name) &&
           require_same_device(call, scaler->device, texture->resource.device, name) &&
           REQUIRE(call, texture->shape.type == MTLTextureType2D, "%s must be 2D, not %s", name,
                   texture_type_name(texture->shape.type)) &&
           REQUIRE(call, texture_allows(texture, usage_for(scaler, role)),
                   "the usage of %s is 0x%lx, but must include 0x%lx", name, texture->shape.usage,
                   usage_for(scaler, role)) &&
           REQUIRE(call, storage_mode_of(texture->resource.options) != MTLStorageModeMemoryless,
                   "%s is memoryless", name);
}

static bool require_as_described(struct call call, const struct scaler *scaler, enum role role,
                                 MTLPixelFormat format)
{
    const struct scaler_settings *settings = &scaler->settings;
    const struct texture *texture = scaler->textures[role];
    const size_t width = role == OUTPUT ? settings->output_width : settings->input_width,
                 height = role == OUTPUT ? settings->output_height : settings->input_height;
    return require_usable(call, scaler, role) &&
           REQUIRE(call, texture->shape.format == format, "%s is %s, but the descriptor said %s",
                   role_names[role], texture->format->name, format_find(format)->name) &&
           REQUIRE(call, texture->shape.width == width && texture->shape.height == height,
                   "%s is %zux%zu, but the descriptor said %zux%zu", role_names[role],
                   texture->shape.width, texture->shape.height, width, height);
}

static bool require_temporal_inputs(struct call call, const struct scaler *scaler)
{
    const struct scaler_settings *settings = &scaler->settings;
    return require_as_described(call, scaler, DEPTH, settings->depth_format) &&
           require_as_described(call, scaler, MOTION, settings->motion_format) &&
           (!settings->has_reactive_mask || !scaler->textures[REACTIVE] ||
            require_as_described(call, scaler, REACTIVE, settings->reactive_format)) &&
           (settings->has_auto_exposure || !scaler->textures[EXPOSURE] ||
            require_usable(call, scaler, EXPOSURE)) &&
           require_temporal_scale(call, settings, scaler->content_width, scaler->content_height);
}

static bool require_ready(struct call call, const struct scaler *scaler)
{
    const struct scaler_settings *settings = &scaler->settings;
    if (!require_as_described(call, scaler, COLOR, settings->color_format) ||
        !require_as_described(call, scaler, OUTPUT, settings->output_format))
        return false;
    const MTLStorageMode storage = storage_mode_of(scaler->textures[OUTPUT]->resource.options);
    return REQUIRE(call, storage == MTLStorageModePrivate,
                   "the storage of outputTexture must be private, not %s",
                   storage_mode_name(storage)) &&
           REQUIRE(call, scaler->textures[COLOR] != scaler->textures[OUTPUT],
                   "colorTexture is also outputTexture") &&
           REQUIRE(call,
                   scaler->content_width && scaler->content_width <= settings->input_width &&
                       scaler->content_height && scaler->content_height <= settings->input_height,
                   "the input's content, %zux%zu, is empty or outside its %zux%zu",
                   scaler->content_width, scaler->content_height, settings->input_width,
                   settings->input_height) &&
           (!settings->is_temporal || require_temporal_inputs(call, scaler));
}

static void encode(struct scaler *self, SELECTOR, struct command_buffer *commands)
{
    const struct call call = THIS_METHOD;
    if (!require_class(call, commands, &command_buffer_class, "the command buffer") ||
        !require_idle(call, commands) ||
        !require_same_device(call, self->device, commands->queue->device, "the command buffer") ||
        !require_ready(call, self) || (self->fence && !require_fence(call, commands, self->fence)))
        return;
    if (self->fence)
        fence_record_wait(call, commands, self->fence);
    record_resample(
        call, commands,
        (struct texture_part){.texture = self->textures[COLOR],
                              .region.size = {self->content_width, self->content_height, 1}},
        texture_whole_level(self->textures[OUTPUT], 0, 0));
    if (self->fence)
        fence_record_update(call, commands, self->fence);
}

static void dealloc(struct scaler *self, SELECTOR)
{
    for (size_t i = 0; i < ROLE_COUNT; i++)
        object_release(self->textures[i]);
    object_release(self->fence);
    tracked_free(&self->tracked);
}

GETTER(get_input_usage, scaler, MTLTextureUsage, usage_for(self, COLOR))
GETTER(get_output_usage, scaler, MTLTextureUsage, usage_for(self, OUTPUT))
GETTER(get_color_format, scaler, MTLPixelFormat, self->settings.color_format)
GETTER(get_output_format, scaler, MTLPixelFormat, self->settings.output_format)
GETTER(get_input_width, scaler, NSUInteger, self->settings.input_width)
GETTER(get_input_height, scaler, NSUInteger, self->settings.input_height)
GETTER(get_output_width, scaler, NSUInteger, self->settings.output_width)
GETTER(get_output_height, scaler, NSUInteger, self->settings.output_height)
GETTER(get_color_mode, scaler, MTLFXSpatialScalerColorProcessingMode, self->settings.color_mode)
GETTER(get_depth_format, scaler, MTLPixelFormat, self->settings.depth_format)
GETTER(get_motion_format, scaler, MTLPixelFormat, self->settings.motion_format)
GETTER(get_reactive_format, scaler, MTLPixelFormat, self->settings.reactive_format)
GETTER(get_min_scale, scaler, float, self->settings.min_scale)
GETTER(get_max_scale, scaler, float, self->settings.max_scale)
OBJECT_PROPERTY(color, scaler, texture, textures[COLOR], texture_class)
OBJECT_PROPERTY(output, scaler, texture, textures[OUTPUT], texture_class)
OBJECT_PROPERTY(fence, scaler, fence, fence, fence_class)
PROPERTY(content_width, scaler, NSUInteger, content_width)
PROPERTY(content_height, scaler, NSUInteger, content_height)
OBJECT_PROPERTY(depth, scaler, texture, textures[DEPTH], texture_class)
OBJECT_PROPERTY(motion, scaler, texture, textures[MOTION], texture_class)
OBJECT_PROPERTY(exposure, scaler, texture, textures[EXPOSURE], texture_class)
OBJECT_PROPERTY(reactive, scaler, texture, textures[REACTIVE], texture_class)
PROPERTY(pre_exposure, scaler, float, pre_exposure)
PROPERTY(jitter_x, scaler, float, jitter_x)
PROPERTY(jitter_y, scaler, float, jitter_y)
PROPERTY(motion_scale_x, scaler, float, motion_scale_x)
PROPERTY(motion_scale_y, scaler, float, motion_scale_y)
PROPERTY(resets, scaler, BOOL, resets)
PROPERTY(depth_reversed, scaler, BOOL, is_depth_reversed)

struct class_spec scaler_class = {
    .name = "HostMTLFXScaler",
    .parent = &tracked_class,
    .size = sizeof(struct scaler),
    .methods =
        (const struct method[]){
            METHOD("colorTextureUsage", get_input_usage),
            METHOD("outputTextureUsage", get_output_usage),
            METHOD("colorTextureFormat", get_color_format),
            METHOD("outputTextureFormat", get_output_format),
            METHOD("inputWidth", get_input_width),
            METHOD("inputHeight", get_input_height),
            METHOD("outputWidth", get_output_width),
            METHOD("outputHeight", get_output_height),
            PROPERTY_ROWS("colorTexture", "setColorTexture:", color),
            PROPERTY_ROWS("outputTexture", "setOutputTexture:", output),
            PROPERTY_ROWS("fence", "setFence:", fence),
            PROPERTY_ROWS("inputContentWidth", "setInputContentWidth:", content_width),
            PROPERTY_ROWS("inputContentHeight", "setInputContentHeight:", content_height),
            METHOD("encodeToCommandBuffer:", encode),
            METHOD("dealloc", dealloc),
            {0},
        },
};

struct class_spec spatial_scaler_class = {
    .name = "HostMTLFXSpatialScaler",
    .parent = &scaler_class,
    .size = sizeof(struct scaler),
    .protocols = {"MTLFXSpatialScaler"},
    .methods =
        (const struct method[]){
            METHOD("colorProcessingMode", get_color_mode),
            {0},
        },
};

struct class_spec temporal_scaler_class = {
    .name = "HostMTLFXTemporalScaler",
    .parent = &scaler_class,
    .size = sizeof(struct scaler),
    .protocols = {"MTLFXTemporalScaler"},
    .methods =
        (const struct method[]){
            METHOD("depthTextureUsage", get_input_usage),
            METHOD("motionTextureUsage", get_input_usage),
            METHOD("reactiveTextureUsage", get_input_usage),
            METHOD("depthTextureFormat", get_depth_format),
            METHOD("motionTextureFormat", get_motion_format),
            METHOD("reactiveMaskTextureFormat", get_reactive_format),
            METHOD("inputContentMinScale", get_min_scale),
            METHOD("inputContentMaxScale", get_max_scale),
            PROPERTY_ROWS("depthTexture", "setDepthTexture:", depth),
            PROPERTY_ROWS("motionTexture", "setMotionTexture:", motion),
            PROPERTY_ROWS("exposureTexture", "setExposureTexture:", exposure),
            PROPERTY_ROWS("reactiveMaskTexture", "setReactiveMaskTexture:", reactive),
            PROPERTY_ROWS("preExposure", "setPreExposure:", pre_exposure),
            PROPERTY_ROWS("jitterOffsetX", "setJitterOffsetX:", jitter_x),
            PROPERTY_ROWS("jitterOffsetY", "setJitterOffsetY:", jitter_y),
            PROPERTY_ROWS("motionVectorScaleX", "setMotionVectorScaleX:", motion_scale_x),
            PROPERTY_ROWS("motionVectorScaleY", "setMotionVectorScaleY:", motion_scale_y),
            PROPERTY_ROWS("reset", "setReset:", resets),
            PROPERTY_ROWS("isDepthReversed", "setDepthReversed:", depth_reversed),
            {0},
        },
};

const struct category spatial_descriptor_methods = {
    .target = &spatial_descriptor_class,
    .methods =
        (const struct method[]){
            METHOD("newSpatialScalerWithDevice:", new_scaler),
            {0},
        },
};

const struct category temporal_descriptor_methods = {
    .target = &temporal_descriptor_class,
    .methods =
        (const struct method[]){
            METHOD("newTemporalScalerWithDevice:", new_scaler),
            {0},
        },
};
