/*
 * The valid-usage rules of the two extensions: RULE(name, VUID, broken when, what the layer then
 * does, how to fix it). docs/rules.md lists the same rows, and a test compares the two.
 */
#ifndef LAYER_CHECKS_RULE_TABLE_H
#define LAYER_CHECKS_RULE_TABLE_H

#define RULES(RULE) EXPLICIT_RULES(RULE) IMPLICIT_RULES(RULE)

/* clang-format off */
#define EXPLICIT_RULES(RULE) \
    RULE(INSTANCE_EXPORT_TYPE, "VUID-VkInstanceCreateInfo-pNext-06779", \
        "An instance declares an export other than the device or a command queue", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_DEVICE_BIT_EXT or ..._COMMAND_QUEUE_BIT_EXT, one per structure.") \
    RULE(MEMORY_EXPORT_TYPE, "VUID-VkMemoryAllocateInfo-pNext-06780", \
        "Memory declares an export other than a buffer", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_BUFFER_BIT_EXT.") \
    RULE(BUFFER_VIEW_EXPORT_TYPE, "VUID-VkBufferViewCreateInfo-pNext-06782", \
        "A buffer view declares an export other than a texture", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT.") \
    RULE(IMAGE_EXPORT_TYPE, "VUID-VkImageCreateInfo-pNext-06783", \
        "An image declares an export other than a texture or an IOSurface", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT or ..._IOSURFACE_BIT_EXT, one per structure.") \
    RULE(IMAGE_VIEW_EXPORT_TYPE, "VUID-VkImageViewCreateInfo-pNext-06787", \
        "An image view declares an export other than a texture", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT.") \
    RULE(SEMAPHORE_EXPORT_TYPE, "VUID-VkSemaphoreCreateInfo-pNext-06789", \
        "A semaphore declares an export other than a shared event", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_SHARED_EVENT_BIT_EXT.") \
    RULE(EVENT_EXPORT_TYPE, "VUID-VkEventCreateInfo-pNext-06790", \
        "An event declares an export other than a shared event", \
        "The bits that fit are honoured, the rest ignored", \
        "declare VK_EXPORT_METAL_OBJECT_TYPE_METAL_SHARED_EVENT_BIT_EXT.") \
    RULE(IMPORT_NOT_A_PLANE, "VUID-VkImageCreateInfo-pNext-06784", \
        "An imported texture's plane is no plane bit", \
        "Plane 0", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT, _1_BIT or _2_BIT.") \
    RULE(IMPORT_NOT_FIRST_PLANE, "VUID-VkImageCreateInfo-pNext-06785", \
        "An imported texture's plane is not plane 0, on a single-plane format", \
        "Plane 0, but plane 1 or 2 fails the creation", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT.") \
    RULE(IMPORT_MISSING_PLANE, "VUID-VkImageCreateInfo-pNext-06786", \
        "An imported texture is for plane 2 of a two-plane format", \
        "The creation fails", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT or _1_BIT.") \
    RULE(DEVICE_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06791", \
        "The device is exported, undeclared on the instance", \
        "It is exported", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_DEVICE_BIT_EXT to VkInstanceCreateInfo.") \
    RULE(QUEUE_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06792", \
        "A queue is exported, undeclared on the instance", \
        "It is exported", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_COMMAND_QUEUE_BIT_EXT to VkInstanceCreateInfo.") \
    RULE(MEMORY_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06793", \
        "The buffer of undeclared memory is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_BUFFER_BIT_EXT to VkMemoryAllocateInfo, or turn on the share_all setting.") \
    RULE(TEXTURE_SOURCE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06794", \
        "A texture export does not name exactly one of image, image view and buffer view", \
        "The first that is set, in that order; none gives NULL", \
        "set one of image, imageView and bufferView, and leave the others null.") \
    RULE(IMAGE_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06795", \
        "The texture of an undeclared image is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT to VkImageCreateInfo, or turn on the share_all setting.") \
    RULE(IMAGE_VIEW_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06796", \
        "The texture of an undeclared image view is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT to VkImageViewCreateInfo, or turn on the share_all setting.") \
    RULE(BUFFER_VIEW_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06797", \
        "The texture of an undeclared buffer view is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT to VkBufferViewCreateInfo, or turn on the share_all setting.") \
    RULE(EXPORT_NOT_A_PLANE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06798", \
        "A texture export's plane is no plane bit", \
        "Plane 0", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT, _1_BIT or _2_BIT.") \
    RULE(IMAGE_NOT_FIRST_PLANE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06799", \
        "The plane is not plane 0, on a single-plane image", \
        "Plane 0, but plane 1 or 2 gives NULL", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT.") \
    RULE(IMAGE_MISSING_PLANE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06800", \
        "Plane 2 of a two-plane image is exported", \
        "NULL", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT or _1_BIT.") \
    RULE(VIEW_NOT_FIRST_PLANE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06801", \
        "The plane is not plane 0, on a single-plane view", \
        "Plane 0, but plane 1 or 2 gives NULL", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT.") \
    RULE(VIEW_MISSING_PLANE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06802", \
        "Plane 2 of a two-plane view is exported", \
        "NULL", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT or _1_BIT.") \
    RULE(SURFACE_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06803", \
        "The IOSurface of an undeclared image is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_IOSURFACE_BIT_EXT to VkImageCreateInfo, or turn on the share_all setting.") \
    RULE(EVENT_SOURCE, "VUID-VkExportMetalObjectsInfoEXT-pNext-06804", \
        "A shared event export does not name exactly one of semaphore and event", \
        "The semaphore; none gives NULL", \
        "set one of semaphore and event, and leave the other null.") \
    RULE(SEMAPHORE_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06805", \
        "The shared event of an undeclared semaphore is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_SHARED_EVENT_BIT_EXT to VkSemaphoreCreateInfo, or turn on the share_all setting.") \
    RULE(EVENT_UNDECLARED, "VUID-VkExportMetalObjectsInfoEXT-pNext-06806", \
        "The shared event of an undeclared event is exported", \
        "Exported if a Metal object underlies it, else NULL", \
        "chain VkExportMetalObjectCreateInfoEXT with VK_EXPORT_METAL_OBJECT_TYPE_METAL_SHARED_EVENT_BIT_EXT to VkEventCreateInfo, or turn on the share_all setting.") \
    RULE(GET_NOT_EXPORTABLE, "VUID-VkMemoryGetMetalHandleInfoEXT-memory-10413", \
        "A handle is asked of memory without export information", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE and NULL", \
        "chain VkExportMemoryAllocateInfo to VkMemoryAllocateInfo.") \
    RULE(GET_TYPE_NOT_REQUESTED, "VUID-VkMemoryGetMetalHandleInfoEXT-handleType-10414", \
        "The allocation did not ask for that handle type", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE and NULL", \
        "add the type to VkExportMemoryAllocateInfo::handleTypes.") \
    RULE(GET_NOT_METAL, "VUID-VkMemoryGetMetalHandleInfoEXT-handleType-10415", \
        "The handle type asked for is not Metal's", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE and NULL", \
        "pass VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT, _MTLTEXTURE_BIT_EXT or _MTLHEAP_BIT_EXT.") \
    RULE(TEXTURE_IMPORT_NOT_DEDICATED, "VUID-VkMemoryAllocateInfo-pNext-10395", \
        "A texture import has no dedicated image", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "chain VkMemoryDedicatedAllocateInfo with the image.") \
    RULE(TEXTURE_IMPORT_SHAPE, "VUID-VkMemoryAllocateInfo-pNext-10396", \
        "An imported texture and its image differ in size, layers or levels", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "create the image with the texture's size, layers and levels.") \
    RULE(TEXTURE_IMPORT_SIZE, "VUID-VkMemoryAllocateInfo-pNext-10397", \
        "A texture import has an allocation size", \
        "The size is ignored", \
        "set allocationSize to 0.") \
    RULE(IMPORT_UNSUPPORTED, "VUID-VkImportMemoryMetalHandleInfoEXT-handleType-10408", \
        "The dedicated resource cannot import that handle type", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "create the resource with this handle type, once the external memory query reports it importable.") \
    RULE(IMPORT_OTHER_DEVICE, "VUID-VkImportMemoryMetalHandleInfoEXT-handle-10409", \
        "The handle belongs to another Metal device", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "make the object on the MTLDevice that vkExportMetalObjectsEXT gives.") \
    RULE(IMPORT_NOT_METAL, "VUID-VkImportMemoryMetalHandleInfoEXT-handleType-10410", \
        "The imported handle type is not Metal's", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT, _MTLTEXTURE_BIT_EXT or _MTLHEAP_BIT_EXT.") \
    RULE(IMPORT_WRONG_OBJECT, "VUID-VkImportMemoryMetalHandleInfoEXT-handleType-10411", \
        "The imported handle is NULL, or an object of another kind", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass a live Metal object of the kind that handleType names.") \
    RULE(IMPORT_INCOMPATIBLE, "VUID-VkImportMemoryMetalHandleInfoEXT-handle-10412", \
        "The imported heap is not a placement heap", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "make the heap with the placement type.") \
    RULE(PROPERTIES_WRONG_OBJECT, "VUID-vkGetMemoryMetalHandlePropertiesEXT-handle-10416", \
        "The queried handle is no Metal object of that type", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass a live MTLBuffer, MTLTexture or MTLHeap, as handleType says.") \
    RULE(PROPERTIES_NOT_METAL, "VUID-vkGetMemoryMetalHandlePropertiesEXT-handleType-10417", \
        "The queried handle type is not Metal's", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT, _MTLTEXTURE_BIT_EXT or _MTLHEAP_BIT_EXT.")

#define IMPLICIT_RULES(RULE) \
    RULE(TEXTURE_EXPORT_NOT_DEDICATED, "VUID-VkMemoryAllocateInfo-pNext-00639", \
        "Memory that exports a texture has no dedicated image", \
        "The allocation succeeds, and asking for its texture fails", \
        "chain VkMemoryDedicatedAllocateInfo with the image.") \
    RULE(INSTANCE_CHAIN, "VUID-VkInstanceCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(DEVICE_CHAIN, "VUID-VkDeviceCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(MEMORY_CHAIN, "VUID-VkMemoryAllocateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(BUFFER_CHAIN, "VUID-VkBufferCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(BUFFER_VIEW_CHAIN, "VUID-VkBufferViewCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(IMAGE_CHAIN, "VUID-VkImageCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(IMAGE_VIEW_CHAIN, "VUID-VkImageViewCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(SEMAPHORE_CHAIN, "VUID-VkSemaphoreCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(EVENT_CHAIN, "VUID-VkEventCreateInfo-pNext-pNext", \
        "The chain has a Metal structure that belongs elsewhere", \
        "It is ignored", \
        "move the structure to the call that it extends.") \
    RULE(MEMORY_UNIQUE, "VUID-VkMemoryAllocateInfo-sType-unique", \
        "The chain repeats a Metal import that may appear once", \
        "The first counts", \
        "chain the structure once.") \
    RULE(IMAGE_UNIQUE, "VUID-VkImageCreateInfo-sType-unique", \
        "The chain repeats a Metal import that may appear once", \
        "The first counts", \
        "chain the structure once.") \
    RULE(SEMAPHORE_UNIQUE, "VUID-VkSemaphoreCreateInfo-sType-unique", \
        "The chain repeats a Metal import that may appear once", \
        "The first counts", \
        "chain the structure once.") \
    RULE(EVENT_UNIQUE, "VUID-VkEventCreateInfo-sType-unique", \
        "The chain repeats a Metal import that may appear once", \
        "The first counts", \
        "chain the structure once.") \
    RULE(EXPORT_TYPE_VALUE, "VUID-VkExportMetalObjectCreateInfoEXT-exportObjectType-parameter", \
        "The export type is not one known bit", \
        "The bits that fit are honoured, the rest ignored", \
        "chain one structure for each export type.") \
    RULE(IMPORT_PLANE_VALUE, "VUID-VkImportMetalTextureInfoEXT-plane-parameter", \
        "The plane is not one known aspect bit", \
        "Plane 0", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT, _1_BIT or _2_BIT.") \
    RULE(EXPORT_PLANE_VALUE, "VUID-VkExportMetalTextureInfoEXT-plane-parameter", \
        "The plane is not one known aspect bit", \
        "Plane 0", \
        "pass VK_IMAGE_ASPECT_PLANE_0_BIT, _1_BIT or _2_BIT.") \
    RULE(EXPORT_INFO_POINTER, "VUID-vkExportMetalObjectsEXT-pMetalObjectsInfo-parameter", \
        "The structure pointer is NULL", \
        "Nothing happens", \
        "pass a VkExportMetalObjectsInfoEXT.") \
    RULE(EXPORT_INFO_TYPE, "VUID-VkExportMetalObjectsInfoEXT-sType-sType", \
        "The first structure has another sType", \
        "Its chain is served", \
        "set sType to VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT.") \
    RULE(EXPORT_CHAIN, "VUID-VkExportMetalObjectsInfoEXT-pNext-pNext", \
        "The chain has a structure that is no export", \
        "It is skipped", \
        "chain only the six VkExportMetal...InfoEXT structures, each with its sType set.") \
    RULE(EXPORT_UNIQUE, "VUID-VkExportMetalObjectsInfoEXT-sType-unique", \
        "The chain asks for the device twice", \
        "Both are served", \
        "chain VkExportMetalDeviceInfoEXT once.") \
    RULE(QUEUE_HANDLE, "VUID-VkExportMetalCommandQueueInfoEXT-queue-parameter", \
        "The queue is unknown or destroyed, or another device's", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(MEMORY_HANDLE, "VUID-VkExportMetalBufferInfoEXT-memory-parameter", \
        "The memory is unknown or destroyed, or another device's", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(IMAGE_HANDLE, "VUID-VkExportMetalTextureInfoEXT-image-parameter", \
        "The image is unknown or destroyed", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(IMAGE_VIEW_HANDLE, "VUID-VkExportMetalTextureInfoEXT-imageView-parameter", \
        "The image view is unknown or destroyed", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(BUFFER_VIEW_HANDLE, "VUID-VkExportMetalTextureInfoEXT-bufferView-parameter", \
        "The buffer view is unknown or destroyed", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(SURFACE_HANDLE, "VUID-VkExportMetalIOSurfaceInfoEXT-image-parameter", \
        "The image is unknown or destroyed, or another device's", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(SEMAPHORE_HANDLE, "VUID-VkExportMetalSharedEventInfoEXT-semaphore-parameter", \
        "The semaphore is unknown or destroyed", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(EVENT_HANDLE, "VUID-VkExportMetalSharedEventInfoEXT-event-parameter", \
        "The event is unknown or destroyed", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(TEXTURE_PARENT, "VUID-VkExportMetalTextureInfoEXT-commonparent", \
        "The image or view is another device's", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(EVENT_PARENT, "VUID-VkExportMetalSharedEventInfoEXT-commonparent", \
        "The semaphore or event is another device's", \
        "NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(IMPORT_TYPE_VALUE, "VUID-VkImportMemoryMetalHandleInfoEXT-handleType-parameter", \
        "The handle type is not one known bit", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT, _MTLTEXTURE_BIT_EXT or _MTLHEAP_BIT_EXT.") \
    RULE(GET_INFO_POINTER, "VUID-vkGetMemoryMetalHandleEXT-pGetMetalHandleInfo-parameter", \
        "The structure pointer is NULL", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE and NULL", \
        "pass a VkMemoryGetMetalHandleInfoEXT.") \
    RULE(GET_HANDLE_POINTER, "VUID-vkGetMemoryMetalHandleEXT-pHandle-parameter", \
        "The result pointer is NULL", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass a place for the handle.") \
    RULE(GET_INFO_TYPE, "VUID-VkMemoryGetMetalHandleInfoEXT-sType-sType", \
        "The structure has another sType", \
        "It is served", \
        "set sType to VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT.") \
    RULE(GET_CHAIN, "VUID-VkMemoryGetMetalHandleInfoEXT-pNext-pNext", \
        "The structure has a chain", \
        "The chain is ignored", \
        "set pNext to NULL.") \
    RULE(GET_MEMORY_HANDLE, "VUID-VkMemoryGetMetalHandleInfoEXT-memory-parameter", \
        "The memory is unknown or freed, or another device's", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE and NULL", \
        "pass a live handle of the device given to the call.") \
    RULE(GET_TYPE_VALUE, "VUID-VkMemoryGetMetalHandleInfoEXT-handleType-parameter", \
        "The handle type is not one known bit", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE and NULL", \
        "pass VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT, _MTLTEXTURE_BIT_EXT or _MTLHEAP_BIT_EXT.") \
    RULE(PROPERTIES_TYPE_VALUE, "VUID-vkGetMemoryMetalHandlePropertiesEXT-handleType-parameter", \
        "The handle type is not one known bit", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT, _MTLTEXTURE_BIT_EXT or _MTLHEAP_BIT_EXT.") \
    RULE(PROPERTIES_HANDLE_POINTER, "VUID-vkGetMemoryMetalHandlePropertiesEXT-pHandle-parameter", \
        "The handle is NULL", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass a Metal object.") \
    RULE(PROPERTIES_POINTER, "VUID-vkGetMemoryMetalHandlePropertiesEXT-pMemoryMetalHandleProperties-parameter", \
        "The result pointer is NULL", \
        "VK_ERROR_INVALID_EXTERNAL_HANDLE", \
        "pass a VkMemoryMetalHandlePropertiesEXT.") \
    RULE(PROPERTIES_TYPE, "VUID-VkMemoryMetalHandlePropertiesEXT-sType-sType", \
        "The structure has another sType", \
        "It is served", \
        "set sType to VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT.") \
    RULE(PROPERTIES_CHAIN, "VUID-VkMemoryMetalHandlePropertiesEXT-pNext-pNext", \
        "The structure has a chain", \
        "The chain is ignored", \
        "set pNext to NULL.")

/* clang-format on */

#endif
