/* The `dump` setting. */
#ifndef LAYER_RESOURCES_IMAGE_DUMP_H
#define LAYER_RESOURCES_IMAGE_DUMP_H

#include "checks/report.h"
#include "core/image.h"

/* Writes a shared image's planes as PNG files, if the setting is on. */
void image_dump(const struct call *call, struct image *image);

#endif
