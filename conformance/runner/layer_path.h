/* Lets the loader find the layer that was built or installed with this program. */
#ifndef RUNNER_LAYER_PATH_H
#define RUNNER_LAYER_PATH_H

/* `program` is argv[0]. If it cannot be located, the loader's own search remains. */
void layer_path_add(const char *program);

#endif
