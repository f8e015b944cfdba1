#include "quartzcore/drawable.h"

#include <dispatch/dispatch.h>

#include "metal/clock.h"
#include "metal/command_buffer.h"
#include "quartzcore/frame.h"
#include "quartzcore/metal_layer.h"
#include "runtime/autorelease.h"

/* A frame is never put off for longer, so that a wrong time cannot overflow the clock. */
#define MAX_DELAY_SECONDS 86400.0

struct timing {
    double time, gap;
};

struct drawable {
    struct tracked tracked;
    struct metal_layer *layer;
    struct ring_slot *slot; /* NULL once it has been presented. */
    struct texture *texture;
    size_t serial;
    atomic_bool is_presenting;
    struct timing timing;
    struct frame_waiter waiter;
    _Atomic double presented_time;
    CFMutableArrayRef handlers; /* Blocks; the layer's lock guards it. */
};

static struct drawable *next_drawable(struct metal_layer *self, SELECTOR)
{
    size_t serial = 0;
    struct ring_slot *slot = layer_take_slot(THIS_METHOD, self, &serial);
    struct drawable *drawable = slot ? tracked_new(THIS_METHOD, &drawable_class) : NULL;
    if (!drawable) {
        if (slot)
            layer_free_slot(self, slot);
        return NULL;
    }
    drawable->layer = object_retain(self);
    drawable->slot = slot;
    drawable->texture = object_retain(slot->texture);
    drawable->serial = serial;
    return autorelease(drawable);
}

/* Consumes the reference that start_presenting() took. */
static void show(void *argument)
{
    struct drawable *drawable = argument;
    struct metal_layer *layer = drawable->layer;
    const double now = media_time();
    frame_dump(drawable->texture, layer->number, drawable->serial);
    pthread_mutex_lock(&layer->lock);
    drawable->presented_time = now;
    CFArrayRef handlers = drawable->handlers;
    drawable->handlers = NULL;
    pthread_mutex_unlock(&layer->lock);
    layer_free_slot(layer, drawable->slot);
    drawable->slot = NULL;
    for (CFIndex i = 0; handlers && i < CFArrayGetCount(handlers); i++) {
        struct block *handler = (struct block *)CFArrayGetValueAtIndex(handlers, i);
        ((void (*)(struct block *, struct drawable *))handler->invoke)(handler, drawable);
    }
    object_release(handlers);
    object_release(drawable);
}

static void show_when_due(struct frame_waiter *waiter)
{
    struct drawable *drawable = CONTAINER_OF(waiter, struct drawable, waiter);
    const double due = layer_schedule(drawable->layer, drawable->timing.time, drawable->timing.gap);
    const double delay = fmin(due - media_time(), MAX_DELAY_SECONDS);
    if (delay > 0)
        dispatch_after_f(dispatch_time(DISPATCH_TIME_NOW, (int64_t)ceil(delay * 1e9)),
                         dispatch_get_global_queue(0, 0), drawable, show);
    else
        show(drawable);
}

static bool claim(struct call call, struct drawable *drawable, struct timing timing)
{
    if (!REQUIRE(call, !atomic_exchange(&drawable->is_presenting, true),
                 "the drawable has already been presented"))
        return false;
    drawable->timing = timing;
    return true;
}

static void start_presenting(struct drawable *drawable)
{
    object_retain(drawable);
    drawable->waiter.ready = show_when_due;
    frame_when_idle(drawable->texture, &drawable->waiter);
}

static void present_at(struct drawable *self, SELECTOR, CFTimeInterval time)
{
    if (claim(THIS_METHOD, self, (struct timing){.time = time}))
        start_presenting(self);
}

static void present_after(struct drawable *self, SELECTOR, CFTimeInterval gap)
{
    if (claim(THIS_METHOD, self, (struct timing){.gap = gap}))
        start_presenting(self);
}

static void present(struct drawable *self, SELECTOR)
{
    present_at(self, selector, 0);
}

static void add_handler(struct drawable *self, SELECTOR, const struct block *block)
{
    struct block *copy = block_copy(THIS_METHOD, block);
    pthread_mutex_lock(&self->layer->lock);
    const bool is_late = self->presented_time > 0;
    if (copy && !is_late && !self->handlers)
        self->handlers = CFArrayCreateMutable(NULL, 0, &kCFTypeArrayCallBacks);
    if (copy && self->handlers)
        CFArrayAppendValue(self->handlers, copy);
    pthread_mutex_unlock(&self->layer->lock);
    if (copy && is_late)
        ((void (*)(struct block *, struct drawable *))copy->invoke)(copy, self);
    block_release(copy);
}

static void dealloc(struct drawable *self, SELECTOR)
{
    if (self->slot)
        layer_free_slot(self->layer, self->slot);
    object_release(self->handlers);
    object_release(self->texture);
    object_release(self->layer);
    tracked_free(&self->tracked);
}

GETTER(get_texture, drawable, struct texture *, self->texture)
GETTER(get_layer, drawable, struct metal_layer *, self->layer)
GETTER(get_serial, drawable, NSUInteger, self->serial)
GETTER(get_presented_time, drawable, CFTimeInterval, self->presented_time)

struct class_spec drawable_class = {
    .name = "HostCAMetalDrawable",
    .parent = &tracked_class,
    .size = sizeof(struct drawable),
    .protocols = {"CAMetalDrawable", "MTLDrawable"},
    .methods =
        (const struct method[]){
            METHOD("texture", get_texture),
            METHOD("layer", get_layer),
            METHOD("drawableID", get_serial),
            METHOD("presentedTime", get_presented_time),
            METHOD("present", present),
            METHOD("presentAtTime:", present_at),
            METHOD("presentAfterMinimumDuration:", present_after),
            METHOD("addPresentedHandler:", add_handler),
            METHOD("dealloc", dealloc),
            {0},
        },
};

const struct category layer_drawable_methods = {
    .target = &metal_layer_class,
    .methods =
        (const struct method[]){
            METHOD("nextDrawable", next_drawable),
            {0},
        },
};

static void run_present(const struct command *command)
{
    start_presenting((struct drawable *)command->object);
}

/* It runs last, since a later wait for an event may stand for Vulkan's work on the frame. */
static void record_present(struct call call, struct command_buffer *commands,
                           struct drawable *drawable, struct timing timing)
{
    static const struct command_type type = {sizeof(struct command), .run = run_present,
                                             .runs_last = true};
    if (require_uncommitted(call, commands) &&
        require_class(call, drawable, &drawable_class, "the drawable") &&
        claim(call, drawable, timing))
        command_buffer_record(call, commands,
                              &(struct command){&type, .resources = {&drawable->texture->resource},
                                                .object = &drawable->tracked.object});
}

static void encode_present(struct command_buffer *self, SELECTOR, struct drawable *drawable)
{
    record_present(THIS_METHOD, self, drawable, (struct timing){0});
}

static void encode_present_at(struct command_buffer *self, SELECTOR, struct drawable *drawable,
                              CFTimeInterval time)
{
    record_present(THIS_METHOD, self, drawable, (struct timing){.time = time});
}

static void encode_present_after(struct command_buffer *self, SELECTOR, struct drawable *drawable,
                                 CFTimeInterval gap)
{
    record_present(THIS_METHOD, self, drawable, (struct timing){.gap = gap});
}

const struct category command_buffer_present_methods = {
    .target = &command_buffer_class,
    .methods =
        (const struct method[]){
            METHOD("presentDrawable:", encode_present),
            METHOD("presentDrawable:atTime:", encode_present_at),
            METHOD("presentDrawable:afterMinimumDuration:", encode_present_after),
            {0},
        },
};
