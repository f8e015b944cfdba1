/* The sources that settings_init merges. Each overwrites the settings that it names. */
#ifndef VKMETAL_SETTINGS_SOURCES_H
#define VKMETAL_SETTINGS_SOURCES_H

#include "settings.h"

VkResult settings_read_structures(struct settings *settings,
                                  const VkInstanceCreateInfo *create_info);
VkResult settings_read_file(struct settings *settings);

#endif
