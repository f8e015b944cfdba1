#include "metal/hints.h"

#include <string.h>

#include "foundation/pages.h"
#include "iosurface/surface.h"
#include "system/numbers.h"

#define HINT_PREFIX "hostmetal"
#define UNKNOWN_COUNT UINT64_MAX

/* Any other texture's bytes can be written through an address, or by another process. */
static bool sees_every_write(const struct texture *texture)
{
    const bool is_only_way_in = texture->buffer
                                    ? texture->buffer->seal == SEALED
                                    : texture->root->resource.ownership != BYTES_BORROWED;
    return is_only_way_in && metal_settings()->gives_hints;
}

static size_t part_index(const struct texture *texture, size_t slice, size_t level)
{
    return (texture->root_slice + slice) * texture->root->shape.levels + texture->root_level +
           level;
}

void hints_note_write(struct texture_part part)
{
    if (sees_every_write(part.texture))
        write_log_add(&part.texture->root->writes, part_index(part.texture, part.slice, part.level),
                      part.region);
}

/* Bytes that are a heap's or the program's have other ways in. */
static void seal_buffer(struct buffer *self, SELECTOR)
{
    if (self->resource.ownership == BYTES_BORROWED)
        return;
    buffer_change_seal(self, NEVER_SEALED, SEALED);
    /* Whoever seals a buffer copies whole frames to it. */
    pages_expect_dense(self->resource.bytes, self->resource.allocated_size);
}

static uint64_t get_write_count(struct texture *self, SELECTOR)
{
    return sees_every_write(self) ? write_log_count(&self->root->writes) : UNKNOWN_COUNT;
}

static BOOL get_written_region(struct texture *self, SELECTOR, MTLRegion *region, uint64_t since,
                               NSUInteger level, NSUInteger slice)
{
    if (!REQUIRE(THIS_METHOD, region, "the pointer is NULL") ||
        !require_level_and_slice(THIS_METHOD, self, slice, level))
        return NO;
    const MTLSize whole = shape_level_extent(&self->shape, level);
    *region = (MTLRegion){.size = whole};
    if (sees_every_write(self) &&
        !write_log_find(&self->root->writes, part_index(self, slice, level), since, region)) {
        *region = (MTLRegion){0};
        return NO;
    }
    /* A write of whole blocks may hang over the edge. */
    region->size.width = smaller(region->size.width, whole.width - region->origin.x);
    region->size.height = smaller(region->size.height, whole.height - region->origin.y);
    return YES;
}

static BOOL get_fingerprint(struct texture *self, SELECTOR, uint64_t words[4])
{
    if (!REQUIRE(THIS_METHOD, words, "the pointer is NULL") || self->parent ||
        !(self->surface || self->buffer) || self->shape.type != MTLTextureType2D)
        return NO;
    const struct shape *shape = &self->shape;
    /* Each of these is below 2^16, and the rest of such a texture's size is 1. */
    words[0] = shape->width | shape->height << 16 | (uint64_t)shape->format << 32 |
               (uint64_t)shape->modes.storage << 48;
    words[1] = (uintptr_t)self->resource.bytes;
    words[2] = self->surface ? self->plane : self->row_pitch;
    words[3] =
        self->surface ? self->surface->tracked.serial : self->buffer->resource.tracked.serial;
    return YES;
}

static BOOL responds_to_selector(id self, SELECTOR, SEL wanted)
{
    return (BOOL)(class_respondsToSelector(object_getClass(self), wanted) &&
                  (metal_settings()->gives_hints ||
                   strncmp(sel_getName(wanted), HINT_PREFIX, strlen(HINT_PREFIX)) != 0));
}

const struct category texture_hint_methods = {
    .target = &texture_class,
    .methods =
        (const struct method[]){
            METHOD(HINT_PREFIX "WriteCount", get_write_count),
            METHOD(HINT_PREFIX "GetRegion:writtenSince:mipmapLevel:slice:", get_written_region),
            METHOD(HINT_PREFIX "GetFingerprint:", get_fingerprint),
            METHOD("respondsToSelector:", responds_to_selector),
            {0},
        },
};

const struct category buffer_hint_methods = {
    .target = &buffer_class,
    .methods =
        (const struct method[]){
            METHOD(HINT_PREFIX "Seal", seal_buffer),
            METHOD("respondsToSelector:", responds_to_selector),
            {0},
        },
};
