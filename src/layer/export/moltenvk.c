#include "export/moltenvk.h"

#include <stdio.h>
#include <string.h>

#include "backing/storage.h"
#include "bridge/layer_link.h"
#include "checks/extensions.h"
#include "checks/report.h"
#include "core/driver.h"
#include "queue/exported_queue.h"
#include "resources/image_objects.h"
#include "resources/image_share.h"
#include "util/numbers.h"

#define NOT_IN_THE_MODE                                                                            \
    "the call is MoltenVK's own. Fix: start the program with vkmetal run --like-moltenvk, or use " \
    "VK_EXT_metal_objects"

enum {
    MOVE_PATIENCE_SECONDS = 2
};

static bool is_like_moltenvk(const struct device *device)
{
    return device->instance->settings.like_moltenvk && device->serves_objects;
}

/* These calls name no device, so each is searched. `call->device` is set with the result. */
static struct object *find_object(struct call *call, enum object_kind kind, uint64_t handle)
{
    struct object *found = NULL;
    uint32_t owners = 0;
    pthread_mutex_lock(&registry.lock);
    MAP_FOR_EACH (struct device, device, &registry.devices) {
        struct object *object = map_get(&device->objects[kind], handle);
        if (object) {
            found = object;
            *call = call_on(device, call->name);
            owners++;
        }
    }
    pthread_mutex_unlock(&registry.lock);

    if (owners == 1 && is_like_moltenvk(call->device))
        return found;
    if (owners == 0)
        vkmtl_private_refuse(
            call->name,
            "the handle is unknown or destroyed, or its instance runs without --like-moltenvk.");
    else
        vkmtl_private_refuse(call->name, owners == 1
                                             ? NOT_IN_THE_MODE "."
                                             : "several devices have an object with this handle.");
    return NULL;
}

static struct image *find_any_image(struct call *call, VkImage handle)
{
    return (struct image *)find_object(call, OBJECT_IMAGE, HANDLE_BITS(handle));
}

/*
 * By a symbol the handle is the loader's, which says nothing but its instance. It is then enough
 * that all of the instance's physical devices have the same Metal device.
 */
static vkmtl_device *find_metal_device(struct instance *instance, VkPhysicalDevice handle,
                                       const char **trouble)
{
    VkPhysicalDevice devices[32];
    uint32_t count = COUNT_OF(devices);
    *trouble = "the physical device has no Metal device; `vkmetal info` says why.";
    if (instance->next.EnumeratePhysicalDevices(OBJECT_HANDLE(VkInstance, instance), &count,
                                                devices) < 0)
        return NULL;
    vkmtl_device *common = NULL;
    bool is_common = true;
    for (uint32_t i = 0; i < count; i++) {
        const struct driver *driver = NULL;
        vkmtl_device *metal = driver_of(devices[i], &driver) == VK_SUCCESS ? driver->metal : NULL;
        if (devices[i] == handle)
            return metal;
        is_common &= !metal || !common || metal == common;
        common = metal ? metal : common;
    }
    if (!is_common)
        *trouble =
            "the instance has several Metal devices. Fix: get the call from vkGetInstanceProcAddr.";
    return is_common ? common : NULL;
}

static VKAPI_ATTR void VKAPI_CALL get_device(VkPhysicalDevice handle, void **out)
{
    struct instance *instance = handle ? instance_of(handle) : NULL;
    const char *trouble = instance ? NOT_IN_THE_MODE "." : "the physical device is unknown.";
    vkmtl_device *metal = instance && instance->settings.like_moltenvk
                              ? find_metal_device(instance, handle, &trouble)
                              : NULL;
    if (!metal)
        vkmtl_private_refuse("vkGetMTLDeviceMVK", trouble);
    if (out)
        *out = metal;
}

static VKAPI_ATTR void VKAPI_CALL get_queue(VkQueue handle, void **out)
{
    struct call call = {.name = "vkGetMTLCommandQueueMVK"};
    struct queue *queue = (struct queue *)find_object(&call, OBJECT_QUEUE, HANDLE_BITS(handle));
    if (out)
        *out = queue ? queue_export(&call, queue) : NULL;
}

static VKAPI_ATTR void VKAPI_CALL get_texture(VkImage handle, void **out)
{
    struct call call = {.name = "vkGetMTLTextureMVK"};
    struct image *image = find_any_image(&call, handle);
    if (out)
        *out = image ? image_texture(&call, image, 0) : NULL;
}

static VKAPI_ATTR void VKAPI_CALL get_surface(VkImage handle, IOSurfaceRef *out)
{
    struct call call = {.name = "vkGetIOSurfaceMVK"};
    struct image *image = find_any_image(&call, handle);
    /* Asking must not put the image on a surface. */
    const bool has_one =
        image && (image_has_storage(image) ? storage_surface(image) != NULL
                                           : image->declared & EXPORT_BIT(IOSURFACE));
    if (out)
        *out = has_one ? image_surface(&call, image) : NULL;
}

/* With MoltenVK, work that is under way keeps the old texture. Here it has to end first. */
static VkResult move(const struct call *call, struct image *image, vkmtl_texture *texture,
                     vkmtl_iosurface *surface)
{
    if (queues_await_holders(call->device, &image->object,
                             MOVE_PATIENCE_SECONDS * NANOSECONDS_PER_SECOND))
        return image_move(call, image, texture, surface);
    report(call, NOTICE_MISFIT, &image->object,
           "a batch that uses the image has not ended within %d s", MOVE_PATIENCE_SECONDS);
    return VK_ERROR_INITIALIZATION_FAILED;
}

