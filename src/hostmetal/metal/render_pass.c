#include "metal/render_pass.h"

#include <stdlib.h>

#include "metal/descriptor.h"
#include "runtime/autorelease.h"

struct attachment_descriptor {
    struct object object;
    struct attachment values;
};

/* It holds depth and stencil too, after the colours that it shows. Each is made when first used. */
struct color_array {
    struct object object;
    struct attachment_descriptor *items[ATTACHMENT_COUNT];
};

struct pass_descriptor {
    struct object object;
    struct color_array *attachments;
    struct pass_area area;
};

static struct attachment default_attachment(bool is_color)
{
    return (struct attachment){.load = is_color ? MTLLoadActionDontCare : MTLLoadActionClear,
                               .store = is_color ? MTLStoreActionStore : MTLStoreActionDontCare,
                               .clear_color.alpha = 1,
                               .clear_depth = 1};
}

static void attachment_finish(const struct attachment *attachment)
{
    object_release(attachment->target.texture);
    object_release(attachment->resolve.texture);
}

static void attachment_assign(struct attachment *attachment, struct attachment values)
{
    object_retain(values.target.texture);
    object_retain(values.resolve.texture);
    attachment_finish(attachment);
    *attachment = values;
}

static struct attachment_descriptor *init_attachment(struct attachment_descriptor *self, SELECTOR)
{
    self->values = default_attachment(object_is(self, &color_descriptor_class));
    return self;
}

static struct attachment_descriptor *copy_attachment(struct attachment_descriptor *self, SELECTOR)
{
    struct attachment_descriptor *copy =
        object_new(THIS_METHOD, class_spec_of(object_getClass((id)self)));
    if (copy)
        attachment_assign(&copy->values, self->values);
    return copy;
}

static void dealloc_attachment(struct attachment_descriptor *self, SELECTOR)
{
    attachment_finish(&self->values);
    free(self);
}

OBJECT_PROPERTY(texture, attachment_descriptor, texture, values.target.texture, texture_class)
PROPERTY(level, attachment_descriptor, NSUInteger, values.target.level)
PROPERTY(slice, attachment_descriptor, NSUInteger, values.target.slice)
PROPERTY(plane, attachment_descriptor, NSUInteger, values.target.depth_plane)
OBJECT_PROPERTY(resolve_texture, attachment_descriptor, texture, values.resolve.texture,
                texture_class)
PROPERTY(resolve_level, attachment_descriptor, NSUInteger, values.resolve.level)
PROPERTY(resolve_slice, attachment_descriptor, NSUInteger, values.resolve.slice)
PROPERTY(resolve_plane, attachment_descriptor, NSUInteger, values.resolve.depth_plane)
PROPERTY(load, attachment_descriptor, MTLLoadAction, values.load)
PROPERTY(store, attachment_descriptor, MTLStoreAction, values.store)
PROPERTY(store_options, attachment_descriptor, MTLStoreActionOptions, values.store_options)
PROPERTY(clear_color, attachment_descriptor, MTLClearColor, values.clear_color)
PROPERTY(clear_depth, attachment_descriptor, double, values.clear_depth)
PROPERTY(filter, attachment_descriptor, NSUInteger, values.resolve_filter)
PROPERTY(clear_stencil, attachment_descriptor, uint32_t, values.clear_stencil)

PUBLIC_CLASS(MTLRenderPassAttachmentDescriptor);
struct class_spec attachment_descriptor_class = {
    .name = "MTLRenderPassAttachmentDescriptor",
    .parent = &object_class,
    .size = sizeof(struct attachment_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", init_attachment),
            METHOD("copyWithZone:", copy_attachment),
            PROPERTY_ROWS("texture", "setTexture:", texture),
            PROPERTY_ROWS("level", "setLevel:", level),
            PROPERTY_ROWS("slice", "setSlice:", slice),
            PROPERTY_ROWS("depthPlane", "setDepthPlane:", plane),
            PROPERTY_ROWS("resolveTexture", "setResolveTexture:", resolve_texture),
            PROPERTY_ROWS("resolveLevel", "setResolveLevel:", resolve_level),
            PROPERTY_ROWS("resolveSlice", "setResolveSlice:", resolve_slice),
            PROPERTY_ROWS("resolveDepthPlane", "setResolveDepthPlane:", resolve_plane),
            PROPERTY_ROWS("loadAction", "setLoadAction:", load),
            PROPERTY_ROWS("storeAction", "setStoreAction:", store),
            PROPERTY_ROWS("storeActionOptions", "setStoreActionOptions:", store_options),
            METHOD("dealloc", dealloc_attachment),
            {0},
        },
};

