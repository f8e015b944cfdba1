#include "decoder.h"

#include "common/program.h"

struct sample {
    uint8_t y, cb, cr;
};

/* 75% colour bars in BT.709: white, yellow, cyan, green, magenta, red, blue. */
static const struct sample bars[] = {
    {180, 128, 128}, {168, 44, 136}, {145, 147, 44}, {133, 63, 52},
    {63, 193, 204},  {51, 109, 212}, {28, 212, 120},
};

/* Bars above a grey ramp, and a ball that moves with the frame's number. */
static struct sample test_card(uint32_t x, uint32_t y, uint32_t frame)
{
    int dx = (int)x - (int)(frame * 7 % VIDEO_WIDTH), dy = (int)y - 180;
    if (dx * dx + dy * dy < 70 * 70)
        return (struct sample){235, 128, 128};
    if (y >= VIDEO_HEIGHT * 3 / 4)
        return (struct sample){(uint8_t)(16 + x * 220 / VIDEO_WIDTH), 128, 128};
    return bars[x * (sizeof bars / sizeof *bars) / VIDEO_WIDTH];
}

static uint8_t *row_of(vkmtl_iosurface *surface, size_t plane, size_t y)
{
    uint8_t *base = vkmtl_iosurface_base_address_of_plane(surface, plane);
    return base + y * vkmtl_iosurface_bytes_per_row_of_plane(surface, plane);
}

static void fill(vkmtl_iosurface *surface, uint32_t frame)
{
    vkmtl_iosurface_lock(surface, 0, NULL);
    for (uint32_t y = 0; y < VIDEO_HEIGHT; y++) {
        uint8_t *luma = row_of(surface, 0, y), *chroma = row_of(surface, 1, y / 2);
        for (uint32_t x = 0; x < VIDEO_WIDTH; x++) {
            struct sample sample = test_card(x, y, frame);
            luma[x] = sample.y;
            if (x % 2 == 0 && y % 2 == 0) {
                chroma[x] = sample.cb;
                chroma[x + 1] = sample.cr;
            }
        }
    }
    vkmtl_iosurface_unlock(surface, 0, NULL);
}

static void *decode(void *argument)
{
    struct decoder *decoder = argument;
    for (uint32_t frame = 1; frame <= decoder->frame_count; frame++) {
        if (frame > POOL_SIZE && !vkmtl_shared_event_wait_until_signaled_value(
                                     decoder->shown, frame - POOL_SIZE, TIMEOUT_MS))
            fail("frame %u was never shown", frame - POOL_SIZE);
        fill(decoder->pool[frame % POOL_SIZE], frame);
        vkmtl_shared_event_set_signaled_value(decoder->decoded, frame);
    }
    return NULL;
}

void decoder_init(struct decoder *decoder, vkmtl_device *device, vkmtl_shared_event *shown,
                  uint32_t frame_count)
{
    *decoder = (struct decoder){
        .decoded = vkmtl_device_new_shared_event(device),
        .shown = shown,
        .frame_count = frame_count,
    };
    vkmtl_iosurface_descriptor nv12 = {
        .width = VIDEO_WIDTH,
        .height = VIDEO_HEIGHT,
        .pixel_format = VKMTL_FOURCC('4', '2', '0', 'v'),
        .plane_count = 2,
        .planes = {{.width = VIDEO_WIDTH, .height = VIDEO_HEIGHT, .bytes_per_element = 1},
                   {.width = VIDEO_WIDTH / 2, .height = VIDEO_HEIGHT / 2, .bytes_per_element = 2}},
    };
    for (size_t i = 0; i < POOL_SIZE; i++) {
        decoder->pool[i] = vkmtl_iosurface_create(&nv12);
        if (!decoder->pool[i])
            fail("cannot create an IOSurface");
    }
    if (!decoder->decoded || pthread_create(&decoder->thread, NULL, decode, decoder) != 0)
        fail("cannot start the decoder");
}

void decoder_finish(struct decoder *decoder)
{
    pthread_join(decoder->thread, NULL);
    for (size_t i = 0; i < POOL_SIZE; i++)
        vkmtl_release(decoder->pool[i]);
    vkmtl_release(decoder->decoded);
}

vkmtl_iosurface *decoder_get_frame(struct decoder *decoder, uint32_t frame)
{
    if (!vkmtl_shared_event_wait_until_signaled_value(decoder->decoded, frame, TIMEOUT_MS))
        fail("frame %u was never decoded", frame);
    return decoder->pool[frame % POOL_SIZE];
}

static uint8_t to_byte(int fixed)
{
    return (uint8_t)(fixed < 0 ? 0 : fixed > 0xFFFF ? 0xFF : fixed >> 8);
}

struct picture decoder_expected_picture(uint32_t frame)
{
    struct picture picture = picture_new(VIDEO_WIDTH, VIDEO_HEIGHT);
    for (uint32_t y = 0; y < VIDEO_HEIGHT; y++) {
        for (uint32_t x = 0; x < VIDEO_WIDTH; x++) {
            struct sample chroma = test_card(x & ~1u, y & ~1u, frame);
            int luma = 298 * (test_card(x, y, frame).y - 16) + 128;
            int cb = chroma.cb - 128, cr = chroma.cr - 128;
            *picture_at(picture, x, y) =
                (struct pixel){to_byte(luma + 459 * cr), to_byte(luma - 55 * cb - 136 * cr),
                               to_byte(luma + 541 * cb), 255};
        }
    }
    return picture;
}
