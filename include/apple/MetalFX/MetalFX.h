/* MetalFX's two scalers. */
#ifndef HOSTMETAL_APPLE_METALFX_METALFX_H
#define HOSTMETAL_APPLE_METALFX_METALFX_H

#include <MetalFX/MTLFXSpatialScaler.h>
#include <MetalFX/MTLFXTemporalScaler.h>

#endif