PUBLIC_CLASS(MTLRenderPassColorAttachmentDescriptor);
struct class_spec color_descriptor_class = {
    .name = "MTLRenderPassColorAttachmentDescriptor",
    .parent = &attachment_descriptor_class,
    .size = sizeof(struct attachment_descriptor),
    .methods =
        (const struct method[]){
            PROPERTY_ROWS("clearColor", "setClearColor:", clear_color),
            {0},
        },
};

PUBLIC_CLASS(MTLRenderPassDepthAttachmentDescriptor);
struct class_spec depth_descriptor_class = {
    .name = "MTLRenderPassDepthAttachmentDescriptor",
    .parent = &attachment_descriptor_class,
    .size = sizeof(struct attachment_descriptor),
    .methods =
        (const struct method[]){
            PROPERTY_ROWS("clearDepth", "setClearDepth:", clear_depth),
            PROPERTY_ROWS("depthResolveFilter", "setDepthResolveFilter:", filter),
            {0},
        },
};

PUBLIC_CLASS(MTLRenderPassStencilAttachmentDescriptor);
struct class_spec stencil_descriptor_class = {
    .name = "MTLRenderPassStencilAttachmentDescriptor",
    .parent = &attachment_descriptor_class,
    .size = sizeof(struct attachment_descriptor),
    .methods =
        (const struct method[]){
            PROPERTY_ROWS("clearStencil", "setClearStencil:", clear_stencil),
            PROPERTY_ROWS("stencilResolveFilter", "setStencilResolveFilter:", filter),
            {0},
        },
};

static const struct class_spec *class_for(size_t index)
{
    return index < COLOR_ATTACHMENTS   ? &color_descriptor_class
           : index == DEPTH_ATTACHMENT ? &depth_descriptor_class
                                       : &stencil_descriptor_class;
}

static struct attachment_descriptor *item_at(struct call call, struct color_array *array,
                                             size_t index)
{
    if (!array->items[index] && (array->items[index] = object_new(call, class_for(index))))
        array->items[index]->values = default_attachment(index < COLOR_ATTACHMENTS);
    return array->items[index];
}

/* Copies the value; nil gives the defaults. */
static void set_item(struct call call, struct color_array *array, size_t index,
                     const struct attachment_descriptor *value)
{
    struct attachment_descriptor *item =
        !value || require_class(call, value, class_for(index), "the attachment")
            ? item_at(call, array, index)
            : NULL;
    if (item)
        attachment_assign(&item->values,
                          value ? value->values : default_attachment(index < COLOR_ATTACHMENTS));
}

bool require_color_index(struct call call, size_t index)
{
    return REQUIRE(call, index < COLOR_ATTACHMENTS, "there is no colour attachment %zu of %d",
                   index, COLOR_ATTACHMENTS);
}

static struct attachment_descriptor *get_color(struct color_array *self, SELECTOR, NSUInteger index)
{
    return require_color_index(THIS_METHOD, index) ? item_at(THIS_METHOD, self, index) : NULL;
}

static void set_color(struct color_array *self, SELECTOR, const struct attachment_descriptor *value,
                      NSUInteger index)
{
    if (require_color_index(THIS_METHOD, index))
        set_item(THIS_METHOD, self, index, value);
}

static void dealloc_array(struct color_array *self, SELECTOR)
{
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++)
        object_release(self->items[i]);
    free(self);
}

PUBLIC_CLASS(MTLRenderPassColorAttachmentDescriptorArray);
struct class_spec color_array_class = {
    .name = "MTLRenderPassColorAttachmentDescriptorArray",
    .parent = &object_class,
    .size = sizeof(struct color_array),
    .methods =
        (const struct method[]){
            METHOD("objectAtIndexedSubscript:", get_color),
            METHOD("setObject:atIndexedSubscript:", set_color),
            METHOD("dealloc", dealloc_array),
            {0},
        },
};

