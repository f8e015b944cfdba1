#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#include "shaders/twin.h"

#define MUST(call) twin_require((call) == VK_SUCCESS, #call)
#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name

enum {
    DEPTH_IMAGE = TWIN_BUFFER, /* The images are numbered as the bindings, and this one is free. */
    BINDINGS = TWIN_OUTPUT + 1,
    STAGING_BYTES = 16 << 20
};

struct mapped_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    uint8_t *bytes;
};

struct vulkan_twin {
    struct twin twin;
    VkInstance instance;
    VkDevice device;
    VkQueue queue;
    VkCommandPool pool;
    VkCommandBuffer commands;
    struct mapped_buffer staging, buffer;
    struct {
        VkImage handle;
        VkDeviceMemory memory;
        VkImageView view;
        VkSampler sampler;
    } images[BINDINGS];
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool set_pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkRenderPass pass;
    VkFramebuffer framebuffer;
    VkPipeline pipeline;
};

static void create_device(struct vulkan_twin *self)
{
    const VkApplicationInfo application = {TYPE(APPLICATION_INFO),
                                           .apiVersion = VK_API_VERSION_1_1};
    MUST(vkCreateInstance(
        &(VkInstanceCreateInfo){TYPE(INSTANCE_CREATE_INFO), .pApplicationInfo = &application}, NULL,
        &self->instance));
    VkPhysicalDevice first = VK_NULL_HANDLE;
    vkEnumeratePhysicalDevices(self->instance, &(uint32_t){1}, &first);
    twin_require(first, "a Vulkan device");
    const VkDeviceQueueCreateInfo queue = {TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                           .pQueuePriorities = &(float){1}};
    MUST(vkCreateDevice(first,
                        &(VkDeviceCreateInfo){TYPE(DEVICE_CREATE_INFO), .queueCreateInfoCount = 1,
                                              .pQueueCreateInfos = &queue},
                        NULL, &self->device));
    vkGetDeviceQueue(self->device, 0, 0, &self->queue);
    const VkCommandPoolCreateInfo pool = {TYPE(COMMAND_POOL_CREATE_INFO),
                                          .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    MUST(vkCreateCommandPool(self->device, &pool, NULL, &self->pool));
    const VkCommandBufferAllocateInfo one = {TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
                                             .commandPool = self->pool, .commandBufferCount = 1};
    MUST(vkAllocateCommandBuffers(self->device, &one, &self->commands));
}

static void begin(struct vulkan_twin *self)
{
    MUST(vkBeginCommandBuffer(self->commands,
                              &(VkCommandBufferBeginInfo){TYPE(COMMAND_BUFFER_BEGIN_INFO)}));
}

static void finish(struct vulkan_twin *self)
{
    const VkMemoryBarrier all = {TYPE(MEMORY_BARRIER), .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                 .dstAccessMask =
                                     VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    vkCmdPipelineBarrier(self->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &all, 0, NULL, 0, NULL);
    MUST(vkEndCommandBuffer(self->commands));
    MUST(vkQueueSubmit(self->queue, 1,
                       &(VkSubmitInfo){TYPE(SUBMIT_INFO), .commandBufferCount = 1,
                                       .pCommandBuffers = &self->commands},
                       VK_NULL_HANDLE));
    MUST(vkQueueWaitIdle(self->queue));
}

/* A software driver's first type of memory serves for everything. */
static VkDeviceMemory allocate(struct vulkan_twin *self, VkMemoryRequirements needs)
{
    VkDeviceMemory memory;
    MUST(vkAllocateMemory(
        self->device,
        &(VkMemoryAllocateInfo){TYPE(MEMORY_ALLOCATE_INFO), .allocationSize = needs.size}, NULL,
        &memory));
    return memory;
}

static struct mapped_buffer create_buffer(struct vulkan_twin *self, size_t size)
{
    struct mapped_buffer buffer;
    const VkBufferCreateInfo info = {TYPE(BUFFER_CREATE_INFO), .size = size,
                                     .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                              VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                              VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    VkMemoryRequirements needs;
    MUST(vkCreateBuffer(self->device, &info, NULL, &buffer.handle));
    vkGetBufferMemoryRequirements(self->device, buffer.handle, &needs);
    buffer.memory = allocate(self, needs);
    MUST(vkBindBufferMemory(self->device, buffer.handle, buffer.memory, 0));
    MUST(vkMapMemory(self->device, buffer.memory, 0, VK_WHOLE_SIZE, 0, (void **)&buffer.bytes));
    return buffer;
}

/* Leaves it in the general layout. */
static void create_image(struct vulkan_twin *self, size_t index, VkFormat format, VkExtent3D extent,
                         uint32_t levels, VkImageUsageFlags usage)
{
    const VkImageCreateInfo info = {TYPE(IMAGE_CREATE_INFO),
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = format,
                                    .extent = extent,
                                    .mipLevels = levels,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage = usage};
    VkMemoryRequirements needs;
    MUST(vkCreateImage(self->device, &info, NULL, &self->images[index].handle));
    VkImage image = self->images[index].handle;
    vkGetImageMemoryRequirements(self->device, image, &needs);
    MUST(vkBindImageMemory(self->device, image, self->images[index].memory = allocate(self, needs),
                           0));
    const VkImageSubresourceRange all = {index == DEPTH_IMAGE ? VK_IMAGE_ASPECT_DEPTH_BIT
                                                              : VK_IMAGE_ASPECT_COLOR_BIT,
                                         0, levels, 0, 1};
    const VkImageViewCreateInfo view = {TYPE(IMAGE_VIEW_CREATE_INFO), .image = image,
                                        .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = format,
                                        .subresourceRange = all};
    MUST(vkCreateImageView(self->device, &view, NULL, &self->images[index].view));
    const VkImageMemoryBarrier barrier = {TYPE(IMAGE_MEMORY_BARRIER),
                                          .newLayout = VK_IMAGE_LAYOUT_GENERAL, .image = image,
                                          .subresourceRange = all};
    begin(self);
    vkCmdPipelineBarrier(self->commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    finish(self);
}

static void add_texture(struct vulkan_twin *self, size_t index)
{
    static const VkFormat formats[] = {
        [1] = VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8_UNORM, [4] = VK_FORMAT_R8G8B8A8_UNORM};
    const struct twin_texture *from = &self->twin.scene.textures[index];
    create_image(self, index, formats[from->channels], (VkExtent3D){from->width, from->height, 1},
                 from->levels, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    const uint8_t *texels = from->texels;
    for (uint32_t level = 0; level < from->levels; texels += twin_level_bytes(from, level++)) {
        const VkBufferImageCopy copy = {
            .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
            .imageExtent = {from->width >> level, from->height >> level, 1}};
        memcpy(self->staging.bytes, texels, twin_level_bytes(from, level));
        begin(self);
        vkCmdCopyBufferToImage(self->commands, self->staging.handle, self->images[index].handle,
                               VK_IMAGE_LAYOUT_GENERAL, 1, &copy);
        finish(self);
    }
    const VkSamplerCreateInfo sampler = {
        TYPE(SAMPLER_CREATE_INFO),     .magFilter = from->filter,
        .minFilter = from->filter,     .mipmapMode = from->mip_filter,
        .addressModeU = from->address, .addressModeV = from->address,
        .maxLod = VK_LOD_CLAMP_NONE};
    MUST(vkCreateSampler(self->device, &sampler, NULL, &self->images[index].sampler));
}

/* Bindings that the scene lacks are left empty: lavapipe 22.3 reads every descriptor of a set. */
static void create_descriptors(struct vulkan_twin *self)
{
    VkDescriptorSetLayoutBinding bindings[BINDINGS];
    VkDescriptorPoolSize sizes[BINDINGS];
    for (uint32_t i = 0; i < BINDINGS; i++) {
        sizes[i] =
            (VkDescriptorPoolSize){i == TWIN_BUFFER   ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER
                                   : i == TWIN_OUTPUT ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE
                                                      : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                   1};
        bindings[i] = (VkDescriptorSetLayoutBinding){
            i, sizes[i].type, self->images[i].view || i == TWIN_BUFFER, VK_SHADER_STAGE_ALL, NULL};
    }
    const VkDescriptorSetLayoutCreateInfo set_layout = {
        TYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), .bindingCount = BINDINGS, .pBindings = bindings};
    MUST(vkCreateDescriptorSetLayout(self->device, &set_layout, NULL, &self->set_layout));
    const VkDescriptorPoolCreateInfo pool = {TYPE(DESCRIPTOR_POOL_CREATE_INFO), .maxSets = 1,
                                             .poolSizeCount = BINDINGS, .pPoolSizes = sizes};
    MUST(vkCreateDescriptorPool(self->device, &pool, NULL, &self->set_pool));
    const VkDescriptorSetAllocateInfo set = {
        TYPE(DESCRIPTOR_SET_ALLOCATE_INFO), .descriptorPool = self->set_pool,
        .descriptorSetCount = 1, .pSetLayouts = &self->set_layout};
    MUST(vkAllocateDescriptorSets(self->device, &set, &self->set));
    const VkPipelineLayoutCreateInfo layout = {
        TYPE(PIPELINE_LAYOUT_CREATE_INFO), .setLayoutCount = 1, .pSetLayouts = &self->set_layout};
    MUST(vkCreatePipelineLayout(self->device, &layout, NULL, &self->layout));
    for (uint32_t i = 0; i < BINDINGS; i++) {
        const VkWriteDescriptorSet write = {
            TYPE(WRITE_DESCRIPTOR_SET),
            .dstSet = self->set,
            .dstBinding = i,
            .descriptorCount = 1,
            .descriptorType = sizes[i].type,
            .pImageInfo = &(VkDescriptorImageInfo){self->images[i].sampler, self->images[i].view,
                                                   VK_IMAGE_LAYOUT_GENERAL},
            .pBufferInfo = &(VkDescriptorBufferInfo){self->buffer.handle, 0, VK_WHOLE_SIZE}};
        if (bindings[i].descriptorCount)
            vkUpdateDescriptorSets(self->device, 1, &write, 0, NULL);
    }
}

static VkPipelineShaderStageCreateInfo load(struct vulkan_twin *self, const char *name,
                                            VkShaderStageFlagBits stage)
{
    VkShaderModuleCreateInfo info = {TYPE(SHADER_MODULE_CREATE_INFO)};
    char *code = twin_read_shader(name, "spv", &info.codeSize);
    info.pCode = (const uint32_t *)code;
    VkPipelineShaderStageCreateInfo result = {TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO),
                                              .stage = stage, .pName = "main"};
    MUST(vkCreateShaderModule(self->device, &info, NULL, &result.module));
    free(code);
    return result;
}

static void create_pass(struct vulkan_twin *self)
{
    const struct twin_scene *scene = &self->twin.scene;
    const VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    VkAttachmentDescription attachments[2];
    for (size_t i = 0; i < 2; i++)
        attachments[i] =
            (VkAttachmentDescription){.format = i ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM,
                                      .samples = VK_SAMPLE_COUNT_1_BIT,
                                      .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                      .initialLayout = general,
                                      .finalLayout = general};
    const VkAttachmentReference color = {0, general}, depth = {1, general};
    const VkSubpassDescription subpass = {.colorAttachmentCount = 1,
                                          .pColorAttachments = &color,
                                          .pDepthStencilAttachment =
                                              scene->tests_depth ? &depth : NULL};
    const VkRenderPassCreateInfo pass = {
        TYPE(RENDER_PASS_CREATE_INFO), .attachmentCount = 1U + scene->tests_depth,
        .pAttachments = attachments, .subpassCount = 1, .pSubpasses = &subpass};
    MUST(vkCreateRenderPass(self->device, &pass, NULL, &self->pass));
    const VkFramebufferCreateInfo framebuffer = {
        TYPE(FRAMEBUFFER_CREATE_INFO),
        .renderPass = self->pass,
        .attachmentCount = pass.attachmentCount,
        .pAttachments =
            (VkImageView[]){self->images[TWIN_OUTPUT].view, self->images[DEPTH_IMAGE].view},
        .width = scene->width,
        .height = scene->height,
        .layers = 1};
    MUST(vkCreateFramebuffer(self->device, &framebuffer, NULL, &self->framebuffer));
}

static void create_graphics_pipeline(struct vulkan_twin *self)
{
    const struct twin_scene *scene = &self->twin.scene;
    const VkPipelineShaderStageCreateInfo stages[] = {
        load(self, "mesh.vert", VK_SHADER_STAGE_VERTEX_BIT),
        load(self, scene->shader, VK_SHADER_STAGE_FRAGMENT_BIT)};
    const VkPipelineColorBlendAttachmentState blend = {scene->blends,
                                                       scene->source_factor,
                                                       scene->destination_factor,
                                                       scene->operation,
                                                       scene->source_factor,
                                                       scene->destination_factor,
                                                       scene->operation,
                                                       15};
    const VkGraphicsPipelineCreateInfo info = {
        TYPE(GRAPHICS_PIPELINE_CREATE_INFO),
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState =
            &(VkPipelineVertexInputStateCreateInfo){TYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO)},
        .pInputAssemblyState =
            &(VkPipelineInputAssemblyStateCreateInfo){
                TYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO),
                .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pViewportState =
            &(VkPipelineViewportStateCreateInfo){
                TYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO), .viewportCount = 1,
                .pViewports = &(VkViewport){0, 0, (float)scene->width, (float)scene->height, 0, 1},
                .scissorCount = 1,
                .pScissors = &(VkRect2D){.extent = {scene->width, scene->height}}},
        .pRasterizationState =
            &(VkPipelineRasterizationStateCreateInfo){
                TYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO),
                .cullMode = scene->culls_back ? VK_CULL_MODE_BACK_BIT : 0,
                .frontFace = VK_FRONT_FACE_CLOCKWISE, .lineWidth = 1},
        .pMultisampleState =
            &(VkPipelineMultisampleStateCreateInfo){TYPE(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO),
                                                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
        .pDepthStencilState =
            &(VkPipelineDepthStencilStateCreateInfo){
                TYPE(PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO), .depthTestEnable = VK_TRUE,
                .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS},
        .pColorBlendState =
            &(VkPipelineColorBlendStateCreateInfo){TYPE(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO),
                                                   .attachmentCount = 1, .pAttachments = &blend,
                                                   .blendConstants = {TWIN_BLEND_COLOR}},
        .layout = self->layout,
        .renderPass = self->pass};
    MUST(vkCreateGraphicsPipelines(self->device, VK_NULL_HANDLE, 1, &info, NULL, &self->pipeline));
    for (size_t i = 0; i < 2; i++)
        vkDestroyShaderModule(self->device, stages[i].module, NULL);
}

static void run(struct twin *twin)
{
    struct vulkan_twin *self = (struct vulkan_twin *)twin;
    const VkPipelineBindPoint point =
        self->pass ? VK_PIPELINE_BIND_POINT_GRAPHICS : VK_PIPELINE_BIND_POINT_COMPUTE;
    begin(self);
    vkCmdBindPipeline(self->commands, point, self->pipeline);
    vkCmdBindDescriptorSets(self->commands, point, self->layout, 0, 1, &self->set, 0, NULL);
    if (self->pass) {
        const float constant[] = {TWIN_BLEND_COLOR};
        const VkClearValue clears[] = {
            {.color = {{constant[3], constant[2], constant[1], constant[0]}}},
            {.depthStencil = {1, 0}}};
        const VkRenderPassBeginInfo info = {
            TYPE(RENDER_PASS_BEGIN_INFO),
            .renderPass = self->pass,
            .framebuffer = self->framebuffer,
            .renderArea.extent = {twin->scene.width, twin->scene.height},
            .clearValueCount = 2,
            .pClearValues = clears};
        vkCmdBeginRenderPass(self->commands, &info, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdDraw(self->commands, twin->scene.vertex_count, 1, 0, 0);
        vkCmdEndRenderPass(self->commands);
    } else {
        vkCmdDispatch(self->commands, twin->scene.width / TWIN_GROUP_SIDE,
                      twin->scene.height / TWIN_GROUP_SIDE, 1);
    }
    finish(self);
}

static void read_back(struct twin *twin, uint8_t *pixels, float *numbers)
{
    struct vulkan_twin *self = (struct vulkan_twin *)twin;
    const VkBufferImageCopy copy = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                    .imageExtent = {twin->scene.width, twin->scene.height, 1}};
    begin(self);
    vkCmdCopyImageToBuffer(self->commands, self->images[TWIN_OUTPUT].handle,
                           VK_IMAGE_LAYOUT_GENERAL, self->staging.handle, 1, &copy);
    finish(self);
    memcpy(pixels, self->staging.bytes, (size_t)4 * twin->scene.width * twin->scene.height);
    memcpy(numbers, self->buffer.bytes, 4 * twin->scene.number_count);
}

static void destroy(struct twin *twin)
{
    struct vulkan_twin *self = (struct vulkan_twin *)twin;
    VkDevice device = self->device;
    vkDestroyCommandPool(device, self->pool, NULL);
    vkDestroyPipeline(device, self->pipeline, NULL);
    vkDestroyFramebuffer(device, self->framebuffer, NULL);
    vkDestroyRenderPass(device, self->pass, NULL);
    vkDestroyPipelineLayout(device, self->layout, NULL);
    vkDestroyDescriptorPool(device, self->set_pool, NULL);
    vkDestroyDescriptorSetLayout(device, self->set_layout, NULL);
    for (size_t i = 0; i < BINDINGS; i++) {
        vkDestroySampler(device, self->images[i].sampler, NULL);
        vkDestroyImageView(device, self->images[i].view, NULL);
        vkDestroyImage(device, self->images[i].handle, NULL);
        vkFreeMemory(device, self->images[i].memory, NULL);
    }
    for (size_t i = 0; i < 2; i++) {
        vkDestroyBuffer(device, (i ? self->buffer : self->staging).handle, NULL);
        vkFreeMemory(device, (i ? self->buffer : self->staging).memory, NULL);
    }
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(self->instance, NULL);
    free(self);
}

struct twin *twin_on_vulkan(const struct twin_scene *scene)
{
    struct vulkan_twin *self = calloc(1, sizeof(*self));
    twin_require(self, "calloc");
    self->twin = (struct twin){run, read_back, destroy, *scene};
    create_device(self);
    self->staging = create_buffer(self, STAGING_BYTES);
    self->buffer = create_buffer(self, 4 * scene->number_count);
    memcpy(self->buffer.bytes, scene->numbers, 4 * scene->number_count);
    const VkExtent3D extent = {scene->width, scene->height, 1};
    create_image(self, TWIN_OUTPUT, VK_FORMAT_R8G8B8A8_UNORM, extent, 1,
                 VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                     VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    if (scene->tests_depth)
        create_image(self, DEPTH_IMAGE, VK_FORMAT_D32_SFLOAT, extent, 1,
                     VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    for (size_t i = 0; i < TWIN_TEXTURES && scene->textures[i].width; i++)
        add_texture(self, i);
    create_descriptors(self);
    if (scene->vertex_count) {
        create_pass(self);
        create_graphics_pipeline(self);
    } else {
        const VkComputePipelineCreateInfo info = {
            TYPE(COMPUTE_PIPELINE_CREATE_INFO),
            .stage = load(self, scene->shader, VK_SHADER_STAGE_COMPUTE_BIT),
            .layout = self->layout};
        MUST(vkCreateComputePipelines(self->device, VK_NULL_HANDLE, 1, &info, NULL,
                                      &self->pipeline));
        vkDestroyShaderModule(self->device, info.stage.module, NULL);
    }
    return &self->twin;
}
