/* Settings from vk_layer_settings.txt, which other layers share. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "home.h"
#include "sources.h"
#include "table.h"
#include "text.h"

#define FILE_NAME "vk_layer_settings.txt"
#define KEY_PREFIX "vkmetal_interop."
#define PATH_VARIABLE "VK_LAYER_SETTINGS_PATH"

enum {
    MAX_FILE_SIZE = 16 << 20,
};

static bool exists_in(const char *folder, const char *rest, char path[PATH_MAX])
{
    return folder && *folder && snprintf(path, PATH_MAX, "%s/%s", folder, rest) < PATH_MAX &&
           access(path, F_OK) == 0;
}

static bool find_named_file(const char *named, char path[PATH_MAX])
{
    struct stat status;
    if (stat(named, &status) != 0) {
        settings_complain(PATH_VARIABLE, "cannot read %s: %s", named, strerror(errno));
        return false;
    }
    if (S_ISDIR(status.st_mode))
        return exists_in(named, FILE_NAME, path);
    return snprintf(path, PATH_MAX, "%s", named) < PATH_MAX;
}

/* In the order of Khronos' layers: Vulkan Configurator's file, the named one, the local one. */
static bool find_file(char path[PATH_MAX])
{
    const char *data_home = getenv("XDG_DATA_HOME");
    if (data_home && *data_home
            ? exists_in(data_home, "vulkan/settings.d/" FILE_NAME, path)
            : exists_in(getenv("HOME"), ".local/share/vulkan/settings.d/" FILE_NAME, path))
        return true;

    const char *named = getenv(PATH_VARIABLE);
    if (!named || !*named)
        return exists_in(".", FILE_NAME, path);
    char *expanded = home_expand(named);
    if (!expanded) {
        settings_complain(PATH_VARIABLE, "cannot expand %s: %s", named, home_error(errno));
        return false;
    }
    const bool found = find_named_file(expanded, path);
    free(expanded);
    return found;
}

/* NULL with errno set on failure. */
static char *load_text(int descriptor)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return NULL;
    if (status.st_size > MAX_FILE_SIZE) {
        errno = EFBIG;
        return NULL;
    }
    size_t capacity = (size_t)status.st_size, size = 0;
    uint8_t *bytes = malloc(capacity + 1);
    if (!bytes)
        return NULL;
    ssize_t got = 0;
    while (size < capacity && (got = read(descriptor, bytes + size, capacity - size)) > 0)
        size += (size_t)got;
    char *text = got < 0 ? NULL : text_decode(bytes, size);
    int error = errno;
    free(bytes);
    errno = error;
    return text;
}

/* Drops quotes and a comment. A # starts one only outside quotes and after a space. */
static char *bare_value(char *value)
{
    value = text_trim(value);
    char *closing = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
    if (closing) {
        char *rest = text_trim(closing + 1);
        if (!*rest || *rest == '#') {
            *closing = '\0';
            return value + 1;
        }
    }
    for (char *at = value; *at; at++) {
        if (*at == '#' && (at == value || at[-1] == ' ' || at[-1] == '\t')) {
            *at = '\0';
            break;
        }
    }
    return text_trim(value);
}

static VkResult read_line(struct settings *settings, char *line, const char *origin)
{
    line = text_trim(line);
    if (strncasecmp(line, KEY_PREFIX, strlen(KEY_PREFIX)) != 0) {
        if (strncasecmp(line, "vkmetal", 7) == 0 || strncasecmp(line, "VK_LAYER_VKMETAL", 16) == 0)
            settings_complain(origin, "write it as " KEY_PREFIX "NAME = VALUE");
        return VK_SUCCESS;
    }
    char *equals = strchr(line, '=');
    if (!equals) {
        settings_complain(origin, "no \"=\"; write it as " KEY_PREFIX "NAME = VALUE");
        return VK_SUCCESS;
    }
    *equals = '\0';
    const struct setting *setting = setting_find(text_trim(line + strlen(KEY_PREFIX)), origin);
    if (!setting)
        return VK_SUCCESS;
    const char *value = bare_value(equals + 1);
    if (text_is_utf8(value))
        return setting_assign(setting, settings, value, origin);
    settings_complain(origin, "the value of %s is not Unicode; save the file as UTF-8",
                      setting->key);
    return VK_SUCCESS;
}

VkResult settings_read_file(struct settings *settings)
{
    char path[PATH_MAX];
    if (!find_file(path))
        return VK_SUCCESS;

    /* Not blocking, in case the name is a pipe's. */
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    char *text = descriptor < 0 ? NULL : load_text(descriptor);
    int error = errno;
    if (descriptor >= 0)
        close(descriptor);
    if (!text) {
        if (error == ENOMEM)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        settings_complain(path, "ignored: %s",
                          error == EILSEQ ? "not UTF-8, UTF-16 or UTF-32 text" : strerror(error));
        return VK_SUCCESS;
    }

    VkResult result = VK_SUCCESS;
    char *rest = text;
    for (unsigned number = 1; rest && result == VK_SUCCESS; number++) {
        char origin[PATH_MAX + 16];
        snprintf(origin, sizeof origin, "%s:%u", path, number);
        result = read_line(settings, strsep(&rest, "\n"), origin);
    }
    free(text);
    return result;
}
