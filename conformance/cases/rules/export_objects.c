/* Rules about vkExportMetalObjectsEXT. */
#include "rule.h"
#include "subject.h"

struct subject_row {
    RULE_ROW;
    enum subject_kind kind;
};

RULE(an_undeclared_device_is_exported, EXPORT_RULE("06791"))
{
    CHECK(vkmtl_is_device(export_device(CONTEXT(.undeclared = broken ? METAL_OBJECT(DEVICE) : 0))));
}

RULE(an_undeclared_queue_is_exported, EXPORT_RULE("06792"))
{
    struct context *ctx = CONTEXT(.undeclared = broken ? METAL_OBJECT(COMMAND_QUEUE) : 0);
    CHECK(vkmtl_is_command_queue(export_queue(ctx)));
}

static const struct subject_row undeclared[] = {
    {EXPORT_RULE("06793"), {NULL}, SUBJECT_MEMORY},
    {EXPORT_RULE("06795"), {NULL}, SUBJECT_IMAGE},
    {EXPORT_RULE("06796"), {NULL}, SUBJECT_IMAGE_VIEW},
    {EXPORT_RULE("06797"), {NULL}, SUBJECT_BUFFER_VIEW},
    {EXPORT_RULE("06803"), {NULL}, SUBJECT_SURFACE_IMAGE},
    {EXPORT_RULE("06805"), {NULL}, SUBJECT_SEMAPHORE},
    {EXPORT_RULE("06806"), {NULL}, SUBJECT_EVENT},
};

RULE_TABLE(an_undeclared_object_gives_null_and_names_the_setting, undeclared)
{
    struct context *ctx = CONTEXT();
    struct subject subject;
    if (broken)
        CHECK_VK(subject_try_create(ctx, row->kind, NULL, NULL, &subject));
    else
        subject = subject_create_declared(ctx, row->kind);
    CHECK_EQ(subject_export(ctx, &subject) == NULL, broken);
    if (broken)
        EXPECT_MESSAGE_TEXT(row->name, "share_all");
}

/* An import that puts a Metal object under the kind, and that object. A view needs none. */
static const void *underlay(enum subject_kind kind, vkmtl_object **object)
{
    const struct image_options shape = {0};
    switch (kind) {
    case SUBJECT_MEMORY:
        *object = KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0));
        return bytes_copy(IMPORT_BUFFER(*object, NULL), sizeof(VkImportMetalBufferInfoEXT)).data;
    case SUBJECT_IMAGE:
        *object = KEEP(texture_new(&shape, 0, VKMTL_STORAGE_MODE_SHARED));
        return bytes_copy(IMPORT_TEXTURE(0, *object, NULL), sizeof(VkImportMetalTextureInfoEXT))
            .data;
    case SUBJECT_SURFACE_IMAGE:
        *object = KEEP(surface_new(&shape, 0, 0));
        return bytes_copy(IMPORT_SURFACE(*object, NULL), sizeof(VkImportMetalIOSurfaceInfoEXT))
            .data;
    case SUBJECT_SEMAPHORE:
    case SUBJECT_EVENT:
        *object = KEEP(vkmtl_device_new_shared_event(metal_device()));
        return bytes_copy(IMPORT_EVENT(*object, NULL), sizeof(VkImportMetalSharedEventInfoEXT))
            .data;
    default:
        *object = NULL;
        return NULL;
    }
}

RULE_TABLE(an_undeclared_object_gives_the_metal_object_beneath_it, undeclared)
{
    vkmtl_object *beneath;
    const void *import = underlay(row->kind, &beneath);
    const struct subject subject =
        subject_create(CONTEXT(), row->kind,
                       broken ? import : DECLARE_TYPE(subject_export_type(row->kind), import));
    vkmtl_object *found = subject_export(subject.ctx, &subject);
    CHECK(found && (!beneath || found == beneath));
}

enum source {
    IMAGE_SET = 1,
    VIEW_SET = 2,
    BUFFER_VIEW_SET = 4,
    SEMAPHORE_SET = 1,
    EVENT_SET = 2,
};

