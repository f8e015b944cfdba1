#include "metal/encoder.h"

#include <stdlib.h>

#include "runtime/autorelease.h"

struct encoder *encoder_begin(struct call call, struct command_buffer *commands,
                              const struct class_spec *spec)
{
    struct encoder *encoder = tracked_new(call, spec);
    if (encoder) {
        encoder->device = commands->queue->device;
        encoder->commands = object_retain(commands);
        commands->is_encoding = true;
    }
    return autorelease(encoder);
}

bool require_open(struct call call, const struct encoder *encoder)
{
    return REQUIRE(call, encoder->commands, "the encoder has ended");
}

bool require_resource(struct call call, const struct command_buffer *commands,
                      const struct resource *resource, const struct class_spec *spec,
                      const char *name)
{
    return require_class(call, resource, spec, name) &&
           require_same_device(call, commands->queue->device, resource->device, name);
}

void encoder_wait_for_fence(struct encoder *self, SEL selector, struct fence *fence)
{
    if (!require_open(THIS_METHOD, self) || !require_fence(THIS_METHOD, self->commands, fence))
        return;
    for (size_t i = 0; i < self->updated_fence_count; i++) {
        if (!REQUIRE(THIS_METHOD, self->updated_fences[i] != fence,
                     "this encoder has updated the fence, so a GPU could wait for ever"))
            return;
    }
    fence_record_wait(THIS_METHOD, self->commands, fence);
}

void encoder_update_fence(struct encoder *self, SEL selector, struct fence *fence)
{
    if (!require_open(THIS_METHOD, self) || !require_fence(THIS_METHOD, self->commands, fence))
        return;
    struct fence **fences =
        realloc(self->updated_fences, (self->updated_fence_count + 1) * sizeof(*fences));
    if (!fences) {
        report_errno(THIS_METHOD, "record the update");
        self->commands->error = MTLCommandBufferErrorOutOfMemory;
        return;
    }
    fences[self->updated_fence_count++] = object_retain(fence);
    self->updated_fences = fences;
}

static void end_encoding(struct encoder *self, SELECTOR)
{
    if (!require_open(THIS_METHOD, self))
        return;
    if (self->finish)
        self->finish(THIS_METHOD, self);
    for (size_t i = 0; i < self->updated_fence_count; i++) {
        fence_record_update(THIS_METHOD, self->commands, self->updated_fences[i]);
        object_release(self->updated_fences[i]);
    }
    free(self->updated_fences);
    self->commands->is_encoding = false;
    object_release(self->commands);
    self->commands = NULL;
}

static void dealloc(struct encoder *self, SELECTOR)
{
    if (!REQUIRE(THIS_METHOD, !self->commands, "the encoder was released without endEncoding"))
        end_encoding(self, selector);
    tracked_free(&self->tracked);
}

GETTER(get_device, encoder, struct device *, self->device)

struct class_spec encoder_class = {
    .name = "HostMTLCommandEncoder",
    .parent = &tracked_class,
    .size = sizeof(struct encoder),
    .protocols = {"MTLCommandEncoder"},
    .methods =
        (const struct method[]){
            METHOD("device", get_device),
            METHOD("endEncoding", end_encoding),
            METHOD("insertDebugSignpost:", ignore_message),
            DEBUG_GROUP_ROWS,
            METHOD("dealloc", dealloc),
            {0},
        },
};
