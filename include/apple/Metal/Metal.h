/* Metal's resources, queues, events and shaders, on the host's memory and processors.
 *
 * C and C++ get the types and functions; Objective-C also gets the classes and protocols. */
#ifndef HOSTMETAL_APPLE_METAL_METAL_H
#define HOSTMETAL_APPLE_METAL_METAL_H

#include <Metal/MTLDevice.h>
#include <Metal/MTLDrawable.h>
#include <Metal/MTLRenderCommandEncoder.h>
#include <Metal/MTLResidencySet.h>

#endif
