/* What a report says, and where it goes. */
#include <inttypes.h>
#include <string.h>

#include "support.h"

#define UNDECLARED_IMAGE "VUID-VkExportMetalObjectsInfoEXT-pNext-06795"
#define UNDECLARED_DEVICE "VUID-VkExportMetalObjectsInfoEXT-pNext-06791"

static VkImage export_undeclared_image(struct context *ctx, const char *name)
{
    VkImage image = IMAGE(ctx, .levels = 1).handle;
    if (name)
        NAME_OBJECT(ctx, image, name);
    CHECK(export_texture(ctx, image) == NULL);
    return image;
}

CASE(VKMETAL, a_report_has_the_vuid_the_call_the_named_object_and_the_fix)
{
    struct context *ctx = CONTEXT();
    CHECK_VK(name_object(ctx, VK_OBJECT_TYPE_DEVICE, (uint64_t)ctx->device, "renderer"));
    VkImage image = export_undeclared_image(ctx, "left eye");
    const struct message *message = messages_find(UNDECLARED_IMAGE);
    CHECK(message && strcmp(message->id, UNDECLARED_IMAGE) == 0);
    EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE, "vkExportMetalObjectsEXT");
    EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE,
                        text_of("VkImage 0x%" PRIx64 " \"left eye\"", (uint64_t)image));
    EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE, "Fix: chain VkExportMetalObjectCreateInfoEXT");
    CHECK_EQ(message->object_count, 2);
    CHECK_EQ(message->objects[0].objectType, VK_OBJECT_TYPE_IMAGE);
    CHECK_EQ(message->objects[0].objectHandle, image);
    CHECK_EQ(strcmp(message->objects[0].pObjectName, "left eye"), 0);
    CHECK_EQ(message->objects[1].objectType, VK_OBJECT_TYPE_DEVICE);
    CHECK_EQ(message->objects[1].objectHandle, ctx->device);
    CHECK_EQ(strcmp(message->objects[1].pObjectName, "renderer"), 0);
    EXPECT_MESSAGES(UNDECLARED_IMAGE);
}

CASE(VKMETAL, a_report_says_what_was_found)
{
    subject_create(CONTEXT(), SUBJECT_SEMAPHORE, DECLARE(IOSURFACE, NULL));
    EXPECT_MESSAGE_TEXT("06789", "vkCreateSemaphore");
    EXPECT_MESSAGE_TEXT("06789", text_of("0x%x", METAL_OBJECT(IOSURFACE)));
    EXPECT_MESSAGES("06789");
}

static const struct {
    const char *name;
    const char *given, *shown;
} names[] = {
    {"conversions", "%s%s%n%999999d", "\"%s%s%n%999999d\""},
    {"control_characters", "a\nb\x1b[2J", "\"a?b?[2J\""},
    {"utf_8", "кадр 画面", "\"кадр 画面\""},
};

CASE_TABLE(VKMETAL, a_name_is_shown_as_text, names)
{
    export_undeclared_image(CONTEXT(), row->given);
    EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE, row->shown);
    EXPECT_MESSAGES(UNDECLARED_IMAGE);
}

CASE(VKMETAL, a_huge_name_is_cut_between_letters_and_leaves_room_for_the_fix)
{
    for (size_t lead = 0; lead < 3; lead++) {
        char *name = case_alloc(90004);
        memset(name, 'x', lead);
        for (size_t i = 0; i < 30000; i++)
            stpcpy(name + lead + 3 * i, "画");
        export_undeclared_image(CONTEXT(), name);
        EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE, "画\"");
        EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE, "share_all");
        EXPECT_MESSAGES(UNDECLARED_IMAGE);
    }
}

CASE(VKMETAL, a_name_can_be_changed_and_removed)
{
    struct context *ctx = CONTEXT();
    VkImage image = export_undeclared_image(ctx, "first");
    EXPECT_MESSAGES(UNDECLARED_IMAGE);
    const char *const later_names[] = {"second", "", "third", NULL};
    for (size_t i = 0; i < COUNT_OF(later_names); i++) {
        const char *name = later_names[i];
        const VkResult result = name_object(ctx, VK_OBJECT_TYPE_IMAGE, (uint64_t)image, name);
        /* Mesa 22 takes a null name for a lack of memory. */
        if (!name && result == VK_ERROR_OUT_OF_HOST_MEMORY)
            break;
        CHECK_VK(result);
        export_texture(ctx, image);
        EXPECT_MESSAGE_TEXT(UNDECLARED_IMAGE, name && *name
                                                  ? text_of("\"%s\": ", name)
                                                  : text_of("0x%" PRIx64 ": ", (uint64_t)image));
        EXPECT_MESSAGES(UNDECLARED_IMAGE);
    }
}

