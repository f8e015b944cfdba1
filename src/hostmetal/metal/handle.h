/* MTLSharedEventHandle and MTLSharedTextureHandle. A texture's handle owns the texture's bytes. */
#ifndef HOSTMETAL_METAL_HANDLE_H
#define HOSTMETAL_METAL_HANDLE_H

#include "metal/event.h"
#include "metal/texture.h"

extern struct class_spec event_handle_class, texture_handle_class;
extern const struct category device_handle_methods, event_handle_methods, texture_handle_methods;

#endif
