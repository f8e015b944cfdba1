/* MTLCommandQueue. Its command buffers run in the order of their commits. */
#ifndef VKMETAL_COMMAND_QUEUE_H
#define VKMETAL_COMMAND_QUEUE_H

#include <vkmetal/types.h>

VKMTL_API vkmtl_device *vkmtl_command_queue_device(vkmtl_command_queue *queue);
VKMTL_API vkmtl_command_buffer *vkmtl_command_queue_new_command_buffer(vkmtl_command_queue *queue);
/* The caller keeps the resources that its commands use alive until it completes. */
VKMTL_API vkmtl_command_buffer *
vkmtl_command_queue_new_command_buffer_with_unretained_references(vkmtl_command_queue *queue);

#endif
