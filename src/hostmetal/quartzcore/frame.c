#include "quartzcore/frame.h"

#include <CoreVideo/CVPixelBuffer.h>
#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "../picture/file.h"
#include "../settings/home.h"
#include "iosurface/surface.h"

/* It stands between the texture and its surface, so it lives as long as the texture and its views.
 */
struct frame {
    struct object object;
    struct use_observer observer;
    IOSurfaceRef surface;
    pthread_mutex_t lock;
    size_t uses;
    struct frame_waiter *waiter; /* Only its one drawable can be presenting it. */
};

static const struct {
    MTLPixelFormat format;
    OSType surface_format;
} formats[] = {
    {MTLPixelFormatBGRA8Unorm, kCVPixelFormatType_32BGRA},
    {MTLPixelFormatBGRA8Unorm_sRGB, kCVPixelFormatType_32BGRA},
    {MTLPixelFormatRGBA16Float, kCVPixelFormatType_64RGBAHalf},
    {MTLPixelFormatRGB10A2Unorm, 0 /* It has no public code. */},
    {MTLPixelFormatBGR10A2Unorm, kCVPixelFormatType_ARGB2101010LEPacked},
    {MTLPixelFormatBGRA10_XR, kCVPixelFormatType_40ARGBLEWideGamut},
    {MTLPixelFormatBGRA10_XR_sRGB, kCVPixelFormatType_40ARGBLEWideGamut},
    {MTLPixelFormatBGR10_XR, kCVPixelFormatType_30RGBLEPackedWideGamut},
    {MTLPixelFormatBGR10_XR_sRGB, kCVPixelFormatType_30RGBLEPackedWideGamut},
};

static size_t index_of(MTLPixelFormat format)
{
    size_t i = 0;
    while (i < sizeof(formats) / sizeof(*formats) && formats[i].format != format)
        i++;
    return i;
}

bool require_drawable_format(struct call call, MTLPixelFormat format)
{
    return require_format(call, format) &&
           REQUIRE(call, index_of(format) < sizeof(formats) / sizeof(*formats),
                   "a layer cannot have the format %s", format_find(format)->name);
}

static void begin_use(struct use_observer *observer)
{
    struct frame *frame = CONTAINER_OF(observer, struct frame, observer);
    pthread_mutex_lock(&frame->lock);
    frame->uses++;
    pthread_mutex_unlock(&frame->lock);
}

static void end_use(struct use_observer *observer)
{
    struct frame *frame = CONTAINER_OF(observer, struct frame, observer);
    pthread_mutex_lock(&frame->lock);
    struct frame_waiter *waiter = --frame->uses ? NULL : frame->waiter;
    if (waiter)
        frame->waiter = NULL;
    pthread_mutex_unlock(&frame->lock);
    if (waiter)
        waiter->ready(waiter);
}

void frame_when_idle(struct texture *texture, struct frame_waiter *waiter)
{
    struct frame *frame = texture->resource.owner;
    pthread_mutex_lock(&frame->lock);
    const bool is_idle = !frame->uses;
    if (!is_idle)
        frame->waiter = waiter;
    pthread_mutex_unlock(&frame->lock);
    if (is_idle)
        waiter->ready(waiter);
}

struct texture *frame_texture_new(struct call call, struct device *device,
                                  const struct shape *shape, bool is_framebuffer_only)
{
    struct geometry geometry = {
        .pixel_format = formats[index_of(shape->format)].surface_format,
        .whole = {.width = shape->width,
                  .height = shape->height,
                  .bytes_per_element = format_find(shape->format)->bytes},
    };
    IOSurfaceRef surface = geometry_complete(call, &geometry) ? surface_new(call, &geometry) : NULL;
    struct texture *texture =
        surface ? texture_new_on_surface(call, device, shape, surface, 0) : NULL;
    struct frame *frame = texture ? object_new(call, &frame_class) : NULL;
    object_release(surface);
    if (!frame) {
        object_release(texture);
        return NULL;
    }
    pthread_mutex_init(&frame->lock, NULL);
    frame->observer = (struct use_observer){begin_use, end_use};
    frame->surface = texture->resource.owner;
    texture->resource.owner = frame;
    texture->resource.observer = &frame->observer;
    texture->is_framebuffer_only = is_framebuffer_only;
    return texture;
}

void frame_dump(const struct texture *texture, size_t layer_number, size_t frame_number)
{
    const char *setting = secure_getenv("VKMETAL_DUMP");
    if (!setting || !*setting)
        return;
    const struct picture picture = {(vkmtl_pixel_format)texture->shape.format, texture->shape.width,
                                    texture->shape.height, texture->row_pitch,
                                    texture->resource.bytes};
    char *folder = home_expand(setting), path[PATH_MAX], why[PATH_MAX];
    if (folder)
        snprintf(path, sizeof(path), "%s/%d-layer%zu-frame%06zu.png", folder, getpid(),
                 layer_number, frame_number);
    else
        snprintf(why, sizeof(why), "cannot expand %s: %s", setting, home_error(errno));
    if (!folder || !picture_make_folders(folder, why, sizeof(why)) ||
        !picture_write(&picture, path, why, sizeof(why)))
        report_failure((struct call){.function = "VKMETAL_DUMP"}, "%s", why);
    free(folder);
}

static void dealloc(struct frame *self, SELECTOR)
{
    pthread_mutex_destroy(&self->lock);
    object_release(self->surface);
    free(self);
}

struct class_spec frame_class = {
    .name = "HostFrame",
    .parent = &object_class,
    .size = sizeof(struct frame),
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};
