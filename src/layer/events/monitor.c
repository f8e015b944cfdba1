#include "events/monitor.h"

#include <stdlib.h>

#include "checks/report.h"
#include "util/numbers.h"

struct monitor *monitor_new(void)
{
    struct monitor *monitor = calloc(1, sizeof(*monitor));
    if (!monitor)
        return NULL;
    atomic_init(&monitor->references, 1);
    pthread_mutex_init(&monitor->lock, NULL);
    pthread_mutex_init(&monitor->publish_lock, NULL);
    pthread_mutex_init(&monitor->signal_lock, NULL);
    pthread_cond_init(&monitor->changed, NULL);
    return monitor;
}

void monitor_unref(struct monitor *monitor)
{
    if (atomic_fetch_sub(&monitor->references, 1) != 1)
        return;
    pthread_cond_destroy(&monitor->changed);
    pthread_mutex_destroy(&monitor->signal_lock);
    pthread_mutex_destroy(&monitor->publish_lock);
    pthread_mutex_destroy(&monitor->lock);
    free(monitor);
}

void monitor_close(struct monitor *monitor)
{
    if (!monitor)
        return;
    vkmtl_release(monitor->listener);
    map_finish(&monitor->held_fences);
    monitor_unref(monitor);
}

void monitor_wake(struct monitor *monitor)
{
    monitor->generation++;
    if (!monitor->sleepers)
        return;
    pthread_mutex_lock(&monitor->lock);
    pthread_mutex_unlock(&monitor->lock);
    pthread_cond_broadcast(&monitor->changed);
}

/* Not every system's condition variables follow the monotonic clock, so this may end early. */
static void wait_for(struct monitor *monitor, uint64_t duration)
{
    const uint64_t longest = 3600 * NANOSECONDS_PER_SECOND;
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    const uint64_t nanoseconds = (uint64_t)end.tv_nsec + MIN(duration, longest);
    end.tv_sec += (time_t)(nanoseconds / NANOSECONDS_PER_SECOND);
    end.tv_nsec = (long)(nanoseconds % NANOSECONDS_PER_SECOND);
    pthread_cond_timedwait(&monitor->changed, &monitor->lock, &end);
}

VkResult monitor_sleep(struct monitor *monitor, uint64_t seen, uint64_t deadline)
{
    if (monitor->is_lost || monitor->is_closing)
        return VK_ERROR_DEVICE_LOST;
    const uint64_t remaining = time_until(deadline);
    if (!remaining)
        return VK_TIMEOUT;
    pthread_mutex_lock(&monitor->lock);
    monitor->sleepers++;
    if (monitor->generation == seen)
        wait_for(monitor, remaining);
    monitor->sleepers--;
    pthread_mutex_unlock(&monitor->lock);
    return VK_SUCCESS;
}

VkResult monitor_catch_up(struct monitor *monitor)
{
    if (monitor->is_publishing) {
        pthread_mutex_lock(&monitor->publish_lock);
        pthread_mutex_unlock(&monitor->publish_lock);
    }
    return monitor->is_lost ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

void device_lose(struct device *device, const char *call, const char *why)
{
    if (atomic_exchange(&device->monitor->is_lost, true))
        return;
    /* The driver's own loss is the driver's to explain. */
    const struct call context = call_on(device, call);
    if (why)
        report(&context, NOTICE_DEVICE_LOST, NULL, "the device is lost, because %s", why);
    monitor_wake(device->monitor);
}
