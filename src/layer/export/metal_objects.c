/* vkExportMetalObjectsEXT. Every handle is borrowed, and the same each time. */
#include <inttypes.h>

#include "backing/backing.h"
#include "backing/storage.h"
#include "checks/creation.h"
#include "events/event.h"
#include "events/semaphore.h"
#include "queue/exported_queue.h"
#include "queue/quiet_jobs.h"
#include "resources/buffer.h"
#include "resources/image_objects.h"
#include "resources/image_view.h"

static bool is_of_another_device(const struct device *device, enum object_kind kind,
                                 uint64_t handle)
{
    bool found = false;
    pthread_mutex_lock(&registry.lock);
    MAP_FOR_EACH (struct device, other, &registry.devices)
        found |= other != device && map_get(&other->objects[kind], handle);
    pthread_mutex_unlock(&registry.lock);
    return found;
}

/* The record of a handle. Without one, reports `unknown` or `foreign`. */
static struct object *resolve(const struct call *call, enum object_kind kind, uint64_t handle,
                              enum message unknown, enum message foreign)
{
    struct object *object = map_get(&call->device->objects[kind], handle);
    if (object)
        return object;
    if (is_of_another_device(call->device, kind, handle))
        report(call, foreign, NULL, "%s 0x%" PRIx64 " belongs to another device",
               object_kind_name(kind), handle);
    else
        report(call, unknown, NULL, "%s 0x%" PRIx64 " is unknown or destroyed",
               object_kind_name(kind), handle);
    return NULL;
}

