#include "dump.h"

#include <limits.h>
#include <stdarg.h>

#include "picture/file.h"
#include "picture/texel.h"

enum {
    MAX_NAME_LENGTH = 120,
};

struct dump {
    vkmtl_texture *texture;
    const struct texel_format *format;
    struct png_shape shape;
    size_t bytes_per_row;
    vkmtl_command_queue *queue;
    vkmtl_buffer *staging; /* one slice */
    char *why;
    size_t why_size;
};

__attribute__((format(printf, 2, 3))) static bool fail(struct dump *dump, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(dump->why, dump->why_size, format, arguments);
    va_end(arguments);
    return false;
}

/* Keeps letters, digits, - and _, so a name can neither leave the folder nor hide in it. */
static void make_safe(const char *name, char safe[MAX_NAME_LENGTH + 1])
{
    snprintf(safe, MAX_NAME_LENGTH + 1, "%s", name && *name ? name : "image");
    for (char *at = safe; *at; at++) {
        bool is_letter = (*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z');
        if (!is_letter && (*at < '0' || *at > '9') && (*at != '-' || at == safe))
            *at = '_';
    }
}

static size_t count_slices(vkmtl_texture *texture)
{
    vkmtl_texture_type type = vkmtl_texture_texture_type(texture);
    bool is_cube = type == VKMTL_TEXTURE_TYPE_CUBE || type == VKMTL_TEXTURE_TYPE_CUBE_ARRAY;
    return vkmtl_texture_depth(texture) * vkmtl_texture_array_length(texture) * (is_cube ? 6 : 1);
}

/* A blit reads every storage mode. */
static bool read_slice(struct dump *dump, size_t slice)
{
    vkmtl_texture_location source = {.texture = dump->texture};
    if (vkmtl_texture_texture_type(dump->texture) == VKMTL_TEXTURE_TYPE_3D)
        source.origin.z = slice;
    else
        source.slice = slice;
    bool has_stencil = dump->format->format == VKMTL_PIXEL_FORMAT_DEPTH24_UNORM_STENCIL8 ||
                       dump->format->format == VKMTL_PIXEL_FORMAT_DEPTH32_FLOAT_STENCIL8;

    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(dump->queue);
    vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
    vkmtl_blit_encoder_copy_texture_to_buffer(
        encoder, source,
        (vkmtl_buffer_location){.buffer = dump->staging, .bytes_per_row = dump->bytes_per_row},
        (vkmtl_size){dump->shape.width, dump->shape.height, 1},
        has_stencil ? VKMTL_BLIT_OPTION_DEPTH_FROM_DEPTH_STENCIL : VKMTL_BLIT_OPTION_NONE);
    vkmtl_blit_encoder_end_encoding(encoder);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    bool done =
        encoder && vkmtl_command_buffer_status(commands) == VKMTL_COMMAND_BUFFER_STATUS_COMPLETED;
    vkmtl_release(encoder);
    vkmtl_release(commands);
    return done || fail(dump, "Metal could not copy slice %zu", slice);
}

static bool write_slice(struct dump *dump, const char *path)
{
    const struct picture picture = {dump->format->format, dump->shape.width, dump->shape.height,
                                    dump->bytes_per_row, vkmtl_buffer_contents(dump->staging)};
    return picture_write(&picture, path, dump->why, dump->why_size);
}

static bool write_slices(struct dump *dump, const char *folder, const char *name)
{
    char safe[MAX_NAME_LENGTH + 1], path[PATH_MAX];
    make_safe(name, safe);
    size_t count = count_slices(dump->texture);
    for (size_t slice = 0; slice < count; slice++) {
        if (count == 1)
            snprintf(path, sizeof path, "%s/%s.png", folder, safe);
        else
            snprintf(path, sizeof path, "%s/%s-slice%zu.png", folder, safe, slice);
        if (!read_slice(dump, slice) || !write_slice(dump, path))
            return false;
    }
    return true;
}

bool dump_texture(vkmtl_texture *texture, const char *folder, const char *name, char *why,
                  size_t why_size)
{
    vkmtl_pixel_format format = vkmtl_texture_pixel_format(texture);
    struct dump dump = {
        .texture = texture, .format = texel_format_find(format), .why = why, .why_size = why_size};
    if (!texture)
        return fail(&dump, "there is no texture");
    if (!dump.format)
        return fail(&dump, "MTLPixelFormat %d is compressed or has no picture", (int)format);
    if (vkmtl_texture_sample_count(texture) > 1)
        return fail(&dump, "the texture is multisampled");
    if (vkmtl_resource_storage_mode(texture) == VKMTL_STORAGE_MODE_MEMORYLESS)
        return fail(&dump, "the texture is memoryless");
    if (!picture_make_folders(folder, why, why_size))
        return false;

    vkmtl_device *device = vkmtl_resource_device(texture);
    dump.shape =
        texel_png_shape(dump.format, vkmtl_texture_width(texture), vkmtl_texture_height(texture));
    dump.bytes_per_row = texel_row_size(dump.format, dump.shape.width);
    dump.queue = vkmtl_device_new_command_queue(device);
    dump.staging = vkmtl_device_new_buffer(device, dump.bytes_per_row * dump.shape.height,
                                           VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    bool done = dump.queue && dump.staging ? write_slices(&dump, folder, name)
                                           : fail(&dump, "out of memory");
    vkmtl_release(dump.staging);
    vkmtl_release(dump.queue);
    return done;
}
