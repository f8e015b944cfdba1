/* Judging the Metal objects that programs bring as memory. */
#ifndef LAYER_CHECKS_METAL_HANDLE_H
#define LAYER_CHECKS_METAL_HANDLE_H

#include "checks/report.h"

/* "MTLBuffer", "MTLTexture" or "MTLHeap". */
const char *handle_type_name(VkExternalMemoryHandleTypeFlagBits type);
/* What `object` is, for a message: "NULL", "an MTLBuffer" and so on. */
const char *metal_object_description(vkmtl_object *object);
bool handle_is_of_type(vkmtl_object *handle, VkExternalMemoryHandleTypeFlagBits type);
bool is_same_metal_device(const struct device *device, vkmtl_device *other);
/* Whether the host and the GPU see the same bytes of a resource with this storage. */
bool storage_is_addressable(const struct device *device, vkmtl_storage_mode mode);
/* Why Vulkan cannot use a buffer's or heap's bytes; NULL when it can. */
const char *handle_obstacle(vkmtl_object *handle, VkExternalMemoryHandleTypeFlagBits type);

/* Whether an import is the driver's to judge and to make. Its own heaps are shared placement heaps,
 * and it is given no other kind. */
bool driver_takes_handle(const struct driver *driver, VkExternalMemoryHandleTypeFlagBits type,
                         vkmtl_object *handle);

/* Reports a type that is not one Metal bit: `not_metal`, and `invalid` if it is no known bit. */
bool check_handle_type(const struct call *call, const struct object *subject,
                       VkExternalMemoryHandleTypeFlagBits type, enum message invalid,
                       enum message not_metal);

#endif
