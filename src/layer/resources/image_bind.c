#include "resources/image_bind.h"

#include "backing/backing.h"
#include "backing/backings.h"
#include "backing/copy.h"
#include "backing/driver_image.h"
#include "backing/mapped_image.h"
#include "backing/storage.h"
#include "core/swapchain.h"
#include "resources/image_requirements.h"
#include "resources/image_twins.h"

VkResult image_show_in_mapping(struct device *device, struct image *image)
{
    if (!image->memory[0].own || !kind_is_linear(image->kind) || !image_has_storage(image) ||
        image->shared->mapped || !mapped_image_is_possible(device, image) ||
        storage_is_in_bindings(device, image))
        return VK_SUCCESS;
    const VkResult result = mapped_image_start(device, image, true);
    (void)mapped_image_merge(device, image);
    return result;
}

static VkResult use_bindings(const struct call *call, struct image *image)
{
    const VkResult result =
        image->shared->backing ? VK_SUCCESS : backing_bind_image(call, image, NULL);
    if (result != VK_SUCCESS)
        return result;
    struct memory_place programs[MAX_PLANES] = {0};
    return image->shared->backing ? image_show_in_mapping(call->device, image)
                                  : driver_image_bind(call, image, programs);
}

VkResult image_bind(const struct call *call, struct image *image, uint32_t index,
                    struct memory_place place)
{
    struct device *device = call->device;
    struct shared_image *shared = image->shared;
    /* Only a linear image shows through its memory. */
    if (shared->bindings[index].memory || (shared->backing && !kind_is_linear(image->kind)))
        return VK_SUCCESS;
    struct memory *memory = find_memory(device, place.memory);
    const VkDeviceSize size = memory ? driver_image_requirements(device, image, index).size : 0;
    if (!memory || place.offset > memory->size || size > memory->size - place.offset) {
        report(call, NOTICE_MISFIT, &image->object,
               "the image needs %zu bytes from offset %zu, and the memory has %zu",
               (size_t)shared->requirements[index].size, (size_t)place.offset,
               (size_t)(memory ? memory->size : 0));
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }

    pthread_mutex_lock(&device->backings->storage_lock);
    image->memory[index].place = place;
    image_add_binding(device, image, index, memory, place.offset);
    bool is_complete = true;
    for (uint32_t i = 0; i < image_binding_count(image); i++)
        is_complete &= shared->bindings[i].memory != NULL;
    const VkResult result = is_complete ? use_bindings(call, image) : VK_SUCCESS;
    if (result != VK_SUCCESS) {
        image_release_bindings(device, image);
        image->memory[index].place = (struct memory_place){0};
    }
    pthread_mutex_unlock(&device->backings->storage_lock);
    return result;
}

/* A linear image that the driver cannot have in that memory must still show there, so it is copied.
 */
static VkResult share_if_displaced(const struct call *call, struct image *image)
{
    struct memory_place place;
    if (image->obstacle || image_form_is_disjoint(image))
        return VK_SUCCESS;
    VkResult result = driver_image_translate(call, image, 0, &place);
    if (result != VK_SUCCESS || place.memory)
        return result;
    result = shared_image_add(call->device, image, PLACED_BY_LAYER, STORAGE_TEXTURE);
    if (result == VK_SUCCESS)
        image_fill_requirements(call->device, image);
    return result;
}

/* The driver knows nothing of a heap that the layer imported, so it cannot put the image there. */
static VkResult share_if_on_copied_heap(const struct call *call, struct image *image)
{
    const struct memory *memory = find_memory(call->device, image->memory[0].place.memory);
    if (!image_is_heap_texture(image) || !memory || !memory->heap || !memory->copy ||
        !driver_has_heaps(call->device->driver))
        return VK_SUCCESS;
    if (image->obstacle) {
        report(call, NOTICE_UNSHAREABLE, &image->object,
               "a Metal texture on the heap need not have the image's texels: %s",
               image_obstacle_text(image->obstacle));
        return VK_SUCCESS;
    }
    const VkResult result =
        shared_image_add(call->device, image, PLACED_BY_PROGRAM, STORAGE_TEXTURE);
    if (result == VK_SUCCESS)
        image_fill_requirements(call->device, image);
    return result;
}

