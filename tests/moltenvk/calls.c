/* MoltenVK's six calls, by each way that a program finds them. */
#include <dlfcn.h>
#include <string.h>

#include "arc.h"
#include "support.h"

#define SIX_CALLS(X)                                                                               \
    X(vkGetMTLDeviceMVK)                                                                           \
    X(vkGetMTLCommandQueueMVK)                                                                     \
    X(vkGetMTLTextureMVK) X(vkSetMTLTextureMVK) X(vkGetIOSurfaceMVK) X(vkUseIOSurfaceMVK)

static PFN_vkVoidFunction from_instance(const struct context *ctx, const char *name)
{
    return vkGetInstanceProcAddr(ctx->instance, name);
}

static PFN_vkVoidFunction from_device(const struct context *ctx, const char *name)
{
    return vkGetDeviceProcAddr(ctx->device, name);
}

static PFN_vkVoidFunction from_dlsym(const struct context *ctx, const char *name)
{
    (void)ctx;
    PFN_vkVoidFunction function;
    *(void **)&function = dlsym(RTLD_DEFAULT, name);
    return function;
}

static const struct route {
    const char *name;
    PFN_vkVoidFunction (*find)(const struct context *ctx, const char *name);
    bool no_validation;
} routes[] = {
    {"instance", from_instance, false},
    {"instance_without_validation", from_instance, true},
    {"device", from_device, false},
    {"symbol", from_dlsym, false},
};

static struct {
#define MEMBER(name) PFN_##name name;
    SIX_CALLS(MEMBER)
} found;

/* Like most such programs, it enables neither extension. */
static struct context *context_by(const struct route *route)
{
    struct context *ctx = CONTEXT(.metal = METAL_NEITHER, .environment = {LIKE_MOLTENVK},
                                  .no_validation = route->no_validation);
#define FIND(name) CHECK((found.name = (PFN_##name)route->find(ctx, #name)) != NULL);
    SIX_CALLS(FIND)
    return ctx;
}

static vkmtl_texture *texture_of(const struct image *image)
{
    void *texture = &texture;
    found.vkGetMTLTextureMVK(image->handle, &texture);
    return texture;
}

static IOSurfaceRef surface_of(const struct image *image)
{
    IOSurfaceRef surface = (IOSurfaceRef)&surface;
    found.vkGetIOSurfaceMVK(image->handle, &surface);
    return surface;
}

static void check_shared(struct context *ctx, struct image *image, vkmtl_texture *texture,
                         uint32_t seed)
{
    const struct bytes from_vulkan = image_pattern(image, FIRST, seed);
    image_write(ctx, image, FIRST, from_vulkan);
    CHECK_BYTES(texture_read(texture, FIRST), from_vulkan);
    const struct bytes from_metal = image_pattern(image, FIRST, seed + 100);
    texture_write(texture, FIRST, from_metal);
    CHECK_BYTES(image_read(ctx, image, FIRST), from_metal);
}

CASE_TABLE(VKMETAL, the_device_and_queue_are_those_of_the_extension, routes)
{
    struct context *ctx = context_by(row);
    void *device = NULL, *queue = NULL;
    found.vkGetMTLDeviceMVK(ctx->physical_device, &device);
    found.vkGetMTLCommandQueueMVK(ctx->queue, &queue);
    CHECK(vkmtl_is_device(device) && device == export_device(ctx));
    CHECK(vkmtl_is_command_queue(queue) && queue == export_queue(ctx));
    messages_discard();
}

CASE(VKMETAL, the_metal_device_is_there_before_any_vulkan_device)
{
    struct context *ctx =
        CONTEXT(.no_device = true, .metal = METAL_NEITHER, .environment = {LIKE_MOLTENVK});
    void *by_symbol = NULL, *by_instance = NULL;
    vkGetMTLDeviceMVK(ctx->physical_device, &by_symbol);
    INSTANCE_FUNCTION(ctx, vkGetMTLDeviceMVK)(ctx->physical_device, &by_instance);
    CHECK(by_symbol == metal_device() && by_instance == metal_device());
}

