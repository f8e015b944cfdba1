#include "core/commands.h"

#include <stdbool.h>

/* The validation layer objects to a core command on an older version, so the name matters. The
 * other name is the fallback for a program that does not mind. */
#define LOAD(name, minor, suffix)                                                                  \
    commands->name = (PFN_vk##name)load(&source, minor, "vk" #name, "vk" #name suffix);

struct source {
    VkInstance instance;
    PFN_vkGetInstanceProcAddr get_from_instance;
    VkDevice device;
    PFN_vkGetDeviceProcAddr get_from_device;
    uint32_t api_version;
};

static PFN_vkVoidFunction fetch(const struct source *source, const char *name)
{
    if (source->get_from_device)
        return source->get_from_device(source->device, name);
    return source->get_from_instance ? source->get_from_instance(source->instance, name) : NULL;
}

static PFN_vkVoidFunction load(const struct source *source, uint32_t minor, const char *core_name,
                               const char *extension_name)
{
    const bool is_core = VK_API_VERSION_MINOR(source->api_version) >= minor;
    const PFN_vkVoidFunction function = fetch(source, is_core ? core_name : extension_name);
    return function || minor == 0 ? function : fetch(source, is_core ? extension_name : core_name);
}

void instance_commands_load(struct instance_commands *commands, VkInstance instance,
                            PFN_vkGetInstanceProcAddr get, uint32_t api_version)
{
    const struct source source = {
        .instance = instance, .get_from_instance = get, .api_version = api_version};
    INSTANCE_COMMANDS(LOAD, LOAD)
}

void device_commands_load(struct device_commands *commands, VkDevice device,
                          PFN_vkGetDeviceProcAddr get, uint32_t api_version)
{
    const struct source source = {
        .device = device, .get_from_device = get, .api_version = api_version};
    ALL_DEVICE_COMMANDS(LOAD, LOAD)
}
