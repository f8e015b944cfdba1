/* The textures of swapchain images, which cannot be declared themselves: their views are. */
#include "harness/harness.h"
#include "harness/render.h"
#include "harness/window.h"

#define DRAWN VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
#define SIZE ((VkExtent2D){150, 70})

static vkmtl_texture *declare_view(struct context *ctx, const struct image *image)
{
    return export_view(ctx, view_create(ctx, image, DECLARE(TEXTURE, NULL)), PLANE(0));
}

static void check_filled(vkmtl_texture *texture, const struct image *image, uint32_t texel)
{
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(image_size(image, FIRST), texel));
}

static const struct {
    const char *name;
    VkImageUsageFlags usage;
} usages[] = {{"only_drawn", DRAWN}, {"also_copied", DRAWN | USAGE_TRANSFER}};

CASE_TABLE(VKMETAL, a_view_of_each_swapchain_image_has_that_images_frames, usages)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS);
    struct window *window = window_create(ctx, row->usage, SIZE);
    vkmtl_texture *textures[WINDOW_MAX_IMAGES];
    for (uint32_t i = 0; i < window->image_count; i++)
        textures[i] = declare_view(ctx, &window->images[i]);
    for (uint32_t frame = 0; frame < 2 * window->image_count; frame++) {
        case_note("frame %u", frame);
        struct image *image = window_acquire(window);
        render_run(ctx, image, (struct render){.texel = 0xff102030 + frame});
        check_filled(textures[image - window->images], image, 0xff102030 + frame);
        window_present(window, image, NULL);
    }
}

CASE_TABLE(VKMETAL, a_view_declared_after_the_frame_was_drawn_has_it_at_once, usages)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS);
    struct window *window = window_create(ctx, row->usage, SIZE);
    struct image *image = window_acquire(window);
    render_run(ctx, image, (struct render){.texel = 0xff405060});
    check_filled(declare_view(ctx, image), image, 0xff405060);
    window_present(window, image, NULL);
}

CASE(VKMETAL, vulkan_draws_over_what_metal_drew_in_a_swapchain_image)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS);
    struct window *window = window_create(ctx, DRAWN | USAGE_TRANSFER, SIZE);
    struct image *image = window_acquire(window);
    vkmtl_texture *texture = declare_view(ctx, image);
    check_texture_shared(ctx, image, texture);
    const struct bytes overlay = fresh_pixels(image, FIRST);
    const struct render patch = {0xff708090, .area = {{8, 4}, {24, 16}}};
    texture_write(texture, FIRST, overlay);
    render_run(ctx, image, patch);
    CHECK_BYTES(image_read(ctx, image, FIRST), render_over(image, overlay, patch));
    window_present(window, image, NULL);
}

CASE(VKMETAL, a_retained_frame_outlives_its_swapchain_and_the_next_has_its_own)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS);
    struct window *window = window_create(ctx, DRAWN, SIZE);
    struct image old = *window_acquire(window);
    VkImageView view = view_create(ctx, &old, DECLARE(TEXTURE, NULL));
    vkmtl_texture *retained = KEEP(vkmtl_retain(export_view(ctx, view, PLANE(0))));
    render_run(ctx, &old, (struct render){.texel = 0xff0a0b0c});
    DESTROY(ctx, view);

    window_resize(window, DRAWN, (VkExtent2D){33, 90});
    struct image *image = window_acquire(window);
    vkmtl_texture *texture = declare_view(ctx, image);
    render_run(ctx, image, (struct render){.texel = 0xff0d0e0f});
    check_filled(texture, image, 0xff0d0e0f);
    check_filled(retained, &old, 0xff0a0b0c);
}

CASE(VKMETAL, share_all_gives_a_swapchain_image_itself_a_texture)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS, .environment = {"VKMETAL_SHARE_ALL=1"});
    struct image *image = window_acquire(window_create(ctx, DRAWN, SIZE));
    render_run(ctx, image, (struct render){.texel = 0xff314159});
    check_filled(export_texture(ctx, image->handle), image, 0xff314159);
    EXPECT_MESSAGES("06795");
}

