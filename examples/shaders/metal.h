/* The half of the example that is Objective-C. */
#ifndef EXAMPLE_SHADERS_METAL_H
#define EXAMPLE_SHADERS_METAL_H

#include <vkmetal/metal.h>

/* Once the event has reached 1, filters the frame, draws it to a layer, and copies out the BGRA
 * pixels that were presented. Gives NULL, or what went wrong. */
const char *filter_and_present(vkmtl_texture *frame, vkmtl_shared_event *rendered, uint8_t *pixels);

#endif
