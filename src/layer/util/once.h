/* Metal objects that are made on first use, perhaps by two threads at once. */
#ifndef LAYER_UTIL_ONCE_H
#define LAYER_UTIL_ONCE_H

#include <stdatomic.h>
#include <vkmetal/metal.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): `type` is a type. */
/* Stores `made`, or releases it when another thread was first. Returns what the slot holds. */
#define DEFINE_KEEP_FIRST(name, type)                                                              \
    static inline type *name(type *_Atomic *slot, type *made)                                      \
    {                                                                                              \
        type *first = NULL;                                                                        \
        if (atomic_compare_exchange_strong(slot, &first, made))                                    \
            return made;                                                                           \
        vkmtl_release(made);                                                                       \
        return first;                                                                              \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_KEEP_FIRST(texture_keep_first, vkmtl_texture)
DEFINE_KEEP_FIRST(command_queue_keep_first, vkmtl_command_queue)

#endif
