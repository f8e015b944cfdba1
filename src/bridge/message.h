/* Typed message sends. */
#ifndef BRIDGE_MESSAGE_H
#define BRIDGE_MESSAGE_H

#include <stdatomic.h>
#include <vkmetal/metal.h>

#include "platform.h"

/* BOOL is a signed char on x86-64 and a bool on arm64; both are 0 or 1 in the low byte. */
typedef signed char objc_bool;

/* Computes a selector or a class once for each place that names it. */
#define CACHED(type, lookup)                                                                       \
    __extension__({                                                                                \
        static _Atomic(type) cached;                                                               \
        type found = atomic_load_explicit(&cached, memory_order_acquire);                          \
        if (!found) {                                                                              \
            found = (lookup);                                                                      \
            atomic_store_explicit(&cached, found, memory_order_release);                           \
        }                                                                                          \
        found;                                                                                     \
    })
#define SELECTOR(name) CACHED(SEL, sel_registerName(name))
#define CLASS(name) CACHED(Class, objc_getClass(name))

#define TYPES_1(name)
#define TYPES_2(name, a) , __typeof__(a)
#define TYPES_3(name, a, ...) , __typeof__(a) TYPES_2(name, __VA_ARGS__)
#define TYPES_4(name, a, ...) , __typeof__(a) TYPES_3(name, __VA_ARGS__)
#define TYPES_5(name, a, ...) , __typeof__(a) TYPES_4(name, __VA_ARGS__)
#define TYPES_6(name, a, ...) , __typeof__(a) TYPES_5(name, __VA_ARGS__)
#define TYPES_7(name, a, ...) , __typeof__(a) TYPES_6(name, __VA_ARGS__)
#define TYPES_8(name, a, ...) , __typeof__(a) TYPES_7(name, __VA_ARGS__)
#define TYPES_9(name, a, ...) , __typeof__(a) TYPES_8(name, __VA_ARGS__)
#define TYPES_10(name, a, ...) , __typeof__(a) TYPES_9(name, __VA_ARGS__)
#define TYPES_11(name, a, ...) , __typeof__(a) TYPES_10(name, __VA_ARGS__)
#define TWELFTH(a, b, c, d, e, f, g, h, i, j, k, chosen, ...) chosen
#define TYPES(...)                                                                                 \
    TWELFTH(__VA_ARGS__, TYPES_11, TYPES_10, TYPES_9, TYPES_8, TYPES_7, TYPES_6, TYPES_5, TYPES_4, \
            TYPES_3, TYPES_2, TYPES_1, )                                                           \
    (__VA_ARGS__)

#define FIRST(first, ...) first
#define REST(first, ...) , __VA_ARGS__
#define AFTER_FIRST(...)                                                                           \
    TWELFTH(__VA_ARGS__, REST, REST, REST, REST, REST, REST, REST, REST, REST, REST, TYPES_1, )    \
    (__VA_ARGS__)

/* SEND(result type, receiver, "selector:", arguments...). The method is called with the arguments'
 * own types, so widen an enumeration to size_t. A NULL receiver gives zero. */
#define SEND(result, receiver, ...)                                                                \
    __extension__({                                                                                \
        const void *target = (receiver);                                                           \
        SEL message = SELECTOR(FIRST(__VA_ARGS__, ));                                              \
        ((result(*)(const void *, SEL TYPES(__VA_ARGS__)))method_for(target, message))(            \
            target, message AFTER_FIRST(__VA_ARGS__));                                             \
    })

/* Whether the object has one of hostmetal's hints. It remembers a class that had it, as asking
 * costs more than most hints do. No class of Apple's has, so there no object is looked into. */
#define HAS_HINT(object, name)                                                                     \
    __extension__({                                                                                \
        static _Atomic(Class) hinting;                                                             \
        Class known = atomic_load_explicit(&hinting, memory_order_relaxed);                        \
        bool has = known && (object) && *(Class *)(object) == known;                               \
        if (!has && (object) &&                                                                    \
            (has = SEND(objc_bool, object, "respondsToSelector:", SELECTOR(name))))                \
            atomic_store_explicit(&hinting, *(Class *)(object), memory_order_relaxed);             \
        has;                                                                                       \
    })

/* Whatever Metal autoreleases from here to the end of the scope is released there. */
#define AUTORELEASE_POOL                                                                           \
    void *const scope_pool __attribute__((cleanup(drain_pool), unused)) = objc_autoreleasePoolPush()

static inline void drain_pool(void *const *pool)
{
    objc_autoreleasePoolPop(*pool);
}

/* Sends a message that returns nothing, inside a pool. */
#define POST(...)                                                                                  \
    do {                                                                                           \
        AUTORELEASE_POOL;                                                                          \
        SEND(void, __VA_ARGS__);                                                                   \
    } while (0)
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names. */
#define ACTION(function, receiver_type, receiver, name)                                            \
    void function(receiver_type *receiver)                                                         \
    {                                                                                              \
        POST(receiver, name);                                                                      \
    }

/* Metal wants bytesPerImage to be 0 for a copy that is one deep. */
static inline size_t image_pitch(size_t bytes_per_image, vkmtl_size size)
{
    return size.depth > 1 ? bytes_per_image : 0;
}

/* Defines a function that reads a scalar property. Metal's enumerations are all NSUInteger. */
#define VALUE_GETTER(result, function, receiver_type, receiver, name)                              \
    result function(receiver_type *receiver)                                                       \
    {                                                                                              \
        return (result)SEND(size_t, receiver, name);                                               \
    }
#define BOOL_GETTER(function, receiver_type, receiver, name)                                       \
    bool function(receiver_type *receiver)                                                         \
    {                                                                                              \
        return SEND(objc_bool, receiver, name);                                                    \
    }
/* For an object that the receiver keeps alive, or one from a `new` method. */
#define OBJECT_GETTER(result, function, receiver_type, receiver, name)                             \
    result *function(receiver_type *receiver)                                                      \
    {                                                                                              \
        AUTORELEASE_POOL;                                                                          \
        return SEND(result *, receiver, name);                                                     \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* Copies an NSString, or nil, as snprintf would. */
size_t copy_string(id string, char *text, size_t capacity);

#endif
