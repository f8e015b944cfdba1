/*
 * A test-only layer that goes beneath vkmetal and makes the real driver look like another, fail on
 * demand, and tell what reached it. A test links the library and uses `test_driver`. For other
 * programs, TEST_DRIVER in the environment lists poses and traits by their lower-case names, with
 * commas between; a trespass then ends a program that runs under validation.
 */
#ifndef TESTS_LAYERS_TEST_DRIVER_H
#define TESTS_LAYERS_TEST_DRIVER_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include <vkmetal/vulkan.h>

#define TEST_DRIVER_LAYER_NAME "VK_LAYER_VKMETAL_test_driver"
#define TEST_DRIVER_FUTURE_EXTENSION_NAME "VK_VKMETAL_not_yet_invented"
/* A bare structure, alone in the chain of a VkSubmitInfo2. Only the test driver knows it. */
#define TEST_DRIVER_FUTURE_STRUCTURE_TYPE ((VkStructureType)1999999000)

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
    TRAIT_NO_HEAP_TYPE = 1 << 10,      /* takes the heap handle type from TRAIT_METAL_MEMORY */
    TRAIT_METAL_LINEAR = 1 << 11,      /* linear images are plain 2D colour, and no attachments */
    TRAIT_FEW_ALLOCATIONS = 1 << 12,   /* at most TEST_DRIVER_FEW_ALLOCATIONS at a time */
    TRAIT_PLACED_MAPS = 1 << 13,       /* has VK_EXT_map_memory_placed */
    TRAIT_LATE_PRESENT_FENCES = 1 << 14,
    TRAIT_NO_SPARSE = 1 << 15,
    TRAIT_NO_MEMORY_FDS = 1 << 16,
    TRAIT_ANONYMOUS_HOST_MEMORY = 1 << 17, /* refuses to import pages of a file */
    TRAIT_VIDEO_MEMORY = 1 << 18,          /* three memory types; only the last takes imports */
    TRAIT_OTHER_LAYOUT = 1 << 19,          /* no optimal image lies in a heap as Metal's does */
    TRAIT_OTHER_TARGET_LAYOUT = 1 << 20,   /* the same, of colour attachments alone */
    TRAIT_UNFOLLOWED_EXTENSIONS = 1 << 21, /* lists two, with none of their commands */
};

/* The stand-ins. docs/testing.md gives the source of each trait. */
enum test_driver_pose {
    POSE_KOSMICKRISP = TRAIT_GPU | TRAIT_METAL_HEAPS | TRAIT_LINEAR_HOST_MEMORY |
                       TRAIT_METAL_LINEAR | TRAIT_FEW_ALLOCATIONS | TRAIT_PLACED_MAPS |
                       TRAIT_LATE_PRESENT_FENCES | TRAIT_NO_SPARSE | TRAIT_NO_MEMORY_FDS,
    POSE_RADV = TRAIT_GPU | TRAIT_VIDEO_MEMORY | TRAIT_ANONYMOUS_HOST_MEMORY,
    POSE_NVK = TRAIT_GPU | TRAIT_VIDEO_MEMORY | TRAIT_NO_HOST_MEMORY,
    POSE_MOLTENVK = TRAIT_GPU | TRAIT_METAL_OBJECTS | TRAIT_METAL_MEMORY | TRAIT_NO_HEAP_TYPE,
};

enum {
    TEST_DRIVER_FEW_ALLOCATIONS = 4096,
    TEST_DRIVER_PRESENT_DELAY_NS = 100000000,
};

struct test_driver {
    /* Set by the test. Traits must be in place before the instance is created. */
    unsigned traits;
    const char *device_name; /* In place of the real one. */
    uint64_t registry_id;    /* Of a Metal device, given as the LUID with its high byte first. */
    atomic_bool lost;
    /* When positive, counts down with each call on `counted_thread` that may run out of memory;
     * the last one fails. */
    atomic_int calls_until_failure;
    _Atomic pthread_t counted_thread;
    /* This many submissions fail for lack of memory, on any thread. */
    atomic_int failing_submissions;
    /* If set, sees each allocation, creation, bind and batch, on the thread that brings it. */
    void (*observer)(const VkBaseInStructure *info);

    /* Set by the layer. */
    /* Invalid use that the validation layer beneath cannot see. Each is printed. */
    atomic_uint trespasses;
    /* Metal structures, handle types and commands that the driver's own extensions took. */
    atomic_uint native_uses;
    atomic_uint allocations; /* ever made */
    atomic_uint live_allocations;
    atomic_uint refused_imports;
    atomic_uint submitted_command_buffers;
    atomic_uint submitted_uploads;   /* buffer-to-image copies */
    atomic_uint submitted_downloads; /* image-to-buffer copies */
    /* The sum of the memory offsets of all sparse binds. */
    _Atomic VkDeviceSize sparse_offsets;
    /* Of the latest buffer, image or allocation. */
    _Atomic VkExternalMemoryHandleTypeFlags handle_types;

    /* The address of this member stands for every Metal object of the driver's own but its heaps,
     * which are real. */
    char native_object;
};

__attribute__((visibility("default"))) extern struct test_driver test_driver;

#endif
