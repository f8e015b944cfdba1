#include "backing/backing.h"

#include <stdio.h>
#include <string.h>

#include "backing/backings.h"
#include "backing/driver_image.h"
#include "backing/host_pages.h"
#include "backing/mapped_image.h"
#include "backing/storage.h"

static const struct backing *const in_order[BACKING_COUNT] = {&driver_heap_backing,
                                                              &host_alias_backing, &copy_backing};

void backing_plan_image(struct device *device, struct image *image)
{
    for (size_t i = 0; i < BACKING_COUNT; i++) {
        image->shared->obstacles[i] = in_order[i]->plan_image(device, image, &image->form);
        if (!image->shared->obstacles[i])
            return;
    }
    image->form = image_shared_form(device, image);
}

static void explain(const struct backing *chosen, const char *const *obstacles, char *text,
                    size_t capacity)
{
    size_t before = 0;
    while (before < BACKING_COUNT - 1 && in_order[before] != chosen)
        before++;
    size_t length = (size_t)snprintf(text, capacity, "%s", chosen->name);
    /* The nearest reason first: it is the one that a program can most often act on. */
    for (size_t i = before; i-- > 0 && length < capacity;)
        length += (size_t)snprintf(text + length, capacity - length, "; not %s, as %s",
                                   in_order[i]->name, obstacles[i]);
}

void backing_explain_image(const struct image *image, char *text, size_t capacity)
{
    const struct shared_image *shared = image->shared;
    if (shared->backing)
        explain(shared->backing, shared->obstacles, text, capacity);
    else
        snprintf(text, capacity, "not bound yet");
}

static void undo(struct device *device, struct image *image, const struct backing *backing)
{
    mapped_image_stop(device, image);
    if (backing->destroy_image)
        backing->destroy_image(device, image);
    if (image->shared->placement != PLACED_ALREADY)
        driver_image_free_memory(device, image);
}

static VkResult try_backing(const struct call *call, struct image *image,
                            const struct backing *backing, const char **obstacle)
{
    struct device *device = call->device;
    const bool had_storage = image_has_storage(image);
    struct memory_place places[MAX_PLANES] = {0};
    VkResult result = backing->create_image(call, image, places, obstacle);
    const bool goes_on = result == VK_SUCCESS && !*obstacle;
    /* Last, as a binding cannot be undone. */
    if (goes_on && image->shared->placement != PLACED_ALREADY)
        result = driver_image_bind(call, image, places);
    if (goes_on && result == VK_SUCCESS) {
        image->shared->backing = backing;
        return VK_SUCCESS;
    }
    undo(device, image, backing);
    if (!had_storage)
        storage_release(image);
    return result;
}

VkResult backing_bind_image(const struct call *call, struct image *image,
                            const VkImageCreateInfo *asked)
{
    struct device *device = call->device;
    struct shared_image *shared = image->shared;
    VkResult result = VK_SUCCESS;
    /* A creation has just planned, up to the first backing without an obstacle. */
    bool is_planned = asked != NULL;
    for (size_t i = 0; result == VK_SUCCESS && !shared->backing && i < BACKING_COUNT; i++) {
        struct image_form form = image->form;
        if (!is_planned)
            shared->obstacles[i] = in_order[i]->plan_image(device, image, &form);
        if (shared->obstacles[i])
            continue;
        is_planned = false;
        if (asked && memcmp(&form, &image->form, sizeof(form)) != 0) {
            image->form = form;
            result = driver_image_create(device, image, asked);
        }
        if (result == VK_SUCCESS)
            result = try_backing(call, image, in_order[i], &shared->obstacles[i]);
    }
    if (!shared->backing && result == VK_SUCCESS) {
        /* A copy serves every other image. */
        image->obstacle = OBSTACLE_MULTISAMPLED;
        trace(call, &image->object, "not shared: not %s, as %s", in_order[0]->name,
              shared->obstacles[0]);
    }
    if (!shared->backing)
        return result;

    /* Only now does every driver tell the truth about a linear image's layout. */
    (void)mapped_image_merge(device, image);
    if (call->instance->settings.trace) {
        char backing[EXPLANATION_CAPACITY];
        backing_explain_image(image, backing, sizeof(backing));
        trace(call, &image->object, "%s %u x %u, format %d: %s",
              storage_is_imported(shared) ? "imported" : "shared", image->extent.width,
              image->extent.height, image->kind.format, backing);
    }
    return VK_SUCCESS;
}

void backing_release_image(struct device *device, struct image *image)
{
    const struct backing *backing = image->shared->backing;
    if (backing && backing->destroy_image)
        backing->destroy_image(device, image);
    atomic_store_explicit(&image->shared->backing, NULL, memory_order_relaxed);
    storage_release(image);
}

static void trace_memory(const struct call *call, const struct memory *memory, const char *verb,
                         const char *const *obstacles)
{
    char backing[EXPLANATION_CAPACITY];
    if (!call->instance->settings.trace)
        return;
    explain(memory->backing, obstacles, backing, sizeof(backing));
    trace(call, &memory->object, "%s of %zu bytes: %s", verb, (size_t)memory->size, backing);
}

VkResult backing_allocate_memory(struct allocation *allocation)
{
    struct memory *memory = allocation->memory;
    const char *verb = allocation->imported ? allocation->imported : "shared memory";
    const char *obstacles[BACKING_COUNT] = {0};
    for (size_t i = 0; i < BACKING_COUNT; i++) {
        const VkResult result = in_order[i]->allocate_memory(allocation, &obstacles[i]);
        if (obstacles[i])
            continue;
        memory->backing = in_order[i];
        if (result == VK_SUCCESS)
            trace_memory(allocation->call, memory, verb, obstacles);
        return result;
    }
    report(allocation->call, NOTICE_FAILURE, &memory->object, "the memory cannot be shared: %s",
           obstacles[BACKING_COUNT - 1]);
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

VkResult backing_share_memory(const struct call *call, struct memory *memory,
                              enum memory_sharing sharing)
{
    if (memory->backing)
        return VK_SUCCESS;
    struct backings *backings = call->device->backings;
    const char *obstacles[BACKING_COUNT] = {0};
    VkResult result = VK_SUCCESS;
    pthread_mutex_lock(&backings->mapping_lock);
    for (size_t i = 0; result == VK_SUCCESS && !memory->backing && i < BACKING_COUNT; i++) {
        if (in_order[i] == &copy_backing && sharing == SAME_BYTES_ONLY)
            continue;
        result = in_order[i]->share_memory(call, memory, &obstacles[i]);
        if (result == VK_SUCCESS && !obstacles[i]) {
            memory->backing = in_order[i];
            trace_memory(call, memory, "shared memory", obstacles);
        }
    }
    pthread_mutex_unlock(&backings->mapping_lock);
    return result;
}

void backing_release_memory(struct device *device, struct memory *memory)
{
    /* An image's storage may be on its pages, though the memory itself has no backing. */
    const struct backing *backing = memory->backing;
    host_pages_release(memory);
    if (backing && backing->destroy_memory)
        backing->destroy_memory(device, memory);
}
