#ifndef EXAMPLE_REFERENCE_H
#define EXAMPLE_REFERENCE_H

#include "common/picture.h"

/* What cartoon.frag makes of `source`, worked out on the CPU. */
struct picture reference_cartoon(struct picture source);

#endif
