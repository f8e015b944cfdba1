/* The same job at two sizes, ten times apart. */
#include "probes/process.h"
#include "work.h"

struct job {
    struct context *ctx;
    uint32_t size;
    bool weighs; /* Weighing is slow, so a timed job does not. */
    size_t peak_bytes;
};

static size_t held_bytes(void)
{
    return process_heap_bytes() + vkmtl_device_current_allocated_size(metal_device());
}

static void note_peak(struct job *job)
{
    if (job->weighs)
        job->peak_bytes = held_bytes();
}

/* What the context owns from here on goes with context_destroy_owned(), in linear time. */
static struct context scratch_context(const struct job *job)
{
    struct context scratch = *job->ctx;
    scratch.owned = NULL;
    return scratch;
}

static void run_objects(void *state)
{
    struct job *job = state;
    struct context ctx = scratch_context(job);
    for (uint32_t i = 0; i < job->size; i++) {
        const struct image image =
            IMAGE(&ctx, .width = 16, .height = 16, .next = DECLARE(TEXTURE, NULL));
        CHECK(export_texture(&ctx, image.handle));
        CHECK(export_semaphore(&ctx, timeline_create(&ctx, 0, DECLARE(SHARED_EVENT, NULL))));
    }
    note_peak(job);
    context_destroy_owned(&ctx);
}

/* One row of texels in many layers, so that the subresources weigh more than their pixels. */
static void run_levels(void *state)
{
    struct job *job = state;
    struct context ctx = scratch_context(job);
    struct image image = IMAGE(&ctx, .width = 512, .height = 1, .layers = 64, .levels = job->size,
                               .next = DECLARE(TEXTURE, NULL));
    CHECK(export_texture(&ctx, image.handle));
    VkCommandBuffer commands = commands_begin(&ctx);
    image_clear(commands, &image, 1);
    commands_run(&ctx, commands);
    note_peak(job);
    context_destroy_owned(&ctx);
}

static void run_batches(void *state)
{
    struct job *job = state;
    struct context ctx = scratch_context(job);
    VkSemaphore gate = timeline_create(&ctx, 0, DECLARE(SHARED_EVENT, NULL));
    VkSemaphore done = timeline_create(&ctx, 0, DECLARE(SHARED_EVENT, NULL));
    for (uint32_t i = 1; i <= job->size; i++)
        SUBMIT(&ctx, .wait = gate, .wait_value = i, .signal = done, .signal_value = i);
    note_peak(job);
    vkmtl_shared_event_set_signaled_value(export_semaphore(&ctx, gate), job->size);
    CHECK_VK(vkQueueWaitIdle(ctx.queue));
    CHECK_EQ(vkmtl_shared_event_signaled_value(export_semaphore(&ctx, done)), job->size);
    context_destroy_owned(&ctx);
}

static struct job job_of(enum setup setup, uint32_t size)
{
    return (struct job){.ctx = bench_context(setup), .size = size};
}

static struct figure scale_time(void (*run)(void *state), enum setup setup, uint32_t size)
{
    struct job large = job_of(setup, 10 * size), small = job_of(setup, size);
    return compare((struct arm){run, &large}, (struct arm){run, &small}, 1);
}

static double weigh(void (*run)(void *state), enum setup setup, uint32_t size)
{
    struct job job = job_of(setup, 1);
    run(&job); /* Pays for what a device sets up once. */
    job.size = size;
    job.weighs = true;
    const size_t before = held_bytes();
    run(&job);
    return (double)job.peak_bytes - (double)before;
}

static struct figure scale_memory(void (*run)(void *state), enum setup setup, uint32_t size)
{
    const double small = weigh(run, setup, size);
    return figure_of_value(weigh(run, setup, 10 * size) / small);
}

struct figure objects_time(void)
{
    return scale_time(run_objects, SHARING, 500 / effort.divisor);
}

struct figure objects_memory(void)
{
    return scale_memory(run_objects, SHARING, 500 / effort.divisor);
}

struct figure levels_time(void)
{
    return scale_time(run_levels, MIRRORING, 1);
}

struct figure levels_memory(void)
{
    return scale_memory(run_levels, MIRRORING, 1);
}

struct figure batches_time(void)
{
    return scale_time(run_batches, SHARING, 200 / effort.divisor);
}

struct figure batches_memory(void)
{
    return scale_memory(run_batches, SHARING, 200 / effort.divisor);
}
