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

static bool adds_something(const struct info *info, uint32_t device)
{
    for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
        if (info->layered.devices[device].has[i] && !info->bare.devices[device].has[i])
            return true;
    }
    return false;
}

/* Why the layer adds nothing to a device; NULL when it adds something. */
static const char *reason_for_nothing(const struct info *info, uint32_t device)
{
    const struct probed_device *bare = &info->bare.devices[device];
    if (adds_something(info, device))
        return NULL;
    if (bare->has[CAPABILITY_METAL_OBJECTS] && bare->has[CAPABILITY_EXTERNAL_MEMORY_METAL])
        return "the driver has both extensions itself";
    if (!bare->has_timelines)
        return "the driver lacks timeline semaphores";
    return "it has no Metal device with shared storage for textures and heaps, which Intel and AMD "
           "Macs lack";
}

enum backing {
    BACKING_HEAP,
    BACKING_ALIAS,
    BACKING_COPY,
    BACKING_COUNT
};

static const struct {
    const char *key, *label, *if_absent;
} backings[BACKING_COUNT] = {
    [BACKING_HEAP] = {"heap", "driver's heap", "the driver exports no MTLHeap"},
    [BACKING_ALIAS] = {"alias", "host alias", "the driver lacks VK_EXT_external_memory_host"},
    [BACKING_COPY] = {"copy", "copy", NULL},
};

static bool has_backing(const struct info *info, uint32_t device, size_t backing)
{
    const struct probed_device *bare = &info->bare.devices[device];
    const bool has[BACKING_COUNT] = {
        [BACKING_HEAP] = bare->has[CAPABILITY_HEAP_HANDLES],
        [BACKING_ALIAS] = bare->has_host_import,
        [BACKING_COPY] = true,
    };
    return adds_something(info, device) && has[backing];
}

/* What the layer cannot share on a device that it serves; NULL if there is nothing. */
static const char *not_offered(const struct info *info, uint32_t device)
{
    return adds_something(info, device) && !has_backing(info, device, BACKING_HEAP)
               ? "multisampled images"
               : NULL;
}

static void print_backings(const struct info *info, uint32_t device)
{
    puts("  Backings");
    for (size_t i = 0; i < BACKING_COUNT; i++) {
        const bool has = has_backing(info, device, i);
        printf("    %-30s%s%s\n", backings[i].label,
               has ? "yes" : "no: ", has ? "" : backings[i].if_absent);
    }
    const char *missing = not_offered(info, device);
    if (missing)
        printf("  Not offered: %s, which only the driver's heap can share.\n", missing);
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
        else
            print_backings(info, device);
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

static void print_json_backings(const struct info *info, uint32_t device)
{
    fputs(",\n      \"backings\": {", stdout);
    for (size_t i = 0; i < BACKING_COUNT; i++)
        printf("%s\n        \"%s\": %s", i ? "," : "", backings[i].key,
               has_backing(info, device, i) ? "true" : "false");
    fputs("\n      },\n      \"not_offered\": [", stdout);
    const char *missing = not_offered(info, device);
    if (missing)
        printf("\"%s\"", missing);
    putchar(']');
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
        print_json_backings(info, device);
        print_json_member(",\n      ", "reason", reason_for_nothing(info, device));
        fputs("\n    }", stdout);
    }
    puts("\n  ]\n}");
}
