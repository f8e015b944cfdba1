/* Noting the followed images in the descriptors that a command buffer binds. */
#include "recording/descriptor_set.h"

static void follow_set(struct device *device, struct command_buffer *commands,
                       struct descriptor_set *set)
{
    /* The first binding already claims all that a later one could. */
    if (atomic_exchange_explicit(&set->last_bound_in, commands->recording, memory_order_relaxed) ==
        commands->recording)
        return;
    if (set->oldest < commands->oldest_set)
        commands->oldest_set = set->oldest;
    if (set->layout->is_late || set->is_unknown) {
        command_buffer_add_use(commands,
                               (struct use){.kind = USE_LATE_SET, .subject = set->object.handle});
        return;
    }
    pthread_mutex_lock(&device->recorder->slots_lock);
    MAP_FOR_EACH (const struct use, use, &set->slots)
        command_buffer_add_use(commands, *use);
    pthread_mutex_unlock(&device->recorder->slots_lock);
}

static void follow_sets(struct device *device, VkCommandBuffer handle, uint32_t count,
                        const VkDescriptorSet *sets)
{
    const bool suspects_all = !is_zero(&device->unseen_images);
    for (uint32_t i = 0; i < count; i++) {
        struct descriptor_set *set = suspects_all || MAY_BE_WATCHED(device, sets[i])
                                         ? find_descriptor_set(device, sets[i])
                                         : NULL;
        struct command_buffer *commands = set && (suspects_all || set->object.is_watched)
                                              ? find_command_buffer(device, handle)
                                              : NULL;
        if (commands)
            follow_set(device, commands, set);
    }
}

static SLOW_PATH void bind_watched(VkCommandBuffer commands, VkPipelineBindPoint point,
                                   VkPipelineLayout layout, uint32_t first, uint32_t count,
                                   const VkDescriptorSet *sets, uint32_t offset_count,
                                   const uint32_t *offsets)
{
    struct device *device = device_of(commands);
    follow_sets(device, commands, count, sets);
    device->next.CmdBindDescriptorSets(commands, point, layout, first, count, sets, offset_count,
                                       offsets);
}

void hook_CmdBindDescriptorSets(VkCommandBuffer commands, VkPipelineBindPoint point,
                                VkPipelineLayout layout, uint32_t first, uint32_t count,
                                const VkDescriptorSet *sets, uint32_t offset_count,
                                const uint32_t *offsets)
{
    const struct device *device = device_if_near(commands);
    uint32_t plain = 0;
    while (device && plain < count && !MAY_BE_WATCHED(device, sets[plain]))
        plain++;
    if (device && plain == count && is_zero(&device->unseen_images))
        device->next.CmdBindDescriptorSets(commands, point, layout, first, count, sets,
                                           offset_count, offsets);
    else
        bind_watched(commands, point, layout, first, count, sets, offset_count, offsets);
}

void hook_CmdBindDescriptorSets2(VkCommandBuffer commands, const VkBindDescriptorSetsInfo *info)
{
    struct device *device = device_of(commands);
    follow_sets(device, commands, info->descriptorSetCount, info->pDescriptorSets);
    device->next.CmdBindDescriptorSets2(commands, info);
}

void hook_CmdBindDescriptorBuffersEXT(VkCommandBuffer commands, uint32_t count,
                                      const VkDescriptorBufferBindingInfoEXT *bindings)
{
    const struct device *device = device_of(commands);
    record_use(device, commands, (struct use){.kind = USE_ANY_IMAGE});
    device->next.CmdBindDescriptorBuffersEXT(commands, count, bindings);
}

void hook_CmdBindResourceHeapEXT(VkCommandBuffer commands, const VkBindHeapInfoEXT *info)
{
    const struct device *device = device_of(commands);
    record_use(device, commands, (struct use){.kind = USE_ANY_IMAGE});
    device->next.CmdBindResourceHeapEXT(commands, info);
}
