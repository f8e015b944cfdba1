/*
 * Every Vulkan command that the layer intercepts or calls.
 *
 * A row is (name without "vk", minor version of Vulkan that has it, suffix before that version).
 * HOOK rows are intercepted by a function named hook_NAME; CALL rows are only called. Both get a
 * member in the table of the next layer's functions.
 */
#ifndef LAYER_CORE_COMMANDS_H
#define LAYER_CORE_COMMANDS_H

#include "util/vulkan.h"

/* clang-format off */
#define INSTANCE_COMMANDS(HOOK, CALL) \
    HOOK(DestroyInstance, 0, "") \
    HOOK(CreateDevice, 0, "") \
    HOOK(EnumerateDeviceExtensionProperties, 0, "") \
    HOOK(CreateDebugUtilsMessengerEXT, 0, "") \
    HOOK(DestroyDebugUtilsMessengerEXT, 0, "") \
    HOOK(GetPhysicalDeviceProperties2, 1, "KHR") \
    HOOK(GetPhysicalDeviceImageFormatProperties2, 1, "KHR") \
    HOOK(GetPhysicalDeviceExternalBufferProperties, 1, "KHR") \
    HOOK(GetPhysicalDeviceFeatures2, 1, "KHR") \
    CALL(GetPhysicalDeviceSurfaceCapabilitiesKHR, 0, "") \
    CALL(EnumeratePhysicalDevices, 0, "") \
    CALL(GetPhysicalDeviceProperties, 0, "") \
    CALL(GetPhysicalDeviceFormatProperties, 0, "") \
    CALL(GetPhysicalDeviceMemoryProperties, 0, "") \
    CALL(GetPhysicalDeviceQueueFamilyProperties, 0, "")

/* The layer's own extensions. These hooks are given out whether or not the driver has them. */
#define METAL_COMMANDS(HOOK) \
    HOOK(ExportMetalObjectsEXT, 0, "") \
    HOOK(GetMemoryMetalHandleEXT, 0, "") \
    HOOK(GetMemoryMetalHandlePropertiesEXT, 0, "")

/* Device commands of an instance extension, which loaders fetch with vkGetInstanceProcAddr. Their
 * hooks also see devices that the layer does not serve. */
#define DEBUG_COMMANDS(HOOK) \
    HOOK(SetDebugUtilsObjectNameEXT, 0, "") \
    HOOK(SetDebugUtilsObjectTagEXT, 0, "") \
    HOOK(QueueBeginDebugUtilsLabelEXT, 0, "") \
    HOOK(QueueEndDebugUtilsLabelEXT, 0, "") \
    HOOK(QueueInsertDebugUtilsLabelEXT, 0, "")

