#import <Metal/Metal.h>

#include "shaders/twin.h"

struct metal_twin {
    struct twin twin;
    id<MTLCommandQueue> queue;
    id pipeline;
    id<MTLDepthStencilState> tests;
    id<MTLTexture> textures[TWIN_TEXTURES], output, depth;
    id<MTLSamplerState> samplers[TWIN_TEXTURES];
    id<MTLBuffer> buffer;
};

static id<MTLFunction> load(id<MTLDevice> device, const char *name)
{
    size_t size;
    char *source = twin_read_shader(name, "metal", &size);
    NSError *error = nil;
    id<MTLLibrary> library = [[device newLibraryWithSource:@(source) options:nil
                                                     error:&error] autorelease];
    free(source);
    twin_require(library, error.localizedDescription.UTF8String);
    return [[library newFunctionWithName:@"main0"] autorelease];
}

static id make_pipeline(id<MTLDevice> device, const struct twin_scene *scene)
{
    static const MTLBlendFactor factors[] = {0, 1, 2, 3, 6, 7, 4, 5, 8, 9, 11, 12, 13, 14, 10};
    if (!scene->vertex_count)
        return [device newComputePipelineStateWithFunction:load(device, scene->shader) error:NULL];
    MTLRenderPipelineDescriptor *descriptor = [[MTLRenderPipelineDescriptor new] autorelease];
    descriptor.vertexFunction = load(device, "mesh.vert");
    descriptor.fragmentFunction = load(device, scene->shader);
    descriptor.depthAttachmentPixelFormat =
        scene->tests_depth ? MTLPixelFormatDepth32Float : MTLPixelFormatInvalid;
    MTLRenderPipelineColorAttachmentDescriptor *color = descriptor.colorAttachments[0];
    color.pixelFormat = MTLPixelFormatRGBA8Unorm;
    color.blendingEnabled = scene->blends;
    color.sourceRGBBlendFactor = color.sourceAlphaBlendFactor = factors[scene->source_factor];
    color.destinationRGBBlendFactor = color.destinationAlphaBlendFactor =
        factors[scene->destination_factor];
    color.rgbBlendOperation = color.alphaBlendOperation = scene->operation;
    return [device newRenderPipelineStateWithDescriptor:descriptor error:NULL];
}

static id<MTLTexture> make_texture(id<MTLDevice> device, MTLPixelFormat format, uint32_t width,
                                   uint32_t height, uint32_t levels)
{
    MTLTextureDescriptor *descriptor =
        [MTLTextureDescriptor texture2DDescriptorWithPixelFormat:format
                                                           width:width
                                                          height:height
                                                       mipmapped:NO];
    descriptor.mipmapLevelCount = levels;
    descriptor.usage = MTLTextureUsageUnknown;
    descriptor.storageMode =
        format == MTLPixelFormatDepth32Float ? MTLStorageModePrivate : MTLStorageModeShared;
    return [device newTextureWithDescriptor:descriptor];
}

static void add_texture(struct metal_twin *self, size_t index)
{
    static const MTLPixelFormat formats[] = {
        [1] = MTLPixelFormatR8Unorm, MTLPixelFormatRG8Unorm, [4] = MTLPixelFormatRGBA8Unorm};
    static const MTLSamplerAddressMode modes[] = {
        MTLSamplerAddressModeRepeat, MTLSamplerAddressModeMirrorRepeat,
        MTLSamplerAddressModeClampToEdge, MTLSamplerAddressModeClampToBorderColor};
    const struct twin_texture *from = &self->twin.scene.textures[index];
    self->textures[index] = make_texture(self->queue.device, formats[from->channels], from->width,
                                         from->height, from->levels);
    const uint8_t *texels = from->texels;
    for (uint32_t level = 0; level < from->levels; texels += twin_level_bytes(from, level++))
        [self->textures[index]
            replaceRegion:MTLRegionMake2D(0, 0, from->width >> level, from->height >> level)
              mipmapLevel:level
                withBytes:texels
              bytesPerRow:(from->width >> level) * from->channels];
    MTLSamplerDescriptor *sampler = [[MTLSamplerDescriptor new] autorelease];
    sampler.minFilter = sampler.magFilter = from->filter;
    sampler.mipFilter = from->mip_filter + 1;
    sampler.sAddressMode = sampler.tAddressMode = modes[from->address];
    self->samplers[index] = [self->queue.device newSamplerStateWithDescriptor:sampler];
}

