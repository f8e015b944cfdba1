#include "resources/image_plan.h"

#include "backing/driver_image.h"
#include "backing/storage.h"
#include "core/swapchain.h"
#include "resources/image_import.h"
#include "util/numbers.h"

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

enum image_obstacle kind_obstacle(const struct driver *driver, struct support_cache *cache,
                                  struct image_kind kind)
{
    const struct format *format = format_find(driver->metal, kind.format);
    if (!format)
        return OBSTACLE_FORMAT;
    if (kind.flags & NEVER_SHARED)
        return OBSTACLE_SPARSE;
    if (kind.tiling != VK_IMAGE_TILING_OPTIMAL && kind.tiling != VK_IMAGE_TILING_LINEAR)
        return OBSTACLE_TILING;
    if (kind.type == VK_IMAGE_TYPE_3D && format_has_depth_or_stencil(format))
        return OBSTACLE_DEPTH_VOLUME;
    return image_support_of(driver, cache, kind_with_transfers(kind)).exists
               ? OBSTACLE_NONE
               : OBSTACLE_NO_TRANSFERS;
}

static enum image_obstacle obstacle_of(struct device *device, const struct image *image,
                                       const VkImageCreateInfo *info)
{
    VkImageFormatProperties limits = texture_limits(info->imageType);
    limits.sampleCounts = image->samples;
    const VkImageSwapchainCreateInfoKHR *swapchain =
        CHAIN_FIND(info->pNext, VkImageSwapchainCreateInfoKHR, IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    if (swapchain && swapchain->swapchain)
        return OBSTACLE_SWAPCHAIN_ALIAS;
    if (image->samples != VK_SAMPLE_COUNT_1_BIT &&
        !(driver_has_heaps(device->driver) &&
          vkmtl_device_supports_texture_sample_count(device->metal, image->samples)))
        return OBSTACLE_MULTISAMPLED;
    if (!image->extent.width || !image->extent.height || !image->extent.depth || !image->levels ||
        !image->layers)
        return OBSTACLE_EMPTY;
    if (!image_fits(image, &limits))
        return OBSTACLE_TOO_LARGE;
    return kind_obstacle(device->driver, &device->backings->support, image->kind);
}

void image_describe(struct image *image, struct device *device, const VkImageCreateInfo *info)
{
    image->kind =
        (struct image_kind){info->format, info->imageType, info->tiling, info->usage, info->flags};
    image->extent = info->extent;
    image->levels = (uint8_t)MIN(info->mipLevels, UINT8_MAX);
    image->layers = (uint16_t)MIN(info->arrayLayers, UINT16_MAX);
    image->samples = (uint8_t)info->samples;
    image->stencil_usage = info->usage;
    image->initial_layout = info->initialLayout;
    image->plane_count = (uint8_t)format_plane_count(info->format);
    image->format = format_lookup(info->format);
    image->has_other_options = info->sharingMode != VK_SHARING_MODE_EXCLUSIVE;
    CHAIN_FOR_EACH (link, info->pNext) {
        if (link->sType == VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO)
            image->handle_types = ((const VkExternalMemoryImageCreateInfo *)link)->handleTypes;
        else if (link->sType == VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO)
            image->stencil_usage = ((const VkImageStencilUsageCreateInfo *)link)->stencilUsage;
        else if (link->sType != VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO)
            image->has_other_options = true;
    }
    image->obstacle = obstacle_of(device, image, info);
}

enum storage_kind image_texture_kind(const struct device *device, const struct image *image)
{
    const bool is_in_plain_memory =
        !(image_metal_types(device, image) & ~(VkFlags)TEXTURE_HANDLE_TYPE);
    return device->instance->settings.like_moltenvk && !kind_is_linear(image->kind) &&
                   is_in_plain_memory
               ? STORAGE_PRIVATE_TEXTURE
               : STORAGE_TEXTURE;
}

/* A view of any image may be declared for export later, and a copy needs transfers. These could
 * show. */
static bool can_add_transfers(const struct device *device, const struct image *image)
{
    return device->serves_objects && !image->obstacle && !image->handle_types &&
           !(image->kind.usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
}

/* An alias of a swapchain's image must have the usage that the driver was given for those. */
static bool aliases_added_transfers(const struct device *device, const VkImageCreateInfo *info)
{
    const VkImageSwapchainCreateInfoKHR *alias =
        CHAIN_FIND(info->pNext, VkImageSwapchainCreateInfoKHR, IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    const struct swapchain *swapchain = alias ? find_swapchain(device, alias->swapchain) : NULL;
    return swapchain && swapchain->has_added_usage;
}

/* Any image can be bound to shared memory. It gets that memory's handle type where nothing can
 * tell. */
static void guess_handle_type(struct device *device, struct image *image)
{
    const struct backings *backings = device->backings;
    const bool is_cpu = device->driver->is_cpu;
    if (image->kind.tiling > VK_IMAGE_TILING_LINEAR || (image->kind.flags & NEVER_SHARED) ||
        image->obstacle == OBSTACLE_SWAPCHAIN_ALIAS ||
        !(image->initial_layout == VK_IMAGE_LAYOUT_UNDEFINED ||
          (is_cpu && image->initial_layout == VK_IMAGE_LAYOUT_PREINITIALIZED)))
        return;
    /* Any other image gets memory of its own if it ever meets such memory. */
    const bool needs_its_place =
        kind_is_linear(image->kind) || (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT);
    const bool wants_host_type = image_metal_types(device, image) || backings->replaces_memory ||
                                 (is_cpu && device->share_all) ||
                                 (needs_its_place && backings->host_type_is_free);
    if (!wants_host_type || !image_form_add_type(device, image, &image->form, HOST_HANDLE_TYPE))
        (void)image_form_add_type(device, image, &image->form, HEAP_HANDLE_TYPE);
}

static void plan_ordinary(struct device *device, struct image *image, bool adds_transfers)
{
    image->form = image_shared_form(device, image);
    image->form.initial_layout = image->initial_layout;
    if (!adds_transfers)
        image->form.kind = image->kind;
    guess_handle_type(device, image);
    if (!image->obstacle && !adds_transfers &&
        (image->kind.usage & image->stencil_usage & TRANSFER_USAGE) != TRANSFER_USAGE)
        image->obstacle = OBSTACLE_UNDECLARED_TRANSFERS;
}

static bool check_import(const struct image_plan *plan, const struct image *image,
                         const struct call *call)
{
    const char *obstacle = image_obstacle_text(image->obstacle);
    if (!obstacle && image->samples != VK_SAMPLE_COUNT_1_BIT)
        obstacle = image_obstacle_text(OBSTACLE_MULTISAMPLED);
    if (!obstacle && image->handle_types &&
        !(image->handle_types & (METAL_HANDLE_TYPES | HOST_HANDLE_TYPE)))
        obstacle = "it has another external handle type";
    if (obstacle)
        report(call, NOTICE_MISFIT, &image->object, "the image cannot be on a Metal object: %s",
               obstacle);
    return !obstacle && (!plan->creation.surface || image_check_surface_shape(call, image));
}

static void choose_sharing(struct image_plan *plan, struct device *device,
                           const struct image *image, bool imports)
{
    /* On a GPU, share_all waits for an export where it can, so that other images stay as they are.
     */
    const bool shares_all =
        device->share_all && (device->driver->is_cpu || !can_add_transfers(device, image));
    plan->is_shared = !image->obstacle && (imports || image->declared ||
                                           image_metal_types(device, image) || shares_all);
    if (!plan->is_shared)
        return;
    const bool needs_its_memory = !imports && (image->handle_types ||
                                               (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT)),
               shows_in_memory = needs_its_memory || (!imports && kind_is_linear(image->kind));
    plan->storage_kind = image_texture_kind(device, image);
    if (image_suits_surface(image) &&
        ((image->declared & EXPORT_BIT(IOSURFACE)) || plan->creation.surface ||
         (shares_all && !shows_in_memory && plan->storage_kind == STORAGE_TEXTURE)))
        plan->storage_kind = STORAGE_SURFACE;
    else if (imports)
        plan->storage_kind = STORAGE_TEXTURE;
    plan->placement = (plan->storage_kind == STORAGE_SURFACE ? needs_its_memory : shows_in_memory)
                          ? PLACED_BY_PROGRAM
                          : PLACED_BY_LAYER;
    if (plan->placement == PLACED_BY_PROGRAM && kind_is_linear(image->kind))
        atomic_store_explicit(&device->backings->expects_small_views, true, memory_order_relaxed);
}

VkResult image_plan_init(struct image_plan *plan, struct image *image, const struct call *call,
                         const VkImageCreateInfo *info)
{
    struct device *device = call->device;
    struct chain *chain = &plan->creation.chain;
    const VkResult result = creation_init(&plan->creation, call, CREATES_IMAGE, info->pNext);
    if (result != VK_SUCCESS)
        return result;
    plan->asked = *info;
    plan->asked.pNext = chain->first;
    image_describe(image, device, &plan->asked);
    image->declared = (uint8_t)plan->creation.declared;
    const bool imports = plan->creation.texture || plan->creation.surface;
    if (imports && !check_import(plan, image, call))
        return VK_ERROR_INITIALIZATION_FAILED;

    choose_sharing(plan, device, image, imports);
    const bool adds_transfers = plan->is_shared || can_add_transfers(device, image) ||
                                aliases_added_transfers(device, info);
    if (!plan->is_shared)
        plan_ordinary(device, image, adds_transfers);
    image->has_added_usage =
        adds_transfers && (kind_with_transfers(image->kind).usage != image->kind.usage ||
                           image->stencil_usage != image->kind.usage);

    chain_remove(chain, VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO);
    VkImageStencilUsageCreateInfo *stencil =
        adds_transfers
            ? CHAIN_EDIT(chain, VkImageStencilUsageCreateInfo, IMAGE_STENCIL_USAGE_CREATE_INFO)
            : NULL;
    if (stencil)
        stencil->stencilUsage =
            kind_with_transfers((struct image_kind){.usage = stencil->stencilUsage}).usage;
    plan->asked.pNext = chain->first;
    return chain->out_of_memory ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}
