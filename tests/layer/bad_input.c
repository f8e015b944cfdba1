/* Input that breaks no numbered rule, yet must never crash the layer. */
#include <sys/mman.h>
#include <unistd.h>

#include "probes/libc_faults.h"
#include "support.h"

#define UNKNOWN_TYPE ((VkStructureType)1000999001)

enum {
    CHAIN_LIMIT = 1024,
    EXPORT_CHAIN_LIMIT = 1 << 20,
};

static const struct {
    const char *name;
    enum subject_kind kind;
} creations[] = {
    {"memory", SUBJECT_MEMORY},
    {"buffer", SUBJECT_BUFFER},
    {"buffer_view", SUBJECT_BUFFER_VIEW},
    {"image", SUBJECT_IMAGE},
    {"image_view", SUBJECT_IMAGE_VIEW},
    {"semaphore", SUBJECT_SEMAPHORE},
    {"event", SUBJECT_EVENT},
};

static VkExportMetalObjectCreateInfoEXT *declarations(enum subject_kind kind, size_t count)
{
    VkExportMetalObjectCreateInfoEXT *links = case_alloc(count * sizeof *links);
    for (size_t i = 0; i < count; i++)
        links[i] = *DECLARE_TYPE(subject_export_type(kind), i + 1 < count ? &links[i + 1] : NULL);
    return links;
}

CASE_TABLE(VKMETAL, a_cyclic_chain_fails_the_creation_of, creations)
{
    struct context *ctx = CONTEXT();
    static const struct {
        size_t count, back_to;
    } cycles[] = {{1, 0}, {2, 0}, {7, 3}, {CHAIN_LIMIT, CHAIN_LIMIT - 1}};
    for (size_t i = 0; i < COUNT_OF(cycles); i++) {
        VkExportMetalObjectCreateInfoEXT *links = declarations(row->kind, cycles[i].count);
        links[cycles[i].count - 1].pNext = &links[cycles[i].back_to];
        struct subject subject;
        CHECK_RESULT(subject_try_create(ctx, row->kind, links, NULL, &subject),
                     VK_ERROR_INITIALIZATION_FAILED);
        EXPECT_MESSAGE_TEXT("vkmetal-chain", "cyclic");
        EXPECT_MESSAGES("vkmetal-chain");
    }
}

CASE_TABLE(VKMETAL, a_chain_may_reach_the_limit_but_not_pass_it_for, creations)
{
    struct context *ctx = CONTEXT();
    const VkExportMetalObjectCreateInfoEXT *links = declarations(row->kind, CHAIN_LIMIT + 1);
    struct subject subject;
    CHECK_RESULT(subject_try_create(ctx, row->kind, links, NULL, &subject),
                 VK_ERROR_INITIALIZATION_FAILED);
    EXPECT_MESSAGE_TEXT("vkmetal-chain", "1024");
    EXPECT_MESSAGES("vkmetal-chain");
    if (row->kind != SUBJECT_BUFFER) {
        subject = subject_create(ctx, row->kind, links + 1);
        CHECK(subject_export(ctx, &subject));
    }
}

static VkExportMetalBufferInfoEXT *buffer_requests(VkDeviceMemory memory, size_t count)
{
    VkExportMetalBufferInfoEXT *links = case_alloc(count * sizeof *links);
    for (size_t i = 0; i < count; i++)
        links[i] = (VkExportMetalBufferInfoEXT){VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT,
                                                i + 1 < count ? &links[i + 1] : NULL, memory, NULL};
    return links;
}

CASE(VKMETAL, a_cyclic_export_chain_is_served_once)
{
    struct context *ctx = CONTEXT();
    VkDeviceMemory memory = subject_create_declared(ctx, SUBJECT_MEMORY).memory;
    VkExportMetalBufferInfoEXT *links = buffer_requests(memory, 5);
    links[4].pNext = &links[1];
    links[2].memory = VK_NULL_HANDLE;
    export_chain(ctx, links);
    EXPECT_MESSAGES("vkmetal-chain", "memory-parameter");
    for (size_t i = 0; i < 5; i++)
        CHECK(links[i].mtlBuffer == (i == 2 ? NULL : export_buffer(ctx, memory)));
}

