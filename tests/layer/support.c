#include "support.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static void check_no_trespass(void *unused)
{
    (void)unused;
    CHECK_EQ(test_driver.trespasses, 0);
}

void pose_as(unsigned traits)
{
    test_driver.traits = traits;
    case_defer(check_no_trespass, NULL);
}

/* Present only in a program that is built with a leak checker. */
extern void pause_leak_check(void) __asm__("__lsan_disable") __attribute__((weak));

void allow_leaks(void)
{
    if (pause_leak_check)
        pause_leak_check();
}

const char *stderr_of(void (*program)(void))
{
    capture_begin();
    const pid_t child = fork();
    if (child == 0) {
        allow_leaks();
        program();
        exit(EXIT_SUCCESS);
    }
    int status = -1;
    waitpid(child, &status, 0);
    const char *text = capture_end();
    if (WIFEXITED(status) && WEXITSTATUS(status) == CASE_SKIPPED)
        case_skip("%s", text);
    if (status != 0)
        FAIL("the program ended with status 0x%x:\n%s", (unsigned)status, text);
    return text;
}

void check_lines(const char *file, int line, const char *text, const char *first,
                 const char *second, size_t count)
{
    const size_t found = count_lines_with(text, first, second);
    if (found != count)
        case_fail(file, line, "%zu lines, not %zu, have \"%s\" and \"%s\" in:\n%s", found, count,
                  first, second, text);
}

VkResult name_object(const struct context *ctx, VkObjectType type, uint64_t handle,
                     const char *name)
{
    const VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                                NULL, type, handle, name};
    return INSTANCE_FUNCTION(ctx, vkSetDebugUtilsObjectNameEXT)(ctx->device, &info);
}

const char *text_of(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    CHECK(length >= 0);
    case_defer(free, text);
    return text;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_folder(void *path)
{
    CHECK_EQ(nftw(path, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

const char *scratch_folder(void)
{
    const char *parent = getenv("TMPDIR");
    char *path = (char *)text_of("%s/vkmetal-test-XXXXXX", parent ? parent : "/tmp");
    CHECK(mkdtemp(path));
    case_defer(remove_folder, path);
    return path;
}

void check_image_is_shared(struct context *ctx, struct image *image, vkmtl_texture *texture)
{
    const struct bytes from_vulkan = image_pattern(image, FIRST, 1);
    const struct bytes from_metal = image_pattern(image, FIRST, 2);
    image_write(ctx, image, FIRST, from_vulkan);
    CHECK_BYTES(texture_read(texture, FIRST), from_vulkan);
    texture_write(texture, FIRST, from_metal);
    CHECK_BYTES(image_read(ctx, image, FIRST), from_metal);
}
