#include "run/sampling.h"

#include <math.h>

#include "run/lanes.h"
#include "run/texels.h"

enum {
    FACES = 6,
    OPAQUE_BLACK = 1,
    OPAQUE_WHITE = 2
};

/* A lookup in one layer, or in one face of a cube. */
struct tap {
    const struct hm_texture *texture;
    const struct hm_sampler *sampler;
    const struct hm_lookup *lookup;
    float coordinates[3];
    unsigned layer, level;
    bool is_linear;
};

/* For each face, the axis along which its s and its t run, and which way. */
static const struct face {
    uint8_t s_axis, t_axis;
    float s_sign, t_sign;
} faces[FACES] = {{2, 1, -1, -1}, {2, 1, 1, -1}, {0, 2, 1, 1},
                  {0, 2, 1, -1},  {0, 1, 1, -1}, {0, 1, -1, -1}};

static unsigned face_of(const float direction[3])
{
    const float x = fabsf(direction[0]), y = fabsf(direction[1]), z = fabsf(direction[2]);
    const unsigned axis = z >= x && z >= y ? 2 : y >= x ? 1 : 0;
    return 2 * axis + (direction[axis] < 0);
}

static void project(unsigned face, const float direction[3], float coordinates[3])
{
    const float scale = 0.5F / fabsf(direction[face / 2]);
    coordinates[0] = faces[face].s_sign * direction[faces[face].s_axis] * scale + 0.5F;
    coordinates[1] = faces[face].t_sign * direction[faces[face].t_axis] * scale + 0.5F;
}

static int clamp_index(int index, int size)
{
    return index < 0 ? 0 : index < size ? index : size - 1;
}

/* A texel past the edge of a face is one of the next face. */
static void cross_edge(struct hm_texel_address *address, int x, int y, int size)
{
    const unsigned face = address->layer % FACES;
    float direction[3] = {0}, coordinates[3];
    direction[face / 2] = face % 2 ? -1.0F : 1.0F;
    direction[faces[face].s_axis] = faces[face].s_sign * ((float)(2 * x + 1) / (float)size - 1);
    direction[faces[face].t_axis] = faces[face].t_sign * ((float)(2 * y + 1) / (float)size - 1);
    const unsigned next = face_of(direction);
    project(next, direction, coordinates);
    address->layer += next - face;
    address->x = (unsigned)clamp_index((int)(coordinates[0] * (float)size), size);
    address->y = (unsigned)clamp_index((int)(coordinates[1] * (float)size), size);
}

/* -1 for the border. */
static int wrap(int index, int size, enum hm_address mode)
{
    if (index >= 0 && index < size)
        return index;
    if (mode == HM_CLAMP_TO_EDGE || mode == HM_MIRROR_CLAMP_TO_EDGE)
        return clamp_index(mode == HM_MIRROR_CLAMP_TO_EDGE && index < 0 ? -1 - index : index, size);
    if ((mode != HM_REPEAT && mode != HM_MIRROR_REPEAT) || size < 1)
        return -1;
    const int period = mode == HM_REPEAT ? size : 2 * size,
              phase = (index % period + period) % period;
    return phase < size ? phase : period - 1 - phase;
}

static union hm_value border_of(const struct tap *tap, enum hm_address mode)
{
    const unsigned one = one_of(tap->texture->scalar),
                   border = mode == HM_CLAMP_TO_BORDER ? tap->sampler->border : 0,
                   color = border == OPAQUE_WHITE ? one : 0;
    return (union hm_value){
        {color, color, color, border >= OPAQUE_BLACK || !tap->texture->has_alpha ? one : 0}};
}

static union hm_value fetch(const struct tap *tap, const int position[3])
{
    const struct hm_texture *texture = tap->texture;
    const struct hm_level *level = &texture->levels[tap->level];
    const int sizes[3] = {(int)level->width, (int)level->height, (int)level->depth};
    unsigned wrapped[3] = {0};
    union hm_value value = {0};
    bool is_border = false, is_past_edge = false;
    for (unsigned axis = 0; axis < texture->dimensions && axis < 3; axis++) {
        const enum hm_address mode =
            texture->is_cube ? HM_CLAMP_TO_EDGE : tap->sampler->address[axis];
        const int index = wrap(position[axis], sizes[axis], mode);
        wrapped[axis] = (unsigned)index;
        is_past_edge |= index != position[axis];
        if (index < 0 && !is_border)
            value = border_of(tap, mode);
        is_border |= index < 0;
    }
    struct hm_texel_address address = {wrapped[0], wrapped[1], wrapped[2], tap->layer, tap->level};
    if (texture->is_cube && tap->is_linear && is_past_edge)
        cross_edge(&address, position[0], position[1], sizes[0]);
    if (!is_border)
        texture_read(texture, &address, &value);
    if (tap->lookup->compares)
        value.real[0] = compares(tap->sampler->compare,
                                 hm_clamp(tap->lookup->reference, texture->least, texture->most),
                                 value.real[0]);
    return value;
}

static union hm_value mix(union hm_value from, union hm_value to, float weight)
{
    for (size_t i = 0; i < 4; i++)
        from.real[i] = hm_lerp(from.real[i], to.real[i], weight);
    return from;
}

