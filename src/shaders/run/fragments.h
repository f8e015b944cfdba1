/* What happens to a covered pixel: the tests, the fragment function and blending. */
#ifndef SHADERS_RUN_FRAGMENTS_H
#define SHADERS_RUN_FRAGMENTS_H

#include "run/batch.h"
#include "run/lanes.h"

/* Pixels of one row. It is all zero if there are none. */
struct run {
    int32_t first, end;
};

/* Rows y, which is even, and y + 1. */
void shade_rows(struct batch *batch, struct lanes *lanes, const struct triangle *triangle,
                int32_t y, const struct run runs[2]);

#endif
