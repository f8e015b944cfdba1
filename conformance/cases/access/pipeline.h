/* The shaders, and the objects that run them. The context owns all of these. */
#ifndef CASES_ACCESS_PIPELINE_H
#define CASES_ACCESS_PIPELINE_H

#include "way.h"

/* Shaders use the last element of the last binding, so that an update can roll over into it. */
enum {
    RESULT_BINDING = 0,
    SPARE_BINDING = 1,
    IMAGE_BINDING = 2,
    BINDING_LENGTH = 2,
};

enum shader {
    SHADER_SAMPLE, /* These four are compute shaders. */
    SHADER_FETCH,
    SHADER_LOAD,
    SHADER_STORE,
    SHADER_SAMPLE_FRAGMENT,
    SHADER_INPUT,
    SHADER_PAINT,
    SHADER_COVER,
};

struct bindings {
    VkDescriptorType type; /* Of the spare and the image binding. */
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkDescriptorPool pool;
};

struct bindings bindings_create(struct context *ctx, VkDescriptorType type,
                                VkDescriptorSetLayoutCreateFlags flags,
                                VkDescriptorBindingFlags image_flags);
/* A set with only `result` written. */
VkDescriptorSet bindings_new_set(struct context *ctx, const struct bindings *bindings,
                                 VkBuffer result);
VkWriteDescriptorSet bindings_write(const struct bindings *bindings, VkDescriptorSet set,
                                    uint32_t binding, uint32_t element, uint32_t count,
                                    const VkDescriptorImageInfo *images);
/* Writes one image to every element of a binding. */
void bindings_fill(struct context *ctx, const struct bindings *bindings, VkDescriptorSet set,
                   uint32_t binding, VkDescriptorImageInfo image);
VkDescriptorImageInfo descriptor_of(struct context *ctx, const struct image *image);

VkPipelineShaderStageCreateInfo stage_of(struct context *ctx, enum shader shader);
VkPipeline compute_pipeline(struct context *ctx, enum shader shader, VkPipelineLayout layout,
                            VkPipelineCreateFlags flags);

/* What a draw renders to: a render pass, or else the formats of dynamic rendering. */
struct drawing {
    enum shader fragment;
    VkPipelineLayout layout; /* May be null. */
    VkRenderPass pass;
    VkPipelineRenderingCreateInfo rendering;
    VkRect2D scissor;
    bool writes_depth;
};
/* Binds a new pipeline, and covers the scissor. */
void draw(struct scene *scene, const struct drawing *drawing);

#endif