static struct pass_descriptor *pass_descriptor_new(struct call call)
{
    struct color_array *attachments = object_new(call, &color_array_class);
    struct pass_descriptor *pass = attachments ? object_new(call, &pass_descriptor_class) : NULL;
    if (pass)
        pass->attachments = attachments;
    else
        object_release(attachments);
    return pass;
}

static struct pass_descriptor *alloc_pass(Class self, SELECTOR)
{
    return pass_descriptor_new(THIS_METHOD);
}

static struct pass_descriptor *default_pass(Class self, SELECTOR)
{
    return autorelease(pass_descriptor_new(THIS_METHOD));
}

static struct pass_descriptor *copy_pass(struct pass_descriptor *self, SELECTOR)
{
    struct pass_descriptor *copy = pass_descriptor_new(THIS_METHOD);
    if (!copy)
        return NULL;
    copy->area = self->area;
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++) {
        set_item(THIS_METHOD, copy->attachments, i, self->attachments->items[i]);
        if (!copy->attachments->items[i]) {
            object_release(copy);
            return NULL;
        }
    }
    return copy;
}

static void set_depth(struct pass_descriptor *self, SELECTOR,
                      const struct attachment_descriptor *value)
{
    set_item(THIS_METHOD, self->attachments, DEPTH_ATTACHMENT, value);
}

static void set_stencil(struct pass_descriptor *self, SELECTOR,
                        const struct attachment_descriptor *value)
{
    set_item(THIS_METHOD, self->attachments, STENCIL_ATTACHMENT, value);
}

static void dealloc_pass(struct pass_descriptor *self, SELECTOR)
{
    object_release(self->attachments);
    free(self);
}

GETTER(get_colors, pass_descriptor, struct color_array *, self->attachments)
GETTER(get_depth, pass_descriptor, struct attachment_descriptor *,
       item_at(THIS_METHOD, self->attachments, DEPTH_ATTACHMENT))
GETTER(get_stencil, pass_descriptor, struct attachment_descriptor *,
       item_at(THIS_METHOD, self->attachments, STENCIL_ATTACHMENT))
PROPERTY(width, pass_descriptor, NSUInteger, area.width)
PROPERTY(height, pass_descriptor, NSUInteger, area.height)
PROPERTY(layers, pass_descriptor, NSUInteger, area.layers)
PROPERTY(samples, pass_descriptor, NSUInteger, area.default_samples)

PUBLIC_CLASS(MTLRenderPassDescriptor);
struct class_spec pass_descriptor_class = {
    .name = "MTLRenderPassDescriptor",
    .parent = &object_class,
    .size = sizeof(struct pass_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("copyWithZone:", copy_pass),
            METHOD("colorAttachments", get_colors),
            PROPERTY_ROWS("depthAttachment", "setDepthAttachment:", depth),
            PROPERTY_ROWS("stencilAttachment", "setStencilAttachment:", stencil),
            PROPERTY_ROWS("renderTargetWidth", "setRenderTargetWidth:", width),
            PROPERTY_ROWS("renderTargetHeight", "setRenderTargetHeight:", height),
            PROPERTY_ROWS("renderTargetArrayLength", "setRenderTargetArrayLength:", layers),
            PROPERTY_ROWS("defaultRasterSampleCount", "setDefaultRasterSampleCount:", samples),
            METHOD("dealloc", dealloc_pass),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("alloc", alloc_pass),
            METHOD("allocWithZone:", alloc_pass),
            METHOD("renderPassDescriptor", default_pass),
            {0},
        },
};

void render_pass_init(struct render_pass *pass, const struct pass_descriptor *descriptor)
{
    *pass = (struct render_pass){.area = descriptor->area};
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++) {
        if (descriptor->attachments->items[i])
            attachment_assign(&pass->attachments[i], descriptor->attachments->items[i]->values);
    }
}

void render_pass_finish(struct render_pass *pass)
{
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++)
        attachment_finish(&pass->attachments[i]);
}
