/* What programs ask of a device in order to choose one, or to describe it. */
#ifndef HOSTMETAL_METAL_DEVICE_FACTS_H
#define HOSTMETAL_METAL_DEVICE_FACTS_H

#include "runtime/class.h"

extern const struct category device_facts_methods;

#endif