CASE(VKMETAL, an_export_chain_may_reach_its_limit_and_is_reported_beyond_it)
{
    struct context *ctx = CONTEXT();
    VkDeviceMemory memory = subject_create_declared(ctx, SUBJECT_MEMORY).memory;
    VkExportMetalBufferInfoEXT *links = buffer_requests(memory, EXPORT_CHAIN_LIMIT + 1);
    export_chain(ctx, links + 1);
    EXPECT_NO_MESSAGES();
    CHECK(links[EXPORT_CHAIN_LIMIT].mtlBuffer == export_buffer(ctx, memory));
    export_chain(ctx, links);
    EXPECT_MESSAGE_TEXT("vkmetal-chain", "1048576");
    EXPECT_MESSAGES("vkmetal-chain");
}

/* A read-only page that ends with a structure of no known type, before one that cannot be read. */
static const void *unknown_structure_at_the_edge(const void *next)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *pages = mmap(NULL, 2 * page, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED);
    VkBaseInStructure *link = (VkBaseInStructure *)(pages + page) - 1;
    *link = (VkBaseInStructure){UNKNOWN_TYPE, next};
    CHECK(mprotect(pages, page, PROT_READ) == 0 && mprotect(pages + page, page, PROT_NONE) == 0);
    return link;
}

CASE_TABLE(VKMETAL, an_unknown_structure_is_neither_overrun_nor_written_by_the_creation_of,
           creations)
{
    /* The validation layer would object to the structure itself. */
    struct context *ctx = POSED_CONTEXT(0, .no_validation = true);
    const VkExportMetalObjectTypeFlagsEXT type = subject_export_type(row->kind);
    const void *known =
        type ? (const void *)DECLARE_TYPE(type, NULL) : EXTERNAL_BUFFER(HANDLE_TYPE(BUFFER), NULL);
    const struct subject subject = subject_create(
        ctx, row->kind, unknown_structure_at_the_edge(unknown_structure_at_the_edge(known)));
    CHECK(!type || subject_export(ctx, &subject));
}

CASE(VKMETAL, a_handle_that_never_was_one_gives_null)
{
    struct context *ctx = CONTEXT();
    static const uint64_t numbers[] = {1, 0xdead0000beef, UINT64_MAX - 1, UINT64_MAX};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct context queue_owner = *ctx;
        /* NOLINTBEGIN(performance-no-int-to-ptr) */
        queue_owner.queue = (VkQueue)numbers[i];
        struct subject subject = {.ctx = &queue_owner,
                                  .memory = (VkDeviceMemory)numbers[i],
                                  .buffer_view = (VkBufferView)numbers[i],
                                  .image.handle = (VkImage)numbers[i],
                                  .view = (VkImageView)numbers[i],
                                  .semaphore = (VkSemaphore)numbers[i],
                                  .event = (VkEvent)numbers[i]};
        /* NOLINTEND(performance-no-int-to-ptr) */
        for (subject.kind = SUBJECT_DEVICE; subject.kind <= SUBJECT_EVENT; subject.kind++) {
            CHECK(subject_export(ctx, &subject) == NULL);
            if (subject.kind != SUBJECT_BUFFER)
                EXPECT_MESSAGES("-parameter");
        }
    }
}

CASE(VKMETAL, a_live_handle_of_another_type_gives_null)
{
    struct context *ctx = CONTEXT();
    VkImage image = subject_create_declared(ctx, SUBJECT_IMAGE).image.handle;
    CHECK(export_semaphore(ctx, (VkSemaphore)image) == NULL);
    CHECK(export_buffer(ctx, (VkDeviceMemory)image) == NULL);
    EXPECT_MESSAGES("semaphore-parameter", "memory-parameter");
}

