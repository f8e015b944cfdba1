#include "driver.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/context.h"

static void locate_mesa26(struct driver *driver, const char *stacks)
{
    *driver = (struct driver){.name = "mesa26"};
    snprintf(driver->libraries, sizeof driver->libraries, "%s/current/lib", stacks);
    snprintf(driver->layer_path, sizeof driver->layer_path,
             OUR_LAYERS ":%s/current/share/vulkan/explicit_layer.d", stacks);
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/current/share/vulkan/icd.d/lvp_icd*.json", stacks);
    glob_t found;
    if (*stacks && glob(pattern, 0, NULL, &found) == 0) {
        snprintf(driver->manifest, sizeof driver->manifest, "%s", found.gl_pathv[0]);
        globfree(&found);
    }
}

void drivers_locate(struct driver drivers[DRIVER_COUNT], const char *stacks)
{
    drivers[0] =
        (struct driver){"lavapipe", LAVAPIPE_MANIFEST, "", OUR_LAYERS ":" VALIDATION_FOLDER};
    drivers[1] =
        (struct driver){"swiftshader", SWIFTSHADER_MANIFEST, "", OUR_LAYERS ":" VALIDATION_FOLDER};
    locate_mesa26(&drivers[2], stacks);
}

bool driver_is_installed(const struct driver *driver)
{
    return access(driver->manifest, R_OK) == 0;
}

void driver_enter(const struct driver *driver)
{
    setenv("VK_DRIVER_FILES", driver->manifest, 1);
    setenv("VK_LAYER_PATH", driver->layer_path, 1);
    if (*driver->libraries)
        setenv("LD_LIBRARY_PATH", driver->libraries, 1);
    /* Mesa's implicit device-selection layer looks for a display. */
    setenv("NODEVICE_SELECT", "1", 1);
    /* conda-forge's Mesa keeps device memory in a file there, which must not be on a disk. */
    setenv("XDG_RUNTIME_DIR", "/dev/shm", 1);
}

void driver_print_version(void)
{
    const struct context *ctx = CONTEXT(.no_validation = true, .no_device = true);
    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver};
    vkGetPhysicalDeviceProperties2(ctx->physical_device, &properties);
    puts(*driver.driverInfo ? driver.driverInfo : ctx->properties.deviceName);
}