CASE(VKMETAL, objects_that_the_layer_does_not_follow_can_be_named)
{
    struct context *served = CONTEXT(), *bare = CONTEXT(.metal = METAL_NEITHER);
    NAME_OBJECT(served, fence_create(served), "fence");
    NAME_OBJECT(bare, fence_create(bare), "fence");
    allow_leaks(); /* Lavapipe never frees an instance's name. */
    CHECK_VK(name_object(served, VK_OBJECT_TYPE_INSTANCE, (uint64_t)served->instance, "instance"));
}

struct listener {
    unsigned heard;
    VkDebugUtilsMessengerEXT handle;
};

static VKAPI_ATTR VkBool32 VKAPI_CALL count_ours(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                 VkDebugUtilsMessageTypeFlagsEXT type,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *data,
                                                 void *listener)
{
    (void)severity;
    (void)type;
    ((struct listener *)listener)->heard += strstr(data->pMessage, "vkmetal: VUID") != NULL;
    return VK_TRUE; /* Asks to abort the call, which the layer must not do. */
}

static VkDebugUtilsMessengerCreateInfoEXT listener_info(struct listener *listener)
{
    VkDebugUtilsMessengerCreateInfoEXT info = messages_messenger_info();
    info.pfnUserCallback = count_ours;
    info.pUserData = listener;
    return info;
}

static void listen(struct context *ctx, VkDebugUtilsMessengerCreateInfoEXT info)
{
    struct listener *listener = info.pUserData;
    CHECK_VK(INSTANCE_FUNCTION(ctx, vkCreateDebugUtilsMessengerEXT)(ctx->instance, &info, NULL,
                                                                    &listener->handle));
}

static void stop_listening(struct context *ctx, const struct listener *listener)
{
    const PFN_vkDestroyDebugUtilsMessengerEXT destroy =
        INSTANCE_FUNCTION(ctx, vkDestroyDebugUtilsMessengerEXT);
    destroy(ctx->instance, listener->handle, NULL);
}

CASE(VKMETAL, every_messenger_that_wants_a_report_gets_it_each_time)
{
    struct context *ctx = CONTEXT(.undeclared = METAL_OBJECT(DEVICE));
    struct listener all = {0}, warnings = {0}, performance = {0};
    listen(ctx, listener_info(&all));
    VkDebugUtilsMessengerCreateInfoEXT info = listener_info(&warnings);
    info.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
    listen(ctx, info);
    info = listener_info(&performance);
    info.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
    listen(ctx, info);
    CHECK(export_device(ctx) && export_device(ctx));
    stop_listening(ctx, &all);
    CHECK(export_device(ctx));
    stop_listening(ctx, &warnings);
    stop_listening(ctx, &performance);
    CHECK_EQ(all.heard, 2);
    CHECK_EQ(warnings.heard + performance.heard, 0);
    EXPECT_MESSAGES(UNDECLARED_DEVICE, UNDECLARED_DEVICE, UNDECLARED_DEVICE);
}

CASE(VKMETAL, a_report_stays_with_its_own_instance)
{
    struct context *quiet = CONTEXT(), *noisy = CONTEXT(.undeclared = METAL_OBJECT(DEVICE));
    struct listener listener = {0};
    listen(quiet, listener_info(&listener));
    export_device(noisy);
    stop_listening(quiet, &listener);
    CHECK_EQ(listener.heard, 0);
    EXPECT_MESSAGES(UNDECLARED_DEVICE);
}

static void break_a_rule_under_a_chained_messenger(void)
{
    static struct listener listener;
    const VkDebugUtilsMessengerCreateInfoEXT info = listener_info(&listener);
    CONTEXT(.no_messenger = true, .instance_next = DECLARE(TEXTURE, &info));
    CHECK_EQ(listener.heard, 1);
}

CASE(VKMETAL, a_messenger_chained_to_the_instance_hears_of_its_creation_instead_of_stderr)
{
    CHECK_LINES(stderr_of(break_a_rule_under_a_chained_messenger), "vkmetal", "", 0);
}

static void repeat_two_mistakes(struct context *ctx)
{
    VkImage image = export_undeclared_image(ctx, "frame");
    for (int frame = 1; frame < 500; frame++)
        export_texture(ctx, image);
    export_device(ctx);
}

static void repeat_mistakes_and_exit(void)
{
    repeat_two_mistakes(CONTEXT(.no_messenger = true, .undeclared = METAL_OBJECT(DEVICE)));
}

