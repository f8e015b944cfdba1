#include "recording/command_buffer.h"

#include "core/subresource.h"
#include "util/numbers.h"

void command_buffer_add_use(struct command_buffer *commands, struct use use)
{
    if (!ARRAY_APPEND(commands->callbacks, &commands->uses, use))
        commands->failure = VK_ERROR_OUT_OF_HOST_MEMORY;
}

void record_use(const struct device *device, VkCommandBuffer handle, struct use use)
{
    struct command_buffer *commands = find_command_buffer(device, handle);
    if (commands)
        command_buffer_add_use(commands, use);
}

static void add_layout_change(struct command_buffer *commands, struct layout_change change)
{
    if (!ARRAY_APPEND(commands->callbacks, &commands->layout_changes, change))
        commands->failure = VK_ERROR_OUT_OF_HOST_MEMORY;
}

void command_buffer_add_transition(const struct device *device, struct command_buffer *commands,
                                   const struct image *image, struct use use)
{
    if (image && image_is_followed(image) && image_is_transferred(image))
        command_buffer_add_use(commands, use);
    else if (device->serves_objects)
        add_layout_change(commands, (struct layout_change){HANDLE_FROM_BITS(VkImage, use.subject),
                                                           use.range, use.new_layout});
}

void command_buffer_apply_layouts(const struct device *device,
                                  const struct command_buffer *commands, struct driver_queue *queue)
{
    ARRAY_FOR_EACH (change, &commands->layout_changes) {
        struct image *image = find_image(device, change->image);
        if (!image || image_is_transferred(image))
            continue;
        image_set_layouts(device, image, change->range, change->layout);
        atomic_store_explicit(&image->last_queue, queue->number, memory_order_relaxed);
    }
}

bool command_buffer_awaits_event(const struct command_buffer *commands)
{
    ARRAY_FOR_EACH (use, &commands->uses) {
        if (use->kind == USE_EVENT_WAIT)
            return true;
    }
    return false;
}

struct use use_of_view(const struct image_view *view, enum use_kind kind, VkImageLayout layout)
{
    struct use use = use_of_image(view->image, kind, layout, view->range);
    if (image_view_slices_volume(view)) {
        use.box.offset.z = (int32_t)view->range.baseArrayLayer;
        use.box.extent.depth = view->range.layerCount;
        use.range.baseArrayLayer = 0;
        use.range.layerCount = 1;
    }
    return use;
}

static void command_pool_finish(struct device *device, struct object *object)
{
    struct command_pool *pool = (struct command_pool *)object;
    if (pool->object.handle)
        device->next.DestroyCommandPool(device->handle, OBJECT_HANDLE(VkCommandPool, pool),
                                        pool->object.callbacks);
}

VkResult hook_CreateCommandPool(VkDevice handle, const VkCommandPoolCreateInfo *info,
                                const VkAllocationCallbacks *callbacks, VkCommandPool *out)
{
    struct device *device = device_of(handle);
    struct command_pool *pool = OBJECT_NEW(device, COMMAND_POOL, command_pool, callbacks);
    if (!pool)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkResult result = device->next.CreateCommandPool(handle, info, callbacks, out);
    OBJECT_PUBLISH(device, pool, out, result);
    return result;
}

void hook_DestroyCommandPool(VkDevice handle, VkCommandPool pool_handle,
                             const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    struct device *device = device_of(handle);
    const struct command_pool *pool = find_command_pool(device, pool_handle);
    while (pool && pool->buffers.first)
        object_retire(
            device, OBJECT_COMMAND_BUFFER,
            CONTAINER_OF(pool->buffers.first, struct command_buffer, in_pool)->object.handle);
    object_retire(device, OBJECT_COMMAND_POOL, HANDLE_BITS(pool_handle));
}