#define DEVICE_COMMANDS(HOOK, CALL) \
    HOOK(DestroyDevice, 0, "") \
    CALL(GetDeviceQueue, 0, "") \
    CALL(GetDeviceQueue2, 1, "") \
    /* Memory and buffers */ \
    HOOK(AllocateMemory, 0, "") \
    HOOK(FreeMemory, 0, "") \
    HOOK(MapMemory, 0, "") \
    HOOK(MapMemory2, 4, "KHR") \
    HOOK(UnmapMemory, 0, "") \
    HOOK(UnmapMemory2, 4, "KHR") \
    HOOK(FlushMappedMemoryRanges, 0, "") \
    HOOK(InvalidateMappedMemoryRanges, 0, "") \
    HOOK(CreateBuffer, 0, "") \
    HOOK(DestroyBuffer, 0, "") \
    HOOK(BindBufferMemory, 0, "") \
    HOOK(BindBufferMemory2, 1, "KHR") \
    HOOK(GetDeviceBufferMemoryRequirements, 3, "KHR") \
    HOOK(CreateBufferView, 0, "") \
    HOOK(DestroyBufferView, 0, "") \
    CALL(GetBufferMemoryRequirements, 0, "") \
    CALL(GetMemoryHostPointerPropertiesEXT, 0, "") \
    /* Images */ \
    HOOK(CreateImage, 0, "") \
    HOOK(DestroyImage, 0, "") \
    HOOK(BindImageMemory, 0, "") \
    HOOK(BindImageMemory2, 1, "KHR") \
    HOOK(GetImageMemoryRequirements, 0, "") \
    HOOK(GetImageMemoryRequirements2, 1, "KHR") \
    HOOK(GetDeviceImageMemoryRequirements, 3, "KHR") \
    HOOK(GetDeviceImageSparseMemoryRequirements, 3, "KHR") \
    HOOK(GetDeviceImageSubresourceLayout, 4, "KHR") \
    HOOK(CreateImageView, 0, "") \
    HOOK(DestroyImageView, 0, "") \
    HOOK(CopyMemoryToImage, 4, "EXT") \
    HOOK(CopyImageToMemory, 4, "EXT") \
    HOOK(CopyImageToImage, 4, "EXT") \
    HOOK(TransitionImageLayout, 4, "EXT") \
    HOOK(CreateSwapchainKHR, 0, "") \
    HOOK(DestroySwapchainKHR, 0, "") \
    CALL(GetSwapchainImagesKHR, 0, "") \
    HOOK(ReleaseSwapchainImagesEXT, 0, "") \
    HOOK(ReleaseSwapchainImagesKHR, 0, "") \
    CALL(GetImageSubresourceLayout, 0, "") \
    /* Recording */ \
    HOOK(CreateCommandPool, 0, "") \
    HOOK(DestroyCommandPool, 0, "") \
    HOOK(AllocateCommandBuffers, 0, "") \
    HOOK(FreeCommandBuffers, 0, "") \
    HOOK(BeginCommandBuffer, 0, "") \
    HOOK(EndCommandBuffer, 0, "") \
    HOOK(CmdExecuteCommands, 0, "") \
    HOOK(CmdPipelineBarrier, 0, "") \
    HOOK(CmdPipelineBarrier2, 3, "KHR") \
    HOOK(CmdWaitEvents, 0, "") \
    HOOK(CmdWaitEvents2, 3, "KHR") \
    HOOK(CmdSetEvent2, 3, "KHR") \
    HOOK(CmdClearColorImage, 0, "") \
    HOOK(CmdClearDepthStencilImage, 0, "") \
    HOOK(CmdCopyBufferToImage, 0, "") \
    HOOK(CmdCopyBufferToImage2, 3, "KHR") \
    HOOK(CmdCopyImageToBuffer, 0, "") \
    HOOK(CmdCopyImageToBuffer2, 3, "KHR") \
    HOOK(CmdCopyMemoryToImageKHR, 0, "") \
    HOOK(CmdCopyImageToMemoryKHR, 0, "") \
    HOOK(CmdCopyMemoryToImageIndirectKHR, 0, "") \
    HOOK(CmdCopyImage, 0, "") \
    HOOK(CmdCopyImage2, 3, "KHR") \
    HOOK(CmdBlitImage, 0, "") \
    HOOK(CmdBlitImage2, 3, "KHR") \
    HOOK(CmdResolveImage, 0, "") \
    HOOK(CmdResolveImage2, 3, "KHR") \
    HOOK(CreateRenderPass, 0, "") \
    HOOK(CreateRenderPass2, 2, "KHR") \
    HOOK(DestroyRenderPass, 0, "") \
    HOOK(CreateFramebuffer, 0, "") \
    HOOK(DestroyFramebuffer, 0, "") \
    HOOK(CmdBeginRenderPass, 0, "") \
    HOOK(CmdBeginRenderPass2, 2, "KHR") \
    HOOK(CmdBeginRendering, 3, "KHR") \
    HOOK(CreateDescriptorSetLayout, 0, "") \
    HOOK(DestroyDescriptorSetLayout, 0, "") \
    HOOK(CreateDescriptorPool, 0, "") \
    HOOK(ResetDescriptorPool, 0, "") \
    HOOK(DestroyDescriptorPool, 0, "") \
    HOOK(AllocateDescriptorSets, 0, "") \
    HOOK(FreeDescriptorSets, 0, "") \
    HOOK(UpdateDescriptorSets, 0, "") \
    HOOK(CreateDescriptorUpdateTemplate, 1, "KHR") \
    HOOK(DestroyDescriptorUpdateTemplate, 1, "KHR") \
    HOOK(UpdateDescriptorSetWithTemplate, 1, "KHR") \
    HOOK(CmdBindDescriptorSets, 0, "") \
    HOOK(CmdBindDescriptorSets2, 4, "KHR") \
    HOOK(CmdBindDescriptorBuffersEXT, 0, "") \
    HOOK(CmdBindResourceHeapEXT, 0, "") \
    HOOK(CmdPushDescriptorSet, 4, "KHR") \
    HOOK(CmdPushDescriptorSet2, 4, "KHR") \
    HOOK(CmdPushDescriptorSetWithTemplate, 4, "KHR") \
    HOOK(CmdPushDescriptorSetWithTemplate2, 4, "KHR") \
    /* Events and queues */ \
    HOOK(CreateSemaphore, 0, "") \
    HOOK(DestroySemaphore, 0, "") \
    HOOK(SignalSemaphore, 2, "KHR") \
    HOOK(GetSemaphoreCounterValue, 2, "KHR") \
    HOOK(WaitSemaphores, 2, "KHR") \
    HOOK(ImportSemaphoreFdKHR, 0, "") \
    HOOK(GetSemaphoreFdKHR, 0, "") \
    HOOK(CreateEvent, 0, "") \
    HOOK(DestroyEvent, 0, "") \
    HOOK(SetEvent, 0, "") \
    HOOK(ResetEvent, 0, "") \
    HOOK(GetEventStatus, 0, "") \
    HOOK(CmdSetEvent, 0, "") \
    HOOK(CmdResetEvent, 0, "") \
    HOOK(CmdResetEvent2, 3, "KHR") \
    HOOK(WaitForFences, 0, "") \
    HOOK(GetFenceStatus, 0, "") \
    HOOK(ResetFences, 0, "") \
    HOOK(DestroyFence, 0, "") \
    HOOK(GetFenceFdKHR, 0, "") \
    HOOK(ImportFenceFdKHR, 0, "") \
    CALL(CreateFence, 0, "") \
    HOOK(QueueSubmit, 0, "") \
    HOOK(QueueSubmit2, 3, "KHR") \
    HOOK(QueueBindSparse, 0, "") \
    HOOK(QueueWaitIdle, 0, "") \
    HOOK(DeviceWaitIdle, 0, "") \
    HOOK(AcquireNextImageKHR, 0, "") \
    HOOK(AcquireNextImage2KHR, 0, "") \
    HOOK(QueuePresentKHR, 0, "")

