#include "subject.h"

static const struct {
    VkExportMetalObjectTypeFlagsEXT export_type;
    bool (*has_class)(vkmtl_object *object);
} kinds[] = {
    [SUBJECT_INSTANCE] = {METAL_OBJECT(DEVICE), vkmtl_is_device},
    [SUBJECT_DEVICE] = {0, vkmtl_is_command_queue},
    [SUBJECT_MEMORY] = {METAL_OBJECT(BUFFER), vkmtl_is_buffer},
    [SUBJECT_BUFFER] = {0, NULL},
    [SUBJECT_BUFFER_VIEW] = {METAL_OBJECT(TEXTURE), vkmtl_is_texture},
    [SUBJECT_IMAGE] = {METAL_OBJECT(TEXTURE), vkmtl_is_texture},
    [SUBJECT_SURFACE_IMAGE] = {METAL_OBJECT(IOSURFACE), vkmtl_is_iosurface},
    [SUBJECT_IMAGE_VIEW] = {METAL_OBJECT(TEXTURE), vkmtl_is_texture},
    [SUBJECT_SEMAPHORE] = {METAL_OBJECT(SHARED_EVENT), vkmtl_is_shared_event},
    [SUBJECT_EVENT] = {METAL_OBJECT(SHARED_EVENT), vkmtl_is_shared_event},
};

#define SUBJECT_IMAGE_USAGE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)

VkExportMetalObjectTypeFlagsEXT subject_export_type(enum subject_kind kind)
{
    return kinds[kind].export_type;
}

#define CREATE_OWNED(function, info, handle)                                                       \
    (result = function(ctx->device, (info), ctx->allocator, &(handle)),                            \
     result == VK_SUCCESS ? OWN(ctx, handle) : (void)0)

VkResult subject_try_create(struct context *ctx, enum subject_kind kind, const void *next,
                            const void *parent_next, struct subject *subject)
{
    *subject = (struct subject){.kind = kind, .ctx = ctx};
    VkResult result = VK_SUCCESS;
    switch (kind) {
    case SUBJECT_INSTANCE:
        subject->ctx = CONTEXT(.undeclared = METAL_OBJECT(DEVICE) | METAL_OBJECT(COMMAND_QUEUE),
                               .instance_next = next);
        break;
    case SUBJECT_DEVICE:
        subject->ctx = CONTEXT(.share_instance = ctx, .device_next = next);
        break;
    case SUBJECT_MEMORY:
        result = memory_try_allocate(ctx, SUBJECT_BYTES, UINT32_MAX, next, &subject->memory);
        break;
    case SUBJECT_BUFFER: {
        const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                         .pNext = next,
                                         .size = SUBJECT_BYTES,
                                         .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
        CREATE_OWNED(vkCreateBuffer, &info, subject->buffer);
        break;
    }
    case SUBJECT_BUFFER_VIEW: {
        subject->buffer = buffer_create(ctx, SUBJECT_BYTES, parent_next).handle;
        const VkBufferViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                             .pNext = next,
                                             .buffer = subject->buffer,
                                             .format = VK_FORMAT_R8G8B8A8_UNORM,
                                             .range = VK_WHOLE_SIZE};
        CREATE_OWNED(vkCreateBufferView, &info, subject->buffer_view);
        break;
    }
    case SUBJECT_IMAGE:
    case SUBJECT_SURFACE_IMAGE:
        result = image_try_create(
            ctx, &(const struct image_options){.usage = SUBJECT_IMAGE_USAGE, .next = next},
            &subject->image);
        if (result == VK_SUCCESS)
            image_bind(ctx, &subject->image, BIND_OWN_MEMORY, NULL);
        break;
    case SUBJECT_IMAGE_VIEW: {
        subject->image = IMAGE(ctx, .usage = SUBJECT_IMAGE_USAGE, .next = parent_next);
        const VkImageViewCreateInfo info = view_info(&subject->image, next);
        CREATE_OWNED(vkCreateImageView, &info, subject->view);
        break;
    }
    case SUBJECT_SEMAPHORE: {
        const VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, next, 0};
        CREATE_OWNED(vkCreateSemaphore, &info, subject->semaphore);
        break;
    }
    case SUBJECT_EVENT: {
        const VkEventCreateInfo info = {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO, next, 0};
        CREATE_OWNED(vkCreateEvent, &info, subject->event);
        break;
    }
    }
    return result;
}

struct subject subject_create(struct context *ctx, enum subject_kind kind, const void *next)
{
    const void *parent_next =
        kind == SUBJECT_BUFFER_VIEW ? DECLARE(BUFFER, NULL) : DECLARE(TEXTURE, NULL);
    struct subject subject;
    CHECK_VK(subject_try_create(ctx, kind, next, parent_next, &subject));
    return subject;
}

struct subject subject_create_declared(struct context *ctx, enum subject_kind kind)
{
    const VkExportMetalObjectTypeFlagsEXT type = subject_export_type(kind);
    return subject_create(ctx, kind, type ? DECLARE_TYPE(type, NULL) : NULL);
}

void subject_destroy(const struct subject *subject)
{
    struct context *ctx = subject->ctx;
    switch (subject->kind) {
    case SUBJECT_INSTANCE:
    case SUBJECT_DEVICE: {
        VkQueue stale = ctx->queue;
        context_destroy(ctx);
        ctx->queue = stale;
        break;
    }
    case SUBJECT_MEMORY:
        DESTROY(ctx, subject->memory);
        break;
    case SUBJECT_BUFFER:
        DESTROY(ctx, subject->buffer);
        break;
    case SUBJECT_BUFFER_VIEW:
        DESTROY(ctx, subject->buffer_view);
        break;
    case SUBJECT_IMAGE:
    case SUBJECT_SURFACE_IMAGE:
        image_destroy(ctx, &subject->image);
        break;
    case SUBJECT_IMAGE_VIEW:
        DESTROY(ctx, subject->view);
        break;
    case SUBJECT_SEMAPHORE:
        DESTROY(ctx, subject->semaphore);
        break;
    case SUBJECT_EVENT:
        DESTROY(ctx, subject->event);
        break;
    }
}

static vkmtl_object *export_unchecked(const struct context *ctx, const struct subject *subject)
{
    switch (subject->kind) {
    case SUBJECT_INSTANCE:
        return export_device(ctx);
    case SUBJECT_DEVICE: {
        struct context asker = *ctx;
        asker.queue = subject->ctx->queue;
        return export_queue(&asker);
    }
    case SUBJECT_MEMORY:
        return export_buffer(ctx, subject->memory);
    case SUBJECT_BUFFER:
        break;
    case SUBJECT_BUFFER_VIEW:
        return export_buffer_view(ctx, subject->buffer_view);
    case SUBJECT_IMAGE:
        return export_texture(ctx, subject->image.handle);
    case SUBJECT_SURFACE_IMAGE:
        return export_surface(ctx, subject->image.handle);
    case SUBJECT_IMAGE_VIEW:
        return export_view(ctx, subject->view, PLANE(0));
    case SUBJECT_SEMAPHORE:
        return export_semaphore(ctx, subject->semaphore);
    case SUBJECT_EVENT:
        return export_event(ctx, subject->event);
    }
    return NULL;
}

vkmtl_object *subject_export(const struct context *ctx, const struct subject *subject)
{
    vkmtl_object *object = export_unchecked(ctx, subject);
    CHECK(!object || kinds[subject->kind].has_class(object));
    return object;
}
