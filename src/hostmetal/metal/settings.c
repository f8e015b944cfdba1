#include "metal/settings.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "runtime/refusal.h"

enum {
    MAX_EVENT_TIMEOUT_MS = 24 * 3600 * 1000
};

static struct metal_settings settings;

static void reject(const char *name, const char *value, const char *expected)
{
    refuse((struct call){.function = name}, "\"%.40s\" is not %s, so the default holds", value,
           expected);
}

static bool read_switch(const char *name, bool fallback)
{
    static const char *const spellings[] = {"0", "1", "false", "true", "off", "on", "no", "yes"};
    const char *value = getenv(name);
    if (!value || !*value)
        return fallback;
    for (size_t i = 0; i < sizeof(spellings) / sizeof(*spellings); i++) {
        if (strcasecmp(value, spellings[i]) == 0)
            return i % 2;
    }
    reject(name, value, "1, 0, true, false, on, off, yes or no");
    return fallback;
}

/* The least is also the default. */
static size_t read_number(const char *name, size_t least, size_t most)
{
    const char *value = getenv(name);
    if (!value || !*value)
        return least;
    char *end, expected[64];
    const size_t number = strtoul(value, &end, 10);
    if (!*end && number >= least && number <= most)
        return number;
    snprintf(expected, sizeof(expected), "a number from %zu to %zu", least, most);
    reject(name, value, expected);
    return least;
}

static void read_settings(void)
{
    settings.device_count = read_number("HOSTMETAL_DEVICES", 1, MAX_DEVICES);
    settings.event_timeout_ms = read_number("HOSTMETAL_EVENT_TIMEOUT_MS", 0, MAX_EVENT_TIMEOUT_MS);
    settings.has_unified_memory = read_switch("HOSTMETAL_UNIFIED_MEMORY", true);
    settings.events_only_rise = read_switch("HOSTMETAL_EVENTS_ONLY_RISE", false);
    settings.gives_hints = read_switch("HOSTMETAL_HINTS", true);
}

const struct metal_settings *metal_settings(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_settings);
    return &settings;
}
