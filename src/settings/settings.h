/* The layer's settings. settings.json is their table. */
#ifndef VKMETAL_SETTINGS_H
#define VKMETAL_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

#include "layer_settings_ext.h"

/* Owns its strings, which are NULL when unset. Never changes after settings_init. */
struct settings {
    bool share_all;
    bool force_mirror;
    bool like_moltenvk; /* Implies share_all, which it leaves as it was set. */
    bool trace;
    char *dump;
    char *mute;
    char *report_file;
};

/*
 * Merges VK_EXT_layer_settings structures, vk_layer_settings.txt and the environment; the later of
 * these wins. A bad name or value is reported on stderr and skipped. `create_info` may be NULL, and
 * its chain must be finite. Fails only for lack of memory, and then leaves nothing to finish.
 */
VkResult settings_init(struct settings *settings, const VkInstanceCreateInfo *create_info);
void settings_finish(struct settings *settings);

/* Whether `mute` lists this VUID, whole or by an ending that follows a hyphen ("06791"). */
bool settings_mutes(const struct settings *settings, const char *vuid);

/* Complains on stderr of each item of `mute` that names none of these rules. */
void settings_check_mute(const struct settings *settings, const char *const *vuids, size_t count);

#endif
