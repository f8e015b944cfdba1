/* Writes textures as PNG files, for the `dump` setting. */
#ifndef VKMETAL_DUMP_H
#define VKMETAL_DUMP_H

#include <vkmetal/metal.h>

/*
 * Writes level 0 as FOLDER/NAME.png, or as NAME-sliceN.png for each layer, face or depth slice when
 * there are several. Creates the folder and replaces files. NAME is made safe and cut to 120 bytes,
 * so put what makes it unique first. Reads through a queue of its own and waits for no other work.
 * On failure `why` has the reason. Any thread.
 */
bool dump_texture(vkmtl_texture *texture, const char *folder, const char *name, char *why,
                  size_t why_size);

#endif