#define ALL_DEVICE_COMMANDS(HOOK, CALL) \
    METAL_COMMANDS(HOOK) DEBUG_COMMANDS(HOOK) DEVICE_COMMANDS(HOOK, CALL)

#define COMMAND_MEMBER(name, minor, suffix) PFN_vk##name name;
#define COMMAND_HOOK(name, minor, suffix) __typeof__(*(PFN_vk##name)0) hook_##name;
#define COMMAND_NOTHING(name, minor, suffix)

struct instance_commands { INSTANCE_COMMANDS(COMMAND_MEMBER, COMMAND_MEMBER) };
struct device_commands { ALL_DEVICE_COMMANDS(COMMAND_MEMBER, COMMAND_MEMBER) };

COMMAND_HOOK(CreateInstance, 0, "")
INSTANCE_COMMANDS(COMMAND_HOOK, COMMAND_NOTHING)
ALL_DEVICE_COMMANDS(COMMAND_HOOK, COMMAND_NOTHING)
/* clang-format on */

/* `api_version` decides between a command's core name and its extension's. */
void instance_commands_load(struct instance_commands *commands, VkInstance instance,
                            PFN_vkGetInstanceProcAddr get, uint32_t api_version);
void device_commands_load(struct device_commands *commands, VkDevice device,
                          PFN_vkGetDeviceProcAddr get, uint32_t api_version);

#endif