CASE_TABLE(VKMETAL, any_image_gives_a_private_texture_with_its_texels, routes)
{
    struct context *ctx = context_by(row);
    struct image image = IMAGE(ctx, .binding = BIND_OWN_MEMORY);
    const struct bytes earlier = image_pattern(&image, FIRST, 1);
    image_write(ctx, &image, FIRST, earlier);
    vkmtl_texture *texture = texture_of(&image);
    CHECK(vkmtl_is_texture(texture) && texture == texture_of(&image));
    CHECK_EQ(vkmtl_resource_storage_mode(texture), VKMTL_STORAGE_MODE_PRIVATE);
    CHECK_BYTES(texture_read(texture, FIRST), earlier);
    check_shared(ctx, &image, texture, 2);
    CHECK(!surface_of(&image));
}

CASE_TABLE(VKMETAL, an_image_moves_from_one_texture_to_the_next, routes)
{
    struct context *ctx = context_by(row);
    for (int is_bound = 0; is_bound < 2; is_bound++) {
        const struct image_options options = {.binding = is_bound ? BIND_OWN_MEMORY : BIND_NOTHING};
        struct image image = image_create(ctx, &options);
        vkmtl_texture *previous = NULL;
        for (uint32_t turn = 0; turn < 3; turn++) {
            case_note("bound: %d, turn %u", is_bound, turn);
            vkmtl_texture *texture = KEEP(texture_new(
                &options, 0, turn == 1 ? VKMTL_STORAGE_MODE_PRIVATE : VKMTL_STORAGE_MODE_SHARED));
            const struct bytes pixels = image_pattern(&image, FIRST, 10 + turn);
            texture_write(texture, FIRST, pixels);
            const struct bytes left = previous ? texture_read(previous, FIRST) : pixels;
            CHECK_VK(found.vkSetMTLTextureMVK(image.handle, texture));
            CHECK_VK(found.vkSetMTLTextureMVK(image.handle, texture));
            CHECK(texture_of(&image) == texture);
            CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
            check_shared(ctx, &image, texture, 20 + turn);
            if (previous)
                CHECK_BYTES(texture_read(previous, FIRST), left);
            previous = texture;
        }
    }
}

CASE_TABLE(VKMETAL, an_image_moves_onto_a_given_surface_and_then_a_new_one, routes)
{
    struct context *ctx = context_by(row);
    for (int is_bound = 0; is_bound < 2; is_bound++) {
        case_note("bound: %d", is_bound);
        const struct image_options options = {.binding = is_bound ? BIND_OWN_MEMORY : BIND_NOTHING};
        struct image image = image_create(ctx, &options);
        vkmtl_iosurface *given = KEEP(surface_new(&options, 0, 0));
        const struct bytes pixels = image_pattern(&image, FIRST, 1);
        surface_write(given, 0, pixels);
        CHECK_VK(found.vkUseIOSurfaceMVK(image.handle, given));
        CHECK(surface_of(&image) == given && vkmtl_texture_iosurface(texture_of(&image)) == given);
        CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);

        CHECK_VK(found.vkUseIOSurfaceMVK(image.handle, NULL));
        vkmtl_iosurface *made = surface_of(&image);
        CHECK(vkmtl_is_iosurface(made) && made != given);
        check_shared(ctx, &image, texture_of(&image), 2);
        CHECK_BYTES(surface_read(made, 0), image_read(ctx, &image, FIRST));
        CHECK_BYTES(surface_read(given, 0), pixels);
    }
}

CASE(VKMETAL, commands_that_were_recorded_before_a_move_use_the_new_texture)
{
    struct context *ctx = context_by(&routes[0]);
    const struct image_options options = {.usage =
                                              USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    struct image image = image_create(ctx, &options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    const struct render patch = {.texel = 0x11223344, .area = {{8, 4}, {16, 8}}};
    VkCommandBuffer commands = commands_begin(ctx);
    render_record(ctx, commands, &image, patch);
    CHECK_VK(vkEndCommandBuffer(commands));
    for (int frame = 0; frame < 4; frame++) {
        case_note("frame %d", frame);
        if (frame % 2)
            CHECK_VK(vkUseIOSurfaceMVK(image.handle, KEEP(surface_new(&options, 0, 0))));
        else
            CHECK_VK(vkSetMTLTextureMVK(
                image.handle, KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE))));
        const struct bytes before = fresh_pixels(&image, FIRST);
        texture_write(texture_of(&image), FIRST, before);
        submit_and_wait(ctx, commands);
        CHECK_BYTES(texture_read(texture_of(&image), FIRST), render_over(&image, before, patch));
    }
}

