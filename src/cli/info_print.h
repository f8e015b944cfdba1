/* The two forms of vkmetal info's output. */
#ifndef VKMETAL_CLI_INFO_PRINT_H
#define VKMETAL_CLI_INFO_PRINT_H

#include "probe.h"

/* The same devices in the same order, seen without the layer and through it. */
struct info {
    struct probe bare;
    struct probe layered;
};

void info_print_text(const struct info *info);
void info_print_json(const struct info *info);

#endif
