/* Fetching the texels that an image had before Metal could see it. */
#include "backing/backings.h"
#include "backing/copy.h"
#include "backing/mapped_image.h"
#include "backing/one_shot.h"
#include "backing/storage.h"
#include "backing/transfers.h"
#include "core/subresource.h"

struct fetch {
    struct one_shot shot;
    struct transfers transfers;
    struct staging *staging;
};

static void fetch_finish(struct device *device, struct one_shot *shot)
{
    struct fetch *fetch = CONTAINER_OF(shot, struct fetch, shot);
    transfers_clear(&fetch->transfers, device);
    transfers_finish(&fetch->transfers);
    staging_unref(fetch->staging, device);
}

static VkResult run_fetch(struct fetch *fetch, struct device *device, struct image *image)
{
    struct driver_queue *any = device->backings->probe_queue ? device->backings->probe_queue
                                                             : device->first_queue,
                        *own = image->last_queue ? device_queue_numbered(device, image->last_queue)
                                                 : any;
    VkResult result =
        own ? transfers_plan_fetch(&fetch->transfers, device, image, &fetch->staging) : VK_TIMEOUT;
    /* Any other queue may be writing the image too, so an empty run waits for each. */
    for (struct driver_queue *queue = device->first_queue; result == VK_SUCCESS && queue;
         queue = queue->next) {
        if (queue != own && queue->was_used &&
            (result = one_shot_begin(&fetch->shot, device, queue)) == VK_SUCCESS)
            result = one_shot_run(&fetch->shot, device);
    }
    if (result != VK_SUCCESS || (result = one_shot_begin(&fetch->shot, device, own)) != VK_SUCCESS)
        return result;
    transfers_record(&fetch->transfers, &fetch->transfers.stores, device, fetch->shot.commands);
    result = one_shot_run(&fetch->shot, device);
    return result != VK_SUCCESS || transfers_store(&fetch->transfers, device)
               ? result
               : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static VkResult fetch_texels(struct device *device, struct image *image)
{
    struct fetch *fetch =
        host_alloc(device->callbacks, sizeof(*fetch), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!fetch)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    fetch->shot.finish = fetch_finish;
    const VkResult result = run_fetch(fetch, device, image);
    one_shot_end(&fetch->shot, device);
    return result;
}

static bool catch_up(const struct device *device, enum catch_up which)
{
    bool can_run = true;
    for (struct driver_queue *queue = device->first_queue; queue; queue = queue->next)
        can_run &= queue->catch_up(queue, which);
    return can_run;
}

static bool driver_has_texels(const struct device *device, const struct image *image)
{
    for (uint32_t i = 0; i < subresource_count(device, image); i++) {
        if (layout_holds_texels(image_layouts(image)[i]))
            return true;
    }
    return false;
}

/* Takes the follow lock at a moment when the driver has every batch that uses the image, if it can.
 */
static bool lock_when_sent(struct device *device, const struct image *image)
{
    enum {
        MOST_TRIES = 100
    };
    /* An image that expects an export is woken before any batch that may have to wait. */
    const bool was_guarded =
        image->shared->placement != PLACED_ALREADY && image_expects_export(device, image);
    pthread_mutex_t *lock = &device->backings->follow_lock;
    (void)catch_up(device, CATCH_UP_NONE);
    pthread_mutex_lock(lock);
    for (int tries = 0; driver_has_texels(device, image); tries++) {
        const uint64_t last_run = image->shared->run_stamp;
        pthread_mutex_unlock(lock);
        const bool can_run =
            tries < MOST_TRIES && catch_up(device, was_guarded ? CATCH_UP_FREE : CATCH_UP_ALL);
        pthread_mutex_lock(lock);
        if (!can_run || last_run == image->shared->run_stamp)
            return can_run;
    }
    return true;
}

/* The next batch that uses the image then brings the two sides together. */
static VkResult merge_later(const struct call *call, struct image *image)
{
    struct shared_image *shared = image->shared;
    if (!shared->snapshot && (shared->snapshot = snapshot_new(call->device, image)) == NULL)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    shared->copy_method = COPY_MERGING;
    report(call, NOTICE_UNSHAREABLE, &image->object,
           "the texture gets the image's earlier texels only with the next batch that uses the "
           "image, as %s; %s",
           image_is_presented(image) ? "it is not acquired"
                                     : "a queue is waiting for something else",
           !image->is_swapchains
               ? "declare the image, or export it sooner"
               : "export it while it is acquired and the queue is free, or before its first use");
    return VK_SUCCESS;
}

static VkResult wake_on_queue(const struct call *call, struct image *image, bool storage_has_texels)
{
    struct device *device = call->device;
    const bool is_sent = lock_when_sent(device, image);
    VkResult result = VK_SUCCESS;
    if (!storage_has_texels && driver_has_texels(device, image))
        result = is_sent && !image_is_presented(image) ? fetch_texels(device, image) : VK_TIMEOUT;
    if (result == VK_TIMEOUT)
        result = merge_later(call, image);
    image_set_dormant(device, image, result != VK_SUCCESS);
    pthread_mutex_unlock(&device->backings->follow_lock);
    return result;
}

VkResult copy_wake(const struct call *call, struct image *image)
{
    struct device *device = call->device;
    if (!image->shared->is_dormant)
        return VK_SUCCESS;
    bool storage_has_texels = false;
    VkResult result = copy_start(call, image, &storage_has_texels);
    if (result == VK_SUCCESS && image->shared->copy_method != COPY_ON_HOST) {
        result = wake_on_queue(call, image, storage_has_texels);
    } else if (result == VK_SUCCESS) {
        image_set_dormant(device, image, false);
        (void)mapped_image_merge(device, image);
    }
    if (result != VK_SUCCESS) {
        copy_stop(device, image);
        storage_release(image);
    }
    return result;
}
