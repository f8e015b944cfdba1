/* vkmetal info: compares each device with the layer and without it. */
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "info_print.h"
#include "paths.h"

static bool probe_both(struct info *info)
{
    if (!disable_layer())
        return false;
    VkResult result = probe_init(&info->bare, false);
    if (result != VK_SUCCESS || info->bare.count == 0) {
        print_error("found no working Vulkan driver (VkResult %d); install one, such as Mesa's "
                    "lavapipe, or name its manifest in VK_DRIVER_FILES",
                    result);
        return false;
    }
    if (!enable_layer())
        return false;
    result = probe_init(&info->layered, true);
    if (result != VK_SUCCESS) {
        print_error("the layer did not load (VkResult %d); VK_LOADER_DEBUG=error,layer shows why",
                    result);
        return false;
    }
    if (info->layered.count != info->bare.count) {
        print_error("the list of devices changed while it was read; try again");
        return false;
    }
    return true;
}

int info_command(char **arguments)
{
    bool json = false;
    for (; *arguments; arguments++) {
        if (is_help_flag(*arguments)) {
            puts(
                "Usage: vkmetal info [--json]\n\n"
                "Shows, for each Vulkan device, whether the two extensions and their handle types\n"
                "come from vkmetal or from the driver, and which backings the layer has there, or\n"
                "why nothing is offered.\n\n"
                "Options:\n"
                "  --json  Print the same as JSON.");
            return STATUS_OK;
        }
        if (strcmp(*arguments, "--json") != 0) {
            print_error("unknown option \"%s\"; info takes --json and --help", *arguments);
            return STATUS_USAGE;
        }
        json = true;
    }

    struct info info = {0};
    bool probed = probe_both(&info);
    if (probed)
        (json ? info_print_json : info_print_text)(&info);
    probe_finish(&info.bare);
    probe_finish(&info.layered);
    return probed ? STATUS_OK : STATUS_FAILED;
}
