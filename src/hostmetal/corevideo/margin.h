/* A pixel buffer's extended pixels: room around the picture, as codecs want. */
#ifndef HOSTMETAL_COREVIDEO_MARGIN_H
#define HOSTMETAL_COREVIDEO_MARGIN_H

#include "iosurface/geometry.h"
#include "iosurface/pixel_layout.h"

struct margin {
    size_t left, right, top, bottom;
};

/* What to lay out so that each plane has the margin, and still starts as aligned as its rows. */
struct margin margin_room(struct margin margin);
/* Shrinks `geometry`, which has that room, to the sizes of `picture`. Both are complete. */
void margin_inset(struct margin room, const struct pixel_layout *layout,
                  const struct geometry *picture, struct geometry *geometry);
/* `bytes` is the start of the surface. */
void margin_fill(struct margin margin, const struct geometry *geometry, uint8_t *bytes);

#endif
