/*
 * A test-only layer that goes beneath vkmetal and makes the real driver look like another, fail on
 * demand, and tell what reached it. A test links the library and uses `test_driver`. For other
 * programs, TEST_DRIVER in the environment lists traits by their lower-case names.
 */
#ifndef TESTS_LAYERS_TEST_DRIVER_H
#define TESTS_LAYERS_TEST_DRIVER_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include <vkmetal/vulkan.h>

#define TEST_DRIVER_LAYER_NAME "VK_LAYER_VKMETAL_test_driver"

enum test_driver_trait {
    TRAIT_NO_HOST_MEMORY = 1 << 0,
    TRAIT_NO_TIMELINES = 1 << 1,
    TRAIT_METAL_OBJECTS = 1 << 2,      /* has VK_EXT_metal_objects */
    TRAIT_METAL_MEMORY = 1 << 3,       /* has VK_EXT_external_memory_metal, whole */
    TRAIT_METAL_HEAPS = 1 << 4,        /* has it with the heap handle type alone */
    TRAIT_LINEAR_HOST_MEMORY = 1 << 5, /* optimal images cannot live in host memory */
    TRAIT_GPU = 1 << 6,                /* is not a CPU device */
    TRAIT_SPARSE = 1 << 7,             /* takes vkQueueBindSparse, and binds nothing */
    TRAIT_LOSABLE = 1 << 8,            /* blocked waits notice `lost` */
    TRAIT_TWO_QUEUES = 1 << 9,         /* has a second queue, which feeds the real one too */
};

struct test_driver {
    /* Set by the test. Traits must be in place before the instance is created. */
    unsigned traits;
    atomic_bool lost;
    /* When positive, counts down with each call on `counted_thread` that may run out of memory;
     * the last one fails. */
    atomic_int calls_until_failure;
    _Atomic pthread_t counted_thread;
    /* This many submissions fail for lack of memory, on any thread. */
    atomic_int failing_submissions;

    /* Set by the layer. */
    /* Structures, names and handle types that reached a driver without them. Each is printed. */
    atomic_uint trespasses;
    /* Metal structures, handle types and commands that the driver's own extensions took. */
    atomic_uint native_uses;
    atomic_uint submitted_command_buffers;
    atomic_uint submitted_uploads;   /* buffer-to-image copies */
    atomic_uint submitted_downloads; /* image-to-buffer copies */
    /* The sum of the memory offsets of all sparse binds. */
    _Atomic VkDeviceSize sparse_offsets;
    /* Of the latest buffer, image or allocation. */
    _Atomic VkExternalMemoryHandleTypeFlags handle_types;

    /* The address of this member stands for every Metal object of the driver's own. */
    char native_object;
};

__attribute__((visibility("default"))) extern struct test_driver test_driver;

#endif
