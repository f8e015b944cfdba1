#include "recording/descriptor_set.h"

#include <stdlib.h>

#include "util/chain.h"

bool recorder_create(struct device *device)
{
    device->recorder =
        host_alloc(device->callbacks, sizeof(*device->recorder), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (device->recorder)
        pthread_mutex_init(&device->recorder->slots_lock, NULL);
    return device->recorder != NULL;
}

void recorder_free(struct device *device)
{
    if (device->recorder)
        pthread_mutex_destroy(&device->recorder->slots_lock);
    host_free(device->recorder);
}

static int compare_bindings(const void *one, const void *other)
{
    const uint32_t first = ((const struct image_binding *)one)->binding,
                   second = ((const struct image_binding *)other)->binding;
    return (first > second) - (first < second);
}

static bool may_hold_images(const VkDescriptorSetLayoutBinding *binding)
{
    return binding->descriptorCount && (descriptor_holds_image(binding->descriptorType) ||
                                        binding->descriptorType == VK_DESCRIPTOR_TYPE_MUTABLE_EXT);
}

static void number_slots(struct set_layout *layout, const VkDescriptorSetLayoutCreateInfo *info)
{
    const VkDescriptorSetLayoutBindingFlagsCreateInfo *flags =
        CHAIN_FIND(info->pNext, VkDescriptorSetLayoutBindingFlagsCreateInfo,
                   DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO);
    for (uint32_t i = 0; i < info->bindingCount; i++) {
        if (!may_hold_images(&info->pBindings[i]))
            continue;
        /* The count, until the bindings are in order. */
        layout->bindings[layout->binding_count++] =
            (struct image_binding){info->pBindings[i].binding, info->pBindings[i].descriptorCount};
        layout->is_late |= flags && i < flags->bindingCount &&
                           (flags->pBindingFlags[i] & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT);
    }
    qsort(layout->bindings, layout->binding_count, sizeof(layout->bindings[0]), compare_bindings);
    uint32_t next = 1;
    for (uint32_t i = 0; i < layout->binding_count; i++) {
        const uint32_t count = layout->bindings[i].first_slot;
        layout->bindings[i].first_slot = next;
        next += count;
    }
}

uint64_t descriptor_set_slot(const struct descriptor_set *set, uint32_t binding, uint32_t element)
{
    const struct image_binding key = {.binding = binding};
    const struct image_binding *found = bsearch(
        &key, set->layout->bindings, set->layout->binding_count, sizeof(key), compare_bindings);
    return found ? (uint64_t)found->first_slot + element : 0;
}

VkResult hook_CreateDescriptorSetLayout(VkDevice handle,
                                        const VkDescriptorSetLayoutCreateInfo *info,
                                        const VkAllocationCallbacks *callbacks,
                                        VkDescriptorSetLayout *out)
{
    struct device *device = device_of(handle);
    uint32_t count = 0;
    for (uint32_t i = 0; i < info->bindingCount; i++)
        count += may_hold_images(&info->pBindings[i]);
    /* Sets keep the record after the layout's end, so it is the device's to allocate. */
    struct set_layout *layout =
        object_new(device, OBJECT_DESCRIPTOR_SET_LAYOUT,
                   sizeof(*layout) + count * sizeof(layout->bindings[0]), NULL, NULL);
    if (!layout)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    number_slots(layout, info);
    const VkResult created = device->next.CreateDescriptorSetLayout(handle, info, callbacks, out);
    const VkResult result = object_publish(device, &layout->object, HANDLE_BITS(*out), created);
    if (result != created)
        device->next.DestroyDescriptorSetLayout(handle, *out, callbacks);
    if (result != VK_SUCCESS)
        *out = VK_NULL_HANDLE;
    return result;
}

void hook_DestroyDescriptorSetLayout(VkDevice handle, VkDescriptorSetLayout layout,
                                     const VkAllocationCallbacks *callbacks)
{
    struct device *device = device_of(handle);
    object_retire(device, OBJECT_DESCRIPTOR_SET_LAYOUT, HANDLE_BITS(layout));
    device->next.DestroyDescriptorSetLayout(handle, layout, callbacks);
}

static void descriptor_pool_finish(struct device *device, struct object *object)
{
    struct descriptor_pool *pool = (struct descriptor_pool *)object;
    if (pool->object.handle)
        device->next.DestroyDescriptorPool(device->handle, OBJECT_HANDLE(VkDescriptorPool, pool),
                                           pool->object.callbacks);
}

VkResult hook_CreateDescriptorPool(VkDevice handle, const VkDescriptorPoolCreateInfo *info,
                                   const VkAllocationCallbacks *callbacks, VkDescriptorPool *out)
{
    struct device *device = device_of(handle);
    struct descriptor_pool *pool = OBJECT_NEW(device, DESCRIPTOR_POOL, descriptor_pool, callbacks);
    if (!pool)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkResult result = device->next.CreateDescriptorPool(handle, info, callbacks, out);
    OBJECT_PUBLISH(device, pool, out, result);
    return result;
}

static void retire_sets(struct device *device, VkDescriptorPool handle)
{
    const struct descriptor_pool *pool = find_descriptor_pool(device, handle);
    while (pool && pool->sets.first)
        object_retire(
            device, OBJECT_DESCRIPTOR_SET,
            CONTAINER_OF(pool->sets.first, struct descriptor_set, in_pool)->object.handle);
}

VkResult hook_ResetDescriptorPool(VkDevice handle, VkDescriptorPool pool,
                                  VkDescriptorPoolResetFlags flags)
{
    struct device *device = device_of(handle);
    retire_sets(device, pool);
    return device->next.ResetDescriptorPool(handle, pool, flags);
}

void hook_DestroyDescriptorPool(VkDevice handle, VkDescriptorPool pool,
                                const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    struct device *device = device_of(handle);
    retire_sets(device, pool);
    object_retire(device, OBJECT_DESCRIPTOR_POOL, HANDLE_BITS(pool));
}

static struct set_layout *layout_with_images(const struct device *device,
                                             VkDescriptorSetLayout handle)
{
    struct set_layout *layout = find_set_layout(device, handle);
    return layout && layout->binding_count ? layout : NULL;
}

static void descriptor_set_finish(struct device *device, struct object *object)
{
    struct descriptor_set *set = (struct descriptor_set *)object;
    list_remove(&set->in_pool);
    MAP_FOR_EACH (struct use, use, &set->slots)
        host_free(use);
    map_finish(&set->slots);
    object_unref(device, &set->layout->object);
}

/* Puts a record for each set that needs one in `made`, the first set's first. */
static bool make_records(struct device *device, const struct descriptor_pool *pool,
                         const VkDescriptorSetAllocateInfo *info, struct list *made,
                         uint32_t *count)
{
    for (uint32_t i = info->descriptorSetCount; i-- > 0;) {
        struct set_layout *layout = layout_with_images(device, info->pSetLayouts[i]);
        if (!layout)
            continue;
        struct descriptor_set *set =
            OBJECT_NEW(device, DESCRIPTOR_SET, descriptor_set, pool->object.callbacks);
        if (!set)
            return false;
        object_ref(&layout->object);
        set->layout = layout;
        atomic_init(&set->oldest, device->clock);

        list_add(made, &set->in_pool);
        ++*count;
    }
    return true;
}

/* Most pools cannot take a set back, so nothing may fail after the driver has given them. */
VkResult hook_AllocateDescriptorSets(VkDevice handle, const VkDescriptorSetAllocateInfo *info,
                                     VkDescriptorSet *out)
{
    struct device *device = device_of(handle);
    struct descriptor_pool *pool = find_descriptor_pool(device, info->descriptorPool);
    struct list made = {0};
    uint32_t count = 0;
    const bool is_ready = pool && make_records(device, pool, info, &made, &count) &&
                          object_reserve(device, OBJECT_DESCRIPTOR_SET, count);
    const VkResult result = is_ready ? device->next.AllocateDescriptorSets(handle, info, out)
                                     : VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->descriptorSetCount; i++) {
        if (result != VK_SUCCESS)
            out[i] = VK_NULL_HANDLE;
        if (!made.first || (is_ready && !layout_with_images(device, info->pSetLayouts[i])))
            continue;
        struct descriptor_set *set = CONTAINER_OF(made.first, struct descriptor_set, in_pool);
        list_remove(&set->in_pool);
        list_add(&pool->sets, &set->in_pool);
        set->object.is_reserved = is_ready;
        object_set_watched(device, &set->object, set->layout->is_late);
        (void)object_publish(device, &set->object, HANDLE_BITS(out[i]), result);
    }
    return result;
}

VkResult hook_FreeDescriptorSets(VkDevice handle, VkDescriptorPool pool, uint32_t count,
                                 const VkDescriptorSet *sets)
{
    struct device *device = device_of(handle);
    for (uint32_t i = 0; i < count; i++)
        object_retire(device, OBJECT_DESCRIPTOR_SET, HANDLE_BITS(sets[i]));
    return device->next.FreeDescriptorSets(handle, pool, count, sets);
}
