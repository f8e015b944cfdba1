#include "glue.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <vulkan/vk_layer.h>

/* The loader's own answers change once an instance is complete, so these are fetched up front. */
static const char *const instance_commands[] = {
    "vkDestroyInstance",
    "vkEnumerateDeviceExtensionProperties",
    "vkGetPhysicalDeviceExternalBufferProperties",
    "vkGetPhysicalDeviceFeatures",
    "vkGetPhysicalDeviceFeatures2",
    "vkGetPhysicalDeviceFormatProperties",
    "vkGetPhysicalDeviceFormatProperties2",
    "vkGetPhysicalDeviceImageFormatProperties",
    "vkGetPhysicalDeviceImageFormatProperties2",
    "vkGetPhysicalDeviceMemoryProperties",
    "vkGetPhysicalDeviceMemoryProperties2",
    "vkGetPhysicalDeviceProperties",
    "vkGetPhysicalDeviceProperties2",
    "vkGetPhysicalDeviceQueueFamilyProperties",
    "vkGetPhysicalDeviceQueueFamilyProperties2",
};

/* An instance or a device. Its children carry the same key. */
struct owner {
    const void *key;
    VkInstance instance;
    VkDevice device;
    PFN_vkGetInstanceProcAddr next_instance_proc;
    PFN_vkGetDeviceProcAddr next_device_proc;
    PFN_vkVoidFunction commands[COUNT_OF(instance_commands)];
};

static struct owner owners[64];
static pthread_mutex_t owners_lock = PTHREAD_MUTEX_INITIALIZER;

static const void *key_of(const void *dispatchable)
{
    return *(const void *const *)dispatchable;
}

static struct owner *slot_with_key(const void *key)
{
    for (size_t i = 0; i < COUNT_OF(owners); i++) {
        if (owners[i].key == key)
            return &owners[i];
    }
    fputs("test layer: an unknown handle, or too many instances and devices\n", stderr);
    abort();
}

static struct owner owner_of(const void *dispatchable)
{
    pthread_mutex_lock(&owners_lock);
    struct owner owner = *slot_with_key(key_of(dispatchable));
    pthread_mutex_unlock(&owners_lock);
    return owner;
}

static void replace_owner(const void *key, struct owner owner)
{
    pthread_mutex_lock(&owners_lock);
    *slot_with_key(key) = owner;
    pthread_mutex_unlock(&owners_lock);
}

void *find_structure(const void *chain, VkStructureType type)
{
    VkBaseOutStructure *link = (VkBaseOutStructure *)chain;
    while (link && link->sType != type)
        link = link->pNext;
    return link;
}

PFN_vkVoidFunction find_hook(const struct hook *hooks, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(hooks[i].name);
        if (strncmp(name, hooks[i].name, length) == 0 &&
            (name[length] == '\0' || strcmp(name + length, "KHR") == 0))
            return hooks[i].function;
    }
    return NULL;
}

static PFN_vkVoidFunction ask_next(const struct owner *owner, const char *name)
{
    return owner->device ? owner->next_device_proc(owner->device, name)
                         : owner->next_instance_proc(owner->instance, name);
}

static PFN_vkVoidFunction ask_next_by_either_name(const struct owner *owner, const char *name,
                                                  bool prefers_extension)
{
    char extension_name[VK_MAX_EXTENSION_NAME_SIZE];
    snprintf(extension_name, sizeof extension_name, "%sKHR", name);
    PFN_vkVoidFunction function = ask_next(owner, prefers_extension ? extension_name : name);
    return function ? function : ask_next(owner, prefers_extension ? name : extension_name);
}

PFN_vkVoidFunction next_command(const void *dispatchable, const char *name)
{
    struct owner owner = owner_of(dispatchable);
    if (owner.device)
        return ask_next_by_either_name(&owner, name, false);
    for (size_t i = 0; i < COUNT_OF(instance_commands); i++) {
        if (strcmp(name, instance_commands[i]) == 0)
            return owner.commands[i];
    }
    return NULL;
}

