/* MTLResidencySet. The host's memory is always in reach, so a set only keeps its members alive. */
#ifndef HOSTMETAL_METAL_RESIDENCY_SET_H
#define HOSTMETAL_METAL_RESIDENCY_SET_H

#include "runtime/class.h"

extern struct class_spec residency_set_class, residency_descriptor_class;
extern const struct category device_residency_methods, queue_residency_methods,
    command_buffer_residency_methods;

#endif
