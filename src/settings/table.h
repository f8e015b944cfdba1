/* What each setting is called, and how its value is read from text. */
#ifndef VKMETAL_SETTINGS_TABLE_H
#define VKMETAL_SETTINGS_TABLE_H

#include <stddef.h>

#include "settings.h"

enum setting_kind {
    SETTING_SWITCH,
    SETTING_FOLDER,
    SETTING_FILE,
    SETTING_LIST,
};

struct setting {
    const char *key;
    const char *variable;
    const char *flag;
    const char *description;
    enum setting_kind kind;
    size_t offset; /* of its member in struct settings */
};

extern const struct setting setting_table[];
extern const size_t setting_count;

/* Ignores letter case. An unknown key gives NULL and a complaint that starts with `origin`. */
const struct setting *setting_find(const char *key, const char *origin);

bool setting_is_switch_word(const char *text);

/* False if `text` is no word for on or off, with a complaint that starts with `origin`. */
bool setting_parse_switch(const struct setting *setting, const char *text, const char *origin,
                          bool *value);

/* Sets one member from text, in which a path may start with ~. A bad value is complained of and
 * leaves the member as it was. */
VkResult setting_assign(const struct setting *setting, struct settings *settings, const char *text,
                        const char *origin);

/* Frees the member's string, if it has one. */
void setting_clear(const struct setting *setting, struct settings *settings);

/* Prints "vkmetal: ORIGIN: MESSAGE" on stderr. */
__attribute__((format(printf, 2, 3))) void settings_complain(const char *origin, const char *format,
                                                             ...);

#endif
