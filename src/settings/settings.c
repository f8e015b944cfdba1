#include "settings.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "sources.h"
#include "table.h"

#define VARIABLE_PREFIX "VKMETAL_"
/* Left to test programs. */
#define RESERVED_PREFIX "VKMETAL_TEST_"
#define LIST_SEPARATORS ",;: \t"

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static VkResult read_environment(struct settings *settings)
{
    for (char **entry = environ; entry && *entry; entry++) {
        if (!starts_with(*entry, VARIABLE_PREFIX) || starts_with(*entry, RESERVED_PREFIX))
            continue;
        const char *equals = strchr(*entry, '=');
        if (!equals || !equals[1])
            continue;
        char name[128];
        snprintf(name, sizeof name, "%.*s", (int)(equals - *entry), *entry);
        const struct setting *setting = setting_find(name + strlen(VARIABLE_PREFIX), name);
        if (setting && setting_assign(setting, settings, equals + 1, name) != VK_SUCCESS)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    return VK_SUCCESS;
}

VkResult settings_init(struct settings *settings, const VkInstanceCreateInfo *create_info)
{
    *settings = (struct settings){0};
    VkResult result = create_info ? settings_read_structures(settings, create_info) : VK_SUCCESS;

    /* Settings name files to write, so a set-ID program takes none from its caller. */
    if (getuid() == geteuid() && getgid() == getegid()) {
        if (result == VK_SUCCESS)
            result = settings_read_file(settings);
        if (result == VK_SUCCESS)
            result = read_environment(settings);
    }
    if (result != VK_SUCCESS)
        settings_finish(settings);
    return result;
}

void settings_finish(struct settings *settings)
{
    for (size_t i = 0; i < setting_count; i++)
        setting_clear(&setting_table[i], settings);
}

/* Moves `*item` to the list's next item and returns its length: 0 at the end. */
static size_t next_item(const char **item)
{
    *item += strspn(*item, LIST_SEPARATORS);
    return strcspn(*item, LIST_SEPARATORS);
}

static bool item_names_rule(const char *item, size_t length, const char *vuid)
{
    size_t vuid_length = strlen(vuid);
    if (length > vuid_length)
        return false;
    const char *ending = vuid + vuid_length - length;
    return strncasecmp(ending, item, length) == 0 && (ending == vuid || ending[-1] == '-');
}

bool settings_mutes(const struct settings *settings, const char *vuid)
{
    const char *item = settings->mute ? settings->mute : "";
    for (size_t length; (length = next_item(&item)); item += length) {
        if (item_names_rule(item, length, vuid))
            return true;
    }
    return false;
}

void settings_check_mute(const struct settings *settings, const char *const *vuids, size_t count)
{
    const char *item = settings->mute ? settings->mute : "";
    for (size_t length; (length = next_item(&item)); item += length) {
        size_t rule = 0;
        while (rule < count && !item_names_rule(item, length, vuids[rule]))
            rule++;
        if (rule == count)
            settings_complain("mute",
                              "\"%.*s\" names no rule; give a VUID from a report or from "
                              "rules.md, whole or by its ending, such as 06791",
                              (int)length, item);
    }
}
