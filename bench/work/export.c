/* Exporting objects that have been exported before. */
#include <pthread.h>
#include <sched.h>

#include "probes/libc_faults.h"
#include "work.h"

enum {
    ASKED = 100, /* The objects that are exported again, spread evenly among those alive. */
    CROWD = 100000,
    LAPS_PER_THREAD = 4000,
};

struct exporter {
    struct context *ctx;
    VkImageView views[ASKED];
    vkmtl_texture *textures[ASKED];
};

/* Each view has a swizzle, and so a texture of its own. */
static struct exporter *exporter_create(struct context *ctx, unsigned alive)
{
    struct exporter *exporter = case_alloc(sizeof *exporter);
    exporter->ctx = ctx;
    const struct image image =
        IMAGE(ctx, .usage = VK_IMAGE_USAGE_SAMPLED_BIT, .next = DECLARE(TEXTURE, NULL));
    VkImageViewCreateInfo info = view_info(&image, DECLARE(TEXTURE, NULL));
    info.components.a = VK_COMPONENT_SWIZZLE_ONE;
    for (unsigned i = 0; i < alive; i++) {
        const size_t slot = (size_t)i * ASKED / alive;
        exporter->views[slot] = view_create_from(ctx, &info);
        exporter->textures[slot] = export_view(ctx, exporter->views[slot], PLANE(0));
        CHECK(exporter->textures[slot]);
    }
    return exporter;
}

static void run_exports(void *state)
{
    const struct exporter *exporter = state;
    VkExportMetalTextureInfoEXT texture = {.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
                                           .plane = PLANE(0)};
    VkExportMetalObjectsInfoEXT info = {VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT, &texture};
    for (size_t i = 0; i < ASKED; i++) {
        texture.imageView = exporter->views[i];
        exporter->ctx->export_objects(exporter->ctx->device, &info);
        CHECK(texture.mtlTexture == exporter->textures[i]);
    }
}

struct figure export_crowded(void)
{
    struct exporter *crowded = exporter_create(bench_context(SHARING), CROWD / effort.divisor);
    struct exporter *sparse = exporter_create(bench_context(SHARING), ASKED);
    return compare((struct arm){run_exports, crowded}, (struct arm){run_exports, sparse}, ASKED);
}

struct figure export_allocations(void)
{
    struct context *ctx = bench_context(SHARING);
    libc_faults_install();
    struct exporter *exporter = exporter_create(ctx, ASKED);
    const unsigned long before = libc_faults.calls[LIBC_HEAP];
    CHECK(before > 0);
    for (unsigned i = 0; i < CROWD / ASKED; i++)
        run_exports(exporter);
    return figure_of_value((double)(libc_faults.calls[LIBC_HEAP] - before));
}

static void *run_laps(void *exporter)
{
    for (unsigned lap = 0; lap < LAPS_PER_THREAD / effort.divisor; lap++)
        run_exports(exporter);
    return NULL;
}

static void run_on_one_thread(void *exporter)
{
    run_laps(exporter);
    run_laps(exporter);
}

static void *run_laps_on_second_core(void *exporter)
{
    thread_pin(0, 1);
    return run_laps(exporter);
}

/* Both threads ask one device for the same objects. */
static void run_on_two_threads(void *exporter)
{
    pthread_t other;
    CHECK_EQ(pthread_create(&other, NULL, run_laps_on_second_core, exporter), 0);
    /* It starts on this core. */
    sched_yield();
    run_laps(exporter);
    CHECK_EQ(pthread_join(other, NULL), 0);
}

struct figure export_threads(void)
{
    struct exporter *exporter = exporter_create(bench_context(SHARING), ASKED);
    /* Throughput is the inverse of time, so the arms change places. */
    thread_pin(0, 0);
    struct figure figure = compare((struct arm){run_on_one_thread, exporter},
                                   (struct arm){run_on_two_threads, exporter},
                                   2 * ASKED * LAPS_PER_THREAD / effort.divisor);
    const double one_thread = figure.work;
    figure.work = figure.baseline;
    figure.baseline = one_thread;
    return figure;
}
