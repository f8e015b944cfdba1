/* The memory that shared frames and unshared objects take. */
#include <malloc.h>
#include <math.h>

#include "probes/process.h"
#include "scene.h"
#include "work.h"

enum {
    FRAMES = 4,
    OBJECTS = 4000,
    MAPPED_FROM_BYTES = 1 << 20,
};

enum frame_kind {
    EXPORTED,
    ONLY_DECLARED,
    ON_PRIVATE_TEXTURE,
};

/* Every copy of the frame is written, so that all of it is resident. */
static void add_frame(struct context *ctx, enum frame_kind kind)
{
    struct image_options options = {FRAME_SIZE, .next = DECLARE(TEXTURE, NULL)};
    vkmtl_texture *imported = kind == ON_PRIVATE_TEXTURE
                                  ? KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE))
                                  : NULL;
    const void *import = IMPORT_TEXTURE(0, imported, NULL);
    if (imported) {
        options.next = import;
        options.binding = BIND_NOTHING;
    }
    struct image image = image_create(ctx, &options);
    CHECK(kind != EXPORTED || export_texture(ctx, image.handle));
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x01020304);
    commands_run(ctx, commands);
}

static struct figure resident_copies(enum setup setup, enum frame_kind kind)
{
    /* A fixed threshold keeps malloc from holding on to freed frames. */
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
    struct context *ctx = bench_context(setup);
    add_frame(ctx, kind);
    const size_t before = process_resident_bytes();
    for (int i = 0; i < FRAMES; i++)
        add_frame(ctx, kind);
    return figure_of_value(((double)process_resident_bytes() - (double)before) / FRAMES /
                           FRAME_BYTES);
}

struct figure resident_alias(void)
{
    require_backing(SHARING,
                    &(const struct image_options){FRAME_SIZE, .next = DECLARE(TEXTURE, NULL)},
                    "alias");
    return resident_copies(SHARING, EXPORTED);
}

struct figure resident_mirror(void)
{
    return resident_copies(MIRRORING, EXPORTED);
}

struct figure resident_declared(void)
{
    return resident_copies(MIRRORING, ONLY_DECLARED);
}

struct figure resident_private(void)
{
    return resident_copies(SHARING, ON_PRIVATE_TEXTURE);
}

struct factory {
    struct context *ctx;
    struct image image;
    VkDescriptorSetLayout layout;
    VkDescriptorPool pool;
};

static void make_memory(struct factory *factory)
{
    memory_allocate(factory->ctx, 256, UINT32_MAX, NULL);
}

static void make_buffer(struct factory *factory)
{
    buffer_create_unbound(factory->ctx, 256, NULL);
}

static void make_image(struct factory *factory)
{
    IMAGE(factory->ctx, .binding = BIND_NOTHING);
}

static void make_view(struct factory *factory)
{
    view_create(factory->ctx, &factory->image, NULL);
}

static void make_semaphore(struct factory *factory)
{
    timeline_create(factory->ctx, 0, NULL);
}

static void make_event(struct factory *factory)
{
    event_create(factory->ctx, NULL);
}

static void make_command_buffer(struct factory *factory)
{
    CHECK_VK(vkEndCommandBuffer(commands_begin(factory->ctx)));
}

static void make_descriptor_set(struct factory *factory)
{
    set_allocate(factory->ctx, factory->pool, factory->layout);
}

static double heap_per_object(enum setup setup, void (*make)(struct factory *factory))
{
    const unsigned count = OBJECTS / effort.divisor;
    struct context *ctx = bench_context(setup);
    struct factory factory = {ctx, IMAGE(ctx, .usage = VK_IMAGE_USAGE_SAMPLED_BIT),
                              material_layout_create(ctx), VK_NULL_HANDLE};
    const size_t before = process_heap_bytes();
    factory.pool = make == make_descriptor_set ? material_pool_create(ctx, count) : VK_NULL_HANDLE;
    for (unsigned i = 0; i < count; i++)
        make(&factory);
    return ((double)process_heap_bytes() - (double)before) / count;
}

struct figure bookkeeping(void)
{
    static void (*const makers[])(struct factory * factory) = {
        make_memory,    make_buffer, make_image,          make_view,
        make_semaphore, make_event,  make_command_buffer, make_descriptor_set};
    double most = 0;
    for (size_t i = 0; i < COUNT_OF(makers); i++)
        most = fmax(most, heap_per_object(SHARING, makers[i]) - heap_per_object(BARE, makers[i]));
    return figure_of_value(most);
}
