#include "info_print.h"

#include <stdio.h>

#ifdef __APPLE__
#define METAL_RUNTIME "Apple"
#else
#define METAL_RUNTIME "hostmetal"
#endif

static const struct {
    const char *name;
    bool is_handle_type;
} capabilities[CAPABILITY_COUNT] = {
    [CAPABILITY_METAL_OBJECTS] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME, false},
    [CAPABILITY_EXTERNAL_MEMORY_METAL] = {VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME, false},
    [CAPABILITY_BUFFER_HANDLES] = {"MTLBuffer", true},
    [CAPABILITY_TEXTURE_HANDLES] = {"MTLTexture", true},
    [CAPABILITY_HEAP_HANDLES] = {"MTLHeap", true},
};

/* NULL when nobody provides it. */
static const char *provider(const struct info *info, uint32_t device, size_t capability)
{
    if (!info->layered.devices[device].has[capability])
        return NULL;
    return info->bare.devices[device].has[capability] ? "driver" : "vkmetal";
}

/* Why the layer adds nothing to a device; NULL when it adds something. */
static const char *reason_for_nothing(const struct info *info, uint32_t device)
{
    const struct probed_device *bare = &info->bare.devices[device];
    bool has_all = true;
    for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
        if (info->layered.devices[device].has[i] && !bare->has[i])
            return NULL;
        has_all = has_all && bare->has[i];
    }
    if (has_all)
        return "the driver has both extensions itself";
    if (!bare->has_host_import && !bare->has_timelines)
        return "the driver lacks VK_EXT_external_memory_host and timeline semaphores";
    if (!bare->has_host_import)
        return "the driver lacks VK_EXT_external_memory_host";
    if (!bare->has_timelines)
        return "the driver lacks timeline semaphores";
    return "the layer found no Metal device, or no way to import its memory";
}

static void print_version(uint32_t version)
{
    printf("%u.%u.%u", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
           VK_API_VERSION_PATCH(version));
}

void info_print_text(const struct info *info)
{
    puts("vkmetal " VKMETAL_VERSION ", Metal runtime: " METAL_RUNTIME);
    for (uint32_t device = 0; device < info->bare.count; device++) {
        const struct probed_device *bare = &info->bare.devices[device];
        printf("\n%s\n  Vulkan ", bare->properties.deviceName);
        print_version(bare->properties.apiVersion);
        if (*bare->driver.driverName)
            printf(", %s", bare->driver.driverName);
        if (*bare->driver.driverInfo)
            printf(", %s", bare->driver.driverInfo);
        putchar('\n');
        for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
            const char *source = provider(info, device, i);
            int indent = capabilities[i].is_handle_type ? 4 : 2;
            printf("%*s%-*s%s%s\n", indent, "", 34 - indent, capabilities[i].name,
                   source ? "from " : "not offered", source ? source : "");
        }
        const char *reason = reason_for_nothing(info, device);
        if (reason)
            printf("  vkmetal adds nothing: %s.\n", reason);
    }
}

static void print_json_member(const char *indent, const char *name, const char *value)
{
    printf("%s\"%s\": ", indent, name);
    if (!value) {
        fputs("null", stdout);
        return;
    }
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)value; *at; at++) {
        if (*at < 0x20 || *at == '"' || *at == '\\')
            printf("\\u%04x", *at);
        else
            putchar(*at);
    }
    putchar('"');
}

static void print_json_providers(const struct info *info, uint32_t device, bool handle_types)
{
    printf(",\n      \"%s\": {", handle_types ? "handle_types" : "extensions");
    const char *separator = "\n        ";
    for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
        if (capabilities[i].is_handle_type != handle_types)
            continue;
        print_json_member(separator, capabilities[i].name, provider(info, device, i));
        separator = ",\n        ";
    }
    fputs("\n      }", stdout);
}

void info_print_json(const struct info *info)
{
    print_json_member("{\n  ", "version", VKMETAL_VERSION);
    print_json_member(",\n  ", "metal_runtime", METAL_RUNTIME);
    fputs(",\n  \"devices\": [", stdout);
    for (uint32_t device = 0; device < info->bare.count; device++) {
        const struct probed_device *bare = &info->bare.devices[device];
        printf("%s\n    {", device ? "," : "");
        print_json_member("\n      ", "name", bare->properties.deviceName);
        print_json_member(",\n      ", "driver_name", bare->driver.driverName);
        print_json_member(",\n      ", "driver_info", bare->driver.driverInfo);
        fputs(",\n      \"api_version\": \"", stdout);
        print_version(bare->properties.apiVersion);
        putchar('"');
        print_json_providers(info, device, false);
        print_json_providers(info, device, true);
        print_json_member(",\n      ", "reason", reason_for_nothing(info, device));
        fputs("\n    }", stdout);
    }
    puts("\n  ]\n}");
}
