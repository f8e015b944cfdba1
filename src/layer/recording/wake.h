/*
 * A dormant image's texels are fetched when it is exported, which could not pass a batch that waits
 * for Metal. So such a batch wakes the images that it uses first.
 */
#ifndef LAYER_RECORDING_WAKE_H
#define LAYER_RECORDING_WAKE_H

#include "recording/command_buffer.h"

/* Given a queue, only the images that were last used on another. Needs no lock. */
VkResult command_buffer_wake_images(const struct call *call, const struct command_buffer *commands,
                                    const struct driver_queue *only_if_new_to);

#endif
