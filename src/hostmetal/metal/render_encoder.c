#include "metal/render_encoder.h"

#include "metal/render_commands.h"
#include "metal/render_rules.h"

/* Not when the pass begins, since its waits for fences come later and must hold back its clears. */
void render_encoder_load(struct call call, struct render_encoder *encoder)
{
    for (size_t i = 0; i < ATTACHMENT_COUNT && !encoder->has_loaded; i++) {
        if (encoder->pass.attachments[i].target.texture)
            record_load(call, encoder->encoder.commands, &encoder->pass, i);
    }
    encoder->has_loaded = true;
}

static void finish(struct call call, struct encoder *encoder)
{
    struct render_encoder *self = (struct render_encoder *)encoder;
    render_encoder_load(call, self);
    object_release(self->draw_state);
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++) {
        if (self->pass.attachments[i].target.texture &&
            REQUIRE(call, self->stores[i] != MTLStoreActionUnknown,
                    "the store action of %s is still unknown", attachment_name(i)) &&
            store_resolves(self->stores[i]))
            record_resolve(call, encoder->commands, &self->pass, i);
    }
    render_pass_finish(&self->pass);
}

static struct render_encoder *begin(struct command_buffer *self, SELECTOR,
                                    const struct pass_descriptor *descriptor)
{
    const struct call call = THIS_METHOD;
    if (!require_idle(call, self) ||
        !require_class(call, descriptor, &pass_descriptor_class, "the descriptor"))
        return NULL;
    struct render_pass pass;
    render_pass_init(&pass, descriptor);
    struct render_encoder *encoder =
        require_valid_pass(call, self, &pass)
            ? (struct render_encoder *)encoder_begin(call, self, &render_encoder_class)
            : NULL;
    if (!encoder) {
        render_pass_finish(&pass);
        return NULL;
    }
    encoder->encoder.finish = finish;
    encoder->pass = pass;
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++)
        encoder->stores[i] = pass.attachments[i].store;
    return encoder;
}

static void set_store(struct call call, struct render_encoder *encoder, size_t index,
                      MTLStoreAction store)
{
    const struct attachment *attachment = &encoder->pass.attachments[index];
    if (require_open(call, &encoder->encoder) &&
        REQUIRE(call, attachment->target.texture && attachment->store == MTLStoreActionUnknown,
                "%s did not begin with a texture and MTLStoreActionUnknown",
                attachment_name(index)) &&
        REQUIRE(call, store != MTLStoreActionUnknown, "the new action must be a known one") &&
        require_valid_store(call, attachment, index, store))
        encoder->stores[index] = store;
}

static void set_color_store(struct render_encoder *self, SELECTOR, MTLStoreAction store,
                            NSUInteger index)
{
    if (require_color_index(THIS_METHOD, index))
        set_store(THIS_METHOD, self, index, store);
}

static void set_depth_store(struct render_encoder *self, SELECTOR, MTLStoreAction store)
{
    set_store(THIS_METHOD, self, DEPTH_ATTACHMENT, store);
}

static void set_stencil_store(struct render_encoder *self, SELECTOR, MTLStoreAction store)
{
    set_store(THIS_METHOD, self, STENCIL_ATTACHMENT, store);
}

static void wait_for_fence(struct render_encoder *self, SELECTOR, struct fence *fence,
                           MTLRenderStages stages UNUSED)
{
    encoder_wait_for_fence(&self->encoder, selector, fence);
}

static void update_fence(struct render_encoder *self, SELECTOR, struct fence *fence,
                         MTLRenderStages stages UNUSED)
{
    encoder_update_fence(&self->encoder, selector, fence);
}

struct class_spec render_encoder_class = {
    .name = "HostMTLRenderCommandEncoder",
    .parent = &encoder_class,
    .size = sizeof(struct render_encoder),
    .protocols = {"MTLRenderCommandEncoder"},
    .methods =
        (const struct method[]){
            METHOD("setColorStoreAction:atIndex:", set_color_store),
            METHOD("setDepthStoreAction:", set_depth_store),
            METHOD("setStencilStoreAction:", set_stencil_store),
            METHOD("waitForFence:beforeStages:", wait_for_fence),
            METHOD("updateFence:afterStages:", update_fence),
            {0},
        },
};

const struct category command_buffer_render_methods = {
    .target = &command_buffer_class,
    .methods =
        (const struct method[]){
            METHOD("renderCommandEncoderWithDescriptor:", begin),
            {0},
        },
};