static const struct {
    const char *name;
    enum subject_kind kind;
    bool (*is_right)(vkmtl_object *object);
} importers[] = {
    {"a_buffer", SUBJECT_MEMORY, vkmtl_is_buffer},
    {"a_texture", SUBJECT_IMAGE, vkmtl_is_texture},
    {"a_surface", SUBJECT_SURFACE_IMAGE, vkmtl_is_iosurface},
    {"the_event_of_a_semaphore", SUBJECT_SEMAPHORE, vkmtl_is_shared_event},
    {"the_event_of_an_event", SUBJECT_EVENT, vkmtl_is_shared_event},
};

CASE_TABLE(VKMETAL, null_or_an_object_of_another_class_is_refused_as, importers)
{
    struct context *ctx = CONTEXT();
    const struct image_options shape = {0};
    vkmtl_object *objects[] = {
        NULL,
        metal_device(),
        private_queue(),
        metal_event(0),
        KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0)),
        KEEP(texture_new(&shape, 0, VKMTL_STORAGE_MODE_SHARED)),
        KEEP(surface_new(&shape, 0, 0)),
    };
    /* A null surface asks for a new one. */
    for (size_t i = row->kind == SUBJECT_SURFACE_IMAGE; i < COUNT_OF(objects); i++) {
        vkmtl_object *object = objects[i];
        if (row->is_right(object))
            continue;
        case_note("object %zu", i);
        const void *imports[] = {
            [SUBJECT_MEMORY] = IMPORT_BUFFER(object, NULL),
            [SUBJECT_IMAGE] = IMPORT_TEXTURE(0, object, NULL),
            [SUBJECT_SURFACE_IMAGE] = IMPORT_SURFACE(object, NULL),
            [SUBJECT_SEMAPHORE] = IMPORT_EVENT(object, NULL),
            [SUBJECT_EVENT] = IMPORT_EVENT(object, NULL),
        };
        const size_t references = object ? vkmtl_retain_count(object) : 0;
        struct subject subject;
        CHECK_RESULT(subject_try_create(ctx, row->kind, imports[row->kind], NULL, &subject),
                     row->kind == SUBJECT_MEMORY ? VK_ERROR_INVALID_EXTERNAL_HANDLE
                                                 : VK_ERROR_INITIALIZATION_FAILED);
        CHECK_EQ(object ? vkmtl_retain_count(object) : 0, references);
        EXPECT_MESSAGES("vkmetal-misfit");
    }
}

CASE(VKMETAL, an_absurd_size_is_refused_before_anything_is_allocated)
{
    struct context *ctx = CONTEXT();
    libc_faults_install();
    const size_t allocated = vkmtl_device_current_allocated_size(metal_device());
    static const VkDeviceSize sizes[] = {UINT64_C(1) << 50, INT64_MAX, UINT64_MAX - 4096,
                                         UINT64_MAX};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        VkDeviceMemory memory;
        CHECK_RESULT(memory_try_allocate(ctx, sizes[i], 1, DECLARE(BUFFER, NULL), &memory),
                     VK_ERROR_OUT_OF_DEVICE_MEMORY);
        CHECK_EQ(messages_discard(), 1);
    }
    CHECK_EQ(libc_faults.calls[LIBC_MAPPING], 0);
    CHECK_EQ(vkmtl_device_current_allocated_size(metal_device()), allocated);
}

CASE(VKMETAL, an_import_longer_than_its_buffer_is_refused_even_where_the_size_wraps)
{
    struct context *ctx = CONTEXT();
    vkmtl_buffer *buffer = KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0));
    static const VkDeviceSize sizes[] = {SUBJECT_BYTES + 1, UINT64_MAX - 100, UINT64_MAX};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        VkDeviceMemory memory;
        CHECK_RESULT(memory_try_allocate(ctx, sizes[i], 1, IMPORT_BUFFER(buffer, NULL), &memory),
                     VK_ERROR_INVALID_EXTERNAL_HANDLE);
        EXPECT_MESSAGE_TEXT("vkmetal-misfit", "16384");
        EXPECT_MESSAGES("vkmetal-misfit");
    }
}

static const struct {
    const char *name;
    struct image_options options;
} absurd_images[] = {
    {"width", {.width = UINT32_MAX, .height = 1}},
    {"area", {.width = 1U << 31, .height = 1U << 31, .format = VK_FORMAT_R32G32B32A32_SFLOAT}},
    {"depth", {.depth = UINT32_MAX}},
    {"layers", {.layers = UINT32_MAX}},
    {"levels", {.levels = UINT32_MAX}},
};

