/* What the files of the test driver share. */
#ifndef TESTS_LAYERS_DRIVER_PARTS_H
#define TESTS_LAYERS_DRIVER_PARTS_H

#include "glue.h"
#include "test_driver.h"

#define METAL_HANDLE_TYPES                                                                         \
    ((VkExternalMemoryHandleTypeFlags)(VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT |          \
                                       VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLTEXTURE_BIT_EXT |         \
                                       VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLHEAP_BIT_EXT))

/* driver_pose.c */
bool has_trait(unsigned any_of);
VkExternalMemoryHandleTypeFlags native_handle_types(void);

/* driver_metal.c */
void trespass(const char *call, const char *what);
/* Counts Metal handle types as native uses or trespasses. */
void judge_handle_types(const char *call, VkExternalMemoryHandleTypeFlags types);
PFN_vkVoidFunction native_metal_hook(const char *name);
PFN_vkVoidFunction creation_hook(const char *name);

/* driver_queue.c */
PFN_vkVoidFunction queue_hook(const char *name);

/* driver_faults.c. Whether this call is the one to fail. */
bool call_fails(void);

#endif