static void repeat_mistakes_and_clean_up(void)
{
    struct context *ctx = CONTEXT(.no_messenger = true, .undeclared = METAL_OBJECT(DEVICE));
    repeat_two_mistakes(ctx);
    context_destroy(ctx);
}

static const struct {
    const char *name;
    void (*program)(void);
} endings[] = {{"exit", repeat_mistakes_and_exit}, {"destruction", repeat_mistakes_and_clean_up}};

CASE_TABLE(VKMETAL, stderr_shows_a_report_once_and_its_count_at, endings)
{
    const char *text = stderr_of(row->program);
    CHECK_LINES(text, UNDECLARED_IMAGE, "\"frame\"", 1);
    CHECK_LINES(text, UNDECLARED_IMAGE, "500 times", 1);
    CHECK_LINES(text, UNDECLARED_DEVICE, "", 1);
    CHECK_LINES(text, "", "", 3);
}

static void make_a_new_mistake_every_frame(void)
{
    struct context *ctx = CONTEXT(.no_messenger = true);
    for (uint64_t frame = 1; frame <= 5000; frame++)
        export_texture(ctx, (VkImage)(frame << 32)); /* NOLINT(performance-no-int-to-ptr) */
    for (int frame = 0; frame < 5000; frame++)
        export_semaphore(ctx, VK_NULL_HANDLE);
}

CASE(VKMETAL, reports_that_differ_each_frame_do_not_flood_stderr_or_hide_other_rules)
{
    const char *text = stderr_of(make_a_new_mistake_every_frame);
    CHECK(count_lines_with(text, "", "") < 1000);
    CHECK_LINES(text, "06804", "Fix: ", 1);
    CHECK_LINES(text, "06804", "5000 times", 1);
}

static void use_everything_correctly(void)
{
    struct context *ctx = CONTEXT(.no_messenger = true);
    for (enum subject_kind kind = SUBJECT_MEMORY; kind <= SUBJECT_EVENT; kind++) {
        const struct subject subject = subject_create_declared(ctx, kind);
        CHECK(kind == SUBJECT_BUFFER || subject_export(ctx, &subject));
    }
    context_destroy(ctx);
}

CASE(VKMETAL, a_correct_program_prints_nothing)
{
    CHECK_LINES(stderr_of(use_everything_correctly), "", "", 0);
}

CASE(VKMETAL, the_report_file_counts_every_broken_rule_but_the_muted)
{
    const char *path = text_of("%s/report", scratch_folder());
    struct context *ctx = CONTEXT(.undeclared = METAL_OBJECT(DEVICE) | METAL_OBJECT(COMMAND_QUEUE),
                                  .environment = {text_of("VKMETAL_REPORT_FILE=%s", path),
                                                  "VKMETAL_MUTE=06792," UNDECLARED_IMAGE});
    CHECK(export_device(ctx) && export_queue(ctx) && export_device(ctx));
    export_undeclared_image(ctx, NULL);
    EXPECT_MESSAGES(UNDECLARED_DEVICE, UNDECLARED_DEVICE);
    CHECK_LINES(file_contents(path, NULL), UNDECLARED_DEVICE, "", 2);
    CHECK_LINES(file_contents(path, NULL), "", "", 2);
}

static void report_to_a_missing_folder(void)
{
    CHECK(export_device(CONTEXT(.undeclared = METAL_OBJECT(DEVICE),
                                .environment = {"VKMETAL_REPORT_FILE=/dev/null/report"})));
    EXPECT_MESSAGES(UNDECLARED_DEVICE);
}

CASE(VKMETAL, a_report_file_that_cannot_be_written_is_named)
{
    CHECK_LINES(stderr_of(report_to_a_missing_folder), "cannot", "/dev/null/report", 1);
}

static void rename_and_misuse(void *argument)
{
    const struct subject *subject = argument;
    for (int i = 0; i < 100; i++) {
        NAME_OBJECT(subject->ctx, subject->image.handle, i % 2 ? "odd" : "even");
        CHECK(subject_export(subject->ctx, subject) == NULL);
    }
}

CASE(VKMETAL, reports_from_several_threads_all_arrive)
{
    struct context *ctx = CONTEXT();
    struct subject subjects[4];
    struct task *tasks[COUNT_OF(subjects)];
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        subjects[i] = subject_create(ctx, SUBJECT_IMAGE, NULL);
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        tasks[i] = task_start(rename_and_misuse, &subjects[i]);
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        task_join(tasks[i]);
    CHECK_EQ(messages_discard(), 100 * COUNT_OF(subjects));
}
