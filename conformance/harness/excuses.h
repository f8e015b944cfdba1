/* The few messages of the validation layer that fail no case, each by its exact ID. Thread-safe. */
#ifndef HARNESS_EXCUSES_H
#define HARNESS_EXCUSES_H

#include <stdbool.h>

#include <vkmetal/vulkan.h>

/* Excuses what is known of this driver, from now on. */
void excuses_admit_driver(const VkPhysicalDeviceProperties *properties);

/*
 * Excuses one VUID until excuse_end, which says whether it came up. For a false positive: a case
 * first draws it without vkmetal, and excuses it with vkmetal only if that succeeded.
 */
void excuse_begin(const char *vuid);
bool excuse_end(void);

bool is_excused(const char *id, VkDebugUtilsMessageTypeFlagsEXT type);

#endif
