#include "metal/render_commands.h"

#include <math.h>
#include <string.h>

#include "metal/color.h"
#include "metal/texture_writes.h"
#include "system/parallel.h"

/* The bytes of a texel that an attachment owns. */
struct aspect {
    size_t offset, bytes;
};

struct clear_command {
    struct command command;
    struct texture_part part;
    struct aspect aspect;
    uint8_t value[16];
};

/* The resources are the two parts' textures. The object is the texture of `depths`, if any. */
struct resolve_command {
    struct command command;
    struct texture_part from, to;
    struct aspect aspect;
    bool is_color;
    struct texture_part depths;
    MTLMultisampleDepthResolveFilter filter; /* Which sample of `depths` picks the one to keep. */
};

static struct texture_part part_of(const struct render_pass *pass, const struct target *target,
                                   size_t layer)
{
    const bool is_3d = target->texture->shape.type == MTLTextureType3D;
    return (struct texture_part){target->texture, target->slice + (is_3d ? 0 : layer),
                                 target->level,
                                 MTLRegionMake3D(0, 0, target->depth_plane + (is_3d ? layer : 0),
                                                 pass->area.width, pass->area.height, 1)};
}

static struct aspect aspect_of(const struct format *format, size_t index)
{
    if (index == STENCIL_ATTACHMENT)
        return (struct aspect){format_stencil_offset(format), 1};
    return (struct aspect){0, format->kind == FORMAT_DEPTH_STENCIL ? format_stencil_offset(format)
                                                                   : format->bytes};
}

static void clear_rows(const void *job, size_t first, size_t end)
{
    const struct clear_command *clear = job;
    const struct pixels pixels = texture_part_pixels(clear->part);
    const MTLSize size = clear->part.region.size;
    const uint8_t *finished = NULL;
    for (size_t row = first; row < end; row++) {
        uint8_t *texels = pixels_at(pixels, 0, row % size.height, row / size.height);
        if (finished) {
            memcpy(texels, finished, size.width * pixels.stride);
            continue;
        }
        for (size_t x = 0; x < size.width; x++)
            memcpy(texels + x * pixels.stride + clear->aspect.offset, clear->value,
                   clear->aspect.bytes);
        if (clear->aspect.bytes == pixels.stride)
            finished = texels;
    }
}

static void run_clear(const struct command *command)
{
    const struct clear_command *clear = (const struct clear_command *)command;
    const struct texture *texture = clear->part.texture;
    const MTLSize size = clear->part.region.size;
    texture_begin_write(clear->part);
    parallel_for(size.height * texture->shape.samples, size.width * texture->format->bytes,
                 clear_rows, clear);
    texture_end_write(clear->part, WRITER_GPU);
}

/* Depth is a float in 4 bytes, and normalized in 2 or 3. */
static void write_depth(double depth, size_t bytes, uint8_t *texel)
{
    const float clamped = (float)fmin(fmax(depth, 0), 1);
    const uint32_t code = (uint32_t)lround(clamped * (bytes == 2 ? 65535.0 : 16777215.0));
    if (bytes == 4)
        memcpy(texel, &clamped, bytes);
    else
        memcpy(texel, &code, bytes);
}

static double read_depth(const struct format *format, const uint8_t *texel)
{
    union {
        uint32_t code;
        float value;
    } depth = {0};
    const size_t bytes = aspect_of(format, DEPTH_ATTACHMENT).bytes;
    memcpy(&depth, texel, bytes);
    return bytes == 4 ? (double)depth.value : (double)depth.code;
}

void record_load(struct call call, struct command_buffer *commands, const struct render_pass *pass,
                 size_t index)
{
    static const struct command_type type = {sizeof(struct clear_command), .run = run_clear},
                                     use = {.size = sizeof(struct command)};
    const struct attachment *attachment = &pass->attachments[index];
    struct texture *texture = attachment->target.texture;
    if (attachment->load != MTLLoadActionClear) {
        /* It moves no bytes, but the pass needs its texture all the same. */
        command_buffer_record(call, commands,
                              &(struct command){&use, .resources = {&texture->resource}});
        return;
    }
    struct clear_command clear = {{&type, .resources = {&texture->resource}},
                                  .aspect = aspect_of(texture->format, index)};
    const MTLClearColor color = attachment->clear_color;
    if (index < COLOR_ATTACHMENTS)
        color_write(texture->format,
                    (struct rgba){{color.red, color.green, color.blue, color.alpha}}, clear.value);
    else if (index == DEPTH_ATTACHMENT)
        write_depth(attachment->clear_depth, clear.aspect.bytes, clear.value);
    else
        clear.value[0] = (uint8_t)attachment->clear_stencil;
    for (size_t layer = 0; layer < pass->area.layers; layer++) {
        clear.part = part_of(pass, &attachment->target, layer);
        command_buffer_record(call, commands, &clear.command);
    }
}

