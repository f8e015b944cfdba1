/* What a strict run is told: which violations MoltenVK tolerates, and extensions left disabled. */
#include <stdio.h>
#include <string.h>

#include "support.h"

static void export_undeclared_texture(struct context *ctx)
{
    CHECK(export_texture(ctx, IMAGE(ctx, .width = 16).handle));
}

static void export_color_aspect(struct context *ctx)
{
    export_plane(ctx, IMAGE(ctx, .next = DECLARE(TEXTURE, NULL)).handle, VK_IMAGE_ASPECT_COLOR_BIT);
}

static void export_absent_plane(struct context *ctx)
{
    export_plane(ctx, IMAGE(ctx, .next = DECLARE(TEXTURE, NULL)).handle, PLANE(1));
}

static void export_two_plane_bits(struct context *ctx)
{
    export_plane(ctx, IMAGE(ctx, .next = DECLARE(TEXTURE, NULL)).handle, PLANE(0) | PLANE(1));
}

static void export_imported_surface(struct context *ctx)
{
    vkmtl_iosurface *surface = KEEP(surface_new(&(struct image_options){0}, 0, 0));
    CHECK(export_surface(ctx, IMAGE(ctx, .next = IMPORT_SURFACE(surface, NULL)).handle) == surface);
}

static void export_surface_of_plain_image(struct context *ctx)
{
    export_surface(ctx, IMAGE(ctx, .width = 16).handle);
}

static void export_undeclared_timeline(struct context *ctx)
{
    CHECK(export_semaphore(ctx, timeline_create(ctx, 0, NULL)));
}

static void export_undeclared_binary_semaphore(struct context *ctx)
{
    export_semaphore(ctx, binary_semaphore_create(ctx, NULL));
}

static void export_texture_of_two_sources(struct context *ctx)
{
    const struct image image =
        IMAGE(ctx, .usage = VK_IMAGE_USAGE_SAMPLED_BIT, .next = DECLARE(TEXTURE, NULL));
    export_chain(ctx, &(VkExportMetalTextureInfoEXT){
                          .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
                          .image = image.handle,
                          .imageView = view_create(ctx, &image, DECLARE(TEXTURE, NULL)),
                          .plane = PLANE(0)});
}

static void export_texture_of_nothing(struct context *ctx)
{
    export_texture(ctx, VK_NULL_HANDLE);
}

static void export_event_of_nothing(struct context *ctx)
{
    export_event(ctx, VK_NULL_HANDLE);
}

static void export_destroyed_image(struct context *ctx)
{
    const struct image image = IMAGE(ctx, .width = 16);
    image_destroy(ctx, &image);
    export_texture(ctx, image.handle);
}

#define VIOLATION(function, ending, is_tolerated)                                                  \
    {                                                                                              \
#function, function, ending, is_tolerated                                                  \
    }
static const struct {
    const char *name;
    void (*commit)(struct context *ctx);
    const char *ending;
    bool is_tolerated;
} violations[] = {
    VIOLATION(export_undeclared_texture, "06795", true),
    VIOLATION(export_color_aspect, "06799", true),
    VIOLATION(export_absent_plane, "06799", false),
    VIOLATION(export_two_plane_bits, "06798", false),
    VIOLATION(export_imported_surface, "06803", true),
    VIOLATION(export_surface_of_plain_image, "06803", false),
    VIOLATION(export_undeclared_timeline, "06805", true),
    VIOLATION(export_undeclared_binary_semaphore, "06805", false),
    VIOLATION(export_texture_of_two_sources, "06794", true),
    VIOLATION(export_texture_of_nothing, "06794", false),
    VIOLATION(export_event_of_nothing, "06804", false),
    VIOLATION(export_destroyed_image, "image-parameter", false),
};

CASE_TABLE(VKMETAL, a_violation_counts_unless_moltenvk_tolerates_it, violations)
{
    report_file_begin();
    row->commit(CONTEXT(.environment = {LIKE_MOLTENVK}));
    const char *report = report_file_text();
    CHECK_EQ(count_lines_with(report, row->is_tolerated ? "tolerated\t" : "rule\t", row->ending),
             1);
    CHECK_EQ(count_lines_with(report, row->is_tolerated ? "rule\t" : "tolerated\t", ""), 0);
    const struct message *message = messages_find(row->ending);
    CHECK(message && !strstr(message->text, "--like-moltenvk"));
    CHECK_EQ(message->severity, row->is_tolerated ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT
                                                  : VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT);
    messages_discard();
}

CASE(VKMETAL, outside_the_mode_an_undeclared_export_counts_and_points_to_the_flag)
{
    report_file_begin();
    struct context *ctx = CONTEXT(.undeclared = METAL_OBJECT(DEVICE));
    export_device(ctx);
    export_texture(ctx, IMAGE(ctx, .width = 16).handle);
    EXPECT_MESSAGE_TEXT("06791", "--like-moltenvk");
    EXPECT_MESSAGE_TEXT("06795", "--like-moltenvk");
    EXPECT_MESSAGES("06791", "06795");
    CHECK_EQ(count_lines_with(report_file_text(), "rule\t", "VUID"), 2);
}

static void import_texture(struct context *ctx)
{
    vkmtl_texture *texture = KEEP(texture_new(&(struct image_options){0}, 0, 0));
    IMAGE(ctx, .next = IMPORT_TEXTURE(0, texture, NULL), .binding = BIND_NOTHING);
}

