#include "sync/hub.h"

#include <stdlib.h>

#include "checks/report.h"
#include "util/numbers.h"

struct hub *hub_new(void)
{
    struct hub *hub = calloc(1, sizeof(*hub));
    if (!hub)
        return NULL;
    atomic_init(&hub->references, 1);
    pthread_mutex_init(&hub->lock, NULL);
    pthread_mutex_init(&hub->publish_lock, NULL);
    pthread_mutex_init(&hub->signal_lock, NULL);
    pthread_cond_init(&hub->changed, NULL);
    return hub;
}

void hub_unref(struct hub *hub)
{
    if (atomic_fetch_sub(&hub->references, 1) != 1)
        return;
    pthread_cond_destroy(&hub->changed);
    pthread_mutex_destroy(&hub->signal_lock);
    pthread_mutex_destroy(&hub->publish_lock);
    pthread_mutex_destroy(&hub->lock);
    free(hub);
}

void hub_close(struct hub *hub)
{
    if (!hub)
        return;
    vkmtl_release(hub->listener);
    map_finish(&hub->held_fences);
    hub_unref(hub);
}

void hub_wake(struct hub *hub)
{
    hub->generation++;
    if (!hub->sleepers)
        return;
    pthread_mutex_lock(&hub->lock);
    pthread_mutex_unlock(&hub->lock);
    pthread_cond_broadcast(&hub->changed);
}

/* Not every system's condition variables follow the monotonic clock, so this may end early. */
static void wait_for(struct hub *hub, uint64_t duration)
{
    const uint64_t longest = 3600 * NANOSECONDS_PER_SECOND;
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    const uint64_t nanoseconds = (uint64_t)end.tv_nsec + MIN(duration, longest);
    end.tv_sec += (time_t)(nanoseconds / NANOSECONDS_PER_SECOND);
    end.tv_nsec = (long)(nanoseconds % NANOSECONDS_PER_SECOND);
    pthread_cond_timedwait(&hub->changed, &hub->lock, &end);
}

VkResult hub_sleep(struct hub *hub, uint64_t seen, uint64_t deadline)
{
    if (hub->is_lost || hub->is_closing)
        return VK_ERROR_DEVICE_LOST;
    const uint64_t remaining = time_until(deadline);
    if (!remaining)
        return VK_TIMEOUT;
    pthread_mutex_lock(&hub->lock);
    hub->sleepers++;
    if (hub->generation == seen)
        wait_for(hub, remaining);
    hub->sleepers--;
    pthread_mutex_unlock(&hub->lock);
    return VK_SUCCESS;
}

VkResult hub_catch_up(struct hub *hub)
{
    if (hub->is_publishing) {
        pthread_mutex_lock(&hub->publish_lock);
        pthread_mutex_unlock(&hub->publish_lock);
    }
    return hub->is_lost ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

void device_lose(struct device *device, const char *call, const char *why)
{
    if (atomic_exchange(&device->hub->is_lost, true))
        return;
    /* The driver's own loss is the driver's to explain. */
    const struct call context = call_on(device, call);
    if (why)
        report(&context, NOTICE_DEVICE_LOST, NULL, "the device is lost, because %s", why);
    hub_wake(device->hub);
}