struct source_row {
    RULE_ROW;
    unsigned right, wrong; /* The sources that are set. The right one is also the one that wins. */
};

static const struct source_row texture_sources[] = {
    {EXPORT_RULE("06794"), {NULL}, IMAGE_SET, IMAGE_SET | VIEW_SET | BUFFER_VIEW_SET},
    {EXPORT_RULE("06794:both_views"), {NULL}, VIEW_SET, VIEW_SET | BUFFER_VIEW_SET},
    {EXPORT_RULE("06794:none"), {NULL}, BUFFER_VIEW_SET, 0},
};

RULE_TABLE(the_first_texture_source_wins, texture_sources)
{
    struct context *ctx = CONTEXT();
    const struct subject sources[] = {subject_create_declared(ctx, SUBJECT_IMAGE),
                                      subject_create_declared(ctx, SUBJECT_IMAGE_VIEW),
                                      subject_create_declared(ctx, SUBJECT_BUFFER_VIEW)};
    const unsigned set = broken ? row->wrong : row->right;
    VkExportMetalTextureInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
        .image = set & IMAGE_SET ? sources[0].image.handle : VK_NULL_HANDLE,
        .imageView = set & VIEW_SET ? sources[1].view : VK_NULL_HANDLE,
        .bufferView = set & BUFFER_VIEW_SET ? sources[2].buffer_view : VK_NULL_HANDLE,
        .plane = PLANE(0),
        .mtlTexture = &info,
    };
    export_chain(ctx, &info);
    vkmtl_object *winner = subject_export(ctx, &sources[row->right / 2]);
    CHECK(winner && info.mtlTexture == (set ? winner : NULL));
}

static const struct source_row event_sources[] = {
    {EXPORT_RULE("06804"), {NULL}, SEMAPHORE_SET, SEMAPHORE_SET | EVENT_SET},
    {EXPORT_RULE("06804:none"), {NULL}, EVENT_SET, 0},
};

RULE_TABLE(the_semaphore_wins_over_the_event, event_sources)
{
    struct context *ctx = CONTEXT();
    const struct subject sources[] = {subject_create_declared(ctx, SUBJECT_SEMAPHORE),
                                      subject_create_declared(ctx, SUBJECT_EVENT)};
    const unsigned set = broken ? row->wrong : row->right;
    VkExportMetalSharedEventInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT,
        .semaphore = set & SEMAPHORE_SET ? sources[0].semaphore : VK_NULL_HANDLE,
        .event = set & EVENT_SET ? sources[1].event : VK_NULL_HANDLE,
        .mtlSharedEvent = &info,
    };
    export_chain(ctx, &info);
    vkmtl_object *winner = subject_export(ctx, &sources[row->right / 2]);
    CHECK(winner && info.mtlSharedEvent == (set ? winner : NULL));
}

static const struct subject_row destroyed[] = {
    {"VkExportMetalCommandQueueInfoEXT-queue-parameter", {NULL}, SUBJECT_DEVICE},
    {"VkExportMetalBufferInfoEXT-memory-parameter", {NULL}, SUBJECT_MEMORY},
    {"VkExportMetalTextureInfoEXT-image-parameter", {NULL}, SUBJECT_IMAGE},
    {"VkExportMetalTextureInfoEXT-imageView-parameter", {NULL}, SUBJECT_IMAGE_VIEW},
    {"VkExportMetalTextureInfoEXT-bufferView-parameter", {NULL}, SUBJECT_BUFFER_VIEW},
    {"VkExportMetalIOSurfaceInfoEXT-image-parameter", {NULL}, SUBJECT_SURFACE_IMAGE},
    {"VkExportMetalSharedEventInfoEXT-semaphore-parameter", {NULL}, SUBJECT_SEMAPHORE},
    {"VkExportMetalSharedEventInfoEXT-event-parameter", {NULL}, SUBJECT_EVENT},
};

RULE_TABLE(a_destroyed_handle_gives_null, destroyed)
{
    struct context *ctx = CONTEXT();
    const struct subject subject = subject_create_declared(ctx, row->kind);
    CHECK(subject_export(subject.ctx, &subject));
    if (broken) {
        subject_destroy(&subject);
        CHECK(subject_export(ctx, &subject) == NULL);
    }
}

