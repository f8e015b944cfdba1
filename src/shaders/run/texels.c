#include "run/texels.h"

#include "run/lanes.h"

enum {
    FLOAT_ONE = 0x3F800000
};

unsigned one_of(enum hm_scalar scalar)
{
    return scalar == HM_REAL ? FLOAT_ONE : 1;
}

void texel_load(const struct hm_texture *texture, const uint8_t *row, unsigned x,
                union hm_value *value)
{
    const size_t size = hm_layout_bytes(texture->layout);
    const uint8_t *texel = row + x * size;
    uint32_t word;
    if (!texture->layout) {
        texture->decode(texture->format, row, x, value);
        return;
    }
    if (size == 4)
        memcpy(&word, texel, sizeof(word));
    else
        word = texel[0] | (uint32_t)texel[size - 1] << 8;
    *value = value_of(hm_unpack(texture->layout, word));
}

void texel_store(const struct hm_texture *texture, uint8_t *row, unsigned x,
                 const union hm_value *value)
{
    const size_t size = hm_layout_bytes(texture->layout);
    if (texture->layout) {
        const uint32_t word = hm_pack(texture->layout, color_of(value->real));
        memcpy(row + x * size, &word, size);
    } else {
        texture->encode(texture->format, row, x, value);
    }
}

static uint8_t *find_row(const struct hm_texture *texture, const struct hm_texel_address *address)
{
    if (!texture || address->level >= texture->level_count ||
        address->layer >= texture->layer_count)
        return NULL;
    const struct hm_level *level = &texture->levels[address->level];
    if (address->x >= level->width || address->y >= level->height ||
        address->image >= level->depth * texture->sample_count)
        return NULL;
    return level->bytes + address->layer * level->layer_pitch +
           address->image * level->image_pitch + address->y * level->row_pitch;
}

void texture_read(const struct hm_texture *texture, const struct hm_texel_address *address,
                  union hm_value *value)
{
    const uint8_t *row = find_row(texture, address);
    if (!row) {
        *value = (union hm_value){0};
        return;
    }
    texel_load(texture, row, address->x, value);
    if (texture->is_swizzled) {
        const unsigned choices[] = {0,
                                    one_of(texture->scalar),
                                    value->bits[0],
                                    value->bits[1],
                                    value->bits[2],
                                    value->bits[3]};
        for (size_t i = 0; i < 4; i++)
            value->bits[i] = choices[texture->swizzle[i]];
    }
}

void texture_write(const struct hm_texture *texture, const struct hm_texel_address *address,
                   const union hm_value *value)
{
    uint8_t *row = find_row(texture, address);
    if (row && !lane_calls.is_helper())
        texel_store(texture, row, address->x, value);
}
