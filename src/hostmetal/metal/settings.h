/* Which Mac hostmetal behaves as. The environment is read once, at the first use. */
#ifndef HOSTMETAL_METAL_SETTINGS_H
#define HOSTMETAL_METAL_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MAX_DEVICES = 8
};

struct metal_settings {
    size_t device_count;
    size_t event_timeout_ms; /* 0 for none. */
    bool has_unified_memory;
    bool events_only_rise;
    bool gives_hints;
};

const struct metal_settings *metal_settings(void);

#endif
