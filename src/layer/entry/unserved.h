/* Devices that use one of the two extensions without having enabled it. */
#ifndef LAYER_ENTRY_UNSERVED_H
#define LAYER_ENTRY_UNSERVED_H

#include "core/device.h"

/*
 * For a device that the layer does not serve: what stands for the driver's command `next`. That is
 * `next` itself, but for the creations when a report file is kept.
 */
PFN_vkVoidFunction unserved_command(const struct device *device, const char *name,
                                    PFN_vkVoidFunction next);

/* To be told of each name that the loader does not know, and is about to make a trampoline for. */
void unserved_note_lookup(struct instance *instance, const char *name);
/* For a command of an extension that is off: NULL, or for the loader a function that says so. */
PFN_vkVoidFunction unserved_metal_command(struct device *device, const char *name);

#endif
