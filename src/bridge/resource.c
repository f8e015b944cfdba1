#include "message.h"

OBJECT_GETTER(vkmtl_device, vkmtl_resource_device, vkmtl_resource, resource, "device")
OBJECT_GETTER(vkmtl_heap, vkmtl_resource_heap, vkmtl_resource, resource, "heap")
VALUE_GETTER(vkmtl_storage_mode, vkmtl_resource_storage_mode, vkmtl_resource, resource,
             "storageMode")
VALUE_GETTER(vkmtl_resource_options, vkmtl_resource_resource_options, vkmtl_resource, resource,
             "resourceOptions")
VALUE_GETTER(size_t, vkmtl_resource_heap_offset, vkmtl_resource, resource, "heapOffset")
VALUE_GETTER(size_t, vkmtl_resource_allocated_size, vkmtl_resource, resource, "allocatedSize")
