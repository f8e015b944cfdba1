/* NSProcessInfo. */
#include <Foundation/NSProcessInfo.h>
#include <errno.h>
#include <mach-o/dyld.h>
#include <unistd.h>

#include "foundation/array.h"
#include "foundation/dictionary.h"
#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "runtime/framework.h"
#include "system/clock.h"
#include "system/thread.h"

static const NSOperatingSystemVersion system_version = {__MAC_OS_X_VERSION_MAX_ALLOWED / 10000, 0,
                                                        0};
static char **arguments;

/* glibc gives a constructor the arguments of main(). */
__attribute__((constructor)) static void keep_arguments(int count UNUSED, char **values)
{
    arguments = values;
}

/* Text that is not UTF-8 is left out, here and of the environment. */
static struct array *get_arguments(id self, SELECTOR)
{
    struct array *array = array_with(THIS_METHOD, NULL, 0);
    for (char **at = arguments; array && *at; at++) {
        const struct string *text = string_with_bytes(THIS_METHOD, *at, strlen(*at));
        if (text && !items_append(THIS_METHOD, &array->items, text))
            return NULL;
    }
    return array;
}

static struct dictionary *get_environment(id self, SELECTOR)
{
    struct dictionary *table = dictionary_with(THIS_METHOD, NULL, NULL, 0);
    for (char **at = environ; table && at && *at; at++) {
        const size_t size = strcspn(*at, "=");
        const char *text = *at + size + ((*at)[size] == '=');
        const struct string *name = string_with_bytes(THIS_METHOD, *at, size);
        const struct string *value = string_with_bytes(THIS_METHOD, text, strlen(text));
        if (name && value && !dictionary_put(THIS_METHOD, table, name, value))
            return NULL;
    }
    return table;
}

int _NSGetExecutablePath(char *path, uint32_t *capacity) /* NOLINT(bugprone-reserved-identifier) */
{
    char found[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", found, sizeof(found));
    if (length < 0 || !REQUIRE(THIS_FUNCTION, capacity, "the capacity is NULL"))
        return -1;
    if (!path || length >= *capacity) {
        *capacity = (uint32_t)length + 1;
        return -1;
    }
    *(char *)mempcpy(path, found, (size_t)length) = '\0';
    return 0;
}

static BOOL is_at_least(id self UNUSED, SELECTOR, NSOperatingSystemVersion wanted)
{
    return (BOOL)(wanted.majorVersion < system_version.majorVersion ||
                  (wanted.majorVersion == system_version.majorVersion && wanted.minorVersion <= 0 &&
                   wanted.patchVersion <= 0));
}

SHARED_INSTANCE(get_shared)
GETTER(get_name, object, struct string *,
       autorelease(string_new(THIS_METHOD, program_invocation_short_name)))
GETTER(get_identifier, object, int, getpid())
GETTER(get_processors, object, NSUInteger, (NSUInteger)sysconf(_SC_NPROCESSORS_CONF))
GETTER(get_active_processors, object, NSUInteger, processor_count())
GETTER(get_memory, object, unsigned long long,
       (unsigned long long)(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)))
GETTER(get_uptime, object, NSTimeInterval, (double)clock_now() / 1e9)
GETTER(get_version, object, NSOperatingSystemVersion, system_version)

PUBLIC_CLASS(NSProcessInfo);
static struct class_spec process_info_class = {
    .name = "NSProcessInfo",
    .parent = &object_class,
    .methods =
        (const struct method[]){
            METHOD("arguments", get_arguments),
            METHOD("environment", get_environment),
            METHOD("processName", get_name),
            METHOD("processIdentifier", get_identifier),
            METHOD("processorCount", get_processors),
            METHOD("activeProcessorCount", get_active_processors),
            METHOD("physicalMemory", get_memory),
            METHOD("systemUptime", get_uptime),
            METHOD("operatingSystemVersion", get_version),
            METHOD("isOperatingSystemAtLeastVersion:", is_at_least),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("processInfo", get_shared), {0}},
};

FRAMEWORK(process_info, .level = LEVEL_FOUNDATION, .classes = CLASSES(&process_info_class));
