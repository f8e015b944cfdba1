#include "resources/image_plan.h"

#include "resources/external_types.h"

#define NEVER_SHARED (VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_PROTECTED_BIT)

VkImageFormatProperties texture_limits(VkImageType type)
{
    enum {
        MAX_SIDE = 16384,
        MAX_VOLUME_SIDE = 2048,
        MAX_LAYERS = 2048,
        MAX_LEVELS = 15
    };
    const uint32_t side = type == VK_IMAGE_TYPE_3D ? MAX_VOLUME_SIDE : MAX_SIDE;
    return (VkImageFormatProperties){
        {side, side, side}, MAX_LEVELS, MAX_LAYERS, VK_SAMPLE_COUNT_1_BIT, UINT64_MAX};
}

const char *texture_obstacle(const struct driver *driver, struct support_cache *cache,
                             struct image_kind kind)
{
    const struct format *format = format_find(driver->metal, kind.format);
    if (!format)
        return "its format has no twin on this Metal device";
    if (kind.flags & NEVER_SHARED)
        return "it is sparse or protected";
    if (kind.tiling != VK_IMAGE_TILING_OPTIMAL && kind.tiling != VK_IMAGE_TILING_LINEAR)
        return "its tiling is neither optimal nor linear";
    if (kind.usage & VK_IMAGE_USAGE_HOST_TRANSFER_BIT)
        return "its usage has host transfers, which the layer does not follow";
    if (kind.type == VK_IMAGE_TYPE_3D && format_has_depth_or_stencil(format))
        return "Metal has no 3D texture of depth or stencil";
    if (!image_support_of(driver, cache, image_kind_with_transfers(kind)).exists)
        return "the driver cannot copy to and from such an image";
    return NULL;
}

static bool fits(VkExtent3D extent, VkExtent3D limit)
{
    return extent.width <= limit.width && extent.height <= limit.height &&
           extent.depth <= limit.depth;
}

