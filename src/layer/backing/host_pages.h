/* Putting Metal buffers on the pages of memory that the driver has already. */
#ifndef LAYER_BACKING_HOST_PAGES_H
#define LAYER_BACKING_HOST_PAGES_H

#include "backing/shared_image.h"

/* The host alias's share_memory. */
VkResult host_pages_share_memory(const struct call *call, struct memory *memory,
                                 const char **obstacle);
/* Makes the storage of a linear image that was exported early and its binding the same pages. */
bool host_pages_move_storage(struct device *device, struct image *image);
/* Before the driver gets its pages back, gives Metal's buffers on them pages of their own. */
void host_pages_release(struct memory *memory);

#endif
