/* The drivers that rows are measured on. */
#ifndef BENCH_DRIVER_H
#define BENCH_DRIVER_H

#include <limits.h>
#include <stdbool.h>

enum {
    DRIVER_COUNT = 3
};

struct driver {
    const char *name;
    char manifest[PATH_MAX];
    char libraries[PATH_MAX]; /* The folder of its own loader; empty for the system's. */
    char layer_path[2 * PATH_MAX];
};

/* `stacks` is the folder that scripts/install-stacks filled. */
void drivers_locate(struct driver drivers[DRIVER_COUNT], const char *stacks);
bool driver_is_installed(const struct driver *driver);
/* Programs that this process starts from now on see that driver alone. */
void driver_enter(const struct driver *driver);

/* Prints the version of the driver that this process sees. Runs as a case of the harness. */
void driver_print_version(void);

#endif