static const struct subject_row foreign[] = {
    {"VkExportMetalCommandQueueInfoEXT-queue-parameter", {NULL}, SUBJECT_DEVICE},
    {"VkExportMetalBufferInfoEXT-memory-parameter", {NULL}, SUBJECT_MEMORY},
    {"VkExportMetalIOSurfaceInfoEXT-image-parameter", {NULL}, SUBJECT_SURFACE_IMAGE},
    {"VkExportMetalTextureInfoEXT-commonparent", {NULL}, SUBJECT_IMAGE},
    {"VkExportMetalTextureInfoEXT-commonparent:image_view", {NULL}, SUBJECT_IMAGE_VIEW},
    {"VkExportMetalTextureInfoEXT-commonparent:buffer_view", {NULL}, SUBJECT_BUFFER_VIEW},
    {"VkExportMetalSharedEventInfoEXT-commonparent", {NULL}, SUBJECT_SEMAPHORE},
    {"VkExportMetalSharedEventInfoEXT-commonparent:event", {NULL}, SUBJECT_EVENT},
};

RULE_TABLE(a_handle_of_another_device_gives_null, foreign)
{
    struct context *ctx = CONTEXT(), *other = CONTEXT(.share_instance = ctx);
    const struct subject subject = subject_create_declared(ctx, row->kind);
    CHECK_EQ(subject_export(broken ? other : subject.ctx, &subject) == NULL, broken);
}

static VkExportMetalDeviceInfoEXT device_request(const void *next)
{
    return (VkExportMetalDeviceInfoEXT){VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT, next, NULL};
}

RULE(the_chain_behind_a_bad_handle_is_served, "VkExportMetalBufferInfoEXT-memory-parameter:null")
{
    struct context *ctx = CONTEXT();
    const struct subject subject = subject_create_declared(ctx, SUBJECT_MEMORY);
    VkExportMetalDeviceInfoEXT device = device_request(NULL);
    VkExportMetalBufferInfoEXT buffer = {VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT, &device,
                                         broken ? VK_NULL_HANDLE : subject.memory, &buffer};
    export_chain(ctx, &buffer);
    CHECK(buffer.mtlBuffer == (broken ? NULL : subject_export(ctx, &subject)));
    CHECK(vkmtl_is_device(device.mtlDevice));
}

RULE(no_structure_means_no_work, "vkExportMetalObjectsEXT-pMetalObjectsInfo-parameter")
{
    struct context *ctx = CONTEXT();
    VkExportMetalObjectsInfoEXT empty = {VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT, NULL};
    ctx->export_objects(ctx->device, broken ? NULL : &empty);
}

RULE(the_chain_of_a_mistyped_head_is_served, "VkExportMetalObjectsInfoEXT-sType-sType")
{
    struct context *ctx = CONTEXT();
    VkExportMetalDeviceInfoEXT device = device_request(NULL);
    VkExportMetalObjectsInfoEXT head = {VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT, &device};
    if (broken)
        head.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO;
    ctx->export_objects(ctx->device, &head);
    CHECK(vkmtl_is_device(device.mtlDevice));
}

RULE(a_structure_that_is_no_export_is_skipped, "VkExportMetalObjectsInfoEXT-pNext-pNext")
{
    VkExportMetalDeviceInfoEXT device = device_request(NULL);
    export_chain(CONTEXT(), broken ? (const void *)DECLARE(DEVICE, &device) : &device);
    CHECK(vkmtl_is_device(device.mtlDevice));
}

RULE(the_device_may_be_asked_for_twice, "VkExportMetalObjectsInfoEXT-sType-unique")
{
    VkExportMetalDeviceInfoEXT second = device_request(NULL);
    VkExportMetalDeviceInfoEXT first = device_request(broken ? &second : NULL);
    export_chain(CONTEXT(), &first);
    CHECK(vkmtl_is_device(first.mtlDevice));
    CHECK(second.mtlDevice == (broken ? first.mtlDevice : NULL));
}
