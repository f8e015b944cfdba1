#include "quartzcore/layer.h"

#include <QuartzCore/CABase.h>

#include "foundation/string.h"
#include "metal/clock.h"
#include "metal/descriptor.h"
#include "runtime/autorelease.h"

CFTimeInterval CACurrentMediaTime(void)
{
    return media_time();
}

void layer_init(struct layer *layer)
{
    layer->contents_scale = 1;
}

void layer_free(struct layer *layer)
{
    object_release(layer->name);
    object_free(layer);
}

static struct layer *init(struct layer *self, SELECTOR)
{
    layer_init(self);
    return self;
}

static id new_autoreleased(Class self, SELECTOR)
{
    SEL make = sel_registerName("new");
    return autorelease(((id(*)(Class, SEL))objc_msg_lookup((id)self, make))(self, make));
}

static CGRect get_frame(struct layer *self, SELECTOR)
{
    const CGSize size = self->bounds.size;
    return (CGRect){{self->position.x - size.width / 2, self->position.y - size.height / 2}, size};
}

static void set_frame(struct layer *self, SELECTOR, CGRect frame)
{
    self->bounds.size = CGSizeMake(CGRectGetWidth(frame), CGRectGetHeight(frame));
    self->position = CGPointMake(CGRectGetMidX(frame), CGRectGetMidY(frame));
}

static void dealloc(struct layer *self, SELECTOR)
{
    layer_free(self);
}

PROPERTY(bounds, layer, CGRect, bounds)
PROPERTY(position, layer, CGPoint, position)
PROPERTY(scale, layer, CGFloat, contents_scale)
PROPERTY(opaque, layer, BOOL, is_opaque)
PROPERTY(hidden, layer, BOOL, is_hidden)
STRING_PROPERTY(name, layer, name)

PUBLIC_CLASS(CALayer);
struct class_spec layer_class = {
    .name = "CALayer",
    .parent = &object_class,
    .size = sizeof(struct layer),
    .methods =
        (const struct method[]){
            METHOD("init", init),
            PROPERTY_ROWS("bounds", "setBounds:", bounds),
            PROPERTY_ROWS("position", "setPosition:", position),
            PROPERTY_ROWS("contentsScale", "setContentsScale:", scale),
            PROPERTY_ROWS("isOpaque", "setOpaque:", opaque),
            PROPERTY_ROWS("isHidden", "setHidden:", hidden),
            PROPERTY_ROWS("frame", "setFrame:", frame),
            PROPERTY_ROWS("name", "setName:", name),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("layer", new_autoreleased),
            {0},
        },
};
