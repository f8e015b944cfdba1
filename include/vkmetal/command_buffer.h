/* MTLCommandBuffer. Once committed it keeps itself and its queue alive until it completes. */
#ifndef VKMETAL_COMMAND_BUFFER_H
#define VKMETAL_COMMAND_BUFFER_H

#include <vkmetal/types.h>

typedef enum vkmtl_command_buffer_state {
    VKMTL_COMMAND_BUFFER_STATUS_NOT_ENQUEUED = 0,
    VKMTL_COMMAND_BUFFER_STATUS_ENQUEUED = 1,
    VKMTL_COMMAND_BUFFER_STATUS_COMMITTED = 2,
    VKMTL_COMMAND_BUFFER_STATUS_SCHEDULED = 3,
    VKMTL_COMMAND_BUFFER_STATUS_COMPLETED = 4,
    VKMTL_COMMAND_BUFFER_STATUS_ERROR = 5,
} vkmtl_command_buffer_state;

/* Runs on a thread of Metal's. */
typedef void (*vkmtl_command_buffer_handler)(vkmtl_command_buffer *commands, void *context);

VKMTL_API vkmtl_command_queue *vkmtl_command_buffer_command_queue(vkmtl_command_buffer *commands);
VKMTL_API vkmtl_command_buffer_state vkmtl_command_buffer_status(vkmtl_command_buffer *commands);

/* End the encoder before encoding anything else or committing. */
VKMTL_API vkmtl_blit_encoder *vkmtl_command_buffer_new_blit_encoder(vkmtl_command_buffer *commands);
VKMTL_API void vkmtl_command_buffer_encode_wait_for_event(vkmtl_command_buffer *commands,
                                                          vkmtl_shared_event *event,
                                                          uint64_t value);
/* Never lowers the event's value. */
VKMTL_API void vkmtl_command_buffer_encode_signal_event(vkmtl_command_buffer *commands,
                                                        vkmtl_shared_event *event, uint64_t value);

/* Before the commit. False when the handler was not added. */
VKMTL_API bool vkmtl_command_buffer_add_scheduled_handler(vkmtl_command_buffer *commands,
                                                          vkmtl_command_buffer_handler handler,
                                                          void *context);
VKMTL_API bool vkmtl_command_buffer_add_completed_handler(vkmtl_command_buffer *commands,
                                                          vkmtl_command_buffer_handler handler,
                                                          void *context);

/* Takes its place in the queue ahead of the commit. */
VKMTL_API void vkmtl_command_buffer_enqueue(vkmtl_command_buffer *commands);
VKMTL_API void vkmtl_command_buffer_commit(vkmtl_command_buffer *commands);
VKMTL_API void vkmtl_command_buffer_wait_until_scheduled(vkmtl_command_buffer *commands);
/* Returns after the completed handlers have run. */
VKMTL_API void vkmtl_command_buffer_wait_until_completed(vkmtl_command_buffer *commands);

#endif
