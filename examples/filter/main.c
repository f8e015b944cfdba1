/*
 * Metal puts a picture in a texture, a Vulkan shader filters it into a second one, and Metal blits
 * the result out. One shared event orders the three steps, and the CPU waits only for the last.
 */
#include <stdio.h>
#include <stdlib.h>

#include "common/pass.h"
#include "common/program.h"
#include "reference.h"
#include "scene.h"

#include "cartoon_frag.h"

#define FORMAT VK_FORMAT_R8G8B8A8_UNORM

/* The values of the timeline. */
enum step {
    PREPARED = 1,
    UPLOADED,
    FILTERED,
};

struct filter {
    struct gpu gpu;
    struct image source, target;
    struct pass pass;
    struct timeline timeline;
    vkmtl_command_queue *metal_queue;
    vkmtl_size size;
    vkmtl_buffer_location staging; /* carries the picture in, then the result out */
};

static void filter_init(struct filter *filter, struct picture input)
{
    struct gpu *gpu = &filter->gpu;
    gpu_init(gpu);
    VkExtent2D extent = {input.width, input.height};
    filter->source = image_create(gpu, FORMAT, extent, VK_IMAGE_USAGE_SAMPLED_BIT,
                                  VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT);
    filter->target = image_create(gpu, FORMAT, extent, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                  VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT);
    pass_init(&filter->pass, gpu, (struct shader){cartoon_frag, sizeof cartoon_frag, 1},
              filter->target, FORMAT);
    pass_set_input(&filter->pass, 0, filter->source);
    filter->timeline = gpu_create_timeline(gpu);

    size_t bytes_per_row = input.width * sizeof(struct pixel);
    filter->size = (vkmtl_size){input.width, input.height, 1};
    filter->staging = (vkmtl_buffer_location){
        .buffer = vkmtl_device_new_buffer_with_bytes(gpu->metal, input.pixels,
                                                     bytes_per_row * input.height,
                                                     VKMTL_RESOURCE_STORAGE_MODE_SHARED),
        .bytes_per_row = bytes_per_row,
    };
    filter->metal_queue = vkmtl_device_new_command_queue(gpu->metal);
    if (!filter->staging.buffer || !filter->metal_queue)
        fail("Metal has no memory for the picture");
}

static void filter_finish(struct filter *filter)
{
    struct gpu *gpu = &filter->gpu;
    CHECK(vkDeviceWaitIdle(gpu->device));
    vkmtl_release(filter->metal_queue);
    vkmtl_release(filter->staging.buffer);
    vkDestroySemaphore(gpu->device, filter->timeline.semaphore, NULL);
    pass_finish(&filter->pass);
    image_destroy(gpu, filter->target);
    image_destroy(gpu, filter->source);
    gpu_finish(gpu);
}

/* A change from the undefined layout may discard pixels, so it comes before the upload. */
static void prepare_with_vulkan(struct filter *filter)
{
    VkCommandBuffer commands = VK_NULL_HANDLE;
    gpu_begin(&filter->gpu, &commands);
    image_prepare_for_sampling(commands, filter->source);
    gpu_submit(&filter->gpu, commands, (struct moment){0},
               (struct moment){filter->timeline.semaphore, PREPARED});
}

static void upload_with_metal(struct filter *filter)
{
    vkmtl_texture_location to = {.texture = image_export_texture(&filter->gpu, filter->source)};
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(filter->metal_queue);
    vkmtl_command_buffer_encode_wait_for_event(commands, filter->timeline.event, PREPARED);
    vkmtl_blit_encoder *blit = vkmtl_command_buffer_new_blit_encoder(commands);
    vkmtl_blit_encoder_copy_buffer_to_texture(blit, filter->staging, to, filter->size,
                                              VKMTL_BLIT_OPTION_NONE);
    vkmtl_blit_encoder_end_encoding(blit);
    vkmtl_command_buffer_encode_signal_event(commands, filter->timeline.event, UPLOADED);
    vkmtl_command_buffer_commit(commands);
    vkmtl_release(blit);
    vkmtl_release(commands);
}

static void filter_with_vulkan(struct filter *filter)
{
    VkCommandBuffer commands = VK_NULL_HANDLE;
    gpu_begin(&filter->gpu, &commands);
    pass_record(&filter->pass, commands, 0);
    gpu_submit(&filter->gpu, commands, (struct moment){filter->timeline.semaphore, UPLOADED},
               (struct moment){filter->timeline.semaphore, FILTERED});
}

static void download_with_metal(struct filter *filter)
{
    vkmtl_texture_location from = {.texture = image_export_texture(&filter->gpu, filter->target)};
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(filter->metal_queue);
    vkmtl_command_buffer_encode_wait_for_event(commands, filter->timeline.event, FILTERED);
    vkmtl_blit_encoder *blit = vkmtl_command_buffer_new_blit_encoder(commands);
    vkmtl_blit_encoder_copy_texture_to_buffer(blit, from, filter->staging, filter->size,
                                              VKMTL_BLIT_OPTION_NONE);
    vkmtl_blit_encoder_end_encoding(blit);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    if (vkmtl_command_buffer_status(commands) != VKMTL_COMMAND_BUFFER_STATUS_COMPLETED)
        fail("Metal could not copy the result");
    vkmtl_release(blit);
    vkmtl_release(commands);
}

int main(int argc, char **argv)
{
    struct options options = {.output = "filter.png"};
    parse_options(argc, argv, &options);
    struct picture input = options.input ? picture_read(options.input) : scene_draw();

    struct filter filter;
    filter_init(&filter, input);
    prepare_with_vulkan(&filter);
    upload_with_metal(&filter);
    filter_with_vulkan(&filter);
    download_with_metal(&filter);

    struct picture result = {input.width, input.height,
                             vkmtl_buffer_contents(filter.staging.buffer)};
    struct picture expected = reference_cartoon(input);
    picture_check(result, expected);
    picture_write(result, options.output);
    printf("Metal -> Vulkan -> Metal on %s: all %ux%u pixels match the CPU's.\nWrote %s\n",
           filter.gpu.properties.deviceName, input.width, input.height, options.output);

    filter_finish(&filter);
    free(expected.pixels);
    free(input.pixels);
    return EXIT_SUCCESS;
}
