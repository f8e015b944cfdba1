/* The extensions' three commands as symbols. The layer links this library and must not link the
 * Vulkan loader, so the loader is looked up among what the program has loaded. */
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>

#include <vkmetal/commands.h>

#include "layer_link.h"

static const char *const loader_names[] = {"libvulkan.so.1", "libvulkan.1.dylib"};

static PFN_vkGetDeviceProcAddr find_loader(void)
{
    static _Atomic PFN_vkGetDeviceProcAddr known;
    PFN_vkGetDeviceProcAddr get = atomic_load(&known);
    for (size_t i = 0; !get && i < sizeof loader_names / sizeof *loader_names; i++) {
        /* Never closed, which keeps `known` valid. */
        void *loader = dlopen(loader_names[i], RTLD_LAZY | RTLD_NOLOAD);
        if (loader) {
            *(void **)&get = dlsym(loader, "vkGetDeviceProcAddr");
            atomic_store(&known, get);
        }
    }
    /* A loader by another name, or a driver that the program links directly. */
    if (!get)
        *(void **)&get = dlsym(RTLD_DEFAULT, "vkGetDeviceProcAddr");
    return get;
}

static PFN_vkVoidFunction find_command(VkDevice device, const char *name, const char *extension)
{
    const PFN_vkGetDeviceProcAddr get = device ? find_loader() : NULL;
    if (!get) {
        vkmtl_private_refuse(name, device ? "the program has loaded no Vulkan loader."
                                          : "the device is VK_NULL_HANDLE.");
        return NULL;
    }
    const PFN_vkVoidFunction command = get(device, name);
    if (!command) {
        char text[256];
        snprintf(text, sizeof text,
                 "the device has not enabled %s. Fix: enable it and start the program with vkmetal "
                 "run, or use vkmetal run --like-moltenvk.",
                 extension);
        vkmtl_private_refuse(name, text);
    }
    return command;
}

#define FIND_COMMAND(device, name, EXTENSION)                                                      \
    ((PFN_##name)find_command(device, #name, VK_EXT_##EXTENSION##_EXTENSION_NAME))

void vkExportMetalObjectsEXT(VkDevice device, VkExportMetalObjectsInfoEXT *pMetalObjectsInfo)
{
    const PFN_vkExportMetalObjectsEXT command =
        FIND_COMMAND(device, vkExportMetalObjectsEXT, METAL_OBJECTS);
    if (command)
        command(device, pMetalObjectsInfo);
}

VkResult vkGetMemoryMetalHandleEXT(VkDevice device,
                                   const VkMemoryGetMetalHandleInfoEXT *pGetMetalHandleInfo,
                                   void **pHandle)
{
    const PFN_vkGetMemoryMetalHandleEXT command =
        FIND_COMMAND(device, vkGetMemoryMetalHandleEXT, EXTERNAL_MEMORY_METAL);
    if (command)
        return command(device, pGetMetalHandleInfo, pHandle);
    if (pHandle)
        *pHandle = NULL;
    return VK_ERROR_EXTENSION_NOT_PRESENT;
}

VkResult
vkGetMemoryMetalHandlePropertiesEXT(VkDevice device, VkExternalMemoryHandleTypeFlagBits handleType,
                                    const void *pHandle,
                                    VkMemoryMetalHandlePropertiesEXT *pMemoryMetalHandleProperties)
{
    const PFN_vkGetMemoryMetalHandlePropertiesEXT command =
        FIND_COMMAND(device, vkGetMemoryMetalHandlePropertiesEXT, EXTERNAL_MEMORY_METAL);
    return command ? command(device, handleType, pHandle, pMemoryMetalHandleProperties)
                   : VK_ERROR_EXTENSION_NOT_PRESENT;
}
