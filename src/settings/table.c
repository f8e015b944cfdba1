#include "table.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "home.h"

const struct setting setting_table[] = {
#include "table.inc"
};
const size_t setting_count = sizeof setting_table / sizeof *setting_table;

static const struct {
    const char *on, *off;
} switch_words[] = {{"true", "false"}, {"1", "0"}, {"on", "off"}, {"yes", "no"}};

void settings_complain(const char *origin, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "vkmetal: %s: %s\n", origin, message);
}

const struct setting *setting_find(const char *key, const char *origin)
{
    char valid[256] = "";
    for (size_t i = 0; i < setting_count; i++) {
        if (strcasecmp(key, setting_table[i].key) == 0)
            return &setting_table[i];
        size_t used = strlen(valid);
        snprintf(valid + used, sizeof valid - used, "%s%s", i ? ", " : "", setting_table[i].key);
    }
    settings_complain(origin, "unknown setting \"%.100s\"; the settings are %s", key, valid);
    return NULL;
}

static bool read_switch_word(const char *text, bool *value)
{
    for (size_t i = 0; i < sizeof switch_words / sizeof *switch_words; i++) {
        bool on = strcasecmp(text, switch_words[i].on) == 0;
        if (on || strcasecmp(text, switch_words[i].off) == 0) {
            *value = on;
            return true;
        }
    }
    return false;
}

bool setting_is_switch_word(const char *text)
{
    return read_switch_word(text, &(bool){false});
}

bool setting_parse_switch(const struct setting *setting, const char *text, const char *origin,
                          bool *value)
{
    if (read_switch_word(text, value))
        return true;
    settings_complain(origin, "%s cannot be \"%.100s\"; use true, false, 1, 0, on, off, yes or no",
                      setting->key, text);
    return false;
}

static char **string_member(const struct setting *setting, struct settings *settings)
{
    return (char **)((char *)settings + setting->offset);
}

void setting_clear(const struct setting *setting, struct settings *settings)
{
    if (setting->kind == SETTING_SWITCH)
        return;
    free(*string_member(setting, settings));
    *string_member(setting, settings) = NULL;
}

VkResult setting_assign(const struct setting *setting, struct settings *settings, const char *text,
                        const char *origin)
{
    if (setting->kind == SETTING_SWITCH) {
        setting_parse_switch(setting, text, origin, (bool *)((char *)settings + setting->offset));
        return VK_SUCCESS;
    }
    char *copy = NULL;
    if (*text) {
        copy = setting->kind == SETTING_LIST ? strdup(text) : home_expand(text);
        if (!copy && errno != ENOENT)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        if (!copy) {
            settings_complain(origin, "cannot expand %s: %s", text, home_error(errno));
            return VK_SUCCESS;
        }
    }
    setting_clear(setting, settings);
    *string_member(setting, settings) = copy;
    return VK_SUCCESS;
}
