/* Vulkan renders a frame. Metal filters that same texture with a kernel, and draws the result to a
 * CAMetalLayer. Every pixel is then checked. */
#include <stdio.h>
#include <stdlib.h>

#include "common/pass.h"
#include "common/program.h"
#include "metal.h"
#include "stripes_frag.h"

#define FORMAT VK_FORMAT_R8G8B8A8_UNORM

enum {
    WIDTH = 256,
    HEIGHT = 128,
    STRIPE = 16
};

static void check_pixels(const uint8_t *pixels)
{
    for (int i = 0; i < WIDTH * HEIGHT; i++, pixels += 4) {
        const int x = WIDTH - 1 - i % WIDTH, y = i / WIDTH;
        const int expected[4] = {x && x % STRIPE == 0 ? 255 : 0, y, x / STRIPE % 2 * 255, 255};
        for (int channel = 0; channel < 4; channel++) {
            if (abs(pixels[channel] - expected[channel]) > 1)
                fail("channel %d of pixel (%d, %d) is %d, not %d", channel, i % WIDTH, y,
                     pixels[channel], expected[channel]);
        }
    }
}

int main(void)
{
    struct gpu gpu;
    gpu_init(&gpu);
    const struct image image =
        image_create(&gpu, FORMAT, (VkExtent2D){WIDTH, HEIGHT},
                     VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT,
                     VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT);
    vkmtl_texture *frame = image_export_texture(&gpu, image);
    const struct timeline rendered = gpu_create_timeline(&gpu);
    struct pass pass;
    pass_init(&pass, &gpu, (struct shader){stripes_frag, sizeof stripes_frag, 0}, image, FORMAT);
    VkCommandBuffer commands = VK_NULL_HANDLE;
    gpu_begin(&gpu, &commands);
    pass_record(&pass, commands, 0);
    gpu_submit(&gpu, commands, (struct moment){0}, (struct moment){rendered.semaphore, 1});

    static uint8_t pixels[4 * WIDTH * HEIGHT];
    const char *problem = filter_and_present(frame, rendered.event, pixels);
    if (problem)
        fail("%s", problem);
    check_pixels(pixels);
    printf("Vulkan rendered, a Metal kernel filtered and a Metal shader drew %dx%d pixels, all as "
           "expected\n",
           WIDTH, HEIGHT);

    CHECK(vkDeviceWaitIdle(gpu.device));
    vkDestroySemaphore(gpu.device, rendered.semaphore, NULL);
    pass_finish(&pass);
    image_destroy(&gpu, image);
    gpu_finish(&gpu);
    return 0;
}
