/* Rules about the Metal structures in a creation's chain. */
#include "rule.h"
#include "subject.h"

#define TYPE_VALUE "VkExportMetalObjectCreateInfoEXT-exportObjectType-parameter"

static const struct {
    RULE_ROW;
    enum subject_kind kind;
    VkExportMetalObjectTypeFlagsEXT wrong;
} wrong_types[] = {
    {"VkInstanceCreateInfo-pNext-06779", {NULL}, SUBJECT_INSTANCE, METAL_OBJECT(BUFFER)},
    {"VkMemoryAllocateInfo-pNext-06780", {NULL}, SUBJECT_MEMORY, METAL_OBJECT(TEXTURE)},
    {"VkBufferViewCreateInfo-pNext-06782", {NULL}, SUBJECT_BUFFER_VIEW, METAL_OBJECT(BUFFER)},
    {"VkImageCreateInfo-pNext-06783", {NULL}, SUBJECT_IMAGE, METAL_OBJECT(BUFFER)},
    {"VkImageCreateInfo-pNext-06783:no_bit", {NULL}, SUBJECT_SURFACE_IMAGE, 0},
    {"VkImageViewCreateInfo-pNext-06787", {NULL}, SUBJECT_IMAGE_VIEW, METAL_OBJECT(IOSURFACE)},
    {"VkSemaphoreCreateInfo-pNext-06789", {NULL}, SUBJECT_SEMAPHORE, METAL_OBJECT(DEVICE)},
    {"VkEventCreateInfo-pNext-06790", {NULL}, SUBJECT_EVENT, METAL_OBJECT(COMMAND_QUEUE)},
    {TYPE_VALUE ":unknown_bit", {"06780"}, SUBJECT_MEMORY, 0x40},
};

RULE_TABLE(an_export_type_of_another_object_is_ignored, wrong_types)
{
    const VkExportMetalObjectTypeFlagsEXT right = subject_export_type(row->kind);
    const struct subject subject = subject_create(
        CONTEXT(), row->kind, DECLARE_TYPE(right, DECLARE_TYPE(broken ? row->wrong : right, NULL)));
    CHECK(subject_export(subject.ctx, &subject));
}

RULE(of_several_bits_in_one_structure_those_that_fit_count, TYPE_VALUE, "06783")
{
    struct context *ctx = CONTEXT();
    const VkFlags bits = METAL_OBJECT(TEXTURE) | METAL_OBJECT(IOSURFACE) | METAL_OBJECT(BUFFER);
    const struct image image =
        IMAGE(ctx, .next = broken ? DECLARE_TYPE(bits, NULL)
                                  : DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)));
    vkmtl_iosurface *surface = export_surface(ctx, image.handle);
    CHECK(surface && vkmtl_texture_iosurface(export_texture(ctx, image.handle)) == surface);
}

static const struct {
    RULE_ROW;
    enum subject_kind kind;
} chains[] = {
    {"VkInstanceCreateInfo-pNext-pNext", {NULL}, SUBJECT_INSTANCE},
    {"VkDeviceCreateInfo-pNext-pNext", {NULL}, SUBJECT_DEVICE},
    {"VkMemoryAllocateInfo-pNext-pNext", {NULL}, SUBJECT_MEMORY},
    {"VkBufferCreateInfo-pNext-pNext", {NULL}, SUBJECT_BUFFER},
    {"VkBufferViewCreateInfo-pNext-pNext", {NULL}, SUBJECT_BUFFER_VIEW},
    {"VkImageCreateInfo-pNext-pNext", {NULL}, SUBJECT_IMAGE},
    {"VkImageViewCreateInfo-pNext-pNext", {NULL}, SUBJECT_IMAGE_VIEW},
    {"VkSemaphoreCreateInfo-pNext-pNext", {NULL}, SUBJECT_SEMAPHORE},
    {"VkEventCreateInfo-pNext-pNext", {NULL}, SUBJECT_EVENT},
};

RULE_TABLE(a_structure_that_belongs_elsewhere_is_ignored, chains)
{
    const VkExportMetalObjectTypeFlagsEXT type = subject_export_type(row->kind);
    const void *right = type ? DECLARE_TYPE(type, NULL) : NULL;
    VkExportMetalDeviceInfoEXT stray = {VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT, right,
                                        NULL};
    const struct subject subject = subject_create(CONTEXT(), row->kind, broken ? &stray : right);
    CHECK(stray.mtlDevice == NULL);
    CHECK(row->kind == SUBJECT_BUFFER || subject_export(subject.ctx, &subject));
}

RULE(of_two_imported_buffers_the_first_counts, "VkMemoryAllocateInfo-sType-unique")
{
    vkmtl_buffer *first = KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0));
    vkmtl_buffer *second = KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0));
    const struct subject subject = subject_create(
        CONTEXT(), SUBJECT_MEMORY,
        DECLARE(BUFFER, IMPORT_BUFFER(first, broken ? IMPORT_BUFFER(second, NULL) : NULL)));
    CHECK(subject_export(subject.ctx, &subject) == first);
}

RULE(of_two_imported_surfaces_the_first_counts, "VkImageCreateInfo-sType-unique")
{
    const struct image_options shape = {0};
    vkmtl_iosurface *first = KEEP(surface_new(&shape, 0, 0));
    vkmtl_iosurface *second = KEEP(surface_new(&shape, 0, 0));
    const struct subject subject = subject_create(
        CONTEXT(), SUBJECT_SURFACE_IMAGE,
        DECLARE(IOSURFACE, IMPORT_SURFACE(first, broken ? IMPORT_SURFACE(second, NULL) : NULL)));
    CHECK(subject_export(subject.ctx, &subject) == first);
}

static const struct {
    RULE_ROW;
    enum subject_kind kind;
} event_importers[] = {
    {"VkSemaphoreCreateInfo-sType-unique", {NULL}, SUBJECT_SEMAPHORE},
    {"VkEventCreateInfo-sType-unique", {NULL}, SUBJECT_EVENT},
};

RULE_TABLE(of_two_imported_events_the_first_counts, event_importers)
{
    vkmtl_shared_event *first = KEEP(vkmtl_device_new_shared_event(metal_device()));
    vkmtl_shared_event *second = KEEP(vkmtl_device_new_shared_event(metal_device()));
    const struct subject subject = subject_create(
        CONTEXT(), row->kind,
        DECLARE(SHARED_EVENT, IMPORT_EVENT(first, broken ? IMPORT_EVENT(second, NULL) : NULL)));
    CHECK(subject_export(subject.ctx, &subject) == first);
}