static const struct {
    const char *name;
    struct image_options options;
} origins[] = {
    {"declared", {.next = DECLARE(TEXTURE, NULL)}},
    {"on_a_surface", {.next = DECLARE(IOSURFACE, NULL)}},
    {"dedicated", {.binding = BIND_DEDICATED}},
    {"linear", {.tiling = VK_IMAGE_TILING_LINEAR}},
    {"planar", {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}},
};

CASE_TABLE(VKMETAL, any_flat_image_moves_onto_a_surface, origins)
{
    struct context *ctx = context_by(&routes[0]);
    struct image image = image_create(ctx, &row->options);
    CHECK(texture_of(&image));
    vkmtl_iosurface *surface = KEEP(surface_new(&row->options, 0, 0));
    CHECK_VK(vkUseIOSurfaceMVK(image.handle, surface));
    CHECK(surface_of(&image) == surface);
    check_surface_shared(ctx, &image, surface);
    messages_discard();
}

CASE(VKMETAL, a_move_waits_for_work_on_the_old_texture_but_not_for_ever)
{
    struct context *ctx = context_by(&routes[0]);
    const struct image_options options = {0};
    struct image image = image_create(ctx, &options);
    vkmtl_texture *old = KEEP(vkmtl_retain(texture_of(&image)));
    vkmtl_texture *next = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    const struct bytes pixels = fresh_pixels(&image, FIRST);
    texture_write(next, FIRST, pixels);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x11223344);
    CHECK_VK(vkEndCommandBuffer(commands));
    VkSemaphore gate = timeline_create(ctx, 0, NULL);
    SUBMIT(ctx, .commands = commands, .wait = gate, .wait_value = 1);
    CHECK_RESULT(vkSetMTLTextureMVK(image.handle, next), VK_ERROR_INITIALIZATION_FAILED);
    EXPECT_MESSAGES("vkmetal-misfit");

    timeline_signal(ctx, gate, 1);
    CHECK_VK(vkSetMTLTextureMVK(image.handle, next));
    CHECK_BYTES(texture_read(old, FIRST), bytes_repeat(pixels.size, 0x11223344));
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}

CASE(VKMETAL, an_image_may_be_bound_after_it_has_moved)
{
    struct context *ctx = context_by(&routes[0]);
    struct image image = IMAGE(ctx, .binding = BIND_NOTHING);
    CHECK_VK(vkUseIOSurfaceMVK(image.handle, NULL));
    vkmtl_iosurface *surface = surface_of(&image);
    image_bind(ctx, &image, BIND_OWN_MEMORY, NULL);
    CHECK(surface_of(&image) == surface);
    check_surface_shared(ctx, &image, surface);
}

CASE(VKMETAL, a_view_gives_the_texture_that_its_image_has_moved_onto)
{
    struct context *ctx = CONTEXT(.environment = {LIKE_MOLTENVK});
    const struct image_options options = {.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT};
    struct image image = image_create(ctx, &options);
    VkImageView view = view_create(ctx, &image, DECLARE(TEXTURE, NULL));
    CHECK(export_view(ctx, view, PLANE(0)));
    CHECK_VK(vkSetMTLTextureMVK(image.handle,
                                KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED))));
    check_texture_shared(ctx, &image, export_view(ctx, view, PLANE(0)));
}

CASE(VKMETAL, an_image_keeps_what_it_is_given_until_it_is_destroyed)
{
    struct context *ctx = context_by(&routes[0]);
    const struct image_options options = {0};
    struct image image = image_create(ctx, &options);
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    CHECK_VK(vkSetMTLTextureMVK(image.handle, texture));
    CHECK(vkmtl_retain_count(texture) > 1);
    image_destroy(ctx, &image);
    CHECK_EQ(vkmtl_retain_count(texture), 1);
}

CASE(VKMETAL, what_does_not_fit_is_refused_and_the_image_stays_as_it_was)
{
    struct context *ctx = context_by(&routes[0]);
    struct image image = IMAGE(ctx, .width = 64);
    vkmtl_texture *own = texture_of(&image);
    const struct image_options narrow = {.width = 32};
    vkmtl_texture *texture = KEEP(texture_new(&narrow, 0, VKMTL_STORAGE_MODE_SHARED));
    vkmtl_iosurface *surface = KEEP(surface_new(&narrow, 0, 0));
    const VkResult refusal = VK_ERROR_INITIALIZATION_FAILED;
    CHECK_RESULT(vkSetMTLTextureMVK(image.handle, texture), refusal);
    CHECK_RESULT(vkSetMTLTextureMVK(image.handle, surface), refusal);
    CHECK_RESULT(vkSetMTLTextureMVK(image.handle, NULL), refusal);
    CHECK_RESULT(vkUseIOSurfaceMVK(image.handle, surface), refusal);
    CHECK_RESULT(vkUseIOSurfaceMVK(image.handle, (IOSurfaceRef)texture), refusal);
    CHECK_EQ(messages_discard(), 5);
    CHECK(texture_of(&image) == own);
    check_shared(ctx, &image, own, 1);
}

