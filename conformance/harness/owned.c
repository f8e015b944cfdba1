/* The Vulkan objects that a context destroys for its case. */
#include <pthread.h>
#include <stdlib.h>

#include "harness/check.h"
#include "harness/context.h"

struct owned_object {
    struct owned_object *next;
    VkObjectType type;
    uint64_t handle;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void context_own(struct context *ctx, VkObjectType type, uint64_t handle)
{
    struct owned_object *object = malloc(sizeof(*object));
    CHECK(object);
    pthread_mutex_lock(&lock);
    *object = (struct owned_object){ctx->owned, type, handle};
    ctx->owned = object;
    pthread_mutex_unlock(&lock);
}

#define DESTROY_WITH(object_type, function, handle_type)                                           \
    case VK_OBJECT_TYPE_##object_type:                                                             \
        function(ctx->device, (handle_type)object->handle, ctx->allocator);                        \
        break

static void destroy(const struct context *ctx, struct owned_object *object)
{
    /* NOLINTBEGIN(performance-no-int-to-ptr): Vulkan's own form for a handle of any type */
    switch (object->type) {
        DESTROY_WITH(BUFFER, vkDestroyBuffer, VkBuffer);
        DESTROY_WITH(BUFFER_VIEW, vkDestroyBufferView, VkBufferView);
        DESTROY_WITH(COMMAND_POOL, vkDestroyCommandPool, VkCommandPool);
        DESTROY_WITH(DESCRIPTOR_POOL, vkDestroyDescriptorPool, VkDescriptorPool);
        DESTROY_WITH(DESCRIPTOR_SET_LAYOUT, vkDestroyDescriptorSetLayout, VkDescriptorSetLayout);
        DESTROY_WITH(DESCRIPTOR_UPDATE_TEMPLATE, vkDestroyDescriptorUpdateTemplate,
                     VkDescriptorUpdateTemplate);
        DESTROY_WITH(DEVICE_MEMORY, vkFreeMemory, VkDeviceMemory);
        DESTROY_WITH(EVENT, vkDestroyEvent, VkEvent);
        DESTROY_WITH(FENCE, vkDestroyFence, VkFence);
        DESTROY_WITH(FRAMEBUFFER, vkDestroyFramebuffer, VkFramebuffer);
        DESTROY_WITH(IMAGE, vkDestroyImage, VkImage);
        DESTROY_WITH(IMAGE_VIEW, vkDestroyImageView, VkImageView);
        DESTROY_WITH(PIPELINE, vkDestroyPipeline, VkPipeline);
        DESTROY_WITH(PIPELINE_LAYOUT, vkDestroyPipelineLayout, VkPipelineLayout);
        DESTROY_WITH(RENDER_PASS, vkDestroyRenderPass, VkRenderPass);
        DESTROY_WITH(SAMPLER, vkDestroySampler, VkSampler);
        DESTROY_WITH(SEMAPHORE, vkDestroySemaphore, VkSemaphore);
        DESTROY_WITH(SHADER_MODULE, vkDestroyShaderModule, VkShaderModule);
    default:
        FAIL("cannot destroy objects of type %d", object->type);
    }
    /* NOLINTEND(performance-no-int-to-ptr) */
    free(object);
}

void context_destroy_object(struct context *ctx, VkObjectType type, uint64_t handle)
{
    pthread_mutex_lock(&lock);
    struct owned_object **link = &ctx->owned;
    while (*link && ((*link)->type != type || (*link)->handle != handle))
        link = &(*link)->next;
    struct owned_object *object = *link;
    if (!object)
        FAIL("the context does not own this object of type %d", type);
    *link = object->next;
    pthread_mutex_unlock(&lock);
    destroy(ctx, object);
}

void context_destroy_owned(struct context *ctx)
{
    while (ctx->owned) {
        struct owned_object *object = ctx->owned;
        ctx->owned = object->next;
        destroy(ctx, object);
    }
}
