/* The layer's one exported function, and the lookup of its hooks by name. */
#include <string.h>
#include <vulkan/vk_layer.h>

#include "core/device.h"
#include "entry/unserved.h"
#include "export/moltenvk.h"
#include "util/numbers.h"

struct hook {
    const char *name;
    const char *extension_name;
    PFN_vkVoidFunction function;
};

#define ROW(name, minor, suffix) {"vk" #name, "vk" #name suffix, (PFN_vkVoidFunction)hook_##name},
static const struct hook instance_hooks[] = {INSTANCE_COMMANDS(ROW, COMMAND_NOTHING)};
static const struct hook metal_hooks[] = {METAL_COMMANDS(ROW)};
static const struct hook debug_hooks[] = {DEBUG_COMMANDS(ROW)};
static const struct hook device_hooks[] = {DEBUG_COMMANDS(ROW)
                                               DEVICE_COMMANDS(ROW, COMMAND_NOTHING)};

#define FIND_HOOK(hooks, name) find_hook(hooks, COUNT_OF(hooks), name)

static PFN_vkVoidFunction find_hook(const struct hook *hooks, size_t count, const char *name)
{
    /* Loaders ask for hundreds of names per device, so most rows must fail without a call. */
    if (strnlen(name, 6) < 6)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (memcmp(name + 2, hooks[i].name + 2, 4) == 0 &&
            (strcmp(name, hooks[i].name) == 0 || strcmp(name, hooks[i].extension_name) == 0))
            return hooks[i].function;
    }
    return NULL;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc_addr(VkDevice handle,
                                                                     const char *name)
{
    struct device *device = handle ? device_of(handle) : NULL;
    if (!device)
        return NULL;
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_device_proc_addr;

    const PFN_vkVoidFunction next = device->get_next(handle, name);
    const PFN_vkVoidFunction metal = FIND_HOOK(metal_hooks, name);
    if (metal) {
        const bool is_export = metal == (PFN_vkVoidFunction)hook_ExportMetalObjectsEXT;
        if (is_export ? device->serves_objects : device->handle_types != 0)
            return metal;
        /* The driver's extension may be on only for the layer's own use. */
        const bool is_drivers = next && (is_export || !driver_gets_handle_types(device->driver));
        return is_drivers ? next : unserved_metal_command(device, name);
    }
    if (!next)
        return moltenvk_device_command(device, name);
    if (!device_is_served(device))
        return unserved_command(device, name, next);
    const PFN_vkVoidFunction hook = FIND_HOOK(device_hooks, name);
    return hook ? hook : next;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_instance_proc_addr(VkInstance handle,
                                                                       const char *name)
{
    if (strcmp(name, "vkGetInstanceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_instance_proc_addr;
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_device_proc_addr;
    if (strcmp(name, "vkCreateInstance") == 0)
        return (PFN_vkVoidFunction)hook_CreateInstance;
    if (strcmp(name, "vkCreateDevice") == 0)
        return (PFN_vkVoidFunction)hook_CreateDevice;

    struct instance *instance = handle ? instance_of(handle) : NULL;
    if (!instance)
        return NULL;
    PFN_vkVoidFunction hook = FIND_HOOK(metal_hooks, name);
    if (hook)
        return hook;
    const PFN_vkVoidFunction next = instance->get_next(handle, name);
    if (!next)
        return moltenvk_instance_command(instance, name);
    hook = FIND_HOOK(instance_hooks, name);
    if (!hook)
        hook = FIND_HOOK(debug_hooks, name);
    return hook ? hook : next;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_physical_device_proc_addr(VkInstance handle,
                                                                              const char *name)
{
    struct instance *instance = handle ? instance_of(handle) : NULL;
    if (!instance)
        return NULL;
    unserved_note_lookup(instance, name);
    const PFN_vkVoidFunction next =
        instance->get_next_physical ? instance->get_next_physical(handle, name) : NULL;
    return next ? next : moltenvk_physical_device_command(instance, name);
}

__attribute__((visibility("default"))) VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    if (!pVersionStruct || pVersionStruct->sType != LAYER_NEGOTIATE_INTERFACE_STRUCT ||
        pVersionStruct->loaderLayerInterfaceVersion < 2)
        return VK_ERROR_INITIALIZATION_FAILED;
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = get_instance_proc_addr;
    pVersionStruct->pfnGetDeviceProcAddr = get_device_proc_addr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = get_physical_device_proc_addr;
    return VK_SUCCESS;
}
