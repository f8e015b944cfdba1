/* Tracing and dumping what a program leaves alive when it destroys a device or exits. */
#ifndef LAYER_LOADER_SURVIVORS_H
#define LAYER_LOADER_SURVIVORS_H

struct device;

void survivors_account(struct device *device, const char *moment);
/* Arranges, once, for devices and instances that are still there at exit to be accounted for. */
void survivors_watch_exit(void);

#endif