VKAPI_ATTR VkResult VKAPI_CALL glue_create_instance(const VkInstanceCreateInfo *info,
                                                    const VkAllocationCallbacks *allocator,
                                                    VkInstance *instance)
{
    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO;
    VkLayerInstanceCreateInfo *link = find_structure(info->pNext, type);
    while (link && link->function != VK_LAYER_LINK_INFO)
        link = find_structure(link->pNext, type);
    if (!link)
        return VK_ERROR_INITIALIZATION_FAILED;
    struct owner owner = {.next_instance_proc = link->u.pLayerInfo->pfnNextGetInstanceProcAddr};
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    VkResult result =
        ((PFN_vkCreateInstance)ask_next(&owner, "vkCreateInstance"))(info, allocator, instance);
    if (result != VK_SUCCESS)
        return result;
    owner.key = key_of(*instance);
    owner.instance = *instance;
    /* The validation layer objects to a core command on an older version. */
    const bool is_1_0 =
        !info->pApplicationInfo || info->pApplicationInfo->apiVersion < VK_API_VERSION_1_1;
    for (size_t i = 0; i < COUNT_OF(instance_commands); i++)
        owner.commands[i] = ask_next_by_either_name(&owner, instance_commands[i], is_1_0);
    replace_owner(NULL, owner);
    return VK_SUCCESS;
}

static VKAPI_ATTR void VKAPI_CALL destroy_instance(VkInstance instance,
                                                   const VkAllocationCallbacks *allocator)
{
    PFN_vkDestroyInstance destroy = NEXT(instance, DestroyInstance);
    replace_owner(key_of(instance), (struct owner){0});
    destroy(instance, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL glue_create_device(VkPhysicalDevice physical,
                                                  const VkDeviceCreateInfo *info,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkDevice *device)
{
    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
    VkLayerDeviceCreateInfo *link = find_structure(info->pNext, type);
    while (link && link->function != VK_LAYER_LINK_INFO)
        link = find_structure(link->pNext, type);
    if (!link)
        return VK_ERROR_INITIALIZATION_FAILED;
    struct owner owner = {.instance = owner_of(physical).instance,
                          .next_instance_proc = link->u.pLayerInfo->pfnNextGetInstanceProcAddr,
                          .next_device_proc = link->u.pLayerInfo->pfnNextGetDeviceProcAddr};
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    VkResult result =
        ((PFN_vkCreateDevice)ask_next(&owner, "vkCreateDevice"))(physical, info, allocator, device);
    if (result != VK_SUCCESS)
        return result;
    owner.key = key_of(*device);
    owner.device = *device;
    replace_owner(NULL, owner);
    return VK_SUCCESS;
}

static VKAPI_ATTR void VKAPI_CALL destroy_device(VkDevice device,
                                                 const VkAllocationCallbacks *allocator)
{
    PFN_vkDestroyDevice destroy = NEXT(device, DestroyDevice);
    replace_owner(key_of(device), (struct owner){0});
    destroy(device, allocator);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc(VkDevice device, const char *name)
{
    static const struct hook hooks[] = {
        HOOK(GetDeviceProcAddr, get_device_proc),
        HOOK(DestroyDevice, destroy_device),
    };
    struct owner owner = owner_of(device);
    PFN_vkVoidFunction next = ask_next(&owner, name);
    PFN_vkVoidFunction hook = layer_device_hook(device, name, next != NULL);
    if (!hook)
        hook = find_hook(hooks, COUNT_OF(hooks), name);
    return hook ? hook : next;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_instance_proc(VkInstance instance,
                                                                  const char *name)
{
    static const struct hook hooks[] = {
        HOOK(GetInstanceProcAddr, get_instance_proc), HOOK(GetDeviceProcAddr, get_device_proc),
        HOOK(CreateInstance, glue_create_instance),   HOOK(DestroyInstance, destroy_instance),
        HOOK(CreateDevice, glue_create_device),
    };
    PFN_vkVoidFunction hook = layer_instance_hook(name);
    if (!hook)
        hook = find_hook(hooks, COUNT_OF(hooks), name);
    if (hook || !instance)
        return hook;
    struct owner owner = owner_of(instance);
    return ask_next(&owner, name);
}

__attribute__((visibility("default"))) VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = get_instance_proc;
    pVersionStruct->pfnGetDeviceProcAddr = get_device_proc;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
