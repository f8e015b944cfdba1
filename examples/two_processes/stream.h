/*
 * What the two processes agree on. The renderer sends the pool's surfaces, then the events
 * `rendered` and `consumed`. Frames count from 1, and frame n is in surface n % POOL_SIZE.
 */
#ifndef EXAMPLE_STREAM_H
#define EXAMPLE_STREAM_H

#include <stdint.h>

enum {
    FRAME_WIDTH = 640,
    FRAME_HEIGHT = 360,
    POOL_SIZE = 3,
};

void render_frames(int channel, uint32_t frame_count);
void consume_frames(int channel, uint32_t frame_count, const char *output);

#endif
