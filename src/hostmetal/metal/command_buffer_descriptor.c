#include "metal/command_buffer_descriptor.h"

#include "metal/command_buffer.h"
#include "metal/descriptor.h"

struct command_buffer_descriptor {
    struct object object;
    BOOL retains_references;
    MTLCommandBufferErrorOption error_options;
};

static struct command_buffer_descriptor *init(struct command_buffer_descriptor *self, SELECTOR)
{
    self->retains_references = YES;
    return self;
}

PROPERTY(retains, command_buffer_descriptor, BOOL, retains_references)
PROPERTY(error_options, command_buffer_descriptor, MTLCommandBufferErrorOption, error_options)

PUBLIC_CLASS(MTLCommandBufferDescriptor);
struct class_spec command_buffer_descriptor_class = {
    .name = "MTLCommandBufferDescriptor",
    .parent = &object_class,
    .size = sizeof(struct command_buffer_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("copyWithZone:", descriptor_copy),
            PROPERTY_ROWS("retainedReferences", "setRetainedReferences:", retains),
            PROPERTY_ROWS("errorOptions", "setErrorOptions:", error_options),
            {0},
        },
};

static struct command_buffer *retaining(struct queue *self, SELECTOR)
{
    return command_buffer_new(THIS_METHOD, self, true);
}

static struct command_buffer *unretaining(struct queue *self, SELECTOR)
{
    return command_buffer_new(THIS_METHOD, self, false);
}

static struct command_buffer *described(struct queue *self, SELECTOR,
                                        const struct command_buffer_descriptor *descriptor)
{
    if (!require_class(THIS_METHOD, descriptor, &command_buffer_descriptor_class, "the descriptor"))
        return NULL;
    struct command_buffer *commands =
        command_buffer_new(THIS_METHOD, self, descriptor->retains_references);
    if (commands)
        commands->error_options = descriptor->error_options;
    return commands;
}

const struct category queue_command_buffer_methods = {
    .target = &queue_class,
    .methods =
        (const struct method[]){
            METHOD("commandBuffer", retaining),
            METHOD("commandBufferWithUnretainedReferences", unretaining),
            METHOD("commandBufferWithDescriptor:", described),
            {0},
        },
};
