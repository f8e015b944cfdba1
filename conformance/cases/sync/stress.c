/*
 * A token goes round a ring of two Vulkan devices, two Metal queues and the host. Each station has
 * a thread; it waits for its own event, copies a word one place on, and signals the next one's
 * event.
 */
#include "support.h"

enum {
    STATIONS = 5,
    STEPS = 100000,
    LAPS = STEPS / STATIONS,
    LAPS_AHEAD = 3, /* How many waits a queue has lined up. */
};

struct station {
    size_t place;
    struct context *ctx;        /* Either this, */
    vkmtl_command_queue *queue; /* or this. */
    struct shared_words words;
    vkmtl_shared_event *in, *out;
    VkSemaphore wait, signal;
};

static void run_vulkan_station(void *argument)
{
    const struct station *station = argument;
    struct context *ctx = station->ctx;
    VkCommandBuffer commands =
        copy_commands(ctx, &station->words, station->place, station->place + 1);
    for (uint64_t lap = 1; lap <= LAPS; lap++) {
        if (lap > LAPS_AHEAD)
            timeline_wait(ctx, station->signal, lap - LAPS_AHEAD);
        SUBMIT(ctx, .wait = station->wait, .wait_value = lap, .commands = commands,
               .signal = station->signal, .signal_value = lap,
               .submit2 = lap % 2 && ctx->features13.synchronization2);
    }
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
}

static void run_metal_station(void *argument)
{
    const struct station *station = argument;
    for (uint64_t lap = 1; lap <= LAPS; lap++) {
        if (lap > LAPS_AHEAD)
            AWAIT_VALUE(station->out, lap - LAPS_AHEAD);
        METAL_COMMIT(station->queue, .wait = station->in, .wait_value = lap,
                     .words = &station->words, .from = station->place, .to = station->place + 1,
                     .signal = station->out, .signal_value = lap);
    }
    metal_drain(station->queue);
}

static VkSemaphore timeline_on(struct context *ctx, vkmtl_shared_event *event)
{
    const VkImportMetalSharedEventInfoEXT import = event_import(event);
    return timeline_create(ctx, 0, &import);
}

CASE(SPEC, a_token_passes_100000_times_between_two_devices_metal_queues_and_the_host)
{
    struct context *first = CONTEXT(), *second = CONTEXT();
    struct shared_words words = shared_words(first, STATIONS);
    vkmtl_shared_event *events[STATIONS];
    for (size_t i = 0; i < STATIONS; i++)
        events[i] = metal_event(0);
    struct station stations[STATIONS - 1] = {
        {.queue = private_queue(), .words = words},
        {.ctx = first, .words = words},
        {.ctx = second, .words = shared_words_import(second, &words)},
        {.queue = private_queue(), .words = words},
    };
    VkSemaphore start = timeline_on(second, events[0]);
    VkSemaphore finish = timeline_on(first, events[STATIONS - 1]);
    for (size_t i = 0; i < COUNT_OF(stations); i++) {
        struct station *station = &stations[i];
        station->place = i;
        station->in = events[i];
        station->out = events[i + 1];
        if (station->ctx) {
            station->wait = timeline_on(station->ctx, station->in);
            station->signal = timeline_on(station->ctx, station->out);
        }
    }
    struct task *tasks[COUNT_OF(stations)];
    for (size_t i = 0; i < COUNT_OF(stations); i++)
        tasks[i] =
            task_start(stations[i].ctx ? run_vulkan_station : run_metal_station, &stations[i]);

    uint64_t random = target.seed;
    for (uint64_t lap = 1; lap <= LAPS; lap++) {
        const uint32_t token = random_next(&random);
        words.at[0] = token;
        timeline_signal(second, start, lap);
        timeline_wait(first, finish, lap);
        for (size_t i = 0; i < STATIONS; i++) {
            CHECK_EQ(words.at[i], token);
            CHECK_VALUE(events[i], lap);
        }
    }
    for (size_t i = 0; i < COUNT_OF(tasks); i++)
        task_join(tasks[i]);
}
