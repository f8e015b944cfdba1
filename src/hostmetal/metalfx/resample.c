#include "metalfx/resample.h"

#include <math.h>

#include "metal/color.h"
#include "metal/texture_writes.h"
#include "system/numbers.h"
#include "system/parallel.h"

/* Rows are filtered in strips, so that their texels are decoded once and need no allocation. */
enum {
    STRIP = 128,
    WORK_PER_TEXEL = 16 /* In bytes of a copy. More would make turns too short to reuse rows. */
};

struct resample_command {
    struct command command;
    struct texture_part from, to;
};

/* The two source texels around a texel's centre, and the weight of the second. */
struct taps {
    size_t first, second;
    double weight;
};

static struct taps taps_for(size_t index, size_t from, size_t to)
{
    const double centre = fmax(((double)index + 0.5) * (double)from / (double)to - 0.5, 0);
    const size_t first = (size_t)centre;
    return (struct taps){first, smaller(first + 1, from - 1), centre - (double)first};
}

/* A weight of 0 must not let an infinite neighbour in. */
static struct rgba mix(struct rgba first, struct rgba second, double weight)
{
    for (size_t i = 0; i < 4 && weight != 0; i++)
        first.channels[i] = first.channels[i] * (1 - weight) + second.channels[i] * weight;
    return first;
}

static struct rgba sample(const struct texture *texture, const uint8_t *texel)
{
    const struct rgba stored = color_read(texture->format, texel);
    const double choices[] = {
        0, 1, stored.channels[0], stored.channels[1], stored.channels[2], stored.channels[3]};
    const MTLTextureSwizzleChannels swizzle = texture->shape.swizzle;
    return (struct rgba){{choices[swizzle.red], choices[swizzle.green], choices[swizzle.blue],
                          choices[swizzle.alpha]}};
}

/* A source row, stretched to the target's columns from `left` on. */
struct line {
    size_t row;
    struct rgba colors[STRIP];
};

static void stretch(const struct resample_command *job, struct line *line, size_t row, size_t left,
                    size_t count)
{
    const struct texture *texture = job->from.texture;
    const struct pixels from = texture_part_pixels(job->from);
    struct rgba first = {0}, second = {0};
    line->row = row;
    for (size_t i = 0, loaded = SIZE_MAX; i < count; i++) {
        const struct taps taps =
            taps_for(left + i, job->from.region.size.width, job->to.region.size.width);
        if (taps.first != loaded) {
            first = i && taps.first == loaded + 1
                        ? second
                        : sample(texture, pixels_at(from, taps.first, row, 0));
            second = sample(texture, pixels_at(from, taps.second, row, 0));
            loaded = taps.first;
        }
        line->colors[i] = mix(first, second, taps.weight);
    }
}

static void resample_rows(const void *argument, size_t first, size_t end)
{
    const struct resample_command *job = argument;
    const struct pixels to = texture_part_pixels(job->to);
    const MTLSize size = job->to.region.size;
    for (size_t left = 0; left < size.width; left += STRIP) {
        const size_t count = smaller(STRIP, size.width - left);
        struct line lines[2]; /* For even rows and for odd ones. */
        lines[0].row = lines[1].row = SIZE_MAX;
        for (size_t y = first; y < end; y++) {
            const struct taps taps = taps_for(y, job->from.region.size.height, size.height);
            struct line *upper = &lines[taps.first % 2], *lower = &lines[taps.second % 2];
            if (upper->row != taps.first)
                stretch(job, upper, taps.first, left, count);
            if (lower->row != taps.second)
                stretch(job, lower, taps.second, left, count);
            for (size_t i = 0; i < count; i++)
                color_write(job->to.texture->format,
                            mix(upper->colors[i], lower->colors[i], taps.weight),
                            pixels_at(to, left + i, y, 0));
        }
    }
}

static void run(const struct command *command)
{
    const struct resample_command *job = (const struct resample_command *)command;
    const MTLSize size = job->to.region.size;
    texture_begin_write(job->to);
    parallel_for(size.height, size.width * WORK_PER_TEXEL, resample_rows, job);
    texture_end_write(job->to, WRITER_GPU);
}

void record_resample(struct call call, struct command_buffer *commands, struct texture_part from,
                     struct texture_part to)
{
    static const struct command_type type = {sizeof(struct resample_command), .run = run};
    const struct resample_command job = {
        {&type, .resources = {&from.texture->resource, &to.texture->resource}}, from, to};
    command_buffer_record(call, commands, &job.command);
}
