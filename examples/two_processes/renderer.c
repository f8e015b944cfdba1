/* The process that draws with Vulkan, into images that it exports as IOSurfaces. */
#include "channel.h"
#include "common/pass.h"
#include "stream.h"

#include "rings_frag.h"

#define FORMAT VK_FORMAT_B8G8R8A8_UNORM

struct slot {
    struct image image;
    struct pass pass;
    VkCommandBuffer commands;
};

void render_frames(int channel, uint32_t frame_count)
{
    struct gpu gpu;
    gpu_init(&gpu);
    struct slot pool[POOL_SIZE] = {0};
    for (struct slot *slot = pool; slot < pool + POOL_SIZE; slot++) {
        slot->image = image_create(&gpu, FORMAT, (VkExtent2D){FRAME_WIDTH, FRAME_HEIGHT},
                                   VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                   VK_EXPORT_METAL_OBJECT_TYPE_METAL_IOSURFACE_BIT_EXT);
        pass_init(&slot->pass, &gpu, (struct shader){rings_frag, sizeof rings_frag, 0}, slot->image,
                  FORMAT);
        send_surface(channel, image_export_iosurface(&gpu, slot->image));
    }
    struct timeline rendered = gpu_create_timeline(&gpu), consumed = gpu_create_timeline(&gpu);
    send_event(channel, rendered.event);
    send_event(channel, consumed.event);

    for (uint32_t frame = 1; frame <= frame_count; frame++) {
        struct slot *slot = &pool[frame % POOL_SIZE];
        uint32_t previous = frame > POOL_SIZE ? frame - POOL_SIZE : 0;
        /* The CPU waits only for the slot's command buffer; the queue waits for its surface. */
        wait_for_peer(channel, rendered.event, previous);
        gpu_wait(&gpu, (struct moment){rendered.semaphore, previous});
        gpu_begin(&gpu, &slot->commands);
        pass_record(&slot->pass, slot->commands, frame);
        gpu_submit(&gpu, slot->commands, (struct moment){consumed.semaphore, previous},
                   (struct moment){rendered.semaphore, frame});
    }
    wait_for_peer(channel, consumed.event, frame_count);

    CHECK(vkDeviceWaitIdle(gpu.device));
    vkDestroySemaphore(gpu.device, consumed.semaphore, NULL);
    vkDestroySemaphore(gpu.device, rendered.semaphore, NULL);
    for (struct slot *slot = pool; slot < pool + POOL_SIZE; slot++) {
        pass_finish(&slot->pass);
        image_destroy(&gpu, slot->image);
    }
    gpu_finish(&gpu);
}
