#include "message.h"

OBJECT_GETTER(vkmtl_device, vkmtl_command_queue_device, vkmtl_command_queue, queue, "device")

vkmtl_command_buffer *vkmtl_command_queue_new_command_buffer(vkmtl_command_queue *queue)
{
    AUTORELEASE_POOL;
    return vkmtl_retain(SEND(id, queue, "commandBuffer"));
}

vkmtl_command_buffer *
vkmtl_command_queue_new_command_buffer_with_unretained_references(vkmtl_command_queue *queue)
{
    AUTORELEASE_POOL;
    return vkmtl_retain(SEND(id, queue, "commandBufferWithUnretainedReferences"));
}
