#include "backing/driver_image.h"

#include "backing/backings.h"
#include "backing/shared_memory.h"

struct image_form image_shared_form(const struct device *device, const struct image *image)
{
    /* The layer serves a mix of Metal's types alone, through whichever type the form gets. */
    const VkFlags taken = image_metal_types(device, image) ? METAL_HANDLE_TYPES : 0;
    return (struct image_form){
        .kind = kind_with_transfers(image->kind),
        .handle_types = image->handle_types & ~taken,
        .initial_layout = VK_IMAGE_LAYOUT_UNDEFINED,
    };
}

bool image_form_add_type(struct device *device, const struct image *image, struct image_form *form,
                         VkExternalMemoryHandleTypeFlagBits type)
{
    if (form->handle_types)
        return form->handle_types & type;
    const bool is_offered = type == HOST_HANDLE_TYPE ? device->backings->host_memory_types != 0
                                                     : driver_has_heaps(device->driver);
    if (!is_offered)
        return false;
    const struct image_support support =
        image_support_of(device->driver, &device->backings->support, form->kind);
    if (!(support.handle_types & type) || !image_fits(image, &support.limits))
        return false;
    form->handle_types = type;
    form->initial_layout = VK_IMAGE_LAYOUT_UNDEFINED;
    return true;
}

void driver_image_describe(struct driver_image_info *below, const struct image *image,
                           const VkImageCreateInfo *asked)
{
    const struct image_form *form = &image->form;
    below->external = (VkExternalMemoryImageCreateInfo){
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, asked->pNext, form->handle_types};
    below->info = *asked;
    below->info.tiling = form->kind.tiling;
    below->info.usage = form->kind.usage;
    below->info.flags = form->kind.flags;
    below->info.initialLayout = form->initial_layout;
    if (form->handle_types)
        below->info.pNext = &below->external;
}

VkResult driver_image_create(struct device *device, struct image *image,
                             const VkImageCreateInfo *asked)
{
    struct driver_image_info below;
    driver_image_describe(&below, image, asked);
    driver_image_destroy(device, image);
    VkImage handle = VK_NULL_HANDLE;
    const VkResult result =
        device->next.CreateImage(device->handle, &below.info, image->object.callbacks, &handle);
    if (result == VK_SUCCESS)
        image->object.handle = HANDLE_BITS(handle);
    return result;
}

void driver_image_destroy(struct device *device, struct image *image)
{
    if (!image->object.handle)
        return;
    /* The driver may give the handle to the next image. */
    image_unfollow(device, image);
    object_set_watched(device, &image->object, false);
    if (!image->is_swapchains)
        device->next.DestroyImage(device->handle, OBJECT_HANDLE(VkImage, image),
                                  image->object.callbacks);
    image->object.handle = 0;
}

VkMemoryRequirements driver_image_requirements(struct device *device, const struct image *image,
                                               uint32_t binding)
{
    VkMemoryRequirements2 answer = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    if (!image_form_is_disjoint(image)) {
        device->next.GetImageMemoryRequirements(device->handle, OBJECT_HANDLE(VkImage, image),
                                                &answer.memoryRequirements);
        return answer.memoryRequirements;
    }
    const VkImagePlaneMemoryRequirementsInfo plane = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO,
        .planeAspect = plane_aspect(binding),
    };
    const VkImageMemoryRequirementsInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
        .pNext = &plane,
        .image = OBJECT_HANDLE(VkImage, image),
    };
    device->next.GetImageMemoryRequirements2(device->handle, &info, &answer);
    return answer.memoryRequirements;
}

VkResult driver_image_allocate(struct device *device, struct image *image, uint32_t binding,
                               struct memory_place *place)
{
    const VkMemoryAllocateFlagsInfo zeroed = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                              .flags = VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT};
    const VkMemoryRequirements needs = driver_image_requirements(device, image, binding);
    const struct memory_request request = {
        needs.size, needs.memoryTypeBits,
        image->form.initial_layout == VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT ? &zeroed : NULL,
        device->callbacks};
    const VkResult result =
        image->memory[binding].own
            ? VK_SUCCESS
            : driver_memory_allocate(device, request, &image->memory[binding].own);
    *place = (struct memory_place){.memory = image->memory[binding].own};
    return result;
}

void driver_image_free_memory(struct device *device, struct image *image)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        if (image->memory[i].own)
            device->next.FreeMemory(device->handle, image->memory[i].own, device->callbacks);
        image->memory[i].own = VK_NULL_HANDLE;
    }
}

VkResult driver_image_translate(const struct call *call, const struct image *image,
                                uint32_t binding, struct memory_place *place)
{
    struct memory *memory = find_memory(call->device, image->memory[binding].place.memory);
    *place = image->memory[binding].place;
    if (memory && memory->driver_type_index != memory->type_index &&
        !(driver_image_requirements(call->device, image, binding).memoryTypeBits >>
              memory->driver_type_index &
          1))
        place->memory = VK_NULL_HANDLE;
    return place->memory ? memory_translate(call, memory, image->form.handle_types, place)
                         : VK_SUCCESS;
}

VkResult driver_image_find_place(const struct call *call, struct image *image, uint32_t binding,
                                 struct memory_place *place)
{
    const VkResult result = driver_image_translate(call, image, binding, place);
    if (result != VK_SUCCESS || place->memory)
        return result;
    /* Nobody can tell where the bytes of any other image are. */
    if (kind_is_linear(image->kind) || (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT) ||
        (image->handle_types & (BUFFER_HANDLE_TYPE | HEAP_HANDLE_TYPE)))
        report(call, NOTICE_UNSHAREABLE, &image->object,
               "the driver cannot put such an image in that Metal object's bytes, so no other "
               "resource in the memory sees its texels");
    return driver_image_allocate(call->device, image, binding, place);
}

VkResult driver_image_bind(const struct call *call, struct image *image,
                           struct memory_place *places)
{
    const struct device *device = call->device;
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    VkBindImagePlaneMemoryInfo planes[MAX_PLANES];
    VkBindImageMemoryInfo infos[MAX_PLANES];
    for (uint32_t i = 0; i < image_driver_binding_count(image); i++) {
        const VkResult result =
            places[i].memory ? VK_SUCCESS : driver_image_find_place(call, image, i, &places[i]);
        if (result != VK_SUCCESS)
            return result;
        planes[i] = (VkBindImagePlaneMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO,
                                                 NULL, plane_aspect(i)};
        infos[i] = (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &planes[i],
                                           handle, places[i].memory, places[i].offset};
    }
    if (image_form_is_disjoint(image))
        return device->next.BindImageMemory2(device->handle, image->plane_count, infos);
    return device->next.BindImageMemory(device->handle, handle, places[0].memory, places[0].offset);
}
