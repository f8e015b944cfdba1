/* The life of a device's wrapper, and of the handles in it. */
#include "handles/image_handles.h"

#include <string.h>

#include "handles/wrapper.h"

static pthread_mutex_t wrappers_lock = PTHREAD_MUTEX_INITIALIZER;
static struct map wrappers; /* By the loader's table. It is never freed while one is in it. */

static uintptr_t loader_table_of(const void *dispatchable)
{
    return *(const uintptr_t *)dispatchable;
}

struct wrapper *wrapper_of(const void *dispatchable)
{
    return map_get(&wrappers, loader_table_of(dispatchable));
}

static bool is_name_of(const char *name, const char *stem)
{
    const size_t length = strlen(stem);
    if (strncmp(name, stem, length) != 0)
        return false;
    const char *suffix = name + length;
    return !*suffix || strcmp(suffix, "KHR") == 0 || strcmp(suffix, "EXT") == 0;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_wrapped(VkDevice device, const char *name)
{
    struct wrapper *wrapper = wrapper_of(device);
    const PFN_vkVoidFunction next = wrapper->get_next(device, name);
    /* The first name counts: the layer, which asks first, knows which one suits the version. */
#define OFFER(stem, suffix)                                                                        \
    if (next && is_name_of(name, "vk" #stem)) {                                                    \
        if (!wrapper->next.stem)                                                                   \
            wrapper->next.stem = (PFN_vk##stem##suffix)next;                                       \
        return (PFN_vkVoidFunction)wrapped_##stem;                                                 \
    }
    WRAPPED_COMMANDS(OFFER)
    return next;
}

bool image_handles_begin(VkDevice device, const VkAllocationCallbacks *callbacks,
                         PFN_vkGetDeviceProcAddr *get_next)
{
    struct wrapper *wrapper =
        host_alloc(callbacks, sizeof(*wrapper), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!wrapper)
        return false;
    wrapper->get_next = *get_next;
    wrapper->callbacks = callbacks;
    pthread_mutex_lock(&wrappers_lock);
    const bool is_added = map_put(&wrappers, NULL, loader_table_of(device), wrapper);
    pthread_mutex_unlock(&wrappers_lock);
    if (!is_added) {
        host_free(wrapper);
        return false;
    }
    pthread_mutex_init(&wrapper->lock, NULL);
    *get_next = get_wrapped;
    return true;
}

void wrapped_DestroyDevice(VkDevice device, const VkAllocationCallbacks *callbacks)
{
    pthread_mutex_lock(&wrappers_lock);
    struct wrapper *wrapper = map_remove(&wrappers, loader_table_of(device));
    if (map_is_empty(&wrappers))
        map_finish(&wrappers);
    pthread_mutex_unlock(&wrappers_lock);

    wrapper->next.DestroyDevice(device, callbacks);
    MAP_FOR_EACH (struct wrapped_image, image, &wrapper->images)
        host_free(image);
    map_finish(&wrapper->images);
    pthread_mutex_destroy(&wrapper->lock);
    host_free(wrapper);
}

uint64_t driver_handle_of(VkDevice device, VkObjectType type, uint64_t handle)
{
    /* Under the lock, since this device may have no wrapper that keeps the map alive. */
    pthread_mutex_lock(&wrappers_lock);
    const struct wrapper *wrapper = wrapper_of(device);
    pthread_mutex_unlock(&wrappers_lock);
    return unwrap_object(wrapper, wrapper && type == VK_OBJECT_TYPE_IMAGE, handle);
}

/* Needs the wrapper's lock. VK_NULL_HANDLE when memory ran out. */
static VkImage wrap(struct wrapper *wrapper, VkDevice device, VkImage below,
                    VkSwapchainKHR swapchain)
{
    struct wrapped_image *image =
        host_alloc(wrapper->callbacks, sizeof(*image), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!image)
        return VK_NULL_HANDLE;
    *image = (struct wrapped_image){loader_table_of(device), below, swapchain};
    if (map_put(&wrapper->images, wrapper->callbacks, HANDLE_BITS(image), image))
        return (VkImage)image;
    host_free(image);
    return VK_NULL_HANDLE;
}

VkResult wrapped_CreateImage(VkDevice device, const VkImageCreateInfo *info,
                             const VkAllocationCallbacks *callbacks, VkImage *image)
{
    struct wrapper *wrapper = wrapper_of(device);
    VkImage below = VK_NULL_HANDLE;
    const VkResult result = wrapper->next.CreateImage(device, info, callbacks, &below);
    if (result != VK_SUCCESS)
        return result;
    pthread_mutex_lock(&wrapper->lock);
    *image = wrap(wrapper, device, below, VK_NULL_HANDLE);
    pthread_mutex_unlock(&wrapper->lock);
    if (*image)
        return VK_SUCCESS;
    wrapper->next.DestroyImage(device, below, callbacks);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

void wrapped_DestroyImage(VkDevice device, VkImage image, const VkAllocationCallbacks *callbacks)
{
    struct wrapper *wrapper = wrapper_of(device);
    pthread_mutex_lock(&wrapper->lock);
    struct wrapped_image *wrapped = map_remove(&wrapper->images, HANDLE_BITS(image));
    pthread_mutex_unlock(&wrapper->lock);
    wrapper->next.DestroyImage(device, wrapped ? wrapped->below : image, callbacks);
    host_free(wrapped);
}

/* Needs the wrapper's lock. With no `below`, any of the swapchain's images. */
static struct wrapped_image *find_in_swapchain(const struct wrapper *wrapper,
                                               VkSwapchainKHR swapchain, VkImage below)
{
    MAP_FOR_EACH (struct wrapped_image, image, &wrapper->images) {
        if (image->swapchain == swapchain && (!below || image->below == below))
            return image;
    }
    return NULL;
}

VkResult wrapped_GetSwapchainImages(VkDevice device, VkSwapchainKHR swapchain, uint32_t *count,
                                    VkImage *images)
{
    struct wrapper *wrapper = wrapper_of(device);
    VkResult result = wrapper->next.GetSwapchainImages(device, swapchain, count, images);
    pthread_mutex_lock(&wrapper->lock);
    for (uint32_t i = 0; images && result >= VK_SUCCESS && i < *count; i++) {
        struct wrapped_image *known = find_in_swapchain(wrapper, swapchain, images[i]);
        images[i] = known ? (VkImage)known : wrap(wrapper, device, images[i], swapchain);
        if (!images[i])
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    pthread_mutex_unlock(&wrapper->lock);
    return result;
}

void wrapped_DestroySwapchain(VkDevice device, VkSwapchainKHR swapchain,
                              const VkAllocationCallbacks *callbacks)
{
    struct wrapper *wrapper = wrapper_of(device);
    pthread_mutex_lock(&wrapper->lock);
    for (struct wrapped_image *image;
         swapchain && (image = find_in_swapchain(wrapper, swapchain, VK_NULL_HANDLE));)
        host_free(map_remove(&wrapper->images, HANDLE_BITS(image)));
    pthread_mutex_unlock(&wrapper->lock);
    wrapper->next.DestroySwapchain(device, swapchain, callbacks);
}
