#include "core/instance.h"

#include <dlfcn.h>
#include <stdio.h>

#include "checks/creation.h"
#include "checks/messenger.h"
#include "core/driver.h"
#include "entry/live_objects.h"
#include "export/moltenvk.h"
#include "util/name_list.h"

/* Blocks and deallocators that Metal holds point into this library, and can outlive
 * the instance. */
static void stay_loaded(void)
{
    Dl_info self;
    if (dladdr(&registry, &self))
        (void)dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

static void instance_free(struct instance *instance)
{
    MAP_FOR_EACH (struct driver, driver, &instance->drivers)
        driver_free(driver);
    map_finish(&instance->drivers);
    pthread_mutex_destroy(&instance->drivers_lock);
    reporter_free(instance->reporter);
    settings_finish(&instance->settings);
    host_free(instance->object.name);
    host_free(instance);
}

static struct instance *instance_new(const VkInstanceCreateInfo *info,
                                     const VkAllocationCallbacks *callbacks)
{
    struct instance *instance =
        host_alloc(callbacks, sizeof(*instance), VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE);
    if (!instance)
        return NULL;
    if (settings_init(&instance->settings, info) != VK_SUCCESS) {
        host_free(instance);
        return NULL;
    }
    report_check_mute(&instance->settings);
    instance->object.kind = OBJECT_INSTANCE;
    if (callbacks) {
        instance->callbacks_copy = *callbacks;
        instance->callbacks = &instance->callbacks_copy;
    }
    instance->api_version = info->pApplicationInfo ? info->pApplicationInfo->apiVersion : 0;
    pthread_mutex_init(&instance->drivers_lock, NULL);
    instance->reporter = reporter_new(info, callbacks);
    if (!instance->reporter) {
        instance_free(instance);
        return NULL;
    }
    return instance;
}

/* Takes this layer's link off the loader's list, as every layer must. */
static bool take_link(struct instance *instance, const VkInstanceCreateInfo *info)
{
    CHAIN_FOR_EACH (link, info->pNext) {
        VkLayerInstanceCreateInfo *loader = (VkLayerInstanceCreateInfo *)link;
        if (link->sType != VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO ||
            loader->function != VK_LAYER_LINK_INFO)
            continue;
        instance->get_next = loader->u.pLayerInfo->pfnNextGetInstanceProcAddr;
        instance->get_next_physical = loader->u.pLayerInfo->pfnNextGetPhysicalDeviceProcAddr;
        loader->u.pLayerInfo = loader->u.pLayerInfo->pNext;
        return true;
    }
    return false;
}

static VkResult create_below(struct instance *instance, const VkInstanceCreateInfo *info,
                             VkInstance *handle)
{
    const struct call call = {.instance = instance, .name = "vkCreateInstance"};
    struct creation creation;
    VkResult result = creation_init(&creation, &call, CREATES_INSTANCE, info->pNext);
    instance->declared = creation.declared;

    /* A 1.0 program needs these for the layer's queries; they are harmless to later versions. */
    struct name_list extensions;
    if (!name_list_init(&extensions, info->ppEnabledExtensionNames, info->enabledExtensionCount,
                        instance->callbacks))
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result == VK_SUCCESS) {
        name_list_add(&extensions, VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME);
        name_list_add(&extensions, VK_KHR_EXTERNAL_MEMORY_CAPABILITIES_EXTENSION_NAME);
        VkInstanceCreateInfo below = *info;
        below.pNext = creation.chain.first;
        below.ppEnabledExtensionNames = extensions.names;
        below.enabledExtensionCount = extensions.count;
        const PFN_vkCreateInstance create =
            (PFN_vkCreateInstance)instance->get_next(NULL, "vkCreateInstance");
        result = create(&below, instance->callbacks, handle);
    }
    name_list_finish(&extensions);
    creation_finish(&creation);
    return result;
}

VkResult hook_CreateInstance(const VkInstanceCreateInfo *info,
                             const VkAllocationCallbacks *callbacks, VkInstance *handle)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, stay_loaded);

    /* Settings and messengers come from the chain, so there is nowhere else to report this. */
    size_t length = 0;
    if (chain_measure(info->pNext, CHAIN_MAX_LINKS, &length) != CHAIN_FINITE) {
        fprintf(stderr,
                "vkmetal: vkmetal-chain: vkCreateInstance: the pNext chain is cyclic, or has more "
                "than %d structures.\n",
                CHAIN_MAX_LINKS);
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    struct instance *instance = instance_new(info, callbacks);
    if (!instance)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkResult result = take_link(instance, info) ? create_below(instance, info, handle)
                                                : VK_ERROR_INITIALIZATION_FAILED;
    if (result == VK_SUCCESS) {
        instance->object.handle = HANDLE_BITS(*handle);
        /* Now, not on first use: later lookups would start from the top of the layer stack. */
        instance_commands_load(&instance->next, *handle, instance->get_next, instance->api_version);
#define LOAD(name, minor, suffix)                                                                  \
    instance->debug_next.name = (PFN_vk##name)instance->get_next(*handle, "vk" #name);
        DEBUG_COMMANDS(LOAD)
        if (registry_add_instance(*handle, instance)) {
            if (instance->settings.like_moltenvk)
                moltenvk_serve_symbols();
            live_objects_watch_exit();
            return VK_SUCCESS;
        }
        instance->next.DestroyInstance(*handle, callbacks);
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    instance_free(instance);
    return result;
}

void hook_DestroyInstance(VkInstance handle, const VkAllocationCallbacks *callbacks)
{
    struct instance *instance = handle ? instance_of(handle) : NULL;
    if (!instance)
        return;
    registry_remove_instance(handle);
    instance->next.DestroyInstance(handle, callbacks);
    instance_free(instance);
}
