/*
 * Where a device's threads sleep when they wait for more than one thing, or for long:
 *
 *     for (;;) {
 *         const uint64_t seen = monitor_generation(monitor);
 *         if (condition) break;
 *         result = monitor_sleep(monitor, seen, deadline);
 *     }
 */
#ifndef LAYER_EVENTS_MONITOR_H
#define LAYER_EVENTS_MONITOR_H

#include "core/device.h"

/* Metal's notifications keep it alive after its device, so it is not the program's to allocate. */
struct monitor {
    atomic_uint references;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    _Atomic uint64_t generation;
    atomic_uint sleepers;
    atomic_bool is_lost, is_closing;
    atomic_bool has_outside_fences; /* Something other than a submission may signal a fence. */
    /* A batch has waited for an ordinary event or an external semaphore, so any queue may be
     * stalled where the layer cannot tell. */
    atomic_bool has_unseen_waits;
    atomic_uint worker_demands;     /* Threads that count on the workers: see queue/quiet_jobs.h. */
    atomic_uint shared_event_count; /* Of VkEvents. */

    /* Held while a batch sets several events, so that Vulkan shows all or none of them. */
    pthread_mutex_t publish_lock;
    atomic_bool is_publishing;

    /* Keeps the reading of an ordinary semaphore out of the layer's submission of its signal. The
     * Khronos validation layer stalls on a value that it sees before that call has returned. */
    pthread_mutex_t signal_lock;

    /* Under `lock`. */
    vkmtl_shared_event_listener *listener;
    struct map held_fences; /* Submitted by the program, and not yet to the driver. */
};

struct monitor *monitor_new(void);
void monitor_unref(struct monitor *monitor);
/* Drops the device's reference. NULL is ignored. */
void monitor_close(struct monitor *monitor);

static inline uint64_t monitor_generation(const struct monitor *monitor)
{
    return monitor->generation;
}

void monitor_wake(struct monitor *monitor);
/* VK_SUCCESS means "look again". Otherwise VK_TIMEOUT or VK_ERROR_DEVICE_LOST. */
VkResult monitor_sleep(struct monitor *monitor, uint64_t seen, uint64_t deadline);

/* Call it after seeing a shared event's value. Returns VK_SUCCESS, unless the device is lost. */
VkResult monitor_catch_up(struct monitor *monitor);

void device_lose(struct device *device, const char *call, const char *why);

/* Every result of a driver's wait or submission goes through here, to spread the news of a loss. */
static inline VkResult device_check(struct device *device, const char *call, VkResult result)
{
    if (result == VK_ERROR_DEVICE_LOST)
        device_lose(device, call, NULL);
    return result;
}

#endif
