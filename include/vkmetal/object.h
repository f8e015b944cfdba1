/* What every object can do. */
#ifndef VKMETAL_OBJECT_H
#define VKMETAL_OBJECT_H

#include <vkmetal/types.h>

typedef struct vkmtl_autorelease_pool vkmtl_autorelease_pool;

/* Returns its argument. */
VKMTL_API vkmtl_object *vkmtl_retain(vkmtl_object *object);
VKMTL_API void vkmtl_release(vkmtl_object *object);
VKMTL_API size_t vkmtl_retain_count(vkmtl_object *object);

/* For objects that have a label. Copies it as snprintf would and returns its length in bytes. */
VKMTL_API size_t vkmtl_get_label(vkmtl_object *object, char *text, size_t capacity);
/* `text` is UTF-8; NULL removes the label. */
VKMTL_API void vkmtl_set_label(vkmtl_object *object, const char *text);

/* Pools belong to a thread. Popping one also pops those pushed after it. */
VKMTL_API vkmtl_autorelease_pool *vkmtl_autorelease_pool_push(void);
VKMTL_API void vkmtl_autorelease_pool_pop(vkmtl_autorelease_pool *pool);

/* These take NULL or a live object of any kind. */
VKMTL_API bool vkmtl_is_device(vkmtl_object *object);
VKMTL_API bool vkmtl_is_command_queue(vkmtl_object *object);
VKMTL_API bool vkmtl_is_buffer(vkmtl_object *object);
VKMTL_API bool vkmtl_is_texture(vkmtl_object *object);
VKMTL_API bool vkmtl_is_heap(vkmtl_object *object);
VKMTL_API bool vkmtl_is_shared_event(vkmtl_object *object);
VKMTL_API bool vkmtl_is_iosurface(vkmtl_object *object);

#endif
