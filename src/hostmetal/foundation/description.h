/* Objects, classes, selectors and protocols as text. */
#ifndef HOSTMETAL_FOUNDATION_DESCRIPTION_H
#define HOSTMETAL_FOUNDATION_DESCRIPTION_H

#include "foundation/string.h"

extern const struct category description_category, array_description_category,
    dictionary_description_category;

#endif
