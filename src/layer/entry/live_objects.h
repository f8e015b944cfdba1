/* Tracing and dumping what a program leaves alive when it destroys a device or exits. */
#ifndef LAYER_ENTRY_LIVE_OBJECTS_H
#define LAYER_ENTRY_LIVE_OBJECTS_H

struct device;

void live_objects_account(struct device *device, const char *moment);
/* Arranges, once, for devices and instances that are still there at exit to be accounted for. */
void live_objects_watch_exit(void);

#endif
