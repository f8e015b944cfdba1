#ifndef EXAMPLE_SCENE_H
#define EXAMPLE_SCENE_H

#include "common/picture.h"

/* The input when the user gives none: hills under an evening sun. */
struct picture scene_draw(void);

#endif
