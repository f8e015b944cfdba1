/* The trace and dump settings. */
#include <dirent.h>
#include <string.h>

#include <png.h>

#include "support.h"

#define TRACE "vkmetal trace: "

static struct context *tracing_context(void)
{
    return CONTEXT(.environment = {"VKMETAL_TRACE=1"});
}

static void export_and_import_everything(void)
{
    struct context *ctx = tracing_context();
    CHECK(export_device(ctx) && export_queue(ctx));
    vkmtl_object *objects[SUBJECT_EVENT + 1];
    for (enum subject_kind kind = SUBJECT_MEMORY; kind <= SUBJECT_EVENT; kind++) {
        const struct subject subject = subject_create_declared(ctx, kind);
        objects[kind] = subject_export(ctx, &subject);
    }
    subject_create(ctx, SUBJECT_MEMORY, IMPORT_BUFFER(objects[SUBJECT_MEMORY], NULL));
    subject_create(ctx, SUBJECT_IMAGE, IMPORT_TEXTURE(0, objects[SUBJECT_IMAGE], NULL));
    subject_create(ctx, SUBJECT_IMAGE, IMPORT_SURFACE(objects[SUBJECT_SURFACE_IMAGE], NULL));
    subject_create(ctx, SUBJECT_SEMAPHORE, IMPORT_EVENT(objects[SUBJECT_EVENT], NULL));
    subject_create(ctx, SUBJECT_EVENT, IMPORT_EVENT(objects[SUBJECT_SEMAPHORE], NULL));
    const VkExternalMemoryHandleTypeFlagBits heap = HANDLE_TYPE(HEAP);
    VkDeviceMemory memory = subject_create(ctx, SUBJECT_MEMORY, EXPORT_HANDLES(heap, NULL)).memory;
    subject_create(ctx, SUBJECT_MEMORY,
                   IMPORT_HANDLE(heap, export_handle(ctx, memory, heap), NULL));
    context_destroy(ctx);
}

CASE(VKMETAL, the_trace_has_a_line_for_each_import_and_export)
{
    static const char *const lines[][2] = {
        {"vkExportMetalObjectsEXT: VkDevice ", "MTLDevice"},
        {"vkExportMetalObjectsEXT: VkQueue ", "MTLCommandQueue"},
        {"vkExportMetalObjectsEXT: VkDeviceMemory ", "MTLBuffer"},
        {"vkExportMetalObjectsEXT: VkBufferView ", "MTLTexture"},
        {"vkExportMetalObjectsEXT: VkImage ", "MTLTexture"},
        {"vkExportMetalObjectsEXT: VkImage ", "IOSurface"},
        {"vkExportMetalObjectsEXT: VkImageView ", "MTLTexture"},
        {"vkExportMetalObjectsEXT: VkSemaphore ", "MTLSharedEvent"},
        {"vkExportMetalObjectsEXT: VkEvent ", "MTLSharedEvent"},
        {"vkGetMemoryMetalHandleEXT: ", "MTLHeap"},
        {"vkAllocateMemory: ", "MTLBuffer"},
        {"vkAllocateMemory: ", "MTLHeap"},
        {"vkCreateSemaphore: ", "MTLSharedEvent"},
        {"vkCreateEvent: ", "MTLSharedEvent"},
    };
    const char *trace = stderr_of(export_and_import_everything);
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        if (!count_lines_with(trace, lines[i][0], lines[i][1]))
            FAIL("no line has \"%s\" and \"%s\" in:\n%s", lines[i][0], lines[i][1], trace);
    }
    CHECK_LINES(trace, "vkCreateImage: ", "imported", 2);
    CHECK_LINES(trace, "still alive", "", 0);
    CHECK_LINES(trace, TRACE, "", count_lines_with(trace, "", ""));
}

static void wait_before_and_after_a_set(void)
{
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    struct context *ctx = tracing_context();
    VkEvent ask = event_create(ctx, DECLARE(SHARED_EVENT, NULL));
    VkEvent answer = event_create(ctx, DECLARE(SHARED_EVENT, NULL));
    CHECK_VK(vkSetEvent(ctx->device, answer));
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdWaitEvents(commands, 1, &answer, VK_PIPELINE_STAGE_HOST_BIT, stage, 0, NULL, 0, NULL, 0,
                    NULL);
    vkCmdSetEvent(commands, ask, stage);
    vkCmdWaitEvents(commands, 1, &answer, VK_PIPELINE_STAGE_HOST_BIT, stage, 0, NULL, 0, NULL, 0,
                    NULL);
    commands_run(ctx, commands);
    context_destroy(ctx);
}

CASE(VKMETAL, the_trace_points_out_a_wait_that_follows_a_change_in_one_command_buffer)
{
    CHECK_LINES(stderr_of(wait_before_and_after_a_set), "vkQueueSubmit: VkEvent ",
                "use two command buffers", 1);
}

static const struct path_row {
    const char *name;
    struct image_options options;
    vkmtl_storage_mode storage;
    const char *setting;
    const char *path, *reason;
} paths[] = {
    {"plain", {.levels = 1}, VKMTL_STORAGE_MODE_SHARED, NULL, ": alias", ""},
    {"forced",
     {.levels = 1},
     VKMTL_STORAGE_MODE_SHARED,
     "VKMETAL_FORCE_MIRROR=1",
     ": mirror",
     "force_mirror"},
    {"levels", {.levels = 2}, VKMTL_STORAGE_MODE_SHARED, NULL, ": mirror", "level"},
    {"private", {.levels = 1}, VKMTL_STORAGE_MODE_PRIVATE, NULL, ": mirror", "private"},
};
static const struct path_row *chosen;