static struct image alias_of(struct window *window, const struct image *image)
{
    const VkImageSwapchainCreateInfoKHR of = {VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR,
                                              NULL, window->swapchain};
    const struct image alias =
        IMAGE(window->ctx, image->info.format, image->info.extent.width, image->info.extent.height,
              .usage = image->info.usage, .next = &of, .binding = BIND_NOTHING);
    const VkBindImageMemorySwapchainInfoKHR to = {
        VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR, NULL, window->swapchain,
        (uint32_t)(image - window->images)};
    const VkBindImageMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &to, alias.handle,
                                        VK_NULL_HANDLE, 0};
    CHECK_VK(vkBindImageMemory2(window->ctx->device, 1, &bind));
    return alias;
}

CASE(VKMETAL, exporting_a_swapchain_image_that_has_an_alias_draws_a_warning)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS);
    struct window *window = window_create(ctx, DRAWN, SIZE);
    struct image *image = window_acquire(window);
    render_run(ctx, image, (struct render){.texel = 0xff112233});
    const struct image alias = alias_of(window, image);
    EXPECT_NO_MESSAGES();
    check_filled(declare_view(ctx, image), image, 0xff112233);
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", "alias");
    EXPECT_MESSAGES("vkmetal-unshareable");
    DESTROY(ctx, alias.handle);
}

/* An alias shows the driver's own texels, since vkmetal does not copy for it, and says so. */
static void check_presented(struct window *window, const struct image *image, struct bytes expected)
{
    struct image *next = window_acquire(window);
    for (uint32_t tries = 0; next != image; tries++, next = window_acquire(window)) {
        CHECK(tries < 2 * window->image_count);
        window_present(window, next, NULL);
    }
    struct image alias = alias_of(window, image);
    EXPECT_MESSAGES("vkmetal-unshareable");
    alias.layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    CHECK_BYTES(image_read(window->ctx, &alias, FIRST), expected);
    DESTROY(window->ctx, alias.handle);
}

static const struct {
    const char *name;
    bool follows_last_batch;
} moments[] = {{"before_the_last_transition", false}, {"after_the_last_batch", true}};

CASE_TABLE(VKMETAL, what_metal_draws_last_in_a_swapchain_image_is_presented, moments)
{
    struct context *ctx = CONTEXT(WINDOW_EXTENSIONS);
    /* Mesa 25.0's lavapipe crashes on a read of an alias, without vkmetal too. */
    REQUIRE(ctx->properties.vendorID != VK_VENDOR_ID_MESA ||
                ctx->properties.driverVersion >= VK_MAKE_API_VERSION(0, 26, 0, 0),
            "readable aliases of swapchain images");
    struct window *window = window_create(ctx, DRAWN | USAGE_TRANSFER, SIZE);
    struct image *image = window_acquire(window);
    vkmtl_texture *texture = declare_view(ctx, image);
    render_run(ctx, image, (struct render){.texel = 0xff445566});
    if (row->follows_last_batch)
        image_set_layout(ctx, image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    const struct bytes frame = fresh_pixels(image, FIRST);
    texture_write(texture, FIRST, frame);
    if (row->follows_last_batch) {
        VkSemaphore drawn = binary_semaphore_create(ctx, DECLARE(SHARED_EVENT, NULL));
        vkmtl_shared_event_set_signaled_value(export_semaphore(ctx, drawn), 1);
        const uint32_t index = (uint32_t)(image - window->images);
        const VkPresentInfoKHR info = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                       NULL,
                                       1,
                                       &drawn,
                                       1,
                                       &window->swapchain,
                                       &index,
                                       NULL};
        CHECK_VK(vkQueuePresentKHR(ctx->queue, &info));
    } else {
        window_present(window, image, NULL);
    }
    check_presented(window, image, frame);
}