CASE(VKMETAL, an_image_finds_its_own_device_among_several)
{
    struct context *first = context_by(&routes[0]);
    struct context *second = CONTEXT(.share_instance = first);
    struct image one = IMAGE(first, .width = 16), other = IMAGE(second, .width = 32);
    check_shared(first, &one, texture_of(&one), 1);
    check_shared(second, &other, texture_of(&other), 2);
}

/* Every call by its symbol, with handles that cannot be served. Returns what reached stderr. */
static const char *check_all_refuse(VkPhysicalDevice physical_device, VkQueue queue, VkImage image)
{
    void *device = &device, *metal_queue = &metal_queue, *texture = &texture;
    IOSurfaceRef surface = (IOSurfaceRef)&surface;
    capture_begin();
    vkGetMTLDeviceMVK(physical_device, &device);
    vkGetMTLCommandQueueMVK(queue, &metal_queue);
    vkGetMTLTextureMVK(image, &texture);
    vkGetIOSurfaceMVK(image, &surface);
    const VkResult set = vkSetMTLTextureMVK(image, NULL), use = vkUseIOSurfaceMVK(image, NULL);
    const char *text = capture_end();
    CHECK(!device && !metal_queue && !texture && !surface && set < 0 && use < 0);
    return text;
}

CASE(VKMETAL, null_and_destroyed_handles_are_refused_by_name)
{
    struct context *ctx = context_by(&routes[0]);
    const struct image image = IMAGE(ctx, .width = 16);
    image_destroy(ctx, &image);
    CHECK_EQ(count_lines_with(check_all_refuse(NULL, NULL, image.handle), "MVK: ", "unknown"), 6);
    CHECK_EQ(count_lines_with(check_all_refuse(NULL, NULL, NULL), "MVK: ", "unknown"), 6);
}

CASE(VKMETAL, outside_the_mode_the_symbols_name_the_flag_and_fail_a_strict_run)
{
    report_file_begin();
    struct context *ctx = CONTEXT(.environment = {"VKMETAL_SHARE_ALL=1"});
    const struct image image = IMAGE(ctx, .width = 16);
    for (int round = 1; round <= 2; round++) {
        const char *text = check_all_refuse(ctx->physical_device, ctx->queue, image.handle);
        CHECK_EQ(count_lines_with(text, "MVK: ", "--like-moltenvk"), 6);
        CHECK_EQ(count_lines_with(report_file_text(), "refusal\tvk", "MVK"), 6 * round);
        /* Another instance in the mode changes nothing for this one. */
        CONTEXT(.environment = {LIKE_MOLTENVK});
    }
}

CASE(VKMETAL, outside_the_mode_a_lookup_gives_null_and_names_the_flag)
{
    struct context *ctx = CONTEXT(.metal = METAL_NEITHER);
#define LOOK_UP(name)                                                                              \
    CHECK(!from_instance(ctx, #name) && !from_device(ctx, #name));                                 \
    EXPECT_MESSAGE_TEXT("vkmetal-moltenvk-call", #name);                                           \
    EXPECT_MESSAGE_TEXT("vkmetal-moltenvk-call", "--like-moltenvk");                               \
    messages_discard();
    SIX_CALLS(LOOK_UP)
}

#ifdef HAS_OBJECTIVE_C
CASE(VKMETAL, arc_neither_leaks_nor_frees_what_the_calls_borrow)
{
    struct context *ctx = context_by(&routes[0]);
    const struct image_options options = {.binding = BIND_NOTHING};
    struct image image = image_create(ctx, &options);
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    CHECK(arc_put_image_on_surface(ctx->physical_device, image.handle, &image.info, surface));
    CHECK(surface_of(&image) == surface);
    check_shared(ctx, &image, texture_of(&image), 1);
    image_destroy(ctx, &image);
    CHECK_EQ(vkmtl_retain_count(surface), 1);
}
#endif
