/* MTLSharedEventHandle and MTLSharedTextureHandle. A texture's handle owns the texture's bytes. */
#ifndef HOSTMETAL_METAL_HANDLE_H
#define HOSTMETAL_METAL_HANDLE_H

#include "metal/event.h"
#include "metal/texture.h"

struct event_handle;

extern struct class_spec event_handle_class, texture_handle_class;

struct event_handle *event_new_handle(struct event *self, SEL selector);
struct event *device_new_event_with_handle(id self, SEL selector, struct event_handle *handle);

struct texture *device_new_shared_texture(id self, SEL selector,
                                          const struct texture_descriptor *descriptor);
struct texture_handle *texture_new_handle(struct texture *self, SEL selector);
struct texture *device_new_texture_with_handle(id self, SEL selector,
                                               struct texture_handle *handle);

#endif
