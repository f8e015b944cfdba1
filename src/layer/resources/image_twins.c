#include "resources/image_twins.h"

#include "backing/backing.h"
#include "backing/backings.h"
#include "backing/copy.h"
#include "resources/image_share.h"

static bool may_have_twins(const struct image *image)
{
    return (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT) && !image->obstacle &&
           !image->memory[0].own && image->memory[0].place.memory;
}

static bool is_copy_of(const struct image *copied, const struct image *ordinary)
{
    const struct memory_place one = copied->memory[0].place, other = ordinary->memory[0].place;
    return copied->shared->backing == &copy_backing && may_have_twins(copied) &&
           may_have_twins(ordinary) && one.memory == other.memory && one.offset == other.offset &&
           images_are_twins(copied, ordinary);
}

/* Referenced, or NULL. */
static struct image *find_ordinary_twin(struct device *device, const struct image *image)
{
    struct image *found = NULL;
    brief_lock(&device->objects_lock);
    MAP_FOR_EACH (struct image, other, &device->objects[OBJECT_IMAGE]) {
        if (!found && !other->shared && is_copy_of(image, other))
            found = other;
    }
    if (found)
        object_ref(&found->object);
    brief_unlock(&device->objects_lock);
    return found;
}

VkResult image_share_twins(const struct call *call, const struct image *image)
{
    VkResult result = VK_SUCCESS;
    struct image *twin = NULL;
    while (result == VK_SUCCESS && image->shared->backing == &copy_backing &&
           may_have_twins(image) && (twin = find_ordinary_twin(call->device, image)) != NULL) {
        result = image_ensure_storage(call, twin, false);
        object_unref(call->device, &twin->object);
    }
    return result;
}

VkResult image_join_twins(const struct call *call, struct image *image)
{
    struct device *device = call->device;
    const struct memory *memory = image && !image->shared && may_have_twins(image)
                                      ? find_memory(device, image->memory[0].place.memory)
                                      : NULL;
    if (!memory)
        return VK_SUCCESS;
    bool has_exported_twin = false;
    pthread_mutex_lock(&device->backings->mapping_lock);
    for (const struct link *link = memory->bindings.first; link; link = link->next) {
        const struct image *other = CONTAINER_OF(link, struct binding, in_memory)->image;
        has_exported_twin |= other->shared->was_exported && is_copy_of(other, image);
    }
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return has_exported_twin ? image_ensure_storage(call, image, false) : VK_SUCCESS;
}
