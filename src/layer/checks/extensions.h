/* Device extensions that can reach an image without the layer seeing it. */
#ifndef LAYER_CHECKS_EXTENSIONS_H
#define LAYER_CHECKS_EXTENSIONS_H

#include "util/name_list.h"

struct unfollowed_extension {
    char name[VK_MAX_EXTENSION_NAME_SIZE];
    const char *reason; /* NULL when there is no such extension. */
};

/* The first of them in the list. */
struct unfollowed_extension find_unfollowed_extension(const struct name_list *extensions);

#endif
