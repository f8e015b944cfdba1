/* Stands for a video decoder: a thread that fills a pool of NV12 IOSurfaces with a test card. */
#ifndef EXAMPLE_DECODER_H
#define EXAMPLE_DECODER_H

#include <pthread.h>

#include <vkmetal/metal.h>

#include "common/picture.h"

enum {
    VIDEO_WIDTH = 854,
    VIDEO_HEIGHT = 480,
    POOL_SIZE = 3,
};

/* Frames count from 1. */
struct decoder {
    vkmtl_iosurface *pool[POOL_SIZE];
    vkmtl_shared_event *decoded; /* the last frame that is ready */
    vkmtl_shared_event *shown;   /* the last frame whose surface may be filled again */
    uint32_t frame_count;
    pthread_t thread;
};

void decoder_init(struct decoder *decoder, vkmtl_device *device, vkmtl_shared_event *shown,
                  uint32_t frame_count);
void decoder_finish(struct decoder *decoder);

/* Waits for a frame. The surface is borrowed. */
vkmtl_iosurface *decoder_get_frame(struct decoder *decoder, uint32_t frame);

/* What a frame should look like in RGB. */
struct picture decoder_expected_picture(uint32_t frame);

#endif
