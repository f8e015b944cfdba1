/* A program that links nothing of vkmetal's, and looks MoltenVK's calls up. */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <vulkan/vulkan_core.h>

int main(void)
{
    const VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    VkInstance instance;
    if (vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS)
        return 1;
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    uint32_t count = 1;
    void (*get_device)(VkPhysicalDevice, void **) = NULL;
    *(void **)&get_device = dlsym(RTLD_DEFAULT, "vkGetMTLDeviceMVK");
    void *metal = NULL;
    if (get_device && vkEnumeratePhysicalDevices(instance, &count, &physical_device) >= VK_SUCCESS)
        get_device(physical_device, &metal);
    const bool has_image_call = vkGetInstanceProcAddr(instance, "vkGetMTLTextureMVK") != NULL;
    vkDestroyInstance(instance, NULL);
    if (!has_image_call)
        fputs("vkGetInstanceProcAddr found no call\n", stderr);
    if (!metal)
        fputs(get_device ? "the call gave no Metal device\n" : "dlsym found no call\n", stderr);
    return !metal || !has_image_call;
}
