/* Giving a swapchain's images records, so that they can be shared like any image that is in use. */
#include "core/swapchain.h"

#include "resources/image.h"
#include "resources/image_plan.h"

static void swapchain_finish(struct device *device, struct object *object)
{
    struct swapchain *swapchain = (struct swapchain *)object;
    ARRAY_FOR_EACH (image, &swapchain->images)
        object_retire(device, OBJECT_IMAGE, HANDLE_BITS(*image));
    ARRAY_FINISH(&swapchain->images);
    if (object->handle)
        device->next.DestroySwapchainKHR(device->handle, OBJECT_HANDLE(VkSwapchainKHR, swapchain),
                                         object->callbacks);
}

static VkImageCreateInfo image_info_of(const VkSwapchainCreateInfoKHR *info)
{
    return (VkImageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = info->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR
                     ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT
                     : 0,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info->imageFormat,
        .extent = {info->imageExtent.width, info->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = info->imageArrayLayers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = info->imageUsage,
    };
}

/* Describes its images, with the transfers that a copy needs if the surface allows them. */
static void describe_images(struct image *model, struct device *device,
                            const VkSwapchainCreateInfoKHR *info)
{
    const VkImageCreateInfo image_info = image_info_of(info);
    image_describe(model, device, &image_info);
    VkSurfaceCapabilitiesKHR can = {0};
    if (device->serves_objects)
        (void)device->instance->next.GetPhysicalDeviceSurfaceCapabilitiesKHR(device->driver->handle,
                                                                             info->surface, &can);
    /* An image that is always on screen must stay in one layout. */
    if (info->presentMode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
        info->presentMode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR ||
        (can.supportedUsageFlags & TRANSFER_USAGE) != TRANSFER_USAGE)
        model->obstacle = OBSTACLE_NO_TRANSFERS;
    if (info->flags & VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR)
        model->obstacle = OBSTACLE_SPARSE;
    model->form.kind = model->obstacle ? model->kind : kind_with_transfers(model->kind);
    model->has_added_usage = model->form.kind.usage != model->kind.usage;
}

static VkResult add_images(struct device *device, struct swapchain *swapchain,
                           const struct image *model, const VkSwapchainCreateInfoKHR *info)
{
    VkSwapchainKHR handle = OBJECT_HANDLE(VkSwapchainKHR, swapchain);
    const VkImageCreateInfo image_info = image_info_of(info);
    uint32_t count = 0;
    VkResult result = device->next.GetSwapchainImagesKHR(device->handle, handle, &count, NULL);
    if (result == VK_SUCCESS)
        result = ARRAY_RESERVE(device->callbacks, &swapchain->images, count)
                     ? device->next.GetSwapchainImagesKHR(device->handle, handle, &count,
                                                          swapchain->images.items)
                     : VK_ERROR_OUT_OF_HOST_MEMORY;
    while (result == VK_SUCCESS && swapchain->images.count < count) {
        struct image *image = image_new(device, &image_info, NULL);
        if (!image)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        image_describe(image, device, &image_info);
        image->obstacle = model->obstacle;
        image->form = model->form;
        image->has_added_usage = model->has_added_usage;
        image->has_other_options = true;
        image->is_swapchains = true;
        image_start_layouts(device, image);
        result = object_publish(device, &image->object,
                                HANDLE_BITS(swapchain->images.items[swapchain->images.count]),
                                VK_SUCCESS);
        swapchain->images.count += result == VK_SUCCESS;
    }
    return result;
}

VkResult hook_CreateSwapchainKHR(VkDevice handle, const VkSwapchainCreateInfoKHR *info,
                                 const VkAllocationCallbacks *callbacks, VkSwapchainKHR *out)
{
    struct device *device = device_of(handle);
    struct swapchain *swapchain = OBJECT_NEW(device, SWAPCHAIN_KHR, swapchain, callbacks);
    *out = VK_NULL_HANDLE;
    if (!swapchain)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    struct image model = {0};
    describe_images(&model, device, info);
    VkSwapchainCreateInfoKHR below = *info;
    below.imageUsage = model.form.kind.usage;
    swapchain->has_added_usage = model.has_added_usage;
    VkResult result = device->next.CreateSwapchainKHR(handle, &below, callbacks, out);
    if (result == VK_SUCCESS) {
        swapchain->object.handle = HANDLE_BITS(*out);
        result = add_images(device, swapchain, &model, info);
    }
    OBJECT_PUBLISH(device, swapchain, out, result);
    return result;
}

static const struct device *release_images(VkDevice handle,
                                           const VkReleaseSwapchainImagesInfoEXT *info)
{
    const struct device *device = device_of(handle);
    for (uint32_t i = 0; i < info->imageIndexCount; i++)
        swapchain_set_acquired(device, info->swapchain, info->pImageIndices[i], false);
    return device;
}

VkResult hook_ReleaseSwapchainImagesEXT(VkDevice handle,
                                        const VkReleaseSwapchainImagesInfoEXT *info)
{
    return release_images(handle, info)->next.ReleaseSwapchainImagesEXT(handle, info);
}

VkResult hook_ReleaseSwapchainImagesKHR(VkDevice handle,
                                        const VkReleaseSwapchainImagesInfoEXT *info)
{
    return release_images(handle, info)->next.ReleaseSwapchainImagesKHR(handle, info);
}
