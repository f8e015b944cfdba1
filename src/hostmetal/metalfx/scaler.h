/* MTLFXSpatialScaler and MTLFXTemporalScaler. Both check what Apple's do, then resample the colour
 * texture alone. */
#ifndef HOSTMETAL_METALFX_SCALER_H
#define HOSTMETAL_METALFX_SCALER_H

#include "runtime/class.h"

extern struct class_spec scaler_class, spatial_scaler_class, temporal_scaler_class;
extern const struct category spatial_descriptor_methods, temporal_descriptor_methods;

#endif
