/* Any blit between any textures stays inside them. Small textures come from the allocator and the
 * buffer lies in allocated pages, so AddressSanitizer sees an overrun. */
#include <stdlib.h>
#include <unistd.h>
#include <vkmetal/metal.h>

#include "input.h"

enum {
    MAX_TEXTURE_BYTES = 60000
};

static vkmtl_device *device;
static vkmtl_command_queue *queue;

struct objects {
    vkmtl_buffer *buffer;
    vkmtl_texture *textures[2];
};

/* A list of initializers has no order of evaluation, and a seed must mean one thing. */
static void take_sizes(struct input *input, size_t *sizes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sizes[i] = take_size(input);
}

static vkmtl_texture *take_texture(struct input *input, const struct objects *objects)
{
    const uint8_t source = take_byte(input) % 4, type = take_byte(input), format = take_byte(input);
    size_t n[6];
    take_sizes(input, n, 6);
    const vkmtl_texture_descriptor descriptor = {
        .texture_type = (type + VKMTL_TEXTURE_TYPE_2D) % 11,
        .pixel_format = (format + 66u) % 256 + 8,
        .width = n[0] + 1,
        .height = n[1],
        .depth = n[2],
        .mipmap_level_count = n[3],
        .sample_count = n[4],
        .array_length = n[5],
    };
    if (source == 2) {
        const size_t offset = take_size(input);
        return vkmtl_buffer_new_texture(objects->buffer, &descriptor, offset, take_size(input));
    }
    if (source == 3)
        return vkmtl_texture_new_view(objects->textures[0], descriptor.pixel_format,
                                      descriptor.texture_type, (vkmtl_range){n[0], n[1] + 1},
                                      (vkmtl_range){n[2], n[3] + 1}, NULL);
    if (vkmtl_device_heap_texture_size_and_align(device, &descriptor).size > MAX_TEXTURE_BYTES)
        return NULL;
    return vkmtl_device_new_texture(device, &descriptor);
}

static vkmtl_texture_location take_location(struct input *input, const struct objects *objects)
{
    size_t n[5];
    take_sizes(input, n, 5);
    return (vkmtl_texture_location){
        objects->textures[take_byte(input) % 2], n[0], n[1], {n[2], n[3], n[4]}};
}

static void encode(struct input *input, vkmtl_blit_encoder *encoder, const struct objects *objects)
{
    const uint8_t command = take_byte(input);
    const vkmtl_blit_option option = command >> 5;
    size_t n[6];
    take_sizes(input, n, 6);
    const vkmtl_size size = {n[0] + 1, n[1] + 1, n[2] + 1};
    const vkmtl_buffer_location rows = {objects->buffer, n[3], n[4], n[5]};
    const vkmtl_texture_location first = take_location(input, objects);
    switch (command % 8) {
    case 0:
        vkmtl_blit_encoder_copy_buffer_to_texture(encoder, rows, first, size, option);
        break;
    case 1:
        vkmtl_blit_encoder_copy_texture_to_buffer(encoder, first, rows, size, option);
        break;
    case 2:
        vkmtl_blit_encoder_copy_texture_to_texture(encoder, first, take_location(input, objects),
                                                   size);
        break;
    case 3:
        vkmtl_blit_encoder_copy_texture_levels(encoder, first, take_location(input, objects),
                                               size.width, size.height);
        break;
    case 4:
        vkmtl_blit_encoder_copy_whole_texture(encoder, first.texture, objects->textures[1]);
        break;
    case 5:
        vkmtl_blit_encoder_generate_mipmaps(encoder, first.texture);
        break;
    case 6:
        vkmtl_blit_encoder_copy_buffer_to_buffer(encoder, rows.buffer, n[0], rows.buffer, n[1],
                                                 n[2]);
        break;
    default:
        vkmtl_blit_encoder_fill_buffer(encoder, rows.buffer, (vkmtl_range){n[0], n[1]},
                                       (uint8_t)n[2]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct input input = {bytes, size};
    if (!device) {
        device = vkmtl_create_system_default_device();
        queue = vkmtl_device_new_command_queue(device);
    }
    const size_t page = (size_t)getpagesize();
    uint8_t *pages = aligned_alloc(page, page);
    for (size_t i = 0; i < page; i++)
        pages[i] = (uint8_t)(i * 37);
    struct objects objects = {
        .buffer = vkmtl_device_new_buffer_with_bytes_no_copy(device, pages, page, 0, NULL, NULL)};
    for (size_t i = 0; i < 2; i++)
        objects.textures[i] = take_texture(&input, &objects);

    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
    while (input.left)
        encode(&input, encoder, &objects);
    vkmtl_blit_encoder_end_encoding(encoder);
    vkmtl_release(encoder);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    vkmtl_release(commands);
    vkmtl_release(objects.textures[0]);
    vkmtl_release(objects.textures[1]);
    vkmtl_release(objects.buffer);
    free(pages);
    return 0;
}
