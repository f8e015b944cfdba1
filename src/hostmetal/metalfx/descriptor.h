/* The descriptors of MetalFX's two scalers, and the rules on which scalers can exist. */
#ifndef HOSTMETAL_METALFX_DESCRIPTOR_H
#define HOSTMETAL_METALFX_DESCRIPTOR_H

#include <MetalFX/MetalFX.h>

#include "metal/shape.h"

#define MIN_TEMPORAL_SCALE 1.0f
#define MAX_TEMPORAL_SCALE 3.0f

struct scaler_settings {
    bool is_temporal;
    MTLPixelFormat color_format, output_format, depth_format, motion_format, reactive_format;
    size_t input_width, input_height, output_width, output_height;
    MTLFXSpatialScalerColorProcessingMode color_mode;
    BOOL has_auto_exposure, has_content_properties, has_reactive_mask, is_synchronous;
    float min_scale, max_scale;
};

struct scaler_descriptor {
    struct object object;
    struct scaler_settings settings;
};

extern struct class_spec scaler_descriptor_class, spatial_descriptor_class,
    temporal_descriptor_class;

bool require_valid_settings(struct call call, const struct scaler_settings *settings);
/* For a temporal scaler: whether content of this size is within its range of scales. */
bool require_temporal_scale(struct call call, const struct scaler_settings *settings, size_t width,
                            size_t height);

#endif
