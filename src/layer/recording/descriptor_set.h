/* Descriptor sets, with their layouts and pools. Only image descriptors matter here. */
#ifndef LAYER_RECORDING_DESCRIPTOR_SET_H
#define LAYER_RECORDING_DESCRIPTOR_SET_H

#include "recording/command_buffer.h"

/* Image descriptors are numbered through the whole set, so an update can run over a
 * binding's end. */
struct set_layout {
    struct object object;
    bool is_late; /* It has an image binding that can be updated after it is bound. */
    uint32_t binding_count;
    struct image_binding {
        uint32_t binding;
        uint32_t first_slot;
    } bindings[];
};

struct recorder {
    pthread_mutex_t slots_lock; /* Guards every set's slots. */
};

bool recorder_create(struct device *device);
void recorder_free(struct device *device);

struct descriptor_pool {
    struct object object;
    struct list sets;
};

/* Sets without an image binding have no record. One is watched if it is late, or has held a
 * followed image. */
struct descriptor_set {
    struct object object;
    struct link in_pool;
    struct set_layout *layout; /* Referenced. */
    struct map slots;        /* A slot's number, from 1, to the use of the followed image in it. */
    _Atomic uint64_t oldest; /* By the device's clock: no descriptor in it was written before. */
    _Atomic uint64_t last_bound_in; /* A command buffer's `recording`. */
    atomic_bool is_unknown;         /* Memory ran out during an update, which cannot fail. */
};

static inline bool descriptor_holds_image(VkDescriptorType type)
{
    return (type >= VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER &&
            type <= VK_DESCRIPTOR_TYPE_STORAGE_IMAGE) ||
           type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
}

/* 0 when the binding holds no images. */
uint64_t descriptor_set_slot(const struct descriptor_set *set, uint32_t binding, uint32_t element);

#endif
