/* A way around Vulkan loaders before 1.3.250, such as Debian 12's. */
#ifndef VKMETAL_CLI_OLD_LOADER_H
#define VKMETAL_CLI_OLD_LOADER_H

#include <stdbool.h>

/*
 * Such a loader enables a layer once for each manifest that it finds, and stacks only the last.
 * That can put ours beneath the validation layer, and hides its commands from
 * vkGetInstanceProcAddr. Where that would happen, this sets VK_LAYER_PATH to the same search
 * without the later manifests.
 */
bool hide_repeated_manifests(const char *manifest);

#endif