static void declare_view(struct context *ctx)
{
    const struct image image = IMAGE(ctx, .usage = VK_IMAGE_USAGE_SAMPLED_BIT);
    view_create(ctx, &image, DECLARE(TEXTURE, NULL));
}

static void declare_buffer_view(struct context *ctx)
{
    buffer_view_create(ctx, buffer_create(ctx, 4096, NULL).handle, VK_FORMAT_R32_UINT, 0, 4096,
                       DECLARE(TEXTURE, NULL));
}

static void declare_memory(struct context *ctx)
{
    memory_allocate(ctx, 4096, ~0U, DECLARE(BUFFER, NULL));
}

static void declare_semaphore(struct context *ctx)
{
    binary_semaphore_create(ctx, DECLARE(SHARED_EVENT, NULL));
}

static void declare_event(struct context *ctx)
{
    event_create(ctx, DECLARE(SHARED_EVENT, NULL));
}

static void call_export(struct context *ctx)
{
    ctx->export_objects = INSTANCE_FUNCTION(ctx, vkExportMetalObjectsEXT);
    export_device(ctx);
}

static void import_buffer_handle(struct context *ctx)
{
    memory_allocate(ctx, 16384, ~0U, IMPORT_HANDLE(HANDLE_TYPE(BUFFER), metal_buffer(16384), NULL));
}

static void create_external_buffer(struct context *ctx)
{
    buffer_create_unbound(ctx, 4096, EXTERNAL_BUFFER(HANDLE_TYPE(BUFFER), NULL));
}

static void call_handle_properties(struct context *ctx)
{
    VkMemoryMetalHandlePropertiesEXT answer = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT};
    vkmtl_buffer *buffer = KEEP(vkmtl_device_new_buffer(metal_device(), 16384, 0));
    (void)INSTANCE_FUNCTION(ctx, vkGetMemoryMetalHandlePropertiesEXT)(
        ctx->device, HANDLE_TYPE(BUFFER), buffer, &answer);
}

#define USE(function, id, other)                                                                   \
    {#function "_with_neither", function, id, METAL_NEITHER},                                      \
    {                                                                                              \
#function "_with_the_other", function, id, other                                           \
    }
#define USE_OBJECTS(function) USE(function, OBJECTS_NOT_ENABLED, METAL_EXTERNAL_MEMORY_ONLY)
#define USE_MEMORY(function) USE(function, MEMORY_NOT_ENABLED, METAL_OBJECTS_ONLY)
static const struct {
    const char *name;
    void (*use)(struct context *ctx);
    const char *id;
    enum metal_extensions enabled;
} uses[] = {
    USE_OBJECTS(import_texture),        USE_OBJECTS(declare_view),
    USE_OBJECTS(declare_buffer_view),   USE_OBJECTS(declare_memory),
    USE_OBJECTS(declare_semaphore),     USE_OBJECTS(declare_event),
    USE_OBJECTS(call_export),           USE_MEMORY(import_buffer_handle),
    USE_MEMORY(create_external_buffer), USE_MEMORY(call_handle_properties),
};

CASE_TABLE(VKMETAL, using_an_extension_that_is_not_enabled_counts, uses)
{
    report_file_begin();
    row->use(CONTEXT(.metal = row->enabled, .no_validation = true));
    EXPECT_MESSAGE_TEXT(row->id, "--like-moltenvk");
    EXPECT_MESSAGES(row->id);
    CHECK_EQ(count_lines_with(report_file_text(), "rule\t", row->id), 1);
}

CASE_TABLE(VKMETAL, in_the_mode_an_extension_that_is_not_enabled_is_tolerated, uses)
{
    report_file_begin();
    row->use(CONTEXT(.metal = row->enabled, .environment = {LIKE_MOLTENVK}));
    CHECK(!strstr(report_file_text(), "rule\t"));
    CHECK_EQ(count_lines_with(report_file_text(), "tolerated\t", row->id), 1);
    messages_discard();
}

CASE(VKMETAL, share_all_invites_a_program_to_leave_the_extensions_off)
{
    report_file_begin();
    struct context *ctx = CONTEXT(.metal = METAL_NEITHER, .environment = {"VKMETAL_SHARE_ALL=1"});
    import_texture(ctx);
    import_buffer_handle(ctx);
    CHECK(!*report_file_text());
}

CASE(VKMETAL, only_a_report_file_makes_the_layer_watch_a_device_without_the_extensions)
{
    struct context *bare =
        CONTEXT(.metal = METAL_NEITHER, .no_vkmetal = true, .no_validation = true);
    struct context *plain = CONTEXT(.metal = METAL_NEITHER, .no_validation = true);
    report_file_begin();
    struct context *strict = CONTEXT(.metal = METAL_NEITHER, .no_validation = true);
    CHECK(DEVICE_FUNCTION(plain, vkCreateImage) == DEVICE_FUNCTION(bare, vkCreateImage));
    CHECK(DEVICE_FUNCTION(strict, vkQueueSubmit) == DEVICE_FUNCTION(bare, vkQueueSubmit));
    /* A program may learn from this that the extension is off. */
    CHECK(!strict->export_objects && !strict->get_handle);
    struct image image = IMAGE(strict, .width = 16);
    const struct bytes pixels = image_pattern(&image, FIRST, 1);
    image_write(strict, &image, FIRST, pixels);
    CHECK_BYTES(image_read(strict, &image, FIRST), pixels);
    CHECK(!*report_file_text());
}