static void encode_draw(struct metal_twin *self, id<MTLCommandBuffer> commands)
{
    const NSRange all = {0, TWIN_TEXTURES};
    const float constant[] = {TWIN_BLEND_COLOR};
    MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
    pass.colorAttachments[0].texture = self->output;
    pass.colorAttachments[0].loadAction = MTLLoadActionClear;
    pass.colorAttachments[0].clearColor =
        MTLClearColorMake(constant[3], constant[2], constant[1], constant[0]);
    pass.depthAttachment.texture = self->depth;
    id<MTLRenderCommandEncoder> encoder = [commands renderCommandEncoderWithDescriptor:pass];
    [encoder setRenderPipelineState:self->pipeline];
    [encoder setDepthStencilState:self->tests];
    [encoder setCullMode:self->twin.scene.culls_back ? MTLCullModeBack : MTLCullModeNone];
    [encoder setBlendColorRed:constant[0] green:constant[1] blue:constant[2] alpha:constant[3]];
    [encoder setVertexBuffer:self->buffer offset:0 atIndex:TWIN_BUFFER];
    [encoder setFragmentTextures:self->textures withRange:all];
    [encoder setFragmentSamplerStates:self->samplers withRange:all];
    [encoder drawPrimitives:MTLPrimitiveTypeTriangle
                vertexStart:0
                vertexCount:self->twin.scene.vertex_count];
    [encoder endEncoding];
}

static void encode_dispatch(struct metal_twin *self, id<MTLCommandBuffer> commands)
{
    const NSRange all = {0, TWIN_TEXTURES};
    id<MTLComputeCommandEncoder> encoder = [commands computeCommandEncoder];
    [encoder setComputePipelineState:self->pipeline];
    [encoder setBuffer:self->buffer offset:0 atIndex:TWIN_BUFFER];
    [encoder setTextures:self->textures withRange:all];
    [encoder setSamplerStates:self->samplers withRange:all];
    [encoder setTexture:self->output atIndex:TWIN_OUTPUT];
    [encoder dispatchThreads:MTLSizeMake(self->output.width, self->output.height, 1)
        threadsPerThreadgroup:MTLSizeMake(TWIN_GROUP_SIDE, TWIN_GROUP_SIDE, 1)];
    [encoder endEncoding];
}

static void run(struct twin *twin)
{
    struct metal_twin *self = (struct metal_twin *)twin;
    @autoreleasepool {
        id<MTLCommandBuffer> commands = [self->queue commandBuffer];
        (twin->scene.vertex_count ? encode_draw : encode_dispatch)(self, commands);
        [commands commit];
        [commands waitUntilCompleted];
        twin_require(!commands.error, "the command buffer");
    }
}

static void read_back(struct twin *twin, uint8_t *pixels, float *numbers)
{
    struct metal_twin *self = (struct metal_twin *)twin;
    [self->output getBytes:pixels
               bytesPerRow:4 * twin->scene.width
                fromRegion:MTLRegionMake2D(0, 0, twin->scene.width, twin->scene.height)
               mipmapLevel:0];
    memcpy(numbers, self->buffer.contents, self->buffer.length);
}

static void destroy(struct twin *twin)
{
    struct metal_twin *self = (struct metal_twin *)twin;
    id objects[] = {self->pipeline,    self->tests,       self->textures[0], self->textures[1],
                    self->samplers[0], self->samplers[1], self->output,      self->depth,
                    self->buffer,      self->queue};
    for (size_t i = 0; i < sizeof(objects) / sizeof(*objects); i++)
        [objects[i] release];
    free(self);
}

struct twin *twin_on_metal(const struct twin_scene *scene)
{
    struct metal_twin *self = calloc(1, sizeof(*self));
    self->twin = (struct twin){run, read_back, destroy, *scene};
    @autoreleasepool {
        id<MTLDevice> device = [MTLCreateSystemDefaultDevice() autorelease];
        self->queue = [device newCommandQueue];
        self->pipeline = make_pipeline(device, scene);
        twin_require(self->pipeline, scene->shader);
        self->buffer = [device newBufferWithBytes:scene->numbers
                                           length:4 * scene->number_count
                                          options:0];
        self->output =
            make_texture(device, MTLPixelFormatRGBA8Unorm, scene->width, scene->height, 1);
        for (size_t i = 0; i < TWIN_TEXTURES && scene->textures[i].width; i++)
            add_texture(self, i);
        if (scene->tests_depth) {
            MTLDepthStencilDescriptor *tests = [[MTLDepthStencilDescriptor new] autorelease];
            tests.depthCompareFunction = MTLCompareFunctionLess;
            tests.depthWriteEnabled = YES;
            self->tests = [device newDepthStencilStateWithDescriptor:tests];
            self->depth =
                make_texture(device, MTLPixelFormatDepth32Float, scene->width, scene->height, 1);
        }
    }
    return &self->twin;
}
