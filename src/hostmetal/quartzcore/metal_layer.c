#include "quartzcore/metal_layer.h"

#include "coregraphics/color_space.h"
#include "metal/clock.h"
#include "metal/descriptor.h"
#include "quartzcore/frame.h"

static const double timeout_seconds = 1;

static struct metal_layer *init(struct metal_layer *self, SELECTOR)
{
    static atomic_size_t layer_count;
    layer_init(&self->layer);
    self->layer.is_opaque = YES;
    self->format = MTLPixelFormatBGRA8Unorm;
    self->is_framebuffer_only = self->allows_timeout = self->syncs_with_display = YES;
    self->number = ++layer_count;
    self->maximum_count = MAX_DRAWABLES;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->slot_freed, NULL);
    return self;
}

static CGSize drawable_size(const struct metal_layer *layer)
{
    const CGSize bounds = layer->layer.bounds.size;
    const CGFloat scale = layer->layer.contents_scale;
    return layer->has_drawable_size ? layer->drawable_size
                                    : CGSizeMake(bounds.width * scale, bounds.height * scale);
}

static bool describe_textures(struct call call, const struct metal_layer *layer,
                              struct shape *shape)
{
    const CGSize size = drawable_size(layer);
    if (!REQUIRE(call, layer->number, "the layer has not been sent init") ||
        !REQUIRE(call, layer->device, "the layer has no device") ||
        !REQUIRE(call,
                 size.width >= 1 && size.height >= 1 && size.width < UINT32_MAX &&
                     size.height < UINT32_MAX,
                 "drawableSize is %gx%g: set it, or the layer's bounds", size.width, size.height))
        return false;
    *shape = default_shape();
    shape->format = layer->format;
    shape->width = (size_t)size.width;
    shape->height = (size_t)size.height;
    shape->usage = MTLTextureUsageRenderTarget;
    if (!layer->is_framebuffer_only)
        shape->usage |=
            MTLTextureUsageShaderRead | MTLTextureUsageShaderWrite | MTLTextureUsagePixelFormatView;
    return require_valid_shape(call, shape);
}

static struct ring_slot *wait_for_slot(struct metal_layer *layer, size_t *serial)
{
    const uint64_t deadline = layer->allows_timeout ? clock_after_seconds(timeout_seconds) : NEVER;
    struct ring_slot *slot = NULL;
    pthread_mutex_lock(&layer->lock);
    while (layer->taken_count >= layer->maximum_count &&
           wait_until(&layer->slot_freed, &layer->lock, deadline))
        continue;
    if (layer->taken_count < layer->maximum_count) {
        do
            slot = &layer->slots[layer->next_slot++ % layer->maximum_count];
        while (slot->is_taken);
        slot->is_taken = true;
        layer->taken_count++;
        *serial = layer->drawable_count++;
    }
    pthread_mutex_unlock(&layer->lock);
    return slot;
}

static bool suits(const struct texture *texture, const struct metal_layer *layer,
                  const struct shape *shape)
{
    return texture && texture->resource.device == layer->device &&
           texture->shape.format == shape->format && texture->shape.usage == shape->usage &&
           texture->shape.width == shape->width && texture->shape.height == shape->height;
}

struct ring_slot *layer_take_slot(struct call call, struct metal_layer *layer, size_t *serial)
{
    struct shape shape;
    struct ring_slot *slot =
        describe_textures(call, layer, &shape) ? wait_for_slot(layer, serial) : NULL;
    if (!slot || suits(slot->texture, layer, &shape))
        return slot;
    object_release(slot->texture);
    slot->texture = frame_texture_new(call, layer->device, &shape, layer->is_framebuffer_only);
    if (slot->texture)
        return slot;
    layer_free_slot(layer, slot);
    return NULL;
}

void layer_free_slot(struct metal_layer *layer, struct ring_slot *slot)
{
    pthread_mutex_lock(&layer->lock);
    slot->is_taken = false;
    layer->taken_count--;
    pthread_cond_broadcast(&layer->slot_freed);
    pthread_mutex_unlock(&layer->lock);
}

double layer_schedule(struct metal_layer *layer, double time, double gap)
{
    pthread_mutex_lock(&layer->lock);
    const double due = fmax(fmax(time, media_time()), layer->last_due + gap);
    layer->last_due = due;
    pthread_mutex_unlock(&layer->lock);
    return due;
}

static void set_format(struct metal_layer *self, SELECTOR, MTLPixelFormat format)
{
    if (require_drawable_format(THIS_METHOD, format))
        self->format = format;
}

static void set_size(struct metal_layer *self, SELECTOR, CGSize size)
{
    self->drawable_size = size;
    self->has_drawable_size = size.width != 0 || size.height != 0;
}

static void set_count(struct metal_layer *self, SELECTOR, NSUInteger count)
{
    if (!REQUIRE(THIS_METHOD, count == 2 || count == MAX_DRAWABLES,
                 "the count must be 2 or 3, not %lu", count))
        return;
    pthread_mutex_lock(&self->lock);
    self->maximum_count = count;
    pthread_cond_broadcast(&self->slot_freed);
    pthread_mutex_unlock(&self->lock);
}

static void dealloc(struct metal_layer *self, SELECTOR)
{
    for (size_t i = 0; i < MAX_DRAWABLES; i++)
        object_release(self->slots[i].texture);
    object_release(self->color_space);
    pthread_cond_destroy(&self->slot_freed);
    pthread_mutex_destroy(&self->lock);
    layer_free(&self->layer);
}

GETTER(get_format, metal_layer, MTLPixelFormat, self->format)
GETTER(get_size, metal_layer, CGSize, drawable_size(self))
GETTER(get_count, metal_layer, NSUInteger, self->maximum_count)
GETTER(get_preferred_device, metal_layer, struct device *, default_device())
OBJECT_PROPERTY(color_space, metal_layer, CGColorSpace, color_space, color_space_class)
OBJECT_PROPERTY(device, metal_layer, device, device, device_class)
PROPERTY(framebuffer_only, metal_layer, BOOL, is_framebuffer_only)
PROPERTY(timeout, metal_layer, BOOL, allows_timeout)
PROPERTY(syncs, metal_layer, BOOL, syncs_with_display)
PROPERTY(transaction, metal_layer, BOOL, presents_with_transaction)
PROPERTY(extended, metal_layer, BOOL, wants_extended_range)

PUBLIC_CLASS(CAMetalLayer);
struct class_spec metal_layer_class = {
    .name = "CAMetalLayer",
    .parent = &layer_class,
    .size = sizeof(struct metal_layer),
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("preferredDevice", get_preferred_device),
            PROPERTY_ROWS("pixelFormat", "setPixelFormat:", format),
            PROPERTY_ROWS("drawableSize", "setDrawableSize:", size),
            PROPERTY_ROWS("maximumDrawableCount", "setMaximumDrawableCount:", count),
            PROPERTY_ROWS("colorspace", "setColorspace:", color_space),
            PROPERTY_ROWS("device", "setDevice:", device),
            PROPERTY_ROWS("framebufferOnly", "setFramebufferOnly:", framebuffer_only),
            PROPERTY_ROWS("allowsNextDrawableTimeout", "setAllowsNextDrawableTimeout:", timeout),
            PROPERTY_ROWS("displaySyncEnabled", "setDisplaySyncEnabled:", syncs),
            PROPERTY_ROWS("presentsWithTransaction", "setPresentsWithTransaction:", transaction),
            PROPERTY_ROWS("wantsExtendedDynamicRangeContent",
                          "setWantsExtendedDynamicRangeContent:", extended),
            METHOD("dealloc", dealloc),
            {0},
        },
};
