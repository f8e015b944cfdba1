#include "entry/live_objects.h"

#include <stdlib.h>

#include "backing/backing.h"
#include "checks/messenger.h"
#include "checks/report.h"
#include "events/event.h"
#include "events/semaphore.h"
#include "resources/buffer.h"
#include "resources/image_dump.h"

/* The Metal object that a record holds, by class name; NULL for none. */
static const char *held_class(const struct object *object)
{
    switch (object->kind) {
    case OBJECT_DEVICE_MEMORY:
        return ((const struct memory *)object)->buffer ? "MTLBuffer" : NULL;
    case OBJECT_IMAGE: {
        const struct image *image = (const struct image *)object;
        if (!image_has_storage(image))
            return NULL;
        return image->shared->surface ? "IOSurface" : "MTLTexture";
    }
    case OBJECT_IMAGE_VIEW:
        return ((const struct image_view *)object)->textures[0] ? "MTLTexture" : NULL;
    case OBJECT_BUFFER_VIEW:
        return ((const struct buffer_view *)object)->texture ? "MTLTexture" : NULL;
    case OBJECT_SEMAPHORE:
        return ((const struct semaphore *)object)->shared.metal ? "MTLSharedEvent" : NULL;
    case OBJECT_EVENT:
        return ((const struct event *)object)->shared.metal ? "MTLSharedEvent" : NULL;
    default:
        return NULL;
    }
}

void live_objects_account(struct device *device, const char *moment)
{
    const struct settings *settings = &device->instance->settings;
    if (!settings->trace && !settings->dump)
        return;
    const struct call call = call_on(device, moment);
    brief_lock(&device->objects_lock);
    for (size_t kind = 0; kind < OBJECT_TABLE_COUNT; kind++) {
        MAP_FOR_EACH (struct object, object, &device->objects[kind]) {
            const char *class_name = held_class(object);
            if (class_name)
                trace(&call, object, "still alive, with its %s", class_name);
            if (kind == OBJECT_IMAGE)
                image_dump(&call, (struct image *)object);
        }
    }
    brief_unlock(&device->objects_lock);
}

static void at_exit(void)
{
    pthread_mutex_lock(&registry.lock);
    MAP_FOR_EACH (struct device, device, &registry.devices)
        live_objects_account(device, "exit");
    MAP_FOR_EACH (struct instance, instance, &registry.instances)
        reporter_print_repeats(instance->reporter);
    pthread_mutex_unlock(&registry.lock);
}

static void register_at_exit(void)
{
    (void)atexit(at_exit);
}

void live_objects_watch_exit(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, register_at_exit);
}