static const char *obstacle_of(struct device *device, const struct image_plan *plan,
                               const VkImageCreateInfo *info)
{
    const VkImageFormatProperties limits = texture_limits(info->imageType);
    const VkImageSwapchainCreateInfoKHR *swapchain =
        CHAIN_FIND(info->pNext, VkImageSwapchainCreateInfoKHR, IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    if (swapchain && swapchain->swapchain)
        return "it belongs to a swapchain";
    if (info->samples != VK_SAMPLE_COUNT_1_BIT)
        return "it is multisampled, and Vulkan cannot copy samples to a buffer";
    if (!info->extent.width || !info->extent.height || !info->extent.depth || !info->mipLevels ||
        !info->arrayLayers)
        return "it has a size or count of 0";
    if (!fits(info->extent, limits.maxExtent) || info->arrayLayers > limits.maxArrayLayers ||
        info->mipLevels > limits.maxMipLevels)
        return "it is above Metal's limits of 16384 texels a side (2048 in 3D), 15 levels and 2048 "
               "layers";
    return texture_obstacle(device->driver, &device->support, plan->asked);
}

static void describe(struct image *image, struct image_plan *plan, const struct device *device,
                     const VkImageCreateInfo *info)
{
    const VkExternalMemoryImageCreateInfo *external =
        CHAIN_FIND(info->pNext, VkExternalMemoryImageCreateInfo, EXTERNAL_MEMORY_IMAGE_CREATE_INFO);
    const VkImageStencilUsageCreateInfo *stencil =
        CHAIN_FIND(info->pNext, VkImageStencilUsageCreateInfo, IMAGE_STENCIL_USAGE_CREATE_INFO);

    plan->asked =
        (struct image_kind){info->format, info->imageType, info->tiling, info->usage, info->flags};
    plan->asked_types = external ? external->handleTypes : 0;
    image->type = info->imageType;
    image->format = info->format;
    image->extent = info->extent;
    image->levels = info->mipLevels;
    image->layers = info->arrayLayers;
    image->usage = info->usage;
    image->stencil_usage = stencil ? stencil->stencilUsage : info->usage;
    image->flags = info->flags;
    image->declared = plan->creation.declared;
    image->metal_types = plan->asked_types & driver_gets_handle_types(device->driver);
    image->plane_count = (uint8_t)format_plane_count(info->format);
    image->asked_linear = info->tiling == VK_IMAGE_TILING_LINEAR;
    image->asked_preinitialized = info->initialLayout == VK_IMAGE_LAYOUT_PREINITIALIZED;
    image->has_foreign_types = !types_allow_host_memory(device->driver, plan->asked_types);
}

static void use_kind(struct image_plan *plan, struct image *image, const struct device *device,
                     struct image_kind kind, bool takes_host_memory)
{
    plan->info.tiling = kind.tiling;
    plan->info.usage = kind.usage;
    plan->info.flags = kind.flags;
    plan->external.handleTypes =
        types_for_driver(device->driver, plan->asked_types, takes_host_memory);
    image->is_linear = kind.tiling == VK_IMAGE_TILING_LINEAR;
    image->is_disjoint = kind.flags & VK_IMAGE_CREATE_DISJOINT_BIT;
    image->has_added_usage = kind.usage != image->usage ||
                             (plan->adds_transfers && image->stencil_usage != image->usage);
    image->takes_host_memory = takes_host_memory;
    image->lost_preinitialized = image->asked_preinitialized && (takes_host_memory || plan->format);
    if (image->asked_preinitialized)
        plan->info.initialLayout =
            image->lost_preinitialized ? VK_IMAGE_LAYOUT_UNDEFINED : VK_IMAGE_LAYOUT_PREINITIALIZED;
}

void image_plan_keep_tiling(struct image_plan *plan, struct image *image, struct device *device)
{
    const struct image_kind kind =
        plan->adds_transfers ? image_kind_with_transfers(plan->asked) : plan->asked;
    /* On a GPU, host memory can cost an optimal image its compression. Such an image gets memory of
     * its own if it ever meets shared memory, unless the program relies on where its bytes are. */
    const bool is_worth_it = device->driver->is_cpu || image->asked_linear || image->metal_types ||
                             (kind.flags & VK_IMAGE_CREATE_ALIAS_BIT);
    const bool is_plain =
        kind.tiling <= VK_IMAGE_TILING_LINEAR && !(kind.flags & NEVER_SHARED) &&
        !chain_find(plan->info.pNext, VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    image->needs_blit_proxy = false;
    use_kind(plan, image, device, kind,
             is_worth_it && is_plain && !image->has_foreign_types &&
                 image_support_of(device->driver, &device->support, kind).takes_host_memory);
}

/* Makes an optimal image linear where the program cannot tell. Returns why not, or NULL. */
static const char *try_linear(struct image_plan *plan, struct image *image, struct device *device)
{
    const enum format_kind kind = format_lookup(image->format)->kind;
    if (device->instance->settings.force_mirror)
        return "mirror, as the force_mirror setting is on";
    if (!image_is_flat(image) || (kind != FORMAT_COLOR && kind != FORMAT_PLANAR))
        return "mirror, as Metal gives an address only to a 2D colour texture of one level and "
               "layer";
    if (image->asked_linear)
        return NULL;
    if (image->has_foreign_types)
        return "mirror, as its memory is shared in another way too";
    struct linear_twin twin;
    const bool planes_apart = kind == FORMAT_PLANAR && !plan->is_placed && !image->metal_types;
    if (!find_linear_twin(device->driver, &device->support, plan->asked, planes_apart, &twin) ||
        !fits(image->extent, twin.max_extent))
        return "mirror, as the driver needs optimal tiling for its format and usage";
    use_kind(plan, image, device, twin.kind, true);
    image->needs_blit_proxy = twin.needs_blit_proxy;
    return NULL;
}

static VkResult choose_sharing(struct image_plan *plan, struct image *image,
                               const struct call *call)
{
    const struct device *device = call->device;
    const bool imports = plan->creation.texture || plan->creation.surface;
    if (imports && (image->obstacle || image->has_foreign_types)) {
        report(call, NOTICE_MISFIT, &image->object, "the image cannot be on a Metal object: %s",
               image->obstacle ? image->obstacle : "it has another external handle type");
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    const bool is_wanted = imports || image->declared || (image->metal_types & TEXTURE_HANDLE_TYPE);
    const bool needs_its_memory =
        image->metal_types || plan->asked_types || (image->flags & VK_IMAGE_CREATE_ALIAS_BIT);
    if (image->obstacle || !(is_wanted || device->share_all))
        return VK_SUCCESS;

    plan->format = format_lookup(image->format);
    plan->is_placed = !imports && (needs_its_memory || image->asked_linear);
    const bool suits_surface = image_is_flat(image) && (plan->format->kind == FORMAT_PLANAR ||
                                                        plan->format->kind <= FORMAT_PACKED_422);
    plan->wants_surface =
        suits_surface && ((image->declared & EXPORT_BIT(IOSURFACE)) || plan->creation.surface ||
                          (device->share_all && !plan->is_placed));
    if (plan->wants_surface && !needs_its_memory)
        plan->is_placed = false;
    if (plan->creation.surface && !suits_surface) {
        report(call, NOTICE_MISFIT, &image->object,
               "the image is %uD with %u levels, %u layers and format %d, and an IOSurface is 2D "
               "with 1 level, 1 layer and uncompressed colour",
               image->type + 1, image->levels, image->layers, image->format);
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    if (plan->is_placed && image->asked_linear)
        atomic_store_explicit(&call->device->expects_late_sharing, true, memory_order_relaxed);
    return VK_SUCCESS;
}

VkResult image_plan_init(struct image_plan *plan, struct image *image, const struct call *call,
                         const VkImageCreateInfo *info)
{
    struct device *device = call->device;
    plan->format = NULL;
    plan->is_placed = plan->wants_surface = false;
    plan->why_not_linear = NULL;
    VkResult result = creation_init(&plan->creation, call, CREATES_IMAGE, info->pNext);
    if (result != VK_SUCCESS)
        return result;
    describe(image, plan, device, info);
    image->obstacle = obstacle_of(device, plan, info);
    result = choose_sharing(plan, image, call);
    if (result != VK_SUCCESS)
        return result;

    /* A view of any image may be declared for export later, and a mirror needs transfers. */
    const VkImageUsageFlags transfers =
        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    const bool must_stay =
        plan->asked_types || (info->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
    plan->adds_transfers =
        plan->format || (device->serves_objects && !image->obstacle && !must_stay);
    if (!plan->adds_transfers && (image->usage & image->stencil_usage & transfers) != transfers)
        image->lacks_transfers = true;

    struct chain *chain = &plan->creation.chain;
    plan->external = (VkExternalMemoryImageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO};
    chain_remove(chain, plan->external.sType);
    chain_prepend(chain, &plan->external);
    VkImageStencilUsageCreateInfo *stencil =
        plan->adds_transfers
            ? CHAIN_EDIT(chain, VkImageStencilUsageCreateInfo, IMAGE_STENCIL_USAGE_CREATE_INFO)
            : NULL;
    if (stencil)
        stencil->stencilUsage =
            image_kind_with_transfers((struct image_kind){.usage = stencil->stencilUsage}).usage;
    plan->info = *info;
    plan->info.pNext = chain->first;

    /* Images that share a heap must agree on their tiling, whether or not each has a texture. */
    if (plan->format || (image->metal_types && !image->obstacle))
        plan->why_not_linear = try_linear(plan, image, device);
    if (!image->is_linear)
        image_plan_keep_tiling(plan, image, device);
    return chain->out_of_memory ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}