static bool samples_agree(struct pixels from, size_t x, size_t y, size_t samples)
{
    for (size_t sample = 1; sample < samples; sample++) {
        if (memcmp(pixels_at(from, x, y, 0), pixels_at(from, x, y, sample), from.stride) != 0)
            return false;
    }
    return true;
}

static struct rgba mean_color(const struct texture *texture, struct pixels from, size_t x, size_t y)
{
    struct rgba mean = {0};
    for (size_t sample = 0; sample < texture->shape.samples; sample++) {
        const struct rgba color = color_read(texture->format, pixels_at(from, x, y, sample));
        for (size_t i = 0; i < 4; i++)
            mean.channels[i] += color.channels[i] / (double)texture->shape.samples;
    }
    return mean;
}

static size_t chosen_sample(const struct resolve_command *resolve, struct pixels depths, size_t x,
                            size_t y)
{
    const struct texture *texture = resolve->depths.texture;
    const double sign = resolve->filter == MTLMultisampleDepthResolveFilterMax ? 1 : -1;
    size_t chosen = 0;
    for (size_t sample = 1; sample < texture->shape.samples; sample++) {
        if (sign * read_depth(texture->format, pixels_at(depths, x, y, sample)) >
            sign * read_depth(texture->format, pixels_at(depths, x, y, chosen)))
            chosen = sample;
    }
    return chosen;
}

static void resolve_rows(const void *job, size_t first, size_t end)
{
    const struct resolve_command *resolve = job;
    const struct texture *texture = resolve->from.texture;
    const struct aspect aspect = resolve->aspect;
    const struct pixels from = texture_part_pixels(resolve->from),
                        to = texture_part_pixels(resolve->to),
                        depths = resolve->filter ? texture_part_pixels(resolve->depths) : from;
    for (size_t y = first; y < end; y++) {
        for (size_t x = 0; x < resolve->to.region.size.width; x++) {
            const size_t sample = resolve->filter ? chosen_sample(resolve, depths, x, y) : 0;
            uint8_t *texel = pixels_at(to, x, y, 0);
            if (resolve->is_color && !samples_agree(from, x, y, texture->shape.samples))
                color_write(texture->format, mean_color(texture, from, x, y), texel);
            else
                memmove(texel + aspect.offset, pixels_at(from, x, y, sample) + aspect.offset,
                        aspect.bytes);
        }
    }
}

static void run_resolve(const struct command *command)
{
    const struct resolve_command *resolve = (const struct resolve_command *)command;
    const struct texture *texture = resolve->from.texture;
    const MTLSize size = resolve->to.region.size;
    texture_begin_write(resolve->to);
    parallel_for(size.height, size.width * texture->format->bytes * texture->shape.samples,
                 resolve_rows, resolve);
    texture_end_write(resolve->to, WRITER_GPU);
}

void record_resolve(struct call call, struct command_buffer *commands,
                    const struct render_pass *pass, size_t index)
{
    static const struct command_type type = {sizeof(struct resolve_command), .run = run_resolve};
    const struct attachment *attachment = &pass->attachments[index],
                            *depth = &pass->attachments[DEPTH_ATTACHMENT];
    struct texture *from = attachment->target.texture, *to = attachment->resolve.texture;
    struct resolve_command resolve = {
        {&type, .resources = {&from->resource, &to->resource}},
        .aspect = aspect_of(from->format, index),
        .is_color = index < COLOR_ATTACHMENTS,
        .filter = attachment->resolve_filter ? depth->resolve_filter : 0,
    };
    if (resolve.filter && index == STENCIL_ATTACHMENT && depth->target.texture != from)
        resolve.command.object = &depth->target.texture->resource.tracked.object;
    for (size_t layer = 0; layer < pass->area.layers; layer++) {
        resolve.from = part_of(pass, &attachment->target, layer);
        resolve.to = part_of(pass, &attachment->resolve, layer);
        if (resolve.filter)
            resolve.depths = part_of(pass, &depth->target, layer);
        command_buffer_record(call, commands, &resolve.command);
    }
}