#define RESOLVE(call, KIND, name, handle, unknown, foreign)                                        \
    ((struct name *)resolve(call, OBJECT_##KIND, HANDLE_BITS(handle), unknown, foreign))

static void report_undeclared(const struct call *call, bool moltenvk_has_it, enum message rule,
                              const struct object *subject, const char *what)
{
    report_judged(call, moltenvk_has_it, rule, subject, "the export of its %s was not declared",
                  what);
}

static void check_declared(const struct call *call, bool is_declared, enum message rule,
                           const struct object *subject, const char *what)
{
    if (!is_declared)
        report_undeclared(call, true, rule, subject, what);
}

static vkmtl_object *traced(const struct call *call, const struct object *subject, const char *what,
                            vkmtl_object *exported)
{
    trace(call, subject, exported ? "exported its %s" : "has no %s to export", what);
    return exported;
}

static vkmtl_device *export_device(const struct call *call)
{
    check_declared(call, call->instance->declared & EXPORT_BIT(DEVICE), RULE_DEVICE_UNDECLARED,
                   NULL, "MTLDevice");
    return traced(call, NULL, "MTLDevice", call->device->metal);
}

static vkmtl_command_queue *export_queue(const struct call *call, VkQueue handle)
{
    struct queue *queue = RESOLVE(call, QUEUE, queue, handle, RULE_QUEUE_HANDLE, RULE_QUEUE_HANDLE);
    check_declared(call, call->instance->declared & EXPORT_BIT(COMMAND_QUEUE),
                   RULE_QUEUE_UNDECLARED, queue ? &queue->object : NULL, "MTLCommandQueue");
    return queue ? traced(call, &queue->object, "MTLCommandQueue", queue_export(call, queue))
                 : NULL;
}

static vkmtl_buffer *export_buffer(const struct call *call, VkDeviceMemory handle)
{
    struct memory *memory =
        RESOLVE(call, DEVICE_MEMORY, memory, handle, RULE_MEMORY_HANDLE, RULE_MEMORY_HANDLE);
    if (!memory)
        return NULL;
    check_declared(call, memory->is_declared, RULE_MEMORY_UNDECLARED, &memory->object, "MTLBuffer");
    if (memory->is_declared || call->device->share_all) {
        if (backing_share_memory(call, memory, COPY_IF_NEEDED) != VK_SUCCESS)
            report(call, NOTICE_FAILURE, &memory->object,
                   "Metal could not make a buffer on the memory");
        else if (!memory_buffer(memory))
            report(call, NOTICE_UNSHAREABLE, &memory->object,
                   "the memory is imported or exported as something else, or out of the host's "
                   "reach, so no MTLBuffer can be under it");
    }
    return traced(call, &memory->object, "MTLBuffer", memory_buffer(memory));
}

static vkmtl_object *traced_image(const struct call *call, const struct object *subject,
                                  struct image *image, const char *what, vkmtl_object *exported)
{
    if (!exported || !call->instance->settings.trace)
        return traced(call, subject, what, exported);
    char backing[EXPLANATION_CAPACITY];
    backing_explain_image(image, backing, sizeof(backing));
    trace(call, subject, "exported its %s: %s", what, backing);
    return exported;
}

static vkmtl_texture *export_image(const struct call *call, struct image *image,
                                   VkImageAspectFlagBits aspect)
{
    static const struct plane_rules rules = {RULE_EXPORT_PLANE_VALUE, RULE_EXPORT_NOT_A_PLANE,
                                             RULE_IMAGE_NOT_FIRST_PLANE, RULE_IMAGE_MISSING_PLANE};
    check_declared(call, image->declared & EXPORT_BIT(TEXTURE), RULE_IMAGE_UNDECLARED,
                   &image->object, "MTLTexture");
    const int plane = check_plane(call, &image->object, &rules, aspect, image->plane_count);
    vkmtl_texture *texture = plane < 0 ? NULL : image_texture(call, image, (uint32_t)plane);
    return traced_image(call, &image->object, image, "MTLTexture", texture);
}

static vkmtl_texture *export_image_view(const struct call *call, struct image_view *view,
                                        VkImageAspectFlagBits aspect)
{
    static const struct plane_rules rules = {RULE_EXPORT_PLANE_VALUE, RULE_EXPORT_NOT_A_PLANE,
                                             RULE_VIEW_NOT_FIRST_PLANE, RULE_VIEW_MISSING_PLANE};
    check_declared(call, view->is_declared, RULE_IMAGE_VIEW_UNDECLARED, &view->object,
                   "MTLTexture");
    const int plane =
        check_plane(call, &view->object, &rules, aspect, format_plane_count(view->format));
    vkmtl_texture *texture = plane < 0 ? NULL : image_view_texture(call, view, (uint32_t)plane);
    return traced_image(call, &view->object, view->image, "MTLTexture", texture);
}

static vkmtl_texture *export_texture(const struct call *call,
                                     const VkExportMetalTextureInfoEXT *info)
{
    const int sources = !!info->image + !!info->imageView + !!info->bufferView;
    if (sources != 1)
        report_judged(call, sources > 0, RULE_TEXTURE_SOURCE, NULL,
                      "%d of image, imageView and bufferView are set", sources);
    struct image *image = info->image ? RESOLVE(call, IMAGE, image, info->image, RULE_IMAGE_HANDLE,
                                                RULE_TEXTURE_PARENT)
                                      : NULL;
    struct image_view *view = info->imageView
                                  ? RESOLVE(call, IMAGE_VIEW, image_view, info->imageView,
                                            RULE_IMAGE_VIEW_HANDLE, RULE_TEXTURE_PARENT)
                                  : NULL;
    struct buffer_view *texels = info->bufferView
                                     ? RESOLVE(call, BUFFER_VIEW, buffer_view, info->bufferView,
                                               RULE_BUFFER_VIEW_HANDLE, RULE_TEXTURE_PARENT)
                                     : NULL;
    if (!!image + !!view + !!texels != sources || !sources)
        return NULL;
    if (image)
        return export_image(call, image, info->plane);
    if (view)
        return export_image_view(call, view, info->plane);

    /* No rule ties a buffer view to a plane, so any plane bit will do. */
    static const struct plane_rules rules = {.invalid_value = RULE_EXPORT_PLANE_VALUE,
                                             .not_a_plane = RULE_EXPORT_NOT_A_PLANE};
    check_declared(call, texels->is_declared, RULE_BUFFER_VIEW_UNDECLARED, &texels->object,
                   "MTLTexture");
    (void)check_plane(call, &texels->object, &rules, info->plane, MAX_PLANES);
    return traced(call, &texels->object, "MTLTexture", buffer_view_texture(call, texels));
}

static vkmtl_iosurface *export_surface(const struct call *call, VkImage handle)
{
    struct image *image =
        RESOLVE(call, IMAGE, image, handle, RULE_SURFACE_HANDLE, RULE_SURFACE_HANDLE);
    if (!image)
        return NULL;
    if (!(image->declared & EXPORT_BIT(IOSURFACE)))
        report_undeclared(call, image_has_storage(image) && storage_surface(image),
                          RULE_SURFACE_UNDECLARED, &image->object, "IOSurface");
    return traced_image(call, &image->object, image, "IOSurface", image_surface(call, image));
}

static vkmtl_shared_event *export_shared(const struct call *call, const struct object *subject,
                                         struct shared_event *shared, enum message undeclared,
                                         bool moltenvk_has_it)
{
    const bool was_seen = shared_event_is_seen_by_metal(shared);
    shared->was_exported = true;
    if (!was_seen)
        quiet_jobs_review(call->device);
    if (!shared->is_declared)
        report_undeclared(call, moltenvk_has_it, undeclared, subject, "MTLSharedEvent");
    return traced(call, subject, "MTLSharedEvent", shared->metal);
}

static vkmtl_shared_event *export_event(const struct call *call,
                                        const VkExportMetalSharedEventInfoEXT *info)
{
    const int sources = !!info->semaphore + !!info->event;
    if (sources != 1)
        report_judged(call, sources > 0, RULE_EVENT_SOURCE, NULL,
                      "%d of semaphore and event are set", sources);
    struct semaphore *semaphore = info->semaphore
                                      ? RESOLVE(call, SEMAPHORE, semaphore, info->semaphore,
                                                RULE_SEMAPHORE_HANDLE, RULE_EVENT_PARENT)
                                      : NULL;
    struct event *event =
        info->event ? RESOLVE(call, EVENT, event, info->event, RULE_EVENT_HANDLE, RULE_EVENT_PARENT)
                    : NULL;
    if (!!semaphore + !!event != sources || !sources)
        return NULL;
    if (semaphore)
        return export_shared(call, &semaphore->object, &semaphore->shared,
                             RULE_SEMAPHORE_UNDECLARED, semaphore->is_timeline);
    return export_shared(call, &event->object, &event->shared, RULE_EVENT_UNDECLARED, true);
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses): `Name` is part of a type. */
#define AS(Name) ((VkExportMetal##Name##InfoEXT *)link)

static void serve(const struct call *call, VkBaseOutStructure *link, bool *saw_device)
{
    switch (link->sType) {
    case VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT:
        if (*saw_device)
            report(call, RULE_EXPORT_UNIQUE, NULL,
                   "the chain has more than one VkExportMetalDeviceInfoEXT");
        *saw_device = true;
        AS(Device)->mtlDevice = export_device(call);
        break;
    case VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT:
        AS(CommandQueue)->mtlCommandQueue = export_queue(call, AS(CommandQueue)->queue);
        break;
    case VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT:
        AS(Buffer)->mtlBuffer = export_buffer(call, AS(Buffer)->memory);
        break;
    case VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT:
        AS(Texture)->mtlTexture = export_texture(call, AS(Texture));
        break;
    case VK_STRUCTURE_TYPE_EXPORT_METAL_IO_SURFACE_INFO_EXT:
        AS(IOSurface)->ioSurface = export_surface(call, AS(IOSurface)->image);
        break;
    case VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT:
        AS(SharedEvent)->mtlSharedEvent = export_event(call, AS(SharedEvent));
        break;
    default:
        report(call, RULE_EXPORT_CHAIN, NULL, "the chain has a structure with sType %d",
               link->sType);
        break;
    }
}

void hook_ExportMetalObjectsEXT(VkDevice handle, VkExportMetalObjectsInfoEXT *info)
{
    struct device *device = device_of(handle);
    if (device->driver->has_metal_objects && device->next.ExportMetalObjectsEXT) {
        device->next.ExportMetalObjectsEXT(handle, info);
        return;
    }
    const struct call call = call_on(device, "vkExportMetalObjectsEXT");
    check_objects_enabled(&call, "the command");
    if (!info) {
        report(&call, RULE_EXPORT_INFO_POINTER, NULL, "pMetalObjectsInfo is NULL");
        return;
    }
    if (info->sType != VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT)
        report(&call, RULE_EXPORT_INFO_TYPE, NULL, "sType is %d", info->sType);

    size_t length = 0;
    (void)check_chain(&call, info->pNext, CHAIN_MAX_EXPORT_LINKS, &length);
    bool saw_device = false;
    for (VkBaseOutStructure *link = (VkBaseOutStructure *)info->pNext; length > 0;
         length--, link = link->pNext)
        serve(&call, link, &saw_device);
}
