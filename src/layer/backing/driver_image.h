/* Creating and binding the driver's side of an image. */
#ifndef LAYER_BACKING_DRIVER_IMAGE_H
#define LAYER_BACKING_DRIVER_IMAGE_H

#include "checks/report.h"
#include "core/image.h"

/* The image as asked, with the transfers that sharing needs, and with none of the layer's types. */
struct image_form image_shared_form(const struct device *device, const struct image *image);
/* Adds a handle type if the driver takes it there, and the program's types allow it. */
bool image_form_add_type(struct device *device, const struct image *image, struct image_form *form,
                         VkExternalMemoryHandleTypeFlagBits type);

/* It must not move once made. */
struct driver_image_info {
    VkImageCreateInfo info;
    VkExternalMemoryImageCreateInfo external;
};

/* In both, the chain of `asked` has neither Metal structures nor handle types. */
void driver_image_describe(struct driver_image_info *below, const struct image *image,
                           const VkImageCreateInfo *asked);
/* Replaces any image that the driver had. */
VkResult driver_image_create(struct device *device, struct image *image,
                             const VkImageCreateInfo *asked);
void driver_image_destroy(struct device *device, struct image *image);

VkMemoryRequirements driver_image_requirements(struct device *device, const struct image *image,
                                               uint32_t binding);
/* Gives one binding memory of the image's own. */
VkResult driver_image_allocate(struct device *device, struct image *image, uint32_t binding,
                               struct memory_place *place);
void driver_image_free_memory(struct device *device, struct image *image);

/* Where the driver can bind the image for the program's binding: there, or else nowhere. */
VkResult driver_image_translate(const struct call *call, const struct image *image,
                                uint32_t binding, struct memory_place *place);
/* The same, with memory of the image's own in place of nowhere. */
VkResult driver_image_find_place(const struct call *call, struct image *image, uint32_t binding,
                                 struct memory_place *place);
/* A place without memory stands for the program's binding. */
VkResult driver_image_bind(const struct call *call, struct image *image,
                           struct memory_place *places);

#endif
