/* The process that reads each frame where the renderer drew it. It makes no Vulkan call. */
#include <stdio.h>
#include <stdlib.h>

#include "channel.h"
#include "common/picture.h"
#include "common/program.h"
#include "stream.h"

struct bgra {
    uint8_t b, g, r, a;
};

/* What rings.frag draws. */
static struct pixel expected_pixel(int x, int y, uint32_t frame)
{
    int dx = x - FRAME_WIDTH / 2, dy = y - FRAME_HEIGHT / 2;
    uint32_t phase = (uint32_t)(dx * dx + dy * dy) / 48 + 5 * frame;
    return (struct pixel){(uint8_t)abs((int)(phase % 510) - 255), (uint8_t)(y * 255 / FRAME_HEIGHT),
                          (uint8_t)(255 - x * 255 / FRAME_WIDTH), 255};
}

/* Checks every pixel, and keeps them if `snapshot` is given. */
static void inspect(vkmtl_iosurface *surface, uint32_t frame, const struct picture *snapshot)
{
    vkmtl_iosurface_lock(surface, VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL);
    const uint8_t *base = vkmtl_iosurface_base_address(surface);
    for (int y = 0; y < FRAME_HEIGHT; y++) {
        const struct bgra *row =
            (const struct bgra *)(base + y * vkmtl_iosurface_bytes_per_row(surface));
        for (int x = 0; x < FRAME_WIDTH; x++) {
            struct pixel seen = {row[x].r, row[x].g, row[x].b, row[x].a};
            struct pixel wanted = expected_pixel(x, y, frame);
            if (seen.r != wanted.r || seen.g != wanted.g || seen.b != wanted.b ||
                seen.a != wanted.a)
                fail("pixel (%d, %d) of frame %u is wrong", x, y, frame);
            if (snapshot)
                *picture_at(*snapshot, x, y) = seen;
        }
    }
    vkmtl_iosurface_unlock(surface, VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL);
}

void consume_frames(int channel, uint32_t frame_count, const char *output)
{
    vkmtl_iosurface *pool[POOL_SIZE];
    for (size_t i = 0; i < POOL_SIZE; i++) {
        pool[i] = receive_surface(channel);
        if (vkmtl_iosurface_width(pool[i]) != FRAME_WIDTH ||
            vkmtl_iosurface_height(pool[i]) != FRAME_HEIGHT ||
            vkmtl_iosurface_pixel_format(pool[i]) != VKMTL_FOURCC('B', 'G', 'R', 'A'))
            fail("the surface is not %dx%d BGRA", FRAME_WIDTH, FRAME_HEIGHT);
    }
    vkmtl_device *device = vkmtl_create_system_default_device();
    vkmtl_shared_event *rendered = receive_event(channel, device);
    vkmtl_shared_event *consumed = receive_event(channel, device);

    struct picture last = picture_new(FRAME_WIDTH, FRAME_HEIGHT);
    for (uint32_t frame = 1; frame <= frame_count; frame++) {
        wait_for_peer(channel, rendered, frame);
        inspect(pool[frame % POOL_SIZE], frame, frame == frame_count ? &last : NULL);
        vkmtl_shared_event_set_signaled_value(consumed, frame);
    }
    picture_write(last, output);
    printf("Read %u frames from another process: every pixel matches the CPU's.\nWrote %s\n",
           frame_count, output);

    free(last.pixels);
    vkmtl_release(consumed);
    vkmtl_release(rendered);
    vkmtl_release(device);
    for (size_t i = 0; i < POOL_SIZE; i++)
        vkmtl_release(pool[i]);
}
