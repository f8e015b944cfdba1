/* Finds the rest of this installation and tells the Vulkan loader. Failures are printed. */
#ifndef VKMETAL_CLI_PATHS_H
#define VKMETAL_CLI_PATHS_H

#include <limits.h>
#include <stdbool.h>

/* The real path of an existing file, given relative to the folder that holds this command. */
bool path_beside_command(const char *relative, char path[PATH_MAX]);

/* Puts our manifest first in the loader's search, for this process and its children. */
bool make_layer_findable(void);

/* Also enables the layer, above the others that the environment names. */
bool enable_layer(void);

/* Takes the layer out of those that the environment names. */
bool disable_layer(void);

bool set_variable(const char *name, const char *value);

#endif