static void share_the_chosen_image(void)
{
    struct context *ctx = CONTEXT(.environment = {"VKMETAL_TRACE=1", chosen->setting});
    struct image_options options = chosen->options;
    const void *import = IMPORT_TEXTURE(0, KEEP(texture_new(&options, 0, chosen->storage)), NULL);
    options.next = DECLARE(TEXTURE, chosen->storage == VKMTL_STORAGE_MODE_PRIVATE ? import : NULL);
    CHECK(export_texture(ctx, image_create(ctx, &options).handle));
    context_destroy(ctx);
}

CASE_TABLE(VKMETAL, the_trace_gives_the_path_of_an_image_and_why, paths)
{
    chosen = row;
    const char *trace = stderr_of(share_the_chosen_image);
    const size_t lines =
        count_lines_with(trace, ": alias", "") + count_lines_with(trace, ": mirror", "");
    CHECK(lines > 0);
    CHECK_LINES(trace, row->path, row->reason, lines);
}

static void leave_objects_alive(void)
{
    struct context *ctx = tracing_context();
    for (enum subject_kind kind = SUBJECT_MEMORY; kind <= SUBJECT_EVENT; kind++) {
        const struct subject subject = subject_create_declared(ctx, kind);
        subject_export(ctx, &subject);
    }
    VkSemaphore kept = shared_timeline(ctx, EXPORTED, 0).handle;
    VkSemaphore destroyed = shared_timeline(ctx, EXPORTED, 0).handle;
    NAME_OBJECT(ctx, kept, "kept %n");
    NAME_OBJECT(ctx, destroyed, "destroyed");
    NAME_OBJECT(ctx, timeline_create(ctx, 0, NULL), "unshared");
    DESTROY(ctx, destroyed);
}

CASE(VKMETAL, the_trace_lists_the_metal_objects_that_are_alive_at_exit)
{
    const char *trace = stderr_of(leave_objects_alive);
    CHECK_LINES(trace, "\"kept %n\": still alive", "MTLSharedEvent", 1);
    CHECK_LINES(trace, "exit: VkEvent", "MTLSharedEvent", 1);
    CHECK_LINES(trace, "exit: VkImage ", "IOSurface", 1);
    CHECK_LINES(trace, "exit: VkBufferView", "MTLTexture", 1);
    CHECK_LINES(trace, "still alive", "\"destroyed\"", 0);
    CHECK_LINES(trace, "still alive", "\"unshared\"", 0);
}

/* The number of files in the folder, and the path of one whose name contains `part`. */
static size_t list_folder(const char *folder, const char *part, const char **path)
{
    DIR *listing = opendir(folder);
    CHECK(listing);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        count += entry->d_name[0] != '.';
        if (strstr(entry->d_name, part))
            *path = text_of("%s/%s", folder, entry->d_name);
    }
    closedir(listing);
    return count;
}

static struct bytes read_png(const char *path)
{
    png_image picture = {.version = PNG_IMAGE_VERSION};
    CHECK(path && png_image_begin_read_from_file(&picture, path));
    picture.format = PNG_FORMAT_RGBA;
    const struct bytes pixels = bytes_zero(PNG_IMAGE_SIZE(picture));
    CHECK(png_image_finish_read(&picture, NULL, pixels.data, 0, NULL));
    return pixels;
}

static const char *dump_folder;

static struct image draw_named_image(struct context *ctx, const char *name, uint32_t seed)
{
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    NAME_OBJECT(ctx, image.handle, name);
    image_write(ctx, &image, FIRST, image_pattern(&image, FIRST, seed));
    return image;
}

static void draw_three_shared_images_and_another(void)
{
    struct context *ctx =
        CONTEXT(.environment = {text_of("VKMETAL_DUMP=%s", dump_folder), chosen->setting});
    for (int i = 0; i < 2; i++) {
        const struct image destroyed = draw_named_image(ctx, "../destroyed", 1);
        image_destroy(ctx, &destroyed);
    }
    draw_named_image(ctx, "survivor", 2);
    IMAGE(ctx, .levels = 1);
}

static const struct path_row dump_paths[] = {
    {.name = "alias"}, {.name = "mirror", .setting = "VKMETAL_FORCE_MIRROR=1"}};

CASE_TABLE(VKMETAL, each_shared_image_is_dumped_when_it_is_destroyed_or_at_exit, dump_paths)
{
    chosen = row;
    dump_folder = text_of("%s/new/folder", scratch_folder());
    stderr_of(draw_three_shared_images_and_another);
    const struct image like = {.info = image_info(&(const struct image_options){0})};
    static const char *const names[] = {"destroyed", "survivor"};
    for (uint32_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = NULL;
        CHECK_EQ(list_folder(dump_folder, names[i], &path), 3);
        CHECK_BYTES(read_png(path), image_pattern(&like, FIRST, i + 1));
    }
}

CASE(VKMETAL, a_dump_that_cannot_be_written_says_why)
{
    struct context *ctx = CONTEXT(.environment = {"VKMETAL_DUMP=/dev/null/dump"});
    const struct image image = draw_named_image(ctx, "frame", 1);
    image_destroy(ctx, &image);
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", "/dev/null/dump");
    EXPECT_MESSAGES("vkmetal-unshareable");
}
