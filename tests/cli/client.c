/* A Vulkan program for layer.sh. Each argument names one thing to do, in order. */
#include <stdlib.h>
#include <string.h>

#include "common/image.h"
#include "common/picture.h"
#include "common/program.h"
#include "settings/layer_settings_ext.h"

/* Rows of this width suit Metal and both drivers. */
enum {
    WIDTH = 64,
    HEIGHT = 2,
};

static struct image create_image(const struct gpu *gpu)
{
    return image_create(gpu, VK_FORMAT_R8G8B8A8_UNORM, (VkExtent2D){WIDTH, HEIGHT},
                        VK_IMAGE_USAGE_SAMPLED_BIT,
                        VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT);
}

/* Exports an image, gives pixel (x, y) the colour (x, y, 0x80, 0xff), and imports it again. */
static void share(const struct gpu *gpu)
{
    struct image image = create_image(gpu);
    vkmtl_texture *texture = image_export_texture(gpu, image);
    struct pixel pixels[HEIGHT][WIDTH];
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++)
            pixels[y][x] = (struct pixel){(uint8_t)x, (uint8_t)y, 0x80, 0xff};
    }
    vkmtl_texture_replace_region(texture, (vkmtl_region){.size = {WIDTH, HEIGHT, 1}}, 0, 0, pixels,
                                 sizeof pixels[0], 0);
    image_destroy(gpu, image_import(gpu, VK_FORMAT_R8G8B8A8_UNORM, texture));
    image_destroy(gpu, image);
}

static void keep_texture(const struct gpu *gpu)
{
    /* Still reachable at exit, so LeakSanitizer does not mind. */
    static vkmtl_texture *volatile kept;
    struct image image = create_image(gpu);
    kept = image_export_texture(gpu, image);
    vkmtl_retain(kept);
    image_destroy(gpu, image);
}

/* Breaks rule 06792. */
static void export_undeclared_queue(const struct gpu *gpu)
{
    VkExportMetalCommandQueueInfoEXT request = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT, .queue = gpu->queue};
    gpu_export(gpu, &request);
}

static void ask_metal_for_too_much(const struct gpu *gpu)
{
    vkmtl_texture_descriptor descriptor = {.texture_type = VKMTL_TEXTURE_TYPE_2D,
                                           .pixel_format = VKMTL_PIXEL_FORMAT_R8_UNORM,
                                           .width = 1 << 20,
                                           .height = 1};
    if (vkmtl_device_new_texture(gpu->metal, &descriptor))
        fail("Metal made a texture that is too wide");
}

/* Breaks rule 06779 on a second instance, whose report file VK_EXT_layer_settings names. */
static void configure_in_code(const struct gpu *gpu)
{
    (void)gpu;
    VkLayerSettingEXT setting = {VKMETAL_LAYER_NAME, "report_file",
                                 VK_LAYER_SETTING_TYPE_STRING_EXT, 1, &(const char *){"from-code"}};
    VkLayerSettingsCreateInfoEXT settings = {
        .sType = VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT,
        .settingCount = 1,
        .pSettings = &setting,
    };
    VkExportMetalObjectCreateInfoEXT declaration = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT,
        .pNext = &settings,
        .exportObjectType = VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT,
    };
    /* Not enabling the extension: a loader that is older than it refuses its name. */
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = &declaration,
    };
    VkInstance instance;
    CHECK(vkCreateInstance(&info, NULL, &instance));
    vkDestroyInstance(instance, NULL);
}

static const struct {
    const char *name;
    void (*run)(const struct gpu *gpu);
} actions[] = {
    {"share", share},
    {"keep-texture", keep_texture},
    {"break-rule", export_undeclared_queue},
    {"be-refused", ask_metal_for_too_much},
    {"configure-in-code", configure_in_code},
};

int main(int argc, char **argv)
{
    struct gpu gpu;
    gpu_init(&gpu);
    for (int i = 1; i < argc; i++) {
        size_t index = 0;
        while (strcmp(argv[i], actions[index].name) != 0) {
            if (++index == sizeof actions / sizeof *actions)
                fail("there is no action \"%s\"", argv[i]);
        }
        actions[index].run(&gpu);
    }
    gpu_finish(&gpu);
    return EXIT_SUCCESS;
}
