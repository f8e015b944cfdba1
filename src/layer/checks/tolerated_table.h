/*
 * The rules that a program can break and still get from MoltenVK what it gets from this layer, by
 * MoltenVK 1.4's source. Where that depends on the values, the check says so with
 * report_judged(). docs/rules.md has the conditions.
 */
#ifndef LAYER_CHECKS_TOLERATED_TABLE_H
#define LAYER_CHECKS_TOLERATED_TABLE_H

#include "rule_table.h"

/* clang-format off */
#define TOLERATED_RULES(X) \
    /* It does not look at which extensions a device enabled. */ \
    X(OBJECTS_NOT_ENABLED) X(EXTERNAL_MEMORY_NOT_ENABLED) \
    /* It only compares an export type with the one that it has a use for. */ \
    X(INSTANCE_EXPORT_TYPE) X(MEMORY_EXPORT_TYPE) X(BUFFER_VIEW_EXPORT_TYPE) X(IMAGE_EXPORT_TYPE) \
    X(IMAGE_VIEW_EXPORT_TYPE) X(SEMAPHORE_EXPORT_TYPE) X(EVENT_EXPORT_TYPE) X(EXPORT_TYPE_VALUE) \
    /* It exports whatever Metal object is there. */ \
    X(DEVICE_UNDECLARED) X(QUEUE_UNDECLARED) X(MEMORY_UNDECLARED) X(IMAGE_UNDECLARED) \
    X(IMAGE_VIEW_UNDECLARED) X(BUFFER_VIEW_UNDECLARED) X(SURFACE_UNDECLARED) \
    X(SEMAPHORE_UNDECLARED) X(EVENT_UNDECLARED) \
    /* Anything without the bit of plane 1 or 2 is plane 0. */ \
    X(IMPORT_NOT_A_PLANE) X(IMPORT_NOT_FIRST_PLANE) X(IMPORT_PLANE_VALUE) X(EXPORT_NOT_A_PLANE) \
    X(IMAGE_NOT_FIRST_PLANE) X(VIEW_NOT_FIRST_PLANE) X(EXPORT_PLANE_VALUE) \
    /* It takes the first source that is set. */ \
    X(TEXTURE_SOURCE) X(EVENT_SOURCE) \
    /* It skips structures that it does not expect, and never reads these members. */ \
    X(INSTANCE_CHAIN) X(DEVICE_CHAIN) X(MEMORY_CHAIN) X(BUFFER_CHAIN) X(BUFFER_VIEW_CHAIN) \
    X(IMAGE_CHAIN) X(IMAGE_VIEW_CHAIN) X(SEMAPHORE_CHAIN) X(EVENT_CHAIN) X(EXPORT_CHAIN) \
    X(EXPORT_UNIQUE) X(EXPORT_INFO_TYPE) X(GET_INFO_TYPE) X(GET_CHAIN) X(PROPERTIES_TYPE) \
    X(PROPERTIES_CHAIN) X(TEXTURE_IMPORT_SIZE)

/* Rules of Vulkan at large, which have no VUID of their own. The rows are those of RULES. */
#define EXTENSION_RULES(ROW) \
    ROW(OBJECTS_NOT_ENABLED, "vkmetal-VK_EXT_metal_objects-not-enabled", \
        "A device uses the extension without enabling it", "Nothing is shared", \
        "enable VK_EXT_metal_objects in vkCreateDevice.") \
    ROW(EXTERNAL_MEMORY_NOT_ENABLED, "vkmetal-VK_EXT_external_memory_metal-not-enabled", \
        "A device uses the extension without enabling it", "Nothing is shared", \
        "enable VK_EXT_external_memory_metal in vkCreateDevice.")
/* clang-format on */

#endif
