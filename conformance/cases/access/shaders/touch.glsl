// Touches one texel of the shared image, in the way that the build defines.
// The constants are those of way.h, and the bindings those of pipeline.h.
#version 450
#extension GL_EXT_samplerless_texture_functions : enable

const int WIDTH = 64;
const ivec2 PATCH_START = ivec2(8, 4);
const ivec2 PATCH_END = PATCH_START + ivec2(24, 16);
const uint TEXEL = 0x3e804020u;

#ifdef STAGE_comp
layout(local_size_x = 8, local_size_y = 8) in;
#define HERE ivec2(gl_GlobalInvocationID.xy)
#else
#define HERE ivec2(gl_FragCoord.xy)
#endif

#if defined(WAY_paint)
layout(location = 0) out vec4 colour;
#elif defined(WAY_store)
layout(binding = 2, rgba8) writeonly uniform image2D images[2];
#elif defined(WAY_load)
layout(binding = 2, rgba8) readonly uniform image2D images[2];
#define READ imageLoad(images[1], HERE)
#elif defined(WAY_sample)
layout(binding = 2) uniform sampler2D images[2];
#define READ texelFetch(images[1], HERE, 0)
#elif defined(WAY_fetch)
layout(binding = 2) uniform texture2D images[2];
#define READ texelFetch(images[1], HERE, 0)
#elif defined(WAY_input)
layout(binding = 2, input_attachment_index = 0) uniform subpassInput attachment;
#define READ subpassLoad(attachment)
#endif

#ifdef READ
layout(binding = 0) writeonly buffer Result { uint texels[]; };
#endif

void main()
{
#if defined(WAY_paint)
    colour = unpackUnorm4x8(TEXEL);
#elif defined(WAY_store)
    if (all(greaterThanEqual(HERE, PATCH_START)) && all(lessThan(HERE, PATCH_END)))
        imageStore(images[1], HERE, unpackUnorm4x8(TEXEL));
#else
    texels[HERE.y * WIDTH + HERE.x] = packUnorm4x8(READ);
#endif
}
