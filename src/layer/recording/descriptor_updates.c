/* Following followed images into descriptors, as they are written, copied or pushed. */
#include <string.h>

#include "recording/descriptor_set.h"

struct update_template {
    struct object object;
    uint32_t entry_count;
    VkDescriptorUpdateTemplateEntry entries[]; /* Only those of images. */
};

/* Where an update goes: into a set, or when pushed, into a command buffer. */
struct destination {
    struct device *device;
    VkDescriptorSet set;
    VkCommandBuffer commands;
};

/* A NULL `use` empties the slot. Needs the slots lock. */
static void fill_slot(struct device *device, struct descriptor_set *set, uint64_t slot,
                      const struct use *use)
{
    if (!use) {
        host_free(map_remove(&set->slots, slot));
        return;
    }
    object_set_watched(device, &set->object, true);
    struct use *kept = map_get(&set->slots, slot);
    if (!kept) {
        kept = host_alloc(device->callbacks, sizeof(*kept), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
        if (!kept || !map_put(&set->slots, device->callbacks, slot, kept)) {
            host_free(kept);
            set->is_unknown = true;
            return;
        }
    }
    *kept = *use;
}

/* `stride` is in bytes, and `first` need not be aligned, as a template's data is the program's. */
static void follow_images(const struct destination *to, VkDescriptorType type, uint32_t binding,
                          uint32_t element, uint32_t count, const uint8_t *first, size_t stride)
{
    struct device *device = to->device;
    struct descriptor_set *set =
        MAY_BE_WATCHED(device, to->set) ? find_descriptor_set(device, to->set) : NULL;
    const bool may_replace = set && !map_is_empty(&set->slots);
    for (uint32_t i = 0; i < count; i++) {
        VkDescriptorImageInfo info;
        memcpy(&info, first + i * stride, sizeof(info));
        const struct image_view *view = find_followed_view(device, info.imageView);
        if (!view && !may_replace)
            continue;
        struct use use = {0};
        if (view)
            use =
                use_of_view(view, type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ? USE_STORAGE : USE_READ,
                            info.imageLayout);
        use.claim = LAYOUT_LIKELY;
        if (to->commands) {
            record_use(device, to->commands, use);
            continue;
        }
        set = set ? set : find_descriptor_set(device, to->set);
        const uint64_t slot = set ? descriptor_set_slot(set, binding, element) : 0;
        if (!slot)
            return;
        pthread_mutex_lock(&device->recorder->slots_lock);
        fill_slot(device, set, slot + i, view ? &use : NULL);
        pthread_mutex_unlock(&device->recorder->slots_lock);
    }
}

static void follow_writes(struct destination to, uint32_t count, const VkWriteDescriptorSet *writes)
{
    for (const VkWriteDescriptorSet *write = writes; count > 0; count--, write++) {
        to.set = to.commands ? VK_NULL_HANDLE : write->dstSet;
        if (descriptor_holds_image(write->descriptorType))
            follow_images(&to, write->descriptorType, write->dstBinding, write->dstArrayElement,
                          write->descriptorCount, (const uint8_t *)write->pImageInfo,
                          sizeof(*write->pImageInfo));
    }
}

static void follow_copy(struct device *device, const VkCopyDescriptorSet *copy)
{
    const struct descriptor_set *from = find_descriptor_set(device, copy->srcSet);
    struct descriptor_set *to = find_descriptor_set(device, copy->dstSet);
    if (from && to && from->oldest < to->oldest)
        to->oldest = from->oldest;
    if (!from || !to || (!from->object.is_watched && !to->object.is_watched))
        return;
    const uint64_t source = descriptor_set_slot(from, copy->srcBinding, copy->srcArrayElement);
    const uint64_t target = descriptor_set_slot(to, copy->dstBinding, copy->dstArrayElement);
    pthread_mutex_lock(&device->recorder->slots_lock);
    for (uint32_t i = 0; source && target && i < copy->descriptorCount; i++)
        fill_slot(device, to, target + i, map_get(&from->slots, source + i));
    if (from->is_unknown) {
        object_set_watched(device, &to->object, true);
        to->is_unknown = true;
    }
    pthread_mutex_unlock(&device->recorder->slots_lock);
}

/* Arrays are rare, and a loop over their elements here would slow every other call. */
static inline bool may_concern_layer(const struct device *device, uint32_t count,
                                     const VkWriteDescriptorSet *writes)
{
    for (const VkWriteDescriptorSet *write = writes + count; write != writes;) {
        write--;
        if (descriptor_holds_image(write->descriptorType) &&
            RARELY(write->descriptorCount != 1 || MAY_BE_WATCHED(device, write->dstSet) ||
                   MAY_BE_WATCHED(device, write->pImageInfo->imageView)))
            return true;
    }
    return false;
}

static SLOW_PATH void update_watched(VkDevice handle, uint32_t write_count,
                                     const VkWriteDescriptorSet *writes, uint32_t copy_count,
                                     const VkCopyDescriptorSet *copies)
{
    struct device *device = device_of(handle);
    follow_writes((struct destination){.device = device}, write_count, writes);
    for (uint32_t i = 0; i < copy_count; i++)
        follow_copy(device, &copies[i]);
    device->next.UpdateDescriptorSets(handle, write_count, writes, copy_count, copies);
}

void hook_UpdateDescriptorSets(VkDevice handle, uint32_t write_count,
                               const VkWriteDescriptorSet *writes, uint32_t copy_count,
                               const VkCopyDescriptorSet *copies)
{
    const struct device *device = device_if_near(handle);
    if (RARELY(!device || copy_count))
        update_watched(handle, write_count, writes, copy_count, copies);
    else if (!RARELY(is_zero(&device->watched_images)) &&
             may_concern_layer(device, write_count, writes))
        update_watched(handle, write_count, writes, 0, NULL);
    else
        device->next.UpdateDescriptorSets(handle, write_count, writes, 0, NULL);
}

static void update_template_finish(struct device *device, struct object *object)
{
    struct update_template *template = (struct update_template *)object;
    if (template->object.handle)
        device->next.DestroyDescriptorUpdateTemplate(
            device->handle, OBJECT_HANDLE(VkDescriptorUpdateTemplate, template),
            template->object.callbacks);
}

VkResult hook_CreateDescriptorUpdateTemplate(VkDevice handle,
                                             const VkDescriptorUpdateTemplateCreateInfo *info,
                                             const VkAllocationCallbacks *callbacks,
                                             VkDescriptorUpdateTemplate *out)
{
    struct device *device = device_of(handle);
    const VkDescriptorUpdateTemplateEntry *entries = info->pDescriptorUpdateEntries;
    uint32_t count = 0;
    for (uint32_t i = 0; i < info->descriptorUpdateEntryCount; i++)
        count += descriptor_holds_image(entries[i].descriptorType);
    struct update_template *template =
        object_new(device, OBJECT_DESCRIPTOR_UPDATE_TEMPLATE,
                   sizeof(*template) + count * sizeof(*entries), update_template_finish, callbacks);
    if (!template)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->descriptorUpdateEntryCount; i++) {
        if (descriptor_holds_image(entries[i].descriptorType))
            template->entries[template->entry_count++] = entries[i];
    }
    VkResult result = device->next.CreateDescriptorUpdateTemplate(handle, info, callbacks, out);
    OBJECT_PUBLISH(device, template, out, result);
    return result;
}

