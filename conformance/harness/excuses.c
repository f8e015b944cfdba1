#include "harness/excuses.h"

#include <stdatomic.h>
#include <string.h>

#include "harness/case.h"

enum {
    SWIFTSHADER_VENDOR = 0x1ae0,
    SWIFTSHADER_DEVICE = 0xc0de,
};

/*
 * SwiftShader imports host memory for buffers and images, as every case that compares bytes shows.
 * But its queries deny that handle type, and validation 1.4 holds the layer to them.
 */
static const char *const denied_host_import[] = {
    "VUID-VkBufferCreateInfo-pNext-00920", "VUID-VkImageCreateInfo-pNext-00990",
    "VUID-VkImportMemoryWin32HandleInfoKHR-handleType-00658", /* What 1.4.309 says at the bind. */
    "VUID-VkImportMemoryWin32HandleInfoKHR-handleType-09861", /* The same, from 1.4.341. */
};

/* As advice on performance, from validation 1.3: the general layout, which cases use on purpose. */
static const char layout_advice[] = "UNASSIGNED-CoreValidation-DrawState-InvalidImageLayout";

static atomic_bool is_swiftshader;
static const char *_Atomic excused_for_now;
static atomic_bool came_up;

void excuses_admit_driver(const VkPhysicalDeviceProperties *properties)
{
    is_swiftshader =
        properties->vendorID == SWIFTSHADER_VENDOR && properties->deviceID == SWIFTSHADER_DEVICE;
}

void excuse_begin(const char *vuid)
{
    came_up = false;
    excused_for_now = vuid;
}

bool excuse_end(void)
{
    excused_for_now = NULL;
    return came_up;
}

bool is_excused(const char *id, VkDebugUtilsMessageTypeFlagsEXT type)
{
    if (type == VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT)
        return strcmp(id, layout_advice) == 0;
    for (size_t i = 0; is_swiftshader && i < COUNT_OF(denied_host_import); i++)
        if (strcmp(id, denied_host_import[i]) == 0)
            return true;
    const char *vuid = excused_for_now;
    if (!vuid || strcmp(id, vuid) != 0)
        return false;
    came_up = true;
    return true;
}