/* Binds a shared image. For any other, makes `place` the driver's. */
static VkResult take_binding(const struct call *call, VkImage handle, VkImageAspectFlags plane,
                             struct memory_place *place, bool *is_bound)
{
    struct image *image = find_image(call->device, handle);
    *is_bound = false;
    if (!image || (!image->shared && !place->memory))
        return VK_SUCCESS;
    const uint32_t index = plane_of_aspect(plane) % image_binding_count(image);
    if (!image->shared) {
        image->memory[index].place = *place;
        const VkResult result = kind_is_linear(image->kind) ? share_if_displaced(call, image)
                                                            : share_if_on_copied_heap(call, image);
        if (result != VK_SUCCESS || !image->shared)
            return result == VK_SUCCESS ? driver_image_find_place(call, image, index, place)
                                        : result;
    }
    *is_bound = true;
    return image_bind(call, image, index, *place);
}

VkResult hook_BindImageMemory(VkDevice handle, VkImage image, VkDeviceMemory memory,
                              VkDeviceSize offset)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkBindImageMemory");
    struct memory_place place = {memory, offset};
    bool is_bound = false;
    VkResult result = take_binding(&call, image, 0, &place, &is_bound);
    if (result != VK_SUCCESS || is_bound)
        return result;
    result = device->next.BindImageMemory(handle, image, place.memory, place.offset);
    return result == VK_SUCCESS ? image_join_twins(&call, find_image(device, image)) : result;
}

static void note_swapchain_alias(const struct call *call, const VkBindImageMemoryInfo *info)
{
    const VkBindImageMemorySwapchainInfoKHR *to = CHAIN_FIND(
        info->pNext, VkBindImageMemorySwapchainInfoKHR, BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
    struct image *original =
        to ? swapchain_image(call->device, to->swapchain, to->imageIndex) : NULL;
    if (!original)
        return;
    original->has_swapchain_alias = true;
    if (image_has_storage(original))
        copy_report_alias(call, original);
}

/* Binds a shared image, or adds an ordinary one to `below`. */
static VkResult sort_binding(const struct call *call, const VkBindImageMemoryInfo *info,
                             VkBindImageMemoryInfo *below, uint32_t *below_count)
{
    const VkBindImagePlaneMemoryInfo *plane =
        CHAIN_FIND(info->pNext, VkBindImagePlaneMemoryInfo, BIND_IMAGE_PLANE_MEMORY_INFO);
    note_swapchain_alias(call, info);
    struct memory_place place = {info->memory, info->memoryOffset};
    bool is_bound = false;
    const VkResult result =
        take_binding(call, info->image, plane ? plane->planeAspect : 0, &place, &is_bound);
    if (result == VK_SUCCESS && !is_bound)
        below[(*below_count)++] = (VkBindImageMemoryInfo){info->sType, info->pNext, info->image,
                                                          place.memory, place.offset};
    const VkBindMemoryStatus *status =
        CHAIN_FIND(info->pNext, VkBindMemoryStatus, BIND_MEMORY_STATUS);
    if (status)
        *status->pResult = result;
    return result;
}

VkResult hook_BindImageMemory2(VkDevice handle, uint32_t count, const VkBindImageMemoryInfo *infos)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkBindImageMemory2");
    /* The planes of a disjoint image must reach the driver in one call. */
    VkBindImageMemoryInfo few[MAX_PLANES];
    VkBindImageMemoryInfo *below = count <= MAX_PLANES
                                       ? few
                                       : host_alloc(device->callbacks, count * sizeof(*below),
                                                    VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!below)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    uint32_t below_count = 0;
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        const VkResult own = sort_binding(&call, &infos[i], below, &below_count);
        result = result == VK_SUCCESS ? own : result;
    }
    VkResult driver =
        below_count ? device->next.BindImageMemory2(handle, below_count, below) : VK_SUCCESS;
    for (uint32_t i = 0; driver == VK_SUCCESS && i < below_count; i++)
        driver = image_join_twins(&call, find_image(device, below[i].image));
    if (below != few)
        host_free(below);
    return result == VK_SUCCESS ? driver : result;
}