void hook_DestroyDescriptorUpdateTemplate(VkDevice handle, VkDescriptorUpdateTemplate template,
                                          const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_DESCRIPTOR_UPDATE_TEMPLATE, HANDLE_BITS(template));
}

static void follow_template(struct destination to, VkDescriptorUpdateTemplate handle,
                            const uint8_t *data)
{
    const struct update_template *template =
        is_zero(&to.device->watched_images) ? NULL : find_update_template(to.device, handle);
    for (uint32_t i = 0; template && i < template->entry_count; i++) {
        const VkDescriptorUpdateTemplateEntry *entry = &template->entries[i];
        follow_images(&to, entry->descriptorType, entry->dstBinding, entry->dstArrayElement,
                      entry->descriptorCount, data + entry->offset, entry->stride);
    }
}

void hook_UpdateDescriptorSetWithTemplate(VkDevice handle, VkDescriptorSet set,
                                          VkDescriptorUpdateTemplate template, const void *data)
{
    struct device *device = device_of(handle);
    follow_template((struct destination){.device = device, .set = set}, template, data);
    device->next.UpdateDescriptorSetWithTemplate(handle, set, template, data);
}

static const struct device *follow_push(VkCommandBuffer commands, uint32_t count,
                                        const VkWriteDescriptorSet *writes)
{
    struct device *device = device_of(commands);
    if (!is_zero(&device->watched_images))
        follow_writes((struct destination){.device = device, .commands = commands}, count, writes);
    return device;
}

void hook_CmdPushDescriptorSet(VkCommandBuffer commands, VkPipelineBindPoint point,
                               VkPipelineLayout layout, uint32_t set, uint32_t count,
                               const VkWriteDescriptorSet *writes)
{
    follow_push(commands, count, writes)
        ->next.CmdPushDescriptorSet(commands, point, layout, set, count, writes);
}

void hook_CmdPushDescriptorSet2(VkCommandBuffer commands, const VkPushDescriptorSetInfo *info)
{
    follow_push(commands, info->descriptorWriteCount, info->pDescriptorWrites)
        ->next.CmdPushDescriptorSet2(commands, info);
}

static const struct device *follow_template_push(VkCommandBuffer commands,
                                                 VkDescriptorUpdateTemplate template,
                                                 const uint8_t *data)
{
    struct device *device = device_of(commands);
    follow_template((struct destination){.device = device, .commands = commands}, template, data);
    return device;
}

void hook_CmdPushDescriptorSetWithTemplate(VkCommandBuffer commands,
                                           VkDescriptorUpdateTemplate template,
                                           VkPipelineLayout layout, uint32_t set, const void *data)
{
    follow_template_push(commands, template, data)
        ->next.CmdPushDescriptorSetWithTemplate(commands, template, layout, set, data);
}

void hook_CmdPushDescriptorSetWithTemplate2(VkCommandBuffer commands,
                                            const VkPushDescriptorSetWithTemplateInfo *info)
{
    follow_template_push(commands, info->descriptorUpdateTemplate, info->pData)
        ->next.CmdPushDescriptorSetWithTemplate2(commands, info);
}