CASE_TABLE(VKMETAL, an_import_into_an_absurd_image_is_refused_before_it_reaches_the_driver,
           absurd_images)
{
    struct context *ctx = CONTEXT();
    const struct image_options plain = {0};
    const void *imports[] = {
        IMPORT_TEXTURE(0, KEEP(texture_new(&plain, 0, VKMTL_STORAGE_MODE_SHARED)), NULL),
        IMPORT_SURFACE(KEEP(surface_new(&plain, 0, 0)), NULL),
        IMPORT_SURFACE(NULL, NULL),
    };
    const size_t allocated = vkmtl_device_current_allocated_size(metal_device());
    for (size_t i = 0; i < COUNT_OF(imports); i++) {
        case_note("import %zu", i);
        struct image_options options = row->options;
        options.next = imports[i];
        struct image image;
        CHECK_RESULT(image_try_create(ctx, &options, &image), VK_ERROR_INITIALIZATION_FAILED);
        CHECK(messages_discard() > 0);
        CHECK_EQ(vkmtl_device_current_allocated_size(metal_device()), allocated);
    }
}

CASE(VKMETAL, memory_takes_its_bytes_from_one_place_only)
{
    struct context *ctx = CONTEXT();
    vkmtl_buffer *buffer = KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0));
    const void *rivals[] = {IMPORT_HANDLE(HANDLE_TYPE(BUFFER), buffer, NULL),
                            EXPORT_HANDLES(VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT, NULL)};
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        struct subject subject;
        CHECK_RESULT(subject_try_create(ctx, SUBJECT_MEMORY, IMPORT_BUFFER(buffer, rivals[i]), NULL,
                                        &subject),
                     VK_ERROR_INVALID_EXTERNAL_HANDLE);
        EXPECT_MESSAGES("vkmetal-misfit");
        CHECK_EQ(vkmtl_retain_count(buffer), 1);
    }
}

CASE(VKMETAL, a_memory_type_that_the_device_lacks_is_refused)
{
    struct context *ctx = CONTEXT();
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                       DECLARE(BUFFER, NULL), SUBJECT_BYTES, UINT32_MAX};
    VkDeviceMemory memory;
    CHECK_RESULT(vkAllocateMemory(ctx->device, &info, NULL, &memory),
                 VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_MESSAGE_TEXT("vkmetal-failure", "4294967295");
    EXPECT_MESSAGES("vkmetal-failure");
}

CASE(VKMETAL, null_handles_may_be_destroyed)
{
    struct context *ctx = CONTEXT();
    VkDevice device = ctx->device;
    vkFreeMemory(device, VK_NULL_HANDLE, NULL);
    vkDestroyBuffer(device, VK_NULL_HANDLE, NULL);
    vkDestroyBufferView(device, VK_NULL_HANDLE, NULL);
    vkDestroyImage(device, VK_NULL_HANDLE, NULL);
    vkDestroyImageView(device, VK_NULL_HANDLE, NULL);
    vkDestroySemaphore(device, VK_NULL_HANDLE, NULL);
    vkDestroyEvent(device, VK_NULL_HANDLE, NULL);
    vkDestroyFence(device, VK_NULL_HANDLE, NULL);
    vkDestroyCommandPool(device, VK_NULL_HANDLE, NULL);
    vkDestroyDescriptorPool(device, VK_NULL_HANDLE, NULL);
    vkDestroyDescriptorSetLayout(device, VK_NULL_HANDLE, NULL);
    vkDestroyDescriptorUpdateTemplate(device, VK_NULL_HANDLE, NULL);
    vkDestroyFramebuffer(device, VK_NULL_HANDLE, NULL);
    vkDestroyRenderPass(device, VK_NULL_HANDLE, NULL);
    vkFreeCommandBuffers(device, ctx->command_pool, 1, &(VkCommandBuffer){VK_NULL_HANDLE});
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    check_image_is_shared(ctx, &image, export_texture(ctx, image.handle));
}