static union hm_value filter_level(const struct tap *tap)
{
    const struct hm_level *level = &tap->texture->levels[tap->level];
    const unsigned sizes[3] = {level->width, level->height, level->depth},
                   dimensions = tap->texture->dimensions;
    int first[3];
    float weights[3];
    for (unsigned axis = 0; axis < 3; axis++) {
        const float position =
            hm_texel_position(tap->coordinates[axis],
                              tap->sampler->counts_pixels ? 1 : (float)sizes[axis], tap->is_linear);
        const int whole = (int)position - (position < (float)(int)position);
        first[axis] = whole + tap->lookup->offset[axis] % 1024;
        weights[axis] = position - (float)whole;
    }
    if (!tap->is_linear)
        return fetch(tap, first);
    union hm_value corners[8] = {0};
    unsigned count = 1U << dimensions;
    for (unsigned i = 0; i < count; i++)
        corners[i] = fetch(tap, (int[]){first[0] + (int)(i & 1), first[1] + (int)(i >> 1 & 1),
                                        first[2] + (int)(i >> 2)});
    if (tap->lookup->gathers) {
        const unsigned which = tap->lookup->component % 4;
        return (union hm_value){{corners[2].bits[which], corners[3].bits[which],
                                 corners[1].bits[which], corners[0].bits[which]}};
    }
    for (unsigned axis = 0; (count /= 2) && axis < 3; axis++) {
        for (size_t i = 0; i < count; i++)
            corners[i] = mix(corners[2 * i], corners[2 * i + 1], weights[axis]);
    }
    return corners[0];
}

static void find_gradients(const struct hm_lookup *lookup, float gradients[2][3])
{
    const struct hm_peers peers =
        lane_calls.exchange((const unsigned char *)lookup->coordinates, sizeof(lookup->coordinates),
                            HM_QUAD_WIDTH, lookup->site);
    for (unsigned way = 0; way < 2; way++) {
        const unsigned other = peers.lane ^ (way + 1);
        float neighbour[3];
        memcpy(neighbour, peers.values[peers.mask >> other & 1 ? other : peers.lane],
               sizeof(neighbour));
        for (size_t axis = 0; axis < 3; axis++)
            gradients[way][axis] =
                (neighbour[axis] - lookup->coordinates[axis]) * (other > peers.lane ? 1.0F : -1.0F);
    }
}

/* How a face's coordinates change when the direction does. */
static void project_gradient(unsigned face, const float direction[3], float gradient[3])
{
    const float major = direction[face / 2], change = gradient[face / 2];
    const unsigned axes[2] = {faces[face].s_axis, faces[face].t_axis};
    float projected[3] = {0};
    for (size_t i = 0; i < 2; i++)
        projected[i] =
            0.5F * (gradient[axes[i]] * major - direction[axes[i]] * change) / (major * major);
    memcpy(gradient, projected, sizeof(projected));
}

static float level_of_detail(const struct tap *tap)
{
    const struct hm_lookup *lookup = tap->lookup;
    if (lookup->choice == HM_LEVEL_GIVEN)
        return lookup->level;
    const struct hm_level *top = tap->texture->levels;
    const unsigned sizes[3] = {top->width, top->height, top->depth};
    float gradients[2][3], longest = 0;
    memcpy(gradients, lookup->gradients, sizeof(gradients));
    if (lookup->choice == HM_LEVEL_FROM_QUAD)
        find_gradients(lookup, gradients);
    for (size_t way = 0; way < 2; way++) {
        if (tap->texture->is_cube)
            project_gradient(tap->layer % FACES, lookup->coordinates, gradients[way]);
        float squared = 0;
        for (size_t axis = 0; axis < 3; axis++) {
            const float texels =
                gradients[way][axis] * (tap->sampler->counts_pixels ? 1 : (float)sizes[axis]);
            squared += texels * texels;
        }
        longest = fmaxf(longest, squared);
    }
    return 0.5F * log2f(longest) + lookup->level;
}

void texture_sample(const struct hm_texture *texture, const struct hm_sampler *sampler,
                    const struct hm_lookup *lookup, union hm_value *value)
{
    if (!texture) {
        *value = (union hm_value){0};
        return;
    }
    const unsigned per_slice = texture->is_cube ? FACES : 1,
                   slices = texture->layer_count / per_slice;
    struct tap tap = {texture, sampler, lookup,
                      .layer = (lookup->layer < slices ? lookup->layer : slices - 1) * per_slice};
    memcpy(tap.coordinates, lookup->coordinates, sizeof(tap.coordinates));
    if (texture->is_cube) {
        const unsigned face = face_of(lookup->coordinates);
        tap.layer += face;
        project(face, lookup->coordinates, tap.coordinates);
    }
    const bool has_levels = sampler->mip_filter && texture->level_count > 1,
               is_real = texture->scalar == HM_REAL;
    float detail = 0;
    if (!lookup->gathers &&
        (has_levels || sampler->magnifies_linearly != sampler->minifies_linearly))
        detail = hm_clamp(level_of_detail(&tap), fmaxf(sampler->least_level, lookup->least_level),
                          sampler->most_level);
    tap.is_linear =
        lookup->gathers ||
        (is_real && (detail > 0 ? sampler->minifies_linearly : sampler->magnifies_linearly));

    const float level = has_levels ? hm_clamp(detail, 0, (float)(texture->level_count - 1)) : 0;
    const bool mixes_levels = is_real && sampler->mip_filter == HM_MIP_LINEAR;
    tap.level = (unsigned)level;
    const float weight = level - (float)tap.level;
    tap.level += !mixes_levels && weight > 0.5F;
    *value = filter_level(&tap);
    if (mixes_levels && weight > 0) {
        tap.level++;
        *value = mix(*value, filter_level(&tap), weight);
    }
}
