"""Commands and structures that name a shared object, and why the layer need not follow them."""

HARMLESS: dict[str, str] = {
    "asks the driver about its own object, and changes nothing": """
        vkGetDeviceMemoryCommitment vkGetDeviceMemoryOpaqueCaptureAddress
        vkGetImageSparseMemoryRequirements vkGetImageSparseMemoryRequirements2
        vkGetImageSubresourceLayout vkGetImageSubresourceLayout2
        vkGetImageDrmFormatModifierPropertiesEXT vkGetImageOpaqueCaptureDataEXT
        vkGetImageOpaqueCaptureDescriptorDataEXT vkGetImageViewOpaqueCaptureDescriptorDataEXT
        vkGetDynamicRenderingTilePropertiesQCOM vkGetFramebufferTilePropertiesQCOM
    """,
    "makes a fence, which is never shared; the layer follows what waits for it": """
        vkCreateFence vkRegisterDeviceEventEXT vkRegisterDisplayEventEXT VkExportFenceCreateInfo
    """,
    "is about a swapchain's display or timing, not its images' texels": """
        vkGetSwapchainCounterEXT vkGetSwapchainStatusKHR vkSetHdrMetadataEXT vkSetLocalDimmingAMD
        vkGetRefreshCycleDurationGOOGLE vkGetPastPresentationTimingGOOGLE
        vkAcquireFullScreenExclusiveModeEXT vkReleaseFullScreenExclusiveModeEXT
        vkWaitForPresentKHR vkWaitForPresent2KHR vkReleaseSwapchainImagesKHR
        vkSetSwapchainPresentTimingQueueSizeEXT vkGetSwapchainTimingPropertiesEXT
        vkGetSwapchainTimeDomainPropertiesEXT vkGetPastPresentationTimingEXT
        VkSwapchainCalibratedTimestampInfoEXT
    """,
    "makes or inherits descriptors; binding their buffer or heap is what the layer follows": """
        vkGetDescriptorEXT vkWriteResourceDescriptorsEXT
        VkCommandBufferInheritanceDescriptorHeapInfoEXT
    """,
    "binds samplers, which hold no image": "vkCmdBindSamplerHeapEXT",
    "puts a private structure of the driver's in memory, which Metal could not read": """
        vkBindAccelerationStructureMemoryNV vkCmdBindTileMemoryQCOM VkTileMemoryBindInfoQCOM
    """,
    "is a hint or a label, which reaches the driver unchanged": """
        vkSetDeviceMemoryPriorityEXT VkMemoryPriorityAllocateInfoEXT VkFrameBoundaryEXT
    """,
    "exports memory that the layer left to the driver when it was allocated": "vkGetMemoryFdKHR",
    "bears on how the driver lays an image out; it is passed on, and no layout is assumed": """
        VkImageAlignmentControlCreateInfoMESA VkImageCompressionControlEXT
        VkImageTilingControlCreateInfoEXT VkOpaqueCaptureDataCreateInfoEXT
        VkOpaqueCaptureDescriptorDataCreateInfoEXT
    """,
    "comes only with a tiling whose images the layer refuses to share, and says so": """
        VkImageDrmFormatModifierExplicitCreateInfoEXT VkImageDrmFormatModifierListCreateInfoEXT
    """,
    "gives images whose records the layer made with their swapchain": "vkGetSwapchainImagesKHR",
    "comes with a flag or an extension that the layer follows in its place": """
        VkMemoryMapPlacedInfoEXT VkSwapchainPresentFenceInfoEXT
    """,
    "changes what shaders see through a view, not the image's texels": """
        VkImageViewASTCDecodeModeEXT VkImageViewMinLodCreateInfoEXT VkImageViewSlicedCreateInfoEXT
        VkImageViewSampleWeightCreateInfoQCOM VkImageViewUsageCreateInfo
        VkSamplerYcbcrConversionInfo
    """,
}