static VKAPI_ATTR VkResult VKAPI_CALL set_texture(VkImage handle, void *texture)
{
    struct call call = {.name = "vkSetMTLTextureMVK"};
    struct image *image = find_any_image(&call, handle);
    if (image && !texture)
        report(&call, NOTICE_MISFIT, &image->object, "the texture is NULL");
    return image && texture ? move(&call, image, texture, NULL) : VK_ERROR_INITIALIZATION_FAILED;
}

static VKAPI_ATTR VkResult VKAPI_CALL use_surface(VkImage handle, IOSurfaceRef surface)
{
    struct call call = {.name = "vkUseIOSurfaceMVK"};
    struct image *image = find_any_image(&call, handle);
    return image ? move(&call, image, NULL, surface) : VK_ERROR_INITIALIZATION_FAILED;
}

void moltenvk_serve_symbols(void)
{
    static const struct moltenvk_calls calls = {get_device,  get_queue,   get_texture,
                                                set_texture, get_surface, use_surface};
    vkmtl_private_serve_moltenvk_calls(&calls);
}

static const struct command {
    const char *name;
    PFN_vkVoidFunction function;
    VkObjectType first_argument;
} commands[] = {
    {"vkGetMTLDeviceMVK", (PFN_vkVoidFunction)get_device, VK_OBJECT_TYPE_PHYSICAL_DEVICE},
    {"vkGetMTLCommandQueueMVK", (PFN_vkVoidFunction)get_queue, VK_OBJECT_TYPE_QUEUE},
    {"vkGetMTLTextureMVK", (PFN_vkVoidFunction)get_texture, VK_OBJECT_TYPE_IMAGE},
    {"vkSetMTLTextureMVK", (PFN_vkVoidFunction)set_texture, VK_OBJECT_TYPE_IMAGE},
    {"vkGetIOSurfaceMVK", (PFN_vkVoidFunction)get_surface, VK_OBJECT_TYPE_IMAGE},
    {"vkUseIOSurfaceMVK", (PFN_vkVoidFunction)use_surface, VK_OBJECT_TYPE_IMAGE},
};

static const struct command *find_command(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i].name) == 0)
            return &commands[i];
    }
    return NULL;
}

static const struct command *look_up(const struct call *call, const char *name)
{
    const struct command *command = find_command(name);
    if (!command || call->instance->settings.like_moltenvk)
        return command;
    report(call, NOTICE_MOLTENVK_CALL, NULL, "%s: " NOT_IN_THE_MODE, name);
    return NULL;
}

/* Records one of two facts that exclude each other. False if the other came first. */
static bool claim(struct instance *instance, enum image_handle_promise promise)
{
    enum image_handle_promise earlier = IMAGE_HANDLES_UNDECIDED;
    return atomic_compare_exchange_strong(&instance->image_handles, &earlier, promise) ||
           earlier == promise;
}

PFN_vkVoidFunction moltenvk_instance_command(struct instance *instance, const char *name)
{
    const struct call call = {.instance = instance, .name = "vkGetInstanceProcAddr"};
    const struct command *command = look_up(&call, name);
    if (!command)
        return NULL;
    if (command->first_argument != VK_OBJECT_TYPE_IMAGE || claim(instance, IMAGE_HANDLES_ALL_OURS))
        return command->function;
    report(&call, NOTICE_MOLTENVK_CALL, NULL,
           "%s: a device has the driver's image handles, which the loader cannot dispatch on. Fix: "
           "get the call from vkGetDeviceProcAddr, or link it",
           name);
    return NULL;
}

PFN_vkVoidFunction moltenvk_physical_device_command(struct instance *instance, const char *name)
{
    const struct command *command = instance->settings.like_moltenvk ? find_command(name) : NULL;
    return command && command->first_argument == VK_OBJECT_TYPE_PHYSICAL_DEVICE ? command->function
                                                                                : NULL;
}

PFN_vkVoidFunction moltenvk_device_command(struct device *device, const char *name)
{
    const struct call call = call_on(device, "vkGetDeviceProcAddr");
    const struct command *command = look_up(&call, name);
    return command ? command->function : NULL;
}

VkResult moltenvk_choose_handles(struct device *device, const struct name_list *extensions)
{
    struct instance *instance = device->instance;
    if (!instance->settings.like_moltenvk)
        return VK_SUCCESS;
    const struct unfollowed_extension unfollowed = find_unfollowed_extension(extensions);
    /* Its submissions list images. */
    const char *boundary = "VK_EXT_frame_boundary";
    const char *obstacle = unfollowed.reason                     ? unfollowed.name
                           : name_list_has(extensions, boundary) ? boundary
                           : !device->serves_objects ? "a driver that the layer does not serve"
                                                     : NULL;
    device->has_own_image_handles = !obstacle;
    if (!obstacle || claim(instance, IMAGE_HANDLES_SOME_DRIVERS))
        return VK_SUCCESS;
    const struct call call = {.instance = instance, .name = "vkCreateDevice"};
    report(
        &call, NOTICE_MOLTENVK_CALL, NULL,
        "with %s, MoltenVK's image calls cannot work from vkGetInstanceProcAddr, which has given "
        "one. Fix: get them from vkGetDeviceProcAddr, or link them",
        obstacle);
    return VK_ERROR_INITIALIZATION_FAILED;
}
