/* Ports, which here are file descriptors. */
#ifndef HOSTMETAL_SHARE_PORT_H
#define HOSTMETAL_SHARE_PORT_H

#include <mach/mach.h>

#include "runtime/refusal.h"

/* Takes `file`, which may be -1 after a reported failure. */
mach_port_t port_from_file(struct call call, int file);
/* The port's descriptor, borrowed; -1 with a refusal when it is not an open one. */
int port_file(struct call call, mach_port_t port);
/* Opens the same file again, so that it has locks of its own. -1 and errno on failure. */
int file_reopen(int file);
/* Whether the kernel's name for the file starts with `prefix`. `path` is a link in /proc. */
bool link_starts_with(const char *path, const char *prefix);
bool file_name_starts_with(int file, const char *prefix);
/* Accepts -1. */
void file_close(int file);

#endif