void hook_FreeCommandBuffers(VkDevice handle, VkCommandPool pool, uint32_t count,
                             const VkCommandBuffer *buffers)
{
    struct device *device = device_of(handle);
    for (uint32_t i = 0; i < count; i++)
        object_retire(device, OBJECT_COMMAND_BUFFER, HANDLE_BITS(buffers[i]));
    device->next.FreeCommandBuffers(handle, pool, count, buffers);
}

static void command_buffer_finish(struct device *device, struct object *object)
{
    struct command_buffer *commands = (struct command_buffer *)object;
    list_remove(&commands->in_pool);
    ARRAY_FINISH(&commands->uses);
    ARRAY_FINISH(&commands->layout_changes);
    proxy_images_clear(&commands->proxy_images, device);
}

static VkResult add_command_buffer(struct device *device, struct command_pool *pool,
                                   VkCommandBuffer handle, VkCommandBufferLevel level)
{
    struct command_buffer *commands =
        OBJECT_NEW(device, COMMAND_BUFFER, command_buffer, pool->object.callbacks);
    if (!commands)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    commands->callbacks =
        commands->object.callbacks ? commands->object.callbacks : device->callbacks;
    commands->is_secondary = level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
    list_add(&pool->buffers, &commands->in_pool);
    return object_publish(device, &commands->object, HANDLE_BITS(handle), VK_SUCCESS);
}

VkResult hook_AllocateCommandBuffers(VkDevice handle, const VkCommandBufferAllocateInfo *info,
                                     VkCommandBuffer *out)
{
    struct device *device = device_of(handle);
    VkResult result = device->next.AllocateCommandBuffers(handle, info, out);
    struct command_pool *pool = find_command_pool(device, info->commandPool);
    if (result != VK_SUCCESS || !pool)
        return result;
    for (uint32_t i = 0; result == VK_SUCCESS && i < info->commandBufferCount; i++)
        result = add_command_buffer(device, pool, out[i], info->level);
    if (result != VK_SUCCESS) {
        hook_FreeCommandBuffers(handle, info->commandPool, info->commandBufferCount, out);
        for (uint32_t i = 0; i < info->commandBufferCount; i++)
            out[i] = VK_NULL_HANDLE;
    }
    return result;
}

VkResult hook_BeginCommandBuffer(VkCommandBuffer handle, const VkCommandBufferBeginInfo *info)
{
    struct device *device = device_of(handle);
    struct command_buffer *commands = find_command_buffer(device, handle);
    const VkResult result = device->next.BeginCommandBuffer(handle, info);
    if (commands) {
        commands->uses.count = commands->layout_changes.count = 0;
        commands->failure = VK_SUCCESS;
        commands->recording = commands->oldest_recording = device_tick(device);
        commands->oldest_set = UINT64_MAX;
        proxy_images_clear(&commands->proxy_images, device);
    }
    return result;
}

VkResult hook_EndCommandBuffer(VkCommandBuffer handle)
{
    const struct device *device = device_of(handle);
    const struct command_buffer *commands = find_command_buffer(device, handle);
    const VkResult result = device->next.EndCommandBuffer(handle);
    return result == VK_SUCCESS && commands ? commands->failure : result;
}

void hook_CmdExecuteCommands(VkCommandBuffer handle, uint32_t count,
                             const VkCommandBuffer *secondaries)
{
    const struct device *device = device_of(handle);
    struct command_buffer *commands = find_command_buffer(device, handle);
    for (uint32_t i = 0; commands && i < count; i++) {
        const struct command_buffer *secondary = find_command_buffer(device, secondaries[i]);
        if (!secondary)
            continue;
        ARRAY_FOR_EACH (use, &secondary->uses)
            command_buffer_add_use(commands, *use);
        ARRAY_FOR_EACH (change, &secondary->layout_changes)
            add_layout_change(commands, *change);
        commands->oldest_recording = MIN(commands->oldest_recording, secondary->oldest_recording);
        commands->oldest_set = MIN(commands->oldest_set, secondary->oldest_set);
    }
    device->next.CmdExecuteCommands(handle, count, secondaries);
}
